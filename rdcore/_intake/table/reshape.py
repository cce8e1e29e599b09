"""Tables arranged for the eye → one row for each group and arm."""

import re
from dataclasses import replace
from itertools import permutations

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Row
from rdcore._intake.numbers import rough
from rdcore._intake.table.model import Column, Heading, Table
from rdcore._intake.words import core, has, is_margin, key, label_side, negates, only

_LARGEST = 20_000  # rows in a table that somebody laid out
_MOST_LINES = 20
_COUNTS = (v.TOTALS, v.OFTEN_TOTALS, v.PEOPLE, v.EVENTS, v.PERCENTS, v.POPULATIONS)
_SIZE_IN_HEADER = re.compile(r"[,\s]*\(?\bn ?= ?(\d[\d,. ]*\d|\d)\)?", re.IGNORECASE)


def _new_heading(table: Table, name: str) -> Heading:
    return Heading(f"{name} (added)" if table.find(name) else name)


def unfold(table: Table) -> Table:
    """Make a column of the headings in an outline, such as a pivot table in compact form."""
    if table.unread or table.grid.headed or not 3 < len(table.rows) <= _LARGEST:
        return table
    rows = table.rows
    bare = [n for n, row in enumerate(rows) if row.cells[0] and not any(row.cells[1:])]
    starts = bare if bare[:1] == [0] else _subtotal_headings(table)
    if len(starts) < 2:
        return table
    headings = {n: rows[n].cells[0] for n in starts}
    unfolded, section = [], ""
    for n, row in enumerate(rows):
        if n in headings:
            section = headings[n]
        else:
            unfolded.append(Row(row.number, [section, *row.cells]))
    return replace(
        table,
        headings=[_new_heading(table, "Section"), *table.headings],
        rows=unfolded,
        text_rows=table.text_rows + (len(starts) if starts is bare else 0),
        subtotals=0 if starts is bare else len(starts),
    )


def _subtotal_headings(table: Table) -> list[int]:
    """Rows that are named once and add up the rows beneath them, if the whole table is built so."""
    counts = [c for c in table.columns[1:] if c.shape == "number" and c.is_whole and not c.is_label]
    uses = table.columns[0].values
    if not counts or uses[table.rows[0].cells[0]] != 1 or max(uses.values()) < 2:
        return []
    rows = [row for row in table.rows if not is_margin(row.cells[0])]
    starts, n = set(), 0
    while n < len(rows):
        heading = rows[n]
        left = [rough(heading.cells[c.index]) or 0.0 for c in counts]
        n += 1
        while n < len(rows) and max(left) > 0:
            left = [
                rest - (rough(rows[n].cells[c.index]) or 0.0) for rest, c in zip(left, counts, strict=True)
            ]
            n += 1
        if any(left) or uses[heading.cells[0]] > 1:
            return []
        starts.add(heading.number)
    return [n for n, row in enumerate(table.rows) if row.number in starts]


def _arms_across(table: Table) -> list[Column]:
    """The columns, if each is one arm and the last column of labels says what each row counts."""
    labels = [column for column in table.columns if column.is_label]
    arms = [c for c in table.columns if not c.is_label and not is_margin(c.name)]
    if not labels or len(arms) < 2 or any(only(c.words, v.TOTALS | v.PEOPLE, v.FILLER) for c in arms):
        return []
    lines = labels[-1].recorded(_MOST_LINES)
    arms_down = any(label_side(value) for column in labels for value in column.recorded(_MOST_LINES))
    if not lines or arms_down or has(labels[-1].words, v.PLACES):
        return []
    names = [_SIZE_IN_HEADER.sub("", column.name) for column in arms]
    sized = all(_SIZE_IN_HEADER.search(column.name) for column in arms)
    if not sized and (len(arms) > 2 or any(c.shape == "fraction" or c.is_yes_no for c in arms)):
        return []
    if [label_side(name) for name in names].count("comparison") == 1:
        return arms
    outcomes_down = _denies(lines) and labels[-1].heading.blank
    counts_across = _denies(names) or any(has(core(name), *_COUNTS) for name in names)
    return arms if outcomes_down and not counts_across else []


def turn(table: Table) -> Table:
    """Swap rows and columns where each arm is one column and each row is a kind of count."""
    if table.unread or len(table.rows) > _LARGEST or not (arms := _arms_across(table)):
        return table
    *outer, inner = [column for column in table.columns if column.is_label]
    names = [_SIZE_IN_HEADER.sub("", column.name) for column in arms]
    sizes = [match[1] for column in arms if (match := _SIZE_IN_HEADER.search(column.name))]
    sized = len(sizes) == len(arms)
    blocks = _blocks(table, outer, inner)
    if blocks is None or (sized and len(blocks) > 1):
        return table
    lines = {key(level): level for level in inner.levels}
    rows = [
        Row(
            next(iter(block.values())).number,
            [
                *place,
                names[n],
                *(block[line].cells[arm.index] if line in block else "" for line in lines),
                *sizes[n : n + sized],
            ],
        )
        for place, block in blocks.items()
        for n, arm in enumerate(arms)
    ]
    caption = "" if inner.heading.blank else inner.name
    headings = [
        *(column.heading for column in outer),
        Heading("Arm"),
        *(Heading(name, caption=caption) for name in lines.values()),
        *([Heading("N")] if sized else []),
    ]
    if len({heading.name for heading in headings}) < len(headings):
        return table
    return replace(table, headings=headings, rows=rows)


def _denies(labels: list[str]) -> bool:
    return any(negates(core(a), core(b)) for a, b in permutations(labels[:3], 2))


def _blocks(table: Table, outer: list[Column], inner: Column) -> dict[tuple[str, ...], dict[str, Row]] | None:
    """Each group's rows by their label, or None if a label comes twice in a group."""
    blocks: dict[tuple[str, ...], dict[str, Row]] = {}
    place = ("",) * len(outer)
    for row in table.rows:
        place = tuple(row.cells[column.index] or above for column, above in zip(outer, place, strict=True))
        line = key(row.cells[inner.index])
        if not line or blocks.setdefault(place, {}).setdefault(line, row) is not row:
            return None
    return blocks
