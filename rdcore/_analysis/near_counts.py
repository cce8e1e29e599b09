"""Where two editions of a study differ by a few people, which whoever kept the first could subtract."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from rdcore._errors import quoted
from rdcore._study import ByArm, Count, Counted, Outcome, Study, Summary, add_rows
from rdcore._study.series import Series

_MOST_ROWS_NAMED = 4


class NearRow(NamedTuple):
    """A row of counts. The overall one has no column, no name and no members."""

    column: str = ""  # "" for the study's groups
    name: str = ""
    members: tuple[str, ...] = ()  # if it was merged
    is_share: bool = False

    def __str__(self) -> str:
        if self == OVERALL:
            return "the overall counts"
        row = self.name or ("the combined rows" if self.members else "not recorded")
        return quoted(f"{self.column}: {row}" if self.column else row)


OVERALL = NearRow()
_Figures = dict[NearRow, list[float]]


def _people(rows: Iterable[ByArm[Count]], *, is_timed: bool) -> list[float]:
    """Every number of people in some rows. Person-years count nobody."""
    counts = [count for row in rows for count in row]
    if is_timed:
        return [count.events for count in counts]
    return [each for events, total in counts for each in (events, total - events, total)]


def _figures(study: Study, outcome: Outcome) -> _Figures:
    """Every published number of people, by its row."""
    is_timed = outcome.kind.has_person_time
    if isinstance(outcome, Summary) and not is_timed:
        return {OVERALL: [size for each in outcome.reported for size in each.sizes or ()]}
    if isinstance(outcome, Series):
        # A period that is added shows only itself, so only one that is revised can be subtracted.
        places = zip(study.evidence.groups, outcome.events, outcome.totals, strict=True)
        return {
            NearRow("", f"{group.name} {period}".strip()): [events, total - events, total]
            for group, *own in places
            for period, events, total in zip(outcome.periods, *own, strict=True)
            if total
        }
    if not isinstance(outcome, Counted):
        return {}
    periods = [period.counts for period in outcome.periods]
    figures = {
        NearRow("", group.name, group.members): _people(rows, is_timed=is_timed)
        for group, *rows in zip(study.evidence.groups, *periods, strict=True)
    }
    figures[OVERALL] = _people(map(add_rows, periods), is_timed=is_timed)
    for breakdown in outcome.breakdowns:
        for level in breakdown.levels:
            row = NearRow(breakdown.column, level.name, level.members)
            figures[row] = _people([level.counts], is_timed=is_timed)
    for trait in (trait for traits in outcome.balance for trait in traits):
        for share in trait.shares:
            figures.setdefault(NearRow(trait.column, share.name, is_share=True), []).extend(share.people)
    return figures


def _paired_figures(old: Study, new: Study) -> Iterator[tuple[_Figures, _Figures]]:
    """Each outcome's figures in both editions. Outcomes are paired by label, and the rest in order."""
    labels = {each.label for each in new.evidence.outcomes}
    by_label = {each.label: each for each in old.evidence.outcomes if each.label}
    others = (each for each in old.evidence.outcomes if not each.label or each.label not in labels)
    for outcome in new.evidence.outcomes:
        if earlier := by_label.get(outcome.label) or next(others, None):
            yield _figures(old, earlier), _figures(new, outcome)


def _tables(figures: _Figures) -> dict[tuple[str, bool], _Figures]:
    """The rows of the groups, of each breakdown, and of each column's shares."""
    tables: dict[tuple[str, bool], _Figures] = {}
    for row, counts in figures.items():
        tables.setdefault((row.column, row.is_share), {})[row] = counts
    return tables


def _added(rows: Iterable[list[float]]) -> list[float]:
    return [sum(each) for each in zip_longest(*rows, fillvalue=0)]


def _are_near(old: list[float], new: list[float], threshold: int) -> bool:
    if len(old) == len(new):
        return any(0 < abs(before - after) < threshold for before, after in zip(old, new, strict=True))
    # Sizes alone against counts, or another number of programs: any figure may be the one that it continues.
    fewer, more = sorted((old, new), key=len)
    return any(0 < min(abs(one - other) for other in more) < threshold for one in fewer)


def _leaves_few(whole: list[float], part: list[float], threshold: int) -> bool:
    """Whether taking a part from the whole leaves possible counts, of which one is small."""
    left = [a - b for a, b in zip(whole, part, strict=True)] if len(whole) == len(part) else [0]
    return min(left) >= 0 and any(0 < each < threshold for each in left)


def _telling_parts(table: _Figures, other: _Figures, threshold: int) -> Iterator[NearRow]:
    """Rows of the other edition that open a merged row of this one: alone, together, or all but one."""
    for merged, whole in table.items():
        if not (members := set(merged.members)):
            continue
        parts = {row: counts for row, counts in other.items() if set(row.members or [row.name]) < members}
        everything = _added(parts.values())
        for row, counts in parts.items():
            but_this = [a - b for a, b in zip(everything, counts, strict=True)]
            if any(_leaves_few(whole, each, threshold) for each in (counts, everything)):
                yield row
            elif _leaves_few(whole, but_this, threshold):
                yield from (each for each in parts if each != row)


def near_rows(old: Study, new: Study) -> list[NearRow]:
    """The rows that would give a small count if one edition were taken from the other, OVERALL first."""
    threshold = max(old.privacy.threshold, new.privacy.threshold)
    found: list[NearRow] = []
    for all_before, all_after in _paired_figures(old, new):
        tables_before = _tables(all_before)
        for table, after in _tables(all_after).items():
            before = tables_before.get(table, {})
            found += [row for row in after if row in before and _are_near(before[row], after[row], threshold)]
            # Rows that were renamed, or merged anew, can still be added up.
            gone = [counts for row, counts in before.items() if row not in after]
            come = {row: counts for row, counts in after.items() if row not in before}
            sums_are_near = _are_near(_added(gone), _added(come.values()), threshold)
            if sums_are_near and (gone or not new.evidence.series):
                found += come
            found += _telling_parts(before, after, threshold)
            if old.privacy.protects or not old.privacy.cleared:  # or its small counts are out already
                found += _telling_parts(after, before, threshold)
    return sorted(dict.fromkeys(found), key=lambda row: row != OVERALL)


def few_have_moved(old: Study, new: Study) -> bool:
    """Whether so few people changed in all that even a rounded result could tell on them."""
    for before, after in _paired_figures(old, new):
        moves = [abs(a - b) for a, b in zip(before.get(OVERALL, ()), after.get(OVERALL, ()), strict=False)]
        is_same_shape = len(before.get(OVERALL, ())) == len(after.get(OVERALL, ()))
        if is_same_shape and 0 < max(moves, default=0) < new.privacy.threshold:
            return True
    return False


def near_sentence(rows: Sequence[NearRow], threshold: int) -> str:
    more = f" and {len(rows) - _MOST_ROWS_NAMED:,} more" if rows[_MOST_ROWS_NAMED:] else ""
    return (
        f"The new and old counts differ by 1 to {threshold - 1} in "
        f"{', '.join(map(str, rows[:_MOST_ROWS_NAMED]))}{more}. Someone who kept the old figures could "
        "subtract, and learn about those few people."
    )
