"""A column's text → labels, numbers or days, as the Recipe says. Each different value is read once."""

import datetime
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

import numpy as np
import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._people.levels import MOST_PLAIN_NUMBERS
from rdcore._people.window import day_of
from rdcore._recipe import dates
from rdcore._recipe.column import Column
from rdcore._recipe.labels import is_blank, is_error, key, yes_or_no
from rdcore._recipe.numbers import far_off_codes, number_in
from rdcore._recipe.recipe import DATE_ROLES, Recipe, by_column
from rdcore._recipe.rules import rule_of

Type = Literal["labels", "numbers", "dates"]

_DAY_NUMBERS = range(-25_000, 73_051)
_NUMBERS_FOR_BLANKS = (0, 1, 2, 2_958_465, 99_999, 999_999)


class Read(NamedTuple):
    """A column's different values, as numbers or as days. A blank is None."""

    values: dict[str, float | None]
    problems: dict[str, str]  # why a value cannot be read
    far_off: list[str]  # codes and stand-ins, which are blanks unless the Recipe keeps them
    has_blanked: bool  # any of those, or dates that no record could have, such as 12/31/9999

    @property
    def is_empty(self) -> bool:
        return not self.problems and all(each is None for each in self.values.values())


_Reader = Callable[[Column, Iterable[str], Recipe], Read]
# All of a Recipe that `numbers` and `days` may look at.
_MEANINGS = ("outcome", "no_answer", "as_no", "keep_codes", "decimal_mark", "date_order", "day_zero")


def type_of(column: Column, recipe: Recipe) -> Type:
    name = column.name
    rule = rule_of(column, recipe).kind if name in recipe.outcome else ""
    if name in recipe.named("dates", "same_event", *DATE_ROLES) or rule == "dated":
        return "dates"
    if name in recipe.named("numbers", "follow_up") or rule == "limit":
        return "numbers"
    if name in recipe.codes or column.kind not in ("date", "number", "percent"):
        return "labels"
    if column.kind == "date":
        return "dates"
    # A few labels such as 0, 1, 2 and "3+" are no amounts.
    is_short = column.distinct <= MOST_PLAIN_NUMBERS + 1
    unread = (each for each in column.examples if number_in(each, ".") is None)
    has_words = is_short and not all(_is_unknown(each, recipe) for each in unread)
    return "labels" if has_words else "numbers"


def decimal_mark(column: Column, recipe: Recipe) -> str:
    return column.decimal_mark or recipe.decimal_mark or "."


def _is_unknown(value: str, recipe: Recipe) -> bool:
    return is_blank(value) or key(value) in map(key, (*recipe.no_answer, *recipe.as_no))


def _remembered(read: _Reader) -> _Reader:
    """Most changes to a Recipe leave a column's values as they were."""

    def remembering(column: Column, values: Iterable[str], recipe: Recipe) -> Read:
        texts = tuple(values)
        asked = read, texts, tuple(getattr(recipe, name) for name in _MEANINGS)
        return column.kept(asked, lambda: read(column, texts, recipe))

    return remembering


@_remembered
def numbers(column: Column, values: Iterable[str], recipe: Recipe) -> Read:
    mark = decimal_mark(column, recipe)
    read = {value: number_in(value, mark) for value in values}
    problem = "is not a number, as the rest of its column is. Correct it, or leave the cell blank"
    unread = (value for value, number in read.items() if number is None)
    problems = {value: problem for value in unread if not _is_unknown(value, recipe)}
    if column.name in recipe.outcome and (unknown := set(map(key, recipe.named("no_answer")))):
        read |= {value: None for value in read if key(value) in unknown}
    codes = [] if column.is_worked_out else far_off_codes(np.array(list(read.values()), float))
    far_off = [value for value, number in read.items() if number in codes]
    blanked = [] if column.name in recipe.keep_codes else far_off
    return Read(read | dict.fromkeys(blanked), problems, far_off, bool(blanked))


def given_order(column: str, recipe: Recipe) -> str:
    """The order of dates that the Recipe gives for a column, or ""."""
    given = {key(name): order.lower() for name, order in by_column(recipe.date_order).items()}
    if wrong := set(given.values()) - set(dates.ORDERS):
        raise InputError(
            f"The order of dates is {quoted(wrong.pop())}. Choose one of: mdy, dmy.", field="date_order"
        )
    return given.get(key(column)) or given.get("", "")


