"""Changes to a Study. Each gives a new one, checked like any other."""

from collections.abc import Iterable, Set
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, Unpack

from rdcore._errors import InputError
from rdcore._study.assumptions import TookPart
from rdcore._study.counts import ByArm, Cells, Period
from rdcore._study.evidence import Counted
from rdcore._study.fields import ArmFields, OutcomeFields, StudyFields
from rdcore._study.likeness import Trait
from rdcore._study.published import Published
from rdcore._study.series import Bounds
from rdcore._study.study import Study
from rdcore._study.summary import Reported
from rdcore._study.wording import Branding

_Part = TypeVar("_Part")
COMPARISON = -1  # the comparison's position among the arms
_PARTS = ("evidence", "recipe", "assumptions", "wording", "scenario", "privacy")
ATTRIBUTION = (
    "title",
    "organization",
    "note",
    "source",
    "date",
    "request",
    "about",
    "contact",
    "logo",
    "cost_source",
)


def _taking(part: _Part, changes: dict[str, Any]) -> _Part:
    """The part with those of the changes that are its own, which are taken out of `changes`."""
    own: Any = part
    taken = {each.name: changes.pop(each.name) for each in fields(own) if each.name in changes}
    return replace(own, **taken) if taken else part


def _replaced(values: Iterable[_Part], at: int, value: _Part) -> tuple[_Part, ...]:
    listed = list(values)
    listed[at] = value
    return tuple(listed)


def figures_of(study: Study) -> object:
    """What the sender of a link vouched for. Which finding leads, and the district, are ways of looking."""
    assumptions = replace(study.assumptions, headline_outcome=0, headline_program=0)
    nouns = study.wording.arm_names, study.wording.outcome_words
    return study.evidence, assumptions, replace(study.scenario, district=None), nouns


def senders_fields(study: Study) -> list[str]:
    """Those of a copy's title, name, logo and so on that are still as its sender gave them."""
    branding = study.wording.branding
    return [name for name in ATTRIBUTION if getattr(branding, name) == getattr(study.sender, name)]


def with_sender(study: Study, names: Iterable[str]) -> Study:
    """The study as a copy, in which these fields of the branding are the sender's."""
    branding = study.wording.branding
    return replace(study, sender=Branding(**{name: getattr(branding, name) for name in names}))


def _readers_copy(new: Study, old: Study, given: Set[str]) -> Study:
    """A link's study after an edit. Changed figures lose the sender's name; a district is marked."""
    if figures_of(new) != figures_of(old):
        blanks = {name: getattr(Branding(), name) for name in senders_fields(new) if name not in given}
        return with_fields(replace(new, sender=None), **blanks)
    district = new.scenario.district
    if district and district != old.scenario.district:
        return replace(new, scenario=replace(new.scenario, district=replace(district, by_reader=True)))
    return new


def with_fields(study: Study, **given: Unpack[StudyFields]) -> Study:
    """The study with the named fields changed, whichever of its parts holds each."""
    changes: dict[str, Any] = dict(given)
    branding = _taking(study.wording.branding, changes)
    if branding is not study.wording.branding:
        changes["branding"] = branding
    new = replace(study, **{name: _taking(getattr(study, name), changes) for name in _PARTS})
    if changes:
        raise TypeError(f"A study has no field named {', '.join(changes)}")
    return _readers_copy(new, study, set(given)) if study.sender else new


def with_outcome(study: Study, at: int, **given: Unpack[OutcomeFields]) -> Study:
    """The study with one outcome's words, goal or cost changed."""
    words, goals, costs = study.wording.outcome_words, study.assumptions.goals, study.scenario.costs_per_case
    changes: dict[str, Any] = dict(given)
    return with_fields(
        study,
        outcome_words=_replaced(words, at, _taking(words[at], changes)),
        goals=_replaced(goals, at, _taking(goals[at], changes)),
        costs_per_case=_replaced(costs, at, changes.pop("cost_per_case", costs[at])),
        **changes,
    )


