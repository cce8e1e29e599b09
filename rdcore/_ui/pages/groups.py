"""Groups: whether they differ by more than chance."""

import streamlit as st

from rdcore._report import outlines
from rdcore._ui import frame
from rdcore._ui.components import findings, show
from rdcore._ui.components.typed_forms import GROUPS
from rdcore._ui.pages import data


def draw() -> None:
    found = frame.results_or_help("Groups", "This page shows the result in each county, site or age band.")
    if found is None:
        return
    _, document = found
    show.title("Do the groups agree?")
    if document.get("groups") is None:
        show.text(
            "This study is one comparison, with no groups. To see each county, site or age band, upload a "
            "file with a column for them, or type “Several groups”."
        )
        frame.onward(("Scale it up and add costs", "Impact"))
        if st.button("Type counts for several groups"):
            data.open_typed(GROUPS)
        return
    findings.sections(document, *outlines.SCREEN_GROUPS)
    if document.get("group-checks"):
        with st.expander("For a statistician: tests, other methods and sensitivity"):
            findings.sections(document, "group-checks")
    frame.onward(("Scale it up and add costs", "Impact"), ("Get the PDF and a link", "Share"))
