"""What this visitor may do with the store, and how their study stands in it."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import streamlit as st

from rdcore import _store
from rdcore._errors import InputError
from rdcore._study.address import id_in
from rdcore._ui import session
from rdcore._web import key
from rdcore._web.owner import OWNER


def check_open() -> None:
    """Raises `Unavailable` if nobody can use the store just now."""
    _store.opened().stamp("")
    key.publishers_key()


def is_admitted() -> bool:
    now = session.visit()
    if now.is_publisher is None:
        now.is_publisher = OWNER.is_among(st.context.cookies)
    return now.is_publisher


@contextlib.contextmanager
def acting(tried: str = "") -> Iterator[None]:
    """One act of a publisher, which runs to its end. A second click waits for the first.

    Raises:
        InputError: The visitor has not been admitted, and `tried` is not the key.
    """
    now = session.visit()
    with session.uninterrupted(), now.publishing:
        if not is_admitted():
            key.DOORMAN.admit(tried)
            now.is_publisher = True
        yield


def lock() -> None:
    session.visit().is_publisher = False


def standing(publication_id: str) -> _store.Publication:
    """What is published there at this moment. Raises `InputError` if nothing is."""
    store = _store.opened()
    edition = (publication_id, store.stamp(publication_id))
    return session.kept("publication", edition, lambda: store.get(publication_id))


def own_publication() -> _store.Publication | None:
    """What stands at the open study's address."""
    with contextlib.suppress(InputError):
        return standing(id_in(address)) if (address := session.work().address) else None
    return None


def is_current(page: _store.Publication) -> bool:
    released = session.released()
    return page.content == session.kept("content", session.study(), lambda: _store.content_of(released))


def has_same_figures(page: _store.Publication) -> bool:
    released = session.released()
    return session.kept("same figures", (page, session.study()), lambda: page.has_figures_of(released))


def remember(publication: _store.Publication) -> None:
    """Tie the study to its page.

    Undo cannot unpublish, so the study's earlier steps get the address too. They do not get the stamp, and
    so cannot replace the page unasked.
    """
    session.mark_shared()
    now = session.visit()
    now.work = replace(now.work, address=publication.address, edition=publication.stamp)
    now.history = [
        replace(each, address=publication.address) if each.lineage == now.work.lineage else each
        for each in now.history
    ]
