"""Results → a study of the differences alone, for when no count may be published.

Event totals and weighted risks would let a search recover a hidden count, so neither is kept.
"""

from dataclasses import replace
from decimal import Decimal
from typing import cast

from rdcore._analysis.comparison import Comparison
from rdcore._analysis.precision import significant, to_unit
from rdcore._analysis.results import Finding, Results
from rdcore._analysis.series import fit_of
from rdcore._analysis.small_counts import is_small
from rdcore._stats.interval import Interval
from rdcore._study import Cells, Count, Group, Study, Summary
from rdcore._study.edits import with_fields
from rdcore._study.rules import MAX_TOTAL
from rdcore._study.series import Trend
from rdcore._study.summary import Bounds, Reported, SummaryMethod, range_settings

_TENTH = Decimal("0.1")
_FINEST = 10**10


def _as_printed(interval: Interval, per: int) -> Bounds:
    """Each number in whole units of the denominator, or in tenths where that would give 0.

    Nothing finer is kept, since more digits can pin a count down. A limit keeps its side of zero.
    """

    def rounded(number: float, *, is_limit: bool) -> float:
        printed = to_unit(number * per, Decimal(1)) or to_unit(number * per, _TENTH)
        if is_limit and number and not printed:
            printed = _TENTH.copy_sign(Decimal(number))
        return float(printed / per) + 0.0

    value = rounded(interval.value, is_limit=not interval.holds_zero)
    if interval.limits is None:
        return (value,)
    low, high = (rounded(end, is_limit=True) for end in interval.limits)
    if low == high and interval.low < interval.high:  # limits that met would claim certainty
        return _as_printed(interval, per * 10) if per < _FINEST else (value, low, high)
    return value, low, high


def _checked_multiple(results: Results, finding: Finding) -> float:
    """How many times an offer's difference the plan comes to, if the rates leave room for that.

    It is worked out from the manager's own inputs, and holds no figure from the counts.
    """
    took_part = results.assumptions.took_part
    planned = finding.at_scale.plan
    if took_part is None or planned is None or planned.uptake <= took_part.program:
        return 0.0
    fits_study_rate = not planned.refusal and planned.usual_rate is None
    return planned.uptake / float(took_part.gap) if fits_study_rate else 0.0


def _sizes(results: Results, finding: Finding) -> Cells[float] | None:
    """The headline's numbers of people, unless two periods differ by only a few people or cases."""
    sizes, few = finding.sizes, results.choice.threshold
    if sizes is None or finding is not results.headline:  # two findings' could be subtracted as well
        return None
    pairs = list(zip(sizes, sizes.before or (), strict=False))
    if not finding.kind.has_comparison_group:
        pairs = [(sizes.program, sizes.comparison)]
        # Among the same people, a difference times their number is the net change in cases.
        every = filter(None, (each.counts for each in results.findings))
        same = (counts for counts in every if abs(counts.program.total - counts.comparison.total) < few)
        pairs += [(after.events, before.events) for after, before in same]
    are_near = any(0 < abs(after - before) < few for after, before in pairs)
    return None if are_near else sizes


def _rounded(bounds: Bounds) -> Bounds:
    return tuple(float(significant(each)) if each else 0.0 for each in bounds)


def _public_trend(study: Study, at: int) -> Trend:
    """Places are never merged, so only their trend leaves: rounded, with no small count behind a point."""
    series, goal = study.evidence.series[at], study.assumptions.goals[at]
    fit = fit_of(series, study.assumptions.level)
    trend, is_alone = fit.trend, len(study.evidence.series) == 1  # two outcomes' lines could be subtracted

    def may_show(counts: list[Count]) -> bool:
        return is_alone and not is_small(counts, series.kind, goal, study.privacy.threshold)

    def line(rates: tuple[float | None, ...]) -> tuple[float | None, ...]:
        return tuple(each and _rounded((each,))[0] for each in rates) if may_show(fit.sums()) else ()

    since = tuple((step, _rounded(gap)) for step, gap in trend.since)
    return replace(
        trend,
        recorded=line(trend.recorded),
        expected=line(trend.expected),
        since=since if may_show(fit.sums(by_time_since=True)) else (),
        so_far=_rounded(trend.so_far),
        drift=_rounded(trend.drift),
    )


def _reported(study: Study, results: Results, finding: Finding, *, has_sizes: bool) -> Reported:
    per, adjustment = results.denominator, finding.likeness.adjustment
    return Reported(
        trend=_public_trend(study, finding.outcome) if finding.places else None,
        allowed_for=finding.likeness.allowed_for,
        raw=_as_printed(adjustment.raw, per) if adjustment else (),
        few_matched=bool(adjustment and adjustment.few_matched),
        screened=finding.fairness.facts if finding.fairness else None,
        overlooked=finding.likeness.overlooked,
        difference=_as_printed(finding.difference, per),
        method="pooled-score" if finding.by_group.pooling else cast(SummaryMethod, finding.method),
        per_person=_as_printed(finding.other_view, per) if finding.other_view else (),
        negligible=finding.verdict == "negligible",
        groups_differ=finding.by_group.differ,
        reversal=finding.by_group.reversal,
        sizes=_sizes(results, finding) if has_sizes else None,
        checked_multiple=_checked_multiple(results, finding),
    )


def summarized(study: Study, results: Results, *, has_sizes: bool) -> Study:
    """The study with its evidence replaced by its results, rounded as they are printed."""
    headline = Comparison(study, study.assumptions.headline_outcome, study.assumptions.headline_program)
    population = headline.listed_population
    notes = (
        replace(note, count=None) if note.kind == "rows_used" else note
        for note in study.recipe.notes
        if note.kind != "matched"
    )
    outcomes = []
    for at in range(len(study.evidence.outcomes)):
        first, *_ = findings = [each for each in results.findings if each.outcome == at]
        summary = Summary(
            kind=first.kind,
            label=first.label,
            reported=tuple(_reported(study, results, each, has_sizes=has_sizes) for each in findings),
            denominator=results.denominator,
            settings=range_settings(results.assumptions),
            group_count=(results.headline if at == results.headline.outcome else first).by_group.count,
        )
        outcomes.append(summary)
    everybody = Group(population=population and min(population, MAX_TOTAL))
    return with_fields(study, outcomes=tuple(outcomes), groups=(everybody,), notes=tuple(notes))
