"""A table of districts → their names, eligible people and usual rates."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import listed
from rdcore._intake.district_clues import is_usual_rate, with_tabs
from rdcore._intake.district_totals import totals_among
from rdcore._intake.grid import read_grids
from rdcore._intake.grid.model import Cells, Grid, Row, letter
from rdcore._intake.limits import MAX_PROBLEMS
from rdcore._intake.numbers import approximate, decimal_mark, parse_cell, possible_values
from rdcore._intake.table.body import find_table
from rdcore._intake.table.margins import margin_labels
from rdcore._intake.table.model import Column, Heading, Table
from rdcore._intake.words import has, is_missing, is_rate, is_sheet_error, key, only, words
from rdcore._study import MAX_DISTRICTS, District, Study

_ELIGIBLE = frozenset({"eligible", "eligibles", "elegible", "elegibles", "exposed", "expuestas", "expuestos"})
_USUAL = frozenset({"usual", "baseline", "current", "habitual", "actual", "base"})
_ALONE_A_RATE = frozenset({"usual", "baseline", "habitual"})
_DISTRICT = frozenset({"district", "distrito"})
_NAME = frozenset({"name", "nombre"})
_MULTIPLES = frozenset({"thousands", "000s", "000", "millions", "miles", "millones"})
_OUT_OF = re.compile(r"(?i)\b(?:per|por|cada|in)\s+(10{1,2}(?:[,. ]?000)*|1(?:[,. ]?000)+)\b")
_REMARKS = frozenset({"source", "sources", "note", "notes", "fuente", "nota", "notas"})
_LONGEST_BARE_NAME = 50
_ROWS_ABOVE_HEADER = 10
_ROWS_FOR_EACH = 4
_HEADINGS = "Head the columns “District”, “Eligible people” and, if you have it, “Usual rate”."


@dataclass(frozen=True)
class DistrictList:
    districts: tuple[District, ...]
    reading: str  # how the table was understood, for the manager to check
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class _Columns:
    name: Column
    people: Column
    rate: Column | None
    unused: tuple[Column, ...]  # rates of something else


def _narrowed(columns: Sequence[Column], *clues: frozenset[str]) -> Sequence[Column]:
    """The columns left after each clue in turn. A clue that no heading has rules none out."""
    for clue in clues:
        columns = [each for each in columns if has(each.words, clue)] or columns
    return columns


def _best(columns: Sequence[Column], what: str, *clues: frozenset[str]) -> Column | None:
    """The one column that fits best. Two that fit alike are refused."""
    columns = _narrowed(columns, *clues)
    if len(columns) > 1:
        names = listed([each.name for each in columns])
        raise InputError(f"More than one column could hold {what}: {names}. {_HEADINGS}")
    return next(iter(columns), None)


def _holds_rates(column: Column) -> bool:
    is_headed = has(column.words, v.RATES, v.RISKS, v.PERCENTS, v.SHARES) or is_rate(column.words)
    # A bare third column of whole numbers may be the thousands of the second, cut at their comma.
    is_bare_decimal = (
        column.heading.blank and column.index > 1 and column.shape == "number" and not column.is_whole
    )
    is_headed = is_headed or only(column.words, _ALONE_A_RATE)
    return is_headed or is_bare_decimal or column.shape in ("percent", "risk")


def _name_column(columns: Sequence[Column]) -> Column:
    uncounted = [each for each in columns if not has(each.words, _ELIGIBLE, v.POPULATIONS)] or columns
    named = _narrowed(uncounted, _DISTRICT, v.PLACES, _NAME)
    return next((each for each in named if each.shape == "text"), named[0])


def _holds_people(column: Column) -> bool:
    is_second_of_bare_list = column.heading.blank and column.index == 1
    return column.holds_whole_numbers or has(column.words, _ELIGIBLE, v.POPULATIONS) or is_second_of_bare_list


def _columns(table: Table, outcome: str) -> _Columns:
    # The first column holds the names, unless it is headed and a later one has text where it has figures.
    first, later = table.columns[0], table.columns[1:]
    is_free = (
        not first.heading.blank and first.shape != "text" and any(each.shape == "text" for each in later)
    )
    rates = list(filter(_holds_rates, table.columns if is_free else later))
    others = [each for each in table.columns if each not in rates]
    name = _name_column(others)
    counts = [each for each in others if each is not name and _holds_people(each)]
    people = _best(counts, "the eligible people", _ELIGIBLE, v.POPULATIONS, v.PEOPLE)
    if people is None:
        raise InputError(f"{table.sheet}No column gives each district's eligible people. {_HEADINGS}")
    if has(people.words, _MULTIPLES):
        raise InputError(f"Column {people.title} is not in single people. Write each number in full.")
    usual = [each for each in rates if each.heading.blank or is_usual_rate(each.words, outcome)]
    unused = () if usual else tuple(rates)
    return _Columns(name=name, people=people, rate=_best(usual, "the usual rate", _USUAL), unused=unused)


def _starts_with_data(grid: Grid) -> bool:
    """Whether the list has no header. Detection would take a bad row for one, and drop those above it."""
    top = [cells for cells in grid.rows if any(cells[1:])][:_ROWS_ABOVE_HEADER]
    headed = any(has(words(cell), _ELIGIBLE, v.POPULATIONS, v.PEOPLE) for cells in top for cell in cells[1:])
    return bool(top) and not (headed or grid.headed) and parse_cell(top[0][1]).shape == "number"


def _first_rows(grid: Grid, most: int) -> Grid:
    """The sheet, cut short if it has far more rows than any list with its titles and totals."""
    filled = (number for number, cells in enumerate(grid.rows) if any(cells))
    end = next(islice(filled, _ROWS_FOR_EACH * most + _ROWS_ABOVE_HEADER, None), None)
    return grid if end is None else replace(grid, rows=grid.rows[:end], merged=(), hidden_rows=())


def _table_on(grid: Grid) -> Table:
    if not _starts_with_data(grid):
        return find_table(grid)
    width = max(map(len, grid.rows))
    rows = [Row(at, (*cells, *[""] * width)[:width]) for at, cells in enumerate(grid.rows, 1) if any(cells)]
    headings = [Heading(letter(at), at, blank=True) for at in range(width)]
    return Table(grid=grid, headings=headings, rows=rows, unread=grid.rest is not None)


def _number(written: str, mark: str | None, pick: Callable[..., Fraction]) -> Fraction:
    values = possible_values(written)
    return values[mark] if mark in values else pick(values.values())


def _people(cell: str, mark: str | None) -> int:
    parsed = parse_cell(cell)
    value = _number(parsed.first, mark, max) if parsed.shape == "number" else None
    if value is None or value.denominator != 1 or value < 0:
        raise InputError(
            f"{quoted(cell) if cell else 'a blank'} is not a number of people. Write it like 1,250."
        )
    return int(value)


def _bare_sizes(column: Column, mark: str | None) -> set[bool]:
    """For each number that has no sign, whether it is too large to be a proportion. Zero tells nothing."""
    cells = map(parse_cell, column.values)
    return {
        value > 1 for each in cells if each.shape == "number" and (value := _number(each.first, mark, min))
    }


def _bare_unit(table: Table, column: Column, mark: str | None, *, person_time: bool) -> int | None:
    """What a number with no sign is out of, or None where the column leaves that open."""
    if out_of := _OUT_OF.search(column.name):
        return int(re.sub(r"\D", "", out_of[1]))
    sizes = _bare_sizes(column, mark)
    if has(column.words, v.PERCENTS):  # a workbook may give 46% as 0.46
        return 100 if True in sizes or table.grid.as_shown else None
    if person_time or (False in sizes and (True in sizes or column.shape == "percent")):
        return None
    return 100 if True in sizes else 1


def _rate(cell: str, mark: str | None, unit: int | None, *, person_time: bool) -> float | None:
    if is_missing(cell) and not is_sheet_error(cell):
        return None
    parsed = parse_cell(cell)
    out_of: Fraction | int | None = {"percent": 100, "number": unit}.get(parsed.shape)
    if parsed.shape in ("risk", "fraction"):
        out_of = _number(parsed.second, mark, max)
    if not out_of:
        example = "12 per 100, for person-years" if person_time else "12% or 1 in 500"
        raise InputError(f"{quoted(cell)} is not plainly a rate. Write it like {example}, or leave it blank.")
    rate = _number(parsed.first, mark, min) / out_of
    if rate < 0 or (rate > 1 and not person_time):
        raise InputError(f"{quoted(cell)} is not from 0% to 100%. Check it, or leave it blank.")
    return float(rate)


class _Reader:
    """Reads each row, and keeps what is wrong with any, so that all are named at once."""

    def __init__(self, table: Table, outcome: str, *, person_time: bool) -> None:
        self.table, self.columns, self._person_time = table, _columns(table, outcome), person_time
        rate = self.columns.rate
        self._mark = decimal_mark([*self.columns.people.values, *(rate.values if rate else ())])
        self._unit = _bare_unit(table, rate, self._mark, person_time=person_time) if rate else None
        self._first_rows: dict[str, int] = {}
        self.problems: list[str] = []

    def _name(self, row: Row) -> str:
        name = District(name=row.cells[self.columns.name.index], population=0).name
        if not name:
            raise InputError("the district has no name. Add one, or delete the row.")
        if (first := self._first_rows.setdefault(key(name), row.number)) != row.number:
            raise InputError(f"{quoted(name)} is also in row {first:,}. Give each district its own name.")
        return name

    def district(self, row: Row) -> District | None:
        at = self.columns.name
        try:
            name, at = self._name(row), self.columns.people
            people, rate = _people(row.cells[at.index], self._mark), None
            if self.columns.rate:
                at = self.columns.rate
                rate = _rate(row.cells[at.index], self._mark, self._unit, person_time=self._person_time)
            return District(name=name, population=people, usual_rate=rate)
        except InputError as error:
            self.problems.append(f"{self.table.locate(row, at)}: {error}")
            return None


def _reading(districts: Sequence[District], source: str, *, person_time: bool) -> str:
    rates = [each.usual_rate for each in districts if each.usual_rate is not None]
    people = sum(each.population for each in districts)
    said = f"{len(districts):,} district{'s' * (len(districts) != 1)}, with {people:,} eligible people."
    if not rates:
        return f"{said} None has a usual rate."
    unit = " per 100 person-years" if person_time else "%"
    span = " to ".join(dict.fromkeys(f"{100 * each:.4g}{unit}" for each in (min(rates), max(rates))))
    return f"{said} {source} gives the usual rate of {len(rates):,} ({span})."


def _unused(columns: Sequence[Column]) -> tuple[str, ...]:
    return tuple(
        f"Column {each.title} is not used, since its heading does not name this study's outcome. If it is "
        "that outcome's rate without the program, head it “Usual rate”."
        for each in columns
    )


def _doubts(names: Sequence[str]) -> list[str]:
    said = "Exactly as large as the rows beside it together: {}. If that is a total, take it off the list."
    return [said.format(listed(names))] if names else []


def _is_remark(cells: Cells) -> bool:
    text, *others = filter(None, cells)
    is_worded_as_one = (
        ":" in text or text.endswith(".") or not text[0].isalnum() or has(words(text)[:1], _REMARKS)
    )
    return not others and (is_worded_as_one or len(text) > _LONGEST_BARE_NAME)


def _names_a_district(cells: Cells, columns: _Columns) -> bool:
    return bool(cells[columns.name.index]) and not _is_remark(cells)


def _with_every_row(table: Table, columns: _Columns) -> Table:
    """The table with any district put back that was taken for a header or a note, for lack of a number."""
    places = [each.position or 0 for each in table.headings]
    width, kept, first = max(places) + 1, {row.number: row for row in table.rows}, table.rows[0].number
    is_under_header = False
    for number, raw in filter(lambda row: any(row[1]), enumerate(table.grid.rows, 1)):
        padded = (*raw, *[""] * width)
        cells = tuple(padded[at] for at in places)
        if has(words(cells[columns.people.index]), _ELIGIBLE, v.POPULATIONS, v.PEOPLE):
            is_under_header = True
        elif (is_under_header or number > first) and _names_a_district(cells, columns):
            kept.setdefault(number, Row(number, cells))
    return table.with_rows(sorted(kept.values()))


def _too_long(most: int) -> InputError:
    return InputError(f"The list has more than {most} districts, which is the limit. Split it in two.")


def _of_table(table: Table, most: int, outcome: str, *, person_time: bool) -> DistrictList:
    reader = _Reader(table, outcome, person_time=person_time)
    names = reader.columns.name
    totals = margin_labels(table, names) if len(table.rows) > 1 else set()
    sizes = {
        name: approximate(cell) or 0
        for name, cell in table.cells_in([names.index, reader.columns.people.index])
    }
    summed = totals_among({name: size for name, size in sizes.items() if name not in totals})
    totals |= set(summed.certain)
    rows = [row for row in table.rows if row.cells[names.index] not in totals]
    if table.unread or len(rows) > most:
        raise _too_long(most)
    districts = tuple(filter(None, map(reader.district, rows)))
    if reader.problems or not districts:
        raise InputError(*reader.problems[:MAX_PROBLEMS] or [f"The list has no districts. {_HEADINGS}"])
    skipped = [*sorted(totals), *table.titles]
    left_out = f" Left out as totals, titles or notes: {listed(skipped)}." if skipped else ""
    source = f"Column {reader.columns.rate.title}" if reader.columns.rate else ""
    reading = _reading(districts, source, person_time=person_time)
    return DistrictList(
        districts, reading + left_out, (*_unused(reader.columns.unused), *_doubts(summed.doubted))
    )


def read_districts(
    source: object, most: int, *, person_time: bool = False, outcome: str = ""
) -> DistrictList:
    """The districts in a path, a file's bytes or a DataFrame: on the first sheet that has any.

    `outcome` is the words that the study has for its outcome, by which a column of rates may be headed.

    Raises:
        InputError: No sheet can be used. Each bad row is named.
    """
    grids, errors = read_grids(with_tabs(source)), []
    for grid in [each for each in grids if not (each.hidden or each.is_empty)] or grids:
        try:
            table = _table_on(start := _first_rows(grid, most))
            columns = _columns(table, outcome)
        except InputError as error:
            errors.append(error)
        else:
            if start is not grid:
                raise _too_long(most)
            return _of_table(_with_every_row(table, columns), most, outcome, person_time=person_time)
    raise errors[0] if errors else InputError(f"The file has no table. {_HEADINGS}")


def read_for(study: Study, source: object) -> DistrictList:
    """The districts in a table, with usual rates of the study's leading outcome."""
    outcome, named = study.headline_outcome, study.wording.outcome_words[study.assumptions.headline_outcome]
    called = " ".join([outcome.label, named.name, named.singular, named.happened])
    return read_districts(source, MAX_DISTRICTS, person_time=outcome.kind.has_person_time, outcome=called)


def saved_list(study: Study) -> DistrictList | None:
    """The list that was saved with the study, if any."""
    if study.listed is None:
        return None
    districts = study.listed_districts
    reading = _reading(districts, "It", person_time=study.headline_outcome.kind.has_person_time)
    stale = "The saved list's usual rates were given for another outcome, so they are not used."
    return DistrictList(
        districts, f"The saved list has {reading}", (stale,) * (districts != study.listed.rows)
    )
