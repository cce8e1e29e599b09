"""The parts of a Study. Each checks itself when made; None is a blank and is never read as zero."""

import datetime
import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._study.rules import (
    MAX_GROUPS,
    MAX_LABEL,
    MAX_MONEY,
    MAX_TOTAL,
    check_choice,
    check_number,
    clean_text,
    tidy_text,
)

Design = Literal["randomized", "observational", "unknown"]
Method = Literal["score", "wald", "newcombe", "agresti-caffo"]
Language = Literal["en", "es"]
Paper = Literal["letter", "a4"]
Kind = Literal[
    "risk",  # events out of people
    "known_risks",  # each Count is a fraction; the numbers of people are unknown
    "before_after",  # `counts` is after the program, `before` the same arms before it
    "before_only",  # no comparison group: the program arm is after, the comparison arm before
    "clusters",  # each group was assigned whole, so it holds one arm
    "rate",  # events over person-years
]

# Notes are saved, translated and published, so they hold no prose and never a count of events.
NoteKind = Literal[
    "rows_used",  # count: rows
    "filtered",  # count: rows that a filter left out; names: the filters
    "blank",  # count: rows with no arm, outcome or counts
    "other_arms",  # count: rows; names: the arms not chosen
    "totals",  # count: total and subtotal rows
    "text_rows",  # count: titles, footnotes and repeated headers
    "suppressed",  # count: rows; names: groups with a withheld or error cell
    "one_arm",  # count: rows; names: groups that lack an arm
    "like_a_total",  # names: a group that was kept, though its counts are the sum of the others'
    "total_columns",  # names: margin columns that were not read
    "summed",  # count: rows added to another row of the same group and arm
    "rounded_totals",  # fractional denominators were summed, then rounded
    "from_percent",  # counts were worked out from a percent and a total
    "no_group",  # count: rows placed in "(not recorded)"
    "spellings",  # names: labels that also appeared in another spelling
    "no_population",  # names: groups whose population was blank or unusable
    "thousands",  # names: one mark, read as a thousands separator where it could be a decimal
    "sheet",  # names: the sheet read, where there were several
    "arms",  # names: each program's label in the file, then the comparison's
    "event",  # names: the outcome column, then each value counted as the event
    "columns",  # names: the count columns read
    "as_clusters",  # each group held one arm, so the groups were analysed as assigned whole
]
LEFT_OUT: tuple[NoteKind, ...] = ("blank", "suppressed", "one_arm")


class Count(NamedTuple):
    """Events out of a total, which is people or person-years."""

    events: int
    total: float


EMPTY = Count(0, 0)

# One row a group; in each row one Count an arm, the comparison last. EMPTY marks an absent arm.
Table = tuple[tuple[Count, ...], ...]


@dataclass(frozen=True, kw_only=True)
class Note:
    """Something left out, rounded or assumed on the way in. A count of None is withheld."""

    kind: NoteKind
    count: int | None = 0
    names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_choice(self.kind, "A note's kind", NoteKind)
        check_number(self.count, "A note's count", 0, MAX_TOTAL, whole=True)
        names = tuple(clean_text(name)[:MAX_LABEL] for name in self.names[:MAX_GROUPS])
        object.__setattr__(self, "names", names)


@dataclass(frozen=True, kw_only=True)
class Arm:
    """A program or the comparison. A blank name reads as "the program" or "without it"."""

    name: str = ""
    cost_per_person: float | None = None

    def __post_init__(self) -> None:
        tidy_text(self, name="The name")
        check_number(self.cost_per_person, "The cost per person", 0, MAX_MONEY)


