"""The script that loads workbooks and Stata, SPSS and SAS files: bytes in, sheets of text out as JSON.

It imports nothing of rdcore, so that it starts quickly wherever the package lies.
"""

import datetime
import gc
import html
import io
import json
import math
import posixpath
import re
import sys
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

NO_READER = 3

# The fields of a Grid. Its rows go as one list of "cells" with the "widths" at which to cut it, because
# decoding a list for each row would keep the server's garbage collector busy.
Sheet = dict[str, Any]

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]{1,3})(\d{1,8})"[^>]*(?<!/)>')
_DIMENSION = re.compile(rb'<(?:\w+:)?dimension ref="(?:\w+:)?([A-Z]{1,3})([1-9]\d{0,7})"')
_LITERALS = re.compile(r'"[^"]*"|\\.|_.')  # in a number format
_ERROR_TYPE = b't="e"'
_LONGEST_TAG = 1000
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d{1,8})"')
_TEXT_CELL = re.compile(
    _FILLED_CELL.pattern + rb"\s*<(?:\w+:)?(?:v>(\d+)<|is>(.*?)</(?:\w+:)?is>)", re.DOTALL
)
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si\b[^>]*?(?:/>|>(.*?)</(?:\w+:)?si>)", re.DOTALL)
_RUN = re.compile(rb"<(?:\w+:)?r>(.*?)</(?:\w+:)?r>", re.DOTALL)
_RAISED = b'"superscript"'
_READERS = {"stata": "read_dta", "spss": "read_sav", "sas": "read_sas7bdat", "sas_transport": "read_xport"}
_DATE_FORMAT = re.compile(r"^%-?[td]|DATE|TIME|YY|8601|MDHMS")
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Refusal(Exception):
    """Carries the name of a message in isolated.py."""


def cell_text(value: object) -> str:
    """A stored value as the text that a person would type for it."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        if value.is_integer() and -1e15 < value < 1e15:
            return str(int(value))
        return _decimal_text(value)
    if value is None or value != value:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def _decimal_text(value: float) -> str:
    if math.isnan(value):
        return ""
    text = f"{value:.15g}"
    # A stored 1.234 must not look like a thousand and more.
    looks_like_thousands = text[-4:-3] == "." and len(text.lstrip("-")) < 8 and abs(value) >= 1
    return text + "0" if looks_like_thousands else text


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
        self.parts = self._sheet_parts()
        self.formats = self._number_formats()
        self.footnoted = self._footnoted_texts()

    def _footnoted_texts(self) -> dict[bytes, str]:
        """The shared texts that are a number with a raised mark, by their index, each without its mark."""
        part = "xl/sharedStrings.xml"
        xml = self.archive.read(part) if part in self.archive.namelist() else b""
        texts = _SHARED_TEXT.findall(xml) if _RAISED in xml else []
        return {b"%d" % index: bare for index, runs in enumerate(texts) if (bare := _unmarked_number(runs))}

    def _sheet_parts(self) -> dict[str | None, str]:
        """Each sheet's path in the archive, by the sheet's name."""
        targets = {each.get("Id"): each.get("Target", "") for each in self._xml("_rels/workbook.xml.rels")}
        parts = {}
        for sheet in self._xml("workbook.xml").iterfind(".//{*}sheet"):
            for attribute, value in sheet.items():
                if attribute.endswith("}id") and value in targets:
                    path = posixpath.normpath(posixpath.join("/xl", targets[value]))
                    parts[sheet.get("name")] = path.lstrip("/")
        return parts

    def _number_formats(self) -> dict[bytes, str]:
        """The formats that show a percent or leading zeros, by the number of their style."""
        if "xl/styles.xml" not in self.archive.namelist():
            return {}
        styles = self._xml("styles.xml")
        own = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind(".//{*}numFmt")}
        formats = {}
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            number = style.get("numFmtId", "")
            code = _LITERALS.sub("", own.get(number) or _BUILT_IN_FORMATS.get(number, ""))
            if "%" in code or re.fullmatch("00+", code):
                formats[b"%d" % index] = code
        return formats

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
        """The last row and the last column that hold a cell."""
        columns, rows = set(), set()
        for match in _FILLED_CELL.finditer(xml):
            columns.add(match[1])
            rows.add(match[2])
        return max(map(int, rows), default=0), max(map(_column_number, columns), default=0)

    def restore(self, xml: bytes, values: list[list[Any]]) -> None:
        """Put back error cells, percent signs and leading zeros."""
        for tag in self._marked_cells(xml):
            style = re.search(rb'\bs="(\d+)"', tag[0])
            code = self.formats.get(style[1], "") if style else ""
            letters, number = tag.groups()
            with suppress(IndexError):
                row, column = values[int(number) - 1], _column_number(letters) - 1
                if _ERROR_TYPE in tag[0]:
                    row[column] = "#ERROR!"
                elif code and type(row[column]) in (int, float):
                    row[column] = _as_formatted(row[column], code)

    def drop_footnote_marks(self, xml: bytes, values: list[list[Any]]) -> None:
        """Take the raised marks off numbers, so that 146 with a raised 1 is not 1461."""
        if not self.footnoted and _RAISED not in xml:
            return
        for cell in _TEXT_CELL.finditer(xml):
            letters, number, index, runs = cell.groups()
            is_shared = index and b't="s"' in cell[0]
            if bare := self.footnoted.get(index) if is_shared else _unmarked_number(runs or b""):
                with suppress(IndexError):
                    values[int(number) - 1][_column_number(letters) - 1] = bare

    def _marked_cells(self, xml: bytes) -> Iterator[re.Match[bytes]]:
        """The tags of the cells that may be errors or have one of the formats, without parsing the others."""
        marks = [_ERROR_TYPE]
        if self.formats:
            marks.append(b's="(?:%b)"' % b"|".join(self.formats))
        hits = (found.start() for mark in marks for found in re.finditer(mark, xml))
        for start in {xml.rfind(b"<", max(hit - _LONGEST_TAG, 0), hit) for hit in hits}:
            if tag := _FILLED_CELL.match(xml, start):
                yield tag


def _unmarked_number(runs: bytes) -> str:
    """The text of a cell's runs without the raised ones, if it has some and the rest is a figure; or ""."""
    if _RAISED not in runs:
        return ""
    level = b"".join(run for run in _RUN.findall(runs) if _RAISED not in run)
    text = html.unescape(re.sub(rb"<[^>]*>(?:\n\s*)?", b"", level).decode(errors="replace")).strip()
    return text if re.fullmatch(r"[\d\s.,%/()<]+", text) else ""


