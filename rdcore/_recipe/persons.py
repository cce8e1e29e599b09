"""Several rows of one person, and the filters, which pick either rows or whole people."""

import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._read.sheet import ROW
from rdcore._recipe import by_person, cells
from rdcore._recipe.clock import OWN_START, ROW_START, TWO_STARTS
from rdcore._recipe.coding import meanings
from rdcore._recipe.column import Column
from rdcore._recipe.filters import Filter, filters_by_column, passing
from rdcore._recipe.ids import IDENTITY, PERSON, identities, persons
from rdcore._recipe.labels import by_label, commonest_spellings, key, likely_slips, meaning
from rdcore._recipe.recipe import Recipe
from rdcore._recipe.rows import START, Rows, passes
from rdcore._recipe.table import IS_LEFT, Table
from rdcore._study import MAX_GROUPS


def with_persons(frame: pl.DataFrame, table: Table, recipe: Recipe) -> pl.DataFrame:
    """Every row of a table, each with its person."""
    return frame.with_columns(pl.Series(PERSON, persons(table, recipe.named("id", "id_within"))))


def with_several_rows(frame: pl.DataFrame) -> pl.DataFrame:
    """The rows of those who have more than one."""
    people = frame[PERSON].to_numpy()
    return frame.filter(by_person.row_counts(people, people) > 1)


def share_that_vary(frame: pl.DataFrame, column: Column) -> float:
    """Of the people with several rows, the share whose rows differ in a column."""
    several = with_several_rows(frame).filter(IS_LEFT).select(PERSON, own=meanings(frame[column.key]))
    varies = several.group_by(PERSON).agg(pl.col("own").drop_nulls().n_unique() > 1)["own"]
    return int(varies.sum()) / max(len(varies), 1)


def _first_filled(rows: Rows, column: Column) -> pl.Expr:
    """Each person's first filled value, on all their rows."""
    if rows.unit is None:
        return pl.col(column.key)
    cells, people = rows.frame[column.key], rows.frame[PERSON].to_numpy()
    return pl.lit(by_person.first_filled(cells, rows.owners(PERSON), people, rows.order).fill_null(cells))


def apply_filter(rows: Rows, column: Column, filters: list[Filter], *, of_people: bool = True) -> None:
    values = rows.values(column, pl.lit(True))
    kept, read = passing(column, {"": 0, **rows.table.values(column.name)}, filters, rows.recipe)
    if read:
        rows.problems(column, read.problems)
    if read and read.has_blanked:
        is_dated = cells.type_of(column, rows.recipe) == "dates"
        rows.name("placeholder_dates" if is_dated else "blank_codes", [column.name])
    if of_people:
        rows.add(**{passes(column.name): pl.when(IS_LEFT).then(pl.col(column.key).is_in(kept))})
    rows.leave_out(~pl.col(column.key).is_in(kept), "filtered")
    rows.name("filtered", map(str, filters))
    if read is None and len(values) <= MAX_GROUPS:
        chosen = {key(each.value) for each in filters}
        pairs = likely_slips(by_label(values, commonest_spellings(values))).items()
        rows.name("slips", (rare for rare, usual in pairs if (key(rare) in chosen) != (key(usual) in chosen)))


def _picks_rows(rows: Rows, column: Column, filters: list[Filter]) -> bool:
    """Whether a filter is on a visit or a survey wave, and not on a trait of the whole person."""
    recipe = rows.recipe
    if column.name in recipe.named("outcome", "when", "measure"):
        return True
    is_trait = any(each.is_limit for each in filters) and cells.type_of(column, recipe) == "numbers"
    return column.name != recipe.start_date and not is_trait and share_that_vary(rows.frame, column) > 0.5


def _in_program(rows: Rows) -> pl.Expr:
    programs = set(map(meaning, rows.recipe.program))
    return rows.mapped(rows.table[rows.recipe.arm or ""], lambda cell: meaning(cell) in programs, pl.Boolean)


