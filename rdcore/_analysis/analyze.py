"""Study → Results: protect first, then compute, so that every output has one overall estimate."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from rdcore._analysis.comparison import Comparison, Effect, comparisons_in
from rdcore._analysis.estimators import effect_of
from rdcore._analysis.finding import finding_of
from rdcore._analysis.protection import has_small_counts, is_small, protect, without_detail
from rdcore._analysis.results import Finding, Privacy, Results, Verdict
from rdcore._analysis.verdicts import smallest_difference, verdict_of
from rdcore._errors import InputError
from rdcore._study import Cells, Count, Study

_Effects = list[tuple[Comparison, Effect]]


def _effects(study: Study) -> _Effects:
    return [(comparison, effect_of(comparison)) for comparison in comparisons_in(study)]


def _answer(comparison: Comparison, effect: Effect) -> tuple[Verdict | None, int]:
    """The verdict and the sign, neither of which protection may change."""
    smallest, exact = smallest_difference(comparison, effect), effect.exact_difference
    return verdict_of(effect.difference, comparison.benefit_sign, smallest), (exact > 0) - (exact < 0)


def _same_answers(merged: _Effects, whole: _Effects) -> bool:
    return all(_answer(*one) == _answer(*other) for one, other in zip(merged, whole, strict=True))


def _comparison_gaps(first: Cells[Count], second: Cells[Count]) -> list[Count]:
    """What is left when one sum of the comparison arm is taken from another, in each period."""
    one, other = first.comparison, second.comparison
    gaps = [Count(one.events - other.events, one.total - other.total)]
    return gaps + _comparison_gaps(first.before, second.before) if first.before and second.before else gaps


def _totals_are_small(findings: Sequence[Finding], threshold: int) -> bool:
    if any(is_small(each.counts or (), each.kind, threshold) for each in findings):
        return True
    # Two programs that ran in different groups show two sums of the same comparison arm.
    return any(
        is_small(_comparison_gaps(first.counts, second.counts), first.kind, threshold)
        for first, second in combinations(findings, 2)
        if first.outcome == second.outcome and first.counts and second.counts
    )


def _overall_only(finding: Finding) -> Finding:
    pooling = finding.pooling and replace(
        finding.pooling,
        intervals={},
        q_inverse_variance=None,
        tau2=None,
        standardized=None,
        groups_tried=0,
        pivotal=(),
    )
    return replace(finding, groups=(), pooling=pooling)


def _results(study: Study, effects: _Effects, privacy: Privacy) -> Results:
    return Results(
        findings=tuple(finding_of(comparison, effect) for comparison, effect in effects),
        privacy=privacy,
        threshold=study.privacy.threshold,
        groups=study.evidence.groups,
        recipe=study.recipe,
        assumptions=study.assumptions,
        wording=study.wording,
        scenario=study.scenario,
        study=study,
    )


def _unprotected(study: Study) -> Results:
    if not has_small_counts(study):
        return _results(study, _effects(study), "no_small_counts")
    return _results(study, _effects(study), "cleared" if study.privacy.cleared else "exposed")


def _without_groups(study: Study, effects: _Effects) -> Results:
    results = _results(study, effects, "withheld")
    results = replace(results, findings=tuple(map(_overall_only, results.findings)))
    if _totals_are_small(results.findings, results.threshold):
        return replace(results, privacy="impossible")
    return results


def analyze(study: Study) -> Results:
    """Every finding in the study, with small counts protected first if it asks for that.

    Raises:
        InputError: What was passed is not a Study.
    """
    if not isinstance(study, Study):
        raise InputError("analyze takes a Study. Make one with read_data or load_study.")
    if not study.privacy.protects:
        return _unprotected(study)
    study = without_detail(study)
    protected, whole = protect(study), _effects(study)
    if protected is None:
        return _without_groups(study, whole)
    effects = whole if protected is study else _effects(protected)
    if not _same_answers(effects, whole):
        return _without_groups(study, whole)
    has_merged_group = any(group.members for group in protected.evidence.groups)
    return _results(protected, effects, "merged" if has_merged_group else "no_small_counts")
