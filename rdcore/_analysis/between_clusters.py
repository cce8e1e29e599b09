"""The estimator for whole schools or clinics, each of which is one observation."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from rdcore._analysis.comparison import Comparison, Effect, around, difference_of, risk_of, weighted_mean
from rdcore._analysis.results import ByGroup, GroupResult, Wald
from rdcore._stats import clusters
from rdcore._stats.numeric import Floats, t_for
from rdcore._study import Cells, Count, add_up


def cluster_counts(comparison: Comparison) -> Cells[list[Count]]:
    """The counts of each cluster in each arm."""
    program = [cells.program for cells in comparison.cells if cells.program.total]
    others = [cells.comparison for cells in comparison.cells if cells.comparison.total]
    return Cells(program, others)


def as_arrays(counts: list[Count]) -> tuple[Floats, Floats]:
    """The events and the totals."""
    events, totals = np.array(counts, dtype=float).T
    return events, totals


def with_t_test(effect: Effect, value: float, error: float, df: float, level: float) -> Effect:
    return replace(
        effect,
        p_value=2 * clusters.t_cdf(-abs(value) / error, df),
        wald=Wald(standard_error=error, multiplier=t_for(level, df), interval=effect.difference, df=df),
        confidence_below=lambda bar: clusters.t_cdf((bar - value) / error, df),
    )


def _compared(comparison: Comparison, risks: Cells[Fraction], means: Cells[clusters.ArmMean]) -> Effect:
    exact = difference_of(risks)
    welch = clusters.welch(means.program, means.comparison, comparison.level)
    effect = Effect(
        risks=risks,
        exact_difference=exact,
        difference=around(welch.difference, exact),
        method="cluster-t",
        risk_ratio=welch.ratio,
    )
    if effect.difference.limits is None:
        return effect
    return with_t_test(effect, welch.difference.value, welch.error, welch.df, comparison.level)


def _disagree(per_cluster: Effect, per_person: Effect) -> bool:
    """Whether the two views differ in sign, in whether they are clear, or by half a standard error."""
    one, other = per_cluster.exact_difference, per_person.exact_difference
    if one * other < 0 or per_cluster.difference.holds_zero != per_person.difference.holds_zero:
        return True
    error = per_cluster.wald.standard_error if per_cluster.wald else abs(one) / 2
    return abs(one - other) > error / 2


def between_clusters(comparison: Comparison) -> Effect:
    """The gap between the arms' average risks, and beside it the gap for each person."""
    counts = cluster_counts(comparison)
    risks = counts.map(lambda arm: list(map(risk_of, arm)))
    averages = risks.map(lambda arm: weighted_mean(arm, [1.0] * len(arm)))
    of_clusters = risks.map(lambda arm: clusters.mean_of_clusters(np.array(arm, dtype=float)))
    per_cluster = _compared(comparison, averages, of_clusters)
    of_people = counts.map(lambda arm: clusters.mean_of_people(*as_arrays(arm)))
    per_person = _compared(comparison, counts.map(add_up).map(risk_of), of_people)
    rows = zip(comparison.groups, comparison.cells, strict=True)
    groups = tuple(GroupResult(group=group, counts=own, difference=None, weight=1.0) for group, own in rows)
    disagree = _disagree(per_cluster, per_person)
    return replace(per_cluster, by_group=ByGroup(rows=groups), per_person=per_person, views_disagree=disagree)
