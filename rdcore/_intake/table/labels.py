"""Labels that are written once, and the filters that choose rows by label."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import listed
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_margin, key, words

EVERY = "*"
_DITTO = ('"', "''", "〃", "”")


class Filter(NamedTuple):
    column: str
    value: str
    keep: bool = True

    def __str__(self) -> str:
        return f"{self.column}{'=' if self.keep else '!='}{self.value}"


def parse_filter(table: Table, text: str) -> Filter:
    """Read COLUMN=VALUE or COLUMN!=VALUE, where either side may hold an equals sign."""
    cuts = [n for n, character in enumerate(text) if character == "="][:5]
    if not cuts:
        raise InputError(f"The filter {quoted(text)} has no equals sign. Write it as COLUMN=VALUE.")
    cut = next((n for n in cuts if table.find(text[:n].removesuffix("!").strip())), cuts[0])
    name, value = text[:cut].rstrip(), text[cut + 1 :].strip()
    keep = not name.endswith("!") or name in (heading.name for heading in table.headings)
    return Filter(table[name if keep else name[:-1]].name, value, keep)


def apply_filters(table: Table, filters: Sequence[Filter], ledger: Ledger) -> Table:
    rows = table.rows
    for each in filters:
        column = table[each.column]
        if each.value == EVERY and EVERY not in column.values:
            continue
        if each.value and each.keep:
            column.require(each.value)
        same = column.key
        matching = {value for value in ("", *column.values) if same(value) == same(each.value)}
        kept = [row for row in rows if (row.cells[column.index] in matching) == each.keep]
        ledger.note("filtered", sum(row.times for row in rows) - sum(row.times for row in kept), str(each))
        rows = kept
    if not rows:
        raise InputError(f"{table.sheet}No row passes the filters {listed(filters)}. Remove one of them.")
    return table.holding(rows)


def _written_once(column: Column) -> bool:
    labels = [value for value in column.values if not is_margin(value)]
    blanks = len(column.rows) - column.values.total()
    return 1 < len(labels) <= blanks and all(column.values[label] == 1 for label in labels)


def fill_down(table: Table, labels: Sequence[Column]) -> Table:
    """Copy a label into the blanks beneath it, unless that would give two rows the same labels."""
    indexes = [column.index for column in labels]
    gaps = ("", *_DITTO)
    if not any(row.cells[i] in gaps for row in table.rows for i in indexes):
        return table
    once = {column.index for column in labels if _written_once(column)}
    above = dict.fromkeys(indexes, "")
    filled = []
    for row in table.rows:
        cells = list(row.cells)
        for i in indexes:
            # A blank further in is a real blank, unless its whole column is written that way.
            outer = not any(row.cells[j] not in gaps for j in indexes if j < i)
            inner = any(row.cells[j] for j in indexes if j > i)
            if cells[i] in _DITTO or (not cells[i] and ((outer and inner) or (i in once and not outer))):
                cells[i] = above[i]
            above[i] = cells[i]
        filled.append(Row(row.number, cells, row.times))
    places = [tuple(key(row.cells[i]) for i in indexes) for row in filled]
    written = {
        place
        for place, new, old in zip(places, filled, table.rows, strict=True)
        if new.cells == list(old.cells)
    }
    uses: Counter[tuple[str, ...]] = Counter()
    rows = []
    for place, new, old in zip(places, filled, table.rows, strict=True):
        uses[place] += 1
        rows.append(old if place in written or uses[place] > 1 else new)
    return table.holding(rows)


def drop_statistics(table: Table, labels: Sequence[Column], ledger: Ledger) -> Table:
    """Leave out the rows of percentages that SPSS prints beneath each row of counts."""
    marks = {(c.index, value) for c in labels for value in c.values if has(words(value), v.STATISTIC_ROWS)}
    if not marks:
        return table
    rows = [row for row in table.rows if not any(row.cells[i] == value for i, value in marks)]
    ledger.note("text_rows", len(table.rows) - len(rows))
    return table.holding(rows)
