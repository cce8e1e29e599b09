"""In rows of people, or a frequency table: the outcome column, and the value that is its event."""

from itertools import permutations

from rdcore._errors import InputError
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices, Option, Question, listed
from rdcore._intake.detect.asking import column_options, value_options
from rdcore._intake.detect.columns import free_columns, number_columns
from rdcore._intake.event_rule import FILLED, parse_rule
from rdcore._intake.limits import MAX_OUTCOME_VALUES
from rdcore._intake.measurements import numbers_in
from rdcore._intake.table import answers
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import (
    has,
    is_margin,
    is_missing,
    label_words,
    names_a_start,
    negates,
    only,
    yes_or_no,
)

_MANY = 10  # rows


def _outcome_levels(column: Column) -> list[str]:
    levels = [value for value in column.recorded_levels(MAX_OUTCOME_VALUES) if not is_margin(value)]
    unanswered = answers.non_answers(column) if len(levels) > 2 else set()
    return [value for value in levels if value not in unanswered]


def _is_marked_or_blank(column: Column) -> bool:
    """Whether a column holds a tick or a date for some people, and nothing for the others."""
    return answers.holds_ticks(column) or (answers.has_blanks(column) and column.holds_dates)


def _plain_event(column: Column) -> str | None:
    """The value that says "it happened", where the values leave no doubt."""
    levels = _outcome_levels(column)
    if column.is_yes_no or set(map(yes_or_no, levels)) >= {True, False}:
        if "Yes" in column.values:
            return "Yes"
        return next(filter(yes_or_no, column.values), "Yes")
    if len(levels) == 2:
        for yes, no in permutations(levels):
            if negates(label_words(no), label_words(yes)):
                return yes
    return None


def _is_headed_outcome(column: Column) -> bool:
    return only(column.words, v.OUTCOME_HEADERS, v.FILLER)


def _is_binary(column: Column) -> bool:
    """Whether a column is a yes and a no with few strays: two among words, one among numbers."""
    most = 3 if column.shape == "number" else 4
    return len(_outcome_levels(column)) <= most and _plain_event(column) is not None


def possible_outcomes(table: Table, choices: Choices) -> list[Column]:
    """The free columns with a few values, the likeliest first."""
    possible = []
    for column in free_columns(table, choices):
        # Under a header such as "Outcome", everybody may have the same value.
        fewest = table.fewest_levels - 1 if _is_headed_outcome(column) else table.fewest_levels
        if len(_outcome_levels(column)) >= fewest:
            possible.append(column)
    return sorted(
        possible, key=lambda c: (not _is_headed_outcome(c), not _is_binary(c), len(_outcome_levels(c)))
    )


def likely_outcomes(table: Table, choices: Choices) -> list[Column]:
    """The columns that a reader would take for an outcome."""
    return list(filter(_is_likely, possible_outcomes(table, choices)))


def _is_likely(column: Column) -> bool:
    if _is_headed_outcome(column):
        return True
    return _is_binary(column) and not has(column.words, v.TRAITS, v.CODES)


def choose_outcome(table: Table, choices: Choices, *, guided: bool = False) -> Choices:
    """The choices with the outcome column. `guided` also asks where a date is as likely as a yes or no."""
    if choices.outcome:
        return choices
    shortlist, possible = (_under_a_rule if choices.event_when or choices.window else _unruled)(
        table, choices
    )
    rivals = _dated_rivals(table, choices, shortlist) if guided else []
    if len(shortlist) == 1 and not rivals:
        return choices.but(outcome=shortlist[0].name)
    possible = list(dict.fromkeys([*rivals, *possible, *(_measurements(table, choices) if guided else ())]))
    if not possible:
        raise InputError(
            f"{table.sheet}No column says whether the outcome happened. Add one that holds yes or no for "
            f"each person. The columns are {listed(table.names)}."
        )
    raise Question("Which column says whether the outcome happened?", column_options("outcome", possible))


def _measurements(table: Table, choices: Choices) -> list[Column]:
    """The free columns of amounts or scores, which a limit can turn into an outcome."""
    return [column for column in number_columns(table, choices) if not has(column.words, v.AGES)]


def _dates_an_event(column: Column) -> bool:
    is_routine = names_a_start(column.words) or has(column.words, v.AGES, v.DURING, v.PROGRESS, v.AFTER)
    return answers.has_blanks(column) and column.holds_dates and not is_routine


def _dated_rivals(table: Table, choices: Choices, shortlist: list[Column]) -> list[Column]:
    """The dates that some people have, and that are about something else than the likely outcome."""
    if choices.event or choices.event_when or choices.window or any(map(_is_headed_outcome, shortlist)):
        return []
    stems = {word[:4] for column in shortlist for word in column.words}
    events = filter(_dates_an_event, free_columns(table, choices))
    return [column for column in events if stems.isdisjoint(word[:4] for word in column.words)]


def _under_a_rule(table: Table, choices: Choices) -> tuple[list[Column], list[Column]]:
    """The likely outcomes and the possible ones. A rule is not meant for a column of yeses and noes."""
    possible = free_columns(table, choices)
    if choices.window:
        possible = [column for column in possible if column.holds_dates]
    suits = answers.holds_times if parse_rule(choices.event_when or FILLED) else _is_marked_or_blank
    return list(filter(suits, possible)), possible


