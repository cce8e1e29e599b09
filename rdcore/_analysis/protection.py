"""Study → protected Study. Small groups are merged, never blanked: totals would give a blank back."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rdcore._study import Count, Counted, CountRows, Evidence, Group, Kind, Note, Outcome, Study, add_rows
from rdcore._study.edits import with_fields

_COUNTS_OF_PEOPLE = ("filtered", "blank", "other_arms", "one_arm", "suppressed")


def is_small(counts: Iterable[Count], kind: Kind, threshold: int) -> bool:
    """Whether any count of cases or of non-cases lies from 1 to threshold − 1."""
    for events, total in counts:
        if 0 < abs(events) < threshold:
            return True
        if not kind.has_person_time and 0 < abs(total - events) < threshold:
            return True
    return False


def _all_rows(evidence: Evidence) -> list[tuple[Kind, CountRows]]:
    """The rows of every outcome and period."""
    return [(outcome.kind, rows) for outcome in evidence.counted for rows in outcome.periods]


def _small_groups(study: Study) -> set[int]:
    return {
        group
        for kind, rows in _all_rows(study.evidence)
        for group, row in enumerate(rows)
        if is_small(row, kind, study.privacy.threshold)
    }


def has_small_counts(study: Study) -> bool:
    """Whether a count is small by the study's own threshold, or by the usual one where it has none."""
    return bool(_small_groups(study))


def _merged_group(members: Sequence[Group]) -> Group:
    populations = [group.population for group in members]
    return Group(
        population=None if None in populations else sum(filter(None, populations)),
        members=tuple(name for group in members for name in group.members or (group.name,)),
    )


def _regrouped_rows(rows: CountRows, kept: Sequence[int], merged: Sequence[int]) -> CountRows:
    if not rows:
        return ()
    last = [add_rows(rows[group] for group in merged)] if merged else []
    return (*(rows[group] for group in kept), *last)


def _regrouped(study: Study, kept: Sequence[int], merged: Sequence[int] = ()) -> Study:
    """The study with the kept groups, and then one group made of the merged ones."""

    def regrouped(outcome: Outcome) -> Outcome:
        if not isinstance(outcome, Counted):
            return outcome
        counts = _regrouped_rows(outcome.counts, kept, merged)
        return replace(outcome, counts=counts, before=_regrouped_rows(outcome.before, kept, merged))

    old = study.evidence.groups
    groups = [old[group] for group in kept]
    if merged:
        groups.append(_merged_group([old[group] for group in merged]))
    return with_fields(study, groups=tuple(groups), outcomes=tuple(map(regrouped, study.evidence.outcomes)))


def _masked(note: Note, threshold: int) -> Note:
    if note.kind == "no_group" or (note.kind in _COUNTS_OF_PEOPLE and 0 < (note.count or 0) < threshold):
        note = replace(note, count=None)
    # Naming the groups whose counts were suppressed would say which ones are small.
    return replace(note, names=()) if note.kind == "suppressed" else note


def _used_groups(evidence: Evidence) -> set[int]:
    used: set[int] = set()
    for outcome in evidence.outcomes:
        for program in range(evidence.arm_count - 1):
            used.update(evidence.usable_groups(outcome, program))
    return used


def without_detail(study: Study) -> Study:
    """The study with its notes masked, and without groups that take part in no comparison.

    Merging such a group would bring people into the analysis who have nobody to be compared with.
    """
    used = _used_groups(study.evidence)
    # That one group is the sum of the others is an equation for their counts.
    notes = [
        _masked(note, study.privacy.threshold) for note in study.recipe.notes if note.kind != "like_a_total"
    ]
    if unused := [group.name for at, group in enumerate(study.evidence.groups) if at not in used]:
        notes.append(Note(kind="one_arm", count=None, names=tuple(unused)))
        study = _regrouped(study, sorted(used))
    return study if tuple(notes) == study.recipe.notes else with_fields(study, notes=tuple(notes))


def _largest_first(evidence: Evidence, groups: Iterable[int]) -> list[int]:
    all_rows = _all_rows(evidence)

    def size_then_name(group: int) -> tuple[float, str]:
        return sum(count.total for _, rows in all_rows for count in rows[group]), evidence.groups[group].name

    return sorted(groups, key=size_then_name, reverse=True)


def _enough_to_hide(study: Study, small: set[int]) -> set[int] | None:
    """The small groups, joined by the smallest others until their sum hides them. None if it never does."""
    merged, all_rows = set(small), _all_rows(study.evidence)
    others = _largest_first(study.evidence, set(range(len(study.evidence.groups))) - merged)
    sums = [add_rows(rows[group] for group in sorted(merged)) for _, rows in all_rows]

    def is_hidden() -> bool:
        pairs = zip(all_rows, sums, strict=True)
        return not any(is_small(row, kind, study.privacy.threshold) for (kind, _), row in pairs)

    while len(merged) < 2 or not is_hidden():
        if not others:
            return None
        merged.add(added := others.pop())
        sums = [add_rows([row, rows[added]]) for (_, rows), row in zip(all_rows, sums, strict=True)]
    return merged


def protect(study: Study) -> Study | None:
    """The study with its small groups merged into one. Protecting twice changes nothing.

    None where merging cannot hide them: the totals are small, or the groups are the units assigned.
    """
    if not study.privacy.protects:
        return study
    study = without_detail(study)
    small, groups = _small_groups(study), study.evidence.groups
    if not small:
        return study
    if not all(outcome.kind.allows_merging for outcome in study.evidence.counted):
        return None
    merged_before = {at for at, group in enumerate(groups) if group.members}
    merged = _enough_to_hide(study, small | merged_before)
    if merged is None:
        return None
    return _regrouped(study, sorted(set(range(len(groups))) - merged), sorted(merged))
