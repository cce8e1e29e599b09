"""Correcting the counts of a study that was opened whole: an example, a saved file or a link."""

from collections.abc import Iterator

import streamlit as st

from rdcore._study import ByArm, Count, Counted, CountRows, Outcome, Study, Summary, typed
from rdcore._study.edits import swapped, with_fields
from rdcore._study.evidence import outcome_of
from rdcore._ui import session
from rdcore._ui.components import editor, fields

_COLUMNS = ("Which", "Had the outcome", "Total")


def _periods(outcome: Outcome) -> dict[str, CountRows]:
    """The outcome's pairs of numbers, by the name of their period. A given risk is a fraction."""
    assert not isinstance(outcome, Summary)
    if not isinstance(outcome, Counted):
        return {"": (ByArm.of([Count(risk.numerator, risk.denominator) for risk in outcome.risks]),)}
    return {"after": outcome.counts, "before": outcome.before} if outcome.before else {"": outcome.counts}


def _rows(study: Study) -> Iterator[list[str]]:
    names = study.wording.arm_names
    programs = [name or f"Program {at + 1}" for at, name in enumerate(names.programs)]
    arms = [*programs, names.comparison or "Comparison"]
    for outcome in study.evidence.outcomes:
        for period, rows in _periods(outcome).items():
            for group, row in zip(study.evidence.groups, rows, strict=True):
                place = [outcome.label, group.name or ", ".join(group.members)]
                for arm, count in zip(arms, row, strict=True):
                    yield [", ".join(filter(None, [*place, arm, period])), *map(str, count)]


def _corrected(study: Study, rows: editor.Rows) -> Study:
    remaining = iter(rows)

    def next_count(outcome: Outcome) -> Count:
        place, events, total = next(remaining)
        return typed.count(events, total, place, person_time=outcome.kind.has_person_time)

    outcomes = []
    for outcome in study.evidence.outcomes:
        periods = [
            tuple(ByArm.of([next_count(outcome) for _ in row]) for row in old)
            for old in _periods(outcome).values()
        ]
        outcomes.append(outcome_of(outcome.kind, outcome.label, *periods))
    return with_fields(study, outcomes=tuple(outcomes), cleared=False)


def _swap() -> None:
    session.edit("swap", swapped)
    session.refresh_fields()


def draw() -> None:
    study = session.study()
    if study.evidence.is_summary:
        return
    fold = st.expander("See or correct the counts", key="corrections", on_change="rerun")
    if not fold.open:
        return
    with fold:
        editor.grid(
            fields.key_for("corrections"),
            _COLUMNS,
            list(_rows(study)),
            on_change=lambda rows: session.edit("counts", lambda study: _corrected(study, rows)),
            fixed=_COLUMNS[:1],
        )
        fields.complaint("counts")
        if study.evidence.arm_count == 2:
            st.button("Swap program and comparison", on_click=_swap)
