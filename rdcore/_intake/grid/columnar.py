"""Parquet files and DataFrames, whose columns come with names and types."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa

from rdcore._errors import InputError
from rdcore._intake.grid.batches import Batch, Coded, from_arrow, summarize
from rdcore._intake.grid.child.cells import cell_text
from rdcore._intake.grid.model import Cells, Grid, Progress, Request, check_width
from rdcore._intake.grid.repeats import repeated_values, text_array
from rdcore._intake.limits import HEAD_ROWS, MAX_ROWS, MAX_ROWS_CHECKED, MAX_UNPACKED_BYTES, MB

_BATCH = 2**18
_HEAD_CELLS = 500_000


def _head_size(width: int) -> int:
    return min(HEAD_ROWS, _HEAD_CELLS // max(width, 1))


def _rows(header: list[str], columns: list[Coded]) -> list[Cells]:
    return [tuple(header), *zip(*(column.texts() for column in columns), strict=True)]


def _arrow_text(value: object) -> str:
    return value.decode(errors="replace").strip() if isinstance(value, bytes) else cell_text(value)


def _from_parquet(array: Any) -> Coded:
    if pa.types.is_dictionary(array.type):
        return from_arrow(array, _arrow_text)
    if pa.types.is_null(array.type) or pa.types.is_float32(array.type) or pa.types.is_float16(array.type):
        array = array.cast(pa.string())
    return from_arrow(getattr(array, "storage", array).dictionary_encode(), _arrow_text)


@contextmanager
def _parquet(opener: Callable[[], BinaryIO], **options: object) -> Iterator[Any]:
    from pyarrow import parquet

    try:
        with opener() as file:
            yield parquet.ParquetFile(file, pre_buffer=False, buffer_size=MB, **options)
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError, LookupError):
        raise InputError("This Parquet file is damaged or cut short. Export it again.") from None


def _check_parquet(metadata: Any) -> None:
    check_width(metadata.num_columns)
    groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
    if sum(group.num_rows for group in groups) > MAX_ROWS:
        raise InputError(f"The file has more than {MAX_ROWS:,} rows, which is the limit. Add them up first.")
    if any(group.total_byte_size > MAX_UNPACKED_BYTES for group in groups):
        raise InputError(
            f"A row group of this file unpacks to more than the limit of {MAX_UNPACKED_BYTES // MB:,} MB. "
            "Export it with fewer columns or smaller row groups."
        )


def _flat_columns(file: Any) -> list[str]:
    """The names of the columns that hold one value a row."""
    names = [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]
    if len(set(names)) < len(names):
        raise InputError("Two columns of this Parquet file have the same name. Rename one.")
    return names


def _parquet_head(opener: Callable[[], BinaryIO], names: list[str]) -> list[Cells]:
    """The header and the first rows."""
    header = ["" if name.startswith("__index_level_") else name.strip() for name in names]
    # Text stays as codes into a dictionary: that is faster, and one long value is held just once.
    with _parquet(opener, read_dictionary=names) as file:
        head = next(file.iter_batches(_head_size(len(names)), columns=names, use_threads=False), None)
        if not head:
            return [tuple(header)]
        return _rows(header, [_from_parquet(head[name]) for name in names])


def read_parquet(opener: Callable[[], BinaryIO]) -> Grid:
    """The grid of a Parquet file, which reads the rest in batches when asked."""
    with _parquet(opener) as file:
        _check_parquet(file.metadata)
        names = _flat_columns(file)
        length = file.metadata.num_rows
    rows = _parquet_head(opener, names)

    def rest(request: Request, progress: Progress) -> Iterator[Batch]:
        wanted, done = [names[index] for index in request.columns], 0
        with _parquet(opener, read_dictionary=wanted) as file:
            for batch in file.iter_batches(_BATCH, columns=wanted, use_threads=False):
                fresh = batch.slice(min(max(len(rows) - 1 - done, 0), len(batch)))
                done += len(batch)
                progress(min(done / length, 1.0))
                yield summarize([_from_parquet(fresh[name]) for name in wanted], request)

    def repeated(request: Request) -> Iterator[str]:
        name = names[request.columns[0]]
        with _parquet(opener) as file:
            batches = file.iter_batches(_BATCH, columns=[name], use_threads=False)
            yield from repeated_values(_comparable(batch[name]) for batch in batches)

    return Grid(
        rows=rows, headed=True, as_shown=False, rest=rest if length >= len(rows) else None, repeated=repeated
    )


def _comparable(array: Any) -> Any:
    """A Parquet column as `repeated_values` takes it, without its nulls."""
    if array.null_count:
        array = array.drop_null()
    if array.type == pa.int64():
        return array
    if pa.types.is_string(array.type):
        return array.view(pa.binary())
    return text_array(_from_parquet(array).texts())


def _coded(series: Any) -> Coded:
    """A column of any type as text, each distinct value being written once."""
    try:
        codes, values = series.factorize()
    except TypeError:
        codes, values = series.astype(str).factorize()
    # A missing value has the code -1.
    return Coded(codes + 1, ["", *map(cell_text, values.tolist())])


def _frame_heading(name: object) -> str:
    """A column's name, with its levels joined and without those that pandas made up."""
    levels = name if isinstance(name, tuple) else (name,)
    return " ".join(text for text in map(cell_text, levels) if not text.startswith("Unnamed: ")).strip()


def read_frame(frame: Any) -> Grid:
    """The grid of a DataFrame. An index that does more than number the rows becomes a column."""
    check_width(frame.shape[1])
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    header = list(map(_frame_heading, frame.columns))
    size = _head_size(len(header))
    rows = _rows(header, [_coded(frame.iloc[:size, index]) for index in range(len(header))])

    def rest(request: Request, progress: Progress) -> Iterator[Batch]:
        for start in range(size, len(frame), _BATCH):
            progress(start / len(frame))
            part = frame.iloc[start : start + _BATCH]
            yield summarize([_coded(part.iloc[:, index]) for index in request.columns], request)

    def repeated(request: Request) -> Iterator[str]:
        column = frame.iloc[:MAX_ROWS_CHECKED, request.columns[0]]
        codes, values = column.factorize() if column.dtype != object else column.astype(str).factorize()
        twice = np.bincount(codes + 1, minlength=len(values) + 1)[1:] > 1
        return map(cell_text, values[twice].tolist())

    # A frame read from a sheet with a title has its real header further down.
    headed = all(header[1:]) and header[:2] != ["0", "1"]
    return Grid(
        rows=rows, headed=headed, as_shown=False, rest=rest if len(frame) > size else None, repeated=repeated
    )
