"""Tables arranged for the eye → one row for each group and arm."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Row
from rdcore._intake.numbers import approximate
from rdcore._intake.table.model import Column, Heading, Table
from rdcore._intake.words import has, is_margin, key, label_side, label_words, negates, only

# For each group, by its outer labels: its rows, by the key of what each one counts.
Blocks = dict[tuple[str, ...], dict[str, Row]]

_LARGEST = 20_000  # rows in a table that somebody laid out
_MOST_LINES = 20
_COUNTS = (v.TOTALS, v.OFTEN_TOTALS, v.PEOPLE, v.EVENTS, v.PERCENTS, v.POPULATIONS)
_SIZE_IN_HEADER = re.compile(r"[,\s]*\(?\bn ?= ?(\d[\d,. ]*\d|\d)\)?", re.IGNORECASE)


def flatten_outline(table: Table) -> Table:
    """The table with a column for the headings of an outline, such as a pivot table in compact form."""
    if table.unread or table.grid.headed or not 3 < len(table.rows) <= _LARGEST:
        return table
    if _is_bare_heading(table.rows[0]):
        starts = _bare_headings(table)
        flat = replace(table, text_rows=table.text_rows + len(starts))
    else:
        starts = _subtotal_headings(table)
        flat = replace(table, subtotals=len(starts))
    return _with_sections(flat, starts) if 1 < len(starts) < len(table.rows) else table


def _is_bare_heading(row: Row) -> bool:
    return bool(row.cells[0]) and not any(row.cells[1:])


def _bare_headings(table: Table) -> set[int]:
    """The rows with a label alone, unless most have the other rows' labels and so only lack an outcome."""
    bare = {n for n, row in enumerate(table.rows) if _is_bare_heading(row)}
    labels = {row.cells[0] for n, row in enumerate(table.rows) if n not in bare}
    return set() if 2 * sum(table.rows[n].cells[0] in labels for n in bare) > len(bare) else bare


def _with_sections(table: Table, starts: set[int]) -> Table:
    """The table with the heading rows at `starts` made into a first column."""
    rows, section = [], ""
    for n, row in enumerate(table.rows):
        if n in starts:
            section = row.cells[0]
        else:
            rows.append(Row(row.number, (section, *row.cells)))
    name = "Section (added)" if table.find("Section") else "Section"
    return replace(table, headings=[Heading(name), *table.headings], rows=rows)


def _subtotal_headings(table: Table) -> set[int]:
    """The rows that are named once and add up the rows beneath them, if the whole table is built so."""
    counts = [column for column in table.columns[1:] if column.holds_whole_numbers]
    uses = table.columns[0].values
    if not counts or uses[table.rows[0].cells[0]] != 1 or max(uses.values()) < 2:
        return set()
    return _section_starts(table, counts)


def _section_starts(table: Table, counts: list[Column]) -> set[int]:
    """The rows at which all before them has added up; none if some section does not."""
    uses = table.columns[0].values
    starts = set()
    remaining = [0.0] * len(counts)  # of the latest heading's counts
    for n, row in enumerate(table.rows):
        if is_margin(row.cells[0]):
            continue
        figures = _figures(row, counts)
        if max(remaining) > 0:
            remaining = [left - figure for left, figure in zip(remaining, figures, strict=True)]
        elif any(remaining) or uses[row.cells[0]] > 1:
            return set()
        else:
            starts.add(n)
            remaining = figures
    return set() if any(remaining) else starts


def _figures(row: Row, counts: list[Column]) -> list[float]:
    return [approximate(row.cells[column.index]) or 0.0 for column in counts]


def transpose_arms(table: Table) -> Table:
    """The table with rows and columns swapped, if each arm is a column and each row a kind of count."""
    if table.unread or len(table.rows) > _LARGEST:
        return table
    labels = [column for column in table.columns if column.is_label]
    arms = _arm_columns(table, labels)
    if not arms:
        return table
    *outer, inner = labels
    blocks = _blocks(table, outer, inner)
    sized = _have_sizes(arms)
    # A size in a header is that of the whole arm, and cannot be shared out among groups.
    if blocks is None or (sized and len(blocks) > 1):
        return table
    headings = _transposed_headings(outer, inner, sized=sized)
    if headings is None:
        return table
    return replace(table, headings=headings, rows=_transposed_rows(blocks, arms, inner, sized=sized))


