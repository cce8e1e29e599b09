"""Where each row belongs: its group, arm, outcome and period."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from rdcore._errors import quoted
from rdcore._intake.choices import Choices
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.margins import margin_labels
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_missing, is_sheet_error, key
from rdcore._study import MAX_LABEL, clean_text

NOT_RECORDED = "(not recorded)"


class Place(NamedTuple):
    group: str = ""
    arm: int = 0
    outcome: str = ""
    before: bool = False


class Fact(NamedTuple):
    """What one row adds to one place."""

    row: Row
    place: Place
    events: int
    total: Fraction | int


class Placer:
    """Rows that belong nowhere are entered in the ledger, each under its reason."""

    def __init__(self, table: Table, choices: Choices, ledger: Ledger) -> None:
        self.table, self.choices, self.ledger = table, choices, ledger
        self.group, self.arm, self.measure, self.when = (
            table[name] if name else None
            for name in (choices.cluster or choices.group, choices.arm, choices.measure, choices.when)
        )
        self.arms = _positions(self.arm, [*choices.program, choices.comparison or ""])
        self.periods = _positions(self.when, [choices.after_value or "", choices.before_value or ""])
        self.groups, self.measures = self._names(self.group), self._names(self.measure)
        self.margins = [
            (column.index, marks - set(chosen))
            for column, chosen in ((self.group, ()), (self.arm, self.arms))
            if column and (marks := self._totals(column)) and len(column.values) > len(marks)
        ]

    def _totals(self, column: Column) -> set[str]:
        marks = margin_labels(self.table, column)
        if not marks or not self.choices.outcome or self.choices.count:
            return marks
        # Among rows of people a total comes once for each arm, so a commoner label is a real group.
        rows: Counter[str] = Counter()
        for row in self.table.rows:
            rows[row.cells[column.index]] += row.times
        return {label for label in marks if rows[label] <= len(self.choices.program) + 1}

    def _names(self, column: Column | None) -> dict[str, str]:
        first: dict[str, str] = {}
        names = {}
        for value in column.values if column else ():
            if key(value) and not is_sheet_error(value):
                own = clean_text(value)
                names[value] = first.setdefault(key(value), own)
                if names[value] != own:
                    self.ledger.note("spellings", 0, names[value])
        return names

    def placed(self) -> Iterator[tuple[Row, Place]]:
        for row in self.table.rows:
            if place := self._place(row):
                yield row, place

    def _place(self, row: Row) -> Place | None:
        note = self.ledger.note
        if any(row.cells[index] in marks for index, marks in self.margins):
            note("totals", row.times)
            return None
        arm, period = self.arms.get(_cell(row, self.arm), 0), self.periods.get(_cell(row, self.when), 0)
        for column, known in (
            (self.arm, self.arms),
            (self.when, self.periods),
            (self.measure, self.measures),
        ):
            value = _cell(row, column)
            if column is None or value in known:
                continue
            if is_missing(value) or column is self.measure:
                note("blank", row.times)
            elif column is self.arm:
                note("other_arms", row.times, value)
            else:
                note("filtered", row.times, f"{column.name}!={value}")
            return None
        group = self.groups.get(_cell(row, self.group), NOT_RECORDED) if self.group else ""
        outcome = self.measures.get(_cell(row, self.measure), "")
        if group == NOT_RECORDED and self.choices.cluster:
            note("blank", row.times)
            return None
        for column, name in ((self.group, group), (self.measure, outcome)):
            if column and len(name) > MAX_LABEL:
                where = self.table.locate(row, column)
                self.ledger.problem(
                    f"{where}: {quoted(name)} is too long. Shorten it to {MAX_LABEL} characters."
                )
        return Place(group, arm, outcome, bool(period))


def _cell(row: Row, column: Column | None) -> str:
    return row.cells[column.index] if column else ""


def _positions(column: Column | None, chosen: list[str]) -> dict[str, int]:
    """Every spelling of each chosen value, with its position among them."""
    if column is None:
        return {}
    same = column.key
    positions = {same(value): position for position, value in enumerate(chosen)}
    return {value: positions[same(value)] for value in column.values if same(value) in positions}
