"""Results → a study of the differences alone, for when no count may be published.

Event totals and weighted risks would let a search recover a hidden count, so neither is kept.
"""

from dataclasses import replace
from decimal import Decimal
from typing import cast

from rdcore._analysis.comparison import Comparison
from rdcore._analysis.precision import significant, to_unit
from rdcore._analysis.results import Finding, Results
from rdcore._stats.interval import Interval
from rdcore._study import Group, Study, Summary
from rdcore._study.edits import with_fields
from rdcore._study.rules import MAX_TOTAL
from rdcore._study.summary import Bounds, Reported, SummaryMethod, range_settings

_FINEST = 1e-12


def _as_printed(interval: Interval, per: int) -> Bounds:
    """Each number in whole units of the denominator. One that would be 0 keeps its sign and one figure."""
    unit = Decimal(1)
    while interval.high - interval.low > _FINEST * max(abs(interval.low), 1) and to_unit(
        interval.low * per, unit
    ) == to_unit(interval.high * per, unit):
        unit /= 10  # limits that met would claim certainty
    rounded = []
    for number in interval if interval.limits else [interval.value]:
        printed = to_unit(number * per, unit) or significant(number * per, 1)
        rounded.append(float(printed / per) if abs(number) >= _FINEST else 0.0)
    return tuple(rounded)


def _reported(results: Results, finding: Finding) -> Reported:
    per = results.denominator
    return Reported(
        difference=_as_printed(finding.difference, per),
        # Which pooled method was used would say whether the groups differ.
        method="pooled-score" if finding.heterogeneity else cast(SummaryMethod, finding.method),
        per_person=_as_printed(finding.other_view, per) if finding.other_view else (),
        negligible=finding.verdict == "negligible",
        # The sizes of two findings could be subtracted from each other.
        sizes=finding.sizes if finding is results.headline else None,
    )


def _summary(results: Results, outcome: int) -> Summary:
    first, *_ = findings = [each for each in results.findings if each.outcome == outcome]
    return Summary(
        kind=first.kind,
        label=first.label,
        reported=tuple(_reported(results, each) for each in findings),
        denominator=results.denominator,
        settings=range_settings(results.assumptions),
        group_count=(results.headline if outcome == results.headline.outcome else first).group_count,
    )


def summarized(study: Study, results: Results) -> Study:
    """The study with its evidence replaced by its results, rounded as they are printed."""
    headline = Comparison(study, study.assumptions.headline_outcome, study.assumptions.headline_program)
    population = headline.listed_population
    notes = (replace(note, count=None) if note.kind == "rows_used" else note for note in study.recipe.notes)
    return with_fields(
        study,
        outcomes=tuple(_summary(results, at) for at in range(len(study.evidence.outcomes))),
        groups=(Group(population=population and min(population, MAX_TOTAL)),),
        notes=tuple(notes),
    )
