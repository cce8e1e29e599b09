"""A table, and what can be seen in each of its columns."""

import difflib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice, pairwise, product
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple, TypeVar

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import listed
from rdcore._intake.dates import PLACEHOLDER, readings_of
from rdcore._intake.grid.batches import collect
from rdcore._intake.grid.model import Grid, Progress, Request, Row, check_distinct, letter, tally
from rdcore._intake.numbers import NUMERIC, Shape, approximate, parse_cell
from rdcore._intake.spellings import commonest_spellings
from rdcore._intake.table.whole import Whole
from rdcore._intake.words import Words, has, is_missing, key, meaning, only, words, yes_or_no

_Kept = TypeVar("_Kept")
_PROFILED = 200  # different values that tell a column's shape
_MOSTLY = 0.8
_LABEL_WORDS = v.PLACES | v.OTHER_GROUP_NOUNS | v.CODES | v.GROUP_WORDS


class Heading(NamedTuple):
    name: str
    position: int | None = None  # in the sheet; None for a column made by reshaping
    aliases: tuple[str, ...] = ()
    caption: str = ""  # written above the header, and no part of the name
    description: str = ""
    blank: bool = False  # the sheet has no header here, so the name is ours

    @property
    def second_alias(self) -> str:
        """The cell under the top one in a header of several rows; in any other, the name with its caption."""
        return self.aliases[1] if len(self.aliases) > 1 else ""


