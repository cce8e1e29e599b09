"""The textbook measures of impact: the number needed to treat, and attributable and preventable fractions."""

import math
from dataclasses import replace
from fractions import Fraction

from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.participants import bound_passed_by_offer, for_participants
from rdcore._analysis.results import NumberNeededToTreat, PopulationImpact
from rdcore._study import Cells


def number_needed_to_treat(comparison: Comparison, effect: Effect) -> NumberNeededToTreat | None:
    """1 over the difference, rounded up from the exact fraction. None where there is no difference."""
    exact_gain = effect.exact_difference * comparison.benefit_sign
    if exact_gain == 0 or effect.risks is None:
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


def _share_served(comparison: Comparison) -> float:
    """The share of those eligible who are served, over all the years."""
    scenario = comparison.study.scenario
    return comparison.planned_uptake * (scenario.served(1) / (scenario.years or 1))


def _share_exposed(comparison: Comparison) -> float | None:
    """The share of a population that has the program or the risk factor.

    For a program it is the uptake. A risk factor's uptake is the share who would be rid of it, which
    says nothing of how many have it.
    """
    scenario, exposed = comparison.study.scenario, comparison.eligible
    if not comparison.study.assumptions.exposure:
        return _share_served(comparison)
    if exposed is None or not scenario.whole_population or exposed > scenario.whole_population:
        return None
    return exposed / scenario.whole_population


def _fractions(risks: Cells[Fraction], difference: float, share_exposed: float | None) -> PopulationImpact:
    """The shares of cases added or removed, among those exposed and in the population that they are in."""
    with_it, without = float(risks.program), float(risks.comparison)
    overall = difference * (share_exposed or 0)
    if difference < 0:
        in_population = None if share_exposed is None else -overall / without
        return PopulationImpact(
            preventable_exposed=-difference / without, preventable_population=in_population
        )
    if difference == 0:
        return PopulationImpact()
    known = share_exposed is not None and without + overall > 0
    return PopulationImpact(
        attributable_exposed=difference / with_it,
        attributable_population=overall / (without + overall) if known else None,
    )


def population_impact(comparison: Comparison, effect: Effect) -> PopulationImpact | None:
    """The fractions, and Heller and Dobson's (2000) impact numbers. A difference in changes has none."""
    served, eligible = for_participants(comparison, effect), comparison.eligible
    if comparison.kind.has_baseline or served.risks is None:
        return None
    if comparison.took_part:
        offer, uptake = effect.for_people.difference, comparison.planned_uptake
        if not served.risks.comparison or bound_passed_by_offer(comparison, effect, offer, uptake, None):
            return None
    difference, share = float(served.exact_difference), _share_exposed(comparison)
    impact = replace(_fractions(served.risks, difference, share), share_exposed=share)
    if comparison.took_part:  # an offer's participants have no known rate, and so no fraction
        impact = replace(impact, attributable_exposed=None, preventable_exposed=None)
    if not eligible:
        return impact
    gain = difference * _share_served(comparison) * comparison.benefit_sign * eligible
    if gain <= 0:
        return replace(impact, removable_cases=-gain or None)
    residents = comparison.study.scenario.whole_population
    per_case = residents / gain if residents else None
    return replace(impact, eligible_per_case=eligible / gain, residents_per_case=per_case)
