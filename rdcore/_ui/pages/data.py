"""Data: upload, type or paste counts, or open an example; then say what they mean."""

import secrets
from dataclasses import dataclass

import streamlit as st

from rdcore import _saved
from rdcore._errors import InputError, quoted
from rdcore._examples import EXAMPLES
from rdcore._intake import template
from rdcore._report import study_echo
from rdcore._study import Study
from rdcore._ui import frame, session
from rdcore._ui.components import corrections, questions, show, typed_entry
from rdcore._ui.components.mapping import confirm

_UPLOAD, _TYPE, _PASTE = "Upload a file", "Type counts", "Paste a table"
_FEATURED_EXAMPLES = 3
_TEMPLATES = {
    "long": "One row for each group and arm",
    "wide": "One row for each group",
    "records": "One row for each person",
}


@dataclass(frozen=True, kw_only=True)
class _Given:
    """An upload or a paste. The uploader empties on a page switch, so its bytes wait here."""

    name: str
    data: bytes
    key: str


def _receive(slot: str, name: str, data: bytes) -> None:
    st.session_state.pop("saved_problem", None)
    if slot == "upload" and _saved.is_study_file(data):
        st.session_state.pop(slot, None)
        try:
            session.open_study(_saved.from_file(data), "saved")
        except InputError as error:
            st.session_state["saved_problem"] = str(error)
    else:
        st.session_state[slot] = _Given(name=name, data=data, key=f"{slot}:{secrets.token_hex(4)}")


def _uploaded() -> None:
    if file := st.session_state[session.entry_key("uploader")]:
        _receive("upload", file.name, file.getvalue())
    else:
        st.session_state.pop("upload", None)
        if session.visit().source != "typed":
            session.visit().unfinished = ""


def _pasted() -> None:
    if (text := st.session_state[session.entry_key("pasted")]).strip():
        _receive("paste", "", text.encode("utf-8", "replace"))
    else:
        st.session_state.pop("paste", None)


def _confirm(slot: str) -> bool:
    given: _Given | None = st.session_state.get(slot)
    if given is None:
        return False
    if given.name and not st.session_state.get(session.entry_key("uploader")):
        show.hint(f"Using {quoted(given.name)}. Upload another file to replace it.")
    if data := confirm(given.data, key=given.key):
        session.adopt(data, given.key)
    else:
        session.visit().unfinished = "The table on the Data page needs your attention first."
    return True


def _upload() -> bool:
    st.file_uploader(
        "A spreadsheet, a data file or a saved study", key=session.entry_key("uploader"), on_change=_uploaded
    )
    if problem := st.session_state.get("saved_problem"):
        show.problem(problem)
    if _confirm("upload"):
        return True
    show.hint("Excel, CSV, Stata, SPSS and more, laid out as you have it. Your file is never stored.")
    return False


def _paste() -> bool:
    st.text_area(
        "Paste cells from a spreadsheet, with their headings",
        key=session.entry_key("pasted"),
        on_change=_pasted,
        height=150,
        persist_state="session",
    )
    if "paste" not in st.session_state:
        st.button("Read the table")  # leaving the box is what commits it
    return _confirm("paste")


def _example_buttons(names: list[str]) -> None:
    for start in range(0, len(names), _FEATURED_EXAMPLES):
        for place, name in zip(st.columns(_FEATURED_EXAMPLES), names[start:], strict=False):
            with place.container(gap="xsmall"):
                if st.button(EXAMPLES[name].label, width="stretch", wrap=True):
                    frame.open_example(name)
                show.hint(EXAMPLES[name].about)


def _examples(*, featured: bool) -> None:
    names = list(EXAMPLES)
    if featured:
        show.subheading("Or open an example")
        _example_buttons(names[:_FEATURED_EXAMPLES])
    with st.expander("More examples" if featured else "Open an example instead"):
        _example_buttons(names[_FEATURED_EXAMPLES if featured else 0 :])
    with st.expander("Template files"), st.container(horizontal=True):
        for name, label in _TEMPLATES.items():
            st.download_button(label, template(name), f"template-{name}.csv", "text/csv", on_click="ignore")  # type: ignore[arg-type]


def _echo(study: Study) -> None:
    names, title = study.wording.arm_names, study.wording.branding.title
    sentences = [f"Open now: {title}."] if title and not session.visit().is_own else []
    sentences.append(f"{study_echo(study)}.")
    if programs := ", ".join(map(quoted, filter(None, names.programs))):
        sentences.append(f"Program: {programs}.")
    if names.comparison:
        sentences.append(f"Comparison: {quoted(names.comparison)}.")
    show.notice(" ".join(sentences))


def _start_afresh() -> None:
    generation, cleared = session.visit().generation, session.visit().times_cleared
    st.session_state.clear()
    st.query_params.clear()
    st.session_state["visit"] = session.Visit(generation=generation + 1, times_cleared=cleared + 1)


def open_typed(form: str) -> None:
    st.session_state.update({"way": _TYPE, "typed.form": form})
    frame.go("Data")


def _questions_and_way_on() -> None:
    now = session.visit()
    if not now.is_own:
        frame.provenance()
        corrections.draw()
    questions.ask()
    with st.container(horizontal=True):
        onward = st.button("See the results", type="primary")
        with st.popover("Start a new study"):
            st.button("Clear the counts, words and costs", on_click=_start_afresh)
    if onward and not now.unfinished:
        frame.go("Results")
    show.problem("The counts above are not complete. Fill in or fix each one." if onward else "")
    show.hint("Nothing is stored, so reloading starts afresh. The Share page can save your work as a file.")


def _way_in(way: str) -> bool:
    """Draw one way of giving the counts. Returns whether it is in use."""
    if way == _TYPE:
        typed_entry.draw()
        return True
    return _paste() if way == _PASTE else _upload()


def draw() -> None:
    now = session.visit()
    show.title("How much did your program change the risk?")
    show.text(
        "Give the counts. Get the difference, how sure it is, the cases it would prevent and a two-page "
        "brief."
    )
    way = st.segmented_control(
        "How to give the counts",
        [_UPLOAD, _TYPE, _PASTE],
        default=_UPLOAD,
        required=True,
        key="way",
        label_visibility="collapsed",
        persist_state="session",
    )
    # What varies sits in containers, so that the fields below keep their place while being typed in.
    with st.container():
        busy = _way_in(way)
        in_view = now.source == "typed" if way == _TYPE else not now.unfinished
        if now.study and in_view:
            if now.unfinished:  # in the echo's place, so that the questions do not jump at the last count
                show.notice("Waiting for the counts.")
            else:
                _echo(now.study)
    if now.study and in_view:
        _questions_and_way_on()
    _examples(featured=not busy and now.study is None)
