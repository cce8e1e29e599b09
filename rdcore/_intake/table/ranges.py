"""Labels that are ranges of numbers, such as "18-24", "65+" and "Under 18"."""

import math
import re
from typing import NamedTuple

_NOISE = re.compile(r"\b(?:ages?d?|years?|yrs?|old|of|grades?|months?|days?|años|de)\b|[()]")
_BETWEEN = re.compile(r"(\d{1,3}) ?(?:-|–|—|to|a) ?(\d{1,3})")
_FROM = re.compile(
    r"(?:over|above|>=?|≥|más) ?(\d{1,3})"
    r"|(\d{1,3}) ?(?:\+|(?:and|or|y|o|&) (?:over|older|up|above|more|más))"
)
_UP_TO = re.compile(
    r"(?:under|below|within|up to|less than|<=?|≤|menos) ?(\d{1,3})"
    r"|(\d{1,3}) (?:and|or) (?:under|younger|less)"
)


class Range(NamedTuple):
    low: float
    high: float


def parse_range(label: str) -> Range | None:
    """The range that a label is, if it is one."""
    text = " ".join(_NOISE.sub(" ", label[:80].lower()).split())
    if match := _BETWEEN.fullmatch(text):
        low, high = int(match[1]), int(match[2])
        return Range(low, high) if low < high else None
    if match := _FROM.fullmatch(text):
        return Range(int(match[1] or match[2]), math.inf)
    if match := _UP_TO.fullmatch(text):
        return Range(-math.inf, int(match[1] or match[2]))
    return None


def contains(outer: str, inner: str) -> bool:
    """Whether two labels are different ranges, of which the first takes in the second."""
    wide, narrow = parse_range(outer), parse_range(inner)
    if wide is None or narrow is None or wide == narrow:
        return False
    return wide.low <= max(narrow.low, 0) and narrow.high <= wide.high
