"""What counts as small, and which rows must be added together to hide it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import pairwise

from rdcore._study import ByArm, Count, Kind, Study, add_rows

Rows = Sequence[ByArm[Count]]  # one group's or level's row from every outcome and period
Reveals = Callable[[Rows], bool]


def is_small(counts: Iterable[Count], kind: Kind, threshold: int) -> bool:
    """Whether any count of cases or of non-cases lies from 1 to threshold − 1."""
    for events, total in counts:
        if 0 < abs(events) < threshold:
            return True
        if not kind.has_person_time and 0 < abs(total - events) < threshold:
            return True
    return False


def _totals_nearly_match(rows: Rows, threshold: int) -> bool:
    """Whether totals give a small count: 400 for one outcome and 396 for another leave 4."""
    for arm in zip(*rows, strict=True):
        totals = sorted({count.total for count in arm})
        if any(high - low < threshold for low, high in pairwise(totals)):
            return True
    return False


def small_count_test(study: Study) -> Reveals:
    """The test of whether one group's rows show a small count, or give one by subtraction."""
    threshold = study.privacy.threshold
    places = [(each.kind, period) for each in study.evidence.counted for period in range(len(each.periods))]
    same_people: dict[int, list[int]] = {}  # the rows of each period
    for at, (kind, period) in enumerate(places):
        if not kind.has_person_time:
            same_people.setdefault(period, []).append(at)
    comparable = [positions for positions in same_people.values() if len(positions) > 1]
    return partial(_reveals_small_count, [kind for kind, _ in places], comparable, threshold)


def _reveals_small_count(kinds: list[Kind], comparable: list[list[int]], threshold: int, rows: Rows) -> bool:
    for kind, row in zip(kinds, rows, strict=True):
        if is_small(row, kind, threshold):
            return True
    return any(_totals_nearly_match([rows[at] for at in positions], threshold) for positions in comparable)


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