def _unruled(table: Table, choices: Choices) -> tuple[list[Column], list[Column]]:
    possible = possible_outcomes(table, choices)
    marked = [c for c in free_columns(table, choices) if c not in possible and _is_marked_or_blank(c)]
    shortlist = [c for c in _shortlist(possible, choices) if not _is_kept_for_one_arm(table, choices, c)]
    if marked and len(shortlist) > 1 and not any(map(_is_likely, shortlist)):  # several labels, none a result
        return marked, marked + possible
    # Beside a date that only some people have, "Completed" is as likely something else.
    if any(column.holds_dates for column in marked) and all(
        has(each.words, v.PROGRESS) for each in shortlist
    ):
        return shortlist + marked, marked + possible
    return shortlist or marked, possible + marked


def _is_kept_for_one_arm(table: Table, choices: Choices, column: Column) -> bool:
    """Whether a column is blank all through one arm, as "Completed" is for those who never began."""
    if not choices.arm or not answers.has_blanks(column):
        return False
    pairs = table.pairs(table[choices.arm], column)
    recorded = {arm for arm, cell in pairs if not is_missing(cell)}
    lacking = (rows for (arm, _), rows in pairs.items() if arm and arm not in recorded)
    return any(recorded) and max(lacking, default=0) >= _MANY


def _shortlist(possible: list[Column], choices: Choices) -> list[Column]:
    """The likely outcomes, narrowed if there are several; with none, any text that is no place or trait."""
    likely = _likely_with_events(possible, choices)
    if len(likely) > 1:
        return [column for column in likely if _is_headed_outcome(column) and _is_binary(column)]
    if likely:
        return likely
    return [c for c in possible if c.shape == "text" and not has(c.words, v.PLACES, v.TRAITS)]


def _likely_with_events(possible: list[Column], choices: Choices) -> list[Column]:
    """The likely outcomes. Where the user named an event, a column must hold it, and need not be likely."""
    if not choices.event:
        return list(filter(_is_likely, possible))
    holding = [column for column in possible if all(map(column.find, choices.event))]
    return list(filter(_is_likely, holding)) or holding


def choose_event_values(table: Table, choices: Choices) -> Choices:
    """The choices with the value that marks the event in each outcome column."""
    if choices.event_when or choices.window:
        return choices.but(event=())
    outcomes, events = choices.outcome, choices.event
    several = len(outcomes) > 1
    if several and len(events) not in (0, 1, len(outcomes)):
        raise InputError(
            f"There are {len(outcomes)} outcomes and {len(events)} events. Give one event for each, "
            "or one for all."
        )
    found = []
    for name in outcomes:
        _check_needs_no_rule(table[name], choices)
        _check_few_values(table, table[name])
        if not events:
            found.append(_event_value(table[name], one_of_several=several))
    return choices.but(event=events or found)


def _check_needs_no_rule(column: Column, choices: Choices) -> None:
    """Ask about a column in which no one value is the event: ticks, dates or numbers of times."""
    if _is_marked_or_blank(column):
        raise Question(
            f"Column {column.title} holds only blanks and entries such as {listed(column.values, 2)}. "
            "Does a blank mean that the outcome did not happen?",
            [
                Option(
                    "Yes: any entry means that it happened, and a blank that it did not",
                    {"event_when": FILLED},
                )
            ],
            hint="If some blanks are unknown, write Unknown in those cells first.",
        )
    only_yes_chosen = all(map(yes_or_no, choices.event))
    if only_yes_chosen and answers.holds_times(column):
        raise Question(
            f"Column {column.title} holds numbers, such as 0, 1 and more. Who counts as having the outcome?",
            [Option(f"Those with {least} or more", {"event_when": f">={least}"}) for least in (1, 2, 3)]
            + [Option("Only those with exactly 1", {"event_when": "=1"})],
            hint="For a number of times, at least 1 is usual. If a number is a code for a missing answer, "
            "leave it out with --where.",
        )


def usual_limits(column: Column) -> list[str]:
    """Limits to start from: the middle of a column's different numbers, then those above and below it."""
    numbers = sorted(each for each in numbers_in(list(column.values)) if each > 0)
    quartiles = (numbers[len(numbers) * quarters // 4] for quarters in (2, 3, 1) if numbers)
    return list(dict.fromkeys(f"{float(f'{each:.2g}'):.10f}".rstrip("0").rstrip(".") for each in quartiles))


def _check_few_values(table: Table, column: Column) -> None:
    if _outcome_levels(column):
        return
    if column.shape == "number" and (limits := usual_limits(column)):
        raise Question(
            f"Column {column.title} has {len(column.values):,} different values, so it is not a yes-or-no "
            "outcome. Who counts as having the outcome?",
            [Option(f"Those with {limit} or more", {"event_when": f">={limit}"}) for limit in limits],
            hint='Any other rule will do too, such as --event-when "<5".',
        )
    what = f"has {len(column.values):,} different values" if len(column.values) > 9 else "is empty"
    raise InputError(
        f"{table.sheet}Column {column.title} {what}, so it is not a yes-or-no outcome. "
        "Choose a column that says whether something happened to each person, or add one. For a column of "
        'numbers, a rule such as --event-when ">0" will do.'
    )


def _event_value(column: Column, *, one_of_several: bool) -> str:
    event = _plain_event(column)
    if event is not None:
        return event
    levels = _outcome_levels(column)
    prompt = f"In column {column.title}, which value means that the outcome happened?"
    if one_of_several:
        raise InputError(f"{prompt} Give one event for each outcome. It has {listed(levels)}.")
    options = value_options("event", levels)
    if answers.has_blanks(column):
        options.append(Option("Any entry: a blank means that it did not happen", {"event_when": FILLED}))
    raise Question(prompt, options)
