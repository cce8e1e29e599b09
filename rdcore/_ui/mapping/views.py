"""The sheet as it is, and what we made of it."""

import streamlit as st

from rdcore._errors import quoted
from rdcore._intake.choices import COLUMN_FIELDS, listed
from rdcore._intake.grid.model import letter
from rdcore._intake.pipeline import FileMapping
from rdcore._report import note_lines
from rdcore._study import LEFT_OUT, Count, Study
from rdcore._ui import show
from rdcore._ui.mapping.state import Upload

_ROWS = 9
_COLUMNS = 20
_GROUPS = 8
_CELL = 40
_UNBROKEN = 14


def _short(cell: str) -> str:
    text = quoted(cell, _CELL)[1:-1]
    return text.replace(" ", "\u00a0") if len(text) <= _UNBROKEN else text


def undo_button(upload: Upload) -> None:
    if upload.history:
        st.button("Undo", key=upload.widget("undo"), on_click=upload.undo)


def sheet(reading: FileMapping) -> None:
    grid = reading.grid
    if grid is None or not grid.rows:
        return
    rows = [(number, cells) for number, cells in enumerate(grid.rows[:200], 1) if any(cells)][:_ROWS]
    filled = sorted({index for _, cells in rows for index, cell in enumerate(cells) if cell})
    table = reading.table
    found = (table.find(name) for name in reading.choices.named(*COLUMN_FIELDS)) if table else ()
    used = {column.heading.position for column in found if column}
    columns = sorted(sorted(filled, key=lambda index: index not in used)[:_COLUMNS])
    show.subheading(f"Your sheet {quoted(grid.name)}" if grid.name else "Your file")
    show.grid(
        "The first rows"
        if grid.rest or any(map(any, grid.rows[rows[-1][0] if rows else 0 :]))
        else "All its rows",
        ["Row", *map(letter, columns)],
        [
            [str(number), *(_short(cells[i]) if i < len(cells) else "" for i in columns)]
            for number, cells in rows
        ],
    )
    if len(columns) < len(filled):
        show.hint(f"{len(columns)} of its {len(filled):,} columns are shown.")


def _figure(counts: list[Count], kind: str) -> str:
    events, total = (sum(numbers) for numbers in zip(*counts, strict=True))
    if not total:
        return "none"
    if kind == "rate":
        return f"{events:,} in {total:,.1f} person-years"
    return f"{events:,} {'in' if kind == 'known_risks' else 'of'} {total:,.0f}"


def _counts(study: Study) -> None:
    """Each outcome's sums, and the groups behind them where there is just one outcome."""
    first = study.outcomes[0]
    header = ["Program"] * (len(study.arms) - 1) + ["Comparison"]
    if len(study.arms) > 2:
        header[:-1] = [_short(arm.name) for arm in study.arms[:-1]]
    if first.kind == "before_only":
        header = ["After", "Before"]
    lines = []
    if len(study.outcomes) == 1 and len(study.groups) > 1 and not first.before:
        lines = [(group.name, (row,)) for group, row in zip(study.groups, first.counts, strict=True)][
            :_GROUPS
        ]
    sums = []
    for outcome in study.outcomes:
        name = outcome.label if len(study.outcomes) > 1 else "Everyone"
        tables = [(f"{name}, before", outcome.before), (f"{name}, after", outcome.counts)]
        sums += tables if outcome.before else [(name, outcome.counts)]
    rows = [
        [_short(name), *(_figure(list(arm), first.kind) for arm in zip(*table, strict=True))]
        for name, table in (*sums, *lines)
    ]
    what = f"Outcome: {quoted(first.label)}" if first.label and len(study.outcomes) == 1 else "The counts"
    show.grid(what, ["", *header], rows)
    if 0 < len(lines) < len(study.groups):
        show.hint(f"The first {len(lines)} of {len(study.groups):,} groups are shown.")


def understood(upload: Upload, study: Study) -> None:
    choices = upload.mapping().choices
    show.subheading("What we understood")
    *programs, comparison = next(note.names for note in study.notes if note.kind == "arms")
    if study.outcomes[0].kind == "before_only":
        show.text(
            f"Before is {quoted(comparison)} and after is {listed(programs)}. There is no comparison group."
        )
    else:
        where = f"In column {quoted(choices.arm)}, the" if choices.arm else "The"
        noun = "programs are" if len(programs) > 1 else "program is"
        verb = "" if choices.arm else " counted in"
        show.text(
            f"{where} {noun}{verb} {listed(programs)} and the comparison is{verb} {quoted(comparison)}."
        )
    with st.container(horizontal=True):
        if len(programs) == 1 and study.outcomes[0].kind != "before_only":
            st.button("Swap program and comparison", key=upload.widget("swap"), on_click=upload.swap)
        undo_button(upload)
    _counts(study)
    said = list(zip(study.notes, note_lines(study), strict=True))
    warnings = [line for note, line in said if note.kind in (*LEFT_OUT, "other_arms", "summed", "thousands")]
    others = [line for note, line in said if line not in warnings and note.kind != "arms"]
    others += [f"The groups are in column {quoted(name)}." for name in choices.named("group", "cluster")]
    others += [
        f"The eligible population is in column {quoted(name)}." for name in choices.named("population_column")
    ]
    if warnings:
        show.notice("\n".join(warnings))
    show.hint(" ".join(others))
