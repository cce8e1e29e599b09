"""A 16:9 deck, and the things that go on a slide. Every slide gets the caveat and the source."""

import io
from collections.abc import Sequence
from typing import Any

import pptx
from pptx.enum.shapes import MSO_SHAPE
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn
from pptx.util import Pt
from reportlab.lib.colors import Color

from rdcore._render import office
from rdcore._render.archive import undated
from rdcore._render.drawing.style import GREY, INK, MUTED, accent_color, tint
from rdcore._render.job import Job
from rdcore._render.pictures import bare_png
from rdcore._render.slides import charts
from rdcore._render.slides.text import Area, Line, add_table, fitted, height_of, paint, place
from rdcore._report.document import KeyNumber, TableBlock
from rdcore._report.figures import Lines
from rdcore._report.front import shortened

_WIDTH, _HEIGHT = 960, 540
_PAGE = Area(44, 24, 872, 500)
_LOGO = (120.0, 40.0)
_TITLE_ONLY = 5  # among the template's layouts
_ENLARGED, _ENLARGED_ACROSS = 1.4, 1.7  # a picture, from its size on paper
_LONGEST_BYLINE = 120


def _describe(shape: Any, alt: str) -> None:
    shape._element.xpath(".//p:cNvPr")[0].set("descr", alt)


def _widened(file: Any) -> None:
    """Stretch the template, which is 4:3, so that a slide added later fits too."""
    stretch = Pt(_WIDTH) / file.slide_width
    file.slide_width, file.slide_height = Pt(_WIDTH), Pt(_HEIGHT)
    file.element.sldSz.attrib.pop("type", None)
    for owner in (file.slide_master, *file.slide_layouts):
        for frame in owner.element.xpath(".//p:sp//a:xfrm"):
            frame.off.x, frame.ext.cx = round(frame.off.x * stretch), round(frame.ext.cx * stretch)


def _list_notes_master(file: Any) -> None:
    """python-pptx adds the notes' master without listing it, and Keynote then refuses the file."""
    relation = file.part.relate_to(file.notes_master.part, RELATIONSHIP_TYPE.NOTES_MASTER)
    listing = file.element.makeelement(qn("p:notesMasterIdLst"))
    listing.append(listing.makeelement(qn("p:notesMasterId"), {qn("r:id"): relation}))
    file.element.sldMasterIdLst.addnext(listing)


