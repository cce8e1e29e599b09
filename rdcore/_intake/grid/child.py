"""The script that loads workbooks, Stata and SPSS files: bytes in, sheets of text out as JSON.

It imports nothing of rdcore, so that it starts quickly wherever the package lies.
"""

import datetime
import gc
import io
import json
import posixpath
import re
import sys
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

NO_READER = 3

Sheet = dict[str, Any]

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]{1,3})(\d{1,8})"[^>]*(?<!/)>')
_DIMENSION = re.compile(rb'<(?:\w+:)?dimension ref="(?:\w+:)?([A-Z]{1,3})([1-9]\d{0,7})"')
_LONGEST_TAG = 1000
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


class Refusal(Exception):
    """Carries the name of a message in isolated.py."""


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float) and value.is_integer() and -1e15 < value < 1e15:
        return str(int(value))
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        text = f"{value:.15g}"
        # A stored 1.234 must not look like a thousand and more.
        return text + "0" if text[-4:-3] == "." and len(text.lstrip("-")) < 8 and abs(value) >= 1 else text
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def _cap_memory(allowance: int) -> None:
    # Windows has no such cap, and macOS may turn it down.
    if sys.platform != "win32":
        import resource

        in_use = 0
        with suppress(OSError):
            in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            if in_use:
                resource.setrlimit(resource.RLIMIT_AS, (in_use + allowance,) * 2)


def _column_number(letters: bytes) -> int:
    return sum((byte - 64) * 26**place for place, byte in enumerate(reversed(letters)))


def _up_to(limit: bytes, first: bytes, last: bytes) -> tuple[bytes, bytes]:
    """A pattern for what is shorter than `limit` or starts no higher, and the largest that it matches."""
    more = len(limit) - 1
    pattern = b"[%b-%b]?[%b-%b]{0,%d}" % (first, limit[:1], first, last, more)
    return pattern, limit[:1] + last * more


