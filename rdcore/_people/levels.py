"""A column → the levels of a breakdown, in their natural order and never by result."""

import math
import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rdcore._people.columns import Ints, Variable
from rdcore._stats.numeric import Floats
from rdcore._study.breakdown import Scale

MOST_PLAIN_NUMBERS = 10  # with more different values than this, a column of numbers is a measurement
_USUAL_AGES = (5, 12, 18, 25, 35, 45, 55, 65, 75, 85)
_DAYS_IN_MONTH = 31
_LEAST_SHARE = 0.05  # in an end band that we choose

_SCALES = [
    {word: rank for rank, step in enumerate(scale.split(", ")) for word in step.split("|")}
    for scale in (
        "none|no risk, very low|lowest|minimal|muy bajo, minimum|low|lower|mild|bajo|baja, "
        "low moderate|low medium|medium low|moderate low, medium|med|moderate|mod|middle|mid|medio|media, "
        "medium high|moderate high|high moderate, high|higher|severe|alto|alta, "
        "very high|highest|maximum|muy alto",
        "january|jan|enero, february|feb|febrero, march|mar|marzo, april|apr|abril, may|mayo, "
        "june|jun|junio, july|jul|julio, august|aug|agosto, september|sep|sept|septiembre, "
        "october|oct|octubre, november|nov|noviembre, december|dec|diciembre",
        "monday|mon, tuesday|tue, wednesday|wed, thursday|thu, friday|fri, saturday|sat, sunday|sun",
    )
]
_MONTHS = _SCALES[1]
_NUMBER = re.compile(r"(\d[\d,]*(?:\.\d+)?)")
_FROM_BELOW = re.compile(r"(?:<|≤|under|below|less than|fewer than|younger than|up to|menos de|menor de)\W*")
_FROM_ABOVE = re.compile(r"(?:>|≥|over|above|more than|older than|mas de|mayor de)\W*")
_PART_OF_YEAR = re.compile(r"(?:q([1-4])|([a-z]{3,10}))\W*(?:fy ?)?(\d{4}|\d\d)")


class Levels(NamedTuple):
    codes: Ints  # each person's place among the names
    names: list[str]  # with the blank, "", last
    scale: Scale


