"""One visitor: their Work, the steps behind it, and what they are looking at. Nothing here is shared."""

import contextlib
import datetime
import secrets
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar, Unpack

import streamlit as st

from rdcore._analysis import Release, Results, analyze, release
from rdcore._analysis.release import as_projected
from rdcore._errors import InputError
from rdcore._report import Document, build_document
from rdcore._store import Publication
from rdcore._study import Study
from rdcore._study.edits import with_fields
from rdcore._study.fields import StudyFields
from rdcore._ui.state import arrivals, shelf, steps
from rdcore._ui.state.typed_forms import FORMS, ONE, Reading
from rdcore._ui.state.work import Look, Work

_Kept = TypeVar("_Kept")
_Key = TypeVar("_Key", bound=Hashable)
_MOST_STEPS = 30
_UPLOADS_KEPT_FOR_UNDO = 1


def _new_mark() -> str:
    return secrets.token_hex(4)


@dataclass(kw_only=True)
class View:
    """What is being looked at. It outlasts a reload, but it is no step and changes no result."""

    way: str = "upload"
    form: str = ONE
    plan_question: int = 0
    rows_shown: str = ""  # of the sheet that is being confirmed
    rows_page: int = 0
    look: Look = field(default_factory=Look)
    compared: tuple[str, ...] = ()


class Filed(NamedTuple):
    """A study's file in the folder, as this tab last saw it."""

    name: str
    stamp: str  # of the file
    content: str  # the stamp of the study, which an older format's file does not share


@dataclass(kw_only=True)
class Watched:
    """A widget on screen: the value that it last held, and what to do with a new one."""

    seen: Any
    apply: Callable[[Any], object]
    read: Callable[[Any], Any]  # takes the value from the widget's state


@dataclass(kw_only=True)
class Visit:
    work: Work = field(default_factory=Work)
    history: list[Work] = field(default_factory=list)
    view: View = field(default_factory=View)
    generation: str = field(default_factory=_new_mark)  # ends each widget's key
    watched: dict[str, Watched] = field(default_factory=dict)

    has_heard_tab: bool = False
    address: str = ""  # at which the tab first reached the app
    token_seen: str | None = None
    problem: str = ""  # with the latest step, which was not taken
    notice: str = ""  # of what the latest step did besides
    expects_newer_data: bool = False  # the manager has said what the next upload is
    opened_folds: set[str] = field(default_factory=set)
    wanted_files: list[str] = field(default_factory=list)
    parcels: dict[str, tuple[float, dict[str, str]]] = field(default_factory=dict)

    is_publisher: bool | None = None  # None until the owner's cookie has been looked for
    publishing: threading.Lock = field(default_factory=threading.Lock)
    as_sent: Study | None = None  # the study that is being read
    publication: Publication | None = None  # and where from, unless it came in a link

    filed: dict[str, Filed] = field(default_factory=dict)  # by each Work's lineage
    saving: threading.Lock = field(default_factory=threading.Lock)
    downloaded: str = ""  # the stamp of the study file that Save last gave
    uploaded_studies: dict[str, tuple[str, bytes]] = field(default_factory=dict)  # to compare

    page: str = ""
    pages: dict[str, Any] = field(default_factory=dict)
    kept: dict[str, tuple[object, Any]] = field(default_factory=dict)


_in_hand: ContextVar[Visit | None] = ContextVar("visit", default=None)


def visit() -> Visit:
    """This visitor's state. A run that has been overtaken by a newer one stops here."""
    if held := _in_hand.get():
        return held
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit()
    found: Visit = st.session_state["visit"]
    return found


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Let changes to the visit finish, even if the run is overtaken."""
    token = _in_hand.set(visit())
    try:
        yield
    finally:
        _in_hand.reset(token)


@contextlib.contextmanager
def saying_why_not() -> Iterator[None]:
    """If a step cannot be taken, the page says why."""
    try:
        yield
    except InputError as error:
        visit().problem = str(error)


def work() -> Work:
    return visit().work


def editable() -> Work:
    """The work, with stand-in counts while the first ones are awaited."""
    return arrivals.awaiting_counts(work(), visit().view.form)


def study() -> Study:
    current = editable().study
    assert current is not None
    return current


def key_for(name: str) -> str:
    """A widget's key. The browser keeps what a widget holds until its key changes."""
    return f"{name}-{visit().generation}"


def refresh_fields() -> None:
    """Have every widget drawn anew from the Work."""
    now = visit()
    now.generation, now.watched = _new_mark(), {}


