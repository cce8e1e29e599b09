"""Impact: cases at scale, the money, and one district."""

from dataclasses import replace
from typing import Any

import streamlit as st

from rdcore import _typed
from rdcore._report.parts import Report
from rdcore._results import Results
from rdcore._study import Study
from rdcore._ui import district, fields, findings, frame, questions, show, state
from rdcore._ui.fields import Field

_CURRENCIES = ("$", "€", "£", "CA$", "A$", "MX$", "R$", "¥", "₹", "CHF", "SEK", "PLN", "ZAR", "KES", "NGN")


def _scale(name: str, field: Field, blank: object = None) -> None:
    def apply(study: Study, value: Any) -> Study:
        changes: dict[str, Any] = {name: blank if value is None else value}
        return replace(study, scale=replace(study.scale, **changes))

    fields.entry(name, field, apply)


def _inputs(study: Study) -> None:
    scale, arm, at = study.scale, study.headline_arm, study.headline_outcome
    outcome, listed = study.outcomes[at], [group.population for group in study.groups]
    from_groups = "such as 50,000" if None in listed else f"{sum(filter(None, listed)):,}, from your groups"
    who, reach, price = (
        ("People exposed", "Share reached (%)", "Cost to end one person's exposure")
        if study.exposure
        else ("Eligible people", "Share taking part (%)", "Cost per person")
    )
    worth = "Value of one success" if outcome.wanted else "Cost of one case"
    first, second, third, fourth = (place for _ in range(2) for place in st.columns(2, wrap=False))
    with first:
        _scale("population", Field(who, scale.population, _typed.whole, from_groups))
    with second:
        _scale(
            "uptake",
            Field(reach, None if scale.uptake == 1 else scale.uptake, _typed.percent, "100 if blank"),
            1.0,
        )
    with third:
        field = Field(
            f"{price} ({scale.currency})", study.arms[arm].cost_per_person, _typed.number, "optional"
        )
        fields.entry(f"cost_per_person{arm}", field, questions.arm_setter(arm, "cost_per_person"))
    with fourth:
        field = Field(f"{worth} ({scale.currency})", outcome.cost_per_case, _typed.number, "optional")
        fields.entry(f"cost_per_case{at}", field, questions.outcome_setter(at, "cost_per_case"))
    with st.expander("Years, currency, fixed cost and discounting"):
        first, second, third, fourth = (place for _ in range(2) for place in st.columns(2))
        with first:
            _scale(
                "years",
                Field("Years, with that many eligible each year", scale.years, _typed.whole, "optional"),
            )
        with second:
            fields.choice(
                "currency",
                "Currency",
                {each: each for each in (*_CURRENCIES, scale.currency)},
                scale.currency,
                lambda study, currency: replace(study, scale=replace(study.scale, currency=currency)),
                menu=True,
            )
        with third:
            _scale(
                "fixed_cost", Field("One-time cost of starting", scale.fixed_cost, _typed.number, "optional")
            )
        with fourth:
            _scale(
                "discount_rate",
                Field("Yearly discount rate (%)", scale.discount_rate, _typed.percent, "optional"),
            )


def _folded(results: Results, report: Report) -> None:
    study, impact, language = state.study(), report.impact, report.language
    with st.expander("My district", key="district-fold"):
        district.draw(results)
        show.section(report.district, language)
        if report.district:
            show.hint("The brief now includes this district. Clear its population to take it out.")
    if impact.shares:
        with st.expander("Each group's share"):
            findings.exhibit(impact.shares, language, "shares")
    if impact.roll_outs and impact.sizes:
        with st.expander("For every 100, 1,000 or more people"):
            findings.exhibit(impact.sizes, language, "sizes", table=False)
    if impact.population:
        with st.expander("The whole population"):
            show.section(impact.population, language, heading=False)
            _scale(
                "whole_population",
                Field("Everyone, eligible or not", study.scale.whole_population, _typed.whole, "optional"),
            )
    if impact.chances:
        with st.expander("The chance that it helps, or pays for itself"):
            show.section(impact.chances, language, heading=False)
            questions.smallest_difference()


def draw() -> None:
    found = frame.results_or_help(
        "Impact", "This page scales the result up to your population, and prices it."
    )
    if found is None:
        return
    results, report = found
    impact, language = report.impact, report.language
    show.title("What would it do here?")
    _inputs(state.study())
    with st.container():  # keeps the fields below in place, whatever appears here
        if any(each.page == "Impact" for each in state.visit().refused.values()):
            show.notice("One entry needs fixing. Until then, the figures below do not use it.")
        show.section(report.scale, language)
        if report.scale is None:
            show.hint("Enter the number of people to see the result at your own scale.")
        findings.exhibit(
            impact.roll_outs or impact.sizes, language, "roll-outs", table=impact.roll_outs is not None
        )
        show.section(impact.value, language)
        findings.chart(impact.net, language)
        if report.limits:
            show.hint(report.limits.text, language)
    _folded(results, report)
    frame.onward(("Get the PDF and a link", "Share"))
