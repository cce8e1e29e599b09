"""What the counts cannot say: the manager's nouns, what is wanted, and how people were assigned."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from rdcore import _typed
from rdcore._errors import InputError, quoted
from rdcore._study import Clustering, Design, Language, Outcome, Study
from rdcore._study.edits import with_arm, with_outcome
from rdcore._ui import fields, show, state
from rdcore._ui.fields import Field

_DESIGNS: dict[Design, str] = {"randomized": "Yes, at random", "observational": "No", "unknown": "Not sure"}
_LANGUAGES: dict[Language, str] = {"en": "English", "es": "Español"}
ICC = Field(
    "How alike people in one cluster are (0 to 1)",
    parse=_typed.share,
    example="such as 0.05",
    help="The intracluster correlation. Use your evaluator's figure if there is one.",
)
CLUSTER_SIZE = Field("Average people in a cluster", parse=_typed.number, example="such as 25")
ICC_GUIDANCE = (
    "As a rough guide, 0.01 to 0.05 is typical of health outcomes in clinics or communities, and 0.1 to 0.25 "
    "of achievement in schools. If unsure, try the higher figure: it gives the more cautious range."
)


def setter(name: str) -> Any:
    return lambda study, value: replace(study, **{name: value})


def outcome_setter(at: int, name: str) -> Any:
    return lambda study, value: with_outcome(study, at, **{name: value})


def arm_setter(at: int, name: str) -> Any:
    return lambda study, value: with_arm(study, at, **{name: value})


def _called(outcome: Outcome) -> str:
    return quoted(outcome.label or outcome.name)


def _with_wanted(study: Study, wanted: bool, *, at: int) -> Study:
    outcome = study.outcomes[at]
    if outcome.wanted not in (None, wanted) and outcome.cost_per_case is not None:
        study = with_outcome(
            study, at, cost_per_case=None
        )  # the value of a success is not the cost of a case
        state.refresh_fields()
    return with_outcome(study, at, wanted=wanted)


def wanted() -> None:
    for at, outcome in enumerate(state.study().outcomes):
        which = f" ({_called(outcome)})" if outcome.label else ""
        fields.choice(
            f"wanted{at}",
            f"Do you want more or less of this outcome{which}?",
            {False: "Less: it is bad, like a readmission", True: "More: it is good, like a graduation"},
            outcome.wanted,
            partial(_with_wanted, at=at),
        )


def language() -> None:
    fields.choice(
        "language", "Language of the findings", _LANGUAGES, state.study().language, state.in_language
    )
    study = state.study()
    if study.language != "en" and (
        study.people or any(arm.name for arm in study.arms) or study.outcomes[0].name
    ):
        show.hint("Your own words are not translated. If they are in English, retype them on the Data page.")
    else:
        st.empty()


def _nouns(study: Study) -> None:
    left, right = st.columns(2)
    with left:
        fields.entry(
            "people", Field("Who are the people?", study.people, example="such as patients"), setter("people")
        )
    for at, outcome in enumerate(study.outcomes):
        with right if at == 0 else st.container():
            label = (
                f"What is counted in {_called(outcome)}? (plural)"
                if len(study.outcomes) > 1
                else "What is counted? (plural)"
            )
            example = "such as graduates" if outcome.wanted else "such as readmissions"
            fields.entry(
                f"outcome{at}", Field(label, outcome.name, example=example), outcome_setter(at, "name")
            )
    left, right = st.columns(2)
    for at, arm in enumerate(study.arms):
        last = at == len(study.arms) - 1
        role = (
            "The risk factor"
            if study.exposure
            else "The program"
            if len(study.arms) == 2
            else f"Program {at + 1}"
        )
        field = (
            Field("What the others got", arm.name, example="such as usual care")
            if last
            else Field(role, arm.name, example="such as home visits")
        )
        if not (last and study.outcomes[0].kind == "before_only"):
            with right if last else left:
                fields.entry(f"arm{at}", field, arm_setter(at, "name"))


def _more_words(study: Study) -> None:
    for at, outcome in enumerate(study.outcomes):
        if len(study.outcomes) > 1:
            show.hint(_called(outcome))
        row = {
            "period": Field("Within how long?", outcome.period, example="such as 30 days"),
            "happened": Field(
                "What happened? “16 in 100 …”", outcome.happened, example="such as were readmitted"
            ),
            "singular": Field("One of them is a …", outcome.singular, example="such as readmission"),
        }
        fields.together(f"more-words{at}", row, partial(with_outcome, at=at))
    if len(study.groups) > 1:
        fields.entry(
            "group_noun",
            Field("Each group is a …", study.group_noun, example="such as county"),
            setter("group_noun"),
        )


def clustering_of(icc: float | None, size: float | None) -> Clustering:
    if icc is None or size is None:
        raise InputError(
            "Whole clusters were assigned: enter both their average size and how alike their people are."
        )
    return Clustering(icc=icc, size=size)


def _clusters(study: Study) -> None:
    now, known = state.visit(), study.clustering
    key = fields.key_for("clustered")

    def apply(study: Study, icc: float | None, size: float | None) -> Study:
        return replace(
            study, clustering=replace(clustering_of(icc, size), size_cv=known.size_cv if known else 0.0)
        )

    def toggled() -> None:
        icc, size = (st.session_state.get(fields.key_for(f"clusters.{name}"), "") for name in ("icc", "size"))
        if st.session_state[key]:
            state.edit("clusters", lambda study: apply(study, ICC.read(icc), CLUSTER_SIZE.read(size)))
        else:
            state.edit("clusters", lambda study: replace(study, clustering=None))

    asked = "Whole schools, clinics or counties were assigned, not individual people"
    if st.checkbox(asked, bool(known or "clusters" in now.refused), key=key, on_change=toggled):
        show.hint(f"If you have each one's counts, upload or type those instead. {ICC_GUIDANCE}")
        row = {
            "size": replace(CLUSTER_SIZE, value=known.size if known else None),
            "icc": replace(ICC, value=known.icc if known else None),
        }
        fields.together("clusters", row, apply)


def headline_choice() -> None:
    study = state.study()
    if len(study.outcomes) > 1:
        names = {at: each.name or each.label for at, each in enumerate(study.outcomes)}
        fields.choice(
            "headline_outcome",
            "Headline outcome",
            names,
            study.headline_outcome,
            _headline("headline_outcome"),
            menu=True,
        )
    if len(study.arms) > 2:
        names = {at: each.name or f"Program {at + 1}" for at, each in enumerate(study.arms[:-1])}
        fields.choice(
            "headline_arm",
            "Headline program",
            names,
            study.headline_arm,
            _headline("headline_arm"),
            menu=True,
        )


def _headline(name: str) -> Any:
    def apply(study: Study, at: int) -> Study:
        if name == "headline_outcome" and study.district and study.district.baseline is not None:
            study = replace(
                study, district=replace(study.district, baseline=None)
            )  # it was another outcome's rate
            state.refresh_fields()
        changed: Study = setter(name)(study, at)
        return changed

    return apply


def ask() -> None:
    study = state.study()
    kind = study.outcomes[0].kind
    show.subheading("About the study")
    wanted()
    if kind != "before_only":
        fields.choice(
            "design",
            "Was assignment to the program random, as in a lottery?",
            _DESIGNS,
            study.design,
            setter("design"),
            help="Only after random assignment will the results say that the program caused the difference.",
        )
    show.hint("Your own words for the sentences. All are optional.")
    _nouns(study)
    if not state.visit().is_own:  # these came filled in, so they must not hide
        _more_words(study)
    with st.expander("More about the study: follow-up, a risk factor, whole schools or clinics"):
        if state.visit().is_own:
            _more_words(study)
        kinds = {False: "A program or treatment", True: "A risk factor, such as smoking or lead"}
        fields.choice("exposure", "What did the first group have?", kinds, study.exposure, setter("exposure"))
        if kind not in ("clusters", "known_risks"):
            _clusters(study)


def smallest_difference() -> None:
    at = state.study().headline_outcome
    field = Field(
        "Smallest difference that matters, in 100",
        state.study().outcomes[at].smallest_difference,
        _typed.percent,
        "a tenth of the comparison rate if blank",
    )
    fields.entry(f"smallest{at}", field, outcome_setter(at, "smallest_difference"))
