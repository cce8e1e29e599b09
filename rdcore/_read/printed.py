"""Tables laid out with spaces and rules, as Stata, R, databases and Markdown print them."""

import re
from collections import Counter
from collections.abc import Iterable

from rdcore._read.limits import check_size

_RULE_MARKS = "-=+|: \t\r\n─┼"
_GAP = re.compile(r"\s{2,}")
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def _is_rule(line: str) -> bool:
    return not line.strip(_RULE_MARKS) and bool(re.search("[-=─]{3}", line))


def is_printed(lines: list[str]) -> bool:
    """Whether the table is drawn with rules and bars, or has gaps and no commas but those in numbers."""
    if any(map(_is_rule, lines)) and any("|" in line for line in lines):
        return True
    separated = sum(bool(re.search(r"[;\t|]|(?<!\d),|,(?!\d{3}\b)", line)) for line in lines)
    return 2 * separated < sum(bool(_GAP.search(line.strip())) for line in lines)


def _usual(counts: Iterable[int]) -> tuple[int, int]:
    """How often the commonest count above 1 comes, and that count."""
    return max(((times, count) for count, times in Counter(counts).items() if count > 1), default=(0, 1))


def _cut(texts: list[str], *, at_spaces: bool) -> list[list[str]]:
    """Each line cut into the usual number of cells: at its gaps, or at every space where that fits."""
    by_gaps = [_GAP.split(text.strip()) for text in texts]
    by_spaces = [[inside or bare for inside, bare in _WORD.findall(text)] for text in texts]
    (agreeing, width), (agreeing_at_spaces, spaced) = _usual(map(len, by_gaps)), _usual(map(len, by_spaces))
    # A header with a blank corner is indented, and one cell short.
    has_corner = any(text[:4].isspace() for text in texts)
    # A few lines prove nothing: they may be a title and "Client ID" over a single column.
    single = sum(len(each) == 1 for each in by_spaces)
    if at_spaces and agreeing_at_spaces + has_corner > max(agreeing, single):
        width = spaced
    check_size(len(texts), width)
    # R numbers its rows, and writes no header above the numbers.
    are_numbered = all(row[:1] == [str(at)] for at, row in enumerate(filter(None, by_spaces[1:]), 1))
    cut: list[list[str]] = []
    for text, gaps, spaces in zip(texts, by_gaps, by_spaces, strict=True):
        fitting = [each for each in (gaps, spaces) if len(each) == width]
        lacks_corner = text[:4].isspace() or (are_numbered and not cut)
        short = [["", *each] for each in (gaps, spaces) if len(each) == width - 1 and lacks_corner]
        cut.append((short if len(gaps) == width - 1 and short else fitting or short or [gaps])[0])
    return cut


def rows(lines: list[str]) -> list[list[str]]:
    """One row a line. A rule gives an empty one."""
    lines = ["" if _is_rule(line) else line.rstrip().replace("│", "|") for line in lines]
    boxes = [line.split("|") for line in lines]
    _, count = _usual(map(len, boxes))
    if count == 1:
        return _cut(lines, at_spaces=True)
    check_size(len(lines), count)
    found: list[list[str]] = [[] for _ in lines]
    # Stata puts several columns in one box.
    for at in range(max(map(len, boxes))):
        cut = _cut([each[at] if max(at, 1) < len(each) else "" for each in boxes], at_spaces=False)
        width = max(map(len, cut))
        for row, cells in zip(found, cut, strict=True):
            row += [*cells, *[""] * (width - len(cells))]
    return [row if len(each) > 1 else each for row, each in zip(found, boxes, strict=True)]
