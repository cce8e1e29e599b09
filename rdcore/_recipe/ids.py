"""Which rows belong to one person, however their ID is spelt."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._people.columns import Ints
from rdcore._read.sheet import ROW
from rdcore._recipe.table import IS_LEFT, Table
from rdcore._recipe.widened import Widened

PERSON = "person"  # the number of the person's first row
IDENTITY = "identity"

_NO_ID = r"^(?:0*|9{7,}|na|nan|null|none|unknown|missing|tbd|pending|x+)$"
_NINES = [10**digits - 1 for digits in range(7, 20)]
_RUINED = r"^\d[.,]\d+[eE]\+\d+$"
_GROUPED = r"^[1-9]\d{0,2}(?:,\d{3})+$"  # by a spreadsheet, which leaves those under 1,000 to match alone
_PLAIN = r"^(?:[A-Za-z]*|0*)[1-9][0-9]*$"


def id_key(cells: pl.Expr) -> pl.Expr:
    """What two spellings of an ID share, or null for a blank and for a filler such as 999-99-9999."""
    # Most IDs need none of the slow steps.
    is_plain = cells.str.contains(_PLAIN) & ~cells.str.ends_with("9999999")
    text = pl.when(~is_plain).then(cells).str.normalize("NFKC")  # so that full-width digits match
    text = text.str.to_lowercase().str.strip_suffix(".0").str.strip_chars("'#= \"")
    bare = text.str.replace_all(r"[\W_]+", "")
    # Marks tell 1-23 from 12-3, but not 123-45-6789 from 123456789, nor AB-1001 from AB1001.
    is_two_numbers = (
        (bare.str.len_bytes() < 8) & text.str.contains(r"\d[\W_]+\d") & ~text.str.contains(_GROUPED)
    )
    spelt = pl.when(is_two_numbers).then(text.str.replace_all(r"[\W_]+", "-")).otherwise(bare)
    odd = pl.when(~bare.str.contains(_NO_ID)).then(spelt.str.replace(r"^([a-z]*)0+(\d)", "${1}${2}"))
    return pl.when(is_plain).then(cells.str.to_lowercase().str.strip_chars_start("0")).otherwise(odd)


def _narrowest(table: Table, names: Sequence[str]) -> Table:
    """The table that these columns came with, so that a join does not have its people found again."""
    while isinstance(table, Widened) and not any(table[name].key in table.extras for name in names):
        table = table.base
    return table


def all_differ(numbers: pl.Series) -> bool:
    found = numbers.drop_nulls().to_numpy()
    return bool((found[1:] > found[:-1]).all() or np.diff(np.sort(found)).all())


def identities(table: Table, names: Sequence[str]) -> pl.Series:
    """For every row, a number that its ID gives in any file, or null.

    The first name is the ID's column. It is one person only within any others, such as a site.
    """
    table = _narrowest(table, names)
    return table.kept(("identities", *names), lambda: _identities(table, names))


def _numbered(cells: pl.Expr) -> tuple[pl.Expr, pl.Expr]:
    """A number for what `id_key` gives, and whether a spreadsheet has rounded the ID."""
    number = cells.cast(pl.UInt64, strict=False)
    is_plain = ((number > 0) & ~number.is_in(_NINES)).fill_null(False)  # and so needs no slower step
    rest = pl.when(~is_plain).then(cells).str.strip_chars()
    key = id_key(rest)
    hashed = pl.when(key.is_not_null()).then(key.hash())
    found = pl.when(is_plain).then(number).otherwise(key.cast(pl.UInt64, strict=False).fill_null(hashed))
    return found.alias(IDENTITY), rest.str.contains(_RUINED).alias("is_ruined")


def _identities(table: Table, names: Sequence[str]) -> pl.Series:
    column, identity = table[names[0]], pl.col(IDENTITY)
    found = table.scanned(*_numbered(pl.col(column.key)))
    for row in found.select(pl.col(ROW).filter(IS_LEFT, "is_ruined").head(1))[ROW]:
        raise InputError(
            f"{table.locate(row)}, column {column.title}: a spreadsheet has rounded this ID to "
            f"{quoted(table.cells([row])[column.key][0])}, so different people may share it. "
            "Use the original export.",
            field="id",
        )
    frame = table.rows(names[1:], each=True).with_columns(found[IDENTITY].rechunk())
    has_id, parts = IS_LEFT & identity.is_not_null(), [identity]
    for at, name in enumerate(names[1:]):
        own = pl.col(table[name].key).cast(pl.String).str.to_lowercase().replace("", None)
        parts.append(own.fill_null(own.filter(has_id).drop_nulls().first().over(IDENTITY)).alias(str(at)))
    number = pl.struct(parts).hash() if names[1:] else identity
    return frame.select(pl.when(has_id).then(number).alias(IDENTITY)).to_series()


def persons(table: Table, names: Sequence[str]) -> Ints:
    """For every row, its person. A row with no ID is a person alone."""

    def first_rows() -> Ints:
        frame = table.scanned().with_columns(identities(table, names))
        first = pl.when(pl.col(IDENTITY).is_null()).then(ROW).otherwise(pl.col(ROW).min().over(IDENTITY))
        return frame.select(ROW if all_differ(frame[IDENTITY]) else first).to_series().to_numpy()

    return _narrowest(table, names).kept(("persons", *names), first_rows)
