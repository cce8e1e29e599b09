"""Whether a table is of places by period, and which column says when each began."""

import calendar

import polars as pl

from rdcore._errors import quoted
from rdcore._recipe import periods
from rdcore._recipe.coding import meanings
from rdcore._recipe.column import Column
from rdcore._recipe.labels import is_blank, key, yes_or_no
from rdcore._recipe.melting import dated_columns
from rdcore._recipe.recipe import FIGURE_ROLES, by_column
from rdcore._recipe.table import IS_LEFT, Table
from rdcore._study.series import MAX_PERIODS, Series
from rdcore._suggest import arms
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import figure_columns, labels_of
from rdcore._suggest.count_rows import adding_up, is_added_up
from rdcore._suggest.draft import Answer, Draft, choosing
from rdcore._suggest.identity import PLAIN_ID, likeness_to_ids
from rdcore._suggest.vocabulary import has
from rdcore._suggest.wording import is_period, is_place, is_total

_FEWEST_PERIODS = 3
_MOST_ROWS = 400_000
_FIRST_MONTHS = (7, 10, 9, 8, 4, 1, 2, 3, 5, 6, 11, 12)  # the commonest first


def has_period_columns(draft: Draft) -> bool:
    """Whether the years are columns. In a list of people, those are things known about them."""
    table = draft.table
    dated = dated_columns(table)
    is_named = any(table.find(name) in dated for name in draft.given.named(*FIGURE_ROLES, "outcome"))
    of_people = draft.given.outcome or any(likeness_to_ids(each) >= PLAIN_ID for each in table.columns)
    are_counts = not all(each.is_yes_no for each in dated)
    are_several = len({period for period, _ in dated.values()}) >= _FEWEST_PERIODS
    return are_several and are_counts and not (is_named or of_people)


def _periods_in(draft: Draft, column: Column) -> list[str]:
    """Its labels in order, if nearly all are periods. Any other is refused later, by its row."""
    if column.distinct > 2 * MAX_PERIODS:
        return []
    labels = [each for each in labels_of(draft, column) if each and not is_total(each)]
    spans = periods.spans(labels)
    return sorted(spans, key=spans.__getitem__) if len(spans) > 0.7 * len(labels) else []


def _values_by_place(table: Table, column: Column, place: Column | None, when: Column) -> pl.DataFrame:
    """The different values that each place has in each period."""
    rows = table.rows(each.name for each in (column, when, place) if each).filter(IS_LEFT)
    places = meanings(rows[place.key]) if place else pl.lit(0)
    return rows.select(place=places, when=pl.col(when.key), value=meanings(rows[column.key])).unique()


def _changes_in_time(table: Table, column: Column, place: Column | None, when: Column) -> bool:
    """Whether each place has one value at a time, and some place has another later."""
    found = _values_by_place(table, column, place, when)
    has_one_at_a_time = found.n_unique(["place", "when"]) == len(found)
    return has_one_at_a_time and found.n_unique(["place", "value"]) > found["place"].n_unique()


def _holds_starts(table: Table, column: Column, place: Column | None, when: Column) -> bool:
    """Whether a column gives each place one period, or none."""
    spans = periods.spans(column.labels[:MAX_PERIODS]).values()
    could_be_starts = any(each.calendar != "numbered" or has(column.words, v.BEGINNINGS) for each in spans)
    if column.is_yes_no or not could_be_starts:
        return False
    found = _values_by_place(table, column, place, when).drop_nulls("value")
    is_one_each = found.n_unique(["place", "value"]) == found["place"].n_unique()
    is_headed = has(column.words, v.BEGINNINGS, v.PERIODS)
    return is_one_each and (is_headed or len(spans) >= len(column.labels) - 1)


def _is_flag(column: Column) -> bool:
    labels = [each for each in column.labels if not is_blank(each)]
    is_answer = [yes_or_no(each) is not None or key(each) == "x" for each in labels]
    return 0 < len(labels) <= 4 and all(is_answer) and not has(column.words, v.EVENTS)


def _time_column(draft: Draft, place: Column | None) -> Column | None:
    if draft.recipe.when:
        return draft.table[draft.recipe.when]
    taken = [place, *figure_columns(draft)]
    timed = [each for each in draft.free + draft.columns("group") if each not in taken and is_period(each)]
    has_starts = any(has(each.words, v.BEGINNINGS) for each in draft.free)
    least = 2 if draft.recipe.is_series or draft.recipe.arm or has_starts else _FEWEST_PERIODS
    found = {each: count for each in timed if (count := len(_periods_in(draft, each))) >= least}
    # A column that we put together from the year and the month goes before the month alone.
    ranks = {each: (not has(each.words, v.BEGINNINGS), found[each], not each.letter) for each in found}
    return max(ranks, key=ranks.__getitem__, default=None)


def _place_column(draft: Draft) -> Column | None:
    named = [each for each in draft.columns("group", "cluster") if not is_period(each)]
    texts = [each for each in draft.free if each.kind == "text" and not (is_period(each) or _is_flag(each))]
    texts = [each for each in texts if arms.likeness_to_arms(each) < arms.CONTRAST and each.distinct > 2]
    places = named or list(filter(is_place, draft.free)) or texts
    return max(places, key=lambda each: each.distinct, default=None)


