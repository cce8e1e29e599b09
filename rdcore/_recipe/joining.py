"""More about the same people: another table's rows, matched to them by ID. No person is added or dropped."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import polars as pl

from rdcore._errors import InputError, listed, quoted
from rdcore._people.columns import Ints
from rdcore._read.sheet import ROW
from rdcore._recipe import by_person
from rdcore._recipe.coding import coded
from rdcore._recipe.column import Column
from rdcore._recipe.filters import Filter, filters_by_column, passing
from rdcore._recipe.ids import IDENTITY, PERSON, digits_of, identities, persons, told_apart
from rdcore._recipe.recipe import Recipe
from rdcore._recipe.stacking import labelled_starts
from rdcore._recipe.table import FATE, FATES, IS_LEFT, ONCE, TIMES, Table
from rdcore._recipe.widened import Extra, Widened, widened

_FEW = 0.05


@dataclass(frozen=True, eq=False)
class Join:
    label: str
    table: Table  # under the names and keys that its columns have beside the list's
    id: Column
    people: Ints  # for each row of the list, its person; 0 for a title or a note
    owners: Ints  # for each of its own rows, the person that it is about, or 0
    picked: Ints  # the same, for the rows that pass its filters
    near: Ints  # the places of its rows that match somebody only by the digits of their IDs
    filters: Sequence[Filter] = ()

    @cached_property
    def unmatched(self) -> int:
        return int(np.count_nonzero(self.table.scanned()[FATE].is_null().to_numpy() & (self.owners == 0)))

    @cached_property
    def _without_rows(self) -> Ints:
        lacking = self.people[~by_person.has_rows(self.picked, self.people)]
        return np.flatnonzero(np.bincount(lacking)[1:]) + 1

    @property
    def is_partial(self) -> bool:
        """Whether many people have no row in it, as in a file of events."""
        return len(self._without_rows) > _FEW * int(np.count_nonzero(self.people))

    @cached_property
    def has_several(self) -> bool:
        """Whether anybody has more than one row in it."""
        return bool((np.bincount(self.owners)[1:] > 1).any())

    def rows(self, names: Iterable[str]) -> pl.DataFrame:
        """Its rows, each with its person, and a blank one for each person who has none."""
        own = self.table.rows(names, each=True).with_columns(pl.Series(PERSON, self.picked))
        blanks = pl.DataFrame({PERSON: self._without_rows}, {PERSON: own[PERSON].dtype}).with_columns(
            pl.lit(0, own[ROW].dtype).alias(ROW),
            pl.lit(None, FATES).alias(FATE),
            *(pl.lit("", each.dtype).alias(each.name) for each in own.drop(ROW, FATE, TIMES, PERSON)),
            ONCE,
        )
        return pl.concat([own, blanks.select(own.columns)])

    def values(self, name: str) -> dict[str, int]:
        """The rows that have each value. Those that match nobody are never read."""
        found = coded(self.table.column(name)).tally(self.picked > 0)
        if len(self._without_rows):
            found[""] = found.get("", 0) + len(self._without_rows)
        return found

    def holds(self, name: str) -> bool:
        return any(each.name == name and each is not self.id for each in self.table.columns)

    def holds_outcome(self, recipe: Recipe) -> bool:
        found = map(self.table.find, recipe.named("outcome", "same_event"))
        return any(each not in (None, self.id) for each in found)


def _renamed(other: Table, label: str, taken: Table, place: int) -> Table:
    """The table, with no name or key that the list has already."""
    suffix = f" (joined{f' {place + 1}' if place else ''})"
    columns = [
        replace(each, name=each.name + suffix * bool(taken.find(each.name)), key=f"j{place}_{each.key}")
        for each in other.columns
    ]
    keys = [pl.col(old.key).alias(new.key) for old, new in zip(other.columns, columns, strict=True)]
    return replace(
        other,
        columns=columns,
        sample=other.sample.select(ROW, FATE, *keys),
        scan=None if other.scan is None else other.scan.select(ROW, FATE, *keys),
        starts=labelled_starts(other, label),
        are_files=True,
    )


def _owners(people: Ints, mine: pl.Series, theirs: pl.Series) -> Ints:
    """For each of another table's rows, the person who has its number, or 0. No two people have one."""
    listed = pl.LazyFrame({IDENTITY: mine, PERSON: people}).filter(pl.col(PERSON) > 0)
    matches = theirs.to_frame().lazy().with_row_index("place").join(listed, on=IDENTITY)
    places, found = matches.select("place", PERSON).collect()
    owners = np.zeros(len(theirs), people.dtype)
    owners[places.to_numpy()] = found.to_numpy()
    return owners


