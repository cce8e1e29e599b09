"""Questions that several pages ask: what is wanted, how people were assigned, and the language."""

from functools import partial

from rdcore._report.catalogue import said
from rdcore._study import Design, Language, Study
from rdcore._study.edits import with_outcome
from rdcore._ui import session
from rdcore._ui.components import fields
from rdcore._ui.state import steps
from rdcore._ui.state.entries import outcome_called
from rdcore._ui.state.field import Field, setter

_DESIGNS: dict[Design, str] = {
    "randomized": "At random, as in a lottery",
    "observational": "They chose, or were picked",
    "completers": "They finished it, and the others dropped out",
    "unknown": "Not sure",
}
_LANGUAGES: dict[Language, str] = {"en": "English", "es": "Español"}
_WANTED = {False: "Less: it is bad, like a readmission", True: "More: it is good, like a graduation"}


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


def design(*, menu: bool = False) -> None:
    study = session.study()
    of_places, options = study.headline_outcome.kind.has_periods, dict(_DESIGNS)
    if study.assumptions.exposure or of_places:
        del options["completers"]
    name = "design-again" if menu else "design"
    label = f"How did {'places come to have' if of_places else 'people come to be in'} the program?"
    why = "Only after random assignment will the results say that the program caused the difference."
    fields.choice(name, label, options, study.assumptions.design, setter("design"), menu=menu, help=why)
