"""The choices that are no column's role and no row's tick. Each widget shows what is in force.

Callbacks outlive the page, so none may hold a table: its rows would never be freed.
"""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import streamlit as st

from rdcore._errors import listed, quoted
from rdcore._recipe.cells import type_of
from rdcore._recipe.recipe import BY_PERIOD, Layout, Recipe
from rdcore._recipe.table import Table
from rdcore._report import filters_in_english
from rdcore._suggest.suggest import Suggestion
from rdcore._ui import session, uploads, watch
from rdcore._ui.components import filters, rereading, show
from rdcore._ui.state import reading, shelf
from rdcore._ui.state.work import Source

Apply = Callable[[Any], None]

_LAYOUTS: dict[Layout, str] = {
    "people": "one person, or one visit",
    "long": "counts for the program or the comparison",
    "wide": "counts for both, side by side",
    "frequency": "a number of people with one outcome",
    "risks": "a known risk, such as 1 in 5,000",
}
_ENCODINGS = {
    "": "Unicode or Windows",
    "cp850": "DOS",
    "mac_roman": "Older Mac",
    "cp1250": "Windows, Central European",
    "cp1251": "Windows, Cyrillic",
    "utf-16-le": "UTF-16 with no mark, little-endian",
    "utf-16-be": "UTF-16 with no mark, big-endian",
}
_TYPES = {"codes": "Labels", "numbers": "Numbers", "dates": "Dates"}
# Answers that no other control shows, each of which can be taken back.
_ANSWERS = {
    "hidden_rows": "Hidden rows",
    "id_within": "An ID is one person only within",
    "same_arm": "Labels that are one group",
    "in_both": "People on two lists",
    "same_column": "Two lists' names for one column",
    "id_letters": "Letters before the number in an ID",
    "blank_ids": "A joined row with no ID",
    "other_event": "Dates of something other than the outcome",
    "sheet_of": "The sheet of another file",
    "began": "The program began in",
    "joined_within": "Participants had joined within",
    "direction": "For counting deaths, the outcome is",
    "distinct": "Each person is in one row of",
    "confirm_with": "People are left out where the outcome disagrees with",
    "as_no": "Counted as not having the outcome",
    "no_answer": "Left out as not known",
    "total_row": "The label that counts everybody",
    "comparison_counts": "The comparison's typed counts",
    "date_order": "The order of dates",
    "day_zero": "Day numbers count from",
    "time_unit": "The unit of time",
    "decimal_mark": "The decimal mark",
    "multiply": "Figures are multiplied",
    "keep_codes": "Far-off values are real in",
}


def menu(name: str, label: str, options: Collection[Any], current: object, apply: Apply, **more: Any) -> None:
    """`options` are the values, or a dictionary of what to show for each."""
    values, shown = list(options), options if isinstance(options, dict) else {}
    index = values.index(current) if current in values else None
    widget = watch.bound(f"file-{name}", None if index is None else current, apply)
    st.selectbox(show.literal(label), values, index, lambda value: shown.get(value, value), **more, **widget)


def _set(source: Source, field: str, value: object) -> None:
    rereading.propose(reading.changed(source, **{field: value}))


def _reshape(source: Source, field: str, value: Any) -> None:
    if field == "header_row":
        value = value and [each.strip() for each in value.split(",")]
    # "" says not to turn the table. Any other blank leaves its choice open.
    rereading.propose(reading.reshaped(source, **{field: value if value or field == "turn" else None}))


def _encoding(source: Source) -> None:
    apply = partial(_reshape, source, "encoding")
    menu("encoding", "The text's encoding", _ENCODINGS, source.given.encoding or "", apply)


def _set_layout(source: Source, layout: Layout) -> None:
    rereading.propose(reading.with_layout(source, layout))


def shape(source: Source, found: Suggestion) -> None:
    """Which sheet, which header, and what a row holds."""
    show.html(show.element("p", source.name or source.called[:1].upper() + source.called[1:], "name"))
    held, recipe = shelf.get(source), found.recipe
    if held is None or (found.table is None and not recipe.seen_sheets and not recipe.header_row):
        return
    names = [each.declared.name for each in held.file.sheets(recipe)]
    if len(names) > 1 and (chosen := [each for each in recipe.sheet if each in names]):
        widget = watch.bound("file-sheets", chosen, partial(_reshape, source, "sheet"))
        st.multiselect("Sheets", names, chosen, width=260, **widget)
    if found.table:
        menu("layout", "Each row is", _LAYOUTS, found.layout, partial(_set_layout, source), width=340)
    if recipe.header_row:
        rows = ", ".join(recipe.header_row)
        widget = watch.bound("file-header", rows, partial(_reshape, source, "header_row"))
        advice = "Such as 3, or 3-4 for two rows, or 0 for none."
        st.text_input("Headings are in row", rows, width=170, autocomplete="off", help=advice, **widget)


def _filters_in_force(source: Source) -> None:
    """Only the manager may drop a filter. The values that are kept of one column go together."""
    conditions: dict[str, list[str]] = {}
    for where in source.given.where:
        conditions.setdefault(where.partition("=")[0], []).append(where)
    for at, own in enumerate(conditions.values()):
        drop = partial(_set, source, "where", [each for each in source.given.where if each not in own])
        label = show.literal(f"Drop the filter {quoted(filters_in_english(own))}")
        st.button(label, key=session.key_for(f"drop-filter-{at}"), on_click=drop, wrap=True)


