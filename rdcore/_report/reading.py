"""A filter, a window or a date from a recipe, in words."""

import datetime
import re

from rdcore._report.catalogue import Catalogue

_SIGNS = {">=": "at_least", "<=": "at_most", ">": "over", "<": "under", "!=": "is_not", "=": "is"}
# A label may hold a sign, so a bare equals sign is looked for first.
_FILTER = (re.compile(r"(.*?)(!=|(?<![<>])=)(.*)"), re.compile(r"(.*?)([<>]=?)([^<>]*)"))


_SPECIAL = {("=", "*"): "all", ("=", ""): "blank", ("!=", ""): "filled"}


def date_in_words(text: Catalogue, written: str) -> str:
    """An ISO date in words. Any other text stays as it is."""
    try:
        return text.date(datetime.date.fromisoformat(written)) if len(written) == 10 else written
    except ValueError:
        return written


def filter_in_words(text: Catalogue, where: str) -> str:
    """Such as "Age is at least 25"."""
    found = next(filter(None, (pattern.fullmatch(where) for pattern in _FILTER)), None)
    if found is None:
        return where
    name, sign, value = found.groups()
    day = date_in_words(text, value)
    key = _SIGNS[sign] + ("_date" if day != value and sign not in ("=", "!=") else "")
    key = _SPECIAL.get((sign, value), key)
    return text.say(f"filter.{key}", slots={"name": name, "value": day})


def window_in_words(text: Catalogue, window: str) -> str:
    """A window such as "12 months" in this language. Any other period stays as it is."""
    found = re.fullmatch(r"(\d+) (day|week|month|year)s?", window)
    if found is None:
        return window
    return text.say(f"window.{found[2]}", {"one"} if found[1] == "1" else set(), {"n": found[1]})
