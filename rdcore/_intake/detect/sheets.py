"""Which sheet of a workbook holds the data."""

from collections.abc import Callable, Sequence

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import COLUMN_FIELDS, Choices, Question, listed
from rdcore._intake.detect.arms import likely_arm
from rdcore._intake.detect.asking import value_options
from rdcore._intake.detect.sides import by_side
from rdcore._intake.grid.model import Grid
from rdcore._intake.table.model import Table
from rdcore._intake.words import key


def choose_sheet(grids: Sequence[Grid], choices: Choices, table_of: Callable[[Grid], Table]) -> Grid:
    if not grids:
        raise InputError("The workbook has no sheet of data. Choose another file.")
    if choices.sheet:
        return _named(grids, choices.sheet)
    filled = [grid for grid in grids if grid.problem or any(map(any, grid.rows))]
    shown = [grid for grid in filled if not grid.hidden] or filled or list(grids[:1])
    if len(shown) == 1:
        return shown[0]
    # A sheet that could not be loaded may be the one that was meant, so it stays in the running.
    tables: dict[Grid, Table | None] = {}
    for grid in shown:
        try:
            tables[grid] = None if grid.problem else table_of(grid)
        except InputError:
            continue
    names = choices.named(*COLUMN_FIELDS)
    tests: tuple[Callable[[Table], bool], ...] = (
        lambda table: all(map(table.find, names)),
        _holds_data,
        _holds_arms,
    )
    found = list(tables)
    for test in tests:
        found = [grid for grid in found if (table := tables[grid]) is None or test(table)] or found
        if len(found) == 1:
            return found[0]
    ordered = [*found, *(grid for grid in shown if grid not in found)]
    raise Question("Which sheet holds the data?", value_options("sheet", [grid.name for grid in ordered]))


def _named(grids: Sequence[Grid], name: str) -> Grid:
    for same in (str, key):
        for grid in grids:
            if same(grid.name) == same(name):
                return grid
    if not grids[0].name:
        raise InputError(f"This file is not a workbook, so it has no sheet {quoted(name)}. Remove --sheet.")
    raise InputError(f"There is no sheet {quoted(name)}. The sheets are {listed(g.name for g in grids)}.")


def _holds_data(table: Table) -> bool:
    return any(
        not column.is_label or 2 * len(column.values) <= column.values.total() for column in table.columns
    )


def _holds_arms(table: Table) -> bool:
    return bool(likely_arm(table, Choices()) or all(by_side(table)))
