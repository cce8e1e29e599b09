"""Budget: cases at scale, the money, and one district."""

from functools import partial

import streamlit as st

from rdcore._analysis import Results
from rdcore._report import Document
from rdcore._study import Study
from rdcore._ui import frame, session
from rdcore._ui.components import district, fields, findings, show
from rdcore._ui.state.entries import setter
from rdcore._ui.state.offer_entry import TOOK_PART

_CURRENCIES = ("$", "€", "£", "CA$", "A$", "MX$", "R$", "¥", "₹", "CHF", "SEK", "PLN", "ZAR", "KES", "NGN")
_FOLDED = ("years", "fixed_cost", "discount_rate", "whole_population")


def _offer(study: Study) -> None:
    if not study.why_no_offer:
        with fields.fold("Did only some take part in the study?", TOOK_PART):
            show.hint(
                "If your counts include people who were offered the program and did not take part, say how "
                "many did. Otherwise the projection allows for them twice."
            )
            fields.entry(TOOK_PART, stacked=True)


def _inputs(study: Study) -> None:
    assumptions, currency = study.assumptions, study.scenario.currency
    show.subheading("The plan")
    fields.entry("population")
    fields.entry("uptake")
    _offer(study)
    fields.entry(f"cost_per_person{assumptions.headline_program}")
    fields.entry(f"cost_per_case{assumptions.headline_outcome}")
    with fields.fold("Years and other costs", *_FOLDED):
        for name in _FOLDED:
            fields.entry(name)
        options = {each: each for each in (*_CURRENCIES, currency)}
        fields.choice("currency", "Currency", options, currency, setter("currency"), menu=True)


def _projection(document: Document) -> None:
    refused = any(fields.page_of(name) == "Budget" for name in session.work().refused)
    show.notice("One entry needs fixing. Until then, these figures do not use it." if refused else "")
    findings.sections(document, "uptake-warning", "money-numbers")
    if document.get("roll-outs"):
        findings.card(document, "roll-outs")
    else:
        findings.card(document, "sizes", table=False)
    findings.card(document, "scale", "participants")
    if document.get("scale") is None:
        show.hint("Enter the number of people to see the result at your own scale.")
    findings.card(document, "net-result", "value")


def _folded(results: Results, document: Document) -> None:
    with fields.fold("My district", "district"):
        district.draw(results)
        findings.sections(document, "district")
        if document.get("district"):
            show.hint("The brief now includes this district. Clear its fields to take it out.")
    for name, label in (
        ("shares", "Each group's share"),
        ("population", "The whole population"),
        ("chances", "The chance that it helps, or pays for itself"),
    ):
        if document.get(name):
            show.folded(name, label, partial(findings.sections, document, name, heading=False))


def draw() -> None:
    found = frame.results_or_help(
        "Budget", "This page scales the result up to your population, and prices it."
    )
    if found is None:
        return
    results, document = found
    show.title("What would it do here, and at what cost?")
    left, right = st.columns([1, 2.6])
    with left, st.container(key="card-plan"):
        _inputs(session.study())
    with right:
        with st.container():  # keeps the fields below in place, whatever appears here
            _projection(document)
            if limits := document.get("limits"):
                show.hint(limits.text, document.language)
        _folded(results, document)
        frame.onward(("Get the PDF and a link", "Share"))
