"""A client list with no ID, whose people are told apart by first name, last name and date of birth."""

from dataclasses import replace

from rdcore._intake import vocabulary as v
from rdcore._intake.table.model import Column, Heading, Table
from rdcore._intake.words import has, is_missing, key, only

JOINED = "Name and date of birth"


def is_part_of_a_name(column: Column, parts: frozenset[str] = v.FIRST_NAMES | v.LAST_NAMES) -> bool:
    return only(column.words, parts, v.PERSON, v.NAME_WORDS, v.FILLER)


def _parts(table: Table) -> list[Column]:
    """The three columns, or none unless the table has them all."""
    first, last = (
        [c for c in table.columns if is_part_of_a_name(c, part)] for part in (v.FIRST_NAMES, v.LAST_NAMES)
    )
    born = [c for c in table.columns if has(c.words, v.BIRTH_DATES)]
    return [last[0], first[0], born[0]] if first and last and born else []


def with_full_names(table: Table) -> Table:
    """The table with those three joined in one more column, if some person is on two rows."""
    parts = [] if table.unread or JOINED in table.names else _parts(table)
    return (parts and table.kept(JOINED, lambda: _joined(table, parts))) or table


def _joined(table: Table, parts: list[Column]) -> Table | None:
    cells = table.cells_in([column.index for column in parts])
    joined = ["" if any(map(is_missing, each)) else ", ".join(each) for each in cells]
    named = [key(each) for each in joined if each]
    if len(set(named)) == len(named):
        return None
    rows = [row._replace(cells=(*row.cells, name)) for row, name in zip(table.rows, joined, strict=True)]
    return replace(table, headings=[*table.headings, Heading(JOINED)], rows=rows)
