"""The PDF brief. Page 1 carries the decision, page 2 the evidence, and an appendix the overflow.

The one-page layout has the request and the decision alone.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from rdcore._render import heavy
from rdcore._render.drawing.images import page_pictures
from rdcore._render.drawing.style import LOCK
from rdcore._render.job import Job
from rdcore._render.pdf import blocks, boxes
from rdcore._render.pdf.first_page import first_page
from rdcore._render.pdf.later_pages import LaterPages, Page
from rdcore._render.pdf.paper import Paper
from rdcore._render.pdf.single_page import SinglePage, single_page
from rdcore._render.pdf.tagging import TaggedPdf
from rdcore._report import Document, outlines
from rdcore._report.abridged import CAUTIONS
from rdcore._report.front import fronted
from rdcore._report.packet_notices import losses_notice

_PAGES_OF_BRIEF = 2


class Preview(NamedTuple):
    pictures: list[bytes]
    document: Document
    pages: int  # in the whole brief


def _one_pager(job: Job, document: Document) -> SinglePage:
    outlined = replace(document, sections=tuple(fronted(document, CAUTIONS).pick(outlines.ONE_PAGE)))
    return single_page(Paper(job.branding), outlined, job.link, with_code=True)


def _brief(paper: Paper, document: Document, link: str) -> list[Page]:
    first = first_page(paper.look, document, paper.branding.logo, paper.room)
    later = LaterPages(document=document, look=paper.look, room=paper.room, moved=first.moved, link=link)
    return [first.boxes, *later.pages()]


def _questions(paper: Paper, document: Document) -> list[Page]:
    look = replace(paper.look, size=10.5)
    top = boxes.masthead(look, document, paper.branding.logo)
    spaced = (
        replace(box, gap=max(box.gap, 7))
        for box in blocks.of_sections(look, document.pick(outlines.QUESTIONS))
    )
    return boxes.flow([top, *spaced], paper.room)


def _drawn(job: Job, document: Document, wanted: slice) -> tuple[TaggedPdf, int]:
    """The wanted pages, and how many the brief has. All are laid out, since each one gives that number."""
    paper = Paper(job.branding)
    pdf = paper.start(document)
    if job.is_one_page:
        paper.draw(pdf, _one_pager(job, document).boxes)
        return pdf, 1
    pages = _questions(paper, document) if job.is_questions else _brief(paper, fronted(document), job.link)
    numbers = range(1, len(pages) + 1)[wanted]
    for number, page in zip(numbers, pages[wanted], strict=True):
        if number > numbers[0]:
            pdf.next_page()
        folio = document.page_number(number, len(pages))
        paper.draw(
            pdf, paper.stretched(page) if number <= _PAGES_OF_BRIEF and not job.is_questions else page, folio
        )
    return pdf, len(pages)


def render(job: Job) -> bytes:
    document = job.printed_document()
    with LOCK:
        return _drawn(job, document, slice(None))[0].finish()


def preview(job: Job, first: int, last: int) -> Preview:
    """Pictures of some pages, counted from 1."""
    return heavy.done("preview", partial(_preview, wanted=slice(first - 1, last)), job)


def _preview(job: Job, wanted: slice) -> Preview:
    document = job.printed_document()
    with LOCK:
        pdf, pages = _drawn(job, document, wanted)
        draft = pdf.draft()
    return Preview(page_pictures(draft, 1.3, "JPEG"), document, pages)


def cuts(job: Job, document: Document) -> list[str]:
    """What a one-pager had no room for, in words for the manager."""
    return losses_notice(_one_pager(job, document).losses) if job.is_one_page else []
