"""What every page shares: the tab's work, a link's study, the rail, and what to say without results."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from rdcore._ui import assets, exports, keeping, links, rail, reading_view, session, tab, uploads, watch
from rdcore._ui.components import fields, questions, show
from rdcore._ui.state import example_list

_NOT_KEPT = (
    "This study is too large for the browser to keep, or the browser keeps nothing for this site. "
    "A reload would lose it, so use Save."
)


def _dress(title: str, style: str = "") -> None:
    st.set_page_config(page_title=f"{title} · rdcore", page_icon=assets.text("mark.svg"), layout="wide")
    st.html(f"<style>{assets.text('style.css')}{style}</style>")


def run(page: Any, pages: Mapping[str, Any]) -> None:
    """Draw a page in the frame. `pages` holds those that the rail leads to, by title."""
    watch.catch_up()
    now = session.visit()
    if page.title != now.page and now.page:
        now.problem = now.notice = ""
        now.expects_newer_data &= page.title == "Data"
    now.page, now.pages = page.title, dict(pages)
    unseen = st.container(key="unseen")
    if not now.has_heard_tab:
        _dress(page.title)
        with unseen:
            tab.ask()
        with st.container(key="waiting"):
            show.text("Opening your work…")
            st.button("Go on without it", on_click=lambda: setattr(session.visit(), "has_heard_tab", True))
        return
    links.follow_address(is_home=page is pages["Data"])
    if now.work.is_reading:
        _dress(session.analyzed()[1].masthead.title)
        with unseen:
            language = session.study().wording.language
            tab.keep(exports.parcels(), language, is_at_risk=keeping.hides_unsaved_work())
        with st.container(key="reader"):
            reading_view.draw()
        return
    _dress(page.title, rail.current_page_style())
    beside, notices = st.container(key="beside"), st.container(key="notices")
    with notices:
        uploads.keep_fresh()
    with unseen:
        parcels, standing = exports.parcels(), keeping.save()
        is_kept = tab.keep(parcels, "en", is_at_risk=standing.is_at_risk) or standing == keeping.SAVED
    with beside:
        rail.draw(standing.line if is_kept else "")
    with notices:
        show.problem(session.visit().problem)
        show.notice(session.visit().notice)
        show.problem(standing.warning)
        show.problem("" if is_kept else _NOT_KEPT)
    page.run()


def go(title: str) -> None:
    st.switch_page(session.visit().pages[title])


def onward(*choices: tuple[str, str]) -> None:
    """Buttons to other pages, as (label, page title). The first is the usual next step."""
    with st.container(horizontal=True):
        for at, (label, title) in enumerate(choices):
            if st.button(label, type="secondary" if at else "primary", key=f"to-{title}"):
                go(title)


def open_example(name: str) -> None:
    session.replace_all("Opening an example", example_list.opened(name))
    session.show_source()
    go("Results")


def loose_ends() -> None:
    """What the figures on this page do not use yet. A refused entry brings its fields, to be mended here."""
    now = session.visit()
    with st.container(key="loose-ends"):
        if now.work.arriving and now.page != "Data":
            show.notice("A table is waiting on the Data page. These results do not use it yet.")
        elif now.page != "Data" and session.typed_counts_wait():
            show.notice("Typed figures are waiting on the Data page. These results do not use them yet.")
        for name in now.work.refused:
            if (page := fields.page_of(name)) != now.page:
                with show.card(f"refused-{name}"):
                    show.text(f"This entry from the {page} page has not been applied.")
                    fields.entry(name)
                    fields.discard_button(name)


def has_results_or_help(title: str, purpose: str) -> bool:
    """Whether there are results to show. If not, a page says how to get some."""
    work = session.work()
    if not work.has_results:
        missing = "First it needs a study: upload a file, type four counts or open an example."
        show.title(title)
        show.text(f"{purpose} {work.unfinished or missing}")
        with st.container(horizontal=True):
            if st.button("Go to the Data page", type="primary"):
                session.show_source()
                go("Data")
            if work.study is None and st.button("Open an example"):
                open_example("counties")
        return False
    is_own = work.origin in ("typed", "file")
    study = session.study()
    unsaid = [at for at, goal in enumerate(study.assumptions.goals) if goal.wanted is None]
    if any(is_own or study.is_wanted(at) is None for at in unsaid):
        show.title("One question first")
        questions.wanted()
        return False
    loose_ends()
    return True
