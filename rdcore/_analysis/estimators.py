"""One estimator for each kind of evidence. A kind that is not listed is refused."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from rdcore._analysis.among_similar import adjusted_in, among_similar
from rdcore._analysis.between_clusters import between_clusters, with_t_test
from rdcore._analysis.comparison import Comparison, Effect, difference_of, risk_of
from rdcore._analysis.published import as_published
from rdcore._analysis.results import ByGroup
from rdcore._analysis.same_people import same_people
from rdcore._analysis.series import fit_of
from rdcore._analysis.within_groups import within_groups
from rdcore._errors import InputError, quoted
from rdcore._stats.interval import Interval
from rdcore._stats.ratios import divide
from rdcore._study import Cells, Counted, GivenRisks, Kind, Summary, kinds
from rdcore._study.series import Series
from rdcore._study.summary import Bounds, Reported


def _as_given(comparison: Comparison) -> Effect:
    assert isinstance(comparison.outcome, GivenRisks)
    risks = comparison.outcome.risks.cells(comparison.program)
    p1, p2 = float(risks.program), float(risks.comparison)
    return Effect(
        risks=risks,
        exact_difference=difference_of(risks),
        difference=Interval(float(difference_of(risks))),
        method="none",
        risk_ratio=Interval(divide(p1, p2)),
        odds_ratio=Interval(divide(p1 * (1 - p2), p2 * (1 - p1))),
    )


def _as_reported(reported: Reported) -> Effect:
    def effect(bounds: Bounds) -> Effect:
        difference = Interval(*map(float, bounds))
        exact = Fraction(str(difference.value))
        return Effect(risks=None, exact_difference=exact, difference=difference, method=reported.method)

    per_person = effect(reported.per_person) if reported.per_person else None
    by_group = ByGroup(differ=reported.groups_differ, reversal=reported.reversal)
    overall = effect(reported.difference)
    return replace(overall, by_group=by_group, per_person=per_person, views_disagree=per_person is not None)


def _by_period(comparison: Comparison) -> Effect:
    assert isinstance(comparison.outcome, Series)
    fit = fit_of(comparison.outcome, comparison.level)
    if fit.panel is None:
        return Effect(risks=None, exact_difference=Fraction(0), difference=Interval(0.0), method="none")
    recorded, gap = risk_of(fit.served), round(fit.panel.difference, 15)
    effect = Effect(
        risks=Cells(recorded, min(max(recorded - Fraction(gap), Fraction(0)), Fraction(1))),
        exact_difference=Fraction(gap),
        difference=Interval(*fit.bounds(gap, fit.spread)),
        method="placebo" if fit.is_by_placebo else "jackknife",
        risk_ratio=fit.ratio(of_odds=False),
        odds_ratio=fit.ratio(of_odds=True),
    )
    if fit.spread is None:
        return effect
    return with_t_test(effect, gap, fit.spread.error, float(fit.spread.df), comparison.level)


_ESTIMATORS: dict[Kind, Callable[[Comparison], Effect]] = {
    kinds.RISK: within_groups,
    kinds.RATE: within_groups,
    kinds.BEFORE_AFTER: within_groups,
    kinds.BEFORE_ONLY: within_groups,
    kinds.CLUSTERS: between_clusters,
    kinds.KNOWN_RISKS: _as_given,
    kinds.PUBLISHED: as_published,
    kinds.SERIES: _by_period,
}


def effect_of(comparison: Comparison) -> Effect:
    """The comparison's difference, range and ratios."""
    if comparison.kind not in _ESTIMATORS:
        raise InputError(f"There is no method for the kind of outcome {quoted(comparison.kind.name)}.")
    if isinstance(comparison.outcome, Summary):
        return _as_reported(comparison.outcome.reported[comparison.program])
    if adjusted := adjusted_in(comparison):
        return among_similar(comparison, adjusted)
    if isinstance(comparison.outcome, Counted) and comparison.outcome.in_both:
        return same_people(comparison)
    return _ESTIMATORS[comparison.kind](comparison)
