"""Those whom a Study counts, with the other columns of their rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rdcore._intake.apply.places import Fact
from rdcore._intake.choices import Choices
from rdcore._intake.clients.roster import Roster
from rdcore._intake.table.model import Table
from rdcore._people.columns import Ints, Sample, Variable
from rdcore._study import Study, clean_text
from rdcore._study.breakdown import NOT_RECORDED


@dataclass(frozen=True, eq=False)
class Counted:
    roster: Roster
    sample: Sample
    are_people: bool  # or else rows of counts
    kept: dict[object, Any] = field(default_factory=dict)  # fits and breakdowns, by what they were asked


def _groups(study: Study, facts: Sequence[Fact], name: str | None) -> Variable | None:
    """The group of each fact."""
    if not name or len(study.evidence.groups) == 1:
        return None
    labels = ["", *(group.name for group in study.evidence.groups if group.name != NOT_RECORDED)]
    codes = {label: code for code, label in enumerate(labels)}
    return Variable(name, np.array([codes.get(fact.place.group, 0) for fact in facts]), labels)


def _by_outcome(study: Study, facts: Sequence[Fact], units: Ints, size: int) -> tuple[Any, Any]:
    """Events and totals, with a row for each outcome and a column for each unit. `units` has each fact's."""
    positions = {outcome.label: at for at, outcome in enumerate(study.evidence.outcomes)}
    outcomes = [positions[clean_text(fact.place.outcome)] for fact in facts]
    events, totals = np.zeros((2, len(positions), size))
    events[outcomes, units] = [fact.events / fact.row.times for fact in facts]
    totals[outcomes, units] = [float(fact.total) / fact.row.times for fact in facts]
    return events, totals


def _counted(
    roster: Roster, study: Study, facts: Sequence[Fact], a_fact: Ints, sums: tuple[Any, Any]
) -> Counted:
    """`a_fact` gives one of the facts about each entry in the roster."""
    group = _groups(study, facts, roster.choices.group)
    sample = Sample(
        arms=np.array([fact.place.arm for fact in facts], np.int8)[a_fact],
        arm_count=study.evidence.arm_count,
        events=list(sums[0]),
        totals=list(sums[1]),
        group=group and group.of(a_fact),
    )
    choices = roster.choices
    return Counted(roster, sample, are_people=bool(choices.outcome) and not choices.count)


def people_counted(
    roster: Roster, tallied: Table, places: Ints, study: Study, facts: Sequence[Fact]
) -> Counted:
    """The people behind the facts. `places` has each person's row in the tallied table."""
    position = {row.number: at for at, row in enumerate(tallied.rows)}
    units = np.array([position[fact.row.number] for fact in facts])
    a_fact = np.full(len(tallied.rows), -1)
    a_fact[units] = np.arange(len(facts))
    is_counted = a_fact[places] >= 0
    places, (events, totals) = places[is_counted], _by_outcome(study, facts, units, len(tallied.rows))
    sums = (
        events.astype(np.int8)[:, places],
        (totals if roster.choices.person_time else totals.astype(np.int8))[:, places],
    )
    return _counted(roster.of(is_counted), study, facts, a_fact[places], sums)


def rows_counted(table: Table, choices: Choices, study: Study, facts: Sequence[Fact]) -> Counted:
    """The same for a table of counts, in which each fact stands alone."""
    position = {row.number: at for at, row in enumerate(table.rows)}
    each = np.arange(len(facts))
    rows = Roster(table, choices, np.array([position[fact.row.number] for fact in facts]))
    return _counted(rows, study, facts, each, _by_outcome(study, facts, each, len(facts)))
