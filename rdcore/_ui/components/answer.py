"""The top of Results and of the reading view: the answer, how far to trust it, three numbers and pictures."""

from collections.abc import Callable

import streamlit as st

from rdcore._analysis import Results
from rdcore._report import Document
from rdcore._report.figures import Ranges
from rdcore._report.front import CAUTIONS, fronted, picture_of
from rdcore._ui.components import findings, show
from rdcore._ui.components.show import element

_DECISION = ("participants", "scale", "sure")
_LONG_HEADLINE = 75  # characters; a longer one is set smaller, to keep the picture in view
_MOST_ROWS_BESIDE_PICTURE = 10


def _rows(document: Document, name: str) -> int:
    figure = document.figures.get(name)
    return len(figure.rows) if isinstance(figure, Ranges) else 0


def _second_picture(results: Results, document: Document) -> str:
    """The id of a chart that adds to the three numbers and fits beside the first, or ""."""
    if document.get("since-start"):
        return "since-start"
    if results.headline.likeness.adjustment and document.get("picture"):
        return "range"
    return "groups" if 0 < _rows(document, "groups") <= _MOST_ROWS_BESIDE_PICTURE else ""


def draw(
    results: Results, document: Document, byline: str = "", *, guide: Callable[[], object] | None = None
) -> bool:
    """Whether the groups' chart was among the pictures drawn. Without a fair test, the guide to one leads."""
    document = fronted(document, CAUTIONS)
    fairness, headline = results.headline.fairness, document.headline
    grade = element("span", headline.grade, f"badge {fairness.grade if fairness else ''}")
    top = f'<p class="badges">{grade} {element("span", byline, "hint")}</p>'
    size = "long" if len(headline.lead) > _LONG_HEADLINE else ""
    words = f"{element('h1', headline.lead, size)} {element('p', headline.detail)}"
    show.html(f'{top}<div class="headline">{words}</div>', document.language)
    leads = guide is not None and fairness is not None and fairness.grade == "none"
    if guide and leads:
        guide()
    with st.container(key="figures"):
        findings.sections(document, "origin", *["flags"] * (not leads), "key-numbers")
    first, second = picture_of(document), ""
    if document.get(first):
        second = _second_picture(results, document)
        left, right = st.columns(2)
        with left:
            # The range alone only repeats the first number. With two rows it sets two views side by side.
            also = ["range"] if "range" not in (first, second) and _rows(document, "range") > 1 else []
            findings.card(document, first, "contrast", *also)
        with right:
            findings.card(document, *([second] if second else _DECISION), table=False)
    if guide and not leads:
        guide()
    if (second or not document.get(first)) and (decision := document.pick(_DECISION)):
        for place, section in zip(st.columns(len(decision)), decision, strict=True):
            with place:
                findings.card(document, section.id)
    return second == "groups"
