"""Grid → Table: the rows under the header, less footnotes and repeated headers."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.dates import readings_of
from rdcore._intake.grid.model import Cells, Grid, Row, check_cells, too_many_cells
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.header import Header, find_header
from rdcore._intake.table.model import Table
from rdcore._intake.table.top import cell_kind
from rdcore._intake.words import has, key, words

_LONGEST_FOOT = 200


def find_table(grid: Grid) -> Table:
    """The table on a sheet. A sheet that has none is refused."""
    if grid.problem:
        raise InputError(f"{_subject(grid)}: {grid.problem}")
    if grid.is_empty:
        raise InputError(f"{_subject(grid)} is empty. Choose one with a header row and rows of data.")
    grid = _name_row_numbers(grid)
    header = find_header(grid)
    if header is None:
        raise InputError(
            f"{_subject(grid)} has only one column, so it holds no table that we can read. "
            "Separate the columns with commas, semicolons or tabs."
        )
    check_cells(len(grid.rows), len(header.headings))
    return _without_empty_columns(_under_header(grid, header))


def _subject(grid: Grid) -> str:
    return f"Sheet {quoted(grid.name)}" if grid.name else "The file"


def _under_header(grid: Grid, header: Header) -> Table:
    """The table of the rows between the header and the footnotes, each with a cell for every heading."""
    rows, breaks = _body(grid, header)
    footnotes = 0 if grid.rest or grid.headed else _count_footnotes(rows, header)
    around = [*grid.rows[: header.rows.start], *(row.cells for row in rows[len(rows) - footnotes :])]
    around += filter(_is_title, (grid.rows[number - 1] for number in breaks))
    del rows[len(rows) - footnotes :]
    if not rows:
        raise InputError(
            f"{_subject(grid)} has a header but no rows of data. Add the rows beneath the header."
        )
    width = max((len(grid.rows[index]) for index in header.rows), default=len(header.headings))
    if grid.separator and header.rows:
        _check_widths(rows, header, width)
    titles = sum(map(any, grid.rows[: header.rows.start]))
    return Table(
        grid=grid,
        headings=header.headings,
        rows=_fitted(rows, len(header.headings)),
        unread=grid.rest is not None,
        width=width,
        text_rows=titles + len(breaks) + footnotes,
        breaks=breaks,
        titles=list(filter(None, chain.from_iterable(around))),
    )


def _without_empty_columns(table: Table) -> Table:
    """The table less the columns that have neither a header nor a value."""
    kept = [column for column in table.columns if not column.heading.blank or column.values]
    if len(kept) == len(table.headings):
        return table
    narrowed = table.cells_in([column.index for column in kept])
    rows = [Row(row.number, cells) for row, cells in zip(table.rows, narrowed, strict=True)]
    return replace(table, headings=[column.heading for column in kept], rows=rows)


def _fitted(rows: list[Row], size: int) -> list[Row]:
    """The rows, each cut or filled out to `size` cells."""
    fitted = []
    for row in rows:
        if len(row.cells) != size:
            padding = [""] * (size - len(row.cells))
            row = Row(row.number, (*row.cells[:size], *padding))
        fitted.append(row)
    return fitted


def _name_row_numbers(grid: Grid) -> Grid:
    """The grid with a blank header above the row numbers, where R wrote none."""
    first, *others = grid.rows[:4]
    if not grid.separator or len(others) < 2 or len(first) < 2:
        return grid
    for number, row in enumerate(others, 1):
        is_numbered = len(row) == len(first) + 1 and row[0] == str(number)
        if not (is_numbered and row[-1]):
            return grid
    return replace(grid, rows=[("", *first), *grid.rows[1:]])


def _body(grid: Grid, header: Header) -> tuple[list[Row], list[int]]:
    """The rows of data, and the numbers of the rows at which a title or the header comes again."""
    header_rows = [grid.rows[index] for index in header.rows]
    names: set[str] = set().union(*header_rows[-1:]) - {""}
    rows, breaks = [], []
    for number, cells in enumerate(_unmerged(grid, header)[header.rows.stop :], header.rows.stop + 1):
        if grid.headed:
            is_break = cells in header_rows
        elif not any(cells):
            continue
        elif cells in header_rows or _is_title(cells):
            is_break = True
        else:
            is_break = _is_another_header(cells, names, header)
            if is_break:
                _check_same_header(cells, header_rows[-1], number)
        if is_break:
            breaks.append(number)
        else:
            rows.append(Row(number, cells))
    return rows, breaks


def _is_title(cells: Cells) -> bool:
    return len(cells) - cells.count("") == 1 and _is_remark(max(cells))


def _check_same_header(cells: Cells, first_header: Cells, number: int) -> None:
    if list(map(key, cells)) != list(map(key, first_header)):
        raise InputError(
            f"Row {number:,} starts a second table, with other headers. "
            "Keep one table on a sheet, or join them under one header."
        )


def _is_another_header(cells: Cells, names: set[str], header: Header) -> bool:
    """Whether a row has half of the header's names, and text wherever numbers go."""
    if names.isdisjoint(cells) or not header.numeric:
        return False
    if len(names.intersection(cells)) < max(2, len(names) / 2):
        return False
    return all(cell_kind(cells[i]) == "text" for i in header.numeric if i < len(cells))


