"""One program against the comparison on one outcome, and the effect that an estimator finds in it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Final

from rdcore._analysis.fairness import Fairness, fairness_of
from rdcore._analysis.results import ByGroup, Reach, Wald
from rdcore._stats.interval import Interval
from rdcore._stats.strata import Strata
from rdcore._study import Cells, Count, Counted, Group, Study, Summary
from rdcore._study.counts import add_up
from rdcore._study.rules import MAX_TOTAL, as_typed

_SIMPLE_DENOMINATOR = 10**7
_FLOAT_NOISE = 4e-16


class Comparison:
    def __init__(self, study: Study, outcome_index: int, program: int, only: Group | None = None) -> None:
        """`only` is to look at one group alone."""
        assumptions, evidence = study.assumptions, study.evidence
        self.study: Final = study
        self.outcome_index: Final = outcome_index
        self.program: Final = program
        self.outcome: Final = evidence.outcomes[outcome_index]
        self.kind: Final = self.outcome.kind
        self.wanted: Final = study.is_wanted(outcome_index)
        self.level: Final = assumptions.level
        self.clustering: Final = assumptions.clustering_for(self.kind)
        self.took_part: Final = assumptions.took_part
        self.price: Final = study.scenario.costs_per_person.programs[program]
        # What turns a difference for each person served into the study's: 1, unless that was an offer.
        self.take_up: Final = float(self.took_part.gap) if self.took_part else 1.0
        # The sign of a difference that is a benefit. With no direction, fewer counts as positive.
        self.benefit_sign: Final = 1 if self.wanted else -1
        # What turns a difference into the change if we act. Acting on a risk factor removes it.
        self.action_sign: Final = -1 if assumptions.exposure else 1
        # The positions of the groups that have the counts to take part.
        used = [evidence.groups.index(only)] if only else evidence.usable_groups(self.outcome, program)
        self.used: Final = used
        self.groups: Final = [evidence.groups[at] for at in self.used]

    @cached_property
    def fairness(self) -> Fairness | None:
        return fairness_of(self.study, self.outcome_index, self.program)

    @property
    def is_fair(self) -> bool:
        return self.fairness is None or self.fairness.grade != "none"

    @property
    def shows_cause(self) -> bool:
        """Whether figures and sentences may credit a difference to the program. This is the one rule."""
        if self.fairness is None:
            return self.study.assumptions.shows_cause(self.kind)
        return self.fairness.grade == "strong"

    @cached_property
    def cells(self) -> list[Cells[Count]]:
        """The counts of each group that takes part. Given risks have none."""
        if not isinstance(self.outcome, Counted):
            return []
        return [self.outcome.cells(self.program, at) for at in self.used]

    @cached_property
    def sums(self) -> Cells[Count] | None:
        return Cells.of([add_up(column) for column in zip(*self.cells, strict=True)]) if self.cells else None

    @property
    def sizes(self) -> Cells[float] | None:
        if isinstance(self.outcome, Summary):
            return self.outcome.reported[self.program].sizes
        return self.sums and self.sums.map(lambda count: count.total)

    @property
    def group_count(self) -> int:
        """The number of groups that take part, counting each member of a merged one."""
        if isinstance(self.outcome, Summary):
            return self.outcome.group_count
        return sum(len(group.members) or 1 for group in self.groups)

    @cached_property
    def listed_population(self) -> int | None:
        """The sum of the groups' populations, if every group has one."""
        populations = [group.population for group in self.groups]
        return None if None in populations else sum(filter(None, populations))

    @property
    def eligible(self) -> int | None:
        """None also where the outcome has no direction, since nothing is then projected."""
        if self.wanted is None:
            return None
        typed = self.study.scenario.population
        return self.listed_population if typed is None else typed

    def reach(self, eligible: int | None, uptake: float, spend: float | None) -> Reach | None:
        """The smaller of the two sizes, or None where the plan has no size."""
        by_people = None if eligible is None else Reach(eligible, uptake, full_size=eligible * uptake)
        if spend is None or self.price == 0:
            return by_people
        if self.price is None:
            return None
        paid_for = min(math.floor(as_typed(spend) / as_typed(self.price)), MAX_TOTAL)
        if by_people and by_people.full_size <= paid_for:
            return by_people
        share = paid_for / eligible if eligible else uptake
        return Reach(eligible=eligible, uptake=share, full_size=paid_for, is_set_by_spending=True)

    @cached_property
    def planned_reach(self) -> Reach | None:
        return self.reach(self.eligible, self.study.scenario.uptake, self.study.scenario.spend)

    @property
    def planned_uptake(self) -> float:
        """The share of those eligible who are served at full size."""
        return self.planned_reach.uptake if self.planned_reach else self.study.scenario.uptake

    def reach_in_place(self, eligible: int) -> Reach | None:
        """A place's part of the plan. Spending is shared by eligible people, and no place gets over all."""
        return self.reach(eligible, self.planned_uptake, self.study.scenario.spend)


def comparisons_in(study: Study) -> list[Comparison]:
    """Every program against the comparison, on every outcome."""
    outcomes, programs = range(len(study.evidence.outcomes)), range(study.evidence.arm_count - 1)
    return [Comparison(study, outcome, program) for outcome in outcomes for program in programs]


@dataclass(frozen=True, kw_only=True)
class Effect:
    """What an estimator finds. Whatever its kind of evidence cannot give is left undefined."""

    risks: Cells[Fraction] | None
    exact_difference: Fraction
    difference: Interval
    method: str
    p_value: float | None = None
    strata: Strata | None = None
    wald: Wald | None = None
    # The one-sided confidence that the true difference is below a value.
    confidence_below: Callable[[float], float] | None = None
    risk_ratio: Interval = field(default_factory=Interval)
    odds_ratio: Interval = field(default_factory=Interval)
    alternatives: dict[str, Interval] = field(default_factory=dict)
    by_group: ByGroup = field(default_factory=ByGroup)
    per_person: "Effect | None" = None  # where the difference counts clusters, not people
    views_disagree: bool = False

    @property
    def for_people(self) -> "Effect":
        """The effect that may be multiplied by a number of people."""
        return self.per_person if self.per_person and self.views_disagree else self


def around(interval: Interval, exact: Fraction | float | None = None) -> Interval:
    """The interval with the exact value in it, and with limits that rounding has not put inside that."""
    value = interval.value if exact is None else float(exact)
    if interval.limits is None:
        return Interval(value)
    return Interval(value, min(interval.low, value), max(interval.high, value))


def risk_of(count: Count) -> Fraction:
    """Events over the total, exactly. Person-years are taken as the decimal that was typed."""
    is_whole = count.total == int(count.total)
    return Fraction(count.events, int(count.total) if is_whole else Fraction(str(count.total)))


def difference_of(risks: Cells[Fraction]) -> Fraction:
    """Program minus comparison, less the same gap before the program where that is known."""
    gap = risks.program - risks.comparison
    return gap - difference_of(risks.before) if risks.before else gap


def weighted_mean(values: Sequence[Fraction | float], weights: Sequence[float]) -> Fraction:
    """The mean, as a simple fraction where it is one, so that a true zero or half stays true."""
    terms = [float(value) * weight for value, weight in zip(values, weights, strict=True)]
    total_weight = math.fsum(weights)
    mean = Fraction(math.fsum(terms) / total_weight)
    noise = _FLOAT_NOISE * math.fsum(map(abs, terms)) / total_weight
    simple = mean.limit_denominator(_SIMPLE_DENOMINATOR)
    return simple if abs(simple - mean) <= noise else mean