def _join(table: Table, other: Table, own_names: list[str], label: str, recipe: Recipe) -> Join:
    names, listed_rows = recipe.named("id", "id_within"), table.scanned()
    people = persons(table, names) * listed_rows[FATE].is_null().to_numpy()
    each_once = people * (people == listed_rows[ROW].to_numpy())
    mine, theirs = told_apart(identities(table, names), identities(other, own_names))
    owners = _owners(each_once, mine, theirs)
    near = np.zeros_like(owners)
    if not names[1:] and recipe.id_letters != "keep" and theirs.count() > np.count_nonzero(owners):
        digits = digits_of(table, names[0]).set(pl.Series(each_once == 0), None)
        near = _owners(each_once * digits.is_unique().to_numpy(), digits, digits_of(other, own_names[0]))
        near[owners > 0] = 0
    if recipe.id_letters == "ignore":
        owners += near
    if recipe.blank_ids == "above":
        is_blank = pl.col(other[own_names[0]].key).str.strip_chars().fill_null("") == ""
        rows = other.scanned(is_blank=is_blank & IS_LEFT).with_columns(pl.Series(PERSON, owners))
        above = pl.when(~pl.col("is_blank")).then(PERSON).forward_fill().fill_null(0)
        owners = rows.select(above).to_series().to_numpy()
    column, own = table[names[0]], other[own_names[0]]
    if not owners.any():
        raise InputError(
            f"Nobody in {quoted(label)} matches the list. Its column {quoted(own.name)} holds such as "
            f"{listed(own.labels[:3])}, and the list's {quoted(column.name)} such as "
            f"{listed(column.labels[:3])}. Choose columns that hold the same IDs.",
            field="join_id",
        )
    return Join(label, other, own, people, owners, picked=owners, near=np.flatnonzero(near))


def _with_joins(base: Table, joins: Sequence[Join]) -> Widened:
    extras = []
    for join in joins:
        columns = [each for each in join.table.columns if each is not join.id]
        rows = join.table.rows((each.name for each in columns), each=True)
        for column in columns:
            firsts = by_person.first_filled(rows[column.key], join.picked, join.people).fill_null("")
            extras.append(Extra(column, firsts, partial(join.values, column.name)))
    return replace(widened(base, extras), joins=joins)


def joined(base: Table, others: Mapping[str, Table], recipe: Recipe) -> Widened:
    """The list with the other tables' columns beside its own."""
    names, table = recipe.named("id", "id_within"), _with_joins(base, ())
    for place, (label, other) in enumerate(others.items()):
        wanted = [recipe.join_id[place], *names[1:]]
        if absent := [name for name in wanted if not other.find(name)]:
            problem = f"{quoted(label)} has no column {listed(absent)}, which is needed to match its rows."
            raise InputError(
                f"{problem} It has {listed(each.name for each in other.columns)}.", field="join_id"
            )
        if len(other.columns) == len(wanted):
            problem = f"{quoted(label)} holds only IDs, so it says nothing more about anybody."
            raise InputError(f"{problem} If it is a roster, add it as more people.", field="add")
        renamed = _renamed(other, label, table, place)
        own_names = [renamed.columns[other.columns.index(other[name])].name for name in wanted]
        table = _with_joins(base, [*table.joins, _join(base, renamed, own_names, label, recipe)])
    return table


def with_rows_picked(table: Widened, recipe: Recipe) -> Widened:
    """A filter picks among a joined table's rows. On a table of people's own traits, it picks people."""
    filters, joins = filters_by_column(table, recipe), []
    for join in table.joins:
        own = {name: each for name, each in filters.items() if join.holds(name)}
        if own and (join.holds_outcome(recipe) or join.has_several):
            tests = (
                pl.col(table[name].key).is_in(passing(table[name], table.values(name), each, recipe)[0])
                for name, each in own.items()
            )
            passes = join.table.rows(own, each=True).select(pl.all_horizontal(tests)).to_series()
            picked = join.owners * passes.to_numpy()
            join = replace(join, picked=picked, filters=[one for each in own.values() for one in each])
        joins.append(join)
    return _with_joins(table.base, joins) if any(each.filters for each in joins) else table


def check_roles(table: Table, recipe: Recipe) -> None:
    """Refuse the roles that a joined column cannot have."""
    for join in table.joins:
        of_events = join.is_partial and (recipe.is_dated or recipe.blank_is_no) and join.holds_outcome(recipe)
        for role in ("arm", "group", "cluster", "adjust_for", "breakdown") if of_events else ():
            for name in filter(join.holds, recipe.named(role)):
                raise InputError(
                    f"Column {quoted(name)} is in {quoted(join.label)}, the file of events, so only those "
                    "with an event have it. It cannot say who people were. Choose a column of the list.",
                    field=role,
                )
        for role in ("when", "measure"):
            for name in filter(join.holds, recipe.named(role)):
                raise InputError(
                    f"Column {quoted(name)} tells a person's rows apart, so its file must come first. "
                    "Read that one, and join the list to it.",
                    field=role,
                )
