"""Results: the finding, and how sure it is."""

import streamlit as st

from rdcore._analysis import starting_point
from rdcore._report import outlines
from rdcore._report.catalogue import said
from rdcore._study.edits import with_headline_outcome
from rdcore._ui import frame, session
from rdcore._ui.components import answer, fair_test, fields, findings, show
from rdcore._ui.state import example_list


def _byline(source: str) -> str:
    """Whose figures these are, where they are not the manager's own."""
    origin = session.work().origin
    if origin == "link" and session.study().sender:
        return "Your copy of a shared link. rdcore has not checked its figures."
    if origin == "link":
        return "Your changed copy of a shared link. It no longer carries the sender's name, note or source."
    if origin == "publication":
        changed = "Your changed copy of a published page. It no longer carries the agency's name or logo."
        return "Your copy of a published page." if session.study().sender else changed
    if session.study().sender:
        return "A copy of someone's study. Changing its figures removes their name, logo and words."
    return source if origin == "example" or example_list.is_open(session.work()) else ""


def _headline_choice() -> None:
    study = session.study()
    outcomes, programs = study.evidence.outcomes, study.wording.arm_names.programs
    if len(outcomes) > 1:
        names = {at: own.name or outcomes[at].label for at, own in enumerate(study.wording.outcome_words)}
        chosen = study.assumptions.headline_outcome
        fields.choice("headline_outcome", "Headline outcome", names, chosen, with_headline_outcome, menu=True)
    if len(programs) > 1:
        names = {at: name or f"Program {at + 1}" for at, name in enumerate(programs)}
        chosen = study.assumptions.headline_program
        fields.choice("headline_program", "Headline program", names, chosen, menu=True)


if not frame.has_results_or_help(
    "Results", "This page tells how much the program changed the risk, and how sure that is."
):
    st.stop()
results, document = session.analyzed()

answer.draw(
    results,
    document,
    _byline(results.wording.branding.source),
    guide=lambda: fair_test.draw(results, document),
)
findings.card(document, "over-time")
if document.get("comparisons"):
    with show.card("comparisons"):
        findings.sections(document, "comparisons")
        _headline_choice()
findings.card(document, "district")

onward = [("Get the PDF and a link", "Share"), ("Scale it up and add costs", "Budget")]
if results.headline.likeness.balance or results.headline.breakdowns:
    onward.append(("Break it down", "Explore"))
elif document.get("groups") or results.headline.places:
    onward.append(("See each group", "Explore"))
if results.headline.verdict == "unclear" and starting_point(session.study()):
    onward.append(("Plan a study large enough to tell", "Plan"))
frame.onward(*onward)

show.folded("limits", "Limits", lambda: findings.sections(document, "head-start", *outlines.TRUST))
show.folded(
    "statistics",
    said("measures" if results.headline.published else "statistics", "en"),
    lambda: findings.sections(document, *outlines.STATISTICS),
)
