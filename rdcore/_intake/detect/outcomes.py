"""In rows of people, or a frequency table: the outcome column, its event, and the count."""

from itertools import permutations

from rdcore._errors import InputError
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import COLUMN_FIELDS, Choices, Option, Question, listed
from rdcore._intake.detect.asking import column_options, value_options
from rdcore._intake.detect.counts import EVERYBODY, could_count, number_columns, total_rank
from rdcore._intake.limits import MAX_OUTCOME_VALUES
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import answer, core, has, is_margin, is_person_time, negates, only


def outcome_values(column: Column) -> list[str]:
    return [value for value in column.recorded(MAX_OUTCOME_VALUES) if not is_margin(value)]


def plain_event(column: Column) -> str | None:
    """The value that says "it happened", where the values leave no doubt."""
    values = outcome_values(column)
    if column.is_yes_no or {answer(value) for value in values} >= {True, False}:
        yeses = [value for value in column.values if answer(value)]
        return min(yeses, key=lambda value: value != "Yes", default="Yes")
    if len(values) == 2:
        return next((yes for yes, no in permutations(values) if negates(core(no), core(yes))), None)
    return None


def possible_outcomes(table: Table, choices: Choices) -> list[Column]:
    """Columns with a few values, the likeliest first."""
    taken = choices.named(*COLUMN_FIELDS)
    least = 1 if table.unread else 2
    columns = [
        c
        for c in table.columns
        if c.name not in taken and len(outcome_values(c)) >= least - _is_named_outcome(c)
    ]
    return sorted(
        columns, key=lambda c: (not _is_named_outcome(c), not _is_binary(c), len(outcome_values(c)))
    )


def _is_named_outcome(column: Column) -> bool:
    return only(column.words, v.OUTCOME_HEADERS, v.FILLER)


def _is_binary(column: Column) -> bool:
    values = outcome_values(column)
    coded = column.shape == "number" and len(values) > 3
    return not coded and len(values) <= 4 and plain_event(column) is not None


def likely_outcomes(table: Table, choices: Choices) -> list[Column]:
    """The columns that a reader would take for an outcome."""
    return [
        column
        for column in possible_outcomes(table, choices)
        if _is_named_outcome(column) or (_is_binary(column) and not has(column.words, v.TRAITS, v.CODES))
    ]


def choose_outcome(table: Table, choices: Choices) -> Choices:
    if choices.outcome:
        return choices
    possible = possible_outcomes(table, choices)
    likely = likely_outcomes(table, choices)
    if choices.event:
        holding = [column for column in possible if all(map(column.find, choices.event))]
        likely = [column for column in likely if column in holding] or holding
    named = [column for column in likely if _is_named_outcome(column) and _is_binary(column)]
    worded = [
        column for column in possible if column.shape == "text" and not has(column.words, v.PLACES, v.TRAITS)
    ]
    for found in (likely, named, [] if likely else worded):
        if len(found) == 1:
            return choices.but(outcome=found[0].name)
    if not possible:
        raise InputError(
            f"{table.sheet}No column says whether the outcome happened. Add one that holds yes or no "
            "for each "
            f"person. The columns are {listed(heading.name for heading in table.headings)}."
        )
    raise Question("Which column says whether the outcome happened?", column_options("outcome", possible))


def count_columns(table: Table, choices: Choices) -> list[Column]:
    """Columns whose header says that they count the people in each row."""
    return [
        column
        for column in number_columns(table, choices)
        if column.shape == "number"
        and not is_person_time(column.words)
        and (
            only(column.words, v.FREQUENCIES | v.EVENTS, v.FILLER)
            or total_rank(column.words) == EVERYBODY
            or column.words[:2] == ("count", "of")
        )
        and (not column.is_yes_no or only(column.words, v.FREQUENCIES - {"n", "number"}))
    ]


def choose_count(table: Table, choices: Choices, *, required: bool) -> Choices:
    """A frequency table read as people would give each row a weight of one, and look right."""
    if choices.count or (choices.count == "" and not required):
        return choices
    named = count_columns(table, choices)
    free = [column for column in number_columns(table, choices) if could_count(column)]
    labels = [c for c in table.columns if c.name in choices.named("arm", "outcome") or c.is_label]
    indexes = [column.index for column in labels if not (has(column.words, v.CODES) or column.is_serial)]
    combinations = set(table.picked(indexes))
    once_each = len(combinations) == len(table.rows) and all(
        len(c.values) < len(table.rows) for c in labels if len(table.rows) > 4 and c.index in indexes
    )
    plain = [column for column in named if only(column.words, v.FREQUENCIES - {"n", "number"})]
    if len(named) == 1 and (once_each or required):
        return choices.but(count=named[0].name)
    if not (once_each or required or plain) and any(
        column.is_id and column.words for column in table.columns
    ):
        return choices
    options = column_options("count", named or free)
    if required and not options:
        raise InputError(f"{table.sheet}No column holds the number of people in each row. Add one.")
    if options and (required or once_each or named):
        alone = [] if required else [Option("None: each row is one person", {"count": ""})]
        raise Question("Which column says how many people each row stands for?", options + alone)
    return choices


def choose_events(table: Table, choices: Choices) -> Choices:
    outcomes, events = choices.outcome, choices.event
    if len(outcomes) > 1 and len(events) not in (0, 1, len(outcomes)):
        raise InputError(
            f"There are {len(outcomes)} outcomes and {len(events)} events. Give one event for each, "
            "or one for all."
        )
    found = []
    for column in (table[name] for name in outcomes):
        values = outcome_values(column)
        if not values:
            what = f"has {len(column.values):,} different values" if len(column.values) > 9 else "is empty"
            raise InputError(
                f"{table.sheet}Column {column.title} {what}, so it is not a yes-or-no outcome. Choose "
                "a column "
                "that says whether something happened to each person, or add one."
            )
        if not events:
            found.append(plain_event(column))
            if found[-1] is None:
                ask = f"In column {column.title}, which value means that the outcome happened?"
                if len(outcomes) > 1:
                    raise InputError(f"{ask} Give one event for each outcome. It has {listed(values)}.")
                raise Question(ask, value_options("event", values))
    return choices if events else choices.but(event=found)
