"""Several rows of one person, taken together."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rdcore._people.columns import Ints, Mask


@dataclass(frozen=True, eq=False)
class Persons:
    """Rows sorted by person. Every method takes a value for each row, and gives one for each person."""

    order: Ints  # the rows, with each person's together
    starts: Ints  # where each person begins among them

    @staticmethod
    def of(person: Ints, rank: Ints | None = None) -> "Persons":
        """The rows of each code of `person`, by `rank` and then in the file's order."""
        order = np.argsort(person, kind="stable") if rank is None else np.lexsort((rank, person))
        return Persons(order, np.flatnonzero(np.diff(person[order], prepend=-1)))

    @cached_property
    def row_counts(self) -> Ints:
        return np.diff(self.starts, append=len(self.order))

    def least(self, values: Ints) -> Ints:
        least: Ints = np.minimum.reduceat(values[self.order], self.starts)
        return least

    def first_row(self, where: Mask) -> Ints:
        """Each person's first row of those marked, or else their first of all."""
        size = len(self.order)
        places = np.minimum.reduceat(np.where(where[self.order], np.arange(size), size), self.starts)
        return self.order[np.where(places < size, places, self.starts)]

    def heaviest_row(self, weights: Ints) -> Ints:
        """Each person's first row of those that weigh most."""
        return self.first_row(-weights == self.for_rows(self.least(-weights)))

    def vary(self, codes: Ints) -> Mask:
        """Whether each person has more than one code, apart from the blank's 0."""
        highest = -self.least(-codes)
        varies: Mask = self.least(np.where(codes > 0, codes, codes.max() + 1)) < highest
        return varies

    def for_rows(self, values: Ints) -> Ints:
        """Each person's value, on each of their rows."""
        spread = np.empty(len(self.order), values.dtype)
        spread[self.order] = np.repeat(values, self.row_counts)
        return spread
