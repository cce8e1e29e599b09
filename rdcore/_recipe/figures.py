"""Columns of figures → events and totals. A figure that cannot be a count is refused, by its row."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._people.window import DAYS_IN
from rdcore._recipe.cells import decimal_mark
from rdcore._recipe.clock import days_in_unit
from rdcore._recipe.column import Column
from rdcore._recipe.labels import key
from rdcore._recipe.numbers import likely_value, number_in, parse_cell, value_of
from rdcore._recipe.recipe import COUNT_ROLES, Recipe, by_column
from rdcore._recipe.rows import Rows
from rdcore._study import MAX_TOTAL


class CountColumns(NamedTuple):
    """The columns that give one arm's counts of one outcome in one period."""

    outcome: int
    arm: int | None  # None where a column of labels says
    is_before: bool
    events: str = ""
    non_events: str = ""
    total: str = ""
    percent: str = ""


def count_columns(recipe: Recipe) -> Iterator[CountColumns]:
    """Repeated roles pair by position, and one that is given once serves all."""
    sides = {"program_": 0, "comparison_": 1} if recipe.layout == "wide" else {"": None}
    count = max(len(recipe.named(side + role)) for side in sides for role in COUNT_ROLES)
    for side, arm in sides.items():
        roles = {role: recipe.named(side + role) for role in COUNT_ROLES}
        has_events, has_total = roles["events"] or roles["percent"], roles["total"] or roles["non_events"]
        if not (has_events and has_total) or (roles["percent"] and not roles["total"]):
            whose = f" for the {side[:-1]}" if side else ""
            problem = f"Choose the column of those who had the outcome{whose}, and the column of all people."
            raise InputError(problem, field=f"{side}{'total' if has_events else 'events'}")
        if any(len(names) not in (0, 1, count) for names in roles.values()):
            raise InputError(
                "Give one column for each outcome, or one that serves all.", field=f"{side}total"
            )
        for at in range(count):
            own = {role: names[at % len(names)] for role, names in roles.items() if names}
            yield CountColumns(at, arm, False, **own)
    if recipe.before_events or recipe.before_total:
        if not (recipe.before_events and recipe.before_total) or count > 1 or recipe.layout == "wide":
            problem = "Counts from before need a column of events and one of totals, in a row for each arm."
            raise InputError(problem, field="before_total")
        yield CountColumns(0, None, True, events=recipe.before_events, total=recipe.before_total)


def multiplier(column: Column, recipe: Recipe) -> Fraction:
    given = {key(name): text for name, text in by_column(recipe.multiply).items()}
    written = given.get(key(column.name), "1")
    if not (factor := number_in(written, ".")) or not 0 < factor <= 1e9:
        raise InputError(
            f"Cannot multiply by {quoted(written)}. Write it like Population=1000.", field="multiply"
        )
    return Fraction(factor)


def figure(cell: str, column: Column, recipe: Recipe, role: str = "events") -> Fraction | str | None:
    """The number that a cell gives for a role, None if it is withheld, or else what is wrong with it."""
    shape, parts = parse_cell(cell)
    if column.name in recipe.blank_is_zero and not cell.strip("-–— "):
        return Fraction(0)
    if shape in ("blank", "withheld") or key(cell) in map(key, recipe.no_answer):
        return None
    if role == "percent":
        if shape not in ("number", "percent", "count_percent"):
            return "is not a percent. Write it like 12.5%"
        share = likely_value(parts[-1], column.decimal_mark)
        if shape == "number":
            # Among cells such as 16.2%, a bare 0.079 is one that has lost its format.
            is_proportion = column.kind == "percent" and share <= 1
            share *= 100 if is_proportion else multiplier(column, recipe)
        return share if 0 <= share <= 100 else "is not a percent from 0 to 100"
    if shape not in ("number", "fraction", "count_percent"):
        return "is not a count. Write the number of people, or leave the cell blank"
    value = value_of(parts[int(role == "total" and shape == "fraction")], decimal_mark(column, recipe))
    value *= multiplier(column, recipe)
    if value < 0:
        return "is negative, so it is no count. Correct it, or leave the cell blank"
    if value > MAX_TOTAL:
        return f"is over the limit of {MAX_TOTAL:,}"
    if role != "total" and value.denominator != 1:
        return "is not a whole number. Give the number of people, and not a rate"
    return value


