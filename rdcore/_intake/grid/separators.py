"""Which mark separates the cells of a text file."""

import csv
import re
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from rdcore._intake.grid.aligned import is_ruled

_RARER_THAN_COMMA = "\t;|"
_SEPARATORS = _RARER_THAN_COMMA + ","
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_COMMA_OUTSIDE_NUMBER = re.compile(r"(?<!\d),|,(?!\d{3}\b)")


class _Regularity(NamedTuple):
    """The most lines that a mark cuts into one number of cells, and that number."""

    lines: int
    width: int


def declared_separator(line: str) -> str | None:
    """The mark that Excel's first line "sep=;" names."""
    declared = _DECLARED.fullmatch(line.rstrip("\n"))
    return declared[1] if declared and declared[1] in _SEPARATORS else None


def find_separator(lines: list[str]) -> str:
    """The mark that cuts the most lines into the same number of cells, or "" if spaces do it better."""
    scores = {separator: _regularity(lines, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    if best != "," and scores[best].lines:
        return best
    # A rarer mark on as many lines is the separator, and the commas belong to the numbers.
    for mark in _RARER_THAN_COMMA:
        if scores[mark].lines >= max(scores[","].lines, 1):
            return mark
    if is_ruled(lines):
        return "|" if scores["|"].lines else ","
    commas_separate = any(map(_COMMA_OUTSIDE_NUMBER.search, lines))
    if commas_separate and scores[","].lines >= min(len(lines), 2):
        return ","
    return ""


def _regularity(lines: list[str], separator: str) -> _Regularity:
    widths: Counter[int] = Counter()
    # Line by line, so that one stray quote cannot hide the rest.
    for line in lines:
        with suppress(csv.Error):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            widths[len(cells)] += 1
    scores = [_Regularity(count, width) for width, count in widths.items() if width > 1]
    return max(scores, default=_Regularity(0, 0))
