"""Long delimited text, a block at a time.

Arrow parses each block in which every line is one whole row. Any other block goes through the
same parser as a small file, so that both give the same cells, row numbers and refusals.
"""

import io
import os
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any, TextIO

import numpy as np
import pyarrow as pa
from pyarrow import csv

from rdcore._errors import InputError
from rdcore._intake.grid.batches import Batch, Coded, from_arrow, summarize
from rdcore._intake.grid.formats import STRAY_BYTES
from rdcore._intake.grid.model import Progress, Request, too_many_cells
from rdcore._intake.grid.repeats import repeated_values, text_array
from rdcore._intake.grid.text import DAMAGED, LONG_LINE, lines_of, parse, tidy
from rdcore._intake.limits import MAX_LINE, MB

BLOCK = 2 * MB
_VALUES_KEPT = 2**14
_WORKERS = min(os.cpu_count() or 1, 4)

Parsed = tuple[bytes, Any]  # a block, with what Arrow made of it or None


def stream_text(
    file: TextIO, size: int, separator: str, first: int, request: Request, progress: Progress
) -> Iterator[Batch]:
    """The rows from where `file` stands to its end."""
    raw, encoding = _blocks(file, size, progress)
    parser = _Parser(separator, encoding, request)
    try:
        with ThreadPoolExecutor(_WORKERS) as pool:
            yield from parser.batches(_ahead(pool, parser.regular, raw), first)
    except UnicodeError:
        raise InputError(DAMAGED) from None


def repeated_text(
    file: TextIO, size: int, separator: str, head: list[str], request: Request
) -> Iterator[str]:
    """The values that come twice in one column, of which `head` is the part before where `file` stands."""
    raw, encoding = _blocks(file, size, lambda _: None)
    parser = _Parser(separator, encoding, request)
    try:
        with ThreadPoolExecutor(_WORKERS) as pool:
            rest = parser.arrays(_ahead(pool, parser.array, raw), len(head) + 1)
            yield from repeated_values(chain([text_array(head, encoding)], rest))
    except UnicodeError:
        raise InputError(DAMAGED) from None


def _blocks(file: TextIO, size: int, progress: Progress) -> tuple[Iterator[bytes], str]:
    """Blocks of whole lines from where `file` stands, and their encoding."""
    position = file.tell()
    # Decoding costs as much as parsing, so bytes go to Arrow as they are wherever it can split them.
    as_bytes = not file.encoding.startswith(("utf-16", "utf-32")) and position <= size
    if as_bytes:
        file.buffer.seek(position)
        as_bytes = b"\n" in file.buffer.read(MAX_LINE)
        file.seek(position)

    def next_block() -> bytes:
        progress(min(file.buffer.tell() / size, 1.0))
        if not as_bytes:
            return (file.read(BLOCK) + next(lines_of(file), "")).encode(errors="replace")
        block, end = file.buffer.read(BLOCK), file.buffer.readline(MAX_LINE)
        if len(end) >= MAX_LINE:
            raise InputError(LONG_LINE)
        return block + end

    encoding = file.encoding.removesuffix("-sig") if as_bytes else "utf-8"
    return iter(next_block, b""), encoding


def _ahead(
    pool: ThreadPoolExecutor, work: Callable[[bytes], Any], blocks: Iterator[bytes]
) -> Iterator[Parsed]:
    """Each block with its result, in order, while the next few are worked on."""
    pending: deque[tuple[bytes, Future[Any]]] = deque()
    while True:
        while len(pending) < 2 * _WORKERS and (block := next(blocks, b"")):
            pending.append((block, pool.submit(work, block)))
        if not pending:
            return
        block, future = pending.popleft()
        yield block, future.result()


