"""The manager's own marks on the brief."""

import datetime
from functools import partial
from typing import Any

import streamlit as st

from rdcore._render.theme import ACCENT
from rdcore._study import Paper
from rdcore._study.edits import with_fields
from rdcore._study.logo import MAX_LOGO_BYTES, prepare_logo
from rdcore._study.wording import Layout
from rdcore._ui import exports, session, uploads, watch
from rdcore._ui.components import fields, questions, show
from rdcore._ui.state import steps

_PAPERS: dict[Paper, str] = {"letter": "US Letter", "a4": "A4"}
_LAYOUTS: dict[Layout, str] = {"full": "Full brief", "one-page": "One page"}
_REQUEST = ("request", "about", "contact")
_ENTRIES = ("title", "organization", "note", "source")
_DATES = datetime.date(1900, 1, 1), datetime.date(2200, 1, 1)


def _bound(step: str, name: str, shown: object) -> dict[str, Any]:
    """The key and callback for a widget whose value is the study's field."""
    return watch.bound(name, shown, lambda value: session.set_fields(step, **{name: value}))


def _take_logo(_: str, data: bytes) -> None:
    """The uploader empties at once, so a refused picture can never take the good one with it."""
    session.edit("The logo", lambda study: with_fields(study, logo=prepare_logo(data)))


def layout() -> None:
    fields.choice("layout", "Length", _LAYOUTS, session.study().wording.branding.layout)


def _request() -> None:
    show.hint("These are printed as your agency's own words. rdcore recommends nothing.")
    fields.entries(*_REQUEST)


def draw() -> None:
    study = session.study()
    own = study.wording.branding
    fields.folded("request", "Add your request and whom to call", *_REQUEST, draw=_request)
    with fields.fold("Edit title, logo or language", *_ENTRIES):
        fields.entries(*_ENTRIES)
        questions.language()
        if study.wording.language != "en" and not steps.can_be_translated(study):
            show.hint("Your own words are not translated. If they are in English, retype them.")
        else:
            st.empty()
        fields.choice("paper", "Paper", _PAPERS, own.paper)
        left, right = st.columns(2)
        left.date_input("Date (today if blank)", own.date, *_DATES, **_bound("The date", "date", own.date))
        accent, has_link = own.accent or ACCENT, exports.links_in_pdf()
        right.color_picker("Accent colour", accent, **_bound("The accent colour", "accent", accent))
        label = "Put the link in the PDF, with a QR code if it is short enough"
        st.checkbox(label, has_link, **_bound("The link in the PDF", "link_in_pdf", has_link))
        uploads.box("Logo (PNG or JPEG)", "logo", _take_logo, max_upload_size=MAX_LOGO_BYTES // 10**6)
        if own.logo:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.image(own.logo, width=160, alt="Your logo")
                remove = partial(session.set_fields, "Removing the logo", logo=b"")
                st.button("Remove the logo", on_click=remove)