def _hidden_ods_rows(data: bytes) -> dict[str | None, list[int]]:
    """The numbers of the hidden rows on each sheet of an .ods file."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if b":visibility=" not in xml:
        return {}
    hidden: dict[str | None, list[int]] = {}
    for sheet in ElementTree.fromstring(xml).iter(f"{_ODS_TABLE}table"):
        numbers, start = hidden.setdefault(sheet.get(f"{_ODS_TABLE}name"), []), 1
        for row in sheet.iter(f"{_ODS_TABLE}table-row"):
            stop = start + int(row.get(f"{_ODS_TABLE}number-rows-repeated", 1))
            if row.get(f"{_ODS_TABLE}visibility", "visible") != "visible" and any(map(len, row)):
                numbers += range(start, stop)
            start = stop
    return hidden


def _as_formatted(value: float, code: str) -> str:
    if "%" in code:
        return cell_text(value * 100.0) + "%"
    return cell_text(value).zfill(len(code))


def _is_word_document(data: bytes) -> bool:
    return "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data


def _open_archive(data: bytes, job: dict[str, Any]) -> _Xlsx | None:
    """The parts of an .xlsx file, or None for another kind of workbook. Anything else is refused."""
    if not data.startswith(b"PK"):
        if _is_word_document(data):
            raise Refusal("document")
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    if sum(member.file_size for member in archive.infolist()) > job["unpacked"]:
        raise Refusal("unpacked")
    if "xl/workbook.xml" in names:
        return _Xlsx(archive)
    is_ods = "mimetype" in names and b"spreadsheet" in archive.read("mimetype")
    if is_ods or "xl/workbook.bin" in names:
        return None
    raise Refusal("document" if {"[Content_Types].xml", "mimetype"} & set(names) else "archive")


class _Allowance:
    """How many more cells may be loaded, over all the sheets, and how many columns on any one."""

    def __init__(self, cells: int, columns: int) -> None:
        self.cells, self.columns = cells, columns

    def fits(self, height: int, width: int) -> bool:
        return height * width <= self.cells and width <= self.columns


def _workbook(data: bytes, job: dict[str, Any]) -> list[Sheet]:
    import python_calamine as calamine

    _cap_memory(job["memory"])
    xlsx = _open_archive(data, job)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    except calamine.PasswordError:
        raise Refusal("password") from None
    allowance = _Allowance(job["cells"], job["columns"])
    hidden_rows = _hidden_ods_rows(data) if data.startswith(b"PK") and not xlsx else {}
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            contents = _load_sheet(book, about.name, xlsx, allowance)
            if about.name in hidden_rows:
                contents["hidden_rows"] = hidden_rows[about.name]
            sheets.append({"name": about.name, "hidden": hidden, "as_shown": bool(xlsx), **contents})
    return sheets


def _load_sheet(book: Any, name: str, xlsx: _Xlsx | None, allowance: _Allowance) -> Sheet:
    """A sheet's rows and merged cells; or, if it is too large to load, how far its cells reach."""
    xml = xlsx.load(name) if xlsx else b""
    size = _Xlsx.bound(xml)
    if not size or not allowance.fits(*size):
        size = _Xlsx.reach(xml)
    if not allowance.fits(*size):
        return {"reach": size}
    # Only an .xlsx sheet can be measured before it is loaded.
    loaded = book.get_sheet_by_name(name)
    last_row, last_column = loaded.end or (-1, -1)
    height, width = last_row + 1, last_column + 1
    if not allowance.fits(height, width):
        return {"reach": (height, width)}
    allowance.cells -= height * width
    rows = loaded.to_python(skip_empty_area=False) if height else []
    if xlsx:
        xlsx.restore(xml, rows)
        xlsx.drop_footnote_marks(xml, rows)
    hidden = list(map(int, _HIDDEN_ROW.findall(xml))) if b'hidden="' in xml else []
    return {**_flattened(rows), "merged": _merged_cells(loaded), "hidden_rows": hidden}


