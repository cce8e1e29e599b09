"""Taking in an upload or a paste. The reader is slow to load, so it is imported only once there is one."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from rdcore import _saved
from rdcore._ui import session, watch
from rdcore._ui.state import arrivals, example_list, shelf, steps
from rdcore._ui.state.work import Intent, Source

if TYPE_CHECKING:
    from rdcore._suggest.suggest import Suggestion


def taken_from(file: UploadedFile) -> bytes:
    """The file's bytes. Streamlit's own copy, which would last as long as the session, is dropped."""
    context = get_script_run_ctx()
    if context and (remove := getattr(context.uploaded_file_mgr, "remove_file", None)):
        remove(context.session_id, file.file_id)
    session.refresh_fields()  # which empties the uploader
    return file.getvalue()


def box(label: str, name: str, take: Callable[[str, bytes], object], **looks: Any) -> None:
    """An uploader that empties at once. `take` is given the file's name and bytes."""

    def uploaded(file: UploadedFile | None) -> None:
        if file:
            take(file.name, taken_from(file))

    st.file_uploader(label, **looks, **watch.bound(name, None, uploaded))


def shelved(name: str, data: bytes) -> Source | None:
    """A new Source for the data. If there is no room for them, the page says so."""
    with session.saying_why_not():
        return shelf.put(name, data)
    return None


def take_as(source: Source, intent: Intent, beside: Source | None = None) -> None:
    """Put a file up to be confirmed, once the manager has said what it is to the open study."""
    from rdcore._ui.state.other_files import as_newer_data

    work = session.work()
    with session.saying_why_not():
        waiting = as_newer_data(work, source, beside) if intent == "newer" else replace(source, intent=intent)
        put_up(f"Reading {(beside or source).called}", waiting)


def awaited() -> tuple[str, str] | None:
    """The role and the earlier name of a file that the waiting newer data still need."""
    work = session.work()
    if not (work.arriving and work.arriving.intent == "newer"):
        return None
    from rdcore._ui.state import other_files

    return other_files.awaited(work, work.arriving)


def put_up(step: str, source: Source | None) -> None:
    """Take a step that changes which table is waiting."""
    session.replace_all(step, replace(session.work(), arriving=source))


def set_aside() -> None:
    put_up("Setting a table aside", None)


def receive(name: str, data: bytes) -> None:
    """Take in a file, or with no name a paste. One that is already known only goes back on the shelf."""
    if name and _saved.is_study_file(data):
        with session.saying_why_not():
            session.replace_all("Opening a saved study", steps.opened(_saved.from_file(data), "saved"))
        return
    source, now, work = shelved(name, data), session.visit(), session.work()
    if source is None:
        return
    freed = (each for each in work.sources[::-1] if each.digest == source.digest and shelf.get(each) is None)
    known = next(freed, None)
    if work.arriving and awaited() and known not in (work.arriving, *work.arriving.others):
        take_as(work.arriving, "newer", source)
    elif known:
        shelf.move(source, known)
    elif now.expects_newer_data and work.as_read:
        take_as(source, "newer")
    else:
        session.replace_all(f"Reading {source.called}", arrivals.with_file(work, source))
    now.expects_newer_data = False


def mend(source: Source, text: str) -> None:
    """Put a corrected paste in its place, to be read with the answers already given."""
    if put := shelved("", text.encode("utf-8", "replace")):
        put_up("The pasted table", replace(source, key=put.key, digest=put.digest))


def suggestion(source: Source) -> "Suggestion | None":
    from rdcore._ui.state import reading

    with st.spinner("Reading the file…"):
        return reading.suggestion(source)


def keep_fresh() -> None:
    """Any visit counts as use."""
    for source in session.work().sources:
        shelf.get(source)
    example_list.put_back(session.work())
