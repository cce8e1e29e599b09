"""For each outcome, the one sentence that says who counts as having it."""

import contextlib
from functools import partial

import streamlit as st

from rdcore._errors import InputError, quoted
from rdcore._recipe.column import Column
from rdcore._recipe.filters import parse_rule
from rdcore._recipe.labels import meaning
from rdcore._recipe.recipe import DATE_ROLES, FILLED, Recipe
from rdcore._recipe.rules import rule_of, with_own
from rdcore._recipe.table import Table
from rdcore._report import date_in_english
from rdcore._suggest.suggest import Suggestion
from rdcore._ui import watch
from rdcore._ui.components import filters, rereading
from rdcore._ui.components.confirm.controls import menu
from rdcore._ui.state import reading
from rdcore._ui.state.work import Source

_WITHIN, _ONE_OF = "dated", "label"
_RULES = {
    _ONE_OF: "is one of these",
    _WITHIN: "falls within",
    ">=": "is at least",
    ">": "is more than",
    "<=": "is at most",
    "<": "is less than",
    "=": "is exactly",
    FILLED: "is filled in",
}
_WINDOWS = ("30 days", "90 days", "6 months", "12 months", "18 months", "24 months", "36 months", "5 years")


def _set(source: Source, **changes: object) -> None:
    rereading.propose(reading.changed(source, **changes), "Who counts as having the outcome")


def _set_rule(source: Source, now: Recipe, name: str, limit: str, rule: str, *, keeps_window: bool) -> None:
    """`keeps_window` says that another outcome needs it."""
    changes: dict[str, object] = dict.fromkeys(reading.RULE if len(now.outcome) == 1 else ())
    if rule == _WITHIN or keeps_window:
        changes |= {"window": now.window or "12 months", "as_of": now.as_of}
    else:
        changes |= dict.fromkeys(("window", "as_of", "joined_within", *DATE_ROLES))
    written = {_ONE_OF: "", _WITHIN: "", FILLED: FILLED}.get(rule, f"{rule}{limit or 1}")
    for field, value in (("event_when", written), ("event", "")):
        values = with_own(getattr(now, field), now, name, value)
        changes[field] = values if any(values) else None
    _set(source, **changes)


def _set_own(source: Source, now: Recipe, field: str, name: str, value: str) -> None:
    _set(source, **{field: with_own(getattr(now, field), now, name, value)})


def _set_values(source: Source, field: str, before: list[str], values: list[str]) -> None:
    # What is no longer left out would otherwise be suggested again.
    back = before if field == "no_answer" else []
    as_no = [each for each in (*source.given.as_no, *back) if each not in values]
    _set(source, **{field: values}, as_no=as_no)


def _values(source: Source, table: Table, recipe: Recipe, column: Column, at: int) -> None:
    """The labels that mark the outcome, and those that say that it is not known."""
    own = [each for each in filters.labels_in(table, column.name) if each]
    if len(recipe.outcome) > 1:
        events = set(map(meaning, rule_of(column, recipe).values))
        chosen_one = next((each for each in own if meaning(each) in events), None)
        apply = partial(_set_own, source, recipe, "event", column.name)
        menu(f"event{at}", f"In {column.name}", own, chosen_one, apply)
        return
    for field, label in (("event", "These values"), ("no_answer", "Leave out these, as not known")):
        chosen = [each for each in own if meaning(each) in map(meaning, recipe.named(field))]
        if field == "event" or len(own) > 2:
            widget = watch.bound(f"sentence-{field}", chosen, partial(_set_values, source, field, chosen))
            st.multiselect(label, own, chosen, **widget)


def _window(source: Source, recipe: Recipe) -> None:
    """The headline's window, any others, and the day up to which the data go."""
    first, *others = recipe.window
    windows = list(dict.fromkeys((*_WINDOWS, *recipe.window)))

    def lead_with(text: str) -> None:
        _set(source, window=[text, *(first if each == text else each for each in others)])

    menu("window", "this long after the start", windows, first, lead_with, accept_new_options=True)
    if recipe.as_of:
        shown = date_in_english(recipe.as_of)
        widget = watch.bound("sentence-as_of", shown, lambda text: _set(source, as_of=text.strip() or None))
        st.text_input("with data up to", shown, autocomplete="off", **widget)
    st.multiselect(
        "Does it last? Also show",
        [each for each in windows if each != first],
        others,
        placeholder="More windows, for a curve",
        accept_new_options=True,
        width=520,
        **watch.bound("sentence-windows", others, lambda chosen: _set(source, window=[first, *chosen])),
    )


def _sentence(source: Source, found: Suggestion, column: Column, at: int, dated: list[Column]) -> None:
    recipe = found.recipe
    assert found.table
    kind, values = rule_of(column, recipe)
    rule, limit = str(kind), ""
    if kind == "limit":
        with contextlib.suppress(InputError):  # which is shown beside the sheet
            rule, limit = parse_rule(values[0])
    suitable = {"date": [_WITHIN, FILLED], "text": [_ONE_OF, FILLED]}.get(column.kind, list(_RULES))
    is_open = rule == _ONE_OF and not values and column.kind != "text" and not column.is_yes_no
    current = None if is_open else rule
    rules = {each: said for each, said in _RULES.items() if each in (*suitable, current)}
    keeps_window = bool(recipe.follow_up) or any(each is not column for each in dated)
    apply = partial(_set_rule, source, recipe, column.name, limit, keeps_window=keeps_window)
    menu(f"rule{at or ''}", f"Count a person if {quoted(column.name)}", rules, current, apply)
    if current == _ONE_OF:
        _values(source, found.table, recipe, column, at)
    elif limit:

        def set_limit(text: str) -> None:
            _set_own(source, recipe, "event_when", column.name, f"{rule}{text.strip()}")

        widget = watch.bound(f"sentence-limit{at or ''}", limit, set_limit)
        st.text_input("This number", limit, autocomplete="off", **widget)


def draw(source: Source, found: Suggestion) -> None:
    table, recipe = found.table, found.recipe
    columns = list(filter(None, map(table.find, recipe.outcome))) if table else []
    dated = [each for each in columns if rule_of(each, recipe).kind == "dated"]
    with_window = next(iter(dated or columns), None) if recipe.window else None
    for at, column in enumerate(each for each in columns if each.name in recipe.outcome):
        with st.container(key=f"sentence{at or ''}", horizontal=True, vertical_alignment="bottom"):
            _sentence(source, found, column, at, dated)
            if column is with_window:
                _window(source, recipe)
