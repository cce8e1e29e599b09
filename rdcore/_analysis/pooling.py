"""Checks on a pooled difference: raw totals, other methods, the population's mix, any one group."""

import numpy as np

from rdcore._analysis.comparison import Comparison, Effect, around, difference_of, risk_of
from rdcore._analysis.participants import per_participant
from rdcore._analysis.results import Pooling, Standardized, Verdict
from rdcore._analysis.verdicts import clear_verdict, verdict_of
from rdcore._stats import meta
from rdcore._stats.numeric import z_for
from rdcore._stats.strata import Strata
from rdcore._study import Group

_MOST_GROUPS_TRIED = 30
_SMALL_MEDIAN_ARM = 5


def _standardized(
    comparison: Comparison, strata: Strata, effect: Effect, smallest: float
) -> Standardized | None:
    scenario = comparison.study.scenario
    populations = np.array([group.population for group in comparison.groups], dtype=float)
    if not populations.sum() > 0:  # a blank population is nan
        return None
    difference = around(strata.weighted_interval(populations / populations.sum(), comparison.level))
    own, headline = (
        verdict_of(each, comparison.wanted, smallest) for each in (difference, effect.difference)
    )
    served = scenario.served(float(populations.sum()) * comparison.planned_uptake)
    is_projected = comparison.wanted is not None and comparison.is_fair
    each_served = per_participant(comparison, difference) if is_projected else None
    return Standardized(
        difference=difference,
        population=int(populations.sum()),
        gain=each_served and each_served.scaled(comparison.benefit_sign * served),
        change=each_served and each_served.scaled(comparison.action_sign * served),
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
    critical = z_for(comparison.level)
    edge = min(smallest, strata.bound * 0.999999)
    at_zero, at_lower, at_upper = strata.headline_z(strata.without(tried), [0.0, -edge, edge])

    def verdict(index: int) -> Verdict:
        if abs(at_zero[index]) > critical:
            return clear_verdict(at_zero[index], comparison.wanted)
        return "negligible" if at_lower[index] > critical and at_upper[index] < -critical else "unclear"

    return [(comparison.groups[group], verdict(index)) for index, group in enumerate(tried)]


def _program_in_riskier_groups(strata: Strata, raw_is_higher: bool) -> bool | None:
    risks = (strata.events[:2] / strata.totals[:2]).mean(axis=0)
    program, comparison = strata.totals[:2] @ risks / strata.totals[:2].sum(axis=1)
    return raw_is_higher if strata.is_two_risks and (program > comparison) == raw_is_higher else None


def pooling_checks(comparison: Comparison, effect: Effect, smallest: float) -> Pooling | None:
    """The checks, where several groups were pooled."""
    strata, level = effect.strata, comparison.level
    if strata is None or strata.size == 1 or comparison.sums is None:
        return None
    raw_risks = comparison.sums.map(risk_of)
    raw_difference = difference_of(raw_risks)
    intervals, tau2 = {effect.method: effect.difference}, None
    if strata.is_two_risks:
        if effect.method == "weighted-score":
            intervals["stratified-score"] = around(strata.common_interval(level))
        else:
            intervals["weighted-score"] = around(strata.weighted_interval(strata.weights, level))
        if effect.wald:  # which is Sato's interval when risks are pooled
            intervals["sato"] = around(effect.wald.interval)
        if strata.size >= 3:
            tau2, mean, prediction = meta.random_effects(strata, level)
            intervals |= {"random-effects": around(mean), "prediction": around(prediction)}
    verdict = verdict_of(effect.difference, comparison.wanted, smallest)
    without = _without_each(comparison, strata, smallest) if comparison.is_fair else []
    return Pooling(
        raw_risks=raw_risks,
        raw_difference=raw_difference,
        program_in_riskier_groups=_program_in_riskier_groups(strata, raw_difference > 0),
        intervals=intervals,
        q_inverse_variance=meta.inverse_variance_q(strata) if strata.is_two_risks else None,
        tau2=tau2,
        standardized=_standardized(comparison, strata, effect, smallest),
        groups_tried=len(without),
        pivotal=tuple((group, other) for group, other in without if other != verdict),
    )
