"""A table on the Data page: giving one, saying what it is, and what became of it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from rdcore._errors import listed, quoted
from rdcore._report import study_echo
from rdcore._ui import session, uploads, watch
from rdcore._ui.components import counts, show
from rdcore._ui.state import shelf
from rdcore._ui.state.work import Intent, Source, Work

_ROLES = {"add": "more people", "join": "more about the same people"}
_ANSWERS: dict[Intent, tuple[str, str]] = {
    "newer": (
        "Newer data for this study",
        "Keeps your filters, words, costs and branding, and shows what changed.",
    ),
    "new": ("A new study", "Starts with nothing from the open study. Undo brings that one back."),
}


def _freed(source: Source | None) -> list[Source]:
    """Those of a reading's files that are no longer in memory."""
    return [each for each in (source, *source.others) if shelf.get(each) is None] if source else []


def _pasted(text: str) -> None:
    if text.strip():
        session.refresh_fields()  # a paste may hold people's rows, so only the shelf keeps it
        uploads.receive("", text.encode("utf-8", "replace"))


def _first_of_several(work: Work) -> str | None:
    """The name of the study's first file, if it was read from several."""
    if work.file and work.file.others:
        return work.file.name
    return next(iter(dict(work.study.recipe.reading).get("label", ())), None) if work.study else None


def uploader() -> None:
    work, wanted = session.work(), uploads.awaited()
    is_first, freed = work.as_read is None, _freed(work.arriving)
    is_update = session.visit().expects_newer_data and not is_first
    if is_update and not (wanted or freed) and (first := _first_of_several(work)) is not None:
        label = f"First, the newer file in place of {quoted(first)}"
    elif is_update:
        label = "The newer file. We read it as we read this study's, and show what changed."
    elif wanted:
        label = f"Next, {_ROLES[wanted[0]]}: the newer file in place of {quoted(wanted[1])}"
    elif work.arriving:
        label = "The file that is asked for below" if freed else "Or start again from a corrected file"
    else:
        label = "A spreadsheet, a data file or a saved study" if is_first else "Newer data, or another study"
    is_awaited = wanted or ((is_first or is_update) and not work.arriving)
    with st.container(key="first-upload" if is_awaited else "upload", gap="xsmall"):
        uploads.box(show.literal(label), "uploader", uploads.receive)
        if is_first:
            show.hint("Excel, CSV, Stata or SPSS, laid out as you have it. Your file is never stored.")


def paste_box() -> None:
    label = "Paste cells from a spreadsheet, with their headings"
    st.text_area(label, height=120, **watch.bound("pasted", "", _pasted))
    st.button("Read the table")  # leaving the box is what commits it


def _ask_again(source: Source, purpose: str) -> None:
    names = [each.name for each in _freed(source)]
    again = f"Upload {listed(names)} again" if all(names) else "Paste the table again"
    show.notice(f"{again} {purpose}. A table is kept in memory only, and for 30 idle minutes at most.")


def ask_newer_or_new(what: str, answer: Callable[[Intent], None], *, key: str) -> None:
    """The question that other data raise while a study is open."""
    show.subheading(f"What should we do with {what}?")
    for place, (intent, (label, effect)) in zip(st.columns(2), _ANSWERS.items(), strict=True):
        with place.container(gap="xsmall"):
            chosen = partial(answer, intent)
            st.button(label, key=f"{key}-{intent}", on_click=chosen, width="stretch", type="primary")
            show.hint(effect)


def arriving(source: Source) -> None:
    """A table that cannot be shown yet."""
    with st.container():
        if _freed(source):
            _ask_again(source, "to go on")
        elif uploads.awaited():
            given = listed(each.called for each in (source, *source.others))
            show.text(f"We have {given}. This study was read from several files, so upload the next above.")
        else:
            ask_newer_or_new(source.called, partial(uploads.take_as, source), key="file")
    st.button("Set this table aside", on_click=uploads.set_aside, type="tertiary", icon=":material/close:")


def in_use(source: Source) -> None:
    """The table that the open study was read from."""
    work = session.work()
    show.subheading(f"What we read in {', '.join(each.called for each in (source, *source.others))}")
    if work.as_read:
        show.text(f"{study_echo(work.as_read).partition(':')[0]}.")
        counts.draw(work.as_read)
    if _freed(source):
        _ask_again(source, "to change how it is read")
        return
    reopen = partial(uploads.put_up, "Looking at the file again", source)
    st.button("Change how the file is read", icon=":material/table_edit:", on_click=reopen)
