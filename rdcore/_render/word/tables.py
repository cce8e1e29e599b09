"""Word's own tables."""

from collections.abc import Sequence
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Pt

from rdcore._render.drawing.style import FAINT, INK, MUTED
from rdcore._render.office import column_shares
from rdcore._render.word.styles import border, element
from rdcore._report.document import KeyNumber, TableBlock

_MOST_ROWS_KEPT_TOGETHER = 16
_LONG_VALUE = 13  # characters that fit a third of the page in the largest type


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


def add_table(file: Any, block: TableBlock, width: float) -> None:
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


def add_key_numbers(file: Any, numbers: Sequence[KeyNumber], width: float) -> None:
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
