"""Reading and writing the user's own files, with plain messages."""

import contextlib
import os
import secrets
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal

from rdcore._errors import InputError, quoted

PathLike = str | os.PathLike[str]

_MENDS = {
    "read": "Check the name and the folder.",
    "write": "Choose a file in a folder that exists, and close it if another program has it open.",
}


@contextlib.contextmanager
def _explaining(path: PathLike, act: Literal["read", "write"] = "write") -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a usable file name"
        raise InputError(f"Cannot {act} {quoted(path, 200)}: {reason}. {_MENDS[act]}") from None


def read_start(path: PathLike, limit: int) -> bytes:
    with _explaining(path, "read"), Path(path).open("rb") as file:
        return file.read(limit)


@contextlib.contextmanager
def drafted(path: PathLike, data: bytes) -> Iterator[Callable[[], None]]:
    """Write the data beside the file, and give the function that puts them in its place."""
    from rdcore._store.rights import copy_rights  # reading a file needs nothing of the store

    with _explaining(path):
        target = Path(path)
        is_device = target.exists() and not target.is_file()  # a pipe or device must not be replaced
        if is_device:
            target.write_bytes(data)
        target = target.resolve()
    if is_device:
        yield lambda: None
        return
    draft = target.with_name(f".rdcore-{secrets.token_hex(8)}.tmp")

    def put_in_place() -> None:
        with _explaining(path):
            draft.replace(target)

    try:
        with _explaining(path), draft.open("xb") as file:
            if target.exists():
                copy_rights(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        yield put_in_place
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def write_atomically(path: PathLike, data: bytes) -> None:
    """The file is either whole or untouched, whatever happens on the way."""
    with drafted(path, data) as put_in_place:
        put_in_place()
