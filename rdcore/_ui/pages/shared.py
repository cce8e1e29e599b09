"""The reading view that a link opens."""

import streamlit as st

from rdcore._analysis import Results, release
from rdcore._report import Document, outlines
from rdcore._ui import frame, session
from rdcore._ui.components import district, downloads, findings, questions, show


def _prepare(on: bool) -> None:
    st.session_state["prepared"] = on


def _pdf(results: Results) -> None:
    """The fields make way for the download, so that it can never lag behind what was just typed."""
    if results.privacy == "impossible":
        show.hint("No PDF is offered: the sender asked to protect small counts, and these cannot be hidden.")
    elif st.session_state.get("prepared"):
        downloads.pdf_button(downloads.job_for(release(results)))
        st.button("Change the district or language", on_click=_prepare, args=(False,))
    else:
        st.button("Prepare the PDF brief", type="primary", on_click=_prepare, args=(True,))


def _impact(results: Results, document: Document) -> None:
    shared = session.visit().shared
    findings.sections(document, "scale", "roll-outs" if document.get("roll-outs") else "sizes", table=False)
    findings.sections(document, "value")
    with st.expander("Try your own district", expanded=bool(shared and shared.scenario.district)):
        if st.session_state.get("prepared"):
            st.button("Change the district", on_click=_prepare, args=(False,))
        else:
            district.draw(results)
        if document.get("district"):
            frame.provenance()
        findings.sections(document, "district")


def draw() -> None:
    results, document = session.analyzed()
    top = document.masthead
    byline = " · ".join(filter(None, [top.title, top.organization, top.date]))
    show.html(show.element("p", byline, "caption"), document.language)
    frame.provenance()
    findings.sections(document, *outlines.SCREEN_SUMMARY, *outlines.TRUST, "note", "comparisons")
    _impact(results, document)
    if document.get("groups"):
        show.subheading("By group")
        findings.sections(document, *outlines.SCREEN_GROUPS)
    findings.statistics(document)
    with st.expander("Methods and source"):
        findings.sections(document, *outlines.BACKGROUND)
    if not st.session_state.get("prepared"):
        questions.language()
    with st.container(horizontal=True):
        _pdf(results)
        if st.button("Take a copy to edit"):
            frame.go("Results")  # leaving this page ends the reading view
