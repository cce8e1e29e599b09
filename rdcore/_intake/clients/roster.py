"""Those of a client list's people who are still being counted, and the columns behind them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import Choices
from rdcore._intake.clients import variables
from rdcore._intake.grid.batches import Coded
from rdcore._intake.grid.model import Request, Row, check_distinct
from rdcore._intake.ledger import Ledger
from rdcore._intake.limits import MAX_PROBLEMS
from rdcore._intake.table.model import Column, Table
from rdcore._people.columns import Ints, Mask, Variable, combinations
from rdcore._study import NoteKind


@dataclass(frozen=True, eq=False)
class Roster:
    table: Table
    choices: Choices
    rows: Ints  # each person's first row, counted from the table's first
    # Once a person has several rows: for a column's name, the row that gives each person's value.
    pick: Callable[[str], Ints] | None = None
    varies: Callable[[str], bool] = lambda _: False  # whether some person's rows differ in a column
    derived: Mapping[str, Coded] = field(default_factory=dict)  # columns that stand in for the file's

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def numbers(self) -> Ints:
        """Each person's row, as the file's owner numbers it."""
        return self.table.whole.numbers(self.rows)

    def of(self, people: Mask | Ints) -> "Roster":
        """The roster of some of these people."""
        pick = self.pick
        derived = {name: each._replace(codes=each.codes[people]) for name, each in self.derived.items()}
        narrowed = pick and (lambda name: pick(name)[people])
        return replace(self, rows=self.rows[people], pick=narrowed, derived=derived)

    def picked(self, name: str) -> Ints:
        """The row that gives each person's value in a column."""
        return self.pick(name) if self.pick else self.rows

    def _in_file(self, name: str) -> Coded:
        return self.table.whole.coded([name])[0]

    def coded(self, name: str) -> Coded:
        """Each person's text in a column."""
        if name in self.derived:
            return self.derived[name]
        codes, values = self._in_file(name)
        return Coded(codes[self.picked(name)], values)

    def column(self, name: str) -> Column:
        """A column with a row for each different value in the whole file."""
        rows = [Row(0, (value,)) for value in self._in_file(name).values]
        return Column(self.table[name].heading, 0, rows)

    def typed(self, name: str, *, as_dates: bool = False) -> variables.Typed:
        """A column of the whole file, typed once."""
        choices, make = self.choices, variables.as_dates if as_dates else variables.typed
        asked = "typed", name, as_dates, choices.date_order, name in choices.codes
        # The first rows of a long file may all be blank in this column.
        column = self.table[name] if self.table[name].values else self.column(name)
        return self.table.kept(asked, lambda: make(self.table, column, self._in_file(name), choices))

    def variable(self, name: str, *, as_dates: bool = False) -> Variable:
        """Each person's value in a column. A cell that cannot be read is refused, by its row."""
        typed, picked = self.typed(name, as_dates=as_dates), self.picked(name)
        if typed.problems:
            self._refuse(name, picked, typed.problems)
        return typed.variable.of(picked)

    def _refuse(self, name: str, picked: Ints, problems: Mapping[int, str]) -> None:
        (codes, values), ledger = self._in_file(name), Ledger()
        bad = picked[np.isin(codes[picked], list(problems))]
        found, firsts, times = np.unique(codes[bad], return_index=True, return_counts=True)
        numbers = self.table.whole.numbers(bad[firsts])
        for number, code, count in sorted(zip(numbers.tolist(), found.tolist(), times.tolist(), strict=True))[
            : MAX_PROBLEMS // 4
        ]:
            where = self.table.locate(Row(number, (), count), self.table[name])
            ledger.problem(f"{where}: {quoted(values[code])} {problems[code]}.")
        if len(found) > MAX_PROBLEMS // 4:
            ledger.problem(f"In all, {len(bad):,} cells of this column cannot be read.")
        ledger.refuse_if_needed()

    def tallied(self, names: Iterable[str]) -> tuple[Table, Ints]:
        """The table of these columns with alike people merged, and each person's place in it."""
        if not len(self):
            raise InputError(f"{self.table.sheet}No row has all its values, so nothing can be compared.")
        headings = [self.table.headings[at] for at in sorted(set(self.table.indexes(names)))]
        columns = [self.coded(heading.name) for heading in headings]
        firsts, places = combinations([(each.codes, len(each.values)) for each in columns])
        check_distinct(len(firsts), Request((), "tallied", 0))
        cells = zip(*(each.texts(firsts) for each in columns), strict=True)
        numbers = self.table.whole.numbers(self.rows[firsts])
        rows = list(map(Row, numbers.tolist(), cells, np.bincount(places).tolist()))
        return replace(self.table, headings=headings, rows=rows, unread=False), places

    def leaving_out(self, people: Mask, why: NoteKind, ledger: Ledger, *names: str) -> "Roster":
        """The roster without these people, who are entered in the ledger by their rows."""
        ledger.leave_out_rows(why, self.table.whole.numbers(self.rows[people]), *names)
        return self.of(~people) if people.any() else self
