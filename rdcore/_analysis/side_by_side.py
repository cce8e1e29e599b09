"""Several studies' headline findings, side by side. Nothing is pooled."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from rdcore._analysis.release import Release
from rdcore._analysis.results import Results
from rdcore._stats.interval import Interval

MOST_PROGRAMS = 50


@dataclass(frozen=True, kw_only=True)
class Program:
    results: Results
    cost_per_person: float | None  # with its part of any one-time and yearly costs
    return_per_unit: Interval | None
    chance_pays: float | None
    cost_per_case: Interval | None  # only for the one kind of case that most programs share


class Gap(NamedTuple):
    """One program's return less another's. The first has the larger."""

    first: int
    second: int
    difference: Interval

    @property
    def is_clear(self) -> bool:
        return self.difference.low > 0


@dataclass(frozen=True, kw_only=True)
class SideBySide:
    programs: tuple[Program, ...]
    gaps: tuple[Gap, ...]  # of each pair that can be tested


def _program(results: Results) -> Program:
    finding = results.headline
    money, chances = finding.at_scale.money, finding.statistics.chances
    back = money.return_per_unit if finding.is_fair and not finding.has_no_events else None
    per_case = money.cost_per_case if results.is_clear_gain(finding) else None
    plan, price = finding.at_scale.projection, results.scenario.costs_per_person.programs[finding.program]
    if plan and plan.served and plan.money.cost is not None and plan.has_overhead:
        price = plan.money.cost / plan.served
    return Program(
        results=results,
        cost_per_person=price,
        return_per_unit=back,
        chance_pays=chances.pays if chances and back else None,
        cost_per_case=per_case if per_case and math.isfinite(per_case.high) else None,
    )


def _subject(results: Results) -> tuple[object, ...] | None:
    """What a case is. None where that is not said, since two blanks need not mean the same."""
    finding = results.headline
    words = results.wording.outcome_words[finding.outcome]
    period = "a rate" if finding.kind.has_person_time else words.period
    if not (words.name and period):
        return None
    deaths = results.recipe.counts_deaths(finding.label)
    return words.name.casefold(), period.casefold(), finding.wanted, deaths, results.scenario.currency


def _gaps(programs: Sequence[Program]) -> tuple[Gap, ...]:
    """A return with no range, or with one at another level, cannot be tested."""
    ranged = {at: back for at, each in enumerate(programs) if (back := each.return_per_unit)}
    order = sorted((at for at, back in ranged.items() if back.low < back.high), key=lambda at: -ranged[at][0])
    return tuple(
        Gap(first=first, second=second, difference=ranged[first].less(ranged[second]))
        for first, second in combinations(order, 2)
        if programs[first].results.assumptions.level == programs[second].results.assumptions.level
    )


def side_by_side(releases: Sequence[Release]) -> SideBySide:
    found = [(_program(each.results), _subject(each.results)) for each in releases]
    priced = [subject for program, subject in found if subject and program.cost_per_case]
    shared = [subject for subject, count in Counter(priced).most_common(1) if count > 1]
    programs = tuple(
        each if subject in shared else replace(each, cost_per_case=None) for each, subject in found
    )
    return SideBySide(programs=programs, gaps=_gaps(programs))
