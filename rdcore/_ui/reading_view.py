"""The reading view that a link or a publication opens. All of it is in the findings' language."""

from html import escape

import streamlit as st

from rdcore._analysis import Results
from rdcore._render.web.markup import data_address
from rdcore._report import Document, outlines
from rdcore._report.catalogue import said
from rdcore._report.document import Exhibit
from rdcore._ui import exports, links, rail, session
from rdcore._ui.components import answer, breakdown, district, findings, questions, show
from rdcore._ui.state import steps


def _masthead(document: Document, *, is_published: bool) -> None:
    if is_published:  # it has its date and any correction
        inputs = session.study(), session.visit().publication
        document = session.kept("edition", inputs, lambda: exports.job().document())
    top, language, mark = document.masthead, document.language, rail.brand()
    if is_published and (logo := session.study().wording.branding.logo):  # the agency's, in place of ours
        mark = f'<img class="logo" src="{data_address("image/png", logo)}" alt="{escape(document.logo_alt)}">'
    with st.container(horizontal=True, vertical_alignment="center", key="masthead"):
        names = show.element("p", top.title, "name") + show.element("p", top.byline, "hint")
        show.html(f"{mark}<div>{names}</div>", language)
        if exports.awaits_privacy_choice():
            show.hint(said("no_pdf", language), language)
        elif session.work().refused:
            show.problem(said("mend_first", language), language)
        else:
            exports.button(said("download", language), "pdf", type="primary", icon=":material/download:")
    if lines := document.lines("edition"):
        show.notice("\n".join(lines), language)


def _scale(results: Results, document: Document) -> None:
    if results.headline.at_scale.budget is None:
        findings.card(document, "roll-outs", "reach", "value", *outlines.BUDGET, table=False)
        return
    with show.card("budget"):
        findings.sections(document, "reach")
        findings.budget_years(document)
        findings.sections(document, "budget-payers", "budget-options")
        findings.sections(document, "budget-notes" if document.get("budget-notes") else "value")


def _ways_on(language: str) -> None:
    now, sent = session.visit(), session.visit().as_sent
    assert sent
    if session.kept("translatable", sent, lambda: steps.can_be_translated(sent)):
        questions.language(language)
    with st.container(horizontal=True):
        if st.button(said("copy", language), key="copy"):
            links.take_copy()
            st.switch_page(now.pages["Results"])
        if now.history and now.history[-1].study:
            st.button(said("back", language), key="back", on_click=links.leave)


def draw() -> None:
    results, document = session.analyzed()
    language, is_published = document.language, session.work().origin == "publication"
    _masthead(document, is_published=is_published)
    shows_groups = answer.draw(results, document, "" if is_published else said("unchecked", language))
    findings.card(document, "over-time")
    findings.card(document, "checks", "head-start", "balance")
    findings.sections(document, "note")
    findings.card(document, "request", "about", "contact")
    findings.card(document, "comparisons")
    _scale(results, document)
    if results.headline.wanted is not None:  # or nothing is projected
        with show.card("own-district"):
            show.subheading(said("own_district", language), language)
            with st.container():
                district.draw(results, language)
            if not session.work().refused:
                findings.sections(document, "district", heading=False)
    if results.headline.breakdowns and (found := breakdown.chosen_among_kept(results, language)):
        breakdown.draw(found, language)
    elif not shows_groups:
        findings.card(document, "groups", "groups-summary")
    findings.card(document, "raw-and-adjusted")
    with st.expander(said("measures" if results.headline.published else "statistics", language)):
        for exhibit in document.find(Exhibit, "groups") if shows_groups else ():  # its chart is above
            show.table(exhibit.table, language, cards=True)
        findings.sections(document, *outlines.STATISTICS)
    with st.expander(said("background", language)):
        findings.sections(document, "limits", *outlines.BACKGROUND)
    _ways_on(language)
