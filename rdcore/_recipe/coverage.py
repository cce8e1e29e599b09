"""Who was lost from sight, and whether the records of events go as far as they are said to."""

import numpy as np
import polars as pl

from rdcore._people import threats
from rdcore._people.window import date_of
from rdcore._recipe import dates, figures
from rdcore._recipe.clock import at_risk_until, is_event, lost_early
from rdcore._recipe.rows import ARM, START, Rows, had, happened, time_seen, unfollowed
from rdcore._recipe.table import FATE, IS_LEFT, TIMES
from rdcore._study import ByArm, Count
from rdcore._study.screening import Records

# A date that is missing or impossible leaves a person's outcome unknown.
_IS_UNDATED = (
    pl.col(FATE).is_in(["no_start", "ended_early", "event_before_start", "no_joined_date"]).fill_null(False)
)


def _is_lost(rows: Rows, outcome: int) -> pl.Expr:
    """No known outcome, or an end inside the window before any event. Starting too recently is no loss."""
    lost = pl.col(had(outcome)).is_null()
    if rows.recipe.confirm_with:
        lost |= pl.col("disagrees")
    if lost_early(outcome) in rows.frame:
        lost |= pl.col(lost_early(outcome))
    elif time_seen(outcome) in rows.frame and rows.recipe.follow_up:
        # A short time may be a recent start, unless one arm has far more of them.
        is_short = ~pl.col(happened(outcome)) & (pl.col(time_seen(outcome)) < rows.windows[0].days)
        is_short, in_program = is_short.fill_null(False), pl.col(ARM) < len(rows.recipe.program)
        short, sides = rows.frame.filter(IS_LEFT).select(short=is_short, side=in_program)
        if sides.n_unique() > 1 and threats.is_uneven(short.to_numpy(), sides.to_numpy()):
            lost |= is_short
    return lost


def count_losses(rows: Rows) -> list[ByArm[Count]]:
    """For each outcome, each arm's lost among all who were assigned to it."""
    recipe, found = rows.recipe, []
    if recipe.total_row or recipe.measure or not recipe.arm or recipe.comparison_counts:
        return []
    size = pl.col(TIMES) * (figures.figures(rows, rows.table[recipe.count]) if recipe.count else 1)
    for at in range(len(recipe.outcome)):
        is_due = ~pl.col(unfollowed(at)) if unfollowed(at) in rows.frame else pl.lit(True)
        assigned = rows.frame.lazy().filter((IS_LEFT & is_due) | _IS_UNDATED)
        own = assigned.select(ARM, lost=size * (_IS_UNDATED | _is_lost(rows, at)), size=size)
        sums = {
            arm: Count(round(lost), round(people))
            for arm, lost, people in own.group_by(ARM).sum().collect().rows()
        }
        found.append(ByArm.of([sums.get(arm, Count(0, 0)) for arm in range(len(recipe.program) + 1)]))
    has_unknown = any(count.events for row in found for count in row)
    # A table may only have left them out. Where a blank means no event, someone who is lost looks the same.
    hides_them = recipe.blank_is_no or (recipe.is_dated and not recipe.end_date)
    return found if has_unknown or (recipe.layout == "people" and not hides_them) else []


def records_of(rows: Rows, outcome: int) -> tuple[Records, str]:
    """Whether a dated outcome's events go on to the as-of date, in each arm; and if not, when they stop."""
    recipe = rows.recipe
    if at_risk_until(outcome) not in rows.frame:
        return "", ""
    names = (START, at_risk_until(outcome), is_event(outcome), TIMES, ARM)
    own = rows.frame.lazy().filter(IS_LEFT, pl.col(had(outcome)).is_not_null()).select(names).collect()
    *columns, arms = (each.to_numpy() for each in own)
    as_of = dates.day_in(recipe.as_of or "", "as_of")
    places = (np.flatnonzero(arms == arm) for arm in range(arms.max(initial=0) + 1))
    for starts, ends, events, times in (columns, *([each.take(own) for each in columns] for own in places)):
        if (last := threats.last_recorded(starts, ends, events, times, as_of)) is not None:
            return ("said_complete", "") if recipe.records_complete else ("stop", date_of(last).isoformat())
    return "complete" if not rows.has_note("late_as_of") else "", ""