def _find(draft: Draft, place: Column | None, when: Column) -> None:
    """Take the table for a series if a column says when each place began, or none says who had it."""
    table, recipe = draft.table, draft.recipe
    roles = {"when": when.name, "group": place.name if place else "", "cluster": ""}
    free = [each for each in draft.free if each not in (place, when)]
    sides = [table[recipe.arm]] if recipe.arm else [each for each in free if arms.likeness_to_arms(each) > 0]
    flags = [] if recipe.arm else list(filter(_is_flag, free))
    changing = [each for each in dict.fromkeys(flags + sides) if _changes_in_time(table, each, place, when)]
    starts = [each for each in free if _holds_starts(table, each, place, when)]
    answers = []
    for each in changing + starts:
        as_start = {"arm": "", "program": None, "comparison": None, "started": each.name}
        role = as_start if _is_flag(each) or each in starts else {"arm": each.name}
        answers.append(Answer(f"By {quoted(each.name)}", {**roles, **role}))
    question = (
        f"Places began at different times, so the rows for {quoted(when.name)} cannot be added up. Each "
        "place can be compared with its own earlier figures. Which column says when it began?"
    )
    if len(answers) == 1 and not recipe.arm:
        draft.fill(**answers[0].changes)
    elif answers and (changing or not recipe.arm):
        draft.suggest(question, *answers)
    elif recipe.when or not (sides or flags or recipe.arm == "" or draft.given.group == when.name):
        draft.fill(**roles)


def choose_series(draft: Draft) -> bool:
    """Whether the table is one. If so, all its roles but the counts are settled."""
    recipe, table = draft.recipe, draft.table
    if recipe.named("before_value", "after_value", "before_events") or table.height > _MOST_ROWS:
        return recipe.is_series
    place = _place_column(draft)
    when = _time_column(draft, place) if recipe.when != "" else None
    if recipe.is_series:
        if when is None:
            draft.ask("Which column says the year or other period?", choosing("when", draft.free))
        draft.fill(when=when.name, group=place.name if place else "", cluster="")
    elif when is None or (recipe.when and len(_periods_in(draft, when)) < _FEWEST_PERIODS):
        return False
    else:
        _find(draft, place, when)
    if not draft.recipe.when:
        return False
    draft.fill(arm=draft.recipe.arm or "", by_period=True)
    if totals := list(filter(is_total, when.labels)):
        draft.fill(where=[f"{when.name}!={each}" for each in totals])
    if draft.recipe.arm:
        arms.choose_sides(draft)
    return True


def _ask_for_first_month(draft: Draft, when: Column) -> None:
    """A date has no place among fiscal or school years until that is known."""
    recipe = draft.recipe
    in_file = draft.table[recipe.started].labels if recipe.started else []
    starts = [*by_column(recipe.began).values(), *in_file]
    calendars = {each.calendar for each in periods.under(when.name, when.labels).values()}
    spans = periods.spans(starts, like=next(iter(calendars), None)).values()
    has_days = any(each.first == each.last and each.calendar == "calendar" for each in spans)
    if has_days and calendars & {"fiscal", "split"} and not recipe.fiscal_year_start:
        draft.ask(
            f"In which month does each year of {quoted(when.name)} begin? FY2025 is taken to end in 2025.",
            (Answer(calendar.month_name[each], {"fiscal_year_start": str(each)}) for each in _FIRST_MONTHS),
        )


def ask_for_starts(draft: Draft) -> None:
    """Where the file does not say when, or says only who."""
    recipe, table = draft.recipe, draft.table
    when, place = table[recipe.when or ""], table[recipe.group] if recipe.group else None
    _ask_for_first_month(draft, when)
    if recipe.began:
        return
    free = [each.name for each in draft.free if _is_flag(each) or arms.likeness_to_arms(each) > 0]
    says = next(iter(draft.columns("started", "arm")), None)
    if not says and place:
        others = (Answer(f"{quoted(name)} says which places had it", {"arm": name}) for name in free)
        draft.ask(f"When did the program begin in each {quoted(place.name)}?", others, "began")
    may_say_who = says and (_is_flag(says) or not recipe.started)
    if not says or (may_say_who and not _changes_in_time(table, says, place, when)):
        answers = (Answer(each, {"began": f"={each}"}) for each in _periods_in(draft, when)[1:])
        draft.ask(f"In which {quoted(when.name)} did the program begin?", answers)


def doubt_running_totals(draft: Draft, series: Series) -> None:
    when = draft.table[draft.recipe.when or ""]
    places = zip(series.events, series.totals, strict=True)
    lines = [[each for each, people in zip(*own, strict=True) if people] for own in places]
    never_falls = all(own == sorted(own) for own in lines)
    first, last = (sum(own[end] for own in lines if own) for end in (0, -1))
    grows_much = len(series.periods) > 2 and last >= 2 * first
    is_headed = any(has(each.words, v.CUMULATIVE) for each in draft.columns("events", "when"))
    if (is_headed or (never_falls and grows_much)) and not is_added_up(draft, when):
        draft.leave_open(
            "These look like running totals, which cannot be used: give each period's own count. Does each "
            "row count only its own period?",
            [adding_up(when, "Yes, only its own")],
        )