@dataclass(frozen=True, eq=False)
class Column:
    heading: Heading
    index: int
    rows: Sequence[Row]

    @property
    def name(self) -> str:
        return self.heading.name

    @cached_property
    def words(self) -> Words:
        return () if self.heading.blank else words(self.name)

    @cached_property
    def values(self) -> Counter[str]:
        """The filled cells in order of appearance, with how many rows hold each."""
        index = self.index
        values = Counter([row.cells[index] for row in self.rows])
        del values[""]
        return values

    @cached_property
    def untallied(self) -> Counter[str]:
        """The same, counting each row as all those that it stands for."""
        values: Counter[str] = Counter()
        for row in self.rows:
            values[row.cells[self.index]] += row.times
        del values[""]
        return values

    @cached_property
    def shape(self) -> Shape:
        """The commonest shape of number in the column, or "text" if text outweighs the numbers."""
        shapes: Counter[Shape] = Counter()
        for value, rows in islice(self.values.items(), _PROFILED):
            shape = parse_cell(value).shape
            # "18-24" hides a count in one column, and is an age band in another.
            if shape == "withheld" and re.match(r"\d", value):
                shape = "text"
            shapes[shape] += rows
        if not shapes:
            return "blank"
        if sum(shapes[shape] for shape in NUMERIC) < max(shapes["text"], 1):
            return "text"
        return max(reversed(NUMERIC), key=shapes.__getitem__)

    @cached_property
    def is_whole(self) -> bool:
        """Whether most of the column's different numbers are whole."""
        numbers = [number for number in map(approximate, self._sample) if number is not None]
        return 2 * sum(number.is_integer() for number in numbers) > len(numbers)

    @property
    def holds_whole_numbers(self) -> bool:
        """Whether the column is of bare whole numbers that are no labels, as one of counts is."""
        return self.shape == "number" and self.is_whole and not self.is_label

    @cached_property
    def holds_dates(self) -> bool:
        """Whether the recorded values are nearly all dates. Bare numbers need a header that says so."""
        recorded = [value for value in self._sample if not is_missing(value)]
        readings = [each for each in readings_of(recorded, numbers=has(self.words, v.DATED)) if each.is_date]
        return len(readings) >= _MOSTLY * len(recorded) and any(PLACEHOLDER not in each for each in readings)

    @property
    def values_repeat(self) -> bool:
        """Whether the values come twice or more on average."""
        return 2 * len(self.values) <= self.values.total()

    @cached_property
    def is_label(self) -> bool:
        """Whether the column names things, even if it does so with numbers."""
        if self.shape not in NUMERIC:
            return True
        if self.shape != "number":
            return self._headed_as_label and self.values_repeat
        return self._holds_codes() or self.is_serial or self._numbers_groups() or self._holds_years()

    @property
    def _sample(self) -> list[str]:
        return list(islice(self.values, _PROFILED))

    @property
    def _headed_as_label(self) -> bool:
        # "Number in group" counts people, and "Group number" does not.
        return only(self.words, _LABEL_WORDS, v.FILLER) and not has(self.words, v.TOTALS)

    def _holds_codes(self) -> bool:
        leading_zeros = any(re.fullmatch(r"0\d+", value) for value in self._sample)
        headed_as_code = has(self.words[-1:], v.CODES) and not has(self.words, v.FILLER)
        return leading_zeros or headed_as_code

    def _numbers_groups(self) -> bool:
        if not self._headed_as_label:
            return False
        if has(self.words, v.OFTEN_TOTALS):  # "Cohort" is a year, a number in a series, or a size
            return self.values_repeat or min(approximate(value) or 0 for value in self._sample) < 10
        return True

    def _holds_years(self) -> bool:
        years = all(re.fullmatch(r"(19|20)\d\d(\.0)?|\D+", value) for value in self._sample)
        return years and has(self.words, _LABEL_WORDS)

    @cached_property
    def is_serial(self) -> bool:
        """Whether the column just numbers the rows."""
        sample = self._sample
        if len(sample) < self._shortest_serial() or not all(map(str.isdecimal, sample)):
            return False
        if self.values.total() > len(self.values) or max(map(len, sample)) >= 20:
            return False
        return all(int(second) - int(first) == 1 for first, second in pairwise(sample))

    def _shortest_serial(self) -> int:
        """How long a run of numbers must be to be no accident. The less the header says, the shorter."""
        from_the_start = next(iter(self.values), "") in ("0", "1")
        if from_the_start and self.heading.blank:
            return 2
        if from_the_start and only(self.words, v.FILLER | {"n"}):
            return 8
        return 30

    @property
    def is_id(self) -> bool:
        """Whether the column gives each row a number or a name of its own."""
        unique = len(self.values) == self.values.total() > 8
        return self.is_serial or (unique and self.is_label and not has(self.words, v.PLACES))

    @property
    def repeats_evenly(self) -> bool:
        """Whether each value comes equally often, and more than once, as the numbers of groups do."""
        return len(self.values) > 1 and len(set(self.values.values())) == 1 < max(self.values.values())

    @cached_property
    def answers(self) -> set[bool | None]:
        """Which of yes (True), no (False) and anything else (None) the column holds."""
        return {yes_or_no(value) for value in islice(self.values, _PROFILED) if not is_missing(value)}

    @property
    def is_yes_no(self) -> bool:
        return bool(self.answers) and None not in self.answers

    @cached_property
    def key(self) -> Callable[[str], object]:
        """What tells this column's values apart. Only among yeses and noes is "1" the same as "Y"."""
        return meaning if self.is_yes_no or self.answers >= {True, False} else key

    @cached_property
    def levels(self) -> list[str]:
        """The different values, each in its commonest spelling."""
        best = commonest_spellings(self.values, self.key)
        if len(best) < len(self.values):
            best = commonest_spellings(self.untallied, self.key)
        return list(best.values())

    def recorded_levels(self, most: int) -> list[str]:
        """The different values that do not mean "missing"; none at all if there are more than `most`."""
        if len(self.values) > 10 * most + 20 or sum(map(str.isdecimal, self.values)) > most + 2:
            return []
        levels = [level for level in self.levels if not is_missing(level)]
        return levels if len(levels) <= most else []

    def find(self, value: str) -> str | None:
        """The file's spelling of a value, if the column has it."""
        same = self.key
        wanted = same(value)
        return next((level for level in self.levels if same(level) == wanted), None)

    def require(self, value: str) -> str:
        """The file's spelling of a value. One that the column lacks is refused."""
        found = self.find(value)
        if found is None:
            raise InputError(
                f"Column {self.title} has no value {quoted(value)}. It has {listed(self.levels) or 'none'}."
            )
        return found

    @property
    def title(self) -> str:
        """The column as a message names it."""
        about = self.heading.description
        return quoted(self.name) + (f" ({quoted(about)[1:-1]})" if about else "")

    @property
    def summary(self) -> str:
        """The name with its first values, to pick it out in a list."""
        shown = ", ".join(quoted(value, 24)[1:-1] for value in islice(self.values, 3))
        about = f": {self.heading.description}" if self.heading.description else ""
        return f"{self.name}{about} ({shown or 'empty'}{', …' if len(self.values) > 3 else ''})"