def with_arm(study: Study, at: int, **given: Unpack[ArmFields]) -> Study:
    """The study with one arm's name or cost changed."""
    names, costs = list(study.wording.arm_names), list(study.scenario.costs_per_person)
    names[at] = given.get("name", names[at])
    costs[at] = given.get("cost_per_person", costs[at])
    return with_fields(study, arm_names=ByArm.of(names), costs_per_person=ByArm.of(costs))


def with_headline_outcome(study: Study, at: int) -> Study:
    """The study with another outcome leading. A district's usual rate was the last one's, so it goes."""
    district = study.scenario.district
    if district and at != study.assumptions.headline_outcome:
        district = replace(district, usual_rate=None)
    return with_fields(study, headline_outcome=at, district=district)


def usual_uptake(study: Study) -> float:
    """What a blank uptake stands for: the study's own share, or else everybody."""
    took_part = study.assumptions.took_part
    return took_part.program if took_part else 1.0


def given_uptake(study: Study) -> float | None:
    """The uptake, or None where it was left blank."""
    took_part, uptake = study.assumptions.took_part, study.scenario.uptake
    may_be_blank = took_part is None or took_part.sets_uptake
    return None if may_be_blank and uptake == usual_uptake(study) else uptake


def _with_uptakes(study: Study, took_part: TookPart | None, uptake: float | None) -> Study:
    """The planned uptake and the study's own are changed together, to keep them in step."""
    usual = took_part.program if took_part else 1.0
    took_part = took_part and replace(took_part, sets_uptake=uptake is None)
    return with_fields(study, took_part=took_part, uptake=usual if uptake is None else uptake)


def with_uptake(study: Study, uptake: float | None) -> Study:
    """The study with another planned uptake. None is a blank."""
    return _with_uptakes(study, study.assumptions.took_part, uptake)


def with_took_part(study: Study, took_part: TookPart | None) -> Study:
    """The study with other shares who took part. A blank uptake follows them, and a given one stays."""
    return _with_uptakes(study, took_part, given_uptake(study))


def _negated(bounds: Bounds) -> Bounds:
    return tuple(0 - number for number in (*bounds[:1], *reversed(bounds[1:])))


def _mirrored(value: Any) -> Any:
    """The value with its two arms exchanged, however deep they lie, and with each difference turned round."""
    if isinstance(value, Cells | ByArm):
        return value.swapped()
    if isinstance(value, Period):
        return Period(_mirrored(value.counts), value.name)
    if isinstance(value, tuple):
        return tuple(map(_mirrored, value))
    if not is_dataclass(value) or isinstance(value, type):
        return value
    changes = {each.name: _mirrored(getattr(value, each.name)) for each in fields(value)}
    if isinstance(value, Trait):
        changes["gap"] = value.gap and -value.gap
    if isinstance(value, Reported):
        changes |= {name: _negated(changes[name]) for name in ("difference", "per_person", "raw")}
        changes["checked_multiple"] = 0.0
    return replace(value, **changes)


def swapped(study: Study) -> Study:
    """A two-arm study with program and comparison exchanged. The cost stays with the program."""
    for outcome in study.evidence.outcomes:
        if outcome.kind.has_periods:
            raise InputError("Places by period have no sides to swap. Say when each place began.")
        if isinstance(outcome, Published):
            raise InputError("A published result has no sides to swap. Enter it for the program.")
        if isinstance(outcome, Counted) and outcome.adjusted:  # who has a match depends on the sides
            raise InputError(
                "This result was worked out from a client list. To swap its two sides, read its file again."
            )
    notes = (
        replace(note, names=note.names[::-1]) if note.kind == "arms" else note for note in study.recipe.notes
    )
    return with_fields(
        study,
        outcomes=_mirrored(study.evidence.outcomes),
        arm_names=study.wording.arm_names.swapped(),
        notes=tuple(notes),
        reading=study.recipe.swapped_reading,
    )
