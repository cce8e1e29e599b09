"""The question to put where rows of counts may hold the same people, which only their owner knows."""

from collections.abc import Sequence

from rdcore._intake.choices import Choices, Option, Question, listed
from rdcore._intake.detect.labels import label_columns
from rdcore._intake.detect.overlaps import (
    OVERLAP_RULES,
    OverlapFacts,
    nearly_the_sum_of_the_rest,
    same_size_on_every_row,
)
from rdcore._intake.table.filters import EVERY, Filter, columns_to_add_up
from rdcore._intake.table.model import Table
from rdcore._intake.table.ranges import contains, parse_range
from rdcore._intake.table.subtotals import Figures, add, near_subtotals, sets_adding_to
from rdcore._intake.table.sums import says_it_is_a_total

_MOST_LABELS = 200


def check_overlaps(table: Table, choices: Choices, *, with_totals: Table, declared: Sequence[str]) -> Choices:
    """The same choices, unless the rows of some label may hold the same people. That is asked.

    `declared` are the columns that the user named as groups.
    """
    exempt = [*choices.named("arm", "measure", "when", "outcome"), *columns_to_add_up(table, choices)]
    for column in label_columns(table, choices) if choices.additive_columns else ():
        if column.name not in exempt and 1 < len(column.values) <= _MOST_LABELS:
            facts = OverlapFacts(table, choices, column, with_totals, column.name in declared)
            if reason := OVERLAP_RULES.decide(facts):
                raise Question(
                    f"{table.sheet}The rows of {column.title} may count the same people twice: {reason}. "
                    "Which rows should be used?",
                    _options(facts),
                    hint='To leave out a row, add --where "COLUMN!=VALUE".',
                )
    return choices


def _options(facts: OverlapFacts) -> list[Option]:
    """The ways to count each person once, the likeliest first, and last that nobody is counted twice."""
    name, total = facts.column.name, facts.exceeded_total
    largest_first = sorted(filter(None, facts.sums), key=lambda label: -sum(facts.sums[label]))
    singles = [
        Option(f"Only {x}", {"where": str(Filter(name, x))}) for x in filter(None, [total, *largest_first])
    ]
    options = [*_breakdown_options(facts), *singles[:12]]
    if wholes := _likely_wholes(facts, largest_first[0]):
        options.insert(0, _without(name, wholes, f"All but {', '.join(wholes[:6])}"))
    if same_size_on_every_row.apply(facts) and not facts.choices.measure:
        outcomes = {"measure": name, **({"group": ""} if facts.choices.group == name else {})}
        options.insert(0, Option("Each is a different outcome for the same people", outcomes))
    every = {"where": str(Filter(name, EVERY)), **({"group": name} if facts.choices.group == name else {})}
    return [*options, Option("All of them: they are different people", every)]


def _likely_wholes(facts: OverlapFacts, largest: str) -> list[str]:
    """The labels that seem to take in others."""
    if nearly_the_sum_of_the_rest.apply(facts):
        return [largest]
    ranges = list(filter(parse_range, facts.sums))
    outer = [label for label in ranges if any(contains(label, other) for other in ranges)]
    return outer or near_subtotals(facts.sums) or list(filter(says_it_is_a_total, facts.sums))


def _breakdown_options(facts: OverlapFacts) -> list[Option]:
    """An option for the first rows, if the total or the rows after them show that they are everybody."""
    labels = list(facts.sums)
    name = facts.column.name
    options = []
    for end in range(2, min(len(labels), 9)):
        first, rest = labels[:end], labels[end:]
        figures = add([facts.sums[label] for label in first])
        same_again = any(sets_adding_to(figures, {label: facts.sums[label] for label in rest}))
        if same_again or figures == _total_figures(facts):
            options.append(_without(name, rest, f"Only {listed(first, 4)}"))
    return options


def _total_figures(facts: OverlapFacts) -> Figures:
    whole = OverlapFacts(
        facts.with_totals, facts.choices, facts.with_totals[facts.column.name], facts.with_totals
    )
    return whole.sums.get(facts.exceeded_total, ()) if facts.exceeded_total else ()


def _without(name: str, labels: list[str], text: str) -> Option:
    return Option(text, {"where": tuple(str(Filter(name, label, "!=")) for label in labels)})
