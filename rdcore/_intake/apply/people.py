"""Rows that name an outcome → facts: one person each, or as many as their count says."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.apply.cells import Unusable, Withheld
from rdcore._intake.apply.counts import CountReader
from rdcore._intake.apply.places import Fact
from rdcore._intake.choices import Choices, listed
from rdcore._intake.grid.model import Row
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_margin, is_missing, key, yes_or_no


def events_of(choices: Choices, position: int) -> Sequence[str]:
    paired = len(choices.outcome) > 1 and len(choices.event) > 1
    return [choices.event[position]] if paired else choices.event


def _verdicts(table: Table, column: Column, events: Sequence[str]) -> dict[str, bool | str]:
    """For each recorded value: whether it is the event, or else why it cannot be counted."""
    same = column.key
    for event in events:
        # A file in which nobody had the outcome still has a yes-or-no column.
        if not (column.is_yes_no and yes_or_no(event) is not None):
            column.require(event)
    chosen = {same(event) for event in events}
    yes_no = column.answers >= {True, False} and all(yes_or_no(event) is not None for event in events)
    verdicts: dict[str, bool | str] = {}
    for value in column.values:
        if same(value) in chosen:
            verdicts[value] = True
        elif is_missing(value) or is_margin(value):
            continue
        elif yes_no and yes_or_no(value) is None:
            verdicts[value] = "is neither yes nor no"
        elif key(value) in v.MISSING_CODES and len(column.levels) > 2:
            verdicts[value] = "may be a code for a missing answer"
        else:
            verdicts[value] = False
    if {yes_or_no(value) for value in verdicts} == {True} or (
        len(column.levels) == 1 and True in verdicts.values()
    ):
        blanks = sum(row.times for row in table.rows if not row.cells[column.index])
        if blanks:
            raise InputError(
                f"{table.sheet}Column {column.title} holds only {listed(column.levels)} and "
                f"{blanks:,} blanks. "
                "A blank counts as unknown, so write No wherever the outcome did not happen."
            )
    return verdicts


def people_facts(reader: CountReader) -> Iterator[Fact]:
    table, choices, ledger = reader.table, reader.choices, reader.ledger
    columns = [table[name] for name in choices.outcome]
    if len(set(columns)) < len(columns):
        raise InputError("One outcome column is chosen twice. Choose each once.")
    verdicts = [_verdicts(table, column, events_of(choices, n)) for n, column in enumerate(columns)]
    for row, place in reader.placer.placed():
        known = [
            (c, said[cell])
            for c, said in zip(columns, verdicts, strict=True)
            if (cell := row.cells[c.index]) in said
        ]
        if len(known) < len(columns):
            ledger.note("blank", row.times)
        if choices.count and known:
            reader.check_repeat(row, (place, *(key(row.cells[column.index]) for column in columns)))
        try:
            people, size = _weight(reader, row) if known else (0, 0)
        except (Unusable, Withheld) as error:
            if isinstance(error, Withheld) and not choices.count:
                ledger.note("blank", row.times * (len(known) == len(columns)))
                continue
            reader.failed(row, place, error)
            people, size = 0, 0
        for column, verdict in known:
            if isinstance(verdict, str):
                value = row.cells[column.index]
                ledger.problem(
                    f"{table.locate(row, column)}: {quoted(value)} {verdict}. Correct it, or leave such rows "
                    f"out with the filter {quoted(f'{column.name}!={value}')}."
                )
            label = ": ".join(
                filter(None, [place.outcome, column.name if len(columns) > 1 or not place.outcome else ""])
            )
            yield Fact(row, place._replace(outcome=label), people * (verdict is True), size)


def _weight(reader: CountReader, row: Row) -> tuple[int, Fraction | int]:
    """How many people a row stands for, and what it adds to the total."""
    table, choices = reader.table, reader.choices
    people = row.times * (reader.cells.whole(row, table[choices.count]) if choices.count else 1)
    if choices.person_time:
        return people, row.times * reader.cells.years(row, table[choices.total[0]])
    return people, people