def order_of(column: Column, read: pl.DataFrame, recipe: Recipe) -> str:
    """The order that the column's own dates prove, or else the Recipe's. Another column's is no proof."""
    return next(iter(dates.proved_orders(read)), given_order(column.name, recipe))


def day_zero(text: str) -> int:
    try:
        return day_of(datetime.date.fromisoformat(text.strip()))
    except ValueError:
        raise InputError(f"Day zero is {quoted(text)}. Write it like 1960-01-01.", field="day_zero") from None


def day_numbers(read: pl.DataFrame) -> pl.Series:
    """The bare numbers among some dates, but for those that stand for a blank."""
    number = pl.col("number")
    is_day = number.is_between(_DAY_NUMBERS.start, _DAY_NUMBERS.stop) & ~number.is_in(_NUMBERS_FOR_BLANKS)
    return read.select(pl.when(is_day).then(number)).to_series()


@_remembered
def days(column: Column, values: Iterable[str], recipe: Recipe) -> Read:
    read = column.date_readings(values)
    if trap := dates.trap_in(read):
        raise InputError(f"Column {column.title} {trap}")
    order = order_of(column, read, recipe)
    if not order and len(dates.ambiguous(read)):
        raise InputError(f"Column {column.title} could have the day or the month first.", field="date_order")
    found = read[order or "mdy"]
    if recipe.day_zero:
        found = found.fill_null(day_numbers(read) + day_zero(recipe.day_zero))
    is_stand_in = _is_stand_in(read)
    unread = read["value"].filter(found.is_null() & ~is_stand_in)
    problems = {
        value: "is not a date. Write it like 2024-07-31, or leave the cell blank"
        for value in unread
        if is_error(value) or not (_is_unknown(value, recipe) or yes_or_no(value) is False)
    }
    is_far = _is_far_off(column, found, recipe)
    is_blanked = is_stand_in if column.name in recipe.keep_codes else is_stand_in | is_far
    days_by_value = dict(zip(read["value"], found.set(is_blanked, None), strict=True))
    return Read(days_by_value, problems, read["value"].filter(is_far).to_list(), is_blanked.any())


def _is_stand_in(read: pl.DataFrame) -> pl.Series:
    return read["is_stand_in"] | read["number"].is_in(_NUMBERS_FOR_BLANKS).fill_null(False)


def _is_far_off(column: Column, found: pl.Series, recipe: Recipe) -> pl.Series:
    is_far = found.is_in(dates.far_off_days(found))
    # A person's history can hold a real event from long ago.
    if column.name in recipe.named("outcome", "same_event"):
        is_far &= found.cast(pl.Date).dt.strftime("%m%d").is_in(["0101", "1230", "1231"])
    return is_far.fill_null(False)


def far_off_dates(column: Column, values: Iterable[str], recipe: Recipe) -> list[str]:
    """Those that lie years from the rest, which is plain whether the day or the month comes first."""
    read = column.date_readings(values)
    return read["value"].filter(_is_far_off(column, read["mdy"].fill_null(read["dmy"]), recipe)).to_list()


def stand_ins(column: Column, values: Iterable[str], recipe: Recipe) -> list[str]:
    """The dates that stand for a blank."""
    read = column.date_readings(values)
    far_off = [] if column.name in recipe.keep_codes else far_off_dates(column, read["value"], recipe)
    return read["value"].filter(_is_stand_in(read)).to_list() + far_off


def real_dates(column: Column, values: Iterable[str], recipe: Recipe) -> list[str]:
    """The values that are some day, whichever it is."""
    read = column.date_readings(values)
    is_day = pl.coalesce(*dates.ORDERS, "number").is_not_null()
    is_real = ~pl.col("value").is_in(stand_ins(column, read["value"], recipe))
    return read.filter(is_day, is_real)["value"].to_list()


def measured(column: Column, values: Iterable[str], recipe: Recipe) -> Read:
    return (days if type_of(column, recipe) == "dates" else numbers)(column, values, recipe)
