"""Budget: cases at scale, the money by year and payer, other options, and one district."""

from functools import partial

import streamlit as st

from rdcore._analysis import Results
from rdcore._report import Document
from rdcore._report.document import joined
from rdcore._study import Study
from rdcore._study.edits import with_fields
from rdcore._study.funding import MAX_OPTIONS
from rdcore._ui import frame, session
from rdcore._ui.components import district, fields, findings, show
from rdcore._ui.state import steps
from rdcore._ui.state.entries import TOOK_PART, payer_rows

_CURRENCIES = ("$", "€", "£", "CA$", "A$", "MX$", "R$", "¥", "₹", "CHF", "SEK", "PLN", "ZAR", "KES", "NGN")
_TIMING = ("years", "first_year", "ramp", "lag")
_OTHER = ("cost_source", "fixed_cost", "yearly_cost", "cashable", "discount_rate", "whole_population")
_WAYS = ("People", "Money")
_OFFER_QUESTION = "Did only some take part in the study?"
_PUBLISHED_OFFER = (
    "Use the published result for people who took part. One that counts everyone who was offered the "
    "program would allow for the others twice."
)
_FIXED_ARE_EXTRA = "Any one-time or yearly fixed costs come on top of this."
_CHOSE_MONEY = "starts-from-money"  # holds the fields' generation, so Undo or another study forgets it


def _offer() -> None:
    show.hint("If your counts include people who turned it down, say how many took part.")
    fields.entry(TOOK_PART, stacked=True)


def _other_costs() -> None:
    currency = session.study().scenario.currency
    fields.entries(*_OTHER)
    options = {each: each for each in (*_CURRENCIES, currency)}
    fields.choice("currency", "Currency", options, currency, menu=True)


def _start_from(way: int) -> None:
    """Going back to people clears the spending, which would otherwise go on limiting them unseen."""
    from_money = _WAYS[way] == "Money"
    st.session_state[_CHOSE_MONEY] = session.visit().generation if from_money else ""
    if not from_money:
        work = steps.without_entry(session.editable(), "spend")
        session.take("Starting from people", steps.with_study(work, with_fields(session.study(), spend=None)))


def _starts_from_money(study: Study) -> bool:
    if study.assumptions.exposure:
        return False
    has_spending = study.scenario.spend is not None or "spend" in session.work().refused
    if has_spending:
        st.session_state[_CHOSE_MONEY] = session.visit().generation
    at = int(st.session_state.get(_CHOSE_MONEY) == session.visit().generation)
    fields.pick("start-from", "Start from", dict(enumerate(_WAYS)), at, _start_from)
    return bool(at)


def _table_card(document: Document, name: str) -> None:
    """With no table it still holds its place, so that the fields below do not move."""
    if document.get(name):
        findings.card(document, name)
    else:
        st.empty()


def _assumptions(document: Document) -> None:
    """The budget's notes, and the cautions and limits that they have not just given."""
    notes = ("reach", "budget-notes", "plan-notes")
    findings.sections(document, *notes, heading=False)
    said = " ".join(each.text for each in document.pick(notes))
    sentences = (each.text for part in document.pick(["cautions", "limits"]) for each in part.sentences)
    show.hint(joined(each for each in sentences if each not in said), document.language)


def _payers() -> None:
    show.hint("Give each payer's share of the cost, and of the savings. Each adds up to 100%.")
    fields.entry(
        "payers", rows=[(2, 1, 1)] * payer_rows(session.study(), session.work().refused.get("payers"))
    )


def _options() -> None:
    show.hint(
        "Name up to three other levels of yearly spending on serving people. Any fixed costs come on top."
    )
    fields.entry("options", rows=[(2, 2)] * MAX_OPTIONS)


def _district(results: Results, document: Document) -> None:
    district.draw(results)
    findings.sections(document, "district")
    if document.get("district"):
        show.hint("The brief now includes this district. Clear its fields to take it out.")


if not frame.has_results_or_help(
    "Budget", "This page scales the result up to your population, and prices it."
):
    st.stop()
results, document = session.analyzed()
study = session.study()

show.title("What would it do here, and at what cost?")
left, right = st.columns([1, 2.6])

with left, st.container(key="card-plan"):
    show.subheading("The plan")
    assumptions, people = study.assumptions, ("population", "uptake")
    from_money = _starts_from_money(study)
    fields.entries(*(["spend"] if from_money else people))
    if from_money:
        show.hint(_FIXED_ARE_EXTRA)
    fields.entries(
        f"cost_per_person{assumptions.headline_program}", f"cost_per_case{assumptions.headline_outcome}"
    )
    # In a trial, a share taking part is where uptake gets counted twice, so the question is not folded.
    asks_offer = not study.why_no_offer and assumptions.design == "randomized" and study.scenario.uptake < 1
    if asks_offer:
        show.text(_OFFER_QUESTION)
        _offer()
    elif study.evidence.published and study.scenario.uptake < 1:
        show.hint(_PUBLISHED_OFFER)
    if from_money:
        fields.folded("eligible", "How many are eligible", *people)
    label = "Years" if assumptions.exposure else "Years, ramp-up and delay"
    fields.folded("timing", label, *_TIMING)
    fields.folded("costs", "Other costs, and their source", *_OTHER, draw=_other_costs)
    if not (study.why_no_offer or asks_offer):
        fields.folded("offer", _OFFER_QUESTION, TOOK_PART, draw=_offer)

with right:
    with st.container():  # keeps the fields below in place, whatever appears here
        refused = any(fields.page_of(name) == "Budget" for name in session.work().refused)
        show.notice("One entry needs fixing. Until then, these figures do not use it." if refused else "")
        findings.sections(document, "flags")
        if results.headline.at_scale.projection and results.headline.is_fair:  # the plan has a say in them
            findings.sections(document, "key-numbers")
        if document.pick(["scale", "participants"]):
            with show.card("scale"):
                has_two_parts = bool(document.get("participants"))
                findings.sections(
                    document, *["reach"] * from_money, "scale", "participants", heading=has_two_parts
                )
        if results.headline.at_scale.projection is None:
            show.hint("Fill in the plan to see the result at your own scale.")
        if results.headline.at_scale.budget:
            with show.card("budget"):
                findings.budget_years(document)
        elif document.get("roll-outs"):
            findings.card(document, "roll-outs")
        else:
            findings.card(document, "sizes", table=False)

    show.folded("rests-on", "What it rests on", partial(_assumptions, document))
    if not results.assumptions.exposure:
        fields.folded("payers", "Who pays, who saves", "payers", draw=_payers)
        _table_card(document, "budget-payers")
        fields.folded("options", "Compare other levels of spending", "options", draw=_options)
        _table_card(document, "budget-options")
    fields.folded("district", "My district", "district", draw=partial(_district, results, document))
    for ids, label in (
        (("value", "net-result"), "Value for money"),
        (("shares",), "Each group's share"),
        (("population",), "The whole population"),
        (("chances",), "The chance that it helps, or pays for itself"),
    ):
        if document.pick(ids):
            show.folded(ids[0], label, partial(findings.sections, document, *ids, heading=False))
    frame.onward(("Get the PDF and a link", "Share"))
