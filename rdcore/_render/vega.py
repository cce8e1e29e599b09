"""Figure data → Vega-Lite specifications.

Building an Altair chart costs more than all the statistics, so each kind is built once, free of data,
and every figure fills in a copy.
"""

from functools import cache
from typing import Any

import altair as alt

from rdcore._render.theme import ACCENT, FAINT, GREY, INK, MUTED, PALE_ACCENT
from rdcore._report.figures import Axis, Figure, Icons, Lines, Pairs, Point, Ranges, Row

Spec = dict[str, Any]

_PERSON = "M-.36,-.48a.36,.36 0 1 0 .72,0a.36,.36 0 1 0 -.72,0ZM-.68,.84V.66a.68,.68 0 0 1 1.36,0V.84Z"
_ROWS_WITH_OWN_TEXT_LINE = 6  # on a phone, a longer chart leaves its figures to the tooltip and the table
_LONGEST_LABEL_BESIDE = 18  # on a phone
_PIXELS_PER_CHARACTER = 7
_PALE_BAR = "#9aa7b4"
_TEXT: dict[str, Any] = {"fontSize": 14, "color": INK}
_expr = alt.ExprRef


def _finished(*layers: Any) -> Spec:
    chart = (
        alt.layer(*layers, data=alt.NamedData("rows"))
        .configure(font="Source Sans, sans-serif", background="white")
        .configure_mark(aria=False)  # the alt text and the table speak for the marks
        .configure_view(stroke=None)
        .configure_axis(
            aria=False,
            labelFontSize=13,
            labelColor=MUTED,
            domainColor=MUTED,
            tickColor=MUTED,
            gridColor=FAINT,
            labelLimit=400,
        )
    )
    spec: Spec = chart.to_dict(validate=False)
    return spec | {
        "autosize": {"type": "fit-x", "contains": "padding"},
        "padding": dict.fromkeys(("left", "top", "right", "bottom"), 2),
    }


def _scaled(name: str, **more: Any) -> dict[str, Any]:
    """Scale and axis arguments that read the parameters made by `_axis_params`."""
    labels = f"{name}_labels[indexof({name}_ticks, datum.value)]"
    return {
        "scale": alt.Scale(domain=_expr(f"extent({name}_ticks)"), nice=False, **more),
        "axis": alt.Axis(
            values=_expr(f"{name}_ticks"),
            labelExpr=labels,
            title=None,
            grid=name == "y",
            labelOverlap="greedy",
            labelSeparation=6,
        ),
    }


def _axis_params(name: str, axis: Axis) -> Spec:
    values, labels = zip(*axis.ticks, strict=True)
    return {f"{name}_ticks": list(values), f"{name}_labels": list(labels)}


def _row_labels(chart: Any, y: str) -> Any:
    marks = chart.mark_text(align="left", x=0, y=_expr(y), fontWeight=600, limit=_expr("width"), **_TEXT)
    return marks.encode(text="label:N")


@cache
def _ranges() -> Spec:
    """Labels stand beside the plot where they are short or there is room, and otherwise above each row."""
    base = alt.Chart().encode(tooltip=alt.Tooltip("tip:N"))
    wide = "(width >= label_room + text_room + 320)"
    beside = f"(compact || {wide})"
    left, right = _expr(f"{beside} ? label_room : 0"), _expr(f"width - ({wide} ? text_room : 0)")
    along = _scaled("x", range=[left, right])
    x, y = alt.X("value:Q", **along), _expr(f"datum.top + ({beside} ? step / 2 : step - 14)")
    hollow = "test(/hollow/, datum.mark)"
    middle, is_bar, is_diamond = y.expr, "test(/bar/, datum.mark)", "datum.mark == 'diamond'"
    color = _expr(f"{is_diamond} ? '{ACCENT}' : '{INK}'")
    return _finished(
        alt.Chart().mark_rule(color=FAINT).encode(y=alt.Y("top:Q", scale=None)),
        alt.Chart()
        .mark_rule(
            color=MUTED, y=_expr(f"datum.top + ({beside} ? 0 : step - 25)"), y2=_expr("datum.top + step")
        )
        .encode(x=alt.X(datum=0)),
        base.transform_filter(is_bar)
        .mark_rect(
            y=_expr(f"{middle} - 8"),
            y2=_expr(f"{middle} + 8"),
            stroke=ACCENT,
            strokeWidth=1.5,
            fill=_expr(f"{hollow} ? 'white' : isValid(datum.low) ? '{PALE_ACCENT}' : '{ACCENT}'"),
        )
        .encode(x=x, x2=alt.X2(datum=0)),
        base.transform_filter("isValid(datum.low)")
        .mark_rule(y=y, color=color, strokeWidth=_expr(f"{is_diamond} ? 4 : 1.5"))
        .encode(x=alt.X("low:Q", **along), x2="high:Q"),
        base.transform_filter(f"!{is_bar} && datum.mark != 'none'")
        .mark_point(
            y=y,
            opacity=1,
            shape=_expr(f"{is_diamond} ? 'diamond' : 'square'"),
            size=_expr(f"{is_diamond} ? 330 : max(150 * datum.weight, 20)"),
            fill=_expr(f"{hollow} ? 'white' : {color.expr}"),
            stroke=color,
            strokeWidth=1.2,
        )
        .encode(x=x),
        _row_labels(base, f"{beside} ? {middle} : datum.top + 12"),
        base.transform_filter(f"roomy || {wide} || (!compact && width >= label_room + text_room)")
        .mark_text(
            align=_expr(f"{beside} || !roomy ? 'right' : 'left'"),
            x=_expr(f"{beside} || !roomy ? width : 0"),
            y=_expr(f"{beside} ? {middle} : datum.top + (roomy ? 30 : 12)"),
            limit=_expr("width"),
            **_TEXT,
        )
        .encode(text="text:N"),
    )


