"""Tables laid out with spaces and rules, as Stata, R, databases and Markdown print them."""

import re
from collections import Counter

from rdcore._intake.grid.model import check_cells

_RULE = re.compile(r"[-=+|:\s─┼]*[-=─]{3}[-=+|:\s─┼]*")
_GAP = re.compile(r"\s{2,}")
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def _is_rule(line: str) -> bool:
    return len(line) < 1000 and not line.strip("-=+|: \t\n─┼") and bool(_RULE.fullmatch(line))


def is_ruled(lines: list[str]) -> bool:
    return any(map(_is_rule, lines)) and any("|" in line for line in lines)


def aligned_rows(lines: list[str]) -> list[list[str]]:
    """One row a line; a rule or a blank line gives an empty one."""
    written = {n: line for n, line in enumerate(lines) if not (line.isspace() or _is_rule(line))}
    check_cells(len(written), max((line.count("|") + 1 for line in written.values()), default=0))
    rows = dict(
        zip(written, _rows([line.rstrip().replace("│", "|") for line in written.values()]), strict=True)
    )
    return [rows.get(n, []) for n in range(len(lines))]


def _rows(lines: list[str]) -> list[list[str]]:
    boxed = [line.split("|") for line in lines]
    count = _usual([len(boxes) for boxes in boxed if len(boxes) > 1])
    if count == 1:
        return _cut(lines)
    # Stata puts several columns between two bars.
    inside = [boxes if len(boxes) > 1 else [] for boxes in boxed]
    if max(map(len, inside)) > count:
        return [[cell.strip() for cell in boxes] for boxes in boxed]
    parts = [_cut([boxes[i] if i < len(boxes) else "" for boxes in inside], True) for i in range(count)]
    return [
        [cell for part in parts for cell in part[number]] if inside[number] else [line.strip()]
        for number, line in enumerate(lines)
    ]


def _usual(counts: list[int]) -> int:
    tallied = Counter(counts)
    return max(tallied, key=lambda count: (tallied[count], count), default=1)


def _cut(lines: list[str], boxed: bool = False) -> list[list[str]]:
    """Cut at wide gaps, or at every space in a line where only that gives the usual number of cells."""
    wide = [_GAP.split(line.strip()) for line in lines]
    narrow = [[quoted or bare for quoted, bare in _WORD.findall(line)] for line in lines]
    least = 0 if boxed else 1
    width = _usual([len(cells) for cells in wide if len(cells) > least and cells[0]])
    if not boxed:
        spaced = [len(cells) for cells in narrow if len(cells) > 1]
        # A header with a blank corner is one cell short.
        if spaced.count(_usual(spaced)) + any(line[:4].isspace() for line in lines) > sum(
            len(cells) == width > 1 for cells in wide
        ):
            width = _usual(spaced)
    check_cells(len(lines), width)
    rows = []
    for line, cells, pieces in zip(lines, wide, narrow, strict=True):
        if (
            len(cells) != width
            and len(pieces) == width
            and not (len(cells) == width - 1 and line[:4].isspace())
        ):
            cells = pieces
        if boxed:
            cells = [*cells[: width - 1], " ".join(cells[width - 1 :]), *[""] * width][:width]
        elif line[:1] == " " and width - 1 in (len(cells), len(pieces)):
            cells = ["", *(cells if len(cells) == width - 1 else pieces)]
        rows.append(cells)
    return rows
