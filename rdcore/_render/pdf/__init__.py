"""The PDF, in each layout: the brief, one page with the request and the decision alone, or the questions."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from rdcore._render import heavy
from rdcore._render.drawing.style import LOCK
from rdcore._render.job import Job
from rdcore._render.pdf import blocks, boxes
from rdcore._render.pdf.brief import Brief, Page
from rdcore._render.pdf.paper import Paper
from rdcore._render.pdf.single_page import SinglePage, single_page
from rdcore._render.pdf.tagging import TaggedPdf
from rdcore._render.pictures import page_pictures
from rdcore._report import Document, outlines
from rdcore._report.front import CAUTIONS, fronted
from rdcore._report.packet_notices import losses_notice

_PAGES_OF_BRIEF = 2


class Preview(NamedTuple):
    pictures: list[bytes]
    document: Document
    pages: int  # in the whole brief


def _one_pager(job: Job, document: Document) -> SinglePage:
    outlined = replace(document, sections=tuple(fronted(document, CAUTIONS).pick(outlines.ONE_PAGE)))
    return single_page(Paper(job.branding), outlined, job.link, with_code=True)


def _questions(paper: Paper, document: Document) -> list[Page]:
    look = replace(paper.look, size=10.5)
    top = boxes.masthead(look, document, paper.branding.logo)
    answers = blocks.of_sections(look, document.pick(outlines.QUESTIONS))
    return boxes.flow([top, *(replace(box, gap=max(box.gap, 7)) for box in answers)], paper.room)


def _drawn(job: Job, document: Document, wanted: slice) -> tuple[TaggedPdf, int]:
    """The wanted pages, and how many the brief has. All are laid out, since each one gives that number."""
    paper = Paper(job.branding)
    if job.branding.layout == "one-page":
        paper.draw(pdf := paper.start(document), _one_pager(job, document).boxes)
        return pdf, 1
    if job.branding.layout == "questions":
        pages = _questions(paper, document)
    else:
        pages = Brief(paper, fronted(document), job.link).pages()
        pages[:_PAGES_OF_BRIEF] = map(paper.stretched, pages[:_PAGES_OF_BRIEF])
    return paper.numbered(document, pages, wanted), len(pages)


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
    return losses_notice(_one_pager(job, document).losses) if job.branding.layout == "one-page" else []
