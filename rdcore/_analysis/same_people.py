"""The estimator for before and after among the same people, each of whom counts once."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rdcore._analysis.comparison import Comparison, Effect, around
from rdcore._analysis.results import Wald
from rdcore._analysis.within_groups import within_groups
from rdcore._stats.interval import Interval
from rdcore._stats.numeric import normal_cdf, two_sided_p, z_for
from rdcore._stats.paired import change_interval, change_z
from rdcore._study import Counted


class _Changes(NamedTuple):
    started: float
    stopped: float
    people: float

    @property
    def variance(self) -> float:
        moved, net = self.started + self.stopped, self.started - self.stopped
        return (moved - net**2 / self.people) / self.people**2


def _sides(comparison: Comparison, groups: Sequence[int], weights: Sequence[float]) -> list[_Changes]:
    """Each arm's, as a plain sample with the same shares and the same precision as the weighted groups."""
    outcome, sides = comparison.outcome, []
    assert isinstance(outcome, Counted)
    for arm in (comparison.program, -1) if comparison.kind.has_comparison_group else (0,):
        started = stopped = spread = 0.0
        for group, weight in zip(groups, weights, strict=True):
            (before, after), both = outcome.pair(group, arm), list(outcome.in_both[group])[arm]
            started += weight * (after.events - both.events) / both.total
            stopped += weight * (before.events - both.events) / both.total
            spread += weight**2 / both.total
        sides.append(_Changes(started / spread, stopped / spread, 1 / spread))
    return sides


def _interval(sides: Sequence[_Changes], z: float) -> Interval:
    """Tango's for one arm. Two arms' are combined as Newcombe combines two of Wilson's."""
    own, *others = (change_interval(*each, z) for each in sides)
    return own.less(others[0]) if others else own


def same_people(comparison: Comparison) -> Effect:
    """The change is what it would be for two samples. Only its range is not."""
    apart, z = within_groups(comparison), z_for(comparison.level)
    sides = _sides(comparison, comparison.used, [each.weight for each in apart.by_group.rows] or [1.0])
    difference = around(_interval(sides, z), apart.exact_difference)

    def z_at(change: float) -> float:
        if len(sides) == 1:
            return change_z(*sides[0], min(max(change, -1.0), 1.0))
        limit = difference.low if change < difference.value else difference.high
        return z * (difference.value - change) / (abs(limit - difference.value) or math.inf)

    groups = []
    for row, at in zip(apart.by_group.rows, comparison.used, strict=False):
        own = row.difference and around(_interval(_sides(comparison, [at], [1.0]), z), row.difference.value)
        groups.append(replace(row, difference=own))
    error = math.sqrt(max(sum(each.variance for each in sides), 0))
    return replace(
        apart,
        difference=difference,
        method="paired",
        p_value=two_sided_p(z_at(0.0)),
        confidence_below=lambda change: normal_cdf(-z_at(change)),
        strata=None,
        wald=Wald.of(difference.value, error, z),
        risk_ratio=Interval(),
        odds_ratio=Interval(),
        alternatives={},
        by_group=replace(apart.by_group, rows=tuple(groups)),
    )
