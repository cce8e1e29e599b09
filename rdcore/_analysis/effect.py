"""One comparison's difference and range. Each kind of outcome has its own way to them, and no more."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import get_args

import numpy as np

from rdcore._privacy import add_up
from rdcore._results import GroupResult, Heterogeneity, Ranged, Rates, Textbook, Verdict
from rdcore._stats import clusters, meta, ratios
from rdcore._stats.numeric import Interval, normal_cdf, t_for, two_sided_p, z_for
from rdcore._stats.strata import GROUPS_DIFFER_BELOW, Strata, chi_square_p
from rdcore._stats.table import difference_limits
from rdcore._study import Count, Kind, Method, Outcome, Study

_UNDEFINED = Interval(math.nan, math.nan, math.nan)
_PRECISION = 10**80
_LARGEST_DENOMINATOR = 10**30

Cells = Sequence[tuple[Count, ...]]


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """One program against the comparison, on one outcome, in the groups that have the counts."""

    study: Study
    outcome: Outcome
    arm: int
    used: list[int]
    cells: Cells

    @classmethod
    def of(cls, study: Study, outcome: Outcome, arm: int) -> "Comparison":
        used = study.usable_groups(outcome, arm)
        cells = [study.cells(outcome, arm, group) for group in used]
        return cls(study=study, outcome=outcome, arm=arm, used=used, cells=cells)

    @property
    def sums(self) -> tuple[Count, ...]:
        return tuple(add_up(column) for column in zip(*self.cells, strict=True))

    @property
    def good(self) -> int:
        """The sign of a difference that is a benefit."""
        return 1 if self.outcome.wanted else -1


@dataclass(frozen=True, kw_only=True)
class Effect:
    rates: Rates
    difference: Ranged
    method: str
    p_value: float | None = None
    strata: Strata | None = None
    heterogeneity: Heterogeneity | None = None
    textbook: Textbook | None = None
    # The one-sided confidence that the true difference is below a value.
    below: Callable[[float], float] | None = None
    ratio: Interval = _UNDEFINED
    ratio_of_missing: Interval = _UNDEFINED
    odds: Interval = _UNDEFINED
    alternatives: dict[str, Ranged] = field(default_factory=dict)
    groups: tuple[GroupResult, ...] = ()


def ranged(interval: Interval, value: Fraction | None = None) -> Ranged:
    middle = interval.value if value is None else float(value)
    if math.isnan(interval.low):
        return Ranged(value=middle, limits=None)
    return Ranged(value=middle, limits=(min(interval.low, middle), max(interval.high, middle)))


def _exact(number: float) -> Fraction | int:
    return int(number) if number == int(number) else Fraction(str(number))


def exact_rates(cells: tuple[Count, ...]) -> Rates:
    return _rates([Fraction(_exact(events), _exact(total)) for events, total in cells])


def _rates(risks: Sequence[Fraction]) -> Rates:
    difference = risks[0] - risks[1] - (risks[2] - risks[3] if risks[2:] else 0)
    return Rates(program=risks[0], comparison=risks[1], difference=difference, before=tuple(risks[2:]))


def _averaged(values: Sequence[Fraction], weights: Sequence[int]) -> Fraction:
    """Fixed-point sums stay quick for thousands of groups; any simple fraction is recovered exactly."""
    total = sum(w * v.numerator // v.denominator for v, w in zip(values, weights, strict=True))
    return Fraction(total, sum(weights)).limit_denominator(_LARGEST_DENOMINATOR)


def _pooled_rates(cells: Cells, each: Sequence[Rates]) -> Rates:
    if len(each) == 1:
        return each[0]
    weights = [_PRECISION**2 // sum(_PRECISION // _exact(count.total) for count in row) for row in cells]
    program, comparison, difference, *before = (
        _averaged(column, weights)
        for column in zip(*((r.program, r.comparison, r.difference, *r.before) for r in each), strict=True)
    )
    return Rates(program=program, comparison=comparison, difference=difference, before=tuple(before))


def _strata(comparison: Comparison) -> Strata:
    study = comparison.study
    counts = np.array(comparison.cells, dtype=float).T
    counts /= study.clustering.design_effect if study.clustering else 1
    return Strata(events=counts[0], totals=counts[1], poisson=comparison.outcome.kind == "rate")


def _heterogeneity(strata: Strata) -> Heterogeneity | None:
    if strata.size == 1:
        return None
    q = strata.q(strata.weights)
    p, df = float(chi_square_p(q, strata.size - 1)[0]), strata.size - 1
    i2 = max(0.0, 1 - df / float(q[0])) if q[0] else 0.0
    return Heterogeneity(q=float(q[0]), p_value=p * (p >= 1e-300), i2=i2, differs=p < GROUPS_DIFFER_BELOW)


def _each_interval(strata: Strata, level: float, method: Method) -> list[Interval]:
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


def _textbook(strata: Strata, level: float) -> Textbook:
    sato = strata.is_two_risks and strata.size > 1
    error = meta.sato_error(strata) if sato else math.sqrt(strata.wald_variances @ strata.weights**2)
    z = z_for(level)
    _, low, high = strata.interval(0, strata.pooled - z * error, strata.pooled + z * error)
    return Textbook(error=error, multiplier=z, limits=(low, high))


def _within_groups(comparison: Comparison) -> Effect:
    """Risks, rates and differences in changes: all are weighted sums of independent counts."""
    study, strata, level = comparison.study, _strata(comparison), comparison.study.level
    each = [exact_rates(cells) for cells in comparison.cells]
    rates, heterogeneity = _pooled_rates(comparison.cells, each), _heterogeneity(strata)
    common = strata.is_two_risks and not (heterogeneity and heterogeneity.differs)
    offered: tuple[Method, ...] = get_args(Method) if strata.is_two_risks else ("score", "wald")
    method = study.method if study.method in offered else "score"

    def z_at(difference: float) -> float:
        if difference == rates.difference:
            return 0.0
        at = np.array([difference])
        return float((strata.common_z(at) if common else strata.weighted(strata.weights).z_at(at))[0])

    alternatives, groups = {}, []
    if strata.size == 1:
        alternatives = {
            str(name): ranged(_each_interval(strata, level, name)[0], rates.difference) for name in offered
        }
        difference, name = alternatives[method], str(method)
    else:
        pooled = strata.common_interval(level) if common else strata.weighted_interval(strata.weights, level)
        difference, name = (
            ranged(pooled, rates.difference),
            "stratified-score" if common else "weighted-score",
        )
        intervals = _each_interval(strata, level, method)
        groups = [
            GroupResult(
                group=study.groups[group],
                counts=cells,
                rates=exact,
                difference=ranged(interval, exact.difference),
                weight=weight,
            )
            for group, cells, exact, interval, weight in zip(
                comparison.used, comparison.cells, each, intervals, strata.weights.tolist(), strict=True
            )
        ]
    effect = Effect(
        rates=rates,
        difference=difference,
        method=name,
        p_value=two_sided_p(z_at(0.0)),
        strata=strata,
        heterogeneity=heterogeneity,
        textbook=_textbook(strata, level),
        below=lambda d: normal_cdf(-z_at(d)) if abs(d) < strata.bound else float(d > 0),
        alternatives=alternatives,
        groups=tuple(groups),
    )
    if rates.before:
        return effect
    effect = replace(effect, ratio=ratios.risk_ratio(strata, level, common=common))
    if strata.poisson:
        return effect
    if study.district and comparison.outcome.wanted:
        missing = replace(strata, events=strata.totals - strata.events)
        effect = replace(effect, ratio_of_missing=ratios.risk_ratio(missing, level, common=common))
    return replace(effect, odds=ratios.odds_ratio(strata, level))


def _between_clusters(comparison: Comparison) -> Effect:
    study = comparison.study
    risks = [
        [Fraction(row[arm].events, int(row[arm].total)) for row in comparison.cells if row[arm].total]
        for arm in (0, 1)
    ]
    rates = _rates([_averaged(arm, [_PRECISION] * len(arm)) for arm in risks])
    first, second = (np.array(arm, dtype=float) for arm in risks)
    found = clusters.welch(first, second, study.level)
    effect = Effect(
        rates=rates,
        difference=ranged(found.difference, rates.difference),
        method="cluster-t",
        ratio=found.ratio,
        ratio_of_missing=clusters.welch(1 - first, 1 - second, study.level).ratio,
        groups=tuple(
            GroupResult(group=study.groups[group], counts=cells, rates=None, difference=None, weight=1.0)
            for group, cells in zip(comparison.used, comparison.cells, strict=True)
        ),
    )
    if effect.difference.limits is None:
        return effect
    multiplier = t_for(study.level, found.df)
    return replace(
        effect,
        p_value=found.p_value,
        textbook=Textbook(
            error=found.error, multiplier=multiplier, limits=effect.difference.limits, df=found.df
        ),
        below=lambda d: clusters.t_cdf((d - found.difference.value) / found.error, found.df),
    )


def _as_given(comparison: Comparison) -> Effect:
    rates = exact_rates(comparison.cells[0])
    p1, p2 = float(rates.program), float(rates.comparison)
    return Effect(
        rates=rates,
        difference=Ranged(value=float(rates.difference), limits=None),
        method="none",
        ratio=_UNDEFINED._replace(value=ratios.divide(p1, p2)),
        ratio_of_missing=_UNDEFINED._replace(value=ratios.divide(1 - p1, 1 - p2)),
        odds=_UNDEFINED._replace(value=ratios.divide(p1 * (1 - p2), p2 * (1 - p1))),
    )


_BY_KIND: dict[Kind, Callable[[Comparison], Effect]] = {
    "risk": _within_groups,
    "rate": _within_groups,
    "before_after": _within_groups,
    "before_only": _within_groups,
    "clusters": _between_clusters,
    "known_risks": _as_given,
}


def effect_of(comparison: Comparison) -> Effect:
    return _BY_KIND[comparison.outcome.kind](comparison)


def smallest_difference(comparison: Comparison, effect: Effect) -> float:
    """The manager's own, or a tenth of the comparison rate (of its complement, if that is smaller)."""
    if comparison.outcome.smallest_difference is not None:
        return comparison.outcome.smallest_difference
    rate = effect.rates.comparison
    return float(rate if comparison.outcome.kind == "rate" else min(rate, 1 - rate)) / 10


def verdict_of(difference: Ranged, good: int, smallest: float) -> Verdict | None:
    if difference.limits is None:
        return None
    low, high = difference.limits
    if low > 0 or high < 0:
        return "benefit" if low * good > 0 else "harm"
    return "negligible" if -smallest < low < high < smallest else "unclear"
