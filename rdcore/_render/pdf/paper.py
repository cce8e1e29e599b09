"""The sheet that a page is drawn on."""

from dataclasses import replace

from reportlab.lib.pagesizes import A4, LETTER

from rdcore._render.drawing.style import MUTED, REGULAR, SMALLEST, accent_color
from rdcore._render.pdf.boxes import Box, Look, height_of, stacked
from rdcore._render.pdf.tagging import TaggedPdf
from rdcore._report import Document
from rdcore._study import Branding

_SIDE, _TOP, _BOTTOM = 54.0, 46.0, 54.0
_FIXED_GAP = 5  # a gap this small lies inside one part, and never stretches
_MOST_STRETCH = 2.2


class Paper:
    def __init__(self, branding: Branding) -> None:
        self.branding, self.size = branding, A4 if branding.paper == "a4" else LETTER
        self.room = self.size[1] - _TOP - _BOTTOM
        self.look = Look(width=self.size[0] - 2 * _SIDE, accent=accent_color(branding.accent), size=10)

    def start(self, document: Document, title: str = "") -> TaggedPdf:
        top, language = document.masthead, document.language
        return TaggedPdf(self.size, title=title or top.title, author=top.organization, language=language)

    def stretched(self, page: list[Box]) -> list[Box]:
        """The page with the gaps between its parts widened to fill it."""
        gaps = sum(box.gap for box in page[1:] if box.gap > _FIXED_GAP)
        stretch = min(1 + (self.room - height_of(page)) / gaps, _MOST_STRETCH) if gaps else 1
        return [replace(box, gap=box.gap * stretch) if box.gap > _FIXED_GAP else box for box in page]

    def draw(self, pdf: TaggedPdf, page: list[Box], folio: str = "") -> None:
        width, height = self.size
        stacked(page).draw(pdf, _SIDE, height - _TOP)
        if folio:
            with pdf.decoration() as canvas:
                canvas.setFont(REGULAR, SMALLEST + 0.5)
                canvas.setFillColor(MUTED)
                canvas.drawRightString(width - _SIDE, _BOTTOM - 22, folio)

    def numbered(self, document: Document, pages: list[list[Box]], wanted: slice = slice(None)) -> TaggedPdf:
        """A file of the wanted pages, each with its number among them all."""
        pdf = self.start(document)
        for at, (number, page) in enumerate(list(enumerate(pages, 1))[wanted]):
            if at:
                pdf.next_page()
            self.draw(pdf, page, document.page_number(number, len(pages)))
        return pdf
