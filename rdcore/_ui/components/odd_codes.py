"""Says where a number such as 999 is read as a blank, and lets the manager keep it."""

import contextlib
from collections.abc import Callable, Iterable
from functools import partial

import streamlit as st

from rdcore._errors import InputError
from rdcore._recipe.details import Details
from rdcore._ui import watch
from rdcore._ui.components import show
from rdcore._ui.state import looking, reading
from rdcore._ui.state.work import Source

_MOST_NAMED = 4


def far_off(details: Details, names: Iterable[str]) -> dict[str, list[str]]:
    """The far-off codes and dates of those columns that have any."""
    found = {}
    for name in () if looking.is_very_long(details) else names:
        with contextlib.suppress(InputError):  # which is said where the column is used
            found[name] = details.typed(name).far_off
    return {name: codes for name, codes in found.items() if codes}


def _set(source: Source, take: Callable[[Source, str], object], name: str, is_blank: bool) -> None:
    lists = {"blank_codes": is_blank, "keep_codes": not is_blank}
    changes = {
        field: [each for each in getattr(source.given, field) if each != name] + [name] * has_it
        for field, has_it in lists.items()
    }
    take(reading.changed(source, **changes), "Codes for a blank")


def draw(
    source: Source, details: Details, names: Iterable[str], take: Callable[[Source, str], object]
) -> None:
    for name, codes in far_off(details, names).items():
        is_blank = name not in source.given.keep_codes
        label = f"Read {' and '.join(codes[:_MOST_NAMED])} in {name} as not known: it is far from the rest"
        widget = watch.bound(f"blank-{name}", is_blank, partial(_set, source, take, name))
        st.checkbox(show.literal(label), is_blank, **widget)