def _arm_name(column: Column) -> str:
    return _SIZE_IN_HEADER.sub("", column.name)


def _arm_size(column: Column) -> str:
    """The 150 of "Program (n = 150)", or ""."""
    match = _SIZE_IN_HEADER.search(column.name)
    return match[1] if match else ""


def _have_sizes(arms: list[Column]) -> bool:
    return all(map(_arm_size, arms))


def _arm_columns(table: Table, labels: list[Column]) -> list[Column]:
    """The columns, if each is one arm and the last column of labels says what each row counts."""
    arms = [column for column in table.columns if not column.is_label and not is_margin(column.name)]
    if not (labels and _could_be_arms(arms) and _could_name_counts(labels)):
        return []
    names = list(map(_arm_name, arms))
    names_the_comparison = list(map(label_side, names)).count("comparison") == 1
    if names_the_comparison or _has_outcomes_down(labels[-1], names):
        return arms
    return []


def _could_be_arms(columns: list[Column]) -> bool:
    if len(columns) < 2 or any(only(column.words, v.TOTALS | v.PEOPLE, v.FILLER) for column in columns):
        return False
    if _have_sizes(columns):
        return True
    return len(columns) == 2 and not any(column.shape == "fraction" or column.is_yes_no for column in columns)


def _could_name_counts(labels: list[Column]) -> bool:
    """Whether the last label column has a few values that are no places, and no label column names an arm."""
    inner = labels[-1]
    if not inner.recorded_levels(_MOST_LINES) or has(inner.words, v.PLACES):
        return False
    return not any(any(map(label_side, column.recorded_levels(_MOST_LINES))) for column in labels)


def _has_outcomes_down(inner: Column, headers: list[str]) -> bool:
    """Whether a crosstab has an outcome and its opposite down the side, and no counts across the top."""
    if not inner.heading.blank or not _has_opposites(inner.recorded_levels(_MOST_LINES)):
        return False
    return not _has_opposites(headers) and not any(has(label_words(name), *_COUNTS) for name in headers)


def _has_opposites(labels: Sequence[str]) -> bool:
    return any(negates(label_words(a), label_words(b)) for a, b in permutations(labels[:3], 2))


def _blocks(table: Table, outer: list[Column], inner: Column) -> Blocks | None:
    """Each group's rows by their label, or None if a label is blank or comes twice in a group."""
    blocks: Blocks = {}
    group = ("",) * len(outer)
    for row in table.rows:
        group = tuple(row.cells[column.index] or above for column, above in zip(outer, group, strict=True))
        block = blocks.setdefault(group, {})
        line = key(row.cells[inner.index])
        if not line or line in block:
            return None
        block[line] = row
    return blocks


def _lines(inner: Column) -> dict[str, str]:
    """The kinds of count, by their keys."""
    return {key(level): level for level in inner.levels}


def _transposed_headings(outer: list[Column], inner: Column, *, sized: bool) -> list[Heading] | None:
    """The new headings, or None if two would have the same name."""
    caption = "" if inner.heading.blank else inner.name
    headings = [column.heading for column in outer]
    headings.append(Heading("Arm"))
    headings += [Heading(name, caption=caption) for name in _lines(inner).values()]
    if sized:
        headings.append(Heading("N"))
    distinct = len({heading.name for heading in headings}) == len(headings)
    return headings if distinct else None


def _transposed_rows(blocks: Blocks, arms: list[Column], inner: Column, *, sized: bool) -> list[Row]:
    lines = _lines(inner)
    rows = []
    for group, block in blocks.items():
        first = next(iter(block.values()))
        for arm in arms:
            cells = [*group, _arm_name(arm)]
            cells += [block[line].cells[arm.index] if line in block else "" for line in lines]
            if sized:
                cells.append(_arm_size(arm))
            rows.append(Row(first.number, tuple(cells)))
    return rows
