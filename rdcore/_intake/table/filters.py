"""The filters that choose rows by label."""

from collections.abc import Sequence
from typing import NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import Choices, listed
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.model import Column, Table

EVERY = "*"  # as a filter's value: keep all the rows, and add them up across this column
_MOST_EQUALS_SIGNS = 5


class Filter(NamedTuple):
    column: str
    value: str
    keep: bool = True

    def __str__(self) -> str:
        return f"{self.column}{'=' if self.keep else '!='}{self.value}"


def parse_filters(table: Table, choices: Choices) -> list[Filter]:
    """The user's filters, each with its column's exact name."""
    return [_parse_filter(table, text) for text in choices.where]


def columns_to_add_up(table: Table, choices: Choices) -> list[str]:
    """The columns whose values, the user says, are different people."""
    return [each.column for each in parse_filters(table, choices) if each.value == EVERY]


def _parse_filter(table: Table, text: str) -> Filter:
    """The filter in COLUMN=VALUE or COLUMN!=VALUE, where either side may hold an equals sign."""
    cuts = [n for n, character in enumerate(text) if character == "="][:_MOST_EQUALS_SIGNS]
    if not cuts:
        raise InputError(f"The filter {quoted(text)} has no equals sign. Write it as COLUMN=VALUE.")
    cut = next((n for n in cuts if table.find(text[:n].removesuffix("!").strip())), cuts[0])
    name, value = text[:cut].rstrip(), text[cut + 1 :].strip()
    if name.endswith("!") and name not in table.names:
        return Filter(table[name[:-1]].name, value, keep=False)
    return Filter(table[name].name, value)


def apply_filters(table: Table, filters: Sequence[Filter], ledger: Ledger) -> Table:
    """The table with the rows that pass every filter."""
    rows = table.rows
    for each in filters:
        column = table[each.column]
        if each.value == EVERY and EVERY not in column.values:
            continue
        kept = _passing(rows, column, each)
        ledger.note("filtered", sum(row.times for row in rows) - sum(row.times for row in kept), str(each))
        rows = kept
    if not rows:
        raise InputError(f"{table.sheet}No row passes the filters {listed(filters)}. Remove one of them.")
    return table.with_rows(rows)


def _passing(rows: Sequence[Row], column: Column, where: Filter) -> list[Row]:
    if where.value and where.keep:
        column.require(where.value)
    same = column.key
    matching = {value for value in ("", *column.values) if same(value) == same(where.value)}
    return [row for row in rows if (row.cells[column.index] in matching) == where.keep]
