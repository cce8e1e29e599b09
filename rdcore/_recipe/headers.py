"""A sheet's header rows → the names of its columns."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._read.limits import letter
from rdcore._read.sheet import ROW, Sheet
from rdcore._recipe.labels import key
from rdcore._study import clean_text


class Heading(NamedTuple):
    position: int
    name: str
    is_headed: bool
    caption: str


def _runs(lower: Sequence[str]) -> list[range]:
    """The runs of lower headings that repeat, as "Cases, Total" does under each arm."""
    keys = list(map(key, lower))
    for start, first in enumerate(keys):
        length = next((at - start for at in range(start + 1, len(keys)) if first and keys[at] == first), 0)
        starts = range(start, len(keys), length) if length else ()
        own = keys[start : start + length]
        runs = [range(at, at + length) for at in starts if keys[at : at + length] == own]
        if len(runs) > 1:
            return runs
    return []


def _spread(sheet: Sheet, number: int, upper: list[str], lower: Sequence[str]) -> list[str]:
    """An upper row, with each heading over all the columns that it covers."""
    merged = [range(each.left, each.right + 1) for each in sheet.declared.merged if each.top == number]
    covered = [each for each in merged if len(each) > 1] or _runs(lower)
    spread = list(upper)
    for run in covered:
        own = list(dict.fromkeys(filter(None, upper[run.start : run.stop])))
        if len(own) > 1:
            raise InputError(
                f"The headings in row {number} do not line up with those beneath: {quoted(own[0])} and "
                f"{quoted(own[1])} are over the same columns. Move each above the first of its own.",
                field="header_row",
            )
        spread[run.start : run.stop] = [*own, ""][:1] * len(spread[run.start : run.stop])
    # A row of units, such as (%), has gaps of its own, and so covers nothing.
    for at in range(2, len(spread)) if not covered else ():
        if not spread[at] and lower[at] and lower[at - 1]:
            spread[at] = spread[at - 1]
    return spread


def headings(sheet: Sheet, header: Sequence[int], notes: Sequence[int] = ()) -> list[Heading]:
    """The columns that have a header or hold data. A header in two rows is named "Top Bottom"."""
    top = sheet.sample.filter(pl.col(ROW) <= max(header, default=0)).fill_null("")
    rows = {number: [clean_text(cell) for cell in cells] for number, *cells in top.iter_rows()}
    own = [number for number in header if number in rows]
    if header and not own:
        raise InputError(f"Row {header[0]:,} is empty, so it cannot be the header.", field="header_row")
    spread = [rows[number] for number in own[-1:]]
    for number in reversed(own[:-1]):
        spread.insert(0, _spread(sheet, number, rows[number], spread[0]))
    parts = [list(dict.fromkeys(row[at] for row in spread if row[at])) for at in range(sheet.width)]
    above = next((rows[number] for number in rows if own and number == own[0] - 1), [""])
    # One word over the figures alone, as Stata prints it, says what they are of.
    caption = "".join(above[1:]) if not above[0] and sum(map(bool, above)) == 1 else ""

    body = sheet.sample.filter(pl.col(ROW) > max(header, default=0), ~pl.col(ROW).is_in(notes)).drop(ROW)
    has_data = body.select((pl.all().str.len_bytes() > 0).any()).row(0)
    names = [" ".join(each) for each in parts]
    times = Counter(names)
    found = []
    for at, name in enumerate(names):
        described = sheet.declared.descriptions[at] if at < len(sheet.declared.descriptions) else ""
        shown = f"{name} (column {letter(at)})" if times[name] > 1 else name
        if name or has_data[at]:
            over = described or " ".join(parts[at][:-1]) or caption
            found.append(Heading(at, shown if name else f"Column {letter(at)}", bool(name), over))
    if not found:
        raise InputError("This file is empty. Choose one that holds a table.")
    return found