def mends(source: Source, found: Suggestion) -> None:
    """The ways out of a refusal that lie in a choice."""
    field = found.error.field if found.error else ""
    # With no table, the other choices are not drawn, so those that can have lost it are offered here.
    if found.table is None and (field == "encoding" or source.given.encoding):
        _encoding(source)
    if found.table is None and source.given.turn:
        st.button("Do not turn the table", on_click=_reshape, args=(source, "turn", None))
    if field == "where":
        _filters_in_force(source)
    if found.error and source.given.named("adjust_for"):
        st.button("Stop comparing similar people", on_click=_set, args=(source, "adjust_for", None))
    if found.error and source.given.named("breakdown", "band"):
        dropped = partial(reading.changed, source, breakdown=None, band=None)
        st.button("Drop the kept breakdowns", on_click=lambda: rereading.propose(dropped()))


def _set_sides(source: Source, now: Recipe, field: str, value: Any) -> None:
    """Taking one arm's value for the other leaves that other to be found again."""
    changes: dict[str, object] = {field: value}
    if field == "program":
        changes["comparison"] = None if now.comparison in value else now.comparison
    else:
        changes["program"] = [each for each in now.program if each != value]
    rereading.propose(reading.changed(source, **changes))


def _set_type(source: Source, name: str, chosen: str) -> None:
    lists = {field: [each for each in getattr(source.given, field) if each != name] for field in _TYPES}
    rereading.propose(reading.changed(source, **lists | {chosen: [*lists[chosen], name]}), "A column's type")


def _values(source: Source, table: Table, recipe: Recipe) -> None:
    """The labels that mark each arm and period."""
    if recipe.arm and table.find(recipe.arm):
        labels = {each: each or "(blank)" for each in filters.labels_in(table, recipe.arm)}
        programs = [each for each in recipe.program if each in labels]
        with st.container(horizontal=True):
            widget = watch.bound("file-program", programs, partial(_set_sides, source, recipe, "program"))
            label = "Value for the program, or several"
            st.multiselect(label, labels, programs, labels.__getitem__, **widget)
            apply = partial(_set_sides, source, recipe, "comparison")
            menu("comparison", "Value for the comparison", labels, recipe.comparison, apply)
    if recipe.when and table.find(recipe.when) and not recipe.is_series:
        periods = filters.labels_in(table, recipe.when)
        with st.container(horizontal=True):
            for field, label in (("before_value", "Value for before"), ("after_value", "Value for after")):
                menu(field, label, periods, getattr(recipe, field), partial(_set, source, field))


def _more(source: Source, found: Suggestion) -> None:
    table, recipe = found.table, found.recipe
    assert table
    _values(source, table, recipe)
    names = [each.name for each in table.columns]
    if not (found.error and found.error.field == "where"):
        _filters_in_force(source)
    filters.draw("file-filter", table, recipe, names, source.given.where, partial(_set, source, "where"))
    with st.container(horizontal=True):
        key = session.key_for("typed-column")
        if name := st.selectbox("Change the type of a column", names, None, key=key):
            current = {"labels": "codes"}.get(kind := type_of(table[name], recipe), kind)
            menu(f"type-{names.index(name)}", "It holds", _TYPES, current, partial(_set_type, source, name))
    with st.container(horizontal=True):
        filled = [each for each in recipe.fill_down if each in names]
        widget = watch.bound("file-fill", filled, lambda chosen: _set(source, "fill_down", chosen or ""))
        st.multiselect("Copy labels into the blanks beneath, in", names, filled, **widget)
        own = {"": "No", BY_PERIOD: "Yes, its columns are years or other periods"}
        own |= {each.name: f"Yes, by {each.name}" for each in (table.unturned or table).columns}
        label = "Turn the table, as its groups are columns"
        menu("turn", label, own, recipe.turn or "", partial(_reshape, source, "turn"))
        if not found.recipe.seen_sheets:
            _encoding(source)
    if found.layout in ("long", "wide"):
        widget = watch.bound("file-person_time", recipe.person_time, partial(_set, source, "person_time"))
        st.checkbox("The totals are years of follow-up, not people", recipe.person_time, **widget)
    for field, said in _ANSWERS.items():
        if getattr(source.given, field) not in (None, ()):
            with st.container(horizontal=True, vertical_alignment="center"):
                show.text(f"{said}: {listed(source.given.named(field)) or 'a blank, or none'}.")
                st.button("Ask me again", key=f"ask-again-{field}", on_click=_set, args=(source, field, None))


def _paste_editor(source: Source) -> None:
    if held := shelf.get(source):
        text = held.data.decode()
        widget = watch.bound("mended-paste", text, partial(uploads.mend, source))
        st.text_area("The pasted table", text, height=160, **widget)
        st.button("Read it again")  # leaving the box is what commits it


def more(source: Source, found: Suggestion) -> None:
    if not source.name and found.layout not in (None, "people"):  # people's rows stay on the shelf alone
        show.folded("paste", "Correct the pasted table", lambda: _paste_editor(source))
    if found.table:
        show.folded("choices", "Filters, types and other choices", lambda: _more(source, found))
