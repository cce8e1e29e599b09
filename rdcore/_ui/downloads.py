"""Download buttons. Each closes over finished values: a deferred download cannot see the visitor's state."""

import io
import re
import unicodedata
import zipfile
from collections.abc import Callable

import streamlit as st

from rdcore import _api, _export
from rdcore._report.parts import Report
from rdcore._results import Results
from rdcore._ui import state

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def file_name(suffix: str) -> str:
    plain = unicodedata.normalize("NFKD", state.study().branding.title).encode("ascii", "ignore").decode()
    return "-".join(["rdcore", *re.findall("[a-z0-9]+", plain.lower())[:8]])[:60] + suffix


def button(
    label: str, data: bytes | Callable[[], bytes], suffix: str, mime: str, *, primary: bool = False
) -> None:
    st.download_button(
        label, data, file_name(suffix), mime, on_click="ignore", type="primary" if primary else "secondary"
    )


def pdf_button(results: Results, link: str = "") -> None:
    button(
        "Download the PDF brief",
        lambda: _api.brief_bytes(results, link),
        ".pdf",
        "application/pdf",
        primary=True,
    )


def _charts(results: Results) -> bytes:
    from rdcore._brief import figure_png, figure_svg

    accent, out = results.study.branding.accent, io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, figure in _api.printed_report(results).figures.items():
            for extension, data in (("png", figure_png(figure, accent)), ("svg", figure_svg(figure, accent))):
                archive.writestr(zipfile.ZipInfo(f"{name}.{extension}"), data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def for_own_documents(results: Results, report: Report) -> None:
    with st.container(horizontal=True):
        # The byte-order mark tells Excel that the file is UTF-8.
        button(
            "Results as CSV",
            lambda: _export.csv_text(results, report).encode("utf-8-sig"),
            ".csv",
            "text/csv",
        )
        button("Excel workbook", lambda: _export.workbook(results, report), ".xlsx", _XLSX)
        button("Every chart, as PNG and SVG", lambda: _charts(results), "-charts.zip", "application/zip")
    with st.expander("Copy the sentences"):
        st.code(_export.sentences(report), language=None, wrap_lines=True)
