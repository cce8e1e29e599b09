"""Asks about a number such as 999 wherever its column is averaged or put in bands."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from rdcore._errors import quoted
from rdcore._intake.clients.suitable import Candidate
from rdcore._ui import watch
from rdcore._ui.components import show
from rdcore._ui.components.mapping.stepping import try_to_change
from rdcore._ui.state import reading
from rdcore._ui.state.work import Source


def _set(source: Source, name: str, is_blank: bool) -> None:
    others = [each for each in source.settled.blank_codes if each != name]
    try_to_change(
        reading.with_settled(source, blank_codes=[*others, *[name] * is_blank]), "Codes for a blank"
    )


def draw(source: Source, columns: Iterable[Candidate]) -> None:
    for column in (each for each in columns if each.odd_codes):
        codes, is_blank = " and ".join(column.odd_codes), column.name in source.settled.blank_codes
        if not is_blank:
            show.problem(
                f"{quoted(column.name)} holds {codes}, far from its other numbers. "
                "If that means “not known”, its averages and bands are wrong until you say so."
            )
        widget = watch.bound(f"blank-{column.name}", is_blank, partial(_set, source, column.name))
        st.checkbox(show.literal(f"Read {codes} in {column.name} as not known"), is_blank, **widget)
