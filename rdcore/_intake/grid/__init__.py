"""Opening: a file's bytes → a Grid of raw cells for each sheet. The content tells the format."""

import io
import os
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from rdcore._errors import InputError, quoted
from rdcore._intake.grid.formats import HEAD_BYTES, identify
from rdcore._intake.grid.model import Grid
from rdcore._intake.grid.text import read_text
from rdcore._intake.limits import MAX_LOADED_BYTES, MAX_STREAMED_BYTES, MAX_WEB_BYTES, MAX_WORKBOOK_BYTES, MB


def read_grids(source: object) -> list[Grid]:
    """A grid for each sheet of a path, a file's bytes or a DataFrame."""
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
        return _read_file(lambda: io.BytesIO(data), len(data))
    if isinstance(source, str | os.PathLike):
        return _read_path(Path(source))
    if hasattr(source, "iloc") and hasattr(source, "columns"):
        from rdcore._intake.grid.columnar import read_frame

        return [read_frame(source)]
    raise InputError(f"A {type(source).__name__} cannot be read. Give a file's path or a pandas DataFrame.")


def _read_path(path: Path) -> list[Grid]:
    name = quoted(path, 200)
    try:
        if path.is_dir():
            raise InputError(f"{name} is a folder. Name the data file inside it.")
        if path.is_file():
            return _read_file(lambda: path.open("rb"), path.stat().st_size)
        if "\0" in str(path):
            raise FileNotFoundError
        # A pipe can be read only once.
        with path.open("rb") as pipe:
            data = pipe.read(MAX_LOADED_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file named {name}. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{name} could not be opened ({error.strerror}). Close it and try again.") from None
    _check_size(len(data), MAX_LOADED_BYTES, "Save it to a file first.")
    return read_grids(data)


def _check_size(size: int, limit: int, mend: str) -> None:
    if size > limit:
        raise InputError(f"The file is larger than the limit of {limit // MB:,} MB for its kind. {mend}")


def _read_file(opener: Callable[[], BinaryIO], size: int) -> list[Grid]:
    _check_size(size, MAX_STREAMED_BYTES, "Save a copy with only the columns that you need.")
    with opener() as file:
        kind = identify(file.read(HEAD_BYTES))
    if kind == "text":
        return [read_text(opener, size)]
    if kind == "parquet":
        from rdcore._intake.grid.columnar import read_parquet

        return [read_parquet(opener)]
    if kind == "web":
        from rdcore._intake.grid.web import read_web_page

        _check_size(size, MAX_WEB_BYTES, "Open it in a spreadsheet and save it as CSV.")
        with opener() as file:
            return read_web_page(file.read())
    from rdcore._intake.grid.isolated import read_isolated

    limit = MAX_WORKBOOK_BYTES if kind == "workbook" else MAX_LOADED_BYTES
    _check_size(size, limit, "Save it as CSV, which can be far larger.")
    with opener() as file:
        return read_isolated(kind, file.read())
