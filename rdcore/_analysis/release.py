"""What may leave. Every export, link and shared file takes a Release, so none can forget protection."""

from dataclasses import InitVar, dataclass, replace

from rdcore._analysis.among_similar import likeness_of
from rdcore._analysis.analyze import analyze
from rdcore._analysis.comparison import Comparison
from rdcore._analysis.private_details import for_publication
from rdcore._analysis.results import Results
from rdcore._analysis.summarize import summarized
from rdcore._errors import InputError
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


def release(source: Study | Results, *, to_author: bool = False) -> Release:
    """What may be published of a study, or of results already worked out from one.

    `to_author` is for the manager's own terminal, which shows a result that could not be protected.

    Raises:
        InputError: The study asks for protection, and an overall count is itself small.
    """
    results = analyze(source) if isinstance(source, Study) else source
    if results.privacy == "impossible" and not to_author:
        raise InputError(
            f"This study has an overall count between 1 and {results.choice.threshold - 1}, which could "
            "identify someone, and combining groups cannot hide it. If the figures are public, made up "
            "or cleared for release, turn protection off by setting it to 0.",
            field="min_count",
        )
    study = results.study
    assert study is not None, "a Release's own results are not released again"
    if results.privacy == "withheld" and not study.evidence.is_summary:
        study = summarized(study, results)
        results = analyze(study)
    public = for_publication(study)
    bare = replace(
        results if public is study else _about(public, results), study=None, dropped_district=False
    )
    return Release(results=bare, study=public, proof=_MADE_BY_RELEASE)


def _about(study: Study, results: Results) -> Results:
    """The results, saying no more about how the file was read, or who was alike, than this study does."""
    findings = (
        replace(each, likeness=likeness_of(Comparison(study, each.outcome, each.program)))
        for each in results.findings
    )
    return replace(results, findings=tuple(findings), recipe=study.recipe)
