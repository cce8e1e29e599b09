"""Arrow batches → rows of text, merged as they come so that memory stays level."""

import datetime
from collections.abc import Callable, Iterable
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from rdcore._errors import InputError
from rdcore._intake.grid.child import cell_text
from rdcore._intake.grid.model import Row, tally
from rdcore._intake.limits import MAX_DISTINCT_ROWS

_MERGE_AT = 200_000


def texts(column: Any, tidy: Callable[[str], str] = str.strip) -> list[str]:
    if pa.types.is_timestamp(column.type):
        column = column.cast(pa.timestamp("us", column.type.tz), safe=False)
    values = column.to_pylist()
    return [tidy(value) if isinstance(value, str) else _plain(value) for value in values]


def _plain(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace").strip()
    return value.isoformat() if type(value) is datetime.time else cell_text(value)


def _merged(table: Any, names: list[str], times: tuple[Any, str]) -> Any:
    merged = table.group_by(names, use_threads=False).aggregate([("row", "min"), times])
    counted = next(name for name in merged.column_names if name not in (*names, "row_min"))
    return merged.select([*names, "row_min", counted]).rename_columns([*names, "row", "times"])


def _check(count: int, tallied: bool) -> None:
    if count > MAX_DISTINCT_ROWS:
        what = "different combinations of values in the chosen columns" if tallied else "rows of counts"
        raise InputError(
            f"The file has more than {MAX_DISTINCT_ROWS:,} {what}, which is the limit. "
            "Check that no column of IDs or measurements is chosen, or add the rows up first."
        )


def collect(
    batches: Iterable[list[Any]], first: int, tallied: bool, tidy: Callable[[str], str] = str.strip
) -> list[Row]:
    """Each batch is a list of columns. Their rows are numbered from `first`."""
    held: list[Any] = []
    names: list[str] = []
    merge_at = _MERGE_AT
    for columns in batches:
        size = len(columns[0])
        names = [str(index) for index in range(len(columns))]
        table = pa.table([*columns, pa.arange(first, first + size)], names=[*names, "row"])
        first += size
        if tallied:
            table = _merged(table, names, ([], "count_all"))
        # Each batch has a dictionary of its own, so they are merged by value.
        plain = [
            pc.cast(c, c.type.value_type) if pa.types.is_dictionary(c.type) else c for c in table.columns
        ]
        held.append(pa.table(plain, names=table.column_names))
        if sum(map(len, held)) > merge_at:
            if tallied:
                held = [_merged(pa.concat_tables(held), names, ("times", "sum"))]
                merge_at = len(held[0]) + _MERGE_AT
            _check(sum(map(len, held)), tallied)
    if not held:
        return []
    table = pa.concat_tables(held)
    if tallied:
        table = _merged(table, names, ("times", "sum")).sort_by("row")
    _check(len(table), tallied)
    cells = zip(*(texts(table[name], tidy) for name in names), strict=True)
    times = table["times"].to_pylist() if tallied else [1] * len(table)
    rows = list(map(Row, table["row"].to_pylist(), cells, times))
    return tally(rows) if tallied else rows
