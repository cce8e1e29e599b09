"""A Document cut down for a single page. The range and the main caveat are never among the cuts."""

from dataclasses import dataclass, replace

from rdcore._report.document import Block, Callout, Document, Paragraph, Section, Sentence
from rdcore._report.outlines import OWN_WORDS
from rdcore._study.rules import MAX_LABEL

EVERY_SENTENCE = 99
CAUTIONS = 1  # the priority that a page with no page 2 keeps, however many words it has
_TYPED = (*OWN_WORDS, "source")


@dataclass(frozen=True, kw_only=True)
class Cuts:
    priority: int = EVERY_SENTENCE  # the least important sentences that stay
    characters: int = 2 * MAX_LABEL  # of each thing that the manager typed
    without: tuple[str, ...] = ()  # whole sections


def shortened(text: str, most: int) -> str:
    """The text, ended after a whole word so that no figure is cut in two."""
    if len(text) <= most:
        return text
    start = text[:most]
    return (start.rpartition(" ")[0] or start) + " […]"


def _typed(block: Block, most: int) -> Block:
    if isinstance(block, Callout):
        return replace(block, lines=tuple(shortened(line, most) for line in block.lines))
    if isinstance(block, Paragraph):
        return Paragraph((Sentence(shortened(block.text, most)),))
    return block


def _section(section: Section, cuts: Cuts) -> Section | None:
    if section.id in _TYPED:
        return replace(section, blocks=tuple(_typed(each, cuts.characters) for each in section.blocks))
    if section.priority > cuts.priority:
        return None
    if not section.paragraphs:
        return section
    kept = tuple(each for each in section.sentences if each.priority <= cuts.priority)
    return replace(section, blocks=(Paragraph(kept),)) if kept else None


def abridged(document: Document, cuts: Cuts) -> Document:
    top, most = document.masthead, cuts.characters
    sections = (_section(each, cuts) for each in document.sections if each.id not in cuts.without)
    return replace(
        document,
        masthead=replace(
            top, title=shortened(top.title, most), organization=shortened(top.organization, most)
        ),
        sections=tuple(filter(None, sections)),
    )
