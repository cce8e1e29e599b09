"""Labels of years, fiscal years, quarters and months → their order."""

import re
from calendar import month_abbr
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import polars as pl

from rdcore._people.window import date_of
from rdcore._recipe import dates

# Fiscal years begin in a month that we are not told, so they match only their like.
Calendar = Literal["calendar", "fiscal", "split", "numbered"]

_MONTHS = {name.lower(): at for at, name in enumerate(month_abbr[1:])}
_MONTHS |= {spanish: _MONTHS[english] for spanish, english in dates.SPANISH.items()}
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_ANY_YEAR = r"(?P<year>(?:19|20)?\d\d)"
_FISCAL = r"(?P<fiscal>[sf]?fy|sy|af|fiscal(?: year)?|school year|año fiscal)"
_QUARTER = r"(?:q|qtr|quarter|t|trim|trimestre) ?(?P<quarter>[1-4])"
_MONTH = r"(?P<name>" + "|".join(_MONTHS) + r")[a-z]*"
_FORMS = [
    re.compile(form)
    for form in (
        rf"(?:cy|year|año)? ?{_YEAR}",
        rf"{_FISCAL} ?{_ANY_YEAR}(?: {_QUARTER})?",
        rf"{_QUARTER} {_FISCAL} ?{_ANY_YEAR}",
        rf"{_YEAR} ?{_QUARTER}",
        rf"{_QUARTER} {_ANY_YEAR}",
        rf"(?P<quarter>[1-4]) ?(?:q|t|(?:st|nd|rd|th) (?:quarter|qtr)) ?{_ANY_YEAR}",
        rf"{_YEAR} ?m?(?P<month>0[1-9]|1[0-2])",
        rf"{_YEAR}(?: |m)(?P<month>[1-9])",
        rf"(?P<month>0?[1-9]|1[0-2]) {_YEAR}",
        rf"{_MONTH} ?(?:de )?{_ANY_YEAR}",
        rf"{_YEAR} {_MONTH}",
        r"(?:year|period|wave|quarter|month|año|y|t)? ?(?P<number>\d{1,3})",
    )
]
_SPLIT = re.compile(rf"(?:{_FISCAL} ?)?{_ANY_YEAR} (?P<next>(?:19|20)?\d\d)")


class Span(NamedTuple):
    """In months from year zero."""

    first: float
    last: float
    calendar: Calendar = "calendar"


def _plain(label: str) -> str:
    return " ".join(re.sub(r"(?<=\d)\.0$|[-–—/_.,'’()*:]", " ", label.lower()).split())


def _year(written: str) -> int:
    return int(written) + (0 if len(written) > 2 else 1900 if written >= "70" else 2000)


def _split_year(label: str) -> Span | None:
    """Such as 2015-16."""
    found = _SPLIT.fullmatch(_plain(label))
    if not found or (_year(found["year"]) + 1) % 100 != int(found["next"]) % 100:
        return None
    return Span(12 * _year(found["year"]), 12 * _year(found["year"]) + 11, "split")


def _named(label: str) -> Span | None:
    text = _plain(label)
    found = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if found is None:
        return None
    parts = {name: part for name, part in found.groupdict().items() if part}
    if "number" in parts:
        return Span(int(parts["number"]), int(parts["number"]), "numbered")
    offset, length = 0, 12
    if "quarter" in parts:
        offset, length = 3 * int(parts["quarter"]) - 3, 3
    elif "month" in parts:
        offset, length = int(parts["month"]) - 1, 1
    elif "name" in parts:
        offset, length = _MONTHS[parts["name"]], 1
    first = 12 * _year(parts["year"]) + offset
    return Span(first, first + length - 1, "fiscal" if "fiscal" in parts else "calendar")


