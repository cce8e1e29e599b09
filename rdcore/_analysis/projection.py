"""From a difference for each person to a number of cases and their money, in all and by fiscal year."""

import math

from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.money import money_for, present_value_of
from rdcore._analysis.participants import bound_passed, bound_passed_by_offer, per_participant
from rdcore._analysis.results import Basis, Budget, Line, Projection, Reach, Refusal
from rdcore._stats.interval import Interval


def project(
    comparison: Comparison,
    effect: Effect,
    difference: Interval,
    reach: Reach,
    *,
    is_whole_plan: bool = False,
    basis: Basis = "difference",
    usual_rate: float | None = None,
    refusal: Refusal | None = None,
) -> Projection:
    """What a difference for each person comes to among those served."""
    scenario, uptake = comparison.study.scenario, reach.uptake
    served = scenario.served(reach.full_size)
    # These belong to the whole plan, and to no place in it.
    fixed_cost = (scenario.fixed_cost or 0.0) if is_whole_plan else 0.0
    yearly_cost = (scenario.yearly_cost or 0.0) if is_whole_plan else 0.0
    overhead, later = fixed_cost + yearly_cost * len(scenario.yearly_shares), scenario.share_saved_later
    passed = bound_passed(comparison, difference.scaled(comparison.action_sign), usual_rate)
    offered = None
    if comparison.took_part:
        # Where nobody says how many get the offer, the uptake implies it.
        offered = served / (uptake or 1) if reach.eligible is None else reach.eligible * (scenario.years or 1)
        passed = bound_passed_by_offer(comparison, effect, difference, uptake, usual_rate)
        difference = per_participant(comparison, difference)
    refusal = refusal or passed
    if not comparison.is_fair and refusal != "larger":
        refusal = "unfair"

    def in_all(sign: int) -> Interval:
        return Interval() if refusal else difference.scaled(sign * served)

    gain = None if refusal else difference.scaled(comparison.benefit_sign)
    money = present_value = money_for(comparison, gain, served, overhead)
    if scenario.discount_rate:
        present_value = present_value_of(comparison, gain, reach.full_size, fixed_cost, yearly_cost)
    return Projection(
        eligible=reach.eligible,
        uptake=uptake,
        full_size=reach.full_size,
        is_set_by_spending=reach.is_set_by_spending,
        served=served,
        gain_per_person=gain,
        gain=in_all(comparison.benefit_sign),
        change=in_all(comparison.action_sign),
        money=money,
        present_value=present_value,
        fixed_cost=fixed_cost,
        yearly_cost=yearly_cost,
        by_last_year=money_for(comparison, gain, served, overhead, 1 - later) if later else None,
        basis=basis,
        usual_rate=usual_rate,
        refusal=refusal,
        offered=offered,
    )


def budget_of(comparison: Comparison, projection: Projection | None) -> Budget | None:
    """None without a size and a cost per person, and for a risk factor, which serves nobody."""
    scenario, price = comparison.study.scenario, comparison.price
    if projection is None or price is None or comparison.study.assumptions.exposure:
        return None
    gain, saving = projection.gain_per_person, scenario.saving_per_case(comparison.outcome_index)

    def line(served: float, saved_on: float, overhead: float) -> Line:
        """`saved_on` counts the people whose saving arrives now."""
        avoided = None if gain is None or saving is None else gain.scaled(saved_on * saving)
        return Line(
            served=served, cost=served * price + overhead, gain=gain and gain.scaled(served), avoided=avoided
        )

    served = [projection.full_size * share for share in scenario.yearly_shares]
    delayed, count = [0.0] * scenario.lag + served, len(served)
    overheads = [scenario.yearly_cost or 0.0] * count
    overheads[0] += projection.fixed_cost
    return Budget(
        first_year=scenario.first_year or 1,
        years=tuple(map(line, served, delayed, overheads)),
        total=line(projection.served, math.fsum(delayed[:count]), math.fsum(overheads)),
        later=line(0, math.fsum(delayed[count:]), 0),
        all_told=line(projection.served, projection.served, math.fsum(overheads)),
    )
