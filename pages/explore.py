"""Explore: whether the result differs by county, age or year, by more than chance."""

from functools import partial

import streamlit as st

from rdcore._analysis import Results
from rdcore._errors import InputError
from rdcore._recipe.details import Details
from rdcore._report import build_document, series
from rdcore._report.words import words_for
from rdcore._ui import frame, session, uploads
from rdcore._ui.components import breakdown, explorer, findings, rereading, show
from rdcore._ui.state import looking
from rdcore._ui.state.typed_forms import GROUPS
from rdcore._ui.state.work import Source

_PLACES_SHOWN = 6


def _title(question: str) -> None:
    """The title is the chosen breakdown's question, so it is filled in after the controls below it."""
    with heading:
        show.title(question)


def _places(results: Results) -> None:
    """Each place's own line, beside what was to be expected there."""
    places, words = results.headline.places, words_for(results)
    if places is None or not places.lines:
        show.text("This result was published without its places, to protect small counts.")
        return
    show.hint("One place swings by chance, so these lines are no ranking. The result rests on all together.")
    names = [each.name for each in places.lines]
    began_first = sorted(range(len(names)), key=lambda at: places.lines[at].start is None)
    key = f"places-{hash(tuple(names))}"
    chosen = st.multiselect(
        "Places", range(len(names)), began_first[:_PLACES_SHOWN], names.__getitem__, key=key
    )
    for first in range(0, len(chosen), 2):
        for column, at in zip(st.columns(2), chosen[first:], strict=False):
            if figure := series.of_place(words, places.lines[at]):
                with column, show.card(f"place-{at}"):
                    findings.chart(figure, results.wording.language)


def _client_list(results: Results, source: Source, details: Details) -> Results:
    """The controls and what they show. Returns the results for the rows in view, or else ends the page."""
    columns = looking.columns_of(details)
    look = explorer.current_look(source, details, columns)
    seen = uploads.suggestion(looking.in_view(source, look))
    if seen is None:
        st.stop()
    # Under a filter, a doubt that was confirmed comes back with other figures in it.
    doubts = [each for each in looking.new_doubts(source, seen) if each.weight == "open" or not look.where]
    explorer.draw(source, look, details, columns, seen.applied.details if seen.applied else None)
    if doubts:
        _title("Explore")
        rereading.ask(doubts[0], partial(rereading.adopt_answer, source))
        st.stop()
    try:
        if seen.applied is None:
            raise InputError(str(seen.error or "Nobody is left to count."))
        in_view, found = explorer.in_view(results, look, seen.applied.study)
    except InputError as error:
        _title("Explore")
        show.problem(str(error))
        st.stop()
    _title(found.question)
    breakdown.draw(found, results.wording.language)
    if results.choice.protects:
        show.hint("Only you see this page's small counts. They are protected in the brief, files and links.")
    return in_view


if not frame.has_results_or_help("Explore", "This page shows the result in each county, site or age band."):
    st.stop()
results, document = session.analyzed()

heading, work = st.empty(), session.work()
details = looking.details_of(work)


if results.headline.places:
    _title("What happened in each place?")
    _places(results)
elif work.file and details and looking.columns_of(details):
    in_view = _client_list(results, work.file, details)
    if in_view is not results:  # under a filter, the checks below are of the same rows
        document = session.kept("filtered document", in_view, partial(build_document, in_view))
else:
    chosen = breakdown.chosen_among_kept(results, "en")
    _title(chosen.question if chosen else "Do the groups agree?")
    is_from_client_list = results.headline.likeness.balance or results.headline.breakdowns
    if is_from_client_list and work.origin not in ("link", "publication"):
        show.hint("To look by other columns, upload the client list again on the Data page.")
    if chosen:
        breakdown.draw(chosen, document.language)
    elif document.get("groups"):
        findings.sections(document, "groups-summary")
        findings.card(document, "groups")
    elif results.headline.published:
        show.text("A published result has no groups. To try one place, use My district on the Budget page.")
    elif not is_from_client_list:
        with show.card("no-groups"):
            show.text(
                "There are no groups to show. To see each county, site or age band, upload a file with a "
                "column for them, or type their counts."
            )
            if st.button("Type counts for several groups"):
                view = session.visit().view
                view.way, view.form = "type", GROUPS
                frame.go("Data")

if document.get("raw-and-adjusted"):
    findings.card(document, "raw-and-adjusted", "groups-summary")
frame.onward(("Scale it up and add costs", "Budget"), ("Get the PDF and a link", "Share"))
if document.get("group-checks"):
    label = "For a statistician: tests, other methods and sensitivity"
    show.folded("checks", label, lambda: findings.sections(document, "group-checks"))
