"""The manager's own sheet, with a role above each column and a fate beside each row. sheet.js draws it."""

from functools import partial
from typing import Any

import polars as pl
import streamlit as st

from rdcore._errors import quoted
from rdcore._read.sheet import ROW
from rdcore._recipe.column import Column
from rdcore._recipe.recipe import Layout
from rdcore._recipe.rows import fate_counts
from rdcore._recipe.table import FATE, IS_LEFT, Table
from rdcore._suggest.suggest import Suggestion
from rdcore._ui import assets, session, watch
from rdcore._ui.components import rereading, show
from rdcore._ui.components.confirm import fates
from rdcore._ui.state import reading
from rdcore._ui.state.reading import ANOTHER
from rdcore._ui.state.work import Source

_KEY = "sheet-view"
_ALL_SHOWN, _FIRST_ROWS, _EXAMPLES, _PAGE = 30, 9, 3, 100
_COLUMNS_IN_SIGHT, _MOST_COLUMNS, _LONGEST_CELL = 6, 200, 48
_EVERY = "every"
_ABOVE = ("title", "header")
# How a row is drawn, by its fate. A tick can bring back one that is "placed", and no other.
_KINDS = {None: "counted", "title": "title", "header": "header"}
_KINDS |= dict.fromkeys(("note", "heading", "totals", "skipped"), "placed")

_COUNTS = {
    "events": "Had the outcome",
    "total": "Out of",
    "non_events": "Did not have it",
    "percent": "Percent who had it",
}
_PLACES = {
    "group": "Place or group",
    "when": "Year, or before and after",
    "started": "When it began",
    "measure": "Names the outcome",
}
_MORE = {"cluster": "Place assigned whole", "population_column": "Eligible people"}
ROLES: dict[Layout, dict[str, str]] = {
    "people": {
        "arm": "Who got it",
        "outcome": "Outcome",
        ANOTHER + "outcome": "Another outcome",
        "same_event": "More dates of the outcome",
        "start_date": "Start date",
        "id": "Person's ID",
        **_PLACES,
        "end_date": "Date last seen",
        "death_date": "Date of death",
        "joined_date": "Date of joining, if later",
        "follow_up": "Time until outcome or last seen",
        "total": "Time at risk, for a rate",
        **_MORE,
    },
    "frequency": {"arm": "Who got it", "outcome": "Outcome", "count": "How many people", **_PLACES, **_MORE},
    "long": {
        "arm": "Who got it",
        **_COUNTS,
        ANOTHER + "events": "Had another outcome",
        **_PLACES,
        "before_events": "Had it before",
        "before_total": "Out of, before",
        **_MORE,
    },
    "wide": {
        **{f"program_{role}": f"Program: {said.lower()}" for role, said in _COUNTS.items()},
        **{f"comparison_{role}": f"Comparison: {said.lower()}" for role, said in _COUNTS.items()},
        ANOTHER + "program_events": "Program: had another outcome",
        ANOTHER + "comparison_events": "Comparison: had another outcome",
        **_PLACES,
        "population_column": _MORE["population_column"],
    },
    "risks": {"arm": "Who got it", "risk": "Known risk", "measure": _PLACES["measure"]},
}


def role_of(found: Suggestion, name: str) -> str:
    """The column's role, or "" if it has none."""
    roles = ROLES[found.layout or "people"]
    fields = (each for each in roles if not each.startswith(ANOTHER))
    role = next((each for each in fields if name in found.recipe.named(each)), "")
    is_another = ANOTHER + role in roles and name != found.recipe.named(role)[0]
    return ANOTHER * is_another + role


def _change(source: Source, change: dict[str, Any] | None) -> None:
    if change and isinstance(change.get("row"), int):
        rereading.propose(reading.with_row(source, change["row"], counts=bool(change.get("counts"))), "A row")
    elif change and any(change.get("role") in ("", *roles) for roles in ROLES.values()):
        column = str(change.get("column"))
        rereading.propose(reading.with_role(source, column, change["role"]), "A column's role")


def _look_at(shown: str, page: int = 1) -> None:
    view = session.visit().view
    view.rows_shown, view.rows_page = shown, max(page - 1, 0)


