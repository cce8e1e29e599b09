"""Refusals of counts that a header or a title shows to be in another unit."""

import re
from collections import Counter
from collections.abc import Sequence

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.apply.places import Fact, Place
from rdcore._intake.choices import Choices, flag
from rdcore._intake.multiples import multiple_in
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, only, without, words

_PERCENT_UNIT = re.compile(r"(?<![\d\s])\s*%|^%|\b(?:percent|percentage|pct|porcentaje)\b")
_SAID_OF = re.compile(r"(?i)(.*?)\b(?:is|are) (?:\w+ )?(?:as |in )?(?:a )?(?:percent(?:age)?s?\b|%)")
_ANY_FIGURES = frozenset({"figures", "values", "numbers", "outcomes", "results"})
_PLURALS = frozenset({"percents", "percentages", "porcentajes"})
_COUNT_TOO = frozenset({"n", "no", "number", "count", "#"})


def check_units(table: Table, choices: Choices) -> None:
    """Refuse counts that are headed as percents, or whose unit a title gives without saying where."""
    for field in ("events", "program_events", "comparison_events"):
        for name in choices.named(field):
            _check_not_percents(table, table[name], field)
            _check_not_said_to_be_percents(table, table[name], field)
    counts = choices.additive_columns
    if not counts or any(multiple_in(name) > 1 for name in table.names):
        return
    for title in table.titles:
        if multiple_in(title) > 1 and re.search(r"\b(?:in|en) |\(", title.lower()):
            raise InputError(
                f"{table.sheet}The text {quoted(title)} gives a unit, but not which columns are in it. "
                f"Move it into their headers, as in {quoted(f'{counts[-1]} (thousands)')}, or remove it."
            )


def _check_not_percents(table: Table, column: Column, field: str) -> None:
    says_percent = _PERCENT_UNIT.search(column.name.lower().replace("_", " "))
    has_number = any(map(str.isdigit, column.words))  # "Lost 5 percent" counts people
    if says_percent and column.shape == "number" and not (has_number or has(column.words, _COUNT_TOO)):
        raise InputError(
            f"{table.sheet}Column {column.title} is headed as percents, and was chosen as a count. "
            f"Read it as percents with {flag(field.replace('events', 'percent'))}, or correct its header."
        )


def _check_not_said_to_be_percents(table: Table, column: Column, field: str) -> None:
    """Refuse a count of which a footnote says "… is shown as a percent", with no other column that is."""
    if column.shape != "number" or any(
        c.shape == "percent" or has(c.words, v.PERCENTS) for c in table.columns
    ):
        return
    own = frozenset(without(column.words, v.FILLER, v.PROGRAM, v.COMPARISON))
    for title in table.titles:
        said = _SAID_OF.match(title[:300])
        if said and has(words(said[1]), own, _ANY_FIGURES):
            raise InputError(
                f"{table.sheet}Column {column.title} was chosen as a count, but the file says "
                f"{quoted(title)}. "
                f"Read it as percents with {flag(field.replace('events', 'percent'))}, or remove that text."
            )


def check_not_out_of_100(table: Table, choices: Choices, facts: Sequence[Fact]) -> None:
    """Refuse a table that speaks of percents and in which everything adds up to 100: it has no sizes."""
    totals = [table[name] for name in choices.named("total", "program_total", "comparison_total")]
    if not choices.additive_columns or not all(
        only(c.words, v.MARGINS, v.PERCENTS, v.PROGRAM, v.COMPARISON) for c in totals
    ):
        return
    sizes: Counter[Place] = Counter()
    for fact in facts:
        sizes[fact.place] += round(fact.total)
    if not all(99 <= size <= 101 for size in sizes.values()):
        return
    for text in (*table.titles, *choices.additive_columns):
        if has(words(text), v.PERCENTS, _PLURALS):
            raise InputError(
                f"{table.sheet}The figures add up to 100, and {quoted(text)} says that they are "
                "percents. Add a column with the number of people in each group. If they are counts, "
                "reword that text."
            )
