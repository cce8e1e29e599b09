"""Cells that hold numbers, however they are written."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal, NamedTuple

from rdcore._intake import vocabulary as v
from rdcore._intake.words import is_sheet_error, words
from rdcore._study import clean_text

Shape = Literal["blank", "withheld", "number", "percent", "fraction", "count_percent", "risk", "text"]
NUMERIC: tuple[Shape, ...] = ("number", "percent", "fraction", "count_percent", "risk")

_N = r"([+-]?[.,]?\d(?:[\d.,' ]{0,28}\d)?(?:e[+-]?\d{1,2})?)"
_SHARE = rf" ?[(\[] ?[<>]?{_N} ?%? ?[)\]]"
_SHAPES: tuple[tuple[Shape, re.Pattern[str]], ...] = (
    ("number", re.compile(rf"(?:n ?= ?|')?{_N}\.?")),
    ("percent", re.compile(rf"{_N} ?%")),
    ("fraction", re.compile(rf"{_N} ?(?:/|of|out of|de) ?{_N}(?:{_SHARE})?")),
    ("count_percent", re.compile(_N + _SHARE)),
    ("risk", re.compile(rf"{_N} (?:in|per|en|por|de cada|in every) {_N}")),
)
_SHARE_FIRST = re.compile(r"([\d.,]+ ?%) ?\((?:n ?= ?)?([\d.,' /]+)\)")
_BOUNDED = re.compile(
    rf"(?:n ?)?(?:[<>≤≥]=?|less than|fewer than|under|menos de) ?{_N} ?%?(?: ?\(.*\))?"
    rf"|\d{{1,3}} ?(?:-|to|a) ?\d{{1,3}}|{_N} or (?:fewer|less)"
)
_FOOTNOTE_MARK = re.compile(r"(?<=[\d%)]) ?(?:[*†‡§¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜ]+|\[[a-z]\])$")
_SAME = str.maketrans("−–—’", "---'")
_WRITTEN = {
    decimal: re.compile(
        rf"[+-]?(?:\d*|[1-9]\d{{0,2}}(?:[{other}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
        rf"(?:[{decimal}]\d+)?(?:e[+-]?\d+)?"
    )
    for decimal, other in (".,", ",.")
}


class Cell(NamedTuple):
    """A cell's shape, and the numbers in it as they are written."""

    shape: Shape
    parts: tuple[str, ...] = ()

    @property
    def first(self) -> str:
        return self.parts[0]

    @property
    def second(self) -> str:
        """The 150 of 12/150 or of 1 in 150, or the 8 of 12 (8%)."""
        return self.parts[1]

    @property
    def denominator(self) -> str:
        """The number to take from a cell in a column of totals."""
        return self.second if self.shape == "fraction" else self.first


def parse_cell(cell: str) -> Cell:
    """A cell's shape, with the numbers in it."""
    if not cell:
        return Cell("blank")
    if len(cell) > 80:
        return Cell("text")
    if cell.isascii() and cell.isdigit():
        return Cell("number", (cell,))
    text = _normalized(cell)
    if numbers := _match_numbers(text):
        return numbers
    if _is_withheld(text) or is_sheet_error(cell):
        return Cell("withheld")
    return Cell("text")


def _normalized(cell: str) -> str:
    """A cell in lower case, with no footnote mark, and with "8% (12)" as "12 (8%)"."""
    unmarked = _FOOTNOTE_MARK.sub("", clean_text(cell))
    text = unicodedata.normalize("NFKC", unmarked).translate(_SAME).lower()
    if share_first := _SHARE_FIRST.fullmatch(text):
        share, count = share_first.groups()
        return f"{count} ({share})"
    return text


def _match_numbers(text: str) -> Cell | None:
    for shape, pattern in _SHAPES:
        if match := pattern.fullmatch(text):
            parts = tuple(filter(None, match.groups()))
            if all(map(possible_values, parts)):
                return Cell(shape, parts)
    return None


def _is_withheld(text: str) -> bool:
    """Whether a cell stands for a count that is not given: "*", "suppressed", "<5" or "*/150"."""
    phrase = " ".join(words(text))
    if phrase in ("", "%") or phrase in v.WITHHELD or _BOUNDED.fullmatch(text):
        return True
    halves = text.split("/")
    return len(halves) == 2 and {parse_cell(half.strip()).shape for half in halves} == {"withheld", "number"}


def is_dash(cell: str) -> bool:
    """Whether a cell is a lone dash, which is zero in Excel's accounting format and "withheld" elsewhere."""
    return cell.translate(_SAME) == "-"


def possible_values(written: str) -> dict[str, Fraction]:
    """A number's value under each decimal mark that makes sense of it. "1.234" has two."""
    if written.isdecimal():
        return dict.fromkeys(".,", Fraction(int(written)))
    found = {}
    for decimal, other in (".,", ",."):
        if _WRITTEN[decimal].fullmatch(written) and written.count(decimal) < 2:
            found[decimal] = Fraction(re.sub(f"[{other}' ]", "", written).replace(decimal, "."))
    return found


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that these cells prove, if they prove just one."""
    proved: set[str] = set()
    for cell in cells:
        if "." not in cell and "," not in cell:
            continue
        for part in parse_cell(cell).parts:
            marks = possible_values(part).keys()
            if len(marks) == 1:
                proved.update(marks)
    return proved.pop() if len(proved) == 1 else None


def approximate(cell: str, *, whole: bool = True, part: int = 0) -> float | None:
    """A number in a cell, near enough for detection. `whole` takes "1.234" for a thousand and more."""
    if not part and cell.isdecimal() and len(cell) < 16:
        return float(cell)
    parts = parse_cell(cell).parts
    if len(parts) <= part:
        return None
    values = possible_values(parts[part]).values()
    return float(max(values) if whole else min(values))


def fits_a_count(cell: str, total: float, scale: int) -> bool:
    """Whether some whole number out of `total`, times `scale`, rounds to the figure in the cell."""
    figure = approximate(cell, whole=False)
    if figure is None or total <= 0:
        return True
    decimals = re.search(r"[.,](\d+)", cell)
    slack = 0.5 * 10.0 ** -min(len(decimals[1]) if decimals else 0, 6)
    return abs(round(figure / scale * total) / total * scale - figure) <= slack * 1.001
