"""In a frequency table, rows such as "Total served" that count everybody, whatever their outcome."""

from itertools import permutations

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices, Option, Question
from rdcore._intake.detect.columns import TotalRank, total_rank
from rdcore._intake.detect.labels import label_columns
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.numbers import approximate
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_margin, key, label_words, negates, yes_or_no

_THE_REST = "everybody else"
_PLAINLY_ALL = v.MARGINS | v.PEOPLE | {"n", "denominator", "size", "headcount", "at risk", "served"}


def without_size_rows(table: Table, choices: Choices, ledger: Ledger) -> Table:
    """The table with each row of everybody cut down to the people whom no other row counts."""
    if len(choices.outcome) != 1 or not choices.count or choices.person_time:
        return table
    outcome, count = table[choices.outcome[0]], table[choices.count]
    label = _likely_label(outcome, choices)
    if label is None:
        return table
    blocks = _blocks(table, choices, outcome)
    rests = [_rest(rows, outcome, count, label) for rows in blocks]
    is_plain = bool(choices.total_row) or has(label_words(label), _PLAINLY_ALL)
    if None in rests:
        _refuse_if_plain(table, outcome, label, is_plain=is_plain)
        return table
    if not is_plain:
        raise _ask(outcome, label)
    ledger.note("total_row", 0, label)
    changed = dict(filter(None, rests))
    return table.with_rows(_cut(row, outcome, count, changed.get(row.number)) for row in table.rows)


def _likely_label(outcome: Column, choices: Choices) -> str | None:
    """The value that was named, or else the only one that reads as everybody and has no other meaning."""
    if choices.total_row is not None:
        return outcome.require(choices.total_row) if choices.total_row else None
    taken = set(map(key, (*choices.event, *choices.as_no)))
    found = [x for x in outcome.levels if key(x) not in taken and _reads_as_everybody(x, outcome)]
    if len(found) != 1:
        return None
    # A plain total beside a yes and a no only adds them up, and is dropped with the other totals.
    if is_margin(found[0]) and _has_opposites(outcome.levels):
        return None
    return found[0]


def _reads_as_everybody(label: str, outcome: Column) -> bool:
    tokens = label_words(label)
    means_no = True in outcome.answers and yes_or_no(label) is False  # the N of Y and N
    if means_no or any(negates(label_words(other), tokens) for other in outcome.levels):
        return False
    return is_margin(label) or total_rank(tokens) >= TotalRank.OFTEN_EVERYBODY


def _has_opposites(labels: list[str]) -> bool:
    return any(negates(label_words(a), label_words(b)) for a, b in permutations(labels[:20], 2))


def _blocks(table: Table, choices: Choices, outcome: Column) -> list[list[Row]]:
    """The rows that have the same labels but for the outcome."""
    indexes = [column.index for column in label_columns(table, choices) if column is not outcome]
    blocks: dict[tuple[str, ...], list[Row]] = {}
    for row, labels in zip(table.rows, table.cells_in(indexes), strict=True):
        blocks.setdefault(tuple(map(key, labels)), []).append(row)
    return list(blocks.values())


def _rest(rows: list[Row], outcome: Column, count: Column, label: str) -> tuple[int, str] | None:
    """The number of a block's row of everybody, and what the others leave of it. None if they do not fit."""
    sizes = [row for row in rows if key(row.cells[outcome.index]) == key(label)]
    if len(sizes) != 1:
        return None
    (size,) = sizes
    everybody = approximate(size.cells[count.index])
    if everybody is None:
        return size.number, size.cells[count.index]
    rest = everybody - sum(approximate(row.cells[count.index]) or 0 for row in rows if row is not size)
    return (size.number, f"{rest:.15g}") if rest >= 0 else None


def _cut(row: Row, outcome: Column, count: Column, rest: str | None) -> Row:
    return row if rest is None else row.with_cell(outcome.index, _THE_REST).with_cell(count.index, rest)


def _refuse_if_plain(table: Table, outcome: Column, label: str, *, is_plain: bool) -> None:
    if is_plain and not is_margin(label):
        raise InputError(
            f"{table.sheet}{quoted(label)} in column {outcome.title} seems to count everybody, but some "
            "group lacks it or has other rows that add up to more. Keep only it and the outcome's rows, "
            'with a filter; or, if it is a result like the others, use --total-row "".'
        )


def _ask(outcome: Column, label: str) -> Question:
    return Question(
        f"In column {outcome.title}, whom does {quoted(label)} count?",
        [
            Option("Everybody, with or without the outcome", {"total_row": label}),
            Option("Only people who did not have the outcome", {"total_row": ""}),
        ],
    )
