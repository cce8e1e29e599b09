"""What the counts cannot say: the manager's nouns, what is wanted, and how people were assigned."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from rdcore._errors import InputError, quoted
from rdcore._study import Clustering, Design, Language, Study, typed
from rdcore._study.edits import COMPARISON, with_arm, with_fields, with_outcome
from rdcore._ui import session
from rdcore._ui.components import fields, show
from rdcore._ui.components.fields import Field

_DESIGNS: dict[Design, str] = {"randomized": "Yes, at random", "observational": "No", "unknown": "Not sure"}
_LANGUAGES: dict[Language, str] = {"en": "English", "es": "Español"}
ICC = Field(
    "How alike people in one cluster are (0 to 1)",
    parse=typed.share,
    example="such as 0.05",
    help="The intracluster correlation. Use your evaluator's figure if there is one.",
)
CLUSTER_SIZE = Field("Average people in a cluster", parse=typed.number, example="such as 25")
ICC_GUIDANCE = (
    "As a rough guide, 0.01 to 0.05 is typical of health outcomes in clinics or communities, and 0.1 to 0.25 "
    "of achievement in schools. If unsure, try the higher figure: it gives the more cautious range."
)


def setter(name: str) -> Any:
    return lambda study, value: with_fields(study, **{name: value})


def outcome_setter(at: int, name: str) -> Any:
    return lambda study, value: with_outcome(study, at, **{name: value})


def arm_setter(at: int, name: str) -> Any:
    return lambda study, value: with_arm(study, at, **{name: value})


def _called(study: Study, at: int) -> str:
    return quoted(study.evidence.outcomes[at].label or study.wording.outcome_words[at].name)


def _with_wanted(study: Study, wanted: bool, *, at: int) -> Study:
    is_reversed = study.assumptions.goals[at].wanted not in (None, wanted)
    if is_reversed and study.scenario.costs_per_case[at] is not None:
        # The value of a success is not the cost of a case.
        study = with_outcome(study, at, cost_per_case=None)
        session.refresh_fields()
    return with_outcome(study, at, wanted=wanted)


def wanted() -> None:
    study = session.study()
    for at, goal in enumerate(study.assumptions.goals):
        which = f" ({_called(study, at)})" if study.evidence.outcomes[at].label else ""
        fields.choice(
            f"wanted{at}",
            f"Do you want more or less of this outcome{which}?",
            {False: "Less: it is bad, like a readmission", True: "More: it is good, like a graduation"},
            goal.wanted,
            partial(_with_wanted, at=at),
        )


def language() -> None:
    wording = session.study().wording
    fields.choice("language", "Language of the findings", _LANGUAGES, wording.language, session.in_language)
    if wording.language != "en" and any([wording.people, *wording.arm_names, wording.outcome_words[0].name]):
        show.hint("Your own words are not translated. If they are in English, retype them on the Data page.")
    else:
        st.empty()


def _outcome_noun(study: Study, at: int) -> None:
    where = f" in {_called(study, at)}" if len(study.evidence.outcomes) > 1 else ""
    example = "such as graduates" if study.assumptions.goals[at].wanted else "such as readmissions"
    field = Field(f"What is counted{where}? (plural)", study.wording.outcome_words[at].name, example=example)
    fields.entry(f"outcome{at}", field, outcome_setter(at, "name"))


def _program_name(study: Study, at: int) -> None:
    programs = study.wording.arm_names.programs
    role = "The program" if len(programs) == 1 else f"Program {at + 1}"
    if study.assumptions.exposure:
        role = "The risk factor"
    fields.entry(f"arm{at}", Field(role, programs[at], example="such as home visits"), arm_setter(at, "name"))


def _nouns(study: Study) -> None:
    wording = study.wording
    left, right = st.columns(2)
    with left:
        field = Field("Who are the people?", wording.people, example="such as patients")
        fields.entry("people", field, setter("people"))
    for at in range(len(wording.outcome_words)):
        with right if at == 0 else st.container():
            _outcome_noun(study, at)
    left, right = st.columns(2)
    with left:
        for at in range(len(wording.arm_names.programs)):
            _program_name(study, at)
    if study.headline_outcome.kind.has_comparison_group:
        with right:
            field = Field("What the others got", wording.arm_names.comparison, example="such as usual care")
            fields.entry("comparison", field, arm_setter(COMPARISON, "name"))


def _more_words(study: Study) -> None:
    for at, own in enumerate(study.wording.outcome_words):
        if len(study.evidence.outcomes) > 1:
            show.hint(_called(study, at))
        row = {
            "period": Field("Within how long?", own.period, example="such as 30 days"),
            "happened": Field(
                "What happened? “16 in 100 …”", own.happened, example="such as were readmitted"
            ),
            "singular": Field("One of them is a …", own.singular, example="such as readmission"),
        }
        fields.together(f"more-words{at}", row, partial(with_outcome, at=at))
    if len(study.evidence.groups) > 1:
        field = Field("Each group is a …", study.wording.group_noun, example="such as county")
        fields.entry("group_noun", field, setter("group_noun"))


def clustering_of(icc: float | None, size: float | None) -> Clustering:
    if icc is None or size is None:
        raise InputError(
            "Whole clusters were assigned: enter both their average size and how alike their people are."
        )
    return Clustering(icc=icc, size=size)


def _clusters(study: Study) -> None:
    now, known = session.visit(), study.assumptions.clustering
    key = fields.key_for("clustered")

    def apply(study: Study, icc: float | None, size: float | None) -> Study:
        return with_fields(
            study, clustering=replace(clustering_of(icc, size), size_cv=known.size_cv if known else 0.0)
        )

    def toggled() -> None:
        icc, size = (st.session_state.get(fields.key_for(f"clusters.{name}"), "") for name in ("icc", "size"))
        if st.session_state[key]:
            session.edit("clusters", lambda study: apply(study, ICC.read(icc), CLUSTER_SIZE.read(size)))
        else:
            session.edit("clusters", lambda study: with_fields(study, clustering=None))

    asked = "Whole schools, clinics or counties were assigned, not individual people"
    if st.checkbox(asked, bool(known or "clusters" in now.refused), key=key, on_change=toggled):
        show.hint(f"If you have each one's counts, upload or type those instead. {ICC_GUIDANCE}")
        row = {
            "size": replace(CLUSTER_SIZE, value=known.size if known else None),
            "icc": replace(ICC, value=known.icc if known else None),
        }
        fields.together("clusters", row, apply)


def _with_headline_outcome(study: Study, at: int) -> Study:
    district = study.scenario.district
    if district and district.usual_rate is not None:  # it was another outcome's rate
        study = with_fields(study, district=replace(district, usual_rate=None))
        session.refresh_fields()
    return with_fields(study, headline_outcome=at)


def headline_choice() -> None:
    study = session.study()
    outcomes, programs = study.evidence.outcomes, study.wording.arm_names.programs
    if len(outcomes) > 1:
        names = {at: own.name or outcomes[at].label for at, own in enumerate(study.wording.outcome_words)}
        chosen = study.assumptions.headline_outcome
        fields.choice(
            "headline_outcome", "Headline outcome", names, chosen, _with_headline_outcome, menu=True
        )
    if len(programs) > 1:
        names = {at: name or f"Program {at + 1}" for at, name in enumerate(programs)}
        chosen = study.assumptions.headline_program
        fields.choice(
            "headline_program", "Headline program", names, chosen, setter("headline_program"), menu=True
        )


def ask() -> None:
    study = session.study()
    kind = study.headline_outcome.kind
    show.subheading("About the study")
    wanted()
    if kind.allows_causal_words:
        fields.choice(
            "design",
            "Was assignment to the program random, as in a lottery?",
            _DESIGNS,
            study.assumptions.design,
            setter("design"),
            help="Only after random assignment will the results say that the program caused the difference.",
        )
    show.hint("Your own words for the sentences. All are optional.")
    _nouns(study)
    if not session.visit().is_own:  # these came filled in, so they must not hide
        _more_words(study)
    with st.expander("More about the study: follow-up, a risk factor, whole schools or clinics"):
        if session.visit().is_own:
            _more_words(study)
        kinds = {False: "A program or treatment", True: "A risk factor, such as smoking or lead"}
        fields.choice(
            "exposure",
            "What did the first group have?",
            kinds,
            study.assumptions.exposure,
            setter("exposure"),
        )
        if kind.allows_design_effect:
            _clusters(study)


def smallest_difference() -> None:
    at = session.study().assumptions.headline_outcome
    field = Field(
        "Smallest difference that matters, in 100",
        session.study().assumptions.goals[at].smallest_difference,
        typed.percent,
        "a tenth of the comparison rate if blank",
    )
    fields.entry(f"smallest{at}", field, outcome_setter(at, "smallest_difference"))
