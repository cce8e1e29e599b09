"""Whether a column's dates put the month or the day first. Where no date in the file tells, it is asked."""

from collections.abc import Mapping, Sequence

from rdcore._errors import InputError, quoted
from rdcore._intake import dates
from rdcore._intake.choices import Option, Question
from rdcore._intake.table.model import Column, Table
from rdcore._people.window import date_of

_SAMPLED = 5_000


def day_readings(column: Column, values: Sequence[str]) -> list[dates.Readings]:
    """What each of a column's values could be, given that the column holds dates."""
    if trap := dates.trap_in(values[:_SAMPLED]):
        raise InputError(f"Column {column.title} {trap}")
    return dates.readings_of(values, numbers=True)


def _proved_elsewhere(table: Table) -> set[dates.Order]:
    names = [column.name for column in table.columns if column.holds_dates]
    cells = (value for coded in table.whole.coded(names) for value in coded.values)
    return dates.proved_orders(dates.readings_of(cells, numbers=False))


def _ask(column: Column, value: str, readings: dates.Readings) -> Question:
    mdy, dmy = (date_of(day or 0) for day in readings)
    return Question(
        f"In column {column.title}, does {quoted(value)} put the month or the day first? No date in the file "
        "settles it.",
        [
            Option(f"The month: it is {mdy:%B} {mdy.day}, {mdy.year}", {"date_order": "mdy"}),
            Option(f"The day: it is {dmy:%B} {dmy.day}, {dmy.year}", {"date_order": "dmy"}),
        ],
    )


def _mixed(column: Column, readings: Mapping[str, dates.Readings]) -> InputError:
    month_first, day_first = (
        next(value for value, each in readings.items() if dates.proved_orders([each]) == {order})
        for order in ("mdy", "dmy")
    )
    return InputError(
        f"Column {column.title} has both {quoted(month_first)}, with the month first, and "
        f"{quoted(day_first)}, with the day first. Write all its dates the same way."
    )


def order_of(
    table: Table, column: Column, readings: Mapping[str, dates.Readings], given: str | None
) -> dates.Order | None:
    """The order that the user gave, or that this column or another proves. None if none is needed."""
    if given:
        return "dmy" if given == "dmy" else "mdy"
    proved = dates.proved_orders(readings.values())
    if len(proved) > 1:
        raise _mixed(column, readings)
    unsure = next((value for value, each in readings.items() if each.needs_order), None)
    if proved or unsure is None:
        return next(iter(proved), None)
    if len(proved := _proved_elsewhere(table)) == 1:
        return proved.pop()
    raise _ask(column, unsure, readings[unsure])
