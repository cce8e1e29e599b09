"""An .xlsx sheet's XML, a piece at a time: how far its cells reach, and small sheets to load in its stead."""

import re
from collections.abc import Iterable, Iterator
from typing import IO

Size = tuple[int, int]  # rows and columns, counted from A1

FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]{1,3})(\d{1,8})"[^>]*(?<!/)>')
MOST_CELLS = 2_000_000  # that a piece may span, since the workbook reader fills in every blank

_LONGEST_TAG = 1000
_SAMPLED = 2**16
_READ = 2**20
_ROWS_START = re.compile(rb"<(\w+:|)sheetData\b[^>]*>")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^>]*?\sr=["'](\d+))?""")
_ROW_END = re.compile(rb"</(?:\w+:)?row>")


def column_number(letters: bytes) -> int:
    return sum((byte - 64) * 26**place for place, byte in enumerate(reversed(letters)))


def cell_around(xml: bytes, position: int) -> re.Match[bytes] | None:
    """The tag of the filled cell in which this position lies, if it lies in one."""
    return FILLED_CELL.match(xml, xml.rfind(b"<", max(position - _LONGEST_TAG, 0), position))


def pieces(file: IO[bytes], size: int) -> Iterator[bytes]:
    """The XML, cut after a row about every `size` bytes."""
    waiting = bytearray()
    while more := file.read(min(size, _READ)):
        if len(waiting) >= size and (end := _ROW_END.search(more)):
            waiting += more[: end.end()]
            piece, waiting = bytes(waiting), bytearray(more[end.end() :])
            yield piece
        else:
            waiting += more
    yield bytes(waiting)


def _up_to(limit: bytes, first: bytes, last: bytes) -> bytes:
    """A pattern for the row numbers, or the column letters, that come no later than `limit`."""
    any_one = b"[%b-%b]" % (first, last)
    earlier = [
        b"%b[%b-%c]%b{%d}" % (limit[:at], first, byte - 1, any_one, len(limit) - at - 1)
        for at, byte in enumerate(limit)
        if byte > first[0]
    ]
    return b"(?:%b)" % b"|".join([b"%b{0,%d}" % (any_one, len(limit) - 1), *earlier, limit])


def _farthest(cells: Iterable[re.Match[bytes] | None], row: int, letters: bytes) -> tuple[int, bytes]:
    for cell in filter(None, cells):
        row = max(row, int(cell[2]))
        letters = max(letters, cell[1], key=lambda each: (len(each), each))
    return row, letters


def reach(all_pieces: Iterable[bytes]) -> Size:
    """The last row and the last column that hold a cell. The size that the sheet declares may be false."""
    row, letters = 0, b"A"
    for xml in all_pieces:
        # A piece's last cells are nearly always its farthest, and it is quick to find any beyond them.
        row, letters = _farthest(FILLED_CELL.finditer(xml, max(len(xml) - _SAMPLED, 0)), row, letters)
        within = _up_to(letters, b"A", b"Z") + _up_to(b"%d" % row, b"0", b"9")
        beyond = re.finditer(rb'r="(?!%b")[A-Z][^>]*(?<!/)>' % within, xml)
        row, letters = _farthest((cell_around(xml, each.start()) for each in beyond), row, letters)
    return row, column_number(letters)


def _last_row(xml: bytes, before: int) -> int:
    """The number of a piece's last row. A row that has no number follows the one before."""
    numbers = _ROW.findall(xml, max(len(xml) - _SAMPLED, 0))
    if not any(numbers):
        numbers = _ROW.findall(xml)
    for number in numbers:
        before = int(number or before + 1)
    return before


def _dense(xml: bytes, before: int, width: int) -> Iterator[tuple[bytes, int]]:
    """A piece, halved until no part spans many cells. Each comes with the number of the row before it."""
    is_sparse = (_last_row(xml, before) - before) * width > MOST_CELLS
    ends = [each.end() for each in _ROW_END.finditer(xml)][:-1] if is_sparse else []
    if not ends:
        yield xml, before
        return
    cut = ends[len(ends) // 2]
    yield from _dense(xml[:cut], before, width)
    yield from _dense(xml[cut:], _last_row(xml[:cut], before), width)


def small_sheets(all_pieces: Iterable[bytes], width: int) -> Iterator[bytes]:
    """Sheets that between them hold each row, under its own number. The last has the merged cells."""
    opening, prefix, last = b"", b"", 0
    for piece in all_pieces:
        if not opening and (start := _ROWS_START.search(piece)):
            opening, prefix, piece = piece[: start.end()], start[1], piece[start.end() :]
        for xml, before in _dense(piece, last, width):
            row_before = b'<%brow r="%d"/>' % (prefix, before) if before else b""
            closing = b"</%bsheetData></%bworksheet>" % (prefix, prefix)
            is_closed = b"</%bsheetData>" % prefix in xml
            yield b"".join([opening, row_before, xml, b"" if is_closed else closing])
        last = _last_row(piece, last)