def _filled(template: Spec, rows: list[Spec], params: Spec, height: int) -> Spec:
    named = [{"name": name, "value": value} for name, value in params.items()]
    return template | {"datasets": {"rows": rows}, "params": named, "height": height}


def _datum(mark: Row | Point) -> Spec:
    """The mark's fields, with its limits apart."""
    own = dict(vars(mark))
    low, high = own.pop("limits") or (None, None)
    return own | {"low": low, "high": high}


def _layout(figure: Ranges | Pairs) -> Spec:
    """How rows are spaced. Two charts with the same labels have their rows level with each other."""
    longest, roomy = max(len(row.label) for row in figure.rows), len(figure.rows) <= _ROWS_WITH_OWN_TEXT_LINE
    compact = not roomy and longest <= _LONGEST_LABEL_BESIDE
    step, label_room = 66 if roomy else 31 if compact else 48, _PIXELS_PER_CHARACTER * longest + 24
    spacing = {"roomy": roomy, "compact": compact, "step": step, "label_room": label_room}
    return _axis_params("x", figure.axis) | spacing


def _fill_ranges(figure: Ranges) -> Spec:
    layout, rows = _layout(figure), []
    for at, row in enumerate(figure.rows):
        rows.append(_datum(row) | {"top": at * layout["step"], "tip": f"{row.label}: {row.text}"})
    layout["text_room"] = _PIXELS_PER_CHARACTER * max(len(row.text) for row in figure.rows) + 12
    return _filled(_ranges(), rows, layout, layout["step"] * len(rows))


@cache
def _pairs() -> Spec:
    base = alt.Chart().encode(tooltip=alt.Tooltip("tip:N"))
    beside, thick = "(compact || width >= label_room + 260)", "(roomy ? 17 : 12)"
    x = alt.X("value:Q", **_scaled("x", range=[_expr(f"{beside} ? label_room : 0"), _expr("width - 34")]))
    top = f"datum.top + ({beside} ? step / 2 : step - {thick} - 3) + (datum.side - 1) * {thick}"
    drawn = base.transform_filter("isValid(datum.value)").encode(x=x)
    return _finished(
        alt.Chart().mark_rule(color=FAINT).encode(y=alt.Y("top:Q", scale=None)),
        drawn.mark_rect(
            y=_expr(top),
            y2=_expr(f"{top} + {thick} - 1"),
            fill=_expr(f"datum.side ? '{ACCENT}' : '{_PALE_BAR}'"),
        ).encode(x2=alt.X2(datum=0)),
        drawn.mark_text(
            align="left", dx=4, y=_expr(f"{top} + {thick} / 2"), fontSize=_expr("roomy ? 14 : 12"), color=INK
        ).encode(text="text:N"),
        _row_labels(base.transform_filter("datum.side == 0"), f"datum.top + ({beside} ? step / 2 : 12)"),
    )


