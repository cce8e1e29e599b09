"""Page 1 takes sixty seconds. What matters least is carried over to page 2, or with no page 2, is cut."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from rdcore._report import document as doc
from rdcore._report import outlines
from rdcore._report.document import ALWAYS, LATER, Document, Section, Sentence, section, with_ids
from rdcore._report.figures import Axis, Icons, Lines, Ranges
from rdcore._study.rules import MAX_LABEL

EVERY_SENTENCE = 99
CAUTIONS = 1  # the priority that a page with no page 2 keeps, however many words it has
_TYPED = (*outlines.OWN_WORDS, "source")
WORD_LIMIT = 180
FIGURE_LIMIT = 25  # different ones
_FIGURE = re.compile(r"\d+(?:[.,]\d+)*")


def _axis_text(axis: Axis) -> list[str]:
    return [axis.title, *axis.ends, *(label for _, label in axis.ticks)]


def printed_text(block: doc.Block) -> Iterator[str]:
    """The text that one of page 1's blocks puts on the page. A figure's title is not printed there."""
    yield from doc.prose_of(block)
    if isinstance(block, Icons):
        yield from (f"{panel.label} {panel.caption}" for panel in block.panels)
    elif isinstance(block, Ranges):
        yield from (*_axis_text(block.axis), *(f"{row.label} {row.text}" for row in block.rows))
    elif isinstance(block, Lines):
        yield from (*_axis_text(block.x), *_axis_text(block.y), *(each.label for each in block.series))
        yield from (point.text for each in block.series for point in each.points if point.label)


def picture_of(document: Document) -> str:
    """The id of page 1's picture. A finding with no rates to draw has its range."""
    return "picture" if document.get("picture") else "range"


def _fits(texts: Iterable[str]) -> bool:
    page = " ".join(texts)
    return len(page.split()) <= WORD_LIMIT and len(set(_FIGURE.findall(page))) <= FIGURE_LIMIT


def _chosen(document: Document, must_stay: int) -> tuple[set[Sentence], list[str]]:
    """The sentences that page 1 keeps, and all of its text."""
    sections = document.pick(outlines.DECISION)
    blocks = document.blocks([*outlines.ANSWER, picture_of(document)])
    page = [text for block in blocks for text in printed_text(block)]
    page += [document.masthead.title, document.masthead.date, document.page_number()]
    page += [each.title for each in sections if each.id not in outlines.TRUST[1:]]
    kept, answer = set(), document.pick(outlines.TRUST)[0].sentences[0]
    for sentence in sorted((each for part in sections for each in part.sentences), key=lambda x: x.priority):
        if sentence.priority <= must_stay or (sentence.priority < LATER and _fits([*page, sentence.text])):
            page.append(sentence.text)
            kept.add(sentence)
        elif sentence == answer:  # without it, the lesser sentences would not answer their heading
            break
    return kept, page


def _with_two_numbers(document: Document) -> Document:
    """The document with its third key number carried over. The gap and the cases always stay."""
    *staying, third = numbers = document.numbers()
    in_full = next((each.condition for each in numbers if each.condition), "")  # never a bare "If so"
    said = replace(third, condition=third.condition and in_full).text
    own = {
        "key-numbers": section(doc.KeyNumbers(tuple(staying))),
        "carried-0": section(f"{said}.", title=document.say("third_number_title")),
    }
    return replace(document, sections=(*with_ids(own), *(x for x in document.sections if x.id not in own)))


def _holding(section: Section, name: str, sentences: Iterable[Sentence]) -> list[Section]:
    own = tuple(sentences)
    return [replace(section, id=name, blocks=(doc.Paragraph(own),))] if own else []


def fronted(document: Document, must_stay: int = ALWAYS) -> Document:
    """The document with page 1's own sentences in `outlines.DECISION`, and the others in "carried".

    On page 1, all that bears on trust stands under one heading. `must_stay` is the last priority that stays
    whatever the count of words.
    """
    decision, trust = document.pick(outlines.DECISION), document.pick(outlines.TRUST)
    kept, page = _chosen(document, must_stay)
    if must_stay == ALWAYS and len(" ".join(page).split()) > WORD_LIMIT and len(document.numbers()) == 3:
        document = _with_two_numbers(document)
    parts = [(each, each, each.sentences) for each in decision if each not in trust]
    on_trust = [sentence for each in trust for sentence in each.sentences]
    parts.append((trust[0], document.get("limits") or trust[0], on_trust))
    sections = [each for each in document.sections if each not in decision]
    for number, (first, later, sentences) in enumerate(parts, 1):
        sections += _holding(first, first.id, (each for each in sentences if each in kept))
        sections += _holding(later, f"carried-{number}", (each for each in sentences if each not in kept))
    return replace(document, sections=tuple(sections))


@dataclass(frozen=True, kw_only=True)
class Cuts:
    """What a single page does without. The range and the main caveat are never among the cuts."""

    priority: int = EVERY_SENTENCE  # the least important sentences that stay
    characters: int = 2 * MAX_LABEL  # of each thing that the manager typed
    without: tuple[str, ...] = ()  # whole sections


def shortened(text: str, most: int) -> str:
    """The text, ended after a whole word so that no figure is cut in two."""
    if len(text) <= most:
        return text
    start = text[:most]
    return (start.rpartition(" ")[0] or start) + " […]"


def _typed(block: doc.Block, most: int) -> doc.Block:
    if isinstance(block, doc.Callout):
        return replace(block, lines=tuple(shortened(line, most) for line in block.lines))
    if isinstance(block, doc.Paragraph):
        return doc.Paragraph((Sentence(shortened(block.text, most)),))
    return block


def _section(section: Section, cuts: Cuts) -> Section | None:
    if section.id in _TYPED:
        return replace(section, blocks=tuple(_typed(each, cuts.characters) for each in section.blocks))
    if section.priority > cuts.priority:
        return None
    if not section.paragraphs:
        return section
    kept = tuple(each for each in section.sentences if each.priority <= cuts.priority)
    return replace(section, blocks=(doc.Paragraph(kept),)) if kept else None


def abridged(document: Document, cuts: Cuts) -> Document:
    top, most = document.masthead, cuts.characters
    sections = (_section(each, cuts) for each in document.sections if each.id not in cuts.without)
    top = replace(top, title=shortened(top.title, most), organization=shortened(top.organization, most))
    return replace(document, masthead=top, sections=tuple(filter(None, sections)))
