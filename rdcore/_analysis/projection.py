"""From a difference for each person to a number of cases, and their money."""

from typing import Literal

from rdcore._analysis.comparison import Comparison
from rdcore._analysis.money import discounted_years, money_for
from rdcore._analysis.results import Basis, Projection
from rdcore._stats.interval import Interval

_NOISE = 1e-12


def _bound_passed(
    comparison: Comparison, change: Interval, usual_rate: float | None
) -> Literal["zero", "everybody"] | None:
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
) -> Projection:
    """What a difference for each person comes to among those served."""
    scenario = comparison.study.scenario
    served = scenario.served(eligible, uptake)
    passes = _bound_passed(comparison, difference.scaled(comparison.action_sign), usual_rate)

    def in_all(sign: int) -> Interval:
        return Interval() if passes else difference.scaled(sign * served)

    gain = None if passes else difference.scaled(comparison.benefit_sign)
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
        passes=passes,
    )
