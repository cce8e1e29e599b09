"""Rows by place and period: each one's period and whether the program was running, and then the Series."""

import polars as pl

from rdcore._errors import Field, InputError, Reason, listed, quoted
from rdcore._recipe import periods
from rdcore._recipe.cells import given_order
from rdcore._recipe.column import Column
from rdcore._recipe.figures import whole_people
from rdcore._recipe.labels import is_blank, key, yes_or_no
from rdcore._recipe.periods import Span
from rdcore._recipe.recipe import by_column, first_month
from rdcore._recipe.rows import ARM, GROUP, PERIOD, Rows
from rdcore._recipe.table import IS_LEFT
from rdcore._study import Study
from rdcore._study.assemble import study_of_series
from rdcore._study.series import FEWEST_PLACES, Series, check_extent

_NEVER = ("never", "not yet", "not started", "none", "na", "n/a", "inf", "0", "9999", "nunca")


def _place_periods(rows: Rows) -> list[Span]:
    """Number each row's period. Returns them in order."""
    column = rows.table[rows.recipe.when or ""]
    rows.leave_out(rows.mapped(column, is_blank, pl.Boolean), "blank")
    values = rows.values(column)
    spans = periods.under(column.name, values, given_order(column.name, rows.recipe))
    why = "is not a period. Write it like 2020, FY2020, 2020 Q3 or 2020-07"
    rows.problems(column, dict.fromkeys(values.keys() - spans.keys(), why))
    rows.refuse_if_needed()
    names = {span: label for label, span in reversed(spans.items())}
    if len(kinds := {(span.last - span.first, span.calendar): name for span, name in names.items()}) > 1:
        problem = f"Column {column.title} mixes periods of different kinds, such as {listed(kinds.values())}."
        raise InputError(f"{problem} Keep one kind.", field="when")
    order = sorted(names)
    check_extent(rows.frame[GROUP].n_unique(), len(order))
    rows.periods = [names[span] for span in order]
    numbers = {label: order.index(span) for label, span in spans.items()}
    rows.add(period=rows.mapped(column, numbers.get, pl.Int32))
    order = periods.stretched(order)
    if any(each.last - each.first != 11 for each in order):
        rows.note("short_periods", column.name)
    return order


def _starts(rows: Rows, texts: list[str], order: list[Span], column: str = "") -> dict[str, int]:
    """The period that each text means, for those that mean one. "Never" is the one after the last."""
    found = {
        each: len(order)
        for each in texts
        if is_blank(each) or key(each) in _NEVER or yes_or_no(each) is False
    }
    rest = [each for each in texts if each not in found]
    for text, span in periods.spans(rest, given_order(column, rows.recipe), like=order[0].calendar).items():
        if rows.recipe.fiscal_year_start:
            span = periods.in_calendar(span, order[0].calendar, first_month(rows.recipe))
        if periods.can_match(span, order[0]):
            first = periods.first_with(span, order)
            if first and span.first - order[first].first >= (order[first].last - order[first].first + 1) / 4:
                rows.name("began_midway", [text])
            found[text] = len(order) if first is None else first
    named = {key(name): at for at, name in enumerate(rows.periods)}
    return found | {each: named[key(each)] for each in texts if key(each) in named}


def _is_running(rows: Rows, column: Column, order: list[Span]) -> pl.Expr:
    values = list(rows.values(column))
    answers = {each: yes_or_no(each) or key(each) == "x" for each in values}
    are_answers = all(answers[each] or is_blank(each) or yes_or_no(each) is False for each in values)
    if are_answers and any(answers.values()):
        return rows.mapped(column, lambda cell: answers.get(cell, False), pl.Boolean)
    starts = _starts(rows, values, order, column.name)
    why = f"does not say when the program began. Write it like {quoted(rows.periods[-1])}, or leave it blank"
    rows.problems(column, dict.fromkeys(set(values) - starts.keys(), why))
    # A start may be written on just one of a place's rows.
    own = pl.when(IS_LEFT).then(rows.mapped(column, starts.get, pl.Int32))
    first = own.min().over(GROUP)
    rows.problem((own != first) & (own < len(order)), column, "is not this place's only start. Give it one")
    rows.refuse_if_needed()
    return pl.col(PERIOD) >= first


