"""Parquet files and pandas DataFrames, whose columns have names and types."""

import io
from pathlib import Path
from typing import Any

import polars as pl
from polars.exceptions import ComputeError, PanicException, PolarsError

from rdcore._errors import InputError
from rdcore._read import limits
from rdcore._read.declared import LIKE_THOUSANDS, Declared
from rdcore._read.guarded import unexpected
from rdcore._read.sheet import ROW, Sheet, frame_of, trimmed
from rdcore._read.text import collected

_DECLARED = Declared(has_header=True, shows_percents=False)
_HELD_CELLS = 2_000_000


def _as_text(at: int, kind: pl.DataType) -> pl.Expr:
    column = pl.nth(at)
    if kind.is_nested() or kind in (pl.Binary, pl.Duration, pl.Object):
        return pl.lit(None, pl.String).alias(str(at))
    if kind.is_float() or kind.is_decimal():
        text = column.cast(pl.Float64).fill_nan(None).cast(pl.String).str.strip_suffix(".0")
        column = text.str.replace(LIKE_THOUSANDS, "${1}0")
    elif kind == pl.Date:  # one beyond the calendar cannot be written
        column = pl.when(column.to_physical().abs() < 3_000_000).then(column)
    return column.cast(pl.String).alias(str(at))


def _sheet(names: list[str], typed: pl.LazyFrame, height: int) -> Sheet:
    limits.check_size(1, len(names))
    kinds = typed.collect_schema().dtypes()
    columns = [_as_text(at, kind) for at, kind in enumerate(kinds)]

    def part(start: int, length: int) -> pl.LazyFrame:
        return typed.slice(start, length).select(columns).with_row_index(ROW, start + 2)

    if not names or height * len(names) <= _HELD_CELLS or height <= 2 * limits.SAMPLE_ROWS:
        rows = [trimmed(collected(part(0, height)))] if names else []
        return Sheet(_DECLARED, pl.concat([frame_of([names]), *rows]))
    ends = (part(start, limits.SAMPLE_ROWS) for start in (0, height - limits.SAMPLE_ROWS))
    sample = pl.concat([frame_of([names]), *(trimmed(collected(end)) for end in ends)])
    scanned = (pl.nth(at).alias(str(at)) if own.is_integer() else columns[at] for at, own in enumerate(kinds))
    return Sheet(_DECLARED, sample, typed.select(scanned).with_row_index(ROW, 2), height + 1)


def of_parquet(source: Path | bytes) -> Sheet:
    from pyarrow import ArrowInvalid, parquet

    try:
        about = parquet.read_metadata(io.BytesIO(source) if isinstance(source, bytes) else source)
        typed = pl.scan_parquet(source, glob=False)
        names = typed.collect_schema().names()
    except (OSError, ArrowInvalid, UnicodeError, ComputeError):
        raise InputError("This Parquet file is damaged. Export it again.") from None
    except (ValueError, NotImplementedError, PolarsError, PanicException) as error:
        raise unexpected(error) from None
    largest = max((about.row_group(at).total_byte_size for at in range(about.num_row_groups)), default=0)
    if about.num_rows > limits.MAX_ROWS or largest > limits.MAX_UNPACKED_BYTES:
        raise InputError(
            f"This Parquet file is past the limit of {limits.MAX_ROWS:,} rows, or of "
            f"{limits.MAX_UNPACKED_BYTES // limits.MB:,} MB in a row group. Save a part of it."
        )
    return _sheet(names, typed, about.num_rows)


def of_pandas(frame: Any) -> Sheet:
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    names = [" ".join(map(str, each)).strip() if isinstance(each, tuple) else str(each) for each in frame]
    # Numbers keep their type. Anything else may be of mixed types, which only pandas can turn into text.
    columns = (each if each.dtype.kind in "iuf" else each.astype("string") for _, each in frame.items())
    typed = pl.DataFrame({str(at): pl.from_pandas(each) for at, each in enumerate(columns)})
    return _sheet(names, typed.lazy(), len(frame))
