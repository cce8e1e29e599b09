"""A Report's parts on the screen."""

from dataclasses import replace
from html import escape

import streamlit as st

from rdcore._report.figures import Axis, Figure, Icons, Lines
from rdcore._report.parts import Exhibit, Headline, KeyNumber, Report
from rdcore._ui import show
from rdcore._ui.show import element

_ROWS_ON_CHART = 25
_LONG_VALUE = 16


def headline(sentence: Headline, language: str) -> None:
    show.html(
        f'<div class="headline">{element("h1", sentence.lead)} {element("p", sentence.detail)}</div>',
        language,
    )


def _key_number(number: KeyNumber) -> str:
    parts = (
        (number.condition, "hint"),
        (number.value, "value long" if len(number.value) > _LONG_VALUE else "value"),
        (number.label, ""),
        (number.span and f"({number.span})", "hint"),
    )
    return f'<div class="number">{" ".join(element("span", text, kind) for text, kind in parts)}</div>'


def _ends(axis: Axis) -> str:
    labels = "".join(element("span", text) for text in (axis.ends[0], axis.title, axis.ends[1]))
    return f'<div class="ends">{labels}</div>'


def _above(figure: Figure) -> str:
    if isinstance(figure, Icons):
        panels = (
            f"<div>{element('strong', each.label)} {element('span', each.caption)}</div>"
            for each in figure.panels
        )
        return f'<div class="pair">{"".join(panels)}</div>'
    if isinstance(figure, Lines):
        keys = "".join(
            element("span", series.label, series.style) for series in figure.series if series.label
        )
        return f'<div class="legend">{keys}</div><p class="hint">{escape(figure.y.title)}</p>'
    return ""


def chart(figure: Figure | None, language: str) -> None:
    from rdcore import _charts

    if figure is None:
        return
    show.html(element("p", figure.title, "caption") + _above(figure), language)
    st.vega_lite_chart(spec=_charts.spec(figure), theme=None, width="stretch", alt=figure.alt)
    if not isinstance(figure, Icons):
        show.html(_ends(figure.x if isinstance(figure, Lines) else figure.axis), language)


def exhibit(part: Exhibit | None, language: str, name: str, *, table: bool = True) -> None:
    """A long chart is shown a stretch at a time, on one scale, always with its overall rows."""
    if part is None:
        return
    figure = part.figure
    count = len(figure.rows) - part.table.totals
    if count > _ROWS_ON_CHART:
        start = st.selectbox(
            "Rows on the chart",
            range(0, count, _ROWS_ON_CHART),
            format_func=lambda at: (
                f"{at + 1} to {min(at + _ROWS_ON_CHART, count)} of {count}, from "
                f"{part.figure.rows[at].label[:40]}"
            ),
            key=f"stretch.{name}.{count}",
        )
        figure = replace(
            figure, rows=(*figure.rows[start : min(start + _ROWS_ON_CHART, count)], *figure.rows[count:])
        )
    chart(figure, language)
    for note in part.notes:
        show.hint(note, language)
    if table:
        show.table(part.table, language, caption=False, cards=True)


def summary(report: Report) -> None:
    """The finding, three numbers and the pictures: the top of page 1."""
    language = report.language
    headline(report.headline, language)
    if report.flags:
        show.notice("\n".join(report.flags), language)
    show.html(f'<div class="numbers">{"".join(map(_key_number, report.key_numbers))}</div>', language)
    chart(report.picture, language)
    if report.contrast:
        show.notice(report.contrast, language)
    chart(report.interval, language)


def trust(report: Report) -> None:
    for part in (report.sure, report.limits, report.cautions):
        show.section(part, report.language)


def statistics(report: Report) -> None:
    with st.expander("The counts and all the measures"):
        show.table(report.counts, report.language)
        show.table(report.measures, report.language)


def groups(report: Report) -> None:
    if report.groups:
        show.text(report.groups.summary, report.language)
        chart(report.groups.reversal, report.language)
        exhibit(report.groups.forest, report.language, "groups")
