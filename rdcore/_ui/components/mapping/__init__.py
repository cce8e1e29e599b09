"""Propose, then confirm: the panel that shows how a file was read, and lets every choice be changed."""

import streamlit as st

from rdcore._intake.choices import Question
from rdcore._study import Study
from rdcore._ui.components import show
from rdcore._ui.components.mapping import controls, views
from rdcore._ui.components.mapping.state import Upload, upload_for

_MOST_BUTTONS = 7


def confirm(data: bytes, *, key: str) -> Study | None:
    """Draw the panel. Returns None while a question or a refusal is on screen.

    `key` must be new for each upload.
    """
    upload = upload_for(data, key)
    # Each part keeps its place whatever is drawn in it, so that the folds stay open through a change.
    top, middle, bottom = st.container(), st.container(), st.container()
    with top:
        mapping = upload.mapping()
        if isinstance(mapping.error, Question):
            _ask(upload, mapping.error)
        elif mapping.error:
            show.problem(str(mapping.error))
        if mapping.error:
            views.undo_button(upload)
    with middle:
        if mapping.study:
            left, right = st.columns(2, gap="medium")
            with left:
                views.understood(upload, mapping.study)
            with right:
                views.sheet(mapping)
        else:
            views.sheet(mapping)
    if upload.file:
        with bottom, st.expander("Change how the file is read", key=f"{key}:fold"):
            controls.draw(upload, mapping)
    return mapping.study


def _ask(upload: Upload, question: Question) -> None:
    options = question.options
    if not options:
        show.problem(f"{question.prompt} No column fits. Open “Change how the file is read” below.")
        return
    show.subheading("A question about your file")
    label, widget = show.literal(question.prompt), upload.widget("answer")

    def answered() -> None:
        if (picked := st.session_state.get(widget)) is not None:
            upload.change(options[picked].applied(upload.choices))

    if len(options) <= _MOST_BUTTONS:
        names = [show.literal(option.label) for option in options]
        st.radio(label, range(len(options)), None, names.__getitem__, key=widget, on_change=answered)
    else:
        names = [option.label for option in options]
        st.selectbox(label, range(len(options)), None, names.__getitem__, key=widget, on_change=answered)
    show.hint("If none of these fits, open “Change how the file is read” below.")
