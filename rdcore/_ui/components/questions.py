"""What the counts cannot say: the manager's nouns, what is wanted, and how people were assigned."""

from functools import partial

import streamlit as st

from rdcore._report.catalogue import said
from rdcore._study import Design, Language, Study
from rdcore._study.edits import with_headline_outcome, with_outcome
from rdcore._ui import session
from rdcore._ui.components import fields, show
from rdcore._ui.state import steps
from rdcore._ui.state.entries import ICC_GUIDANCE, outcome_called
from rdcore._ui.state.field import Field, setter

_DESIGNS: dict[Design, str] = {
    "randomized": "At random, as in a lottery",
    "observational": "They chose, or were picked",
    "completers": "They finished it, and the others dropped out",
    "unknown": "Not sure",
}
_AT_RANDOM: dict[Design, str] = {"randomized": "Yes, at random", "observational": "No", "unknown": "Not sure"}
_LANGUAGES: dict[Language, str] = {"en": "English", "es": "Español"}
_WANTED = {False: "Less: it is bad, like a readmission", True: "More: it is good, like a graduation"}
_EQUALLY_LONG = {True: "Yes", False: "No", None: "Not sure"}
_FIRST_GROUP = {False: "A program or treatment", True: "A risk factor, such as smoking or lead"}


def _with_wanted(study: Study, wanted: bool, *, at: int) -> Study:
    """The value of a success is not the cost of a case, so a change of direction clears it, and says so."""
    cost = study.scenario.costs_per_case[at]
    if cost is None or study.is_wanted(at) in (None, wanted):
        return with_outcome(study, at, wanted=wanted)
    session.visit().notice = (
        f"The figure of {Field('', cost).shown} for each one was cleared, since a cost is not a gain. Enter "
        "it again on the Budget page if it still holds, or use Undo."
    )
    return with_outcome(study, at, wanted=wanted, cost_per_case=None)


def wanted() -> None:
    study = session.study()
    for at, goal in enumerate(study.assumptions.goals):
        which = f" ({outcome_called(study, at)})" if study.evidence.outcomes[at].label else ""
        label = f"Do you want more or less of this outcome{which}?"
        fields.choice(f"wanted{at}", label, _WANTED, goal.wanted, partial(_with_wanted, at=at))


def language(spoken: str = "en") -> None:
    """The choice of the findings' language. `spoken` is that of the label."""
    current = session.study().wording.language
    fields.choice("language", said("language", spoken), _LANGUAGES, current, steps.in_language)


def _more(study: Study) -> None:
    names = [f"more_words{at}" for at in range(len(study.evidence.outcomes))]
    with fields.fold("More about the study", "clusters", "group_noun", *names):
        for at, name in enumerate(names):
            if len(names) > 1:
                show.hint(outcome_called(study, at))
            fields.entry(name, stacked=True)
        fields.entry("group_noun")
        exposure = study.assumptions.exposure
        if not study.evidence.published:
            fields.choice("exposure", "What did the first group have?", _FIRST_GROUP, exposure)
        if study.headline_outcome.kind.allows_design_effect and not study.evidence.is_summary:
            show.hint(
                "Were whole schools, clinics or counties assigned, not single people? Give each one's counts "
                f"if you have them, or else fill in these two. {ICC_GUIDANCE}"
            )
            fields.entry("clusters", stacked=True)


def design(*, menu: bool = False) -> None:
    study = session.study()
    of_places, options = study.headline_outcome.kind.has_periods, dict(_DESIGNS)
    if study.assumptions.exposure or of_places:
        del options["completers"]
    name = "design-again" if menu else "design"
    label = f"How did {'places come to have' if of_places else 'people come to be in'} the program?"
    why = "Only after random assignment will the results say that the program caused the difference."
    fields.choice(name, label, options, study.assumptions.design, setter("design"), menu=menu, help=why)


def ask() -> None:
    """The questions that change what may be said. Only the first must be answered."""
    study = session.study()
    wanted()
    if study.headline_outcome.kind.allows_causal_words:
        design()
    elif study.evidence.published:
        label = "Did the published study assign people at random?"
        fields.choice("published-design", label, _AT_RANDOM, study.assumptions.design, setter("design"))
    kind = study.headline_outcome.kind
    is_settled = study.recipe.names("window") and not study.recipe.names("typed_comparison")
    if kind.has_sizes and not (kind.has_person_time or kind.has_periods or is_settled):
        which = "Were both groups followed" if kind.has_comparison_group else "Did both periods last"
        why = "People who are watched for longer have more time to have the outcome."
        answer = study.assumptions.equal_follow_up
        fields.choice("equal_follow_up", f"{which} equally long?", _EQUALLY_LONG, answer, help=why)


def own_words() -> None:
    study = session.study()
    show.hint("Your own words for the sentences. All are optional.")
    outcomes = [f"outcome{at}" for at in range(len(study.evidence.outcomes))]
    programs = [f"program{at}" for at in range(study.evidence.arm_count - 1)]
    names = ["people", *outcomes, *programs, "comparison"]
    for start in range(0, len(names), 2):
        for place, name in zip(st.columns(2), names[start:], strict=False):
            with place:
                fields.entry(name)
    _more(study)


def headline_choice() -> None:
    study = session.study()
    outcomes, programs = study.evidence.outcomes, study.wording.arm_names.programs
    if len(outcomes) > 1:
        names = {at: own.name or outcomes[at].label for at, own in enumerate(study.wording.outcome_words)}
        chosen = study.assumptions.headline_outcome
        fields.choice("headline_outcome", "Headline outcome", names, chosen, with_headline_outcome, menu=True)
    if len(programs) > 1:
        names = {at: name or f"Program {at + 1}" for at, name in enumerate(programs)}
        chosen = study.assumptions.headline_program
        fields.choice("headline_program", "Headline program", names, chosen, menu=True)
