"""A Document: ordered sections, made of a few kinds of block.

Every string is finished, plain text. Renderers only lay out and escape.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from rdcore._report.catalogue import STRONG, Catalogue, catalogue
from rdcore._report.figures import Figure, Ranges

# Priorities. Where space runs out, the higher numbers give way first.
ALWAYS = 0
LATER = 4  # and from here on, never on page 1


def joined(sentences: Iterable[str]) -> str:
    return " ".join(filter(None, sentences))


def bracketed(text: str) -> str:
    return f" ({text})" if text else ""


def full_stop(text: str) -> str:
    """The manager's line, ended as a sentence."""
    return text + "." * text[-1:].isalnum()


def plain(text: str) -> str:
    return text.replace(STRONG, "")


@dataclass(frozen=True)
class Sentence:
    text: str  # STRONG marks where bold starts and stops
    priority: int = ALWAYS


@dataclass(frozen=True)
class Paragraph:
    sentences: tuple[Sentence, ...]

    @property
    def runs(self) -> list[str]:
        """The text in pieces that are plain and bold by turns."""
        return joined(each.text for each in self.sentences).split(STRONG)

    @property
    def text(self) -> str:
        return "".join(self.runs)


@dataclass(frozen=True, kw_only=True)
class Headline:
    lead: str
    detail: str
    grade: str = ""  # stands above it wherever it goes
    is_fair: bool = True

    @property
    def text(self) -> str:
        return joined([self.lead, self.detail])


@dataclass(frozen=True)
class Callout:
    lines: tuple[str, ...]
    is_warning: bool = False


@dataclass(frozen=True, kw_only=True)
class KeyNumber:
    value: str
    label: str
    span: str = ""
    condition: str = ""

    @property
    def text(self) -> str:
        return joined([self.condition, self.value, self.label, self.span and f"({self.span})"])


@dataclass(frozen=True)
class KeyNumbers:
    numbers: tuple[KeyNumber, ...]


@dataclass(frozen=True)
class Steps:
    """A numbered list."""

    steps: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class TableBlock:
    """Rows of text. The first cell of each row is its heading."""

    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    totals: int = 0  # how many of the last rows sum up the others
    of_figures: bool = False  # whether the cells line up on the right, as in a ledger
    of_prose: bool = False  # whether the last column holds sentences

    @property
    def unit(self) -> str:
        """Such as "($ thousands)", from the end of a ledger's title, for wherever a row stands alone."""
        _, bracket, unit = self.title.rpartition("(")
        return bracket + unit if self.of_figures and bracket and unit.endswith(")") else ""


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """A chart and the table that says the same, row for row."""

    figure: Ranges
    table: TableBlock
    notes: tuple[str, ...] = ()


Block = Headline | Paragraph | Callout | KeyNumbers | Steps | TableBlock | Exhibit | Figure

_Block = TypeVar("_Block", bound=Block)


def prose_of(block: Block) -> list[str]:
    """The separate pieces of text in a block. A table or a chart has none."""
    match block:
        case Headline():
            return [joined([block.grade and f"{block.grade}.", block.text])]
        case Paragraph():
            return [block.text]
        case Callout():
            return list(block.lines)
        case KeyNumbers():
            return [number.text for number in block.numbers]
    return list(block.steps) if isinstance(block, Steps) else []


@dataclass(frozen=True, kw_only=True)
class Section:
    blocks: tuple[Block, ...]
    title: str = ""  # a table or figure carries its own
    id: str = ""  # fixed in every language, and fit for a file name
    priority: int = ALWAYS

    @property
    def paragraphs(self) -> list[Paragraph]:
        return [block for block in self.blocks if isinstance(block, Paragraph)]

    @property
    def sentences(self) -> list[Sentence]:
        return [each for paragraph in self.paragraphs for each in paragraph.sentences]

    @property
    def text(self) -> str:
        return joined(paragraph.text for paragraph in self.paragraphs)


def paragraph(*sentences: Sentence) -> Paragraph | None:
    """A paragraph of those sentences that say something."""
    kept = tuple(each for each in sentences if each.text)
    return Paragraph(kept) if kept else None


def section(*blocks: Block | str | None, title: str = "") -> Section | None:
    """A section of those blocks that are there, or None. A string is a paragraph."""
    made = [Paragraph((Sentence(each),)) if isinstance(each, str) else each for each in blocks if each]
    return Section(blocks=tuple(made), title=title) if made else None


def callout(*lines: str, is_warning: bool = False) -> Section | None:
    """A section that sets apart those lines which say something, or None."""
    kept = tuple(filter(None, lines))
    return section(Callout(kept, is_warning)) if kept else None


def numbered(name: str, sections: Iterable[Section | None]) -> dict[str, Section | None]:
    return {f"{name}-{number}": each for number, each in enumerate(sections, 1)}


def with_ids(sections: Mapping[str, Section | None]) -> tuple[Section, ...]:
    return tuple(replace(each, id=name) for name, each in sections.items() if each)


@dataclass(frozen=True, kw_only=True)
class Masthead:
    title: str
    organization: str
    date: str

    @property
    def byline(self) -> str:
        return " · ".join(filter(None, [self.organization, self.date]))

    @property
    def credit(self) -> str:
        return " · ".join(filter(None, [self.title, self.organization]))


@dataclass(frozen=True, kw_only=True)
class Document:
    language: str
    masthead: Masthead
    sections: tuple[Section, ...]
    headlines: tuple[str, ...]  # one for each finding
    replaced: tuple[tuple[str, str], ...]  # labels that cannot be printed, with their stand-ins

    def get(self, section_id: str) -> Section | None:
        return next((each for each in self.sections if each.id == section_id), None)

    def pick(self, outline: Iterable[str]) -> list[Section]:
        """An outline's sections, where this document has them. "breakdown" also picks "breakdown-1"."""
        named = [((each.id, each.id.rstrip("-0123456789")), each) for each in self.sections]
        return [each for name in outline for names, each in named if name in names]

    def blocks(self, outline: Iterable[str]) -> list[Block]:
        return [block for each in self.pick(outline) for block in each.blocks]

    def lines(self, *outline: str) -> list[str]:
        """The prose of some sections, as plain text."""
        return [line for block in self.blocks(outline) for line in prose_of(block)]

    def find(self, kind: type[_Block], *outline: str) -> list[_Block]:
        """The blocks of one kind in some sections."""
        return [block for block in self.blocks(outline) if isinstance(block, kind)]

    def numbers(self, section_id: str = "key-numbers") -> list[KeyNumber]:
        return [each for block in self.find(KeyNumbers, section_id) for each in block.numbers]

    @property
    def headline(self) -> Headline:
        return self.find(Headline, "headline")[0]

    @property
    def catalogue(self) -> Catalogue:
        return catalogue(self.language)

    def say(self, key: str, /, **slots: str) -> str:
        """One of the headings and labels that a renderer adds, in the document's language."""
        return self.catalogue.say(key, slots=slots)

    def page_number(self, page: int | str = "{page}", pages: int | str = "{pages}") -> str:
        return self.say("page", page=str(page), pages=str(pages))

    @property
    def logo_alt(self) -> str:
        return joined([self.say("logo_alt"), self.masthead.organization])

    @property
    def figures(self) -> dict[str, Figure]:
        """Every chart, by its section's id."""
        return {
            each.id: block.figure if isinstance(block, Exhibit) else block
            for each in self.sections
            for block in each.blocks
            if isinstance(block, Exhibit | Figure)
        }
