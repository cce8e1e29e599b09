"""What a column of numbers could hold, going by its header and the shape of its cells."""

from collections.abc import Iterable
from enum import IntEnum

from rdcore._intake import vocabulary as v
from rdcore._intake.choices import COLUMN_FIELDS, Choices
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Words, has, is_person_time, is_rate, only


class TotalRank(IntEnum):
    """How plainly a header says that its column counts everybody."""

    NONE = 0
    MENTIONED = 1  # "Total passed"
    UNITS = 2  # "Inspections"
    POPULATION = 3  # "Eligible"
    OFTEN_EVERYBODY = 4  # "Released"
    EVERYBODY = 5  # "Participants"


def total_rank(header: Words) -> TotalRank:
    """How plainly a header says that it counts everybody."""
    everybody = v.TOTALS | v.PEOPLE
    filler = (v.FILLER, v.ARM_FILLER, v.PROGRAM, v.MULTIPLES)
    if is_person_time(header) or only(header, everybody, *filler) or header in (("all",), ("overall",)):
        return TotalRank.EVERYBODY
    if only(header, v.OFTEN_TOTALS, everybody, *filler):
        return TotalRank.OFTEN_EVERYBODY
    if only(header, v.UNITS, v.OFTEN_TOTALS, everybody, *filler):
        return TotalRank.UNITS
    if has(header, v.EVENTS) or is_rate(header):
        return TotalRank.NONE
    if has(header, v.POPULATIONS):
        return TotalRank.POPULATION
    return TotalRank.MENTIONED if has(header, everybody) else TotalRank.NONE


def free_columns(table: Table, choices: Choices) -> list[Column]:
    """The columns that no choice has taken."""
    taken = choices.named(*COLUMN_FIELDS)
    return [column for column in table.columns if column.name not in taken]


def number_columns(table: Table, choices: Choices) -> list[Column]:
    """The columns of numbers that no choice has taken."""
    return [column for column in free_columns(table, choices) if not column.is_label]


def bare_numbers(columns: Iterable[Column]) -> list[Column]:
    """The columns whose cells are each one number, and no percent."""
    return [column for column in columns if column.shape == "number" and not says_percent(column)]


def says_percent(column: Column) -> bool:
    """Whether a column's cells or its header say that it holds percents or proportions."""
    return column.shape == "percent" or (column.shape == "number" and has(column.words, v.PERCENTS, v.SHARES))


def could_count(column: Column) -> bool:
    """Whether a column could hold numbers of people."""
    header = column.words
    if column.shape not in ("number", "count_percent") or says_percent(column):
        return False
    if is_rate(header) or has(header, v.RATES) or _is_measurement(header):
        return False
    return column.is_whole or has(header, v.EVENTS, v.TOTALS)


def _is_measurement(header: Words) -> bool:
    """Whether a header is like "Days in hospital", and unlike the count "Readmitted within 30 days"."""
    has_number = any(map(str.isdigit, header))
    has_threshold = has(header, v.THRESHOLDS) and not has(header, v.STATISTICS)
    return has(header, v.NOT_COUNTS) and not (has_number or has_threshold)


def risk_columns(table: Table, choices: Choices) -> list[Column]:
    """The columns of known risks, in a table that has no group sizes."""
    numbers = number_columns(table, choices)
    if any(column.shape == "number" and total_rank(column.words) for column in numbers):
        return []
    return [column for column in numbers if _holds_risks(column)]


def _holds_risks(column: Column) -> bool:
    if column.shape == "risk":
        return True
    if column.shape != "number" and only(column.words, v.RISKS, v.PERCENTS, v.FILLER):
        return True
    return has(column.words, v.RISKS) and says_percent(column)


def has_id_column(table: Table) -> bool:
    """Whether a column with a header of its own identifies each row."""
    return any(column.is_id and column.words for column in table.columns)
