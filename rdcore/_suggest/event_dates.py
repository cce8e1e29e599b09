"""A list with dates: up to when it is complete, and whether its dates agree with its answers."""

import datetime
import math
import statistics
from functools import partial
from itertools import pairwise, starmap

import polars as pl

from rdcore._errors import InputError, in_rows, quoted
from rdcore._people import threats
from rdcore._people.window import date_of, day_of, in_words
from rdcore._read.sheet import ROW
from rdcore._recipe import cells
from rdcore._recipe.clock import at_risk_until, days, is_event
from rdcore._recipe.column import Column
from rdcore._recipe.ids import PERSON
from rdcore._recipe.labels import yes_or_no
from rdcore._recipe.outcomes import disagreement
from rdcore._recipe.persons import with_persons
from rdcore._recipe.rows import START, Rows
from rdcore._recipe.rules import own, rule_of
from rdcore._recipe.table import IS_LEFT, TIMES
from rdcore._suggest.columns import holds_dates
from rdcore._suggest.draft import Answer, Draft
from rdcore._suggest.outcomes import OVER_TIME, for_outcome
from rdcore._suggest.units import ask_for_time_unit
from rdcore._suggest.wording import time_unit

_LONG_GAP = 92  # days
_FEWEST_ON_START = 9
_DIRECTIONS = {
    "unwanted": "Less: a death counts as the outcome too",
    "wanted": "More: someone who died first did not reach it",
}


def ask_for_as_of(draft: Draft) -> None:
    recipe, table = draft.recipe, draft.table
    if not recipe.is_dated or recipe.as_of:
        return
    today, seen = day_of(datetime.date.today()), set[int]()
    for column in draft.columns("start_date", "outcome", "same_event"):
        if cells.type_of(column, recipe) == "dates":
            read = cells.days(column, table.values(column.name), recipe)
            seen.update(int(day) for day in read.values.values() if day is not None and day <= today)
    latest = _end_of(sorted(seen) or [today])
    answer = Answer(f"The file's latest date, {in_words(latest)}", {"as_of": date_of(latest).isoformat()})
    question = "Up to what day is the file complete? That is usually the day of the export."
    draft.ask(question, [answer], "as_of")


def doubt_start_day(draft: Draft, frame: pl.DataFrame) -> None:
    """A file of arrests often holds the one that brought each person in, dated on their start."""
    for at, name in enumerate(draft.recipe.outcome):
        if draft.recipe.start_day or at_risk_until(at) not in frame:
            continue
        wait, people = pl.col(at_risk_until(at)) - pl.col(START), pl.col(TIMES) * IS_LEFT
        everybody, on_it, next_week = frame.select(
            everybody=people.sum(),
            on_it=people.filter(pl.col(is_event(at)), wait == 0).sum(),
            next_week=people.filter(pl.col(is_event(at)), wait.is_between(1, 7)).sum(),
        ).row(0)
        if on_it > max(_FEWEST_ON_START, everybody / 50, 2 * next_week):
            earlier = Answer("Yes, count only later ones", {"start_day": "earlier"})
            draft.leave_open(
                f"{on_it:,} people have a date in {quoted(name)} on the very day that they started, and "
                f"{next_week:,} in the week after. Is that the event that brought them in?",
                [earlier, Answer("No, it is the outcome", {"start_day": "counted"})],
            )
            return


def doubt_first_records(draft: Draft, frame: pl.DataFrame) -> None:
    """A file of events may begin after people did, as one year's sheet does. They would seem to have none."""
    recipe = draft.recipe
    for at, name in enumerate(recipe.outcome):
        if recipe.records_complete or recipe.joined_date or at_risk_until(at) not in frame:
            continue
        own = frame.select(pl.col(START, at_risk_until(at), is_event(at), TIMES).filter(IS_LEFT)).drop_nulls()
        if (first := threats.first_recorded(*(each.to_numpy() for each in own))) is not None:
            answers = [Answer("No, the records are complete", {"records_complete": True})]
            if (own[START] >= first).any():
                later = {"where": f"{recipe.start_date}>={date_of(first)}"}
                answers.insert(0, Answer("Yes, count only those who started from then on", later))
            draft.leave_open(
                f"No date in {quoted(name)} counts before {in_words(first)}, though many people started long "
                "before that. Are their earlier events missing? If so, add them if you can.",
                answers,
            )
            return


