"""The arithmetic behind the checks of a fair test, on columns of people."""

import math

import numpy as np

from rdcore._people.balance import by_arm
from rdcore._people.columns import Ints, Mask, Variable
from rdcore._people.levels import is_measurement, percentiles
from rdcore._stats import clusters
from rdcore._stats.gaps import cox_index, share_z
from rdcore._stats.numeric import Floats, z_for
from rdcore._study.likeness import Trait

UNLIKELY = 0.001
_FEWEST_IN_A_PLACE = 5  # on average
_NEARLY_WHOLLY = 0.9  # of the way from chance to every place lying in one arm
_LEAST_SHARE = 0.05  # of a level, for its gap to count
_FALSE_ALARMS = 0.05
_LONG_SILENCE = 92  # days
_FEWEST_EXPECTED = 20  # events, for each one that is seen after the records seem to stop
_RECENT, _MONTH = 365, 30  # days


def _shares(holds: Mask, in_program: Mask, among: Mask | bool = True) -> tuple[int, int, int, int]:
    """Those of whom something holds and everybody, in the program and then in the comparison."""
    program, comparison = in_program & among, ~in_program & among
    x1, n1, x2, n2 = map(np.count_nonzero, (holds & program, program, holds & comparison, comparison))
    return int(x1), int(n1), int(x2), int(n2)


def is_uneven(is_filled: Mask, in_program: Mask, among: Mask | bool = True) -> bool:
    """Whether a column is filled in more often in one arm than chance could explain."""
    x1, n1, x2, n2 = _shares(is_filled, in_program, among)
    is_of_one_arm = (x1 == 0 or x2 == 0) and 2 * max(x1 / n1, x2 / n2) > 1
    return bool(is_of_one_arm or share_z(x1, n1, x2, n2) > z_for(1 - UNLIKELY))


def are_far_apart(holds: Mask, in_program: Mask, among: Mask | bool = True) -> bool:
    """The same for anything that holds of some people, where the gap is also large enough to matter."""
    x1, n1, x2, n2 = _shares(holds, in_program, among)
    return bool(n1 and n2) and abs(x1 / n1 - x2 / n2) > _LEAST_SHARE and is_uneven(holds, in_program, among)


def unseen_gap(column: Variable, in_program: Mask) -> tuple[str, Mask] | None:
    """What an average hides: more blanks in one arm, or more people in the middle. Gives those people."""
    is_blank = column.codes == 0
    if not (column.is_date or column.is_mostly_blank) and are_far_apart(is_blank, in_program):
        return "blank", is_blank
    if is_measurement(column):
        assert column.numbers is not None
        low, high = percentiles(column, [0.25, 0.75])
        is_middle = ((column.numbers >= low) & (column.numbers <= high)).take(column.codes)
        if are_far_apart(is_middle, in_program, among=~is_blank):
            return "in the middle range" if column.is_date else f"from {low:,g} to {high:,g}", is_middle
    return None


def could_be_places(column: Variable) -> bool:
    counts = column.counts[1:]
    return not column.is_date and 1 < int(np.count_nonzero(counts)) <= int(counts.sum()) / _FEWEST_IN_A_PLACE


def lies_in_one_arm(column: Variable, in_program: Mask) -> bool:
    """Whether each value is wholly in one arm. Among several places, a few people may have crossed over."""
    program, comparison = (each[1:] for each in by_arm(column.codes, len(column.labels), in_program))
    crossed, fewer = np.minimum(program, comparison).sum(), min(program.sum(), comparison.sum())
    has_several = min((program > comparison).sum(), (comparison > program).sum()) > 1
    allowed = (1 - _NEARLY_WHOLLY) * fewer if has_several and not is_measurement(column) else 0
    return bool(fewer and crossed <= allowed)


def widest_gap(trait: Trait) -> float:
    """In standard deviations: between the means, or at the level that differs most."""
    if trait.gap is not None:
        return abs(trait.gap)
    filled = [each.people for each in trait.shares if each.name]
    n1, n2 = sum(each.program for each in filled), sum(each.comparison for each in filled)
    common = ((x1, x2) for x1, x2 in filled if n1 and n2 and x1 + x2 >= _LEAST_SHARE * (n1 + n2))
    return max((abs(cox_index(x1, n1, x2, n2) or 0) for x1, x2 in common), default=0.0)


