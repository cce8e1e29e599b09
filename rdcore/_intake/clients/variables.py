"""A column's text → its type: dates, numbers or categories."""

import math
import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from rdcore._intake import dates
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices
from rdcore._intake.grid.batches import Coded
from rdcore._intake.measurements import mark_in, numbers_in
from rdcore._intake.spellings import commonest_spellings, likely_slips
from rdcore._intake.table.date_order import day_readings, order_of
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_missing, is_non_answer, is_sheet_error, key, only, words, yes_or_no
from rdcore._people.columns import Variable
from rdcore._people.levels import MOST_PLAIN_NUMBERS, number_text
from rdcore._study import MAX_LABEL, clean_text
from rdcore._study.rules import MAX_GROUPS

_SAMPLED = 200
_MOSTLY = 0.8  # of a column's different values are numbers, for the rest to be slips
_BLANKS = frozenset({"na", "n/a", "nan", "nat", "null", "(blank)", "(not recorded)"})
_CODE_WORDS = v.CODES - {"date", "fecha", "index", "period", "periodo", "wave", "fy"}


class Typed(NamedTuple):
    variable: Variable
    problems: dict[int, str]  # what is wrong with some of the column's values, by their codes as text
    has_placeholders: bool = False


def says_nothing(value: str) -> bool:
    """Whether a cell among numbers or dates stands for a blank."""
    return (
        is_missing(value)
        or is_non_answer(value)
        or " ".join(words(value)) in v.NOTHING
        or yes_or_no(value) is False
    )


def _of_numbers(name: str, coded: Coded, numbers: Sequence[float], *, is_date: bool) -> Variable:
    values = np.array(numbers, float)
    filled = ~np.isnan(values)
    rising, places = np.unique(values[filled], return_inverse=True)
    codes = np.zeros(len(values), np.int32)
    codes[filled] = places + 1
    return Variable(
        name, codes[coded.codes], _Labels(rising.tolist(), is_date), np.append(math.nan, rising), is_date
    )


class _Labels(Sequence[str]):
    """Numbers as text, written only on request: a column of incomes has a million and needs none."""

    def __init__(self, numbers: list[float], is_date: bool) -> None:
        self._numbers, self._is_date = [math.nan, *numbers], is_date

    def __len__(self) -> int:
        return len(self._numbers)

    def _text(self, number: float) -> str:
        if math.isnan(number):
            return ""
        return str(np.datetime64(int(number), "D")) if self._is_date else number_text(number)

    def __getitem__(self, at):  # type: ignore[no-untyped-def]
        found = self._numbers[at]
        return list(map(self._text, found)) if isinstance(at, slice) else self._text(found)


def as_dates(table: Table, column: Column, coded: Coded, choices: Choices) -> Typed:
    readings = day_readings(column, coded.values)
    order = order_of(table, column, dict(zip(coded.values, readings, strict=True)), choices.date_order)
    days = [getattr(each, order or "mdy") for each in readings]
    problems = {}
    for code, (value, day) in enumerate(zip(coded.values, days, strict=True)):
        if day is None and (is_sheet_error(value) or not says_nothing(value)):
            first = "day" if order == "dmy" else "month"
            why = f" with the {first} first" if readings[code].is_date else ""
            problems[code] = f"is not a date{why}. Write it like 2024-07-31, or leave the cell blank"
    numbers = [math.nan if day in (None, dates.PLACEHOLDER) else day for day in days]
    return Typed(_of_numbers(column.name, coded, numbers, is_date=True), problems, dates.PLACEHOLDER in days)


def _is_blank(value: str) -> bool:
    """Whether a cell among categories is a blank. "Unknown" and "Declined" are categories."""
    return key(value) in _BLANKS or is_sheet_error(value) or not value.strip("-–—.?* ")


def as_categories(column: Column, coded: Coded) -> Variable:
    """The column with its spellings merged, each under the commonest."""
    counts = np.bincount(coded.codes, minlength=len(coded.values)).tolist()
    rows = {value: count for value, count in zip(coded.values, counts, strict=True) if not _is_blank(value)}
    keys = dict(zip(rows, map(column.key, rows), strict=True))
    best = commonest_spellings(rows, keys.__getitem__)
    places = {label: at for at, label in enumerate(best, 1)}
    codes = np.array([places[keys[value]] if value in rows else 0 for value in coded.values], np.int32)
    labels = ["", *(clean_text(value)[:MAX_LABEL] for value in best.values())]
    return Variable(column.name, codes[coded.codes], labels)


def slips_in(variable: Variable) -> list[str]:
    """The categories that look like another one mistyped."""
    if variable.numbers is not None or len(variable.labels) > MAX_GROUPS:
        return []
    return likely_slips(dict(zip(variable.labels[1:], variable.counts[1:].tolist(), strict=True)))


def holds_codes(column: Column) -> bool:
    """Whether a column's numbers name things, as ZIP codes and the numbers of sites do."""
    if any(re.fullmatch(r"0\d{2,}", value) for value in islice(column.values, _SAMPLED)):
        return True
    header = column.words
    return has(header[-1:], _CODE_WORDS) or only(header, v.PLACES - {"area", "unit"}, v.NUMBER_WORDS - {"of"})


def _as_numbers(table: Table, column: Column, coded: Coded) -> Typed | None:
    """The column as numbers, unless it is text. A few labels such as 0, 1, 2 and "3+" are text."""
    values = coded.values
    bare = [value.removesuffix("+") for value in values] if len(values) > 20 else values
    numbers = numbers_in(bare, mark_in(table, bare))
    unread = [code for code, number in enumerate(numbers) if math.isnan(number)]
    count = len(values) - len(unread)
    if not count or count < _MOSTLY * (len(values) - min(len(unread), 5)):
        return None
    slips = [code for code in unread if not says_nothing(values[code])]
    if count <= MOST_PLAIN_NUMBERS and not all(_is_blank(values[code]) for code in unread):
        return None
    problem = "is not a number, as the rest of its column is. Correct it, or leave the cell blank"
    return Typed(_of_numbers(column.name, coded, numbers, is_date=False), dict.fromkeys(slips, problem))


def typed(table: Table, column: Column, coded: Coded, choices: Choices) -> Typed:
    """The column as whatever it holds."""
    if column.name not in choices.codes:
        if column.holds_dates:
            return as_dates(table, column, coded, choices)
        if not holds_codes(column) and (numbers := _as_numbers(table, column, coded)):
            return numbers
    return Typed(as_categories(column, coded), {})
