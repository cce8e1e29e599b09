"""Share: the brief, a link and files. No download is on screen beside a field, so none can be stale."""

import streamlit as st

from rdcore import _saved
from rdcore._analysis import Release, Results, analyze, release
from rdcore._errors import InputError, quoted
from rdcore._render import Job
from rdcore._report import Document, privacy_note
from rdcore._study import USUAL_MIN_COUNT
from rdcore._study.edits import with_fields
from rdcore._ui import frame, session
from rdcore._ui.components import branding, downloads, show

_PAGES_PREVIEWED = 2
_CLEARED = "These figures are public or cleared for release"


def base_url() -> str:
    """Where the visitor's browser reached this app. Community Cloud frames it under /~/+."""
    return (st.context.url or "http://localhost:8501").rstrip("/").removesuffix("/share").removesuffix("/~/+")


def _choose(label: str, min_count: int, *, cleared: bool = False, primary: bool = False) -> None:
    def apply() -> None:
        session.edit("privacy", lambda study: with_fields(study, min_count=min_count, cleared=cleared))

    st.button(label, on_click=apply, type="primary" if primary else "secondary", wrap=True)


def _may_publish(results: Results) -> bool:
    """Small counts wait for one choice."""
    study = session.study()
    if results.privacy not in ("exposed", "impossible"):
        return True
    min_count = max(study.privacy.min_count, USUAL_MIN_COUNT)
    protected = session.kept("protected", study, lambda: analyze(with_fields(study, min_count=min_count)))
    warning = f"This study has a count between 1 and {min_count - 1}, which could identify someone."
    if protected.privacy == "impossible":
        show.notice(f"{warning} Go on only if these figures are public, made up or cleared for release.")
        _choose(_CLEARED, 0, cleared=True, primary=True)
        return False
    effect = {
        "merged": (
            "Protecting combines the small groups into “Other groups”, which can move the figures slightly."
        ),
        "withheld": (
            "Combining groups would not do here, so protecting gives a PDF with the overall result alone, "
            "and no link."
        ),
    }
    show.notice(f"{warning} {effect.get(protected.privacy, '')}")
    with st.container(horizontal=True):
        _choose("Protect small counts (recommended)", min_count, primary=True)
        _choose(_CLEARED, 0, cleared=True)
    return False


def _editing(on: bool) -> None:
    st.session_state["editing_brief"] = on


def _edit(document: Document) -> None:
    show.hint("Make it your own. The finding, its range and its limits always stay.")
    branding.draw(document.masthead.title)
    st.checkbox(
        "Put the link in the PDF, with a QR code if it is short enough",
        _links_in_pdf(),
        key="link_in_pdf",
        persist_state="session",
    )
    st.button("Done: preview and download", type="primary", on_click=_editing, args=(False,))


def _links_in_pdf() -> bool:
    return bool(st.session_state.get("link_in_pdf", not _saved.is_local(base_url())))


def _preview(job: Job) -> tuple[list[bytes], tuple[tuple[str, str], ...]]:
    """Pictures of the first pages, and the labels that they could not print."""
    from rdcore._render import pdf

    pictures, document = pdf.preview(job)
    return pictures, document.replaced


def _brief(released: Release, link: str) -> None:
    job = downloads.job_for(released, link if _links_in_pdf() else "")
    with st.container(horizontal=True):
        downloads.pdf_button(job)
        st.button("Edit title, logo or language", on_click=_editing, args=(True,))
    pictures, replaced = session.kept("preview", (session.study(), job.link), lambda: _preview(job))
    if replaced:
        pairs = "; ".join(f"{quoted(label)} appears as {quoted(shown)}" for label, shown in replaced[:5])
        show.notice(
            f"The brief's font cannot print some labels: {pairs}{'; and others' if replaced[5:] else ''}."
        )
    for number, (place, picture) in enumerate(zip(st.columns(_PAGES_PREVIEWED), pictures, strict=True), 1):
        place.image(
            picture, width="stretch", output_format="JPEG", alt=f"Preview of page {number} of the brief"
        )


def _link(released: Release, link: str, problem: str) -> None:
    show.subheading("A link to these results")
    if problem:
        show.notice(problem)
        if released.study:
            downloads.button(
                "Download a study file to pass on",
                lambda: _saved.to_shared_file(released),
                "-shared.json",
                "application/json",
            )
        return
    st.container(key="link").code(link, language=None)
    show.text(
        "Anyone with this link can read the figures in this brief, with no account. The figures are inside "
        "the link itself, so it cannot be revoked."
    )
    if _saved.is_local(base_url()):
        show.notice(
            "This is a local address, so people elsewhere cannot open the link. Send the PDF, or host rdcore "
            "where they can reach it: docs/hosting.md, in rdcore's folder, says how."
        )


def _link_or_problem(released: Release) -> tuple[str, str]:
    try:
        return _saved.to_link(released, base_url()), ""
    except InputError as error:
        return "", str(error)


def _publish(results: Results) -> None:
    released = release(results)
    if results.privacy != "no_small_counts":
        show.hint(privacy_note(results))
        _choose("Change how small counts are handled", 0)
    link, problem = session.kept("link", (session.study(), base_url()), lambda: _link_or_problem(released))
    _brief(released, link)
    _link(released, link, problem)
    show.subheading("For your own documents")
    downloads.for_own_documents(downloads.job_for(released))


def draw() -> None:
    found = frame.results_or_help("Share", "This page makes the PDF brief and a link to the results.")
    if found is None:
        return
    results, document = found
    show.title("Your brief")
    refused = session.visit().refused.values()
    if st.session_state.get("editing_brief") or any(each.page == "Share" for each in refused):
        _edit(document)
        return
    if refused:
        frame.onward(*{(f"Fix it on the {each.page} page", each.page) for each in refused})
        return
    if _may_publish(results):
        _publish(results)
    study = session.study()
    show.subheading("Keep your work")
    show.text(
        "Nothing is stored here. Save the whole study, and upload that file later to carry on. It keeps "
        "every count, so keep it to yourself."
    )
    downloads.button("Save the study", lambda: _saved.to_file(study), ".json", "application/json")
