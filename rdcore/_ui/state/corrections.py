"""The evidence of a study that was opened whole, as an entry that corrects it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rdcore._errors import InputError
from rdcore._study import ByArm, Count, Counted, CountRows, GivenRisks, Note, Outcome, Period, Study, typed
from rdcore._study.edits import with_fields
from rdcore._study.evidence import MISSHAPEN, outcome_of
from rdcore._ui.state.field import Entry, Field, single
from rdcore._ui.state.sheet import rows_of, text_of
from rdcore._ui.state.typed_forms import NEEDED, published_fields, published_result

_COLUMNS = ("Which", "Had the outcome", "Total")


def _periods(outcome: Outcome) -> dict[str, CountRows]:
    """The outcome's pairs of numbers, by the name of their period. A given risk is a fraction."""
    assert isinstance(outcome, Counted | GivenRisks)
    if isinstance(outcome, Counted) and outcome.kind.has_baseline:
        return {"after": outcome.counts, "before": outcome.periods[0].counts}
    return {"": outcome.counts}


def _rows(study: Study) -> Iterator[list[str]]:
    names = study.wording.arm_names
    arms = [name or f"Program {at + 1}" for at, name in enumerate(names.programs)]
    arms.append(names.comparison or "Comparison")
    for outcome in study.evidence.outcomes:
        for period, rows in _periods(outcome).items():
            for group, row in zip(study.evidence.groups, rows, strict=True):
                place = [outcome.label, group.name or ", ".join(group.members)]
                for arm, count in zip(arms, row, strict=True):
                    yield [", ".join(filter(None, [*place, arm, period])), *map(str, count)]


def _corrected(study: Study, value: str) -> Study:
    remaining = iter(rows_of(value, len(_COLUMNS)))

    def next_count(outcome: Outcome) -> Count:
        if (row := next(remaining, None)) is None:
            raise InputError(MISSHAPEN)
        place, events, total = row
        return typed.count(events, total, place, person_time=outcome.kind.has_person_time)

    outcomes = []
    for outcome in study.evidence.outcomes:
        periods = [
            Period(tuple(ByArm.of([next_count(outcome) for _ in row]) for row in old))
            for old in _periods(outcome).values()
        ]
        new = outcome_of(outcome.kind, outcome.label, periods[::-1])  # the grid has the latest first
        if isinstance(outcome, Counted) and isinstance(new, Counted):  # retyping answers no check
            new = replace(new, screened=outcome.screened)
        outcomes.append(new)
    if list(map(_periods, outcomes)) == list(map(_periods, study.evidence.outcomes)):
        return study
    if any(each.adjusted or each.breakdowns or each.in_both for each in study.evidence.counted):
        raise InputError(
            "This study holds more than counts, worked out from its file, so its counts cannot be "
            "retyped. Correct the file, and upload it as newer data."
        )
    notes = study.recipe.notes
    if notes and not study.recipe.names("corrected"):  # or they would credit the file with these counts
        notes += (Note(kind="corrected"),)
    return with_fields(study, outcomes=tuple(outcomes), notes=notes, cleared=False)


def _corrected_result(study: Study, **values: Any) -> Study:
    old = study.evidence.published
    assert old
    if blank := [published_fields(old.measure)[part].label for part in NEEDED if values[part] is None]:
        raise InputError(f"Fill in “{blank[0]}”.")
    return with_fields(study, outcomes=(replace(published_result(old.measure, values), label=old.label),))


def entry(study: Study) -> Entry | None:
    """A published result's figures, or a grid of the counts. A summary and a series have neither."""
    if old := study.evidence.published:
        fields = published_fields(old.measure)
        shown = {part: replace(each, value=getattr(old, part)) for part, each in fields.items()}
        return Entry(shown, _corrected_result)
    if study.evidence.is_summary or study.evidence.series:
        return None
    return single(Field("The counts", text_of(_rows(study)), columns=_COLUMNS), _corrected)
