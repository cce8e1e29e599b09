"""Share's web page: as one file, or published at an address that can be corrected and withdrawn."""

import base64
from html import escape

import streamlit as st

from rdcore import _saved, _store
from rdcore._store.publication import MAX_CORRECTION
from rdcore._study.address import id_in
from rdcore._ui import exports, publisher, session
from rdcore._ui.components import publications, show
from rdcore._web import publishing

_PURPOSE = "A short address that opens at once on a phone. You can correct it or withdraw it later."
_LOCAL = (
    "People elsewhere cannot reach this copy of rdcore, so an address published here would not open for "
    "them. Save the page as one file, and have it put on your agency's site."
)
_STORED = "Publishing stores the brief's counts and words on this site, for anyone who has the address."


def _as_file() -> None:
    exports.button("Save the page as one file", "html")


def _put(earlier: _store.Publication | None, correction: str | None = None) -> None:
    # A page keeps its public address, though its manager may come in by another name.
    keeps_address = earlier is not None and not _saved.is_local(earlier.base_url)
    base_url = earlier.base_url if earlier and keeps_address else exports.base_url()
    made = publishing.put(
        exports.released(), base_url, session.today(), earlier=earlier, correction=correction
    )
    publisher.remember(made.address)


def _publish_once() -> None:
    if publisher.own_publication() is None:  # the second half of a double click finds it done
        _put(None)


def _fate_of_the_last() -> None:
    if address := session.work().address:
        is_withdrawn = _store.opened().stamp(id_in(address)) == _store.WITHDRAWN
        fate = "was withdrawn" if is_withdrawn else "is not on this site"
        show.notice(f"This study's page at {address} {fate}. Publishing gives it a new address.")


def _first_time() -> None:
    publications.act("publish", "Publish", _publish_once, hint=_STORED)


def _code_and_snippet(publication: _store.Publication) -> None:
    from rdcore._render.pdf.qr import qr_picture

    picture = base64.b64encode(qr_picture(publication.address)).decode()
    show.html(f'<img class="qr" src="data:image/png;base64,{picture}" alt="QR code of the address">')
    exports.button("Save the QR code", "qr")
    show.hint("To show the finding inside a page of your agency's site, paste this into it.")
    snippet = (
        f'<iframe src="{escape(publication.address)}/embed" title="{escape(publication.title)}" '
        'width="100%" height="640" style="border:0"></iframe>'
    )
    st.code(snippet, language=None, wrap_lines=True)


def _update(publication: _store.Publication, button: str) -> None:
    released = exports.released()
    warning = session.kept(
        "near counts",
        (publication.stamp, session.study()),
        lambda: publishing.near_counts_warning(publication, released),
    )
    show.problem(warning and f"{warning} If that matters, wait for more data, or ask your privacy officer.")
    name = f"correction-{publication.stamp}"

    def note() -> None:
        label = "A note for readers, if this corrects a mistake"
        st.text_input(label, publication.correction, max_chars=MAX_CORRECTION, key=name, autocomplete="off")

    publications.act("update", button, lambda: _put(publication, st.session_state[name]), fields=note)


def _published(publication: _store.Publication) -> None:
    st.container(key="address").code(publication.address, language=None, wrap_lines=True)
    is_current = publisher.is_current(publication, exports.released())
    opener = f'<a href="{escape(publication.address)}" target="_blank" rel="noopener">Open the page</a>'
    show.html(f'<p class="hint" role="status">{escape(publications.dated(publication))} {opener}</p>')
    if not is_current:
        show.notice("The published page does not show your latest changes.")
        _update(publication, "Update the page")
    show.folded("embed", "QR code, and showing it on another site", lambda: _code_and_snippet(publication))

    def correct_or_withdraw() -> None:
        if not publisher.is_admitted():
            publications.act("unlock", "Go on", lambda: None)
            return
        if is_current:
            show.hint("To correct a figure, change it on its own page and come back here.")
            _update(publication, "Update the note")
        publications.withdrawal(publication, "own")

    show.folded("withdraw", "Correct or withdraw", correct_or_withdraw)
    _as_file()


def _not_published(base_url: str) -> None:
    _fate_of_the_last()
    if _saved.is_local(base_url):
        show.hint(_LOCAL)
        _as_file()
        show.folded("publish", "Publish here anyway", _first_time)
    else:
        show.hint(_PURPOSE)
        _first_time()
        _as_file()


def draw() -> None:
    show.subheading("A web page")
    with session.visit().publishing:  # an overtaken run may still be publishing
        base_url = exports.base_url()
    try:
        publisher.check_open(base_url)
        publication = publisher.own_publication()
        _published(publication) if publication else _not_published(base_url)
    except _store.Unavailable as error:
        show.hint(f"{error} You can still save the page as one file, for your agency's site.")
        _as_file()
