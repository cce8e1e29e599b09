"""Figure data → vector drawings."""

from typing import Any

from reportlab.graphics.shapes import Line, Path, Polygon, PolyLine

from rdcore._brief.lines import wrapped
from rdcore._brief.sketch import LEADING, TEXT, Sketch, Track, add_box, draw_axis, draw_mark
from rdcore._brief.style import BOLD, FAINT, GREY, MUTED, SMALLEST, WHITE, tint, width_of
from rdcore._report.figures import Figure, Icons, Lines, Ranges

_GUTTER = 24.0
_ROUND = 0.5523  # Bézier handles for a quarter circle
_ICON_COLUMNS = {100: (10, 20, 25), 1_000: (40, 50, 100)}


def _ranges(sketch: Sketch, figure: Ranges, height: float) -> None:
    track = Track(figure.axis, 0, sketch.width)
    half = min(max((height / len(figure.rows) - 25) / 2, 9), 16)
    for row in figure.rows:
        text = wrapped(row.text, sketch.width * 0.55, TEXT)
        label = wrapped(row.label, sketch.width - 12 - max(width_of(line, TEXT) for line in text), TEXT, BOLD)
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


def _icons(sketch: Sketch, figure: Icons, height: float) -> None:
    width, top = (sketch.width - _GUTTER) / 2, sketch.y
    lefts = (0, width + _GUTTER)
    for left, panel in zip(lefts, figure.panels, strict=True):
        below = sketch.lines_of(wrapped(panel.label, width, 11, BOLD), left, top, 13.5, size=11, font=BOLD)
        sketch.y = min(sketch.y, sketch.lines_of(wrapped(panel.caption, width, TEXT), left, below) - 5)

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
                add_box(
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
            x, sketch.y = 0, sketch.y - LEADING
        sketch.shapes.append(Line(x, sketch.y - 6, x + 20, sketch.y - 6, **styles[series.style]))
        sketch.label(series.label, x + 25, sketch.y - 9, size=9)
        x += needed
    top = (
        sketch.lines_of([figure.y.title], 0, sketch.y - (LEADING + 2 if x else 0), size=8.5, color=MUTED) - 12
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
