"""One comparison's effect → its whole Finding."""

import math
from collections.abc import Iterable
from dataclasses import replace

from rdcore._analysis import impact, trust
from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.money import money_at_any_size
from rdcore._analysis.pooling import pooling_checks
from rdcore._analysis.projection import district_projection, project
from rdcore._analysis.results import Finding, GroupResult, Projection
from rdcore._analysis.verdicts import smallest_difference, verdict_of
from rdcore._stats.interval import Interval
from rdcore._study import Group

_CURVE_UPTAKES = [step / 10 for step in range(11)]


def _comparable(interval: Interval) -> Interval:
    """The interval in plain floats, with the one nan object, so that equal results compare equal."""
    return Interval(*(math.nan if math.isnan(each) else float(each) for each in interval))


def _listed_population(comparison: Comparison) -> int | None:
    """The sum of the groups' populations, if every group has one."""
    populations = [group.population for group in comparison.groups]
    return None if None in populations else sum(filter(None, populations))


def _eligible(comparison: Comparison) -> int | None:
    typed = comparison.study.scenario.population
    return _listed_population(comparison) if typed is None else typed


def _groups_with_shares(comparison: Comparison, effect: Effect) -> tuple[GroupResult, ...]:
    """The groups, each with its share of the roll-out where their populations make that up."""
    listed, uptake = _listed_population(comparison), comparison.study.scenario.uptake
    if listed is None or listed != _eligible(comparison):
        return effect.groups
    return tuple(
        replace(
            each, share=project(comparison, effect.difference, each.group.population or 0, uptake, local=True)
        )
        for each in effect.groups
    )


def _groups_left_out(comparison: Comparison) -> tuple[Group, ...]:
    if comparison.kind.has_one_arm_per_group:  # the rest are other programs' clusters
        return ()
    used = set(comparison.used)
    return tuple(group for at, group in enumerate(comparison.study.evidence.groups) if at not in used)


def _at_uptakes(comparison: Comparison, effect: Effect, uptakes: Iterable[float]) -> tuple[Projection, ...]:
    eligible = _eligible(comparison)
    if eligible is None:
        return ()
    return tuple(project(comparison, effect.difference, eligible, each) for each in dict.fromkeys(uptakes))


def finding_of(comparison: Comparison, effect: Effect) -> Finding:
    """Everything that follows from one effect."""
    uptake = comparison.study.scenario.uptake
    projection = next(iter(_at_uptakes(comparison, effect, [uptake])), None)
    if projection:
        money = projection.money
    else:
        money = money_at_any_size(comparison, effect.difference.scaled(comparison.benefit_sign))
    smallest = smallest_difference(comparison, effect)
    grouped = len(comparison.groups) > 1
    return Finding(
        outcome=comparison.outcome_index,
        program=comparison.program,
        label=comparison.outcome.label,
        kind=comparison.kind,
        counts=comparison.sums,
        risks=effect.risks,
        exact_difference=effect.exact_difference,
        difference=effect.difference,
        change_per_person=effect.difference.scaled(comparison.action_sign),
        method=effect.method,
        p_value=effect.p_value,
        risk_ratio=_comparable(effect.risk_ratio),
        risk_ratio_method=effect.method if grouped else "score",
        odds_ratio=_comparable(effect.odds_ratio),
        odds_ratio_method="mantel-haenszel" if grouped else "score",
        verdict=verdict_of(effect.difference, comparison.benefit_sign, smallest),
        smallest_difference=smallest,
        nnt=impact.number_needed_to_treat(comparison, effect),
        wald=effect.wald,
        alternatives=effect.alternatives,
        groups=_groups_with_shares(comparison, effect),
        group_count=sum(len(group.members) or 1 for group in comparison.groups),
        groups_left_out=_groups_left_out(comparison),
        heterogeneity=effect.heterogeneity,
        pooling=pooling_checks(comparison, effect, smallest),
        money=money,
        projection=projection,
        roll_outs=_at_uptakes(comparison, effect, [uptake / 2, uptake, 1.0]),
        uptake_curve=_at_uptakes(comparison, effect, _CURVE_UPTAKES),
        district=district_projection(comparison, effect),
        impact=impact.population_impact(comparison, effect, _eligible(comparison)),
        chances=trust.chances(comparison, effect, money, smallest),
        e_value=trust.e_value_of(comparison, effect),
        cautions=trust.cautions(comparison, effect, projection),
    )
