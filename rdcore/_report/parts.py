"""What a Report is made of. Every string is finished, plain text: renderers only lay out and escape."""

from collections.abc import Iterable
from dataclasses import dataclass

from rdcore._report.figures import Figure, Lines, Ranges
from rdcore._text import STRONG


@dataclass(frozen=True, kw_only=True)
class Paragraph:
    runs: tuple[str, ...]  # plain and bold by turns

    @property
    def text(self) -> str:
        return "".join(self.runs)


def joined(sentences: Iterable[str]) -> str:
    return " ".join(filter(None, sentences))


def plain(text: str) -> str:
    return text.replace(STRONG, "")


@dataclass(frozen=True, kw_only=True)
class Section:
    title: str
    paragraphs: tuple[Paragraph, ...]

    @property
    def text(self) -> str:
        return joined(paragraph.text for paragraph in self.paragraphs)


def section(title: str, *paragraphs: str) -> Section | None:
    kept = tuple(Paragraph(runs=tuple(text.split(STRONG))) for text in paragraphs if text)
    return Section(title=title, paragraphs=kept) if kept else None


@dataclass(frozen=True, kw_only=True)
class Table:
    """The first cell of each row is its heading."""

    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    totals: int = 0  # how many of the last rows sum up the others


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """A chart and the table that says the same, row for row."""

    figure: Ranges
    table: Table
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Headline:
    lead: str
    detail: str

    @property
    def text(self) -> str:
        return joined([self.lead, self.detail])


@dataclass(frozen=True, kw_only=True)
class KeyNumber:
    value: str
    label: str
    span: str = ""
    condition: str = ""

    @property
    def text(self) -> str:
        return joined([self.condition, self.value, self.label, self.span and f"({self.span})"])


@dataclass(frozen=True, kw_only=True)
class Groups:
    summary: str
    forest: Exhibit | None
    reversal: Ranges | None = None
    checks: Table | None = None
    check_notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Impact:
    sizes: Exhibit | None
    roll_outs: Exhibit | None
    net: Lines | None
    value: Section | None
    shares: Exhibit | None
    population: Section | None
    chances: Section | None


@dataclass(frozen=True, kw_only=True)
class Worked:
    title: str
    steps: tuple[str, ...]
    intervals: Table | None


@dataclass(frozen=True, kw_only=True)
class Furniture:
    """The brief's own headings and marks."""

    evidence: str
    appendix: str
    see_appendix: str  # with {n}, the number of rows, still to fill
    page: str  # with {page} and {pages} still to fill
    logo_alt: str
    link_text: str
    link_alt: str


@dataclass(frozen=True, kw_only=True)
class Front:
    """What page 1 has words for, and what is carried over to page 2."""

    sections: tuple[Section, ...]
    carried: tuple[Section, ...]
    has_interval: bool


@dataclass(frozen=True, kw_only=True)
class Report:
    language: str
    title: str
    organization: str
    date: str
    note: str
    headline: Headline
    flags: tuple[str, ...]
    key_numbers: tuple[KeyNumber, ...]
    picture: Figure | None
    interval: Ranges | None
    contrast: str
    scale: Section | None
    district: Section | None
    sure: Section | None
    limits: Section | None
    cautions: Section | None
    front: Front
    comparisons: Exhibit | None
    groups: Groups | None
    impact: Impact
    counts: Table
    measures: Table
    worked: Worked
    methods: Section | None
    data: Section | None
    reading: Section | None
    source: Section | None
    furniture: Furniture
    headlines: tuple[str, ...]  # one for each finding
    finding_names: tuple[tuple[str, str], ...]  # outcome and program
    replaced: tuple[tuple[str, str], ...]  # labels that cannot be printed, with their stand-ins

    @property
    def sections(self) -> tuple[Section, ...]:
        return tuple(filter(None, (self.scale, self.district, self.sure, self.limits, self.cautions)))

    @property
    def figures(self) -> dict[str, Figure]:
        """Every chart, under a name that is fit for a file."""
        groups, impact = self.groups, self.impact
        exhibits = {
            "comparisons": self.comparisons,
            "groups": groups.forest if groups else None,
            "sizes": impact.sizes,
            "roll-outs": impact.roll_outs,
            "shares": impact.shares,
        }
        found = {
            "picture": self.picture,
            "range": self.interval,
            **{name: exhibit.figure for name, exhibit in exhibits.items() if exhibit},
            "raw-and-adjusted": groups.reversal if groups else None,
            "net-result": impact.net,
        }
        return {name: figure for name, figure in found.items() if figure}


@dataclass(frozen=True, kw_only=True)
class PlanReport:
    headline: Headline
    notes: tuple[str, ...]
    curve: Lines
