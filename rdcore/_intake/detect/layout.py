"""How a table is laid out."""

from itertools import islice

from rdcore._errors import InputError
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import WIDE_FIELDS, Choices, Layout, flag
from rdcore._intake.detect import arms, outcomes
from rdcore._intake.detect.counts import MENTIONED, could_count, number_columns, says_percent, total_rank
from rdcore._intake.detect.sides import by_side
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_rate, only

# Choices that only one layout uses.
_OWN: dict[Layout, tuple[str, ...]] = {
    "wide": WIDE_FIELDS,
    "risks": ("risk",),
    "frequency": ("count",),
    "records": ("outcome", "event"),
    "long": ("events", "non_events", "percent", "before_events", "before_total"),
}
_FEW_ROWS = 8
_MANY = 3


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
    """The likeliest layout. "records" takes in frequency tables, which only their count tells apart."""
    arm = arms.likely_arm(table, choices)
    plain_arm = choices.named("arm", "program", "comparison") or arms.has_plain_arms(table)
    program, comparison = by_side(table)
    # Beside a full set of columns for each arm, a lone "Standard" or "Pilot" is the name of a group.
    if min(len(program), len(comparison)) > 1 and not choices.named("arm", "program", "comparison"):
        plain_arm = any(arms.evidence(column) > arms.PLAIN for column in table.columns)
    if not plain_arm and any(not column.is_yes_no for column in comparison) and (program or not arm):
        return "wide"
    settled = choices.but(arm=arm.name) if arm else choices
    if risk_columns(table, settled) and len(table.rows) <= _FEW_ROWS:
        return "risks"
    if choices.total and not choices.person_time:
        return "long"
    # Where no two rows share their labels, a column of ones and zeros is a small count.
    repeats = _rows_per_label(table, arm)
    numbers = number_columns(table, settled)
    large = any(total_rank(c.words) and max(map(len, islice(c.values, 50))) > 1 for c in numbers)
    counts = [
        column
        for column in numbers
        if not column.is_yes_no
        or (repeats == 1 and large)
        or (has(column.words, v.EVENT_COUNTS) and (large or repeats == 1))
    ]
    measures = [c for c in counts if could_count(c) or c.shape == "fraction" or says_percent(c)]
    sized = [c for c in counts if c.shape == "fraction" or total_rank(c.words) > MENTIONED]
    likely = [c for c in outcomes.likely_outcomes(table, settled) if c not in counts or not sized]
    if likely and repeats > _MANY and any(column.is_id and column.words for column in table.columns):
        return "records"
    # A person's number of children or visits is no group size.
    if (
        repeats > _MANY
        and not large
        and any(column.is_yes_no for column in likely)
        and not any(column.shape in ("fraction", "count_percent") for column in counts)
    ):
        return "records"
    if _counts_each_outcome(table, settled, measures):
        return "records"
    if any(c.shape in ("fraction", "count_percent") for c in counts) or (
        sized and len({*measures, *sized}) > 1
    ):
        return "long"
    if likely and (len(table.rows) > 3 or len(measures) < 2):
        return "records"
    if not (arm or plain_arm) and len(measures) >= 4 and not _has_repeated_label(table):
        return "wide"
    return "records" if repeats > _MANY and len(table.rows) > _FEW_ROWS and not sized else "long"


def _counts_each_outcome(table: Table, choices: Choices, measures: list[Column]) -> bool:
    """Whether a single column of counts goes with a column of outcomes, as in a frequency table."""
    tallies = outcomes.count_columns(table, choices)
    if len(tallies) != 1 or any(is_rate(column.words) for column in table.columns):
        return False
    others = [column for column in measures if column is not tallies[0]]
    labels = [
        column
        for column in outcomes.possible_outcomes(table, choices)
        if (column.is_label or column.is_yes_no) and not has(column.words, v.PLACES) and column not in others
    ]
    answered = any(column.is_yes_no for column in labels) and only(tallies[0].words, v.FREQUENCIES - {"n"})
    return bool(labels) and all(answered and says_percent(column) for column in others)


def _has_repeated_label(table: Table) -> bool:
    return any(len(c.values) == 2 < len(table.rows) for c in table.columns)


def _rows_per_label(table: Table, arm: Column | None) -> float:
    """How many rows there are for each combination of labels: many of people, one of counts."""
    labels = [c.index for c in table.columns if (c.is_label and not c.is_id) or c is arm]
    return len(table.rows) / len(set(table.picked(labels)))
