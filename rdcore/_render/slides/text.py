"""Real text on a slide, in the largest type that fits its place. Lengths are in points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Pt
from reportlab.lib.colors import Color
from reportlab.pdfbase.pdfmetrics import stringWidth

from rdcore._render.drawing.lines import broken
from rdcore._render.drawing.style import BOLD, INK, REGULAR, width_of
from rdcore._render.office import FONT, hex_of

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
        scaled = [
            replace(
                each, size=max(round(each.size * percent / 50) / 2, SMALLEST), gap=each.gap * percent / 100
            )
            for each in lines
        ]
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
