"""A value of the outcome that newer data have, and that the study's earlier file lacked."""

from rdcore._errors import quoted
from rdcore._intake.choices import Choices, Option, Question
from rdcore._intake.limits import MAX_OUTCOME_VALUES
from rdcore._intake.table.answers import non_answers
from rdcore._intake.table.filters import Filter
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_margin, key, yes_or_no


def _worded_answers(column: Column) -> list[str]:
    """The values that need the manager's word. A yes, a no or a non-answer speaks for itself."""
    unanswered = non_answers(column)
    levels = () if column.is_yes_no else column.recorded_levels(MAX_OUTCOME_VALUES)
    return [each for each in levels if not (each in unanswered or is_margin(each))]


def _question(column: Column, value: str, choices: Choices) -> Question:
    options = [
        Option("No: it did not happen", {"as_no": (*choices.as_no, value)}),
        Option("It is not known: leave these rows out", {"where": str(Filter(column.name, value, "!="))}),
    ]
    if len(choices.outcome) == 1:
        options.insert(0, Option("Yes: it happened", {"event": (*choices.event, value)}))
    return Question(
        f"Column {column.title} now has {quoted(value)}, which the earlier file lacked. "
        "Does it mean that the outcome happened?",
        options,
    )


def _check_settled(answers: list[tuple[Column, str]], settled: set[str], choices: Choices) -> None:
    for column, value in answers:
        if key(value) not in settled and yes_or_no(value) is not False:
            raise _question(column, value, choices)


def ask_about_new_answers(table: Table, choices: Choices) -> Choices:
    """The choices with the answers seen. Unasked, a new one would count as no, whatever it says."""
    columns = [table[name] for name in choices.outcome] if choices.event else []
    answers = [(column, value) for column in columns for value in _worded_answers(column)]
    seen = set(map(key, choices.seen_answers))
    # Where no chosen event was seen before, the manager has just chosen among all these values.
    if not seen.isdisjoint(map(key, choices.event)):
        settled = seen | set(map(key, choices.named("event", "as_no")))
        _check_settled(answers, settled, choices)
    found = [value for _, value in answers]
    return choices.but(seen_answers=list(dict.fromkeys([*choices.seen_answers, *found])) if found else ())
