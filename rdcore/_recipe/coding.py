"""Columns that hold each different text once, as Enums, so that work on a text is done once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import polars as pl

from rdcore._people.columns import Ints
from rdcore._recipe.labels import is_blank, meaning

_MOST_JUDGED = 10_000  # different texts, for each to be looked at in Python


def as_categories(key: str) -> pl.Expr:
    """A column of text, in the form that can be made while a file streams by. `encoded` takes it on."""
    return pl.col(key).fill_null("").cast(pl.Categorical(pl.Categories.random()))


def encoded(cells: pl.Series) -> pl.Series:
    """The cells without spaces around them. Their texts are "" and then the others, as they first come."""
    written = cells.unique(maintain_order=True)
    trimmed, codes = written.cast(pl.String).str.strip_chars(), written.to_physical().to_numpy()
    places = np.zeros(codes.max(initial=0) + 1, np.uint32)
    places[codes] = np.arange(len(codes))
    kind = pl.Enum(pl.Series([""]).append(trimmed).unique(maintain_order=True))
    return trimmed.cast(kind).gather(places).gather(cells.to_physical())


def texts_of(cells: pl.Series) -> pl.Series:
    assert isinstance(cells.dtype, pl.Enum)
    return cells.dtype.categories


def _looked_up(cells: pl.Series, values: pl.Series) -> pl.Expr:
    return pl.lit(values).gather(pl.col(cells.name).to_physical()).alias(cells.name)


def mapped(cells: pl.Series, read: Callable[[str], object], kind: type[pl.DataType]) -> pl.Expr:
    """What `read` makes of each cell, in any frame that has this column."""
    return _looked_up(cells, pl.Series(list(map(read, texts_of(cells))), dtype=kind))


def meanings(cells: pl.Series) -> pl.Expr:
    """Likewise a number that the spellings of each value share, or null for a blank."""
    texts = texts_of(cells)
    if len(texts) > _MOST_JUDGED:
        same = texts.str.to_lowercase().replace("", None)
    else:
        same = pl.Series([None if is_blank(each) else str(meaning(each)) for each in texts], dtype=pl.String)
    return _looked_up(cells, same.rank("dense"))


class Coded(NamedTuple):
    """Such a column, for NumPy."""

    codes: Ints  # each cell's place among the texts
    texts: list[str]

    def tally(self, times: Ints | None = None) -> dict[str, int]:
        """The cells that have each text, if any do. Each cell may stand for several, or for none."""
        counts = np.bincount(self.codes, times, len(self.texts)).tolist()
        return {text: int(count) for text, count in zip(self.texts, counts, strict=True) if count}


def coded(cells: pl.Series) -> Coded:
    return Coded(cells.to_physical().to_numpy(), texts_of(cells).to_list())
