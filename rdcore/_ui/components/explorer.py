"""Explore's controls for a client list: the column, its bands or years, a filter, and what to keep.

Their callbacks outlive the page. One that was defined in its script would hold on to the list.
"""

import calendar
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from rdcore._analysis import Results, analyze
from rdcore._errors import InputError, listed
from rdcore._people.levels import is_measurement, number_text
from rdcore._recipe.details import Details
from rdcore._recipe.recipe import first_month
from rdcore._recipe.variables import band_starts
from rdcore._report import filters_in_english
from rdcore._report.exploration import Exploration
from rdcore._study import Study
from rdcore._study.edits import with_fields
from rdcore._suggest.traits import Trait
from rdcore._ui import session, watch
from rdcore._ui.components import breakdown, filters, odd_codes, rereading, show
from rdcore._ui.state import looking, reading
from rdcore._ui.state.work import Look, Source

_YEARS = {1: "Calendar years"} | {
    n: f"Fiscal years from {calendar.month_name[n]}" for n in (7, 10, 9, 4, 2, 3, 5, 6, 8, 11, 12)
}


def current_look(source: Source, details: Details, columns: dict[str, Trait]) -> Look:
    view = session.visit().view
    if view.look.digest != source.digest:
        view.look = Look(digest=source.digest)
    if view.look.by not in columns:
        dates_last = sorted(columns, key=lambda name: details.counted.table[name].kind == "date")
        view.look.by = next(iter(source.given.breakdown), "") or dates_last[0]
    return view.look


def _set(**changes: Any) -> None:
    view = session.visit().view
    view.look, session.visit().problem = replace(view.look, **changes), ""


def _reshape(source: Source, *, is_date: bool, **changes: Any) -> None:
    """Change the bands or the years. For a breakdown that is kept, that changes the study."""
    _set(**changes)
    look = session.visit().view.look
    if look.by in source.given.breakdown:
        rereading.adopt(looking.with_breakdown(source, look, is_date=is_date), "A kept breakdown")


def _set_bands(source: Source, text: str) -> None:
    look = session.visit().view.look
    try:
        if text.strip():
            band_starts(text)
    except InputError as error:
        session.visit().problem = str(error)
    else:
        _reshape(source, is_date=False, bands={**look.bands, look.by: text.strip()})
    session.refresh_fields()


def _shape(source: Source, look: Look, seen: Details) -> None:
    """The bands of a measurement, or the years of a date."""
    variable = seen.variable(look.by)
    if variable.is_date:
        month, reshape = first_month(seen.recipe), partial(_reshape, source, is_date=True)
        widget = watch.bound(f"years-{month}", month, lambda first: reshape(fiscal_year_start=str(first)))
        st.selectbox("Years", _YEARS, list(_YEARS).index(month), _YEARS.__getitem__, width=230, **widget)
    elif is_measurement(variable):
        shown = ", ".join(number_text(start).replace(",", "") for start in seen.bands(look.by))
        widget = watch.bound(f"bands-{look.by}-{shown}", shown, lambda text: _set_bands(source, text))
        st.text_input("Bands start at", shown, width=230, autocomplete="off", **widget)


def _keep(source: Source, look: Look, *, is_date: bool) -> None:
    def apply(keeps: bool) -> None:
        if keeps:
            rereading.adopt(looking.with_breakdown(source, look, is_date=is_date), "Keeping a breakdown")
        else:
            rereading.adopt(looking.without_breakdown(source, look.by), "Dropping a breakdown")

    is_group = look.by == source.given.group
    is_kept = is_group or look.by in source.given.breakdown
    label = "Always in the brief" if is_group else "Keep in the brief"
    widget = watch.bound(f"keep-{look.by}", is_kept, apply)
    st.toggle(label, is_kept, disabled=is_group or bool(look.where), **widget)


def _set_filters(where: tuple[str, ...]) -> None:
    _set(where=where)
    session.refresh_fields()


def _adopt(source: Source, look: Look) -> None:
    filters = {"where": looking.filters_of(source, look), "unplanned": (*source.given.unplanned, *look.where)}
    if rereading.adopt(reading.changed(source, **filters), "A filter"):
        _set(where=())


def _filter_notice(source: Source, look: Look) -> None:
    if own := filters_in_english(source.given.where):
        show.hint(f"The study counts only rows where {own}. Change that on the Data page.")
    if not look.where:
        return
    shown = filters_in_english(look.where)
    show.notice(f"You are looking only at rows where {shown}. The study and its brief have not changed.")
    show.hint(
        "A study of people who were picked after seeing results is graded limited at best, and says so."
    )
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Clear the filter", on_click=lambda: _set(where=()))
        st.button("Count only these people in the study", on_click=_adopt, args=(source, look))


def in_view(results: Results, look: Look, data: Study) -> tuple[Results, Exploration]:
    """The results for the rows in view, and the look's breakdown of them."""
    study = with_fields(
        replace(session.study(), sender=None),
        outcomes=data.evidence.outcomes,
        groups=data.evidence.groups,
        notes=data.recipe.notes,
        min_count=0,
        district=None,
    )
    own = session.kept("look", study, lambda: analyze(study))
    shown = own if look.where else results
    return shown, breakdown.explored(shown, own.headline.breakdowns[0])


def draw(
    source: Source, look: Look, details: Details, columns: dict[str, Trait], seen: Details | None
) -> None:
    """`details` are the study's own, and `seen` those in view, if they can be counted."""
    kept = source.given.named("group", "breakdown")
    tabs = {name: show.literal(name) + (" ✓" if name in kept else "") for name in columns}
    widget = watch.bound("look-by", look.by, lambda name: _set(by=name or look.by))
    st.pills("Break down by", tabs, default=look.by, required=True, format_func=tabs.__getitem__, **widget)
    with st.container(horizontal=True, vertical_alignment="bottom", key="look"):
        if seen:
            _shape(source, look, seen)
        with st.popover("Filter", icon=":material/filter_list:", key=session.key_for("look-filter-fold")):
            table = details.counted.table
            filters.draw("look-filter", table, details.recipe, list(columns), look.where, _set_filters)
        _keep(source, look, is_date=bool(seen and seen.variable(look.by).is_date))
    with st.container(key="look-notice", gap="xsmall"):
        _filter_notice(source, look)
        odd_codes.draw(source, details, [look.by], rereading.adopt)
        if seen and (slips := seen.slips(look.by)):
            show.notice(f"Spelt almost like a commoner label: {listed(slips)}. Correct any slip in the file.")
        if columns[look.by].maybe_after:
            show.notice(
                "This may have been recorded after entry. If the program changed it, these gaps mislead."
            )
