"""Totals that only arithmetic reveals, such as a state above its counties."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.numbers import approximate
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Words, has, only, words

# Each label's counts, added up over its rows. All the lists are in the same order.
Sums = dict[str, list[float]]

_MOST_PARTS = 20
_AFTER_TOTAL = frozenset({"for", "in", "across", "of", "all", "fy", "to", "ytd", "de", "del"})
_NEAR = 0.02  # a published total often takes in a few people whom no group does


def sums_by_label(
    table: Table, label: Column, counts: Sequence[Column], within: Sequence[Column] = ()
) -> Sums:
    """Each label's counts added up, separately for each value of the `within` columns."""
    parts = [tuple(column.key(row.cells[column.index]) for column in within) for row in table.rows]
    starts = {part: n * len(counts) for n, part in enumerate(dict.fromkeys(parts))}
    if len(starts) > _MOST_PARTS:
        return sums_by_label(table, label, counts)
    sums: Sums = {}
    for row, part in zip(table.rows, parts, strict=True):
        own = sums.setdefault(row.cells[label.index], [0.0] * len(starts) * len(counts))
        for n, figure in enumerate(_figures(row, counts), starts[part]):
            own[n] += figure
    return sums


def _figures(row: Row, counts: Sequence[Column]) -> list[float]:
    """A row's counts. A column of fractions is named twice: for its events, then for its totals."""
    figures = []
    for n, column in enumerate(counts):
        for_totals = column.shape == "fraction" and column in counts[:n]
        figures.append(approximate(row.cells[column.index], part=int(for_totals)) or 0.0)
    return figures


def drop_summed_labels(
    table: Table,
    label_names: Sequence[str],
    count_names: Sequence[str],
    ledger: Ledger,
    *,
    within: Sequence[str] = (),
    declared_groups: Sequence[str] = (),
) -> Table:
    """The table without any label whose counts are the sum or the average of all the others'.

    The user has said that the values of the `declared_groups` columns are groups, so more proof is needed.
    """
    if not count_names:
        return table
    for name in label_names:
        label = table[name]
        if len(label.values) < 2:
            continue
        counts = [table[each] for each in count_names]
        sums = sums_by_label(table, label, counts, [table[each] for each in within if each != name])
        total = _find_total(sums, counts, ledger, declared_groups=name in declared_groups)
        for found in (total, _find_average(sums)):
            if found is not None:
                table = drop_label(table, label, found, ledger)
    return table


def drop_label(table: Table, column: Column, label: str, ledger: Ledger) -> Table:
    """The table without the rows of one label, which are noted as totals."""
    rows = [row for row in table.rows if row.cells[column.index] != label]
    names = [label] if label else []
    ledger.note("totals", len(table.rows) - len(rows), *names)
    return table.with_rows(rows)


def drop_summed_rows(
    table: Table, label_names: Sequence[str], count_names: Sequence[str], ledger: Ledger
) -> Table:
    """The table without the last of several rows with the same labels, if it adds up the others."""
    counts = table.indexes(count_names)
    alike: dict[tuple[str, ...], list[Row]] = {}
    for row, labels in zip(table.rows, table.cells_in(table.indexes(label_names)), strict=True):
        alike.setdefault(labels, []).append(row)
    totals = {rows[-1].number for rows in alike.values() if _ends_in_a_total(rows, counts)}
    ledger.note("totals", len(totals))
    return table.with_rows(row for row in table.rows if row.number not in totals)


def _ends_in_a_total(rows: list[Row], counts: list[int]) -> bool:
    if len(rows) < 3:
        return False
    # The rows that came of transposing one row share its number, and only the last of them is used.
    figures: dict[int, list[float]] = {}
    for row in rows:
        figures[row.number] = [approximate(row.cells[i]) or 0.0 for i in counts]
    parts = list(filter(any, list(figures.values())[:-1]))
    return _Addition(figures[rows[-1].number], parts, withheld=[False] * len(counts)).is_exact()


@dataclass(frozen=True)
class _Addition:
    """Figures that may be a total, beside those that they would be the total of."""

    total: list[float]
    parts: list[list[float]]  # none of them all zeros
    withheld: list[bool]  # for each figure, whether its column hides some counts

    @cached_property
    def added(self) -> list[float]:
        return _add(self.parts)

    @property
    def largest(self) -> int:
        """The position of the largest figure, which counts everybody."""
        return self.total.index(max(self.total))

    @property
    def complete_figures(self) -> int:
        return self.withheld.count(False)

    @property
    def has_many_figures(self) -> bool:
        return len(self.parts) > 2 and self.complete_figures > 1

    @property
    def distinct_parts(self) -> int:
        return len(set(map(tuple, self.parts)))

    def matches(self, tolerance: float) -> list[bool]:
        """For each figure, whether it is the sum of its parts; or no less, where some are withheld."""
        matches = []
        for total, added, withheld in zip(self.total, self.added, self.withheld, strict=True):
            matches.append(total >= added if withheld else abs(total - added) < 1 + tolerance * added)
        return matches

    def covers_the_parts(self) -> bool:
        """Whether the largest figure adds up, and no other is less than the sum of its parts."""
        no_less = all(total >= added for total, added in zip(self.total, self.added, strict=True))
        return no_less and self.matches(_NEAR)[self.largest]

    def could_be_unduplicated(self) -> bool:
        """Whether the figures could count once the people who are in several of the parts."""
        largest_part = max(part[self.largest] for part in self.parts)
        total, added = self.total[self.largest], self.added[self.largest]
        return total > largest_part and 0.9 * added <= total <= 1.1 * added

    def is_exact(self) -> bool:
        """Whether the figures add up, and could hardly do so by chance."""
        if len(self.parts) < 2 or not all(self.matches(0)):
            return False
        # A single small figure adds up by chance, and so do invented ones such as 100, 200 and 300.
        least_size = 30 if self.complete_figures > 1 else 1000
        if self.withheld[self.largest] or max(self.total) < least_size:
            return False
        fewest_parts = 5 if self._looks_invented() else 2
        return self.distinct_parts >= fewest_parts

    def _looks_invented(self) -> bool:
        if all(part[self.largest] % 50 == 0 for part in self.parts):
            return True
        return all(figure % 5 == 0 for part in self.parts for figure in part)


