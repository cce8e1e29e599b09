"""Study → protected Study. Small groups are merged, never blanked: totals would give a blank back."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from rdcore._analysis import small_counts
from rdcore._analysis.fairness import facts_of
from rdcore._analysis.private_details import has_protected_details, is_searchable, with_private_details
from rdcore._analysis.results import Privacy
from rdcore._study import Counted, CountRows, Group, Note, Study, add_rows
from rdcore._study.edits import with_fields
from rdcore._study.screening import Loss

_LEFT_OUT = (
    *("skipped", "filtered", "hidden", "suppressed", "other_arms", "one_arm"),  # not asked for
    *("blank", "non_answers", "disagrees"),  # no known outcome
    *("same_person", "both_arms", "in_both", "joined", "no_id", "one_period"),  # listed twice, or unmatched
    *("no_start", "too_recent", "event_before_start", "ended_early", "unfollowed"),  # not followed
    *("landmark", "before_landmark", "no_joined_date"),  # joined later
)


def _small_groups(study: Study) -> set[int]:
    reveals = small_counts.small_count_test(study)
    return {group for group, rows in enumerate(small_counts.rows_by_group(study)) if reveals(rows)}


def _has_few_lost(study: Study, *, exactly: bool = False) -> bool:
    """Whether an arm lost only a few people. With `exactly`, whether the study still says how many."""
    losses = (each.loss for outcome in study.evidence.counted for each in outcome.screened if each.loss)
    return any((each.are_bounds and not exactly) or _is_few(each, study.privacy.threshold) for each in losses)


def _is_few(loss: Loss, threshold: int) -> bool:
    return any(0 < lost < threshold for lost, _ in loss.counts or ())


def _as_percents(loss: Loss, threshold: int) -> Loss:
    """Where either arm lost only a few, both are given as "at most", so that no total gives them back."""
    if loss.counts is None:
        return loss
    percents = loss.shares.map(lambda share: max(round(100 * share), share > 0))
    if is_few := _is_few(loss, threshold):
        most = loss.counts.map(lambda count: max(count.events, threshold - 1) / count.total)
        percents = most.map(lambda share: min(math.ceil(100 * share), 100))
    return Loss(percents=percents, are_bounds=is_few, extent=loss.extent)


def _with_losses_as_percents(study: Study, outcome: Counted) -> Counted:
    """Each loss keeps the extent that its counts gave it, so no grade changes."""
    screened = []
    for program, own in enumerate(outcome.screened):
        loss = facts_of(study, outcome, program).loss
        screened.append(replace(own, loss=loss and _as_percents(loss, study.privacy.threshold)))
    return replace(outcome, screened=tuple(screened))


def _lacking_each_outcome(study: Study) -> list[float]:
    """For each outcome, the rows that were used but are not in its total."""
    used = study.recipe.rows("rows_used")
    totals = (sum(count.total for count in add_rows(outcome.counts)) for outcome in study.evidence.counted)
    return [used - total for total in totals if used > total]


def _implied_by_match(study: Study, note: Note) -> list[float]:
    """Those with a row in a joined file and those without, and what any arm's counts would leave of them."""
    size = "".join(note.names[2:3])
    matched, people = note.count or 0, int(size) if size.isdecimal() else 0
    counts = (count for outcome in study.evidence.counted for count in add_rows(outcome.counts))
    gaps = (abs(gap) for events, total in counts for gap in (matched - events, people - total))
    return [matched, people - matched, *gaps]


def _is_small_note(study: Study, note: Note) -> bool:
    """Whether a note counts a few people, or does once the outcomes' totals are set against it."""
    if note.kind == "matched" and note.count is not None:
        return any(0 < count < study.privacy.threshold for count in _implied_by_match(study, note))
    if not (note.count and study.recipe.rows_are_people):
        return False
    if note.kind in ("blank", "non_answers", "disagrees") and _has_few_lost(study):
        return True
    implied: list[float] = [note.count] if note.kind in _LEFT_OUT else []
    if note.kind == "rows_used":
        implied = _lacking_each_outcome(study)
    elif note.kind == "blank":
        lacking = _lacking_each_outcome(study)
        implied += [abs(note.count - part) for part in (*lacking, sum(lacking))]
    return any(0 < count < study.privacy.threshold for count in implied)


def has_small_counts(study: Study) -> bool:
    """Whether a count is small by the study's own threshold, or by the usual one where it has none."""
    return (
        small_counts.has_small_cell(study)
        or with_private_details(study) is not study
        or is_searchable(study)
        or _has_few_lost(study, exactly=True)
        or bool(_small_groups(study))
        or any(_is_small_note(study, note) for note in study.recipe.notes)
    )


