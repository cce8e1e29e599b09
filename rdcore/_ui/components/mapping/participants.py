"""A file of participants alone: the comparison's counts are typed."""

import streamlit as st

from rdcore._intake.choices import Choices
from rdcore._ui import session
from rdcore._ui.components import show
from rdcore._ui.components.mapping.stepping import change
from rdcore._ui.state import reading
from rdcore._ui.state.work import Source

_FIELDS = {"events": "In the comparison: had the outcome", "total": "In the comparison: people in all"}


def _take(source: Source, keys: list[str]) -> None:
    counts = "/".join(st.session_state[key].strip() for key in keys)
    changed = reading.with_settled(
        source, comparison_counts=counts, comparison=None, group="", population_column=""
    )
    change(changed, "The comparison's counts")


def draw(source: Source, choices: Choices) -> None:
    show.hint(
        "Type the counts for people like them who did not take part, such as a waiting list or a statewide "
        "figure. They must be counted in the same way, and for as long."
    )
    keys = [session.key_for(f"comparison-{name}") for name in _FIELDS]
    typed = (choices.comparison_counts or "/").partition("/")[::2]
    with st.form(session.key_for("comparison"), border=False):
        for place, key, label, text in zip(st.columns(2), keys, _FIELDS.values(), typed, strict=True):
            place.text_input(label, text, key=key, autocomplete="off")
        st.form_submit_button("Use these counts", on_click=_take, args=(source, keys))
