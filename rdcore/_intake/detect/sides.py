"""Count columns that come in two sets: an arm each, or before and after."""

import re
from collections import Counter
from typing import NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import COUNT_ROLES, WIDE_FIELDS, Choices
from rdcore._intake.detect.arm_scores import arm_score
from rdcore._intake.detect.candidates import Candidates
from rdcore._intake.detect.columns import could_count, number_columns
from rdcore._intake.detect.counts import ask_for_counts, choose_counts
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Side, has, header_side, only, without, words

_ARM_WORDS = v.PROGRAM | v.COMPARISON | v.PROGRAM_LETTERS | v.COMPARISON_LETTERS | v.ARM_FILLER
_NO_FOR_NUMBER = re.compile(r"\bno(\.| of\b)", re.IGNORECASE)


class SideColumns(NamedTuple):
    program: list[Column]
    comparison: list[Column]


def _side(column: Column) -> Side | None:
    """The arm that a header mentions, in words or by a letter at either end."""
    header = column.words
    if side := header_side(header):
        return side
    if len(header) < 2:
        return None
    ends = {header[0], header[-1]}
    if ends & v.COMPARISON_LETTERS:
        return "comparison"
    return "program" if ends & v.PROGRAM_LETTERS else None


def by_side(table: Table) -> SideColumns:
    """The program's columns and the comparison's, as far as their headers tell."""
    columns = [column for column in table.columns if not column.is_label]
    comparison = [column for column in columns if _side(column) == "comparison"]
    program = [column for column in columns if _side(column) == "program"]
    if comparison:
        return SideColumns(program or _counterparts(columns, comparison), comparison)
    return _implied_sides(table, columns) or SideColumns(program, [])


def _implied_sides(table: Table, columns: list[Column]) -> SideColumns | None:
    """Both arms' columns where no header says "comparison", and no column's values could be the arms."""
    comparison = _implied_comparison(columns)
    if not comparison:
        return None
    program = _counterparts(columns, comparison)
    if len(program) != len(comparison):
        return None
    unrelated = len(program) == 1 and not _shared([*program, *comparison])
    if unrelated or any(map(arm_score, table.columns)):
        return None
    return SideColumns(program, comparison)


def _shared(columns: list[Column]) -> frozenset[str]:
    """The words that are in every one of several headers."""
    if len(columns) < 2:
        return frozenset()
    return frozenset.intersection(*(frozenset(column.words) for column in columns))


def _implied_comparison(columns: list[Column]) -> list[Column]:
    """A whole arm's counts under a name such as "No voucher" or "Standard probation"."""
    found = list(filter(_implies_comparison, columns))
    if len(found) == 1 and found[0].shape == "fraction":
        return found
    has_two_counts = sum(map(could_count, found)) > 1
    if has_two_counts and _shared(found) - v.NEGATIONS:
        return found
    return []


def _implies_comparison(column: Column) -> bool:
    # "No. of patients" and "No. of deaths" share nothing but the abbreviation.
    return has(column.words, v.NEGATIONS | v.CUSTOMARY) and not _NO_FOR_NUMBER.search(column.name)


def _counterparts(columns: list[Column], comparison: list[Column]) -> list[Column]:
    """Columns headed like the comparison's, under another name: "Coaching events" by "Control events"."""
    measures: set[frozenset[str]]
    if len(comparison) == 1 and comparison[0].shape == "fraction":
        # A lone column of fractions is headed by its arm alone.
        measures = {frozenset()}
        columns = [column for column in columns if column.shape == "fraction"]
    else:
        arm_words = (_ARM_WORDS, v.NEGATIONS, _shared(comparison))
        measures = {frozenset(without(column.words, *arm_words)) for column in comparison}
    counterparts = []
    for arm_columns in _by_arm_name(columns, comparison, measures).values():
        if len(arm_columns) >= len(comparison):
            counterparts += arm_columns
    return counterparts


