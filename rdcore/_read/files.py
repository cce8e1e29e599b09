"""A path, bytes or a DataFrame → its Sheets. The content tells the format."""

import contextlib
import io
import os
import re
import threading
from functools import partial
from pathlib import Path
from typing import BinaryIO

from rdcore import _worker
from rdcore._errors import InputError, quoted
from rdcore._read import frames, guarded, limits, memory, text
from rdcore._read.declared import Packed
from rdcore._read.limits import MB
from rdcore._read.sheet import Sheet, unpacked

_FORMATS = {
    "workbook": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "parquet": rb"PAR1[\x00-\x1f]",
    "dta": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01",
    "sav": rb"\$FL[23]",
    "sas7bdat": rb"\x00{12}\xc2\xea\x81\x60",
    "xport": rb"HEADER RECORD\*{7}",
}
_NO_TABLES = {
    "a PDF document": rb"\s*%PDF-",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyphei",
    "a compressed archive": rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd",
    "a word-processor document": rb"\{\\rtf",
    "a database": rb"SQLite format|....Standard (Jet|ACE)",
    "an R data file": rb"RD[XA]\d\n",
    "JSON": rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"',
}
_WEB_PAGE = re.compile(
    rb"(?i)[\xef\xbb\xbf\xfe\xff\s]*<(!doctype|!--|\?xml|(html|head|meta|body|table|div|style|p|h\d|span|center"
    rb"|font|br|b|form|title)\b)"
)
_LARGE_FILES, _SMALL_FILES = threading.BoundedSemaphore(), threading.BoundedSemaphore()
_LARGE_TEXTS = threading.Lock()


def read_sheets(source: object, encoding: str | None = None) -> list[Sheet]:
    """Every sheet of a file. `encoding` is for text that is neither Unicode nor Windows-1252."""
    sheets = _sheets(source, encoding)
    if sheets:
        memory.claim(sheets[0], sum(each.weight for each in sheets))
    return sheets


def _sheets(source: object, encoding: str | None) -> list[Sheet]:
    if hasattr(source, "to_numpy") and hasattr(source, "columns"):
        return [frames.of_pandas(source)]
    if not isinstance(source, bytes | str | os.PathLike):
        raise InputError(f"{quoted(source)} cannot be read. Give a file, its name or a DataFrame.")
    data = source if isinstance(source, bytes) else Path(source)
    with _opened(data) as file:
        head, size = file.read(2**12), file.seek(0, io.SEEK_END)
        kind = _format(head)
        if size > (most := limits.MAX_BYTES.get(kind, limits.MAX_OTHER_BYTES)):
            raise InputError(f"This file is over the limit of {most // MB:,} MB. Save what you need as CSV.")
        file.seek(0)
        if kind == "parquet":
            return [frames.of_parquet(data)]
        if kind == "text":
            # While it is parsed, text takes many times its own size.
            with _LARGE_TEXTS if size > limits.SMALL_FILE else contextlib.nullcontext():
                return [text.read(data, file, size, encoding)]
        content = file.read()
    whole = text.decoded(content, encoding) if kind == "web" else content
    return [unpacked(sheet) for sheet in _in_child_process(kind, whole, size)]


def _opened(data: Path | bytes) -> BinaryIO:
    try:
        return io.BytesIO(data) if isinstance(data, bytes) else data.open("rb")
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a usable file name"
        problem = f"Cannot read {quoted(data, 200)}: {reason}. Check the name and the folder."
        raise InputError(problem) from None


def _format(head: bytes) -> str:
    for kind, start in _FORMATS.items():
        if re.match(start, head):
            return kind
    for what, start in _NO_TABLES.items():
        if re.match(start, head, re.DOTALL):
            raise guarded.no_table(what)
    return "web" if _WEB_PAGE.match(head.replace(b"\0", b"")) else "text"


def _in_child_process(kind: str, content: bytes | str, size: int) -> list[Packed]:
    """A 5 KB workbook can need gigabytes, and the libraries that read one then abort."""
    allowance = int(min(limits.READER_MEMORY, 1.5 * memory.most()))
    line = _worker.Queue(
        turns=_LARGE_FILES if size > limits.SMALL_FILE else _SMALL_FILES,
        seconds_waiting=limits.READER_WAIT_SECONDS,
        seconds_working=limits.READER_SECONDS,
        too_busy="The server is busy reading other files. Try again in a few minutes, or save this as CSV.",
        too_slow=f"Reading this file passed the limit of {limits.READER_SECONDS} seconds. Save it as CSV.",
        failed=(
            f"The reader stopped. This file may need more than the limit of {allowance // MB:,} MB of "
            "memory, as it does if a stray cell lies far from the table. Save the table as CSV."
        ),
    )
    return _worker.run(partial(guarded.load, kind, content, allowance), line)