def settle_clock(draft: Draft) -> None:
    """What a time of follow-up, a death and a date of joining each need."""
    recipe, table = draft.recipe, draft.table
    for column in draft.columns("follow_up"):
        unit = recipe.time_unit or time_unit(tuple(each.removesuffix("s") + "s" for each in column.words))
        if not unit:
            ask_for_time_unit(draft, column)
        if draft.recipe.time_unit not in (None, unit):
            problem = "The times of follow-up are in different units. Give them in one."
            raise InputError(problem, field="time_unit")
        draft.fill(time_unit=unit)
    if recipe.follow_up and not recipe.window:
        answers = (Answer(f"Within {each}", {"window": each}) for each in OVER_TIME)
        draft.ask("Within how long should the outcome count?", answers, "window")
    for name in recipe.outcome if recipe.death_date and recipe.is_dated else ():
        if rule_of(table[name], recipe).kind == "dated" and not own(recipe.direction, recipe, name):
            question = f"What a death counts as depends on {quoted(name)}. Do you want more or less of it?"
            answer = partial(for_outcome, draft, name, "direction")
            draft.ask(question, starmap(answer, _DIRECTIONS.items()))


def ask_for_span(draft: Draft) -> None:
    """Suggest a time for joining that covers nine in ten participants."""
    recipe, table = draft.recipe, draft.table
    if not (recipe.joined_date and recipe.is_dated) or recipe.joined_within:
        return
    rows = Rows(table, recipe, table.rows(recipe.named("start_date", "joined_date"), each=True))
    start, joined = (days(rows, table[name or ""]) for name in (recipe.start_date, recipe.joined_date))
    frame = with_persons(rows.frame, table, recipe) if recipe.id else rows.frame.with_columns(person=ROW)
    each = frame.filter(IS_LEFT).select(PERSON, start=start, joined=joined).group_by(PERSON)
    waits = each.agg(pl.col("joined").max() - pl.col("start").min())["joined"].drop_nulls()
    if recipe.joined_date == recipe.start_date:
        waits = waits.filter(waits > 0)
    span = f"{max(math.ceil((waits.quantile(0.9, 'higher') or 0) / 10) * 10, 10)} days"
    question = "Within how long of their start had participants joined? Every clock restarts then."
    answer = Answer(f"Within {span}, as nine in ten did", {"joined_within": span})
    draft.ask(question, [answer], "joined_within")


def _end_of(rising: list[int]) -> int:
    """The last of some rising days. One mistyped year must not pass for the end of the data."""
    gaps = [later - day for day, later in pairwise(rising)]
    longest = max(_LONG_GAP, 10 * statistics.median(gaps or [0]))
    last_few = rising[-2 - len(rising) // 50 :]
    return next((day for day, later in pairwise(last_few) if later - day > longest), rising[-1])


def _are_of_one_event(draft: Draft, answers: Column, dated: Column) -> bool:
    """Whether most rows with a date say yes, and most without one do not."""
    if not (answers.is_yes_no and holds_dates(dated)):
        return False
    says_yes = answers.cells.is_in([each for each in answers.examples if yes_or_no(each)])
    has_date = dated.cells.is_in(cells.real_dates(dated, dated.cells.unique(), draft.recipe))
    dates, both, yeses = (int(each.sum()) for each in (has_date, says_yes & has_date, says_yes))
    undated = len(has_date) - dates
    return both >= max(0.8 * dates, 3) and undated > 0 and yeses - both <= undated / 2


def check_contradictions(draft: Draft) -> None:
    """A yes-or-no column beside a date of the same event must agree with it."""
    recipe, table = draft.recipe, draft.table
    if recipe.confirm_with is not None or len(recipe.outcome) > 1:
        return
    outcome = table[recipe.outcome[0]]
    for other in draft.free:
        dated, answers = (other, outcome) if outcome.is_yes_no else (outcome, other)
        # In a file of events, a column such as "Convicted" is filled only where there is a date.
        is_of_event = recipe.is_dated and table.join_holding(other.name) and answers.blanks
        if is_of_event or not _are_of_one_event(draft, answers, dated):
            continue
        frame = table.rows([outcome.name, other.name], each=bool(recipe.id))
        rows = Rows(table, recipe, with_persons(frame, table, recipe) if recipe.id else frame)
        if not (count := rows.how_many(disagreement(rows, outcome, other))):
            continue
        choices = [
            Answer("Leave those people out", {"confirm_with": other.name}),
            Answer("Count them as not having the outcome", {"confirm_with": ""}),
        ]
        what = f"says no, but {quoted(dated.name)} has a date"
        if dated is outcome:
            what = f"says yes, but {quoted(dated.name)} has no date"
            changes = {"outcome": other.name, "confirm_with": ""}
            no_rule = dict.fromkeys(("window", "start_date", "as_of", "event_when"))
            choices.append(Answer(f"Go by {other.name} alone, with no window", {**changes, **no_rule}))
        question = f"In {in_rows(count)}, {quoted(answers.name)} {what}. What should be done?"
        draft.leave_open(question, choices)
        return
