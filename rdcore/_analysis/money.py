"""What acting costs, and what it avoids. Ranges carry the difference's uncertainty and no other."""

import math
from dataclasses import replace

from rdcore._analysis.comparison import Comparison
from rdcore._analysis.results import Money
from rdcore._stats.interval import Interval
from rdcore._study import Scenario

_NO_MONEY = Money()


def _cost_per_case(cost: float, cases: Interval) -> Interval | None:
    if cases.value <= 0:
        return None
    if cases.limits is None:
        return Interval(cost / cases.value)
    at_worst = cost / cases.low if cases.low > 0 else math.inf
    return Interval(cost / cases.value, cost / cases.high, at_worst)


def _prices(comparison: Comparison) -> tuple[float | None, float | None]:
    """The cost per person and the cost per case."""
    scenario = comparison.study.scenario
    per_person = scenario.costs_per_person.programs[comparison.program]
    return per_person, scenario.costs_per_case[comparison.outcome_index]


def _total_cost(per_person: float | None, people: float, fixed_cost: float) -> float | None:
    """A one-time cost counts even where the cost per person is blank."""
    if per_person is None:
        return fixed_cost or None
    return per_person * people + fixed_cost


def money_for(comparison: Comparison, gain: Interval | None, people: float, fixed_cost: float) -> Money:
    """The money for serving some people, or for removing their risk factor. With no gain, only the cost."""
    per_person, per_case = _prices(comparison)
    cost = _total_cost(per_person, people, fixed_cost)
    if gain is None:
        return Money(cost=cost)
    if cost is None and per_case is None:
        return _NO_MONEY
    cases = gain.scaled(comparison.action_sign * people)
    avoided = None if per_case is None else cases.scaled(per_case)
    if cost is None:
        return Money(avoided=avoided)
    money = Money(cost=cost, avoided=avoided, cost_per_case=_cost_per_case(cost, cases))
    if avoided is None:
        return money
    return replace(
        money,
        net=avoided.scaled(1, -cost),
        return_per_unit=avoided.scaled(1 / cost) if cost and people else None,
        break_even=cost / (per_case * people) if per_case and people else None,
    )


def discounted_years(scenario: Scenario) -> float:
    """The years, each at its present value. Costs and cases fall at a year's start."""
    return sum((1 + (scenario.discount_rate or 0)) ** -year for year in range(scenario.years or 1))


def money_at_any_size(comparison: Comparison, gain: Interval) -> Money:
    """The ratios alone, for a study with no population. A fixed cost makes them depend on one."""
    if comparison.study.scenario.fixed_cost:
        return Money()
    return replace(money_for(comparison, gain, 1, 0), cost=None, avoided=None, net=None)


def break_even_difference(comparison: Comparison) -> float | None:
    """The gain for each person at which the program pays. With no size, the least that it could be."""
    scenario, eligible = comparison.study.scenario, comparison.eligible
    if eligible is None and scenario.district:
        eligible = scenario.district.population
    people = scenario.served(eligible or 0, scenario.uptake)
    if not people:
        return money_for(comparison, Interval(0), 1, 0).break_even
    return money_for(comparison, Interval(0), people, scenario.fixed_cost or 0).break_even
