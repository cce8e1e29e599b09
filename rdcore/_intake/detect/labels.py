"""Which columns say what a row of counts is about."""

from rdcore._intake import vocabulary as v
from rdcore._intake.choices import COLUMN_FIELDS, LABEL_FIELDS, NUMBER_FIELDS, Choices
from rdcore._intake.table.filters import columns_to_add_up, parse_filters
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, key, only

GROUP_NOUNS = (v.PLACES, v.OTHER_GROUP_NOUNS, v.GROUP_WORDS)
_COUNT_WORDS = (v.TOTALS, v.PEOPLE, v.EVENTS, v.POPULATIONS, v.PERCENTS)


def label_columns(table: Table, choices: Choices) -> list[Column]:
    """The columns that say what a row of counts is about."""
    counts = choices.named(*NUMBER_FIELDS, "population_column")
    chosen = [*choices.named(*LABEL_FIELDS), *(each.column for each in parse_filters(table, choices))]
    coded = _numbers_as_labels(table, choices)
    labels = []
    for column in table.columns:
        if column.name in counts:
            continue
        looks_like_label = column.is_label and column.values and not is_remark(column)
        if column.name in chosen or looks_like_label or column in coded:
            labels.append(column)
    return labels


def _numbers_as_labels(table: Table, choices: Choices) -> list[Column]:
    """The columns of numbers that stand among the first labels, or repeat as the codes of groups do."""
    first_count = min(table.indexes(choices.named(*NUMBER_FIELDS)), default=0)
    if not first_count:
        return []
    texts = [column.index for column in table.columns[:first_count] if column.shape == "text"]
    last_text = max(texts, default=0)

    def is_code(column: Column) -> bool:
        if column.repeats_evenly:
            return column.is_whole or column.index < first_count
        return column.is_whole and column.index <= last_text

    return [column for column in table.columns if is_code(column) and not has(column.words, *_COUNT_WORDS)]


def spare_labels(table: Table, choices: Choices) -> list[Column]:
    """The label columns that vary and have no role yet."""
    taken = [*choices.named(*COLUMN_FIELDS), *columns_to_add_up(table, choices)]
    spare = []
    for column in label_columns(table, choices):
        if column.name in taken:
            continue
        varies = len({key(row.cells[column.index]) for row in table.rows}) > 1
        numbers_the_rows = column.is_serial and not has(column.words, *GROUP_NOUNS)
        if varies and not numbers_the_rows:
            spare.append(column)
    return spare


def is_remark(column: Column) -> bool:
    """Whether a column holds notes, which say nothing about whose row it is."""
    filled = column.values.total()
    # A source that every row has, and shares with others, is where the people came from.
    if has(column.words, v.SOURCES) and filled == len(column.rows):
        return min(column.values.values()) < 2
    in_the_margin = column.heading.blank and column.index > 2 and 2 * filled <= len(column.rows)
    return in_the_margin or only(column.words, v.REMARKS, v.FILLER)


def is_place(column: Column) -> bool:
    """Whether a column names counties, schools or the like."""
    return has(column.words, v.PLACES) and column.is_label
