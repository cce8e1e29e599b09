"""PowerPoint's own tables."""

from collections.abc import Iterator, Sequence
from typing import Any

from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Pt
from reportlab.lib.colors import Color
from reportlab.pdfbase.pdfmetrics import stringWidth

from rdcore._render.drawing.style import INK, WHITE, tint
from rdcore._render.office import column_shares
from rdcore._render.slides.text import Area, Line, fill, height_of, paint
from rdcore._report.document import TableBlock

_TABLE_SIZES = (14, 13, 12, 11, 10)
_SIDE, _PAD = 6.0, 3.0


def _rows(table: TableBlock, size: float) -> Iterator[list[Line]]:
    alignment = PP_ALIGN.RIGHT if table.of_figures else PP_ALIGN.LEFT

    def lines(cells: Sequence[str], color: Color, *, bold: bool) -> list[Line]:
        others = (Line([cell], size, color, bold=bold, alignment=alignment) for cell in cells[1:])
        return [Line([cells[0]], size, color, bold=bold), *others]

    yield lines(table.header, WHITE, bold=True)
    for at, row in enumerate(table.rows):
        yield lines(row, INK, bold=at >= len(table.rows) - table.totals)


def _heights(table: TableBlock, width: float, size: float) -> list[float]:
    widths = [width * share - 2 * _SIDE for share in column_shares(table)]
    return [
        2 * _PAD + max(height_of([cell], room) for cell, room in zip(row, widths, strict=True))
        for row in _rows(table, size)
    ]


def _keeps_words_whole(table: TableBlock, width: float, size: float) -> bool:
    return all(
        stringWidth(word, "Helvetica-Bold", size) <= width * share - 2 * _SIDE
        for header, share in zip(table.header, column_shares(table), strict=True)
        for word in header.split()
    )


def size_for(table: TableBlock, area: Area) -> float | None:
    """The largest type in which the table fits, if any, and with no word broken if that can be."""
    sizes = [size for size in _TABLE_SIZES if sum(_heights(table, area.width, size)) <= area.height]
    whole = (size for size in sizes if _keeps_words_whole(table, area.width, size))
    return next(whole, min(sizes, default=None))


def add_table(shapes: Any, table: TableBlock, area: Area, accent: Color, locale: str) -> Any:
    size = size_for(table, area) or _TABLE_SIZES[-1]
    heights = _heights(table, area.width, size)
    spare = min((area.height - sum(heights)) / len(heights), 14)
    frame = shapes.add_table(len(heights), len(table.header), *area.emu)
    for column, share in zip(frame.table.columns, column_shares(table), strict=True):
        column.width = Pt(area.width * share)
    for at, (row, lines) in enumerate(zip(frame.table.rows, _rows(table, size), strict=True)):
        row.height = Pt(heights[at] + spare)
        for cell, line in zip(row.cells, lines, strict=True):
            cell.margin_left = cell.margin_right = Pt(_SIDE)
            cell.margin_top = cell.margin_bottom = Pt(_PAD)
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            paint(cell, tint(accent, 0.04 if at % 2 else 0.1) if at else accent)
            fill(cell.text_frame, [line], locale)
    return frame
