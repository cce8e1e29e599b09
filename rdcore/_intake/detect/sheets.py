"""Which sheet of a workbook holds the data."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import COLUMN_FIELDS, Choices, Question, listed
from rdcore._intake.detect.arms import likely_arm
from rdcore._intake.detect.asking import value_options
from rdcore._intake.detect.sides import by_side
from rdcore._intake.grid.model import Grid
from rdcore._intake.table.model import Table
from rdcore._intake.words import key


def choose_sheet(grids: Sequence[Grid], choices: Choices, table_of: Callable[[Grid], Table]) -> Grid:
    """The sheet that was named, or else the only one that looks like a study's data."""
    if not grids:
        raise InputError("The workbook has no sheet of data. Choose another file.")
    if choices.sheet:
        return _named(grids, choices.sheet)
    visible = _visible(grids)
    if len(visible) == 1:
        return visible[0]
    likeliest = _likeliest(_tables(visible, table_of), choices)
    if len(likeliest) == 1:
        return likeliest[0]
    others = [grid for grid in visible if grid not in likeliest]
    names = [grid.name for grid in (*likeliest, *others)]
    raise Question("Which sheet holds the data?", value_options("sheet", names))


def _named(grids: Sequence[Grid], name: str) -> Grid:
    for spelling in (str, key):
        for grid in grids:
            if spelling(grid.name) == spelling(name):
                return grid
    if not grids[0].name:
        raise InputError(f"This file is not a workbook, so it has no sheet {quoted(name)}. Remove --sheet.")
    raise InputError(f"There is no sheet {quoted(name)}. The sheets are {listed(g.name for g in grids)}.")


def _visible(grids: Sequence[Grid]) -> list[Grid]:
    """The filled sheets that are not hidden; failing that the hidden ones, or just the first sheet."""
    filled = [grid for grid in grids if grid.problem or not grid.is_empty]
    visible = [grid for grid in filled if not grid.hidden]
    return visible or filled or [grids[0]]


def _tables(grids: list[Grid], table_of: Callable[[Grid], Table]) -> dict[Grid, Table | None]:
    """The table of each sheet that has one. A sheet that could not be loaded may be the one: it has None."""
    tables: dict[Grid, Table | None] = {}
    for grid in grids:
        with suppress(InputError):
            tables[grid] = None if grid.problem else table_of(grid)
    return tables


def _likeliest(tables: dict[Grid, Table | None], choices: Choices) -> list[Grid]:
    """The sheets that remain after each test in turn. A test that all of them fail is passed over."""
    tests: tuple[Callable[[Table], bool], ...] = (
        partial(_has_named_columns, choices),
        _holds_data,
        _holds_arms,
    )
    for test in tests:
        passed = {grid: table for grid, table in tables.items() if table is None or test(table)}
        tables = passed or tables
        if len(tables) == 1:
            break
    return list(tables)


def _has_named_columns(choices: Choices, table: Table) -> bool:
    return all(map(table.find, choices.named(*COLUMN_FIELDS)))


def _holds_data(table: Table) -> bool:
    """Whether a table has numbers or repeating labels, which a page of notes has not."""
    return any(not column.is_label or column.values_repeat for column in table.columns)


def _holds_arms(table: Table) -> bool:
    if likely_arm(table, Choices()):
        return True
    sides = by_side(table)
    return bool(sides.program and sides.comparison)
