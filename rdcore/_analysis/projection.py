"""From a difference for each person to a number of cases, and their money."""

from rdcore._analysis import participants
from rdcore._analysis.comparison import Comparison
from rdcore._analysis.money import discounted_years, money_for
from rdcore._analysis.results import Basis, Projection, Refusal
from rdcore._stats.interval import Interval

_NOISE = 1e-12


def _bound_passed(comparison: Comparison, change: Interval, usual_rate: float | None) -> Refusal | None:
    """Which bound the change, or one of its limits, would take the rate past. A cap is not a finding."""
    least, most = change.limits or (change.value, change.value)
    has_ceiling = not comparison.kind.has_person_time
    if usual_rate is None:
        return "everybody" if has_ceiling and max(-least, most) > 1 + _NOISE else None
    if usual_rate + least < -_NOISE * usual_rate:
        return "zero"
    return "everybody" if has_ceiling and usual_rate + most > 1 + _NOISE else None


def project(
    comparison: Comparison,
    difference: Interval,
    eligible: int,
    uptake: float,
    *,
    fixed_cost: float = 0.0,
    basis: Basis = "difference",
    usual_rate: float | None = None,
    hidden: bool = False,
    overall_rate: float | None = None,
) -> Projection:
    """What a difference for each person comes to among those served.

    `overall_rate` is the study's own, which bounds an offer's projection where a place has none.
    """
    scenario = comparison.study.scenario
    served = scenario.served(eligible, uptake)
    passed = _bound_passed(comparison, difference.scaled(comparison.action_sign), usual_rate)
    if comparison.took_part:
        passed = participants.bound_passed(comparison, difference, uptake, usual_rate, overall_rate)
        difference = participants.per_participant(comparison, difference)
    refusal: Refusal | None = "hidden" if hidden else passed

    def in_all(sign: int) -> Interval:
        return Interval() if refusal else difference.scaled(sign * served)

    gain = None if refusal else difference.scaled(comparison.benefit_sign)
    money = present_value = money_for(comparison, gain, served, fixed_cost)
    if scenario.discount_rate:
        present_value = money_for(
            comparison, gain, eligible * uptake * discounted_years(scenario), fixed_cost
        )
    return Projection(
        eligible=eligible,
        uptake=uptake,
        served=served,
        gain=in_all(comparison.benefit_sign),
        difference=in_all(1),
        change=in_all(comparison.action_sign),
        money=money,
        present_value=present_value,
        fixed_cost=fixed_cost,
        basis=basis,
        usual_rate=usual_rate,
        refusal=refusal,
        offered=scenario.served(eligible, 1) if comparison.took_part else None,
    )
