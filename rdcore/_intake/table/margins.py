"""Rows of totals and subtotals, which would count their people twice."""

import re
from collections.abc import Iterable, Sequence

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.numbers import rough
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Words, core, has, is_margin, key, only, without, words

Sums = dict[str, list[float]]

_MOST_CHECKED = 20
_NEAR = 0.02  # a published total often takes in a few people whom no group does


def margin_labels(table: Table, column: Column, others: Sequence[Column] = ()) -> set[str]:
    """The values that plainly mark a total, such as "All sites", or "Total North" beside "North"."""
    marked = {value for value in column.values if has(core(value), v.MARGINS)}
    marked -= {value for value in sorted(marked, key=len)[:_MOST_CHECKED] if _too_small(table, column, value)}
    if not marked:
        return marked
    known = {without(words(value), v.MARGIN_FILLER) for each in (column, *others) for value in each.values}
    return {
        value
        for value in marked
        if is_margin(value, column.words)
        or (words(value)[0] in v.ENDS_A_MARGIN and without(words(value)[1:], v.MARGIN_FILLER) in known)
    }


def _too_small(table: Table, column: Column, label: str) -> bool:
    """Whether a label such as "Statewide" has smaller numbers than another, and so is a group like it."""
    if has(words(label), v.ENDS_A_MARGIN):
        return False
    smaller = []
    for counts in (c for c in table.columns if c.shape == "number" and c.is_whole and not c.is_label):
        largest = {True: 0.0, False: 0.0}
        for row in table.rows:
            own = row.cells[column.index] == label
            largest[own] = max(largest[own], rough(row.cells[counts.index]) or 0.0)
        smaller += [largest[True] < largest[False]] if largest[True] else []
    return bool(smaller) and all(smaller)


def drop_named(table: Table, names: Sequence[str], ledger: Ledger) -> Table:
    """Leave out rows that are labelled as totals, where the rows that they add up are there too."""
    labels = [table[name] for name in names]
    margins = {column.index: margin_labels(table, column, labels) for column in labels}
    totals = [row for row in table.rows if any(row.cells[i] in marks for i, marks in margins.items())]
    dropped: set[int] = set()
    for index, marks in margins.items():
        details = [row for row in table.rows if row.cells[index] not in marks]
        details = [row for row in details if row.cells[index]] or details
        own = [row for row in totals if row.cells[index] in marks]
        dropped.update(id(row) for row in _covered(own, details, index, margins))
    ledger.note("totals", sum(row.times for row in totals if id(row) in dropped))
    return table.holding(row for row in table.rows if id(row) not in dropped)


def _covered(totals: list[Row], details: list[Row], index: int, margins: dict[int, set[str]]) -> list[Row]:
    # A column in which the totals have one value of their own, such as code 00, only names them again.
    compared = [
        i
        for i in margins
        if i != index
        and (len(own := {row.cells[i] for row in totals}) > 1 or any(row.cells[i] in own for row in details))
    ]
    known: dict[tuple[int, ...], set[tuple[str, ...]]] = {}
    covered = []
    for row in totals:
        stated = tuple(i for i in compared if row.cells[i] and row.cells[i] not in margins[i])
        if stated not in known:
            known[stated] = {tuple(key(detail.cells[i]) for i in stated) for detail in details}
        if tuple(key(row.cells[i]) for i in stated) in known[stated]:
            covered.append(row)
    return covered


def _figures(row: Row, counts: Sequence[Column]) -> list[float]:
    """A row's counts. A column of fractions is named twice: for its events, then for its totals."""
    return [
        rough(row.cells[column.index], part=int(column.shape == "fraction" and column in counts[:n])) or 0.0
        for n, column in enumerate(counts)
    ]


def sums_by_label(
    table: Table, label: Column, counts: Sequence[Column], within: Sequence[Column] = ()
) -> Sums:
    """Each label's counts added up, kept apart for each value of the `within` columns."""
    parts = [tuple(column.key(row.cells[column.index]) for column in within) for row in table.rows]
    starts = {part: n * len(counts) for n, part in enumerate(dict.fromkeys(parts))}
    if len(starts) > _MOST_CHECKED:
        return sums_by_label(table, label, counts)
    sums: Sums = {}
    for row, part in zip(table.rows, parts, strict=True):
        own = sums.setdefault(row.cells[label.index], [0.0] * len(starts) * len(counts))
        for n, figure in enumerate(_figures(row, counts), starts[part]):
            own[n] += figure
    return sums


def drop_sums(
    table: Table,
    names: Sequence[str],
    count_names: Sequence[str],
    ledger: Ledger,
    *,
    within: Sequence[str] = (),
    vouched: Sequence[str] = (),
) -> Table:
    """Leave out a label whose counts are the sum of all the others', such as a state above its counties.

    The user has said that the values of the `vouched` columns are groups, so more proof is needed there.
    """
    for name in names:
        label = table[name]
        if len(label.values) < 2 or not count_names:
            continue
        counts = [table[each] for each in count_names]
        sums = sums_by_label(table, label, counts, [table[each] for each in within if each != name])
        short = [any(rough(value) is None for value in column.values) for column in counts]
        short *= len(next(iter(sums.values()))) // len(counts)
        dropped = _adds_up_the_rest(sums, short, vouched=name in vouched)
        if dropped is None and (doubtful := _adds_up_the_rest(sums, short, vouched=False)):
            ledger.note("like_a_total", 0, doubtful)
        for total in {dropped, _is_average(sums)} - {None}:
            rows = [row for row in table.rows if row.cells[label.index] != total]
            ledger.note("totals", len(table.rows) - len(rows), *filter(None, [total]))
            table = table.holding(rows)
    return table


