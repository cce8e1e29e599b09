"""Where each row belongs: its group, arm, outcome and period."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from rdcore._errors import quoted
from rdcore._intake.choices import Choices
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.spellings import commonest_spellings, likely_slips
from rdcore._intake.table.margins import margin_labels
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_missing, is_sheet_error, key
from rdcore._study import MAX_LABEL, NoteKind, clean_text
from rdcore._study.breakdown import NOT_RECORDED


class Place(NamedTuple):
    """One pair of counts in the Study. The comparison is the last arm."""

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
    """Finds each row's Place. Rows that belong nowhere are entered in the ledger, under their reason."""

    def __init__(self, table: Table, choices: Choices, ledger: Ledger) -> None:
        self.table, self.choices, self.ledger = table, choices, ledger
        self.group = _column(table, choices.cluster or choices.group)
        self.arm = _column(table, choices.arm)
        self.measure = _column(table, choices.measure)
        self.when = _column(table, choices.when)
        self.arms = _positions(self.arm, [*choices.program, choices.comparison or ""])
        periods = _positions(self.when, [choices.after_value or "", choices.before_value or ""])
        self.is_before = {value: position == 1 for value, position in periods.items()}
        self.groups = self._names(self.group)
        self.measures = self._names(self.measure)
        self.margins = self._margins()

    def _margins(self) -> list[tuple[Column, set[str]]]:
        """The labels of totals among the groups and the arms. An arm that was chosen is no total."""
        margins = []
        for column, chosen in ((self.group, set()), (self.arm, set(self.arms))):
            if column is None:
                continue
            totals = self._totals(column)
            if 0 < len(totals) < len(column.values):
                margins.append((column, totals - chosen))
        return margins

    def _totals(self, column: Column) -> set[str]:
        """The values of a column that mark a total."""
        marks = margin_labels(self.table, column)
        if not marks or not self.choices.outcome or self.choices.count:
            return marks
        # Among rows of people a total comes once for each arm, so a commoner label is a real group.
        return {label for label in marks if column.untallied[label] <= len(self.choices.program) + 1}

    def _names(self, column: Column | None) -> dict[str, str]:
        """For each value of a column, the commonest spelling of that label."""
        every = column.untallied.items() if column else ()
        rows = {value: count for value, count in every if key(value) and not is_sheet_error(value)}
        best = commonest_spellings(rows, key)
        names = {value: clean_text(best[key(value)]) for value in rows}
        self.ledger.note(
            "spellings", 0, *(name for value, name in names.items() if name != clean_text(value))
        )
        sizes: Counter[str] = Counter()
        for value, name in names.items():
            sizes[name] += rows[value]
        self.ledger.note("slips", 0, *likely_slips(sizes))
        return names

    def placed(self) -> Iterator[tuple[Row, Place]]:
        """Each row that belongs somewhere, with its place."""
        for row in self.table.rows:
            if place := self._place(row):
                yield row, place

    def _place(self, row: Row) -> Place | None:
        if self._leaves_out(row):
            return None
        group = self.groups.get(_cell(row, self.group), NOT_RECORDED) if self.group else ""
        if group == NOT_RECORDED and self.choices.cluster:
            self.ledger.leave_out("blank", row)
            return None
        outcome = self.measures.get(_cell(row, self.measure), "")
        self._check_length(row, self.group, group)
        self._check_length(row, self.measure, outcome)
        arm = self.arms.get(_cell(row, self.arm), 0)
        return Place(group, arm, outcome, self.is_before.get(_cell(row, self.when), False))

    def _leaves_out(self, row: Row) -> bool:
        """Whether a row is a total, or lacks a chosen arm, period or outcome. If so, the reason is noted."""
        arm, period = _cell(row, self.arm), _cell(row, self.when)
        if self._is_total(row):
            self.ledger.leave_out("totals", row)
        elif self.arm and arm not in self.arms:
            self._note_unchosen(row, arm, "other_arms", arm)
        elif self.when and period not in self.is_before:
            self._note_unchosen(row, period, "filtered", f"{self.when.name}!={period}")
        elif self.measure and _cell(row, self.measure) not in self.measures:
            self.ledger.leave_out("blank", row)
        else:
            return False
        return True

    def _is_total(self, row: Row) -> bool:
        return any(row.cells[column.index] in totals for column, totals in self.margins)

    def _note_unchosen(self, row: Row, value: str, reason: NoteKind, name: str) -> None:
        if is_missing(value):
            self.ledger.leave_out("blank", row)
        else:
            self.ledger.leave_out(reason, row, name)

    def _check_length(self, row: Row, column: Column | None, name: str) -> None:
        if column and len(name) > MAX_LABEL:
            where = self.table.locate(row, column)
            self.ledger.problem(f"{where}: {quoted(name)} is too long. Shorten it to {MAX_LABEL} characters.")


def _column(table: Table, name: str | None) -> Column | None:
    return table[name] if name else None


def _cell(row: Row, column: Column | None) -> str:
    return row.cells[column.index] if column else ""


def _positions(column: Column | None, chosen: list[str]) -> dict[str, int]:
    """Every spelling of each chosen value, with its position among them."""
    if column is None:
        return {}
    same = column.key
    positions = {same(value): position for position, value in enumerate(chosen)}
    return {value: positions[same(value)] for value in column.values if same(value) in positions}
