"""What may leave. Every export, link and shared file takes a Release, so none can forget protection."""

from dataclasses import InitVar, dataclass, replace

from rdcore._analysis.analyze import analyze
from rdcore._analysis.results import Results
from rdcore._errors import InputError
from rdcore._study import Study

_MADE_BY_RELEASE = object()


@dataclass(frozen=True, kw_only=True)
class Release:
    """Results that hold nothing which protection hid. Only `release` makes one."""

    results: Results
    study: Study | None  # the protected study, or None where its counts may not be passed on
    proof: InitVar[object]

    def __post_init__(self, proof: object) -> None:
        if proof is not _MADE_BY_RELEASE:
            raise TypeError("Only release() makes a Release.")

    @property
    def small_counts_remain(self) -> bool:
        return self.results.privacy in ("exposed", "cleared", "impossible")


def release(source: Study | Results, *, to_author: bool = False) -> Release:
    """What may be published of a study, or of results already worked out from one.

    `to_author` is for the manager's own terminal, which shows a result that could not be protected.

    Raises:
        InputError: The study asks for protection, and an overall count is itself small.
    """
    results = analyze(source) if isinstance(source, Study) else source
    if results.privacy == "impossible" and not to_author:
        raise InputError(
            f"This study has an overall count between 1 and {results.threshold - 1}, which could "
            "identify someone, and combining groups cannot hide it. If the figures are public, made up "
            "or cleared for release, turn protection off by setting it to 0.",
            field="min_count",
        )
    hides_counts = results.privacy in ("withheld", "impossible")
    study = None if hides_counts else results.study
    return Release(results=replace(results, study=None), study=study, proof=_MADE_BY_RELEASE)
