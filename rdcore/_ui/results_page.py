"""Results: the finding, and how sure it is."""

import streamlit as st

from rdcore import _export
from rdcore._ui import findings, frame, plan_page, questions, show, state


def draw() -> None:
    found = frame.results_or_help(
        "Results", "This page tells how much the program changed the risk, and how sure that is."
    )
    if found is None:
        return
    results, report = found
    language, finding = report.language, results.headline
    if state.visit().source.startswith("example"):
        show.hint(results.study.branding.source, language)
    findings.summary(report)
    if report.comparisons:
        findings.exhibit(report.comparisons, language, "comparisons")
        questions.headline_choice()
    show.section(report.scale, language)
    show.section(report.district, language)
    findings.trust(report)
    if (
        finding.verdict == "unclear"
        and plan_page.starting_values(results)
        and st.button("Plan a study large enough to tell")
    ):
        frame.go("Plan")
    findings.statistics(report)
    with st.expander("Copy these sentences"):
        st.code(_export.sentences(report), language=None, wrap_lines=True)
    questions.language()
    by_group = [("See each group", "Groups")] if report.groups else []
    frame.onward(("Get the PDF and a link", "Share"), ("Scale it up and add costs", "Impact"), *by_group)
