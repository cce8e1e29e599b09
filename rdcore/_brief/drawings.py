"""Figure data → vector drawings. Shape and fill repeat what colour says, so a grey photocopy works."""

import math
from collections.abc import Sequence
from typing import Any, Literal

from reportlab.graphics.barcode import qrencoder
from reportlab.graphics.shapes import Drawing, Line, Path, Polygon, PolyLine, Rect, String
from reportlab.lib.colors import Color

from rdcore._brief.lines import wrapped
from rdcore._brief.style import BOLD, FAINT, GREY, INK, MUTED, REGULAR, SMALLEST, WHITE, tint, width_of
from rdcore._report.figures import Axis, Figure, Icons, Lines, Ranges, Row

_TEXT, _LEADING = 10.0, 12.5
_GUTTER = 24.0
_ROUND = 0.5523  # Bézier handles for a quarter circle
_ICON_COLUMNS = {100: (10, 20, 25), 1_000: (40, 50, 100)}


_Anchor = Literal["start", "middle", "end"]


class Sketch:
    """A drawing that grows downward from y = 0."""

    def __init__(self, width: float, accent: Color) -> None:
        self.width, self.accent, self.y = width, accent, 0.0
        self.shapes: list[Any] = []

    def label(
        self,
        text: str,
        x: float,
        y: float,
        anchor: _Anchor = "start",
        size: float = _TEXT,
        font: str = REGULAR,
        color: Color = INK,
    ) -> None:
        self.shapes.append(
            String(x, y, text, fontName=font, fontSize=size, fillColor=color, textAnchor=anchor)
        )

    def lines_of(
        self, lines: Sequence[str], x: float, top: float, leading: float = _LEADING, **style: Any
    ) -> float:
        for at, line in enumerate(lines):
            self.label(line, x, top - leading * (at + 0.8), **style)
        return top - leading * len(lines)

    def line(self, x1: float, y1: float, x2: float, y2: float, color: Color, width: float = 0.6) -> None:
        self.shapes.append(Line(x1, y1, x2, y2, strokeColor=color, strokeWidth=width))

    def box(self, x: float, y: float, width: float, height: float, **style: Any) -> None:
        self.shapes.append(Rect(x, y, width, height, **style))

    def drawing(self, margin: float = 0.0) -> Drawing:
        made = Drawing(self.width + 2 * margin, 2 * margin - self.y, *self.shapes, initialFontName=REGULAR)
        made.transform = (1, 0, 0, 1, margin, margin - self.y)
        return made


class Track:
    """Where an axis's values fall between two x positions, inset so that its outer labels fit."""

    def __init__(self, axis: Axis, left: float, right: float) -> None:
        self.axis, self.outer = axis, (left, right)
        self.left = left + max(width_of(axis.ticks[0][1], SMALLEST) / 2, 5)
        self.right = right - max(width_of(axis.ticks[-1][1], SMALLEST) / 2, 5)

    def x(self, value: float) -> float:
        return self.left + (value - self.axis.low) / (self.axis.high - self.axis.low) * (
            self.right - self.left
        )


def draw_mark(sketch: Sketch, track: Track, row: Row, y: float, half_height: float) -> None:
    x, zero, accent = track.x(row.value), track.x(0), sketch.accent
    ends = [track.x(end) for end in row.limits or ()]
    sketch.line(zero, y - half_height, zero, y + half_height, MUTED)
    if row.mark in ("bar", "hollow-bar"):
        fill = WHITE if row.mark == "hollow-bar" else tint(accent, 0.4) if ends else accent
        sketch.box(
            min(x, zero),
            y - 6,
            max(abs(x - zero), 0.5),
            12,
            fillColor=fill,
            strokeColor=accent,
            strokeWidth=1,
        )
    if ends:
        sketch.line(
            ends[0],
            y,
            ends[1],
            y,
            accent if row.mark == "diamond" else INK,
            2 if row.mark == "diamond" else 0.9,
        )
    if row.mark == "diamond":
        sketch.shapes.append(
            Polygon([x - 6, y, x, y + 6, x + 6, y, x, y - 6], fillColor=accent, strokeColor=None)
        )
    elif row.mark in ("square", "hollow"):
        side, fill = max(8 * math.sqrt(row.weight), 2.5), WHITE if row.mark == "hollow" else INK
        sketch.box(x - side / 2, y - side / 2, side, side, fillColor=fill, strokeColor=INK, strokeWidth=0.8)


