"""Plan: how large the next study must be. It needs no study."""

from dataclasses import replace
from typing import Any

import streamlit as st

from rdcore import _typed
from rdcore._analysis import plan_study
from rdcore._errors import InputError
from rdcore._report import plan_report
from rdcore._results import Results
from rdcore._ui import findings, questions, show, state
from rdcore._ui.fields import Field

_FIELDS = {
    "comparison_risk": Field("Rate without the program (%)", 0.2, _typed.percent),
    "program_risk": Field("Rate you hope for with it (%)", 0.15, _typed.percent),
    "program_size": Field("People in the program", 500, _typed.whole),
    "power": Field(
        "Chance of a clear result (%)", 0.8, _typed.percent, help="Statisticians call this power."
    ),
    "ratio": Field("Comparison people for each in the program", 1, _typed.number),
    "dropout": Field("Share who drop out (%)", None, _typed.percent, "optional"),
    "level": Field("Confidence level (%)", 0.95, _typed.percent),
    "size": questions.CLUSTER_SIZE,
    "icc": questions.ICC,
}
_QUESTIONS = {
    "How many people do I need?": ("comparison_risk", "program_risk"),
    "What are my chances with this many?": ("comparison_risk", "program_risk", "program_size"),
    "What change could I detect?": ("comparison_risk", "program_size"),
}


def starting_values(results: Results) -> dict[str, float]:
    """A study's baseline, and a benefit of the size that it saw, or else of a quarter."""
    study, rates = results.study, results.headline.rates
    outcome, baseline = study.outcomes[results.headline.outcome], round(float(rates.comparison), 6)
    if outcome.kind in ("rate", "before_after") or not 0 < baseline < 1:
        return {}
    good = 1 if outcome.wanted else -1
    seen = float(rates.difference) * good
    hoped = baseline + good * (seen if seen > 0 else min(baseline, 1 - baseline) / 4)
    clusters = {"icc": study.clustering.icc, "size": study.clustering.size} if study.clustering else {}
    return {"comparison_risk": baseline, "program_risk": round(hoped, 6)} | clusters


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
    now = state.visit()
    start = starting_values(state.analyzed()[0]) if now.study and not now.unfinished else {}
    clustered = now.study is not None and bool(
        now.study.clustering or now.study.outcomes[0].kind == "clusters"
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
        if blank := [_FIELDS[name].label for name in asked if values[name] is None]:
            raise InputError(f"Fill in “{blank[0]}”.")
        icc, size = values.pop("icc"), values.pop("size")
        clustering = None if icc is None and size is None else questions.clustering_of(icc, size)
        report = plan_report(
            plan_study(
                **{name: each for name, each in values.items() if each is not None}, clustering=clustering
            )
        )
    except InputError as error:
        show.problem(str(error))
        return
    show.subheading(report.headline.lead)
    show.text(report.headline.detail)
    findings.chart(report.curve, "en")
    show.hint(" ".join(report.notes))
