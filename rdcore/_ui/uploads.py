"""Taking in an upload or a paste, and reading it whenever its choices change."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from rdcore import _saved
from rdcore._errors import InputError
from rdcore._examples import client_list
from rdcore._intake.choices import NOTHING_ACCEPTED
from rdcore._intake.grid.model import Progress
from rdcore._intake.pipeline import FileMapping
from rdcore._ui import session
from rdcore._ui.state import arrivals, reading, shelf, steps
from rdcore._ui.state.work import Source

_LEAST_PROGRESS = 0.02


def taken_from(file: UploadedFile) -> bytes:
    """The file's bytes. Streamlit's own copy, which would last as long as the session, is dropped."""
    context = get_script_run_ctx()
    if context and (remove := getattr(context.uploaded_file_mgr, "remove_file", None)):
        remove(context.session_id, file.file_id)
    session.refresh_fields()  # which empties the uploader
    return file.getvalue()


def _open_saved(data: bytes) -> None:
    try:
        session.replace_all("Opening a saved study", steps.opened(_saved.from_file(data), "saved"))
    except InputError as error:
        session.visit().problem = str(error)


def receive(name: str, data: bytes) -> None:
    """Take in a file, or with no name a paste. One that is already known only goes back on the shelf."""
    if name and _saved.is_study_file(data):
        _open_saved(data)
        return
    source, now, work = shelf.put(name, data), session.visit(), session.work()
    known = next((each for each in work.sources if each.digest == source.digest), None)
    if known and shelf.get(known) is None:
        shelf.move(source, known)
    elif now.expects_newer_data and work.as_read:
        session.replace_all(
            f"Reading {source.called}", replace(work, arriving=reading.as_newer_data(work, source))
        )
    else:
        session.replace_all(f"Reading {source.called}", arrivals.with_file(work, source))
    now.expects_newer_data = False


def mend(source: Source, text: str) -> None:
    """Put a corrected paste in its place, to be read with the answers already given."""
    work, put = session.work(), shelf.put("", text.encode("utf-8", "replace"))
    choices = source.choices.but(**NOTHING_ACCEPTED)
    mended = replace(source, key=put.key, digest=put.digest, choices=choices, is_read=False)
    is_waiting = work.arriving is not None and work.arriving.key == source.key
    session.replace_all(
        "The pasted table", replace(work, arriving=mended) if is_waiting else replace(work, file=mended)
    )


def with_progress(read: Callable[[Progress], FileMapping | None]) -> FileMapping | None:
    """What some reading gives, with a progress bar if it takes time."""
    bar, shown = st.empty(), 0.0

    def progress(share: float) -> None:
        nonlocal shown
        if abs(share - shown) >= _LEAST_PROGRESS:
            shown = share
            bar.progress(share, f"Reading the file: {share:.0%}")

    with st.spinner("Opening the file…"):
        mapping = read(progress)
    bar.empty()
    return mapping


def mapping_of(source: Source) -> FileMapping | None:
    """What a source's choices make of it."""
    return with_progress(partial(reading.mapping_of, source))


def _restock(source: Source) -> None:
    """Put the example's list back on the shelf, since nobody has a copy to upload."""
    if source.name == client_list.NAME and shelf.get(source) is None:
        put = shelf.put(source.name, client_list.data())
        if put.digest == source.digest:
            shelf.move(put, source)
        shelf.free([put.key])


def read_what_changed() -> None:
    """Bring the study up to date with its file. This completes a step, whichever page is open."""
    work = session.work()
    for source in work.sources:
        _restock(source)
        is_held = shelf.get(source) is not None  # any visit counts as use
        if is_held and source.intent and not source.is_read and (mapping := mapping_of(source)):
            _complete(source, mapping)


def _complete(source: Source, mapping: FileMapping) -> None:
    now = session.visit()
    if source not in now.work.sources:
        return
    try:
        read = arrivals.with_mapping(now.work, source, mapping)
    except InputError as error:
        read = arrivals.with_mapping(now.work, source, FileMapping(choices=source.choices, error=error))
        now.problem = str(error)
    if read.study != now.work.study:
        session.refresh_fields()
    now.work = read
