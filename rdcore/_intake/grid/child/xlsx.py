"""The parts of an .xlsx file, and what its cells show beyond their stored values."""

import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from xml.etree import ElementTree

from .blocks import Patch
from .cells import cell_text
from .sheet_xml import FILLED_CELL, cell_around, column_number

TEXTS = "xl/sharedStrings.xml"

_FRAME = re.compile(r"(?i)xl/(?!calcChain)[^/]+\.xml|(xl/)?_rels/[^/]+|\[Content_Types\]\.xml")
_LITERALS = re.compile(r'"[^"]*"|\\.|_.')  # in a number format
_ERROR_TYPE = b't="e"'
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d{1,8})"')
_TEXT_CELL = re.compile(FILLED_CELL.pattern + rb"\s*<(?:\w+:)?(?:v>(\d+)<|is>(.*?)</(?:\w+:)?is>)", re.DOTALL)
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si\b[^>]*?(?:/>|>(.*?)</(?:\w+:)?si>)", re.DOTALL)
_RUN = re.compile(rb"<(?:\w+:)?r>(.*?)</(?:\w+:)?r>", re.DOTALL)
_RAISED = b'"superscript"'


class Xlsx:
    """What the workbook reader leaves out: error cells, formats, raised marks and hidden rows."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.parts = self._sheet_parts()
        self.formats = self._number_formats()
        self.footnoted = self._footnoted_texts()

    def _footnoted_texts(self) -> dict[bytes, str]:
        """The shared texts that are a number with a raised mark, by their index, each without its mark."""
        xml = self.archive.read(TEXTS) if TEXTS in self.archive.namelist() else b""
        texts = (each[1] or b"" for each in _SHARED_TEXT.finditer(xml if _RAISED in xml else b""))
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

    @cached_property
    def _frame(self) -> bytes:
        """The workbook without its sheets."""
        with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as frame:
            for name in self.archive.namelist():
                if _FRAME.fullmatch(name) and name not in self.parts.values():
                    frame.writestr(name, self.archive.read(name))
        return file.getvalue()

    def with_only(self, name: str, xml: bytes) -> io.BytesIO:
        """A workbook in which the named sheet has this XML, and no other sheet has any."""
        with zipfile.ZipFile(file := io.BytesIO(self._frame), "a") as archive:
            archive.writestr(self.parts[name], xml)
        file.seek(0)
        return file

    def restore(self, xml: bytes, patch: Patch) -> None:
        """Put back error cells, percent signs and leading zeros."""
        for tag in self._marked_cells(xml):
            style = re.search(rb'\bs="(\d+)"', tag[0])
            code = self.formats.get(style[1], "") if style else ""
            place = _place(tag)
            if _ERROR_TYPE in tag[0]:
                patch.put(*place, "#ERROR!")
            elif code and type(value := patch.get(*place)) in (int, float):
                patch.put(*place, _as_formatted(value, code))

    def drop_footnote_marks(self, xml: bytes, patch: Patch) -> None:
        """Take the raised marks off numbers, so that 146 with a raised 1 is not 1461."""
        if not self.footnoted and _RAISED not in xml:
            return
        for cell in _TEXT_CELL.finditer(xml):
            _, _, index, runs = cell.groups()
            is_shared = index and b't="s"' in cell[0]
            if bare := self.footnoted.get(index) if is_shared else _unmarked_number(runs or b""):
                patch.put(*_place(cell), bare)

    def _marked_cells(self, xml: bytes) -> Iterator[re.Match[bytes]]:
        """The tags of the cells that may be errors or have one of the formats, without parsing the others."""
        marks = [_ERROR_TYPE]
        if self.formats:
            marks.append(b's="(?:%b)"' % b"|".join(self.formats))
        hits = (found.start() for mark in marks for found in re.finditer(mark, xml))
        return filter(None, (cell_around(xml, hit) for hit in hits))


def _place(cell: re.Match[bytes]) -> tuple[int, int]:
    return int(cell[2]) - 1, column_number(cell[1]) - 1


def hidden_rows(xml: bytes) -> list[int]:
    return list(map(int, _HIDDEN_ROW.findall(xml))) if b'hidden="' in xml else []


def _unmarked_number(runs: bytes) -> str:
    """The text of a cell's runs without the raised ones, if it has some and the rest is a figure; or ""."""
    if _RAISED not in runs:
        return ""
    level = b"".join(run for run in _RUN.findall(runs) if _RAISED not in run)
    text = html.unescape(re.sub(rb"<[^>]*>(?:\n\s*)?", b"", level).decode(errors="replace")).strip()
    return text if re.fullmatch(r"[\d\s.,%/()<]+", text) else ""


def _as_formatted(value: float, code: str) -> str:
    if "%" in code:
        return cell_text(value * 100.0) + "%"
    return cell_text(value).zfill(len(code))
