"""Rows that name an outcome → facts: one person each, or as many as their count says."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.apply.cells import Unusable, Withheld
from rdcore._intake.apply.counts import CountReader
from rdcore._intake.apply.places import Fact, Place
from rdcore._intake.choices import Choices, listed
from rdcore._intake.grid.model import Row
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_margin, is_missing, key, yes_or_no

# For each recorded value of an outcome column: whether it is the event, or else why it cannot be counted.
Verdicts = dict[str, bool | str]


class _Weight(NamedTuple):
    """How many people a row stands for, and what it adds to the total."""

    people: int
    total: Fraction | int


def events_of(choices: Choices, position: int) -> Sequence[str]:
    """The values that mark the event in one of the outcome columns."""
    paired = len(choices.outcome) > 1 and len(choices.event) > 1
    return [choices.event[position]] if paired else choices.event


def _verdicts(table: Table, column: Column, events: Sequence[str]) -> Verdicts:
    for event in events:
        # A file in which nobody had the outcome still has a yes-or-no column.
        if not column.is_yes_no or yes_or_no(event) is None:
            column.require(event)
    same = column.key
    chosen = set(map(same, events))
    expects_yes_or_no = column.answers >= {True, False} and None not in map(yes_or_no, events)
    verdicts: Verdicts = {}
    for value in column.values:
        if same(value) in chosen:
            verdicts[value] = True
        elif not (is_missing(value) or is_margin(value)):
            verdicts[value] = _non_event(column, value, expects_yes_or_no=expects_yes_or_no)
    _check_blanks_are_not_noes(table, column, verdicts)
    return verdicts


def _non_event(column: Column, value: str, *, expects_yes_or_no: bool) -> bool | str:
    """False, or why a value that is not the event cannot be taken for its absence."""
    if expects_yes_or_no and yes_or_no(value) is None:
        return "is neither yes nor no"
    if key(value) in v.MISSING_CODES and len(column.levels) > 2:
        return "may be a code for a missing answer"
    return False


def _check_blanks_are_not_noes(table: Table, column: Column, verdicts: Verdicts) -> None:
    """Refuse a column of ticks and blanks, which would give everybody who is counted the outcome."""
    only_yeses = set(map(yes_or_no, verdicts)) == {True}
    only_the_event = len(column.levels) == 1 and True in verdicts.values()
    if not (only_yeses or only_the_event):
        return
    if blanks := sum(row.times for row in table.rows if not row.cells[column.index]):
        raise InputError(
            f"{table.sheet}Column {column.title} holds only {listed(column.levels)} and {blanks:,} blanks. "
            "A blank counts as unknown, so write No wherever the outcome did not happen."
        )


def people_facts(reader: CountReader) -> Iterator[Fact]:
    """A fact for each outcome that is recorded in each row."""
    table, choices = reader.table, reader.choices
    columns = [table[name] for name in choices.outcome]
    if len(set(columns)) < len(columns):
        raise InputError("One outcome column is chosen twice. Choose each once.")
    verdicts = {column: _verdicts(table, column, events_of(choices, n)) for n, column in enumerate(columns)}
    for row, place in reader.placer.placed():
        yield from _row_facts(reader, row, place, verdicts)


def _row_facts(
    reader: CountReader, row: Row, place: Place, verdicts: dict[Column, Verdicts]
) -> Iterator[Fact]:
    recorded = [column for column in verdicts if row.cells[column.index] in verdicts[column]]
    weight = _checked_weight(reader, row, place, list(verdicts)) if recorded else None
    if weight is None or len(recorded) < len(verdicts):
        reader.ledger.note("blank", row.times)
    if weight is None:
        return
    for column in recorded:
        value = row.cells[column.index]
        verdict = verdicts[column][value]
        if isinstance(verdict, str):
            reader.ledger.problem(
                f"{reader.table.locate(row, column)}: {quoted(value)} {verdict}. Correct it, or leave such "
                f"rows out with the filter {quoted(f'{column.name}!={value}')}."
            )
        outcome = _outcome_label(place.outcome, column, several=len(verdicts) > 1)
        events = weight.people if verdict is True else 0
        yield Fact(row, place._replace(outcome=outcome), events, weight.total)


def _outcome_label(measure: str, column: Column, *, several: bool) -> str:
    if measure and several:
        return f"{measure}: {column.name}"
    return measure or column.name


def _checked_weight(reader: CountReader, row: Row, place: Place, outcomes: list[Column]) -> _Weight | None:
    """A row's weight, with any fault recorded. None for a person whose follow-up time is blank."""
    if reader.choices.count:
        reader.check_repeat(row, (place, *(key(row.cells[column.index]) for column in outcomes)))
    try:
        return _weight(reader, row)
    except (Unusable, Withheld) as error:
        if isinstance(error, Withheld) and not reader.choices.count:
            return None
        reader.report_cell(row, place, error)
        return _Weight(people=0, total=0)


def _weight(reader: CountReader, row: Row) -> _Weight:
    table, choices = reader.table, reader.choices
    people = row.times
    if choices.count:
        people *= reader.cells.whole(row, table[choices.count])
    if choices.person_time:
        return _Weight(people, total=row.times * reader.cells.years(row, table[choices.total[0]]))
    return _Weight(people, total=people)
