"""Whether each row with an outcome is one person, or has a column that says how many people it stands for."""

from rdcore._errors import InputError
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices, Option, Question
from rdcore._intake.detect.asking import column_options
from rdcore._intake.detect.columns import TotalRank, could_count, has_id_column, number_columns, total_rank
from rdcore._intake.detect.ids import names_a_person, names_a_record
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_person_time, only

_ASK = "Which column says how many people each row stands for?"
_ONE_PERSON_EACH = Option("None: each row is one person", {"count": ""})


def frequency_columns(table: Table, choices: Choices) -> list[Column]:
    """The free columns whose header says that they count the people in each row."""
    return list(filter(_could_be_frequency, number_columns(table, choices)))


def _could_be_frequency(column: Column) -> bool:
    header = column.words
    if column.shape != "number" or is_person_time(header) or names_a_record(column):
        return False
    if column.is_yes_no and not _is_plain_frequency(column):
        return False
    return (
        only(header, v.FREQUENCIES | v.EVENTS, v.FILLER)
        or total_rank(header) == TotalRank.EVERYBODY
        or header[:2] == ("count", "of")
    )


def _is_plain_frequency(column: Column) -> bool:
    """Whether a header is "Count" or the like. "N" and "Number" can also number the rows."""
    return only(column.words, v.FREQUENCIES - {"n", "number"})


def choose_count(table: Table, choices: Choices, *, required: bool) -> Choices:
    """The choices with the column of frequencies, if there is one. `required` says that there must be.

    A frequency table read as people would give each row a weight of one, and look right, so doubt is asked.
    """
    if choices.count:
        return choices
    if required:
        return choices.but(count=_required_count(table, choices))
    if choices.count == "":
        return choices
    headed = frequency_columns(table, choices)
    if _labels_come_once(table, choices):
        headed = _headed_or_weights(table, choices)
        if len(headed) == 1:
            return choices.but(count=headed[0].name)
        offered = headed or ([] if _is_client_list(table, choices) else _any_counts(table, choices))
    elif has_id_column(table) and not any(map(_is_plain_frequency, headed)):
        offered = []
    else:
        offered = headed
    if offered:
        raise Question(_ASK, [*column_options("count", offered), _ONE_PERSON_EACH])
    return choices


def _is_client_list(table: Table, choices: Choices) -> bool:
    """Whether rows that all differ are still people. With enough columns, no two people are alike."""
    return bool(choices.window) or any(names_a_person(column) and column.is_id for column in table.columns)


def _required_count(table: Table, choices: Choices) -> str:
    headed = frequency_columns(table, choices)
    if len(headed) == 1:
        return headed[0].name
    offered = headed or _any_counts(table, choices)
    if not offered:
        raise InputError(f"{table.sheet}No column holds the number of people in each row. Add one.")
    raise Question(_ASK, column_options("count", offered))


def _headed_or_weights(table: Table, choices: Choices) -> list[Column]:
    """The columns headed as frequencies; or else as "Weight", which is SPSS's and Stata's word for one."""
    headed = frequency_columns(table, choices)
    if headed or has_id_column(table):
        return headed
    return [
        column for column in number_columns(table, choices) if only(column.words, v.WEIGHTS, v.FREQUENCIES)
    ]


def _any_counts(table: Table, choices: Choices) -> list[Column]:
    return list(filter(could_count, number_columns(table, choices)))


def _labels_come_once(table: Table, choices: Choices) -> bool:
    """Whether each combination of labels has one row, and not just because a label names each person."""
    labels = _describing_labels(table, choices)
    rows = len(table.rows)
    indexes = tuple(column.index for column in labels)
    if table.kept(("combinations", indexes), lambda: len(set(table.cells_in(indexes)))) != rows:
        return False
    return rows <= 4 or all(len(column.values) < rows for column in labels)


def _describing_labels(table: Table, choices: Choices) -> list[Column]:
    """The arm, the outcome and the other labels, less codes and row numbers."""
    chosen = choices.named("arm", "outcome")
    labels = [column for column in table.columns if column.name in chosen or column.is_label]
    return [column for column in labels if not (has(column.words, v.CODES) or column.is_serial)]
