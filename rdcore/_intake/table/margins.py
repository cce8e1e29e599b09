"""Rows that are labelled as totals or subtotals, and would count their people twice.

`sums.py` finds the totals that have no such label.
"""

from collections.abc import Sequence

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.numbers import approximate
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Words, has, is_margin, key, label_words, without, words

# For each label column, by its index, the values that mark a total.
Margins = dict[int, set[str]]

_MOST_CHECKED = 20


def margin_labels(table: Table, column: Column, others: Sequence[Column] = ()) -> set[str]:
    """The values that plainly mark a total, such as "All sites", or "Total North" beside "North"."""
    marked = {value for value in column.values if has(label_words(value), v.MARGINS)}
    shortest = sorted(marked, key=len)[:_MOST_CHECKED]
    marked -= {value for value in shortest if _too_small(table, column, value)}
    if not marked:
        return marked
    known = _known_labels([column, *others])
    return {value for value in marked if is_margin(value, column.words) or _totals_one_of(value, known)}


def _known_labels(columns: list[Column]) -> set[Words]:
    return {without(words(value), v.MARGIN_FILLER) for column in columns for value in column.values}


def _totals_one_of(label: str, known: set[Words]) -> bool:
    """Whether a label is "Total" followed by a known label."""
    tokens = words(label)
    return tokens[0] in v.ENDS_A_MARGIN and without(tokens[1:], v.MARGIN_FILLER) in known


def _too_small(table: Table, column: Column, label: str) -> bool:
    """Whether a label such as "Statewide" has smaller numbers than another, and so is a group like it."""
    if has(words(label), v.ENDS_A_MARGIN):
        return False
    own_rows = [row for row in table.rows if row.cells[column.index] == label]
    smaller = []
    for counts in table.columns:
        if counts.holds_whole_numbers and (own := _largest(own_rows, counts)):
            smaller.append(own < _largest(table.rows, counts))
    return bool(smaller) and all(smaller)


def _largest(rows: Sequence[Row], column: Column) -> float:
    """The largest number in a column of these rows, or 0."""
    return max([0.0, *(approximate(row.cells[column.index]) or 0.0 for row in rows)])


def drop_named_totals(table: Table, label_names: Sequence[str], ledger: Ledger) -> Table:
    """The table without the rows labelled as totals, where the rows that they add up are there too."""
    labels = [table[name] for name in label_names]
    margins = {column.index: margin_labels(table, column, labels) for column in labels}
    dropped: dict[int, Row] = {}
    for index in margins:
        dropped.update((id(row), row) for row in _totals_with_details(table.rows, index, margins))
    ledger.note("totals", sum(row.times for row in dropped.values()))
    return table.with_rows(row for row in table.rows if id(row) not in dropped)


def _totals_with_details(rows: Sequence[Row], index: int, margins: Margins) -> list[Row]:
    """The totals across one column for which some other row has the same labels in the other columns."""
    totals = [row for row in rows if row.cells[index] in margins[index]]
    if not totals:
        return []
    details = _details(rows, index, margins[index])
    compared = [i for i in margins if i != index and _tells_totals_apart(i, totals, details)]
    known: dict[tuple[int, ...], set[tuple[str, ...]]] = {}
    covered = []
    for row in totals:
        stated = _stated(row, compared, margins)
        if stated not in known:
            known[stated] = _keys_of_all(details, stated)
        if _keys(row, stated) in known[stated]:
            covered.append(row)
    return covered


def _details(rows: Sequence[Row], index: int, marks: set[str]) -> list[Row]:
    """The rows that are no totals in this column: those with a label there, if any has one."""
    details = [row for row in rows if row.cells[index] not in marks]
    return [row for row in details if row.cells[index]] or details


def _tells_totals_apart(index: int, totals: list[Row], details: list[Row]) -> bool:
    """Whether a column says what a total covers. One value of their own, such as code 00, does not."""
    own = {row.cells[index] for row in totals}
    return len(own) > 1 or any(row.cells[index] in own for row in details)


def _stated(row: Row, indexes: list[int], margins: Margins) -> tuple[int, ...]:
    """The columns in which a total has a real label."""
    return tuple(i for i in indexes if row.cells[i] and row.cells[i] not in margins[i])


def _keys(row: Row, indexes: tuple[int, ...]) -> tuple[str, ...]:
    return tuple(key(row.cells[i]) for i in indexes)


def _keys_of_all(rows: list[Row], indexes: tuple[int, ...]) -> set[tuple[str, ...]]:
    return {_keys(row, indexes) for row in rows}
