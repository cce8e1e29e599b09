"""The stages that turn a client list's rows into the people counted."""

from dataclasses import replace

import numpy as np

from rdcore._intake.choices import LABEL_FIELDS, NUMBER_FIELDS, Choices
from rdcore._intake.clients.filtering import filtered
from rdcore._intake.clients.roster import Roster
from rdcore._intake.clients.same_person import merged, persons_in, varies
from rdcore._intake.clients.variables import as_categories
from rdcore._intake.clients.window import with_window
from rdcore._intake.detect.same_person import Repeats, choose_id
from rdcore._intake.grid.model import Progress
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.filters import parse_filters
from rdcore._intake.table.model import Table


def counting_columns(choices: Choices) -> list[str]:
    """The columns that decide where a person is counted."""
    return choices.named(*LABEL_FIELDS, *NUMBER_FIELDS, "population_column")


def everybody(table: Table, choices: Choices, extra: list[str], ledger: Ledger, progress: Progress) -> Roster:
    """Every row of data, with the columns in use read in one pass."""
    names = counting_columns(choices)
    filtered_by = [each.column for each in parse_filters(table, choices)]
    columns = table.whole.coded([*names, *filtered_by, *choices.named("start_date"), *extra], progress)
    roster = Roster(table, choices, np.arange(len(columns[0].codes)))
    is_header = np.full(len(roster), table.unread)  # a shorter file's repeated headers are already gone
    for name, (codes, values) in zip(names, columns, strict=False):
        is_header &= codes == (values.index(name) if name in values else -1)
    ledger.note("text_rows", int(is_header.sum()))
    return roster.of(~is_header) if is_header.any() else roster


def _is_one_person_each(roster: Roster, id_name: str) -> bool:
    """Whether an ID's rows are one person's as far as filters go: it was named, or no ID has two arms."""
    arm = roster.choices.arm
    return (
        bool(roster.choices.id or not arm) or not varies(roster, persons_in(roster, id_name), arm or "").any()
    )


def passing(roster: Roster, id_name: str, ledger: Ledger) -> Roster:
    """The rows that pass the filters."""
    where = parse_filters(roster.table, roster.choices)
    by_person = id_name and _is_one_person_each(roster, id_name)
    return filtered(roster, where, id_name if by_person else "", ledger)


def with_id_settled(roster: Roster, id_name: str) -> Choices:
    """The choices with the ID, if it repeats among these rows."""
    choices = roster.choices
    persons = persons_in(roster, id_name, choices.named("when", "measure"))
    if not len(several := np.flatnonzero(persons.row_counts > 1)):
        return choices
    chosen = choices.named("arm", "group", "cluster", "outcome", "start_date")
    repeats = Repeats(
        id_name=id_name,
        example=roster.coded(id_name).texts(persons.order[persons.starts[several[:1]]])[0],
        differing=next((name for name in chosen if varies(roster, persons, name).any()), ""),
    )
    return choose_id(roster.table, choices, repeats)


def people_of(roster: Roster, choices: Choices, id_name: str, ledger: Ledger) -> Roster:
    """One entry for each person, with the window applied."""
    roster = replace(roster, choices=choices)
    if id_name and choices.id:
        roster = merged(roster, persons_in(roster, id_name, choices.named("when", "measure")), ledger)
    if not choices.window:
        return roster
    followed = with_window(roster, ledger)
    if choices.group and roster.table.find(choices.group):
        ledger.note("not_yet_followed", 0, *_groups_lost(roster, followed, choices.group))
    return followed


def _groups_lost(before: Roster, after: Roster, name: str) -> list[str]:
    """Such as a site that opened last quarter."""
    had, has = (as_categories(each.table[name], each.coded(name)) for each in (before, after))
    return [had.labels[at] for at in np.flatnonzero((had.counts > 0) & (has.counts == 0)).tolist() if at]
