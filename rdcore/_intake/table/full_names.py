"""A client list with no ID, whose people are told apart by name and date of birth."""

from dataclasses import replace

from rdcore._intake import vocabulary as v
from rdcore._intake.table.model import Column, Heading, Table
from rdcore._intake.words import has, is_missing, key, only

JOINED = "Name and date of birth"


def is_part_of_a_name(column: Column, parts: frozenset[str] = v.FIRST_NAMES | v.LAST_NAMES) -> bool:
    return only(column.words, parts, v.PERSON, v.NAME_WORDS, v.FILLER)


def is_whole_name(column: Column) -> bool:
    """Whether a header is like "Client name" or "Patient"."""
    return only(column.words, v.NAME_WORDS | v.PERSON, v.FILLER - {"of"})


def _is_nearly_filled(column: Column) -> bool:
    filled = sum(rows for value, rows in column.values.items() if not is_missing(value))
    return filled >= 0.95 * len(column.rows)


def name_and_birth(table: Table) -> list[Column]:
    """The name's one or two columns and the date of birth, or none unless the table has both."""
    born = [] if table.unread else [c for c in table.columns if has(c.words, v.BIRTH_DATES)]
    if not born:
        return []
    first, last = (
        [c for c in table.columns if is_part_of_a_name(c, part)] for part in (v.FIRST_NAMES, v.LAST_NAMES)
    )
    if first and last:
        return [last[0], first[0], born[0]]
    whole = [c for c in table.columns if is_whole_name(c) and c.is_label]
    # Where many dates are blank, a repeated name is the better clue.
    return [whole[0], born[0]] if whole and _is_nearly_filled(born[0]) else []


def with_full_names(table: Table) -> Table:
    """The table with name and date of birth joined in one more column, if some person is on two rows."""
    parts = [] if JOINED in table.names else name_and_birth(table)
    return (parts and table.kept(JOINED, lambda: _joined(table, parts))) or table


def _joined(table: Table, parts: list[Column]) -> Table | None:
    cells = table.cells_in([column.index for column in parts])
    joined = ["" if any(map(is_missing, each)) else ", ".join(each) for each in cells]
    named = [key(each) for each in joined if each]
    if len(set(named)) == len(named):
        return None
    rows = [row._replace(cells=(*row.cells, name)) for row, name in zip(table.rows, joined, strict=True)]
    return replace(table, headings=[*table.headings, Heading(JOINED)], rows=rows)
