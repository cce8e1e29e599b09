"""Each person's clock: when it starts, when they were last seen, and whether an event came in time."""

import datetime
import math

import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._people.window import DAYS_IN, Window, date_of, day_of, parse_window
from rdcore._recipe import cells, dates
from rdcore._recipe.column import Column
from rdcore._recipe.ids import PERSON
from rdcore._recipe.labels import key
from rdcore._recipe.recipe import Recipe
from rdcore._recipe.rows import START, Rows, had, happened, time_seen, unfollowed
from rdcore._recipe.rules import own
from rdcore._recipe.table import IS_LEFT, Fate
from rdcore._study.curve import MAX_WINDOWS, NamedWindow

ROW_START = "row_start"  # on the row itself, where a person has several
OWN_START = "own_start"  # on the program's own list, where a person is on two
TWO_STARTS = "two_starts"  # and that is later than on the other
HAS_JOINED = "has_joined"
# The names of a dated outcome's columns, given its position
at_risk_until = "at_risk_until{}".format  # the last day, inside any window, on which it could be recorded
is_event = "is_event{}".format  # whether it was, on that day
lost_early = "lost_early{}".format  # whether their end came inside the first window, before any event

_LONG_AFTER = 92  # days
_END, _DEATH = "end", "death"


def is_over_time(recipe: Recipe) -> bool:
    """Whether people count for as long as they were seen, in place of being simply counted."""
    return len(recipe.window) > 1 or bool(recipe.named("end_date", "follow_up"))


def named_windows(recipe: Recipe) -> list[NamedWindow]:
    if len(recipe.window) > MAX_WINDOWS:
        raise InputError(f"There can be at most {MAX_WINDOWS} windows. Choose fewer.", field="window")
    found: dict[int, NamedWindow] = {}
    for window in map(parse_window, recipe.window):
        found.setdefault(window.days, NamedWindow(str(window), window.days))
    return list(found.values())


def days(rows: Rows, column: Column, *, may_be_empty: bool = False) -> pl.Expr:
    read = cells.days(column, rows.table.values(column.name), rows.recipe)
    rows.problems(column, read.problems)
    if read.is_empty and not may_be_empty:
        raise InputError(
            f"Column {column.title} holds no real date. Check that the export includes it, or choose "
            "another column."
        )
    if read.has_blanked:
        rows.name("placeholder_dates", [column.name])
    return rows.mapped(column, read.values.get, pl.Int32)


def read_starts(rows: Rows) -> None:
    recipe = rows.recipe
    if not (recipe.start_date and recipe.as_of):
        raise InputError("A window needs a start date and an as-of date.", field="window")
    if len(recipe.outcome) == 1 and recipe.named("event_when", "event"):
        raise InputError("A window goes with no other rule or value for the outcome.", field="window")
    rows.add(**{START: days(rows, rows.table[recipe.start_date])})


def _first_day(rows: Rows, columns: list[Column], name: str, *, is_event: bool = True) -> pl.LazyFrame:
    """Add each person's first date from their start on, and whether any is earlier. Returns those."""
    day, start = pl.col("day"), pl.col(START) + int(is_event and rows.recipe.start_day == "earlier")
    earlier = []
    for column in columns:
        behind = rows.behind(column)
        behind.add(day=days(behind, column, may_be_empty=not is_event or column is not columns[0]))
        rows.add(**{f"first {column.key}": rows.least(pl.when(day >= start).then(day), behind)})
        rows.add(**{f"early {column.key}": rows.most(day < start, behind)})
        earlier.append(behind.frame.lazy().filter(IS_LEFT, day < start).select(pl.col(f"^({PERSON}|day)$")))
    firsts, are_early = ([f"{kind} {each.key}" for each in columns] for kind in ("first", "early"))
    rows.add(**{name: pl.min_horizontal(firsts), f"early_{name}": pl.max_horizontal(are_early)})
    return pl.concat(earlier)


def _ends(window: Window) -> pl.Expr:
    """The last day of each person's window. January 31 and one month is the last day of February."""
    unit = "mo" if window.unit == "month" else window.unit[0]
    start = pl.col(START)
    first, last = start.min().fill_null(0), start.max().fill_null(0)
    calendar = pl.int_range(first, last + 1, dtype=pl.Int32).cast(pl.Date)  # far fewer days than people
    return calendar.dt.offset_by(f"{window.length}{unit}").to_physical().gather(start - first)


