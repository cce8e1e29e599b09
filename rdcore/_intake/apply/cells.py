"""Exact values from the cells of the chosen columns."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from rdcore._errors import quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.multiples import multiple_in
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
    """Reads numbers. What a cell such as 1.234 or 0.5 means is settled by the cells around it."""

    def __init__(self, table: Table, names: Sequence[str], ledger: Ledger) -> None:
        self.table, self.ledger = table, ledger
        self.columns = [table[name] for name in names]
        self._marks: dict[Column, str | None] = {}
        self._multiples: dict[Column, int] = {}
        self._scales: dict[Column, int | None] = {}

    def _mark(self, column: Column) -> str | None:
        if column not in self._marks:
            self._marks[column] = decimal_mark(column.values)
        return self._marks[column]

    @cached_property
    def _table_mark(self) -> str | None:
        """The decimal mark that the table's columns of numbers prove, if they prove just one."""
        numbers = [column for column in self.table.columns if not (column.is_label or column.is_yes_no)]
        marks = set(map(self._mark, numbers)) - {None}
        return marks.pop() if len(marks) == 1 else None

    @property
    def _commas_mark_thousands(self) -> bool:
        # Where the comma is the decimal mark, spreadsheets separate cells with semicolons.
        return self.table.grid.separator != ";"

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
        """The value of a count. Being whole, 1.234 is over a thousand, unless the file shows otherwise."""
        values = possible_values(written)
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        if mark := self._mark(column):
            return values[mark]
        sign = "." if "." in written else ","
        if self._padded or (sign == "," and self._commas_mark_thousands):
            return values["."]
        if self._could_mark_thousands(sign):
            self.ledger.note("thousands", 0, sign)
            return max(values.values(), key=abs)
        if sign == "." and _has_plain_thousands(column):
            return values["."]
        raise Unusable(
            column,
            f"{quoted(written)} is not a whole number, or has a thousands mark that the rest of the file "
            "does not use. Write the count in digits alone.",
        )

    def _could_mark_thousands(self, sign: str) -> bool:
        if self._table_mark:
            return sign != self._table_mark
        return not self._plain_thousands

    def count(self, row: Row, column: Column, *, denominator: bool = False) -> Fraction | int:
        """The number of people in a cell, which need not be whole. `denominator` takes the 150 of 12/150."""
        if self._multiple(column) > 1:
            return self._measured(row, column)
        return self._unscaled(row, column, denominator=denominator)

    def _multiple(self, column: Column) -> int:
        if column not in self._multiples:
            self._multiples[column] = multiple_in(column.name)
            if self._multiples[column] > 1:
                self.ledger.note("scaled", 0, column.name)
        return self._multiples[column]

    def _unscaled(self, row: Row, column: Column, *, denominator: bool) -> Fraction | int:
        written = row.cells[column.index]
        if written.isdecimal() and len(written) < 20:
            return int(written)
        cell, text = self._cell(row, column), quoted(written)
        if cell.shape in ("percent", "risk"):
            raise Unusable(
                column, f"{text} is not a count. Enter a whole number, or read the column as percents."
            )
        value = self._count(cell.denominator if denominator else cell.first, column)
        if value < 0:
            raise Unusable(column, f"{text} is negative. Enter 0 or more.")
        return value

    def whole(self, row: Row, column: Column) -> int:
        """The count in a cell, which must be whole."""
        value = self.count(row, column)
        if value.denominator != 1:
            text = quoted(row.cells[column.index])
            raise Unusable(column, f"{text} is not a whole number. Enter a count, not a rate or a percent.")
        return int(value)

    def years(self, row: Row, column: Column) -> Fraction:
        """The time in a cell, in years."""
        return self._measured(row, column) / Fraction(units_in_a_year(column.words) or 1)

    def _measured(self, row: Row, column: Column) -> Fraction:
        """A time, or a number of thousands. It need not be whole, so only other cells tell what 1.234 is."""
        written = self._cell(row, column).denominator
        values = possible_values(written)
        mark = self._mark(column) or self._table_mark
        unambiguous = len(set(values.values())) == 1
        has_thousands_comma = not mark and "," in written and self._commas_mark_thousands
        if unambiguous or has_thousands_comma:
            value = self._unscaled(row, column, denominator=True)
        elif mark and min(values.values()) >= 0:
            value = values[mark]
        else:
            raise Unusable(
                column,
                f"{quoted(written)} could be a decimal or a number in the thousands. "
                "Write it with no thousands mark, or with a fourth decimal.",
            )
        return Fraction(value) * self._multiple(column)

    def share(self, row: Row, column: Column, total: Column | None = None) -> Fraction:
        """A percent, or a risk such as 1 in 5,000, as a proportion."""
        cell = self._cell(row, column)
        text = quoted(row.cells[column.index])
        if cell.shape in ("fraction", "risk"):
            part = min(possible_values(cell.first).values())
            whole = self._count(cell.second, column)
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
        scale = self._scales[column]
        if scale is None:
            raise Unusable(column, "a figure such as 0.5 could mean 0.5% or 50%. Write it with a % sign.")
        return scale

    def _find_scale(self, column: Column, total: Column | None) -> int | None:
        """100 for percents, 1 for proportions, None if nothing tells them apart."""
        bare = {value for value in column.values if parse_cell(value).shape == "number"}
        largest = max(approximate(value, whole=False) or 0 for value in bare)
        if largest > 1 or not largest:
            return 100
        fitting = [scale for scale in (1, 100) if self._gives_whole_people(column, bare, total, scale)]
        if len(fitting) == 1:
            return fitting[0]
        return self._scale_by_header(column, both_fit=bool(fitting))

    def _gives_whole_people(self, column: Column, bare: set[str], total: Column | None, scale: int) -> bool:
        if total is None:
            return True
        rows = self.table.cells_in([column.index, total.index])
        return all(fits_a_count(cell, approximate(size) or 0, scale) for cell, size in rows if cell in bare)

    def _scale_by_header(self, column: Column, *, both_fit: bool) -> int | None:
        """The scale of figures up to 1, where either both scales give whole people or neither does."""
        if any("%" in value for value in column.values):
            return None
        if has(column.words, v.PERCENTS):
            return 100 if self.table.grid.as_shown and both_fit else None
        if has(column.words, v.SHARES) or not both_fit:
            return 1
        return None
