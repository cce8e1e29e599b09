"""Loose counts → a Study with no words or assumptions yet."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rdcore._study.arms import ByArm
from rdcore._study.assumptions import Assumptions, Goal
from rdcore._study.counts import EMPTY, Count, CountRows
from rdcore._study.evidence import Evidence, Group, check_size, outcome_of
from rdcore._study.kinds import KindName, kind_named
from rdcore._study.published import Published
from rdcore._study.recipe import Note, Recipe
from rdcore._study.scenario import Scenario
from rdcore._study.study import Study
from rdcore._study.wording import OutcomeWords, Wording


class Entry(NamedTuple):
    """One arm's counts, or a given risk as a fraction. `arm` is a position; the comparison's is last."""

    arm: int
    events: int
    total: float
    group: str = ""
    outcome: str = ""
    before: bool = False


class _Sums:
    """Entries added up by their place. Groups and outcomes keep the order of first appearance."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._counts: dict[tuple[str, bool, str, int], Count] = {}
        for entry in entries:
            place = (entry.outcome, entry.before, entry.group, entry.arm)
            so_far = self._counts.get(place, EMPTY)
            self._counts[place] = Count(so_far.events + entry.events, so_far.total + entry.total)
        self.outcomes = list(dict.fromkeys(outcome for outcome, _, _, _ in self._counts)) or [""]
        self.groups = list(dict.fromkeys(group for _, _, group, _ in self._counts)) or [""]

    def rows(self, outcome: str, arms: int, *, before: bool) -> CountRows:
        return tuple(
            ByArm.of([self._counts.get((outcome, before, group, arm), EMPTY) for arm in range(arms)])
            for group in self.groups
        )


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
    """The study that the entries make. Entries that share a place are added up."""
    sums, declared = _Sums(entries), kind_named(kind)
    check_size(len(sums.groups), len(arms), len(sums.outcomes))
    outcomes = []
    for label in outcome_order or sums.outcomes:
        before = sums.rows(label, len(arms), before=True) if declared.has_baseline else ()
        outcomes.append(outcome_of(declared, label, sums.rows(label, len(arms), before=False), before))
    groups = [Group(name=name, population=(populations or {}).get(name)) for name in sums.groups]
    return Study(
        evidence=Evidence(outcomes=tuple(outcomes), groups=tuple(groups)),
        recipe=Recipe(notes=tuple(notes)),
        assumptions=Assumptions(goals=(Goal(),) * len(outcomes)),
        wording=Wording(
            arm_names=ByArm.of(arms), outcome_words=(OutcomeWords(),) * len(outcomes), group_noun=group_noun
        ),
        scenario=Scenario(
            costs_per_person=ByArm.of([None] * len(arms)), costs_per_case=(None,) * len(outcomes)
        ),
    )


def study_of_published(published: Published) -> Study:
    """The study of a published result."""
    return Study(
        evidence=Evidence(outcomes=(published,)),
        assumptions=Assumptions(goals=(Goal(),)),
        wording=Wording(arm_names=ByArm.of(["", ""]), outcome_words=(OutcomeWords(),)),
        scenario=Scenario(costs_per_person=ByArm.of([None, None]), costs_per_case=(None,)),
    )
