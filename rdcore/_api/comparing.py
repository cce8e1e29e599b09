"""Several studies side by side, each under its own protection."""

import datetime
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rdcore._analysis import Results, analyze, release
from rdcore._analysis.side_by_side import MOST_PROGRAMS, SideBySide, side_by_side
from rdcore._api.files import PathLike, write_atomically
from rdcore._api.settings import several
from rdcore._api.sources import load_study
from rdcore._errors import InputError, quoted
from rdcore._study import Study

Source = Study | Results | PathLike


def _results(source: Source) -> Results:
    if isinstance(source, Results):
        return source
    try:
        return analyze(source if isinstance(source, Study) else load_study(source))
    except InputError as error:
        if isinstance(source, Study):
            raise
        raise InputError(f"{quoted(source, 200)}:", *error.problems) from None


def analyzed(sources: Sequence[Source]) -> list[Results]:
    if not 2 <= len(sources) <= MOST_PROGRAMS:
        raise InputError(f"A comparison takes from 2 to {MOST_PROGRAMS} studies, not {len(sources):,}.")
    return list(map(_results, sources))


def for_author(results: Sequence[Results]) -> SideBySide:
    """For the manager's own screen, which waits for no choice about small counts."""
    return side_by_side([release(each, to_author=True) for each in results])


def file_of(results: Sequence[Results], ending: str, today: datetime.date) -> bytes:
    from rdcore._render.side_by_side import FILES  # the renderers are slow to load
    from rdcore._report.side_by_side import names_of

    releases = []
    for name, each in zip(names_of(results), results, strict=True):
        try:
            releases.append(release(each))
        except InputError as error:
            raise InputError(
                f"{quoted(name)} holds the comparison back, until it is saved again with a choice.",
                *error.problems,
            ) from None
    return FILES[ending](side_by_side(releases), today)


def write(results: Sequence[Results], path: PathLike) -> None:
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in ("pdf", "xlsx"):
        raise InputError(f"A comparison is a PDF or a workbook. End {quoted(path, 200)} with .pdf or .xlsx.")
    write_atomically(path, file_of(results, ending, datetime.date.today()))


def compare(*studies: Source | Sequence[Source], path: PathLike | None = None) -> dict[str, Any]:
    """Programs side by side, as plain data: exactly what `rdcore compare --json` prints.

    Args:
        studies: Two or more studies, results, saved files or links, or one list of them.
        path: Also write the comparison there. Ends in .pdf or .xlsx.

    Raises:
        InputError: A study cannot be opened, or the file cannot be written, or would hold a study whose
            small count is neither protected nor cleared.
    """
    from rdcore._render.side_by_side import record

    results = analyzed([each for given in studies for each in several(given)])
    if path is not None:
        write(results, path)
    return record(for_author(results))
