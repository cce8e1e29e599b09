"""Exact values from the cells of the chosen columns."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from rdcore._errors import quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.numbers import Cell, approximate, decimal_mark, fits_a_count, parse_cell, possible_values
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, units_in_a_year


class Unusable(Exception):
    """A cell that cannot be used, with what is wrong and how to mend it."""

    def __init__(self, column: Column, problem: str) -> None:
        self.column, self.problem = column, problem


class Withheld(Exception):
    """A cell that is blank, suppressed or a spreadsheet error."""

    def __init__(self, column: Column) -> None:
        self.column = column


def _has_plain_thousands(column: Column) -> bool:
    return any(value.isdigit() and len(value) > 3 for value in column.values)


class CellReader:
    def __init__(self, table: Table, names: Sequence[str], ledger: Ledger) -> None:
        self.table, self.ledger = table, ledger
        self.columns = [table[name] for name in names]
        self._marks: dict[Column, str | None] = {}
        self._scales: dict[Column, int] = {}

    def _mark(self, column: Column) -> str | None:
        if column not in self._marks:
            self._marks[column] = decimal_mark(column.values)
        return self._marks[column]

    @cached_property
    def _table_mark(self) -> str | None:
        marks = {
            self._mark(column) for column in self.table.columns if not (column.is_label or column.is_yes_no)
        } - {None}
        return marks.pop() if len(marks) == 1 else None

    @cached_property
    def _plain_thousands(self) -> bool:
        return any(map(_has_plain_thousands, self.columns))

    @cached_property
    def _padded(self) -> bool:
        """Whether a program wrote every count with three decimals: 12.000 of 150.000."""
        numbers = [value for column in self.columns for value in column.values if value[0].isdigit()]
        return self.table.grid.separator == "," and all(value.endswith(".000") for value in numbers)

    def _cell(self, row: Row, column: Column) -> Cell:
        text = row.cells[column.index]
        cell = parse_cell(text)
        if cell.shape in ("blank", "withheld"):
            raise Withheld(column)
        if cell.shape == "text":
            raise Unusable(column, f"{quoted(text)} is not a number. Enter the number in digits, alone.")
        return cell

    def _count(self, written: str, column: Column) -> Fraction:
        """A count is whole, so 1.234 is a thousand and more, unless the file shows that it is not."""
        found = possible_values(written)
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        sign = "." if "." in written else ","
        if mark := self._mark(column):
            return found[mark]
        if self._padded or (sign == "," and self.table.grid.separator != ";"):
            return found["."]
        if sign == self._table_mark or (self._plain_thousands and not self._table_mark):
            if sign == "." and _has_plain_thousands(column):
                return found[sign]
            raise Unusable(
                column,
                f"{quoted(written)} is not a whole number, or has a thousands mark that the rest of the file "
                "does not use. Write the count in digits alone.",
            )
        self.ledger.note("thousands", 0, sign)
        return max(found.values(), key=abs)

    def count(self, row: Row, column: Column, *, last: bool = False) -> Fraction | int:
        """`last` takes the 150 of 12/150."""
        written = row.cells[column.index]
        if written.isdecimal() and len(written) < 20:
            return int(written)
        cell, text = self._cell(row, column), quoted(written)
        if cell.shape in ("percent", "risk"):
            raise Unusable(
                column, f"{text} is not a count. Enter a whole number, or read the column as percents."
            )
        value = self._count(cell.parts[last and cell.shape == "fraction"], column)
        if value < 0:
            raise Unusable(column, f"{text} is negative. Enter 0 or more.")
        return value

    def whole(self, row: Row, column: Column) -> int:
        value = self.count(row, column)
        if value.denominator != 1:
            text = quoted(row.cells[column.index])
            raise Unusable(column, f"{text} is not a whole number. Enter a count, not a rate or a percent.")
        return int(value)

    def years(self, row: Row, column: Column) -> Fraction:
        """Time need not be whole, so here 1.234 can be either, and only other cells can tell."""
        cell = self._cell(row, column)
        written = cell.parts[cell.shape == "fraction"]
        found = possible_values(written)
        mark = self._mark(column) or self._table_mark
        if len(set(found.values())) == 1 or (
            not mark and "," in written and self.table.grid.separator != ";"
        ):
            value = self.count(row, column, last=True)
        elif mark and min(found.values()) >= 0:
            value = found[mark]
        else:
            raise Unusable(
                column,
                f"{quoted(written)} could be a decimal or a number in the thousands. "
                "Write it with no thousands mark, or with a fourth decimal.",
            )
        return value / Fraction(units_in_a_year(column.words) or 1)

    def share(self, row: Row, column: Column, total: Column | None = None) -> Fraction:
        """A percent, or a risk such as 1 in 5,000, as a proportion."""
        cell = self._cell(row, column)
        text = quoted(row.cells[column.index])
        if cell.shape in ("fraction", "risk"):
            part, whole = min(possible_values(cell.parts[0]).values()), self._count(cell.parts[1], column)
        else:
            part = min(possible_values(cell.parts[-1]).values(), key=abs)
            whole = Fraction(self._scale(column, total) if cell.shape == "number" else 100)
        if not whole or not 0 <= part <= whole:
            raise Unusable(
                column, f"{text} is not between 0% and 100%. Correct it, or choose another column."
            )
        return part / whole

    def _scale(self, column: Column, total: Column | None) -> int:
        if column not in self._scales:
            self._scales[column] = self._find_scale(column, total)
        if not self._scales[column]:
            raise Unusable(column, "a figure such as 0.5 could mean 0.5% or 50%. Write it with a % sign.")
        return self._scales[column]

    def _find_scale(self, column: Column, total: Column | None) -> int:
        """100 for percents, 1 for proportions, 0 if nothing tells them apart."""
        bare = {value for value in column.values if parse_cell(value).shape == "number"}
        largest = max(approximate(value, whole=False) or 0 for value in bare)
        if largest > 1 or not largest:
            return 100
        sized = [
            (row.cells[column.index], approximate(row.cells[total.index]) or 0)
            for row in self.table.rows
            if total and row.cells[column.index] in bare
        ]
        fitting = [
            scale for scale in (1, 100) if all(fits_a_count(cell, size, scale) for cell, size in sized)
        ]
        if len(fitting) == 1:
            return fitting[0]
        if any("%" in value for value in column.values):
            return 0
        if has(column.words, v.PERCENTS):
            return 100 if self.table.grid.as_shown and fitting else 0
        return 1 if has(column.words, v.SHARES) or not fitting else 0
