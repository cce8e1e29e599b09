"""A column that a history of events gives for free: on how many days a person had one before their start."""

import numpy as np
import polars as pl

from rdcore._people.columns import Ints
from rdcore._recipe.by_person import row_counts
from rdcore._recipe.coding import coded
from rdcore._recipe.column import Column
from rdcore._recipe.ids import PERSON, persons
from rdcore._recipe.rows import Rows
from rdcore._recipe.table import Table
from rdcore._recipe.widened import Extra, Widened, widened

EARLIER_EVENTS = "Earlier events"


def is_earlier_events(name: str) -> bool:
    return name.casefold().startswith(EARLIER_EVENTS.casefold())


def _once_a_day(events: pl.DataFrame) -> Ints:
    """Each person, once for each day on which they had any of these events."""
    together = pl.col(PERSON).cast(pl.Int64) * 2**32 + pl.col("day") + 2**31
    rising = np.sort(events.select(together).to_series().to_numpy())
    people: Ints = rising[np.diff(rising, prepend=0) > 0] >> 32
    return people


def with_earlier_events(rows: Rows) -> Table:
    """The table, with such a column for each dated outcome that has any."""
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
    return Widened(**widened(table, extras)) if extras else table
