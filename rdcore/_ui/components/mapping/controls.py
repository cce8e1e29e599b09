"""A widget for every choice, each showing what is in force."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from rdcore._errors import quoted
from rdcore._intake.choices import Layout, Question
from rdcore._intake.pipeline import FileMapping
from rdcore._intake.table.model import Table
from rdcore._report import filter_in_english
from rdcore._ui import watch
from rdcore._ui.components import filters, show
from rdcore._ui.components.mapping import sentence
from rdcore._ui.components.mapping.stepping import change
from rdcore._ui.state import reading
from rdcore._ui.state.work import Source

_LAYOUTS: dict[Layout, str] = {
    "records": "One person",
    "long": "Counts for the program or for the comparison",
    "wide": "Counts for both, side by side",
    "frequency": "A number of people with one outcome",
    "risks": "A known risk, such as 1 in 5,000",
}


def _set(source: Source, name: str, value: object, *, takes_several: bool = False) -> None:
    change(reading.with_choice(source, name, () if takes_several and not value else value))


def _add_filters(source: Source, earlier: Sequence[str], added: list[str]) -> None:
    """A filter for one value of a column takes the place of an earlier one for another."""
    replaced = tuple(
        text.partition("=")[0] + "=" for text in added if text.partition("=")[0][-1:] not in "!<>"
    )
    kept = [text for text in earlier if not text.startswith(replaced)]
    _set(source, "where", list(dict.fromkeys([*kept, *added])))


def _select(
    name: str, label: str, options: dict[Any, str], current: object, apply: Callable[[Any], None]
) -> None:
    values = list(options)
    index = values.index(current) if current in values else None
    st.selectbox(
        label,
        values,
        index,
        options.__getitem__,
        **watch.bound(f"file-{name}", None if index is None else current, apply),
    )


@dataclass
class _Form:
    """Callbacks outlive the page, so none may hold the form: its table would never be freed."""

    source: Source
    mapping: FileMapping
    table: Table

    def _choose(
        self, name: str, label: str, options: dict[str, str], *, optional: bool = False, several: bool = False
    ) -> None:
        given = list(dict.fromkeys(self.mapping.choices.named(name)))
        options = options | {value: value for value in given if value not in options}
        takes_several = isinstance(getattr(self.mapping.choices, name), tuple)
        apply = partial(_set, self.source, name, takes_several=takes_several)
        if several or len(given) > 1:
            widget = watch.bound(f"file-{name}-{'several' if several else 'all'}", given, apply)
            st.multiselect(label, options, given, options.__getitem__, **widget)
        elif optional:
            _select(name, label, {"": "None", **options}, next(iter(given), ""), apply)
        else:
            _select(name, label, options, next(iter(given), None), apply)

    def column(self, name: str, label: str, *, optional: bool = False, several: bool = False) -> None:
        options = {c.name: c.name if several else c.summary for c in self.table.columns}
        self._choose(name, label, options, optional=optional, several=several)

    def _values(self, name: str) -> Sequence[str]:
        column = filters.whole_column(self.mapping, name)
        return filters.values_of(column) if column else []

    def value(self, name: str, label: str, of: str, *, several: bool = False) -> None:
        for column in self.mapping.choices.named(of)[:1]:
            self._choose(name, label, {value: value for value in self._values(column)}, several=several)

    def arms(self) -> None:
        label = "Column that says who got the program"
        if self.mapping.layout == "records":
            options = {c.name: c.summary for c in self.table.columns} | {
                "": "None: everybody in this file took part"
            }
            _select("arm", label, options, self.mapping.choices.arm, partial(_set, self.source, "arm"))
        else:
            self.column("arm", label)
        left, right = st.columns(2)
        with left:
            self.value("program", "Value for the program", "arm")
        with right:
            self.value("comparison", "Value for the comparison", "arm")

    def outcomes(self) -> None:
        self.column("outcome", "Column that says whether the outcome happened")
        names, events = self.mapping.choices.outcome, self.mapping.choices.event
        if len(names) < 2:
            self.value("event", "Value that means it happened", "outcome")
            return
        if events:
            current = [events[n % len(events)] for n in range(len(names))]
        else:
            current = [next(iter(self._values(name)), "") for name in names]
        source = self.source
        for n, name in enumerate(names):

            def apply(value: str, n: int = n) -> None:
                values = [*current[:n], value, *current[n + 1 :]]
                change(reading.choosing(source, source.choices.but(outcome=names, event=values)))

            label = f"Value of {show.literal(quoted(name))} that means it happened"
            options = {value: value for value in (*self._values(name), current[n])}
            _select(f"event{n}", label, options, current[n] if events else None, apply)

    def counts(self, prefix: str = "", whose: str = "") -> None:
        for pair in (
            (("events", "people who had the outcome"), ("percent", "or the percent who had it")),
            (("total", "people in all"), ("non_events", "or people who did not have it")),
        ):
            for (role, words), place in zip(pair, st.columns(2), strict=True):
                with place:
                    self.column(prefix + role, f"{whose}: {words}" if whose else words.capitalize())

    def filters(self) -> None:
        source, where = self.source, self.mapping.choices.where
        if where:
            self._choose(
                "where", "Rows in use", {text: filter_in_english(text) for text in where}, several=True
            )
        filters.draw("file-filter", self.mapping, self.table.names, partial(_add_filters, source, where))

    def several(self) -> None:
        layout = self.mapping.layout
        self.value("program", "Several programs against one comparison", "arm", several=True)
        if layout in ("records", "frequency"):
            self.column("outcome", "Several outcome columns", several=True)
            if len(self.mapping.choices.outcome) == 1:
                self.value("event", "Several values that mean it happened", "outcome", several=True)
                self.value("as_no", "Answers, such as Declined, to count as no", "outcome", several=True)
        elif layout == "long":
            self.column("events", "Several outcome columns", several=True)
        elif layout == "wide":
            self.column("program_events", "Several outcome columns for the program", several=True)
            self.column(
                "comparison_events", "The same outcomes for the comparison, in that order", several=True
            )

    def designs(self) -> None:
        layout, choices = self.mapping.layout, self.mapping.choices
        self.column(
            "measure", "Column that names the outcome of each row, if there are several", optional=True
        )
        if layout == "risks":
            return
        if layout != "wide":
            self.column("cluster", "Column of schools or clinics that were assigned whole", optional=True)
        self.column("when", "Column that says before or after the program", optional=True)
        self.value("before_value", "Value for before", "when")
        self.value("after_value", "Value for after", "when")
        if layout == "long" and not choices.when:
            self.column(
                "before_events", "Column of people who had the outcome before the program", optional=True
            )
            self.column("before_total", "Column of people in all before the program", optional=True)
        if layout != "frequency":
            widget = watch.bound(
                "file-person_time", choices.person_time, partial(_set_person_time, self.source, layout)
            )
            st.checkbox("The totals are years of follow-up, not people", choices.person_time, **widget)
        if layout == "records" and choices.person_time:
            self.column("total", "Column of each person's years of follow-up")


def _set_person_time(source: Source, layout: Layout | None, timed: bool) -> None:
    changes = {"total": () if timed else ("",)} if layout == "records" else {}
    change(reading.choosing(source, source.choices.but(person_time=timed, **changes)))


def _sheets(source: Source, chosen: list[str]) -> None:
    def apply(names: str | list[str]) -> None:
        change(reading.with_sheet(source, names))

    sheets = {name: name for name in reading.sheets_of(source)}
    if len(chosen) > 1:
        shown = [name for name in chosen if name in sheets]
        st.multiselect("Sheets, read as one table", sheets, shown, **watch.bound("file-sheets", shown, apply))
    elif len(sheets) > 1:
        _select("sheet", "Sheet", sheets, next(iter(chosen), None), apply)


def draw(source: Source, mapping: FileMapping) -> None:
    """Draw the widgets that the layout calls for."""
    _sheets(source, mapping.choices.named("sheet"))
    if mapping.table is None:
        show.hint("There is nothing more to choose until a table is found.")
        return
    layout, form = mapping.layout, _Form(source, mapping, mapping.table)
    _select(
        "layout", "Each row holds", _LAYOUTS, layout, lambda new: change(reading.with_layout(source, new))
    )
    if layout == "wide":
        form.counts("program_", "Program")
        form.counts("comparison_", "Comparison")
    else:
        form.arms()
    has_sentence = sentence.applies(mapping) and not isinstance(mapping.error, Question)
    if layout in ("records", "frequency") and not has_sentence:
        form.outcomes()
    if layout == "frequency":
        form.column("count", "Column with the number of people")
    if layout == "long":
        form.counts()
    if layout == "risks":
        form.column("risk", "Column with the risks")
    else:
        form.column("group", "Column of groups, such as counties", optional=True)
        form.column("population_column", "Column with each group's eligible population", optional=True)
    form.filters()
    with st.expander("Several outcomes, before and after, and other kinds of study", key="file-designs"):
        form.several()
        form.designs()