def drop_unlabelled(table: Table, names: Sequence[str], count_names: Sequence[str], ledger: Ledger) -> Table:
    """Leave out the last of several rows with the same labels, if it adds up the others."""
    labels, counts = [table[name].index for name in names], [table[name].index for name in count_names]
    alike: dict[tuple[str, ...], list[Row]] = {}
    for row in table.rows:
        alike.setdefault(tuple(row.cells[i] for i in labels), []).append(row)
    totals = set()
    for rows in alike.values():
        sums = {
            str(row.number): [rough(row.cells[i]) or 0.0 for i in counts] for row in rows if len(rows) > 2
        }
        if sums and _is_exact_sum(sums[str(rows[-1].number)], list(sums.values())[:-1]):
            totals.add(rows[-1].number)
    ledger.note("totals", len(totals))
    return table.holding(row for row in table.rows if row.number not in totals)


def _in_series(label: str, labels: Iterable[str]) -> bool:
    """Whether a label is one of a kind with the others, as C is with A and B, or "Site 3" with "Site 1"."""

    def pattern(text: str) -> Words:
        return tuple("#" if w.isdigit() or len(w) == 1 or w in v.SERIES else w for w in words(text))

    # Codes such as 00, 39000 and 99 stand for the whole.
    if re.search(r"(?<!\d)(0+|99+)$|000$", label):
        return False
    own = pattern(label)
    return "#" in own and any(pattern(other) == own for other in labels if other != label)


def _names_a_whole(label: str, labels: Iterable[str]) -> bool:
    """Ohio is the whole beside its counties, and a group beside Iowa."""
    filler = (v.FILLER, v.MARGINS, v.MARGIN_FILLER, v.WHOLES)
    if only(words(label), v.TERRITORIES, *filler):
        peers = [only(words(other), v.TERRITORIES) for other in labels if other != label]
        return 2 * sum(peers) < len(peers)
    return only(words(label), v.WHOLES | v.DOUBTFUL_MARGINS, *filler)


def _added(figures: Iterable[list[float]]) -> list[float]:
    return [sum(column, 0.0) for column in zip(*figures, strict=True)]


def _is_exact_sum(own: list[float], others: list[list[float]], short: Sequence[bool] = ()) -> bool:
    """Whether figures add up, and could hardly do so by chance."""
    short = short or [False] * len(own)
    others = [figures for figures in others if any(figures)]
    if len(others) < 2 or not all(
        a >= b if lacking else abs(a - b) < 1
        for a, b, lacking in zip(own, _added(others), short, strict=True)
    ):
        return False
    largest = own.index(max(own))
    # Invented figures such as 100, 200 and 300 add up by chance, and so does a single small one.
    invented = all(figures[largest] % 50 == 0 for figures in others) or all(
        figure % 5 == 0 for figures in others for figure in figures
    )
    enough = not short[largest] and max(own) >= (30 if short.count(False) > 1 else 1000)
    return enough and len(set(map(tuple, others))) > (4 if invented else 1)


def _adds_up_the_rest(sums: Sums, short: Sequence[bool], *, vouched: bool) -> str | None:
    """`short` marks the columns whose sums lack some withheld counts."""
    label = max(sums, key=lambda each: sum(sums[each]))
    own = sums[label]
    others = [figures for each, figures in sums.items() if each != label and any(figures)]
    if len(others) < 2 or _in_series(label, sums):
        return None
    pairs = list(zip(own, _added(others), short, strict=True))
    near = [a >= b if lacking else abs(a - b) < 1 + _NEAR * b for a, b, lacking in pairs]
    if not label:
        found = all(near) or (near[own.index(max(own))] and all(a >= b for a, b, _ in pairs))
    elif _names_a_whole(label, sums):
        found = all(near) and (not all(short) or _a_little_more(own, _added(others)))
    elif has(words(label), v.MARGINS) and len(others) > 2 and short.count(False) > 1:
        # Beside many rows, "Total Care" would not come so near their sum by chance.
        found = all(near) and len(set(map(tuple, others))) > 1
    else:
        found = _is_exact_sum(own, others, short) and not (vouched and len(others) == 2 == len(sums) - 1)
    return label if found else None


def _a_little_more(own: list[float], rest: list[float]) -> bool:
    return all(b <= a <= 1.25 * b + 10 for a, b in zip(own, rest, strict=True))


def nearly_a_total(sums: Sums) -> str | None:
    """A first or last label that is a little more than all the others, as a total with hidden parts is."""
    labels = [label for label in sums if any(sums[label])]
    for label in (labels[0], labels[-1]) if len(labels) > 2 and len(sums) > 3 else ():
        rest = _added(sums[each] for each in labels if each != label)
        if _a_little_more(sums[label], rest) and not _in_series(label, sums):
            return label
    return None


def _is_average(sums: Sums) -> str | None:
    for label in (each for each in sums if only(words(each), v.AVERAGES, v.PLACES, v.MARGINS)):
        others = [figures for each, figures in sums.items() if each != label]
        means = [sum(figures) / len(others) for figures in zip(*others, strict=True)]
        if all(abs(a - b) <= 1 for a, b in zip(sums[label], means, strict=True)):
            return label
    return None
