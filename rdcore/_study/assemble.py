"""Loose counts → a Study."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rdcore._study.parts import EMPTY, Arm, Count, Group, Kind, Note, Outcome, Table
from rdcore._study.rules import MAX_CELLS, MAX_GROUPS, MAX_OUTCOMES, check_number
from rdcore._study.study import Study


class Entry(NamedTuple):
    """One arm's counts. `arm` is its position among the arms, where the comparison is last."""

    arm: int
    events: int
    total: float
    group: str = ""
    outcome: str = ""
    before: bool = False


def assemble(
    entries: Iterable[Entry],
    *,
    arms: Sequence[str] = ("", ""),
    kind: Kind = "risk",
    populations: Mapping[str, int] | None = None,
    notes: Iterable[Note] = (),
    group_noun: str = "",
) -> Study:
    """Add up entries that share a place. Groups and outcomes keep the order of first appearance."""
    sums: dict[tuple[str, bool, str, int], Count] = {}
    for entry in entries:
        key = (entry.outcome, entry.before, entry.group, entry.arm)
        so_far = sums.get(key, EMPTY)
        sums[key] = Count(so_far.events + entry.events, so_far.total + entry.total)
    outcomes = list(dict.fromkeys(key[0] for key in sums)) or [""]
    groups = list(dict.fromkeys(key[2] for key in sums)) or [""]
    check_number(len(groups), "The number of groups", 1, MAX_GROUPS)
    check_number(len(outcomes), "The number of outcomes", 1, MAX_OUTCOMES)
    check_number(len(groups) * len(arms) * len(outcomes), "Groups × arms × outcomes", 2, MAX_CELLS)

    def table(outcome: str, before: bool) -> Table:
        return tuple(
            tuple(sums.get((outcome, before, group, arm), EMPTY) for arm in range(len(arms)))
            for group in groups
        )

    return Study(
        outcomes=tuple(
            Outcome(
                label=label,
                kind=kind,
                counts=table(label, False),
                before=table(label, True) if kind == "before_after" else (),
            )
            for label in outcomes
        ),
        arms=tuple(Arm(name=name) for name in arms),
        groups=tuple(Group(name=name, population=(populations or {}).get(name)) for name in groups),
        notes=tuple(notes),
        group_noun=group_noun,
    )
