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
IDENTITY, _MARKED = "identity", "marked"

_NO_ID = r"^(?:0*|9{7,}|na|nan|null|none|unknown|missing|tbd|pending|x+)$"
_NINES = [10**digits - 1 for digits in range(7, 20)]
_RUINED = r"^\d[.,]\d+[eE]\+\d+$"
_ZEROS = r"^([a-z]*)0+(\d)"
_PLAIN = r"^(?:[A-Za-z]*|0*)[1-9][0-9]*$"


def _tidied(cells: pl.Expr) -> pl.Expr:
    text = cells.str.normalize("NFKC")  # so that full-width digits match
    return text.str.to_lowercase().str.strip_suffix(".0").str.strip_chars("'#= \"")


def id_key(cells: pl.Expr) -> pl.Expr:
    """What two spellings of an ID share, or null for a blank and for a filler such as 999-99-9999."""
    # Most IDs need none of the slow steps.
    is_plain = cells.str.contains(_PLAIN) & ~cells.str.ends_with("9999999")
    bare = _tidied(pl.when(~is_plain).then(cells)).str.replace_all(r"[\W_]+", "")
    odd = pl.when(~bare.str.contains(_NO_ID)).then(bare.str.replace(_ZEROS, "${1}${2}"))
    return pl.when(is_plain).then(cells.str.to_lowercase().str.strip_chars_start("0")).otherwise(odd)


def _narrowest(table: Table, names: Sequence[str]) -> Table:
    """The table that these columns came with, so that a join does not have its people found again."""
    while isinstance(table, Widened) and not any(table[name].key in table.extras for name in names):
        table = table.base
    return table


def all_differ(numbers: pl.Series) -> bool:
    found = numbers.drop_nulls().to_numpy()
    return bool((found[1:] > found[:-1]).all() or np.diff(np.sort(found)).all())


def identities(table: Table, names: Sequence[str]) -> pl.DataFrame:
    """For every row, the numbers that its ID gives in any file, for `told_apart`. They are null for none.

    The first name is the ID's column. It is one person only within any others, such as a site.
    """
    table = _narrowest(table, names)
    return table.kept(("identities", *names), lambda: _identities(table, names))


def told_apart(*files: pl.DataFrame) -> list[pl.Series]:
    """A number for each row's person. 10-544 is 10544, but where 1-23 and 12-3 both occur, marks count."""
    marked = pl.concat(each.drop_nulls(_MARKED) for each in files).unique()
    is_shared = pl.col(IDENTITY).is_in(marked.filter(pl.col(IDENTITY).is_duplicated())[IDENTITY].implode())
    number = pl.coalesce(pl.when(is_shared).then(_MARKED), IDENTITY) if len(marked) else pl.col(IDENTITY)
    return [each.select(number.alias(IDENTITY)).to_series() for each in files]


def _hashed(value: pl.Expr, *more: pl.Expr) -> pl.Expr:
    return pl.when(value.is_not_null()).then(
        pl.struct(value.alias("id"), *more).hash() if more else value.hash()
    )


def _numbered(cells: pl.Expr) -> dict[str, pl.Expr]:
    number = cells.cast(pl.UInt64, strict=False)
    is_plain = ((number > 0) & ~number.is_in(_NINES)).fill_null(False)  # and so needs no slower step
    rest = pl.when(~is_plain).then(cells).str.strip_chars()
    key = id_key(rest)
    # Longer IDs are split in several ways, as 123-45-6789 and 123-456789 are.
    is_two_numbers = (key.str.len_bytes() < 8) & rest.str.contains(r"\d[\W_]+\d")
    marked = _tidied(pl.when(is_two_numbers).then(rest)).str.replace_all(r"[\W_]+", "-")
    marked = pl.when(marked.str.contains(r"\d-\d")).then(marked.str.replace(_ZEROS, "${1}${2}"))
    return {
        IDENTITY: pl.coalesce(
            pl.when(is_plain).then(number), key.cast(pl.UInt64, strict=False), _hashed(key)
        ),
        _MARKED: _hashed(marked),
        "is_ruined": rest.str.contains(_RUINED),
    }


def _identities(table: Table, names: Sequence[str]) -> pl.DataFrame:
    column = table[names[0]]
    found = table.scanned(**_numbered(pl.col(column.key)))
    for row in found.select(pl.col(ROW).filter(IS_LEFT, "is_ruined").head(1))[ROW]:
        raise InputError(
            f"{table.locate(row)}, column {column.title}: a spreadsheet has rounded this ID to "
            f"{quoted(table.cells([row])[column.key][0])}, so different people may share it. "
            "Use the original export.",
            field="id",
        )
    numbers = [pl.when(IS_LEFT).then(name).alias(name) for name in (IDENTITY, _MARKED)]
    frame = table.rows(names[1:], each=True).hstack(found.select(numbers))
    within = []
    for at, name in enumerate(names[1:]):
        own = pl.col(table[name].key).cast(pl.String).str.to_lowercase().replace("", None)
        within.append(own.fill_null(own.drop_nulls().first().over(IDENTITY)).alias(f"within{at}"))
    if within:
        frame = frame.with_columns(_hashed(pl.col(name), *within).alias(name) for name in (IDENTITY, _MARKED))
    return frame.select(IDENTITY, _MARKED)


def digits_of(table: Table, name: str) -> pl.Series:
    """For every row, the number in an ID such as CJ-10544, whatever letters come before it."""
    digits = pl.col(table[name].key).str.extract(r"^\D*(\d+)(?:\.0)?\s*$").cast(pl.UInt64, strict=False)
    return table.scanned(digits=pl.when(IS_LEFT).then(digits))["digits"].alias(IDENTITY)


def persons(table: Table, names: Sequence[str]) -> Ints:
    """For every row, its person. A row with no ID is a person alone."""

    def first_rows() -> Ints:
        frame = table.scanned().with_columns(told_apart(identities(table, names)))
        first = pl.when(pl.col(IDENTITY).is_null()).then(ROW).otherwise(pl.col(ROW).min().over(IDENTITY))
        return frame.select(ROW if all_differ(frame[IDENTITY]) else first).to_series().to_numpy()

    return _narrowest(table, names).kept(("persons", *names), first_rows)
