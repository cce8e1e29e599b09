"""Typing the evidence: a few boxes, a grid that takes a paste from Excel, or a published result."""

import streamlit as st

from rdcore._study import Published
from rdcore._study.published import MEASURES
from rdcore._ui import session
from rdcore._ui.components import fields, files, show
from rdcore._ui.state import arrivals, typed_forms
from rdcore._ui.state.field import Field
from rdcore._ui.state.typed_forms import FORMS, GROUPS, MEASURE, NUMBERS, ONE, PUBLISHED, Boxes, Grid, Reading
from rdcore._ui.state.work import Intent

_COMMON = (ONE, GROUPS)
_OTHERS = [name for name in FORMS if name not in (*_COMMON, PUBLISHED)]
_COUNTS_WORDS = ("these counts", "The typed counts", "all the counts")
_PUBLISHED_WORDS = ("this result", "The published result", "the result and the usual rate")


def _look_at(form: str) -> None:
    session.visit().view.form = form


def _chosen_form() -> str:
    form = session.visit().view.form
    firsts = {name: FORMS[name].label for name in _COMMON} | {_OTHERS[0]: "Another kind of study"}
    fields.pick("form", "What do you have?", firsts, form if form in _COMMON else _OTHERS[0], _look_at)
    if form in _COMMON:
        st.empty()
    else:
        others = {name: FORMS[name].label for name in _OTHERS}
        fields.pick("other-form", "Which kind?", others, form, _look_at, menu=True)
    return form


def _box(form: str, name: str, field: Field) -> None:
    fields.text_box(fields.text_key("form", form, name), field, session.work().typed.get(name, ""))


def _boxes(name: str, form: Boxes, reading: Reading) -> None:
    for line in form.lines:
        places = st.columns(2, wrap=False, vertical_alignment="bottom")
        asked = zip(form.names_on(line), form.columns, line.examples, strict=True)
        for place, (part, column, example) in zip(places, asked, strict=False):
            with place:
                _box(name, part, Field(f"{line.name}: {column}", example=f"such as {example}"))
        show.problem(reading.problems.get(line.name, ""))


def _published() -> None:
    chosen = typed_forms.measure_in(session.work().typed)
    key = fields.text_key("form", PUBLISHED, MEASURE)
    options = {measure: name.capitalize() for measure, name in MEASURES.items()}
    label = "What does the study report?"
    fields.pick("measure", label, options, chosen, lambda own: fields.commit(key, own or ""))
    asked = typed_forms.published_fields(chosen)
    for row in (NUMBERS, ("usual_rate", "level")):
        for place, part in zip(st.columns(len(row), vertical_alignment="bottom"), row, strict=True):
            with place:
                _box(PUBLISHED, f"{PUBLISHED}_{part}", asked[part])
    _box(PUBLISHED, f"{PUBLISHED}_citation", asked["citation"])


def echo(published: Published) -> None:
    """What the figures come to, in words that show up a slip."""
    rates = (published.usual_rate, float(published.risk_at(published.usual_rate, published.value)))
    usual, with_it = (f"{float(f'{rate * 100:.3g}'):g}%" for rate in rates)
    show.text(f"If this {MEASURES[published.measure]} holds here, the rate goes from {usual} to {with_it}.")


def _ask_what_it_is(form: str, reading: Reading) -> None:
    """Whether the form is newer data or a new study, once it is complete."""
    what, step, awaited = _PUBLISHED_WORDS if form == PUBLISHED else _COUNTS_WORDS

    def answer(intent: Intent) -> None:
        session.replace_all(step, arrivals.take_typed(session.work(), form, intent))

    if reading.study:
        files.ask_newer_or_new(what, answer, key="typed")
    else:
        show.hint(f"The open study stays as it is until {awaited} are in.")
        st.button(f"Use {what}")  # leaving the last box is what commits it


def _swap() -> None:
    session.replace_all("Swapping program and comparison", arrivals.with_typed_swapped(session.work()))


def draw() -> None:
    name = PUBLISHED if session.visit().view.form == PUBLISHED else _chosen_form()
    form, reading, work = FORMS[name], session.form_reading(name), session.work()
    with st.container():
        if form.hint:
            show.hint(form.hint)
        if isinstance(form, Boxes):
            _boxes(name, form, reading)
        elif isinstance(form, Grid):
            fields.grid(fields.text_key("form", name, form.name), work.typed.get(form.name, ""), form.columns)
        else:
            _published()
    show.problem(reading.problems.get("", ""))
    show.notice("\n".join(reading.remarks))
    if reading.study and reading.study.evidence.published:
        echo(reading.study.evidence.published)
    if not arrivals.is_typing_in(work, name):
        _ask_what_it_is(name, reading)
    elif form.can_swap:
        label, is_ready = "Swap program and comparison", reading.study is not None and work.has_results
        st.button(label, icon=":material/swap_horiz:", on_click=_swap, disabled=not is_ready)
