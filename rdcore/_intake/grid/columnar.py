"""Parquet files and DataFrames, whose columns come with names and types."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import pyarrow as pa

from rdcore._errors import InputError
from rdcore._intake.grid.batches import collect, texts
from rdcore._intake.grid.child import cell_text
from rdcore._intake.grid.model import Grid, Progress, Request, Row, check_width
from rdcore._intake.limits import HEAD_ROWS, MAX_ROWS, MAX_UNPACKED_BYTES, MB

_BATCH = 2**18
_HEAD_CELLS = 500_000


def _head_size(width: int) -> int:
    return min(HEAD_ROWS, _HEAD_CELLS // max(width, 1))


def _rows(header: list[str], columns: list[Any]) -> list[list[str]]:
    return [header, *map(list, zip(*map(texts, columns), strict=True))]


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


def read_parquet(opener: Callable[[], BinaryIO]) -> Grid:
    with _parquet(opener) as file:
        _check_parquet(file.metadata)
        fields = [field for field in file.schema_arrow if not pa.types.is_nested(field.type)]
        names = [field.name for field in fields]
        if len(set(names)) < len(names):
            raise InputError("Two columns of this Parquet file have the same name. Rename one.")
        length = file.metadata.num_rows
    # Text stays as codes into a dictionary: that is faster, and one long value is held just once.
    with _parquet(opener, read_dictionary=names) as file:
        head = next(file.iter_batches(_head_size(len(names)), columns=names, use_threads=False), None)
        header = ["" if name.startswith("__index_level_") else name.strip() for name in names]
        rows = _rows(header, [head[name] for name in names] if head else [])

    def rest(request: Request, progress: Progress) -> list[Row]:
        wanted = [names[index] for index in request.columns]

        def batches(file: Any) -> Iterator[list[Any]]:
            done = 0
            for batch in file.iter_batches(_BATCH, columns=wanted, use_threads=False):
                fresh = batch.slice(min(max(len(rows) - 1 - done, 0), len(batch)))
                done += len(batch)
                progress(min(done / length, 1.0))
                yield [fresh[name] for name in wanted]

        with _parquet(opener, read_dictionary=wanted) as file:
            return collect(batches(file), len(rows) + 1, request.tally)

    return Grid(rows=rows, headed=True, as_shown=False, rest=rest if length >= len(rows) else None)


def _coded(series: Any) -> Any:
    """A column of any type as text, each distinct value being written once."""
    try:
        codes, values = series.factorize()
    except TypeError:
        codes, values = series.astype(str).factorize()
    labels = pa.array([cell_text(value) for value in values.tolist()], pa.string())
    return pa.DictionaryArray.from_arrays(pa.array(codes, mask=codes < 0), labels)


def read_frame(frame: Any) -> Grid:
    check_width(frame.shape[1])
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    header = [
        " ".join(part for part in map(cell_text, name) if not part.startswith("Unnamed: ")).strip()
        for name in (name if isinstance(name, tuple) else (name,) for name in frame.columns)
    ]
    size = _head_size(len(header))
    rows = _rows(header, [_coded(frame.iloc[:size, index]) for index in range(len(header))])

    def rest(request: Request, progress: Progress) -> list[Row]:
        def batches() -> Iterator[list[Any]]:
            for start in range(size, len(frame), _BATCH):
                progress(start / len(frame))
                yield [_coded(frame.iloc[start : start + _BATCH, index]) for index in request.columns]

        return collect(batches(), size + 2, request.tally)

    # A frame read from a sheet with a title has its real header further down.
    headed = all(header[1:]) and header[:2] != ["0", "1"]
    return Grid(rows=rows, headed=headed, as_shown=False, rest=rest if len(frame) > size else None)
