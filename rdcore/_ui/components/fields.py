"""Widgets that edit the Study.

Changes are applied in callbacks, which run even when the same click leaves the page. Numbers are typed
as text and checked here: a bounded number widget would let the page run on its previous value.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeVar

import streamlit as st

from rdcore._study import Study, typed
from rdcore._ui import session
from rdcore._ui.components import show

_Option = TypeVar("_Option")


def _as_typed(text: str, _: str) -> str:
    return text


@dataclass(frozen=True)
class Field:
    label: str
    value: str | float | None = None
    parse: Callable[[str, str], Any] = _as_typed
    example: str = ""
    help: str | None = None

    @property
    def shown(self) -> str:
        if self.value is None or isinstance(self.value, str):
            return self.value or ""
        number = self.value * 100 if self.parse is typed.percent else self.value
        return f"{Decimal(f'{number:.15g}'):,f}"

    def read(self, text: str) -> Any:
        """A blank number is None, never zero."""
        return self.parse(text, self.label) if text.strip() or self.parse is _as_typed else None

    def draw(self, key: str, on_change: Callable[[], Any] | None = None) -> str:
        return st.text_input(
            show.literal(self.label),
            self.shown,
            key=key,
            on_change=on_change,
            placeholder=self.example,
            help=self.help,
            autocomplete="off",
            persist_state="session",
        )


def key_for(name: str) -> str:
    return f"{name}@{session.visit().generation}"


def complaint(name: str) -> None:
    refused = session.visit().refused.get(name)
    show.problem(refused.message if refused else "")


def together(name: str, fields: Mapping[str, Field], apply: Callable[..., Study]) -> None:
    """Fields in a row that only make sense together. `apply` takes the study, then each by its name."""
    keys = {each: key_for(f"{name}.{each}") for each in fields}

    def changed() -> None:
        texts = {each: st.session_state.get(key, fields[each].shown) for each, key in keys.items()}
        session.edit(
            name,
            lambda study: apply(study, **{each: fields[each].read(text) for each, text in texts.items()}),
        )

    places = st.columns(len(fields), vertical_alignment="bottom") if len(fields) > 1 else [st.container()]
    for place, (each, field) in zip(places, fields.items(), strict=True):
        with place:
            field.draw(keys[each], changed)
    complaint(name)


def entry(name: str, field: Field, apply: Callable[[Study, Any], Study]) -> None:
    together(name, {"value": field}, lambda study, value: apply(study, value))


def choice(
    name: str,
    label: str,
    options: Mapping[_Option, str],
    current: _Option | None,
    apply: Callable[[Study, _Option], Study],
    *,
    menu: bool = False,
    help: str | None = None,
) -> None:
    """Radio buttons, or a menu where the options are many or are users' own text."""
    key, values, labels = key_for(name), list(options), list(options.values())

    def changed() -> None:
        picked = values[st.session_state[key]]
        session.edit(name, lambda study: apply(study, picked))

    # The same choice can be made on several pages, so the Study overrules what the widget remembers.
    wanted = values.index(current) if current in values else None
    if name not in session.visit().refused and st.session_state.get(key, -1) != wanted:
        st.session_state[key] = wanted
    common: dict[str, Any] = {
        "format_func": labels.__getitem__,
        "key": key,
        "on_change": changed,
        "help": help,
    }
    if menu:
        st.selectbox(show.literal(label), range(len(values)), **common)
    else:
        st.radio(show.literal(label), range(len(values)), horizontal=True, **common)
    complaint(name)
