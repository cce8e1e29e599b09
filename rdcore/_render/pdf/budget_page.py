"""The budget: on one page where it fits, and otherwise with what it supposes at the top of each."""

from dataclasses import replace

from rdcore._render.pdf import blocks, boxes
from rdcore._render.pdf.boxes import Box, Look, height_of
from rdcore._report import Document, outlines
from rdcore._report.document import Block, Section, TableBlock
from rdcore._report.figures import Figure, Lines

_TALL, _SHORT = 200, 120  # a chart of lines
_LONGEST_TABLE = 0.8  # of a page, which leaves room for the text above it


def _table(look: Look, table: TableBlock, room: float) -> list[Box]:
    """The table, in halves for as long as it is too tall."""
    made, half = blocks.of_block(look, table), len(table.rows) // 2
    if height_of(made) <= room * _LONGEST_TABLE or half <= table.totals:
        return made
    first, second = replace(table, rows=table.rows[:half], totals=0), replace(table, rows=table.rows[half:])
    return _table(look, first, room) + _table(look, second, room)


def _block(look: Look, block: Block, room: float, chart: float) -> list[Box]:
    if isinstance(block, Figure):
        return [boxes.figure(look, block, chart if isinstance(block, Lines) else 0, titled=True)]
    return _table(look, block, room) if isinstance(block, TableBlock) else blocks.of_block(look, block)


def _boxes(look: Look, document: Document, room: float, chart: float) -> list[Box]:
    made = [boxes.heading(look, document.furniture.budget, 17)]
    for section in document.pick(outlines.BUDGET):
        if section.title:
            notes = boxes.section(look, section)
            made.append(boxes.stacked(notes, notes[0].gap + 4))
        else:
            made += [box for block in section.blocks for box in _block(look, block, room, chart)]
    return made


def budget_pages(document: Document, look: Look, room: float) -> list[list[Box]]:
    sections, tight = document.pick(outlines.BUDGET), replace(look, tight=True)
    if not sections:
        return []
    roomy = _boxes(look, document, room, _TALL)
    if height_of(roomy) <= room:
        return [roomy]
    spare = room - height_of(_boxes(tight, document, room, _SHORT))
    if spare >= 0:
        return [_boxes(tight, document, room, min(_SHORT + spare, _TALL))]
    lead = blocks.of_sections(look, [Section(blocks=tuple(sections[0].paragraphs))])
    pages: list[list[Box]] = [[]]
    for box in roomy:
        if height_of([*pages[-1], box]) > room:
            pages.append([*lead])
        pages[-1].append(box)
    return pages
