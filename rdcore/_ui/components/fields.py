"""Widgets that edit the Work. Each shows what the Work holds, and nothing else.

Changes are applied in callbacks, which run even when the same click leaves the page.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rdcore._study import Study
from rdcore._ui import assets, session, watch
from rdcore._ui.components import show
from rdcore._ui.state import arrivals, steps
from rdcore._ui.state.entries import entries_of
from rdcore._ui.state.field import Entry, Field, setter
from rdcore._ui.state.typed_forms import FORMS, PUBLISHED
from rdcore._ui.state.work import PLAN

_Option = TypeVar("_Option")


def text_key(kind: Literal["entry", "form", "plan"], name: str, part: str) -> str:
    """A field's key says where its text goes, so text left in a tab can be taken later."""
    return session.key_for(f"text-{kind}-{name}-{part}")


def commit(key: str, text: str) -> None:
    """Take the step that some text in a field stands for."""
    work = session.work()
    match key.split("-"):
        case ["text", "entry", name, part, _]:
            if (found := _entry_named(name)) and part in found.fields:
                changed = steps.with_entry(session.editable(), name, {part: text})
                session.take(found.fields[part].label, changed)
        case ["text", "form", name, part, _]:
            if name in FORMS and part in FORMS[name].names and work.typed.get(part, "") != text:
                step = "The published result" if name == PUBLISHED else "The counts"
                session.take(step, arrivals.with_typed(work, name, {part: text}))
        case ["text", "plan", name, part, _]:
            typed = {**work.typed, f"{PLAN}{name}_{part}": text}
            session.take("The plan for a study", replace(work, typed=typed))


def text_box(key: str, field: Field, text: str | None = None) -> None:
    """`text` is what was typed, where that is kept in place of a value."""
    if text is not None:
        field = Field(field.label, text, example=field.example, help=field.help)
    if not field.is_said_by(st.session_state.get(key, field.shown)):
        st.session_state[key] = field.shown
    label, shown = show.literal(field.label), field.shown
    widget = watch.watch(key, shown, partial(commit, key))
    st.text_input(label, shown, placeholder=field.example, help=field.help, autocomplete="off", **widget)


def grid(key: str, text: str, columns: Sequence[str], *, is_fixed: bool = False) -> None:
    """A grid of text. A fixed one takes no new rows, and its first column only names them."""
    data = {"key": key, "text": text, "columns": list(columns), "isFixed": is_fixed, "label": "The counts"}
    watch.watch(key, None, lambda new: commit(key, new or ""), lambda state: state.get("text"))
    assets.component("grid")(key=key, data=data, on_text_change=watch.catch_up)


def _entry_named(name: str) -> Entry | None:
    study = session.study()
    if name == steps.COUNTS:
        return session.kept("corrections", study, lambda: steps.entry_named(study, name))
    return session.kept("entries", study, lambda: entries_of(study)).get(name)


def page_of(name: str) -> str:
    """The page that an entry belongs on."""
    found = _entry_named(name)
    return found.page if found else ""


def entry(
    name: str,
    *,
    stacked: bool = False,
    rows: Sequence[Sequence[int]] = (),
    wording: Mapping[str, tuple[str, str]] | None = None,
) -> None:
    """An entry's fields, if it applies to the study: side by side, stacked, or in rows of these widths.

    `wording` gives other labels and examples, by field.
    """
    found, refused = _entry_named(name), session.work().refused.get(name)
    if found is None:
        return
    count = len(found.fields)
    if stacked or count == 1:
        places = [st.container()] * count
    else:
        rows = rows or [[1] * count]
        places = [each for row in rows for each in st.columns(row, vertical_alignment="bottom")]
    for place, (part, field) in zip(places, found.fields.items(), strict=False):
        label, example = (wording or {}).get(part, (field.label, field.example))
        key, text = text_key("entry", name, part), refused.texts.get(part) if refused else None
        with place:
            if field.columns:
                grid(key, field.shown if text is None else text, field.columns, is_fixed=True)
            else:
                text_box(key, replace(field, label=label, example=example), text)
    show.problem(refused.message if refused and not wording else "")


def entries(*names: str) -> None:
    for name in names:
        entry(name)


def discard_button(name: str, label: str = "Discard this entry") -> None:
    def discard() -> None:
        session.replace_all("A discarded entry", steps.without_entry(session.work(), name))

    st.button(label, key=f"discard-{name}", on_click=discard)


def fold(label: str, *names: str) -> DeltaGenerator:
    """An expander that opens by itself when one of these entries in it is refused."""
    opened = session.visit().opened_folds
    if any(name in session.work().refused for name in names):
        opened.add(label)
    return st.expander(label, expanded=label in opened)


def folded(name: str, label: str, *names: str, draw: Callable[[], object] | None = None) -> None:
    """A fold of entries that costs nothing while it is shut, and that opens when one of them is refused."""
    key = f"fold-{name}"
    if any(each in session.work().refused for each in names) and not st.session_state.get(key):
        st.session_state[key] = True
    show.folded(name, label, draw or (lambda: entries(*names)))


def pick(
    name: str,
    label: str,
    options: Mapping[_Option, str],
    current: _Option | None,
    apply: Callable[[_Option], object],
    *,
    menu: bool = False,
    **looks: Any,
) -> None:
    """Radio buttons, or a menu where the options are many or are users' own text."""
    values, key = list(options), session.key_for(name)
    if st.session_state.get(key, current) != current:
        st.session_state[key] = current
    widget: Callable[..., object] = st.selectbox if menu else partial(st.radio, horizontal=True)
    at = None if current is None else values.index(current)
    widget(show.literal(label), values, at, options.__getitem__, **looks, **watch.bound(name, current, apply))


def choice(
    name: str,
    label: str,
    options: Mapping[_Option, str],
    current: _Option | None,
    apply: Callable[[Study, _Option], Study] | None = None,
    **looks: Any,
) -> None:
    """A pick that changes the study: by `apply`, or else in its field of that name."""
    values = list(options)

    def picked(at: int | None) -> None:
        if at is not None:
            session.edit(label, lambda study: (apply or setter(name))(study, values[at]))

    at = values.index(current) if current in values else None
    pick(name, label, dict(enumerate(options.values())), at, picked, **looks)
