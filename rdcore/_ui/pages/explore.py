"""Explore: whether the groups differ by more than chance."""

import streamlit as st

from rdcore._ui import frame, session
from rdcore._ui.components import findings, show
from rdcore._ui.state.typed_forms import GROUPS


def _without_groups() -> None:
    with show.card("no-groups"):
        show.text(
            "There are no groups to show. To see each county, site or age band, upload a file with a column "
            "for them, or type their counts."
        )
        if st.button("Type counts for several groups"):
            view = session.visit().view
            view.way, view.form = "type", GROUPS
            frame.go("Data")


def draw() -> None:
    found = frame.results_or_help("Explore", "This page shows the result in each county, site or age band.")
    if found is None:
        return
    _, document = found
    show.title("Do the groups agree?")
    findings.sections(document, "groups-summary")
    if document.get("groups") is None:
        _without_groups()
    findings.card(document, "groups")
    findings.card(document, "raw-and-adjusted")
    frame.onward(("Scale it up and add costs", "Budget"), ("Get the PDF and a link", "Share"))
    if document.get("group-checks"):
        label = "For a statistician: tests, other methods and sensitivity"
        show.folded("checks", label, lambda: findings.sections(document, "group-checks"))
