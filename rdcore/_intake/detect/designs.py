"""The less common designs: several outcomes, before and after, person-time and known risks."""

from rdcore._errors import InputError
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import COLUMN_FIELDS, Choices, Question, listed
from rdcore._intake.detect.asking import column_options, value_options
from rdcore._intake.detect.counts import number_columns
from rdcore._intake.detect.layout import risk_columns
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import core, has, is_margin, is_person_time, only
from rdcore._study import MAX_OUTCOMES

TOTAL_FIELDS = ("total", "program_total", "comparison_total", "before_total")


def _free_labels(table: Table, choices: Choices) -> list[Column]:
    taken = choices.named(*COLUMN_FIELDS)
    return [column for column in table.columns if column.name not in taken and column.shape == "text"]


def choose_measure(table: Table, choices: Choices) -> Choices:
    """Rows for different outcomes must never be added up, nor pooled as if they were groups."""
    found = [
        column
        for column in _free_labels(table, choices)
        if has(column.words, v.OUTCOME_HEADERS - {"status"})
        and not has(column.words[-1:], v.PLACES - {"area"})
        and 0 < len(column.levels) <= MAX_OUTCOMES
    ]
    return choices.but(measure=found[0].name) if choices.measure is None and len(found) == 1 else choices


def _periods(column: Column, vocabulary: frozenset[str]) -> list[str]:
    return [value for value in column.recorded(10) if has(core(value), vocabulary)]


def choose_when(table: Table, choices: Choices) -> Choices:
    if choices.when is not None or choices.before_events:
        return choices
    given = choices.named("before_value", "after_value")
    taken = choices.named(*COLUMN_FIELDS)
    for column in (
        (c for c in table.columns if c.name not in taken) if given else _free_labels(table, choices)
    ):
        if given and all(map(column.find, given)):
            return choices.but(when=column.name)
        filler = (v.FILLER, v.PROGRAM, v.CODES, v.OTHER_GROUP_NOUNS)
        before, after = (
            [value for value in _periods(column, words) if only(core(value), words, *filler)]
            for words in (v.BEFORE, v.AFTER)
        )
        if not given and before and (after or table.unread):
            return choices.but(when=column.name)
    if given:
        raise InputError(f"No column holds {listed(given)}. Name the column of periods with --when.")
    return choices


def choose_periods(table: Table, choices: Choices) -> Choices:
    if not choices.when:
        return choices
    column = table[choices.when]
    values = [value for value in column.recorded(100) if not is_margin(value)]
    chosen: dict[str, str] = {}
    for field, other, words in (
        ("before_value", "after_value", v.BEFORE),
        ("after_value", "before_value", v.AFTER),
    ):
        taken = chosen.get(other) or column.find(getattr(choices, other) or "")
        rest = [value for value in values if value != taken]
        found = (
            rest
            if taken and len(rest) == 1
            else [value for value in _periods(column, words) if value != taken]
        )
        if getattr(choices, field):
            chosen[field] = column.require(getattr(choices, field))
        elif len(found) == 1:
            chosen[field] = found[0]
        elif len(values) < 2:
            raise InputError(
                f"Column {column.title} needs one value for before the program and one for after."
            )
        else:
            when = field.removesuffix("_value")
            raise Question(
                f"In column {column.title}, which value is the period {when} the program?",
                value_options(field, rest),
            )
    if chosen["before_value"] == chosen["after_value"]:
        raise InputError("Before and after are the same value. Choose a different one for each.")
    return choices.but(**chosen)


def choose_before_total(table: Table, choices: Choices) -> Choices:
    if choices.before_total and not choices.before_events:
        field, what = "before_events", "who had the outcome"
    elif choices.before_events and not choices.before_total:
        if table[choices.before_events].shape == "fraction":
            return choices.but(before_total=choices.before_events)
        field, what = "before_total", "in all"
    else:
        return choices
    columns = [
        *number_columns(table, choices),
        *(table[name] for name in choices.total if field == "before_total"),
    ]
    raise Question(
        f"Which column counts the people {what} before the program?", column_options(field, columns)
    )


def choose_person_time(table: Table, choices: Choices) -> Choices:
    timed = {is_person_time(table[name].words) for name in choices.named(*TOTAL_FIELDS)}
    if timed == {True, False} and not choices.person_time:
        raise InputError(
            f"Of the totals {listed(choices.named(*TOTAL_FIELDS))}, some are people and some are time. "
            "Choose totals of one kind."
        )
    return choices.but(person_time=True) if True in timed else choices


def choose_follow_up(table: Table, choices: Choices, *, explore: bool) -> Choices:
    """In rows of people, the column of each one's time."""
    if choices.total == ("",):
        return choices.but(total=(), person_time=False)
    if choices.total and not choices.person_time and not is_person_time(table[choices.total[0]].words):
        raise InputError(
            "With one row a person, a total can only be each person's follow-up time. "
            "Add --person-time if it is, or remove --total."
        )
    free = [column for column in number_columns(table, choices) if column.shape == "number"]
    timed = [column for column in free if is_person_time(column.words)]
    plain = explore and any(has(c.words, v.PERSON_YEARS, frozenset({"person", "persona"})) for c in timed)
    if (choices.person_time or plain) and not choices.total:
        if len(timed) != 1:
            raise Question(
                "Which column holds each person's time in the study?", column_options("total", timed or free)
            )
        choices = choices.but(total=timed[0].name)
    return choices.but(person_time=bool(choices.total))


def choose_risk(table: Table, choices: Choices) -> Choices:
    if choices.risk:
        return choices
    found = risk_columns(table, choices)
    if len(found) != 1:
        columns = found or number_columns(table, choices)
        raise Question("Which column holds the known risks?", column_options("risk", columns))
    return choices.but(risk=found[0].name)
