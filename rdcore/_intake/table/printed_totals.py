"""What the totals that are printed in a table prove about its other rows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.numbers import approximate, is_dash
from rdcore._intake.table.margins import margin_labels
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import key

_MOST_TOTALS = 200


class PrintedTotal(NamedTuple):
    """A row that is labelled as a total in one column, and the rows with its labels in the others."""

    column: Column
    row: Row
    details: list[Row]


def printed_totals(table: Table, label_names: Sequence[str]) -> Iterator[PrintedTotal]:
    """Each row that is a total across just one column."""
    labels = [table[name] for name in label_names]
    marked = _marked_rows(table, labels)
    details = [row for row, columns in marked if not columns]
    totals = [(row, columns[0]) for row, columns in marked if len(columns) == 1]
    for total, column in totals[:_MOST_TOTALS]:
        others = [each.index for each in labels if each is not column]
        yield PrintedTotal(column, total, _alike(details, total, others))


def _marked_rows(table: Table, labels: list[Column]) -> list[tuple[Row, list[Column]]]:
    """Each row with the columns in which it is labelled as a total; no rows if none is."""
    margins = {column: margin_labels(table, column, labels) for column in labels}
    if not any(margins.values()):
        return []
    return [(row, [c for c in labels if row.cells[c.index] in margins[c]]) for row in table.rows]


def _alike(rows: list[Row], model: Row, indexes: list[int]) -> list[Row]:
    """The rows that have the model's labels in these columns, wherever it has one."""
    for index in indexes:
        if wanted := key(model.cells[index]):
            rows = [row for row in rows if key(row.cells[index]) == wanted]
    return rows


def dashes_as_zeros(table: Table, label_names: Sequence[str], ledger: Ledger) -> Table:
    """The table with 0 for the dashes in each column where the totals leave nothing over for them."""
    for column in table.columns:
        is_dashed = column.name not in label_names and any(map(is_dash, column.values))
        if is_dashed and _dashes_are_zero(column, list(printed_totals(table, label_names))):
            ledger.note("dash_as_zero", 0, column.name)
            table = table.with_rows(_with_zero(row, column.index) for row in table.rows)
    return table


def _with_zero(row: Row, index: int) -> Row:
    return row.with_cell(index, "0") if is_dash(row.cells[index]) else row


def _dashes_are_zero(column: Column, totals: list[PrintedTotal]) -> bool:
    """Whether every total over a dash is the sum of the numbers beside that dash, and there is one."""
    if (
        column.shape != "number" or "0" in column.values
    ):  # a file that writes 0 means something else by a dash
        return False
    index, proofs = column.index, []
    for total in totals:
        cells = [row.cells[index] for row in total.details]
        if any(map(is_dash, cells)):
            proofs.append(
                approximate(total.row.cells[index]) == sum(approximate(cell) or 0 for cell in cells)
            )
    return bool(proofs) and all(proofs)
