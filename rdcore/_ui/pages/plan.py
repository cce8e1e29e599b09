"""Plan: how large the next study must be. It needs no study."""

from dataclasses import replace
from typing import Any

import streamlit as st

from rdcore._analysis import Plan, plan_study, starting_point
from rdcore._errors import InputError
from rdcore._report import plan_report
from rdcore._study import typed
from rdcore._ui import session
from rdcore._ui.components import findings, questions, show
from rdcore._ui.components.fields import Field

_FIELDS = {
    "comparison_risk": Field("Rate without the program (%)", 0.2, typed.percent),
    "program_risk": Field("Rate you hope for with it (%)", 0.15, typed.percent),
    "program_size": Field("People in the program", 500, typed.whole),
    "power": Field("Chance of a clear result (%)", 0.8, typed.percent, help="Statisticians call this power."),
    "ratio": Field("Comparison people for each in the program", 1, typed.number),
    "dropout": Field("Share who drop out (%)", None, typed.percent, "optional"),
    "level": Field("Confidence level (%)", 0.95, typed.percent),
    "size": questions.CLUSTER_SIZE,
    "icc": questions.ICC,
}
_QUESTIONS = {
    "How many people do I need?": ("comparison_risk", "program_risk"),
    "What are my chances with this many?": ("comparison_risk", "program_risk", "program_size"),
    "What change could I detect?": ("comparison_risk", "program_size"),
}


def starting_values() -> dict[str, float]:
    start = starting_point(session.study())
    if start is None:
        return {}
    clusters = {"icc": start.clustering.icc, "size": start.clustering.size} if start.clustering else {}
    risks = {"comparison_risk": start.comparison_risk, "program_risk": start.program_risk}
    return risks | clusters | {"level": start.level}


def _plan(asked: tuple[str, ...], values: dict[str, Any]) -> Plan:
    if blank := [_FIELDS[name].label for name in asked if values[name] is None]:
        raise InputError(f"Fill in “{blank[0]}”.")
    icc, size = values.pop("icc"), values.pop("size")
    clustering = None if icc is None and size is None else questions.clustering_of(icc, size)
    given = {name: each for name, each in values.items() if each is not None}
    return plan_study(**given, clustering=clustering)


def _row(
    names: tuple[str, ...], start: dict[str, float], values: dict[str, Any], problems: list[str]
) -> None:
    found = len(problems)
    for place, name in zip(st.columns(len(names), vertical_alignment="bottom"), names, strict=True):
        field = replace(_FIELDS[name], value=start.get(name, _FIELDS[name].value))
        with place:
            text = field.draw(f"plan.{name}.{field.shown}")  # a new starting value makes a new field
        try:
            values[name] = field.read(text)
        except InputError as error:
            problems.append(str(error))
    show.problem("\n".join(problems[found:]))


def draw() -> None:
    show.title("Plan the next study")
    show.text(
        "Too small a study cannot tell whether a program works. Put your own figures in place of these."
    )
    asked = _QUESTIONS[
        st.radio(
            "What do you want to know?",
            list(_QUESTIONS),
            horizontal=True,
            key="plan.question",
            persist_state="session",
        )
    ]
    now = session.visit()
    start = starting_values() if now.study and not now.unfinished else {}
    clustered = now.study is not None and bool(
        now.study.assumptions.clustering or now.study.headline_outcome.kind.has_one_arm_per_group
    )
    values: dict[str, Any] = {}
    problems: list[str] = []
    _row(asked, start, values, problems)
    if start:
        show.hint(
            "The rate without the program starts from the open study. The other is only a suggestion: plan "
            "for the smallest change that would matter."
        )
    with st.expander(
        "Unequal arms, dropout, whole schools or clinics",
        expanded=clustered,
    ):
        _row(("ratio", "dropout"), start, values, problems)
        _row(("level",) if len(asked) == 3 else ("power", "level"), start, values, problems)
        show.hint(
            "Will whole schools, clinics or counties be assigned? Then fill in these two. "
            f"{questions.ICC_GUIDANCE}"
        )
        _row(("size", "icc"), start, values, problems)
    if problems:
        show.hint("Fix the entry marked above to see the plan.")
        return
    try:
        report = plan_report(_plan(asked, values))
    except InputError as error:
        show.problem(str(error))
        return
    show.subheading(report.headline.lead)
    show.text(report.headline.detail)
    findings.chart(report.curve, "en")
    show.hint(" ".join(report.notes))
