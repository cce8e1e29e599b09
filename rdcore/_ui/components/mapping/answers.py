"""Answers about a file that no other control shows, each of which can be taken back."""

import streamlit as st

from rdcore._errors import quoted
from rdcore._intake.choices import Choices
from rdcore._intake.event_rule import FILLED
from rdcore._ui.components import show
from rdcore._ui.components.mapping.stepping import change
from rdcore._ui.state import reading
from rdcore._ui.state.work import Source


def _in_words(choices: Choices) -> dict[str, str]:
    """What each answer that was given says, by the name of its choice."""
    rule = "filled in" if choices.event_when == FILLED else choices.event_when
    said = {
        "id": f"Rows with the same {quoted(choices.id)} are one person."
        if choices.id
        else "Each row counts alone.",
        "event_when": f"The outcome happened where its column is {rule}.",
        "date_order": f"Dates put the {'day' if choices.date_order == 'dmy' else 'month'} first.",
        "comparison_counts": "The comparison's counts are typed.",
        "total_row": f"The rows of {quoted(choices.total_row)} count everybody."
        if choices.total_row
        else "No row counts everybody.",
        "hidden_rows": f"Hidden rows are {'left out' if choices.hidden_rows == 'skip' else 'counted'}.",
    }
    return {name: text for name, text in said.items() if getattr(choices, name) is not None}


def draw(source: Source) -> None:
    for name, text in _in_words(source.choices).items():
        with st.container(horizontal=True, vertical_alignment="center"):
            show.text(text)
            without = reading.choosing(source, source.choices.but(**{name: None}))
            st.button("Ask me again", key=f"ask-again-{name}", on_click=change, args=(without,))
