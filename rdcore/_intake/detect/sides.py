"""Count columns that come in two sets: an arm each, or before and after."""

from rdcore._intake import vocabulary as v
from rdcore._intake.choices import COUNT_ROLES, WIDE_FIELDS, Choices
from rdcore._intake.detect.counts import Picker, number_columns
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Side, has, header_side, without

_ARM_WORDS = v.PROGRAM | v.COMPARISON | v.PROGRAM_LETTERS | v.COMPARISON_LETTERS | v.ARM_FILLER


def _side(column: Column) -> Side | None:
    said = column.words
    ends = (said[0], said[-1]) if len(said) > 1 else ()
    if side := header_side(said):
        return side
    if any(end in v.COMPARISON_LETTERS for end in ends):
        return "comparison"
    return "program" if any(end in v.PROGRAM_LETTERS for end in ends) else None


def by_side(table: Table) -> tuple[list[Column], list[Column]]:
    """The program's columns and the comparison's, as far as their headers tell."""
    columns = [column for column in table.columns if not column.is_label]
    comparison = [column for column in columns if _side(column) == "comparison"]
    program = [column for column in columns if _side(column) == "program"]
    if comparison and not program:
        program = _counterparts(columns, comparison)
    return program, comparison


def _counterparts(columns: list[Column], comparison: list[Column]) -> list[Column]:
    """Columns headed like the comparison's, under another name: "Coaching events" by "Control events"."""
    measures = {frozenset(without(column.words, _ARM_WORDS, v.NEGATIONS)) for column in comparison}
    names: dict[frozenset[str], list[Column]] = {}
    for column in columns:
        said = frozenset(without(column.words, v.ARM_FILLER, v.NEGATIONS))
        measure = max((each for each in measures if each < said), key=len, default=None)
        if column not in comparison and measure is not None and not said - measure <= v.MARGINS:
            names.setdefault(said - measure, []).append(column)
    return [column for found in names.values() if len(found) >= len(comparison) for column in found]


def choose_wide(table: Table, choices: Choices, side: Side) -> Choices:
    free = number_columns(table, choices)
    program, comparison = by_side(table)
    own = program if side == "program" else comparison
    # Someone who takes the "Control" columns for the program has swapped the arms on purpose.
    named = {field: choices.named(field) for field in WIDE_FIELDS}
    for columns, usual in ((comparison, "comparison"), (program, "program")):
        for field, names in named.items():
            if not field.startswith(usual) and any(column.name in names for column in columns):
                own = comparison if side == "program" else program
    common = frozenset.intersection(*(frozenset(c.words) for c in own)) if len(own) > 1 else frozenset()
    arm_words = _ARM_WORDS | (common - v.TOTALS - v.EVENTS)
    picker = Picker(table, [column for column in own if column in free] or free, f"{side}_", arm_words)
    return picker.complete(choices) if own else picker.ask(choices)


def choose_long(table: Table, choices: Choices) -> Choices:
    free = number_columns(table, choices)
    before = [column for column in free if has(column.words, v.BEFORE)]
    after = [column for column in free if column not in before]
    paired = any(has(column.words, v.AFTER) for column in after)
    if choices.before_events is None and len(before) > 1 and paired and not choices.named(*COUNT_ROLES):
        earlier = Picker(table, before, arm_words=v.BEFORE).guess()
        if earlier and len(earlier.events) == len(earlier.total) == 1:
            choices = choices.but(before_events=earlier.events[0], before_total=earlier.total[0])
            free = after
    return Picker(table, free, arm_words=v.AFTER if choices.before_events else frozenset()).complete(choices)
