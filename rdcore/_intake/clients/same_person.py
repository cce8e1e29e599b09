"""Rows that share an ID → one person."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from rdcore._intake.apply.verdicts import verdicts_of
from rdcore._intake.clients.roster import Roster
from rdcore._intake.clients.window import days_in, unknown_in
from rdcore._intake.ledger import Ledger
from rdcore._intake.words import is_missing, is_no_id, key
from rdcore._people.columns import Ints, Mask, combinations
from rdcore._people.persons import Persons
from rdcore._people.window import NO_DATE


def _is_blank(value: str) -> bool:
    return not value[-1:].isdigit() and is_missing(value)


def _codes_by_meaning(
    values: Sequence[str], same: Callable[[str], object], is_blank: Callable[[str], bool]
) -> Ints:
    """A code for each value that its other spellings share, with 0 for one that says "missing"."""
    codes: dict[object, int] = {}
    return np.array(
        [0 if is_blank(each) else codes.setdefault(same(each), len(codes) + 1) for each in values]
    )


def meanings(roster: Roster, name: str, *, is_id: bool = False) -> Ints:
    """Each row's code in a column, the same for all spellings of a value and 0 for a missing one."""
    codes, values = roster.coded(name)
    same, is_blank = (key, is_no_id) if is_id else (roster.table[name].key, _is_blank)
    shared: Ints = roster.table.kept(
        ("meanings", name, is_id), lambda: _codes_by_meaning(values, same, is_blank)
    )[codes]
    return shared


def persons_in(roster: Roster, id_name: str, apart: Sequence[str] = ()) -> Persons:
    """Each person's rows, by start, kept apart by the `apart` columns. A row with no ID is alone."""
    ids = meanings(roster, id_name, is_id=True)
    ids = np.where(ids > 0, ids, ids.max() + 1 + np.arange(len(ids)))
    columns = [ids, *(meanings(roster, name) for name in apart)]
    _, person = combinations([(codes, int(codes.max()) + 1) for codes in columns])
    start = roster.choices.start_date
    return Persons.of(person, days_in(roster, start) if start else None)


def varies(roster: Roster, persons: Persons, name: str) -> Mask:
    """Whether each person has more than one value in a column."""
    return persons.vary(meanings(roster, name))


def first_filled(roster: Roster, persons: Persons, name: str) -> Ints:
    """The place in the roster of each person's first row with a value in this column."""
    weights = (meanings(roster, name) > 0).astype(int) + (roster.coded(name).codes > 0)
    return persons.heaviest_row(weights)


def lending(roster: Roster, persons: Persons, names: Sequence[str]) -> Roster:
    """The rows with each blank in these columns filled from the same person's other rows."""
    lent = {
        name: np.where(
            meanings(roster, name) > 0,
            roster.rows,
            roster.rows[persons.for_rows(first_filled(roster, persons, name))],
        )
        for name in names
    }
    return replace(roster, pick=lambda name: lent.get(name, roster.rows))


def _weight(verdict: bool | str | None) -> int:
    """A value that must be refused outweighs the event, which outweighs its absence, and that a blank."""
    if isinstance(verdict, str):
        return 3
    return 0 if verdict is None else 1 + verdict


def _answer_weights(roster: Roster, name: str) -> Ints:
    table, _ = roster.tallied(roster.choices.outcome)
    verdicts = verdicts_of(table, roster.choices)[table[name]]
    codes, values = roster.coded(name)
    weights: Ints = np.array([2 * _weight(verdicts.get(value)) + bool(value) for value in values])[codes]
    return weights


def _date_weights(roster: Roster, persons: Persons, name: str) -> Ints:
    """The first event from a person's start weighs most. One before it is history, and so is no event."""
    start = persons.for_rows(persons.least(days_in(roster, roster.choices.start_date or "")))
    days = days_in(roster, name)
    return np.where((start <= days) & (days < NO_DATE), 2 * NO_DATE - days, ~unknown_in(roster, name))


def merged(roster: Roster, persons: Persons, ledger: Ledger) -> Roster:
    """The roster with one entry for each person. Anyone in two arms is left out."""
    choices, firsts = roster.choices, persons.order[persons.starts]

    @cache
    def pick(name: str) -> Ints:
        if name not in choices.outcome:
            return roster.picked(name)[first_filled(roster, persons, name)]
        weights = _date_weights(roster, persons, name) if choices.window else _answer_weights(roster, name)
        return roster.rows[persons.heaviest_row(weights)]

    if len(others := np.delete(roster.numbers, firsts)):
        ledger.leave_out_rows("same_person", others, choices.id or "")
    differs = cache(lambda name: bool(varies(roster, persons, name).any()))
    people = replace(roster, rows=roster.rows[firsts], pick=pick, varies=differs)
    return (
        people.leaving_out(varies(roster, persons, choices.arm), "both_arms", ledger)
        if choices.arm
        else people
    )
