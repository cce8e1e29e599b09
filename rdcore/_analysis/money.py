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


def _priced(comparison: Comparison, gain: Interval, people: float, fixed_cost: float) -> Money:
    scenario = comparison.study.scenario
    per_person = scenario.costs_per_person.programs[comparison.program]
    per_case = scenario.costs_per_case[comparison.outcome_index]
    cases = gain.scaled(comparison.action_sign * people)
    avoided = None if per_case is None else cases.scaled(per_case)
    if per_person is None:
        return Money(avoided=avoided)
    cost = per_person * people + fixed_cost
    money = Money(cost=cost, avoided=avoided, cost_per_case=_cost_per_case(cost, cases))
    if avoided is None:
        return money
    return replace(
        money,
        net=avoided.scaled(1, -cost),
        return_per_unit=avoided.scaled(1 / cost) if cost and people else None,
        break_even=cost / (per_case * people) if per_case and people else None,
    )


def _discounted_years(comparison: Comparison) -> float:
    """Each year's costs and cases fall at its start, so the first year is not discounted."""
    scenario = comparison.study.scenario
    return sum((1 + (scenario.discount_rate or 0)) ** -year for year in range(scenario.years or 1))


def money_for(comparison: Comparison, gain: Interval, yearly: float, *, fixed_cost: float) -> Money:
    """The money for serving `yearly` people a year. For a risk factor, it is that of removing it."""
    return _priced(comparison, gain, _discounted_years(comparison) * yearly, fixed_cost)


def money_at_any_size(comparison: Comparison, gain: Interval) -> Money:
    """The ratios alone, for a study with no population. A fixed cost makes them depend on one."""
    if comparison.study.scenario.fixed_cost:
        return Money()
    return replace(money_for(comparison, gain, 1, fixed_cost=0), cost=None, avoided=None, net=None)
