"""Figures as inline SVG. Places are percentages, so a chart fits any width while its text keeps its size."""

import math
from collections.abc import Iterable, Iterator

from rdcore._render.web.markup import empty, tag, text
from rdcore._report.figures import Axis, Figure, Icons, Lines, Panel, Point, Ranges, Row, Series

_CHARACTERS_ACROSS = 44  # of an axis on a phone
_ICONS = {  # the columns, and one icon from the corner of its cell, which is 20 across
    100: (20, "m6.4 5.2a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0zm-3.2 13.2v-1.8a6.8 6.8 0 0 1 13.6 0v1.8z"),
    1_000: (50, "m2 2h15v15h-15z"),
}
_CELL = 20
_SLOPE_INSET = 22  # percent at each side, for the labels at the ends of the lines


def _percent(share: float) -> str:
    return f"{share:.2f}%"


def _decoration(*shapes: str, **size: int) -> str:
    return tag("svg", *shapes, **size, aria_hidden="true")


def _panel(figure: Icons, panel: Panel) -> str:
    columns, icon = _ICONS[figure.size]
    paths = []
    for kind, own in zip(("filled", "marked", "plain"), figure.places(panel), strict=True):
        places = (divmod(each, columns) for each in own)
        outline = "".join(f"M{column * _CELL} {row * _CELL}{icon}" for row, column in places)
        paths += [empty("path", kind=kind, d=outline)] if outline else []
    box = f"0 0 {columns * _CELL} {figure.size // columns * _CELL}"
    grid = tag("svg", *paths, viewBox=box, role="img", aria_label=f"{panel.label}: {panel.caption}")
    return tag("div", tag("p", text("b", panel.label), " ", text("span", panel.caption)), grid)


def _across(axis: Axis, value: float, inset: float) -> float:
    return inset + 100 * axis.share(value) * (1 - inset / 50)


def _axis(axis: Axis, inset: float = 0, *, has_margins: bool = False) -> str:
    """With no margins to reach into, a long label at either end starts from its tick."""
    marks = [empty("line", x1=_percent(inset), x2=_percent(100 - inset), y1=1, y2=1)]
    places = (_percent(_across(axis, value, inset)) for value, _ in axis.ticks)
    marks += [empty("line", x1=x, x2=x, y1=1, y2=6) for x in places]
    widest = max(len(label) for _, label in axis.ticks) + 2
    for value, label in axis.thinned(math.ceil(widest * len(axis.ticks) / _CHARACTERS_ACROSS)):
        x = _across(axis, value, inset)
        at_edge = {0: "start", 100: "end"}.get(round(x)) if label[2:] and not has_margins else None
        marks.append(text("text", label, x=_percent(x), y=19, text_anchor=at_edge or "middle"))
    ends = tag("p", *(text("span", end) for end in axis.ends), kind="ends") if any(axis.ends) else ""
    return tag("div", _decoration(*marks, height=24), ends, text("p", axis.title), kind="axis")


def _marks(axis: Axis, row: Row) -> Iterator[str]:
    zero, value = 100 * axis.share(0), 100 * axis.share(row.value)
    yield empty("line", kind="zero", x1=_percent(zero), x2=_percent(zero), y2="100%")
    if row.mark in ("bar", "hollow-bar"):
        kind = "marked" if row.mark == "hollow-bar" else "pale" if row.limits else "filled"
        left, width = min(zero, value), max(abs(value - zero), 0.2)
        yield empty("rect", kind=kind, x=_percent(left), y="20%", width=_percent(width), height="60%")
    if row.limits:
        low, high = (_percent(100 * axis.share(limit)) for limit in row.limits)
        kind = "main" if row.mark == "diamond" else "span"
        yield empty("line", kind=kind, x1=low, x2=high, y1="50%", y2="50%")
    if row.mark == "diamond":
        yield tag("svg", empty("path", kind="filled", d="M-8 0 0-8 8 0 0 8z"), x=_percent(value), y="50%")
    elif row.mark in ("square", "hollow"):
        side = round(max(11 * math.sqrt(row.weight), 4), 1)
        square = empty("rect", kind=row.mark, x=-side / 2, y=-side / 2, width=side, height=side)
        yield tag("svg", square, x=_percent(value), y="50%")


def _ranges(figure: Ranges) -> str:
    rows = (
        tag(
            "div",
            tag("b", text("span", row.label)),
            " ",
            tag("span", text("span", row.text), kind="value"),
            _decoration(*_marks(figure.axis, row), height=28),
            kind="row total" if row.mark == "diamond" and len(figure.rows) > 1 else "row",
        )
        for row in figure.rows
    )
    return tag("div", *rows, _axis(figure.axis), kind="ranges")


def _place(figure: Lines, x: float, y: float) -> tuple[float, float]:
    return _across(figure.x, x, _SLOPE_INSET * figure.is_slope), 100 - 100 * figure.y.share(y)


def _corners(figure: Lines, points: Iterable[tuple[float, float]]) -> str:
    return " ".join("{:.2f},{:.2f}".format(*_place(figure, x, y)) for x, y in points)


def _labelled_point(figure: Lines, series: Series, point: Point) -> str:
    x, y = _place(figure, point.x, point.y)
    aside, anchor = (8, "start") if figure.align(point) == "left" else (-8, "end")
    label = text("text", point.text, x=aside, y=-3 if point.label == "above" else 13, text_anchor=anchor)
    return tag("svg", empty("circle", r=4), label, x=_percent(x), y=_percent(y), kind=f"point {series.style}")


def _grid(axis: Axis) -> Iterator[str]:
    for value, label in axis.ticks:
        y = _percent(100 - 100 * axis.share(value))
        yield empty("line", kind="grid" if value else "zero", x2="100%", y1=y, y2=y)
        yield text("text", label, x=-6, y=y, dy=4, text_anchor="end")


def _lines(figure: Lines) -> str:
    keys, bands, lines, labels = [], [], [], []
    for each in figure.series:
        if each.label:
            sample = _decoration(empty("line", kind=each.style, x2=26, y1=5, y2=5), width=26, height=10)
            keys.append(tag("span", sample, text("span", each.label)))
        if each.band:
            bands.append(empty("polygon", kind="band", points=_corners(figure, each.band)))
        lines.append(empty("polyline", kind=each.style, points=_corners(figure, each.line)))
        labels += [_labelled_point(figure, each, point) for point in each.points if point.label]
    stretched = tag("svg", *bands, *lines, viewBox="0 0 100 100", preserveAspectRatio="none")
    plot = tag("svg", *_grid(figure.y), stretched, *labels, height=210, role="img", aria_label=figure.alt)
    margin = 0.45 * max(len(label) for _, label in figure.y.ticks) + 0.6
    axis = _axis(figure.x, _SLOPE_INSET * figure.is_slope, has_margins=True)
    inside = tag("div", plot, axis, kind="plot", style=f"margin-left:{margin:.1f}rem")
    legend = tag("p", *keys, kind="legend")
    return tag("div", legend, text("p", figure.y.title, kind="note"), inside, kind="lines")


def chart(figure: Figure) -> str:
    if isinstance(figure, Icons):
        return tag("div", *(_panel(figure, panel) for panel in figure.panels), kind="icons")
    return _ranges(figure) if isinstance(figure, Ranges) else _lines(figure)
