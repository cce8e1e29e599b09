"""A table with more columns than its sheet has: those of a joined file, or those that are worked out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import polars as pl

from rdcore._read.sheet import ROW
from rdcore._recipe.column import Column
from rdcore._recipe.table import IS_LEFT, Table


class Extra(NamedTuple):
    column: Column
    cells: pl.Series  # encoded, with one for each row of the sheet
    values: Callable[[], dict[str, int]]


@dataclass(eq=False, kw_only=True)
class Widened(Table):
    base: Table
    extras: Mapping[str, Extra]  # by key

    def scanned(self, **columns: pl.Expr) -> pl.DataFrame:
        return self.base.scanned(**columns)

    def rows(self, names: Iterable[str], *, each: bool = False) -> pl.DataFrame:
        columns = dict.fromkeys(self[name] for name in names)
        own = self.base.rows((each.name for each in columns if each.key not in self.extras), each=True)
        more = (each.key for each in columns if each.key in self.extras)
        return own.hstack([self.extras[key].cells.alias(key) for key in more])

    def values(self, name: str) -> Mapping[str, int]:
        extra = self.extras.get(self[name].key)
        return self.kept(("values", name), extra.values) if extra else self.base.values(name)

    def cells(self, numbers: Sequence[int]) -> pl.DataFrame:
        return _beside(self.base, self.base.cells(numbers), self.extras)


def _beside(base: Table, rows: pl.DataFrame, extras: Mapping[str, Extra]) -> pl.DataFrame:
    """Some of the sheet's rows, with their cells in the other columns."""
    places = base.scanned()[ROW].search_sorted(rows[ROW])
    cells = {key: each.cells.gather(places).cast(pl.String) for key, each in extras.items()}
    return rows.with_columns(**cells)


def widened(base: Table, extras: Iterable[Extra]) -> Widened:
    by_key = {each.column.key: each for each in extras}
    sample = _beside(base, base.sample, by_key)
    data = sample.select(pl.col(key).filter(IS_LEFT) for key in by_key)
    more = [replace(each.column, cells=data[key]) for key, each in by_key.items()]
    shape = {name: getattr(base, name) for name in ("scan", "height", "starts", "are_files", "joins")}
    return Widened(base=base, extras=by_key, sample=sample, columns=[*base.columns, *more], **shape)
