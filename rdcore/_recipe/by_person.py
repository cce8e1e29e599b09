"""One value from all of a person's rows.

A person is the number of their first row, and 0 is nobody. So an array can gather their rows, ten times as
fast as grouping would.
"""

import numpy as np
import polars as pl

from rdcore._people.columns import Ints, Mask
from rdcore._recipe.coding import meanings

_NONE = 2**31 - 1


def _least(numbers: Ints, owners: Ints, asked: Ints) -> pl.Series:
    found = np.full(max(owners.max(initial=0), asked.max(initial=0)) + 1, _NONE, np.int32)
    np.minimum.at(found, owners, numbers)
    found[0] = _NONE
    own = pl.Series(found.take(asked))
    return own.set(own == _NONE, None)


def least(values: pl.Series, owners: Ints, asked: Ints) -> pl.Series:
    """For each person `asked` about, the least of their days or answers, or null. Each value has an owner."""
    return _least(values.cast(pl.Int32).fill_null(_NONE).to_numpy(), owners, asked).cast(values.dtype)


def most(values: pl.Series, owners: Ints, asked: Ints) -> pl.Series:
    return (-least(-values.cast(pl.Int32), owners, asked)).cast(values.dtype)


def first_rows(owners: Ints, asked: Ints, order: Ints | None = None) -> pl.Series:
    """For each person `asked` about, the place of their first row, in any `order` of places."""
    ranks = _least(np.arange(len(owners), dtype=np.int32), owners if order is None else owners[order], asked)
    return ranks if order is None else pl.Series(order).gather(ranks)


def first_filled(cells: pl.Series, owners: Ints, asked: Ints, order: Ints | None = None) -> pl.Series:
    """Likewise their first cell that is no blank, or null."""
    is_filled = cells.to_frame().select(meanings(cells).is_not_null()).to_series().to_numpy()
    return cells.gather(first_rows(owners * is_filled, asked, order))


def row_counts(owners: Ints, asked: Ints) -> Ints:
    return np.bincount(owners, minlength=asked.max(initial=0) + 1).take(asked)


def has_rows(owners: Ints, asked: Ints) -> Mask:
    found = np.zeros(max(owners.max(initial=0), asked.max(initial=0)) + 1, bool)
    found[owners] = True
    found[0] = False
    return found.take(asked)
