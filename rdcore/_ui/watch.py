"""Applies each widget's change exactly once.

Streamlit drops a run's callbacks if the next change arrives while they are running, as it does when
someone types fast. So each widget's last value is noted here, and every run first catches up.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from rdcore._ui import session
from rdcore._ui.session import Watched


def catch_up() -> None:
    """Apply whatever has changed in any widget since it was drawn."""
    now = session.visit()
    changed = [
        (each, value)
        for key, each in list(now.watched.items())
        if key in st.session_state and (value := each.read(st.session_state[key])) != each.seen
    ]
    with session.uninterrupted():
        for each, value in changed:
            each.seen = value
            each.apply(value)


def watch(
    key: str, shown: Any, apply: Callable[[Any], object], read: Callable[[Any], Any] = lambda value: value
) -> dict[str, Any]:
    """Note a widget that is about to be drawn with the value `shown`, and give its key and callback."""
    seen = read(st.session_state[key]) if key in st.session_state else shown
    session.visit().watched[key] = Watched(seen=seen, apply=apply, read=read)
    return {"key": key, "on_change": catch_up}


def bound(name: str, shown: Any, apply: Callable[[Any], object]) -> dict[str, Any]:
    """The key and callback for a widget that starts from `shown`, and whose changes go to `apply`."""
    return watch(session.key_for(name), shown, apply)