def _add(figures: Iterable[list[float]]) -> list[float]:
    return [sum(column, 0.0) for column in zip(*figures, strict=True)]


def _find_total(sums: Sums, counts: list[Column], ledger: Ledger, *, declared_groups: bool) -> str | None:
    """The label with the largest counts, if it is the total of the others. The label may be blank."""
    label = max(sums, key=lambda each: sum(sums[each]))
    parts = list(filter(any, _others(sums, label)))
    if len(parts) < 2 or in_series(label, sums):
        return None
    withheld = list(map(_has_withheld, counts)) * (len(sums[label]) // len(counts))
    addition = _Addition(sums[label], parts, withheld)
    by_name = _total_by_name(label, sums, addition)
    if by_name:
        return label
    if by_name is False or not addition.is_exact():
        return None
    # Of three groups that the user has declared, one may well be the size of the other two.
    if declared_groups and len(sums) == 3:
        ledger.note("like_a_total", 0, label)
        return None
    return label


def _others(sums: Sums, label: str) -> list[list[float]]:
    return [figures for each, figures in sums.items() if each != label]


def _has_withheld(column: Column) -> bool:
    return any(approximate(value) is None for value in column.values)


def _total_by_name(label: str, labels: Iterable[str], addition: _Addition) -> bool | None:
    """Whether a label that hints at a total is one, for which a near sum will do. None with no hint."""
    near = all(addition.matches(_NEAR))
    if not label:
        return near or addition.covers_the_parts()
    if _is_unduplicated_total(label, addition):
        return True
    if names_a_whole(label, labels):
        is_proof = addition.complete_figures > 0 or _a_little_more(addition.total, addition.added)
        return near and is_proof
    # Beside many rows, "Total Care" would not come so near their sum by chance.
    if has(words(label), v.MARGINS) and addition.has_many_figures:
        return near and addition.distinct_parts > 1
    return None


def _is_unduplicated_total(label: str, addition: _Addition) -> bool:
    return says_it_is_a_total(label) and addition.could_be_unduplicated()


def says_it_is_a_total(label: str) -> bool:
    """Whether a label is like "Totals for FY25" or "Unduplicated clients", and unlike "Total Care"."""
    tokens = words(label)
    goes_on = len(tokens) > 1 and (
        re.fullmatch(r"\d{4}", tokens[1]) is not None or has(tokens[1:2], _AFTER_TOTAL, v.TOTALS, v.PEOPLE)
    )
    return has(tokens, v.UNDUPLICATED) or tokens[:1] == ("totals",) or (tokens[:1] == ("total",) and goes_on)


def in_series(label: str, labels: Iterable[str]) -> bool:
    """Whether a label is one of a kind with the others, as C is with A and B, or "Site 3" with "Site 1"."""
    # Codes such as 00, 39000 and 99 stand for the whole.
    if re.search(r"(?<!\d)(0+|99+)$|000$", label):
        return False
    own = _series_pattern(label)
    return "#" in own and any(_series_pattern(other) == own for other in labels if other != label)


def _series_pattern(label: str) -> Words:
    """A label's words, with # for each number, letter or word such as "North". H1 is no kin of Q1."""
    return tuple(
        "#" if word.isdigit() or word in v.SERIES or (len(word) == 1 and not then.isdigit()) else word
        for word, then in pairwise((*words(label), ""))
    )


def names_a_whole(label: str, labels: Iterable[str]) -> bool:
    """Whether a label names what the others are parts of, as Ohio does beside its counties, but not Iowa."""
    filler = (v.FILLER, v.MARGINS, v.MARGIN_FILLER, v.WHOLES)
    if only(words(label), v.TERRITORIES, *filler):
        peers = [only(words(other), v.TERRITORIES) for other in labels if other != label]
        return 2 * sum(peers) < len(peers)
    return only(words(label), v.WHOLES | v.DOUBTFUL_MARGINS, *filler)


def _a_little_more(totals: list[float], sums: list[float]) -> bool:
    return all(added <= total <= 1.25 * added + 10 for total, added in zip(totals, sums, strict=True))


def nearly_a_total(sums: Sums) -> str | None:
    """A first or last label that is a little more than all the others, as a total with hidden parts is."""
    labels = [label for label in sums if any(sums[label])]
    if len(labels) < 3 or len(sums) < 4:
        return None
    for label in (labels[0], labels[-1]):
        rest = _add(sums[each] for each in labels if each != label)
        if _a_little_more(sums[label], rest) and not in_series(label, sums):
            return label
    return None


def _find_average(sums: Sums) -> str | None:
    """A label such as "State average" whose counts are the mean of the others'."""
    for label, own in sums.items():
        if not only(words(label), v.AVERAGES, v.PLACES, v.MARGINS):
            continue
        others = _others(sums, label)
        means = [added / len(others) for added in _add(others)]
        if all(abs(figure - mean) <= 1 for figure, mean in zip(own, means, strict=True)):
            return label
    return None
