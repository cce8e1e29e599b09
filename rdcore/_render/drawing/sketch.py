"""What charts are drawn with. Shape and fill repeat what colour says, so a grey photocopy works."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal

from reportlab.graphics.shapes import Drawing, Line, Path, Polygon, Rect, String
from reportlab.lib.colors import Color

from rdcore._render.drawing.lines import wrapped
from rdcore._render.drawing.style import INK, MUTED, REGULAR, SMALLEST, WHITE, tint, width_of
from rdcore._report.figures import Axis, Row

TEXT, LEADING = 10.0, 12.5
_Anchor = Literal["start", "middle", "end"]


class Sketch:
    """A drawing that grows downward from y = 0.

    Fitting a page measures many sketches and draws few, so no shape is made until `drawing` is called.
    """

    def __init__(self, width: float, accent: Color) -> None:
        self.width, self.accent, self.y = width, accent, 0.0
        self._makers: list[Callable[[], Any]] = []

    @property
    def height(self) -> float:
        return -self.y

    def add(self, make: Callable[..., Any], *args: Any, **style: Any) -> None:
        self._makers.append(partial(make, *args, **style))

    def add_beneath(self, make: Callable[..., Any], *args: Any, **style: Any) -> None:
        self._makers.insert(0, partial(make, *args, **style))

    def label(
        self,
        text: str,
        x: float,
        y: float,
        anchor: _Anchor = "start",
        size: float = TEXT,
        font: str = REGULAR,
        color: Color = INK,
    ) -> None:
        self.add(String, x, y, text, fontName=font, fontSize=size, fillColor=color, textAnchor=anchor)

    def lines_of(
        self, lines: Sequence[str], x: float, top: float, leading: float = LEADING, **style: Any
    ) -> float:
        for at, line in enumerate(lines):
            self.label(line, x, top - leading * (at + 0.8), **style)
        return top - leading * len(lines)

    def text(
        self, text: str, x: float, top: float, width: float, size: float, leading: float, **style: Any
    ) -> float:
        """Write the text within a width, and return its foot."""
        lines = wrapped(text, width, size, style.get("font", REGULAR)) if text else []
        return self.lines_of(lines, x, top, leading, size=size, **style)

    def line(self, x1: float, y1: float, x2: float, y2: float, color: Color, width: float = 0.6) -> None:
        self.add(Line, x1, y1, x2, y2, strokeColor=color, strokeWidth=width)

    def box(self, x: float, y: float, width: float, height: float, **style: Any) -> None:
        self.add(Rect, x, y, width, height, **style)

    def drawing(self, margin: float = 0.0) -> Drawing:
        shapes = [make() for make in self._makers]
        made = Drawing(self.width + 2 * margin, self.height + 2 * margin, *shapes, initialFontName=REGULAR)
        made.transform = (1, 0, 0, 1, margin, margin - self.y)
        return made


class Track:
    """Where an axis's values fall between two x positions, inset so that its outer labels fit."""

    def __init__(self, axis: Axis, left: float, right: float) -> None:
        self.axis, self.outer = axis, (left, right)
        self.left = left + max(width_of(axis.ticks[0][1], SMALLEST) / 2, 5)
        self.right = right - max(width_of(axis.ticks[-1][1], SMALLEST) / 2, 5)

    def x(self, value: float) -> float:
        return self.left + self.axis.share(value) * (self.right - self.left)


def draw_mark(sketch: Sketch, track: Track, row: Row, y: float, half_height: float) -> None:
    x, zero, accent = track.x(row.value), track.x(0), sketch.accent
    sketch.line(zero, y - half_height, zero, y + half_height, MUTED)
    if row.mark in ("bar", "hollow-bar"):
        # A bar with a range is pale, so that the range shows on it.
        fill = WHITE if row.mark == "hollow-bar" else tint(accent, 0.4) if row.limits else accent
        left, length, half = min(x, zero), max(abs(x - zero), 0.5), min(half_height - 2.5, 6)
        sketch.box(left, y - half, length, 2 * half, fillColor=fill, strokeColor=accent, strokeWidth=1)
    if row.limits:
        low, high = map(track.x, row.limits)
        color, thickness = (accent, 2) if row.mark == "diamond" else (INK, 0.9)
        sketch.line(low, y, high, y, color, thickness)
    if row.mark == "diamond":
        corners = [x - 6, y, x, y + 6, x + 6, y, x, y - 6]
        sketch.add(Polygon, corners, fillColor=accent, strokeColor=None)
    elif row.mark in ("square", "hollow"):
        side, fill = max(8 * math.sqrt(row.weight), 2.5), WHITE if row.mark == "hollow" else INK
        sketch.box(x - side / 2, y - side / 2, side, side, fillColor=fill, strokeColor=INK, strokeWidth=0.8)


def draw_axis(sketch: Sketch, track: Track, *, titled: bool = True) -> None:
    axis, (left, right), top = track.axis, track.outer, sketch.y
    sketch.line(track.left, top, track.right, top, MUTED)
    step = (track.right - track.left) / (len(axis.ticks) - 1)
    every = math.ceil((max(width_of(text, SMALLEST) for _, text in axis.ticks) + 4) / step)
    for value, text in axis.ticks:
        sketch.line(track.x(value), top, track.x(value), top - 3, MUTED)
        if (value, text) in axis.thinned(every):
            sketch.label(text, track.x(value), top - 11.5, "middle", SMALLEST, color=MUTED)
    texts = [axis.ends[0], axis.title if titled else "", axis.ends[1]]
    room = (right - left) / max(sum(map(bool, texts)), 1) - 6
    places = ((left, "start"), ((left + right) / 2, "middle"), (right, "end"))
    for text, (x, anchor) in zip(texts, places, strict=True):
        sketch.y = min(sketch.y, sketch.text(text, x, top - 15, room, 8.5, 10, anchor=anchor, color=MUTED))


def add_box(path: Path, x: float, y: float, width: float, height: float) -> None:
    right, top = x + width, y + height
    path.moveTo(x, y)
    path.lineTo(right, y)
    path.lineTo(right, top)
    path.lineTo(x, top)
    path.closePath()
