"""How the share with an outcome grew over time, in the two arms."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from rdcore._errors import InputError
from rdcore._study.counts import Cells
from rdcore._study.rules import MAX_TOTAL, check_number, tidied

MAX_WINDOWS = 8
MAX_MOMENTS = 60 + MAX_WINDOWS
_LAST_DAY = 36_525


class NamedWindow(NamedTuple):
    name: str  # "12 months"
    days: int


@dataclass(frozen=True, kw_only=True)
class Moment:
    """The two risks by some day after each person's start."""

    day: int
    risks: Cells[float]
    events: Cells[int] | None = None  # seen by then. Protection needs these, and lets none leave
    # At the end of a window alone. Where too few were followed for a difference, there are no sizes.
    followed: Cells[int] | None = None
    sizes: Cells[float] | None = None

    def __post_init__(self) -> None:
        check_number(self.day, "A day of follow-up", 0, _LAST_DAY, whole=True)
        for risk in self.risks:
            check_number(risk, "A risk over time", 0, 1)
        for count in (*(self.events or ()), *(self.followed or ())):
            check_number(count, "The people followed", 0, MAX_TOTAL, whole=True)
        for size in self.sizes or ():
            check_number(size, "A weighted group's size", 0.9, MAX_TOTAL * 100)


@dataclass(frozen=True, kw_only=True)
class Curve:
    windows: tuple[NamedWindow, ...]  # as they were named. The first is the headline
    moments: tuple[Moment, ...]  # earliest first, with one for each window
    unweighted: Moment | None = None  # the headline's, where the curve is of similar people
    is_protected: bool = False

    def __post_init__(self) -> None:
        check_number(len(self.windows), "The number of windows", 1, MAX_WINDOWS)
        check_number(len(self.moments), "The number of points on a curve", 1, MAX_MOMENTS)
        named = (each._replace(name=tidied(each.name, "A window", 20)) for each in self.windows)
        object.__setattr__(self, "windows", tuple(named))
        ends = {each.day for each in self.moments if each.followed}
        is_in_order = all(one.day < later.day for one, later in pairwise(self.moments))
        if not is_in_order or any(each.days not in ends for each in self.windows):
            raise InputError("A curve does not fit its windows. Ask for a new copy.")

    def at(self, day: int) -> Moment:
        return next(each for each in self.moments if each.day == day)
