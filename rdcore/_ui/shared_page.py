"""The reading view that a link opens."""

import streamlit as st

from rdcore._report.parts import Report
from rdcore._results import Results
from rdcore._ui import district, downloads, findings, frame, questions, show, state


def _prepare(on: bool) -> None:
    st.session_state["prepared"] = on


def _pdf(results: Results) -> None:
    """The fields make way for the download, so that it can never lag behind what was just typed."""
    if results.privacy == "impossible":
        show.hint("No PDF is offered: the sender asked to protect small counts, and these cannot be hidden.")
    elif st.session_state.get("prepared"):
        downloads.pdf_button(results)
        st.button("Change the district or language", on_click=_prepare, args=(False,))
    else:
        st.button("Prepare the PDF brief", type="primary", on_click=_prepare, args=(True,))


def _impact(results: Results, report: Report) -> None:
    language, shared = report.language, state.visit().shared
    show.section(report.scale, language)
    findings.exhibit(report.impact.roll_outs or report.impact.sizes, language, "roll-outs", table=False)
    show.section(report.impact.value, language)
    with st.expander("Try your own district", expanded=bool(shared and shared.district)):
        if st.session_state.get("prepared"):
            st.button("Change the district", on_click=_prepare, args=(False,))
        else:
            district.draw(results)
        if report.district:
            frame.provenance()
        show.section(report.district, language)


def draw() -> None:
    results, report = state.analyzed()
    language = report.language
    show.html(
        show.element(
            "p", " · ".join(filter(None, [report.title, report.organization, report.date])), "caption"
        ),
        language,
    )
    frame.provenance()
    findings.summary(report)
    findings.trust(report)
    if report.note:
        show.notice(report.note, language)
    findings.exhibit(report.comparisons, language, "comparisons")
    _impact(results, report)
    if report.groups:
        show.subheading("By group")
        findings.groups(report)
    findings.statistics(report)
    with st.expander("Methods and source"):
        for part in (report.methods, report.data, report.reading, report.source):
            show.section(part, language)
    if not st.session_state.get("prepared"):
        questions.language()
    with st.container(horizontal=True):
        _pdf(results)
        if st.button("Take a copy to edit"):
            frame.go("Results")  # leaving this page ends the reading view