def draw_axis(sketch: Sketch, track: Track, *, titled: bool = True) -> None:
    axis, (left, right), top = track.axis, track.outer, sketch.y
    sketch.line(track.left, top, track.right, top, MUTED)
    step = (track.right - track.left) / (len(axis.ticks) - 1)
    every = math.ceil((max(width_of(text, SMALLEST) for _, text in axis.ticks) + 4) / step)
    zero = next((at for at, (value, _) in enumerate(axis.ticks) if value == 0), 0)
    for at, (value, text) in enumerate(axis.ticks):
        sketch.line(track.x(value), top, track.x(value), top - 3, MUTED)
        if (at - zero) % every == 0:
            sketch.label(text, track.x(value), top - 11.5, "middle", SMALLEST, color=MUTED)
    texts = [axis.ends[0], axis.title if titled else "", axis.ends[1]]
    room = (right - left) / max(sum(map(bool, texts)), 1) - 6
    places = ((left, "start"), ((left + right) / 2, "middle"), (right, "end"))
    sketch.y = min(
        sketch.lines_of(
            wrapped(text, room, 8.5) if text else [], x, top - 15, 10, anchor=anchor, size=8.5, color=MUTED
        )
        for text, (x, anchor) in zip(texts, places, strict=True)
    )


def _ranges(sketch: Sketch, figure: Ranges, height: float) -> None:
    track = Track(figure.axis, 0, sketch.width)
    half = min(max((height / len(figure.rows) - 25) / 2, 9), 16)
    for row in figure.rows:
        text = wrapped(row.text, sketch.width * 0.55, _TEXT)
        label = wrapped(
            row.label, sketch.width - 12 - max(width_of(line, _TEXT) for line in text), _TEXT, BOLD
        )
        top = sketch.y - 3 * (len(figure.rows) > 1)
        if len(figure.rows) > 1:
            sketch.line(0, sketch.y - 1, sketch.width, sketch.y - 1, FAINT)
        sketch.y = min(
            sketch.lines_of(label, 0, top, font=BOLD), sketch.lines_of(text, sketch.width, top, anchor="end")
        )
        draw_mark(sketch, track, row, sketch.y - half, half)
        sketch.y -= 2 * half
    draw_axis(sketch, track)


def _dome(path: Path, x: float, y: float, radius: float, up: float) -> None:
    handle = radius * _ROUND
    path.curveTo(x - up * radius, y + up * handle, x - up * handle, y + up * radius, x, y + up * radius)
    path.curveTo(x + up * handle, y + up * radius, x + up * radius, y + up * handle, x + up * radius, y)


def _person(path: Path, x: float, y: float, size: float) -> None:
    head, body = size * 0.18, size * 0.34
    path.moveTo(x - head, y + size * 0.24)
    _dome(path, x, y + size * 0.24, head, 1)
    _dome(path, x, y + size * 0.24, head, -1)
    path.closePath()
    path.moveTo(x - body, y - size * 0.42)
    path.lineTo(x - body, y - size * 0.33)
    _dome(path, x, y - size * 0.33, body, 1)
    path.lineTo(x + body, y - size * 0.42)
    path.closePath()


def _square(path: Path, x: float, y: float, width: float, height: float) -> None:
    path.moveTo(x, y)
    for corner in ((x + width, y), (x + width, y + height), (x, y + height)):
        path.lineTo(*corner)
    path.closePath()


