"""The rail beside every page: the mark, the steps, the open study and what can be done with it."""

from functools import cache
from typing import Any

import streamlit as st

from rdcore._examples import EXAMPLES
from rdcore._render.web.markup import data_address
from rdcore._report import study_echo
from rdcore._report.catalogue import capitalized
from rdcore._ui import assets, exports, session
from rdcore._ui.components import show
from rdcore._ui.components.show import element
from rdcore._ui.state.work import Work

STEPS = {
    "Data": "upload_file",
    "Results": "insights",
    "Explore": "manage_search",
    "Budget": "payments",
    "Share": "ios_share",
}
MORE = {"Compare": "compare_arrows", "Plan": "straighten", "Methods": "menu_book"}


@cache
def brand() -> str:
    """The product's mark and name, as markup."""
    mark = data_address("image/svg+xml", assets.text("mark.svg").encode())
    return f'<p class="brand"><img src="{mark}" alt=""><span>rdcore</span></p>'


def study_name(work: Work) -> str:
    """What the open study is called: its title, or else its program, its file or its example."""
    assert work.study
    wording = work.study.wording
    example = EXAMPLES.get(work.reference) if work.origin == "example" else None
    names = (
        wording.branding.title,
        example.label if example else "",
        capitalized(wording.arm_names.programs[0]),
        work.file.name if work.file else "",
    )
    return next(filter(None, names), "Untitled study")


def _links(key: str, icons: dict[str, str]) -> None:
    pages = session.visit().pages
    with st.container(key=key, gap=None):
        for title, icon in icons.items():
            st.page_link(pages[title], icon=f":material/{icon}:", width="stretch")


def current_page_style() -> str:
    """The rule that marks the open page's link."""
    page = session.visit().page
    key, titles = ("steps", list(STEPS)) if page in STEPS else ("more", list(MORE))
    return f".st-key-{key} > :nth-child({titles.index(page) + 1}) {{ --current: 1; }}"


def _name(work: Work) -> None:
    if work.study is None:
        show.html(element("p", "No study is open", "about"))
        return
    awaited = "the published result" if work.study.evidence.published else "the counts"
    size = f"Waiting for {awaited}" if work.unfinished else study_echo(work.study).partition(":")[0]
    show.html(element("p", study_name(work), "name") + element("p", size, "about"))


def _actions(work: Work) -> None:
    now = session.visit()
    looks: dict[str, Any] = {"width": "stretch", "disabled": work.study is None}
    if st.button("Get the brief", key="brief", icon=":material/picture_as_pdf:", **looks):
        st.switch_page(now.pages["Share"])
    exports.button("Save", "study", key="save", icon=":material/save:", **looks)
    can_update = work.as_read and work.as_read.recipe.notes and not work.arriving
    if can_update and st.button("Update with new data", key="update", icon=":material/sync:", **looks):
        now.view.way, now.expects_newer_data = "upload", True
        st.switch_page(now.pages["Data"])
    looks["disabled"] = not now.history
    st.button("Undo", key="undo", icon=":material/undo:", on_click=session.undo, **looks)


def draw(kept: str) -> None:
    """`kept` says where the work is kept."""
    now = session.visit()
    with st.container(key="rail", gap=None):
        show.html(brand())
        _links("steps", STEPS)
        _links("more", MORE)
        if now.work.study is None and not now.history and now.view.way != "type":
            return
        with st.container(key="open-study", gap=None):
            _name(now.work)
        with st.container(key="actions", gap="xsmall"):
            _actions(now.work)
        last = element("p", f"Last change: {now.work.step}", "about") if now.history else ""
        with st.container(key="keeping"):
            show.html(last + element("p", kept, "about"))
