"""Share's web page: as one file, or published at an address that can be corrected and withdrawn."""

from html import escape

import streamlit as st

from rdcore import _saved, _store
from rdcore._errors import InputError
from rdcore._render.web.markup import data_address
from rdcore._report.changes import differences_between
from rdcore._store.publication import MAX_CORRECTION
from rdcore._study.address import id_in
from rdcore._ui import exports, publisher, session
from rdcore._ui.components import publications, show
from rdcore._web import publishing
from rdcore._web.editions import job_for

_PURPOSE = "A short address that opens at once on a phone. You can correct it or withdraw it later."
_AS_FILE = "One file that opens in any browser. Email it, or have it put on your agency's site."
_WHAT_HOSTING_TAKES = (
    "People elsewhere cannot reach this copy of rdcore. For a short address that you can correct or "
    "withdraw, your IT staff must run rdcore on a web server, with 2 GB of memory and a disk that lasts. "
    "You would then upload your saved study there, and publish it."
)
_ONLY_HERE = "An address published here opens only on this computer or its own network."
_STORED = "Publishing stores the brief's counts and words on this site, for anyone who has the address."
_ELSEWHERE = (
    "The page may be newer than this study: it came from another tab, another saved study or a step that "
    "you have undone."
)
_NEAR_ADVICE = (
    "Drop the breakdown on Explore or the groups on Data, wait for more data, or ask your privacy officer to "
    "clear the change."
)


def _put(
    earlier: _store.Publication | None,
    correction: str | None = None,
    *,
    is_newer: bool = False,
    is_cleared: bool = False,
) -> None:
    # A page keeps its public address, though its manager may come in by another name.
    base_url = earlier.base_url if earlier and not _saved.is_local(earlier.base_url) else exports.base_url()
    released, today = session.released(), session.today()
    with exports.failing_alone():
        page = publishing.prepare(
            released,
            base_url,
            today,
            earlier=earlier,
            correction=correction,
            is_newer=is_newer,
            is_change_cleared=is_cleared,
        )
    publishing.put(page, earlier)
    publisher.remember(page)


def _code_and_snippet(page: _store.Publication) -> None:
    from rdcore._render.pdf.qr import qr_picture
    from rdcore._render.web.embed import frame_height

    picture = data_address("image/png", qr_picture(page.address))
    show.html(f'<img class="qr" src="{picture}" alt="QR code of the address">')
    exports.button("Save the QR code", "qr")
    show.hint("To show the finding inside a page of your agency's site, paste this into it.")
    height = session.kept("embed", page, lambda: frame_height(job_for(page)))
    snippet = (
        f'<iframe src="{escape(page.address)}/embed" title="{escape(page.title)}" '
        f'width="100%" height="{height}" style="border:0"></iframe>'
    )
    st.code(snippet, language=None, wrap_lines=True)


def _update_form(
    page: _store.Publication, button: str, *, may_be_older: bool = False, is_near: bool = False
) -> None:
    note, sure = f"correction-{page.stamp}-{may_be_older}", f"replace-{page.stamp}"
    cleared, newer = f"change-cleared-{page.stamp}", f"newer-{page.stamp}"
    released, inputs = session.released(), (page, session.study())
    reaches_further = session.kept("reaches further", inputs, lambda: page.is_older_than(released))
    may_be_newer = not (reaches_further or publisher.has_same_figures(page))

    def fields() -> None:
        label = "A note for readers, about the newer data" if reaches_further else "A note for readers"
        last = "" if may_be_older or reaches_further else page.correction  # it was about other figures
        st.text_input(label, last, max_chars=MAX_CORRECTION, key=note, autocomplete="off")
        if may_be_newer:
            label = "These are newer data, so do not call the note a correction"
            st.checkbox(label, bool(session.work().changes), key=newer)
        if may_be_older:
            st.checkbox("Replace the page with this study anyway", key=sure)
        if is_near:
            st.checkbox("This change is public or cleared for release", key=cleared)

    def update() -> None:
        if may_be_older and not st.session_state[sure]:
            raise InputError("Nothing was changed. Compare the two, and tick the box if this study is right.")
        if is_near and not st.session_state[cleared]:
            raise InputError("Nothing was changed. Tick the box only if this change may be released.")
        is_newer = may_be_newer and st.session_state[newer]
        _put(page, st.session_state[note], is_newer=is_newer, is_cleared=is_near)

    publications.act("update", button, update, fields=fields)


