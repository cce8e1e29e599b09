"""Cells that hold dates, however they are written. A date is read as its days from January 1, 1970."""

import datetime
import re
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from rdcore._people.window import day_of

Order = Literal["mdy", "dmy"]
PLACEHOLDER = -(10**7)  # for a date such as 1/1/1900 or 12/31/9999, which systems write for a blank

_MONTH_NAMES = """january enero, february febrero, march marzo, april abril, may mayo, june junio, july julio,
    august agosto, september septiembre sept, october octubre, november noviembre, december diciembre"""
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES.split(","), 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_TIME = re.compile(
    r"(?:(?<=\d)t|,?\s+(?:at\s+)?|(?<=\d{4}):)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?"
    r"\s*(?:[ap]\.? ?m\.?)?\s*(?:[a-z]{1,4})?\s*(?:[+-]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(
    r"(?:mon|tue|wed|thu|fri|sat|sun|lunes|martes|mi[eé]rcoles|jueves|viernes|s[aá]bado|domingo)[a-z]*\W+"
)
_NUMBERS = re.compile(r"(\d{1,4}) ?([-/.]) ?(\d\d?) ?\2 ?(\d{1,4})\.?")
_AROUND_A_NAME = re.compile(r"(\d\d)([-/. ]?)([a-z]{3,10})\2(\d\d)")
_JOINED = re.compile(r"((?:19|20|99|00)\d\d)(\d\d)(\d\d)(?:t?\d{6})?")
_SERIAL = re.compile(r"(\d{1,7})(?:[.,]\d+)?")
_PIECES = re.compile(r"(\d+)(?:st|nd|rd|th|º|°)?|([a-z]+)")
_SERIAL_OF_1970 = 25_569
_SERIALS = range(3_000, 73_051)  # 1908 to 2099
_SERIALS_FOR_BLANKS = (0, 1, 2, 2_958_465)
_YEARS = range(1901, 2200)
_YEARS_FOR_BLANKS = (0, 1, 1753, 1800, 1899, 1900, 2999, 3000, 4712, 9999)
_YEARS_AHEAD = 10  # a two-digit year further ahead than this lies in the last century
_ENOUGH = 20  # different dates, to tell a pattern from chance


class Readings(NamedTuple):
    """A cell's day if the month comes first, and if the day does. None where that gives no date."""

    mdy: int | None = None
    dmy: int | None = None

    @property
    def is_date(self) -> bool:
        return self != (None, None)

    @property
    def needs_order(self) -> bool:
        return None not in self and self.mdy != self.dmy


def _day(year: str, month: int, day: int) -> int | None:
    number = int(year)
    if not (month or day or number):
        return PLACEHOLDER
    if len(year) == 2:
        number += 2000 if 2000 + number <= datetime.date.today().year + _YEARS_AHEAD else 1900
    if len(year) == 4 and number in _YEARS_FOR_BLANKS:
        return PLACEHOLDER
    try:
        return day_of(datetime.date(number, month, day)) if number in _YEARS else None
    except (ValueError, OverflowError):
        return None


def _either_way(day: int | None) -> Readings:
    return Readings(day, day)


def _of_numbers(first: str, middle: str, last: str) -> Readings:
    if len(first) > 2:
        return _either_way(_day(first, int(middle), int(last)))
    return Readings(_day(last, int(first), int(middle)), _day(last, int(middle), int(first)))


def _of_words(text: str) -> int | None:
    """The day in a date whose month is named."""
    pieces = _PIECES.findall(text)
    numbers = [number for number, _ in pieces if number]
    names = [name for _, name in pieces if name not in ("", "de", "del", "of")]
    if len(numbers) != 2 or len(names) != 1 or names[0] not in _MONTHS:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _day(year, _MONTHS[names[0]], int(day))


def _of_serial(number: int) -> int | None:
    if number in _SERIALS_FOR_BLANKS:
        return PLACEHOLDER
    return number - _SERIAL_OF_1970 if number in _SERIALS else None


def _of_day_alone(text: str, *, numbers: bool) -> Readings:
    if found := _NUMBERS.fullmatch(text):
        return _of_numbers(found[1], found[3], found[4])
    if numbers and (found := _JOINED.fullmatch(text)):
        return _of_numbers(*found.groups())
    if numbers and (found := _SERIAL.fullmatch(text)):
        return _either_way(_of_serial(int(found[1])))
    weekday = _WEEKDAY.match(text)
    return _of_day_alone(text[weekday.end() :], numbers=False) if weekday else _either_way(_of_words(text))


def _without_time(cell: str) -> str:
    text = cell[:80].strip().lower()
    return _TIME.sub("", text) if ":" in text else text


def readings_of(cells: Iterable[str], *, numbers: bool) -> list[Readings]:
    """What each cell could be. `numbers` also takes 20230105 and a spreadsheet's serial number."""
    days = list(map(_without_time, cells))
    read = {day: _of_day_alone(day, numbers=numbers) for day in set(days)}
    return [read[day] for day in days]


def proved_orders(readings: Iterable[Readings]) -> set[Order]:
    """The orders that some date needs."""
    return {"dmy" if mdy is None else "mdy" for mdy, dmy in readings if (mdy is None) != (dmy is None)}


def _parts(days: Iterable[str], pattern: re.Pattern[str]) -> list[tuple[str, str, str]]:
    return [(each[1], each[3], each[4]) for each in map(pattern.fullmatch, days) if each]


def _starts_with_short_year(dates: Sequence[tuple[str, str, str]]) -> bool:
    """Whether dates such as 23/01/05 or 23-Jan-05 run through a month's days in their last part alone."""
    short = [(int(first), int(last)) for first, _, last in dates if len(first) == len(last) == 2]
    firsts, lasts = {first for first, _ in short}, {last for _, last in short}
    return len(lasts) >= _ENOUGH and max(lasts) in range(28, 32) and len(firsts) < 12


def _is_half_converted(dates: Sequence[tuple[str, str, str]]) -> bool:
    """Whether a spreadsheet converted only the dates that fitted its own order, swapping their days."""
    converted = [int(last) for first, _, last in dates if len(first) == 4]
    left = [max(int(first), int(middle)) for first, middle, _ in dates if len(first) < 4]
    return min(len(converted), len(left)) >= _ENOUGH // 2 and max(converted) <= 12 < min(left)


def trap_in(cells: Iterable[str]) -> str:
    """Why a column's dates would be misread although each one looks right, or ""."""
    days = set(map(_without_time, cells))
    dates = _parts(days, _NUMBERS)
    if _starts_with_short_year(dates + _parts(days, _AROUND_A_NAME)):
        return "seems to start each date with a two-digit year. Write the years in full, as in 2023-01-05."
    if _is_half_converted(dates):
        return (
            "has spreadsheet dates for days up to the 12th and text for the later ones, so a spreadsheet has "
            "probably swapped days and months. Use the original export, without saving it in a spreadsheet."
        )
    return ""
