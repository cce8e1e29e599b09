"""One comparison's effect → its whole Finding."""

import math
from collections.abc import Iterable
from dataclasses import replace

from rdcore._analysis import impact, trust
from rdcore._analysis.among_similar import likeness_of
from rdcore._analysis.breakdowns import breakdowns_of
from rdcore._analysis.budget import budget_of
from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.money import money_at_any_size
from rdcore._analysis.participants import for_participants, rate_without_offer
from rdcore._analysis.places import district_projection, group_share
from rdcore._analysis.pooling import pooling_checks
from rdcore._analysis.projection import project
from rdcore._analysis.reach import Reach, planned_reach, reach_of
from rdcore._analysis.results import Finding, GroupResult, OptionResult, PerPerson, Projection
from rdcore._analysis.verdicts import headline_verdict, smallest_difference
from rdcore._stats.interval import Interval
from rdcore._study import Group, Option

_CURVE_UPTAKES = [step / 10 for step in range(11)]


def _comparable(interval: Interval) -> Interval:
    """The interval in plain floats, with the one nan object, so that equal results compare equal."""
    return Interval(*(math.nan if math.isnan(each) else float(each) for each in interval))


def _groups_with_shares(comparison: Comparison, effect: Effect) -> tuple[GroupResult, ...]:
    """The groups, each with its share of the roll-out where their populations make that up."""
    listed = comparison.listed_population
    if listed is None or listed != comparison.eligible:
        return effect.groups
    return tuple(replace(each, share=group_share(comparison, effect, each)) for each in effect.groups)


def _groups_left_out(comparison: Comparison) -> tuple[Group, ...]:
    if comparison.kind.has_one_arm_per_group:  # the rest are other programs' clusters
        return ()
    used = set(comparison.used)
    return tuple(group for at, group in enumerate(comparison.study.evidence.groups) if at not in used)


def _whole_plan(comparison: Comparison, effect: Effect, reach: Reach) -> Projection:
    difference, rate = effect.for_people.difference, rate_without_offer(effect)
    return project(comparison, difference, reach, is_whole_plan=True, overall_rate=rate)


def _at_uptakes(comparison: Comparison, effect: Effect, uptakes: Iterable[float]) -> tuple[Projection, ...]:
    """The plan at each uptake, as far as its spending goes."""
    eligible, spend = comparison.eligible, comparison.study.scenario.spend
    if eligible is None:
        return ()
    reaches = dict.fromkeys(reach_of(comparison, eligible, uptake, spend) for uptake in uptakes)
    return tuple(_whole_plan(comparison, effect, reach) for reach in reaches if reach)


def _option(comparison: Comparison, effect: Effect, option: Option) -> OptionResult:
    reach = reach_of(comparison, comparison.eligible, comparison.study.scenario.uptake, option.spend)
    projection = _whole_plan(comparison, effect, reach) if reach else None
    return OptionResult(option=option, projection=projection, budget=budget_of(comparison, projection))


def _per_person(effect: Effect) -> PerPerson | None:
    if effect.per_person is None:
        return None
    return PerPerson(difference=effect.per_person.difference, disagrees=effect.views_disagree)


def finding_of(comparison: Comparison, effect: Effect) -> Finding:
    """Everything that follows from one effect."""
    uptake, people = comparison.study.scenario.uptake, for_participants(comparison, effect)
    reach = planned_reach(comparison)
    projection = _whole_plan(comparison, effect, reach) if reach else None
    district = district_projection(comparison, effect)
    if projection:
        money, present_value = projection.money, projection.present_value
    else:
        gain = people.difference.scaled(comparison.benefit_sign)
        money = money_at_any_size(comparison, gain)
        present_value = money_at_any_size(comparison, gain, discounted=True)
    smallest = smallest_difference(comparison, effect)
    grouped = len(comparison.groups) > 1
    published = comparison.study.evidence.published
    ratio_method = effect.method if published else "score"
    return Finding(
        outcome=comparison.outcome_index,
        program=comparison.program,
        label=comparison.outcome.label,
        kind=comparison.kind,
        counts=comparison.sums,
        sizes=comparison.sizes,
        risks=effect.risks,
        exact_difference=effect.exact_difference,
        difference=effect.difference,
        per_person=_per_person(effect),
        per_participant=people.difference if comparison.took_part else None,
        published=published,
        change_per_person=people.difference.scaled(comparison.action_sign),
        method=effect.method,
        p_value=effect.p_value,
        risk_ratio=_comparable(effect.risk_ratio),
        risk_ratio_method=effect.method if grouped else ratio_method,
        odds_ratio=_comparable(effect.odds_ratio),
        odds_ratio_method="mantel-haenszel" if grouped else ratio_method,
        verdict=headline_verdict(comparison, effect),
        smallest_difference=smallest,
        nnt=impact.number_needed_to_treat(comparison, people),
        wald=effect.wald,
        alternatives=effect.alternatives,
        groups=_groups_with_shares(comparison, effect),
        group_count=comparison.group_count,
        groups_left_out=_groups_left_out(comparison),
        groups_differ=effect.groups_differ,
        reversal=effect.reversal,
        heterogeneity=effect.heterogeneity,
        pooling=pooling_checks(comparison, effect, smallest),
        likeness=likeness_of(comparison),
        breakdowns=breakdowns_of(comparison),
        money=money,
        present_value=present_value,
        projection=projection,
        budget=budget_of(comparison, projection),
        options=tuple(_option(comparison, effect, each) for each in comparison.study.scenario.options),
        roll_outs=_at_uptakes(comparison, effect, [uptake / 2, uptake, 1.0]),
        uptake_curve=_at_uptakes(comparison, effect, _CURVE_UPTAKES),
        district=district,
        impact=impact.of_offer(comparison, effect)
        if comparison.took_part
        else impact.population_impact(comparison, people),
        chances=trust.chances(comparison, effect, money, smallest),
        e_value=trust.e_value_of(comparison, effect),
        cautions=trust.cautions(comparison, effect, projection or district),
    )
