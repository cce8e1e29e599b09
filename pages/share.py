"""Share: the brief, beside the things to take away."""

import streamlit as st

from rdcore import _saved
from rdcore._errors import InputError, quoted
from rdcore._render import Job
from rdcore._render.text import sentences
from rdcore._ui import exports, frame, session
from rdcore._ui.components import branding, district_pages, publications, show, small_counts, web_page

_TO_EDIT = {"docx": "Word", "pptx": "PowerPoint", "xlsx": "Excel workbook"}
_QUESTIONS = {f"{exports.QUESTIONS}pdf": "Questions as PDF", f"{exports.QUESTIONS}docx": "Questions in Word"}
_PARTS = {"charts": "Every chart", "csv": "Results as CSV"}
_MOST_STAND_INS = 5
_MOST_PREVIEWED = 6  # pages
_LIST_NOT_SAVED = "The list of districts cannot be used as it is, so it is not saved."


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
                branding.layout()
                small_counts.recall(results)
        branding.draw()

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
