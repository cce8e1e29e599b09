"""The filters that choose rows: by label, or by how a number or a date compares with a limit."""

import math
import operator
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rdcore._errors import InputError, quoted
from rdcore._intake import dates
from rdcore._intake.choices import Choices, listed
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.measurements import are_odd_codes, check_scale, mark_in, numbers_in
from rdcore._intake.spellings import commonest_spellings, likely_slips
from rdcore._intake.table.date_order import day_readings, order_of
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_margin, is_missing, is_non_answer, key
from rdcore._study import MAX_GROUPS

EVERY = "*"  # as a filter's value: keep all the rows, and add them up across this column
_MOST_SIGNS = 5
_COMPARE: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_SPELLINGS = {"≤": "<=", "≥": ">="}
_COMPARING_SIGN = re.compile("[<>]=?|[≤≥]")

# Whether a value passes, or else why that cannot be told.
Verdict = bool | str


class Filter(NamedTuple):
    column: str
    value: str
    sign: str = "="

    def __str__(self) -> str:
        return f"{self.column}{self.sign}{self.value}"

    @property
    def compares(self) -> bool:
        return self.sign in _COMPARE


def parse_filters(table: Table, choices: Choices) -> list[Filter]:
    """The user's filters, each with its column's exact name."""
    return [parse_filter(table, text) for text in choices.where]


def columns_to_add_up(table: Table, choices: Choices) -> list[str]:
    """The columns whose values, the user says, are different people."""
    return [each.column for each in parse_filters(table, choices) if each.value == EVERY]


def _comparison(table: Table, text: str) -> Filter | None:
    """The filter in text such as Age>=25. Its limit holds no sign, so the last one is the filter's own."""
    signs = list(_COMPARING_SIGN.finditer(text))
    if not signs or "=" in text[signs[-1].end() :]:
        return None
    name, sign, limit = text[: signs[-1].start()].strip(), signs[-1][0], text[signs[-1].end() :].strip()
    if "=" in name and name not in table.names:  # as in Income=<10k
        return None
    return Filter(table[name].name, limit, _SPELLINGS.get(sign, sign))


def parse_filter(table: Table, text: str) -> Filter:
    """The filter in COLUMN=VALUE, COLUMN!=VALUE or COLUMN>=LIMIT. A name or label may hold a sign."""
    cuts = [n for n, character in enumerate(text) if character == "="][:_MOST_SIGNS]
    exact_names = set(map(key, table.names))
    if not any(key(text[:n].strip()) in exact_names for n in cuts) and (found := _comparison(table, text)):
        return found
    if not cuts:
        raise InputError(f"The filter {quoted(text)} has no sign. Write it as COLUMN=VALUE or COLUMN>=LIMIT.")
    cut = next((n for n in cuts if table.find(text[:n].removesuffix("!").strip())), cuts[0])
    name, value = text[:cut].rstrip(), text[cut + 1 :].strip()
    if name.endswith("!") and name not in table.names:
        return Filter(table[name[:-1]].name, value, "!=")
    return Filter(table[name].name, value)


def _limit_of_dates(where: Filter, order: dates.Order | None) -> int:
    (limit,) = dates.readings_of([where.value], numbers=False)
    days = {getattr(limit, order)} if order and limit.needs_order else set(limit) - {None}
    if len(days) > 1:
        raise InputError(
            f"The filter {quoted(where)} could have the day or the month first. Write it like 2024-07-01."
        )
    if not days:
        raise InputError(f"The filter {quoted(where)} needs a whole date. Write it like 2024-07-01.")
    return int(days.pop() or 0)


def _days(table: Table, values: Sequence[str], where: Filter, choices: Choices) -> tuple[list[float], float]:
    readings = day_readings(table[where.column], values)
    order = order_of(table, table[where.column], dict(zip(values, readings, strict=True)), choices.date_order)
    days = (getattr(each, order or "mdy") for each in readings)
    numbers = [math.nan if day is None else math.inf if day == dates.PLACEHOLDER else day for day in days]
    return numbers, _limit_of_dates(where, order)


def _amounts(
    table: Table, values: Sequence[str], where: Filter, choices: Choices, ledger: Ledger
) -> tuple[list[float], float]:
    """The values and the limit as numbers. A code such as 999 is a blank only on the user's word."""
    mark = mark_in(table, values)
    (limit,), numbers = numbers_in([where.value], mark), np.array(numbers_in(values, mark))
    if math.isnan(limit):
        raise InputError(f"The filter {quoted(where)} needs a number or a date after its sign.")
    check_scale(table[where.column], where.value)
    is_code = are_odd_codes(numbers)
    if key(where.column) in map(key, choices.blank_codes):
        numbers[is_code] = math.inf
    elif any(_COMPARE[where.sign](code, limit) for code in numbers[is_code]):
        ledger.note("odd_codes", 0, where.column)
    return numbers.tolist(), limit


