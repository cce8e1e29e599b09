"""Labels that are written once for several rows, and rows whose labels show that they hold no counts."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Words, has, is_margin, key, only, words

_DITTO = ('"', "''", "〃", "”")
_MOST_LABELS = 5_000
_GAPS = ("", *_DITTO)


def fill_down(table: Table, labels: Sequence[Column]) -> Table:
    """The table with each label copied into the blanks beneath it, unless two rows would then be alike."""
    if not any(map(_has_gaps, labels)):
        return table
    indexes = [column.index for column in labels]
    filled = list(_filled_rows(table.rows, labels))

    def identity(row: Row) -> tuple[str, ...]:
        return tuple(key(row.cells[i]) for i in indexes)

    pairs = list(zip(table.rows, filled, strict=True))
    in_use = {identity(old) for old, new in pairs if new == old}
    rows = []
    for old, new in pairs:
        own = identity(new)
        rows.append(old if own in in_use else new)
        in_use.add(own)
    return table.with_rows(rows)


def fill_blocks(table: Table, names: Sequence[str], ledger: Ledger) -> Table:
    """A table of people with the labels that head its blocks of rows copied down each block."""
    indexes = [table[name].index for name in names if _heads_blocks(table[name])]
    if table.unread or not indexes:
        return table
    above = dict.fromkeys(indexes, "")
    rows = []
    for row in table.rows:
        above = {i: above[i] if row.cells[i] in _GAPS else row.cells[i] for i in indexes}
        rows.append(row._replace(cells=tuple(above.get(i, cell) for i, cell in enumerate(row.cells))))
    ledger.note("filled_down", 0, *(table.names[i] for i in indexes))
    return table.with_rows(rows)


def _heads_blocks(column: Column) -> bool:
    """Whether a column starts with a label, has mostly gaps, and has a label only where it changes."""
    if not _has_gaps(column):
        return False
    cells = [row.cells[column.index] for row in column.rows]
    written = [key(cell) for cell in cells if cell not in _GAPS]
    if cells[0] in _GAPS or not 1 < len(written) <= len(cells) / 3:
        return False
    return _most_head_a_gap(cells) and all(first != second for first, second in pairwise(written))


def _most_head_a_gap(cells: list[str]) -> bool:
    heads = [below in _GAPS for cell, below in pairwise(cells) if cell not in _GAPS]
    return 2 * sum(heads) > len(heads)


def _has_gaps(column: Column) -> bool:
    return column.values.total() < len(column.rows) or any(mark in column.values for mark in _DITTO)


def _is_written_once(column: Column) -> bool:
    """Whether each of a column's labels comes once, with blanks enough to stand for its repeats."""
    labels = [value for value in column.values if not is_margin(value)]
    blanks = len(column.rows) - column.values.total()
    return 1 < len(labels) <= blanks and all(column.values[label] == 1 for label in labels)


def _filled_rows(rows: Sequence[Row], labels: Sequence[Column]) -> Iterator[Row]:
    """Each row with the label from above in every gap that stands for it."""
    indexes = [column.index for column in labels]
    written_once = [_is_written_once(column) for column in labels]
    above = dict.fromkeys(indexes, "")
    for row in rows:
        written = [row.cells[i] for i in indexes]
        cells = list(row.cells)
        for depth, index in enumerate(indexes):
            if _repeats_the_label_above(written, depth, written_once=written_once[depth]):
                cells[index] = above[index]
            above[index] = cells[index]
        yield Row(row.number, tuple(cells), row.times)


def _repeats_the_label_above(labels: list[str], depth: int, *, written_once: bool) -> bool:
    """Whether one of a row's labels, which run from the outermost inwards, is a ditto mark or as good."""
    if labels[depth]:
        return labels[depth] in _DITTO
    # A blank to the right of a label is a real blank, unless its whole column is written that way.
    if any(label not in _GAPS for label in labels[:depth]):
        return written_once
    return any(labels[depth + 1 :])


def drop_statistics(table: Table, labels: Sequence[Column], ledger: Ledger) -> Table:
    """The table without the rows of percentages that SPSS prints beneath each row of counts."""
    rows = table.rows
    for column in labels:
        statistics = {value for value in column.values if has(words(value), v.STATISTIC_ROWS)}
        if statistics:
            rows = [row for row in rows if row.cells[column.index] not in statistics]
    ledger.note("text_rows", len(table.rows) - len(rows))
    return table.with_rows(rows)


def drop_non_groups(table: Table, label_names: Sequence[str], ledger: Ledger) -> Table:
    """The table without rows such as "Median", "Target" and "of which", where real groups remain."""
    for name in label_names:
        column = table[name]
        found = _non_groups(column)
        if found and len(found) < len(column.values):
            rows = [row for row in table.rows if row.cells[column.index] not in found]
            ledger.note("not_groups", len(table.rows) - len(rows), *found)
            table = table.with_rows(rows)
    return table


def _non_groups(column: Column) -> list[str]:
    if len(column.values) > _MOST_LABELS:
        return []
    labels = {value: words(value) for value in column.values}
    parts = [value for value, tokens in labels.items() if _starts_as_a_part(tokens)]
    are_levels = any(has(tokens[:1], v.GRADES) and len(tokens) < 3 for tokens in labels.values())
    return parts if are_levels else [*parts, *_statistics(labels)]


def _statistics(labels: dict[str, Words]) -> list[str]:
    found = [value for value, tokens in labels.items() if _is_statistic(tokens, v.NOT_GROUPS)]
    if not found:  # on their own, "Minimum" and "Maximum" are levels of custody
        return []
    return [*found, *(value for value, tokens in labels.items() if _is_statistic(tokens, v.EXTREMES))]


def _starts_as_a_part(tokens: Words) -> bool:
    return any(" ".join(tokens[:length]) in v.PARTS for length in (1, 2, 3))


def _is_statistic(tokens: Words, vocabulary: frozenset[str]) -> bool:
    named = tuple(word for word in tokens if not word.isdigit())
    if named != tokens and has(named, v.PERCENTS):  # "100-200%" is a band
        return False
    filler = (v.NOT_GROUP_FILLER, v.FILLER, v.MARGINS, v.MARGIN_FILLER, v.WHOLES)
    # "County median" is a statistic, and "Mean County" a place.
    is_place = has(named[-1:], v.PLACES) and not has(named, v.PER)
    return not is_place and only(named, vocabulary, v.PLACES, *filler)
