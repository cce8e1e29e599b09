"""Share: the brief, beside the things to take away."""

import datetime
from functools import partial
from typing import Any

import streamlit as st

from rdcore import _saved
from rdcore._errors import InputError, quoted
from rdcore._render import Job
from rdcore._render.text import sentences
from rdcore._render.theme import ACCENT
from rdcore._study import Paper
from rdcore._study.edits import with_fields
from rdcore._study.logo import MAX_LOGO_BYTES, prepare_logo
from rdcore._study.wording import Layout
from rdcore._ui import exports, frame, session, uploads, watch
from rdcore._ui.components import (
    district_pages,
    fields,
    publications,
    questions,
    show,
    small_counts,
    web_page,
)
from rdcore._ui.state import steps

_TO_EDIT = {"docx": "Word", "pptx": "PowerPoint", "xlsx": "Excel workbook"}
_QUESTIONS = {f"{exports.QUESTIONS}pdf": "Questions as PDF", f"{exports.QUESTIONS}docx": "Questions in Word"}
_PARTS = {"charts": "Every chart", "csv": "Results as CSV"}
_MOST_STAND_INS = 5
_MOST_PREVIEWED = 6  # pages
_LIST_NOT_SAVED = "The list of districts cannot be used as it is, so it is not saved."
_PAPERS: dict[Paper, str] = {"letter": "US Letter", "a4": "A4"}
_LAYOUTS: dict[Layout, str] = {"full": "Full brief", "one-page": "One page"}
_REQUEST = ("request", "about", "contact")
_MARKS = ("title", "organization", "note", "source")
_DATES = datetime.date(1900, 1, 1), datetime.date(2200, 1, 1)


def _pictures(job: Job, first: int, last: int) -> tuple[list[bytes], str, int]:
    """Pictures of some pages, what the brief could not print or had no room for, and its number of pages."""
    from rdcore._render import pdf

    pictures, document, pages = pdf.preview(job, first, last)
    pairs = [f"{quoted(label)} appears as {quoted(shown)}" for label, shown in document.replaced]
    if len(pairs) > _MOST_STAND_INS:
        pairs[_MOST_STAND_INS:] = ["and others"]
    stand_ins = [f"The brief's font cannot print some labels: {'; '.join(pairs)}."] if pairs else []
    return pictures, "\n".join([*stand_ins, *pdf.cuts(job, document)]), pages


def _pages(first: int, last: int) -> int:
    """Show some pages, and say how many the brief has."""
    try:
        with exports.failing_alone():
            job = exports.job()
            inputs = session.study(), job.link, job.today, job.edition
            pictures, notice, pages = session.kept(
                f"preview{first}", inputs, lambda: _pictures(job, first, last)
            )
    except InputError as error:  # too much for one page, or the server is busy
        show.problem(str(error))
        return 0
    if first == 1:
        show.notice(notice)
    for number, picture in enumerate(pictures, first):
        st.image(picture, width="stretch", output_format="JPEG", alt=f"Preview of page {number} of the brief")
    if pages > last == _MOST_PREVIEWED:
        show.hint("The other pages are in the PDF.")
    return pages


def _bound(step: str, name: str, shown: object) -> dict[str, Any]:
    """The key and callback for a widget whose value is the study's field."""
    return watch.bound(name, shown, lambda value: session.set_fields(step, **{name: value}))


def _take_logo(_: str, data: bytes) -> None:
    """The uploader empties at once, so a refused picture can never take the good one with it."""
    session.edit("The logo", lambda study: with_fields(study, logo=prepare_logo(data)))


def _request() -> None:
    show.hint("These are printed as your agency's own words. rdcore recommends nothing.")
    fields.entries(*_REQUEST)


