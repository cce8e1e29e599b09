"""One visitor's state. The Study is the state; widgets only replace it. Nothing here is shared."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from rdcore._analysis import Results, analyze
from rdcore._errors import InputError
from rdcore._examples import EXAMPLES
from rdcore._report import Document, build_document
from rdcore._study import Language, Study
from rdcore._study.edits import with_fields
from rdcore._study.new_data import is_same_subject, with_new_data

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
    data: Study  # just as it was read or typed
    study: Study  # with the manager's words and assumptions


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
    reading_view: bool = False  # a link is open, and no copy has been taken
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
    """The key of a widget that takes counts. The browser keeps what one holds until its key changes."""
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


def analyzed() -> tuple[Results, Document]:
    def make() -> tuple[Results, Document]:
        results = analyze(study())
        return results, build_document(results)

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


def _work_to_continue(data: Study, source: str) -> OwnWork | None:
    """The earlier work that new data correct, or None if they are another study."""
    earlier = visit().own.get(_way(source))
    if earlier and (earlier.source == source or is_same_subject(data, earlier.data)):
        return earlier
    return None


def _in_fields(each: Study) -> object:
    """What the fields for arms and outcomes hold."""
    outcomes = [(outcome.label, outcome.kind) for outcome in each.evidence.outcomes]
    wording, scenario = each.wording, each.scenario
    costs = scenario.costs_per_person, scenario.costs_per_case
    return (
        outcomes,
        wording.arm_names,
        wording.outcome_words,
        wording.group_noun,
        each.assumptions.goals,
        costs,
    )


def _fields_still_fit(new: Study, source: str) -> bool:
    now = visit()
    return (
        now.study is not None
        and _way(now.source) == _way(source)
        and _in_fields(new) == _in_fields(now.study)
    )


def _take(work: OwnWork, *, keep_fields: bool) -> None:
    now = visit()
    if not keep_fields:
        open_study(work.study, work.source)
    now.own[_way(work.source)] = work
    now.study, now.source, now.unfinished = work.study, work.source, ""


def adopt(data: Study, source: str) -> None:
    """Take new counts from the manager. Their words and assumptions stay, unless this is another study."""
    earlier = _work_to_continue(data, source)
    if earlier is None:
        _take(OwnWork(source=source, data=data, study=data), keep_fields=False)
        return
    unchanged = (earlier.source, earlier.data) == (source, data)
    new = earlier.study if unchanged else with_new_data(earlier.study, data, earlier.data)
    _take(OwnWork(source=source, data=data, study=new), keep_fields=_fields_still_fit(new, source))
    clustering = earlier.study.assumptions.clustering_for(data.headline_outcome.kind)
    if clustering and not unchanged:
        # The cluster size may not fit the new counts, so it is applied like any other entry.
        edit("clusters", lambda current: with_fields(current, clustering=clustering))
    _apply(dict(visit().refused))


def in_language(current: Study, language: Language) -> Study:
    """The study in another language. An untouched example also gets its own words in that language."""
    kind, _, name = visit().source.partition(":")
    if kind == "example" and current == EXAMPLES[name].study(current.wording.language):
        refresh_fields()
        return EXAMPLES[name].study(language)
    return with_fields(current, language=language)