def kept(name: str, inputs: object, make: Callable[[], _Kept]) -> _Kept:
    """The latest result of `make`, made again only when the inputs change."""
    store = visit().kept
    if name not in store or store[name][0] != (inputs,):
        store[name] = ((inputs,), make())
    value: _Kept = store[name][1]
    return value


def kept_each(name: str, keys: Iterable[_Key], make: Callable[[_Key], _Kept]) -> dict[_Key, _Kept]:
    """What `make` gives for each key. Only the keys that are new since the last call cost anything."""
    store = visit().kept
    known = store.get(name, (None, {}))[1]
    fresh = {key: known[key] if key in known else make(key) for key in keys}
    store[name] = (None, fresh)
    return fresh


def results() -> Results:
    current = study()
    return kept("results", current, lambda: analyze(current))


def released() -> Release:
    is_public = work().is_reading
    return kept("release", (study(), is_public), lambda: release(results(), is_public=is_public))


def analyzed() -> tuple[Results, Document]:
    found = results()

    def shown() -> tuple[Results, Document]:
        is_protected = found.choice.protects and found.privacy != "impossible"
        figures = as_projected(found, released()) if is_protected else found
        return figures, build_document(figures)

    return kept("document", study(), shown)


def mark_shared() -> None:
    """Note that the open figures have left. Undo cannot call them back, so earlier steps are told too."""
    now = visit()
    counts = now.work.as_read
    *now.history, now.work = (
        replace(each, is_unshared=False) if each.is_unshared and each.as_read == counts else each
        for each in (*now.history, now.work)
    )


def today() -> datetime.date:
    """The date where the visitor is."""
    minutes_behind = st.context.timezone_offset
    if minutes_behind is None:
        return datetime.date.today()
    return (datetime.datetime.now(datetime.UTC) - datetime.timedelta(minutes=minutes_behind)).date()


def _upload_keys(works: list[Work]) -> list[str]:
    """The keys of the works' uploads, the latest first."""
    return list(dict.fromkeys(source.key for each in reversed(works) for source in each.sources))


def take(step: str, new: Work) -> None:
    """Take one step, which Undo will name and take back. A reader's own changes are not steps."""
    now = visit()
    now.problem = ""
    if replace(new, step=now.work.step) == now.work:
        return
    uploads = _upload_keys([*now.history, now.work, new])
    if not now.work.is_reading:
        now.history = [*now.history, now.work][-_MOST_STEPS:]
    now.work = replace(new, step=step)
    shelf.free(uploads[len(_upload_keys([new])) + _UPLOADS_KEPT_FOR_UNDO :])


def replace_all(step: str, new: Work) -> None:
    """Take a step that changes what many fields hold."""
    with uninterrupted():
        take(step, new)
        refresh_fields()


def edit(step: str, change: Callable[[Study], Study]) -> None:
    """Take a step that changes the study."""
    visit().notice = ""
    with saying_why_not():
        take(step, steps.with_study(editable(), change(study())))


def set_fields(step: str, **changes: Unpack[StudyFields]) -> None:
    """Take a step that gives some of the study's fields these values."""
    edit(step, lambda study: with_fields(study, **changes))


def form_reading(form: str) -> Reading:
    """What has been typed into a form, read once for each change."""
    typed = work().typed
    return kept("form", (form, typed), lambda: FORMS[form].read(typed))


def typed_counts_wait() -> bool:
    """Whether the form in view holds whole counts, of which the manager has yet to say what they are."""
    now = visit()
    form = now.view.form
    if now.view.way != "type" or arrivals.is_typing_in(now.work, form):
        return False
    return form_reading(form).study is not None


def data_wait() -> bool:
    """Whether other data have been given, which the open study does not use yet."""
    return bool(work().arriving) or typed_counts_wait()


def show_source() -> None:
    """Turn the Data page to wherever the work's counts came from."""
    now = visit()
    if now.work.origin == "typed" and not now.work.arriving:
        now.view.way, now.view.form = "type", now.work.reference
    elif now.work.study or now.work.arriving:
        now.view.way = "upload"


def undo() -> None:
    now = visit()
    if not now.history:
        return
    with uninterrupted():
        undone, now.work, now.problem = now.work, now.history.pop(), ""
        now.notice = ""
        if (undone.origin, undone.reference) != (now.work.origin, now.work.reference):
            show_source()
        refresh_fields()


def start_afresh() -> None:
    """Erase the work, its history and its uploads."""
    now = visit()
    shelf.free(_upload_keys([*now.history, now.work]))
    st.session_state["visit"] = Visit(
        has_heard_tab=True,
        address=now.address,
        token_seen=now.token_seen,
        is_publisher=now.is_publisher,
        page=now.page,
        pages=now.pages,
    )