class Deck:
    """Each thing is added to the latest slide."""

    def __init__(self, job: Job) -> None:
        self.document, self.accent, self._job = job.document(), accent_color(job.branding.accent), job
        self._drawable = job.printed_document()  # pictures use the brief's font, and text the reader's
        self._locale = office.LOCALES[self.document.language]
        self._file: Any = pptx.Presentation()
        self._shapes: Any = None
        self._ending: tuple[list[Line], Area] | None = None
        _widened(self._file)
        office.describe(self._file.core_properties, self.document)

    def text(self, lines: Sequence[Line], area: Area) -> float:
        """Add the lines at the area's top, and return the height that they take."""
        if not lines:
            return 0
        lines = fitted(lines, area.width, area.height)
        height = height_of(lines, area.width)
        place(self._shapes.add_textbox(*area.emu), lines, area._replace(height=height), self._locale)
        return height

    def _shade(self, area: Area, color: Color) -> None:
        shape = self._shapes.add_shape(MSO_SHAPE.RECTANGLE, *area.emu)
        paint(shape, color)
        shape.line.fill.background()
        shape._element.remove(shape._element.xpath("p:style")[0])  # the template's has a shadow

    def callout(self, lines: Sequence[Line], area: Area) -> Area:
        """Add a shaded box at the area's foot, and return what is left above it."""
        if not lines:
            return area
        lines = fitted(lines, area.width - 28, area.height * 0.42 - 18)
        box = area.foot(height_of(lines, area.width - 28) + 18)
        self._shade(box, tint(self.accent, 0.08))
        self._shade(box._replace(width=4), self.accent)
        self.text(lines, Area(box.left + 16, box.top + 9, box.width - 28, box.height))
        return area.above(box.height + 12)

    def _logo(self) -> float:
        if not self._job.branding.logo:
            return 0
        logo = self._shapes.add_picture(io.BytesIO(self._job.branding.logo), 0, Pt(_PAGE.top))
        office.fit(logo, Pt(_LOGO[0]), Pt(_LOGO[1]))
        logo.left = Pt(_PAGE.left + _PAGE.width) - logo.width
        _describe(logo, self.document.logo_alt)
        return _LOGO[0] + 16

    def _end(self) -> None:
        """Add the latest slide's footer, last so that a screen reader comes to it last."""
        if self._ending:
            lines, area = self._ending
            self._shade(Area(area.left, area.top - 6, area.width, 0.75), GREY)
            self.text(lines, area)

    def slide(self, title: str, caveats: Sequence[str], notes: Sequence[str]) -> Area:
        """Start a slide, and return the area that is left for its content."""
        self._end()
        slide = self._file.slides.add_slide(self._file.slide_layouts[_TITLE_ONLY])
        self._shapes, top = slide.shapes, self.document.masthead
        slide.notes_slide.notes_text_frame.text = "\n".join(notes)
        self._shade(Area(0, 0, _WIDTH, 8), self.accent)
        head = Area(_PAGE.left, _PAGE.top, _PAGE.width - self._logo(), 16)
        self.text([Line([shortened(top.credit, _LONGEST_BYLINE)], 12, MUTED)], head)
        heading = fitted([Line([title], 28, self.accent, bold=True)], head.width, 70)
        taken = height_of(heading, head.width)
        place(slide.shapes.title, heading, Area(head.left, head.top + 20, head.width, taken), self._locale)
        sources = [Line([each], 10, MUTED, gap=2) for each in self.document.lines("source-line")]
        footer = fitted([Line([" ".join(caveats)], 11.5), *sources], _PAGE.width, 72)
        self._ending = footer, _PAGE.foot(height_of(footer, _PAGE.width))
        return _PAGE.below(taken + 32).above(self._ending[1].height + 18)

    def key_numbers(self, numbers: Sequence[KeyNumber], area: Area, *, across: bool) -> float:
        """Add the numbers side by side or one under another, and return the height that they take."""
        count, taken = len(numbers), 0.0
        width = (area.width - 24 * (count - 1)) / count if across else area.width
        height = area.height if across else area.height / count
        largest = min(fitted([Line([each.value], 30, bold=True)], width, 40)[0].size for each in numbers)
        has_conditions = across and any(each.condition for each in numbers)
        for at, number in enumerate(numbers):
            shift = (at * (width + 24), 0.0) if across else (0.0, at * height)
            cell = Area(area.left + shift[0], area.top + shift[1], width, height)
            self._shade(cell._replace(height=1.25), INK)
            lines = [Line([number.condition or " "], 13, MUTED)] if number.condition or has_conditions else []
            lines += [Line([number.value], max(largest, 18), bold=True), Line([number.label], 15)]
            lines += [Line([f"({number.span})"], 13, MUTED)] if number.span else []
            taken = max(taken, 6 + self.text(lines, cell.below(6).above(4)))
        return taken

    def _caption(self, title: str, area: Area) -> Area:
        taken = self.text([Line([title], 15, self.accent, bold=True)], area._replace(height=38))
        return area.below(taken + 6)

    def figure(self, name: str, area: Area) -> float:
        """Add a section's chart under its title, and return the height that they take."""
        figure = self.document.figures[name]
        inner = self._caption(figure.title, area)
        shape = charts.add_chart(self._shapes, figure, inner, self.accent) or self._picture(name, inner)
        _describe(shape, figure.alt)
        return float(inner.top - area.top + shape.height.pt)

    def _picture(self, name: str, area: Area) -> Any:
        figure = self._drawable.figures[name]
        enlarged = _ENLARGED if area.width < _PAGE.width else _ENLARGED_ACROSS
        height = area.height / enlarged - (0 if isinstance(figure, Lines) else 30)
        picture = bare_png(figure, self._job.branding.accent, area.width / enlarged, height)
        shape = self._shapes.add_picture(picture, *area.emu[:3])
        office.fit(shape, shape.width, Pt(area.height))
        return shape

    def table(self, table: TableBlock, area: Area) -> None:
        area = self._caption(table.title, area)
        _describe(add_table(self._shapes, table, area, self.accent, self._locale), table.title)

    def finish(self) -> bytes:
        self._end()
        _list_notes_master(self._file)
        self._file.save(out := io.BytesIO())
        return undated(out.getvalue())
