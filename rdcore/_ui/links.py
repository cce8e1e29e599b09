"""A shared link or a publication in the address, and the reading view that it opens."""

from dataclasses import dataclass, replace

import streamlit as st

from rdcore import _saved, _store
from rdcore._errors import InputError
from rdcore._read import memory
from rdcore._saved.mapping import encode
from rdcore._study import Study
from rdcore._study.address import id_in
from rdcore._ui import publisher, session
from rdcore._ui.state import steps
from rdcore._ui.state.work import Work

_PUBLISHED = "p="  # starts the token of a publication. A link's token has no "="
_MEMORY_FOR_A_SAVED_BYTE = 120  # as measured, with the results and their wording


@dataclass(eq=False)
class _Opened:
    study: Study
    work: Work


def _opened(token: str, found: _store.Publication | None) -> _Opened:
    if found is None:
        study = _saved.from_token(token)
        opened = _Opened(study, steps.opened(study, "link", token))
    else:
        study = found.study()
        sent = replace(study, sender=study.wording.branding)
        opened = _Opened(study, steps.opened(sent, "publication", token))
    size = len(encode(study)) - len(study.wording.branding.logo) * 4 // 3  # a logo is saved as base64
    memory.claim(opened, size * _MEMORY_FOR_A_SAVED_BYTE, "study")
    return opened


def _read(token: str) -> None:
    """Open a token, unless it is open. A publication is asked for each time, since it may have changed."""
    now = session.visit()
    try:
        found = None
        if token.startswith(_PUBLISHED):
            if not (publication_id := id_in(token.removeprefix(_PUBLISHED))):
                raise InputError("Nothing is published at this address. Check it, or ask whoever sent it.")
            found = publisher.standing(publication_id)
        now.publication = found
        opened = session.kept("as-sent", (token, found), lambda: _opened(token, found))
    except InputError as error:
        leave()
        now.problem = str(error)
        return
    now.as_sent, fresh = opened.study, opened.work
    is_open = now.work.is_reading and now.work.reference == token
    if not is_open or (found and fresh.as_read != now.work.as_read):
        session.replace_all("Opening a link", fresh)


def leave() -> None:
    """Close the reading view. Whatever the tab held before comes back."""
    now = session.visit()
    if now.work.is_reading:
        now.work = now.history.pop() if now.history else Work()
        session.refresh_fields()


def take_copy() -> None:
    now = session.visit()
    now.work = replace(now.work, is_reading=False)


def follow_address(*, is_home: bool) -> None:
    """Open the link in the address, once. On any page but the first, that takes a copy."""
    now, token = session.visit(), st.query_params.get("s", "")
    if published := st.query_params.get("p", ""):
        token = _PUBLISHED + (id_in(published) or published[:40])
    with session.uninterrupted():
        is_new = now.token_seen is None or token not in ("", now.token_seen)
        if is_new:
            now.token_seen = token
            _read(token) if token else leave()
        elif now.work.is_reading:
            _read(now.work.reference)
        if now.work.is_reading and not is_home:
            take_copy()
    # A link stays in the address only while it is being read, or complained of.
    if now.work.is_reading and not token:
        name = "p" if now.work.origin == "publication" else "s"
        st.query_params[name] = now.work.reference.removeprefix(_PUBLISHED)
    elif token and not (now.work.is_reading or now.problem):
        for name in ("s", "p"):
            st.query_params.pop(name, None)
