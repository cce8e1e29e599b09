"""The question that other data raise while a study is open."""

from collections.abc import Callable

import streamlit as st

from rdcore._ui.components import show
from rdcore._ui.state.work import Intent

_ANSWERS: dict[Intent, tuple[str, str]] = {
    "newer": (
        "Newer data for this study",
        "Keeps your filters, words, costs and branding, and shows what changed.",
    ),
    "new": ("A new study", "Starts with nothing from the open study. Undo brings that one back."),
}


def ask(what: str, answer: Callable[[Intent], None], *, key: str) -> None:
    show.subheading(f"What should we do with {what}?")
    for place, (intent, (label, effect)) in zip(st.columns(2), _ANSWERS.items(), strict=True):
        with place.container(gap="xsmall"):
            st.button(
                label, key=f"{key}-{intent}", on_click=answer, args=(intent,), width="stretch", type="primary"
            )
            show.hint(effect)
