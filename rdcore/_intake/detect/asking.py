"""Answers to offer with a question."""

from collections.abc import Iterable

from rdcore._intake.choices import Option
from rdcore._intake.table.model import Column


def column_options(field: str, columns: Iterable[Column]) -> list[Option]:
    """An option for each column, which sets `field` to its name."""
    return [Option(column.summary, {field: column.name}) for column in columns]


def value_options(field: str, values: Iterable[str]) -> list[Option]:
    """An option for each value, which sets `field` to it."""
    return [Option(value, {field: value}) for value in values]