def _as_of(rows: Rows, columns: list[Column]) -> int:
    recipe = rows.recipe
    as_of = dates.day_in(recipe.as_of or "", "as_of")
    if as_of > day_of(datetime.date.today()) + 1:  # it is tomorrow somewhere
        problem = f"The as-of date, {date_of(as_of)}, is in the future. Give the day of the export."
        raise InputError(problem, field="as_of")
    every = (rows.table[recipe.start_date or ""], *columns)
    reads = (cells.days(each, rows.table.values(each.name), recipe).values for each in every)
    seen = pl.Series([day for read in reads for day in read.values() if day is not None], dtype=pl.Int32)
    if as_of > seen.filter(~seen.is_in(dates.far_off_days(seen))).sort()[-1] + _LONG_AFTER:
        rows.note("late_as_of")
    return as_of


def _read_last_days(rows: Rows) -> pl.Expr:
    """Add the days of a person's end and death. Returns whether one is before their start."""
    is_early = pl.lit(False)
    for name, title in ((_END, rows.recipe.end_date), (_DEATH, rows.recipe.death_date)):
        if title:
            _first_day(rows, [rows.table[title]], name, is_event=False)
            is_early |= pl.col(name).is_null() & pl.col(f"early_{name}").fill_null(False)
        else:
            rows.add(**{name: pl.lit(None, pl.Int32)})
    return is_early


def _restart(rows: Rows) -> None:
    """Restart every clock when the time for joining is over, and say who had joined by then."""
    recipe = rows.recipe
    if not (recipe.joined_date and recipe.joined_within):
        problem = "A date of joining needs its column, and the time within which participants joined."
        raise InputError(problem, field="joined_within" if recipe.joined_date else "joined_date")
    if recipe.joined_date == recipe.start_date and OWN_START in rows.frame:
        rows.add(joined=pl.col(OWN_START))
    else:
        behind = rows.behind(column := rows.table[recipe.joined_date])
        rows.add(joined=rows.least(days(behind, column), behind))
    rows.add(**{START: _ends(parse_window(recipe.joined_within, "joined_within"))})
    rows.add(**{HAS_JOINED: pl.col("joined") <= pl.col(START)})


def _with_deaths(rows: Rows, column: Column, event: pl.Expr) -> tuple[pl.Expr, pl.Expr]:
    """The days of the event and of the end, where a death is never an end."""
    recipe, death, end = rows.recipe, pl.col(_DEATH), pl.col(_END)
    if not recipe.death_date:
        return event, end
    direction = own(recipe.direction, recipe, column.name)
    if not direction:
        raise InputError(f"Say whether {quoted(column.name)} is wanted.", field="death_date")
    is_wanted = direction[0] == "wanted"
    rows.name("death_ends" if is_wanted else "death_counts", [recipe.death_date, column.name])
    if is_wanted:
        lives = death.is_null()
        return pl.when(lives | (event <= death)).then(event), pl.when(lives | (end < death)).then(end)
    return pl.min_horizontal(event, death), end


