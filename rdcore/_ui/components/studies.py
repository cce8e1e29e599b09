"""The list of kept studies: open, rename, duplicate and delete."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from rdcore import _saved
from rdcore._api.folder import DAYS_DELETED, Entry, Folder, stamp_of
from rdcore._errors import InputError, quoted
from rdcore._study.edits import with_fields
from rdcore._ui import comparing, frame, keeping, session
from rdcore._ui.components import publications, show
from rdcore._ui.components.show import element
from rdcore._ui.state import listing

IN_VIEW = 5
_SECONDS_TO_UNDO = 120  # after that, a deleted study is offered only under the list
_LONGEST_TITLE = 290  # leaves room for " (copy)"


def _doing(act: Callable[[], object]) -> None:
    with session.uninterrupted(), session.saying_why_not():
        session.visit().problem = ""
        act()


def _rename(folder: Folder, name: str, key: str) -> None:
    title = st.session_state[key]
    if keeping.is_open(folder, name):
        session.set_fields("Renaming the study", title=title)
    else:
        data = folder.read(name)
        renamed = _saved.to_file(with_fields(_saved.from_file(data), title=title))
        if not folder.replaces(name, stamp_of(data), renamed):
            raise InputError("It was not renamed: its file is in use, or cannot be written.")
    session.refresh_fields()


def _duplicate(folder: Folder, name: str, title: str) -> None:
    """The copy has no address, so that publishing it cannot replace the original's page."""
    title = f"{title[:_LONGEST_TITLE]} (copy)"
    study = with_fields(_saved.from_file(folder.read(name)), title=title)
    folder.add(title, _saved.to_file(replace(study, address="", edition="")))
    session.refresh_fields()


def _delete(folder: Folder, name: str) -> None:
    was_open = keeping.is_open(folder, name)
    folder.delete(name)
    session.refresh_fields()
    if was_open:
        session.start_afresh()


def _button(label: str, key: str, act: Callable[[], object]) -> None:
    st.button(label, key=key, on_click=_doing, args=(act,), width="stretch")


def _mark(entry: Entry) -> str:
    """For a widget's key. A click must stay with its file, even if the list has moved."""
    return stamp_of(entry.name.encode(errors="replace"))


def _row(folder: Folder, entry: Entry, title: str, about: listing.About) -> None:
    mark, name, file = _mark(entry), element("p", title, "name"), f"File: {listing.file_name(entry)}"
    with st.container(key=f"study-{mark}", horizontal=True, vertical_alignment="center"):
        if about.problem:
            problem = element("p", f"{about.problem} It is left as it is.")
            show.html(name + problem + element("p", file, "hint"))
            return
        facts = " · ".join([*about.facts, *["Open in this tab"] * (entry.name == keeping.open_name())])
        badges = element("span", about.grade, f"badge {about.badge}") + element("span", facts, "hint")
        show.html(f'{name}{element("p", about.finding)}<div class="badges">{badges}</div>')
        if st.button("Open", key=f"open-{mark}"):
            _doing(partial(keeping.open_study, folder, entry.name))
            if not session.visit().problem:
                frame.go("Results")
            st.rerun()
        with st.popover("More", key=session.key_for(f"more-{mark}")):
            key = session.key_for(f"name-{mark}-{stamp_of(about.title.encode())}")
            with st.form(f"rename-{mark}", border=False):
                st.text_input("Name, which is also the brief's title", about.title, key=key)
                rename = partial(_rename, folder, entry.name, key)
                st.form_submit_button("Rename", on_click=_doing, args=(rename,), width="stretch")
            _button("Duplicate", f"duplicate-{mark}", partial(_duplicate, folder, entry.name, about.title))
            _button("Delete", f"delete-{mark}", partial(_delete, folder, entry.name))
            show.hint(file)


def _in_view(titles: dict[Entry, str], name: str) -> list[Entry]:
    if len(titles) <= IN_VIEW:
        return list(titles)
    with st.container(horizontal=True):
        sought = st.text_input("Find a study by name", key=f"sought-{name}").casefold().strip()
        found = [entry for entry, title in titles.items() if sought in title.casefold()]
        pages = {
            at: f"{min(at + 1, len(found))} to {min(at + IN_VIEW, len(found))} of {len(found):,}"
            for at in range(0, len(found) or 1, IN_VIEW)
        }
        key = f"{name}-{len(found)}"
        start = st.selectbox("Show", pages, format_func=pages.__getitem__, key=key, width=170)
    return found[start : start + IN_VIEW]


def _deleted_row(folder: Folder, entry: Entry, words: str, place: str) -> None:
    with st.container(key=f"{place}-{_mark(entry)}", horizontal=True, vertical_alignment="center"):
        show.text(words)
        restore = partial(folder.restore, entry.name)
        st.button("Bring it back", key=f"restore-{place}-{_mark(entry)}", on_click=_doing, args=(restore,))


def _deleted(folder: Folder, deleted: list[Entry]) -> None:
    titles = session.kept_each("deleted", deleted, partial(listing.title_in, folder.bin))
    for entry in _in_view(titles, "deleted"):
        _deleted_row(folder, entry, f"{titles[entry]} · deleted {listing.saved_at(entry)}", "deleted")


def _list(folder: Folder, titles: dict[Entry, str], deleted: list[Entry]) -> None:
    with st.container():
        if deleted and time.time() - deleted[0].changed < _SECONDS_TO_UNDO:
            title = quoted(listing.title_in(folder.bin, deleted[0]))
            _deleted_row(folder, deleted[0], f"{title} was deleted.", "just-deleted")
    shown = _in_view(titles, "kept")
    for entry, about in session.kept_each("abouts", shown, partial(listing.about, folder)).items():
        _row(folder, entry, titles[entry], about)
    if len(titles) > 1 and st.button("Compare programs", icon=":material/compare_arrows:"):
        frame.go("Compare")
    if deleted:
        show.folded("deleted", f"Deleted in the last {DAYS_DELETED} days", partial(_deleted, folder, deleted))
    show.hint(f"These files hold every count, small ones too, and no person's row. They are in {folder.path}")


def draw(*, is_folded: bool) -> bool:
    """Whether there was a list to draw."""
    folder = keeping.folder()
    if folder is None:
        if keeping.asks_for_key():
            ask = partial(publications.act, "studies", "Show the studies", lambda: None)
            show.folded("studies-key", "Studies kept on this site", ask)
        return False
    try:
        titles, deleted = comparing.kept_titles(folder), folder.deleted()
    except InputError as error:
        show.problem(str(error))
        return False
    if not (titles or deleted):
        return False
    if is_folded:
        show.folded("studies", "Your studies", partial(_list, folder, titles, deleted))
    else:
        with st.container(key="card-studies"):
            show.subheading("Your studies")
            _list(folder, titles, deleted)
    return True
