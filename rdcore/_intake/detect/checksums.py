"""A printed total that its rows do not add up to, which betrays a typo or a missing row."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices, Option, Question
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.numbers import approximate
from rdcore._intake.table.filters import parse_filters
from rdcore._intake.table.model import Column, Table
from rdcore._intake.table.printed_totals import PrintedTotal, printed_totals
from rdcore._intake.words import has, words

_MOST_NAMED = 3


def _can_be_checked(total: PrintedTotal, table: Table, choices: Choices) -> bool:
    """Whether the total should be a plain sum of rows that are all still here."""
    if has(words(total.row.cells[total.column.index]), v.UNDUPLICATED):
        return False
    if total.column.name in choices.named("measure", "when", "outcome"):
        return False
    filtered = [table[each.column] for each in parse_filters(table, choices)]
    return all(column is not total.column and total.row.cells[column.index] for column in filtered)


def _figures(rows: Sequence[Row], column: Column) -> list[float] | None:
    """The rows' numbers, or None if any is withheld or unreadable."""
    figures = [approximate(row.cells[column.index]) for row in rows]
    return None if None in figures else [each or 0 for each in figures]


def _adds_up(printed: float, above: list[float], below: list[float]) -> bool:
    """Whether it is the sum of all the rows or, as a subtotal is, of a run of those next to it."""
    figures = [*above, *below]
    rounding = 0.5 * len(figures) if any(each % 1 for each in figures) else 0.5
    sums = [sum(figures), *accumulate(reversed(above)), *accumulate(below)]
    return any(abs(printed - each) <= rounding for each in sums)


def _mismatches(
    table: Table, used: Table, labels: Sequence[str], choices: Choices
) -> Iterator[tuple[Column, Row]]:
    """The cell of each printed total that is no sum of the rows in use."""
    order, kept = {id(row): at for at, row in enumerate(table.rows)}, set(map(id, used.rows))
    columns = [table[name] for name in choices.additive_columns if table[name].shape == "number"]
    for total in printed_totals(table, labels):
        details = [row for row in total.details if id(row) in kept]
        if len(details) < 2 or id(total.row) in kept or not _can_be_checked(total, table, choices):
            continue
        split = 1 + sum(order[id(row)] < order[id(total.row)] for row in details)
        for column in columns:
            figures = _figures([total.row, *details], column)
            if figures and not _adds_up(figures[0], figures[1:split], figures[split:]):
                yield column, total.row


def check_printed_totals(
    table: Table, used: Table, labels: Sequence[str], choices: Choices, ledger: Ledger, *, ask: bool
) -> None:
    """Note each column whose printed total differs from its rows. With `ask`, first raise a Question.

    `table` still has its totals, and `used` has the rows that will be counted.
    """
    found = list(_mismatches(table, used, labels, choices))
    ledger.note("total_differs", 0, *(column.name for column, _ in found))
    if found and ask and not choices.accept_totals:
        cells = [
            f"{table.locate(row, column)}: the rows do not add up to this total."
            for column, row in found[:_MOST_NAMED]
        ]
        raise Question(
            f"{' '.join(cells)} A count may be mistyped, or a row missing. If so, correct the table first.",
            [Option("The rows are right: use them, and pass over the total", {"accept_totals": True})],
        )
