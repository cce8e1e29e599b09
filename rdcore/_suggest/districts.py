"""A table of districts → their names, eligible people and usual rates."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import polars as pl

from rdcore._errors import InputError, listed
from rdcore._read.sheet import ROW
from rdcore._recipe.apply import check_lines
from rdcore._recipe.column import Column
from rdcore._recipe.file import File
from rdcore._recipe.labels import is_blank, is_error, key, words
from rdcore._recipe.numbers import likely_value, parse_cell
from rdcore._recipe.recipe import Recipe
from rdcore._recipe.rows import Rows
from rdcore._recipe.table import FATE, IS_LEFT, Table
from rdcore._study import MAX_DISTRICTS, District, Study
from rdcore._suggest import shape
from rdcore._suggest import vocabulary as v
from rdcore._suggest.draft import Draft
from rdcore._suggest.header_rows import headers_over_data
from rdcore._suggest.sums import Line, totals_among
from rdcore._suggest.vocabulary import has, without

_HEADINGS = "Head the columns “District”, “Eligible people” and, if you have it, “Usual rate”."
_ELIGIBLE = frozenset({"eligible", "eligibles", "elegibles", "exposed", "expuestas"})
_USUAL = frozenset({"usual", "baseline", "current", "habitual", "actual", "base"})
_OF_ANY_RATE = {"local", "annual", "district", "per", "por", "person", "without", "program", "optional"}
_OUT_OF = re.compile(r"(?i)\b(?:per|por|cada|in)\s+(10{1,2}(?:[,. ]?000)*|1(?:[,. ]?000)+)\b")
_STEM = 6  # letters that "readmitted" and "readmissions" share
_LONGEST_TYPED = 400_000


@dataclass(frozen=True)
class DistrictList:
    districts: tuple[District, ...]
    reading: str  # how the table was understood, for the manager to check
    warnings: tuple[str, ...] = ()


def _with_tabs(source: object) -> object:
    """A list typed as "SD 1, 1,200, 25%", with tabs for the commas that separate. Any other is unchanged."""
    if isinstance(source, str | Path) and (path := Path(source)).is_file():
        source = path.read_bytes() if path.stat().st_size < _LONGEST_TYPED else source
    if not isinstance(source, bytes) or len(source) > _LONGEST_TYPED or re.search(rb'[\t;|"<\0]', source):
        return source
    # In "Adams 1,797" the comma marks thousands. In "SD 1,797" and "SD 2,800", the names would be alike.
    ending = rb"(?m)^([^,\d\n]+) (\d{1,3}(?:,\d{3})*)(?=\r?$)"
    if len({name for name, _ in re.findall(ending, source)}) == len(source.strip().splitlines()) > 1:
        return re.sub(ending, rb"\1\t\2", source)
    is_spaced = 2 * source.count(b", ") > source.strip().count(b"\n") and not re.search(rb"\D,[^\s]", source)
    return re.sub(rb",(?: +|(?=\r?\n|$))", b"\t", source) if is_spaced else source


def _best(columns: Sequence[Column], what: str, *clues: frozenset[str]) -> Column | None:
    """The one column that is left after each clue in turn. A clue that no heading has rules none out."""
    for clue in clues:
        columns = [each for each in columns if has(each.words, clue)] or columns
    if len(columns) > 1:
        names = listed(each.name for each in columns)
        raise InputError(f"More than one column could hold {what}: {names}. {_HEADINGS}")
    return next(iter(columns), None)


def _holds_rates(column: Column) -> bool:
    is_headed = has(column.words, v.SHARES, v.PERCENTS, v.PER) or v.only(column.words, _USUAL)
    # A bare third column of whole numbers may be the thousands of the second, cut at their comma.
    is_bare_decimal = not column.is_headed and int(column.key) > 1 and bool(column.decimal_mark)
    return is_headed or is_bare_decimal or column.kind in ("percent", "risk")


def _is_usual_rate(column: Column, outcome: str) -> bool:
    """Whether a heading over rates says nothing of what they are rates of, or names only the outcome."""
    of_rates = (_USUAL, _OF_ANY_RATE, v.PERCENTS, v.SHARES - {"share"})
    generic = (*of_rates, v.FILLER, v.PEOPLE, *v.TIME_UNITS.values())
    stems = {word[:_STEM] for word in words(outcome)}
    return all(word.isdigit() or word[:_STEM] in stems for word in without(column.words, *generic))


def _people(cell: str, column: Column) -> int | None:
    shape_of_cell, parts = parse_cell(cell)
    value = likely_value(parts[0], column.decimal_mark, is_count=True) if shape_of_cell == "number" else None
    return int(value) if value is not None and value.denominator == 1 and value >= 0 else None


def _out_of(column: Column, *, person_time: bool, shows_percents: bool) -> int | None:
    """What a number with no sign is out of, or None where the column leaves that open."""
    if written := _OUT_OF.search(column.name):
        return int(re.sub(r"\D", "", written[1]))
    written_bare = (parts[0] for kind, parts in map(parse_cell, column.examples) if kind == "number")
    bare = (likely_value(each, column.decimal_mark) for each in written_bare)
    are_large = {each > 1 for each in bare if each}
    if has(column.words, v.PERCENTS):  # a workbook may give 46% as 0.46
        return 100 if True in are_large or shows_percents else None
    if person_time or (False in are_large and (True in are_large or column.kind == "percent")):
        return None
    return 100 if True in are_large else 1


def _rate(cell: str, column: Column, unit: int | None, *, person_time: bool) -> float | str | None:
    """The rate, or None for a blank, or else what is wrong."""
    if is_blank(cell) and not is_error(cell):
        return None
    kind, parts = parse_cell(cell)
    out_of: Fraction | int | None = {"percent": 100, "number": unit}.get(kind)
    if kind in ("risk", "fraction"):
        out_of = likely_value(parts[1], column.decimal_mark, is_count=True)
    if not out_of:
        example = "12 per 100, for person-years" if person_time else "12% or 1 in 500"
        return f"is not plainly a rate. Write it like {example}, or leave it blank"
    rate = likely_value(parts[0], column.decimal_mark) / out_of
    return float(rate) if rate >= 0 and (rate <= 1 or person_time) else "is not from 0% to 100%. Check it"


def _reading(districts: Sequence[District], source: str, *, person_time: bool) -> str:
    rates = [each.usual_rate for each in districts if each.usual_rate is not None]
    people = sum(each.population for each in districts)
    said = f"{len(districts):,} district{'s' * (len(districts) != 1)}, with {people:,} eligible people."
    if not rates:
        return f"{said} None has a usual rate."
    unit = " per 100 person-years" if person_time else "%"
    span = " to ".join(dict.fromkeys(f"{100 * each:.4g}{unit}" for each in (min(rates), max(rates))))
    return f"{said} {source} gives the usual rate of {len(rates):,} ({span})."


def _table_in(file: File) -> tuple[Table, bool]:
    """The first sheet that holds a table, and whether it shows percents as such."""
    sheets = [each for each in file.sheets(Recipe()) if not each.declared.is_hidden] or file.sheets(Recipe())
    sheet = next((each for each in sheets if headers_over_data(each)), sheets[0])
    recipe = Recipe(sheet=(sheet.declared.name,), turn="", fill_down=("",), hidden_rows="count")
    shape.find_table(draft := Draft(file, recipe, recipe))
    # A district with no figure must be named as such, and not taken for a heading.
    return file.table(draft.recipe.changed({"heading_rows": None})), sheet.declared.shows_percents


def _names_and_people(columns: Sequence[Column]) -> tuple[Column, Column]:
    """Among the columns that hold no rates."""
    of_people = [each for each in columns if has(each.words, _ELIGIBLE, v.POPULATIONS)]
    names = [each for each in columns if each not in of_people] or list(columns)
    for clue in (frozenset({"district", "distrito"}), v.PLACES, v.NAMES):
        names = [each for each in names if has(each.words, clue)] or names
    name = next((each for each in names if each.kind == "text"), next(iter(names), None))
    counts = [each for each in columns if each is not name]
    if len(counts) > 1:
        counts = [each for each in counts if each.kind == "number" or each in of_people]
    people = _best(counts, "the eligible people", _ELIGIBLE, v.POPULATIONS, v.PEOPLE)
    if name is None or people is None:
        raise InputError(f"No column gives each district's eligible people. {_HEADINGS}")
    if has(people.words, v.THOUSANDS, v.MILLIONS):
        raise InputError(f"Column {people.title} is not in single people. Write each number in full.")
    return name, people


def _leave_out_totals(rows: Rows, name: Column, people: Column) -> list[str]:
    """Returns the names of the rows that are kept, though they look like totals."""
    data = rows.frame.filter(IS_LEFT).select(ROW, name.key, people.key)
    lines = {Line((label,), (_people(cell, people),)): row for row, label, cell in data.rows()}
    verdicts = totals_among(list(lines), name.words)
    totals = [lines[each.line] for each in verdicts if each.kind in ("total", "differs", "too_small")]
    rows.leave_out(pl.col(ROW).is_in(totals), "totals")
    return [each.line.labels[0] for each in verdicts if each.kind == "likely"]


def read_districts(
    source: object, most: int, *, person_time: bool = False, outcome: str = ""
) -> DistrictList:
    """`outcome` is the words that the study has for its outcome, by which a column of rates may be headed."""
    table, shows_percents = _table_in(File(_with_tabs(source)))
    too_many = InputError(f"The list has more than {most} districts, which is the limit. Split it in two.")
    if table.scan is not None or len(table.columns[0].cells) > 2 * most:
        raise too_many
    check_lines(table, table.sample)
    rates = [each for each in table.columns if _holds_rates(each) and (each.is_headed or each.key != "0")]
    name, people = _names_and_people([each for each in table.columns if each not in rates])
    rate = _best([each for each in rates if _is_usual_rate(each, outcome)], "the usual rate", _USUAL)

    rows = Rows(table, Recipe(), table.rows(each.name for each in table.columns))
    doubted = _leave_out_totals(rows, name, people)
    if len(rows.frame.filter(IS_LEFT)) > most:
        raise too_many
    label = rows.mapped(name, key, pl.String)
    rows.problem(label == "", name, "is no name. Add one, or delete the row")
    is_repeated = ~label.is_first_distinct().over(IS_LEFT)
    rows.problem(is_repeated, name, "is also in an earlier row. Give each its own name")
    unread = [cell for cell in people.cells if _people(cell, people) is None]
    rows.problems(people, dict.fromkeys(unread, "is not a number of people. Write it like 1,250"))
    usual: dict[str, float] = {}
    if rate:
        unit = _out_of(rate, person_time=person_time, shows_percents=shows_percents)
        read = {cell: _rate(cell, rate, unit, person_time=person_time) for cell in rate.cells}
        rows.problems(rate, {cell: why for cell, why in read.items() if isinstance(why, str)})
        usual = {cell: number for cell, number in read.items() if isinstance(number, float)}
    rows.refuse_if_needed()
    districts = []
    for row in rows.frame.filter(IS_LEFT).iter_rows(named=True):
        eligible = _people(row[people.key], people) or 0
        usual_rate = usual.get(row[rate.key]) if rate else None
        districts.append(District(name=row[name.key], population=eligible, usual_rate=usual_rate))
    if not districts:
        raise InputError(f"The list has no districts. {_HEADINGS}")

    reading = _reading(districts, f"Column {rate.title}" if rate else "", person_time=person_time)
    skipped = rows.frame.filter(pl.col(FATE).is_in(["title", "note", "totals"]))[table.columns[0].key]
    if len(skipped):
        reading += f" Left out as totals, titles or notes: {listed(skipped)}."
    warnings = [
        f"Column {each.title} is not used, since its heading does not name this study's outcome. If it is "
        "that outcome's rate without the program, head it “Usual rate”."
        for each in rates
        if not rate
    ]
    if doubted:
        said = f"As large as other rows together: {listed(doubted)}."
        warnings.append(f"{said} If that is a total, take it off the list.")
    return DistrictList(tuple(districts), reading, tuple(warnings))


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
    warnings = () if districts == study.listed.rows else (stale,)
    return DistrictList(districts, f"The saved list has {reading}", warnings)
