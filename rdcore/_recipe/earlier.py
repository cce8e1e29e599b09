"""A column that a history of events gives for free: on how many days a person had one before their start."""

import numpy as np
import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._people.columns import Ints
from rdcore._recipe.by_person import row_counts
from rdcore._recipe.coding import coded
from rdcore._recipe.column import Column
from rdcore._recipe.filters import filters_by_column, parse_filter
from rdcore._recipe.ids import PERSON, persons
from rdcore._recipe.persons import apply_filter
from rdcore._recipe.recipe import EARLIER_EVENTS
from rdcore._recipe.rows import Rows
from rdcore._recipe.widened import Extra, widened


def _once_a_day(events: pl.DataFrame) -> Ints:
    """Each person, once for each day on which they had any of these events."""
    together = pl.col(PERSON).cast(pl.Int64) * 2**32 + pl.col("day") + 2**31
    rising = np.sort(events.select(together).to_series().to_numpy())
    people: Ints = rising[np.diff(rising, prepend=0) > 0] >> 32
    return people


def add_earlier_events(rows: Rows) -> None:
    """Give the table such a column for each dated outcome that has any, and apply the filters on them."""
    table, recipe, extras = rows.table, rows.recipe, []
    for at, events in rows.earlier.items():
        if not len(events):
            continue
        name = EARLIER_EVENTS + f": {recipe.outcome[at]}" * (len(rows.earlier) > 1)
        name += " (counted)" * bool(table.find(name))
        people = persons(table, recipe.named("id", "id_within"))
        counts = pl.Series(row_counts(_once_a_day(events), people))
        texts = pl.Enum(["", *map(str, range(counts.to_numpy().max() + 1))])
        found = (counts + 1).cat.to(texts)
        column = Column(name=name, key=f"earlier{at}", is_worked_out=True)
        extras.append(Extra(column, found, coded(found).tally))
    if extras:
        rows.table = widened(table, extras)
    for text in recipe.named("where"):
        if not rows.table.find(parse_filter(rows.table, text).column):
            problem = f"The filter {quoted(text)} needs a file of events, with some from before the start."
            raise InputError(f"{problem} Remove the filter.", field="where")
    for name, filters in filters_by_column(rows.table, recipe).items():
        if (column := rows.table[name]).is_worked_out:
            rows.add(**{column.key: pl.lit(rows.table.column(name))})
            apply_filter(rows, column, filters)