def _unmerged(grid: Grid, header: Header) -> list[Cells]:
    """The grid's rows, with a label that is merged over several in each of them. A number is not copied."""
    rows = list(grid.rows)
    for top, left, bottom, _ in grid.merged:
        inside = header.rows.stop <= top < len(rows) and left < len(rows[top])
        if inside and cell_kind(rows[top][left]) == "text":
            for index in range(top + 1, min(bottom + 1, len(rows))):
                if any(rows[index]):
                    rows[index] = (*rows[index][:left], rows[top][left], *rows[index][left + 1 :])
    return rows


def _is_remark(cell: str) -> bool:
    """Whether a cell is a sentence, or a few words that start as a footnote does."""
    if " " not in cell:
        return False
    return cell.count(" ") > 5 or cell[0] in "*†#" or has(words(cell)[:1], v.REMARKS)


def _count_footnotes(rows: list[Row], header: Header) -> int:
    """How many of the last rows are footnotes. The first row never is one."""
    for count, row in enumerate(reversed(rows[-_LONGEST_FOOT:])):
        earlier = rows[: min(len(rows) - count - 1, _LONGEST_FOOT)]
        if not earlier or not _is_footnote(row, earlier, header):
            return count
    return 0


def _holds_data(filled: dict[int, str], earlier: list[Row], header: Header) -> bool:
    for position, cell in filled.items():
        is_count = position in header.numeric and cell_kind(cell) != "text"
        above = [each for other in earlier for each in other.cells[position : position + 1]]
        if is_count or cell in above or (len(filled) > 1 and _is_date_among_dates(cell, above)):
            return True
    return False


def _is_footnote(row: Row, earlier: list[Row], header: Header) -> bool:
    """Whether a row is a remark, or else holds no number or date where those go, and no known label."""
    filled = {position: cell for position, cell in enumerate(row.cells) if cell}
    first = next(iter(filled.values()))
    if _is_remark(first) and 2 * len(filled) <= len(header.headings):
        return True
    return not _holds_data(filled, earlier, header)


def _is_date_among_dates(cell: str, above: list[str]) -> bool:
    own, *others = readings_of([cell, *above[:3]], numbers=False)
    return own.is_date and any(each.is_date for each in others)


def _check_widths(rows: list[Row], header: Header, width: int) -> None:
    """Refuse rows with more cells than headers: an unquoted 1,234 pushes the rest of its row along."""
    named = _filled_width([not heading.blank for heading in header.headings]) or width
    longer = [row for row in rows if any(row.cells[named:])]
    # A column that every row fills has only lost its header.
    only_some = len(longer) < len(rows)
    ledger = Ledger()
    for row in longer:
        if any(row.cells[width:]) or (only_some and row.cells[named][:1].isdigit()):
            ledger.problem(too_many_cells(row.number, _filled_width(row.cells), named))
    ledger.refuse_if_needed()


def _filled_width(cells: Sequence[object]) -> int:
    """How many cells there are up to the last filled one."""
    return max((count for count, cell in enumerate(cells, 1) if cell), default=0)
