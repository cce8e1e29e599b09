"""What counts as small, and which rows must be added together to hide it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, combinations, permutations

import numpy as np

from rdcore._stats.numeric import Floats
from rdcore._study import ByArm, Count, Counted, Goal, Kind, Outcome, Study, add_rows
from rdcore._study.edits import with_fields

Rows = Sequence[ByArm[Count]]  # one group's or level's row from every outcome and period
Reveals = Callable[[Rows], bool]


def is_small(counts: Iterable[Count], kind: Kind, goal: Goal, threshold: int) -> bool:
    """Whether cases or non-cases number from 1 to threshold − 1, or everybody had the unwanted result."""
    for events, total in counts:
        if 0 < events < threshold:
            return True
        if kind.has_person_time or not total:
            continue
        if 0 < total - events < threshold or events == (0 if goal.wanted else total):
            return True
    return False


def with_outcomes(study: Study, outcomes: Iterable[Outcome]) -> Study:
    """The same study if these are its outcomes already, so that `is` tells whether anything changed."""
    changed = tuple(outcomes)
    return study if changed == study.evidence.outcomes else with_fields(study, outcomes=changed)


def with_each_counted(study: Study, change: Callable[[Counted], Counted]) -> Study:
    outcomes = study.evidence.outcomes
    return with_outcomes(study, (change(each) if isinstance(each, Counted) else each for each in outcomes))


def rows_by_group(study: Study) -> list[Rows]:
    periods = (period.counts for outcome in study.evidence.counted for period in outcome.periods)
    pairs = (outcome.in_both for outcome in study.evidence.counted if outcome.in_both)
    return list(zip(*periods, *pairs, strict=True))


class _Gaps:
    """The subtractions by which a reader could count people: 70 arrests less 69 convictions leave one.

    Each is a vector of coefficients on one arm's events and totals, in every outcome and period.
    """

    def __init__(self, study: Study) -> None:
        self.outcomes, self.threshold = list(study.evidence.counted), study.privacy.threshold
        # With no comparison group, the two arms are one group's two periods.
        self.arms_are_periods = not any(each.kind.has_comparison_group for each in self.outcomes)
        places = [
            (at, period)
            for at, each in enumerate(self.outcomes)
            for period in range(2 if self.arms_are_periods else len(each.periods))
        ]
        units = np.eye(2 * len(places))
        self.events, self.totals = (dict(zip(places, units[start::2], strict=True)) for start in (0, 1))
        self.counted = np.concatenate(list(map(self.figures, rows_by_group(study))))
        self.all = np.array([*self._between_outcomes(), *self._between_periods()]).reshape(-1, len(units))

    def figures(self, rows: Rows) -> Floats:
        """A line for each arm."""
        periods = sum(len(each.periods) for each in self.outcomes)
        counts = np.array([list(row) for row in rows[:periods]], float)
        if self.arms_are_periods:
            return counts.reshape(1, -1)
        return counts.swapaxes(0, 1).reshape(counts.shape[1], -1)

    def _values(self, gap: Floats) -> Floats:
        """The gap in each arm of each group that has all its counts."""
        is_used = gap.reshape(-1, 2).any(axis=1)
        values: Floats = (self.counted @ gap)[self.counted[:, 1::2][:, is_used].all(axis=1)]
        return values

    def _may_nest(self, gap: Floats) -> bool:
        """Whether the counts allow one set to lie inside the other: it is the smaller everywhere."""
        values = self._values(gap)
        return bool((values >= 0).all() or (values <= 0).all())

    def _may_last(self, fall: Floats) -> bool:
        """A comparison group is meant to stand still, so beside one only a rise in every row is a sign."""
        return self._may_nest(fall) if self.arms_are_periods else bool((self._values(fall) <= 0).all())

    def _nesting(self, one: int, other: int) -> str:
        """What a client list showed of two outcomes, or "" if none did."""
        earlier, later = sorted((one, other))
        return "".join(self.outcomes[later].nesting[earlier : earlier + 1])

    def _between_outcomes(self) -> Iterator[Floats]:
        events, totals = self.events, self.totals
        for period in {period for _, period in events}:
            places = [place for place in events if place[1] == period]
            people = [place for place in places if not self.outcomes[place[0]].kind.has_person_time]
            for a, b in combinations(places, 2):
                gaps = {"inside": events[a] - events[b]}
                if a in people and b in people:
                    gaps["opposed"] = totals[a] - events[a] - events[b]
                    yield totals[a] - totals[b]  # those who lack one of the two
                    # One outcome may be asked only of the other's cases.
                    yield from filter(self._may_nest, (events[a] - totals[b], events[b] - totals[a]))
                shown = self._nesting(a[0], b[0])
                yield from (
                    gap for how, gap in gaps.items() if (how == shown if shown else self._may_nest(gap))
                )
            # Two outcomes that exclude each other can be taken together from a third, or from its non-cases.
            for a, b, c in permutations(people, 3):
                if b < c and self._nesting(b[0], c[0]) == "opposed":
                    shown_with_both = {self._nesting(a[0], b[0]), self._nesting(a[0], c[0])}
                    if shown_with_both == {"inside"}:
                        yield events[a] - events[b] - events[c]
                    elif shown_with_both == {"opposed"} and a < b:
                        yield totals[a] - events[a] - events[b] - events[c]

    def _between_periods(self) -> Iterator[Floats]:
        """The people after may be those from before, and an outcome may be one that lasts."""
        for a, b in combinations(self.events, 2):
            lost, changed = self.totals[a] - self.totals[b], self.events[a] - self.events[b]
            if a[0] == b[0] and not self.outcomes[a[0]].kind.has_person_time and self._may_nest(lost):
                yield lost
                are_same_people = (abs(self._values(lost)) < self.threshold).all()
                # Where the study says who changed, those people are checked in place of the net change.
                if are_same_people and not self.outcomes[a[0]].in_both and self._may_last(changed):
                    yield changed

    def are_small(self, rows: Rows) -> bool:
        gaps = abs(self.figures(rows) @ self.all.T)
        return bool(((gaps > 0) & (gaps < self.threshold)).any())


def _ways_of_changing(study: Study, rows: Rows) -> Iterator[float]:
    """Among the same people: those who had the outcome both times, once, or never."""
    outcomes, own = list(study.evidence.counted), iter(rows)
    periods = [[next(own) for _ in outcome.periods] for outcome in outcomes]
    for outcome, (*earlier, last) in zip(outcomes, periods, strict=True):
        if outcome.in_both:
            before = earlier[0] if earlier else [last.comparison]
            for (both, total), (first, _), (second, _) in zip(next(own), before, last, strict=False):
                yield from (both, first - both, second - both, total - first - second + both)


def small_count_test(study: Study) -> Reveals:
    """The test of whether one group's rows show a small count, or give one by subtraction."""
    pairs = zip(study.evidence.outcomes, study.assumptions.goals, strict=True)
    rules = [(each.kind, goal) for each, goal in pairs if isinstance(each, Counted) for _ in each.periods]
    threshold = study.privacy.threshold
    gaps = _Gaps(study) if len(rules) > 1 or any(not kind.has_comparison_group for kind, _ in rules) else None

    def reveals(rows: Rows) -> bool:
        if any(is_small(row, kind, goal, threshold) for row, (kind, goal) in zip(rows, rules, strict=False)):
            return True
        if any(0 < people < threshold for people in _ways_of_changing(study, rows)):
            return True
        return gaps is not None and gaps.are_small(rows)

    return reveals


