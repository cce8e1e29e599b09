"""The list of districts, and the button that makes a page for each."""

from dataclasses import replace

import streamlit as st

from rdcore._analysis.districts import has_own_districts
from rdcore._errors import InputError, quoted
from rdcore._report.packet_notices import district_notices
from rdcore._study import MAX_DISTRICTS
from rdcore._ui import exports, session, uploads, watch
from rdcore._ui.components import show
from rdcore._ui.state import district_list
from rdcore._ui.state.work import ListedDistricts

PASTE = "text-districts"  # the tab keeps what is being typed in a field whose key starts with "text-"
_STEP = "The list of districts"
_MOST_MEGABYTES = 5
_EXAMPLE = "District, Eligible people, Usual rate\nDistrict 1, 438, 46%\nDistrict 2, 126, 30%"
_STALE = (
    "The list's usual rates were given for another outcome, so they are not used. To use rates for this "
    "one, remove the list and give it again."
)


def take_paste(text: str) -> None:
    session.take(_STEP, district_list.with_paste(session.work(), text))


def _take_upload(name: str, data: bytes) -> None:
    session.take(_STEP, district_list.with_upload(session.work(), name, data))


def _remove() -> None:
    session.replace_all("Removing the list of districts", replace(session.work(), districts=None))


def _outcome(listed: ListedDistricts | None, *, is_wanted: bool) -> None:
    """How the list was understood, and which districts get no page."""
    file = quoted(listed.name) if listed and listed.name else ""
    try:
        districts = exports.districts()
        reading = f"With no list, the study's own {len(districts.pages):,} groups get a page."
        notes = district_notices(districts)
        if listed:
            stale = [_STALE] if district_list.rates_are_stale(listed, session.study()) else []
            reading, notes = listed.reading, [*listed.warnings, *stale, *notes]
        if is_wanted:
            bar = st.progress(0.0, "Making the pages…")
            exports.district_file(lambda share: bar.progress(share, f"Making the pages: {share:.0%}"))
            session.visit().wanted_files.append("districts")
            st.rerun()
        show.text(f"{file}: {reading}" if file else reading)
        show.notice("\n".join(dict.fromkeys([*notes, *exports.district_notes()])))
    except InputError as error:
        show.problem(f"{file} cannot be used.\n{error}" if file else str(error))


def draw() -> None:
    listed = session.work().districts
    show.hint(
        f"List up to {MAX_DISTRICTS} districts: name, eligible people and, if you have it, the usual rate."
    )
    uploads.box("Upload a list", "district-file", _take_upload, max_upload_size=_MOST_MEGABYTES)
    pasted = listed.pasted if listed else ""
    st.text_area("Or paste it", pasted, placeholder=_EXAMPLE, **watch.bound(PASTE, pasted, take_paste))
    # The button keeps its place, so that the click which ends a paste also counts.
    is_wanted = st.button("Download the district pages", icon=":material/download:", key="save-districts")
    with st.container(gap="xsmall"):
        if is_wanted or listed or has_own_districts(session.released()):
            _outcome(listed, is_wanted=is_wanted)
    if listed:
        st.button("Remove the list", on_click=_remove, type="tertiary")
