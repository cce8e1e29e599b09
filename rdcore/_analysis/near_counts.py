"""Where two editions of a study differ by a few people, which whoever kept the first could subtract."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from rdcore._study import ByArm, Count, Counted, Outcome, Study, Summary, add_rows

OVERALL = ""
# A row's column ("" for the study's groups), its name and, if it was merged, its members.
_Place = tuple[str, str, tuple[str, ...]]
_Figures = dict[_Place, list[float]]


def _people(rows: Iterable[ByArm[Count]], *, is_timed: bool) -> list[float]:
    """Every number of people in some rows. Person-years count nobody."""
    counts = [count for row in rows for count in row]
    if is_timed:
        return [count.events for count in counts]
    return [each for events, total in counts for each in (events, total - events, total)]


def _counted(study: Study, outcome: Counted) -> _Figures:
    is_timed = outcome.kind.has_person_time
    figures: _Figures = {}
    for group, *rows in zip(study.evidence.groups, *outcome.periods, strict=True):
        figures["", group.name, group.members] = _people(rows, is_timed=is_timed)
    figures["", OVERALL, ()] = _people(map(add_rows, outcome.periods), is_timed=is_timed)
    for breakdown in outcome.breakdowns:
        for level in breakdown.levels:
            figures[breakdown.column, level.name, level.members] = _people([level.counts], is_timed=is_timed)
    for trait in (trait for traits in outcome.balance for trait in traits):
        for share in trait.shares:
            figures.setdefault((f"{trait.column} ", share.name, ()), []).extend(share.people)
    return figures


def _figures(study: Study, outcome: Outcome) -> _Figures:
    if isinstance(outcome, Counted):
        return _counted(study, outcome)
    if isinstance(outcome, Summary) and not outcome.kind.has_person_time:
        return {("", OVERALL, ()): [size for each in outcome.reported for size in each.sizes or ()]}
    return {}


def _sum_of_the_rest(figures: _Figures, others: _Figures, column: str) -> list[float]:
    """The sum of a column's rows that the other edition lacks, as when rows are renamed or merged anew."""
    rows = (row for place, row in figures.items() if place[0] == column and place not in others)
    return [sum(each) for each in zip_longest(*rows, fillvalue=0)]


def _are_near(old: list[float], new: list[float], threshold: int) -> bool:
    if len(old) != len(new):  # counts against sizes alone, or another number of programs
        return bool(old and new) and any(0 < abs(a - b) < threshold for a in old[-1:] for b in new[-1:])
    return any(0 < abs(before - after) < threshold for before, after in zip(old, new, strict=True))


def _named(place: _Place) -> str:
    column, name, members = place
    row = name or ("the combined rows" if members else "not recorded" if column else OVERALL)
    return f"{column.strip()}: {row}" if column else row


def _near_places(old: _Figures, new: _Figures, threshold: int) -> Iterator[str]:
    yield from (
        _named(place) for place in new if place in old and _are_near(old[place], new[place], threshold)
    )
    for column in dict.fromkeys(place[0] for place in new):
        if _are_near(_sum_of_the_rest(old, new, column), _sum_of_the_rest(new, old, column), threshold):
            yield _named((column, "the rows that were renamed or combined", ()))


def _same_outcomes(old: Study, new: Study) -> Iterator[tuple[Outcome, Outcome]]:
    """Outcomes paired by label, and the rest in order."""
    labels = {each.label for each in new.evidence.outcomes}
    by_label = {each.label: each for each in old.evidence.outcomes if each.label}
    others = (each for each in old.evidence.outcomes if not each.label or each.label not in labels)
    for outcome in new.evidence.outcomes:
        if earlier := by_label.get(outcome.label) or next(others, None):
            yield earlier, outcome


def near_counts(old: Study, new: Study) -> list[str]:
    """The names of the rows in which a count moved by a small number. OVERALL, if it did, comes first."""
    threshold = new.privacy.threshold
    found = (
        name
        for earlier, outcome in _same_outcomes(old, new)
        for name in _near_places(_figures(old, earlier), _figures(new, outcome), threshold)
    )
    return sorted(dict.fromkeys(found), key=lambda name: name != OVERALL)
