"""The PDF brief. Page 1 carries the decision, page 2 the evidence, and an appendix the overflow."""

from dataclasses import replace

from reportlab.lib.pagesizes import A4, LETTER

from rdcore._render.drawing.images import page_pictures
from rdcore._render.drawing.style import LOCK, MUTED, REGULAR, SMALLEST, accent_color
from rdcore._render.job import Job
from rdcore._render.pdf.boxes import Look, height_of, stacked
from rdcore._render.pdf.first_page import first_page
from rdcore._render.pdf.later_pages import LaterPages, Page
from rdcore._render.pdf.tagging import TaggedPdf
from rdcore._report import Document
from rdcore._report.front import front_page

_SIDE, _TOP, _BOTTOM = 54.0, 46.0, 54.0
_FIXED_GAP = 5  # a gap this small lies inside one part, and never stretches
_MOST_STRETCH = 2.2
_PAGES_OF_BRIEF = 2


def _stretched(page: Page, room: float) -> Page:
    """The page with the gaps between its parts widened to fill it."""
    gaps = sum(box.gap for box in page[1:] if box.gap > _FIXED_GAP)
    stretch = min(1 + (room - height_of(page)) / gaps, _MOST_STRETCH) if gaps else 1
    return [replace(box, gap=box.gap * stretch) if box.gap > _FIXED_GAP else box for box in page]


def _drawn(job: Job, document: Document, wanted: slice) -> TaggedPdf:
    """The wanted pages. All are laid out, since each one says how many there are."""
    branding, masthead = job.release.results.wording.branding, document.masthead
    width, height = A4 if branding.paper == "a4" else LETTER
    room, front = height - _TOP - _BOTTOM, front_page(document)
    look = Look(width=width - 2 * _SIDE, accent=accent_color(branding.accent), size=10)
    first = first_page(look, document, front, branding.logo, room)
    later = LaterPages(
        document=document, look=look, room=room, first=first, carried=front.carried, link=job.link
    )
    pages = [first.boxes, *later.pages()]
    pdf = TaggedPdf(
        (width, height), title=masthead.title, author=masthead.organization, language=document.language
    )
    numbers = range(1, len(pages) + 1)[wanted]
    for number, page in zip(numbers, pages[wanted], strict=True):
        if number > numbers[0]:
            pdf.next_page()
        spaced = _stretched(page, room) if number <= _PAGES_OF_BRIEF else page
        stacked(spaced).draw(pdf, _SIDE, height - _TOP)
        with pdf.decoration() as canvas:
            canvas.setFont(REGULAR, SMALLEST + 0.5)
            canvas.setFillColor(MUTED)
            folio = document.furniture.page.format(page=number, pages=len(pages))
            canvas.drawRightString(width - _SIDE, _BOTTOM - 22, folio)
    return pdf


def render(job: Job) -> bytes:
    document = job.printed_document()
    with LOCK:
        return _drawn(job, document, slice(None)).finish()


def preview(job: Job, page: int) -> tuple[bytes, Document]:
    """A picture of one page, counted from 1, and the document that it shows."""
    document = job.printed_document()
    with LOCK:
        draft = _drawn(job, document, slice(page - 1, page)).draft()
    return page_pictures(draft, 1.3, "JPEG")[0], document
