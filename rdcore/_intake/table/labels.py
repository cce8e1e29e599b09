"""Labels that are written once for several rows, and rows whose labels show that they hold no counts."""

from collections.abc import Iterator, Sequence

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_margin, key, words

_DITTO = ('"', "''", "〃", "”")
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
