"""Figure data → vector drawings."""

from typing import Any

from reportlab.graphics.shapes import Line, Path, Polygon, PolyLine
from reportlab.lib.colors import Color

from rdcore._render.drawing.lines import wrapped
from rdcore._render.drawing.sketch import LEADING, TEXT, Sketch, Track, add_box, draw_axis, draw_mark
from rdcore._render.drawing.style import BOLD, FAINT, GREY, MUTED, REGULAR, SMALLEST, WHITE, tint, width_of
from rdcore._report.figures import Figure, Icons, Lines, Ranges, Series

_MOST_ROOMY_ROWS = 20  # a longer chart has each row on one line
_GUTTER = 24.0
_LIST_SIZE, _LIST_LEADING = 9.0, 11.0
_MOST_WORDS_SHARE = 0.33  # of the width, for the labels and again for the figures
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
        foot = sketch.lines_of(label, 0, top, font=BOLD)
        sketch.y = min(foot, sketch.lines_of(text, sketch.width, top, anchor="end"))
        draw_mark(sketch, track, row, sketch.y - half, half)
        sketch.y -= 2 * half
    draw_axis(sketch, track)


def _listed_ranges(sketch: Sketch, figure: Ranges) -> None:
    """Each row's label, figures and mark side by side."""
    most = sketch.width * _MOST_WORDS_SHARE
    label_room = min(max(width_of(row.label, _LIST_SIZE, BOLD) for row in figure.rows) + 2, most)
    text_room = min(max(width_of(row.text, _LIST_SIZE, BOLD) for row in figure.rows) + 2, most)
    track = Track(figure.axis, label_room + text_room + 16, sketch.width)
    for row in figure.rows:
        top, font = sketch.y, BOLD if row.mark == "diamond" else REGULAR
        sketch.line(0, top, sketch.width, top, FAINT)
        for text, left, room in ((row.label, 0, label_room), (row.text, label_room + 8, text_room)):
            bottom = sketch.text(text, left, top - 1.5, room, _LIST_SIZE, _LIST_LEADING, font=font)
            sketch.y = min(sketch.y, bottom - 1.5)
        draw_mark(sketch, track, row, (top + sketch.y) / 2, (top - sketch.y) / 2)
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
        below = sketch.text(panel.label, left, top, width, 11, 13.5, font=BOLD)
        sketch.y = min(sketch.y, sketch.text(panel.caption, left, below, width, TEXT, LEADING) - 5)

    def cell_for(columns: int) -> float:
        return min(width / columns, (height - 31) / (figure.size // columns))

    columns = max(_ICON_COLUMNS[figure.size], key=cell_for)
    cell, top = cell_for(columns), sketch.y
    side = round(cell * 0.75, 1)

    def icons(spans: list[range], fill: Color, edge: Color | None) -> Path:
        """Those of one kind. `spans` holds their places in each panel."""
        path = Path(fillColor=fill, strokeColor=edge, strokeWidth=max(cell / 14, 0.6))
        for left, span in zip(lefts, spans, strict=True):
            for row, column in (divmod(at, columns) for at in span):
                x, y = left + (column + 0.5) * cell, top - (row + 0.5) * cell
                if figure.size == 100:
                    _person(path, x, y, cell)
                else:
                    add_box(path, round(x - cell * 0.4, 1), round(y - cell * 0.4, 1), side, side)
        return path

    colors = ((sketch.accent, None), (WHITE, sketch.accent), (GREY, None))
    for (fill, edge), *spans in zip(colors, *map(figure.places, figure.panels), strict=True):
        if any(spans):
            sketch.add(icons, spans, fill, edge)
    sketch.y -= cell * (figure.size // columns)


def _stroke(sketch: Sketch, series: Series) -> dict[str, Any]:
    strokes: dict[str, dict[str, Any]] = {
        "main": {"strokeColor": sketch.accent, "strokeWidth": 2.4},
        "other": {"strokeColor": MUTED, "strokeWidth": 1},
        "dashed": {"strokeColor": sketch.accent, "strokeWidth": 1, "strokeDashArray": [3, 3]},
    }
    return strokes[series.style]


def _legend(sketch: Sketch, figure: Lines) -> None:
    x = 0.0
    for series in (each for each in figure.series if each.label):
        needed = width_of(series.label, 9) + 40
        if x and x + needed > sketch.width:
            x, sketch.y = 0, sketch.y - LEADING
        sketch.add(Line, x, sketch.y - 6, x + 20, sketch.y - 6, **_stroke(sketch, series))
        sketch.label(series.label, x + 25, sketch.y - 9, size=9)
        x += needed
    if x:
        sketch.y -= LEADING + 2


def _lines(sketch: Sketch, figure: Lines, height: float) -> None:
    start = sketch.y
    _legend(sketch, figure)
    top = sketch.lines_of([figure.y.title], 0, sketch.y, size=8.5, color=MUTED) - 12
    track = Track(figure.x, max(width_of(text, SMALLEST) for _, text in figure.y.ticks) + 4, sketch.width)
    bottom = min(start - height + 28, top - 50)

    def y_of(value: float) -> float:
        return bottom + figure.y.share(value) * (top - bottom)

    def places(points: list[tuple[float, float]]) -> list[float]:
        """The points on the page, as x, y, x, y and so on."""
        return [each for x, y in points for each in (track.x(x), y_of(y))]

    for value, text in figure.y.ticks:
        sketch.line(track.left, y_of(value), track.right, y_of(value), FAINT if value else MUTED)
        sketch.label(text, track.outer[0] - 4, y_of(value) - 2.5, "end", SMALLEST, color=MUTED)
    if figure.is_slope:  # room for the labels at each end
        track.left, track.right = track.left + 45, track.right - 45
    for series in figure.series:
        stroke = _stroke(sketch, series)
        if series.band:  # beneath the grid, since SVG output drops opacity
            pale = tint(sketch.accent, 0.18)
            sketch.add_beneath(Polygon, places(series.band), fillColor=pale, strokeColor=None)
        if len(series.points) > 1:
            sketch.add(PolyLine, places(series.line), **stroke)
        for point in (each for each in series.points if each.label):
            x, y, color = track.x(point.x), y_of(point.y), stroke["strokeColor"]
            sketch.box(x - 2.5, y - 2.5, 5, 5, fillColor=color, strokeColor=None)
            y += (5 if figure.is_slope else 8) * (1 if point.label == "above" else -1)
            if figure.align(point) == "left":
                sketch.label(point.text, x + 6, y - 3.5, "start", font=BOLD, color=color)
            else:
                sketch.label(point.text, x - 6, y - 3.5, "end", font=BOLD, color=color)
    sketch.y = bottom - 8 * figure.is_slope  # room for a label under zero
    draw_axis(sketch, track)


def draw_figure(sketch: Sketch, figure: Figure, height: float, *, titled: bool) -> Sketch:
    """The sketch with the figure drawn. `height` is a wish: rows and labels take what they need."""
    if titled:
        foot = sketch.text(figure.title, 0, sketch.y, sketch.width, 11, 14, font=BOLD, color=sketch.accent)
        sketch.y = foot - 4
    if isinstance(figure, Icons):
        _icons(sketch, figure, height)
    elif isinstance(figure, Ranges) and len(figure.rows) > _MOST_ROOMY_ROWS:
        _listed_ranges(sketch, figure)
    elif isinstance(figure, Ranges):
        _ranges(sketch, figure, height)
    else:
        _lines(sketch, figure, height)
    return sketch
