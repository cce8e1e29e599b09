"""A file, a DataFrame, a saved study or a link → a Study."""

import io
import os
from typing import Any

from rdcore import _saved
from rdcore._api.files import PathLike, read_start
from rdcore._api.publishing import reopened
from rdcore._errors import InputError, quoted
from rdcore._study import Study
from rdcore._study.address import id_in

_MAX_PIPED_BYTES = 200_000_000


def load_study(source: PathLike) -> Study:
    """The study in a saved file, a link or a published address. No host is contacted.

    A link is only decoded, and an address is looked up in the store that RDCORE_STORE names.

    Raises:
        InputError: It is damaged, invalid or from a newer version.
    """
    if isinstance(source, str) and _saved.is_link(source):
        return reopened(source) if id_in(source) else _saved.from_link(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{quoted(source)} is not a link or a file name.")
    return _saved.from_file(read_start(source, _saved.MAX_FILE_BYTES + 1))


def is_saved_study(path: PathLike) -> bool:
    return _saved.is_study_file(read_start(path, 1024))


def _named(source: PathLike) -> Study | PathLike | bytes:
    """What a string or path stands for: a study, a data file's path, or data."""
    if _saved.is_link(str(source)):
        return load_study(str(source))
    if isinstance(source, str) and "\n" in source.strip():
        return source.encode("utf-8", "replace")  # a table as text
    if not os.path.isfile(source):  # noqa: PTH113 - unlike Path.is_file, it never raises
        data = read_start(source, _MAX_PIPED_BYTES + 1)  # a pipe can be read only once
        if len(data) > _MAX_PIPED_BYTES:
            raise InputError(
                f"More than {_MAX_PIPED_BYTES // 10**6} MB was piped in. Save it as a file first."
            )
        return data
    return load_study(source) if is_saved_study(source) else source


def data_in(source: Any) -> Any:
    """The Study that a source holds, or else its data in a form that can be read."""
    if isinstance(source, io.IOBase):
        source = source.read()
    if isinstance(source, str | os.PathLike):
        source = _named(source)
    if isinstance(source, bytes) and _saved.is_study_file(source):
        return _saved.from_file(source)
    return source
