"""When the program began in each place, where no column of the file says."""

from functools import partial

import streamlit as st

from rdcore._recipe import periods
from rdcore._recipe.recipe import by_column
from rdcore._suggest.suggest import Suggestion
from rdcore._suggest.wording import is_total
from rdcore._ui import watch
from rdcore._ui.components import filters, rereading, show
from rdcore._ui.components.confirm.controls import menu
from rdcore._ui.state import reading
from rdcore._ui.state.work import Source


def _set(source: Source, period: str, places: list[str]) -> None:
    said = {name: own for name, own in by_column(source.given.began).items() if own != period}
    said |= dict.fromkeys(places, period)
    began = [f"{name}={own}" for name, own in said.items()]
    rereading.propose(reading.changed(source, began=began), "When a place began")


def draw(source: Source, found: Suggestion) -> None:
    recipe, table = found.recipe, found.table
    if not (table and recipe.is_series and recipe.when and recipe.group) or recipe.named("started", "arm"):
        return
    said = by_column(recipe.began)
    labels = filters.labels_in(table, recipe.group, most=None)
    places = [each for each in labels if each and not is_total(each)]
    spans = periods.spans(filters.labels_in(table, recipe.when))
    in_order = sorted(spans, key=spans.__getitem__)
    with show.card("starts"):
        show.subheading("When did the program begin in each place?")
        for at, period in enumerate(each for each in in_order if each in said.values()):
            chosen = [name for name in places if said.get(name) == period]
            widget = watch.bound(f"began-{at}", chosen, partial(_set, source, period))
            st.multiselect(show.literal(f"Began in {period}"), places, chosen, **widget)
        if waiting := [name for name in places if name not in said]:
            with st.container(horizontal=True):
                place = st.selectbox("A place that has no start yet", waiting, key=f"next-place-{len(said)}")

                def add(period: str) -> None:
                    _set(source, period, [*(name for name, own in said.items() if own == period), place])

                menu("next-start", "began in", in_order, None, add)
            share = f"{len(waiting):,} of {len(places):,}"
            show.hint(f"{share} places have no start, and count as never having had it.")
