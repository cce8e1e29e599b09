"""An outcome that is a date: which column starts the clock, and for how long it runs."""

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices, Option, Question, flag
from rdcore._intake.detect.asking import column_options
from rdcore._intake.detect.columns import free_columns
from rdcore._intake.event_rule import FILLED
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has
from rdcore._people.window import parse_window

_USUAL_WINDOWS = ("30 days", "90 days", "6 months", "12 months", "24 months", "36 months")
_MOSTLY_FILLED = 0.9


def start_columns(table: Table, choices: Choices) -> list[Column]:
    """The free columns that could hold each person's start. If any is headed as one, only those."""
    dated = [
        column
        for column in free_columns(table, choices)
        if column.values.total() >= _MOSTLY_FILLED * len(column.rows) and column.holds_dates
    ]
    dated = [column for column in dated if not has(column.words, v.AGES)]
    return [column for column in dated if has(column.words, v.STARTS)] or dated


def window_options(start: str) -> list[Option]:
    return [
        Option(f"Within {window} of {quoted(start)}", {"start_date": start, "window": window})
        for window in _USUAL_WINDOWS
    ]


def _ask_for_window(table: Table, choices: Choices, starts: list[str]) -> Question:
    ever = Option("At any time: any date means that it happened", {"event_when": FILLED, "start_date": ""})
    prompt = f"Column {table[choices.outcome[0]].title} holds dates."
    if len(starts) > 1:
        options = column_options("start_date", [table[name] for name in starts])
        return Question(f"{prompt} From which date is each person followed?", [*options, ever])
    return Question(
        f"{prompt} Which ones count? A window gives everybody the same time to have the outcome.",
        [*window_options(starts[0]), ever],
    )


def _check_fits(choices: Choices) -> None:
    for field in ("event", "event_when", "as_no", "count", "when", "person_time"):
        if getattr(choices, field):
            raise InputError(f"A window does not go with {flag(field)}. Remove one of them.", field="window")


def _with_start(table: Table, choices: Choices, starts: list[str]) -> Choices:
    if len(starts) == 1:
        return choices.but(start_date=starts[0], window=str(parse_window(choices.window or "")))
    dated = [column for column in free_columns(table, choices) if column.holds_dates]
    if not dated:
        raise InputError(
            "A window needs a column of start dates, and this file has none.", field="start_date"
        )
    raise Question("From which date is each person followed?", column_options("start_date", dated))


def choose_window(table: Table, choices: Choices) -> Choices:
    """The choices with the start and the window, where the outcome is a date."""
    starts = choices.named("start_date") or [column.name for column in start_columns(table, choices)]
    if choices.window:
        _check_fits(choices)
        return _with_start(table, choices, starts)
    is_open = not (choices.event or choices.event_when) and table[choices.outcome[0]].holds_dates
    if is_open and starts:
        raise _ask_for_window(table, choices, starts)
    for field in filter(choices.named, ("start_date", "as_of")):
        raise InputError(f"{flag(field)} needs an outcome that is a date, and a window.", field="window")
    return choices
