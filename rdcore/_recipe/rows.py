"""The account of every row: each ends as counted, or as left out for one reason."""

import copy
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import get_args

import polars as pl

from rdcore._errors import InputError, listed, quoted
from rdcore._people.columns import Ints
from rdcore._read.sheet import ROW
from rdcore._recipe import by_person, coding
from rdcore._recipe.column import Column
from rdcore._recipe.ids import PERSON
from rdcore._recipe.recipe import Recipe
from rdcore._recipe.table import FATE, FATES, IS_LEFT, TIMES, Fate, Table
from rdcore._study import ByArm, Count, Note, NoteKind
from rdcore._study.curve import NamedWindow

_MOST_PROBLEMS = 20


START, ARM, GROUP, PERIOD = "start", "arm", "group", "period"


# The names of each outcome's columns, given its position
had = "had{}".format  # whether a row had it, or null where that is not known
happened = "happened{}".format  # the same over time, inside the window or after it
time_seen = "time_seen{}".format  # the days until that, or else until the last sight of the person
unfollowed = "unfollowed{}".format  # who lacks a dated one by design, and so was not lost
# Given a column's name: who passed its filter on whole people, or null for those already left out
passes = "passes {}".format


def fate_counts(frame: pl.DataFrame) -> dict[Fate | None, int]:
    """How many rows have each fate. Those counted come last, under None."""
    return dict(frame.group_by(FATE).agg(pl.col(TIMES).sum()).sort(FATE, nulls_last=True).iter_rows())


