"""Cells that hold a measurement, such as an age or an income."""

import math
import re
from collections.abc import Sequence

from rdcore._intake.numbers import decimal_mark, parse_cell, possible_values

_PLAIN = re.compile(r"-?\d{1,15}(?:\.\d+)?")
_WHOLE = re.compile(r"\d{1,15}")
_ACCOUNTING = re.compile(r"\((.+)\)")
_SAMPLED = 2_000
_LARGEST = 1e15


def _number(cell: str, mark: str) -> float:
    negative = _ACCOUNTING.fullmatch(cell)
    parsed = parse_cell(re.sub("[$€£]", "", f"-{negative[1]}" if negative else cell).strip())
    if parsed.shape not in ("number", "percent"):
        return math.nan
    values = possible_values(parsed.first)
    number = values.get(mark, next(iter(values.values())))
    return float(number) if abs(number) < _LARGEST else math.nan


def numbers_in(cells: Sequence[str]) -> list[float]:
    """Each cell's number, or nan. The decimal mark is a point, unless some cell proves it to be a comma."""
    mark = decimal_mark(cell.strip("$€£ ") for cell in cells[:_SAMPLED]) or "."
    is_plain = (_PLAIN if mark == "." else _WHOLE).fullmatch
    return [float(cell) if is_plain(cell) else _number(cell, mark) for cell in cells]
