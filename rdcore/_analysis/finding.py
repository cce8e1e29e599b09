"""One comparison's effect → its whole Finding."""

import math
from dataclasses import replace

from rdcore._analysis import impact, trust
from rdcore._analysis.effect import Comparison, Effect, smallest_difference, verdict_of
from rdcore._analysis.pooling import pooling_checks
from rdcore._results import Estimate, Finding, GroupResult, Partial, Projection, Ranged
from rdcore._stats.numeric import Interval

_CURVE_STEPS = 10


def _partial(interval: Interval, level: float, method: str) -> Partial:
    value, low, high = (float(each) if math.isfinite(each) else None for each in interval)
    if low is None and high is None:
        return Estimate(value=value, low=None, high=None)
    return Estimate(value=value, low=low, high=high, level=level, method=method)


def _with_share(comparison: Comparison, result: GroupResult, gain: Ranged) -> GroupResult:
    """A group's share uses the pooled difference, never its own noisy one."""
    scale = comparison.study.scale
    served = impact.served_of(scale, result.group.population or 0, scale.uptake)
    return replace(result, served=served, cases=gain.mapped(served))


def finding_of(comparison: Comparison, effect: Effect, outcome_index: int) -> Finding:
    study, scale = comparison.study, comparison.study.scale
    smallest, gain = smallest_difference(comparison, effect), effect.difference.mapped(comparison.good)
    populations = [study.groups[group].population for group in comparison.used]
    listed = None if None in populations else sum(filter(None, populations))
    eligible = listed if scale.population is None else scale.population
    groups = effect.groups
    if listed is not None and listed == eligible:
        groups = tuple(_with_share(comparison, group, gain) for group in groups)

    def at_uptakes(*uptakes: float) -> tuple[Projection, ...]:
        if eligible is None:
            return ()
        return tuple(impact.project(comparison, gain, eligible, uptake) for uptake in dict.fromkeys(uptakes))

    projection = next(iter(at_uptakes(scale.uptake)), None)
    money = projection.money if projection else impact.money_for(comparison, gain, None)
    used, grouped = set(comparison.used), len(comparison.used) > 1
    score = effect.method if grouped else "score"
    return Finding(
        outcome=outcome_index,
        arm=comparison.arm,
        counts=comparison.sums,
        rates=effect.rates,
        difference=effect.difference,
        method=effect.method,
        p_value=effect.p_value,
        risk_ratio=_partial(effect.ratio, study.level, score),
        odds_ratio=_partial(effect.odds, study.level, "mantel-haenszel" if grouped else "score"),
        verdict=verdict_of(effect.difference, comparison.good, smallest),
        smallest_difference=smallest,
        number_needed=impact.number_needed(comparison, effect),
        textbook=effect.textbook,
        alternatives=effect.alternatives,
        groups=groups,
        group_count=sum(len(study.groups[group].members) or 1 for group in comparison.used),
        groups_left_out=tuple(
            group
            for index, group in enumerate(study.groups)
            if index not in used and comparison.outcome.kind != "clusters"
        ),
        heterogeneity=effect.heterogeneity,
        pooling=pooling_checks(comparison, effect, smallest),
        money=money,
        projection=projection,
        roll_outs=at_uptakes(scale.uptake / 2, scale.uptake, 1.0),
        uptake_curve=at_uptakes(*(step / _CURVE_STEPS for step in range(_CURVE_STEPS + 1))),
        district=impact.district_projection(comparison, effect),
        impact=impact.population_impact(comparison, effect, eligible),
        chances=trust.chances(comparison, effect, money, smallest),
        e_value=trust.e_values(comparison, effect),
        cautions=tuple(trust.cautions(comparison, effect, projection)),
    )
