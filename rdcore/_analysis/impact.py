"""The textbook measures of impact: the number needed to treat, and attributable and preventable fractions."""

import math
from dataclasses import replace

from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.results import NumberNeededToTreat, PopulationImpact


def number_needed_to_treat(comparison: Comparison, effect: Effect) -> NumberNeededToTreat | None:
    """1 over the difference, rounded up from the exact fraction. None where there is no difference."""
    exact_gain = effect.exact_difference * comparison.benefit_sign
    if exact_gain == 0:
        return None
    gain = effect.difference.scaled(comparison.benefit_sign)
    least, most = gain.limits or (0, 0)
    return NumberNeededToTreat(
        value=math.ceil(1 / abs(exact_gain)),
        unrounded=float(1 / abs(exact_gain)),
        benefit=exact_gain > 0,
        at_best=1 / most if most else None,
        at_worst=1 / least if least else None,
        through_infinity=gain.holds_zero,
    )


def _fractions(effect: Effect, uptake: float) -> PopulationImpact:
    """The shares of cases added or removed, among those reached and among everyone eligible."""
    difference = float(effect.exact_difference)
    with_program, without = float(effect.risks.program), float(effect.risks.comparison)
    among_eligible = difference * uptake
    if difference < 0:
        return PopulationImpact(
            preventable_exposed=-difference / without, preventable_population=-among_eligible / without
        )
    if difference == 0:
        return PopulationImpact()
    overall = without + among_eligible
    return PopulationImpact(
        attributable_exposed=difference / with_program,
        attributable_population=among_eligible / overall if overall else None,
    )


def population_impact(
    comparison: Comparison, effect: Effect, eligible: int | None
) -> PopulationImpact | None:
    """The fractions, and Heller and Dobson's (2000) impact numbers. A difference in changes has none."""
    if comparison.kind.has_baseline:
        return None
    scenario = comparison.study.scenario
    impact = _fractions(effect, scenario.uptake)
    if not eligible:
        return impact
    gain = float(effect.exact_difference) * scenario.uptake * comparison.benefit_sign * eligible
    if gain <= 0:
        return replace(impact, removable_cases=-gain or None)
    residents = scenario.whole_population
    return replace(
        impact, eligible_per_case=eligible / gain, residents_per_case=residents / gain if residents else None
    )
