"""Delimited text, and tables that are pasted or printed."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import BinaryIO

import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._read import limits, printed
from rdcore._read.declared import Declared
from rdcore._read.guarded import unexpected
from rdcore._read.sheet import ROW, Sheet, frame_of, trimmed

_SEPARATORS = ",;\t|"
_NAMED_SEPARATOR = re.compile(r'"?sep=(.)"?\r?\n', re.IGNORECASE)  # Excel's own first line
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_UNMARKED_UTF_16 = re.compile(rb"([^\0]\0){2}|(?:\0[^\0]){2}")
_SNIFFED_LINES = 60
_PIECE = 2**20


def _encoding(data: bytes, named: str | None) -> str:
    if named:
        return named
    if unmarked := _UNMARKED_UTF_16.match(data):
        return "utf-16-le" if unmarked[1] else "utf-16-be"
    if data.isascii():
        return "utf-8"
    from bs4 import UnicodeDammit

    found = UnicodeDammit(data, user_encodings=["utf-8", "windows-1252"]).original_encoding or ""
    if not found.startswith(("utf", "windows-1252")):
        raise _unknown_encoding()
    return found


def _unknown_encoding() -> InputError:
    problem = "This file is damaged, or its text is not in a usual encoding. Choose one, or save it as UTF-8."
    return InputError(problem, field="encoding")


def decoded(data: bytes, encoding: str | None) -> str:
    try:
        text = data.decode(_encoding(data, encoding)).removeprefix("\ufeff").rstrip("\0\x1a")
    except (LookupError, UnicodeError):
        problem = f"This file cannot be read as {quoted(encoding or 'Unicode')}. Choose another encoding."
        raise InputError(problem, field="encoding") from None
    if len(_CONTROLS.findall(start := text[:10_000])) > len(start) / 50:
        raise _unknown_encoding()
    return text


def _lines(text: str) -> Iterator[str]:
    return iter(io.StringIO(text, newline=""))


def _separator(text: str) -> str:
    """What parts the cells, or "" where they are laid out with spaces and rules."""
    if named := _NAMED_SEPARATOR.match(text):
        return named[1]
    lines = [line[:5_000] for line in islice(filter(str.strip, _lines(text[:_PIECE])), _SNIFFED_LINES)]
    present = [mark for mark in _SEPARATORS if any(mark in line for line in lines)]
    if not present or printed.is_printed(lines):
        return ""
    if len(present) == 1:
        return present[0]
    import clevercsv

    dialect = clevercsv.Sniffer().sniff("".join(lines).replace("\0", ""), delimiters=present)
    return (dialect and dialect.delimiter) or ""


def _rows(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        rows.extend(csv.reader(_lines(text), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(
            f"Row {len(rows) + 1:,} has a quotation mark that is not closed at the end of its cell, or a "
            f"cell of over {csv.field_size_limit():,} characters. Remove the mark, or shorten the cell."
        ) from None
    if _NAMED_SEPARATOR.match(text):
        rows[0] = []
    return _with_corner(rows)


def _with_corner(rows: list[list[str]]) -> list[list[str]]:
    """R numbers its rows, and writes no header above the numbers."""
    header, *body = rows
    are_numbered = all(len(row) == len(header) + 1 and row[0] == str(at) for at, row in enumerate(body, 1))
    return [["", *header], *body] if are_numbered and any(row[-1] for row in body) else rows


def read(source: Path | bytes, file: BinaryIO, size: int, encoding: str | None) -> Sheet:
    if size > limits.SHORT_TEXT:
        return _scanned(source, file, size, encoding)
    text = decoded(file.read(), encoding)
    separator = _separator(text)
    rows = _rows(text, separator) if separator else printed.rows(text.splitlines())
    return Sheet(Declared(separator=separator), frame_of(rows))


def _telling_piece(file: BinaryIO) -> bytes:
    """The first part of a long file that shows its encoding, cut between two characters."""
    for piece in iter(partial(file.read, _PIECE), b""):
        if 0 in piece[:4]:  # each character has two bytes, or four
            return piece
        if not piece.isascii():
            return piece + file.readline(limits.MAX_LINE)
    return b""


def _scanned(source: Path | bytes, file: BinaryIO, size: int, encoding: str | None) -> Sheet:
    """A long file, of which only the two ends are held."""
    encoding = _encoding(_telling_piece(file), encoding)
    file.seek(0)
    if encoding != "utf-8":  # all that Polars reads
        limits.check_size(size // 100, 1)
        source = decoded(file.read(), encoding).encode()
        file, size = io.BytesIO(source), len(source)
    start = decoded(file.read(_PIECE).decode(errors="ignore").encode(), "utf-8")
    first_break, separator = re.search(r"\r?\n|\r", start), _separator(start)
    if not (first_break and separator):
        raise InputError(
            "This file is too long to be read unless its lines are short and it is saved as CSV."
        )
    line_end = first_break[0][-1]
    lines = list(islice(csv.reader(_lines(start), delimiter=separator), limits.SAMPLE_ROWS))
    width = max(map(len, lines)) + 1  # a spare column shows a row that is too long
    limits.check_size(1, width - 1)
    scan = partial(
        pl.scan_csv,
        has_header=False,
        separator=separator,
        eol_char=line_end,
        schema=dict.fromkeys(map(str, range(width)), pl.String),
        truncate_ragged_lines=True,
        missing_columns="insert",
        extra_columns="ignore",
        null_values="",
        glob=False,
    )
    cells = scan(source).with_row_index(ROW, 1)
    file.seek(max(size - _PIECE // 4, 0))
    end = file.read().partition(line_end.encode())[2]
    height = collected(cells.select(pl.len())).item()
    first = frame_of(lines[:-1] if not _NAMED_SEPARATOR.match(start) else [[], *lines[1:-1]])
    last = list(csv.reader(_lines(end.decode(errors="replace")), delimiter=separator))[-limits.SAMPLE_ROWS :]
    ends = [first, frame_of([row[:width] for row in last], max(height - len(last), 0) + 1)]
    sample = pl.concat([trimmed(cells.clear().collect()), *ends], how="diagonal")
    sample = sample.unique(ROW, keep="first", maintain_order=True)
    return Sheet(Declared(separator=separator), sample, cells, height)


def collected(query: pl.LazyFrame) -> pl.DataFrame:
    """What a query on a scanned file gives. Polars' own message would quote a person's row."""
    try:
        return query.collect(engine="streaming")
    except pl.exceptions.PanicException as error:
        raise unexpected(error) from None
    except (pl.exceptions.ComputeError, OSError):
        raise InputError(
            "This file is damaged, or has a quotation mark that is not closed at the end of its cell. "
            "Export it again."
        ) from None
