"""Study → protected Study. Small groups are merged, never blanked: totals would give a blank back."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rdcore._study import USUAL_MIN_COUNT, Count, Group, Note, Outcome, Study, Table

_COUNTS_OF_PEOPLE = ("filtered", "blank", "other_arms", "one_arm", "suppressed")


def is_small(counts: Iterable[Count], outcome: Outcome, min_count: int) -> bool:
    """Whether any count of cases or of non-cases lies from 1 to min_count − 1."""
    if outcome.kind == "known_risks":
        return False
    return any(
        0 < abs(events) < min_count or (outcome.kind != "rate" and 0 < abs(total - events) < min_count)
        for events, total in counts
    )


def add_up(counts: Iterable[Count]) -> Count:
    listed = list(counts)
    return Count(sum(count.events for count in listed), sum(count.total for count in listed))


def _summed(table: Table, groups: Sequence[int]) -> tuple[Count, ...]:
    return tuple(add_up(arm) for arm in zip(*(table[group] for group in groups), strict=True))


def _tables(study: Study) -> Iterator[tuple[Outcome, Table]]:
    for outcome in study.outcomes:
        yield from ((outcome, table) for table in (outcome.counts, outcome.before) if table)


def _small_groups(study: Study, min_count: int) -> set[int]:
    return {
        group
        for outcome, table in _tables(study)
        for group, row in enumerate(table)
        if is_small(row, outcome, min_count)
    }


def has_small_counts(study: Study) -> bool:
    """By the study's own threshold, or by the usual one where it has none."""
    return bool(_small_groups(study, study.min_count if study.min_count > 1 else USUAL_MIN_COUNT))


def _regrouped(study: Study, kept: Sequence[int], pooled: Sequence[int] = ()) -> Study:
    groups = [study.groups[group] for group in kept]
    if pooled:
        members = [study.groups[group] for group in sorted(pooled)]
        populations = [group.population for group in members if group.population is not None]
        groups.append(
            Group(
                population=sum(populations) if len(populations) == len(members) else None,
                members=tuple(name for group in members for name in group.members or (group.name,)),
            )
        )

    def rows(table: Table) -> Table:
        if not table:
            return ()
        return (*(table[group] for group in kept), *([_summed(table, pooled)] if pooled else []))

    outcomes = tuple(
        replace(outcome, counts=rows(outcome.counts), before=rows(outcome.before))
        for outcome in study.outcomes
    )
    return replace(study, groups=tuple(groups), outcomes=outcomes)


def _masked(note: Note, min_count: int) -> Note:
    if note.kind == "no_group" or (note.kind in _COUNTS_OF_PEOPLE and 0 < (note.count or 0) < min_count):
        note = replace(note, count=None)
    # Naming the groups whose counts were suppressed would say which ones are small.
    return replace(note, names=()) if note.kind == "suppressed" else note


def without_detail(study: Study) -> Study:
    """The study with its notes masked, and without groups that take part in no comparison.

    Merging such a group would bring people into the analysis who have nobody to be compared with.
    """
    used = {
        group
        for outcome in study.outcomes
        for arm in range(len(study.arms) - 1)
        for group in study.usable_groups(outcome, arm)
    }
    # That one group is the sum of the others is an equation for their counts.
    notes = [_masked(note, study.min_count) for note in study.notes if note.kind != "like_a_total"]
    if unused := [group.name for index, group in enumerate(study.groups) if index not in used]:
        notes.append(Note(kind="one_arm", count=None, names=tuple(unused)))
        study = _regrouped(study, sorted(used))
    return study if tuple(notes) == study.notes else replace(study, notes=tuple(notes))


def protect(study: Study) -> Study | None:
    """Merge small groups into one. Protecting twice changes nothing.

    None where merging cannot hide them: the totals are small, or the groups are the units assigned.
    """
    if study.min_count <= 1:
        return study
    study = without_detail(study)
    pooled = _small_groups(study, study.min_count)
    if not pooled:
        return study
    if any(outcome.kind == "clusters" for outcome in study.outcomes):
        return None
    pooled |= {index for index, group in enumerate(study.groups) if group.members}
    tables = list(_tables(study))

    def size_then_name(group: int) -> tuple[float, str]:
        return sum(count.total for _, table in tables for count in table[group]), study.groups[group].name

    others = sorted(set(range(len(study.groups))) - pooled, key=size_then_name, reverse=True)
    sums = [_summed(table, sorted(pooled)) for _, table in tables]
    while len(pooled) < 2 or any(
        is_small(row, outcome, study.min_count) for (outcome, _), row in zip(tables, sums, strict=True)
    ):
        if not others:
            return None
        pooled.add(added := others.pop())
        sums = [_summed((row, table[added]), (0, 1)) for (_, table), row in zip(tables, sums, strict=True)]
    return _regrouped(study, sorted(others), sorted(pooled))
