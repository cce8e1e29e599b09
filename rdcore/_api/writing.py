"""What leaves: the numbers, the brief and the other files for a hearing, a link and a study file.

Each function imports the wording and the renderers itself, so that reading a file never waits for them.
"""

import contextlib
import datetime
import io
import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rdcore import _saved
from rdcore._analysis import Release, Results, analyze, release
from rdcore._api.files import PathLike, write_atomically
from rdcore._errors import InputError, quoted
from rdcore._study import Study
from rdcore._study.address import id_in

if TYPE_CHECKING:
    from rdcore._render import Job

_BY_ENDING = {f".{name}": name for name in ("pdf", "docx", "pptx", "xlsx", "html")}
_BY_ENDING |= {".htm": "html", ".zip": "districts"}


def _check(given: object, kind: type, maker: str) -> None:
    if not isinstance(given, kind):
        raise InputError(
            f"This needs the {kind.__name__} that {maker} returns, not a {type(given).__name__}."
        )


def to_dict(results: Results) -> dict[str, Any]:
    """The results as plain data: exactly what `rdcore analyze --json` prints."""
    from rdcore._render.record import record
    from rdcore._report import build_document

    _check(results, Results, "analyze")
    return record(results, build_document(results))


def job_for_author(released: Release, base_url: str | None) -> "Job":
    """What a file is made from. While the study's page shows its figures, that has the page's correction."""
    from rdcore import _store
    from rdcore._render import Job

    link = _saved.to_link(released, str(base_url)) if base_url else ""
    page = None
    if address := released.study.address:
        with contextlib.suppress(_store.Unavailable):
            page = _store.opened().find(id_in(address))
    edition = page.edition if page and page.has_figures_of(released) else None
    return Job(released, datetime.date.today(), link, edition=edition)


def write_brief(results: Results, path: PathLike, *, base_url: str | None = None) -> None:
    """Write the PDF brief. With `base_url`, it carries a link to the same results on that server.

    Raises:
        InputError: The file cannot be written, or a small count is neither protected nor cleared.
    """
    from rdcore._render import render

    _check(results, Results, "analyze")
    write_atomically(path, render("pdf", job_for_author(release(results), base_url)))


def share_link(study: Study, base_url: str) -> str:
    """A link that opens the results on the server at `base_url`, or on any other copy of the app.

    It carries the study's counts, protected if the study asks for that, and cannot be revoked.

    Raises:
        InputError: The link would be too long, or a small count is neither protected nor cleared.
    """
    _check(study, Study, "read_data")
    return _saved.to_link(release(study), str(base_url))


def save_study(study: Study, path: PathLike, *, to_share: bool = False) -> None:
    """Save the whole study, small counts included. With `to_share`, save only what a link would hold.

    Raises:
        InputError: The file cannot be written, or is to share, with a small count that is neither
            protected nor cleared.
    """
    _check(study, Study, "read_data")
    write_atomically(path, _saved.to_shared_file(release(study)) if to_share else _saved.to_file(study))


def _with_districts(job: "Job", results: Results, study: Study, source: object) -> tuple["Job", list[str]]:
    from rdcore._analysis.districts import in_districts
    from rdcore._render import district_pages
    from rdcore._suggest.districts import read_for, saved_list

    if isinstance(source, io.IOBase):
        source = source.read()
    if isinstance(source, str) and "\n" in source.strip():
        source = source.encode("utf-8", "replace")  # a table as text
    found = saved_list(study) if source is None else read_for(study, source)
    rows, notes = (found.districts, [found.reading, *found.warnings]) if found else (None, [])
    job = replace(job, districts=in_districts(results, rows, by_reader=bool(study.sender)))
    return job, [*notes, *district_pages.notes(job)]


def brief_notes(job: "Job") -> list[str]:
    """What the PDF brief could not print, or had no room for."""
    from rdcore._render import pdf
    from rdcore._report.packet_notices import stand_in_notices

    document = job.printed_document()
    return [*stand_in_notices(document.replaced), *pdf.cuts(job, document)]


def export(
    results: Results | Study, path: PathLike, *, districts: object = None, base_url: str | None = None
) -> list[str]:
    """Write a file in the format that its name ends with, and return any notes on what it leaves out.

    Args:
        results: What `analyze` returns, or the study itself.
        path: Ends in .pdf, .docx, .pptx, .xlsx or .html; or in .zip, for a page for every district.
        districts: For .zip, a table of districts: a path, text or a DataFrame. Default: the list saved
            with the study, or else its groups.
        base_url: A server to link to, from a PDF, a Word file or a web page.

    Raises:
        InputError: The ending or the list cannot be used, the file cannot be written, or a small count is
            neither protected nor cleared.
    """
    from rdcore._render import render

    name = _BY_ENDING.get(Path(path).suffix.lower() if isinstance(path, str | os.PathLike) else "")
    if districts is not None and name != "districts":
        raise InputError(f"District pages come as a ZIP file. End {quoted(path, 200)} with .zip.")
    if name is None:
        raise InputError(
            f"The ending of {quoted(path, 200)} does not name a format. Use .pdf, .docx, .pptx, .xlsx or "
            ".html, or .zip for district pages."
        )
    study = results.study if isinstance(results, Results) else results
    results = results if isinstance(results, Results) else analyze(results)
    if results.wording.branding.layout == "questions" and name not in ("pdf", "docx"):
        raise InputError("The sheet of likely questions comes as .pdf or .docx.", field="layout")
    job, notes = job_for_author(release(results), base_url), list[str]()
    if name == "districts":
        assert study
        job, notes = _with_districts(job, results, study, districts)
    elif name == "pdf":
        notes = brief_notes(job)
    write_atomically(path, render(name, job))
    return notes
