"""Sheets and a Recipe → one table with named columns, in which titles, notes and totals are marked."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal, get_args

import polars as pl

from rdcore._errors import InputError, listed, quoted
from rdcore._read.limits import letter
from rdcore._read.sheet import ROW, Sheet
from rdcore._read.text import collected
from rdcore._recipe.coding import as_categories, coded, encoded
from rdcore._recipe.column import Column
from rdcore._recipe.headers import Heading, headings
from rdcore._recipe.labels import key
from rdcore._recipe.memo import Memo
from rdcore._recipe.recipe import Recipe, by_column, row_numbers

if TYPE_CHECKING:
    from rdcore._recipe.joining import Join

# Why a row is not counted, in the order in which that is decided. A counted row has none.
Fate = Literal[
    "title",
    "header",
    "note",
    "heading",
    "too_long",
    "hidden",
    "skipped",
    "totals",
    "filtered",
    "same_person",
    "both_arms",
    "no_id",
    "no_start",
    "ended_early",
    "too_recent",
    "event_before_start",
    "before_landmark",
    "no_joined_date",
    "other_arms",
    "disagrees",
    "non_answers",
    "blank",
    "one_period",
    "suppressed",
    "one_arm",
]
FATES = pl.Enum(get_args(Fate))
FATE, TIMES = "fate", "times"  # the second is how many rows that are alike a row stands for
IS_LEFT = pl.col(FATE).is_null()
SHEET, SECTION = "Sheet", "Section"

MANY_ROWS = 2_000_000  # beyond these, rows that are alike are tallied unless each person is needed
ONCE = pl.lit(1, pl.UInt32).alias(TIMES)
_TIDIED = pl.col(pl.String).str.strip_chars().fill_null("")
_MOST_TALLIED = 300_000
_MOST_HELD_CELLS = 100_000_000
_SIZE_IN_HEADER = re.compile(r"\s*[(\[]\s*n\s*=\s*([\d.,' ]+)[)\]]$", re.IGNORECASE)


@dataclass(eq=False, kw_only=True)
class Table:
    columns: list[Column]
    sample: pl.DataFrame  # every row of the sheet, or those at both ends of a long file
    scan: pl.LazyFrame | None = None  # every row of a long file
    height: int = 0
    starts: dict[str, int]  # for each sheet, what was added to its row numbers
    are_files: bool = False  # what `starts` names
    unturned: "Table | None" = None
    joins: Sequence["Join"] = ()  # the files whose columns stand beside its own
    _fates: pl.DataFrame | None = field(default=None, init=False)
    _encoded: dict[str, pl.Series] = field(default_factory=dict, init=False)
    _tallies: list[pl.DataFrame] = field(default_factory=list, init=False)
    kept: Memo = field(default_factory=Memo, init=False)

    def find(self, name: str) -> Column | None:
        exact = (each for each in self.columns if each.name == name)
        alike = (each for each in self.columns if spaceless(each.name) == spaceless(name))
        return next(exact, None) or next(alike, None)

    def __getitem__(self, name: str) -> Column:
        if found := self.find(name):
            return found
        names = [each.name for each in self.columns]
        near = difflib.get_close_matches(name, names, n=1)
        hint = f"Did you mean {quoted(near[0])}?" if near else f"It has {listed(names)}."
        raise InputError(f"The table has no column {quoted(name)}. {hint}")

    def join_holding(self, name: str) -> "Join | None":
        return next((each for each in self.joins if each.holds(name)), None)

    def locate(self, row: int) -> str:
        """Where a row is, as its owner would look for it."""
        if self.unturned:
            return f"Row {row:,} of the turned table"
        name, start = [(name, at) for name, at in self.starts.items() if at < row][-1]
        if self.are_files:
            return f"In {quoted(name)}, row {row - start:,}"
        return f"Sheet {quoted(name)}, row {row - start:,}" if name else f"Row {row:,}"

    def scanned(self, **columns: pl.Expr) -> pl.DataFrame:
        """Every row and its fate, with what some expressions make of its text, in one pass over a long file.

        There the cells are not yet trimmed, and a blank is null.
        """
        source = self.sample.lazy() if self.scan is None else self.scan
        if self._fates is None:
            found = collected(source.select(ROW, FATE, **columns))
            self._fates = found.select(ROW, FATE, ONCE).rechunk()
            return self._fates.hstack(found.drop(ROW, FATE))
        return self._fates.hstack(collected(source.select(**columns))) if columns else self._fates

    def rows(self, names: Iterable[str], *, each: bool = False) -> pl.DataFrame:
        """Every row, in these columns. Unless `each` is needed, those of a very long file are tallied."""
        keys = list(dict.fromkeys(self[name].key for name in names))
        if self.height > MANY_ROWS and not each and (tally := self._tallied(keys)) is not None:
            return tally.select(ROW, FATE, TIMES, *keys)
        if self.height * len({ROW, FATE, *keys, *self._encoded}) > _MOST_HELD_CELLS:
            raise InputError(f"The columns in use pass the limit of {_MOST_HELD_CELLS:,} cells. Use fewer.")
        missing = [key for key in keys if key not in self._encoded]
        found = self.scanned(**{key: as_categories(key) for key in missing})
        self._encoded |= {key: encoded(found[key]) for key in missing}
        return self.scanned().hstack([self._encoded[key] for key in keys])

    def _tallied(self, keys: list[str]) -> pl.DataFrame | None:
        """None where too few rows are alike, or each is held already."""
        for tally in self._tallies:
            if set(keys) <= set(tally.columns):
                return tally
        if self.scan is None or (self._fates is not None and self._encoded.keys() >= set(keys)):
            return None
        alike = self.scan.group_by(FATE, *keys).agg(pl.col(ROW).min(), pl.len().alias(TIMES))
        if len(tally := collected(alike.head(_MOST_TALLIED + 1)).sort(ROW)) > _MOST_TALLIED:
            return None
        self._tallies.append(tally.with_columns(map(encoded, tally.select(map(as_categories, keys)))))
        return self._tallies[-1]

    def column(self, name: str) -> pl.Series:
        """One column in every row, encoded."""
        return self.rows([name], each=True)[self[name].key]

    def values(self, name: str) -> Mapping[str, int]:
        """The rows of data in the whole file that have each of a column's values."""

        def tallied() -> dict[str, int]:
            frame = self.rows([name])
            times = frame.select(pl.col(TIMES) * IS_LEFT).to_series()
            return coded(frame[self[name].key]).tally(times.to_numpy())

        return self.kept(("values", name), tallied)

    def cells(self, numbers: Sequence[int]) -> pl.DataFrame:
        """Some rows whole, to be shown."""
        is_wanted = pl.col(ROW).is_in(numbers)
        found = self.sample.filter(is_wanted)
        if self.scan is None or len(found) == len(numbers):
            return found
        return collected(self.scan.filter(is_wanted).with_columns(_TIDIED))


