"""More files beside the first: adding one, saying what it holds, and how it matched."""

from functools import partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from rdcore._errors import quoted
from rdcore._recipe.joining import Join
from rdcore._recipe.rows import fate_counts
from rdcore._study import Study
from rdcore._suggest.newer import OTHER_FILES
from rdcore._suggest.suggest import Suggestion
from rdcore._ui import session, uploads, watch
from rdcore._ui.components import rereading, show
from rdcore._ui.components.confirm.controls import menu
from rdcore._ui.state import other_files, reading
from rdcore._ui.state.work import Source

_FIRST_ROWS = 3


def _uploaded(source: Source, file: UploadedFile | None) -> None:
    if file and (put := uploads.shelved(file.name, uploads.taken_from(file))):
        rereading.propose(other_files.with_upload(source, put), f"Adding {put.name}")


def _add_sheet(source: Source, name: str) -> None:
    rereading.propose(other_files.with_sheet(source, name), f"Adding {name}")


def _set_role(source: Source, name: str, role: str) -> None:
    step = f"What {name} holds" if role else f"Removing {name}"
    rereading.propose(other_files.with_role(source, name, role), step)


def _set_id(source: Source, chosen: tuple[str, ...], at: int, name: str) -> None:
    rereading.propose(reading.changed(source, join_id=[*chosen[:at], name, *chosen[at + 1 :]]), "The IDs")


def _match(join: Join, study: Study) -> None:
    notes = [each for each in study.recipe.notes if each.kind == "matched" and each.names[0] == join.label]
    rows = [
        [label or "Everybody", f"{note.count:,}", f"{int(people) - (note.count or 0):,}"]
        for note in notes
        for _, label, people in [note.names]
    ]
    show.grid(f"Who has a row in {quoted(join.label)}", ["People counted", "Have a row", "Have none"], rows)


def _account(join: Join) -> None:
    """Its first rows, and what became of them all."""
    table = join.table
    cells = zip(*(each.cells.head(_FIRST_ROWS) for each in table.columns), strict=True)
    show.grid(f"The first rows of {quoted(join.label)}", [each.header for each in table.columns], list(cells))
    fates, matched = fate_counts(table.rows([], each=True)), int((join.owners > 0).sum())
    filtered = int((join.owners != join.picked).sum())
    parts = {
        "matched somebody": matched - filtered,
        "filtered out": filtered,
        "matched nobody": join.unmatched,
        "in headings, titles or notes": sum(rows for fate, rows in fates.items() if fate),
    }
    said = ", ".join(f"{rows:,} {what}" for what, rows in parts.items() if rows or what == "matched nobody")
    show.hint(f"Of its {sum(fates.values()):,} rows: {said}. The sheet shows each person's first.")


def _one(source: Source, found: Suggestion, role: str, at: int, name: str) -> None:
    recipe = found.recipe
    with st.container(horizontal=True, vertical_alignment="bottom"):
        set_role = partial(_set_role, source, name)
        menu(f"{role}{at}", f"{quoted(name)} holds", OTHER_FILES, role, set_role, width=290)
        if role == "join" and (columns := other_files.columns_in(source, recipe, at)):
            chosen = recipe.join_id[at] if recipe.join_id[at:] else None
            apply = partial(_set_id, source, recipe.join_id, at)
            label = f"Its column that matches {quoted(recipe.id)}" if recipe.id else "Its column of IDs"
            menu(f"join-id{at}", label, columns, chosen, apply, width=260)
        st.button(
            "Remove",
            help=show.literal(f"Read without {name}"),
            key=session.key_for(f"remove-{role}{at}"),
            type="tertiary",
            icon=":material/close:",
            on_click=partial(set_role, ""),
        )
    for join in found.table.joins[at : at + 1] if found.table and role == "join" else ():
        left, right = st.columns(2)
        with left:
            _account(join)
        if found.applied:
            with right:
                _match(join, found.applied.study)


def adder(source: Source, found: Suggestion) -> None:
    with st.popover("Add another file", icon=":material/add:", key=session.key_for("another-fold")):
        with st.container(key="upload-another"):
            label = "More people, such as everyone eligible; or more about the same people, such as arrests"
            st.file_uploader(label, **watch.bound("another-file", None, partial(_uploaded, source)))
        used = {*found.recipe.sheet, *source.given.named(*OTHER_FILES)}
        if sheets := [each for each in found.recipe.seen_sheets if each not in used]:
            label = "Or add a sheet of this workbook"
            menu("another-sheet", label, sheets, None, partial(_add_sheet, source))


def draw(source: Source, found: Suggestion) -> None:
    if source.given.named(*OTHER_FILES):
        with st.container(key="card-files", gap="small"):
            for role in OTHER_FILES:
                for at, name in enumerate(source.given.named(role)):
                    _one(source, found, role, at, name)
