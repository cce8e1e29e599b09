"""The rows of each person, in a table that has a column of IDs."""

from collections.abc import Iterable

from rdcore._intake.grid.model import Request, Row
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_missing, is_no_id, key


def has_repeats(table: Table, ids: Column) -> bool:
    """Whether an ID comes twice. Of a long file, only the first million rows are checked."""
    repeated: Iterable[str]
    if table.unread and table.grid.repeated:
        repeated = table.grid.repeated(Request((ids.heading.position or 0,), "rows", table.width))
    else:
        repeated = _repeated(ids)
    return any(not is_no_id(value) and key(value) != key(ids.name) for value in repeated)


def _repeated(ids: Column) -> Iterable[str]:
    seen = set()
    for value, rows in ids.values.items():
        own = key(value)
        if rows > 1 or own in seen:
            yield value
        seen.add(own)


def rows_by_person(table: Table, id_name: str) -> list[list[Row]]:
    """Each person's rows. A row with no ID is alone."""
    index = table[id_name].index
    people: dict[object, list[Row]] = {}
    for row in table.rows:
        value = row.cells[index]
        person = row.number if is_no_id(value) else key(value)
        people.setdefault(person, []).append(row)
    return list(people.values())


def recorded(rows: list[Row], column: Column) -> list[str]:
    """A person's different values in a column, in the order of the file."""
    same = column.key
    first: dict[object, str] = {}
    for cell in dict.fromkeys(row.cells[column.index] for row in rows):
        if not is_missing(cell):
            first.setdefault(same(cell), cell)
    return list(first.values())