def has_small_cell(study: Study) -> bool:
    """Whether a place has a small count in some period, or two outcomes that may nest leave one."""
    every, threshold = study.evidence.series, study.privacy.threshold
    for one, other in combinations(every, 2):
        if one.periods != other.periods:
            continue
        gaps = np.subtract(one.events, other.events)
        if (gaps.min() >= 0 or gaps.max() <= 0) and ((gaps != 0) & (abs(gaps) < threshold)).any():
            return True
    goals = zip(every, study.assumptions.goals, strict=False)
    return any(
        is_small(map(Count, chain(*each.events), chain(*each.totals)), each.kind, goal, threshold)
        for each, goal in goals
    )


def _summed(groups: Iterable[Rows]) -> Rows:
    return [add_rows(rows) for rows in zip(*groups, strict=True)]


def enough_to_hide(
    rows: Sequence[Rows], names: Sequence[str], small: set[int], reveals: Reveals
) -> set[int] | None:
    """The small groups, joined by the smallest others until their sum hides them. None if it never does."""

    def size_then_name(at: int) -> tuple[float, str]:
        return sum(count.total for row in rows[at] for count in row), names[at]

    merged = set(small)
    others = sorted(set(range(len(rows))) - merged, key=size_then_name, reverse=True)
    sums = _summed(rows[at] for at in sorted(merged))
    while len(merged) < 2 or reveals(sums):
        if not others:
            return None
        merged.add(added := others.pop())
        sums = _summed([sums, rows[added]])
    return merged