def _fill_pairs(figure: Pairs) -> Spec:
    layout, rows = _layout(figure), []
    for at, row in enumerate(figure.rows):
        sides = zip(figure.names.swapped(), row.values.swapped(), row.texts.swapped(), strict=True)
        for side, (name, value, text) in enumerate(sides):
            own = {"label": row.label, "side": side, "value": value, "text": text}
            rows.append(own | {"top": at * layout["step"], "tip": f"{row.label}, {name}: {text}"})
    return _filled(_pairs(), rows, layout, layout["step"] * len(figure.rows))


@cache
def _icons() -> Spec:
    cell = "min((width / 2 - 8) / columns, pitch)"
    return _finished(
        alt.Chart()
        .mark_point(
            opacity=1,
            x=_expr(f"datum.panel * (width / 2 + 8) + (datum.column + 0.5) * {cell}"),
            y=_expr("(datum.row + 0.5) * pitch"),
            shape=_expr(f"columns == 10 ? '{_PERSON}' : 'square'"),
            size=_expr(f"pow({cell} * (columns == 10 ? 1 : 0.72), 2)"),
            fill=_expr(f"['{ACCENT}', 'white', '{GREY}'][datum.kind]"),
            stroke=_expr(f"datum.kind == 1 ? '{ACCENT}' : null"),
            strokeWidth=_expr("columns == 10 ? 1.6 : 1"),
        )
        .encode(tooltip=alt.Tooltip("tip:N"))
    )


def _fill_icons(figure: Icons) -> Spec:
    columns, pitch = (10, 24) if figure.size == 100 else (25, 8)
    rows = []
    for number, panel in enumerate(figure.panels):
        for kind, places in enumerate(figure.places(panel)):
            tip = f"{panel.label}: {panel.caption}. {figure.kinds[kind]}"
            own = {"panel": number, "kind": kind, "tip": tip}
            rows += [own | {"column": at % columns, "row": at // columns} for at in places]
    return _filled(_icons(), rows, {"columns": columns, "pitch": pitch}, figure.size // columns * pitch)


@cache
def _lines() -> Spec:
    x = alt.X("x:Q", **_scaled("x", padding=_expr("inset")))
    base = alt.Chart().encode(x=x, y=alt.Y("y:Q", **_scaled("y")))
    color = _expr(f"datum.style == 'other' ? '{MUTED}' : '{ACCENT}'")
    styles: dict[str, dict[str, Any]] = {
        "main": {"color": ACCENT, "strokeWidth": 3.5},
        "other": {"color": MUTED, "strokeWidth": 1.5},
        "dashed": {"color": ACCENT, "strokeWidth": 1.5, "strokeDash": [5, 4]},
    }
    labelled = base.transform_filter("datum.label != ''")
    return _finished(
        base.transform_filter("isValid(datum.low)")
        .mark_area(color=ACCENT, opacity=0.18)
        .encode(y=alt.Y("low:Q", **_scaled("y")), y2="high:Q"),
        alt.Chart().mark_rule(color=MUTED).encode(y=alt.Y(datum=0)),
        *(
            base.transform_filter(f"datum.style == '{name}'").mark_line(**style).encode(detail="series:N")
            for name, style in styles.items()
        ),
        labelled.mark_square(size=90, opacity=1, color=color),
        labelled.mark_text(
            fontSize=14,
            fontWeight=600,
            color=color,
            align=_expr("datum.align"),
            dx=_expr("datum.align == 'left' ? 9 : datum.align == 'right' ? -9 : 0"),
            dy=_expr("(datum.label == 'above' ? -1 : 1) * (inset && datum.align != 'center' ? 7 : 15)"),
        ).encode(text="text:N"),
        base.mark_circle(size=500, opacity=0).encode(tooltip=alt.Tooltip("tip:N")),
    )


def _fill_lines(figure: Lines) -> Spec:
    rows = []
    for number, series in enumerate(figure.series):
        for point in series.points:
            own = _datum(point) | {"label": point.label or "", "align": figure.align(point)}
            tip = ": ".join(filter(None, [series.label, point.text]))
            rows.append(own | {"series": number, "style": series.style, "tip": tip})
    inset = {"inset": 44 if figure.is_slope or figure.is_trend else 0}
    return _filled(_lines(), rows, _axis_params("x", figure.x) | _axis_params("y", figure.y) | inset, 240)


def spec(figure: Figure | Pairs) -> Spec:
    """The drawing alone. Its title, legend and axis names are real text around it, so that they wrap."""
    if isinstance(figure, Icons):
        return _fill_icons(figure)
    if isinstance(figure, Pairs):
        return _fill_pairs(figure)
    return _fill_ranges(figure) if isinstance(figure, Ranges) else _fill_lines(figure)
