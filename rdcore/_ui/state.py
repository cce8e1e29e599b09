"""One visitor's state. The Study is the state; widgets only replace it. Nothing here is shared."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from rdcore._analysis import analyze
from rdcore._errors import InputError
from rdcore._examples import EXAMPLES
from rdcore._report import build_report
from rdcore._report.parts import Report
from rdcore._results import Results
from rdcore._study import Language, Study
from rdcore._study.edits import carried_over, is_same_subject

Edit = Callable[[Study], Study]
_Kept = TypeVar("_Kept")


@dataclass(frozen=True, kw_only=True)
class Refused:
    """An entry that was not applied. It is tried again when another changes."""

    message: str
    page: str
    edit: Edit


@dataclass(frozen=True, kw_only=True)
class OwnWork:
    source: str
    reading: Study
    study: Study


@dataclass(kw_only=True)
class Visit:
    study: Study | None = None
    source: str = ""  # "typed", an upload's key, "example:<name>", "saved" or "link"
    unfinished: str = ""  # why the counts cannot be used yet
    own: OwnWork | None = None
    generation: int = 0  # part of each field's key, so that another study gets fresh fields
    refused: dict[str, Refused] = field(default_factory=dict)

    token: str = ""
    shared: Study | None = None
    reading: bool = False  # in the reading view of a link
    link_problem: str = ""

    page: str = ""
    pages: dict[str, Any] = field(default_factory=dict)
    kept: dict[str, tuple[object, Any]] = field(default_factory=dict)

    @property
    def is_own(self) -> bool:
        return self.own is not None and self.own.source == self.source


def visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit()
    found: Visit = st.session_state["visit"]
    return found


def study() -> Study:
    current = visit().study
    assert current is not None, "pages ask for a study before they use one"
    return current


def kept(name: str, inputs: object, make: Callable[[], _Kept]) -> _Kept:
    """The latest result of `make`, made again only when the inputs change."""
    store = visit().kept
    if name not in store or store[name][0] != inputs:
        store[name] = (inputs, make())
    value: _Kept = store[name][1]
    return value


def analyzed() -> tuple[Results, Report]:
    def make() -> tuple[Results, Report]:
        results = analyze(study())
        return results, build_report(results)

    return kept("analysis", study(), make)


def _set(new: Study) -> None:
    now = visit()
    now.study = new
    if now.own and now.is_own:
        now.own = replace(now.own, study=new)


def refresh_fields() -> None:
    now = visit()
    now.generation += 1
    now.refused.clear()


def edit(name: str, change: Edit) -> None:
    """Apply one field's change, or keep its message to show beside it."""
    now = visit()
    now.refused.pop(name, None)
    waiting = {name: Refused(message="", page=now.page, edit=change), **now.refused}
    for key, each in waiting.items():
        try:
            _set(each.edit(study()))
            now.refused.pop(key, None)
        except InputError as error:
            now.refused[key] = replace(each, message=str(error))


def open_study(opened: Study, source: str) -> None:
    """A whole study, words and all, takes the place of the current one."""
    now = visit()
    now.study, now.source, now.unfinished, now.link_problem = opened, source, "", ""
    if source != "link":
        now.token, now.shared = "", None
    refresh_fields()


def _wording(each: Study) -> object:
    return each.arms, each.group_noun, [replace(outcome, counts=(), before=()) for outcome in each.outcomes]


def adopt(reading: Study, source: str) -> None:
    """New counts from the manager. Their words and assumptions stay, unless this is another study."""
    now, new = visit(), reading
    own, switching = now.own, not now.is_own
    if own and own.source == source and own.reading == reading:
        new = own.study
    elif own and (own.source == source or is_same_subject(reading, own.reading)):
        try:
            new = carried_over(reading, own.reading, own.study)
        except InputError:  # the cluster size no longer fits the counts
            new, switching = carried_over(reading, own.reading, replace(own.study, clustering=None)), True
    else:
        switching = True
    if switching or own is None or _wording(new) != _wording(own.study):
        open_study(new, source)
    now.study, now.source, now.unfinished = new, source, ""
    now.own = OwnWork(source=source, reading=reading, study=new)


def in_language(current: Study, language: Language) -> Study:
    """An untouched example also gets its own words in that language."""
    kind, _, name = visit().source.partition(":")
    if kind == "example" and current == EXAMPLES[name].study(current.language):
        refresh_fields()
        return EXAMPLES[name].study(language)
    return replace(current, language=language)
