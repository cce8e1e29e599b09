"""A typed grid: its cells as text, and which of its rows hold counts."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rdcore._errors import InputError, listed, quoted
from rdcore._recipe.labels import words
from rdcore._study import Note, typed
from rdcore._suggest.vocabulary import COMPARISON, PROGRAM, has

Row = Sequence[str]
Numbered = tuple[int, Row]


def rows_of(text: str, width: int) -> list[list[str]]:
    """The cells of a grid, from lines of text with tabs between them."""
    return [[*line.split("\t"), *[""] * width][:width] for line in text.split("\n")]


def text_of(rows: Iterable[Row]) -> str:
    return "\n".join("\t".join(row) for row in rows)


@dataclass
class Body:
    """The rows that hold counts, each with its number on screen, and what became of the others."""

    rows: list[Numbered] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


def is_heading(row: Row, counts: slice) -> bool:
    """Whether each count's cell holds words. "Cases in 2024" does, and a slip such as "1O" does not."""
    return all(re.search(r"[^\W\d]{2}|^\W*[nN]\W*$", cell) for cell in row[counts])


def _check_order(number: int, row: Row, columns: Row) -> None:
    def side(heading: str) -> bool | None:
        """Whether a heading speaks of the comparison, or None where it speaks of neither arm."""
        said = words(heading)
        return has(said, COMPARISON) if has(said, COMPARISON, PROGRAM) else None

    for cell, column in zip(row, columns, strict=True):
        if {side(cell), side(column)} == {True, False}:
            raise InputError(
                f"Row {number}: the heading {quoted(cell)} is under {quoted(column)}. Put the columns in the "
                "order shown, or use “Paste a table”, which reads them in any order."
            )


def _number(cell: str) -> int | None:
    try:
        return typed.whole(cell, "")
    except InputError:
        return None


def _drop_totals(body: Body, columns: Row, counts: slice) -> None:
    """Take the totals out of the body, as a file's are. A row that only may be one stays, with a remark."""
    from rdcore._suggest.sums import Line, totals_among  # the reader is slow to load

    lines = {Line((row[0].strip(),), tuple(map(_number, row[counts]))): (at, row) for at, row in body.rows}
    totals = []
    for verdict in totals_among(list(lines)):
        number, row = lines[verdict.line]
        if verdict.kind in ("likely", "possible"):
            body.remarks.append(
                f"Row {number} looks like the other rows added up. If it is a total, delete it."
            )
            body.notes.append(Note(kind="like_a_total", names=(row[0],)))
            continue
        totals.append(number)
        body.remarks.append(f"Row {number} is a total, so it is not counted again.")
        if differing := tuple(columns[counts][at] for at in verdict.differing):
            body.remarks.append(
                f"The other rows do not add up to it in {listed(differing)}. Is a count mistyped?"
            )
            body.notes.append(Note(kind="total_differs", names=differing))
    if totals:
        body.rows = [(number, row) for number, row in body.rows if number not in totals]
        body.notes.append(Note(kind="totals", count=len(totals)))


def body_of(text: str, columns: Row, counts: slice, *, has_totals: bool) -> Body:
    """The grid without its blank rows, pasted headings and totals. `counts` picks the columns of counts."""
    numbered = enumerate(rows_of(text, len(columns)), 1)
    body = Body(rows=[(number, row) for number, row in numbered if any(cell.strip() for cell in row)])
    if body.rows and is_heading(body.rows[0][1], counts):
        number, row = body.rows.pop(0)
        _check_order(number, row, columns)
        body.remarks.append(f"Row {number} holds headings. The columns are read as they are headed above it.")
    if has_totals:
        _drop_totals(body, columns, counts)
    return body