def _by_arm_name(
    columns: list[Column], comparison: list[Column], measures: set[frozenset[str]]
) -> dict[frozenset[str], list[Column]]:
    """The other columns that name one of the `measures`, under the words that remain of their headers."""
    by_name: dict[frozenset[str], list[Column]] = {}
    for column in columns:
        header = frozenset(without(column.words, v.ARM_FILLER, v.NEGATIONS))
        named = [measure for measure in measures if measure < header]
        if column in comparison or not named:
            continue
        name = header - max(
            sorted(named, key=lambda words: sorted(words)), key=len
        )  # sorted, so that a tie always ends alike
        if not _names_both_arms(name, comparison):
            by_name.setdefault(name, []).append(column)
    return by_name


def _names_both_arms(name: frozenset[str], comparison: list[Column]) -> bool:
    return name - _shared(comparison) <= v.MARGINS and not name.isdisjoint(v.MARGINS)


def check_header_rows(table: Table, choices: Choices) -> Choices:
    """The same choices, unless the header rows have slipped, leaving "School" or the like above a count."""
    if choices.named(*WIDE_FIELDS):
        return choices
    sides = by_side(table)
    arm_headers = {c.heading.second_alias for c in (*sides.program, *sides.comparison) if c.heading.caption}
    uses = Counter(heading.caption for heading in table.headings)
    for column in number_columns(table, choices):
        caption, lower = column.heading.caption, column.heading.second_alias
        is_lone_place = uses[caption] == 1 and only(words(caption), v.PLACES - v.WHOLES)
        if is_lone_place and lower in arm_headers:
            raise InputError(
                f"{table.sheet}The two header rows do not line up: {quoted(caption)} stands above the counts "
                f"of {quoted(lower)}. Move each upper heading over its own columns."
            )
    return choices


def choose_wide(table: Table, choices: Choices, *, side: Side) -> Choices:
    """The choices with one arm's count columns, where the arms are side by side."""
    sides = by_side(table)
    if _is_swapped(sides, choices):
        sides = SideColumns(program=sides.comparison, comparison=sides.program)
    own = sides.program if side == "program" else sides.comparison
    free = number_columns(table, choices)
    own_free = [column for column in own if column in free]
    arm_words = _ARM_WORDS | (_shared(own) - {"n", "total"} - v.EVENTS)
    candidates = Candidates(table, own_free or free, f"{side}_", arm_words)
    if own:
        return choose_counts(candidates, choices)
    return ask_for_counts(candidates, choices)


def _is_swapped(sides: SideColumns, choices: Choices) -> bool:
    """Whether the user gave one arm a column of the other's, and so has swapped the arms on purpose."""
    for columns, other in ((sides.comparison, "program"), (sides.program, "comparison")):
        names = choices.named(*(f"{other}_{role}" for role in COUNT_ROLES))
        if any(column.name in names for column in columns):
            return True
    return False


def choose_long(table: Table, choices: Choices) -> Choices:
    """The choices with the count columns, where each row is one arm. They may come before and after."""
    free = number_columns(table, choices)
    before = [column for column in free if has(column.words, v.BEFORE)]
    after = [column for column in free if column not in before]
    if choices.before_events is None and not choices.named(*COUNT_ROLES):
        earlier = _before_counts(table, before, after)
        if earlier:
            choices = choices.but(before_events=earlier.events[0], before_total=earlier.total[0])
            free = after
    period_words = v.AFTER if choices.before_events else frozenset()
    return choose_counts(Candidates(table, free, arm_words=period_words), choices)


def _before_counts(table: Table, before: list[Column], after: list[Column]) -> Choices | None:
    """The events and total among the `before` columns, if they are plain and some header says "after"."""
    if len(before) < 2 or not any(has(column.words, v.AFTER) for column in after):
        return None
    try:
        found = choose_counts(Candidates(table, before, arm_words=v.BEFORE), Choices())
    except InputError:
        return None
    return found if len(found.events) == len(found.total) == 1 else None