@dataclass(frozen=True, kw_only=True, eq=False)
class Table:
    grid: Grid
    headings: Sequence[Heading]
    rows: Sequence[Row]
    unread: bool = False  # the file goes on past `rows`
    width: int = 0  # of the header in the file
    text_rows: int = 0
    subtotals: int = 0
    breaks: Sequence[int] = ()  # numbers of the rows at which a title or a header comes again
    titles: Sequence[str] = ()  # the cells above the header, and the footnotes
    stacked: Sequence[tuple[int, str]] = ()  # each sheet's name, after what was added to its rows' numbers

    @cached_property
    def columns(self) -> list[Column]:
        return [Column(heading, index, self.rows) for index, heading in enumerate(self.headings)]

    @property
    def names(self) -> list[str]:
        return [heading.name for heading in self.headings]

    @property
    def fewest_levels(self) -> int:
        """How many values show that a column varies. A long file may be sorted, with more to come."""
        return 1 if self.unread else 2

    def indexes(self, names: Iterable[str]) -> list[int]:
        """Where each of these columns is in a row's cells."""
        return [self[name].index for name in names]

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    def __getitem__(self, name: str) -> Column:
        column = self.find(name)
        if column is None:
            names = list(self._by_name)
            close = difflib.get_close_matches(name[:200], names, 1)
            guess = f" Did you mean {quoted(close[0])}?" if close else ""
            raise InputError(
                f"{self.sheet}There is no column {quoted(name)}.{guess} The columns are {listed(names, 30)}."
            )
        return column

    def find(self, name: str) -> Column | None:
        """The one column with this name, or with another spelling of it, or with it as an alias."""
        if name in self._by_name:
            return self._by_name[name]
        spellings = [[column.name] for column in self.columns]
        aliases = [[*heading.aliases, heading.description] for heading in self.headings]
        for same, known in product((key, words), (spellings, aliases)):
            wanted = same(name)
            found = [c for c, names in zip(self.columns, known, strict=True) if wanted in map(same, names)]
            if wanted and len(found) == 1:
                return found[0]
        return None

    def cells_in(self, indexes: Sequence[int]) -> Iterator[tuple[str, ...]]:
        """Each row's cells in these columns."""
        if not indexes:
            return iter([()] * len(self.rows))
        cells = [row.cells for row in self.rows]
        return zip(*(map(itemgetter(i), cells) for i in indexes), strict=True)

    def pairs(self, first: Column, second: Column) -> Counter[tuple[str, ...]]:
        """How many rows have each pair of cells in two columns."""
        indexes = first.index, second.index
        return self.kept(("pairs", indexes), lambda: Counter(self.cells_in(indexes)))

    def with_rows(self, rows: Iterable[Row]) -> "Table":
        """The table with only these rows. With all of them it is this table, which keeps what it knows."""
        kept = list(rows)
        return self if kept == self.rows else replace(self, rows=kept)

    @property
    def sheet(self) -> str:
        """The start of a message about this table: its sheet, if it has one."""
        if self.stacked:
            return ""
        return f"Sheet {quoted(self.grid.name)}: " if self.grid.name else ""

    def locate(self, row: Row, column: Column) -> str:
        """Where a cell is, for a message."""
        parts = self.stacked or [(0, self.grid.name)]
        added, sheet_name = max((part for part in parts if part[0] < row.number), default=parts[0])
        sheet = f"Sheet {quoted(sheet_name)}, row" if sheet_name else "Row"
        alike = f" (and {row.times - 1:,} more like it)" if row.times > 1 else ""
        position = column.heading.position
        name = column.title
        if position is not None and not (self.grid.headed or column.heading.blank or self.stacked):
            name = f"{letter(position)} {name}"
        return f"{sheet} {row.number - added:,}{alike}, column {name}"

    @cached_property
    def _kept(self) -> dict[object, Any]:
        return {}

    def kept(self, name: object, make: Callable[[], _Kept]) -> _Kept:
        """What `make` gives, worked out once for as long as the table lasts."""
        if name not in self._kept:
            self._kept[name] = make()
        found: _Kept = self._kept[name]
        return found

    @cached_property
    def whole(self) -> Whole:
        """Every row of the file, a column at a time."""
        places = {column.name: (column.index, column.heading.position or 0) for column in self.columns}
        return Whole(self.grid, self.rows, places, self.width if self.unread else None)

    def load(self, names: Iterable[str], progress: Progress, *, tallied: bool) -> "Table":
        """The table of every row of the file, in these columns only. `tallied` merges rows that are alike."""
        indexes = sorted(set(self.indexes(names)))
        headings = [self.headings[index] for index in indexes]
        positions = tuple(heading.position or 0 for heading in headings)
        request = Request(positions, "tallied" if tallied else "rows", self.width)
        rest, repeated_headers = self._rest(headings, request, progress) if self.unread else ([], 0)
        # Plain tuples, made one at a time: most rows of people are tallied, and never need a Row.
        numbers, times = map(attrgetter("number"), self.rows), map(attrgetter("times"), self.rows)
        every_row = chain(zip(numbers, self.cells_in(indexes), times, strict=True), rest)
        rows = tally(every_row) if tallied else list(map(Row._make, every_row))
        check_distinct(len(rows), request)
        text_rows = self.text_rows + repeated_headers
        return replace(self, headings=headings, rows=rows, unread=False, text_rows=text_rows)

    def _rest(self, headings: list[Heading], request: Request, progress: Progress) -> tuple[list[Row], int]:
        """The unread rows of data, and how many times the header comes again among them."""
        header = tuple(heading.name for heading in headings)
        rows, repeated_headers = [], 0
        for row in _fetch(self.grid, request, progress):
            if row.cells == header:
                repeated_headers += row.times
            else:
                rows.append(row)
        return rows, repeated_headers


def _fetch(grid: Grid, request: Request, progress: Progress) -> list[Row]:
    """The rest of a long file. A changed choice seldom needs a new column, so the last pass is kept."""
    assert grid.rest
    for known, rows in grid.fetched.items():
        if known.form == request.form and set(known.columns) >= set(request.columns):
            indexes = [known.columns.index(position) for position in request.columns]
            return [row._replace(cells=tuple(row.cells[i] for i in indexes)) for row in rows]
    grid.fetched.clear()
    grid.fetched[request] = collect(grid.rest(request, progress), len(grid.rows) + 1, request)
    return grid.fetched[request]
