"""Explore: whether the result differs by county, age or year, by more than chance."""

import streamlit as st

from rdcore._analysis import Results
from rdcore._report import Document
from rdcore._ui import frame, session
from rdcore._ui.components import breakdown, explorer, findings, show
from rdcore._ui.state import looking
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


def _came_from_a_client_list(results: Results) -> bool:
    return bool(results.headline.likeness.balance or results.headline.breakdowns)


def _own_breakdowns(results: Results, document: Document) -> str:
    """The page's title, after drawing the groups and breakdowns that the study itself holds."""
    found = breakdown.chosen_among_kept(results, "en")
    if _came_from_a_client_list(results) and session.work().origin not in ("link", "publication"):
        show.hint("To look by other columns, upload the client list again on the Data page.")
    if found:
        breakdown.draw(found, document.language)
        return found.question
    if document.get("groups"):
        findings.sections(document, "groups-summary")
        findings.card(document, "groups")
    elif results.headline.published:
        show.text("A published result has no groups. To try one place, use My district on the Budget page.")
    elif not _came_from_a_client_list(results):
        _without_groups()
    return "Do the groups agree?"


def draw() -> None:
    found = frame.results_or_help("Explore", "This page shows the result in each county, site or age band.")
    if found is None:
        return
    results, document = found
    heading, work = st.empty(), session.work()

    def title(question: str) -> None:
        with heading:
            show.title(question)

    lenses = looking.lenses_of(work)
    if work.file and lenses and explorer.columns_of(lenses):
        explorer.draw(results, work.file, lenses, title)
    else:
        title(_own_breakdowns(results, document))
    if document.get("raw-and-adjusted"):
        findings.card(document, "raw-and-adjusted", "groups-summary")
    frame.onward(("Scale it up and add costs", "Budget"), ("Get the PDF and a link", "Share"))
    if document.get("group-checks"):
        label = "For a statistician: tests, other methods and sensitivity"
        show.folded("checks", label, lambda: findings.sections(document, "group-checks"))
