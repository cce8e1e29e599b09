"""From a difference to a number of cases: in a roll-out, and in one place."""

import math
from dataclasses import replace

from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.money import money_for
from rdcore._analysis.results import Projection
from rdcore._stats.interval import Interval


def project(
    comparison: Comparison, difference: Interval, eligible: int, uptake: float, *, local: bool = False
) -> Projection:
    """What a difference for each person comes to. A local projection bears no fixed cost."""
    scenario = comparison.study.scenario
    served = scenario.served(eligible, uptake)
    gain = difference.scaled(comparison.benefit_sign)
    fixed_cost = 0.0 if local else scenario.fixed_cost or 0.0
    return Projection(
        eligible=eligible,
        uptake=uptake,
        served=served,
        gain=gain.scaled(served),
        difference=difference.scaled(served),
        change=difference.scaled(served * comparison.action_sign),
        money=money_for(comparison, gain, eligible * uptake, fixed_cost=fixed_cost),
    )


def _local_difference(comparison: Comparison, effect: Effect, usual_rate: float) -> tuple[Interval, bool]:
    """The difference at a place's own rate, and whether a ratio gave it.

    For a wanted outcome it is the ratio of missing it. Where no ratio exists, the difference is capped.
    """
    is_rate = comparison.kind.has_person_time
    flipped = bool(comparison.goal.wanted) and not is_rate
    risk, ratio = (1 - usual_rate, effect.ratio_of_missing) if flipped else (usual_rate, effect.risk_ratio)
    sign = -1 if flipped else 1
    ceiling = math.inf if is_rate else 1.0
    needed = ratio if effect.difference.limits else ratio[:1]
    by_ratio = not (any(map(math.isnan, needed)) or math.isinf(max(needed) if is_rate else ratio.value))
    if not by_ratio:
        change = effect.difference.scaled(sign)
        risks = [risk + end for end in (change.value, *(change.limits or ()))]
    else:
        risks = [risk * end if risk else 0.0 for end in needed]
    return Interval(*(min(max(each, 0.0), ceiling) - risk for each in risks)).scaled(sign), by_ratio


def district_projection(comparison: Comparison, effect: Effect) -> Projection | None:
    study, district = comparison.study, comparison.study.scenario.district
    if district is None:
        return None
    # The usual rate was given for the headline outcome, and says nothing about another.
    is_headline = comparison.outcome_index == study.assumptions.headline_outcome
    if district.usual_rate is None or not is_headline:
        return project(comparison, effect.difference, district.population, study.scenario.uptake, local=True)
    difference, by_ratio = _local_difference(comparison, effect, district.usual_rate)
    found = project(comparison, difference, district.population, study.scenario.uptake, local=True)
    return replace(found, expected=district.usual_rate * found.served, by_ratio=by_ratio)
