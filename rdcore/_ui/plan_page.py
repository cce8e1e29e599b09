"""Plan: how large the next study must be. It needs no study."""

from dataclasses import replace
from typing import Any

import streamlit as st

from rdcore import _typed
from rdcore._analysis import plan_study
from rdcore._errors import InputError
from rdcore._report import plan_report
from rdcore._results import Results
from rdcore._ui import findings, questions, show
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


def can_start_from(results: Results) -> bool:
    return results.study.outcomes[results.headline.outcome].kind in ("risk", "clusters", "before_only")


def start_from(results: Results) -> None:
    """Fill in this study's baseline, and a benefit of the size that it saw or of a quarter."""
    study, rates = results.study, results.headline.rates
    # With no events, or only events, the baseline is unknown: it is left to the manager.
    baseline, good = (
        round(float(rates.comparison), 6),
        1 if study.outcomes[results.headline.outcome].wanted else -1,
    )
    seen = float(rates.difference) * good
    hoped = baseline + good * (seen if seen > 0 else min(baseline, 1 - baseline) / 4)
    known = 0 < baseline < 1
    values = {
        "comparison_risk": baseline if known else None,
        "program_risk": round(hoped, 6) if known else None,
    }
    values |= {"icc": study.clustering.icc, "size": study.clustering.size} if study.clustering else {}
    st.session_state["plan.start"] = values
    st.session_state["plan.round"] = st.session_state.get("plan.round", 0) + 1
    st.session_state["plan.clustered"] = study.outcomes[0].kind == "clusters"


def _row(names: tuple[str, ...], values: dict[str, Any], problems: list[str]) -> None:
    start, found = st.session_state.get("plan.start", {}), len(problems)
    for place, name in zip(st.columns(len(names), vertical_alignment="bottom"), names, strict=True):
        field = replace(_FIELDS[name], value=start.get(name, _FIELDS[name].value))
        with place:
            text = field.draw(f"plan.{name}.{st.session_state.get('plan.round', 0)}")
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
    values: dict[str, Any] = {}
    problems: list[str] = []
    _row(asked, values, problems)
    if "plan.start" in st.session_state:
        show.hint(
            "The rates started from your study. Plan for the smallest change that would matter: an unclear "
            "result is a poor guide to the true one."
        )
    with st.expander(
        "Unequal arms, dropout, whole schools or clinics",
        expanded=st.session_state.get("plan.clustered", False),
    ):
        _row(("ratio", "dropout"), values, problems)
        _row(("level",) if len(asked) == 3 else ("power", "level"), values, problems)
        show.hint(
            "Will whole schools, clinics or counties be assigned? Then fill in these two. "
            f"{questions.ICC_GUIDANCE}"
        )
        _row(("size", "icc"), values, problems)
    if problems:
        show.hint("Mend the entry marked above to see the plan.")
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
