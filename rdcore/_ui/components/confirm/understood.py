"""How each column in use was understood: its labels with their counts, or its range."""

from collections import Counter
from collections.abc import Mapping

import polars as pl
import streamlit as st

from rdcore._errors import InputError, quoted
from rdcore._people.levels import number_text
from rdcore._people.window import date_of
from rdcore._recipe import cells
from rdcore._recipe.column import Column
from rdcore._recipe.filters import filters_by_column
from rdcore._recipe.ids import id_key
from rdcore._recipe.labels import commonest_spellings, is_blank
from rdcore._recipe.recipe import FIGURE_ROLES, Recipe
from rdcore._recipe.rules import rule_of
from rdcore._recipe.table import Table
from rdcore._report import date_in_english, note_lines
from rdcore._suggest.count_rows import number_for
from rdcore._suggest.suggest import Suggestion
from rdcore._ui.components import odd_codes, rereading, show
from rdcore._ui.components.confirm import sheet
from rdcore._ui.state import looking, reading
from rdcore._ui.state.work import Source

_MOST_LABELS = 10
# The notes that neither the sheet nor the count of rows already shows.
_REMARKS = (
    *("summed", "rounded_totals", "from_percent", "no_group", "spellings", "no_population", "thousands"),
    *("as_clusters", "filled_down", "blank_as_no", "total_row", "dash_as_zero", "scaled", "total_differs"),
    *("late_as_of", "not_yet_followed", "placeholder_dates", "slips", "maybe_after"),
    *("in_both", "rows_picked", "window_cut", "death_counts", "death_ends", "landmark", "unfollowed"),
)


def _labels(values: Mapping[str, int]) -> str:
    sizes: Counter[str] = Counter()
    for value, label in commonest_spellings(values).items():
        sizes[quoted(label, 40)[1:-1] if value else "blank"] += values[value]
    more = f", and {len(sizes) - _MOST_LABELS:,} more" * (len(sizes) > _MOST_LABELS)
    return ", ".join(f"{label} ({rows:,})" for label, rows in sizes.most_common(_MOST_LABELS)) + more


def _range(read: dict[str, float | None], values: Mapping[str, int], *, are_dates: bool) -> str:
    known = [each for each in read.values() if each is not None]
    ends = (min(known), max(known)) if known else ()
    days = (date_in_english(date_of(each).isoformat()) for each in ends)
    said = days if are_dates else (number_text(round(each, 4)) for each in ends)
    unread = {value: rows for value, rows in values.items() if read.get(value) is None}
    span = f"{'Dates' if are_dates else 'Numbers'} from {' to '.join(said)}. " * bool(known)
    return span + f"With none: {_labels(unread)}." * bool(unread)


def _described(table: Table, recipe: Recipe, column: Column, role: str) -> str:
    role = role.removeprefix(reading.ANOTHER)
    if role == "id":
        different = column.cells.to_frame("id").select(id_key(pl.col("id")).drop_nulls().n_unique()).item()
        return f"{different:,} different IDs." if table.scan is None else "IDs."
    values = table.values(column.name)
    if role in (*FIGURE_ROLES, "population_column") and role != "risk":
        read = {value: number_for(column, recipe, role, value) for value in values}
        return _range(read, values, are_dates=False)
    kind = cells.type_of(column, recipe)
    marks_outcome = role == "outcome" and rule_of(column, recipe).kind == "label" and recipe.event
    if kind == "labels" or marks_outcome or role in ("arm", "group", "cluster", "when", "measure"):
        return _labels(values) if len(values) < 5_000 else f"{len(values):,} different labels."
    try:
        return _range(cells.measured(column, values, recipe).values, values, are_dates=kind == "dates")
    except InputError:  # a question about it is still open
        return f"Such as {', '.join([each for each in values if not is_blank(each)][:3])}."


def _table(found: Suggestion, names: list[str], caption: str) -> None:
    assert found.table
    roles = sheet.ROLES[found.layout or "people"]
    table = found.applied.details.counted.table if found.applied else found.table
    rows = []
    for name in names:
        role = sheet.role_of(found, name)
        rows.append([name, roles.get(role, "Looked at"), _described(table, found.recipe, table[name], role)])
    show.grid(caption, ["Column", "Role", "What it holds (rows)"], rows)


def draw(source: Source, found: Suggestion) -> None:
    table, recipe = found.table, found.recipe
    assert table
    try:
        also = [*filters_by_column(table, recipe), *recipe.named("adjust_for", "breakdown")]
    except InputError:  # which is shown with its mend
        also = []
    used = [each.name for each in table.columns if sheet.role_of(found, each.name) or each.name in also]
    if not used:
        return
    with st.container(key="card-understood", gap="small"):
        _table(found, used, "How each column was understood")
        if not found.applied:
            return
        study, details = found.applied
        said = zip(study.recipe.notes, note_lines(study), strict=True)
        show.notice("\n".join(line for note, line in said if note.kind in _REMARKS))
        if details.counted.are_people:
            traits = looking.columns_of(details)
            odd_codes.draw(source, details, traits, rereading.propose)
            if rest := [name for name in traits if name not in used]:
                show.folded("other-columns", "The other columns", lambda: _table(found, rest, "For Explore"))
