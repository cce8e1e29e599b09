"""The estimator for whole schools or clinics, each of which is one observation."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from rdcore._analysis.comparison import Comparison, Effect, around, difference_of, risk_of, weighted_mean
from rdcore._analysis.results import GroupResult, Wald
from rdcore._stats import clusters
from rdcore._stats.numeric import t_for
from rdcore._study import Cells


def cluster_risks(comparison: Comparison) -> Cells[list[Fraction]]:
    """The risk of each cluster in each arm."""
    program = [risk_of(cells.program) for cells in comparison.cells if cells.program.total]
    others = [risk_of(cells.comparison) for cells in comparison.cells if cells.comparison.total]
    return Cells(program, others)


def _group_results(comparison: Comparison) -> tuple[GroupResult, ...]:
    return tuple(
        GroupResult(group=group, counts=counts, exact_difference=None, difference=None, weight=1.0)
        for group, counts in zip(comparison.groups, comparison.cells, strict=True)
    )


def between_clusters(comparison: Comparison) -> Effect:
    """The gap between the arms' average risks, with Welch's interval."""
    each = cluster_risks(comparison)
    risks = each.map(lambda arm: weighted_mean(arm, [1.0] * len(arm)))
    exact = difference_of(risks)
    arrays = each.map(lambda arm: np.array(arm, dtype=float))
    welch = clusters.welch(arrays.program, arrays.comparison, comparison.level)
    effect = Effect(
        risks=risks,
        exact_difference=exact,
        difference=around(welch.difference, exact),
        method="cluster-t",
        risk_ratio=welch.ratio,
        ratio_of_missing=clusters.welch(1 - arrays.program, 1 - arrays.comparison, comparison.level).ratio,
        groups=_group_results(comparison),
    )
    if effect.difference.limits is None:
        return effect
    multiplier = t_for(comparison.level, welch.df)
    return replace(
        effect,
        p_value=welch.p_value,
        wald=Wald(standard_error=welch.error, multiplier=multiplier, interval=effect.difference, df=welch.df),
        confidence_below=lambda bar: clusters.t_cdf((bar - welch.difference.value) / welch.error, welch.df),
    )
