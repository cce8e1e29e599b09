"""Download buttons. Each closes over finished values: a deferred download cannot see the visitor's state."""

import datetime
import re
import unicodedata
from collections.abc import Callable

import streamlit as st

from rdcore._analysis import Release
from rdcore._render import FORMATS, Job, render
from rdcore._render.text import sentences
from rdcore._ui import session

_FOR_OWN_DOCUMENTS = {
    "csv": "Results as CSV",
    "xlsx": "Excel workbook",
    "charts": "Every chart, as PNG and SVG",
}


def job_for(release: Release, link: str = "") -> Job:
    return Job(release, datetime.date.today(), link)


def file_name(suffix: str) -> str:
    title = session.study().wording.branding.title
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode()
    return "-".join(["rdcore", *re.findall("[a-z0-9]+", plain.lower())[:8]])[:60] + suffix


def button(label: str, data: Callable[[], bytes], suffix: str, mime: str, *, primary: bool = False) -> None:
    st.download_button(
        label, data, file_name(suffix), mime, on_click="ignore", type="primary" if primary else "secondary"
    )


def export_button(label: str, name: str, job: Job, *, primary: bool = False) -> None:
    button(label, lambda: render(name, job), FORMATS[name].suffix, FORMATS[name].media_type, primary=primary)


def pdf_button(job: Job) -> None:
    export_button("Download the PDF brief", "pdf", job, primary=True)


def for_own_documents(job: Job) -> None:
    with st.container(horizontal=True):
        for name, label in _FOR_OWN_DOCUMENTS.items():
            export_button(label, name, job)
    with st.expander("Copy the sentences"):
        text = session.kept("sentences", session.study(), lambda: sentences(job.document()))
        st.code(text, language=None, wrap_lines=True)
