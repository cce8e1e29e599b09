"""Typing counts: a few boxes, or a grid that takes a paste from Excel."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from rdcore._errors import InputError
from rdcore._study import Entry, KindName, Study, assemble
from rdcore._study.edits import with_fields
from rdcore._ui import session
from rdcore._ui.components import editor, show
from rdcore._ui.components.fields import Field
from rdcore._ui.components.typed_forms import FORMS, GROUPS, ONE, Boxes, Grid, Line

_OTHER = "Another kind of study"
_BLANK_ROWS = 6
_UNFINISHED = "The counts on the Data page are not complete yet."


def _settle(make: Callable[[], Study], *, begun: bool, kind: KindName = "risk") -> str:
    """Adopt the typed study, or mark it unfinished. Returns what is wrong."""
    now = session.visit()
    if not begun and now.study and now.source != "typed":
        return ""  # a look at the blank form must not close the open study
    try:
        session.adopt(make(), "typed")
    except InputError as error:
        # Stand-in counts let the questions be answered before the real ones are in.
        stand_in = assemble(
            [Entry(arm, 1, 2, before=before) for arm in (0, 1) for before in (False, True)], kind=kind
        )
        session.adopt(now.own["typed"].data if "typed" in now.own else stand_in, "typed")
        now.unfinished = f"The counts on the Data page need fixing. {error}" if str(error) else _UNFINISHED
        return str(error)
    return ""


def _is_ready() -> bool:
    return session.visit().source == "typed" and not session.visit().unfinished


def _swap_names() -> None:
    if session.study().evidence.arm_count != 2:
        return
    names = session.study().wording.arm_names.swapped()
    session.edit("swap", lambda study: with_fields(study, arm_names=names))
    session.refresh_fields()


def _keys(form: Boxes, line: Line) -> list[str]:
    return [session.entry_key(f"typed.{form.kind}.{line.name}.{column}") for column in form.columns]


def _read_boxes(form: Boxes) -> dict[str, str]:
    counts, problems = [], {}
    for line in form.lines:
        texts = [st.session_state.get(key, "") for key in _keys(form, line)]
        if all(text.strip() for text in texts):
            try:
                counts.append(form.read(line, texts))
            except InputError as error:
                problems[line.name] = str(error)

    def make() -> Study:
        if len(counts) < len(form.lines):
            raise InputError(*problems.values())
        return form.study(counts)

    begun = any(st.session_state.get(key) for line in form.lines for key in _keys(form, line))
    _settle(make, begun=begun, kind=form.kind)
    return problems


def _swap_boxes(form: Boxes) -> None:
    texts = {line: [st.session_state.get(key, "") for key in _keys(form, line)] for line in form.lines}
    for line in form.lines:
        other = next(each for each in form.lines if each.before == line.before and each.arm != line.arm)
        st.session_state.update(zip(_keys(form, line), texts[other], strict=True))
    _swap_names()


def _boxes(form: Boxes) -> None:
    problems = _read_boxes(form)
    for line in form.lines:
        places = st.columns(2, wrap=False, vertical_alignment="bottom")
        for place, key, column, example in zip(
            places, _keys(form, line), form.columns, line.examples, strict=False
        ):
            with place:
                Field(f"{line.name}: {column}", example=f"such as {example}").draw(
                    key, partial(_read_boxes, form)
                )
        show.problem(problems.get(line.name, ""))
    if form.kind != "before_only":
        st.button("Swap program and comparison", on_click=_swap_boxes, args=(form,), disabled=not _is_ready())


def _grid(name: str, form: Grid) -> None:
    def settle(rows: Sequence[Sequence[str]]) -> str:
        begun = any(cell.strip() for row in rows for cell in row)

        def make() -> Study:
            if not begun:
                raise InputError
            return form.study(rows)

        return _settle(make, begun=begun)

    def swap() -> None:
        assert form.swap
        editor.replace_rows(name, [form.swap(row) for row in rows])
        _swap_names()

    rows = editor.grid(name, form.columns, [[""] * len(form.columns)] * _BLANK_ROWS, on_change=settle)
    if problem := settle(rows):
        show.problem(problem)
    elif form.swap and _is_ready():
        st.button("Swap program and comparison", on_click=swap)


def draw() -> None:
    name = st.radio(
        "What do you have?", [ONE, GROUPS, _OTHER], horizontal=True, key="typed.form", persist_state="session"
    )
    if name == _OTHER:
        others = [each for each in FORMS if each not in (ONE, GROUPS)]
        name = st.selectbox("Which kind?", others, key="typed.other", persist_state="session")
    form = FORMS[name]
    if form.hint:
        show.hint(form.hint)
    if isinstance(form, Boxes):
        _boxes(form)
    else:
        _grid(session.entry_key(name), form)
