"""Subtotals under any name: a label whose counts are exactly those of some others added up."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations

from rdcore._intake import vocabulary as v
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.model import Table
from rdcore._intake.table.ranges import contains
from rdcore._intake.table.sums import Sums, drop_label, in_series, sums_by_label
from rdcore._intake.words import has, words

Figures = tuple[float, ...]

_MOST_LABELS = 600
_MOST_FOR_ANY_RUN = 120
_MOST_FOR_ANY_SET = 13
_ODDS = 100  # against a match by chance, over all the sums that are tried


def drop_subtotals(
    table: Table,
    label_names: Sequence[str],
    count_names: Sequence[str],
    ledger: Ledger,
    *,
    within: Sequence[str],
) -> Table:
    """The table without the labels that add up some of the others, as a region does its counties."""
    for name in label_names if count_names else ():
        if not 3 < len(table[name].values) <= _MOST_LABELS:
            continue
        counts = [table[each] for each in count_names]
        sums = sums_by_label(table, table[name], counts, [table[each] for each in within if each != name])
        for label in _subtotals(sums):
            table = drop_label(table, table[name], label, ledger)
    return table


def beyond_chance(figures: Sequence[float], tries: float) -> bool:
    """Whether one of so many sums would hardly match all these figures by chance.

    A count has about twice its square root of likely values. A round one is likely invented, and has few.
    """
    step = next((size for size in (50, 10, 5) if all(figure % size == 0 for figure in figures)), 1)
    likely_values = [max(2 * math.sqrt(abs(figure)) / step, 1) for figure in set(figures)]
    return sum(map(math.log, likely_values)) > math.log(_ODDS * tries)


def add(rows: Sequence[Sequence[float]]) -> Figures:
    """The sum of each figure over these rows."""
    return tuple(map(sum, zip(*rows, strict=True)))


def _subtotals(sums: Sums) -> list[str]:
    """The subtotals, smallest first, so that each is gone before the one that it is a part of is tried."""
    rest = {label: tuple(figures) for label, figures in sums.items() if any(figures)}
    found: list[str] = []
    for label in sorted(rest, key=lambda each: sum(rest[each])):
        if any(_are_parts(label, parts, len(rest), bool(found)) for parts in _possible_parts(label, rest)):
            found.append(label)
            del rest[label]
    return [*found, *_with_one_part(rest, list(sums), found)]


def _are_parts(label: str, parts: list[str], labels: int, others_found: bool) -> bool:
    """Whether labels that add up to another are its parts. A lone total of all is left to `sums.py`."""
    if len(parts) == labels - 1 and not others_found:
        return False
    return all(contains(label, part) for part in parts) or not in_series(label, parts)


def _possible_parts(label: str, rows: dict[str, Figures]) -> Iterator[list[str]]:
    """The sets of labels that add up to this one: first those in a run, then those in any order."""
    own = rows[label]
    yield from filter(None, (opening_run(run, own, rows) for run in _runs_to_try(label, rows)))
    if len(rows) <= _MOST_FOR_ANY_SET and beyond_chance(own, 2 ** len(rows)):
        yield from sets_adding_to(own, rows)


def _runs_to_try(label: str, rows: dict[str, Figures]) -> Iterator[list[str]]:
    """The labels below this one and those above it; and, if its figures are proof enough, those from any."""
    own, labels = rows[label], list(rows)
    at = labels.index(label)
    above, below = labels[:at], labels[at + 1 :]
    if beyond_chance(own, len(rows) / 4):
        yield below
        yield above[::-1]
    if len(rows) <= _MOST_FOR_ANY_RUN and beyond_chance(own, len(rows) ** 2 / 4):
        others = above + below
        yield from (others[start:] for start in range(len(others)))


def opening_run(labels: list[str], total: Figures, rows: dict[str, Figures]) -> list[str]:
    """The first two or more of these labels, if they add up to the total."""
    size = sum(total)
    for length, added in enumerate(accumulate(sum(rows[label]) for label in labels), 1):
        if added >= size:
            run = labels[:length]
            return run if length > 1 and add([rows[label] for label in run]) == total else []
    return []


def sets_adding_to(total: Figures, rows: dict[str, Figures]) -> Iterator[list[str]]:
    """Each set of two or more of a few labels whose figures add up to the total."""
    smaller = {label: sum(figures) for label, figures in rows.items() if sum(figures) < sum(total)}
    for size in range(2, len(smaller) + 1 if len(smaller) <= _MOST_FOR_ANY_SET else 0):
        for labels in combinations(smaller, size):
            if (
                sum(map(smaller.__getitem__, labels)) == sum(total)
                and add([rows[x] for x in labels]) == total
            ):
                yield list(labels)


def near_subtotals(rows: dict[str, Figures]) -> list[str]:
    """The labels that nearly add up a run beside them, as one with a withheld or shared person does."""
    labels = list(rows)
    found = []
    for at, label in enumerate(labels):
        runs = (labels[at + 1 :], labels[:at][::-1])
        if any(_nearly_adds_up(label, run, rows) for run in runs):
            found.append(label)
    return found


def _nearly_adds_up(label: str, run: list[str], rows: dict[str, Figures]) -> bool:
    """Whether the start of a run matches half of a label's figures; or comes near, under a telling name."""
    own = rows[label]
    for length, added in enumerate(accumulate(map(rows.__getitem__, run), lambda a, b: add([a, b])), 1):
        if sum(added) > 1.1 * sum(own):
            break
        parts = run[:length]
        is_close = _mostly_equal(own, added, len(rows)) or (_is_wider(label, parts) and _near(own, added))
        if length > 1 and is_close and not in_series(label, parts):
            return True
    return False


def _mostly_equal(own: Figures, added: Figures, labels: int) -> bool:
    pairs = list(zip(own, added, strict=True))
    equal = [figure for figure, other in pairs if figure == other]
    no_less = all(figure >= other for figure, other in pairs)
    return no_less and 2 * len(equal) >= len(own) and beyond_chance(equal, 4 * labels)


def _near(own: Figures, added: Figures) -> bool:
    pairs = zip(own, added, strict=True)
    return max(own) >= 100 and all(abs(figure - other) <= max(0.1 * other, 10) for figure, other in pairs)


def _is_wider(label: str, parts: list[str]) -> bool:
    """Whether a label has a word such as "Region" that none of the parts has."""
    return has(words(label), v.WIDER) and not any(has(words(part), v.WIDER) for part in parts)


def _with_one_part(rest: dict[str, Figures], order: list[str], found: list[str]) -> list[str]:
    """The subtotals that repeat their only part, where others were found to show on which side they are."""
    if not found:
        return []
    come_last = order[-1] in found and order[0] not in found
    twins = [pair for pair in zip(rest, list(rest)[1:], strict=False) if rest[pair[0]] == rest[pair[1]]]
    return [second if come_last else first for first, second in twins if beyond_chance(rest[first], 1)]
