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
_NUMBER = r"^\D*(\d+)(?:[-./ ]\d\d?|\W?\pL\pL?)?\s*$"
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
    if not any(each[_MARKED].count() for each in files):
        return [each[IDENTITY] for each in files]
    marked = pl.concat(files).drop_nulls(_MARKED).unique()
    is_shared = pl.col(IDENTITY).is_in(marked.filter(pl.col(IDENTITY).is_duplicated())[IDENTITY].implode())
    number = pl.coalesce(pl.when(is_shared).then(_MARKED), IDENTITY)
    return [each.select(number.alias(IDENTITY)).to_series() for each in files]


def _hashed(*parts: pl.Expr) -> pl.Expr:
    return pl.when(parts[0].is_not_null()).then(pl.struct(parts).hash())


def _numbered(cells: pl.Expr) -> dict[str, pl.Expr]:
    key = id_key(cells)
    # Longer IDs are split in several ways, as 123-45-6789 and 123-456789 are.
    is_two_numbers = (key.str.len_bytes() < 8) & cells.str.contains(r"\d[\W_]+\d")
    marked = _tidied(pl.when(is_two_numbers).then(cells)).str.replace_all(r"[\W_]+", "-")
    marked = pl.when(marked.str.contains(r"\d-\d")).then(marked.str.replace(_ZEROS, "${1}${2}"))
    return {IDENTITY: key.cast(pl.UInt64, strict=False).fill_null(_hashed(key)), _MARKED: _hashed(marked)}


def _identities(table: Table, names: Sequence[str]) -> pl.DataFrame:
    column, text = table[names[0]], pl.col("text")
    # An ID that is a number already needs none of the slower steps.
    number = pl.col(column.key).cast(pl.UInt64, strict=False)
    is_plain = ((number > 0) & ~number.is_in(_NINES)).fill_null(False)
    written = pl.when(IS_LEFT & ~is_plain).then(column.key)
    found = table.scanned(number=pl.when(IS_LEFT & is_plain).then(number), text=written)
    places = found["text"].is_not_null().arg_true()
    rest = found[places].lazy().with_columns(text.str.strip_chars())
    for row, cell in rest.filter(text.str.contains(_RUINED)).select(ROW, text).head(1).collect().rows():
        raise InputError(
            f"{table.locate(row)}, column {column.title}: a spreadsheet has rounded this ID to "
            f"{quoted(cell)}, so different people may share it. Use the original export.",
            field="id",
        )
    identity, marked = rest.select(**_numbered(text)).collect(engine="streaming")
    frame = table.rows(names[1:], each=True).with_columns(
        found["number"].rechunk().scatter(places, identity).alias(IDENTITY),
        marked.clear(len(found)).scatter(places, marked),
    )
    within = []
    for at, name in enumerate(names[1:]):
        own = pl.col(table[name].key).cast(pl.String).str.to_lowercase().replace("", None)
        within.append(own.fill_null(own.drop_nulls().first().over(IDENTITY)).alias(f"within{at}"))
    if within:
        frame = frame.with_columns(_hashed(pl.col(name), *within).alias(name) for name in (IDENTITY, _MARKED))
    return frame.select(IDENTITY, _MARKED)


def digits_of(table: Table, name: str) -> pl.Series:
    """For every row, the number in an ID such as CJ-10544 or 10544-01, without what stands around it."""
    digits = pl.col(table[name].key).str.extract(_NUMBER).cast(pl.UInt64, strict=False)
    return table.scanned(digits=pl.when(IS_LEFT).then(digits))["digits"].alias(IDENTITY)


def persons(table: Table, names: Sequence[str]) -> Ints:
    """For every row, its person. A row with no ID is a person alone."""

    def first_rows() -> Ints:
        frame = table.scanned().with_columns(told_apart(identities(table, names)))
        first = pl.when(pl.col(IDENTITY).is_null()).then(ROW).otherwise(pl.col(ROW).min().over(IDENTITY))
        return frame.select(ROW if all_differ(frame[IDENTITY]) else first).to_series().to_numpy()

    return _narrowest(table, names).kept(("persons", *names), first_rows)