def spaceless(name: str) -> str:
    return key(name).replace(" ", "")


def sheet_named(sheets: Sequence[Sheet], name: str) -> Sheet:
    names = [each.declared.name for each in sheets]
    for sheet in sheets:
        if key(sheet.declared.name) == key(name):
            return sheet
    why = f"It has {listed(names)}." if any(names) else "It is not a workbook."
    raise InputError(f"This file has no sheet {quoted(name)}. {why}", field="sheet")


def chosen_sheets(sheets: Sequence[Sheet], recipe: Recipe) -> list[Sheet]:
    chosen = list(dict.fromkeys(sheet_named(sheets, name) for name in recipe.named("sheet"))) or [sheets[0]]
    for sheet in chosen:
        if sheet.declared.problem:
            raise InputError(f"Sheet {quoted(sheet.declared.name)}: {sheet.declared.problem}")
    return chosen


def _first_fate(fates: Mapping[Fate, pl.Expr | None], otherwise: pl.Expr) -> pl.Expr:
    """The first that applies. None applies to no row, and so costs a long file nothing."""
    for fate, applies in reversed(list(fates.items())):
        if applies is not None:
            otherwise = pl.when(applies).then(pl.lit(fate, FATES)).otherwise(otherwise)
    return otherwise.alias(FATE)


def _among(numbers: Sequence[int]) -> pl.Expr | None:
    return pl.col(ROW).is_in(numbers) if numbers else None


