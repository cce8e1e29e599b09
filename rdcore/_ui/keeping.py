"""Saves the open study in the folder of studies as it changes, for a visitor who may use that folder."""

import contextlib
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from rdcore import _saved
from rdcore._api.folder import Folder, stamp_of, studies_folder
from rdcore._errors import InputError
from rdcore._ui import publisher, rail, session
from rdcore._ui.session import Filed
from rdcore._ui.state import arrivals, steps
from rdcore._ui.state.district_list import to_save
from rdcore._ui.state.work import Work
from rdcore._web.owner import OWNER

_OPENING = "Opening a saved study"
_IN_TAB = "Your work stays in this tab. Closing the tab loses it, unless you save."
_FORKED = (
    "This study was changed or deleted elsewhere, or its file cannot be written. Nothing was overwritten: "
    "your version is now a separate study in the list on the Data page."
)
_MOVED_ON = (
    "This study has been changed or deleted in another tab, or by someone else. The list on the Data page "
    "has the latest. A change that you make here is saved as a separate study."
)
_LOCKED = "This study has stopped saving itself. Give the publisher's key again, on the Data page."


class Standing(NamedTuple):
    """Whether the work would outlast the tab."""

    line: str = _IN_TAB
    is_at_risk: bool = False
    warning: str = ""


SAVED = Standing("Saved in your studies, on the Data page.")


def folder() -> Folder | None:
    """The user's own folder is for the browser that the server opened, and a named one for publishers."""
    found = studies_folder()
    if found is None:
        return None
    is_let_in = OWNER.is_among(st.context.cookies) if found.is_private else publisher.is_admitted()
    return found if is_let_in else None


def asks_for_key() -> bool:
    found = studies_folder()
    return found is not None and not found.is_private and not publisher.is_admitted()


def _file_of(work: Work) -> bytes:
    """What Save gives."""
    assert work.study
    whole = replace(to_save(work), address=work.address, edition=work.edition)
    return session.kept("study file", (whole, whole.sender, whole.earlier), lambda: _saved.to_file(whole))


def download() -> bytes:
    """The study's file, noted so that the tab may close without a warning."""
    data = _file_of(session.work())
    session.visit().downloaded = stamp_of(data)
    return data


def _is_own(work: Work) -> bool:
    """An example, a link or a published page that has only been looked at is nobody's work."""
    is_as_sent = work.step in ("Opening a link", "Reopening a published page")
    return (arrivals.needs_asking(work) or bool(work.address)) and not is_as_sent


def _is_complete(work: Work) -> bool:
    return work.has_results and not (work.refused or work.arriving or session.typed_counts_wait())


def _in_tab(work: Work) -> Standing:
    if not _is_own(work):
        return Standing(is_at_risk=work.arriving is not None or (bool(work.typed) and work.origin == "typed"))
    if not _is_complete(work):
        return Standing(is_at_risk=True)
    downloaded = session.visit().downloaded
    with contextlib.suppress(InputError):
        if work.step == _OPENING or (downloaded and downloaded == stamp_of(_file_of(work))):
            return Standing()
    return Standing(is_at_risk=True)


def _write(place: Folder, work: Work) -> Standing:
    now, data = session.visit(), _file_of(work)
    filed, stamp = now.filed.get(work.lineage), stamp_of(data)
    if filed and filed.content == stamp:
        if place.stamp(filed.name) not in (filed.stamp, stamp):
            return Standing("This version is only in this tab.", warning=_MOVED_ON)
    elif filed and place.replaces(filed.name, filed.stamp, data):
        now.filed[work.lineage] = Filed(filed.name, stamp, stamp)
    else:
        known = place.holding(data) if work.step == _OPENING else ""  # the same file, uploaded again
        now.filed[work.lineage] = Filed(known or place.add(rail.study_name(work), data), stamp, stamp)
        now.notice = _FORKED if filed else now.notice
    return SAVED if _is_complete(work) else Standing("Saved, except what is not applied yet.", True)


def save() -> Standing:
    """Bring the study's file up to date."""
    now, place = session.visit(), folder()
    with session.uninterrupted(), now.saving:  # an overtaken run may still be writing
        work = now.work
        if work.as_read is None:  # Undo has gone back past the counts, so the next ones are another study
            now.filed.pop(work.lineage, None)
        is_filed = work.lineage in now.filed
        if place is None:
            is_locked_out = is_filed and asks_for_key()  # a reload forgets the key
            return _in_tab(work)._replace(warning=_LOCKED if is_locked_out else "")
        if not work.has_results:
            return _in_tab(work)._replace(line="It saves itself once it is complete.")
        if not (is_filed or _is_own(work)):
            return _in_tab(work)._replace(line="It saves itself once you change it.")
        try:
            return _write(place, work)
        except InputError as error:
            return _in_tab(work)._replace(warning=f"This study could not save itself, so use Save. {error}")


def hides_unsaved_work() -> bool:
    """Whether a reader's own study, which lies one step back, would be lost with the tab."""
    now = session.visit()
    own = now.history[-1] if now.history else None
    return own is not None and own.lineage not in now.filed and _in_tab(own).is_at_risk


def open_name() -> str:
    """The open study's file in the folder, or ""."""
    filed = session.visit().filed.get(session.work().lineage)
    return filed.name if filed else ""


def is_open(place: Folder, name: str) -> bool:
    """Whether this tab holds the file's latest version."""
    return name == open_name() and place.stamp(name) == session.visit().filed[session.work().lineage].stamp


def open_study(place: Folder, name: str) -> None:
    if is_open(place, name) and session.work().has_results:
        return
    data, now = place.read(name), session.visit()
    work = steps.opened(_saved.from_file(data), "saved", name)
    with session.uninterrupted(), now.saving:
        session.replace_all(_OPENING, work)
        # An older format's file stays as it is until the study changes.
        now.filed[now.work.lineage] = Filed(name, stamp_of(data), stamp_of(_file_of(work)))
        now.notice = ""
        session.show_source()
