"""Rows of counts → facts."""

import bisect
import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.apply.cells import CellReader, Unusable, Withheld
from rdcore._intake.apply.places import Fact, Place, Placer
from rdcore._intake.apply.sources import Source
from rdcore._intake.choices import NUMBER_FIELDS, Choices
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.numbers import approximate, is_dash, parse_cell
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has
from rdcore._study import MAX_TOTAL, count_problem


class Counts(NamedTuple):
    events: int
    total: Fraction | int  # people, or person-years


class CountReader:
    """Turns rows of counts into facts, and keeps what has to be said about them."""

    def __init__(self, table: Table, choices: Choices, ledger: Ledger) -> None:
        self.table, self.choices, self.ledger = table, choices, ledger
        self.cells = CellReader(table, choices.named(*NUMBER_FIELDS), ledger)
        self.placer = Placer(table, choices, ledger)
        self.withheld: dict[str, None] = {}
        self._first_rows: dict[object, int] = {}

    def _rows_with_counts(self) -> Iterator[tuple[Row, Place]]:
        for row, place in self.placer.placed():
            if any(row.cells[column.index] for column in self.cells.columns):
                yield row, place
            else:
                self.ledger.leave_out("blank", row, *filter(None, [place.group]))

    def report_cell(self, row: Row, place: Place, error: Unusable | Withheld) -> None:
        """Record a cell that gave no count. One that is withheld only costs its group, if it has one."""
        where = self.table.locate(row, error.column) + (f", for {quoted(place.group)}" if place.group else "")
        if isinstance(error, Unusable):
            self.ledger.problem(f"{where}: {error.problem}")
        elif place.group:
            self.withheld[place.group] = None
        else:
            cell = row.cells[error.column.index]
            self.ledger.problem(
                f"{where}: the count is {quoted(cell) if cell else 'blank'}. Enter the number, or choose a "
                "column of groups so that only this group is left out."
            )

    def check_repeat(self, row: Row, identity: object) -> None:
        """Record a row that will be added to an earlier one with the same `identity`, or that must not be."""
        first = self._first_rows.setdefault(identity, row.number)
        if first == row.number:
            return
        breaks = self.table.breaks
        under_new_title = bisect.bisect(breaks, first) != bisect.bisect(breaks, row.number)
        if self.choices.risk:
            self.ledger.problem(
                f"Rows {first:,} and {row.number:,} both give a risk for one side. Keep one of them."
            )
        elif under_new_title and self._same_labels(first, row):
            self.ledger.problem(
                f"{self.table.sheet}Row {row.number:,} has the same labels as row {first:,}, under a new "
                "title or header. Keep one table on the sheet, or add a column that tells the tables apart."
            )
        self.ledger.note("summed", row.times)

    def _same_labels(self, first: int, row: Row) -> bool:
        rows = self.table.rows
        other = rows[bisect.bisect_left(rows, first, key=lambda each: each.number)]
        return all(other.cells[c.index] == row.cells[c.index] for c in self.table.columns if c.is_label)

    def facts(self, sources: list[Source]) -> Iterator[Fact]:
        """A fact for each source in each row."""
        several = len({source.label for source in sources}) > 1
        for row, place in self._rows_with_counts():
            self.check_repeat(row, place)
            for source in sources:
                try:
                    counts = self._counts(row, source)
                except (Unusable, Withheld) as error:
                    self.report_cell(row, place, error)
                    counts = Counts(events=0, total=0)
                own = _place_of(source, place, several_outcomes=several)
                yield Fact(row, own, counts.events, counts.total)

    def _counts(self, row: Row, source: Source) -> Counts:
        if source.risk:
            risk = self.cells.share(row, source.risk).limit_denominator(MAX_TOTAL)
            return Counts(events=risk.numerator, total=risk.denominator)
        stated_total = self._stated_total(row, source)
        events = self._part(row, source.events, source.non_events, stated_total)
        non_events = self._part(row, source.non_events, source.events, stated_total)
        total = _total(source, stated_total, events, non_events)
        if events is None and source.percent:
            events = self._events_from_percent(row, source.percent, source.total, total)
        elif events is None:
            events = nearest(total) - (non_events or 0)
        self._check(row, source.lead, events, total)
        return Counts(events, total)

    def _stated_total(self, row: Row, source: Source) -> Fraction | int | None:
        if source.total is None:
            return None
        if self.choices.person_time:
            return self.cells.years(row, source.total)
        return self.cells.count(row, source.total, denominator=True)

    def _events_from_percent(
        self, row: Row, percent: Column, total_column: Column | None, total: Fraction | int
    ) -> int:
        people = self.cells.share(row, percent, total_column) * total
        if 0 < people < Fraction(1, 4):
            text = quoted(row.cells[percent.index])
            raise Unusable(
                percent, f"{text} of {nearest(total):,} is far less than one person. Check the percent."
            )
        self.ledger.flag("from_percent")
        return nearest(people)

    def _check(self, row: Row, column: Column, events: int, total: Fraction | int) -> None:
        timed = self.choices.person_time
        size = float(total) if timed else math.ceil(total)
        if problem := count_problem(events, size, person_time=timed):
            raise Unusable(column, problem)
        text = row.cells[column.index]
        if not timed and (stated := _contradiction(text, column, events, total)):
            raise Unusable(
                column,
                f"{quoted(text)} has {stated} that does not fit {nearest(total):,} people. Check the total.",
            )

    def _part(
        self, row: Row, column: Column | None, other: Column | None, total: Fraction | int | None
    ) -> int | None:
        """The events or the non-events, where `other` is the column of the rest."""
        if column is None:
            return None
        is_blank = not row.cells[column.index] or is_dash(row.cells[column.index])
        # A pivot table leaves a blank or a dash where nobody was counted.
        if is_blank and other and total is not None and self.cells.whole(row, other) == total:
            return 0
        return self.cells.whole(row, column)


def _place_of(source: Source, place: Place, *, several_outcomes: bool) -> Place:
    """A row's place, with whatever the source's columns say of the arm, the outcome and the period."""
    outcome = place.outcome or source.label
    if place.outcome and several_outcomes:
        outcome = f"{place.outcome}: {source.label}"
    arm = place.arm if source.arm is None else source.arm
    return Place(place.group, arm, outcome, place.before or source.before)


def _total(
    source: Source, stated: Fraction | int | None, events: int | None, non_events: int | None
) -> Fraction | int:
    """The total as stated, or as the sum of its parts. Where there are both, they must agree."""
    if events is None or non_events is None:
        if stated is None:
            raise InputError("A percent needs the total that it is a percent of. Choose that column too.")
        return stated
    if stated is not None and events + non_events != stated:
        raise Unusable(
            source.lead,
            f"{events:,} and {non_events:,} do not add up to the total. Correct one of the three.",
        )
    return events + non_events


def _contradiction(text: str, column: Column, events: int, total: Fraction | int) -> str | None:
    """What a cell such as 12/150 or 12 (8%) states that shows we have the wrong total, if anything."""
    cell = parse_cell(text)
    if cell.shape == "fraction" and approximate(cell.second) != total:
        return "a total"
    states_percent = cell.shape == "count_percent" and ("%" in text or has(column.words, v.PERCENTS))
    if states_percent and total:
        percent = approximate(cell.second, whole=False) or 0
        if abs(percent - 100 * events / float(total)) > 1:
            return "a percent"
    return None


def nearest(value: Fraction | int) -> int:
    """The nearest whole number, with a half rounded up."""
    return (2 * value + 1) // 2
