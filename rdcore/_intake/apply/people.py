"""Rows that name an outcome → facts: one person each, or as many as their count says."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._intake.apply.cells import Unusable, Withheld
from rdcore._intake.apply.counts import CountReader
from rdcore._intake.apply.places import Fact, Place
from rdcore._intake.apply.verdicts import Verdicts, verdicts_of
from rdcore._intake.grid.model import Row
from rdcore._intake.table.model import Column
from rdcore._intake.words import is_margin, is_missing, key


class _Weight(NamedTuple):
    """How many people a row stands for, and what it adds to the total."""

    people: int
    total: Fraction | int


def people_facts(reader: CountReader) -> Iterator[Fact]:
    """A fact for each outcome that is recorded in each row."""
    table, choices = reader.table, reader.choices
    columns = [table[name] for name in choices.outcome]
    if len(set(columns)) < len(columns):
        raise InputError("One outcome column is chosen twice. Choose each once.")
    verdicts = verdicts_of(table, choices)
    for row, place in reader.placer.placed():
        yield from _row_facts(reader, row, place, verdicts)


def outcome_order(reader: CountReader, facts: Iterable[Fact]) -> list[str]:
    """The outcomes in the order in which they were chosen, since names and costs are given in that order."""
    counted = {fact.place.outcome for fact in facts}
    columns = [reader.table[name] for name in reader.choices.outcome]
    measures = list(dict.fromkeys(reader.placer.measures.values())) or [""]
    label = partial(_outcome_label, several=len(columns) > 1)
    for column in columns:
        if counted.isdisjoint(label(measure, column) for measure in measures):
            raise InputError(
                f"{reader.table.sheet}Column {column.title} has no answer for anybody who is counted. "
                "Choose the other outcomes without it."
            )
    labels = (label(measure, column) for measure in measures for column in columns)
    return [each for each in labels if each in counted]


def _row_facts(
    reader: CountReader, row: Row, place: Place, verdicts: dict[Column, Verdicts]
) -> Iterator[Fact]:
    recorded = [column for column in verdicts if row.cells[column.index] in verdicts[column]]
    weight = _checked_weight(reader, row, place, list(verdicts)) if recorded else None
    if weight is None or len(recorded) < len(verdicts):
        _note_unrecorded(reader, row, verdicts)
    if weight is None:
        return
    for column in recorded:
        value = row.cells[column.index]
        verdict = verdicts[column][value]
        if isinstance(verdict, str):
            reader.ledger.problem(
                f"{reader.table.locate(row, column)}: {quoted(value)} {verdict}. Correct it in the file, "
                "or say which values count as the outcome. Leaving such rows out could bias the result."
            )
        outcome = _outcome_label(place.outcome, column, several=len(verdicts) > 1)
        events = weight.people if verdict is True else 0
        yield Fact(row, place._replace(outcome=outcome), events, weight.total)


def _note_unrecorded(reader: CountReader, row: Row, verdicts: dict[Column, Verdicts]) -> None:
    """Note a row that lacks an outcome, by what it says in its place if it says anything."""
    cells = [row.cells[c.index] for c in verdicts if row.cells[c.index] not in verdicts[c]]
    said = [cell for cell in cells if not (is_missing(cell) or is_margin(cell))]
    reader.ledger.leave_out("non_answers" if said else "blank", row, *said)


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
