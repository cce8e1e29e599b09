"""A shared link in the address, and the reading view that it opens."""

from dataclasses import replace

import streamlit as st

from rdcore import _saved
from rdcore._errors import InputError
from rdcore._ui import session
from rdcore._ui.state import steps
from rdcore._ui.state.work import Work


def _open(token: str) -> None:
    try:
        session.replace_all("Opening a link", steps.opened(_saved.from_token(token), "link", token))
    except InputError as error:
        leave()
        session.visit().problem = str(error)


def leave() -> None:
    """Close the reading view. Whatever the tab held before comes back."""
    now = session.visit()
    if now.work.is_reading:
        now.work = now.history.pop() if now.history else Work()
        session.refresh_fields()


def take_copy() -> None:
    now = session.visit()
    now.work = replace(now.work, is_reading=False)


def _arrive(token: str) -> None:
    work = session.work()
    if not token:
        leave()
    elif not (work.is_reading and work.reference == token):
        _open(token)


def _write_address(token: str) -> None:
    """A link stays in the address only while it is being read, or complained of."""
    now = session.visit()
    if now.work.is_reading:
        if not token:
            st.query_params["s"] = now.work.reference
    elif token and not now.problem:
        del st.query_params["s"]


def follow_address(*, is_home: bool) -> None:
    """Open the link in the address, once. On any page but the first, that takes a copy."""
    now, token = session.visit(), st.query_params.get("s", "")
    with session.uninterrupted():
        if now.token_seen is None or token not in ("", now.token_seen):
            now.token_seen = token
            _arrive(token)
        if now.work.is_reading and not is_home:
            take_copy()
    _write_address(token)