def _rows_shown(frame: pl.DataFrame) -> pl.DataFrame:
    """The rows to show: all of a short sheet, or else those that the manager chooses."""
    if len(frame) <= _ALL_SHOWN:
        return frame
    view, counts = session.visit().view, fate_counts(frame)
    options = {"": "The first rows, and examples of each kind left out", _EVERY: "Every row"}
    for fate, count in counts.items():
        if fate and fate not in _ABOVE:
            options[fate] = f"{count:,} {fates.WORDS[fate][1]}"
    shown = view.rows_shown if view.rows_shown in options else ""
    rows = frame if shown in ("", _EVERY) else frame.filter(pl.col(FATE) == shown)
    pages = range(0, len(rows), _PAGE)
    page = min(view.rows_page, len(pages) - 1)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        widget = watch.bound("rows-shown", shown, _look_at)
        st.selectbox("Show", options, list(options).index(shown), options.__getitem__, width=400, **widget)
        if shown and len(pages) > 1:
            widget = watch.bound(f"rows-page-{shown}", page + 1, partial(_look_at, shown))
            st.number_input(f"Page, of {len(pages):,}", value=page + 1, step=1, width=170, **widget)
    if shown:
        return rows.sort(ROW).slice(pages[page], _PAGE)
    place = pl.col(ROW).rank("ordinal").over(FATE)
    return frame.filter(place <= pl.when(IS_LEFT).then(_FIRST_ROWS).otherwise(_EXAMPLES))


def _counted_as(found: Suggestion) -> pl.Expr:
    """What a row that is counted says of itself."""
    if not found.applied or found.layout == "wide":
        return pl.lit("Counted" if found.applied else "")
    study, part = found.applied.study, found.applied.details.counted.parts[0]
    if found.recipe.is_series:
        program, comparison = "Program running", "Not running"
    elif study.headline_outcome.kind.has_comparison_group:
        program, comparison = "Program", "Comparison"
    else:
        program, comparison = "After", "Before"
    is_comparison = part.arm == study.evidence.arm_count - 1
    side = pl.when(is_comparison).then(pl.lit(comparison)).otherwise(pl.lit(program))
    had_it = pl.when(part.events > 0).then(pl.lit(", had it")).otherwise(pl.lit(""))
    return side + had_it if found.layout == "people" else side


def _cell(text: str) -> str:
    return quoted(text, _LONGEST_CELL)[1:-1]


def _shown_in(table: Table, column: Column, row: dict[str, Any]) -> str:
    """A column that is not on the sheet of a header row has no cell there to hold its name."""
    cell: str = row[column.key]
    if row[FATE] != "header":
        return cell
    is_added = not column.letter or table.join_holding(column.name) or (table.are_files and not cell)
    return column.name if is_added else cell


def _as_it_stands(table: Table) -> None:
    first = table.sample.head(_ALL_SHOWN).select(ROW, *(each.key for each in table.columns))
    rows = [[_cell(str(each)) for each in row] for row in first.rows()]
    show.grid("Your sheet", ["Row", *(each.letter for each in table.columns)], rows)
    show.hint("Its groups stand side by side, so it is read as if it were turned, like this.")


def draw(source: Source, found: Suggestion) -> None:
    table = found.table
    assert table
    if table.unturned:
        _as_it_stands(table.unturned)
    roles = {each.name: role_of(found, each.name) for each in table.columns}
    # In a wide sheet, the columns in use come first, so that they are in sight.
    is_wide = len(table.columns) > _COLUMNS_IN_SIGHT
    columns = sorted(table.columns, key=lambda each: is_wide and not roles[each.name])[:_MOST_COLUMNS]
    shown = _rows_shown(fates.frame_of(found)).select(ROW, FATE, counted_as=_counted_as(found))
    cells = table.cells(shown[ROW].to_list()).drop(FATE)
    rows = [
        {
            "number": row[ROW],
            "cells": [_cell(_shown_in(table, each, row)) for each in columns],
            "fate": fates.WORDS[row[FATE]][0] if row[FATE] else row["counted_as"],
            "kind": _KINDS.get(row[FATE], "lost"),
        }
        for row in shown.join(cells, on=ROW).sort(ROW).iter_rows(named=True)
    ]
    heads = [{"name": own.name, "role": roles[own.name], "isFigure": own.holds_figures} for own in columns]
    data = {
        "columns": heads,
        "roles": [("", "Not used"), *ROLES[found.layout or "people"].items()],
        "rows": rows,
        "isPartial": len(rows) < len(fates.frame_of(found)),
    }
    watch.watch(_KEY, None, partial(_change, source), lambda state: state.get("change"))
    assets.component("sheet")(key=_KEY, data=data, on_change_change=watch.catch_up)
    moved = " The columns in use come first; scroll sideways for the rest." * (columns != table.columns)
    advice = "Choose a role above any column. Untick a row to leave it out, or tick one to bring it back."
    show.hint(advice + moved)
