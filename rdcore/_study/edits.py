"""Changes to a Study that keep the manager's work."""

from dataclasses import replace
from typing import Any

from rdcore._study.parts import Table
from rdcore._study.study import Study


def with_outcome(study: Study, at: int, **changes: Any) -> Study:
    return replace(
        study,
        outcomes=tuple(
            replace(each, **changes) if n == at else each for n, each in enumerate(study.outcomes)
        ),
    )


def with_arm(study: Study, at: int, **changes: Any) -> Study:
    at %= len(study.arms)
    return replace(
        study, arms=tuple(replace(each, **changes) if n == at else each for n, each in enumerate(study.arms))
    )


def swapped(study: Study) -> Study:
    """A two-arm study with program and comparison exchanged. The cost stays with the program."""

    def table(rows: Table) -> Table:
        return tuple(row[::-1] for row in rows)

    program, comparison = study.arms
    return replace(
        study,
        arms=(replace(program, name=comparison.name), replace(comparison, name=program.name)),
        outcomes=tuple(
            replace(each, counts=table(each.counts), before=table(each.before)) for each in study.outcomes
        ),
        notes=tuple(
            replace(note, names=note.names[::-1]) if note.kind == "arms" else note for note in study.notes
        ),
    )


def _arm_identities(reading: Study) -> list[object]:
    labels = next((note.names for note in reading.notes if note.kind == "arms"), ())
    if len(labels) == len(reading.arms):
        return list(labels)
    return [arm.name or at for at, arm in enumerate(reading.arms)]


def _outcome_identities(reading: Study) -> list[object]:
    """Counting another value as the event makes it another outcome."""
    events = [note.names for note in reading.notes if note.kind == "event"]
    return [
        (each.label, *(names for names in events if names[:1] == (each.label,))) for each in reading.outcomes
    ]


def is_same_subject(reading: Study, earlier: Study) -> bool:
    """Whether new data look like a correction of the earlier data, not another study."""
    return set(_arm_identities(reading)) == set(_arm_identities(earlier)) and (
        _outcome_identities(reading) == _outcome_identities(earlier)
    )


def carried_over(reading: Study, earlier: Study, worked_on: Study) -> Study:
    """New counts with the words and assumptions that the manager gave the earlier ones.

    `worked_on` is the earlier reading as the manager left it. Names follow their arm and outcome.
    Clustering and clearance for release depend on the counts, so they are dropped.
    """
    arms = dict(zip(_arm_identities(earlier), worked_on.arms, strict=True))
    outcomes = dict(zip(_outcome_identities(earlier), worked_on.outcomes, strict=True))
    same_shape = (len(reading.arms), len(reading.outcomes)) == (len(earlier.arms), len(earlier.outcomes))
    return replace(
        worked_on,
        arms=tuple(
            arms.get(key, arm) for key, arm in zip(_arm_identities(reading), reading.arms, strict=True)
        ),
        outcomes=tuple(
            replace(outcomes.get(key, new), counts=new.counts, before=new.before, kind=new.kind)
            for key, new in zip(_outcome_identities(reading), reading.outcomes, strict=True)
        ),
        groups=reading.groups,
        notes=reading.notes,
        group_noun=worked_on.group_noun if reading.group_noun == earlier.group_noun else reading.group_noun,
        headline_arm=worked_on.headline_arm if same_shape else 0,
        headline_outcome=worked_on.headline_outcome if same_shape else 0,
        clustering=None,
        cleared=False,
    )
