"""Text and tables on the screen. Streamlit reads labels as Markdown, so users' text goes through here."""

import json
import re
from collections.abc import Callable, Sequence
from html import escape
from itertools import zip_longest

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rdcore._report.document import Paragraph, TableBlock

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
_MARKUP = re.compile(r"[*_`~\[\]<>\\#|&@=]|\$.*\$|:\S|--|(?i:www)\.|^[-+]|^\d+[.)]")
_FIGURE_AND_RANGE = re.compile(r"([^()]{1,30}) (\([^()]+\))")
_ROWS_BEFORE_SCROLLING = 18
_COLUMNS_ON_PHONE = 4
_LONGEST_UNBROKEN = 13


def literal(label: str) -> str:
    """The text, escaped for a widget's label.

    The word joiner stops links, emoji codes and arrows from being rewritten.
    Screen readers are given the escapes too, so a label that Markdown would leave alone gets none.
    """
    return _PUNCTUATION.sub("\u2060\\\\\\1", label) if _MARKUP.search(label) else label


def element(tag: str, content: str, kind: str = "") -> str:
    attributes = f' class="{kind}"' if kind else ""
    return f"<{tag}{attributes}>{escape(content)}</{tag}>"


def html(markup: str, language: str = "en") -> None:
    st.html(f'<div class="rd" lang="{language}">{markup}</div>')


def card(name: str) -> DeltaGenerator:
    """A white panel. Its name must be the only one like it on the page."""
    return st.container(key=f"card-{name}", height="stretch", gap="small")


def folded(name: str, label: str, draw: Callable[[], object]) -> None:
    """An expander whose contents cost nothing until it is opened."""
    fold = st.expander(label, key=f"fold-{name}", on_change="rerun")
    if fold.open:
        with fold:
            draw()


def title(content: str, language: str = "en") -> None:
    html(element("h1", content), language)


def subheading(content: str, language: str = "en") -> None:
    html(element("h2", content), language)


def text(content: str, language: str = "en") -> None:
    html(element("p", content), language)


def hint(content: str, language: str = "en") -> None:
    """Streamlit's own captions are too pale to pass WCAG."""
    html(element("p", content, "hint"), language)


def _box(content: str, kind: str, role: str, language: str) -> None:
    """With nothing to say it still holds its place: a field that moves loses what is being typed in it."""
    if not content:
        st.empty()
        return
    lines = "".join(element("p", line) for line in content.splitlines())
    html(f'<div class="box {kind}" role="{role}">{lines}</div>', language)


def problem(content: str, language: str = "en") -> None:
    _box(content, "problem", "alert", language)


def notice(content: str, language: str = "en") -> None:
    _box(content, "notice", "note", language)


def paragraph_markup(paragraph: Paragraph) -> str:
    runs = (element("strong", run) if at % 2 else escape(run) for at, run in enumerate(paragraph.runs))
    return f"<p>{''.join(runs)}</p>"


def _unbroken(cell: str) -> str:
    """A cell's markup. A short figure, such as "$7.5 million", stays on one line."""
    return element("span", cell, "short") if len(cell) <= _LONGEST_UNBROKEN else escape(cell)


def _figure(cell: str) -> str:
    """A cell's markup, with a figure's range on a quieter line of its own."""
    if found := _FIGURE_AND_RANGE.fullmatch(cell):
        return f"{escape(found[1])} {element('span', found[2], 'hint range')}"
    return _unbroken(cell)


def _heading_cell(cell: str, scope: str, unit: str = "") -> str:
    of_card = unit and f' data-unit="{escape(unit)}"'
    return f'<th scope="{scope}"{of_card}>{_unbroken(cell)}</th>' if cell else "<td></td>"


def _row(
    row: Sequence[str], labels: Sequence[str], order: Sequence[float | None], unit: str, *, is_total: bool
) -> str:
    heading, *others = row
    markup = _figure if len(row) > _COLUMNS_ON_PHONE else _unbroken
    cells = (f"<td{label}>{markup(cell)}</td>" for label, cell in zip_longest(labels, others, fillvalue=""))
    sorted_by = f' data-order="{json.dumps(order)}"' if order else ""
    start = '<tr class="total">' if is_total else f"<tr{sorted_by}>"
    return f"{start}{_heading_cell(heading, 'row', unit)}{''.join(cells)}</tr>"


def table(
    part: TableBlock,
    language: str = "en",
    *,
    caption: bool = True,
    cards: bool = False,
    order: Sequence[Sequence[float | None]] = (),
) -> None:
    """With an `order` for each cell, a click on a heading sorts the rows. tab.js does that."""
    # On a phone, a row of sentences becomes a card, where each cell repeats its heading.
    as_cards = part.of_prose or (cards and len(part.header) > _COLUMNS_ON_PHONE)
    if part.of_figures:  # which cannot wrap, so fewer of them fit, and one that is cut off would be misread
        as_cards = len(part.header) >= _COLUMNS_ON_PHONE
    labels = [f' data-label="{escape(name)}"' if as_cards else "" for name in part.header[1:]]
    first_total = len(part.rows) - part.totals
    sorter = '<th scope="col"><button type="button" class="sort">{}</button></th>'
    head = "".join(
        sorter.format(escape(each)) if order else _heading_cell(each, "col") for each in part.header
    )
    rows = enumerate(zip(part.rows, order or [()] * len(part.rows), strict=True))
    body = "".join(_row(row, labels, own, part.unit, is_total=at >= first_total) for at, (row, own) in rows)
    is_tall = len(part.rows) > _ROWS_BEFORE_SCROLLING
    kinds = " tall" * is_tall + " cards" * as_cards + " figures" * part.of_figures
    above = element("p", part.title, "caption") if caption else ""
    named = f'aria-label="{escape(part.title)}"'
    markup = f"<table {named}><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    html(f'{above}<div class="table{kinds}" role="group" tabindex="0" {named}>{markup}</div>', language)


def grid(caption: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    table(TableBlock(title=caption, header=tuple(header), rows=tuple(map(tuple, rows))))
