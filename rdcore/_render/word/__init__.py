"""The brief as a Word file, with real styles and tables, ready to edit."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Pt

from rdcore._render import office
from rdcore._render.archive import undated
from rdcore._render.drawing.style import accent_color
from rdcore._render.job import Job
from rdcore._render.pdf.paper import Paper
from rdcore._render.pictures import Picture
from rdcore._render.word import styles, tables
from rdcore._report import outlines
from rdcore._report.abridged import CAUTIONS
from rdcore._report.document import (
    ALWAYS,
    Block,
    Callout,
    Exhibit,
    Headline,
    KeyNumbers,
    Paragraph,
    Section,
    Steps,
    TableBlock,
)
from rdcore._report.figures import Figure, Icons, Lines
from rdcore._report.front import fronted

_MARGIN = 50.0
_LOGO = (130.0, 36.0)
_MOST_ROWS_DRAWN = 14  # a longer chart would not fit a page, and its table says the same
_HEIGHTS = {Icons: 125.0, Lines: 170.0}
_FIELDS = {"{page}": "PAGE", "{pages}": "NUMPAGES"}


def _describe(picture: Any, alt: str) -> None:
    picture._inline.docPr.set("descr", alt)
    picture._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))


class _Writer:
    def __init__(self, job: Job) -> None:
        self._job, self.document = job, fronted(job.document(), CAUTIONS if job.is_one_page else ALWAYS)
        self._figures = job.printed_document().figures  # pictures use the brief's font, and text the reader's
        self.file: Any = docx.Document()
        page, (width, height) = self.file.sections[0], Paper(job.branding).size
        page.page_width, page.page_height = Pt(width), Pt(height)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Pt(_MARGIN)
        page.header_distance = page.footer_distance = Pt(26)
        self._width = width - 2 * _MARGIN
        office.describe(self.file.core_properties, self.document)
        locale = office.LOCALES[self.document.language]
        styles.define(self.file.styles, accent_color(job.branding.accent), locale)
        for mode in self.file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
            mode.set(qn("w:val"), "15")  # or Word opens it as an old file

    def masthead(self) -> None:
        top, page = self.document.masthead, self.file.sections[0]
        self.file.add_paragraph(top.title, "Title")
        self.file.add_paragraph(top.byline, "Subtitle")
        if logo := self._job.branding.logo:
            line = page.header.paragraphs[0]
            line.alignment, line.paragraph_format.space_after = WD_ALIGN_PARAGRAPH.RIGHT, Pt(8)
            picture = line.add_run().add_picture(io.BytesIO(logo))
            office.fit(picture, Pt(_LOGO[0]), Pt(_LOGO[1]))
            _describe(picture, self.document.logo_alt)

    def footer(self) -> None:
        line = self.file.sections[0].footer.paragraphs[0]
        line.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        for piece in re.split(r"(\{pages?\})", self.document.page_number()):
            run = line.add_run("1" if piece in _FIELDS else piece)
            if piece in _FIELDS:
                line._p.append(styles.element("fldSimple", run._r, instr=_FIELDS[piece]))

    def link(self) -> None:
        line = self.file.add_paragraph()
        run = line.add_run(self.document.say("link_text"))
        run.underline = True
        anchor = styles.element("hyperlink", run._r)
        anchor.set(
            qn("r:id"), line.part.relate_to(self._job.link, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        )
        line._p.append(anchor)

    def _lines(self, lines: Iterable[str], style: str, *, bold: bool = False) -> None:
        for line in filter(None, lines):
            self.file.add_paragraph(style=style).add_run(line, "Strong" if bold else None)

    def _figure(self, figure: Figure, section_id: str) -> None:
        picture = Picture(
            figure=self._figures[section_id],
            accent=self._job.branding.accent,
            width=self._width,
            height=_HEIGHTS.get(type(figure), 50),
            margin=2,
            titled=False,
        )
        _describe(self.file.add_picture(io.BytesIO(picture.png()), Pt(self._width)), figure.alt)

    def _block(self, block: Block, section_id: str) -> None:
        match block:
            case Headline():
                self._lines([block.grade], "Lead", bold=True)
                self._lines([block.lead], "Heading 1")
                self._lines([block.detail], "Lead")
            case Paragraph():
                line = self.file.add_paragraph()
                for at, text in enumerate(block.runs):
                    line.add_run(text, "Strong" if at % 2 else None)
            case Callout():
                self._lines(block.lines, "Callout", bold=block.is_warning)
            case KeyNumbers():
                tables.add_key_numbers(self.file, block.numbers, self._width)
            case Steps():
                self._lines(block.steps, "List Number")
            case TableBlock():
                self._lines([block.title], "Caption")
                tables.add_table(self.file, block, self._width)
            case Exhibit():
                self._block(block.table, section_id)
                self._lines(block.notes, "Note")
                if len(block.figure.rows) <= _MOST_ROWS_DRAWN:
                    is_new = block.figure.title != block.table.title
                    self._lines([block.figure.title if is_new else ""], "Caption")
                    self._figure(block.figure, section_id)
            case _:
                self._lines([block.title], "Caption")
                self._figure(block, section_id)

    def _section(self, section: Section) -> None:
        if section.id in outlines.ASK:
            self._lines([section.title], "Callout Heading")
            self._lines([section.text], "Callout", bold=section.id == "request")
            return
        self._lines([section.title], "Heading 2")
        for at, block in enumerate(section.blocks):
            if at and isinstance(section.blocks[at - 1], Paragraph) and not isinstance(block, Paragraph):
                # Or a heading and its one sentence are stranded on the page before their table.
                self.file.paragraphs[-1].paragraph_format.keep_with_next = True
            self._block(block, section.id)

    def sections(self, outline: Sequence[str]) -> None:
        for section in self.document.pick(outline):
            self._section(section)


def render(job: Job) -> bytes:
    writer = _Writer(job)
    writer.masthead()
    writer.footer()
    if job.is_questions:
        writer.sections(outlines.QUESTIONS)
    elif job.is_one_page:
        writer.sections(outlines.ONE_PAGE)
    else:
        writer.sections(outlines.FRONT)
        if writer.document.pick(outlines.BUDGET):
            writer.file.add_paragraph(writer.document.say("budget_heading"), "Heading 1")
            writer.sections(outlines.BUDGET)
        writer.file.add_paragraph(writer.document.say("evidence_title"), "Heading 1")
        writer.sections((*outlines.EVIDENCE, *outlines.BACKGROUND))
    if 0 < len(job.link) <= office.LONGEST_LINK:
        writer.link()
    writer.file.save(out := io.BytesIO())
    return undated(out.getvalue())
