"""A filter, a window or a date from a recipe, in words."""

import datetime
import re
from collections.abc import Iterable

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
    return text.phrase(f"filter.{key}", name=name, value=day)


def filters_in_words(text: Catalogue, filters: Iterable[str]) -> list[str]:
    """One phrase for each condition. The values that are kept of one column are alternatives."""
    conditions: dict[str, list[str]] = {}
    for where in filters:
        found = _FILTER[0].fullmatch(where)
        condition = f"{found[1]}=" if found and found[2] == "=" and found[3] != "*" else where
        conditions.setdefault(condition, []).append(where)
    phrases = []
    for condition, own in conditions.items():
        if len(own) == 1:
            phrases.append(filter_in_words(text, own[0]))
            continue
        values = (date_in_words(text, each.removeprefix(condition)) for each in own)
        *first, last = (value or text.say("filter.a_blank") for value in values)
        slots = {"name": condition[:-1], "first": ", ".join(first), "last": last}
        phrases.append(text.say("filter.one_of", slots=slots))
    return phrases


def window_in_words(text: Catalogue, window: str) -> str:
    """A window such as "12 months" in this language. Any other period stays as it is."""
    found = re.fullmatch(r"(\d+) (day|week|month|year)s?", window)
    if found is None:
        return window
    return text.say(f"window.{found[2]}", {"one"} if found[1] == "1" else set(), {"n": found[1]})
