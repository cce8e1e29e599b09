"""Whether the arms were alike, and the result among similar people. Sums and weights, never a row."""

from dataclasses import dataclass

from rdcore._errors import InputError
from rdcore._study.counts import Cells
from rdcore._study.curve import Curve
from rdcore._study.rules import MAX_MONEY, MAX_TOTAL, check_number, tidied, tidy_text

MAX_TRAITS = 60
MAX_LEVELS = 300
FEW_MATCHED = 0.9  # under this share of participants, the result describes only some of them


@dataclass(frozen=True, kw_only=True)
class Weighted:
    """Two weighted risks, and the sizes of two plain samples that would give them the same range."""

    risks: Cells[float]
    sizes: Cells[float]

    def __post_init__(self) -> None:
        for risk in self.risks:
            check_number(risk, "A weighted risk", 0, MAX_MONEY)
        for size in self.sizes:
            check_number(size, "A weighted group's size", 0.001, MAX_TOTAL * 100)

    def check_are_people(self) -> None:
        if max(self.risks) > 1 or min(self.sizes) < 0.9:
            raise InputError("A weighted risk is above 100%, or rests on nobody. Ask for a new copy.")


@dataclass(frozen=True, kw_only=True)
class Share:
    """The people of each arm at one level of a trait. The blank has no name."""

    name: str = ""
    people: Cells[int]
    beyond_chance: bool = False

    def __post_init__(self) -> None:
        tidy_text(self, name="A level's name")
        for count in self.people:
            check_number(count, "The people at a level", 0, MAX_TOTAL, whole=True)


@dataclass(frozen=True, kw_only=True)
class Trait:
    """One column in the two arms: a number's means, a category's shares, or neither if they are withheld.

    A tally with few values, such as prior arrests, has both.
    """

    column: str
    differs: bool = False  # by an amount that matters, and more than chance could explain
    means: Cells[float] | None = None
    gap: float | None = None  # between the means, in standard deviations
    is_date: bool = False  # the means are days from January 1, 1970
    shares: tuple[Share, ...] = ()
    smallest_shared: int | None = None  # as a Breakdown's, against all the breakdowns
    shares_withheld: bool = False  # of a tally, whose means remain

    def __post_init__(self) -> None:
        tidy_text(self, column="A column's name")
        check_number(len(self.shares), "The number of levels", 0, MAX_LEVELS)
        check_number(self.gap, "A gap", -MAX_MONEY, MAX_MONEY)
        limit = 100_000 if self.is_date else MAX_MONEY
        for mean in self.means or ():
            check_number(mean, "An average", -limit, limit)


@dataclass(frozen=True, kw_only=True)
class Adjusted:
    """One comparison that is more than a count: among similar people, over time, or both."""

    columns: tuple[str, ...]
    weighted: Weighted
    standard_error: float
    matched: float  # the share of participants who have people like them in the comparison
    smallest_cell: int | None = None  # the least count that a search could get back from the weighted risks
    kinds: int = 0  # of person, among which that count was found
    is_rounded: bool = False  # when it leaves, because that count is small
    # For each column, the least count that subtracting its shares from an earlier column's could give.
    # Empty in a study that was saved before this was worked out.
    smallest_shared: tuple[int | None, ...] = ()
    curve: Curve | None = None  # where each person counts for as long as they were seen

    def __post_init__(self) -> None:
        if len(self.smallest_shared) not in (0, len(self.columns)):
            raise InputError("An adjusted result does not fit its columns. Ask for a new copy.")
        fewest = 0 if self.curve else 1
        check_number(len(self.columns), "The number of columns allowed for", fewest, MAX_TRAITS)
        if self.curve and self.columns and not (self.curve.unweighted and self.curve.unweighted.sizes):
            raise InputError("An adjusted curve lacks its result as recorded. Ask for a new copy.")
        object.__setattr__(self, "columns", tuple(tidied(name, "A column's name") for name in self.columns))
        check_number(self.standard_error, "The standard error", 0, 10)
        check_number(self.matched, "The share matched", 0, 1)
        self.weighted.check_are_people()
