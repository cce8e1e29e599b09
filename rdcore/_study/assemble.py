"""Loose counts → a Study with no words or assumptions yet."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rdcore._study.assumptions import Assumptions, Goal
from rdcore._study.counts import EMPTY, ByArm, Count, Period
from rdcore._study.evidence import Evidence, Group, check_size, outcome_of
from rdcore._study.kinds import KindName, kind_named
from rdcore._study.published import Published
from rdcore._study.recipe import Note, Recipe
from rdcore._study.scenario import Scenario
from rdcore._study.series import Series
from rdcore._study.study import Study
from rdcore._study.wording import OutcomeWords, Wording


class Entry(NamedTuple):
    """One arm's counts, or a given risk as a fraction. `arm` is a position; the comparison's is last."""

    arm: int
    events: int
    total: float
    group: str = ""
    outcome: str = ""
    before: bool = False  # the program had not begun
    period: str = ""  # its name


def assemble(
    entries: Iterable[Entry],
    *,
    arms: Sequence[str] = ("", ""),
    kind: KindName = "risk",
    populations: Mapping[str, int] | None = None,
    notes: Iterable[Note] = (),
    group_noun: str = "",
    outcome_order: Sequence[str] = (),
) -> Study:
    """The study that the entries make.

    Entries that share a group, arm, outcome and period are added up. Each of those keeps the order of first
    appearance, except that periods before the program come first.
    """
    declared = kind_named(kind)
    sums: dict[tuple[str, tuple[bool, str], str, int], Count] = {}
    for entry in entries:
        place = entry.outcome, (entry.before, entry.period), entry.group, entry.arm
        so_far = sums.get(place, EMPTY)
        sums[place] = Count(so_far.events + entry.events, so_far.total + entry.total)
    labels = list(dict.fromkeys(outcome for outcome, _, _, _ in sums)) or [""]
    names = list(dict.fromkeys(group for _, _, group, _ in sums)) or [""]
    check_size(len(names), len(arms), len(labels))
    seen = dict.fromkeys(period for _, period, _, _ in sums)
    periods = []
    for before in (True, False) if declared.has_baseline else (False,):
        periods += [period for period in seen if period[0] == before] or [(before, "")]

    def counted(label: str, period: tuple[bool, str]) -> Period:
        rows = ([sums.get((label, period, name, arm), EMPTY) for arm in range(len(arms))] for name in names)
        return Period(tuple(map(ByArm.of, rows)), name=period[1])

    outcomes = [
        outcome_of(declared, label, [counted(label, period) for period in periods])
        for label in outcome_order or labels
    ]
    groups = [Group(name=name, population=(populations or {}).get(name)) for name in names]
    return _bare(Evidence(outcomes=tuple(outcomes), groups=tuple(groups)), arms, notes, group_noun)


def _bare(
    evidence: Evidence, arms: Sequence[str] = ("", ""), notes: Iterable[Note] = (), group_noun: str = ""
) -> Study:
    count = len(evidence.outcomes)
    return Study(
        evidence=evidence,
        recipe=Recipe(notes=tuple(notes)),
        assumptions=Assumptions(goals=(Goal(),) * count),
        wording=Wording(
            arm_names=ByArm.of(arms), outcome_words=(OutcomeWords(),) * count, group_noun=group_noun
        ),
        scenario=Scenario(costs_per_person=ByArm.of([None] * len(arms)), costs_per_case=(None,) * count),
    )


def study_of_published(published: Published) -> Study:
    """The study of a published result."""
    return _bare(Evidence(outcomes=(published,)))


def study_of_series(outcomes: Sequence[Series], places: Sequence[str]) -> Study:
    return _bare(Evidence(outcomes=tuple(outcomes), groups=tuple(Group(name=name) for name in places)))
