"""Plan: how large the next study must be. It needs no study."""

import zlib
from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from rdcore._analysis import plan_study, starting_point
from rdcore._errors import InputError
from rdcore._report import plan_report
from rdcore._study import Study, typed
from rdcore._ui import session
from rdcore._ui.components import fields, findings, show
from rdcore._ui.state.entries import CLUSTER_SIZE, ICC, ICC_GUIDANCE, clustering_of
from rdcore._ui.state.field import Field
from rdcore._ui.state.work import PLAN

_FIELDS = {
    "comparison_risk": Field("Rate without the program (%)", 0.2, typed.percent),
    "program_risk": Field("Rate with the program (%)", 0.15, typed.percent),
    "program_size": Field("People in the program", 500, typed.whole),
    "power": Field("Chance of a clear result (%)", 0.8, typed.percent, help="Statisticians call this power."),
    "ratio": Field("Comparison people for each in the program", 1, typed.number),
    "dropout": Field("Share who drop out (%)", None, typed.percent, "optional"),
    "level": Field("Confidence level (%)", 0.95, typed.percent),
    "size": CLUSTER_SIZE,
    "icc": ICC,
    "size_cv": Field(
        "How much their sizes vary",
        parse=typed.number,
        example="0 if all are one size",
        help="The standard deviation of their sizes, divided by the average size.",
    ),
}
_QUESTIONS = {
    "How many people do I need?": ("comparison_risk", "program_risk"),
    "What are my chances with this many?": ("comparison_risk", "program_risk", "program_size"),
    "What change could I detect?": ("comparison_risk", "program_size"),
}


def _ask(start: dict[str, float], *names: str) -> dict[str, Any]:
    """Draw these fields. Each gives its value, or else its InputError."""
    values = {}
    for name in names:
        asked = replace(_FIELDS[name], value=start.get(name, _FIELDS[name].value))
        part = f"{zlib.crc32(asked.shown.encode()):x}"  # a new starting value makes a new field
        text = session.work().typed.get(f"{PLAN}{name}_{part}", asked.shown)
        fields.text_box(fields.text_key("plan", name, part), asked, text)
        try:
            values[name] = asked.read(text)
            show.problem("")
        except InputError as error:
            values[name] = error
            show.problem(str(error))
    return values


def _starting_values(study: Study) -> dict[str, float]:
    """The study's confidence level and, where it has two risks, those and its clusters."""
    values, start = {"level": study.assumptions.level}, starting_point(study)
    if start:
        values |= {"comparison_risk": start.comparison_risk, "program_risk": start.program_risk}
    if clustering := start.clustering if start else study.assumptions.clustering:
        values |= asdict(clustering)
    return values


def _choose_question(at: int) -> None:
    session.visit().view.plan_question = at


start = {}
if session.work().has_results:
    start = session.kept("plan", session.study(), lambda: _starting_values(session.study()))

show.title("Plan the next study")
is_from_study = "program_risk" in start
advice = "These start from the open study." if is_from_study else "Put your own figures in place of these."
show.text(f"Too small a study cannot tell whether a program works. {advice}")
left, right = st.columns([1, 1.8])

with left, st.container(key="card-plan"):
    questions = dict(enumerate(_QUESTIONS))
    at = session.visit().view.plan_question % len(questions)
    fields.pick("plan", "What do you want to know?", questions, at, _choose_question, horizontal=False)
    asked = _QUESTIONS[questions[at]]
    with st.container():
        values = _ask(start, *asked)
    with st.expander("Dropout, whole schools or clinics, and more", expanded="icc" in start):
        show.hint(
            f"Will whole schools, clinics or counties be assigned? Fill in the first two. {ICC_GUIDANCE}"
        )
        values |= _ask(start, "size", "icc", "size_cv", "ratio", "dropout", "level")
        if len(asked) == 2:
            values |= _ask(start, "power")

with right, st.container(key="card-answer"):
    if any(isinstance(each, InputError) for each in values.values()):
        show.text("Fix the entry that is marked to see the plan.")
        st.stop()
    try:
        if blank := [_FIELDS[name].label for name in asked if values[name] is None]:
            raise InputError(f"Fill in “{blank[0]}”.")
        clustering = clustering_of(values.pop("icc"), values.pop("size"), values.pop("size_cv") or 0)
        given = {name: each for name, each in values.items() if each is not None}
        report = plan_report(plan_study(**given, clustering=clustering))
    except InputError as error:
        show.problem(str(error))
        st.stop()
    show.subheading(report.headline.lead)
    show.text(report.headline.detail)
    findings.chart(report.curve, "en")
    show.hint(" ".join(report.notes))
