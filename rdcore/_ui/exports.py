"""Every file that leaves, made behind one gate and handed to the tab.

Streamlit's own downloads hold what was typed before the last change, and vanish under load or after a cut.
Here a button only asks for a file. It is made once every change has been applied, and goes by websocket.
"""

import base64
import contextlib
import logging
import re
import secrets
import time
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from urllib.parse import urlsplit

import streamlit as st

from rdcore import _saved
from rdcore._analysis import analyze, release
from rdcore._analysis.districts import Districts, in_districts
from rdcore._api.comparing import analyzed, file_of
from rdcore._errors import InputError, without_message
from rdcore._examples.templates import template
from rdcore._render import FORMATS, Job, render
from rdcore._report import study_echo
from rdcore._study.edits import with_fields
from rdcore._ui import comparing, keeping, publisher, session
from rdcore._ui.state.district_list import districts_for
from rdcore._web.editions import job_for

TEMPLATE, COMPARISON = "template-", "comparison-"
QUESTIONS = "questions-"  # and then a format
_FAILED = (
    "rdcore could not make that file, through a fault of its own. Your work is safe. Try another format."
)
_MEDIA_TYPES = {each.suffix.rpartition(".")[2]: each.media_type for each in FORMATS.values()}
_MEDIA_TYPES["json"] = "application/json"
_SECONDS_ON_OFFER = 60  # a run can be cut short, so a file is sent with each until the tab must have it
_PAGE_AT_END = re.compile(r"/(data|results|explore|budget|share|compare|plan|methods)$")


@contextlib.contextmanager
def failing_alone() -> Iterator[None]:
    """Turn a bug in making one file into a message, so that the page and the other files still work."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        logging.getLogger(__name__).error("A file could not be made.\n%s", without_message(error))
        raise InputError(_FAILED) from None


def base_url_from(address: str, base_path: str) -> str:
    """Where the app is, given the address of one of its pages. Community Cloud frames it under /~/+."""
    parts = urlsplit(address or "http://localhost:8501")
    path = parts.path.rstrip("/")
    if path.strip("/") != base_path.strip("/"):
        path = _PAGE_AT_END.sub("", path)
    return f"{parts.scheme}://{parts.netloc}{path.removesuffix('/~/+')}"


def base_url() -> str:
    return base_url_from(session.visit().address, st.get_option("server.baseUrlPath"))


def own_link() -> str:
    """The link to the open study, or "" if it cannot have one."""

    def make() -> str:
        with contextlib.suppress(InputError):
            return _saved.to_link(session.released(), base_url())
        return ""

    return session.kept("link", (session.study(), base_url()), make)


def links_in_pdf() -> bool:
    """Whether the brief carries its link. Unless the manager says, it does where others can open it."""
    chosen = session.study().wording.branding.link_in_pdf
    return not _saved.is_local(base_url()) if chosen is None else chosen


def job() -> Job:
    now = session.visit()
    if now.work.is_reading and now.work.origin == "publication" and now.publication:
        return job_for(now.publication, session.released())
    page, link = publisher.own_publication(), ""
    if links_in_pdf() and not now.work.is_reading:
        # The published address, but only while the page there shows these very figures.
        link = page.address if page and publisher.is_current(page) else own_link()
    # The page's dates and correction go with its figures.
    edition = page.edition if page and publisher.has_same_figures(page) else None
    return Job(session.released(), session.today(), link, edition=edition)


def districts() -> Districts:
    """The results in the listed districts, or with no list in the study's own groups."""
    study, listed = session.study(), session.work().districts
    rows = districts_for(listed, study) if listed else None
    make = partial(in_districts, session.results(), rows, by_reader=bool(study.sender))
    return session.kept("districts", (study, listed), make)


def _district_inputs() -> object:
    return session.study(), session.work().districts, job().link, job().edition, session.today()


def district_file(progress: Callable[[float], object] = lambda _: None) -> bytes:
    """The district pages. They take seconds, so Share makes them first, where it can show progress."""

    def make() -> tuple[bytes, list[str]]:
        from rdcore._render.district_pages import notes

        wanted = replace(job(), districts=districts(), progress=progress)
        with failing_alone():
            return render("districts", wanted), notes(wanted)

    return session.kept("district file", _district_inputs(), make)[0]