def follow(rows: Rows, columns: dict[int, Column]) -> dict[Fate, pl.Expr]:
    """Give each person their dated outcomes, by position. Returns who has none of them, and why."""
    recipe, windows = rows.recipe, named_windows(rows.recipe)
    more = [rows.table[name] for name in dict.fromkeys(recipe.named("same_event"))]
    joins = {each.name: rows.table.join_holding(each.name) for each in more}
    rows.name("same_event", (join.label if join else name for name, join in joins.items()))
    for at, column in columns.items():
        earlier = _first_day(rows, [column, *more * (at == min(columns))], f"event{at}")
        if recipe.id:
            rows.earlier[at] = earlier.collect()
    ended_early = _read_last_days(rows)
    rows.refuse_if_needed()
    as_of = _as_of(rows, [*columns.values(), *more])
    if recipe.named("joined_date", "joined_within"):
        _restart(rows)
    start = pl.col(START)
    rows.add(closes=start if is_over_time(recipe) else _ends(parse_window(recipe.window[0])))
    closes = rows.frame.select(pl.col("closes").filter(IS_LEFT).min()).item()
    if closes is not None and closes > as_of:
        raise InputError(
            f"Nobody had been followed for {windows[0].name} by {date_of(as_of)}: the first window ends on "
            f"{date_of(closes)}. Choose a shorter window, or check the as-of date.",
            field="window",
        )
    names = (each.name for each in columns.values())
    rows.note("window", windows[0].name, recipe.start_date or "", date_of(as_of).isoformat(), *names)

    # To keep the early events of those who started too recently would raise the rate.
    reasons: dict[Fate, list[pl.Expr]] = {
        "no_start": [start.is_null()],
        "ended_early": [ended_early],
        "too_recent": [pl.col("closes") > as_of],
    }
    of_each: dict[Fate, list[pl.Expr]] = {"event_before_start": [], "before_landmark": []}
    for at, column in columns.items():
        event, end = _with_deaths(rows, column, pl.col(f"event{at}"))
        # With an ID, the file is a history, in which an earlier event is no mistake.
        of_each["event_before_start"].append(pl.col(f"early_event{at}") & pl.lit(not recipe.id))
        first = pl.min_horizontal(event, _END, _DEATH)
        of_each["before_landmark"].append((first <= start) & pl.lit(bool(recipe.joined_date)))
        last = pl.min_horizontal(end, pl.lit(as_of)) if is_over_time(recipe) else pl.col("closes")
        is_seen = (event <= last).fill_null(False)
        lacks = pl.any_horizontal(own[-1] for own in (*reasons.values(), *of_each.values())).fill_null(False)
        rows.add(**{unfollowed(at): lacks, happened(at): is_seen})
        is_known = ~pl.col(unfollowed(at)) & (is_seen | pl.col(had(at)).is_not_null())
        longest = start + max(each.days for each in windows) if is_over_time(recipe) else last
        until = pl.min_horizontal(f"event{at}", last, longest, _DEATH)
        rows.add(**{at_risk_until(at): until, is_event(at): (pl.col(f"event{at}") == until).fill_null(False)})
        if is_over_time(recipe):
            is_gone = ~is_seen & (end < pl.min_horizontal(start + windows[0].days, pl.lit(as_of)))
            rows.add(**{lost_early(at): is_gone.fill_null(False)})
            rows.add(**{time_seen(at): pl.when(is_seen).then(event).otherwise(last) - start})
            is_seen &= pl.col(time_seen(at)) <= windows[0].days
        rows.add(**{had(at): pl.when(is_known).then(is_seen)})
    if recipe.start_day == "earlier":
        rows.note("start_day_earlier")
    if is_over_time(recipe):
        rows.note("over_time", *recipe.named("end_date"))
    return {fate: pl.all_horizontal(own).fill_null(False) for fate, own in (reasons | of_each).items()}


def leave_out_unfollowed(rows: Rows, reasons: dict[Fate, pl.Expr], dated: list[int]) -> None:
    """Someone who cannot be followed for a dated outcome still counts in the others."""
    recipe = rows.recipe
    if len(dated) == len(recipe.outcome):
        group = rows.table[recipe.group] if recipe.group else None
        earlier = rows.values(group) if group else {}
        for fate, applies in reasons.items():
            rows.leave_out(applies, fate)
        if group:
            left = set(map(key, rows.values(group)))
            rows.name("not_yet_followed", (each for each in earlier if key(each) not in left))
    lacking = [at for at in dated if rows.any(pl.col(unfollowed(at)))]
    if lacking:
        rows.name("unfollowed", (recipe.outcome[at] for at in lacking))
        rows.count("unfollowed", rows.how_many(pl.any_horizontal(map(unfollowed, lacking))))


def days_in_unit(recipe: Recipe) -> float:
    unit = (recipe.time_unit or "").lower().removesuffix("s")
    if unit not in DAYS_IN:
        said = quoted(recipe.time_unit or "")
        problem = f"The unit of time is {said}. Choose days, weeks, months or years."
        raise InputError(problem, field="time_unit")
    return DAYS_IN[unit]


def own_days(rows: Rows, column: Column) -> pl.Expr:
    """A column of times, in whole days."""
    read, unit = cells.numbers(column, rows.table.values(column.name), rows.recipe), days_in_unit(rows.recipe)
    times = {text: number for text, number in read.values.items() if number is not None}
    impossible = (text for text, number in times.items() if not 0 <= number * unit <= 50_000)
    rows.problems(column, read.problems | dict.fromkeys(impossible, "is no time of follow-up. Correct it"))
    if read.has_blanked:
        rows.name("blank_codes", [column.name])
    whole = {text: math.floor(min(max(number * unit, 0), 50_000) + 0.5) for text, number in times.items()}
    return rows.mapped(column, whole.get, pl.Int32)


def windows_within(rows: Rows, longest: int) -> list[NamedWindow]:
    """A study of 52 weeks ends a day short of 12 months, and is still a study of 12 months."""
    windows = named_windows(rows.recipe)
    for at, window in enumerate(windows):
        if 0 < window.days - longest <= days_in_unit(rows.recipe):
            windows[at] = window._replace(days=longest)
            rows.note("window_cut", window.name, str(longest))
    return windows