class Rows:
    """A table's rows while a Recipe is applied to them, with the notes and problems that it gives rise to."""

    def __init__(self, table: Table, recipe: Recipe, frame: pl.DataFrame) -> None:
        self.table, self.recipe, self.frame = table, recipe, frame
        self._locate = table.locate
        self._names: dict[NoteKind, dict[str, None]] = {}
        self._counts: Counter[NoteKind] = Counter()
        self._whole_notes: list[Note] = []
        self._problems: dict[tuple[int, str], str] = {}
        self._unlisted: Counter[str] = Counter()
        self.unit: str | None = None  # where anybody has several rows, the column that tells whose each is
        self.order: Ints | None = None  # and the rows' places, in the order in which values are taken
        self.earlier: dict[int, pl.DataFrame] = {}  # with an ID: whose events came before the start, and when
        self.periods: list[str] = []  # of a series, in order
        self.losses: list[ByArm[Count]] = []
        self.windows: list[NamedWindow] = []  # where people count for as long as they were seen

    def behind(self, *columns: Column) -> "Rows":
        """The rows that hold some columns: these, or a joined file's. Notes and problems are shared."""
        join = self.table.join_holding(columns[0].name)
        if any(self.table.join_holding(each.name) is not join for each in columns):
            raise InputError(f"{listed(each.name for each in columns)} must be in the same file.")
        if join is None:
            return self
        other = copy.copy(self)
        other.frame = join.rows(each.name for each in columns)
        other.unit, other._locate = PERSON, join.table.locate
        owners, asked = self.owners(PERSON), other.frame[PERSON].to_numpy()
        other.leave_out(pl.lit(pl.Series(~by_person.has_rows(owners, asked))), "filtered")
        if START in self.frame:
            other.add(**{START: pl.lit(by_person.least(self.frame[START], owners, asked))})
        return other

    def owners(self, unit: str) -> Ints:
        """Whose each row is, or 0 once it is left out."""
        return self.frame.select(pl.col(unit) * IS_LEFT).to_series().to_numpy()

    def least(self, values: pl.Expr, behind: "Rows | None" = None) -> pl.Expr:
        """Each person's least value, among their rows that are left: these, or those `behind` them."""
        return self._gathered(by_person.least, values, behind or self)

    def most(self, values: pl.Expr, behind: "Rows | None" = None) -> pl.Expr:
        return self._gathered(by_person.most, values, behind or self)

    def _gathered(
        self, pick: Callable[[pl.Series, Ints, Ints], pl.Series], values: pl.Expr, behind: "Rows"
    ) -> pl.Expr:
        if behind.unit is None:
            return values
        own = behind.frame.with_columns(value=values)["value"]
        return pl.lit(pick(own, behind.owners(behind.unit), self.frame[behind.unit].to_numpy()))

    def add(self, **columns: pl.Expr) -> None:
        self.frame = self.frame.with_columns(**columns)

    def values(self, column: Column, where: pl.Expr = IS_LEFT) -> dict[str, int]:
        """The rows that have each value, among those that have not been left out."""
        left = self.frame.select(pl.col(column.key, TIMES).filter(where))
        return dict(left.group_by(column.key, maintain_order=True).sum().iter_rows())

    def mapped(self, column: Column, read: Callable[[str], object], kind: type[pl.DataType]) -> pl.Expr:
        """What `read` makes of each cell."""
        return coding.mapped(self.frame[column.key], read, kind)

    def numbers(self, column: Column, by_cell: Mapping[str, float | None]) -> pl.Expr:
        """Each cell's number, or null where it has none."""
        return self.mapped(column, by_cell.get, pl.Float64)

    def any(self, where: pl.Expr | bool = True) -> bool:
        """Whether this holds for any row that has not been left out."""
        return bool(self.frame.select((IS_LEFT & where).any()).item())

    def how_many(self, where: pl.Expr | bool = True) -> int:
        return int(self.frame.select(pl.col(TIMES).filter(IS_LEFT & where).sum()).item())

    def leave_out(self, where: pl.Expr, fate: Fate, named_by: str | None = None) -> None:
        """`named_by` is a column of the frame, whose labels the note on those rows then gives."""
        where = IS_LEFT & where
        if named_by:
            names = self.frame.select(pl.col(named_by).filter(where).unique(maintain_order=True)).to_series()
            self.name(fate, names)  # type: ignore[arg-type]
        self.add(**{FATE: pl.when(where).then(pl.lit(fate, FATES)).otherwise(FATE)})

    def name(self, kind: NoteKind, names: Iterable[str]) -> None:
        """Add names to the note of this kind. With none, there is no note."""
        for name in filter(None, names):
            self._names.setdefault(kind, {})[name] = None

    def count(self, kind: NoteKind, rows: int) -> None:
        self._counts[kind] += rows

    def note(self, kind: NoteKind, *names: str, count: int = 0) -> None:
        """Add a note that is not merged with others of its kind."""
        if (note := Note(kind=kind, names=names, count=count)) not in self._whole_notes:
            self._whole_notes.append(note)

    def has_note(self, kind: NoteKind) -> bool:
        return any(note.kind == kind for note in self._whole_notes)

    def notes(self) -> list[Note]:
        """In the order in which NoteKind lists them."""
        fates = fate_counts(self.frame)
        above = fate_counts(self.table.unturned.rows([])) if self.table.unturned else fates
        counts: Counter[str] = Counter({fate or "rows_used": rows for fate, rows in fates.items()})
        counts["text_rows"] = above.get("title", 0) + above.get("note", 0)
        for kind, rows in self._counts.items():
            counts[kind] += rows
        kinds = get_args(NoteKind)
        merged = [
            Note(kind=kind, count=counts[kind], names=tuple(self._names.get(kind, ())))
            for kind in kinds
            if counts[kind] or kind in self._names
        ]
        return sorted([*merged, *self._whole_notes], key=lambda note: kinds.index(note.kind))

    def problem(self, where: pl.Expr, column: Column, why: str | Mapping[str, str]) -> None:
        """Keep reasons to refuse the file, to give them all at once. `why` follows the cell's text."""
        places = (self.table[name].key for name in self.recipe.named("group", "cluster"))
        labels = [each for each in places if each in self.frame]
        found = self.frame.filter(IS_LEFT & where)
        self._unlisted[column.key] += max(len(found) - _MOST_PROBLEMS, 0)
        for row in found.head(_MOST_PROBLEMS).iter_rows(named=True):
            cell = row[column.key]
            whose = "".join(f", for {quoted(row[each])}" for each in labels if row[each])
            said = f"{quoted(cell) if cell else 'a blank'} {why if isinstance(why, str) else why[cell]}"
            problem = f"{self._locate(row[ROW])}, column {column.title}{whose}: {said}."
            self._problems.setdefault((row[ROW], column.key), problem)

    def problems(self, column: Column, why: Mapping[str, str]) -> None:
        """The same, for each row that has one of these values."""
        if why:
            self.problem(pl.col(column.key).is_in(list(why)), column, why)

    def refuse_if_needed(self) -> None:
        problems = [self._problems[place] for place in sorted(self._problems)]
        if more := max(len(problems) - _MOST_PROBLEMS, 0) + self._unlisted.total():
            problems[_MOST_PROBLEMS:] = [f"There are {more:,} more like these."]
        if problems:
            raise InputError(*problems)
