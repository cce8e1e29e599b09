"""A name for each column, from one or more header rows."""

from collections import Counter
from collections.abc import Sequence

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Grid, letter
from rdcore._intake.table.model import Heading
from rdcore._intake.table.top import Top
from rdcore._intake.words import only, words
from rdcore._study import clean_text


def name_columns(grid: Grid, rows: range, top: Top) -> list[Heading]:
    """A heading for each column, from the header in these rows. Repeated names get their column's letter."""
    width = max((len(grid.rows[index]) for index in (*rows, *top.kinds) if index >= rows.start), default=0)
    columns = header_cells(grid, rows, width)
    uses = Counter(map(" ".join, columns))
    caption = _caption(grid, rows, top)
    headings = []
    for position, cells in enumerate(columns):
        heading = _heading(cells, position, caption)
        if cells and uses[heading.name] > 1:
            heading = heading._replace(name=f"{heading.name} (column {letter(position)})")
        if position < len(grid.descriptions):
            heading = heading._replace(description=grid.descriptions[position])
        headings.append(heading)
    return headings


def _heading(cells: list[str], position: int, caption: str) -> Heading:
    if not cells:
        return Heading(f"Column {letter(position)}", position, caption=caption, blank=True)
    name = " ".join(cells)
    own_caption = cells[0] if len(cells) > 1 else caption
    return Heading(name, position, aliases=(*cells, f"{caption} {name}"), caption=own_caption)


def _caption(grid: Grid, rows: range, top: Top) -> str:
    """The name of the outcome above a crosstab's No and Yes, or ""."""
    if not rows.start:
        return ""
    first_column = min(top.body, default=0)
    cells = [cell for cell in grid.rows[rows.start - 1][first_column + 1 :] if cell]
    if len(cells) == 1 and not only(words(cells[0]), v.PIVOT_CAPTIONS):
        return cells[0]
    return ""


def header_cells(grid: Grid, rows: range, width: int) -> list[list[str]]:
    """Each column's different header cells from the top down. An upper cell covers the blanks beside it."""
    layers: list[list[str]] = []
    for index in reversed(rows):
        if not any(grid.rows[index]):
            continue
        layer = [*map(clean_text, grid.rows[index]), *[""] * width][:width]
        if layers:
            _spread(layer, layers[0], grid.merged_across(index))
        layers.insert(0, layer)
    columns = []
    for position in range(width):
        cells = [layer[position] for layer in layers if layer[position]]
        columns.append(list(dict.fromkeys(cells)))
    return columns


def _spread(upper: list[str], lower: list[str], merges: list[range]) -> None:
    """Copy each upper heading over all the columns that it stands for."""
    if merges:
        covered = [i for i in range(1, len(upper)) if any(i in merge[1:] for merge in merges)]
    else:
        _spread_over_runs(upper, lower)
        covered = [i for i in range(1, len(upper)) if lower[i] and lower[i - 1]]
    for position in covered:
        upper[position] = upper[position] or upper[position - 1]


def _spread_over_runs(upper: list[str], lower: list[str]) -> None:
    # Without its merge, a heading may sit at the middle or the end of its columns.
    for run in repeating_runs(upper, lower):
        upper[run.start : run.stop] = [max(upper[i] for i in run)] * len(run)


def repeating_runs(upper: Sequence[str], lower: Sequence[str]) -> list[range]:
    """The runs of a repeating lower header, if one upper cell stands somewhere over each."""
    runs = _runs(lower)
    alike = len({tuple(lower[run.start : run.stop]) for run in runs}) == 1
    headed = all(sum(map(bool, upper[run.start : run.stop])) == 1 for run in runs)
    return runs if alike and headed else []


def _runs(cells: Sequence[str]) -> list[range]:
    """Where a set of two or more repeated names would lie, each time that it comes."""
    uses = Counter(cells)
    repeated = [i for i, cell in enumerate(cells) if cell and uses[cell] > 1]
    size = len({cells[i] for i in repeated})
    if size < 2:
        return []
    return [range(start, start + size) for start in repeated[::size]]
