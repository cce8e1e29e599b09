"""Compare: several programs in one table and one chart."""

from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from rdcore._analysis import Results
from rdcore._analysis.side_by_side import MOST_PROGRAMS
from rdcore._api.comparing import for_author
from rdcore._errors import InputError, listed, quoted
from rdcore._report.document import TableBlock
from rdcore._report.side_by_side import document_of, names_of
from rdcore._saved import MAX_FILE_BYTES
from rdcore._ui import comparing, exports, session, uploads, watch
from rdcore._ui.components import findings, show


def _pick(keys: list[str]) -> None:
    now = session.visit()
    now.view.compared, now.problem = tuple(keys), ""


def _uploaded(files: list[UploadedFile]) -> None:
    session.visit().problem = ""
    for file in files:
        comparing.receive(file.name, uploads.taken_from(file))


def _picker() -> None:
    names, now = comparing.choices(), session.visit()
    picked = [key for key in now.view.compared if key in names][:MOST_PROGRAMS]
    if len(picked) < len(now.view.compared):
        now.notice = "A study that you picked is no longer here. Upload it or pick it again."
        now.view.compared = tuple(picked)
        session.refresh_fields()
        st.rerun()
    # A browser holds each pick by its label, which changes when a study is renamed.
    labels = f"{hash(tuple(names.items())):x}"
    st.multiselect(
        "Studies to compare",
        list(names),
        default=picked,
        format_func=names.__getitem__,
        max_selections=MOST_PROGRAMS,
        placeholder="Pick two or more" if len(names) > 1 else "Upload saved studies below",
        **watch.bound(f"compared-{labels}", picked, _pick),
    )
    st.file_uploader(
        "Or upload saved studies",
        accept_multiple_files=True,
        max_upload_size=MAX_FILE_BYTES // 10**6,
        **watch.bound("studies", [], _uploaded),
    )


def _comparison(picked: dict[str, Results]) -> None:
    results = list(picked.values())
    document = session.kept("comparison", results, lambda: document_of(for_author(results)))
    headline, (table,) = document.headline, document.find(TableBlock, "table")
    names = dict(zip(picked, names_of(results), strict=True))  # in the document
    with show.card("programs"):
        show.subheading(headline.lead, document.language)
        findings.sections(document, "claims")
        show.hint(headline.detail, document.language)
        show.table(table, document.language, cards=True)
        for label in (label for label, each in picked.items() if not each.wording.branding.title):
            show.hint(f"{quoted(names[label], 120)} is {quoted(label, 200)}.")
    findings.card(document, "chart")
    waiting = listed(names[label] for label in picked if picked[label].privacy in ("exposed", "impossible"))
    how = "To download this comparison, open each and choose on its Share page how to handle them."
    show.notice(waiting and f"Small counts could identify someone in {waiting}. {how}")
    with st.container(horizontal=True):
        looks: dict[str, Any] = {"disabled": bool(waiting), "icon": ":material/download:"}
        exports.button("Download the PDF", exports.COMPARISON + "pdf", type="primary", **looks)
        exports.button("Download the workbook", exports.COMPARISON + "xlsx", **looks)
    findings.card(document, "notes")


show.title("Programs side by side")
show.text("See what each program returns for the money, and whether one clearly beats another.")
try:
    with show.card("picker"):
        _picker()
    if len(found := comparing.picked()) > 1:
        _comparison(found)
except InputError as error:
    show.problem(str(error))
