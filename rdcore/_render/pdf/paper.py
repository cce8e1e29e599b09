"""The sheet that a page is drawn on."""

from dataclasses import dataclass, replace

from reportlab.lib.pagesizes import A4, LETTER

from rdcore._render.drawing.style import MUTED, REGULAR, SMALLEST, accent_color
from rdcore._render.pdf.boxes import Box, Look, height_of, stacked
from rdcore._render.pdf.tagging import TaggedPdf
from rdcore._report import Document
from rdcore._study import Branding

_SIDE, _TOP, _BOTTOM = 54.0, 46.0, 54.0
_FIXED_GAP = 5  # a gap this small lies inside one part, and never stretches
_MOST_STRETCH = 2.2


@dataclass(frozen=True)
class Paper:
    branding: Branding

    @property
    def size(self) -> tuple[float, float]:
        return A4 if self.branding.paper == "a4" else LETTER

    @property
    def room(self) -> float:
        return self.size[1] - _TOP - _BOTTOM

    @property
    def look(self) -> Look:
        return Look(width=self.size[0] - 2 * _SIDE, accent=accent_color(self.branding.accent), size=10)

    def start(self, document: Document, title: str = "") -> TaggedPdf:
        top = document.masthead
        return TaggedPdf(
            self.size, title=title or top.title, author=top.organization, language=document.language
        )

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
