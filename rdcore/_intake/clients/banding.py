"""The user's bands and fiscal year, from their text."""

import calendar
import math
import re

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import Choices
from rdcore._intake.measurements import numbers_in
from rdcore._intake.table.model import Table

_MOST_BANDS = 30


def parse_starts(text: str) -> list[float]:
    """The rising numbers in text such as "25, 35, 45"."""
    parts = [part for part in re.split(r"[,;\s]+", text[:1000].strip("[]() ")) if part]
    starts = numbers_in(parts)
    # "25,000" would start bands at 25 and 0.
    has_thousands = any(re.fullmatch(r"0\d\d", part) for part in parts)
    if not 0 < len(starts) <= _MOST_BANDS or has_thousands or any(map(math.isnan, starts)):
        raise InputError(
            f"The bands are {quoted(text)}. Give up to {_MOST_BANDS} numbers that each start a band, such as "
            "25, 35, 45, with no commas inside a number.",
            field="band",
        )
    return sorted(set(starts))


def band_starts(table: Table, choices: Choices) -> dict[str, list[float]]:
    """For each column that was given bands, where they start."""
    found = {}
    for text in choices.named("band"):
        name, sign, numbers = text.rpartition("=")
        if not sign:
            raise InputError(
                f"The bands {quoted(text)} name no column. Write them like Age=25,35,45.", field="band"
            )
        found[table[name.strip()].name] = parse_starts(numbers)
    return found


def first_month(choices: Choices) -> int:
    """The month in which a fiscal year starts."""
    text = (choices.fiscal_year_start or "1").strip().lower()
    for number, name in enumerate(calendar.month_name):
        if number and text in (str(number), f"{number:02}", name.lower(), name[:3].lower()):
            return number
    problem = f"The fiscal year's first month is {quoted(text)}. Give a number from 1 to 12, or its name."
    raise InputError(problem, field="fiscal_year_start")


def check_bands(table: Table, choices: Choices) -> Choices:
    """The choices as they are, unless bands or a fiscal year are mistyped or would go unused."""
    first_month(choices)
    for name in band_starts(table, choices).keys() - set(choices.breakdown):
        raise InputError(
            f"Column {quoted(name)} has bands, but is no breakdown. Add it as one.", field="breakdown"
        )
    return choices
