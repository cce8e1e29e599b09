"""Real text and tables on a slide, in the largest type that fits their place. Lengths are in points."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Pt
from reportlab.lib.colors import Color
from reportlab.pdfbase.pdfmetrics import stringWidth

from rdcore._render.drawing.lines import broken
from rdcore._render.drawing.style import BOLD, INK, REGULAR, WHITE, tint, width_of
from rdcore._render.office import FONT, column_shares, hex_of
from rdcore._report.document import TableBlock

_TABLE_SIZES = (14, 13, 12, 11, 10)
_SIDE, _PAD = 6.0, 3.0
_SLACK = 1.03  # since no two programs break lines quite alike
_LEADING = 1.2
SMALLEST = 9.0


class Area(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def emu(self) -> list[int]:
        return [Pt(max(each, 0)) for each in self]

    def below(self, taken: float) -> "Area":
        return self._replace(top=self.top + taken, height=self.height - taken)

    def above(self, taken: float) -> "Area":
        return self._replace(height=self.height - taken)

    def foot(self, height: float) -> "Area":
        return self.below(self.height - height)

    def split(self, share: float, gutter: float = 32) -> tuple["Area", "Area"]:
        first = (self.width - gutter) * share
        second = self._replace(left=self.left + first + gutter, width=self.width - first - gutter)
        return self._replace(width=first), second


@dataclass(frozen=True)
class Line:
    """A paragraph. Its runs are plain and bold by turns."""

    runs: Sequence[str]
    size: float
    color: Color = INK
    bold: bool = False
    gap: float = 0.0  # above it
    alignment: PP_ALIGN = PP_ALIGN.LEFT


def rgb(color: Color) -> Any:
    return RGBColor.from_string(hex_of(color))  # type: ignore[no-untyped-call]


def paint(shape: Any, color: Color) -> None:
    shape.fill.solid()
    shape.fill.fore_color.rgb = rgb(color)


def _line_count(line: Line, width: float) -> int:
    """Lines are broken in the brief's font, scaled to the widths of Helvetica, which Arial shares."""
    runs = [(text, line.bold or at % 2) for at, text in enumerate(line.runs)]
    own = sum(width_of(text, 1, BOLD if bold else REGULAR) for text, bold in runs)
    arial = sum(stringWidth(text, "Helvetica-Bold" if bold else "Helvetica", 1) for text, bold in runs)
    size = line.size * _SLACK * (arial / own if own else 1)
    return len(broken(line.runs, width, size, BOLD if line.bold else REGULAR))


def height_of(lines: Sequence[Line], width: float) -> float:
    counts = [_line_count(each, width) for each in lines]
    gaps = sum(each.gap for each in lines[1:])
    return gaps + sum(count * each.size * _LEADING for count, each in zip(counts, lines, strict=True))


def fitted(lines: Sequence[Line], width: float, height: float) -> list[Line]:
    """The lines, shrunk together until they fit or can shrink no more."""
    for percent in range(100, 20, -4):
        scaled = []
        for each in lines:
            size = max(round(each.size * percent / 50) / 2, SMALLEST)
            scaled.append(replace(each, size=size, gap=each.gap * percent / 100))
        if height_of(scaled, width) <= height:
            break
    return scaled


def fill(frame: Any, lines: Sequence[Line], locale: str) -> None:
    for number, line in enumerate(lines):
        paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
        paragraph.alignment, paragraph.space_before = line.alignment, Pt(line.gap if number else 0)
        for at, text in enumerate(line.runs):
            run = paragraph.add_run()
            run.text, run.font.name, run.font.size = text, FONT, Pt(line.size)
            run.font.bold, run.font.color.rgb = line.bold or bool(at % 2), rgb(line.color)
            run._r.get_or_add_rPr().set("lang", locale)


def place(shape: Any, lines: Sequence[Line], area: Area, locale: str) -> None:
    shape.left, shape.top, shape.width, shape.height = area.emu
    frame = shape.text_frame
    frame.word_wrap, frame.auto_size, frame.vertical_anchor = True, MSO_AUTO_SIZE.NONE, MSO_ANCHOR.TOP
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    fill(frame, lines, locale)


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