@dataclass(frozen=True)
class _Parser:
    separator: str
    encoding: str
    request: Request

    def batches(self, blocks: Iterator[Parsed], number: int) -> Iterator[Batch]:
        for block, regular in blocks:
            batch = regular or self._irregular(block, blocks, number)
            number += batch.size
            yield batch

    def arrays(self, blocks: Iterator[Parsed], number: int) -> Iterator[Any]:
        """The one wanted column of each block, as bytes."""
        for block, array in blocks:
            if array is None:
                batch = self._irregular(block, blocks, number)
                array = text_array((cell for (cell,) in batch.cells), self.encoding)
            number += len(array)
            yield array

    def array(self, block: bytes) -> Any:
        """The one wanted column as Arrow parses it, or None unless every line is one whole row."""
        table = self._table(block, pa.binary())
        return None if table is None else table.column(0).chunk(0)

    def _text(self, cell: bytes) -> str:
        return tidy(cell.decode(self.encoding, STRAY_BYTES))

    @cached_property
    def _known_text(self) -> Callable[[bytes], str]:
        """Dates and labels come again in every block, so each is decoded once."""
        return lru_cache(_VALUES_KEPT)(self._text)

    def regular(self, block: bytes) -> Batch | None:
        """The block as Arrow parses it, or None unless every line is one whole row."""
        table = self._table(block, pa.dictionary(pa.int32(), pa.binary()))
        if table is None:
            return None
        columns = [from_arrow(column.chunk(0), self._known_text) for column in table.columns]
        return summarize(columns, self.request)

    def _table(self, block: bytes, column_type: Any) -> Any:
        has_quotes = b'"' in block
        if has_quotes and self._would_misread_quotes(block):
            return None
        names = [str(index) for index in range(self.request.width)]
        wanted = [names[index] for index in self.request.columns]
        types = dict.fromkeys(wanted, column_type)
        try:
            table = csv.read_csv(
                pa.py_buffer(block),
                csv.ReadOptions(column_names=names, use_threads=False, block_size=len(block) + 1),
                csv.ParseOptions(
                    delimiter=self.separator,
                    quote_char=has_quotes and '"',
                    newlines_in_values=has_quotes,
                    ignore_empty_lines=False,
                ),
                csv.ConvertOptions(include_columns=wanted, column_types=types),
            )
        except pa.ArrowInvalid:
            return None
        if has_quotes and len(table) != _count_lines(block):
            return None
        return table if table.column(0).num_chunks == 1 else None

    def _would_misread_quotes(self, block: bytes) -> bool:
        """Whether the block may end inside a cell, or opens one after a space, which Arrow takes for text."""
        last_line = block[block.rfind(b"\n", 0, -1) + 1 :]
        if last_line.count(b'"') % 2:
            return True
        codes = np.frombuffer(block, np.uint8)
        spaces_before_quotes = np.flatnonzero((codes[:-1] == ord(" ")) & (codes[1:] == ord('"')))
        return bool((codes[spaces_before_quotes - 1] == ord(self.separator)).any())

    def _irregular(self, block: bytes, blocks: Iterator[Parsed], first: int) -> Batch:
        """The block as the parser of small files reads it, with any that its last cell runs on into."""
        waiting: deque[str] = deque()

        def lines() -> Iterator[str]:
            for more in chain([block], (later for later, _ in blocks)):
                waiting.extend(io.StringIO(more.decode(self.encoding, STRAY_BYTES), newline=None))
                while waiting:
                    yield waiting.popleft()

        rows = []
        for number, cells in enumerate(parse(lines(), self.separator, first), first):
            rows.append(self._wanted_cells(cells, number))
            if not waiting:
                break
        return _as_batch(rows, self.request)

    def _wanted_cells(self, cells: list[str], number: int) -> tuple[str, ...]:
        width = self.request.width
        if len(cells) > width and any(map(tidy, cells[width:])):
            raise InputError(too_many_cells(number, len(cells), width))
        cells += [""] * (width - len(cells))
        return tuple([cells[index] for index in self.request.columns])


def _count_lines(block: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(block, np.uint8)[:-1] == ord("\n"))) + 1


def _coded(cells: tuple[str, ...]) -> Coded:
    codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
    return Coded(np.array([codes[cell] for cell in cells]), list(map(tidy, codes)))


def _as_batch(rows: list[tuple[str, ...]], request: Request) -> Batch:
    """The batch of these raw rows, each different one being tidied just once."""
    if request.form == "coded":
        return summarize([_coded(cells) for cells in zip(*rows, strict=True)], request)
    tidied = {cells: tuple(map(tidy, cells)) for cells in set(rows)}
    if request.form == "rows":
        return Batch(len(rows), range(len(rows)), [tidied[cells] for cells in rows], [1] * len(rows))
    times = Counter(rows)
    # Going backwards leaves each row with the offset at which it first comes.
    first_offsets = dict(zip(reversed(rows), reversed(range(len(rows))), strict=True))
    offsets = [first_offsets[cells] for cells in times]
    return Batch(len(rows), offsets, [tidied[cells] for cells in times], list(times.values()))