def _plain(label: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", label.casefold()) if not unicodedata.combining(c))


def _alphabetical(label: str) -> tuple[object, ...]:
    """A key under which "Site 2" comes before "Site 10", and "Under 18" before "18-24"."""
    text, nudge = _plain(label), 0
    for opening, direction in ((_FROM_BELOW, -1), (_FROM_ABOVE, 1)):
        if found := opening.match(text):
            text, nudge = text[found.end() :], direction
    if dated := _PART_OF_YEAR.fullmatch(text):
        part = int(dated[1]) if dated[1] else _MONTHS.get(dated[2])
        text = text if part is None else f"{dated[3]} {part}"
    first, *parts = _NUMBER.split(text.lstrip("$€£"))
    numbers = [
        (float(number.replace(",", "")[:300]), nudge, rest)
        for number, rest in zip(parts[::2], parts[1::2], strict=True)
    ]
    return first, numbers, label


def natural_order(labels: Sequence[str]) -> list[int]:
    """The labels' positions: by a scale such as low, medium, high if most are on one, or else from A to Z."""
    order = sorted(range(len(labels)), key=lambda at: _alphabetical(labels[at]))
    words = [" ".join(re.findall("[a-z]+|[0-9]+", _plain(label))).removesuffix(" risk") for label in labels]
    for scale in _SCALES:
        if 2 * sum(word in scale for word in words) > max(len(labels), 2):
            return sorted(order, key=lambda at: scale.get(words[at], len(scale)))
    return order


def _used(variable: Variable, places: Ints, names: Sequence[str], scale: Scale) -> Levels:
    """The levels that hold anybody. `places` gives each label's name; the blank's is added."""
    every = [*names, ""]
    places = np.append(len(names), places)
    is_used = np.bincount(places, variable.counts, len(every)) > 0
    kept = [name for name, used in zip(every, is_used, strict=True) if used]
    return Levels((np.cumsum(is_used) - 1)[places].take(variable.codes), kept, scale)


def categories(variable: Variable) -> Levels:
    """A level for each of the column's values."""
    labels = variable.labels[1:]
    order = natural_order(labels) if variable.numbers is None else list(range(len(labels)))
    return _used(variable, np.argsort(order), [labels[at] for at in order], "categories")


def number_text(number: float) -> str:
    """A band's limit. A year has no comma."""
    return f"{number:{',' if abs(number) >= 10_000 else ''}.10f}".rstrip("0").rstrip(".")


def _numbers(variable: Variable) -> Floats:
    assert variable.numbers is not None
    return variable.numbers[1:]


def bands(variable: Variable, starts: Sequence[float]) -> Levels:
    """A level from each of these rising numbers, and one below them all."""
    numbers = _numbers(variable)
    is_whole = not (np.append(numbers, starts) % 1).any()

    def between(low: float, high: float) -> str:
        if not is_whole:
            return f"{number_text(low)} to under {number_text(high)}"
        return number_text(low) if low == high - 1 else f"{number_text(low)} to {number_text(high - 1)}"

    middle = [between(low, high) for low, high in pairwise(starts)]
    names = [f"Under {number_text(starts[0])}", *middle, f"{number_text(starts[-1])} and over"]
    return _used(variable, np.searchsorted(starts, numbers, side="right"), names, "bands")


def percentiles(variable: Variable, shares: Sequence[float]) -> Floats:
    """Points of a column's filled values, by linear interpolation."""
    reached, numbers = np.cumsum(variable.counts[1:]), _numbers(variable)
    places = np.array(shares) * (reached[-1] - 1)
    low, high = (numbers[np.searchsorted(reached, at, "right")] for at in (np.floor(places), np.ceil(places)))
    points: Floats = low + (high - low) * (places % 1)
    return points


def is_measurement(variable: Variable) -> bool:
    return variable.numbers is not None and int(np.count_nonzero(variable.counts[1:])) > MOST_PLAIN_NUMBERS


def usual_bands(variable: Variable) -> list[float]:
    """Where bands start unless the manager says: the usual ages, or round numbers near the quartiles."""
    least, low, *quartiles, high = percentiles(variable, [0, _LEAST_SHARE, 0.25, 0.5, 0.75, 1 - _LEAST_SHARE])
    ages = [float(age) for age in _USUAL_AGES if low < age <= high]
    if len(ages) > 1 and re.search(r"(?<![a-z])(age|edad)(?![a-z])", variable.name.casefold()):
        return ages
    step = (quartiles[-1] - quartiles[0]) / 2 or (high - low) / 4 or 1
    # The largest 1 or 5, times a power of ten, that is no more than the step
    power = 10 ** math.floor(math.log10(step))
    unit = 5 * power if step >= 4.999 * power else power
    if not (_numbers(variable) % 1).any():
        unit = max(unit, 1)
    starts = np.unique(np.round(np.round(np.array(quartiles) / unit) * unit, 10))
    return starts[starts > least].tolist() or [float(least + unit)]


def _years_of(days: Floats, first_month: int) -> Ints:
    """A fiscal year is named for the year in which it ends."""
    months = days.astype(int).astype("datetime64[D]").astype("datetime64[M]").astype(int)
    found: Ints = 1970 + (months + (13 - first_month) % 12) // 12
    return found


def _year_name(year: int, first_month: int) -> str:
    return str(year) if first_month == 1 else f"FY {year}"


def years(variable: Variable, first_month: int) -> Levels:
    """A level for each year."""
    found, places = np.unique(_years_of(_numbers(variable), first_month), return_inverse=True)
    return _used(variable, places, [_year_name(year, first_month) for year in found], "years")


def partial_years(variable: Variable, first_month: int) -> list[str]:
    """The first year if the dates start well into it, and the last if they stop well short of its end."""
    days = _numbers(variable)[variable.counts[1:] > 0] if variable.is_date else np.array([])
    if len(days) < 2:
        return []
    # Where people start once a quarter, a year that ends with October 1 is whole.
    slack = max(_DAYS_IN_MONTH, 1.5 * float(np.median(np.diff(days))))
    ends = days[[0, -1]]
    own, beyond = (_years_of(each, first_month) for each in (ends, ends + np.array([-slack, slack])))
    return [_year_name(year, first_month) for year in np.unique(own[own == beyond])]
