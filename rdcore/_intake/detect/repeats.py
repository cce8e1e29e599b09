"""Rows for several years, products or breakdowns, which may hold the same people. Only their owner knows."""

from rdcore._errors import quoted
from rdcore._intake.choices import LABEL_FIELDS, NUMBER_FIELDS, Choices, Option, Question
from rdcore._intake.detect.labels import is_place, spare_labels
from rdcore._intake.table.filters import EVERY, Filter, columns_to_add_up
from rdcore._intake.table.model import Column, Table
from rdcore._intake.table.sums import sums_by_label


def count_repeats(table: Table, names: list[str]) -> int:
    """How many rows repeat an earlier row in these columns."""
    indexes = table.indexes(names)
    distinct = {tuple(row.cells[i].casefold() for i in indexes) for row in table.rows}
    return len(table.rows) - len(distinct)


def check_repeats(table: Table, choices: Choices) -> Choices:
    """The same choices, unless rows would be added up across a label that has no role. That is asked."""
    settled = [*choices.named(*LABEL_FIELDS), *columns_to_add_up(table, choices)]
    repeats = count_repeats(table, settled)
    counts = [table[name] for name in choices.named(*NUMBER_FIELDS)]
    spare = spare_labels(table, choices)
    for column in spare:
        declined_as_groups = choices.group == "" and (is_place(column) or len(spare) == 1)
        if declined_as_groups:
            continue
        explains_repeats = repeats and count_repeats(table, [*settled, column.name]) < repeats
        if explains_repeats or _same_people(table, column, counts):
            raise _ask_which_rows(column)
    return choices


def _same_people(table: Table, column: Column, counts: list[Column]) -> bool:
    """Whether each value of a column has the same sums, as "By age" and "By sex" do."""
    first, *others = sums_by_label(table, column, counts).values()
    has_breakdowns = len(table.rows) > 2 * (len(others) + 1)
    return has_breakdowns and all(sums == first for sums in others)


def _ask_which_rows(column: Column) -> Question:
    options = [Option(f"Only {level}", {"where": str(Filter(column.name, level))}) for level in column.levels]
    every = str(Filter(column.name, EVERY))
    options.append(Option("All of them, added up: they are different people", {"where": every}))
    return Question(
        f"There are rows for {len(column.levels):,} values of {quoted(column.name)}. Which should be used?",
        options,
    )