def _icons(sketch: Sketch, figure: Icons, height: float) -> None:
    width, top = (sketch.width - _GUTTER) / 2, sketch.y
    lefts = (0, width + _GUTTER)
    for left, panel in zip(lefts, figure.panels, strict=True):
        below = sketch.lines_of(wrapped(panel.label, width, 11, BOLD), left, top, 13.5, size=11, font=BOLD)
        sketch.y = min(sketch.y, sketch.lines_of(wrapped(panel.caption, width, _TEXT), left, below) - 5)

    def cell_for(columns: int) -> float:
        return min(width / columns, (height - 31) / (figure.size // columns))

    columns = max(_ICON_COLUMNS[figure.size], key=cell_for)
    cell = cell_for(columns)
    styles = ((sketch.accent, None), (WHITE, sketch.accent), (GREY, None))
    paths = [Path(fillColor=fill, strokeColor=edge, strokeWidth=max(cell / 14, 0.6)) for fill, edge in styles]
    for left, panel in zip(lefts, figure.panels, strict=True):
        for at in range(figure.size):
            path = paths[(at >= panel.filled) + (at >= panel.filled + panel.marked)]
            x, y = left + (at % columns + 0.5) * cell, sketch.y - (at // columns + 0.5) * cell
            if figure.size == 100:
                _person(path, x, y, cell)
            else:
                _square(
                    path,
                    round(x - cell * 0.4, 1),
                    round(y - cell * 0.4, 1),
                    round(cell * 0.75, 1),
                    round(cell * 0.75, 1),
                )
    sketch.shapes += [path for path in paths if path.points]
    sketch.y -= cell * (figure.size // columns)


def _lines(sketch: Sketch, figure: Lines, height: float) -> None:
    styles: dict[str, dict[str, Any]] = {
        "main": {"strokeColor": sketch.accent, "strokeWidth": 2.4},
        "other": {"strokeColor": MUTED, "strokeWidth": 1},
        "dashed": {"strokeColor": sketch.accent, "strokeWidth": 1, "strokeDashArray": [3, 3]},
    }
    x, start = 0.0, sketch.y
    for series in (each for each in figure.series if each.label):
        needed = width_of(series.label, 9) + 40
        if x and x + needed > sketch.width:
            x, sketch.y = 0, sketch.y - _LEADING
        sketch.shapes.append(Line(x, sketch.y - 6, x + 20, sketch.y - 6, **styles[series.style]))
        sketch.label(series.label, x + 25, sketch.y - 9, size=9)
        x += needed
    top = (
        sketch.lines_of([figure.y.title], 0, sketch.y - (_LEADING + 2 if x else 0), size=8.5, color=MUTED)
        - 12
    )
    bottom = min(start - height + 28, top - 50)
    track = Track(figure.x, max(width_of(text, SMALLEST) for _, text in figure.y.ticks) + 4, sketch.width)
    grid = track.left, track.right
    if figure.is_slope:
        track.left, track.right = track.left + 45, track.right - 45

    def y_of(value: float) -> float:
        return bottom + (value - figure.y.low) / (figure.y.high - figure.y.low) * (top - bottom)

    for value, text in figure.y.ticks:
        sketch.line(grid[0], y_of(value), grid[1], y_of(value), FAINT if value else MUTED)
        sketch.label(text, track.outer[0] - 4, y_of(value) - 2.5, "end", SMALLEST, color=MUTED)
    for series in figure.series:
        band = [(track.x(point.x), point.limits) for point in series.points if point.limits]
        corners = [
            each
            for end, side in ((0, band), (1, band[::-1]))
            for at, limits in side
            for each in (at, y_of(limits[end]))
        ]
        if corners:
            # Beneath the grid, since SVG output drops opacity.
            sketch.shapes.insert(0, Polygon(corners, fillColor=tint(sketch.accent, 0.18), strokeColor=None))
        if len(series.points) > 1:
            places = [each for point in series.points for each in (track.x(point.x), y_of(point.y))]
            sketch.shapes.append(PolyLine(places, **styles[series.style]))
        for point in (each for each in series.points if each.label):
            at, y, color = track.x(point.x), y_of(point.y), styles[series.style]["strokeColor"]
            sketch.box(at - 2.5, y - 2.5, 5, 5, fillColor=color, strokeColor=None)
            to_the_right = figure.align(point) == "left"
            rise = (1 if point.label == "above" else -1) * (5 if figure.is_slope else 8)
            sketch.label(
                point.text,
                at + (6 if to_the_right else -6),
                y + rise - 3.5,
                "start" if to_the_right else "end",
                font=BOLD,
                color=color,
            )
    sketch.y = bottom - 8 * figure.is_slope  # room for a label under zero
    draw_axis(sketch, track)


def draw_figure(sketch: Sketch, figure: Figure, height: float, *, titled: bool) -> Sketch:
    """`height` is a wish. Rows and labels take what they need."""
    if titled:
        lines = wrapped(figure.title, sketch.width, 11, BOLD)
        sketch.y = sketch.lines_of(lines, 0, sketch.y, 14, size=11, font=BOLD, color=sketch.accent) - 4
    if isinstance(figure, Icons):
        _icons(sketch, figure, height)
    elif isinstance(figure, Ranges):
        _ranges(sketch, figure, height)
    else:
        _lines(sketch, figure, height)
    return sketch


def qr_code(text: str, module: float) -> Drawing:
    """`module` is the side of one dot. The page's own white supplies the quiet zone."""
    encoder: Any = qrencoder
    code = encoder.QRCode(None, encoder.QRErrorCorrectLevel.L)
    code.addData(text)
    code.version = code.calculate_version()
    code.makeImpl(False, 2)  # trying all eight masks takes a second, and compressed text needs none of them
    dots, size = Path(fillColor=Color(0, 0, 0), strokeColor=None), code.getModuleCount()
    for row, cells in enumerate(code.modules):
        start = None
        for column, dark in enumerate([*cells, False]):
            if start is not None and not dark:
                _square(dots, start, size - 1 - row, column - start, 1)
            start = (column if start is None else start) if dark else None
    made = Drawing(size * module, size * module, dots, initialFontName=REGULAR)
    made.transform = (module, 0, 0, module, 0, 0)
    return made