def _as_said(rows: Rows, is_running: pl.Expr, order: list[Span]) -> pl.Expr:
    """The starts that the user gave. One with no place is that of every place that has the program."""
    said = by_column(rows.recipe.began)
    starts, places = _starts(rows, list(said.values()), order), rows.frame[GROUP].unique().to_list()
    if unread := [each for each in said.values() if each not in starts]:
        problem = f"{listed(unread)} is not one of the periods. Write it like {quoted(rows.periods[-1])}."
        raise InputError(problem, field="began")
    if absent := [name for name in said if name and key(name) not in set(map(key, places))]:
        raise InputError(f"There is no place named {listed(absent)}. Check its spelling.", field="began")
    if "" in said:
        is_running &= pl.col(PERIOD) >= starts[said[""]]
    by_key = {key(name): starts[text] for name, text in said.items() if name}
    own = {place: by_key[key(place)] for place in places if key(place) in by_key}
    start = pl.col(GROUP).replace_strict(own, default=None, return_dtype=pl.Int32)
    return (pl.col(PERIOD) >= start).fill_null(is_running)


def place_in_series(rows: Rows) -> None:
    """The program's arm is then the rows in which it was running."""
    recipe, order = rows.recipe, _place_periods(rows)
    if not order:
        raise InputError("No row has a period. Choose the column of years or months.", field="when")
    is_running = pl.col(ARM) == 0 if recipe.arm else pl.lit("" in by_column(recipe.began))
    if recipe.started:
        is_running = _is_running(rows, rows.table[recipe.started], order)
    rows.add(arm=(~_as_said(rows, is_running, order)).cast(pl.Int8))


def has_enough_places(sums: pl.DataFrame) -> bool:
    """Whether a table of before and after has its places each in one arm, and enough to go by this method."""
    places = sums.filter(pl.col("total") > 0).select(GROUP, ARM).unique()
    sides = places[ARM].value_counts()["count"]
    return places[GROUP].is_unique().all() and len(sides) == 2 and max(sides) >= FEWEST_PLACES


def _check_runs(sums: pl.DataFrame, names: list[str]) -> None:
    """A place's rows with the program must all come after those without it."""
    start = pl.col(PERIOD).filter(pl.col(ARM) == 0).min().over(GROUP)
    for place, period in sums.filter(pl.col(ARM) == 1, pl.col(PERIOD) >= start).select(GROUP, PERIOD).rows():
        raise InputError(
            Reason(
                "{} has people without the program in {}, after it began there. This method needs a program "
                "that covers a whole place, and does not stop. Leave out that place, or the later "
                "periods, with {}.",
                quoted(place) if place else "The table",
                quoted(names[period]),
                Field("where"),
            ),
            field="started",
        )


def series_of(rows: Rows, sums: pl.DataFrame) -> Study:
    names, sums = rows.periods, sums.filter(pl.col("total") > 0)
    if not names:  # before and after
        names = rows.recipe.named("before_value", "after_value") or ["Before", "After"]
        before = pl.col("before").cast(pl.Int8)
        sums = sums.with_columns(period=(1 - before).cast(pl.Int32), arm=pl.col(ARM) | before)
    _check_runs(sums, names)
    places = {name: at for at, name in enumerate(sums[GROUP].unique(maintain_order=True))}
    starts = dict(sums.filter(pl.col(ARM) == 0).group_by(GROUP).agg(pl.col(PERIOD).min()).rows())
    outcomes = []
    for (label,), own in sums.group_by("outcome", maintain_order=True):
        events, totals = ([[0] * len(names) for _ in places] for _ in range(2))
        for place, period, cases, people in own.select(GROUP, PERIOD, "events", "total").rows():
            events[places[place]][period], totals[places[place]][period] = round(cases), whole_people(people)
        outcomes.append(
            Series(
                label=label,
                periods=tuple(names),
                starts=tuple(map(starts.get, places)),
                events=tuple(map(tuple, events)),
                totals=tuple(map(tuple, totals)),
            )
        )
    return study_of_series(outcomes, list(places))
