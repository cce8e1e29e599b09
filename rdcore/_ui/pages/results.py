"""Results: the finding, and how sure it is."""

import streamlit as st

from rdcore._render.text import sentences
from rdcore._report import outlines
from rdcore._ui import frame, session
from rdcore._ui.components import findings, questions, show
from rdcore._ui.pages import plan


def draw() -> None:
    found = frame.results_or_help(
        "Results", "This page tells how much the program changed the risk, and how sure that is."
    )
    if found is None:
        return
    results, document = found
    language, finding = document.language, results.headline
    if session.visit().source.startswith("example"):
        show.hint(results.wording.branding.source, language)
    findings.sections(document, *outlines.SCREEN_SUMMARY, "comparisons")
    questions.headline_choice()
    findings.sections(document, *outlines.DECISION)
    if (
        finding.verdict == "unclear"
        and plan.starting_values()
        and st.button("Plan a study large enough to tell")
    ):
        frame.go("Plan")
    findings.statistics(document)
    with st.expander("Copy these sentences"):
        st.code(sentences(document), language=None, wrap_lines=True)
    questions.language()
    by_group = [("See each group", "Groups")] if document.get("groups") else []
    frame.onward(("Get the PDF and a link", "Share"), ("Scale it up and add costs", "Impact"), *by_group)
