"""Checks on a pooled difference: raw totals, other methods, the population's mix, any one group."""

import numpy as np

from rdcore._analysis.effect import Comparison, Effect, exact_rates, ranged, verdict_of
from rdcore._analysis.impact import served_of
from rdcore._results import Pooling, Ranged, Standardized, Verdict
from rdcore._stats import meta
from rdcore._stats.numeric import z_for
from rdcore._stats.strata import Strata
from rdcore._study import Group

_MOST_GROUPS_TRIED = 30
_SMALL_MEDIAN_ARM = 5


def _intervals(strata: Strata, effect: Effect, level: float) -> dict[str, Ranged]:
    found = {effect.method: effect.difference}
    if not strata.is_two_risks:
        return found
    if effect.method == "weighted-score":
        found["stratified-score"] = ranged(strata.common_interval(level))
    else:
        found["weighted-score"] = ranged(strata.weighted_interval(strata.weights, level))
    if effect.textbook:  # which is Sato's interval when risks are pooled
        found["sato"] = ranged(strata.interval(strata.pooled, *effect.textbook.limits))
    return found


def _standardized(
    comparison: Comparison, strata: Strata, effect: Effect, smallest: float
) -> Standardized | None:
    study = comparison.study
    populations = np.array([study.groups[group].population for group in comparison.used], dtype=float)
    if not populations.sum() > 0:  # a blank population is nan
        return None
    difference = ranged(strata.weighted_interval(populations / populations.sum(), study.level))
    own, headline = (verdict_of(each, comparison.good, smallest) for each in (difference, effect.difference))
    served = served_of(study.scale, float(populations.sum()), study.scale.uptake)
    return Standardized(
        difference=difference,
        population=int(populations.sum()),
        cases=difference.mapped(comparison.good * served),
        disagrees=own != headline or difference.value * effect.difference.value < -1e-30,
        unreliable=float(np.median(strata.totals)) < _SMALL_MEDIAN_ARM,
    )


def _without_each(comparison: Comparison, strata: Strata, smallest: float) -> list[tuple[Group, Verdict]]:
    """The verdict with each group left out in turn; among many, only those that pull hardest."""
    weights = strata.weights
    shift = weights * (strata.differences - strata.pooled)
    pull = [
        np.argsort(each, kind="stable") for each in (shift, -shift, -(weights**2) * strata.wald_variances)
    ]
    tried = np.arange(strata.size)
    if strata.size > _MOST_GROUPS_TRIED:
        tried = np.unique([order[: _MOST_GROUPS_TRIED // len(pull)] for order in pull])
    critical = z_for(comparison.study.level)
    edge = min(smallest, strata.bound * 0.999999)
    at_zero, at_lower, at_upper = strata.headline_z(strata.without(tried), [0.0, -edge, edge])

    def verdict(index: int) -> Verdict:
        if abs(at_zero[index]) > critical:
            return "benefit" if at_zero[index] * comparison.good > 0 else "harm"
        return "negligible" if at_lower[index] > critical and at_upper[index] < -critical else "unclear"

    groups = comparison.study.groups
    return [(groups[comparison.used[group]], verdict(index)) for index, group in enumerate(tried)]


def _program_in_riskier_groups(strata: Strata, raw_is_higher: bool) -> bool | None:
    risks = (strata.events[:2] / strata.totals[:2]).mean(axis=0)
    program, comparison = strata.totals[:2] @ risks / strata.totals[:2].sum(axis=1)
    return raw_is_higher if strata.is_two_risks and (program > comparison) == raw_is_higher else None


def pooling_checks(comparison: Comparison, effect: Effect, smallest: float) -> Pooling | None:
    strata, level = effect.strata, comparison.study.level
    if strata is None or strata.size == 1:
        return None
    raw, intervals, tau2 = exact_rates(comparison.sums), _intervals(strata, effect, level), None
    if strata.is_two_risks and strata.size >= 3:
        tau2, mean, prediction = meta.random_effects(strata, level)
        intervals |= {"random-effects": ranged(mean), "prediction": ranged(prediction)}
    verdict = verdict_of(effect.difference, comparison.good, smallest)
    without = _without_each(comparison, strata, smallest)
    return Pooling(
        raw=raw,
        reversal=raw.difference * effect.rates.difference < 0,
        program_in_riskier_groups=_program_in_riskier_groups(strata, raw.difference > 0),
        intervals=intervals,
        q_inverse_variance=meta.inverse_variance_q(strata) if strata.is_two_risks else None,
        tau2=tau2,
        standardized=_standardized(comparison, strata, effect, smallest),
        groups_tried=len(without),
        pivotal=tuple((group, other) for group, other in without if other != verdict),
    )
