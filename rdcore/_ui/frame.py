"""What every page shares: the theme, a link's study, the way onward and what to say without a study."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from rdcore import _saved
from rdcore._analysis import Results
from rdcore._errors import InputError
from rdcore._examples import EXAMPLES
from rdcore._render.theme import ACCENT
from rdcore._report import Document
from rdcore._study.edits import with_fields
from rdcore._ui import session
from rdcore._ui.components import questions, show


@cache
def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def enter() -> None:
    """Read a shared link, once. Safe to repeat."""
    now, token = session.visit(), st.query_params.get("s")
    if token is None or token == st.session_state.get("token_seen"):
        return
    st.session_state["token_seen"] = token
    try:
        session.open_study(_saved.from_token(token), "link")
        now.token, now.shared, now.reading_view = token, now.study, True
    except InputError as error:
        now.link_problem = str(error)


def _keep_link_in_address() -> None:
    """Streamlit drops the query on a page switch, and a reload needs it."""
    now = session.visit()
    if now.token and "s" not in st.query_params:
        st.query_params["s"] = now.token
    elif not now.token and not now.link_problem and "s" in st.query_params:
        del st.query_params["s"]


def run(page: Any, pages: Sequence[Any]) -> None:
    now = session.visit()
    if now.reading_view and page is not pages[0]:  # a copy was taken, or one was reloaded
        now.reading_view = False
        st.rerun()
    now.page, now.pages = page.title, {each.title: each for each in pages}
    st.set_page_config(page_title=f"{page.title} · rdcore", page_icon=_asset("mark.svg"))
    current = f".st-key-menu > :nth-child({list(pages).index(page) + 1}) a {{ border-color: {ACCENT}; }}"
    st.html(f"<style>{_asset('style.css')}{current}</style>")
    _keep_link_in_address()
    if not now.reading_view:
        # On a phone, Streamlit's own menu hides behind an arrow and then stays open over the page.
        with st.container(horizontal=True, gap=None, key="menu"):
            for each in pages:
                st.page_link(each, query_params={"s": now.token} if now.token else None)
    show.problem(now.link_problem)
    page.run()


def go(title: str) -> None:
    st.switch_page(session.visit().pages[title])


def onward(*steps: tuple[str, str]) -> None:
    """Buttons to other pages, as (label, page title). The first is the usual next step."""
    with st.container(horizontal=True):
        for at, (label, title) in enumerate(steps):
            if st.button(label, type="secondary" if at else "primary", key=f"to-{title}"):
                go(title)


def open_example(name: str) -> None:
    session.open_study(EXAMPLES[name].study(), f"example:{name}")
    for key in ("upload", "way"):
        st.session_state.pop(key, None)
    go("Results")


def provenance() -> None:
    now = session.visit()
    if now.shared is None:
        return
    if now.study and with_fields(now.study, language=now.shared.wording.language) != now.shared:
        show.notice("Changed view: this no longer matches the link that was shared. Reloading returns to it.")
    else:
        copy = "" if now.reading_view else " This is your own copy: the Data and Impact pages change it."
        show.hint(
            f"These figures were supplied by whoever made this link. rdcore has not checked them.{copy}"
        )


def _how_to_get_results(title: str, purpose: str) -> None:
    now = session.visit()
    show.title(title)
    missing = "First it needs a study: upload a file, type four counts or open an example."
    show.text(f"{purpose} {now.unfinished or missing}")
    with st.container(horizontal=True):
        if st.button("Go to the Data page", type="primary"):
            go("Data")
        if now.study is None and st.button("Open an example"):
            open_example("counties")


def results_or_help(title: str, purpose: str) -> tuple[Results, Document] | None:
    """The results, or else a page that says how to get some."""
    now = session.visit()
    if now.study is None or now.unfinished:
        _how_to_get_results(title, purpose)
        return None
    if now.is_own and any(goal.wanted is None for goal in now.study.assumptions.goals):
        show.title("One question first")
        questions.wanted()
        return None
    provenance()
    elsewhere = (each for each in now.refused.values() if each.page != title)
    show.problem(
        "\n".join(
            f"An entry on the {each.page} page has not been applied. {each.message}" for each in elsewhere
        )
    )
    return session.analyzed()
