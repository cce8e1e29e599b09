"""Which sheet of a workbook holds the data."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import COLUMN_FIELDS, Choices, Option, Question, listed
from rdcore._intake.detect.arms import likely_arm
from rdcore._intake.detect.asking import value_options
from rdcore._intake.detect.sides import by_side
from rdcore._intake.grid.model import Grid
from rdcore._intake.table.model import Table
from rdcore._intake.table.stack import column_keys
from rdcore._intake.words import key


def choose_sheets(grids: Sequence[Grid], choices: Choices, table_of: Callable[[Grid], Table]) -> list[Grid]:
    """The sheets that were named, or else the only one that looks like a study's data."""
    if not grids:
        raise InputError("The workbook has no sheet of data. Choose another file.")
    if choices.sheet:
        return list(dict.fromkeys(_named(grids, name) for name in choices.named("sheet")))
    visible = _visible(grids)
    if len(visible) == 1:
        return visible
    tables = _tables(visible, table_of)
    likeliest = _likeliest(tables, choices)
    if len(likeliest) == 1:
        return likeliest
    others = [grid for grid in visible if grid not in likeliest]
    names = [grid.name for grid in (*likeliest, *others)]
    raise Question("Which sheet holds the data?", [*value_options("sheet", names), *_stacking(tables)])


def _stacking(tables: dict[Grid, Table | None]) -> list[Option]:
    """The option of reading as one table the most sheets that have the same columns, if several do."""
    alike: dict[tuple[str, ...], list[str]] = {}
    for table in filter(None, tables.values()):
        alike.setdefault(column_keys(table), []).append(table.grid.name)
    most: list[str] = max(alike.values(), key=len, default=[])
    names = tuple(most)
    return [Option(f"These together: {listed(names, 4)}", {"sheet": names})] if len(names) > 1 else []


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
