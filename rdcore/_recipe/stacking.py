"""Several lists of people → one table, lined up by their headers."""

from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from rdcore._read.sheet import ROW
from rdcore._recipe.column import Column
from rdcore._recipe.recipe import Recipe, by_column
from rdcore._recipe.table import FATE, Table, spaceless, with_cells

FILE = "File"


def names_in(table: Table, recipe: Recipe) -> dict[str, Column]:
    """A list's columns, by what they have in common with those of the other lists."""
    same = {spaceless(own): name for own, name in by_column(recipe.named("same_column")).items() if own}
    named = (replace(each, name=same.get(spaceless(each.name), each.name)) for each in table.columns)
    return {spaceless(each.name): each for each in named}


def labelled_starts(table: Table, label: str) -> dict[str, int]:
    """Where its sheets start, under the file's label."""
    return {f"{label}, {name}" if len(table.starts) > 1 else label: at for name, at in table.starts.items()}


def stacked(tables: Mapping[str, Table], recipe: Recipe) -> Table:
    """The tables, by their labels. A column that a list lacks is blank in its rows."""
    columns: dict[str, Column] = {}
    for table in tables.values():
        for name, column in names_in(table, recipe).items():
            columns.setdefault(name, replace(column, key=f"c{len(columns)}"))
    is_long = any(each.scan is not None for each in tables.values())
    samples, scans, starts, start = [], [], dict[str, int](), 0
    for label, table in tables.items():
        own = names_in(table, recipe)
        picked = [
            pl.col(ROW) + start,
            pl.col(FATE),
            pl.lit(label).alias(FILE),
            *(
                (pl.col(own[name].key) if name in own else pl.lit("")).alias(columns[name].key)
                for name in columns
            ),
        ]
        samples.append(table.sample.select(picked))
        scans.append((table.sample.lazy() if table.scan is None else table.scan).select(picked))
        starts |= {name: start + at for name, at in labelled_starts(table, label).items()}
        start += table.sample[ROW][-1]
    file = Column(name=f"{FILE} (added)" if "file" in columns else FILE, key=FILE)
    table = Table(
        columns=[file, *columns.values()],
        sample=pl.concat(samples),
        scan=pl.concat(scans) if is_long else None,
        height=sum(each.height or len(each.sample) for each in tables.values()) * is_long,
        starts=starts,
        are_files=True,
    )
    return with_cells(table)
