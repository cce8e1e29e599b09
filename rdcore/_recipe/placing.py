"""Each row's place in the study: its arm, period, group and outcome's name."""

from collections import Counter

import polars as pl

from rdcore._errors import InputError, listed
from rdcore._people.window import parse_window
from rdcore._recipe import coverage, outcomes
from rdcore._recipe.clock import HAS_JOINED
from rdcore._recipe.column import Column
from rdcore._recipe.labels import (
    by_label,
    commonest_spellings,
    is_blank,
    is_error,
    likely_slips,
    meaning,
    meaning_or_blank,
)
from rdcore._recipe.rows import ARM, Rows
from rdcore._recipe.series import place_in_series
from rdcore._study import MAX_GROUPS
from rdcore._study.breakdown import NOT_RECORDED

BEFORE, MEASURE = "before", "measure"


def place_rows(rows: Rows) -> None:
    table, recipe = rows.table, rows.recipe
    rows.add(
        arm=pl.lit(0, pl.Int8),
        before=pl.lit(False),
        group=pl.lit(""),
        measure=pl.lit(""),
        period=pl.lit(0, pl.Int32),
    )
    if recipe.arm:
        if not recipe.program or (recipe.comparison is None and not recipe.comparison_counts):
            problem = "Choose which value marks the program, and which the comparison."
            raise InputError(problem, field="program")
        labels = [each for each in (*recipe.program, recipe.comparison) if each is not None]
        rows.add(arm=_positions(rows, table[recipe.arm], labels, "program"))
    if HAS_JOINED in rows.frame:
        _place_by_joining(rows)
    if recipe.when and not recipe.is_series:
        periods = [recipe.after_value or "", recipe.before_value or ""]
        rows.add(before=_positions(rows, table[recipe.when], periods, "before_value") == 1)
    if recipe.outcome:
        rows.losses = coverage.count_losses(rows)
        outcomes.leave_out_unknown(rows)
    for name in recipe.named("group", "cluster"):
        rows.add(group=_labels(rows, table[name]))
    if recipe.is_series:
        place_in_series(rows)
    if recipe.measure:
        rows.add(measure=_labels(rows, table[recipe.measure]))


def _place_by_joining(rows: Rows) -> None:
    """The program is those who had joined when the clocks restarted. Later joiners are in the comparison."""
    recipe, has_joined = rows.recipe, pl.col(HAS_JOINED)
    comparison = len(recipe.program)
    in_program = pl.col(ARM) < comparison
    rows.leave_out(in_program & has_joined.is_null(), "no_joined_date")
    later = rows.how_many(in_program & ~has_joined)
    span = parse_window(recipe.joined_within or "")
    rows.note("landmark", str(span), recipe.joined_date or "", count=later)
    side = pl.when(in_program & ~has_joined).then(comparison)
    if comparison == 1 and recipe.joined_date != recipe.start_date:
        side = side.when(has_joined).then(0)  # type: ignore[assignment]
    rows.add(arm=side.otherwise(ARM).cast(pl.Int8))


def _positions(rows: Rows, column: Column, values: list[str], field: str) -> pl.Expr:
    """Each row's place among some labels. Rows with a blank or with another label are left out."""
    found = set(map(meaning_or_blank, rows.table.values(column.name)))
    places = {meaning(value): at for at, value in enumerate(values)}
    if len(places) < len(values):
        raise InputError(f"A value of column {column.title} is chosen twice: {listed(values)}.", field=field)
    if absent := [value for value in values if meaning(value) not in found]:
        has = f"only one value, {listed(column.labels)}" if len(column.labels) == 1 else listed(column.labels)
        raise InputError(f"Column {column.title} has no value {listed(absent)}. It has {has}.", field=field)
    rows.add(place=rows.mapped(column, lambda cell: places.get(meaning_or_blank(cell)), pl.Int8))
    place = pl.col("place")
    if rows.any(place.is_null()):
        rows.leave_out(place.is_null() & ~rows.mapped(column, is_blank, pl.Boolean), "other_arms", column.key)
        rows.leave_out(place.is_null(), "blank")
    return place


def _labels(rows: Rows, column: Column) -> pl.Expr:
    """A column of groups or outcomes, each under its commonest spelling. "NA" and "None" are names."""
    values = {cell: count for cell, count in rows.values(column).items() if cell and not is_error(cell)}
    too_many = InputError(
        f"Column {column.title} has {len(values):,} groups, and the limit is {MAX_GROUPS:,}. Choose a "
        "column with fewer values, or no groups."
    )
    if len(values) > 4 * MAX_GROUPS:  # not worth the time that merging their spellings takes
        raise too_many
    labels = commonest_spellings(values)
    sizes = by_label(values, labels)
    if len(sizes) > MAX_GROUPS:
        raise too_many
    rows.name("spellings", (label for label, times in Counter(labels.values()).items() if times > 1))
    rows.name("slips", likely_slips(sizes))
    return rows.mapped(column, lambda cell: labels.get(cell, NOT_RECORDED), pl.String)
