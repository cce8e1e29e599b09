"""A file and a Recipe → the fate of every row, and the Study of those that are counted."""

from dataclasses import replace
from typing import NamedTuple

import polars as pl

from rdcore._errors import InputError
from rdcore._people.adjust import NoOverlap
from rdcore._people.breakdowns import roughly
from rdcore._read.sheet import ROW
from rdcore._recipe import clock, coverage, outcomes, pairs, persons
from rdcore._recipe.counted import Counted
from rdcore._recipe.design import kind_of
from rdcore._recipe.details import Details
from rdcore._recipe.earlier import add_earlier_events
from rdcore._recipe.file import File
from rdcore._recipe.filters import filters_by_column
from rdcore._recipe.joining import check_roles
from rdcore._recipe.parts import leave_out_unmatched, leave_out_withheld, parts_of
from rdcore._recipe.placing import place_rows
from rdcore._recipe.recipe import ROLES, Recipe
from rdcore._recipe.rows import Rows
from rdcore._recipe.study import study_of
from rdcore._recipe.table import FATE, MANY_ROWS, Table
from rdcore._study import Study
from rdcore._study.edits import with_fields
from rdcore._study.screening import Loss, Screening


class Applied(NamedTuple):
    study: Study
    details: Details


def apply(file: File, recipe: Recipe) -> Applied:
    """Raises InputError, naming the rows at fault, where the file cannot be read so."""
    table, who = file.table(recipe), recipe.without_details
    check_roles(table, recipe)
    needs_each = bool(recipe.named("id", "breakdown", "adjust_for", "screened")) and table.height > MANY_ROWS
    counted = file.kept("counted", (who, needs_each), lambda: count(table, who, each=needs_each))
    details = Details(counted, recipe)
    try:
        study = details.added()
    except NoOverlap as found:  # the recorded figures stand, and a check fails
        details = Details(counted, recipe, found.columns)
        study = details.added()
    if (unplanned := set(recipe.unplanned) & set(recipe.where)) and not study.evidence.series:
        planned = tuple(each for each in recipe.where if each not in unplanned)
        whole = replace(recipe, where=planned, breakdown=(), band=())
        study = _beside_everyone(study, file, whole)
    return Applied(with_fields(study, reading=recipe.saved()), details)


def _beside_everyone(study: Study, file: File, whole: Recipe) -> Study:
    """The study, with the result that it had before a filter was chosen from its results."""
    try:
        others = apply(file, whole).study.evidence.counted
    except InputError:
        others = iter(())
    by_label, outcomes = {each.label: each for each in others}, []
    for outcome in study.evidence.counted:
        own = outcome.screened or (Screening(),) * (outcome.arm_count - 1)
        everybody = by_label.get(outcome.label)
        screened = (
            replace(each, is_unplanned=True, everyone=roughly(everybody, at) if everybody else None)
            for at, each in enumerate(own)
        )
        outcomes.append(replace(outcome, screened=tuple(screened)))
    return with_fields(study, outcomes=tuple(outcomes))


def _with_coverage(study: Study, rows: Rows) -> Study:
    """The study, with who was lost and how far its records go."""
    outcomes, programs = [], range(study.evidence.arm_count - 1)
    if not rows.recipe.outcome or rows.recipe.measure or study.evidence.series:
        return study
    for at, outcome in enumerate(study.evidence.counted):
        records, last_event = coverage.records_of(rows, at)
        losses = (Loss(counts=rows.losses[at].cells(each)) if rows.losses else None for each in programs)
        screened = tuple(Screening(records=records, last_event=last_event, loss=each) for each in losses)
        outcomes.append(replace(outcome, screened=screened) if records or rows.losses else outcome)
    return with_fields(study, outcomes=tuple(outcomes))


def columns_in_use(table: Table, recipe: Recipe) -> list[str]:
    """Those that are encoded. IDs, which nearly all differ, are read as they are written."""
    roles = (role for role in ROLES if role not in ("id", "id_within"))
    return [*recipe.named(*roles), *filters_by_column(table, recipe)]


def count(table: Table, recipe: Recipe, *, each: bool = False) -> Counted:
    kind = kind_of(recipe)
    each |= bool(recipe.id) or clock.is_over_time(recipe)
    rows = Rows(table, recipe, table.rows(columns_in_use(table, recipe), each=each))
    check_lines(table, rows.frame)
    if recipe.is_dated:
        clock.read_starts(rows)
    persons.filter_and_merge(rows)
    if not rows.any():
        rows.refuse_if_needed()
        if recipe.where:
            raise InputError("No row passes the filters.", field="where")
        raise InputError("The table has no rows of data.")
    if recipe.outcome:
        outcomes.read_outcomes(rows)
    add_earlier_events(rows)
    place_rows(rows)
    is_paired = not recipe.is_series and pairs.leave_out_unpaired(rows)
    parts = parts_of(rows, kind)
    rows.refuse_if_needed()
    leave_out_withheld(rows, parts)
    kind = leave_out_unmatched(rows, parts, kind)
    if kind == "clusters":
        kind_of(replace(recipe, group=None, cluster=recipe.group or recipe.cluster))
    study = study_of(rows, parts, kind)
    if is_paired and kind != "series":
        study = pairs.with_pairs(study, rows)
    study = _with_coverage(study, rows)
    return Counted(rows.table, rows.frame, parts, rows.order, study, recipe.layout == "people", rows.windows)


def check_lines(table: Table, frame: pl.DataFrame) -> None:
    if len(long := frame.filter(pl.col(FATE) == "too_long")):
        raise InputError(
            f"{table.locate(long[ROW][0])} has more cells than the header, so its values may be in the wrong "
            "columns. Put quotes round any name or number that holds the separator, or add the missing "
            "header."
        )
