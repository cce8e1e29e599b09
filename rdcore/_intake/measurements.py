"""Cells that hold a measurement, such as an age or an income."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.numbers import decimal_mark, parse_cell, possible_values
from rdcore._intake.table.model import Column, Table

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


def _sample(cells: Iterable[str]) -> list[str]:
    return [cell.strip("$€£ ") for cell in islice(cells, _SAMPLED)]


def _mark_of_table(table: Table) -> str | None:
    marks = {decimal_mark(_sample(c.values)) for c in table.columns if c.shape in ("number", "percent")}
    return marks.pop() if len(marks := marks - {None}) == 1 else None


def _dots_mark_thousands(sample: Sequence[str], marked: list[str], separator: str) -> bool:
    dotted = [cell for cell in marked if "." in cell]
    # What writes the decimal 31.200 would also write 850.000, and not 850.
    is_unpadded = any(map(str.isdecimal, sample)) and any(cell.endswith("0") for cell in dotted)
    return bool(dotted) and (is_unpadded or separator == ";")


def mark_in(table: Table, cells: Sequence[str]) -> str:
    """A column's decimal mark. Where its own cells leave 24.995 open, the rest of a text file may not."""
    sample = _sample(cells)
    marked = [cell for cell in sample if ("." in cell or "," in cell) and possible_values(cell)]
    if (proved := decimal_mark(sample)) or not (marked and table.grid.separator):
        return proved or "."
    if proved := table.kept("decimal mark", lambda: _mark_of_table(table)):
        return proved
    return "," if _dots_mark_thousands(sample, marked, table.grid.separator) else "."


def numbers_in(cells: Sequence[str], mark: str = ".") -> list[float]:
    """Each cell's number, or nan. `mark` is the decimal mark, unless the cells prove another."""
    mark = decimal_mark(_sample(cells)) or mark
    is_plain = (_PLAIN if mark == "." else _WHOLE).fullmatch
    return [float(cell) if is_plain(cell) else _number(cell, mark) for cell in cells]


def are_odd_codes(numbers: NDArray[np.floating]) -> NDArray[np.bool_]:
    """For each number, whether it is a code such as 999 or -9 that lies far beyond all the others."""
    is_code = np.isin(numbers, [float(code) for code in v.MISSING_CODES])
    others = numbers[~is_code & ~np.isnan(numbers)]
    if not len(others):
        return np.zeros(len(numbers), bool)
    is_far: NDArray[np.bool_] = (numbers > max(3 * others.max(), 9)) | ((numbers < 0) & (others.min() >= 0))
    return is_code & is_far


def _holds_shares(column: Column) -> bool:
    if column.shape != "number":
        return False
    cells = [each for each in numbers_in(_sample(column.values)) if not math.isnan(each)]
    return bool(cells) and max(cells) <= 1


def check_scale(column: Column, limit: str) -> None:
    """Refuse a limit that may be a share where the cells are percents, or the other way round."""
    (number,) = numbers_in([limit])
    if column.shape == "percent" and "%" not in limit and 0 < number <= 1:
        raise InputError(
            f"Column {column.title} holds percents, so the limit {quoted(limit)} could mean two things. "
            f"Write {100 * number:g}% or {number:g}%."
        )
    if "%" in limit and number > 1 and _holds_shares(column):
        raise InputError(
            f"Column {column.title} holds shares from 0 to 1, and not percents. "
            f"Write the limit {quoted(limit)} as {number / 100:g}."
        )
