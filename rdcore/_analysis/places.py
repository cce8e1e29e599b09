"""The result in one place: a district, or one of the study's own groups.

A place is projected from its own usual rate, so that it is never promised more cases than it has.
"""

import math

from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.estimators import effect_of
from rdcore._analysis.participants import bound_passed
from rdcore._analysis.projection import project
from rdcore._analysis.published import difference_at
from rdcore._analysis.results import Basis, GroupResult, Projection, Refusal
from rdcore._stats.interval import Interval
from rdcore._stats.ratios import divide
from rdcore._study import District


def _at_odds(rate: float, odds_ratio: float) -> float:
    """The rate after its odds are multiplied."""
    return rate if rate in (0, 1) else odds_ratio * rate / (1 - rate + odds_ratio * rate)


def _by_ratio(
    comparison: Comparison, effect: Effect, rate: float, *, by_odds: bool = False
) -> tuple[Interval, Basis] | None:
    """The difference that the study's ratio makes at a usual rate, or None if there is no usable ratio.

    A wanted outcome takes the odds ratio, which cannot carry a rate past everybody.
    """
    by_odds = (by_odds or bool(comparison.wanted)) and not comparison.kind.has_person_time
    ratio = effect.odds_ratio if by_odds else effect.risk_ratio
    factors = list(ratio) if effect.difference.limits else [ratio.value]
    if comparison.action_sign < 0:  # removing a risk factor divides by its ratio
        factors = [divide(1, factor) for factor in factors]
    if not all(map(math.isfinite, factors)):
        return None
    value, *ends = [(_at_odds(rate, factor) if by_odds else rate * factor) - rate for factor in factors]
    difference = Interval(value, *sorted(ends)).scaled(comparison.action_sign)
    return difference, "odds_ratio" if by_odds else "risk_ratio"


def _usual_rate(comparison: Comparison, group: GroupResult) -> float | None:
    """The group's rate if we do not act. A cluster that had the program does not show it."""
    count = group.counts.program if comparison.action_sign < 0 else group.counts.comparison
    return count.events / count.total if count.total else None


def _own_result(comparison: Comparison, group: GroupResult, typed_rate: float | None) -> Interval:
    """A group's own difference. At another rate, or where a limit would be impossible, its own ratio's."""
    assert group.difference
    rate = _usual_rate(comparison, group) if typed_rate is None else typed_rate

    def is_possible(difference: Interval) -> bool:
        return not bound_passed(comparison, difference.scaled(comparison.action_sign), rate)

    if rate is None or (typed_rate is None and is_possible(group.difference)):
        return group.difference
    alone = Comparison(comparison.study, comparison.outcome_index, comparison.program, only=group.group)
    effect = effect_of(alone)
    found = _by_ratio(alone, effect, rate)
    if found and typed_rate is None and not is_possible(found[0]):
        found = _by_ratio(alone, effect, rate, by_odds=True)
    return found[0] if found else group.difference


def _in_place(
    comparison: Comparison, effect: Effect, place: District, group: GroupResult | None, *, is_whole_plan: bool
) -> Projection | None:
    reach = comparison.reach_in_place(place.population)
    if reach is None:
        return None
    # A typed rate was given for the headline outcome, and says nothing about another.
    is_headline = comparison.outcome_index == comparison.study.assumptions.headline_outcome
    typed = place.usual_rate if is_headline else None
    rate = _usual_rate(comparison, group) if group and typed is None else typed
    basis: Basis
    if group and group.difference and effect.by_group.differ:  # so the overall result cannot stand for it
        difference, basis = _own_result(comparison, group, typed), "own_result"
    elif rate is not None and (published := comparison.study.evidence.published):
        difference, basis = difference_at(published, rate, comparison.level)
    else:
        by_ratio = None if rate is None else _by_ratio(comparison, effect.for_people, rate)
        difference, basis = by_ratio or (effect.for_people.difference, "difference")
    refusal: Refusal | None = None
    merged = (name.casefold() for each in effect.by_group.rows for name in each.group.members)
    if place.name and effect.by_group.differ and place.name.casefold() in merged:
        refusal = "hidden"
    elif comparison.eligible is not None and place.population > comparison.eligible:
        refusal = "larger"
    return project(
        comparison,
        effect,
        difference,
        reach,
        is_whole_plan=is_whole_plan,
        basis=basis,
        usual_rate=rate,
        refusal=refusal,
    )


def group_share(
    comparison: Comparison, effect: Effect, group: GroupResult, listed: District | None = None
) -> Projection | None:
    """The roll-out in one of the study's groups. A list of districts may give its people and usual rate."""
    place = listed or District(population=group.group.population or 0)
    return _in_place(comparison, effect, place, group, is_whole_plan=False)


def district_projection(comparison: Comparison, effect: Effect) -> Projection | None:
    """The roll-out in the scenario's district, which may be one of the study's groups."""
    district = comparison.study.scenario.district
    if district is None:
        return None
    name, rows = district.name.casefold(), effect.by_group.rows
    group = next((each for each in rows if name and each.group.name.casefold() == name), None)
    return _in_place(comparison, effect, district, group, is_whole_plan=comparison.planned_reach is None)
