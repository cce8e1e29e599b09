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


def parse_cell(cell: str) -> Cell:
    if not cell:
        return Cell("blank")
    if len(cell) > 80:
        return Cell("text")
    if cell.isascii() and cell.isdigit():
        return Cell("number", (cell,))
    text = unicodedata.normalize("NFKC", _FOOTNOTE_MARK.sub("", clean_text(cell))).translate(_SAME).lower()
    if turned := _SHARE_FIRST.fullmatch(text):
        text = f"{turned[2]} ({turned[1]})"
    for shape, pattern in _SHAPES:
        if match := pattern.fullmatch(text):
            parts = tuple(filter(None, match.groups()))
            if all(possible_values(part) for part in parts):
                return Cell(shape, parts)
    said = " ".join(words(text))
    if said in ("", "%") or said in v.WITHHELD or _BOUNDED.fullmatch(text) or is_sheet_error(cell):
        return Cell("withheld")
    halves = text.split("/")
    if len(halves) == 2 and {parse_cell(half.strip()).shape for half in halves} == {"withheld", "number"}:
        return Cell("withheld")
    return Cell("text")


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
    proved = {
        next(iter(found))
        for cell in cells
        if "." in cell or "," in cell
        for part in parse_cell(cell).parts
        if len(found := possible_values(part)) == 1
    }
    return proved.pop() if len(proved) == 1 else None


def approximate(cell: str, *, whole: bool = True, part: int = 0) -> float | None:
    """A number in a cell, near enough for detection. `whole` takes "1.234" for a thousand and more."""
    if not part and cell.isdecimal() and len(cell) < 16:
        return float(cell)
    parts = parse_cell(cell).parts
    return (
        float((max if whole else min)(possible_values(parts[part]).values())) if len(parts) > part else None
    )


def fits_a_count(cell: str, total: float, scale: int) -> bool:
    """Whether some whole number out of `total`, times `scale`, rounds to the figure in the cell."""
    figure = approximate(cell, whole=False)
    if figure is None or total <= 0:
        return True
    decimals = re.search(r"[.,](\d+)", cell)
    slack = 0.5 * 10.0 ** -min(len(decimals[1]) if decimals else 0, 6)
    return abs(round(figure / scale * total) / total * scale - figure) <= slack * 1.001