def _is_date(text: str) -> bool:
    return dates.readings_of([text], numbers=False)[0].is_date


def _compared(
    table: Table, values: Sequence[str], where: Filter, choices: Choices, ledger: Ledger
) -> list[Verdict]:
    """A blank meets no limit. Text does not fail in silence, since "85+" would meet Age>=25."""
    if table[where.column].holds_dates or _is_date(where.value):
        (numbers, limit), what = _days(table, values, where, choices), "date"
    else:
        (numbers, limit), what = _amounts(table, values, where, choices, ledger), "number"

    def verdict(value: str, number: float) -> Verdict:
        if math.isnan(number) and not (is_missing(value) or is_non_answer(value) or is_margin(value)):
            return f"is not a {what}, so the filter {quoted(where)} cannot judge it"
        return math.isfinite(number) and _COMPARE[where.sign](number, limit)

    return list(map(verdict, values, numbers))


def _equal_amounts(table: Table, values: Sequence[str], where: Filter) -> set[str]:
    """The values that are the filter's sum of money, however it is written. A code such as 007 is no 7."""
    if not any(sign in value for value in values for sign in "$€£"):
        return set()
    wanted, *numbers = numbers_in([where.value, *values], mark_in(table, values))
    return {value for value, number in zip(values, numbers, strict=True) if number == wanted}


def note_near_misses(where: Filter, rows: Mapping[str, int], ledger: Ledger) -> None:
    """A filter on "Adams" passes over "Adams County" and "Adasm". `rows` counts each of a column's values."""
    if where.compares or len(rows) > MAX_GROUPS:
        return
    labels, sizes = commonest_spellings(rows, key), Counter[str]()
    for value, count in rows.items():
        sizes[labels[key(value)]] += count
    if own := labels.get(key(where.value)):
        for other in sizes:
            ledger.note("slips", 0, *likely_slips({own: sizes[own], other: sizes[other]}))


def verdicts_on(
    table: Table, column: Column, where: Filter, choices: Choices, ledger: Ledger
) -> dict[str, Verdict]:
    """Whether each of a column's values passes, the blank among them. `table` has the other columns."""
    values = ["", *column.values]
    if where.compares:
        return dict(zip(values, _compared(table, values, where, choices, ledger), strict=True))
    if ":" not in where.value and _is_date(where.value) and table[where.column].holds_dates:
        # A day takes in every time on it, however it is written.
        days, wanted_day = _days(table, values, where, choices)
        return {
            value: (day == wanted_day) == (where.sign == "=") for value, day in zip(values, days, strict=True)
        }
    if equal := _equal_amounts(table, values, where):
        return {value: (value in equal) == (where.sign == "=") for value in values}
    if where.value and where.sign == "=":
        column.require(where.value)
    same, wanted = column.key, column.key(where.value)
    return {value: (same(value) == wanted) == (where.sign == "=") for value in values}


def adds_up(column: Column, where: Filter) -> bool:
    """Whether a filter leaves out nothing, and only says that a column's values may be added."""
    return where.value == EVERY and EVERY not in column.values and not where.compares


def cannot_judge(table: Table, row: Row, column: Column, value: str, why: Verdict) -> InputError:
    return InputError(f"{table.locate(row, column)}: {quoted(value)} {why}. Correct it, or filter by label.")


def nothing_passes(table: Table, filters: Sequence[Filter]) -> InputError:
    return InputError(f"{table.sheet}No row passes the filters {listed(filters)}. Remove one of them.")


def apply_filters(table: Table, choices: Choices, ledger: Ledger) -> Table:
    """The table with the rows that pass every filter."""
    rows, filters = table.rows, parse_filters(table, choices)
    for each in filters:
        column = table[each.column]
        if not adds_up(column, each):
            note_near_misses(each, column.untallied, ledger)
            kept = _passing(table, rows, column, verdicts_on(table, column, each, choices, ledger))
            ledger.note(
                "filtered", sum(row.times for row in rows) - sum(row.times for row in kept), str(each)
            )
            rows = kept
    if not rows:
        raise nothing_passes(table, filters)
    return table.with_rows(rows)


def _passing(table: Table, rows: Sequence[Row], column: Column, verdicts: dict[str, Verdict]) -> list[Row]:
    for row in rows:
        if isinstance(why := verdicts[row.cells[column.index]], str):
            raise cannot_judge(table, row, column, row.cells[column.index], why)
    return [row for row in rows if verdicts[row.cells[column.index]]]
