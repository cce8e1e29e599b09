"""Impact: cases at scale, the money, and one district."""

from typing import Any

import streamlit as st

from rdcore._analysis import Results
from rdcore._report import Document
from rdcore._study import Study, typed
from rdcore._study.edits import with_fields
from rdcore._ui import frame, session
from rdcore._ui.components import district, fields, findings, questions, show
from rdcore._ui.components.fields import Field

_CURRENCIES = ("$", "€", "£", "CA$", "A$", "MX$", "R$", "¥", "₹", "CHF", "SEK", "PLN", "ZAR", "KES", "NGN")


def _scale(name: str, field: Field, blank: object = None) -> None:
    def apply(study: Study, value: Any) -> Study:
        return with_fields(study, **{name: blank if value is None else value})

    fields.entry(name, field, apply)


def _inputs(study: Study) -> None:
    scale, assumptions = study.scenario, study.assumptions
    arm, at = assumptions.headline_program, assumptions.headline_outcome
    listed = [group.population for group in study.evidence.groups]
    from_groups = "such as 50,000" if None in listed else f"{sum(filter(None, listed)):,}, from your groups"
    who, reach, price = (
        ("People exposed", "Share reached (%)", "Cost to end one person's exposure")
        if assumptions.exposure
        else ("Eligible people", "Share taking part (%)", "Cost per person")
    )
    worth = "Value of one success" if assumptions.goals[at].wanted else "Cost of one case"
    first, second, third, fourth = (place for _ in range(2) for place in st.columns(2, wrap=False))
    with first:
        _scale("population", Field(who, scale.population, typed.whole, from_groups))
    with second:
        _scale(
            "uptake",
            Field(reach, None if scale.uptake == 1 else scale.uptake, typed.percent, "100 if blank"),
            1.0,
        )
    with third:
        field = Field(
            f"{price} ({scale.currency})", scale.costs_per_person.programs[arm], typed.number, "optional"
        )
        fields.entry(f"cost_per_person{arm}", field, questions.arm_setter(arm, "cost_per_person"))
    with fourth:
        field = Field(f"{worth} ({scale.currency})", scale.costs_per_case[at], typed.number, "optional")
        fields.entry(f"cost_per_case{at}", field, questions.outcome_setter(at, "cost_per_case"))
    with st.expander("Years, currency, fixed cost and discounting"):
        first, second, third, fourth = (place for _ in range(2) for place in st.columns(2))
        with first:
            _scale(
                "years",
                Field("Years, with that many eligible each year", scale.years, typed.whole, "optional"),
            )
        with second:
            fields.choice(
                "currency",
                "Currency",
                {each: each for each in (*_CURRENCIES, scale.currency)},
                scale.currency,
                questions.setter("currency"),
                menu=True,
            )
        with third:
            _scale(
                "fixed_cost", Field("One-time cost of starting", scale.fixed_cost, typed.number, "optional")
            )
        with fourth:
            _scale(
                "discount_rate",
                Field("Yearly discount rate (%)", scale.discount_rate, typed.percent, "optional"),
            )


def _folded(results: Results, document: Document) -> None:
    with st.expander("My district", key="district-fold"):
        district.draw(results)
        findings.sections(document, "district")
        if document.get("district"):
            show.hint("The brief now includes this district. Clear its population to take it out.")
    if document.get("shares"):
        with st.expander("Each group's share"):
            findings.sections(document, "shares")
    if document.get("roll-outs"):
        with st.expander("For every 100, 1,000 or more people"):
            findings.sections(document, "sizes", table=False)
    if document.get("population"):
        with st.expander("The whole population"):
            findings.sections(document, "population", heading=False)
            _scale(
                "whole_population",
                Field(
                    "Everyone, eligible or not", results.scenario.whole_population, typed.whole, "optional"
                ),
            )
    if document.get("chances"):
        with st.expander("The chance that it helps, or pays for itself"):
            findings.sections(document, "chances", heading=False)
            questions.smallest_difference()


def draw() -> None:
    found = frame.results_or_help(
        "Impact", "This page scales the result up to your population, and prices it."
    )
    if found is None:
        return
    results, document = found
    show.title("What would it do here?")
    _inputs(session.study())
    with st.container():  # keeps the fields below in place, whatever appears here
        if any(each.page == "Impact" for each in session.visit().refused.values()):
            show.notice("One entry needs fixing. Until then, the figures below do not use it.")
        findings.sections(document, "scale")
        if document.get("scale") is None:
            show.hint("Enter the number of people to see the result at your own scale.")
        if document.get("roll-outs"):
            findings.sections(document, "roll-outs")
        else:
            findings.sections(document, "sizes", table=False)
        findings.sections(document, "value", "net-result")
        if limits := document.get("limits"):
            show.hint(limits.text, document.language)
    _folded(results, document)
    frame.onward(("Get the PDF and a link", "Share"))
