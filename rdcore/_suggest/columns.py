"""What a column holds: labels, codes, days, row numbers or figures."""

import re
from collections.abc import Callable, Sequence

import polars as pl

from rdcore._recipe import periods
from rdcore._recipe.column import Column
from rdcore._recipe.filters import filters_by_column, passing
from rdcore._recipe.labels import commonest_spellings, is_blank, meaning
from rdcore._recipe.numbers import likely_value, parse_cell
from rdcore._suggest import vocabulary as v
from rdcore._suggest.draft import Draft
from rdcore._suggest.vocabulary import has, only
from rdcore._suggest.wording import is_place

_CHECKED_ROWS = 300
_KINDS_OF_YEAR = frozenset({"fiscal", "school", "mmwr", "calendar", "report", "reporting", "data", "of"})


def labels_of(draft: Draft, column: Column) -> dict[str, int]:
    """The rows in the whole file that have each label and pass any filter on it. A blank comes under ""."""
    values = draft.table.values(column.name)
    if filters := filters_by_column(draft.table, draft.recipe).get(column.name):
        kept = set(passing(column, values, filters, draft.recipe)[0])
        values = {value: rows for value, rows in values.items() if value in kept}
    sizes: dict[str, int] = {}
    first: dict[object, str] = {}
    for value, label in commonest_spellings(values).items():
        label = "" if is_blank(value) else first.setdefault(meaning(label), label)
        sizes[label] = sizes.get(label, 0) + values[value]
    return sizes


def holds_dates(column: Column) -> bool:
    """Whether a column's cells are dates, or numbers under a header that says that they are."""
    is_numbered = column.kind == "number" and any(len(each) > 3 for each in column.examples)
    return column.kind == "date" or (is_numbered and has(column.words, v.DATED))


def holds_codes(column: Column) -> bool:
    """Whether a column's numbers name things, as years, ZIP codes and the numbers of sites do."""
    if any(re.fullmatch(r"0\d{2,}", value) for value in column.examples):
        return True
    said = column.words
    if said in (("cohort",), ("assigned",), ("randomized",)):  # these may be a size
        return all(re.fullmatch(r"(19|20)\d\d|\d", value) for value in column.examples)
    is_headed = has(said[-1:], v.IDS - v.FILLER) or only(said, v.PLACES | v.ARMS | v.ONE_EACH, v.IDS)
    return is_headed or only(said, v.PERIODS | {"cohort"}, _KINDS_OF_YEAR, v.STARTS)


def numbers_of(column: Column) -> list[float | None]:
    """A column's first figures, near enough for a guess. 1.234 is taken for a count, and 1.234% is not."""
    mark, is_count = column.decimal_mark, column.kind != "percent"
    read = (parse_cell(cell).parts for cell in column.cells.head(_CHECKED_ROWS))
    return [float(likely_value(parts[0], mark, is_count=is_count)) if parts else None for parts in read]


def always(test: Callable[..., object], *columns: Column) -> bool:
    """Whether the figures of each row pass a test."""
    rows = [row for row in zip(*map(numbers_of, columns), strict=True) if None not in row]
    return bool(rows) and all(test(*row) for row in rows)


def different_rows(columns: Sequence[Column]) -> int:
    """How many different combinations of values some columns have."""
    return pl.DataFrame({each.key: each.cells for each in columns}).n_unique() if columns else 1


def is_serial(column: Column) -> bool:
    """Whether a column numbers the rows."""
    first = column.cells.head(_CHECKED_ROWS).to_list()
    return len(first) > 3 and any(first == [str(start + at) for at in range(len(first))] for start in (0, 1))


def _could_count(column: Column) -> bool:
    if column.kind == "number" and (holds_codes(column) or is_serial(column)):
        return False
    if column.kind == "fraction":  # 2015/2016 is a school year, and no count out of a total
        found = periods.spans(column.labels[:20]).values()
        if len(found) == len(column.labels[:20]) and all(each.calendar == "split" for each in found):
            return False
    is_label = is_place(column) or column.words in (("category",), ("type",))
    return not (is_label or has(column.words, v.NOT_COUNTS))


def figure_columns(draft: Draft) -> list[Column]:
    """The free columns that could hold counts, percents or risks."""
    return [each for each in draft.free if each.holds_figures and _could_count(each)]
