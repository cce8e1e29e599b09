"""What the analysis finds behind one overall difference: how alike the arms were, and its breakdowns."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from rdcore._stats.interval import Interval
from rdcore._study import Cells, Count
from rdcore._study.breakdown import Basis, Scale
from rdcore._study.series import Trend

# A clear difference is "fewer" or "more" where nobody has said which is better. "Unfair" is no verdict.
Verdict = Literal["benefit", "harm", "fewer", "more", "unclear", "negligible", "unfair"]


@dataclass(frozen=True, kw_only=True)
class Heterogeneity:
    q: float
    p_value: float
    i2: float
    differs: bool


@dataclass(frozen=True, kw_only=True)
class Adjustment:
    """What was allowed for, and the result as recorded. A result published without counts has no rates."""

    columns: tuple[str, ...]
    raw: Interval
    raw_risks: Cells[Fraction] | None = None
    matched: float | None = None
    few_matched: bool


@dataclass(frozen=True, kw_only=True)
class BalanceRow:
    """The two arms' means of a number, or their shares at one level."""

    column: str
    level: str | None = None
    values: Cells[float]
    gap: float | None  # in standard deviations
    differs: bool  # by more than chance could explain
    is_date: bool = False


@dataclass(frozen=True, kw_only=True)
class Likeness:
    adjustment: Adjustment | None = None
    balance: tuple[BalanceRow, ...] = ()
    averages: tuple[BalanceRow, ...] = ()  # of tallies, whose rows in the balance are shares
    differing: tuple[str, ...] = ()  # the columns in which the arms differ, even with no figures

    @property
    def overlooked(self) -> tuple[str, ...]:
        """Those of them that were not allowed for."""
        return tuple(name for name in self.differing if name not in self.allowed_for)

    @property
    def allowed_for(self) -> tuple[str, ...]:
        return self.adjustment.columns if self.adjustment else ()


@dataclass(frozen=True)
class AtWindow:
    name: str
    days: int
    risks: Cells[float]
    followed: Cells[int]
    difference: Interval | None  # None: too few were followed for so long
    verdict: Verdict | None

    @property
    def is_clear(self) -> bool:
        return self.verdict not in (None, "unclear", "negligible")


@dataclass(frozen=True, kw_only=True)
class OverTime:
    windows: tuple[AtWindow, ...]  # as they were named
    points: tuple[tuple[int, Cells[float]], ...]  # the risks by each day that is drawn
    is_protected: bool


class PlaceLine(NamedTuple):
    name: str
    start: int | None
    recorded: tuple[float | None, ...]
    expected: tuple[float | None, ...]


@dataclass(frozen=True, kw_only=True)
class Places:
    """What places by period show. A result that is published without its counts has only the trend."""

    trend: Trend
    lines: tuple[PlaceLine, ...] = ()
    began_too_early: tuple[str, ...] = ()
    all_had_begun: tuple[str, ...] = ()  # periods
    served: Count | None = None


@dataclass(frozen=True)
class LevelResult:
    name: str
    members: tuple[str, ...]
    counts: Cells[Count]
    risks: Cells[float] | None = None  # that the difference is between; None where there is no difference
    difference: Interval | None = None
    weight: float = 0.0
    is_partial: bool = False  # a year that the dates cover only in part
    stands_out: bool = False

    @property
    def size(self) -> float:
        return sum(count.total for count in self.counts)


@dataclass(frozen=True, kw_only=True)
class BreakdownResult:
    column: str
    scale: Scale = "categories"
    basis: Basis = "recorded"
    levels: tuple[LevelResult, ...]
    heterogeneity: Heterogeneity | None = None
    of_groups: bool = False
    is_unasked: bool = False
