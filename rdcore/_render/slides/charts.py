"""Figures as PowerPoint's own charts, where it has the type. Their data can be edited."""

import io
from collections.abc import Sequence
from typing import Any

from pptx.chart.data import CategoryChartData
from pptx.enum import chart as xl
from pptx.enum.dml import MSO_LINE
from pptx.util import Pt
from reportlab.lib.colors import Color

from rdcore._render.drawing.style import FAINT, GREY, INK, MUTED
from rdcore._render.excel import new_workbook
from rdcore._render.office import FONT
from rdcore._render.slides.text import Area, paint, rgb
from rdcore._report.figures import Figure, Icons, Lines, Ranges, Row, Series

_MOST_CHARACTERS_UNDER = 180  # all the columns; longer labels would be turned on their side
_Column = tuple[str, Sequence[float | None]]


def _workbook(categories: Sequence[str], columns: Sequence[_Column]) -> bytes:
    """The chart's data. The library's own workbook would take a label such as =A1 for a formula."""
    with new_workbook(out := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for row, category in enumerate(categories, 1):
            sheet.write_string(row, 0, category)
        for column, (name, values) in enumerate(columns, 1):
            sheet.write_string(0, column, name)
            sheet.write_column(1, column, values)
    return out.getvalue()


def _frame(shapes: Any, kind: Any, area: Area, categories: Sequence[str], columns: Sequence[_Column]) -> Any:
    data: Any = CategoryChartData()  # type: ignore[no-untyped-call]
    data.categories = categories
    for name, values in columns:
        data.add_series(name, values)
    frame = shapes.add_chart(kind, *area.emu, data)
    chart = frame.chart
    chart.part.chart_workbook.update_from_xlsx_blob(_workbook(categories, columns))
    chart.has_title = chart.has_legend = False
    chart.font.name, chart.font.size, chart.font.color.rgb = FONT, Pt(14), rgb(INK)
    chart.category_axis.format.line.color.rgb = rgb(MUTED)
    chart.category_axis.major_tick_mark = xl.XL_TICK_MARK.NONE
    chart.category_axis.tick_label_position = xl.XL_TICK_LABEL_POSITION.LOW
    return frame


def _columns(shapes: Any, title: str, rows: Sequence[Row], area: Area, accent: Color) -> Any:
    values = [row.value for row in rows]
    # The figures go under the columns, where there is room: a label over one is wrapped to a few letters.
    labels = [f"{row.label}: {row.text}" for row in rows]
    frame = _frame(shapes, xl.XL_CHART_TYPE.COLUMN_CLUSTERED, area, labels, [(title, values)])
    axis, plot = frame.chart.value_axis, frame.chart.plots[0]
    axis.visible = axis.has_major_gridlines = plot.vary_by_categories = False
    axis.minimum_scale, plot.gap_width = 0, 70
    # Left to itself, LibreOffice slants a long label where it could wrap it, and the columns get no room.
    frame.chart.category_axis.tick_labels.font.size = Pt(14)
    frame.chart.category_axis._element.find(".//{*}bodyPr").set("rot", "0")
    for at, row in enumerate(rows):
        paint(plot.series[0].points[at].format, GREY if row.mark == "hollow-bar" else accent)
    return frame


def _stroke(drawn: Any, series: Series, accent: Color) -> None:
    drawn.smooth, drawn.marker.style, line = False, xl.XL_MARKER_STYLE.NONE, drawn.format.line
    line.color.rgb = rgb(MUTED if series.style == "other" else accent)
    line.width = Pt(3 if series.style == "main" else 1.5)
    line.dash_style = MSO_LINE.DASH if series.style == "dashed" else MSO_LINE.SOLID
    for at, point in enumerate(series.points):
        if point.label:
            side = xl.XL_LABEL_POSITION.ABOVE if point.label == "above" else xl.XL_LABEL_POSITION.BELOW
            run = drawn.points[at].data_label.text_frame.paragraphs[0].add_run()
            run.text, run.font.size, run.font.bold, run.font.color.rgb = point.text, Pt(13), True, rgb(INK)
            drawn.points[at].data_label.position = side


def _lines(shapes: Any, figure: Lines, area: Area, accent: Color) -> Any:
    columns = [(each.label, [point.y for point in each.points]) for each in figure.series]
    frame = _frame(shapes, xl.XL_CHART_TYPE.LINE_MARKERS, area, [text for _, text in figure.x.ticks], columns)
    chart, axis = frame.chart, frame.chart.value_axis
    chart.has_legend = True
    chart.legend.position, chart.legend.include_in_layout = xl.XL_LEGEND_POSITION.BOTTOM, False
    axis.minimum_scale = figure.y.low
    axis.major_gridlines.format.line.color.rgb = axis.format.line.color.rgb = rgb(FAINT)
    title = axis.axis_title.text_frame.paragraphs[0].add_run()
    title.text, title.font.size, title.font.bold = figure.y.title, Pt(12), False
    for drawn, series in zip(chart.plots[0].series, figure.series, strict=True):
        _stroke(drawn, series, accent)
    return frame


def _as_bars(figure: Figure) -> Sequence[Row]:
    """The figure's rows, if plain bars from zero can show all of it."""
    if isinstance(figure, Icons):
        return [
            Row(label=panel.label, text=panel.caption, value=panel.filled, mark="bar" if at else "hollow-bar")
            for at, panel in enumerate(figure.panels)
        ]
    rows = figure.rows if isinstance(figure, Ranges) else ()
    is_plain = all(row.mark in ("bar", "hollow-bar") and row.value >= 0 and not row.limits for row in rows)
    return rows if is_plain else ()


def _is_plain_lines(figure: Lines) -> bool:
    """Whether each line has a point at each mark, and no shaded range, for which PowerPoint has no type."""
    marks = [value for value, _ in figure.x.ticks]
    has_range = any(point.limits for each in figure.series for point in each.points)
    return not has_range and all([point.x for point in each.points] == marks for each in figure.series)


def add_chart(shapes: Any, figure: Figure, area: Area, accent: Color) -> Any | None:
    """The chart's shape, or None for a figure that must go in as a picture."""
    rows = _as_bars(figure)
    if rows and max(len(row.label + row.text) for row in rows) * len(rows) <= _MOST_CHARACTERS_UNDER:
        return _columns(shapes, figure.title, rows, area, accent)
    if isinstance(figure, Lines) and _is_plain_lines(figure):
        return _lines(shapes, figure, area, accent)
    return None
