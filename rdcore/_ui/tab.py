"""The visitor's tab keeps their work, so that the server need not.

A new session waits for the tab's hello, which brings the work back after a reload, a cut or a restart.
"""

import base64
import zlib
from collections.abc import Sequence
from typing import Any, get_type_hints

import msgspec
import streamlit as st

from rdcore import _saved
from rdcore._errors import InputError
from rdcore._saved.mapping import encode
from rdcore._study import Study
from rdcore._study.address import check_address
from rdcore._ui import assets, session
from rdcore._ui.components import district_pages, fields
from rdcore._ui.state.typed_forms import FORMS
from rdcore._ui.state.work import Work

MOST_CHARACTERS = 2_000_000  # browsers allow about 5 MB, and some spend two bytes on a character
_MOST_STEPS = 10
_CHARACTERS_FOR_UNDO = 300_000  # all of it is sent at each step
_KEY = "tab"
_MOST_BYTES = 30_000_000
_DAMAGED = "The work kept in this tab is damaged."
_STUDIES = ("study", "as_read")

# An older tab lacks these.
_OPTIONAL = {"districts": None, "address": "", "edition": "", "lineage": "", "is_unshared": False}
# A Work's fields. Each study is held as a saved file, which later versions can always open.
_Stored: Any = msgspec.defstruct(
    "_Stored",
    [
        (name, str if name in _STUDIES else kind, _OPTIONAL.get(name, msgspec.NODEFAULT))
        for name, kind in get_type_hints(Work).items()
    ],
    kw_only=True,
)


class _Kept(msgspec.Struct):
    steps: list[str]  # the present work is last
    view: session.View
    generation: str
    filed: dict[str, session.Filed] = {}


class _Hello(msgspec.Struct):
    kept: str = ""
    drafts: dict[str, str] = {}
    address: str = ""


def _text_of(study: Study, name: str) -> str:
    """A step seldom changes the study as it was read, and some change no study at all."""
    inputs = study, study.sender, study.earlier
    return session.kept(f"text of {name}", inputs, lambda: encode(study).decode())


def pack(work: Work) -> str:
    """The work as one word of base64, or "" if it cannot be saved."""
    try:
        studies = {name: _text_of(own, name) if (own := getattr(work, name)) else "" for name in _STUDIES}
    except InputError:
        return ""
    return base64.b64encode(zlib.compress(msgspec.json.encode(vars(work) | studies), 3)).decode()


def unpack(text: str) -> Work:
    """The work that `pack` was given, checked like an upload. Raises `InputError` if it is damaged."""
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(text), _MOST_BYTES)
        values = msgspec.structs.asdict(msgspec.json.decode(data, type=_Stored))
    except (ValueError, zlib.error, msgspec.DecodeError, RecursionError):
        raise InputError(_DAMAGED) from None
    if values["origin"] == "typed" and values["reference"] not in FORMS:  # every later step would fail
        raise InputError(_DAMAGED)
    for name in _STUDIES:
        values[name] = _saved.from_file(values[name].encode()) if values[name] else None
    check_address(values["address"])
    return Work(**values)


def _restore(text: str) -> str:
    """The generation whose work has been put back."""
    now = session.visit()
    try:
        kept = msgspec.json.decode(text, type=_Kept)
        *now.history, now.work = map(unpack, kept.steps[-_MOST_STEPS - 1 :])
    except ValueError:
        now.problem = "The work kept in this tab could not be opened. If you saved it, upload that file."
        return ""
    now.filed = kept.filed
    if kept.view.form in FORMS:
        now.view = kept.view
    return kept.generation


def hear(message: object) -> None:
    """Take in the tab's hello: its work if this session has none, and then any text left in its fields."""
    now, hello = session.visit(), msgspec.convert(message, _Hello)
    generation = now.generation
    if not now.has_heard_tab:
        now.has_heard_tab, now.address = True, hello.address
        generation = _restore(hello.kept) if hello.kept else ""
    before = now.work
    for key, text in hello.drafts.items():
        if not (generation and key.endswith(f"-{generation}")):
            continue
        if key.startswith(district_pages.PASTE):
            district_pages.take_paste(text)
        else:
            fields.commit(key, text)
    if now.work is not before:
        session.refresh_fields()


def _to_keep() -> str | None:
    """The work with as many of its steps as there is room for. None if the work alone is too large."""
    now = session.visit()
    if now.work == Work() and not (now.history or now.view.compared):
        return ""
    works = [*now.history[-_MOST_STEPS:], now.work]
    # No work is packed twice: it is kept beside its text, so its id stays its own.
    by_id = {id(work): work for work in works}
    packed = session.kept_each("packed", by_id, lambda key: (by_id[key], pack(by_id[key])))
    *earlier, present = (packed[id(work)][1] for work in works)
    if not 0 < len(present) <= MOST_CHARACTERS:
        return None
    # A reader's own study lies one step back, and must come back however large it is.
    room = MOST_CHARACTERS - len(present) if now.work.is_reading else _CHARACTERS_FOR_UNDO
    steps = [present]
    for text in reversed(earlier):
        room -= len(text)
        if room < 0 or not text:
            break
        steps.insert(0, text)
    lineages = {each.lineage for each in (*now.history, now.work)}
    filed = {lineage: each for lineage, each in now.filed.items() if lineage in lineages}
    return msgspec.json.encode(_Kept(steps, now.view, now.generation, filed)).decode()


def _heard() -> None:
    if message := st.session_state[_KEY].get("hello"):
        with session.uninterrupted():
            hear(message)


def _mount(data: dict[str, Any]) -> bool:
    """Whether the browser has refused to keep the work."""
    mount = assets.component("tab")
    state = mount(key=_KEY, data=data, on_hello_change=_heard, on_failed_change=lambda: None)
    return bool(state.get("failed"))


def ask() -> None:
    """Ask the tab for its hello."""
    _mount({"kept": None})


def keep(files: Sequence[dict[str, str]], language: str, *, is_at_risk: bool) -> bool:
    """Whether the tab keeps the work, which is sent to it along with any files to save."""
    text = _to_keep()
    page = session.visit().page
    data = {"kept": text or "", "files": list(files), "language": language, "page": page}
    has_failed = _mount(data | {"isAtRisk": is_at_risk})
    return text is not None and not has_failed