def _behind(page: _store.Publication) -> None:
    """What to know before replacing the page, and the way to do it."""
    released, inputs = session.released(), (page.stamp, session.study())
    may_be_older = session.work().edition != page.stamp
    if may_be_older:
        show.problem(_ELSEWHERE)
        if page.correction:
            show.text(f"The page carries a note: {page.correction}")
        rows = session.kept("editions", inputs, lambda: differences_between(page.study(), released.study))
        if rows:
            show.grid("How they differ", ["", "The page", "This study"], rows)
        elif publisher.has_same_figures(page):
            show.hint("Both have the same counts, plan and costs. They differ in their wording or district.")
        else:
            show.hint("They differ in a count, a cost or a setting. Open the page to compare them.")
    else:
        show.notice("The published page does not show your latest changes.")
    why = session.kept("near counts", inputs, lambda: publishing.why_too_near(page, released))
    show.problem(why and f"{why} {_NEAR_ADVICE}")
    _update_form(page, "Update the page", may_be_older=may_be_older, is_near=bool(why))


def _note(page: _store.Publication) -> None:
    show.hint("To correct a figure, change it where you entered it, and come back here.")
    _update_form(page, "Update the note")


def _own_page(page: _store.Publication, *, is_ready: bool) -> None:
    """Until the study `is_ready` to leave, the page can only be withdrawn."""
    st.container(key="address").code(page.address, language=None, wrap_lines=True)
    opener = f'<a href="{escape(page.address)}" target="_blank" rel="noopener">Open the page</a>'
    show.html(f'<p class="hint" role="status">{escape(publications.dated(page))} {opener}</p>')
    if _saved.is_local(page.base_url):
        show.notice("This address does not open for people elsewhere. Send them the page as one file.")
    was_cleared = session.kept("cleared", page, lambda: page.release().results.privacy == "cleared")
    if was_cleared and not session.study().privacy.cleared:
        show.problem("The published page still shows small counts. If it should not, update or withdraw it.")
    if is_ready:
        is_current = publisher.is_current(page)
        if not is_current:
            _behind(page)
        show.folded("embed", "QR code, and showing it on another site", lambda: _code_and_snippet(page))
        if is_current:
            show.folded("correct", "Correct the page", lambda: _note(page))
    show.folded("withdraw", "Withdraw it", lambda: publications.withdrawal(page, "own"))


def _as_file(*, is_first: bool = False) -> None:
    if is_first:
        show.hint(_AS_FILE)
    exports.button("Save the page as one file", "html")


def _publish_once() -> None:
    if publisher.own_publication() is None:  # the second half of a double click finds it done
        _put(None)


def _first_time(purpose: str) -> None:
    show.hint(purpose)
    publications.act("publish", "Publish", _publish_once)
    show.hint(_STORED)


def _not_published(base_url: str) -> None:
    publishing.check_host(base_url)
    if address := session.work().address:
        is_withdrawn = _store.opened().stamp(id_in(address)) == _store.WITHDRAWN
        fate = "was withdrawn" if is_withdrawn else "is not on this site"
        show.notice(f"This study's page at {address} {fate}. Publishing gives it a new address.")
    if _saved.is_local(base_url):
        _as_file(is_first=True)
        show.hint(_WHAT_HOSTING_TAKES)
        show.folded("publish", "Publish here anyway", lambda: _first_time(_ONLY_HERE))
    else:
        _first_time(_PURPOSE)
        _as_file()


def draw() -> None:
    show.subheading("A web page")
    with session.visit().publishing:  # an overtaken run may still be publishing
        base_url = exports.base_url()
    try:
        publisher.check_open()
        if (publication := publisher.own_publication()) is None:
            _not_published(base_url)
        elif _saved.is_local(publication.base_url):
            _as_file(is_first=True)
            _own_page(publication, is_ready=True)
        else:
            _own_page(publication, is_ready=True)
            _as_file()
    except _store.Unavailable as error:
        _as_file(is_first=True)
        show.hint(str(error))


def draw_while_waiting() -> None:
    """While nothing may leave, a page that is already out can still be seen and withdrawn."""
    if publication := publisher.own_publication():
        with st.container(key="card-web", gap="xsmall"):
            show.subheading("A web page")
            _own_page(publication, is_ready=False)
