"""What a column of outcomes holds besides plain answers: non-answers, ticks, dates and numbers of times."""

from rdcore._intake import vocabulary as v
from rdcore._intake.table.model import Column
from rdcore._intake.words import has, is_margin, is_missing, is_non_answer, key, words, yes_or_no

_SAMPLED = 200


def non_answers(column: Column) -> set[str]:
    """The values such as "Declined", where two real answers remain beside them."""
    if len(column.values) > _SAMPLED:
        return set()
    recorded = [value for value in column.values if not (is_missing(value) or is_margin(value))]
    found = set(filter(is_non_answer, recorded))
    answers = {key(value) for value in recorded if value not in found}
    return found - _decisions(found, answers) if len(answers) > 1 else set()


def _decisions(values: set[str], answers: set[str]) -> set[str]:
    """The spellings of a bare "Declined" that stands beside "Approved" or "Improved", and so is a result."""
    if any(has(words(answer), v.DECISIONS) for answer in answers):
        return {value for value in values if key(value) == "declined"}
    return set()


def has_blanks(column: Column) -> bool:
    """Whether some of a column's cells are filled, and some not."""
    return 0 < column.values.total() < len(column.rows)


def holds_ticks(column: Column) -> bool:
    """Whether a column has only ticks, yeses or its own header's words, among blanks."""
    if len(column.values) > 9 or not has_blanks(column):
        return False
    marks = ("x", "√", "☑", "checked", key(column.name))
    return all(yes_or_no(value) or key(value) in marks for value in column.values)


def holds_times(column: Column) -> bool:
    """Whether a column counts how often something happened: 0 and 1, with 2 or 3 among the larger numbers."""
    numbers = {key(value) for value in column.values if not is_missing(value)}
    return all(map(str.isdecimal, numbers)) and numbers >= {"0", "1"} and not numbers.isdisjoint({"2", "3"})
