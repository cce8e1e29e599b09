"""An editable grid of text that survives a page switch, which Streamlit's own does not."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

Rows = list[list[str]]


@dataclass(kw_only=True)
class _Sheet:
    base: Rows  # what the widget was given; it reports edits against this
    rows: Rows
    version: int = 0


def replace_rows(name: str, rows: Rows) -> None:
    sheet = st.session_state[f"sheet.{name}"]
    sheet.base, sheet.rows, sheet.version = rows, rows, sheet.version + 1


def grid(
    name: str,
    columns: Sequence[str],
    start: Rows,
    *,
    on_change: Callable[[Rows], object],
    fixed: Sequence[str] = (),
) -> Rows:
    """The rows as they stand. With `fixed` columns, which cannot be edited, no rows can be added."""
    import pandas as pd

    sheet: _Sheet = st.session_state.setdefault(f"sheet.{name}", _Sheet(base=start, rows=start))
    key = f"editor.{name}.{sheet.version}"
    if key not in st.session_state:
        sheet.base = sheet.rows

    def changed() -> None:
        edits = st.session_state[key]
        records = [
            dict(zip(columns, row, strict=True)) | edits["edited_rows"].get(at, {})
            for at, row in enumerate(sheet.base)
        ]
        kept = [record for at, record in enumerate(records) if at not in edits["deleted_rows"]]
        sheet.rows = [
            [str(record.get(column) or "") for column in columns] for record in kept + edits["added_rows"]
        ]
        on_change(sheet.rows)

    st.data_editor(
        pd.DataFrame(sheet.base, columns=list(columns), dtype=str),
        key=key,
        on_change=changed,
        num_rows="fixed" if fixed else "dynamic",
        disabled=list(fixed),
        hide_index=True,
        placeholder="",
        alt="Counts, one row each",
    )
    return sheet.rows