def _placed(
    cells: pl.LazyFrame, sheet: Sheet, header: Sequence[int], start: int, recipe: Recipe
) -> pl.LazyFrame:
    """One sheet's rows, numbered on from `start`, with the fates that their places give them."""
    lowest = sheet.sample.filter(pl.col(ROW).is_in(header)).tail(1).drop(ROW)
    names = lowest.row(0, named=True) if len(lowest) else {}
    is_header = pl.col(ROW) <= start + max(header, default=0)
    as_in_header = [pl.col(at) == name for at, name in names.items() if name]
    if len(as_in_header) > 1 and not sheet.declared.has_header:  # a report repeats its header on each page
        is_header |= pl.all_horizontal(as_in_header[:3])
    # Only a line of delimited text can be longer than its header.
    beyond = [pl.col(at) != "" for at, name in names.items() if name is None and sheet.declared.separator]
    hidden = [start + row for row in sheet.declared.hidden_rows] if recipe.hidden_rows == "skip" else []
    fates: dict[Fate, pl.Expr | None] = {
        "heading": _among(recipe.heading_rows),
        "title": pl.col(ROW) < start + min(header, default=0),
        "header": is_header,
        "note": _among(recipe.note_rows),
        "hidden": _among(hidden),
        "too_long": pl.any_horizontal(beyond) if beyond else None,
    }
    return cells.with_columns(pl.col(ROW) + start).with_columns(_first_fate(fates, pl.lit(None, FATES)))


def _lined_up(common: Sequence[Heading], own: Sequence[Heading], sheet: Sheet) -> Iterator[pl.Expr]:
    """A sheet's columns, in the places that the first sheet's of the same names have."""
    exact = {each.name: each.position for each in own}
    alike = {key(each.name): each.position for each in own}
    for each in common:
        position = exact.get(each.name, alike.get(key(each.name)))
        if position is None and each.is_headed:
            raise InputError(
                f"Sheet {quoted(sheet.declared.name)} has no column {quoted(each.name)}. Sheets that are "
                "read together need the same headers.",
                field="sheet",
            )
        cells = pl.lit("") if position is None else pl.col(str(position)).cast(pl.String)
        yield cells.alias(str(each.position))


def _stacked(
    sheets: Sequence[Sheet], recipe: Recipe
) -> tuple[list[Heading], list[pl.LazyFrame], dict[str, int]]:
    """The headings, the rows of the sample and of any scan, and where each sheet starts."""
    common: list[Heading] = []
    placed, starts, start = [], {}, 0
    for at, sheet in enumerate(sheets):
        written = recipe.header_row[min(at, len(recipe.header_row) - 1)] if recipe.header_row else "1"
        header = [row for row in row_numbers([written], "header_row") if row]
        found = headings(sheet, header, [row - start for row in (*recipe.note_rows, *recipe.heading_rows)])
        common = common or found
        picked = list(_lined_up(common, found, sheet))
        if len(sheets) > 1:
            picked.append(pl.lit(sheet.declared.name).alias(SHEET))
        frames = [sheet.sample.lazy()]
        if sheet.scan is not None:
            frames.append(sheet.scan.filter(pl.any_horizontal(pl.exclude(ROW).is_not_null())))
        fated = (_placed(each, sheet, header, start, recipe) for each in frames)
        placed.append([each.select(ROW, FATE, *picked) for each in fated])
        starts[sheet.declared.name] = start
        start += sheet.sample[ROW][-1]
    return common, [pl.concat(each) for each in zip(*placed, strict=True)], starts


def _filled_down(table: Table, recipe: Recipe) -> Iterator[pl.Expr]:
    """Each row's section, and the labels that are written only where they change."""

    def filled(name: str) -> pl.Expr:
        return pl.when(pl.col(name) != "").then(name)

    if recipe.heading_rows:
        label = pl.coalesce(filled(each.key) for each in table.columns if each.letter)
        yield pl.when(pl.col(FATE) == "heading").then(label).forward_fill().alias(SECTION)
    for name in (table[each].key for each in recipe.named("fill_down")):
        above = pl.when(IS_LEFT).then(filled(name)).forward_fill()
        yield pl.when(IS_LEFT).then(above).otherwise(name).alias(name)


