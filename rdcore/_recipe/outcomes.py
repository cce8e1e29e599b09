"""Who had the outcome: by a label, by a rule, or by a date inside a window."""

from collections.abc import Callable

import polars as pl

from rdcore._errors import InputError, listed, quoted
from rdcore._recipe import cells, clock, persons
from rdcore._recipe.column import Column
from rdcore._recipe.filters import COMPARISONS, limit_for, parse_rule
from rdcore._recipe.ids import PERSON
from rdcore._recipe.labels import is_blank, is_error, key, meaning, meaning_or_blank, yes_or_no
from rdcore._recipe.recipe import FILLED
from rdcore._recipe.rows import Rows, had, happened, time_seen, unfollowed
from rdcore._recipe.rules import Rule, own, rule_of
from rdcore._recipe.table import IS_LEFT

_FEWEST_ALL_FILLED = 20
_NOT_KNOWN = "?"


def read_outcomes(rows: Rows) -> None:
    """Give each person their outcomes on one row, and leave out those who cannot have any."""
    table, recipe = rows.table, rows.recipe
    dated = {}
    for at, column in enumerate(table[name] for name in recipe.outcome):
        rule = rule_of(column, recipe)
        if rule.kind == "dated":
            dated[at] = column
        _read_outcome(rows, at, column, rule)
        if rule.kind != "dated" and "" in recipe.as_no:
            rows.name("blank_as_no", [column.name])
    if recipe.is_dated and not dated:
        raise InputError("A window needs an outcome that is a date, or a time of follow-up.", field="window")
    reasons = clock.follow(rows, dated) if dated else {}
    if recipe.follow_up:
        _end_own_times(rows)
    elif clock.is_over_time(recipe):
        rows.windows = clock.named_windows(recipe)
    if recipe.confirm_with:
        rows.add(disagrees=disagreement(rows, table[recipe.outcome[0]], table[recipe.confirm_with]))
    if recipe.id:
        persons.keep_one_row_each(rows)
    if dated:
        clock.leave_out_unfollowed(rows, reasons, list(dated))


def _read_outcome(rows: Rows, at: int, column: Column, rule: Rule) -> None:
    """A person had an outcome if any of their rows did. A dated one is only found to be known, so far."""
    times = [rows.table[name] for name in own(rows.recipe.follow_up, rows.recipe, column.name)[:1]]
    if rule.kind == "dated" and not any(map(_is_unanswered(rows), rows.table.values(column.name))):
        rows.add(**{had(at): pl.lit(False)})
        return
    behind = rows.behind(column, *times)
    found: pl.Expr
    if rule.kind == "dated":
        found = pl.when(~_unanswered(behind, column)).then(False)
    elif rule.kind == "filled":
        found = _by_entry(behind, column)
    elif rule.kind == "limit":
        found = _by_limit(behind, column, rule.values[0])
    else:
        found = _by_label(behind, column, rule.values)
    if not times:
        rows.add(**{had(at): rows.most(found, behind)})
        return
    days = clock.own_days(behind, times[0])
    until, last = rows.least(pl.when(found).then(days), behind), rows.most(days, behind)
    rows.add(**{happened(at): rows.most(found, behind)})
    rows.add(**{time_seen(at): pl.when(happened(at)).then(until).otherwise(last)})


def _end_own_times(rows: Rows) -> None:
    """Where each person's time is given, the outcome counts if that time is inside the first window."""
    recipe = rows.recipe
    if not recipe.window:
        raise InputError("A time of follow-up needs a window, such as 12 months.", field="window")
    rows.refuse_if_needed()
    timed = [at for at in range(len(recipe.outcome)) if time_seen(at) in rows.frame]
    longest = rows.frame.select(pl.max_horizontal(map(time_seen, timed)).filter(IS_LEFT).max()).item()
    rows.windows = clock.windows_within(rows, longest or 0)
    for at in timed:
        days, is_seen = pl.col(time_seen(at)), pl.col(happened(at))
        is_known = days.is_not_null() & is_seen.is_not_null()
        rows.add(**{had(at): pl.when(is_known).then(is_seen & (days <= rows.windows[0].days))})
    rows.note("own_time", rows.windows[0].name, *dict.fromkeys(recipe.named("follow_up")))
    rows.note("over_time")


def leave_out_unknown(rows: Rows) -> None:
    """Leave out those with no outcome. Whoever lacks one of several is left out of that one alone."""
    recipe = rows.recipe
    if recipe.confirm_with and rows.any(pl.col("disagrees")):
        rows.name("disagrees", [recipe.outcome[0], recipe.confirm_with])
        rows.leave_out(pl.col("disagrees"), "disagrees")
    lacks = [pl.col(had(at)).is_null() for at in range(len(recipe.outcome))]
    if not rows.any(pl.any_horizontal(lacks)):
        return
    for name in recipe.outcome:
        column = rows.table[name]
        rows.leave_out(pl.all_horizontal(lacks) & _unanswered(rows, column), "non_answers", column.key)
    rows.leave_out(pl.all_horizontal(lacks), "blank")
    names = map(unfollowed, range(len(lacks)))
    by_design = (pl.col(name) if name in rows.frame else False for name in names)
    lost = (lack & ~pl.any_horizontal(meant) for lack, meant in zip(lacks, by_design, strict=True))
    rows.count("blank", rows.how_many(pl.any_horizontal(lost)))
    for name, lack in zip(recipe.outcome, lacks, strict=True):
        if rows.any() and not rows.any(~lack):
            raise InputError(f"Column {quoted(name)} is blank for everybody who is counted. Choose another.")


