"""Filters on a client list. One that picks rows applies first; any other applies to the whole person."""

from collections.abc import Sequence

import numpy as np

from rdcore._intake import vocabulary as v
from rdcore._intake.clients.roster import Roster
from rdcore._intake.clients.same_person import first_filled, lending, persons_in, varies
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.table import filters
from rdcore._intake.table.filters import Filter
from rdcore._intake.words import has
from rdcore._people.columns import Ints
from rdcore._people.persons import Persons
from rdcore._study import MAX_GROUPS


def _picks_rows(roster: Roster, persons: Persons, where: Filter) -> bool:
    """Whether a filter chooses among a person's rows, as one on a visit or a survey wave does."""
    choices, column = roster.choices, roster.table[where.column]
    if column.name in choices.named("arm", "outcome", "when", "measure"):
        return True
    if column.name == choices.start_date or has(column.words, v.PLACES, v.TRAITS, v.AGES):
        return False
    if where.compares and not (has(column.words, v.OCCASIONS) or column.holds_dates):
        return False
    return bool(2 * varies(roster, persons, column.name).sum() > (persons.row_counts > 1).sum())


def _passing(roster: Roster, where: Filter, ledger: Ledger, by_row: Ints | None = None) -> Roster:
    """Those who pass. `by_row` names, for each, the row whose value is judged in place of its own."""
    table, column = roster.table, roster.column(where.column)
    if filters.adds_up(column, where):
        return roster
    verdicts = filters.verdicts_on(table, column, where, roster.choices, ledger)
    judged = roster if by_row is None else roster.of(by_row)
    codes, values = judged.coded(where.column)
    unjudged = np.array([isinstance(verdicts[value], str) for value in values])[codes]
    if unjudged.any():
        at = int(unjudged.argmax())
        row, value = Row(int(judged.numbers[at]), ()), values[codes[at]]
        raise filters.cannot_judge(table, row, table[where.column], value, verdicts[value])
    if len(values) <= MAX_GROUPS:
        sizes = np.bincount(codes, minlength=len(values)).tolist()
        filters.note_near_misses(where, dict(zip(values, sizes, strict=True)), ledger)
    fails = np.array([not verdicts[value] for value in values])[codes]
    return roster.leaving_out(fails, "filtered", ledger, str(where))


def _by_person(roster: Roster, where: Filter, id_name: str, ledger: Ledger) -> Roster:
    persons = persons_in(roster, id_name)
    return _passing(roster, where, ledger, persons.for_rows(first_filled(roster, persons, where.column)))


def filtered(roster: Roster, where: Sequence[Filter], id_name: str, ledger: Ledger) -> Roster:
    """The rows that pass every filter. `id_name` is "" where each row stands alone."""
    on_people: list[Filter] = []
    if id_name:
        persons = persons_in(roster, id_name)
        on_people = [each for each in where if not _picks_rows(roster, persons, each)]
        # An arm or a county that only the first visit records still holds for the visit that is picked.
        steady = [*roster.choices.named("arm", "group", "cluster"), *(each.column for each in on_people)]
        roster = lending(roster, persons, steady)
    for each in sorted(where, key=on_people.__contains__):
        roster = (
            _by_person(roster, each, id_name, ledger) if each in on_people else _passing(roster, each, ledger)
        )
        if not len(roster):
            raise filters.nothing_passes(roster.table, where)
    return roster