def clusters_differ(column: Variable, places: Variable, in_program: Mask, *, among: int) -> bool:
    """The test of a column where whole places were assigned, so that each counts once."""
    is_known = column.codes > 0
    sizes = np.bincount(places.codes, is_known)
    is_program, has_any = np.bincount(places.codes, in_program) > 0, sizes > 0
    if is_measurement(column):
        assert column.numbers is not None
        measures = [np.nan_to_num(column.numbers)[column.codes]]
    else:
        levels = np.flatnonzero(column.counts[1:] >= _LEAST_SHARE * is_known.sum()) + 1
        measures = [column.codes == level for level in levels[: 1 if len(levels) == 2 else None]]
    for measure in measures:
        means = np.bincount(places.codes, measure * is_known)[has_any] / sizes[has_any]
        sides = means[is_program[has_any]], means[~is_program[has_any]]
        if min(map(len, sides)) > 1:
            program, comparison = map(clusters.mean_of_clusters, sides)
            found = clusters.welch(program, comparison, level=0.95)
            if found.p_value < _FALSE_ALARMS / among / len(measures):
                return True
    return False


def first_recorded(starts: Ints, ends: Ints, is_event: Mask, times: Ints) -> int | None:
    """The day of the first event, if the rates after it show that many were to be expected before.

    Each row is `times` people who were at risk from their start to their end.
    """
    if not is_event.any() or (first := int(ends[is_event].min())) - starts.min() <= _LONG_SILENCE:
        return None
    before, after = _days_at_risk(first - 1, starts, ends, times)
    events = np.bincount((ends - starts) // _MONTH, times * is_event, len(after))
    # An outcome may take months to come, so only a month that was well seen afterwards has a rate.
    rates = np.where(after >= _FEWEST_EXPECTED * _MONTH, events / np.maximum(after, 1), 0)
    return first if min(rates @ before, events.sum()) >= _FEWEST_EXPECTED else None


def last_recorded(starts: Ints, ends: Ints, is_event: Mask, times: Ints, as_of: int) -> int | None:
    """The day on which events all but stop, if far more were to be expected after it."""
    if not is_event.any():
        return None
    first = int(starts.min())
    days = as_of - first + 2
    at_risk = np.cumsum(np.bincount(starts - first, times, days) - np.bincount(ends - first + 1, times, days))
    events = np.bincount(ends - first, times * is_event, days)
    seen, exposed = np.cumsum(events), np.cumsum(at_risk)
    stops = np.flatnonzero(events[: max(as_of - _LONG_SILENCE - first, 0)])
    # The rate may have been falling, so take the lower of the last year's and the whole one.
    since = np.maximum(stops - _RECENT, 0)
    lately = (seen[stops] - seen[since]) / np.maximum(exposed[stops] - exposed[since], 1)
    expected = np.minimum(lately, seen[stops] / exposed[stops]) * (exposed[-1] - exposed[stops])
    shortfall = expected - _FEWEST_EXPECTED * (seen[-1] - seen[stops])
    is_silent = (expected >= _FEWEST_EXPECTED) & (shortfall >= 0) & (seen[stops] >= _FEWEST_EXPECTED / 2)
    if not is_silent.any():
        return None
    last = first + int(stops[np.argmax(np.where(is_silent, shortfall, -math.inf))])
    return last if _expected_after(last, starts, ends, is_event, times) >= _FEWEST_EXPECTED else None


def _days_at_risk(day: int, starts: Ints, ends: Ints, times: Ints) -> tuple[Floats, Floats]:
    """In each month since people's own start: their days at risk up to a day, and after it."""
    longest = int((ends - starts).max()) + 2

    def by_month(until: Ints) -> Floats:
        reached = np.bincount((until - starts + 1).clip(0), times, longest)
        return np.bincount(np.arange(longest - 1) // _MONTH, np.cumsum(reached[::-1])[-2::-1]).astype(float)

    before = by_month(np.minimum(ends, day))
    return before, by_month(ends) - before


def _expected_after(last: int, starts: Ints, ends: Ints, is_event: Mask, times: Ints) -> float:
    """The events after a day, at the rate that others had as long after their own start. Most come early."""
    before, after = _days_at_risk(last, starts, ends, times)
    events = np.bincount((ends - starts) // _MONTH, times * (is_event & (ends <= last)), len(before))
    rate = events.sum() / before.sum()
    is_known = before * rate >= 1
    return float(np.where(is_known, events / np.maximum(before, 1), rate) @ after)
