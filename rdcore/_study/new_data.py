"""New data under the manager's old words and assumptions.

`data` is a study just as it was read or typed. `earlier` is the data that it replaces, and `worked_on`
is that earlier study as the manager left it.
"""

from collections.abc import Iterable
from typing import TypeVar

from rdcore._study.arms import ByArm
from rdcore._study.edits import with_fields
from rdcore._study.study import Study

_Value = TypeVar("_Value")


def _arm_identities(data: Study) -> list[object]:
    """What marks each arm: its label in the file, or else its name or position."""
    labels = next(iter(data.recipe.names("arms")), ())
    if len(labels) == data.evidence.arm_count:
        return list(labels)
    return [name or at for at, name in enumerate(data.wording.arm_names)]


def _outcome_identities(data: Study) -> list[object]:
    """What marks each outcome. Counting another value as the event makes it another outcome."""
    events = data.recipe.names("event")
    labels = [outcome.label for outcome in data.evidence.outcomes]
    return [(label, *(names for names in events if names[:1] == (label,))) for label in labels]


def is_same_subject(data: Study, earlier: Study) -> bool:
    """Whether new data look like a correction of the earlier data, not another study."""
    same_arms = set(_arm_identities(data)) == set(_arm_identities(earlier))
    return same_arms and _outcome_identities(data) == _outcome_identities(earlier)


def _following(
    identities: tuple[list[object], list[object]], kept: Iterable[_Value], blank: Iterable[_Value]
) -> tuple[_Value, ...]:
    """For each new arm or outcome, the value kept for the same one before, or else its blank."""
    old, new = identities
    known = dict(zip(old, kept, strict=True))
    return tuple(known.get(identity, value) for identity, value in zip(new, blank, strict=True))


def with_new_data(worked_on: Study, data: Study, earlier: Study) -> Study:
    """The manager's study with its evidence replaced. Names and costs follow their arm and outcome.

    Clustering and clearance for release depend on the counts, so they are dropped.
    """
    arms = _arm_identities(earlier), _arm_identities(data)
    outcomes = _outcome_identities(earlier), _outcome_identities(data)
    wording, scenario, assumptions = worked_on.wording, worked_on.scenario, worked_on.assumptions
    same_shape = all(len(old) == len(new) for old, new in (arms, outcomes))
    same_groups = data.wording.group_noun == earlier.wording.group_noun
    return with_fields(
        worked_on,
        outcomes=data.evidence.outcomes,
        groups=data.evidence.groups,
        notes=data.recipe.notes,
        arm_names=ByArm.of(_following(arms, wording.arm_names, data.wording.arm_names)),
        costs_per_person=ByArm.of(
            _following(arms, scenario.costs_per_person, data.scenario.costs_per_person)
        ),
        outcome_words=_following(outcomes, wording.outcome_words, data.wording.outcome_words),
        goals=_following(outcomes, assumptions.goals, data.assumptions.goals),
        costs_per_case=_following(outcomes, scenario.costs_per_case, data.scenario.costs_per_case),
        group_noun=wording.group_noun if same_groups else data.wording.group_noun,
        headline_program=assumptions.headline_program if same_shape else 0,
        headline_outcome=assumptions.headline_outcome if same_shape else 0,
        clustering=None,
        cleared=False,
    )