def district_notes() -> list[str]:
    """What the pages leave out, once they have been made."""
    inputs, made = session.visit().kept.get("district file", (None, None))
    return made[1] if inputs == (_district_inputs(),) else []


def awaits_privacy_choice() -> bool:
    """Whether small counts hold back what would be published. A link's sender has made that choice."""
    waiting = ("impossible",) if session.work().is_reading else ("exposed", "impossible")
    return session.results().privacy in waiting


def _check_ready(name: str) -> None:
    work = session.work()
    if not work.has_results:
        raise InputError(f"Nothing was saved. {work.unfinished}")
    if work.refused:
        raise InputError(
            "Nothing was saved, because an entry has not been applied. Mend or discard it first."
        )
    if name != "study" and not work.is_reading and session.data_wait():
        raise InputError("Nothing was saved, because other data are waiting on the Data page.")
    if name != "study" and awaits_privacy_choice():
        raise InputError("Nothing was saved. Choose how small counts are handled, on the Share page.")


def _file_name(suffix: str) -> str:
    """The title, or else what the study is about and the date, so that two studies' files are told apart."""
    study = session.study()
    name = study.wording.branding.title
    if not name:
        at = study.assumptions.headline_outcome
        program = study.wording.arm_names.programs[study.assumptions.headline_program]
        outcome = study.wording.outcome_words[at].name or study.headline_outcome.label
        name = f"{program} {outcome}".strip() or study_echo(study).partition(":")[0].replace(",", "")
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", unaccented).lower())
    date = "" if study.wording.branding.title and words else f"-{session.today()}"
    return "-".join(["rdcore", *words[:8]])[:60] + date + suffix


def _made(name: str) -> tuple[str, bytes]:
    """A file's name and bytes."""
    if name.startswith(TEMPLATE):
        return f"{name}.csv", template(name.removeprefix(TEMPLATE))  # type: ignore[arg-type]
    if name.startswith(COMPARISON):
        ending, today = name.removeprefix(COMPARISON), session.today()
        results = analyzed(list(comparing.picked().values()))
        return f"rdcore-comparison-{today}.{ending}", file_of(results, ending, today)
    _check_ready(name)
    if name == "study":
        return _file_name(".json"), keeping.download()
    session.mark_shared()
    if name == "qr":
        from rdcore._render.pdf.qr import qr_picture

        return _file_name("-qr.png"), qr_picture(session.work().address)
    if name == "shared":
        return _file_name("-shared.json"), _saved.to_shared_file(session.released())
    if name.startswith(QUESTIONS):
        kind = name.removeprefix(QUESTIONS)
        sheet = release(analyze(with_fields(session.study(), layout="questions")))
        return _file_name(f"-questions.{kind}"), render(kind, Job(sheet, session.today()))
    return _file_name(FORMATS[name].suffix), district_file() if name == "districts" else render(name, job())


def parcels() -> list[dict[str, str]]:
    """The files that were lately asked for, as the tab takes them."""
    now = session.visit()
    while now.wanted_files:
        name = now.wanted_files[0]
        try:
            with failing_alone():
                file, data = _made(name)
            parcel = {"id": secrets.token_hex(8), "name": file, "data": base64.b64encode(data).decode()}
            parcel["type"] = _MEDIA_TYPES[file.rpartition(".")[2]]
            session.visit().parcels[name] = (time.monotonic(), parcel)
        except InputError as error:
            now.problem = "" if now.work.is_reading else str(error)  # a reader's page already says why
        # Reaching the visit stops a run that has been overtaken, which leaves the file to the next.
        del session.visit().wanted_files[0]
    oldest = time.monotonic() - _SECONDS_ON_OFFER
    now.parcels = {name: each for name, each in now.parcels.items() if each[0] > oldest}
    return [parcel for _, parcel in now.parcels.values()]


def button(label: str, name: str, *, key: str = "", **looks: object) -> None:
    """A button that saves a file: one of the formats, "study", "shared", "qr" or a template."""

    def ask() -> None:
        session.visit().wanted_files.append(name)

    st.button(label, key=key or f"save-{name}", on_click=ask, **looks)  # type: ignore[arg-type]
