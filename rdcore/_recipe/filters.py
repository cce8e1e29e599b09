"""Filters, which choose rows by label, or by how a number or a date compares with a limit."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from rdcore._errors import InputError, listed, quoted
from rdcore._recipe import cells, dates
from rdcore._recipe.column import Column
from rdcore._recipe.labels import is_blank, meaning
from rdcore._recipe.numbers import number_in
from rdcore._recipe.recipe import Recipe, is_earlier_events
from rdcore._recipe.table import Table

EVERY = "*"  # as a filter's value: keep all the rows, since they hold different people
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
_SIGN = re.compile("(?=(!=|<=|>=|[=<>≤≥]))")
_SPELLINGS = {"≤": "<=", "≥": ">="}


class Filter(NamedTuple):
    column: str
    sign: str
    value: str

    def __str__(self) -> str:
        return f"{self.column}{self.sign}{self.value}"

    @property
    def is_limit(self) -> bool:
        return self.sign not in ("=", "!=")


def parse_filter(table: Table, text: str) -> Filter:
    """The filter in COLUMN=VALUE, COLUMN!=VALUE or COLUMN>=LIMIT. A name or a label may hold a sign."""
    cuts = [(found.start(), found[1]) for found in _SIGN.finditer(text[:2_000])][:10]
    if not cuts:
        problem = f"The filter {quoted(text)} has no sign. Write it as COLUMN=VALUE or COLUMN>=LIMIT."
        raise InputError(problem, field="where")
    at, sign = next((cut for cut in reversed(cuts) if table.find(text[: cut[0]].strip())), cuts[0])
    column = table.find(name := text[:at].strip())
    if column is None and not is_earlier_events(name):
        problem = f"The table has no column {quoted(text[:at])}, which the filter {quoted(text)} needs."
        raise InputError(problem, field="where")
    return Filter(column.name if column else name, _SPELLINGS.get(sign, sign), text[at + len(sign) :].strip())


def filters_by_column(table: Table, recipe: Recipe) -> dict[str, list[Filter]]:
    """Any on earlier events wait until the table has that column."""
    found: dict[str, list[Filter]] = {}
    for each in (parse_filter(table, text) for text in recipe.named("where")):
        if (each.sign, each.value) != ("=", EVERY) and table.find(each.column):
            found.setdefault(each.column, []).append(each)
    return found


def with_filters(table: Table, where: Sequence[str], added: Sequence[str]) -> tuple[str, ...]:
    """Some filters and some more. A new one on a column takes the place of those that were on it."""
    changed = {parse_filter(table, text).column for text in added}

    def stays(text: str) -> bool:
        return not any(text.startswith(name) and _SIGN.match(text, len(name)) for name in changed)

    return (*filter(stays, where), *added)


def parse_rule(text: str) -> tuple[str, str]:
    """The sign and the limit in a rule such as ">=1"."""
    found = re.fullmatch(r" *(<=|>=|[=<>≤≥])=? *(.+)", text)
    if found is None or number_in(found[2].strip(), ".") is None:
        problem = f"The rule {quoted(text)} is not understood. Write it like >=1 or <5, or as “filled”."
        raise InputError(problem, field="event_when")
    return _SPELLINGS.get(found[1], found[1]), found[2].strip()


def limit_for(column: Column, text: str, read: cells.Read, recipe: Recipe, field: str) -> float:
    """A limit as a number or a day. One that may be a share where the cells are percents is refused."""
    if cells.type_of(column, recipe) == "dates":
        return dates.day_in(text, field, cells.order_of(column, column.date_readings(read.values), recipe))
    limit = number_in(text, cells.decimal_mark(column, recipe))
    if limit is None:
        raise InputError(f"The limit {quoted(text)} for column {column.title} is not a number.", field=field)
    if column.kind == "percent" and "%" not in text and 0 < limit <= 1:
        problem = f"Column {column.title} holds percents. Write the limit as {100 * limit:g}% or {limit:g}%."
        raise InputError(problem, field=field)
    are_shares = column.kind == "number" and max(filter(None, read.values.values()), default=0) <= 1
    if are_shares and "%" in text and limit > 1:
        problem = f"Column {column.title} holds shares from 0 to 1. Write the limit as {limit / 100:g}."
        raise InputError(problem, field=field)
    return limit


def passing(
    column: Column, values: Mapping[str, int], filters: Sequence[Filter], recipe: Recipe
) -> tuple[list[str], cells.Read | None]:
    """The values that pass one column's filters: any of those that name a value, and all of the others."""
    is_measured = cells.type_of(column, recipe) != "labels" or any(each.is_limit for each in filters)
    read = cells.measured(column, values, recipe) if is_measured else None

    def matching(each: Filter) -> Iterable[str]:
        if not each.value:
            return filter(is_blank, values)
        wanted = meaning(each.value)
        same = [] if each.is_limit else [value for value in values if meaning(value) == wanted]
        if read is None or not (each.is_limit or any(map(str.isdigit, each.value))):
            return same
        limit = limit_for(column, each.value, read, recipe, "where")
        compare = COMPARISONS[each.sign.strip("!")]
        known = ((value, found) for value, found in read.values.items() if found is not None)
        return same + [value for value, found in known if compare(found, limit)]

    kept = set(values)
    if chosen := [each for each in filters if each.sign == "="]:
        kept = {value for each in chosen for value in matching(each)}
        if not kept:
            absent = listed(each.value for each in chosen)
            problem = f"Column {column.title} has no value {absent} for the filter."
            raise InputError(f"{problem} It has {listed(column.labels)}.", field="where")
    for each in filters:
        if each.sign != "=":
            kept = kept & set(matching(each)) if each.is_limit else kept - set(matching(each))
    return list(kept), read if any(each.is_limit for each in filters) else None
