"""What may leave. Every export, link and shared file takes a Release, so none can forget protection."""

from dataclasses import InitVar, dataclass, replace
from itertools import chain

from rdcore._analysis.among_similar import likeness_of
from rdcore._analysis.analyze import analyze
from rdcore._analysis.comparison import Comparison
from rdcore._analysis.near_counts import near_sentence
from rdcore._analysis.public import public_study
from rdcore._analysis.results import Finding, Results
from rdcore._analysis.small_counts import is_small
from rdcore._errors import Field, InputError, Reason
from rdcore._study import Study

_MADE_BY_RELEASE = object()


@dataclass(frozen=True, kw_only=True)
class Release:
    """Results that hold nothing which protection hid. Only `release` makes one."""

    results: Results
    study: Study  # protected
    proof: InitVar[object]

    def __post_init__(self, proof: object) -> None:
        if proof is not _MADE_BY_RELEASE:
            raise TypeError("Only release() makes a Release.")


def why_held(results: Results) -> str:
    """What could identify someone in results that wait for a choice."""
    threshold, goals = results.choice.threshold, results.assumptions.goals
    if results.near_earlier:
        return near_sentence(results.near_earlier, threshold)
    for finding in results.findings:
        rows = [finding.counts or (), *(row.counts for row in finding.by_group.rows)]
        rows += [level.counts for breakdown in finding.breakdowns for level in breakdown.levels]
        if is_small(chain(*rows), finding.kind, goals[finding.outcome], threshold=0):
            return "In one group of this study everybody had the same result, which tells on each of them."
    if any(each.over_time for each in results.findings):
        return (
            "Each step of this study's curve is some people's events, and a small one could identify someone."
        )
    return (
        f"This study has a count between 1 and {threshold - 1}, or figures that give one away, which could "
        "identify someone."
    )


def release(source: Study | Results, *, to_author: bool = False, is_public: bool = False) -> Release:
    """What may be published of a study, or of results already worked out from one.

    Two readers wait for no choice. `to_author` is for the manager's own terminal, and `is_public` for figures
    that are already out, on a page or in a link.

    Raises:
        InputError: A small count is neither protected nor cleared, or cannot be protected.
    """
    results = analyze(source) if isinstance(source, Study) else source
    if results.privacy in ("exposed", "impossible") and not (to_author or is_public):
        cleared, if_so = Field("cleared", True), "If the figures are public, made up or cleared for release"
        if results.privacy == "exposed":
            mend = Reason("To protect it, give {}. {}, give {}.", Field("min_count", 11), if_so, cleared)
        elif results.near_earlier:
            problem = "Too few have changed to hide them. Wait for more data. {}, give {}."
            mend = Reason(problem, if_so, cleared)
        else:
            problem = "It is in the overall counts, so combining groups cannot hide it. {}, give {} and {}."
            mend = Reason(problem, if_so, Field("min_count", 0), cleared)
        raise InputError(why_held(results), mend, field="cleared" if results.near_earlier else "min_count")
    public = public_study(results)
    if public.privacy.protects and results.study and public.evidence != results.study.evidence:
        results = analyze(public)  # so that no figure is finer than the study that leaves with it
    elif public is not results.study:
        findings = (
            replace(each, likeness=likeness_of(Comparison(public, each.outcome, each.program)))
            for each in results.findings
        )
        results = replace(results, findings=tuple(findings), recipe=public.recipe)
    bare = replace(results, study=None, near_earlier=(), dropped_district=False)
    return Release(results=bare, study=public, proof=_MADE_BY_RELEASE)


def as_projected(results: Results, released: Release) -> Results:
    """The manager's results, with each figure as it will leave: protection may round it, or its basis.

    What does not leave at all stays the manager's own.
    """

    def as_it_leaves(own: Finding, leaving: Finding) -> Finding:
        if released.study.evidence.is_summary:
            return replace(own, at_scale=leaving.at_scale)
        pairs = zip(own.breakdowns, leaving.breakdowns, strict=True)
        breakdowns = tuple(rounded if rounded.levels else exact for exact, rounded in pairs)
        return replace(leaving, likeness=own.likeness, breakdowns=breakdowns)

    findings = tuple(map(as_it_leaves, results.findings, released.results.findings))
    return replace(results, findings=findings, denominator=released.results.denominator)