def earlier_protection(study: Study) -> Privacy:
    """What has already been done to a study that has no small count left."""
    if study.evidence.is_summary:
        return "withheld"
    if any(group.members for group in study.evidence.groups):
        return "merged"
    if has_protected_details(study):
        return "details"
    if any(fit.curve and fit.curve.is_protected for each in study.evidence.counted for fit in each.adjusted):
        return "curve"
    masked = any(note.count is None and note.kind != "no_group" for note in study.recipe.notes)
    return "masked" if masked or _has_few_lost(study) else "no_small_counts"


def without_picked_district(study: Study, hidden: Iterable[Group]) -> Study:
    """The study without a district that is one of the hidden groups, and so would single it out."""
    name = study.scenario.district.name.casefold() if study.scenario.district else ""
    if name and any(group.name.casefold() == name for group in hidden):
        return with_fields(study, district=None)
    return study


def _regrouped(study: Study, kept: Sequence[int], merged: Sequence[int] = ()) -> Study:
    """The study with the kept groups, and then one group made of the merged ones."""

    def regrouped(rows: CountRows) -> CountRows:
        last = [add_rows(rows[group] for group in merged)] if merged else []
        return (*(rows[group] for group in kept), *last)

    outcomes = [x.with_counts(regrouped) if isinstance(x, Counted) else x for x in study.evidence.outcomes]
    old = study.evidence.groups
    groups = [old[group] for group in kept]
    if merged:
        populations = [old[at].population for at in merged]
        population = None if None in populations else sum(filter(None, populations))
        members = tuple(name for at in merged for name in old[at].members or (old[at].name,))
        groups.append(Group(population=population, members=members))
    study = without_picked_district(study, set(old) - set(groups))
    return with_fields(study, groups=tuple(groups), outcomes=tuple(outcomes))


def _masked(study: Study, note: Note) -> Note:
    if _is_small_note(study, note):
        # To name what was left out, and hide only its count, would still say that it is small.
        keeps_names = note.kind in ("filtered", "joined", "landmark", "unfollowed")
        return replace(note, count=None, names=note.names if keeps_names else ())
    if note.kind == "blank" and study.recipe.rows_are_people and len(_lacking_each_outcome(study)) > 2:
        return replace(note, count=None)  # too many sums of the outcomes' gaps could be taken from it
    if note.kind == "no_group":  # it is the size of a group, which may be merged
        return replace(note, count=None)
    return replace(note, names=()) if note.kind == "suppressed" else note


def without_detail(study: Study) -> Study:
    """The study with its notes and breakdowns protected, and without groups that take part in no comparison.

    Merging such a group would bring people into the analysis who have nobody to be compared with.
    """
    study = with_private_details(study)
    study = small_counts.with_each_counted(study, partial(_with_losses_as_percents, study))
    evidence, used = study.evidence, set[int]()
    for outcome, program in product(evidence.outcomes, range(evidence.arm_count - 1)):
        used.update(evidence.usable_groups(outcome, program))
    # That one group is the sum of the others is an equation for their counts, and a slip is a rare label.
    kept = (note for note in study.recipe.notes if note.kind not in ("like_a_total", "slips"))
    notes = [_masked(study, note) for note in kept]
    if unused := [group.name for at, group in enumerate(study.evidence.groups) if at not in used]:
        notes.append(Note(kind="one_arm", count=None, names=tuple(unused)))
        study = _regrouped(study, sorted(used))
    return study if tuple(notes) == study.recipe.notes else with_fields(study, notes=tuple(notes))


def protect(study: Study) -> Study | None:
    """The study with its small groups merged into one. Protecting twice changes nothing.

    None where merging cannot hide them: the totals are small, the groups are the units assigned, or the
    counts lie behind an adjusted result.
    """
    if not study.privacy.protects:
        return study
    if is_searchable(study) or small_counts.has_small_cell(study):
        return None
    study = without_detail(study)
    small, groups = _small_groups(study), study.evidence.groups
    if not small:
        return study
    if not all(outcome.kind.allows_merging for outcome in study.evidence.counted):
        return None
    small |= {at for at, group in enumerate(groups) if group.members}  # those merged before
    rows, names = small_counts.rows_by_group(study), [group.name for group in groups]
    merged = small_counts.enough_to_hide(rows, names, small, small_counts.small_count_test(study))
    if merged is None:
        return None
    # Fewer rows can make it look as if two outcomes nest, which is then a reason to merge more.
    return protect(_regrouped(study, sorted(set(range(len(groups))) - merged), sorted(merged)))
