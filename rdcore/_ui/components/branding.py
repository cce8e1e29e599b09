"""The manager's own marks on the brief."""

import datetime
from typing import Any

import streamlit as st

from rdcore._errors import InputError
from rdcore._render.theme import ACCENT
from rdcore._study import Paper, Study
from rdcore._study.logo import MAX_LOGO_BYTES, prepare_logo
from rdcore._ui import session
from rdcore._ui.components import fields, questions, show
from rdcore._ui.components.fields import Field

_PAPERS: dict[Paper, str] = {"letter": "US Letter", "a4": "A4"}


def _set(name: str, value: object) -> None:
    session.edit(name, lambda study: questions.setter(name)(study, value))


def _bound(name: str) -> dict[str, Any]:
    """The key and callback for a widget whose value is the field's."""
    key = fields.key_for(name)
    return {"key": key, "on_change": lambda: _set(name, st.session_state[key])}


def _logo(study: Study) -> None:
    key = fields.key_for("logo")

    def uploaded() -> None:
        st.session_state.pop("logo_problem", None)
        try:
            logo = prepare_logo(file.getvalue()) if (file := st.session_state[key]) else b""
        except InputError as error:
            st.session_state["logo_problem"] = str(error)
        else:
            _set("logo", logo)

    st.file_uploader(
        "Logo (PNG or JPEG)", key=key, on_change=uploaded, max_upload_size=MAX_LOGO_BYTES // 10**6
    )
    if st.session_state.get(key) and (problem := st.session_state.get("logo_problem")):
        show.problem(problem)
    if study.wording.branding.logo:
        st.image(study.wording.branding.logo, width=160, alt="Your logo")
        st.button(
            "Remove the logo",
            on_click=_set,
            args=("logo", b""),
        )


def draw(default_title: str) -> None:
    study = session.study()
    own = study.wording.branding
    for name, field in (
        ("title", Field("Title", own.title, example=default_title)),
        ("organization", Field("Organization", own.organization)),
        ("note", Field("A short note of your own", own.note, example="printed at the foot of page 1")),
        ("source", Field("Source line", own.source, example="where the data came from")),
    ):
        fields.entry(name, field, questions.setter(name))
    left, right = st.columns(2)
    with left:
        st.date_input(
            "Date (today if blank)",
            own.date,
            datetime.date(1900, 1, 1),
            datetime.date(2200, 1, 1),
            **_bound("date"),
        )
        fields.choice("paper", "Paper", _PAPERS, own.paper, questions.setter("paper"))
    with right:
        st.color_picker(
            "Accent colour (darkened if too pale to read)", own.accent or ACCENT, **_bound("accent")
        )
        questions.language()
    _logo(study)
