"""A Document as plain text."""

from rdcore._render.job import Job
from rdcore._report import outlines
from rdcore._report.document import Block, Document, Exhibit, Section, TableBlock, prose_of
from rdcore._report.figures import Figure

_WIDEST_COLUMN = 44


def _table(table: TableBlock) -> str:
    rows = [table.header, *table.rows]
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)]
    lines = ("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join([table.title, *lines])


def passages(block: Block) -> list[str]:
    """The block as separate pieces of text. A figure gives its description."""
    if isinstance(block, Exhibit):
        return ["\n".join([_table(block.table), *block.notes])]
    if isinstance(block, TableBlock):
        return [_table(block)]
    return [block.alt] if isinstance(block, Figure) else prose_of(block)


def running_text(section: Section) -> list[str]:
    """A section's passages, for a place with no headings. A district keeps its own, which names it."""
    pieces = [piece for block in section.blocks for piece in passages(block)]
    return [f"{section.title}: {' '.join(pieces)}"] if section.id == "district" else pieces


def _section(section: Section) -> str:
    pieces = [piece for block in section.blocks for piece in passages(block)]
    if section.title or section.id == "key-numbers":
        return "\n".join(filter(None, [section.title, *(f"  {piece}" for piece in pieces)]))
    return "\n\n".join(pieces)


def sentences(document: Document) -> str:
    """The findings, to paste into another document. The range and the limits go with them."""
    pieces: list[str] = []
    for section in document.pick(outlines.SENTENCES):
        said = running_text(section)
        pieces += ["; ".join(said) + "."] if section.id == "key-numbers" else said
    return "\n\n".join(pieces)


def render(job: Job) -> bytes:
    document = job.document()
    parts = [document.masthead.title, *map(_section, document.pick(outlines.TERMINAL))]
    return ("\n\n".join(parts) + "\n").encode()
