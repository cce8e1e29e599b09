"""How a table is laid out."""

from rdcore._errors import InputError
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import WIDE_FIELDS, Choices, Layout, flag
from rdcore._intake.detect import arms, outcomes
from rdcore._intake.detect.counts import could_count, number_columns, says_percent, total_rank
from rdcore._intake.detect.sides import by_side
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_person_time, is_rate, only

# Choices that only one layout uses.
_OWN: dict[Layout, tuple[str, ...]] = {
    "wide": WIDE_FIELDS,
    "risks": ("risk",),
    "frequency": ("count",),
    "records": ("outcome", "event"),
    "long": ("events", "non_events", "percent", "before_events", "before_total"),
}
_FEW_ROWS = 8


def named_layout(choices: Choices) -> Layout | None:
    given = {layout: field for layout, fields in _OWN.items() for field in fields if choices.named(field)}
    if "frequency" in given:
        given.pop("records", None)
    for field in ("arm", "total", "program", "comparison"):
        if "wide" in given and choices.named(field):
            given["long"] = field
    if len(given) > 1:
        first, second, *_ = map(flag, given.values())
        raise InputError(f"{first} and {second} belong to different layouts. Remove one of them.")
    return next(iter(given), None)


def risk_columns(table: Table, choices: Choices) -> list[Column]:
    """The columns of known risks, in a table that has no group sizes."""
    numbers = number_columns(table, choices)
    if any(column.shape == "number" and total_rank(column.words) for column in numbers):
        return []
    return [
        column
        for column in numbers
        if column.shape == "risk"
        or (only(column.words, v.RISKS, v.PERCENTS, v.FILLER) and column.shape != "number")
        or (has(column.words, v.RISKS) and says_percent(column))
    ]


def detect_layout(table: Table, choices: Choices) -> Layout:
    arm = arms.likely_arm(table, choices)
    numbers = [column for column in number_columns(table, choices) if column is not arm]
    program, comparison = by_side(table)
    plain_arm = choices.named("arm", "program", "comparison") or (arm and arms.evidence(arm) >= arms.PLAIN)
    if not plain_arm and any(not column.is_yes_no for column in comparison) and (program or not arm):
        return "wide"
    settled = choices.but(arm=arm.name) if arm else choices
    if risk_columns(table, settled) and len(table.rows) <= _FEW_ROWS:
        return "risks"
    counts = [c for c in numbers if not c.is_yes_no or len(table.rows) <= _FEW_ROWS]
    measures = [c for c in counts if could_count(c) or c.shape == "fraction" or says_percent(c)]
    sized = [c for c in counts if c.shape == "fraction" or total_rank(c.words) > 1]
    timed = [c for c in sized if is_person_time(c.words)]
    likely = outcomes.likely_outcomes(table, settled)
    worded = [column for column in likely if column.shape == "text"]
    if choices.total and not choices.person_time:
        return "long"
    if (
        likely
        and (timed or choices.person_time)
        and len(table.rows) > _FEW_ROWS
        and len(measures) <= len(timed)
    ):
        return "records"
    if any(c.shape == "fraction" or c.shape == "count_percent" for c in counts) and not worded:
        return "long"
    tallies = outcomes.count_columns(table, settled)
    if len(tallies) == 1 and _counts_each_outcome(table, settled, tallies[0], measures, worded):
        return "records"
    if sized and len({*measures, *sized}) > 1:
        return "long"
    if any(column.shape == "text" or len(table.rows) > 2 for column in likely):
        return "records"
    if not arm and len(measures) >= 4 and not _has_repeated_label(table):
        return "wide"
    return "records" if _rows_repeat(table, arm) else "long"


def _counts_each_outcome(
    table: Table, choices: Choices, count: Column, measures: list[Column], worded: list[Column]
) -> bool:
    """Whether the one column of counts goes with a column of outcomes, as in a frequency table."""
    others = [column for column in measures if column is not count]
    if any(column.is_yes_no for column in worded):
        return all(says_percent(column) for column in others)
    if any(is_rate(column.words) for column in table.columns):
        return False
    labels = [
        column
        for column in outcomes.possible_outcomes(table, choices)
        if (column.is_label or column.is_yes_no) and not has(column.words, v.PLACES)
    ]
    return bool(labels) and len(table.rows) > 2 and all(column.is_yes_no for column in others)


def _has_repeated_label(table: Table) -> bool:
    return any(len(c.values) == 2 < len(table.rows) for c in table.columns)


def _rows_repeat(table: Table, arm: Column | None) -> bool:
    """Whether there are many rows for each combination of labels, as there are of people."""
    labels = [c for c in table.columns if (c.is_label or c is arm) and 2 * len(c.values) <= len(table.rows)]
    combinations = {tuple(row.cells[c.index] for c in labels) for row in table.rows}
    return len(table.rows) > max(_FEW_ROWS, 3 * len(combinations))
