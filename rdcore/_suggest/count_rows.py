"""A table of counts as plain rows, for the arithmetic on totals and on rows that share people."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import repeat
from typing import Any, NamedTuple

import polars as pl

from rdcore._errors import InputError
from rdcore._read.sheet import ROW
from rdcore._recipe.column import Column
from rdcore._recipe.figures import figure
from rdcore._recipe.filters import EVERY, Filter, filters_by_column, parse_filter, passing
from rdcore._recipe.labels import key, meaning, meaning_or_blank
from rdcore._recipe.recipe import FIGURE_ROLES, Recipe
from rdcore._recipe.table import IS_LEFT
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import figure_columns
from rdcore._suggest.draft import Answer, Draft
from rdcore._suggest.sums import Line
from rdcore._suggest.wording import is_period, is_place, is_total

_PLACING = ("arm", "when", "measure", "outcome")
_MOST_ROWS = 300_000
_TOO_LONG = f"A table of counts can have at most {_MOST_ROWS:,} rows. Add them up first."


class Row(NamedTuple):
    number: int
    cells: dict[str, str]  # by the column's key
    place: tuple[object, ...]  # its arm, period, measure and outcome
    figures: tuple[float | None, ...]
    is_compared: bool  # it is in one of the arms


Lines = dict[Line, list[Row]]  # each with the rows that it adds up


def is_added_up(draft: Draft, column: Column) -> bool:
    """Whether the user has said that a column's rows hold different people, whatever their figures."""
    filters = (parse_filter(draft.table, text) for text in draft.recipe.named("where"))
    return Filter(column.name, "=", EVERY) in filters


def adding_up(column: Column, label: str = "Yes, add them up") -> Answer:
    """The answer by which the user says so."""
    return Answer(label, {"where": f"{column.name}={EVERY}"})


def number_for(column: Column, recipe: Recipe, role: str, cell: str) -> float | None:
    """None where a cell is withheld, or unfit for its role."""
    found = figure(cell, column, recipe, role.rpartition("_")[2])
    return None if found is None or isinstance(found, str) else float(found)


def _read(frame: pl.DataFrame, readers: Sequence[tuple[Column, Callable[[str], Any]]]) -> Iterable[Any]:
    """Each row's values in some columns. Every different cell is read once."""
    columns = [map(cache(read), frame[column.key].to_list()) for column, read in readers]
    return zip(*columns, strict=True) if columns else repeat(())


def _could_label_rows(column: Column) -> bool:
    is_measurement = column.holds_figures and v.has(column.words, v.NOT_COUNTS)
    return not (column.kind == "blank" or is_measurement or v.has(column.words, v.PRIVATE))


class CountRows:
    def __init__(self, draft: Draft, *, with_excluded: bool = False) -> None:
        """`with_excluded` keeps the rows that a filter leaves out by name, which a total still adds up."""
        recipe, table = draft.recipe, draft.table
        self.recipe, self.key, self.is_total = recipe, cache(key), cache(is_total)
        roles = (role for role in FIGURE_ROLES if not role.endswith(("percent", "risk")))
        self.additive = [(column, role) for role in roles for column in draft.columns(role)]
        self.placing = draft.columns(*_PLACING)
        taken = recipe.named(*FIGURE_ROLES, *_PLACING, "population_column", "started")
        figures = figure_columns(draft)
        rest = [each for each in table.columns if each.name not in taken and each not in figures]
        self.labels = list(filter(_could_label_rows, rest))
        self.texts = [each for each in self.labels if each.kind == "text"]
        if table.height > 10 * _MOST_ROWS:  # filters may yet leave few enough
            raise InputError(_TOO_LONG)
        frame = table.rows((each.name for each in table.columns), each=True).filter(IS_LEFT)
        for name, filters in filters_by_column(table, recipe).items():
            if own := [each for each in filters if not (with_excluded and each.sign == "!=")]:
                kept, _ = passing(table[name], table.values(name), own, recipe)
                frame = frame.filter(pl.col(table[name].key).is_in(kept))
        if len(frame) > _MOST_ROWS:
            raise InputError(_TOO_LONG)

        arms = {meaning(each) for each in (*recipe.program, recipe.comparison) if each is not None}
        places = _read(frame, [(each, meaning_or_blank) for each in self.placing])
        readers = [(each, partial(number_for, each, recipe, role)) for each, role in self.additive]
        numbers = _read(frame, readers)
        self.rows = [
            Row(cells[ROW], cells, place, own, not recipe.arm or place[0] in arms)
            for cells, place, own in zip(frame.iter_rows(named=True), places, numbers, strict=False)
        ]

    def splitting(self, rows: Sequence[Row]) -> list[Column]:
        """The fewest columns that tell apart the rows of one arm: named ones, then places, then others."""
        named, spelt = self.recipe.named("group", "cluster"), self.key

        def different(columns: Sequence[Column]) -> int:
            return len({(row.place, *(spelt(row.cells[each.key]) for each in columns)) for row in rows})

        def rank(column: Column) -> tuple[bool, ...]:
            return column.name in named, is_place(column), column.kind == "text", is_period(column)

        # Row numbers with no header tell nothing.
        columns = [each for each in self.labels if each.is_headed or each.kind != "number"]
        chosen: list[Column] = []
        most = different(chosen)
        for column in sorted(columns, key=rank, reverse=True):
            if most < len(rows) and (more := different([*chosen, column])) > most:
                chosen, most = [*chosen, column], more
        # A region adds nothing once its counties are there.
        for column in list(chosen):
            rest = [each for each in chosen if each is not column]
            if column.name not in named and different(rest) == most:
                chosen = rest
        return chosen

    def lines(self, rows: Sequence[Row], by: Sequence[Column], *, sizes: bool = False) -> Lines:
        """One line for each combination of labels, with its rows' figures side by side.

        With `sizes`, the figures are the numbers of people in each arm.
        """
        members: dict[tuple[str, ...], list[Row]] = {}
        for row in rows:
            members.setdefault(tuple([self.key(row.cells[each.key]) for each in by]), []).append(row)
        slots = {place: self._slots(place, sizes=sizes) for place in dict.fromkeys(row.place for row in rows)}
        every = list(dict.fromkeys(slot for own in slots.values() for slot in own if slot))
        lines = {}
        for own in members.values():
            sums: dict[object, float | None] = {}
            for row in own:
                for slot, number in zip(slots[row.place], row.figures, strict=True):
                    so_far = sums.get(slot, 0.0)
                    sums[slot] = None if number is None or so_far is None else so_far + number
            labels = tuple(own[0].cells[each.key] for each in by)
            # A group with no row for an arm has nobody in it. A total with none says nothing of that arm.
            is_partial = any(slot not in sums for slot in every)
            absent = None if is_partial and any(map(is_total, labels)) else 0.0
            lines[Line(labels, tuple(sums.get(slot, absent) for slot in every))] = own
        return lines

    def _slots(self, place: tuple[object, ...], *, sizes: bool) -> list[object]:
        """Which of a line's figures each figure of a row is added to, or None."""
        if not sizes:
            return [(place, at) for at in range(len(self.additive))]
        if self.recipe.outcome:
            counts_all = not self.recipe.total_row or place[-1] == meaning(self.recipe.total_row)
            return [(place[:-1],) if counts_all else None] * len(self.additive)
        if any(role.endswith("total") for _, role in self.additive):
            return [(place, role) if role.endswith("total") else None for _, role in self.additive]
        return [(place, role.startswith("comparison")) for _, role in self.additive]
