"""ZIP files whose bytes repeat, and names that are safe inside them."""

import io
import re
import unicodedata
import zipfile
from collections.abc import Iterable

_UNSAFE = re.compile(r'[\\/:*?"<>|$`;%]')
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$)")  # Windows opens no such file
_MOST_BYTES = 120


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in files:
            entry = zipfile.ZipInfo(name)  # undated
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def undated(data: bytes) -> bytes:
    """An Office file, without the time at which each part was written."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return zipped((name, archive.read(name)) for name in archive.namelist())


def _stem(label: str) -> str:
    spaced = " ".join(_UNSAFE.sub(" ", label).split())
    stem = spaced.encode()[:_MOST_BYTES].decode(errors="ignore").lstrip(" .-=+@~").rstrip(" .")
    return f"_{stem}" if not stem or _DEVICE.match(stem) else stem


def file_names(labels: Iterable[str], suffix: str) -> list[str]:
    """A name for each label that any system can unpack, and that no other has in any case."""
    names: dict[str, str] = {}
    for stem in map(_stem, labels):
        name, copy = stem, 1
        while (key := unicodedata.normalize("NFKC", name).casefold()) in names:
            copy += 1
            name = f"{stem} ({copy})"
        names[key] = name + suffix
    return list(names.values())
