"""Which rows of a sheet are the header of its table."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import polars as pl

from rdcore._errors import InputError
from rdcore._read.sheet import ROW, Sheet
from rdcore._recipe.labels import key, words
from rdcore._recipe.numbers import FIGURES, parse_cell
from rdcore._recipe.recipe import row_numbers
from rdcore._suggest import vocabulary as v
from rdcore._suggest.wording import is_non_answer

_TOP_ROWS = 200
_MOST_HEADER_ROWS = 3
_DATE = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}|\w{3,9}\.? \d\d?, \d{4}|\d\d? \w{3,9} \d{4}")


def is_figure(cell: str) -> bool:
    return parse_cell(cell).shape in FIGURES or bool(_DATE.match(cell))


class _Line(NamedTuple):
    number: int
    cells: list[str]
    filled: set[int]  # the positions of its cells that hold anything
    figures: set[int]  # and of those that hold a figure

    @property
    def has_prompt(self) -> bool:
        """Whether it is like "Prepared by:"."""
        return any(cell.endswith(":") for cell in self.cells)


def _could_be_headers(numbers: Sequence[str]) -> bool:
    """Whether numbers are years, or codes such as 0 and 1."""
    are_years = all(re.fullmatch(r"(19[89]|20[0-5])\d(-\d\d)?", each) for each in numbers)
    return are_years or (len(set(numbers)) > 1 and set(numbers) <= {"0", "1", "2"})


class _Top:
    """The first lines of a sheet, and what is usual among them."""

    def __init__(self, sheet: Sheet) -> None:
        self.merged = sheet.declared.merged
        self.lines = []
        for number, *cells in sheet.sample.head(_TOP_ROWS if sheet.width < 100 else 30).fill_null("").rows():
            own = {at for at, cell in enumerate(cells) if cell}
            self.lines.append(_Line(number, cells, own, {at for at in own if is_figure(cells[at])}))
        if not self.lines:
            raise InputError("This file is empty. Choose one that holds a table.")
        self.body = [line for line in self.lines if len(line.filled) > 1]
        if not self.body:
            raise InputError("This file has only one column. Save the table as CSV or as a workbook.")

        filled = Counter(at for line in self.body for at in line.filled)
        figures = Counter(at for line in self.body for at in line.figures)
        self.usual = {at for at, count in filled.items() if count >= 0.3 * max(filled.values())}
        self.left = min(self.usual)
        # Half of a column's cells are figures, once its header is allowed for.
        self.numeric = {at for at in self.usual if 2 * figures[at] >= filled[at] - (filled[at] > 2)}
        different = {tuple(line.cells): line for line in self.body}.values()
        self.times = Counter((at, key(line.cells[at])) for line in different for at in line.filled)

    def has_words_over_figures(self, line: _Line) -> bool:
        cells = (line.cells[at] for at in (line.filled & self.numeric) - line.figures)
        texts = (cell for cell in cells if cell in ("%", "(%)") or parse_cell(cell).shape == "text")
        return not all(map(is_non_answer, texts))

    def is_data(self, line: _Line) -> bool:
        recurring = [at for at in line.filled - self.numeric if self.times[at, key(line.cells[at])] > 1]
        if numbers := [line.cells[at] for at in line.figures]:
            repeats_beside_label = len(set(numbers)) < len(numbers) and line.cells[self.left] != ""
            if recurring or repeats_beside_label or not _could_be_headers(numbers):
                return True
            return not (line.figures >= self.numeric or self.has_words_over_figures(line))
        if not self.numeric:
            return 2 * len(recurring) >= len(line.filled)
        return bool(recurring) and not self.has_words_over_figures(line)

    def is_title(self, line: _Line) -> bool:
        return line.has_prompt or len(line.filled & self.usual) < max(2, 0.7 * (len(self.usual) - 1))

    def is_title_with_value(self, line: _Line, below: _Line) -> bool:
        """A line such as "Report, 2024" may be nearly as wide as the table, but a header then follows it."""
        is_pair = len(line.filled) == 2 and min(line.filled) == self.left
        could_be_upper = self.numeric and not line.figures and len(self.usual) > 3
        return is_pair and not could_be_upper and line.filled < below.filled and not self.is_data(below)

    def main_header(self) -> int | None:
        """The position of the fullest line of the header, or None where the table starts with data."""
        lines = self.lines
        full = [at for at, line in enumerate(lines) if not self.is_title(line)] or [lines.index(self.body[0])]
        first = next((at for at in full[:6] if not self.is_data(lines[at])), full[0])
        passed_over = (lines[at] for at in full if at < first)
        if len(self.usual) > 2 and any(line.filled >= self.usual for line in passed_over):
            first = full[0]
        while first + 1 < len(lines) and self.is_title_with_value(lines[first], lines[first + 1]):
            first += 1
        if not self.is_data(lines[first]):
            return first
        # A header with gaps looks like a title, and stands just over the data.
        if first == 0 or self.is_data(above := lines[first - 1]):
            return None
        return first - 1 if len(above.filled) > 1 or above.filled == self.usual - {self.left} else None

    def spans_columns(self, line: _Line) -> bool:
        return any(each.top == line.number and self.left < each.left < each.right for each in self.merged)

    def is_lower_header(self, line: _Line, above: _Line) -> bool:
        if self.is_data(line) or line.filled == {self.left}:
            return False
        if not line.cells[self.left]:
            return bool(line.figures) or self.has_words_over_figures(line)
        units = (words(line.cells[at]) for at in line.filled & self.numeric)
        if any(v.only(each, v.PERCENTS, v.FILLER) or v.only(each, v.THOUSANDS, v.FILLER) for each in units):
            return not line.figures
        # Under a header that is whole already, words among figures are a fault in the first row of data.
        has_gaps = not above.filled >= line.filled
        has_repeats = len({key(above.cells[at]) for at in above.filled}) < len(above.filled)
        return self.has_words_over_figures(line) and (has_gaps or has_repeats or self.spans_columns(above))

    def is_upper_header(self, line: _Line, below: _Line) -> bool:
        over = (line.filled & self.numeric) - {self.left} or line.filled - {self.left, 0}
        if not (self.numeric and over) or line.has_prompt or below.number - line.number > 2:
            return False
        lower = [key(below.cells[at]) for at in self.numeric]
        is_needed = len(set(lower)) < len(lower) or "" in lower
        is_words_just_above = len(over) > 1 and not line.figures and line.number + 1 == below.number
        return is_needed or is_words_just_above or self.spans_columns(line)


def header_of(sheet: Sheet) -> str:
    """The header's rows, such as "3-4". It is "0" where the table starts with data."""
    if sheet.declared.has_header:
        return "1"
    if sheet.width == 1 and len(sheet.sample):  # a roster of IDs, under its header and any title
        first = sheet.sample.head(_MOST_HEADER_ROWS + 1).rows()
        above = [number for number, _ in takewhile(lambda row: not re.search(r"\d{3}", row[1]), first)]
        return str(above[0] if len(above) == len(first) else max(above, default=0))
    top = _Top(sheet)
    if (main := top.main_header()) is None:
        return "0"
    header = [top.lines[main]]
    for line in top.lines[main + 1 :]:
        if len(header) == _MOST_HEADER_ROWS or not top.is_lower_header(line, header[-1]):
            break
        header.append(line)
    for line in reversed(top.lines[:main]):
        if len(header) == _MOST_HEADER_ROWS or not top.is_upper_header(line, header[0]):
            break
        header.insert(0, line)
    return f"{header[0].number}-{header[-1].number}" if len(header) > 1 else str(header[0].number)


def headers_over_data(sheet: Sheet) -> frozenset[str]:
    """The names over a sheet's table, or none if it holds only notes."""
    try:
        rows = row_numbers([header_of(sheet)], "header_row")
    except InputError:
        return frozenset()
    body = sheet.sample.filter(pl.col(ROW) > rows[-1]).head(_TOP_ROWS).drop(ROW).fill_null("").rows()
    has_figures = any(is_figure(cell) for row in body for cell in row[1:])
    columns = (list(filter(None, cells)) for cells in zip(*body, strict=True))
    has_repeats = any(0 < 2 * len(set(cells)) <= len(cells) for cells in columns)
    is_roster = sheet.width == 1 and sum(bool(re.fullmatch(r"\S*\d{3}\S*", row[0])) for row in body) >= 10
    if not (has_figures or has_repeats or is_roster):
        return frozenset()
    names = sheet.sample.filter(pl.col(ROW).is_in(rows)).drop(ROW).rows()
    return frozenset(key(cell) for row in names for cell in row if cell)
