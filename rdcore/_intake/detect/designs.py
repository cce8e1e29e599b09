"""The less common designs: several outcomes, before and after, person-time and known risks."""

from rdcore._errors import InputError
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices, Question, listed
from rdcore._intake.detect.asking import column_options, value_options
from rdcore._intake.detect.columns import free_columns, number_columns, risk_columns
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_margin, is_person_time, label_words, only
from rdcore._study import MAX_OUTCOMES

TOTAL_FIELDS = ("total", "program_total", "comparison_total", "before_total")


def _free_text_columns(table: Table, choices: Choices) -> list[Column]:
    return [column for column in free_columns(table, choices) if column.shape == "text"]


def choose_measure(table: Table, choices: Choices) -> Choices:
    """The choices with the column that names each row's outcome, if there is just one.

    Rows for different outcomes must never be added up, nor pooled as if they were groups.
    """
    if choices.measure is not None:
        return choices
    found = list(filter(_names_outcomes, _free_text_columns(table, choices)))
    return choices.but(measure=found[0].name) if len(found) == 1 else choices


def _names_outcomes(column: Column) -> bool:
    headed = has(column.words, v.OUTCOME_HEADERS - {"status"})
    ends_in_place = has(column.words[-1:], v.PLACES - {"area"})
    return headed and not ends_in_place and 0 < len(column.levels) <= MAX_OUTCOMES


def _periods(column: Column, vocabulary: frozenset[str]) -> list[str]:
    """The values that mention a period."""
    return [value for value in column.recorded_levels(10) if has(label_words(value), vocabulary)]


def _names_period(column: Column, vocabulary: frozenset[str]) -> bool:
    """Whether some value is a period and nothing more."""
    filler = (v.FILLER, v.PROGRAM, v.CODES, v.OTHER_GROUP_NOUNS)
    return any(only(label_words(value), vocabulary, *filler) for value in _periods(column, vocabulary))


def choose_when(table: Table, choices: Choices) -> Choices:
    """The choices with the column that says before or after, if there is one."""
    if choices.when is not None or choices.before_events:
        return choices
    if given := choices.named("before_value", "after_value"):
        return choices.but(when=_column_holding(table, choices, given).name)
    for column in _free_text_columns(table, choices):
        # In a long file, the later period may not have begun in the rows seen so far.
        if _names_period(column, v.BEFORE) and (table.unread or _names_period(column, v.AFTER)):
            return choices.but(when=column.name)
    return choices


def _column_holding(table: Table, choices: Choices, periods: list[str]) -> Column:
    for column in free_columns(table, choices):
        if all(map(column.find, periods)):
            return column
    raise InputError(f"No column holds {listed(periods)}. Name the column of periods with --when.")


def choose_periods(table: Table, choices: Choices) -> Choices:
    """The choices with the values that mean before and after, as the file spells them."""
    if not choices.when:
        return choices
    column = table[choices.when]
    if choices.before_value:
        before = column.require(choices.before_value)
    else:
        before = _find_period(column, "before", v.BEFORE, taken=column.find(choices.after_value or ""))
    if choices.after_value:
        after = column.require(choices.after_value)
    else:
        after = _find_period(column, "after", v.AFTER, taken=before)
    if before == after:
        raise InputError("Before and after are the same value. Choose a different one for each.")
    return choices.but(before_value=before, after_value=after)


def _find_period(column: Column, period: str, vocabulary: frozenset[str], *, taken: str | None) -> str:
    """The only value beside the other period's, which is `taken`, or the only one that mentions this one."""
    levels = _period_levels(column)
    rest = [value for value in levels if value != taken]
    if taken and len(rest) == 1:
        return rest[0]
    mentioned = [value for value in _periods(column, vocabulary) if value != taken]
    if len(mentioned) == 1:
        return mentioned[0]
    if len(levels) < 2:
        raise InputError(f"Column {column.title} needs one value for before the program and one for after.")
    raise Question(
        f"In column {column.title}, which value is the period {period} the program?",
        value_options(f"{period}_value", rest),
    )


def _period_levels(column: Column) -> list[str]:
    return [value for value in column.recorded_levels(100) if not is_margin(value)]


def choose_before_total(table: Table, choices: Choices) -> Choices:
    """The choices with both columns of before counts, or neither."""
    free = number_columns(table, choices)
    if choices.before_total and not choices.before_events:
        raise Question(
            "Which column counts the people who had the outcome before the program?",
            column_options("before_events", free),
        )
    if choices.before_total or not choices.before_events:
        return choices
    if table[choices.before_events].shape == "fraction":
        return choices.but(before_total=choices.before_events)
    after_totals = [table[name] for name in choices.total]
    raise Question(
        "Which column counts the people in all before the program?",
        column_options("before_total", [*free, *after_totals]),
    )


def choose_person_time(table: Table, choices: Choices) -> Choices:
    """The choices with `person_time` set, if the totals are headed as time."""
    timed = {is_person_time(table[name].words) for name in choices.named(*TOTAL_FIELDS)}
    if timed == {True, False} and not choices.person_time:
        raise InputError(
            f"Of the totals {listed(choices.named(*TOTAL_FIELDS))}, some are people and some are time. "
            "Choose totals of one kind."
        )
    return choices.but(person_time=True) if True in timed else choices


def choose_follow_up(table: Table, choices: Choices, *, explore: bool) -> Choices:
    """The choices with the column of each person's time as the total, if rows of people have one."""
    if choices.total == ("",):
        return choices.but(total=(), person_time=False)
    if choices.total:
        if not choices.person_time and not is_person_time(table[choices.total[0]].words):
            raise InputError(
                "With one row a person, a total can only be each person's follow-up time. "
                "Add --person-time if it is, or remove --total."
            )
        return choices.but(person_time=True)
    numbers = [column for column in number_columns(table, choices) if column.shape == "number"]
    if choices.person_time or (explore and any(map(_is_plain_person_time, numbers))):
        return choices.but(total=_follow_up_column(numbers).name, person_time=True)
    return choices.but(person_time=False)


def _is_plain_person_time(column: Column) -> bool:
    """Whether a header says "person-years" or the like. "Patient days" may be just a length of stay."""
    return is_person_time(column.words) and has(
        column.words, v.PERSON_YEARS, frozenset({"person", "persona"})
    )


def _follow_up_column(numbers: list[Column]) -> Column:
    timed = [column for column in numbers if is_person_time(column.words)]
    if len(timed) == 1:
        return timed[0]
    raise Question(
        "Which column holds each person's time in the study?", column_options("total", timed or numbers)
    )


def choose_risk(table: Table, choices: Choices) -> Choices:
    """The choices with the column of known risks."""
    if choices.risk:
        return choices
    found = risk_columns(table, choices)
    if len(found) != 1:
        columns = found or number_columns(table, choices)
        raise Question("Which column holds the known risks?", column_options("risk", columns))
    return choices.but(risk=found[0].name)