def _flattened(rows: list[list[Any]]) -> Sheet:
    """The rows' cells as text, and their widths. A blank row has no cells."""
    cells: list[str] = []
    widths = []
    for row in rows:
        is_blank = row.count("") == len(row)
        widths.append(0 if is_blank else len(row))
        if not is_blank:
            cells += map(cell_text, row)
        row.clear()  # so that no sheet is held twice
    return {"cells": cells, "widths": widths}


def _merged_cells(loaded: Any) -> list[tuple[int, ...]]:
    return [(*start, *end) for start, end in loaded.merged_cell_ranges or ()]


def _statistical_file(data: bytes, job: dict[str, Any]) -> list[Sheet]:
    import pyreadstat

    _cap_memory(job["memory"])
    read = getattr(pyreadstat, _READERS[job["kind"]])
    _, about = read(io.BytesIO(data), metadataonly=True, output_format="dict")
    if about.number_columns > job["columns"]:
        raise Refusal("columns")
    most = job["cells"] // about.number_columns
    if (about.number_rows or 0) > most:
        raise Refusal("cells")
    columns = _columns(partial(read, output_format="dict", row_limit=most + 1), data)
    texts = []
    for name, values in columns.items():
        if len(values) > most:
            raise Refusal("cells")
        texts.append([name, *_labelled_texts(values, about.variable_value_labels.get(name, {}))])
    descriptions = [label or "" for label in about.column_labels]
    cells = list(chain.from_iterable(zip(*texts, strict=True)))
    widths = [len(texts)] * (len(cells) // len(texts))
    return [
        {"cells": cells, "widths": widths, "headed": True, "descriptions": descriptions, "as_shown": False}
    ]


def _columns(read: Callable[..., Any], data: bytes) -> dict[str, list[Any]]:
    """Each column's values. A column that holds an impossible date keeps its dates as stored numbers."""
    with suppress(OverflowError, ValueError):
        return dict(read(io.BytesIO(data))[0])
    columns, about = read(io.BytesIO(data), disable_datetime_conversion=True)
    for name, shown_as in about.original_variable_types.items():
        if _DATE_FORMAT.search(shown_as or ""):
            with suppress(OverflowError, ValueError):
                columns[name] = read(io.BytesIO(data), usecols=[name])[0][name]
    return dict(columns)


def _labelled_texts(values: list[Any], labels: dict[Any, str]) -> list[str]:
    """Each value's label, or else the value as text."""
    shown = {value: cell_text(labels.get(value) or value) for value in set(values)}
    return [shown.get(value, "") for value in values]


def main() -> None:
    job = json.loads(sys.argv[1])
    sys.path.extend(entry for entry in job["path"] if entry not in sys.path)
    gc.disable()  # millions of cells, none of them garbage
    data = sys.stdin.buffer.read()
    reply: list[Sheet] | str
    try:
        load = _workbook if job["kind"] == "workbook" else _statistical_file
        reply = load(data, job)
    except Refusal as refusal:
        reply = str(refusal)
    except ImportError as error:
        print(error, file=sys.stderr)
        sys.exit(NO_READER)
    print("\n" + json.dumps(reply, separators=(",", ":")))


if __name__ == "__main__":
    main()
