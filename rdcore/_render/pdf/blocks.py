"""A Document's blocks and sections as boxes."""

from collections.abc import Iterable, Sequence

from rdcore._render.drawing.style import BOLD, MUTED, REGULAR
from rdcore._render.pdf import boxes
from rdcore._render.pdf.boxes import Box, Look
from rdcore._render.pdf.tables import TableLayout
from rdcore._report import document as doc
from rdcore._report.document import Section
from rdcore._report.figures import Lines

_SMALL_FIGURE = 50
_SHORT_REQUEST = 160  # characters; a longer one would shout in large type


def notes(look: Look, texts: Sequence[str]) -> list[Box]:
    return [boxes.text(note, look.width, 9 if look.tight else 10, color=MUTED, gap=3) for note in texts]


def of_block(look: Look, block: doc.Block) -> list[Box]:
    match block:
        case doc.Headline():
            return [boxes.headline(look, block)]
        case doc.Paragraph():
            return [boxes.text(block.runs, look.width, look.size, gap=look.gap)]
        case doc.Callout():
            return [boxes.callout(look, block)]
        case doc.KeyNumbers():
            return [boxes.key_numbers(look, block.numbers)]
        case doc.Steps():
            return notes(look, block.steps)
        case doc.TableBlock():
            return [TableLayout(look, block).whole()]
        case doc.Exhibit():
            return [TableLayout(look, block.table, block.figure).whole(), *notes(look, block.notes)]
        case _:
            height = look.curve if isinstance(block, Lines) else _SMALL_FIGURE
            return [boxes.figure(look, block, height, titled=True)]


def of_sections(look: Look, sections: Iterable[Section]) -> list[Box]:
    made = []
    for section in sections:
        if section.title:
            made += boxes.section(look, section)
        else:
            made += [box for block in section.blocks for box in of_block(look, block)]
    return made


def ask(look: Look, sections: Sequence[Section]) -> list[Box]:
    """The request and what the program is, if any, set apart so that nobody takes them for a finding."""
    parts, width = [], look.width - 24
    for section in sections:
        stands_out = section.id == "request" and len(section.text) <= _SHORT_REQUEST
        size, font = (look.size + 3, BOLD) if stands_out else (look.size, REGULAR)
        title = boxes.text(section.title, width, 9.5, role="H2", font=BOLD, color=look.accent)
        words = boxes.text(section.text, width, size, font=font, leading=1.18 if look.tight else 1.25, gap=1)
        parts.append(boxes.stacked([title, words], 3 if look.tight else 6))
    return [boxes.panel(look, boxes.stacked(parts), left=12, top=6, bottom=9)] if parts else []
