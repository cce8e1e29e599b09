"""Events out of a total, by group, arm and period.

An arm's value is reached by name, since mixing up two arms turns a harm into a benefit.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar, final

_Value = TypeVar("_Value", covariant=True)
_Other = TypeVar("_Other")


@dataclass(frozen=True, slots=True)
class ByArm(Generic[_Value]):
    """A value for each of a study's programs, and one for the comparison that they share."""

    programs: tuple[_Value, ...]
    comparison: _Value

    @staticmethod
    def of(values: Sequence[_Other]) -> "ByArm[_Other]":
        """The values by arm, from a list that ends with the comparison's."""
        return ByArm(tuple(values[:-1]), values[-1])

    def __iter__(self) -> Iterator[_Value]:
        return iter((*self.programs, self.comparison))

    def __len__(self) -> int:
        return len(self.programs) + 1

    def cells(self, program: int) -> "Cells[_Value]":
        """One program's value beside the comparison's."""
        return Cells(self.programs[program], self.comparison)

    def swapped(self) -> "ByArm[_Value]":
        """The two arms of a study with one program, exchanged."""
        (program,) = self.programs
        return ByArm((self.comparison,), program)


@final
@dataclass(frozen=True, slots=True)
class Cells(Generic[_Value]):
    """One comparison's values: with the program, without it, and both before it began, if known."""

    program: _Value
    comparison: _Value
    before: "Cells[_Value] | None" = None

    @staticmethod
    def of(values: Sequence[_Other]) -> "Cells[_Other]":
        """The cells from a list in the order that iterating gives."""
        program, comparison, *before = values
        return Cells(program, comparison, Cells.of(before) if before else None)

    def __iter__(self) -> Iterator[_Value]:
        return iter((self.program, self.comparison, *(self.before or ())))

    def swapped(self) -> "Cells[_Value]":
        return Cells(self.comparison, self.program, self.before and self.before.swapped())

    def map(self, change: Callable[[_Value], _Other]) -> "Cells[_Other]":
        """The result of `change` for each cell."""
        before = self.before.map(change) if self.before else None
        return Cells(change(self.program), change(self.comparison), before)


class Count(NamedTuple):
    """Events out of a total, which is people or person-years."""

    events: int
    total: float


EMPTY = Count(0, 0)

# One row for each group. EMPTY marks an arm that the group lacks.
CountRows = tuple[ByArm[Count], ...]


class Period(NamedTuple):
    """An outcome's counts in one stretch of time, by group and arm."""

    counts: CountRows
    name: str = ""


def add_up(counts: Iterable[Count]) -> Count:
    """The sum of the events, out of the sum of the totals."""
    listed = list(counts)
    return Count(sum(count.events for count in listed), sum(count.total for count in listed))


def add_rows(rows: Iterable[ByArm[Count]]) -> ByArm[Count]:
    """Each arm's counts, summed over the rows."""
    return ByArm.of([add_up(arm) for arm in zip(*rows, strict=True)])
