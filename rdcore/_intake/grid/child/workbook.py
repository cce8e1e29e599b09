"""Workbooks. Each is measured first, and a long .xlsx sheet is then loaded a piece at a time."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import python_calamine as calamine

from . import Job, Refusal, Sheet, ods, sheet_xml
from .blocks import Output, Patch
from .sheet_xml import Size
from .xlsx import TEXTS, Xlsx, hidden_rows

_Part = tuple[Any, bytes]  # some of a sheet as calamine loaded it, with its XML if it has any


def _is_word_document(data: bytes) -> bool:
    return "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data


def _check_old_workbook(data: bytes, job: Job) -> None:
    if _is_word_document(data):
        raise Refusal("document")
    if len(data) > job["binary"]:
        raise Refusal("binary")


def _check_archive(archive: zipfile.ZipFile, job: Job) -> None:
    """Refuse what is no workbook, or is sure to be too large."""
    sizes = {member.filename: member.file_size for member in archive.infolist()}
    if sum(sizes.values()) > job["unpacked"]:
        raise Refusal("unpacked")
    if "xl/workbook.xml" in sizes:
        if sizes.get(TEXTS, 0) > job["text"]:
            raise Refusal("text")
    elif "xl/workbook.bin" in sizes:
        loaded = ("xl/worksheets/", "xl/sharedStrings")
        if sum(size for name, size in sizes.items() if name.startswith(loaded)) > job["binary"]:
            raise Refusal("binary")
    elif "mimetype" in sizes and b"spreadsheet" in archive.read("mimetype"):
        if ods.filled_cells(archive) > job["ods"]:
            raise Refusal("ods")
    else:
        raise Refusal("document" if {"[Content_Types].xml", "mimetype"} & sizes.keys() else "archive")


@dataclass
class _Loader:
    xlsx: Xlsx | None
    output: Output
    cells: int  # that may still be loaded, over all the sheets
    columns: int  # on any one
    piece_bytes: int

    def _fits(self, size: Size) -> bool:
        height, width = size
        return height * width <= self.cells and width <= self.columns

    def _pieces(self, name: str) -> Iterator[bytes]:
        assert self.xlsx
        with self.xlsx.archive.open(self.xlsx.parts[name]) as file:
            yield from sheet_xml.pieces(file, self.piece_bytes)

    def reach(self, name: str) -> Size:
        """How far a sheet's cells reach, if that can be told without loading it."""
        return sheet_xml.reach(self._pieces(name)) if self.xlsx else (0, 0)

    def is_long(self, name: str, size: Size) -> bool:
        if not self.xlsx:
            return False
        length = self.xlsx.archive.getinfo(self.xlsx.parts[name]).file_size
        return length > self.piece_bytes or size[0] * size[1] > sheet_xml.MOST_CELLS

    def whole(self, book: Any, name: str) -> Iterator[_Part]:
        yield book.get_sheet_by_name(name), b"".join(self._pieces(name)) if self.xlsx else b""

    def in_pieces(self, name: str, width: int) -> Iterator[_Part]:
        assert self.xlsx
        for xml in sheet_xml.small_sheets(self._pieces(name), width):
            yield _opened(self.xlsx.with_only(name, xml)).get_sheet_by_name(name), xml

    def sheet(self, size: Size, parts: Iterator[_Part]) -> Sheet:
        """A sheet's blocks, merged cells and hidden rows; or else why it cannot be loaded."""
        sheet: Sheet = {"blocks": [], "merged": [], "hidden_rows": []}
        height = width = 0
        while self._fits(size) and (part := next(parts, None)):
            if end := part[0].end:
                if part[0].start[0] < height:
                    raise ValueError("the rows are out of order")
                height, width = end[0] + 1, max(width, end[1] + 1)
                size = max(size[0], height), max(size[1], width)
            try:
                if self._fits(size):
                    self._add(sheet, *part)
            except Refusal as refusal:
                return {"refusal": str(refusal)}
            del part  # before the next is loaded
        if not self._fits(size):
            return {"reach": size}
        self.cells -= height * width
        return sheet

    def _add(self, sheet: Sheet, loaded: Any, xml: bytes) -> None:
        sheet["merged"] += [(*start, *end) for start, end in loaded.merged_cell_ranges or ()]
        sheet["hidden_rows"] += hidden_rows(xml)
        if loaded.start:
            patch = Patch(loaded.start[0], loaded.start[1], loaded.to_python())
            if self.xlsx:
                self.xlsx.restore(xml, patch)
                self.xlsx.drop_footnote_marks(xml, patch)
            sheet["blocks"] += self.output.blocks(patch)


def _opened(file: io.BytesIO) -> Any:
    try:
        return calamine.CalamineWorkbook.from_filelike(file)
    except calamine.PasswordError:
        raise Refusal("password") from None


def _sheets(data: bytes, loader: _Loader) -> list[Sheet]:
    book = _opened(io.BytesIO(data))
    sheets: dict[str, Sheet] = {
        about.name: {"hidden": about.visible != calamine.SheetVisibleEnum.Visible}
        for about in book.sheets_metadata
        if about.typ == calamine.SheetTypeEnum.WorkSheet
    }
    long = {}
    for name, sheet in sheets.items():
        if loader.is_long(name, size := loader.reach(name)):
            long[name] = size
        else:
            sheet |= loader.sheet(size, loader.whole(book, name))
    book.close()  # it holds a copy of the file
    for name, size in long.items():
        sheets[name] |= loader.sheet(size, loader.in_pieces(name, size[1]))
    return [{"name": name, "as_shown": bool(loader.xlsx), **sheet} for name, sheet in sheets.items()]


def load(data: bytes, job: Job, output: Output) -> list[Sheet]:
    xlsx, hidden = None, {}
    if data.startswith(b"PK"):
        _check_archive(archive := zipfile.ZipFile(io.BytesIO(data)), job)
        xlsx = Xlsx(archive) if "xl/workbook.xml" in archive.namelist() else None
        hidden = ods.hidden_rows(archive)
    else:
        _check_old_workbook(data, job)
    sheets = _sheets(data, _Loader(xlsx, output, job["cells"], job["columns"], job["piece"]))
    for sheet in sheets:
        if sheet["name"] in hidden:
            sheet["hidden_rows"] = hidden[sheet["name"]]
    return sheets
