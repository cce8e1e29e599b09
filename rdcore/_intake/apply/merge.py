"""Several rows of one person → one row."""

from rdcore._intake.apply.verdicts import Verdicts, verdicts_of
from rdcore._intake.choices import Choices
from rdcore._intake.grid.model import Row, tally
from rdcore._intake.ledger import Ledger
from rdcore._intake.table import persons
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_missing


def merge_people(table: Table, choices: Choices, ledger: Ledger, *, id_name: str) -> Table:
    """The table with a row for each person, tallied. Anyone in two arms is left out."""
    ids, verdicts = table[id_name], verdicts_of(table, choices)
    arms = [table[name] for name in choices.named("arm")]
    kept = []
    for rows in persons.rows_by_person(table, id_name, choices.named("when", "measure")):
        first = rows[0]
        if is_missing(first.cells[ids.index]):
            kept.append(first)
            continue
        if extra := sum(row.times for row in rows) - 1:
            ledger.note("same_person", extra, id_name)
        if _is_in_two_arms(rows, arms):
            ledger.note("both_arms", 1)
        else:
            kept.append(_one_row(rows, table, verdicts))
    return table.with_rows(tally(row.with_cell(ids.index, "") for row in kept))


def _is_in_two_arms(rows: list[Row], arms: list[Column]) -> bool:
    return len(rows) > 1 and any(len(persons.recorded(rows, arm)) > 1 for arm in arms)


def _one_row(rows: list[Row], table: Table, verdicts: dict[Column, Verdicts]) -> Row:
    first = rows[0]
    if len(rows) == 1:
        return Row(first.number, first.cells)
    return Row(first.number, tuple(_merged(rows, column, verdicts.get(column)) for column in table.columns))


def _merged(rows: list[Row], column: Column, verdicts: Verdicts | None) -> str:
    """A person's first filled value; or, for an outcome, the one that weighs most."""
    cells = [row.cells[column.index] for row in rows]
    if verdicts is None:
        return next(filter(None, cells), "")
    return max(cells, key=lambda cell: (_weight(verdicts.get(cell)), bool(cell)))


def _weight(verdict: bool | str | None) -> int:
    """A value that must be refused outweighs the event, which outweighs its absence, and that a blank."""
    if isinstance(verdict, str):
        return 3
    return 0 if verdict is None else 1 + verdict
