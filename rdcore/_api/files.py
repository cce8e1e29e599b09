"""Reading and writing the user's own files, with plain messages."""

import contextlib
import os
import secrets
from pathlib import Path

from rdcore._errors import InputError, quoted

PathLike = str | os.PathLike[str]


def read_start(path: PathLike, limit: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(limit)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a usable file name"
        raise InputError(
            f"Cannot read {quoted(path, 200)}: {reason}. Check the name and the folder."
        ) from None


def write_atomically(path: PathLike, data: bytes) -> None:
    """The file is either whole or untouched, whatever happens on the way."""
    try:
        target = Path(path)
        if target.exists() and not target.is_file():  # a pipe or device must not be replaced
            target.write_bytes(data)
            return
        target = target.resolve()
        draft = target.with_name(f".rdcore-{secrets.token_hex(8)}.tmp")
        try:
            with draft.open("xb") as file:
                if target.exists():
                    draft.chmod(target.stat().st_mode)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a usable file name"
        raise InputError(
            f"Cannot write {quoted(path, 200)}: {reason}. Choose a file in a folder that exists, and close "
            "it if another program has it open."
        ) from None
