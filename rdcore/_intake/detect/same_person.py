"""Whether rows that share an ID are one person. Where their rows disagree, only their owner knows."""

from typing import NamedTuple

from rdcore._errors import quoted
from rdcore._intake.choices import Choices, Option, Question
from rdcore._intake.detect.columns import free_columns
from rdcore._intake.detect.ids import names_a_person, names_a_record
from rdcore._intake.table import persons
from rdcore._intake.table.filters import Filter
from rdcore._intake.table.model import Table

_MOST_WAVES = 8
_EACH_ALONE = Option("Count every row, as if each were a different person", {"id": ""})


class Repeats(NamedTuple):
    id_name: str
    example: str  # an ID that comes twice
    differing: str  # the first chosen column in which some person's rows disagree, or ""


def choose_id(table: Table, choices: Choices, repeats: Repeats) -> Choices:
    """The choices with the ID that repeats."""
    id_name, example, differing = repeats
    ids = table[id_name]
    found = f"{table.sheet}Column {ids.title} has values on more than one row, such as {quoted(example)}"
    if choices.person_time:
        raise Question(
            f"{found}. Is each row a separate stretch of follow-up time?",
            [Option("Yes: add up the time and the events of all the rows", {"id": ""})],
            hint="If not, keep one row for each person.",
        )
    if choices.id:
        return choices
    if not differing and (names_a_person(ids) or names_a_record(ids)):
        return choices.but(id=id_name)
    once = Option("Count each once: the outcome happened if it did on any of their rows", {"id": id_name})
    why = f", and such rows can differ in {table[differing].title}" if differing else ""
    options = [once, *_one_wave(table, choices, id_name), _EACH_ALONE]
    raise Question(f"{found}{why}. Are they the same person?", options)


def _one_wave(whole: Table, choices: Choices, id_name: str) -> list[Option]:
    """An option for each value of the first column that tells every person's rows apart."""
    people = [rows for rows in persons.rows_by_person(whole, id_name) if len(rows) > 1]
    for column in free_columns(whole, choices):
        if len(people) < 3 or not 1 < len(column.values) <= _MOST_WAVES:
            continue
        if all(len(persons.recorded(rows, column)) == len(rows) for rows in people):
            filters = [Filter(column.name, level) for level in column.levels]
            return [Option(f"Use only the rows with {each}", {"where": str(each)}) for each in filters]
    return []