def figures(rows: Rows, column: Column, role: str = "events") -> pl.Expr:
    """A column's numbers, with null where one is withheld."""
    recipe = rows.recipe
    read = {cell: figure(cell, column, recipe, role) for cell in rows.values(column)}
    rows.problems(column, {cell: why for cell, why in read.items() if isinstance(why, str)})
    if role != "percent":
        parts = [part for cell in read for part in parse_cell(cell).parts[:1]]
        if not column.decimal_mark and recipe.decimal_mark == "," and any("." in part for part in parts):
            rows.name("thousands", ["."])
        if multiplier(column, recipe) != 1:
            rows.name("scaled", [column.name])
    has_dashes = any(cell and not cell.strip("-–— ") for cell in read)
    if has_dashes and column.name in recipe.blank_is_zero:
        rows.name("dash_as_zero", [column.name])
    numbers = {cell: float(value) for cell, value in read.items() if isinstance(value, Fraction)}
    return rows.numbers(column, numbers)


def whole_people(total: float) -> int:
    """A half goes up. A sum's last digits are dropped first, since they vary with the order of adding."""
    return math.floor(float(f"{total:.14g}") + 0.5)


def in_years(recipe: Recipe) -> float:
    """What a total is divided by."""
    return DAYS_IN["year"] / days_in_unit(recipe) if recipe.person_time and recipe.time_unit else 1.0


def _check_printed_percents(rows: Rows, column: Column, events: pl.Expr, total: pl.Expr) -> None:
    """In a cell such as 12 (8.0%), the percent shows whether the total is the right one."""
    read = {cell: parse_cell(cell) for cell in rows.values(column)}
    shares = {cell: own.parts[1] for cell, own in read.items() if own.shape == "count_percent"}
    printed = {cell: float(likely_value(share)) for cell, share in shares.items()}
    if printed:
        why = "has a percent that does not fit the total beside it. Choose the total that it is a percent of"
        rows.problem((100 * events / total - rows.numbers(column, printed)).abs() > 1, column, why)


def events_and_total(rows: Rows, names: CountColumns) -> tuple[pl.Expr, pl.Expr]:
    table, recipe = rows.table, rows.recipe
    is_its_own_total = names.events == names.total and table[names.total].kind != "fraction"
    if names.events == names.non_events != "" or is_its_own_total:
        raise InputError(
            f"Column {quoted(names.events)} is chosen for two counts. Choose another for one of them."
        )
    total = figures(rows, table[names.total], "total") / in_years(recipe) if names.total else None
    if not names.events:
        assert total is not None
        column = table[names.percent]
        share = figures(rows, column, "percent")
        events = (share * total / 100 + 0.5 + 1e-9).floor()
        why = "is less than one person. Check whether it is a proportion"
        rows.problem((share > 0) & (events == 0), column, why)
        rows.note("from_percent")
        return events, total
    column = table[names.events]
    events = figures(rows, column)
    if names.non_events:
        added = events + figures(rows, table[names.non_events])
        if total is not None:
            why = "is not the sum of those with and without the outcome"
            rows.problem(added != total, table[names.total], why)
        return events, added
    assert total is not None
    if not recipe.person_time:
        why = f"is more than the people in {quoted(names.total)}. Correct one"
        rows.problem(events > total.ceil(), column, why)
        _check_printed_percents(rows, column, events, total)
    return events, total


def known_risks(rows: Rows, column: Column) -> tuple[pl.Expr, pl.Expr]:
    """Each risk's numerator and denominator."""
    risks: dict[str, Fraction] = {}
    for cell in rows.values(column):
        shape, parts = parse_cell(cell)
        if shape == "percent" or (shape == "number" and likely_value(parts[0]) <= 1):
            risks[cell] = likely_value(parts[0]) / (100 if shape == "percent" else 1)
        elif shape in ("risk", "fraction") and (out_of := likely_value(parts[1], is_count=True)):
            risks[cell] = likely_value(parts[0]) / out_of
    risks = {cell: risk for cell, risk in risks.items() if 0 <= risk <= 1 and risk.denominator <= MAX_TOTAL}
    why = "is not a risk. Write it like 1 in 5,000 or 0.02%"
    rows.problem(~pl.col(column.key).is_in(list(risks)), column, why)
    events = rows.numbers(column, {cell: risk.numerator for cell, risk in risks.items()})
    return events, rows.numbers(column, {cell: risk.denominator for cell, risk in risks.items()})
