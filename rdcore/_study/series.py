"""Evidence that is counts by place and period, for a program that places began at different times."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

from rdcore._errors import InputError, quoted
from rdcore._study.kinds import SERIES, Kind
from rdcore._study.rules import MAX_CELLS, MAX_GROUPS, MAX_TOTAL, check_number, tidied, tidy_text

MAX_PERIODS = 240
FEWEST_PLACES = 4  # on each side, for a range that comes from leaving each one out
_MISSHAPEN = "The counts do not match the places and periods. Give a count for each."

# A difference and its lower and upper limits, or the difference alone where it has no range.
Bounds = tuple[float, ...]


def check_extent(places: int, periods: int) -> None:
    if periods > MAX_PERIODS or places * periods > MAX_CELLS:
        raise InputError(
            f"There are {places:,} places and {periods:,} periods. The limits are {MAX_PERIODS} periods, and "
            f"{MAX_CELLS:,} counts in all. Combine the months into quarters or years."
        )


@dataclass(frozen=True, kw_only=True)
class Series:
    """One outcome, with a row for each of the study's groups. A total of 0 marks a period with no data."""

    kind: ClassVar[Kind] = SERIES
    arm_count: ClassVar[int] = 2

    periods: tuple[str, ...]  # earliest first
    starts: tuple[int | None, ...]  # each place's first period with the program
    events: tuple[tuple[int, ...], ...]
    totals: tuple[tuple[int, ...], ...]
    label: str = ""
    # The fit takes a moment, and every edit of the study's words would repeat it.
    kept: dict[object, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        tidy_text(self, label="The outcome's label")
        check_extent(len(self.starts), len(self.periods))
        object.__setattr__(self, "periods", tuple(tidied(name, "A period's name") for name in self.periods))
        widths = set(map(len, (self.periods, *self.events, *self.totals)))
        if len(widths) > 1 or not len(self.starts) == len(self.events) == len(self.totals):
            raise InputError(_MISSHAPEN)
        if len(self.periods) < 2:
            raise InputError("Counts by period need two periods or more.", field="when")
        for start, events, totals in zip(self.starts, self.events, self.totals, strict=True):
            check_number(start, "The period in which a place began", 0, len(self.periods) - 1, whole=True)
            for period, cases, people in zip(self.periods, events, totals, strict=True):
                if not 0 <= cases <= people <= MAX_TOTAL:
                    raise InputError(f"In {quoted(period)}, {cases:,} of {people:,} cannot have the outcome.")
        began = zip(self.starts, self.totals, strict=True)
        if not any(start is not None and any(totals[start:]) for start, totals in began):
            raise InputError("No place has the program in any period. Say when each began.", field="started")


@dataclass(frozen=True, kw_only=True)
class Trend:
    """What a series shows, with no count in it. The rates are of all the places that began, together."""

    periods: tuple[str, ...]
    starts: tuple[int, ...]  # the periods in which any place began
    sides: tuple[int, int]  # the places with the program, and those that they are compared with
    recorded: tuple[float | None, ...] = ()
    expected: tuple[float | None, ...] = ()  # without the program
    since: tuple[tuple[int, Bounds], ...] = ()  # the gap, by periods since the start. 0 is the first with it
    so_far: Bounds = ()  # the difference in events, over all the places and periods with the program
    drift: Bounds = ()
    has_estimate: bool = True  # or there is nothing to compare with, and so only the recorded line

    def __post_init__(self) -> None:
        check_number(len(self.periods), "The number of periods", 2, MAX_PERIODS)
        object.__setattr__(self, "periods", tuple(tidied(name, "A period's name") for name in self.periods))
        gaps = [self.drift, *(gap for _, gap in self.since)]
        is_misshapen = {len(self.recorded), len(self.expected)} - {0, len(self.periods)}
        if is_misshapen or {*map(len, (*gaps, self.so_far))} - {0, 1, 3} or () in gaps[1:] or not self.starts:
            raise InputError(_MISSHAPEN)
        for rate in (*self.recorded, *self.expected, *(each for gap in gaps for each in gap)):
            check_number(rate, "A rate by period", -1_000, 1_000)
        for start in self.starts:
            check_number(start, "The period in which a place began", 0, len(self.periods) - 1, whole=True)
        for step, _ in self.since:
            check_number(step, "The periods since the start", -MAX_PERIODS, MAX_PERIODS, whole=True)
        for places in self.sides:
            check_number(places, "The number of places", 0, MAX_GROUPS, whole=True)
        for cases in self.so_far:
            check_number(cases, "The cases so far", -MAX_TOTAL * MAX_CELLS, MAX_TOTAL * MAX_CELLS)
