"""Protect, then compute; and what may leave as a result."""

from dataclasses import replace
from itertools import combinations

from rdcore._analysis.effect import Comparison, Effect, effect_of, smallest_difference, verdict_of
from rdcore._analysis.finding import finding_of
from rdcore._errors import InputError
from rdcore._privacy import has_small_counts, is_small, protect, without_detail
from rdcore._results import Finding, Privacy, Results, Verdict
from rdcore._study import Count, Study

_Effects = list[tuple[Comparison, Effect, int]]


def _effects(study: Study) -> _Effects:
    comparisons = [
        (Comparison.of(study, outcome, arm), index)
        for index, outcome in enumerate(study.outcomes)
        for arm in range(len(study.arms) - 1)
    ]
    return [(comparison, effect_of(comparison), index) for comparison, index in comparisons]


def _answers(effects: _Effects) -> list[tuple[Verdict | None, bool, bool]]:
    return [
        (
            verdict_of(effect.difference, comparison.good, smallest_difference(comparison, effect)),
            effect.rates.difference > 0,
            effect.rates.difference < 0,
        )
        for comparison, effect, _ in effects
    ]


def _totals_are_small(study: Study, findings: tuple[Finding, ...]) -> bool:
    if any(is_small(each.counts, study.outcomes[each.outcome], study.min_count) for each in findings):
        return True
    # Two programs that ran in different groups show two sums of the same comparison arm.
    return any(
        is_small(
            [
                Count(one.events - other.events, one.total - other.total)
                for one, other in zip(first.counts[1::2], second.counts[1::2], strict=True)
            ],
            study.outcomes[first.outcome],
            study.min_count,
        )
        for first, second in combinations(findings, 2)
        if first.outcome == second.outcome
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
    return Results(study=study, privacy=privacy, findings=tuple(finding_of(*each) for each in effects))


def analyze(study: Study) -> Results:
    """Protect small counts if the study asks for that, then work out every finding.

    Raises:
        InputError: What was passed is not a Study.
    """
    if not isinstance(study, Study):
        raise InputError("analyze takes a Study. Make one with read_data or load_study.")
    if study.min_count <= 1:
        choice: Privacy = "cleared" if study.cleared else "exposed"
        return _results(study, _effects(study), choice if has_small_counts(study) else "no_small_counts")
    study = without_detail(study)
    protected, whole = protect(study), _effects(study)
    if protected is not None:
        effects = whole if protected is study else _effects(protected)
        if _answers(effects) == _answers(whole):
            merged = any(group.members for group in protected.groups)
            return _results(protected, effects, "merged" if merged else "no_small_counts")
    findings = tuple(_overall_only(finding_of(*each)) for each in whole)
    privacy: Privacy = "impossible" if _totals_are_small(study, findings) else "withheld"
    return Results(study=study, privacy=privacy, findings=findings)


def check_publishable(results: Results) -> None:
    """Refuse to publish a small count that the study asks to protect."""
    if results.privacy == "impossible":
        raise InputError(
            f"This study has an overall count between 1 and {results.study.min_count - 1}, which could "
            "identify someone, and combining groups cannot hide it. If the figures are public, made up "
            "or cleared for release, turn protection off (--min-count 0)."
        )


def check_linkable(results: Results) -> None:
    """A link carries the groups' counts, so it needs a merge that keeps the answer."""
    check_publishable(results)
    if results.privacy == "withheld":
        raise InputError(
            "No link can be made. A link carries every group's counts, and combining the small groups "
            "would change the answer. Share the PDF, which gives the overall result alone."
        )
