"""What only a publisher may do: each act asks for the key until it has been given."""

from collections.abc import Callable

import streamlit as st

from rdcore import _store
from rdcore._errors import InputError
from rdcore._report import date_in_english
from rdcore._ui import publisher, session
from rdcore._ui.components import show
from rdcore._ui.state import steps

_REOPENED = (
    "Reopening gives the study as readers see it. For newer data, your saved study is better: it also "
    "knows how your file was read. Undo brings back the study that is open now."
)


def act(
    name: str, button: str, do: Callable[[], object], fields: Callable[[], object] = lambda: None
) -> None:
    """A form with one button. The tab keeps no draft of its fields, so the key is never stored there."""
    with st.form(f"publisher-{name}", border=False):
        fields()
        with st.container(horizontal=True, vertical_alignment="bottom"):
            tried = ""
            if not publisher.is_admitted():
                label, key = "Publisher's key", f"key-{name}"
                tried = st.text_input(label, type="password", key=key, autocomplete="current-password")
            is_pressed = st.form_submit_button(button)
    problem = ""
    if is_pressed:
        try:
            with publisher.acting(tried):
                do()
        except InputError as error:
            problem = str(error)
        else:
            st.rerun()
    show.problem(problem)


def dated(listing: _store.Listing) -> str:
    day = date_in_english((listing.updated or listing.published).isoformat())
    return f"{'Updated' if listing.updated else 'Published'} on {day}."


def withdrawal(listing: _store.Listing, place: str) -> None:
    name = f"sure-{place}-{listing.id}"

    def withdraw() -> None:
        if not st.session_state[name]:
            raise InputError("Nothing was withdrawn. Tick the box first, since this cannot be undone.")
        _store.opened().withdraw(listing.id, session.today())

    label = "Delete the page for good. Its address will say that it was withdrawn."
    act(f"withdraw-{place}", "Withdraw the page", withdraw, fields=lambda: st.checkbox(label, key=name))


def _reopen(listing: _store.Listing) -> None:
    with session.saying_why_not(), publisher.acting():
        work = steps.opened(publisher.standing(listing.id).reopened(), "saved")
        session.replace_all("Reopening a published page", work)


def _chosen(listed: list[_store.Listing]) -> None:
    by_id, label = {each.id: each for each in listed}, f"{len(listed):,} published on this site"
    picked = st.selectbox(label, by_id, 0, lambda each: f"{by_id[each].title} ({each})", "listed-publication")
    chosen = by_id[picked]
    st.code(chosen.address, language=None, wrap_lines=True)
    show.hint(f"{dated(chosen)} {_REOPENED}")
    st.button("Reopen it", on_click=_reopen, args=(chosen,))
    withdrawal(chosen, "listed")


def _list() -> None:
    try:
        publisher.check_open()
        listed = _store.opened().listing() if publisher.is_admitted() else None
        regraded = _store.opened().regraded() if listed else []
    except _store.Unavailable as error:
        show.hint(str(error))
        return
    if listed is None:
        act("list", "Show the list", lambda: None)
        return
    for notice in regraded:
        show.problem(notice)
    _chosen(listed) if listed else show.text("Nothing is published on this site.")
    st.button("Forget the key in this tab", on_click=publisher.lock)


def draw() -> None:
    show.folded("publications", "Pages published on this site", _list)
