"""What acting costs, and what it avoids. Ranges carry the difference's uncertainty and no other."""

import math
from dataclasses import replace

from rdcore._analysis.comparison import Comparison
from rdcore._analysis.results import Money
from rdcore._stats.interval import Interval


def _cost_per_case(cost: float, cases: Interval) -> Interval | None:
    if cases.value <= 0:
        return None
    if cases.limits is None:
        return Interval(cost / cases.value)
    at_worst = cost / cases.low if cases.low > 0 else math.inf
    return Interval(cost / cases.value, cost / cases.high, at_worst)


def money_for(
    comparison: Comparison, gain: Interval | None, people: float, overhead: float, counted: float = 1.0
) -> Money:
    """The money for serving some people, or for removing their risk factor. With no gain, only the cost.

    `counted` is the share of each saving that counts: less than all, where it is delayed.
    """
    scenario = comparison.study.scenario
    per_case = scenario.saving_per_case(comparison.outcome_index)
    price, worth = comparison.price, (per_case or 0) * counted * people
    # A one-time or yearly cost counts even where the cost per person is blank.
    cost = (overhead or None) if price is None else price * people + overhead
    break_even = cost / worth if cost is not None and worth else None
    if gain is None:
        return Money(cost=cost, break_even=break_even)
    cases = gain.scaled(comparison.action_sign * people)
    avoided = None if per_case is None else cases.scaled(per_case * counted)
    if cost is None:
        return Money(avoided=avoided)
    share = scenario.cashable * counted
    return Money(
        cost=cost,
        avoided=avoided,
        cost_per_case=_cost_per_case(cost, cases),
        net=avoided and avoided.scaled(1, -cost),
        return_per_unit=avoided.scaled(1 / cost) if avoided and cost and people else None,
        break_even=break_even,
        break_even_price=_cost_per_case(cost, cases.scaled(share)),
    )


def present_value_of(
    comparison: Comparison, gain: Interval | None, full_size: float, fixed_cost: float, yearly_cost: float
) -> Money:
    """Costs and cases fall at a year's start, and each saving is discounted from the year that it arrives."""
    scenario = comparison.study.scenario
    growth, shares = 1 + (scenario.discount_rate or 0), scenario.yearly_shares
    factors = [growth**-year for year in range(len(shares))]
    people = full_size * sum(share * factor for share, factor in zip(shares, factors, strict=True))
    return money_for(comparison, gain, people, fixed_cost + yearly_cost * sum(factors), growth**-scenario.lag)


def money_at_any_size(comparison: Comparison, gain: Interval | None, counted: float = 1.0) -> Money:
    """The ratios alone, for a plan with no size. A one-time or yearly cost makes them depend on one."""
    scenario = comparison.study.scenario
    if scenario.fixed_cost or scenario.yearly_cost:
        return Money()
    return replace(money_for(comparison, gain, 1, 0, counted), cost=None, avoided=None, net=None)


def break_even_difference(comparison: Comparison) -> float | None:
    """The gain for each person at which the program pays. With no size, the least that it could be."""
    scenario, reach = comparison.study.scenario, comparison.planned_reach
    if reach is None and scenario.district:
        reach = comparison.reach_in_place(scenario.district.population)
    people = scenario.served(reach.full_size) if reach else 0
    if not people:
        return money_for(comparison, Interval(0), 1, 0).break_even
    overhead = (scenario.fixed_cost or 0) + (scenario.yearly_cost or 0) * (scenario.years or 1)
    return money_for(comparison, Interval(0), people, overhead).break_even
