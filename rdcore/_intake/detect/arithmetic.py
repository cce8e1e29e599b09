"""What the numbers in a table's first rows show about how its columns are related."""

from collections.abc import Iterator

from rdcore._intake.multiples import multiple_in
from rdcore._intake.numbers import approximate, fits_a_count
from rdcore._intake.table.model import Column, Table

_CHECKED_ROWS = 200
_ROUNDING_POINTS = 0.5  # of a percent that is rounded to a whole number
_NEAR_SHARE = 0.011


def _complete_rows(table: Table, *columns: Column) -> Iterator[list[float]]:
    """The numbers in these columns, for each row that has them all."""
    for row in table.rows[:_CHECKED_ROWS]:
        cells = [approximate(row.cells[column.index]) for column in columns]
        numbers = [number for number in cells if number is not None]
        if len(numbers) == len(columns):
            yield numbers


def _percent_rows(
    table: Table, percent: Column, part: Column, whole: Column
) -> Iterator[tuple[float, float, float]]:
    """The stated percent, the part and the whole, for each row from which a percent can be worked out."""
    for row in table.rows[:_CHECKED_ROWS]:
        stated = approximate(row.cells[percent.index], whole=False)
        events = approximate(row.cells[part.index])
        total = approximate(row.cells[whole.index])
        if stated is not None and events is not None and total:
            yield stated, events, total


def is_within(table: Table, part: Column, whole: Column) -> bool:
    """Whether one column is no larger than another, in at least half of the rows."""
    scale = multiple_in(whole.name) / multiple_in(part.name)
    fits = [events <= total * scale for events, total in _complete_rows(table, part, whole)]
    return 2 * sum(fits) >= len(fits)


def adds_up(table: Table, yes: Column, no: Column, whole: Column) -> bool:
    """Whether two columns add up to a third in every row."""
    return all(events + others == total for events, others, total in _complete_rows(table, yes, no, whole))


def percent_proves(table: Table, percent: Column, part: Column, whole: Column) -> bool:
    """Whether a percent is one column over the other in every row, and there are rows enough to tell."""
    rows = _percent_rows(table, percent, part, whole)
    gaps = [abs(stated - 100 * events / total) for stated, events, total in rows if stated and events]
    return len(gaps) > 1 and max(gaps) <= _ROUNDING_POINTS


def percent_agrees(table: Table, percent: Column, part: Column, whole: Column) -> bool:
    """Whether a percent or a proportion is near one column over the other, in at least half of the rows."""
    near = []
    for stated, events, total in _percent_rows(table, percent, part, whole):
        share = events / total
        near.append(min(abs(stated / 100 - share), abs(stated - share)) < _NEAR_SHARE)
    return 2 * sum(near) >= len(near)


def gives_whole_people(table: Table, rate: Column, whole: Column) -> bool:
    """Whether a rate, as a percent or a proportion, comes to whole people out of each row's total."""
    known = []
    for row in table.rows[:_CHECKED_ROWS]:
        cell, total = row.cells[rate.index], approximate(row.cells[whole.index])
        if not total:
            continue
        # Out of a thousand or more, any rounded figure fits some count.
        if total >= 1000 or (approximate(cell, whole=False) or 0) > 100:
            return False
        known.append((cell, total))
    return any(all(fits_a_count(cell, total, scale) for cell, total in known) for scale in (1, 100))
