"""The budget: on one page where it fits, and otherwise with its heading and what it supposes on each."""

from dataclasses import replace
from itertools import chain

from rdcore._render.pdf import blocks, boxes
from rdcore._render.pdf.boxes import Box, Look, height_of
from rdcore._report import Document, outlines
from rdcore._report.document import Block, Section, TableBlock

_TALL, _BESIDE, _SHORT = 200, 160, 120  # a chart of lines
_GUTTER = 16
_MOST_COLUMNS_BESIDE = 4
_CHART_SHARE = 0.4  # of the width, beside the payers
_LONGEST_TABLE = 0.75  # of a page, which leaves room for the text above it


def _in_halves(look: Look, block: Block, room: float) -> list[Box]:
    """The block's boxes. A table is halved for as long as it is too tall."""
    made = blocks.of_block(look, block)
    if not isinstance(block, TableBlock) or height_of(made) <= room * _LONGEST_TABLE:
        return made
    if (half := len(block.rows) // 2) <= block.totals:
        return made
    first, second = replace(block, rows=block.rows[:half], totals=0), replace(block, rows=block.rows[half:])
    return _in_halves(look, first, room) + _in_halves(look, second, room)


def _parts(look: Look, document: Document, room: float) -> dict[str, list[Box]]:
    """The heading's boxes, and each section's."""
    parts = {"heading": [boxes.heading(look, document.say("budget_heading"), 17)]}
    for section in document.pick(outlines.BUDGET):
        if section.title:
            notes = boxes.section(look, section)
            parts[section.id] = [boxes.stacked(notes, notes[0].gap + 4)]
        else:
            parts[section.id] = [box for block in section.blocks for box in _in_halves(look, block, room)]
    return parts


def _with_chart_beside_payers(look: Look, document: Document, room: float) -> list[Box] | None:
    """None unless there are both, and the payers are few enough to leave it room."""
    tables = document.find(TableBlock, "budget-payers")
    if not (tables and document.get("budget-chart")) or len(tables[0].header) > _MOST_COLUMNS_BESIDE:
        return None
    left = replace(look, width=look.width * _CHART_SHARE, curve=_BESIDE)
    right = replace(look, width=look.width - left.width - _GUTTER)
    chart = boxes.stacked(_parts(left, document, room)["budget-chart"])
    payers = boxes.stacked(_parts(right, document, room)["budget-payers"])
    both = boxes.beside([(0, chart), (left.width + _GUTTER, payers)], look.gap + 4)
    parts = _parts(look, document, room) | {"budget-chart": [both], "budget-payers": []}
    return list(chain(*parts.values()))


def budget_pages(document: Document, look: Look, room: float) -> list[list[Box]]:
    def page(look: Look, curve: float) -> list[Box]:
        return list(chain(*_parts(replace(look, curve=curve), document, room).values()))

    sections, tight = document.pick(outlines.BUDGET), replace(look, tight=True)
    if not sections:
        return []
    if height_of(roomy := page(look, _TALL)) <= room:
        return [roomy]
    if (spare := room - height_of(page(tight, _SHORT))) >= 0:
        return [page(tight, min(_SHORT + spare, _TALL))]
    if (paired := _with_chart_beside_payers(tight, document, room)) and height_of(paired) <= room:
        return [paired]
    lead = blocks.of_sections(look, [Section(blocks=tuple(sections[0].paragraphs))])
    return boxes.flow(roomy, room, [roomy[0], *lead])
