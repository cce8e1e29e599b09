"""Correcting the counts of a study that was opened whole: an example, a saved file or a link."""

from dataclasses import replace

import streamlit as st

from rdcore import _typed
from rdcore._study import Count, Study, Table
from rdcore._study.edits import swapped
from rdcore._ui import editor, fields, state

_COLUMNS = ("Which", "Had the outcome", "Total")


def _rows(study: Study) -> editor.Rows:
    arms = [arm.name or f"Program {at + 1}" for at, arm in enumerate(study.arms[:-1])] + [
        study.arms[-1].name or "Comparison"
    ]
    return [
        [
            ", ".join(filter(None, [outcome.label, group.name or ", ".join(group.members), arm, period])),
            *map(str, count),
        ]
        for outcome in study.outcomes
        for period, table in (("after" if outcome.before else "", outcome.counts), ("before", outcome.before))
        for group, row in zip(study.groups, table, strict=False)
        for arm, count in zip(arms, row, strict=True)
    ]


def _corrected(study: Study, rows: editor.Rows) -> Study:
    remaining = iter(rows)

    def table(old: Table, *, person_time: bool) -> Table:
        def count() -> Count:
            place, events, total = next(remaining)
            return _typed.count(events, total, place, person_time=person_time)

        return tuple(tuple(count() for _ in row) for row in old)

    outcomes = (
        replace(
            each,
            counts=table(each.counts, person_time=each.kind == "rate"),
            before=table(each.before, person_time=False),
        )
        for each in study.outcomes
    )
    return replace(study, outcomes=tuple(outcomes), cleared=False)


def _swap() -> None:
    state.edit("swap", swapped)
    state.refresh_fields()


def draw() -> None:
    study = state.study()
    fold = st.expander("See or correct the counts", key="corrections", on_change="rerun")
    if not fold.open:
        return
    with fold:
        editor.grid(
            fields.key_for("corrections"),
            _COLUMNS,
            _rows(study),
            on_change=lambda rows: state.edit("counts", lambda study: _corrected(study, rows)),
            fixed=_COLUMNS[:1],
        )
        fields.complaint("counts")
        if len(study.arms) == 2:
            st.button("Swap program and comparison", on_click=_swap)
