"""The control that makes a filter: some of a column's values, or the numbers or dates between two limits."""

from collections.abc import Callable, Sequence

import streamlit as st

from rdcore._recipe.cells import type_of
from rdcore._recipe.filters import Filter, with_filters
from rdcore._recipe.labels import commonest_spellings, is_blank
from rdcore._recipe.recipe import Recipe
from rdcore._recipe.table import Table
from rdcore._ui import session
from rdcore._ui.components import show

_MOST_VALUES = 1_000
_MOST_NUMBERS_LISTED = 10

Apply = Callable[[tuple[str, ...]], None]


def labels_in(table: Table, name: str, most: int | None = _MOST_VALUES) -> list[str]:
    """A column's labels in the whole file, with "" last if it has blanks."""
    values = dict(list(table.values(name).items())[:most])
    labels = {label for value, label in commonest_spellings(values).items() if not is_blank(value)}
    return sorted(labels, key=str.casefold) + [""] * any(map(is_blank, values))


def draw(
    name: str, table: Table, recipe: Recipe, columns: Sequence[str], where: Sequence[str], apply: Apply
) -> None:
    """`apply` gets `where` with one column's filters replaced. It outlives the page: no table in it."""
    chosen = st.selectbox("Use only some rows, by column", columns, None, key=session.key_for(name))
    if chosen is None:
        return
    column, prefix = table[chosen], session.key_for(f"{name}-{columns.index(chosen)}")
    kind, others = type_of(column, recipe), with_filters(table, where, [f"{chosen}="])[:-1]
    has_limits = kind == "dates" or (kind == "numbers" and column.distinct > _MOST_NUMBERS_LISTED)
    keys = {">=": f"{prefix}-least", "<=": f"{prefix}-most"}

    def submit() -> None:
        if has_limits:
            tests = [(sign, limit) for sign, key in keys.items() if (limit := st.session_state[key].strip())]
        else:
            sign = "!=" if st.session_state[f"{prefix}-leave-out"] else "="
            tests = [(sign, value) for value in st.session_state[f"{prefix}-values"]]
        apply((*others, *(str(Filter(chosen, *each)) for each in tests)))

    with st.form(prefix, border=False):
        if has_limits:
            labels = ("On or after", "On or before") if kind == "dates" else ("At least", "At most")
            example = "2024-07-01" if kind == "dates" else ""
            for place, label, key in zip(st.columns(2), labels, keys.values(), strict=True):
                place.text_input(label, key=key, placeholder=example, autocomplete="off")
        else:
            label, values = "Only these values", labels_in(table, chosen)
            st.multiselect(label, values, format_func=lambda each: each or "(blank)", key=f"{prefix}-values")
            st.checkbox("Leave these out instead", key=f"{prefix}-leave-out")
        st.form_submit_button("Apply the filter", on_click=submit)
    if column.distinct > _MOST_VALUES and not has_limits:
        show.hint(f"The first {_MOST_VALUES:,} values are listed.")