def _find_those_in_both(rows: Rows) -> None:
    recipe = rows.recipe
    rows.add(in_both=pl.lit(False), is_moved=pl.lit(False))
    if not recipe.arm:
        return
    side = meanings(rows.frame[rows.table[recipe.arm].key])
    if recipe.in_both == "program":
        is_listed = _in_program(rows)
        if recipe.is_dated:
            rows.add(**{OWN_START: rows.least(pl.when(is_listed).then(START))})
            rows.add(**{TWO_STARTS: pl.col(OWN_START) > rows.least(pl.col(START))})
        gives_way = side.is_not_null() & ~is_listed & rows.most(is_listed)
        rows.add(is_moved=rows.most(gives_way))
        side = pl.when(~gives_way).then(side)
    rows.add(in_both=(rows.least(side) != rows.most(side)).fill_null(False))


def _put_in_order(rows: Rows) -> None:
    """A person's values are taken from their earliest row, and from the program's list before any other."""
    recipe = rows.recipe
    first = [~_in_program(rows)] if recipe.in_both == "program" and recipe.arm else []
    by = [*first, *[pl.col(START)] * recipe.is_dated, pl.col(ROW)]
    rows.unit, rows.order = (
        PERSON,
        rows.frame.select(pl.arg_sort_by(by, nulls_last=True)).to_series().to_numpy(),
    )


def filter_and_merge(rows: Rows) -> None:
    """Apply the filters. With an ID, also give each of a person's rows that person's values."""
    table, recipe = rows.table, rows.recipe
    used_up = {each.column for join in table.joins for each in join.filters}
    filters = {
        table[name]: own for name, own in filters_by_column(table, recipe).items() if name not in used_up
    }
    if not recipe.id:
        for column, own in filters.items():
            apply_filter(rows, column, own)
        return

    rows.frame = with_persons(rows.frame, table, recipe)
    if table.joins:  # with no ID, nobody could be found in the other file
        rows.add(no_id=pl.lit(identities(table, recipe.named("id", "id_within"))[IDENTITY].is_null()))
    if (rows.frame[PERSON] != rows.frame[ROW]).any():
        _put_in_order(rows)
    of_rows = [column for column, own in filters.items() if _picks_rows(rows, column, own)]
    roles = [table[name] for name in recipe.named("arm", "group", "cluster", "total")]
    # The arm may be on an intake row, which a filter on the wave is about to leave out.
    for column in dict.fromkeys([*roles, *filters]):
        if column not in of_rows:
            keeps_own = meanings(rows.frame[column.key]).is_not_null() if column in roles else False
            filled = pl.when(keeps_own).then(column.key).otherwise(_first_filled(rows, column))
            rows.add(**{column.key: filled})
    for column in of_rows:
        apply_filter(rows, column, filters[column], of_people=False)

    _find_those_in_both(rows)
    for name in recipe.named("total"):
        if share_that_vary(rows.frame, table[name]):
            problem = f"A person's rows differ in {quoted(name)}."
            raise InputError(f"{problem} Give each person's whole follow-up on one row.", field="id")
    rows.add(**{each.key: _first_filled(rows, each) for each in roles if each.name != recipe.arm})
    if recipe.is_dated:
        rows.add(**{ROW_START: pl.col(START), START: rows.least(pl.col(START))})
    for column, own in filters.items():
        if column not in of_rows:
            apply_filter(rows, column, own)
    if rows.unit and (apart := recipe.named("when", "measure")):  # periods and stacked outcomes
        rows.add(**{f"apart{at}": meanings(rows.frame[table[name].key]) for at, name in enumerate(apart)})
        rows.add(unit=pl.col(ROW).min().over(PERSON, *(f"apart{at}" for at in range(len(apart)))))
        rows.unit = "unit"


def keep_one_row_each(rows: Rows) -> None:
    recipe = rows.recipe
    rows.add(is_later=pl.lit(False))
    if rows.unit:
        firsts = by_person.first_rows(rows.owners(rows.unit), rows.frame[rows.unit].to_numpy(), rows.order)
        rows.add(is_later=pl.int_range(pl.len()) != firsts)
    if rows.any(pl.col("is_later")):
        rows.name("same_person", recipe.named("id", "id_within"))
    rows.leave_out(pl.col("is_later"), "same_person")
    rows.leave_out(pl.col("in_both"), "both_arms")
    rows.count("in_both", rows.how_many(pl.col("is_moved")))
    if "no_id" in rows.frame:
        rows.leave_out(pl.col("no_id"), "no_id")
