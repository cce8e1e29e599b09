"""Count columns that come in two sets: an arm each, or before and after."""

import re
from collections import Counter

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import COUNT_ROLES, WIDE_FIELDS, Choices
from rdcore._intake.detect.arms import evidence
from rdcore._intake.detect.counts import Picker, could_count, number_columns
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Side, has, header_side, only, without, words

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
    elif not comparison and (implied := _implied_comparison(columns)):
        others = _counterparts(columns, implied)
        related = len(implied) > 1 or all(set(c.words) & set(implied[0].words) for c in others)
        if len(others) == len(implied) and related and not any(map(evidence, table.columns)):
            return others, implied
    return program, comparison


def _shared(columns: list[Column]) -> frozenset[str]:
    return frozenset.intersection(*(frozenset(c.words) for c in columns)) if len(columns) > 1 else frozenset()


def _implied_comparison(columns: list[Column]) -> list[Column]:
    """A whole arm's counts under a name such as "No voucher" or "Standard probation"."""
    marks = v.NEGATIONS | v.CUSTOMARY
    found = [column for column in columns if has(column.words, marks)]
    # "No. of patients" and "No. of deaths" share nothing but the abbreviation.
    found = [column for column in found if not re.search(r"\bno(\.| of\b)", column.name, re.IGNORECASE)]
    if len(found) == 1 and found[0].shape == "fraction":
        return found
    counts = [column for column in found if could_count(column)]
    return found if len(counts) > 1 and _shared(found) - v.NEGATIONS else []


def _counterparts(columns: list[Column], comparison: list[Column]) -> list[Column]:
    """Columns headed like the comparison's, under another name: "Coaching events" by "Control events"."""
    arm_words = (_ARM_WORDS, v.NEGATIONS, _shared(comparison))
    # A lone column of fractions is headed by its arm alone.
    lone = len(comparison) == 1 and comparison[0].shape == "fraction"
    measures = {frozenset(() if lone else without(column.words, *arm_words)) for column in comparison}
    columns = [column for column in columns if not lone or column.shape == "fraction"]
    names: dict[frozenset[str], list[Column]] = {}
    for column in columns:
        said = frozenset(without(column.words, v.ARM_FILLER, v.NEGATIONS))
        measure = max((each for each in measures if each < said), key=len, default=None)
        if column not in comparison and measure is not None and not _is_both(said - measure, comparison):
            names.setdefault(said - measure, []).append(column)
    return [column for found in names.values() if len(found) >= len(comparison) for column in found]


def _is_both(name: frozenset[str], comparison: list[Column]) -> bool:
    return name - _shared(comparison) <= v.MARGINS and not name.isdisjoint(v.MARGINS)


def check_header_rows(table: Table, choices: Choices) -> Choices:
    """A heading such as "School" above a count of the arms' kind shows that the header rows have slipped."""
    if choices.named(*WIDE_FIELDS):
        return choices
    lower = {
        column.heading.aliases[1:2] for side in by_side(table) for column in side if column.heading.caption
    }
    uses = Counter(heading.caption for heading in table.headings)
    for column in number_columns(table, choices):
        caption, aliases = column.heading.caption, column.heading.aliases
        if uses[caption] == 1 and aliases[1:2] in lower and only(words(caption), v.PLACES - v.WHOLES):
            raise InputError(
                f"{table.sheet}The two header rows do not line up: {quoted(caption)} stands above the counts "
                f"of {quoted(aliases[1])}. Move each upper heading over its own columns."
            )
    return choices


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
    arm_words = _ARM_WORDS | (_shared(own) - {"n", "total"} - v.EVENTS)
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
