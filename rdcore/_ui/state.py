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


def _way(source: str) -> str:
    return source.partition(":")[0]


@dataclass(kw_only=True)
class Visit:
    study: Study | None = None
    source: str = ""  # "typed", "upload:<key>", "paste:<key>", "example:<name>", "saved" or "link"
    unfinished: str = ""  # why the counts cannot be used yet
    own: dict[str, OwnWork] = field(default_factory=dict)  # the latest typed, uploaded and pasted
    generation: int = 0  # part of each field's key, so that another study gets fresh fields
    times_cleared: int = 0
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
        return _way(self.source) in self.own


def visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit()
    found: Visit = st.session_state["visit"]
    return found


def entry_key(name: str) -> str:
    """For a widget that takes counts. The browser keeps what one holds until its key changes."""
    return f"{name}#{visit().times_cleared}"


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
    if now.is_own:
        now.own[_way(now.source)] = replace(now.own[_way(now.source)], study=new)


def refresh_fields() -> None:
    now = visit()
    now.generation += 1
    now.refused.clear()


def _apply(waiting: dict[str, Refused]) -> None:
    refused = visit().refused
    for name, each in waiting.items():
        try:
            _set(each.edit(study()))
            refused.pop(name, None)
        except InputError as error:
            refused[name] = replace(each, message=str(error))


def edit(name: str, change: Edit) -> None:
    """Apply one field's change, or keep its message to show beside it."""
    now = visit()
    now.refused.pop(name, None)
    _apply({name: Refused(message="", page=now.page, edit=change), **now.refused})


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
    now = visit()
    own, new, clustering = now.own.get(_way(source)), reading, None
    carries_on = own is not None and (own.source == source or is_same_subject(reading, own.reading))
    if own and own.source == source and own.reading == reading:
        new = own.study
    elif own and carries_on:
        # The cluster size may not fit the new counts, so it is applied like any other entry.
        clustering = None if reading.outcomes[0].kind in ("clusters", "known_risks") else own.study.clustering
        new = carried_over(reading, own.reading, own.study)
    if not (
        carries_on and now.study and _way(now.source) == _way(source) and _wording(new) == _wording(now.study)
    ):
        open_study(new, source)
    now.own[_way(source)] = OwnWork(source=source, reading=reading, study=new)
    now.study, now.source, now.unfinished = new, source, ""
    if clustering:
        edit("clusters", lambda current: replace(current, clustering=clustering))
    _apply(dict(now.refused))


def in_language(current: Study, language: Language) -> Study:
    """An untouched example also gets its own words in that language."""
    kind, _, name = visit().source.partition(":")
    if kind == "example" and current == EXAMPLES[name].study(current.language):
        refresh_fields()
        return EXAMPLES[name].study(language)
    return replace(current, language=language)
