"""The control that makes a filter: some of a column's values, or the numbers or dates between two limits."""

from collections.abc import Callable, Sequence

import streamlit as st

from rdcore._intake.pipeline import FileMapping
from rdcore._intake.table.filters import Filter
from rdcore._intake.table.model import Column
from rdcore._ui import session
from rdcore._ui.components import show

_MOST_VALUES = 1_000
_MOST_NUMBERS_LISTED = 10
_BLANK = ""

Apply = Callable[[list[str]], None]


def whole_column(mapping: FileMapping, name: str) -> Column | None:
    """A column with every value in the file, where the file has been read that far."""
    column = mapping.table.find(name) if mapping.table else None
    if column and mapping.roster:
        return mapping.roster.column(column.name)
    return (mapping.loaded.find(name) if mapping.loaded else None) or column


def values_of(column: Column) -> list[str]:
    return column.levels if len(column.values) <= _MOST_VALUES else list(column.values)[:_MOST_VALUES]


def _keeping(name: str, values: Sequence[str], key: str, leave_out: str, apply: Apply) -> None:
    chosen = st.session_state[key]
    if st.session_state[leave_out]:
        apply([str(Filter(name, value, "!=")) for value in chosen])
    elif len(chosen) == 1:
        apply([str(Filter(name, chosen[0]))])
    elif chosen:
        apply([str(Filter(name, value, "!=")) for value in values if value not in chosen])


def _by_value(column: Column, prefix: str, apply: Apply) -> None:
    values = [
        *sorted(values_of(column), key=str.casefold),
        *([_BLANK] if column.values.total() < len(column.rows) else []),
    ]
    key, leave_out = f"{prefix}-values", f"{prefix}-leave-out"
    st.multiselect("Only these values", values, format_func=lambda value: value or "(blank)", key=key)
    st.checkbox("Leave these out instead", key=leave_out)
    st.form_submit_button(
        "Apply the filter", on_click=_keeping, args=(column.name, values, key, leave_out, apply)
    )


def _between(name: str, keys: dict[str, str], apply: Apply) -> None:
    limits = {sign: st.session_state[key].strip() for sign, key in keys.items()}
    apply([str(Filter(name, limit, sign)) for sign, limit in limits.items() if limit])


def _by_limits(column: Column, prefix: str, apply: Apply, *, is_date: bool) -> None:
    labels, example = (
        (("On or after", "On or before"), "2024-07-01") if is_date else (("At least", "At most"), "")
    )
    keys = {">=": f"{prefix}-least", "<=": f"{prefix}-most"}
    for place, label, key in zip(st.columns(2), labels, keys.values(), strict=True):
        place.text_input(label, key=key, placeholder=example, autocomplete="off")
    st.form_submit_button("Apply the filter", on_click=_between, args=(column.name, keys, apply))


def draw(name: str, mapping: FileMapping, columns: Sequence[str], apply: Apply) -> None:
    """`apply` gets the new filters. It outlives the page, so it must not hold the mapping."""
    chosen = st.selectbox("Use only some rows, by column", columns, None, key=session.key_for(name))
    column = whole_column(mapping, chosen) if chosen else None
    if column is None:
        return
    prefix, is_date = session.key_for(f"{name}-{columns.index(column.name)}"), column.holds_dates
    with st.form(prefix, border=False):
        if is_date or (
            column.shape != "text" and len(column.values) > _MOST_NUMBERS_LISTED and not column.is_label
        ):
            _by_limits(column, prefix, apply, is_date=is_date)
        else:
            _by_value(column, prefix, apply)
    if len(column.values) > _MOST_VALUES and column.shape == "text" and not is_date:
        show.hint(f"The first {_MOST_VALUES:,} values are listed.")
