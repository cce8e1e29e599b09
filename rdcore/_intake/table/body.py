"""Grid → Table: the rows under the header, less footnotes and repeated headers."""

from collections.abc import Sequence
from dataclasses import replace

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Grid, Row, check_cells, too_many_cells
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.header import Header, cell_kind, find_header
from rdcore._intake.table.model import Table
from rdcore._intake.words import has, key, words

_LONGEST_FOOT = 200


def find_table(grid: Grid) -> Table:
    sheet = f"Sheet {quoted(grid.name)}" if grid.name else "The file"
    if grid.problem:
        raise InputError(f"{sheet}: {grid.problem}")
    if not any(map(any, grid.rows)):
        raise InputError(f"{sheet} is empty. Choose one with a header row and rows of data.")
    grid = _name_row_numbers(grid)
    header = find_header(grid)
    if header is None:
        raise InputError(
            f"{sheet} has only one column, so it holds no table that we can read. "
            "Separate the columns with commas, semicolons or tabs."
        )
    check_cells(len(grid.rows), len(header.headings))
    rows, breaks = _body(grid, header)
    feet = 0 if grid.rest or grid.headed else _count_footnotes(rows, header)
    del rows[len(rows) - feet :]
    if not rows:
        raise InputError(f"{sheet} has a header but no rows of data. Add the rows beneath the header.")
    width = max((len(grid.rows[index]) for index in header.rows), default=len(header.headings))
    if grid.separator and header.rows:
        _check_widths(rows, header, width)
    titles = sum(map(any, grid.rows[: header.rows.start]))
    size = len(header.headings)
    rows = [row if len(row.cells) == size else Row(row.number, _fit(row.cells, size)) for row in rows]
    kept = [i for i, h in enumerate(header.headings) if not h.blank or any(row.cells[i] for row in rows)]
    if len(kept) < size:
        rows = [Row(row.number, [row.cells[i] for i in kept]) for row in rows]
    return Table(
        grid=grid,
        headings=[header.headings[i] for i in kept],
        rows=rows,
        unread=grid.rest is not None,
        width=width,
        text_rows=titles + len(breaks) + feet,
        breaks=breaks,
    )


def _fit(cells: Sequence[str], size: int) -> list[str]:
    return [*cells[:size], *[""] * (size - len(cells))]


def _name_row_numbers(grid: Grid) -> Grid:
    """R writes no header above its row numbers."""
    first, *others = grid.rows[:4]
    numbered = all(len(row) == len(first) + 1 and row[0] == str(n) for n, row in enumerate(others, 1))
    if grid.separator and len(others) > 1 and len(first) > 1 and numbered and all(row[-1] for row in others):
        return replace(grid, rows=[["", *first], *grid.rows[1:]])
    return grid


def _body(grid: Grid, header: Header) -> tuple[list[Row], list[int]]:
    body = _unmerged(grid, header)
    heads = [grid.rows[index] for index in header.rows]
    names = set(heads[-1] if heads else ()) - {""}
    rows, breaks = [], []
    for number, cells in enumerate(body[header.rows.stop :], header.rows.stop + 1):
        filled = len(cells) - cells.count("")
        if not (filled or grid.headed):
            continue
        if cells in heads or (filled == 1 and not grid.headed and _is_remark(max(cells))):
            breaks.append(number)
        elif not (grid.headed or names.isdisjoint(cells)) and _is_other_header(cells, names, header):
            if list(map(key, cells)) != list(map(key, heads[-1])):
                raise InputError(
                    f"Row {number:,} starts a second table, with other headers. "
                    "Keep one table on a sheet, or join them under one header."
                )
            breaks.append(number)
        else:
            rows.append(Row(number, cells))
    return rows, breaks


def _is_other_header(cells: list[str], names: set[str], header: Header) -> bool:
    if not header.numeric or len(names.intersection(cells)) < max(2, len(names) / 2):
        return False
    return all(cell_kind(cells[i]) == "text" for i in header.numeric if i < len(cells))


def _unmerged(grid: Grid, header: Header) -> list[list[str]]:
    """A label merged over several rows belongs to each. A merged number does not."""
    rows = list(grid.rows)
    for top, left, bottom, _ in grid.merged:
        inside = header.rows.stop <= top < len(rows) and left < len(rows[top])
        if inside and cell_kind(rows[top][left]) == "text":
            for index in range(top + 1, min(bottom + 1, len(rows))):
                if any(rows[index]):
                    rows[index] = [*rows[index][:left], rows[top][left], *rows[index][left + 1 :]]
    return rows


def _is_remark(cell: str) -> bool:
    return cell.count(" ") > 5 or (" " in cell and (cell[0] in "*†#" or has(words(cell)[:1], v.REMARKS)))


def _count_footnotes(rows: list[Row], header: Header) -> int:
    """How many of the last rows hold no number where numbers go, and no label seen above."""
    seen = {(i, cell) for row in rows[:_LONGEST_FOOT] for i, cell in enumerate(row.cells) if cell}
    for count, row in enumerate(reversed(rows[-_LONGEST_FOOT:])):
        filled = [(i, cell) for i, cell in enumerate(row.cells) if cell]
        earlier = rows[: min(len(rows) - count - 1, _LONGEST_FOOT)]
        familiar = any(
            pair in seen and any(other.cells[pair[0] : pair[0] + 1] == [pair[1]] for other in earlier)
            for pair in filled
        )
        counted = any(i in header.numeric and cell_kind(cell) != "text" for i, cell in filled)
        remark = _is_remark(filled[0][1]) and 2 * len(filled) <= len(header.headings)
        if not earlier or (not remark and (counted or familiar)):
            return count
    return 0


def _check_widths(rows: list[Row], header: Header, width: int) -> None:
    """An unquoted 1,234 pushes the rest of its row one column along."""
    named = max((i for i, heading in enumerate(header.headings) if not heading.blank), default=width - 1) + 1
    longer = [row for row in rows if any(row.cells[named:])]
    ledger = Ledger()
    for row in longer:
        if any(row.cells[width:]) or (len(longer) < len(rows) and row.cells[named][:1].isdigit()):
            cells = max(i for i, cell in enumerate(row.cells) if cell) + 1
            ledger.problem(too_many_cells(row.number, cells, named))
    ledger.refuse_if_needed()
