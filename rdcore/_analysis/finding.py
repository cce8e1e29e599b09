"""One comparison's effect → its whole Finding."""

import math
from dataclasses import replace

from rdcore._analysis import impact, trust
from rdcore._analysis.among_similar import likeness_of, over_time_of, weighted_interval
from rdcore._analysis.breakdowns import breakdown_of
from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.details import Places
from rdcore._analysis.money import money_at_any_size
from rdcore._analysis.participants import for_participants
from rdcore._analysis.places import district_projection, group_share
from rdcore._analysis.pooling import pooling_checks
from rdcore._analysis.projection import budget_of, project
from rdcore._analysis.results import AtScale, ByGroup, Finding, OptionResult, Projection, Reach, Statistics
from rdcore._analysis.series import fit_of
from rdcore._analysis.verdicts import headline_verdict, smallest_difference
from rdcore._stats.interval import Interval
from rdcore._study import Counted, Summary
from rdcore._study.series import Series

_CURVE_UPTAKES = [step / 10 for step in range(11)]


def _comparable(interval: Interval) -> Interval:
    """The interval in plain floats, with the one nan object, so that equal results compare equal."""
    return Interval(*(math.nan if math.isnan(each) else float(each) for each in interval))


def _at_scale(comparison: Comparison, effect: Effect) -> AtScale:
    scenario, difference = comparison.study.scenario, for_participants(comparison, effect).difference
    change = difference.scaled(comparison.action_sign) if comparison.is_fair else None
    if comparison.wanted is None:
        return AtScale(change_per_person=change)
    eligible, as_studied = comparison.eligible, effect.for_people.difference

    def whole_plan(reach: Reach | None) -> Projection | None:
        return project(comparison, effect, as_studied, reach, is_whole_plan=True) if reach else None

    def at_uptakes(*uptakes: float) -> tuple[Projection, ...]:
        """The plan at each uptake, as far as its spending goes."""
        reaches = dict.fromkeys(comparison.reach(eligible, each, scenario.spend) for each in uptakes)
        return () if eligible is None else tuple(filter(None, map(whole_plan, reaches)))

    projection, options = whole_plan(comparison.planned_reach), []
    for option in scenario.options:
        own = whole_plan(comparison.reach(eligible, scenario.uptake, option.spend))
        options.append(OptionResult(option=option, projection=own, budget=budget_of(comparison, own)))
    gain = difference.scaled(comparison.benefit_sign) if comparison.is_fair else None
    later = (1 + (scenario.discount_rate or 0)) ** -scenario.lag  # what a delayed saving counts for
    return AtScale(
        change_per_person=change,
        money=projection.money if projection else money_at_any_size(comparison, gain),
        present_value=projection.present_value if projection else money_at_any_size(comparison, gain, later),
        projection=projection,
        budget=budget_of(comparison, projection),
        options=tuple(options),
        roll_outs=at_uptakes(scenario.uptake / 2, scenario.uptake, 1.0),
        uptake_curve=at_uptakes(*_CURVE_UPTAKES),
        district=district_projection(comparison, effect),
    )


def _statistics(comparison: Comparison, effect: Effect, at_scale: AtScale, smallest: float) -> Statistics:
    people, is_grouped = for_participants(comparison, effect), len(comparison.groups) > 1
    has_periods = comparison.kind.has_periods
    ratio_method = effect.method if comparison.study.evidence.published or has_periods else "score"
    return Statistics(
        p_value=effect.p_value,
        risk_ratio=_comparable(effect.risk_ratio),
        risk_ratio_method=effect.method if is_grouped else ratio_method,
        odds_ratio=_comparable(effect.odds_ratio),
        odds_ratio_method="mantel-haenszel" if is_grouped and not has_periods else ratio_method,
        wald=effect.wald,
        alternatives=effect.alternatives,
        nnt=impact.number_needed_to_treat(comparison, people) if comparison.is_fair else None,
        impact=impact.population_impact(comparison, effect) if comparison.is_fair else None,
        chances=trust.chances(comparison, effect, at_scale.money, smallest),
        e_value=trust.e_value_of(comparison, effect) if comparison.is_fair else None,
    )


def _by_group(comparison: Comparison, effect: Effect, smallest: float) -> ByGroup:
    rows, listed = effect.by_group.rows, comparison.listed_population
    if listed is not None and listed == comparison.eligible:  # their populations make up the roll-out
        rows = tuple(replace(each, share=group_share(comparison, effect, each)) for each in rows)
    used = set(comparison.used)
    unused = tuple(group for at, group in enumerate(comparison.study.evidence.groups) if at not in used)
    return replace(
        effect.by_group,
        rows=rows,
        count=comparison.group_count,
        left_out=() if comparison.kind.has_one_arm_per_group else unused,  # or other programs' clusters
        pooling=pooling_checks(comparison, effect, smallest),
    )


def finding_of(comparison: Comparison, effect: Effect) -> Finding:
    """Everything that follows from one effect."""
    smallest, at_scale = smallest_difference(comparison, effect), _at_scale(comparison, effect)
    verdict = headline_verdict(comparison, effect)
    per_person = effect.per_person.difference if effect.per_person else None
    has_participants = comparison.took_part and comparison.is_fair
    everyone, whole = None, comparison.fairness.facts.everyone if comparison.fairness else None
    if whole and (max(whole.risks) <= 1 or comparison.kind.has_person_time):
        everyone = weighted_interval(whole, comparison.level, poisson=comparison.kind.has_person_time)
    outcome, places = comparison.outcome, None
    breakdowns = outcome.breakdowns if isinstance(outcome, Counted) else ()
    if isinstance(outcome, Series):
        places = fit_of(outcome, comparison.level).places(comparison.study)
    elif isinstance(outcome, Summary) and (trend := outcome.reported[0].trend):
        places = Places(trend=trend)
    return Finding(
        outcome=comparison.outcome_index,
        program=comparison.program,
        label=comparison.outcome.label,
        kind=comparison.kind,
        wanted=comparison.wanted,
        counts=comparison.sums,
        sizes=comparison.sizes,
        risks=effect.risks,
        exact_difference=effect.exact_difference,
        difference=effect.difference,
        method=effect.method,
        verdict=verdict and (verdict if comparison.is_fair else "unfair"),
        fairness=comparison.fairness,
        is_fair=comparison.is_fair,
        shows_cause=comparison.shows_cause,
        everyone=everyone,
        smallest_difference=smallest,
        cautions=trust.cautions(comparison, effect, at_scale.plan),
        statistics=_statistics(comparison, effect, at_scale, smallest),
        at_scale=at_scale,
        by_group=_by_group(comparison, effect, smallest),
        per_person=per_person,
        other_view=per_person if effect.views_disagree else None,
        per_participant=for_participants(comparison, effect).difference if has_participants else None,
        published=comparison.study.evidence.published,
        likeness=likeness_of(comparison),
        breakdowns=tuple(breakdown_of(comparison, each) for each in breakdowns),
        over_time=over_time_of(comparison),
        places=places,
    )
