"""Evidence that is a result alone. It is what leaves when protection must hold back every count."""

import math
from dataclasses import dataclass
from typing import Literal

from rdcore._errors import InputError
from rdcore._study.assumptions import Assumptions, Clustering, Method
from rdcore._study.counts import Cells
from rdcore._study.kinds import Kind
from rdcore._study.likeness import MAX_TRAITS
from rdcore._study.rules import (
    MAX_GROUPS,
    MAX_MONEY,
    MAX_TOTAL,
    check_choice,
    check_number,
    tidied,
    tidy_text,
)
from rdcore._study.screening import Screening
from rdcore._study.series import Bounds as Bounds
from rdcore._study.series import Trend

DENOMINATORS = (100, 1_000, 10_000, 100_000, 1_000_000)
SummaryMethod = Literal[Method, "pooled-score", "cluster-t", "paired", "jackknife", "placebo", "none"]


def _check_bounds(bounds: Bounds, largest: float) -> None:
    for number in bounds:
        check_number(number, "A published difference", -largest, largest)
    value, *limits = bounds or (math.nan,)
    if len(bounds) not in (1, 3) or (limits and not limits[0] <= value <= limits[1]):
        raise InputError("A published difference must lie between its two limits. Ask for a new copy.")


@dataclass(frozen=True, kw_only=True)
class Reported:
    """One program's result, rounded as it is printed."""

    difference: Bounds
    method: SummaryMethod
    per_person: Bounds = ()  # of whole clusters, where it disagrees
    negligible: bool = False
    # Two warnings without which the difference would mislead.
    groups_differ: bool = False
    reversal: bool = False
    sizes: Cells[float] | None = None
    # Where it compares similar people: in which columns, and the difference as recorded.
    allowed_for: tuple[str, ...] = ()
    raw: Bounds = ()
    few_matched: bool = False
    overlooked: tuple[str, ...] = ()  # columns in which the arms differ, and which were not allowed for
    # Of an offer: the most times this difference that a projection was found to have room for.
    checked_multiple: float = 0.0
    screened: Screening | None = None
    trend: Trend | None = None  # of places by period

    def __post_init__(self) -> None:
        for field in ("allowed_for", "overlooked"):
            names = tuple(tidied(name, "A column's name") for name in getattr(self, field)[:MAX_TRAITS])
            object.__setattr__(self, field, names)
        if self.allowed_for:
            _check_bounds(self.raw, 1)


def range_settings(assumptions: Assumptions) -> tuple[float, str, Clustering | None]:
    """The assumptions that a range was worked out under."""
    return assumptions.level, assumptions.method, assumptions.clustering


@dataclass(frozen=True, kw_only=True)
class Summary:
    """An outcome with no counts and no rates: only each program's difference from the comparison."""

    kind: Kind  # of the evidence that it sums up
    reported: tuple[Reported, ...]
    denominator: int  # that the differences were rounded for
    settings: tuple[float, str, Clustering | None]  # without the counts, these cannot change
    group_count: int = 1
    label: str = ""

    def __post_init__(self) -> None:
        tidy_text(self, label="The outcome's label")
        check_number(self.group_count, "The number of groups", 1, MAX_GROUPS**2, whole=True)
        if self.denominator not in DENOMINATORS:
            raise InputError("A published result must be out of 100, 1,000, and so on. Ask for a new copy.")
        for each in self.reported:
            self._check(each)

    def _check(self, reported: Reported) -> None:
        check_choice(reported.method, "The method", SummaryMethod)
        check_number(reported.checked_multiple, "The multiple that was checked", 0, 10)
        is_change = self.kind.has_baseline or self.kind.has_periods
        largest = MAX_MONEY if self.kind.has_person_time else 2 if is_change else 1
        _check_bounds(reported.difference, largest)
        if reported.per_person:
            _check_bounds(reported.per_person, largest)
        for size in reported.sizes or ():
            check_number(size, "A group's size", 0.001, MAX_TOTAL * MAX_GROUPS)
        wrong_sizes = reported.sizes and bool(reported.sizes.before) != self.kind.has_baseline
        wrong_range = len(reported.difference) > 1 and not self.kind.has_range
        if wrong_sizes or wrong_range or bool(reported.trend) != self.kind.has_periods:
            raise InputError("A published result does not fit its kind of study. Ask for a new copy.")

    @property
    def arm_count(self) -> int:
        return len(self.reported) + 1
