"""An outcome's counts at each level of a column. A breakdown never changes the overall result."""

from dataclasses import dataclass
from typing import Literal

from rdcore._errors import InputError, quoted
from rdcore._study.counts import ByArm, Count
from rdcore._study.likeness import MAX_LEVELS, Weighted
from rdcore._study.rules import check_choice, check_number, tidied, tidy_text

MAX_BREAKDOWNS = 12
NOT_RECORDED = "(not recorded)"  # what a blank group or level is called

Scale = Literal["categories", "bands", "years"]
# How a level's arms are compared: as they stand, inside each of the study's groups, or among similar people.
Basis = Literal["recorded", "within_groups", "adjusted", "over_time"]


@dataclass(frozen=True, kw_only=True)
class Level:
    """A blank has no name, and levels that were merged have `members` in place of one."""

    name: str = ""
    members: tuple[str, ...] = ()
    counts: ByArm[Count]
    weighted: tuple[Weighted | None, ...] = ()  # for each program; None where it cannot be worked out

    def __post_init__(self) -> None:
        tidy_text(self, name="A level's name")
        object.__setattr__(self, "members", tuple(tidied(name, "A level's name") for name in self.members))
        if len(self.weighted) not in (0, len(self.counts) - 1):
            raise InputError(f"The level {quoted(self.name)} does not fit the programs. Ask for a new copy.")


@dataclass(frozen=True, kw_only=True)
class Breakdown:
    column: str
    scale: Scale = "categories"
    basis: Basis = "recorded"
    of_groups: bool = False  # its levels are the groups that the file is compared within
    is_unasked: bool = False  # it stands in for the groups, in an adjusted result
    # Where it nests with the groups or an earlier breakdown: the least count that subtracting could give.
    smallest_shared: int | None = None
    smallest_cell: int | None = None  # the least count that a search could get back from its weighted risks
    is_rounded: bool = False  # when it leaves, because that count is small
    levels: tuple[Level, ...]  # none, where protection had to withhold them all

    def __post_init__(self) -> None:
        tidy_text(self, column="A column's name")
        check_choice(self.scale, "A breakdown's scale", Scale)
        check_choice(self.basis, "A breakdown's basis", Basis)
        check_number(len(self.levels), "The number of levels", 0, MAX_LEVELS)