def shaped(sheets: Sequence[Sheet], recipe: Recipe) -> Table:
    chosen = chosen_sheets(sheets, recipe)
    found, frames, starts = _stacked(chosen, recipe)
    taken = {each.name for each in found}
    columns = [
        Column(name=f"{name} (added)" if name in taken else name, key=name)
        for name, is_needed in ((SHEET, len(chosen) > 1), (SECTION, recipe.heading_rows))
        if is_needed
    ]
    columns += [
        Column(
            name=each.name,
            key=str(each.position),
            letter=letter(each.position),
            is_headed=each.is_headed,
            caption=each.caption,
        )
        for each in found
    ]
    table = Table(columns=columns, sample=pl.DataFrame(), height=chosen[0].height, starts=starts)
    sample, *scans = (each.with_columns(_filled_down(table, recipe)) for each in frames)
    table.sample = sample.collect().with_columns(pl.col(pl.String).fill_null(""))
    table.scan = scans[0] if scans else None
    table = with_cells(table)
    return _turned(table, recipe.turn) if recipe.turn else table


def marked(table: Table, recipe: Recipe) -> Table:
    """The table with its totals and skipped rows marked, and with each arm under one label."""
    by_hand: dict[Fate, pl.Expr | None] = {
        "skipped": _among(row_numbers(recipe.skip_row, "skip_row")),
        "totals": _among(recipe.sum_rows),
    }
    changes = []
    if any(each is not None for each in by_hand.values()):
        is_data = IS_LEFT | (pl.col(FATE) == "too_long")
        changes.append(pl.when(is_data).then(_first_fate(by_hand, pl.col(FATE))).otherwise(FATE))
    spellings = {short.lower(): full for short, full in by_column(recipe.named("same_arm")).items()}
    if spellings and (column := table.find(recipe.arm or "")):
        cell = pl.col(column.key)
        changes.append(cell.str.strip_chars().str.to_lowercase().replace_strict(spellings, default=cell))
    if not changes:
        return table
    scan = None if table.scan is None else table.scan.with_columns(changes)
    return with_cells(replace(table, sample=table.sample.with_columns(changes), scan=scan))


def with_cells(table: Table) -> Table:
    data = table.sample.filter(IS_LEFT)
    return replace(table, columns=[replace(each, cells=data[each.key]) for each in table.columns])


def _turned(table: Table, name: str) -> Table:
    """A table whose columns of figures are arms, with a row for each arm and a column for each label."""
    pivot = table[name]
    arms = [each for each in table.columns if each.holds_figures and each is not pivot]
    others = [each for each in table.columns if each not in arms and each is not pivot]
    lines: dict[tuple[str, ...], dict[str, str]] = {}
    for row in table.sample.filter(IS_LEFT).iter_rows(named=True):
        for arm in arms:
            labels = (*(row[each.key] for each in others), _SIZE_IN_HEADER.sub("", arm.name))
            line = lines.setdefault(labels, {})
            if (label := row[pivot.key] or "Total") in line:
                problem = f"{table.locate(row[ROW])} repeats {quoted(label)}, so the table cannot be turned."
                raise InputError(f"{problem} Add a column that tells the two apart.", field="turn")
            line[label] = row[arm.key]
            if size := _SIZE_IN_HEADER.search(arm.name):
                line.setdefault("N", size[1])
    figures = list(dict.fromkeys(label for line in lines.values() for label in line))
    if not lines or table.scan is not None or len(figures) > 100:
        raise InputError("Only a short table with columns of figures can be turned.", field="turn")
    names = [*(each.name for each in others), "Arm", *figures]
    cells = [[*labels, *(line.get(label, "") for label in figures)] for labels, line in lines.items()]
    frame = pl.DataFrame(cells, [str(at) for at in range(len(names))], orient="row")
    return rearranged(table, frame, names, caption=pivot.name * pivot.is_headed)


def rearranged(table: Table, cells: pl.DataFrame, names: Sequence[str], caption: str = "") -> Table:
    """A table in another shape, whose rows are numbered afresh."""
    columns = [
        Column(name=name, key=own.name, caption=caption, cells=own)
        for name, own in zip(names, cells, strict=True)
    ]
    sample = cells.with_row_index(ROW, 1).with_columns(pl.lit(None, FATES).alias(FATE))
    return Table(columns=columns, sample=sample, starts=table.starts, unturned=table)
