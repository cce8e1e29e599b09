"""Groups: whether they differ by more than chance."""

import streamlit as st

from rdcore._ui import data_page, findings, frame, show
from rdcore._ui.typed_forms import GROUPS


def draw() -> None:
    found = frame.results_or_help("Groups", "This page shows the result in each county, site or age band.")
    if found is None:
        return
    _, report = found
    show.title("Do the groups agree?")
    if report.groups is None:
        show.text(
            "This study is one comparison, with no groups. To see each county, site or age band, upload a "
            "file with a column for them, or type “Several groups”."
        )
        frame.onward(("Scale it up and add costs", "Impact"))
        if st.button("Type counts for several groups"):
            data_page.open_typed(GROUPS)
        return
    findings.groups(report)
    if report.groups.checks:
        with st.expander("For a statistician: tests, other methods and sensitivity"):
            show.table(report.groups.checks, report.language)
            for note in report.groups.check_notes:
                show.text(note, report.language)
    frame.onward(("Scale it up and add costs", "Impact"), ("Get the PDF and a link", "Share"))