class _Xlsx:
    """What the workbook reader leaves out: a sheet's reach before it is loaded, errors and formats."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        targets = {each.get("Id"): each.get("Target", "") for each in self._xml("_rels/workbook.xml.rels")}
        self.parts = {
            sheet.get("name"): posixpath.normpath(posixpath.join("/xl", targets[value])).lstrip("/")
            for sheet in self._xml("workbook.xml").iterfind(".//{*}sheet")
            for name, value in sheet.items()
            if name.endswith("}id") and value in targets
        }
        self.formats: dict[bytes, str] = {}
        if "xl/styles.xml" in archive.namelist():
            styles = self._xml("styles.xml")
            own = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind(".//{*}numFmt")}
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
                number = style.get("numFmtId", "")
                code = re.sub(r'"[^"]*"|\\.|_.', "", own.get(number) or _BUILT_IN_FORMATS.get(number, ""))
                if "%" in code or re.fullmatch("00+", code):
                    self.formats[b"%d" % index] = code

    def _xml(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.archive.read(f"xl/{name}"))

    def load(self, name: str) -> bytes:
        return self.archive.read(self.parts[name])

    @staticmethod
    def bound(xml: bytes) -> tuple[int, int] | None:
        """The size that a sheet declares, rounded up, if no cell lies beyond it. Far quicker than `reach`."""
        declared = _DIMENSION.search(xml, 0, 4096)
        if not declared:
            return None
        (columns, width), (rows, height) = _up_to(declared[1], b"A", b"Z"), _up_to(declared[2], b"0", b"9")
        beyond = re.search(rb'r="(?!%b%b")[A-Z]' % (columns, rows), xml)
        return None if beyond else (int(height), _column_number(width))

    @staticmethod
    def reach(xml: bytes) -> tuple[int, int]:
        columns, rows = set(), set()
        for match in _FILLED_CELL.finditer(xml):
            columns.add(match[1])
            rows.add(match[2])
        return max(map(int, rows), default=0), max(map(_column_number, columns), default=0)

    def restore(self, xml: bytes, values: list[list[Any]]) -> None:
        """Put back error cells, percent signs and leading zeros."""
        marks = [b't="e"', *([b's="(?:%b)"' % b"|".join(self.formats)] if self.formats else [])]
        hits = (found.start() for mark in marks for found in re.finditer(mark, xml))
        for start in {xml.rfind(b"<", max(hit - _LONGEST_TAG, 0), hit) for hit in hits}:
            if not (match := _FILLED_CELL.match(xml, start)):
                continue
            style = re.search(rb'\bs="(\d+)"', match[0])
            code = self.formats.get(style[1], "") if style else ""
            if not code and b't="e"' not in match[0]:
                continue
            with suppress(IndexError):
                row, column = values[int(match[2]) - 1], _column_number(match[1]) - 1
                value = row[column]
                if b't="e"' in match[0]:
                    row[column] = "#ERROR!"
                elif type(value) in (int, float) and "%" in code:
                    row[column] = cell_text(value * 100.0) + "%"
                elif type(value) in (int, float):
                    row[column] = cell_text(value).zfill(len(code))


def _open_archive(data: bytes, job: dict[str, Any]) -> _Xlsx | None:
    if not data.startswith(b"PK"):
        if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
            raise Refusal("document")
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    if sum(member.file_size for member in archive.infolist()) > job["unpacked"]:
        raise Refusal("unpacked")
    if "xl/workbook.xml" in names:
        return _Xlsx(archive)
    if "xl/workbook.bin" in names or ("mimetype" in names and b"spreadsheet" in archive.read("mimetype")):
        return None
    raise Refusal("document" if {"[Content_Types].xml", "mimetype"} & set(names) else "archive")


def _workbook(data: bytes, job: dict[str, Any]) -> list[Sheet]:
    import python_calamine as calamine

    _cap_memory(job["memory"])
    xlsx = _open_archive(data, job)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    except calamine.PasswordError:
        raise Refusal("password") from None
    sheets, room = [], job["cells"]
    for about in book.sheets_metadata:
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        hidden = about.visible != calamine.SheetVisibleEnum.Visible
        sheet: Sheet = {"name": about.name, "hidden": hidden, "rows": [], "as_shown": bool(xlsx)}
        sheets.append(sheet)
        xml = xlsx.load(about.name) if xlsx else b""
        size = _Xlsx.bound(xml)
        if not size or size[0] * size[1] > room or size[1] > job["columns"]:
            size = _Xlsx.reach(xml)
        height, width = size
        if height * width <= room and width <= job["columns"]:
            loaded = book.get_sheet_by_name(about.name)
            height, width = (edge + 1 for edge in loaded.end or (-1, -1))
        if height * width > room or width > job["columns"]:
            sheet["reach"] = (height, width)
            continue
        room -= height * width
        values = loaded.to_python(skip_empty_area=False) if height else []
        if xlsx:
            xlsx.restore(xml, values)
        for row in values:
            row[:] = map(cell_text, row) if row.count("") < len(row) else ()
        sheet["rows"] = values
        sheet["merged"] = [(*start, *end) for start, end in loaded.merged_cell_ranges or ()]
    return sheets


def _labelled(data: bytes, job: dict[str, Any]) -> list[Sheet]:
    import pyreadstat

    _cap_memory(job["memory"])
    read = pyreadstat.read_dta if job["kind"] == "stata" else pyreadstat.read_sav
    _, about = read(io.BytesIO(data), metadataonly=True, output_format="dict")
    if about.number_columns > job["columns"]:
        raise Refusal("columns")
    most = job["cells"] // about.number_columns
    if (about.number_rows or 0) > most:
        raise Refusal("cells")
    columns, about = read(io.BytesIO(data), output_format="dict", row_limit=most + 1)
    texts = []
    for name, values in columns.items():
        if len(values) > most:
            raise Refusal("cells")
        labels = about.variable_value_labels.get(name, {})
        shown = {value: cell_text(labels.get(value) or value) for value in set(values)}
        texts.append([name, *(shown.get(value, "") for value in values)])
    descriptions = [label or "" for label in about.column_labels]
    rows = list(zip(*texts, strict=True))
    return [{"rows": rows, "headed": True, "descriptions": descriptions, "as_shown": False}]


def main() -> None:
    job = json.loads(sys.argv[1])
    sys.path.extend(entry for entry in job["path"] if entry not in sys.path)
    gc.disable()  # millions of cells, none of them garbage
    data = sys.stdin.buffer.read()
    reply: list[Sheet] | str
    try:
        reply = (_workbook if job["kind"] == "workbook" else _labelled)(data, job)
    except Refusal as refusal:
        reply = str(refusal)
    except ImportError as error:
        print(error, file=sys.stderr)
        sys.exit(NO_READER)
    print("\n" + json.dumps(reply, separators=(",", ":")))


if __name__ == "__main__":
    main()