def disagreement(rows: Rows, outcome: Column, other: Column) -> pl.Expr:
    """Where the outcome would be taken not to have happened, although the other column says that it did."""
    dated, answers = (other, outcome) if outcome.is_yes_no else (outcome, other)
    has_date = pl.col(dated.key).is_in(cells.real_dates(dated, rows.table.values(dated.name), rows.recipe))
    says_yes = rows.mapped(answers, yes_or_no, pl.Boolean)
    if rows.recipe.id:
        has_date, says_yes = has_date.any().over(PERSON), says_yes.max().over(PERSON)
    return (says_yes & ~has_date if dated is outcome else ~says_yes & has_date).fill_null(False)


def _is_among(rows: Rows, column: Column, values: tuple[str, ...]) -> pl.Expr:
    """Whether a cell is one of these values, of which "" stands for any blank."""
    wanted = set(map(meaning, values))
    return rows.mapped(
        column, lambda cell: bool({meaning(cell), meaning_or_blank(cell)} & wanted), pl.Boolean
    )


def _is_unanswered(rows: Rows) -> Callable[[str], bool]:
    kept = set(map(key, (*rows.recipe.as_no, *rows.recipe.event)))
    values = {key(each) for each in (*rows.recipe.named("no_answer"), _NOT_KNOWN)} - kept
    return lambda cell: key(cell) in values


def _unanswered(rows: Rows, column: Column) -> pl.Expr:
    return pl.col(column.key).is_in(list(filter(_is_unanswered(rows), rows.table.values(column.name))))


def _empty(column: Column, what: str) -> InputError:
    return InputError(
        f"Column {column.title} holds no {what}, so nobody would count as having the outcome. Check that "
        "the export includes it, or choose another column."
    )


def _by_label(rows: Rows, column: Column, events: tuple[str, ...]) -> pl.Expr:
    values = rows.table.values(column.name)
    if all(map(is_blank, values)):
        raise _empty(column, "value")
    found = {meaning(value): value for value in reversed(list(values))}
    is_yes_no = any(isinstance(each, bool) for each in found)
    # Nobody may have said yes, and newer data may lack a value that the first had.
    absent = [each for each in events if meaning(each) not in found and not (is_yes_no and yes_or_no(each))]
    if len(absent) == len(events) or set(absent) - set(rows.recipe.seen_answers):
        problem = f"Column {column.title} has no value {listed(absent)}. It has {listed(column.labels)}."
        raise InputError(f"{problem} Choose what marks the outcome.", field="event")
    rows.note("event", column.name, *(found.get(meaning(each), each) for each in events))
    is_no = _is_among(rows, column, rows.recipe.as_no)
    is_known = is_no | ~(rows.mapped(column, is_blank, pl.Boolean) | _unanswered(rows, column))
    is_event = _is_among(rows, column, events)
    return pl.when(is_event | is_known).then(is_event)


def _by_entry(rows: Rows, column: Column) -> pl.Expr:
    """A tick or a date says that it happened."""
    values, cell = rows.table.values(column.name), pl.col(column.key)
    is_none = _is_among(rows, column, ("", "no", *rows.recipe.as_no))
    is_known = ~_unanswered(rows, column)
    why = "is a spreadsheet error. Correct it, or leave it blank"
    rows.problems(column, dict.fromkeys(filter(is_error, values), why))
    if column.kind == "date":
        stand_ins = cells.stand_ins(column, values, rows.recipe)
        if stand_ins:
            rows.name("placeholder_dates", [column.name])
        is_none |= cell.is_in(stand_ins)
        is_date = cell.is_in(cells.real_dates(column, values, rows.recipe))
        rows.problem(~is_date & ~is_none & is_known, column, "is not a date. Correct it")
    rows.refuse_if_needed()
    if not rows.any(~is_none):
        raise _empty(column, "entry")
    if not rows.any(is_none) and rows.how_many() >= _FEWEST_ALL_FILLED:
        problem = f"Column {column.title} is filled in for everybody, so it cannot tell who had the outcome."
        raise InputError(f"{problem} Check the export, or choose another column or rule.", field="event_when")
    rows.note("event", column.name, FILLED)
    rows.name("blank_as_no", [column.name])
    return pl.when(is_known).then(~is_none)


def _by_limit(rows: Rows, column: Column, rule: str) -> pl.Expr:
    sign, written = parse_rule(rule)
    read = cells.numbers(column, rows.table.values(column.name), rows.recipe)
    rows.problems(column, read.problems)
    if read.is_empty:
        raise _empty(column, "number")
    if read.has_blanked:
        rows.name("blank_codes", [column.name])
    rows.note("event", column.name, sign + written)
    limit = limit_for(column, written, read, rows.recipe, "event_when")
    meets = COMPARISONS[sign](rows.numbers(column, read.values), limit)
    return pl.when(_is_among(rows, column, rows.recipe.as_no)).then(False).otherwise(meets)
