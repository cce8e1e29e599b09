"""From a difference to people and money. Ranges carry the difference's uncertainty and no other."""

import math
from dataclasses import replace

from rdcore._analysis.effect import Comparison, Effect
from rdcore._results import Estimate, Money, NumberNeeded, PopulationImpact, Projection, Ranged
from rdcore._study import Scale

_NO_MONEY = Money(
    cost=None, avoided=None, net=None, cost_per_case=None, return_per_unit=None, break_even=None
)


def number_needed(comparison: Comparison, effect: Effect) -> NumberNeeded | None:
    gain = effect.rates.difference * comparison.good
    if gain == 0:
        return None
    limits = effect.difference.mapped(comparison.good).limits
    worst, best = (1 / end if end else None for end in limits or (0, 0))
    return NumberNeeded(
        value=math.ceil(1 / abs(gain)),
        unrounded=float(1 / abs(gain)),
        benefit=gain > 0,
        at_best=best,
        at_worst=worst,
        through_infinity=limits is not None and limits[0] <= 0 <= limits[1],
    )


def money_for(comparison: Comparison, gain: Ranged, yearly: float | None, *, local: bool = False) -> Money:
    """Each year's costs and cases fall at its start, so the first year is not discounted.

    A district bears no fixed cost. For a risk factor, the money is that of removing it.
    """
    study, scale = comparison.study, comparison.study.scale
    per_person, per_case = study.arms[comparison.arm].cost_per_person, comparison.outcome.cost_per_case
    fixed = 0.0 if local else scale.fixed_cost or 0.0
    if yearly is None and fixed:
        return _NO_MONEY
    years = sum((1 + (scale.discount_rate or 0)) ** -year for year in range(scale.years or 1))
    people = years * (1 if yearly is None else yearly)
    cases = gain.mapped(-people if study.exposure else people)
    avoided = None if per_case is None else cases.mapped(per_case)
    money = replace(_NO_MONEY, avoided=avoided)
    if per_person is not None:
        cost = per_person * people + fixed
        money = replace(money, cost=cost)
        if cases.value > 0:
            most, least = (cost / end if end > 0 else None for end in cases.limits or (0, 0))
            money = replace(money, cost_per_case=Estimate(value=cost / cases.value, low=least, high=most))
        if avoided is not None:
            money = replace(
                money,
                net=avoided.mapped(1, -cost),
                return_per_unit=avoided.mapped(1 / cost) if cost and people else None,
                break_even=cost / (per_case * people) if per_case and people else None,
            )
    return replace(money, cost=None, avoided=None, net=None) if yearly is None else money


def served_of(scale: Scale, eligible: float, uptake: float) -> float:
    """What a difference is multiplied by to give cases: the people reached, times the years if any."""
    return eligible * uptake * (scale.years or 1)


def project(
    comparison: Comparison, gain: Ranged, eligible: int, uptake: float, *, local: bool = False
) -> Projection:
    served = served_of(comparison.study.scale, eligible, uptake)
    return Projection(
        eligible=eligible,
        uptake=uptake,
        served=served,
        cases=gain.mapped(served),
        money=money_for(comparison, gain, eligible * uptake, local=local),
    )


def _local_gain(comparison: Comparison, effect: Effect, baseline: float) -> tuple[Ranged, bool]:
    """Apply the ratio, not the difference, so that no more cases are prevented than exist.

    For a wanted outcome it is the ratio of missing it. Where no ratio exists, the difference is capped.
    """
    is_rate = comparison.outcome.kind == "rate"
    flipped = bool(comparison.outcome.wanted) and not is_rate
    risk, ratio = (1 - baseline, effect.ratio_of_missing) if flipped else (baseline, effect.ratio)
    sign = -1 if flipped else comparison.good
    ceiling = math.inf if is_rate else 1.0
    needed = ratio if effect.difference.limits else ratio[:1]
    by_ratio = not (any(map(math.isnan, needed)) or math.isinf(max(needed) if is_rate else ratio.value))
    if not by_ratio:
        change = effect.difference.mapped(-1 if flipped else 1)
        risks = [risk + end for end in (change.value, *(change.limits or ()))]
    else:
        risks = [risk * end if risk else 0.0 for end in needed]
    value, *ends = (min(max(each, 0.0), ceiling) - risk for each in risks)
    return Ranged(value=value, limits=(ends[0], ends[1]) if ends else None).mapped(sign), by_ratio


def district_projection(comparison: Comparison, effect: Effect) -> Projection | None:
    study, district = comparison.study, comparison.study.district
    if district is None:
        return None
    # The usual rate was given for the headline outcome, and says nothing about another.
    baseline = district.baseline if comparison.outcome is study.outcomes[study.headline_outcome] else None
    gain, by_ratio = effect.difference.mapped(comparison.good), False
    if baseline is not None:
        gain, by_ratio = _local_gain(comparison, effect, baseline)
    found = project(comparison, gain, district.population, study.scale.uptake, local=True)
    return replace(found, expected=None if baseline is None else baseline * found.served, by_ratio=by_ratio)


def population_impact(
    comparison: Comparison, effect: Effect, eligible: int | None
) -> PopulationImpact | None:
    if effect.rates.before:
        return None
    scale, rates = comparison.study.scale, effect.rates
    change, p1, p2 = float(rates.difference), float(rates.program), float(rates.comparison)
    spread = change * scale.uptake
    cases = spread * comparison.good * (eligible or 0)
    return PopulationImpact(
        attributable_exposed=change / p1 if change > 0 else None,
        attributable_population=spread / (p2 + spread) if change > 0 and p2 + spread else None,
        preventable_exposed=-change / p2 if change < 0 else None,
        preventable_population=-spread / p2 if change < 0 else None,
        eligible_per_case=eligible / cases if eligible and cases > 0 else None,
        residents_per_case=scale.whole_population / cases if scale.whole_population and cases > 0 else None,
        removable_cases=-cases if cases < 0 else None,
    )
