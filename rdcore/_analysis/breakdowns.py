"""The difference at each level of a breakdown, and whether the levels differ by more than chance."""

from dataclasses import replace
from typing import NamedTuple

from rdcore._analysis.among_similar import strata_of
from rdcore._analysis.comparison import Comparison, around, difference_of, risk_of
from rdcore._analysis.details import BreakdownResult, LevelResult
from rdcore._analysis.results import Finding, Results
from rdcore._analysis.within_groups import counted_strata, each_interval, heterogeneity_of, method_for
from rdcore._stats.interval import Interval
from rdcore._stats.meta import standing_out
from rdcore._study import kinds
from rdcore._study.breakdown import Basis, Breakdown, Level
from rdcore._study.likeness import Weighted


def _as_compared(level: Level, program: int, basis: Basis, design_effect: float) -> Weighted | None:
    """A level's two risks and their sizes, or None where it has no difference."""
    counts = level.counts.cells(program)
    found = level.weighted[program] if level.weighted else None
    if basis == "recorded" and all(totals := counts.map(lambda each: each.total)):
        found = Weighted(risks=counts.map(lambda each: each.events / each.total), sizes=totals)
    if found is None or design_effect == 1:
        return found
    sizes = found.sizes.map(lambda size: size / design_effect)
    # The score test needs more than one person's worth of information.
    return replace(found, sizes=sizes) if sum(sizes) > 1.001 and min(sizes) >= 0.001 else None


def breakdown_of(comparison: Comparison, breakdown: Breakdown) -> BreakdownResult:
    program, basis = comparison.program, breakdown.basis
    noted = comparison.study.recipe.names("partial_years")
    partial = [year for names in noted if names[:1] == (breakdown.column,) for year in names[1:]]
    levels = [
        LevelResult(each.name, each.members, each.counts.cells(program), is_partial=each.name in partial)
        for each in breakdown.levels
    ]
    design_effect = comparison.clustering.design_effect if comparison.clustering else 1
    compared = {
        at: weighted
        for at, level in enumerate(breakdown.levels)
        if (weighted := _as_compared(level, program, basis, design_effect))
    }
    spread = None
    if compared:
        strata = strata_of(list(compared.values()), poisson=comparison.kind.has_person_time)
        method = method_for(comparison, strata) if basis == "recorded" else "score"
        intervals = each_interval(strata, comparison.level, method)
        spread = heterogeneity_of(strata)
        apart = standing_out(strata) if spread and spread.differs else set()
        for place, (at, weighted) in enumerate(compared.items()):
            # It is rounded only once, so that equal risks give exactly zero.
            exact = round(weighted.risks.program - weighted.risks.comparison, 12)
            if basis == "recorded":
                exact = float(difference_of(levels[at].counts.map(risk_of)))
            levels[at] = replace(
                levels[at],
                risks=weighted.risks,
                difference=around(intervals[place], exact),
                weight=float(strata.weights[place]),
                stands_out=place in apart,
            )
    return BreakdownResult(
        column=breakdown.column,
        scale=breakdown.scale,
        basis=basis,
        levels=tuple(level for level in levels if level.size),
        heterogeneity=spread,
        of_groups=breakdown.of_groups,
        is_unasked=breakdown.is_unasked,
    )


def groups_as_breakdown(results: Results, finding: Finding) -> BreakdownResult | None:
    """A finding's own groups in the same form, where each holds a program and a comparison."""
    rows, spread = finding.by_group.rows, finding.by_group.heterogeneity
    if finding.kind not in (kinds.RISK, kinds.RATE) or not (rows and spread):
        return None
    clustering, cells = results.assumptions.clustering_for(finding.kind), (each.counts for each in rows)
    apart = standing_out(counted_strata(cells, finding.kind, clustering)) if spread.differs else set()
    levels = (
        LevelResult(
            name=each.group.name,
            members=each.group.members,
            counts=each.counts,
            risks=each.counts.map(lambda count: count.events / count.total),
            difference=each.difference,
            weight=each.weight,
            stands_out=at in apart,
        )
        for at, each in enumerate(rows)
    )
    return BreakdownResult(column="", levels=tuple(levels), heterogeneity=spread, of_groups=True)


class Disparity(NamedTuple):
    """The gap between two levels, with the program and without it: one's risk less the reference's."""

    level: LevelResult
    without: float
    with_it: float
    change: Interval
    is_clear: bool


def comparable(breakdown: BreakdownResult) -> list[LevelResult]:
    """The levels that have a name and a range. A blank or a merged level is no one kind of people."""
    return [each for each in breakdown.levels if each.name and each.difference and each.difference.limits]


def disparities(breakdown: BreakdownResult, reference: LevelResult) -> list[Disparity]:
    # One of many pairs is often clear by chance, so the test across all the levels must agree.
    levels_differ = bool(breakdown.heterogeneity and breakdown.heterogeneity.differs)
    found = []
    for level in (each for each in comparable(breakdown) if each is not reference):
        assert level.risks and level.difference and reference.risks and reference.difference
        change = level.difference.less(reference.difference)
        without = level.risks.comparison - reference.risks.comparison
        with_it = level.risks.program - reference.risks.program
        found.append(Disparity(level, without, with_it, change, levels_differ and not change.holds_zero))
    return found
