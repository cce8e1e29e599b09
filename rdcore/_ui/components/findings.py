"""A Document's sections on the screen."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import streamlit as st

from rdcore._report.catalogue import said
from rdcore._report.document import (
    Block,
    Callout,
    Document,
    Exhibit,
    KeyNumber,
    KeyNumbers,
    Paragraph,
    Steps,
    TableBlock,
    joined,
    plain,
)
from rdcore._report.figures import Figure, Icons, Lines, Pairs, Ranges
from rdcore._ui.components import show
from rdcore._ui.components.show import element

_ROWS_ON_CHART = 25
_LONG_VALUE = 16


def _key_number(number: KeyNumber) -> str:
    parts = (
        (number.condition, "hint condition"),
        (number.value, "value long" if len(number.value) > _LONG_VALUE else "value"),
        (number.label, ""),
        (number.span and f"({number.span})", "hint"),
    )
    return f'<div class="number">{" ".join(element("span", text, kind) for text, kind in parts)}</div>'


def _legend(keys: Iterable[tuple[str, str]]) -> str:
    return f'<div class="legend">{"".join(element("span", label, style) for label, style in keys)}</div>'


def _above(figure: Figure | Pairs) -> str:
    if isinstance(figure, Icons):
        panels = (
            f"<div>{element('strong', each.label)} {element('span', each.caption)}</div>"
            for each in figure.panels
        )
        return f'<div class="pair">{"".join(panels)}</div>'
    if isinstance(figure, Pairs):
        return _legend([(figure.names.comparison, "pale-bar"), (figure.names.program, "bar")])
    if isinstance(figure, Lines):
        keys = [(series.label, series.style) for series in figure.series if series.label]
        return _legend(keys) + element("p", figure.y.title, "hint")
    return ""


def chart(figure: Figure | Pairs, language: str, key: str = "") -> None:
    import pyarrow as pa

    from rdcore._render import vega

    spec = vega.spec(figure)
    # Given plain rows, Streamlit goes through pandas, which costs more than the rest of the chart.
    spec["datasets"] = {name: pa.Table.from_pylist(rows) for name, rows in spec["datasets"].items()}
    with st.container(gap="xsmall"):
        above = element("p", key, "hint") if key else _above(figure)
        show.html(element("p", figure.title, "caption") + above, language)
        st.vega_lite_chart(spec=spec, theme=None, width="stretch", alt=figure.alt)
        if not isinstance(figure, Icons):
            axis = figure.x if isinstance(figure, Lines) else figure.axis
            left, right = axis.ends[0].replace("← ", "←\u00a0"), axis.ends[1].replace(" →", "\u00a0→")
            labels = "".join(element("span", text) for text in (left, axis.title, right))
            show.html(f'<div class="ends">{labels}</div>', language)


def stretch(labels: Sequence[str], name: str, language: str) -> slice:
    """The rows to show of a long chart, after drawing the control that picks them."""
    count = len(labels)
    if count <= _ROWS_ON_CHART:
        return slice(None)
    start = st.selectbox(
        said("rows_on_chart", language),
        range(0, count, _ROWS_ON_CHART),
        format_func=lambda at: f"{at + 1}–{min(at + _ROWS_ON_CHART, count)} / {count}: {labels[at][:40]}…",
        key=f"stretch.{name}.{count}",
    )
    return slice(start, start + _ROWS_ON_CHART)


def _exhibit(part: Exhibit, language: str, name: str, *, table: bool) -> None:
    """A long chart is shown a stretch at a time, on one scale, always with its overall rows."""
    count = len(part.figure.rows) - part.table.totals
    rows, overall = part.figure.rows[:count], part.figure.rows[count:]
    shown = rows[stretch([row.label for row in rows], name, language)]
    chart(replace(part.figure, rows=(*shown, *overall)), language)
    for note in part.notes:
        show.hint(note, language)
    if table:
        show.table(part.table, language, caption=False, cards=True)


def _block(block: Block, language: str, name: str, *, table: bool) -> None:
    match block:
        case Paragraph():
            show.html(show.paragraph_markup(block), language)
        case Callout():
            show.notice("\n".join(block.lines), language)
        case KeyNumbers():
            show.html(f'<div class="numbers">{"".join(map(_key_number, block.numbers))}</div>', language)
        case Steps():
            show.html(f"<ol>{''.join(element('li', step) for step in block.steps)}</ol>", language)
        case TableBlock():
            show.table(block, language)
        case Exhibit():
            _exhibit(block, language, name, table=table)
        case Icons() | Lines() | Ranges():  # the headline is `answer`'s to draw
            chart(block, language)


def sections(document: Document, *ids: str, heading: bool = True, table: bool = True) -> None:
    """Draw those of the sections that the document has. `table` adds each chart's table."""
    for section in document.pick(ids):
        title = element("h2", section.title) if heading and section.title else ""
        if len(section.paragraphs) == len(section.blocks):  # one element, so that its lines sit close
            show.html(title + "".join(map(show.paragraph_markup, section.paragraphs)), document.language)
            continue
        if title:
            show.html(title, document.language)
        for block in section.blocks:
            _block(block, document.language, section.id, table=table)


def card(document: Document, *ids: str, table: bool = True) -> None:
    """Those of the sections that the document has, on one panel. With none, there is no panel."""
    if document.pick(ids):
        with show.card(ids[0]):
            sections(document, *ids, table=table)


def budget_years(document: Document) -> None:
    """The budget's chart and years, for a page that has already given its cost."""
    sections(document, "budget-chart", "plan-chart")
    for part in document.pick(["budget-table", "plan-table"]):
        show.hint(joined(plain(each.text) for each in part.sentences[1:]), document.language)
        show.table(document.find(TableBlock, part.id)[0], document.language)
