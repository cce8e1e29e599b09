"""What a study's rows showed about whether it is a fair test. Names and sums, never a row."""

import re
from dataclasses import dataclass, fields
from typing import Literal

from rdcore._errors import InputError
from rdcore._study.counts import Cells, Count
from rdcore._study.likeness import Weighted
from rdcore._study.rules import MAX_GROUPS, check_choice, check_number, count_problem, tidied

MAX_SCREENED = 300
# How the gap between the arms' losses stands to the What Works Clearinghouse's two boundaries.
LossExtent = Literal["within", "past_cautious", "past_optimistic"]
Drift = Literal["", "none", "weak", "untested", "found", "no_comparison", "impossible"]
Records = Literal["", "complete", "said_complete", "stop"]

_FINISHING = re.compile(
    r"\b(complet(ed|ers?|aron|o)|graduate[ds]|finish(ed|ers?)|terminaron)\b", re.IGNORECASE
)
_DROPPING_OUT = re.compile(
    r"\b(drop(ped)?[ -]?outs?|withdr[ae]wn?|terminated|abandon\w+|deser\w+"
    r"|(non|in|not |never |didn.t )-? ?(complet|finish|graduat)\w*)\b",
    re.IGNORECASE,
)


def names_finishers(label: str) -> bool:
    return bool(_FINISHING.search(label.replace("_", " "))) and not names_dropouts(label)


def names_dropouts(label: str) -> bool:
    return bool(_DROPPING_OUT.search(label.replace("_", " ")))


@dataclass(frozen=True, kw_only=True)
class Loss:
    """Those of each arm who have no known outcome."""

    counts: Cells[Count] | None = None  # out of all who were assigned
    # What protection leaves of those: whole percents, which for a few people are only an upper bound.
    percents: Cells[int] | None = None
    are_bounds: bool = False
    extent: LossExtent = "within"

    def __post_init__(self) -> None:
        check_choice(self.extent, "The extent of loss", LossExtent)
        for percent in self.percents or ():
            check_number(percent, "The share lost", 0, 100)
        is_wrong = any(count_problem(*count) or not count.total for count in self.counts or ())
        if is_wrong or (self.counts is None) == (self.percents is None):
            raise InputError("The people lost do not fit the study. Ask for a new copy.")

    @property
    def shares(self) -> Cells[float]:
        if self.counts:
            return self.counts.map(lambda count: count.events / count.total)
        assert self.percents
        return self.percents.map(lambda percent: percent / 100)


@dataclass(frozen=True, kw_only=True)
class Screening:
    """For one comparison. A column that has had its answer is in none of the lists of questions."""

    compared: int = 0  # columns that say who people were
    # Questions
    differing: tuple[str, ...] = ()
    uneven_dates: tuple[str, ...] = ()  # filled in more often in one arm, or a start that two lists differ in
    one_arm_places: tuple[str, ...] = ()
    uneven_filters: tuple[str, ...] = ()  # columns whose filter left out far more of one arm
    # Failures
    no_overlap: tuple[str, ...] = ()
    left_out_by: tuple[str, ...] = ()  # columns by which people were left out for what they did later
    # Doubts
    far_apart: tuple[str, ...] = ()  # not allowed for, and too far apart to ignore, even if by chance
    cannot_allow_for: tuple[str, ...] = ()
    unlikely: tuple[str, ...] = ()  # too different for a lottery to have given
    start: str = ""  # the column of start dates
    shared_starts: tuple[str, ...] = ()  # where they differ: the first and last days that both arms have
    has_dates: bool = False
    has_places: bool = False
    records: Records = ""
    last_event: str = ""  # where they stop
    loss: Loss | None = None
    is_unplanned: bool = False  # a filter was chosen after results were seen
    everyone: Weighted | None = None  # the result without it
    # These follow from the counts, and are kept only beside a result that is published without them.
    apart_before: bool = False
    fewest_places: int = 0
    drift: Drift = ""
    has_earlier_periods: bool = False

    def __post_init__(self) -> None:
        check_number(self.compared, "The number of columns compared", 0, MAX_SCREENED + 1, whole=True)
        check_number(self.fewest_places, "The number of places", 0, MAX_GROUPS, whole=True)
        check_choice(self.records, "The state of the records", Records)
        check_choice(self.drift, "The drift", Drift)
        for name in (each.name for each in fields(self)):
            if isinstance(value := getattr(self, name), str):
                object.__setattr__(self, name, tidied(value, "A column's name"))
            elif isinstance(value, tuple):
                names = tuple(tidied(each, "A column's name") for each in value[:MAX_SCREENED])
                object.__setattr__(self, name, names)
