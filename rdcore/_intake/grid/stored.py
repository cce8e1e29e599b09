"""The separate reader's sheets → Grids. A long sheet stays coded, and is read as a long file is."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rdcore._intake import limits
from rdcore._intake.grid.batches import Batch, Coded, summarize
from rdcore._intake.grid.child import Sheet
from rdcore._intake.grid.child.blocks import Block
from rdcore._intake.grid.model import Cells, Grid, Progress, Request

_MERGED = (
    "Cells are merged down several rows, which cannot be read in so large a workbook. "
    "Unmerge them, and fill in each row."
)


@dataclass(frozen=True)
class _Stored:
    output: bytes
    blocks: Sequence[Block]

    @cached_property
    def height(self) -> int:
        return max((block.top + block.height for block in self.blocks), default=0)

    @cached_property
    def width(self) -> int:
        return max((block.left + len(block.columns) for block in self.blocks), default=1)

    @property
    def cells(self) -> int:
        return self.width * sum(block.filled for block in self.blocks)

    def _column(self, block: Block, position: int, rows: slice) -> Coded:
        if not 0 <= position - block.left < len(block.columns):
            return Coded(np.zeros(block.height, np.int32)[rows], [""])
        start, stop = block.columns[position - block.left]
        values, codes = json.loads(self.output[start:stop])
        return Coded(np.array(codes[rows], np.int32), values)

    def _stretches(self, start: int, stop: int) -> Iterator[tuple[Block, slice]]:
        """The blocks that hold these rows, with blank ones for the gaps, and the rows wanted of each."""
        top = 0
        for stored in self.blocks:
            for block in (Block(top, 0, stored.top - top, 0, ()), stored):
                rows = slice(max(start - block.top, 0), min(stop - block.top, block.height))
                if rows.start < rows.stop:
                    yield block, rows
            top = stored.top + stored.height

    def first_rows(self, count: int, *, headed: bool) -> list[Cells]:
        """A sheet's blank row has no cells. Under a format's own header, it is a person with no answers."""
        found: list[Cells] = []
        for block, rows in self._stretches(0, count):
            if not block.columns:
                found += [()] * (rows.stop - rows.start)
                continue
            columns = [self._column(block, at, rows).texts() for at in range(self.width)]
            found += [cells if headed or any(cells) else () for cells in zip(*columns, strict=True)]
        return found

    def batches(self, start: int, request: Request, progress: Progress) -> Iterator[Batch]:
        for block, rows in self._stretches(start, self.height):
            progress(block.top / self.height)
            yield summarize([self._column(block, at, rows) for at in request.columns], request)

    def repeated(self, request: Request) -> Iterator[str]:
        from rdcore._intake.grid.repeats import repeated_values, text_array

        columns = (self._column(block, request.columns[0], slice(None)) for block in self.blocks)
        return repeated_values(text_array(column.texts()) for column in columns)


def _shares(sizes: Sequence[int]) -> list[int]:
    """How many cells of each sheet may be held as text. What small sheets leave goes to the others."""
    shares, left = [0] * len(sizes), limits.MAX_WHOLE_CELLS
    for done, at in enumerate(sorted(range(len(sizes)), key=sizes.__getitem__)):
        shares[at] = min(sizes[at], left // (len(sizes) - done))
        left -= shares[at]
    return shares


def _grid(fields: Sheet, stored: _Stored, share: int) -> Grid:
    count = stored.height
    if stored.cells > share:
        count = min(count, stored.blocks[0].top + min(limits.HEAD_ROWS, share // stored.width))
    grid = Grid(rows=stored.first_rows(count, headed="headed" in fields), **fields)
    if count == stored.height:
        return grid
    has_merged_rows = any(bottom > top and bottom >= count for top, _, bottom, _ in grid.merged)
    return replace(
        grid,
        rest=lambda request, progress: stored.batches(count, request, progress),
        repeated=stored.repeated,
        problem=_MERGED if has_merged_rows else "",
    )


def grids_of(sheets: list[Sheet], output: bytes) -> list[Grid]:
    """A grid for each sheet, whose blocks lie in the reader's output."""
    stored = [_Stored(output, [Block(*block) for block in sheet.pop("blocks", ())]) for sheet in sheets]
    return list(map(_grid, sheets, stored, _shares([each.cells for each in stored])))
