"""What the workbook reader does not tell of an .ods file. Its XML is never held whole."""

import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CONTENT = "content.xml"
_STRETCH = 2**22


def _stretches(archive: zipfile.ZipFile) -> Iterator[bytes]:
    """The XML, cut between tags."""
    if _CONTENT in archive.namelist():
        with archive.open(_CONTENT) as file:
            rest = b""
            while more := file.read(_STRETCH):
                whole, _, rest = (rest + more).rpartition(b"<")
                yield whole
            yield rest


def filled_cells(archive: zipfile.ZipFile) -> int:
    """How many cells hold a value. A run of like cells counts once."""
    return sum(stretch.count(b"office:value-type=") for stretch in _stretches(archive))


def hidden_rows(archive: zipfile.ZipFile) -> dict[str | None, list[int]]:
    """The numbers of the hidden rows on each sheet."""
    if not any(b":visibility=" in stretch for stretch in _stretches(archive)):
        return {}
    hidden: dict[str | None, list[int]] = {}
    numbers: list[int] = []
    start = 1
    for _, element in ElementTree.iterparse(archive.open(_CONTENT)):
        if element.tag == f"{_TABLE}table-row":
            stop = start + int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if element.get(f"{_TABLE}visibility", "visible") != "visible" and any(map(len, element)):
                numbers += range(start, stop)
            start = stop
            element.clear()
        elif element.tag == f"{_TABLE}table":
            hidden[element.get(f"{_TABLE}name")] = numbers
            numbers, start = [], 1
    return hidden
