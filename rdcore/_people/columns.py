"""Columns of people. Each holds its different values once, so that work on a value is done once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rdcore._stats.numeric import Floats
from rdcore._study.curve import NamedWindow

Ints = NDArray[Any]
Mask = NDArray[np.bool_]

_MOST_BINS = 2**18


@dataclass(frozen=True, eq=False)
class Variable:
    """A typed column. The first label is "", for a blank; in a column of numbers the others rise."""

    name: str
    codes: Ints  # each person's place among the labels
    labels: Sequence[str]
    numbers: Floats | None = None  # each label's number, or for a date its days from January 1, 1970
    is_date: bool = False

    def of(self, people: Ints | Mask) -> "Variable":
        """The column for some of the people."""
        return self if people.dtype == bool and people.all() else replace(self, codes=self.codes[people])

    @cached_property
    def counts(self) -> Ints:
        """The people at each label."""
        return np.bincount(self.codes, minlength=len(self.labels))

    @property
    def is_mostly_blank(self) -> bool:
        """In a column with a single mark, a blank is a no."""
        return bool(2 * self.counts[0] > len(self.codes) and np.count_nonzero(self.counts[1:]) != 1)


def combinations(columns: Sequence[tuple[Ints, int]]) -> tuple[Ints, Ints]:
    """The different combinations in some columns, each given as its codes and their number.

    Returns the first row of each combination, in the order of the rows, and each row's combination.
    """
    size = len(columns[0][0])
    combined, bins = np.zeros(size, np.int64), 1
    for codes, count in columns:
        combined *= count
        combined += codes
        bins *= count
        if bins > max(_MOST_BINS, size):
            used, combined = np.unique(combined, return_inverse=True)
            bins = len(used)
    first = np.full(bins, size)
    np.minimum.at(first, combined, np.arange(size))
    firsts = np.sort(first[first < size])
    first[combined[firsts]] = np.arange(len(firsts))
    return firsts, first[combined]


class Seen(NamedTuple):
    """For how long each person was seen: until the outcome, or else until the last sight of them."""

    days: Ints
    happened: Mask
    windows: Sequence[NamedWindow]

    def of(self, people: Ints | Mask) -> "Seen":
        return Seen(self.days[people], self.happened[people], self.windows)


@dataclass(frozen=True, kw_only=True, eq=False)
class Sample:
    """Those who were counted: people, or rows of counts. The comparison is the last arm."""

    arms: Ints
    arm_count: int
    events: Sequence[Ints]  # for each outcome
    totals: Sequence[NDArray[Any]]  # likewise; 0 where the outcome is not known
    group: Variable | None
    seen: Mapping[int, Seen] = field(default_factory=dict)  # for the outcomes that are followed over time
    _compared: dict[tuple[int, int], Mask] = field(default_factory=dict, init=False)

    def compared(self, outcome: int, program: int) -> Mask:
        """Who takes part in one comparison."""
        if (outcome, program) not in self._compared:
            in_an_arm = (self.arms == program) | (self.arms == self.arm_count - 1)
            self._compared[outcome, program] = in_an_arm & (self.totals[outcome] > 0)
        return self._compared[outcome, program]