@dataclass(frozen=True, kw_only=True)
class Group:
    """A county, site or age band. A study without groups has one, with no name.

    A group made by merging has `members` in place of a name.
    """

    name: str = ""
    population: int | None = None
    members: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        tidy_text(self, name="A group's name")
        check_number(self.population, f"The population of {quoted(self.name)}", 0, MAX_TOTAL, whole=True)
        if len(self.members) > MAX_GROUPS:
            raise InputError(f"A combined group can have at most {MAX_GROUPS:,} members.")
        object.__setattr__(self, "members", tuple(clean_text(name)[:MAX_LABEL] for name in self.members))


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """One thing that was counted, with the manager's words for it."""

    counts: Table
    before: Table = ()
    kind: Kind = "risk"
    label: str = ""  # its heading in the data
    name: str = ""  # a plural noun: "readmissions"
    singular: str = ""  # only where the usual rule gets it wrong
    happened: str = ""  # "were readmitted"
    period: str = ""  # "30 days"
    wanted: bool | None = None  # None: not said, and treated as unwanted
    cost_per_case: float | None = None
    smallest_difference: float | None = None  # that matters, as a proportion

    def __post_init__(self) -> None:
        check_choice(self.kind, "The kind of outcome", Kind)
        tidy_text(
            self,
            label="The outcome's label",
            name="The outcome's name",
            singular="The outcome's singular",
            happened="What happened",
            period="The follow-up period",
        )
        check_number(self.cost_per_case, "The cost per case", 0, MAX_MONEY)
        check_number(self.smallest_difference, "The smallest difference that matters", 0, 1, percent=True)


@dataclass(frozen=True, kw_only=True)
class Clustering:
    """Whole schools or clinics were assigned, and only the overall counts are known."""

    icc: float
    size: float
    size_cv: float = 0.0

    def __post_init__(self) -> None:
        check_number(self.icc, "The intracluster correlation", 0, 1)
        check_number(self.size, "The average cluster size", 1, MAX_TOTAL)
        check_number(self.size_cv, "The variation in cluster size", 0, 10)

    @property
    def design_effect(self) -> float:
        return 1 + ((1 + self.size_cv**2) * self.size - 1) * self.icc


@dataclass(frozen=True, kw_only=True)
class Scale:
    """The roll-out to project. With no population, the groups' populations are added up."""

    population: int | None = None
    uptake: float = 1.0
    years: int | None = None  # None: one round, with no claim about time
    fixed_cost: float | None = None
    discount_rate: float | None = None
    currency: str = "$"
    whole_population: int | None = None  # eligible or not

    def __post_init__(self) -> None:
        check_number(self.population, "The population", 0, MAX_TOTAL, whole=True)
        check_number(self.uptake, "The uptake", 0, 1, percent=True)
        check_number(self.years, "The number of years", 1, 100, whole=True)
        check_number(self.fixed_cost, "The fixed cost", 0, MAX_MONEY)
        check_number(self.discount_rate, "The discount rate", 0, 0.5, percent=True)
        check_number(
            self.whole_population, "The whole population", self.population or 1, MAX_TOTAL, whole=True
        )
        tidy_text(self, 8, currency="The currency")


@dataclass(frozen=True, kw_only=True)
class District:
    """One place to apply the result to. `baseline` is its usual rate without the program."""

    population: int
    name: str = ""
    baseline: float | None = None

    def __post_init__(self) -> None:
        tidy_text(self, name="The district's name")
        check_number(self.population, "The district's population", 0, MAX_TOTAL, whole=True)
        check_number(self.baseline, "The district's usual rate", 0, 1, percent=True)


@dataclass(frozen=True, kw_only=True)
class Branding:
    """The manager's own marks on the brief."""

    title: str = ""
    organization: str = ""
    note: str = ""
    source: str = ""
    date: datetime.date | None = None
    accent: str = ""
    paper: Paper = "letter"
    logo: bytes = b""

    def __post_init__(self) -> None:
        tidy_text(self, 300, title="The title", organization="The organization")
        tidy_text(self, note="The note", source="The source line", accent="The accent colour")
        check_choice(self.paper, "The paper size", Paper)
        if self.accent and not re.fullmatch("#[0-9a-fA-F]{6}", self.accent):
            raise InputError(f"The accent colour is {quoted(self.accent)}. Write it like #1f5f8b.")
