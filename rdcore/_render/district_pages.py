"""A one-page PDF for each district, and one of them all, in a ZIP file."""

from collections.abc import Iterator

from rdcore._render import heavy
from rdcore._render.archive import file_names, zipped
from rdcore._render.drawing.style import LOCK, can_print
from rdcore._render.job import Job
from rdcore._render.pdf.paper import Paper
from rdcore._render.pdf.single_page import SinglePage, single_page
from rdcore._report import Document
from rdcore._report.catalogue import catalogue
from rdcore._report.district_page import district_document
from rdcore._report.packet_notices import Loss, district_notices, losses_notice, stand_in_notices


def _pages(job: Job) -> Iterator[tuple[str, Document, SinglePage]]:
    assert job.districts, "district pages need districts"
    for number, each in enumerate(job.districts.pages, 1):
        name, document = district_document(
            each, number, today=job.today, printable=can_print, edition=job.edition
        )
        yield name, document, single_page(Paper(job.branding), document, job.link)


def notes(job: Job) -> list[str]:
    """What the manager should know of the pages."""
    return heavy.done("districts", _notes, job)


def _notes(job: Job) -> list[str]:
    assert job.districts
    losses: set[Loss] = set()
    replaced: dict[str, str] = {}
    for _, document, page in _pages(job):
        losses.update(page.losses)
        replaced.update(document.replaced)
    losses.discard("picture")  # it shows the study, and the page is about the district
    return [*district_notices(job.districts), *losses_notice(losses), *stand_in_notices(replaced.items())]


def render(job: Job) -> bytes:
    assert job.districts, "district pages need districts"
    paper, title = Paper(job.branding), catalogue(job.release.results.wording.language).say("all_places")
    names, files, together = [], [], None
    for name, document, page in _pages(job):
        with LOCK:  # a page at a time, so that other visitors' briefs get their turn
            alone = paper.start(document)
            paper.draw(alone, page.boxes)
            files.append(alone.finish())
            if together:
                together.next_page()
            together = together or paper.start(document, title)
            together.bookmark(name)
            paper.draw(together, page.boxes)
        names.append(name)
        job.progress(len(names) / len(job.districts.pages))
    assert together
    with LOCK:
        whole = together.finish()
    return zipped(zip(file_names([title, *names], ".pdf"), [whole, *files], strict=True))
