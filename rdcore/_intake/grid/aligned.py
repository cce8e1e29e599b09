"""Tables laid out with spaces and rules, as Stata, R, databases and Markdown print them."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from rdcore._intake.grid.model import check_cells

_RULE = re.compile(r"[-=+|:\s─┼]*[-=─]{3}[-=+|:\s─┼]*")
_GAP = re.compile(r"\s{2,}")
_WORD = re.compile(r'"([^"]*)"|(\S+)')


class _Line(NamedTuple):
    """A line, cut in the two ways that could give its cells."""

    text: str
    at_gaps: list[str]  # of two or more spaces
    at_spaces: list[str]

    @property
    def is_indented(self) -> bool:
        return self.text[:4].isspace()

    def cells(self, width: int) -> list[str]:
        """The line cut at its gaps, or at every space where only that gives `width` cells."""
        # A header with a blank corner is one cell short.
        has_blank_corner = len(self.at_gaps) == width - 1 and self.is_indented
        if len(self.at_gaps) != width and len(self.at_spaces) == width and not has_blank_corner:
            return self.at_spaces
        return self.at_gaps


def _line(text: str) -> _Line:
    return _Line(text, _GAP.split(text.strip()), [quoted or bare for quoted, bare in _WORD.findall(text)])


def _is_rule(line: str) -> bool:
    return len(line) < 1000 and not line.strip("-=+|: \t\n─┼") and bool(_RULE.fullmatch(line))


def is_ruled(lines: list[str]) -> bool:
    """Whether a table is drawn with a rule across it and bars down it."""
    return any(map(_is_rule, lines)) and any("|" in line for line in lines)


def aligned_rows(lines: list[str]) -> list[list[str]]:
    """One row a line; a rule or a blank line gives an empty one."""
    written = {n: line for n, line in enumerate(lines) if not (line.isspace() or _is_rule(line))}
    check_cells(len(written), max((line.count("|") + 1 for line in written.values()), default=0))
    texts = [line.rstrip().replace("│", "|") for line in written.values()]
    rows = dict(zip(written, _rows(texts), strict=True))
    return [rows.get(n, []) for n in range(len(lines))]


def _rows(lines: list[str]) -> list[list[str]]:
    boxes = [line.split("|") for line in lines]
    usual = _usual(len(row) for row in boxes if len(row) > 1)
    if usual == 1:
        return _rows_without_bars(lines)
    if max(map(len, boxes)) > usual:
        return [[cell.strip() for cell in row] for row in boxes]
    return _rows_between_bars(boxes, usual)


def _usual(counts: Iterable[int]) -> int:
    """The commonest count, or the larger of two as common; 1 if there are none."""
    tallied = Counter(counts)
    return max(tallied, key=lambda count: (tallied[count], count), default=1)


def _rows_between_bars(boxes: list[list[str]], count: int) -> list[list[str]]:
    """The rows of a table with `count` boxes a line. Stata puts several columns in one box."""
    barred = [row if len(row) > 1 else [] for row in boxes]
    rows: list[list[str]] = [[] for _ in boxes]
    for position in range(count):
        texts = [row[position] if position < len(row) else "" for row in barred]
        for row, cells in zip(rows, _cut_box(texts), strict=True):
            row += cells
    for number, line in enumerate(boxes):
        if len(line) == 1:  # a title or a note, outside the bars
            rows[number] = [line[0].strip()]
    return rows


def _cut_box(texts: list[str]) -> list[list[str]]:
    """One box of every line, cut into the usual number of cells. The last cell takes what is left over."""
    lines = list(map(_line, texts))
    width = _usual(len(line.at_gaps) for line in lines if line.at_gaps[0])
    check_cells(len(lines), width)
    rows = []
    for line in lines:
        cells = line.cells(width)
        rows.append([*cells[: width - 1], " ".join(cells[width - 1 :]), *[""] * width][:width])
    return rows


def _rows_without_bars(texts: list[str]) -> list[list[str]]:
    lines = list(map(_line, texts))
    width = _width_without_bars(lines)
    check_cells(len(lines), width)
    rows = []
    for line in lines:
        cells = line.cells(width)
        one_short = [cut for cut in (cells, line.at_spaces) if len(cut) == width - 1]
        if line.text.startswith(" ") and one_short:
            cells = ["", *one_short[0]]
        rows.append(cells)
    return rows


def _width_without_bars(lines: list[_Line]) -> int:
    """The usual number of cells, under the way of cutting on which more lines agree."""
    by_gaps = [len(line.at_gaps) for line in lines if len(line.at_gaps) > 1]
    by_spaces = [len(line.at_spaces) for line in lines if len(line.at_spaces) > 1]
    # An indented header agrees too, though it is one cell short.
    indented_header = any(line.is_indented for line in lines)
    if by_spaces.count(_usual(by_spaces)) + indented_header > by_gaps.count(_usual(by_gaps)):
        return _usual(by_spaces)
    return _usual(by_gaps)