def _branding() -> None:
    """The manager's own marks on the brief."""
    study = session.study()
    own = study.wording.branding
    fields.folded("request", "Add your request and whom to call", *_REQUEST, draw=_request)
    with fields.fold("Edit title, logo or language", *_MARKS):
        fields.entries(*_MARKS)
        questions.language()
        if study.wording.language != "en" and not steps.can_be_translated(study):
            show.hint("Your own words are not translated. If they are in English, retype them.")
        else:
            st.empty()
        fields.choice("paper", "Paper", _PAPERS, own.paper)
        left, right = st.columns(2)
        left.date_input("Date (today if blank)", own.date, *_DATES, **_bound("The date", "date", own.date))
        accent, has_link = own.accent or ACCENT, exports.links_in_pdf()
        right.color_picker("Accent colour", accent, **_bound("The accent colour", "accent", accent))
        label = "Put the link in the PDF, with a QR code if it is short enough"
        st.checkbox(label, has_link, **_bound("The link in the PDF", "link_in_pdf", has_link))
        uploads.box("Logo (PNG or JPEG)", "logo", _take_logo, max_upload_size=MAX_LOGO_BYTES // 10**6)
        if own.logo:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.image(own.logo, width=160, alt="Your logo")
                remove = partial(session.set_fields, "Removing the logo", logo=b"")
                st.button("Remove the logo", on_click=remove)


def _link_itself() -> None:
    if not (link := exports.own_link()):
        show.hint("This study is too large for a link. Send it as a file, which opens on the Data page.")
        exports.button("Download a study file to pass on", "shared")
    else:
        session.mark_shared()
        st.container(key="link").code(link, language=None)
        local = " This is a local address, so people elsewhere cannot open it."
        show.hint(
            "It holds the figures itself: anyone who has it can read them, and it cannot be revoked."
            + local * _saved.is_local(exports.base_url())
        )


def _buttons(labels: dict[str, str]) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        for name, label in labels.items():
            exports.button(label, name)


def _parts() -> None:
    _buttons(_PARTS)
    text = session.kept("sentences", session.study(), lambda: sentences(exports.job().document()))
    st.code(text, language=None, wrap_lines=True)


if not frame.has_results_or_help("Share", "This page makes the PDF brief and a link to the results."):
    publications.draw()
    st.stop()
results = session.results()
is_refused = bool(session.work().refused)
is_ready = not is_refused and not session.data_wait() and not exports.awaits_privacy_choice()

show.title("Take it to the hearing")
with st.container(key="look-notice", gap="xsmall"):
    if results.headline.verdict == "unfair":
        show.problem(
            "This is not a fair test yet, so the brief gives no verdict and no savings, and says why."
        )
        if st.button("See what would make it fair"):
            frame.go("Results")
left, right = st.columns([1, 1.15], gap="medium")

with left:
    with st.container(key="card-brief"):
        with st.container():
            if is_refused:
                show.subheading("One entry first")
                show.text("Nothing can be taken away until the entry that is marked is mended or discarded.")
            elif session.data_wait():
                show.subheading("The data first")
                show.text("Nothing can be taken away until the data that are waiting are used or discarded.")
                frame.onward(("Go to the Data page", "Data"))
            elif exports.awaits_privacy_choice():
                small_counts.ask()
            else:
                show.subheading("The brief")
                exports.button(
                    "Download the PDF brief",
                    "pdf",
                    type="primary",
                    icon=":material/download:",
                    width="stretch",
                )
                fields.choice("layout", "Length", _LAYOUTS, session.study().wording.branding.layout)
                small_counts.recall(results)
        _branding()

    if is_ready:
        with st.container(key="card-questions", gap="xsmall"):
            show.subheading("Likely questions")
            show.hint(
                "Hard questions for your own preparation, answered from this study. Weak points come first."
            )
            _buttons(_QUESTIONS)
        with st.container(key="card-web", gap="xsmall"):
            web_page.draw()
        with st.container(key="card-link", gap="xsmall"):
            show.folded("link", "A link to these results", _link_itself)
        with st.container(key="card-own", gap="xsmall"):
            show.subheading("More to take away")
            _buttons(_TO_EDIT)
            show.folded("districts", "A page for every district", district_pages.draw)
            show.folded("sentences", "Charts, data and sentences to copy", _parts)
    else:
        web_page.draw_while_waiting()

    if not is_refused:
        with st.container(key="card-keep", gap="xsmall"):
            show.subheading("Keep your work")
            advice = "Closing this tab loses unsaved work. Upload a saved study to carry on later."
            if not session.study().evidence.published:
                advice += " It holds every count, so keep it to yourself."
            show.hint(advice)
            if session.work().address:
                show.hint("It remembers its published address, so that you can update the page later.")
            if districts := session.work().districts:
                show.hint("The list of districts is saved with it." if districts.rows else _LIST_NOT_SAVED)
            exports.button("Save the study", "study")
            publications.draw()

with right, st.container(key="paper"):
    if is_ready:
        pages = _pages(1, 1)
        # Later pages lie below the fold, and each costs as much again, so they are drawn on request.
        if pages > 1:
            show.folded("page-2", "Page 2: the evidence", lambda: _pages(2, 2))
        if pages > 2:
            label = "Page 3" if pages == 3 else f"Pages 3 to {pages:,}"
            show.folded("page-3", f"{label}: the details", lambda: _pages(3, _MOST_PREVIEWED))
    else:
        show.html(show.element("p", "Your brief will appear here.", "blank-page"))
