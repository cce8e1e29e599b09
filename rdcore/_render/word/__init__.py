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
from rdcore._render.drawing.style import FAINT, INK, MUTED, accent_color
from rdcore._render.job import Job
from rdcore._render.office import column_shares
from rdcore._render.pdf.paper import Paper
from rdcore._render.pictures import bare_png
from rdcore._render.word import styles
from rdcore._render.word.styles import border, element
from rdcore._report import document as doc
from rdcore._report import outlines
from rdcore._report.document import ALWAYS, KeyNumber, Section, TableBlock
from rdcore._report.figures import Figure, Icons, Lines
from rdcore._report.front import CAUTIONS, fronted

_MOST_ROWS_KEPT_TOGETHER = 16
_LONG_VALUE = 13  # characters that fit a third of the page in the largest type
_MARGIN = 50.0
_LOGO = (130.0, 36.0)
_MOST_ROWS_DRAWN = 14  # a longer chart would not fit a page, and its table says the same
_HEIGHTS = {Icons: 125.0, Lines: 170.0}
_FIELDS = {"{page}": "PAGE", "{pages}": "NUMPAGES"}


def _describe(picture: Any, alt: str) -> None:
    picture._inline.docPr.set("descr", alt)
    picture._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))


def _table(file: Any, widths: Sequence[float], title: str, *borders: Any) -> Any:
    table = file.add_table(0, len(widths))
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
    properties = table._tbl.tblPr
    properties.find(qn("w:tblLayout")).addprevious(element("tblBorders", *borders))
    if title:
        properties.append(element("tblCaption", val=title[:255]))
    return table


def _add_table(file: Any, block: TableBlock, width: float) -> None:
    rules = border("top", MUTED, 4), border("bottom", MUTED, 4), border("insideH", FAINT, 4)
    table = _table(file, [width * share for share in column_shares(block)], block.title, *rules)
    style, last = file.styles["Table Text"].style_id, len(block.rows)
    for at, cells in enumerate((block.header, *block.rows)):
        row = table.add_row()
        row._tr.get_or_add_trPr().extend(map(element, ["cantSplit"] if at else ["cantSplit", "tblHeader"]))
        for column, (cell, text) in enumerate(zip(row.cells, cells, strict=True)):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style  # by its id, since looking up a name is slow in a long table
            paragraph.paragraph_format.keep_with_next = at < last <= _MOST_ROWS_KEPT_TOGETHER
            if column and block.of_figures:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            paragraph.add_run(text).bold = not 0 < at <= last - block.totals


def _add_key_numbers(file: Any, numbers: Sequence[KeyNumber], width: float) -> None:
    table = _table(file, [width / len(numbers)] * len(numbers), "", border("top", INK, 8))
    has_conditions = any(each.condition for each in numbers)
    is_long = max(len(each.value) for each in numbers) > _LONG_VALUE
    for cell, number in zip(table.add_row().cells, numbers, strict=True):
        blank = cell.paragraphs[0]._p
        if has_conditions:
            cell.add_paragraph(number.condition, "Note")
        value = cell.add_paragraph(style="Key Number").add_run(number.value)
        value.font.size = Pt(13) if is_long else None
        cell.add_paragraph(number.label).paragraph_format.space_after = Pt(0)
        if number.span:
            cell.add_paragraph(f"({number.span})", "Note")
        blank.getparent().remove(blank)


class _Writer:
    def __init__(self, job: Job) -> None:
        must_stay = CAUTIONS if job.branding.layout == "one-page" else ALWAYS
        self._job, self.document = job, fronted(job.document(), must_stay)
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
                line._p.append(element("fldSimple", run._r, instr=_FIELDS[piece]))

    def link(self) -> None:
        line = self.file.add_paragraph()
        run = line.add_run(self.document.say("link_text"))
        run.underline = True
        anchor = element("hyperlink", run._r)
        relation = line.part.relate_to(self._job.link, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        anchor.set(qn("r:id"), relation)
        line._p.append(anchor)

    def _lines(self, lines: Iterable[str], style: str, *, bold: bool = False) -> None:
        for line in filter(None, lines):
            self.file.add_paragraph(style=style).add_run(line, "Strong" if bold else None)

    def _figure(self, figure: Figure, section_id: str) -> None:
        height = _HEIGHTS.get(type(figure), 50)
        picture = bare_png(self._figures[section_id], self._job.branding.accent, self._width, height)
        _describe(self.file.add_picture(picture, Pt(self._width)), figure.alt)

    def _block(self, block: doc.Block, section_id: str) -> None:
        match block:
            case doc.Headline():
                self._lines([block.grade], "Lead", bold=True)
                self._lines([block.lead], "Heading 1")
                self._lines([block.detail], "Lead")
            case doc.Paragraph():
                line = self.file.add_paragraph()
                for at, text in enumerate(block.runs):
                    line.add_run(text, "Strong" if at % 2 else None)
            case doc.Callout():
                self._lines(block.lines, "Callout", bold=block.is_warning)
            case doc.KeyNumbers():
                _add_key_numbers(self.file, block.numbers, self._width)
            case doc.Steps():
                self._lines(block.steps, "List Number")
            case doc.TableBlock():
                self._lines([block.title], "Caption")
                _add_table(self.file, block, self._width)
            case doc.Exhibit():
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
        for before, block in zip([None, *section.blocks], section.blocks, strict=False):
            if isinstance(before, doc.Paragraph) and not isinstance(block, doc.Paragraph):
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
    if job.branding.layout == "questions":
        writer.sections(outlines.QUESTIONS)
    elif job.branding.layout == "one-page":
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