def _days(labels: Sequence[str], order: str) -> dict[str, Span]:
    """Those that are dates. Periods begin or end on one day of the month, which settles its place."""
    read = dates.readings(pl.Series(labels, dtype=pl.String))
    orders = [order] if order else dates.ORDERS
    days = {each: [day and date_of(day) for day in read[each]] for each in orders}
    best = min(days.values(), key=lambda own: (own.count(None), len({day and day.day for day in own})))
    months = {
        label: 12 * day.year + day.month - 1 + (day.day - 1) / 31
        for label, day in zip(labels, best, strict=True)
        if day
    }
    return {label: Span(month, month) for label, month in months.items()}


def spans(labels: Iterable[str], order: str = "", *, like: Calendar | None = None) -> dict[str, Span]:
    """The span of each label that names a period. 2011-12 is December, unless the others are like 2015-16."""
    labels = [each for each in labels if re.search(r"\d", each)]
    splits = {each: span for each in labels if (span := _split_year(each))}
    named = {each: span for each in labels if (span := _named(each))}
    are_split = like == "split" if like else all(each in splits for each in named)
    found = named | splits if are_split else splits | named
    rest = [each for each in labels if each not in found]
    return found | (_days(rest, order) if rest else {})


def is_fiscal(header: str) -> bool:
    return bool(re.search(rf"\b{_FISCAL}\b", _plain(header)))


def under(header: str, labels: Iterable[str], order: str = "") -> dict[str, Span]:
    """A column's spans. Under "Fiscal year", 2020 is no calendar year."""
    found = spans(labels, order)
    whole = {name: own for name, own in found.items() if own.last - own.first == 11}
    years = {name: own for name, own in whole.items() if own.calendar == "calendar"}
    return found | {name: own._replace(calendar="fiscal") for name, own in years.items() if is_fiscal(header)}


def in_calendar(start: Span, calendar: Calendar, first_month: int) -> Span:
    """A day or a month, among years that begin in that month. FY2020 ends in 2020."""
    if start.calendar != "calendar" or start.last > start.first or calendar not in ("fiscal", "split"):
        return start
    month = start.first + 1 - first_month + 12 * (calendar == "fiscal" and first_month > 1)
    return Span(month, month, calendar)


def stretched(periods: Sequence[Span]) -> list[Span]:
    """Periods in order. One that is named by a date runs to the next, or from the last if it ends a month."""
    if len(periods) < 2 or any(each.first != each.last or each.calendar != "calendar" for each in periods):
        return list(periods)
    firsts = [each.first for each in periods]
    step = round(min(b - a for a, b in pairwise(firsts)))
    if not step:
        return list(periods)
    shift = step - 1 if all(each % 1 > 0.85 for each in firsts) else 0
    return [Span(each // 1 - shift, each // 1 - shift + step - 1) for each in firsts]


def first_with(start: Span, periods: Sequence[Span]) -> int | None:
    """The period in which a start falls: the first, if it came earlier, and None if it came later."""
    month = start.first // 1 if all(each.last % 1 == 0 for each in periods) else start.first
    return next((at for at, each in enumerate(periods) if each.last >= month), None)


def can_match(start: Span, period: Span) -> bool:
    is_year = start.last - start.first == 11 == period.last - period.first
    calendars = {start.calendar, period.calendar}
    return len(calendars) == 1 or (is_year and calendars == {"calendar", "fiscal"})


def in_header(name: str) -> tuple[str, str] | None:
    """A header such as "2016 Rearrested" as its period and the rest."""
    words = re.sub(r"[_()]|(?<=[a-z]{3})(?=(?:19|20)\d\d\b)", " ", name).split()
    for size in range(min(len(words), 3), 0, -1):
        for period, rest in ((words[:size], words[size:]), (words[-size:], words[:-size])):
            label = " ".join(period).strip(" ,:-–")
            span = _split_year(label) or _named(label)
            if (span and span.calendar != "numbered") or re.fullmatch(r"\d{4}-\d\d-\d\d", label):
                return label, " ".join(rest).strip(" ,:-–/")
    return None
