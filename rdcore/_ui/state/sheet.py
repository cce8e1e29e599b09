"""A typed grid: its cells as text, and which of its rows hold counts."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import listed
from rdcore._intake.words import header_side, is_margin, words
from rdcore._study import Note, typed

Row = Sequence[str]
Numbered = tuple[int, Row]

_FEWEST_TO_BE_SURE = 3  # two groups can add up to a third by chance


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
    for cell, column in zip(row, columns, strict=True):
        sides = header_side(words(cell)), header_side(words(column))
        if all(sides) and sides[0] != sides[1]:
            raise InputError(
                f"Row {number}: the heading {quoted(cell)} is under {quoted(column)}. Put the columns in the "
                "order shown, or use “Paste a table”, which reads them in any order."
            )


def _numbers(row: Row, counts: slice) -> list[int]:
    """The row's counts, or none if one cannot be read."""
    try:
        return [typed.whole(cell, "") for cell in row[counts]]
    except InputError:
        return []


def _is_named_total(row: Row, own: list[int], others: list[list[int]]) -> bool:
    """Whether a row is called a total. One that is smaller than every other row is a group like them."""
    if not is_margin(row[0]) and words(row[0])[:1] != ("total",):
        return False
    if is_margin(row[0]):
        return bool(others) and (not own or any(sum(own) >= sum(each) for each in others))
    return any(own == _sums(others[start:]) for start in range(len(others)))  # such as "Total North"


def _sums(rows: list[list[int]]) -> list[int]:
    return [sum(column) for column in zip(*filter(None, rows), strict=True)]


def _summed_by(number: int, groups: dict[int, list[int]]) -> list[list[int]]:
    """The counts that a total on this row would add up: those above it or, at the top, those below."""
    above = [each for at, each in groups.items() if at < number]
    return above or [each for at, each in groups.items() if at > number]


def _drop_named_totals(body: Body, counts: slice) -> list[Numbered]:
    """The rows that are called totals, which have been taken out of the body."""
    groups = {number: _numbers(row, counts) for number, row in body.rows if not is_margin(row[0])}
    named = [(number, row) for number, row in body.rows if number not in groups or "total" in words(row[0])]
    dropped = [
        (number, row)
        for number, row in named
        if _is_named_total(row, _numbers(row, counts), _summed_by(number, groups))
    ]
    body.rows = [each for each in body.rows if each not in dropped]
    return dropped


def _drop_summed_row(body: Body, counts: slice) -> list[Numbered]:
    """The row, if any, whose counts are all the others' added up. Where that may be chance, it stays."""
    numbers = [_numbers(row, counts) for _, row in body.rows]
    everything, others = _sums(numbers), len(numbers) - 1
    found = [at for at, own in enumerate(numbers) if any(own) and [2 * each for each in own] == everything]
    if others < 2 or not found:
        return []
    number, row = body.rows[found[0]]
    if others >= _FEWEST_TO_BE_SURE or not row[0].strip():
        return [body.rows.pop(found[0])]
    body.remarks.append(f"Row {number} equals the other rows added up. If it is a total, clear it.")
    body.notes.append(Note(kind="like_a_total", names=(row[0],)))
    return []


def _check_total(body: Body, number: int, printed: list[int], columns: Row, counts: slice) -> None:
    """Warn of a total that is the sum neither of all the rows nor of a run of those next to it."""
    rows = [_numbers(row, counts) for _, row in body.rows]
    split = sum(at < number for at, _ in body.rows)
    runs = [
        *(rows[at:split] for at in range(split)),
        *(rows[split : at + 1] for at in range(split, len(rows))),
    ]
    if not (printed and all(rows)) or any(printed == _sums(run) for run in (rows, *runs)):
        return
    differing = [
        name for name, own, added in zip(columns[counts], printed, _sums(rows), strict=False) if own != added
    ]
    body.remarks.append(f"The other rows do not add up to it in {listed(differing)}. Is a count mistyped?")
    body.notes.append(Note(kind="total_differs", names=tuple(differing)))


def body_of(text: str, columns: Row, counts: slice, *, has_totals: bool) -> Body:
    """The grid without its blank rows, pasted headings and totals. `counts` picks the columns of counts."""
    numbered = enumerate(rows_of(text, len(columns)), 1)
    body = Body(rows=[(number, row) for number, row in numbered if any(cell.strip() for cell in row)])
    if body.rows and is_heading(body.rows[0][1], counts):
        number, row = body.rows.pop(0)
        _check_order(number, row, columns)
        body.remarks.append(f"Row {number} holds headings. The columns are read as they are headed above it.")
    totals = [*_drop_named_totals(body, counts), *_drop_summed_row(body, counts)] if has_totals else []
    for number, row in totals:
        body.remarks.append(f"Row {number} is a total, so it is not counted again.")
        _check_total(body, number, _numbers(row, counts), columns, counts)
    if totals:
        body.notes.append(Note(kind="totals", count=len(totals)))
    return body
