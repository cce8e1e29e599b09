"""The one sentence that says who counts as having the outcome."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from rdcore._intake.choices import Choices
from rdcore._intake.detect.outcomes import usual_limits
from rdcore._intake.event_rule import FILLED, split_rule
from rdcore._intake.pipeline import FileMapping
from rdcore._intake.table.model import Column
from rdcore._report import date_in_english
from rdcore._ui import watch
from rdcore._ui.components import show
from rdcore._ui.components.mapping.stepping import change
from rdcore._ui.state import reading
from rdcore._ui.state.work import Source

_STEP = "Who counts as having the outcome"
_WITHIN, _ONE_OF = "within", "one_of"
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
_WINDOWS = ("30 days", "90 days", "6 months", "12 months", "18 months", "24 months", "3 years", "5 years")
_NO_RULE = dict.fromkeys(("event", "event_when", "as_no", "window", "start_date", "as_of"))
_MOST_VALUES = 200


def applies(mapping: FileMapping) -> bool:
    choices = mapping.choices
    return mapping.layout == "records" and len(choices.outcome) == 1 and bool(_column(mapping))


def _column(mapping: FileMapping) -> Column | None:
    return mapping.table.find(mapping.choices.outcome[0]) if mapping.table else None


def _rule(choices: Choices) -> str:
    if choices.window:
        return _WITHIN
    return split_rule(choices.event_when)[0] if choices.event_when else _ONE_OF


def _rules_for(column: Column, current: str) -> list[str]:
    if column.holds_dates:
        suitable = [_WITHIN, FILLED]
    elif column.shape == "text" or column.is_yes_no:
        suitable = [_ONE_OF, FILLED]
    else:  # bare numbers may be a spreadsheet's dates
        suitable = list(_RULES)
    return [rule for rule in _RULES if rule in suitable or rule == current]


def _set(source: Source, **changes: Any) -> None:
    change(reading.with_settled(source, **changes), _STEP)


def _set_rule(source: Source, limit: str, rule: str) -> None:
    own = {_ONE_OF: {}, _WITHIN: {"window": "12 months"}, FILLED: {"event_when": FILLED}}
    _set(source, **{**_NO_RULE, **own.get(rule, {"event_when": f"{rule}{limit or 1}"})})


def _menu(
    name: str,
    label: str,
    options: Sequence[str],
    current: str | None,
    apply: Callable[[Any], None],
    **more: Any,
) -> None:
    values = list(dict.fromkeys([*options, *filter(None, [current])]))
    index = values.index(current) if current else None
    st.selectbox(label, values, index, **more, **watch.bound(f"sentence-{name}", current or None, apply))


def as_of_field(source: Source, label: str, shown: str) -> None:
    widget = watch.bound("sentence-as_of", shown, lambda text: _set(source, as_of=text.strip() or None))
    st.text_input(label, shown, placeholder="September 30, 2026", autocomplete="off", **widget)


def _window(source: Source, mapping: FileMapping) -> None:
    assert mapping.table
    choices = mapping.choices
    dated = [c.name for c in mapping.table.columns if c.holds_dates and c.name not in choices.outcome]
    taken = mapping.study.recipe.as_of if mapping.study else ""
    length, start, as_of = st.columns([1, 1.3, 1.3])
    with length:
        _menu(
            "window",
            "this long",
            _WINDOWS,
            choices.window,
            lambda text: _set(source, window=text),
            accept_new_options=True,
        )
    with start:
        _menu("start", "of", dated, choices.start_date, lambda name: _set(source, start_date=name))
    with as_of:
        as_of_field(source, "as of", date_in_english(taken) or choices.as_of or "")
    if taken and not choices.as_of:
        show.hint(
            "That is the latest date in the file. If the file is complete up to another day, type that day."
        )


def _values(source: Source, mapping: FileMapping, column: Column) -> None:
    whole = mapping.roster.column(column.name) if mapping.roster else column
    chosen = [whole.find(value) or value for value in mapping.choices.event]
    options = list(dict.fromkeys([*whole.levels[:_MOST_VALUES], *chosen]))
    widget = watch.bound("sentence-values", chosen, lambda values: _set(source, event=values))
    st.multiselect("These values", options, chosen, **widget)


def _limit(source: Source, rule: str, limit: str) -> None:
    widget = watch.bound(
        "sentence-limit", limit, lambda text: _set(source, event_when=f"{rule}{text.strip()}")
    )
    st.text_input("This number", limit, autocomplete="off", **widget)


def draw(source: Source, mapping: FileMapping) -> None:
    column, choices = _column(mapping), mapping.choices
    assert column and mapping.table
    rule, limit = _rule(choices), split_rule(choices.event_when or "")[1]
    with st.container(key="sentence", gap="xsmall"):
        left, right = st.columns([1.6, 1], vertical_alignment="bottom")
        with left:
            names = [name for name in mapping.table.names if name != choices.arm]
            _menu(
                "outcome",
                "Count a person if",
                names,
                column.name,
                lambda name: _set(source, outcome=name, **_NO_RULE),
            )
        with right:
            rules, apply = (
                _rules_for(column, rule),
                partial(_set_rule, source, limit or "".join(usual_limits(column)[:1])),
            )
            _menu(
                "rule",
                "The rule",
                rules,
                rule,
                apply,
                format_func=_RULES.__getitem__,
                label_visibility="collapsed",
            )
        if rule == _WITHIN:
            _window(source, mapping)
        elif rule == _ONE_OF:
            _values(source, mapping, column)
        elif rule != FILLED:
            _limit(source, rule, limit)
