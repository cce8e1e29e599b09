"""Weighted risks, which allow for who people were or how long they were seen, and how alike the arms were."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from rdcore._analysis.comparison import Comparison, Effect, around, difference_of, risk_of
from rdcore._analysis.details import Adjustment, AtWindow, BalanceRow, Likeness, OverTime
from rdcore._analysis.results import Wald
from rdcore._analysis.verdicts import verdict_of
from rdcore._analysis.within_groups import each_interval, tested, within_groups
from rdcore._stats.gaps import cox_index
from rdcore._stats.interval import Interval
from rdcore._stats.numeric import z_for
from rdcore._stats.strata import Strata
from rdcore._study import Cells, Counted, Summary
from rdcore._study.curve import Moment
from rdcore._study.likeness import FEW_MATCHED, Adjusted, Trait, Weighted


def adjusted_in(comparison: Comparison) -> Adjusted | None:
    outcome = comparison.outcome
    return outcome.adjusted[comparison.program] if isinstance(outcome, Counted) and outcome.adjusted else None


def strata_of(compared: Sequence[Weighted], *, poisson: bool = False) -> Strata:
    risks = np.array([list(each.risks) for each in compared]).T
    sizes = np.array([list(each.sizes) for each in compared], float).T
    return Strata(events=risks * sizes, totals=sizes, poisson=poisson)


def _exact(risks: Cells[float]) -> Cells[Fraction]:
    return risks.map(lambda risk: Fraction(str(risk)))


def weighted_interval(weighted: Weighted, level: float, *, poisson: bool = False) -> Interval:
    interval = each_interval(strata_of([weighted], poisson=poisson), level, "score")[0]
    return around(interval, difference_of(_exact(weighted.risks)))


def _difference_at(moment: Moment, level: float) -> Interval | None:
    """The score interval at the end of a window, where enough were followed for one."""
    return moment.sizes and weighted_interval(Weighted(risks=moment.risks, sizes=moment.sizes), level)


def among_similar(comparison: Comparison, adjusted: Adjusted) -> Effect:
    """The usual score interval, test and ratios, on the weighted risks and their effective sizes."""
    strata, exact = strata_of([adjusted.weighted]), _exact(adjusted.weighted.risks)
    difference = weighted_interval(adjusted.weighted, comparison.level)
    effect = Effect(
        risks=exact,
        exact_difference=difference_of(exact),
        difference=difference,
        method="score",
        wald=Wald.of(difference.value, adjusted.standard_error, z_for(comparison.level), strata.bound),
    )
    return tested(effect, comparison, strata, common=True)


def over_time_of(comparison: Comparison) -> OverTime | None:
    """The difference at each window of a curve."""
    fit = adjusted_in(comparison)
    if fit is None or fit.curve is None:
        return None
    # The headline's figures may have been rounded for release, and there is one figure for each window.
    first = fit.curve.at(fit.curve.windows[0].days)
    headline = replace(first, risks=fit.weighted.risks, sizes=fit.weighted.sizes)
    moments = {each.day: each for each in (*fit.curve.moments, headline)}
    windows = []
    for name, days in fit.curve.windows:
        moment, gap = moments[days], _difference_at(moments[days], comparison.level)
        assert moment.followed
        verdict = verdict_of(gap, comparison.wanted, 0) if gap and comparison.is_fair else None
        windows.append(AtWindow(name, days, moment.risks, moment.followed, difference=gap, verdict=verdict))
    thin = [each.days for each in windows if each.difference is None]
    points = tuple((day, each.risks) for day, each in moments.items() if day not in thin)
    return OverTime(windows=tuple(windows), points=points, is_protected=fit.curve.is_protected)


def _adjustment(comparison: Comparison) -> Adjustment | None:
    adjusted = adjusted_in(comparison)
    if adjusted is None or comparison.sums is None or not adjusted.columns:
        return None
    raw, raw_risks = within_groups(comparison).difference, comparison.sums.map(risk_of)
    if unweighted := adjusted.curve and adjusted.curve.unweighted:
        raw, raw_risks = _difference_at(unweighted, comparison.level) or raw, _exact(unweighted.risks)
    return Adjustment(
        columns=adjusted.columns,
        raw=raw,
        raw_risks=raw_risks,
        matched=adjusted.matched,
        few_matched=adjusted.matched < FEW_MATCHED,
    )


def _average(trait: Trait) -> BalanceRow:
    assert trait.means
    return BalanceRow(
        column=trait.column, values=trait.means, gap=trait.gap, differs=trait.differs, is_date=trait.is_date
    )


def _rows(trait: Trait) -> Iterator[BalanceRow]:
    if trait.means and not trait.shares:
        yield _average(trait)
    filled = [share for share in trait.shares if share.name]
    n1, n2 = sum(each.people.program for each in filled), sum(each.people.comparison for each in filled)
    for share in filled if n1 and n2 else ():
        x1, x2 = share.people
        values, gap = Cells(x1 / n1, x2 / n2), cox_index(x1, n1, x2, n2)
        yield BalanceRow(
            column=trait.column, level=share.name, values=values, gap=gap, differs=share.beyond_chance
        )


def likeness_of(comparison: Comparison) -> Likeness:
    outcome = comparison.outcome
    if isinstance(outcome, Summary):
        reported, adjustment = outcome.reported[comparison.program], None
        if reported.allowed_for:
            raw = Interval(*map(float, reported.raw))
            adjustment = Adjustment(columns=reported.allowed_for, raw=raw, few_matched=reported.few_matched)
        return Likeness(adjustment=adjustment, differing=reported.overlooked)
    traits = outcome.balance[comparison.program] if isinstance(outcome, Counted) and outcome.balance else ()
    return Likeness(
        adjustment=_adjustment(comparison),
        balance=tuple(row for trait in traits for row in _rows(trait)),
        averages=tuple(_average(each) for each in traits if each.means and each.shares),
        differing=tuple(each.column for each in traits if each.differs),
    )
