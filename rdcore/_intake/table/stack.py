"""Tables that are spread over several sheets, or over titled blocks of one → one table."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import listed
from rdcore._intake.grid.model import Row
from rdcore._intake.table.model import Heading, Table
from rdcore._intake.words import header_side, key, words


def column_keys(table: Table) -> tuple[str, ...]:
    """What tables with the same headers share, whatever their order and spelling."""
    return tuple(sorted(map(key, table.names)))


def _with_first_column(table: Table, name: str, rows: list[Row]) -> Table:
    heading = Heading(f"{name} (added)" if table.find(name) else name)
    return replace(table, headings=[heading, *table.headings], rows=rows)


def stack_sheets(tables: Sequence[Table]) -> Table:
    """One table of all the sheets' rows, with each sheet's name in a first column."""
    first = tables[0]
    rows: list[Row] = []
    stacked, breaks = [], []
    for table in tables:
        if table.unread:
            raise InputError(
                "The sheets of so large a workbook cannot be read together. Choose one, save a copy with "
                "only the sheets and columns that you need, or save all the rows as one CSV file."
            )
        if column_keys(table) != column_keys(first):
            raise InputError(
                f"Sheet {quoted(table.grid.name)} has the columns {listed(table.names)}, and sheet "
                f"{quoted(first.grid.name)} has {listed(first.names)}. Give them the same headers."
            )
        added = rows[-1].number if rows else 0
        stacked.append((added, table.grid.name))
        breaks += [added + number for number in table.breaks]
        for row, cells in zip(table.rows, table.cells_in(table.indexes(first.names)), strict=True):
            rows.append(Row(added + row.number, (table.grid.name, *cells)))
    return replace(
        _with_first_column(first, "Sheet", rows),
        stacked=stacked,
        breaks=breaks,
        text_rows=sum(table.text_rows for table in tables),
        subtotals=sum(table.subtotals for table in tables),
    )


def join_blocks(table: Table) -> Table:
    """The table with a column of its blocks' titles, if each has a header and one is the comparison."""
    titles = _block_titles(table)
    if list(map(header_side, map(words, titles.values()))).count("comparison") != 1 or len(titles) < 2:
        return table
    rows = []
    for row in table.rows:
        if row.number not in titles:
            title = titles[max(number for number in titles if number < row.number)]
            rows.append(Row(row.number, (title, *row.cells)))
    skipped = len(table.rows) - len(rows)
    return replace(_with_first_column(table, "Section", rows), text_rows=table.text_rows + skipped)


def _block_titles(table: Table) -> dict[int, str]:
    """The lone cell above the header each time that it comes, by its row's number; none if one lacks it."""
    if table.unread or not table.breaks:
        return {}
    filled = [(number, cells) for number, cells in enumerate(table.grid.rows, 1) if any(cells)]
    header = [cells for number, cells in filled if number < table.rows[0].number][-1:]
    titles = {}
    for (number, above), (_, cells) in pairwise([(0, ()), *filled]):
        if [cells] == header:
            if sum(map(bool, above)) != 1:
                return {}
            titles[number] = max(above)
    return titles
