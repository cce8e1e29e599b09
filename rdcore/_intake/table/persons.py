"""The rows of each person, in a table that has a column of IDs."""

from collections.abc import Iterable, Sequence

from rdcore._intake.grid.model import Request, Row
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_missing, key


def has_repeats(table: Table, ids: Column) -> bool:
    """Whether an ID comes twice. Of a long file, only the first million rows are checked."""
    repeated: Iterable[str]
    if table.unread and table.grid.repeated:
        repeated = table.grid.repeated(Request((ids.heading.position or 0,), False, table.width))
    else:
        repeated = _repeated(ids)
    return any(not is_missing(value) and key(value) != key(ids.name) for value in repeated)


def _repeated(ids: Column) -> Iterable[str]:
    seen = set()
    for value, rows in ids.values.items():
        own = key(value)
        if rows > 1 or own in seen:
            yield value
        seen.add(own)


def rows_by_person(table: Table, id_name: str, apart: Sequence[str] = ()) -> list[list[Row]]:
    """Each person's rows, kept apart by the `apart` columns. A row with no ID is alone."""
    index, others = table[id_name].index, table.indexes(apart)
    people: dict[object, list[Row]] = {}
    for row in table.rows:
        value = row.cells[index]
        person = row.number if is_missing(value) else (key(value), *(key(row.cells[i]) for i in others))
        people.setdefault(person, []).append(row)
    return list(people.values())


def with_several_rows(people: list[list[Row]], ids: Column) -> list[list[Row]]:
    """The people who have more than one row in the file."""
    several = (rows for rows in people if len(rows) > 1 or rows[0].times > 1)
    return [rows for rows in several if not is_missing(rows[0].cells[ids.index])]


def recorded(rows: list[Row], column: Column) -> list[str]:
    """A person's different values in a column, in the order of the file."""
    same = column.key
    first: dict[object, str] = {}
    for cell in dict.fromkeys(row.cells[column.index] for row in rows):
        if not is_missing(cell):
            first.setdefault(same(cell), cell)
    return list(first.values())


def varies(people: list[list[Row]], column: Column) -> int:
    """How many of these people have more than one value in a column."""
    return sum(len(recorded(rows, column)) > 1 for rows in people if len(rows) > 1)


def share_traits(table: Table, id_name: str, *, blanks_in: Sequence[str], traits: Sequence[str]) -> Table:
    """The table with each person's first value in the blanks of some columns, and all through `traits`.

    A column in which most people's rows differ names a visit or a wave. It is no trait, and stays as it is.
    """
    people = [rows for rows in rows_by_person(table, id_name) if len(rows) > 1]
    steady = [table[name] for name in traits if 2 * varies(people, table[name]) <= len(people)]
    columns = [*steady, *(table[name] for name in blanks_in)]
    changed = {}
    for rows in people:
        firsts = _first_values(rows, columns)
        for row in rows:
            changed[row.number] = _with_values(row, firsts, steady)
    return table.with_rows(changed.get(row.number, row) for row in table.rows)


def _first_values(rows: list[Row], columns: list[Column]) -> dict[Column, str]:
    return {column: values[0] for column in columns if (values := recorded(rows, column))}


def _with_values(row: Row, values: dict[Column, str], always: list[Column]) -> Row:
    cells = list(row.cells)
    for column, value in values.items():
        if column in always or is_missing(cells[column.index]):
            cells[column.index] = value
    return row._replace(cells=tuple(cells))
