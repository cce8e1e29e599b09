"""Which values of an outcome column are the event."""

from collections.abc import Sequence

from rdcore._errors import InputError
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices, listed
from rdcore._intake.dates import PLACEHOLDER, readings_of
from rdcore._intake.event_rule import Threshold, parse_rule, split_rule
from rdcore._intake.measurements import check_scale
from rdcore._intake.numbers import approximate, decimal_mark, parse_cell, possible_values
from rdcore._intake.table.answers import non_answers
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import (
    has,
    is_margin,
    is_missing,
    is_non_answer,
    is_sheet_error,
    key,
    negates,
    words,
    yes_or_no,
)

# For each recorded value of an outcome column: whether it is the event, or else why it cannot be counted.
Verdicts = dict[str, bool | str]

WITHIN_WINDOW: Verdicts = {"No": False, "Yes": True}  # what stands in for dates, once a window is applied
_MAY_BE_A_CODE = "may be a code for a missing answer"
_EMPTY_FORM = "-–—._/: ☐□"  # what an empty box or date field prints
_MANY = 20  # people


def events_of(choices: Choices, position: int) -> Sequence[str]:
    """The values that mark the event in one of the outcome columns."""
    if choices.event_when:
        return [choices.event_when]
    paired = len(choices.outcome) > 1 and len(choices.event) > 1
    return [choices.event[position]] if paired else choices.event


def events_as_written(column: Column, choices: Choices, position: int) -> list[str]:
    """The same in the file's own spelling: "1", say, where "Yes" was asked for."""
    events = events_of(choices, position)
    if choices.event_when:
        return list(events)
    written = {column.key(each): each for each in column.levels}
    return [each if each in column.values else written.get(column.key(each), each) for each in events]


def verdicts_of(table: Table, choices: Choices) -> dict[Column, Verdicts]:
    """The verdicts on each outcome column."""
    found = {}
    for position, name in enumerate(choices.outcome):
        column = table[name]
        if choices.window:
            found[column] = dict(WITHIN_WINDOW)
        elif not choices.event_when:
            found[column] = _by_value(table, column, events_of(choices, position), choices.as_no)
        elif threshold := parse_rule(choices.event_when):
            check_scale(column, split_rule(choices.event_when)[1])
            found[column] = _by_threshold(column, threshold)
        else:
            found[column] = _by_filling(table, column)
    return found


def entry_says(value: str) -> bool | None:
    """True for an entry, False for a blank or what stands for one, and None for "not known"."""
    if not value.strip(_EMPTY_FORM) or " ".join(words(value)) in v.NOTHING or yes_or_no(value) is False:
        return False
    if not value.strip("? ") or (words(value) and (is_missing(value) or is_non_answer(value))):
        return None
    return True


def _filling(column: Column, value: str) -> bool | str | None:
    if is_sheet_error(value):  # a lookup's #N/A often means no, but not always
        return "is a spreadsheet error"
    if negates(words(value), column.words) or has(words(value)[:2], v.NO_ENTRY):
        return False
    is_word = not any(map(str.isdigit, value)) and not yes_or_no(value)
    said = entry_says(value)
    return "is not a date" if said and is_word and column.holds_dates else said


def _by_filling(table: Table, column: Column) -> Verdicts:
    values = ["", *column.values]
    # A date such as 1/1/1900 is how some systems write a blank.
    blanks = [PLACEHOLDER in each for each in readings_of(values, numbers=False)]
    said = {value: not blank and _filling(column, value) for value, blank in zip(values, blanks, strict=True)}
    if sum(row.times for row in table.rows) >= _MANY and all(
        said[r.cells[column.index]] is True for r in table.rows
    ):
        raise InputError(
            f"{table.sheet}Column {column.title} is filled in for everybody, so everybody would have the "
            "outcome. Say which of its values count, or choose another column."
        )
    return {value: verdict for value, verdict in said.items() if verdict is not None}


def _by_threshold(column: Column, threshold: Threshold) -> Verdicts:
    """Whether each number meets the threshold."""
    mark = decimal_mark(column.values)
    recorded = [value for value in column.values if not (is_missing(value) or is_non_answer(value))]
    verdicts = {value: _meets(value, threshold, mark) for value in recorded}
    return verdicts | dict.fromkeys(_far_off_codes(recorded), _MAY_BE_A_CODE)


def _far_off_codes(values: list[str]) -> list[str]:
    """The values such as 999 that lie far beyond all the others."""
    sizes = {value: abs(approximate(value) or 0) for value in values}
    codes = [value for value in values if key(value) in v.MISSING_CODES]
    largest = max((sizes[value] for value in values if value not in codes), default=0)
    return [code for code in codes if sizes[code] > max(3 * largest, 9)]


def _meets(value: str, threshold: Threshold, mark: str | None) -> bool | str:
    cell = parse_cell(value.lstrip("$€£"))
    if cell.shape not in ("number", "percent"):
        return "is not a number"
    readings = possible_values(cell.first)
    numbers = [readings[mark]] if mark in readings else readings.values()
    met = set(map(threshold.is_met, numbers))
    return met.pop() if len(met) == 1 else "could be a decimal or a number in the thousands"


def _by_value(table: Table, column: Column, events: Sequence[str], noes: Sequence[str]) -> Verdicts:
    _check_events(column, events)
    same = column.key
    chosen = dict.fromkeys(map(same, noes), False) | dict.fromkeys(map(same, events), True)
    expects_yes_or_no = column.answers >= {True, False} and None not in map(yes_or_no, events)
    unanswered = non_answers(column)
    verdicts: Verdicts = {}
    for value in column.values:
        if same(value) in chosen:
            verdicts[value] = chosen[same(value)]
        elif not (is_missing(value) or is_margin(value) or value in unanswered):
            verdicts[value] = _non_event(column, value, expects_yes_or_no=expects_yes_or_no)
    _check_blanks_are_not_noes(table, column, verdicts)
    return verdicts


def _check_events(column: Column, events: Sequence[str]) -> None:
    for event in events:
        # A file in which nobody had the outcome still has a yes-or-no column.
        if not column.is_yes_no or yes_or_no(event) is None:
            column.require(event)


def _non_event(column: Column, value: str, *, expects_yes_or_no: bool) -> bool | str:
    """False, or why a value that is not the event cannot be taken for its absence."""
    if expects_yes_or_no and yes_or_no(value) is None:
        return "is neither yes nor no"
    if key(value) in v.MISSING_CODES and len(column.levels) > 2:
        return _MAY_BE_A_CODE
    return False


def _check_blanks_are_not_noes(table: Table, column: Column, verdicts: Verdicts) -> None:
    """Refuse a column of ticks and blanks, which would give everybody who is counted the outcome."""
    only_yeses = set(map(yes_or_no, verdicts)) == {True}
    only_the_event = len(column.levels) == 1 and True in verdicts.values()
    if not (only_yeses or only_the_event):
        return
    if blanks := sum(row.times for row in table.rows if not row.cells[column.index]):
        raise InputError(
            f"{table.sheet}Column {column.title} holds only {listed(column.levels)} and {blanks:,} blanks. "
            "A blank counts as unknown, so write No wherever the outcome did not happen, or use "
            "--event-when filled."
        )
