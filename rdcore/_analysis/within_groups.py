"""The estimator for risks, rates and differences in changes: all are weighted sums of independent counts."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import get_args

import numpy as np

from rdcore._analysis.comparison import Comparison, Effect, around, difference_of, risk_of, weighted_mean
from rdcore._analysis.results import ByGroup, GroupResult, Heterogeneity, Wald
from rdcore._stats import meta, ratios
from rdcore._stats.interval import Interval
from rdcore._stats.numeric import normal_cdf, two_sided_p, z_for
from rdcore._stats.strata import GROUPS_DIFFER_BELOW, Strata, chi_square_p
from rdcore._stats.two_by_two import difference_limits
from rdcore._study import Cells, Clustering, Count, Kind, Method


def counted_strata(cells: Iterable[Cells[Count]], kind: Kind, clustering: Clustering | None) -> Strata:
    counts = np.array([tuple(each) for each in cells], dtype=float)
    events, totals = counts.T / (clustering.design_effect if clustering else 1)
    return Strata(events=events, totals=totals, poisson=kind.has_person_time)


def heterogeneity_of(strata: Strata) -> Heterogeneity | None:
    if strata.size == 1:
        return None
    q, df = strata.q(strata.weights), strata.size - 1
    p = float(chi_square_p(q, df)[0])
    i2 = max(0.0, 1 - df / float(q[0])) if q[0] else 0.0
    return Heterogeneity(q=float(q[0]), p_value=p * (p >= 1e-300), i2=i2, differs=p < GROUPS_DIFFER_BELOW)


def _methods_offered(strata: Strata) -> tuple[Method, ...]:
    return get_args(Method) if strata.is_two_risks else ("score", "wald")


def method_for(comparison: Comparison, strata: Strata) -> Method:
    """The method that was asked for, or the default where that one does not apply."""
    asked = comparison.study.assumptions.method
    return asked if asked in _methods_offered(strata) else "score"


def each_interval(strata: Strata, level: float, method: Method) -> list[Interval]:
    """Each group's own difference."""
    if strata.is_two_risks:
        (x1, x2), (n1, n2) = strata.events, strata.totals
        lows, highs = difference_limits(x1, n1, x2, n2, level=level, method=method)
    elif method == "wald":
        margins = z_for(level) * np.sqrt(strata.wald_variances)
        lows, highs = strata.differences - margins, strata.differences + margins
    else:
        lows, highs = strata.each_group().limits(z_for(level))
    rows = np.clip([strata.differences, lows, highs], -strata.bound, strata.bound).T
    return [Interval(*row) for row in rows.tolist()]


def _one_table(comparison: Comparison, strata: Strata) -> Effect:
    risks, method = comparison.cells[0].map(risk_of), method_for(comparison, strata)
    exact = difference_of(risks)
    each: dict[str, Interval] = {
        name: around(each_interval(strata, comparison.level, name)[0], exact)
        for name in _methods_offered(strata)
    }
    return Effect(
        risks=risks, exact_difference=exact, difference=each[method], method=method, alternatives=each
    )


def _difference(counts: Cells[Count]) -> float:
    """One group's difference, rounded only once, so that equal risks give exactly zero."""
    (x1, n1), (x2, n2) = counts.program, counts.comparison
    if counts.before is None and isinstance(n1, int) and isinstance(n2, int):
        return (x1 * n2 - x2 * n1) / (n1 * n2)
    return float(difference_of(counts.map(risk_of)))


def _pooled(comparison: Comparison, strata: Strata, spread: Heterogeneity, *, common: bool) -> Effect:
    """The Mantel–Haenszel average. `common` assumes that all groups share one difference."""
    each = [[events / total for events, total in counts] for counts in comparison.cells]
    differences = [_difference(counts) for counts in comparison.cells]
    weights = [1 / math.fsum(1 / count.total for count in counts) for counts in comparison.cells]
    exact = weighted_mean(differences, weights)
    if common:
        method, interval = "stratified-score", strata.common_interval(comparison.level)
    else:
        method, interval = "weighted-score", strata.weighted_interval(strata.weights, comparison.level)
    intervals = each_interval(strata, comparison.level, method_for(comparison, strata))
    columns = comparison.groups, comparison.cells, differences, intervals, strata.weights.tolist()
    groups = tuple(
        GroupResult(group=group, counts=counts, difference=around(own, value), weight=weight)
        for group, counts, value, own, weight in zip(*columns, strict=True)
    )
    reversal = comparison.sums is not None and difference_of(comparison.sums.map(risk_of)) * exact < 0
    return Effect(
        risks=Cells.of([weighted_mean(column, weights) for column in zip(*each, strict=True)]),
        exact_difference=exact,
        difference=around(interval, exact),
        method=method,
        by_group=ByGroup(rows=groups, differ=spread.differs, reversal=reversal, heterogeneity=spread),
    )


def tested(effect: Effect, comparison: Comparison, strata: Strata, *, common: bool) -> Effect:
    """The effect with the score test that matches its interval, and with its ratios."""

    def z_at(difference: float) -> float:
        if difference == effect.exact_difference:
            return 0.0
        at = np.array([difference])
        z = strata.common_z(at) if common else strata.weighted(strata.weights).z_at(at)
        return float(z[0])

    def confidence_below(difference: float) -> float:
        if abs(difference) >= strata.bound:
            return float(difference > 0)
        return normal_cdf(-z_at(difference))

    has_ratio = not comparison.kind.has_baseline  # a difference in changes has none
    has_odds = has_ratio and not comparison.kind.has_person_time
    return replace(
        effect,
        strata=strata,
        p_value=two_sided_p(z_at(0.0)),
        confidence_below=confidence_below,
        risk_ratio=ratios.risk_ratio(strata, comparison.level, common=common) if has_ratio else Interval(),
        odds_ratio=ratios.odds_ratio(strata, comparison.level) if has_odds else Interval(),
    )


def within_groups(comparison: Comparison) -> Effect:
    """The effect, with people compared inside each group and the groups then pooled."""
    strata = counted_strata(comparison.cells, comparison.kind, comparison.clustering)
    spread = heterogeneity_of(strata)
    common = strata.is_two_risks and not (spread and spread.differs)
    effect = _pooled(comparison, strata, spread, common=common) if spread else _one_table(comparison, strata)
    if strata.is_two_risks and strata.size > 1:
        error = meta.sato_error(strata)
    else:
        error = math.sqrt(strata.wald_variances @ strata.weights**2)
    wald = Wald.of(strata.pooled, error, z_for(comparison.level), strata.bound)
    return tested(replace(effect, wald=wald), comparison, strata, common=common)
