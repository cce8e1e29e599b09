"""A Sample's counts at each level of a column, compared in the same way as its overall result."""

from collections.abc import Iterator, Sequence

import numpy as np

from rdcore._people.adjust import adjusted_if_possible, smallest_cell
from rdcore._people.columns import Ints, Sample, Variable, combinations
from rdcore._people.compared import Compared, compared
from rdcore._people.levels import Levels, is_measurement
from rdcore._people.nesting import nests
from rdcore._stats.numeric import Floats
from rdcore._study import ByArm, Cells, Count, Counted, kinds
from rdcore._study.breakdown import Basis, Breakdown, Level
from rdcore._study.likeness import Weighted


def _sums(sample: Sample, outcome: int, codes: Ints, size: int) -> tuple[Floats, Floats]:
    """Events and totals, with a row for each code and a column for each arm."""
    places = codes.astype(np.int64) * sample.arm_count + sample.arms
    events, totals = (
        np.bincount(places, each[outcome], size * sample.arm_count).reshape(size, -1).astype(float)
        for each in (sample.events, sample.totals)
    )
    return events, totals


def _by_level(
    sample: Sample, outcome: int, program: int, levels: Levels, columns: Sequence[Variable]
) -> Iterator[Compared]:
    """One comparison's people at each level."""
    people = compared(sample, outcome, program, columns)
    codes = levels.codes[sample.compared(outcome, program)]
    ends = np.cumsum(np.bincount(codes, minlength=len(levels.names)))
    return map(people.of, np.split(np.argsort(codes, kind="stable"), ends[:-1]))


def _smallest_cell(sample: Sample, outcome: int, levels: Levels, columns: Sequence[Variable]) -> int | None:
    """The least count behind any level's weighted risks that a search could get back."""
    if any(map(is_measurement, columns)):
        return None
    programs = range(sample.arm_count - 1)
    people = (each for program in programs for each in _by_level(sample, outcome, program, levels, columns))
    return min(filter(None, (smallest_cell(each)[0] for each in people)), default=None)


def _pooled(events: Floats, totals: Floats) -> Weighted | None:
    """Two arms' risks under Mantel–Haenszel weights, with Kish's sizes. Rows are groups."""
    has_both = totals.all(axis=1)
    if not has_both.any():
        return None
    events, totals = events[has_both], totals[has_both]
    weights = totals.prod(axis=1) / totals.sum(axis=1)
    weights /= weights.sum()
    risks, sizes = weights @ (events / totals), 1 / (weights**2 @ (1 / totals))
    return Weighted(
        risks=Cells.of([round(risk, 12) for risk in risks.tolist()]),
        sizes=Cells.of([float(f"{size:.10g}") for size in sizes.tolist()]),
    )


def roughly(outcome: Counted, program: int) -> Weighted | None:
    """One comparison's result, with too few digits for a count to be worked out from it."""
    events, totals = np.array([list(row.cells(program)) for row in outcome.counts], float).transpose(2, 0, 1)
    found = outcome.adjusted[program].weighted if outcome.adjusted else _pooled(events, totals)
    if found is None or outcome.kind not in (kinds.RISK, kinds.RATE):
        return None
    return Weighted(
        risks=found.risks.map(lambda risk: float(f"{risk:.3g}")),
        sizes=found.sizes.map(lambda size: float(f"{size:.2g}")),
    )


def _count(events: float, total: float) -> Count:
    return Count(int(events), int(total) if total.is_integer() else round(total, 9))


def breakdown(
    sample: Sample, outcome: int, name: str, levels: Levels, adjusting: Sequence[Variable]
) -> Breakdown:
    """One outcome at each level. `adjusting` are the columns that the overall result allows for."""
    size, programs = len(levels.names), range(sample.arm_count - 1)
    basis: Basis = "recorded"
    weighted: list[list[Weighted | None]] = []  # for each program, at each level
    if adjusting or outcome in sample.seen:
        basis = "adjusted" if adjusting else "over_time"
        for program in programs:
            people = _by_level(sample, outcome, program, levels, adjusting)
            weighted.append(list(map(adjusted_if_possible, people)))
    elif sample.group:
        firsts, cells = combinations([(levels.codes, size), (sample.group.codes, len(sample.group.labels))])
        if len(firsts) != size:
            basis, sums = "within_groups", _sums(sample, outcome, cells, len(firsts))
            for program in programs:
                own = (np.ix_(levels.codes[firsts] == at, [program, -1]) for at in range(size))
                weighted.append([_pooled(sums[0][rows], sums[1][rows]) for rows in own])
    events, totals = (each.tolist() for each in _sums(sample, outcome, levels.codes, size))
    made = []
    for at, level in enumerate(levels.names):
        counts = ByArm.of(list(map(_count, events[at], totals[at])))
        made.append(Level(name=level, counts=counts, weighted=tuple(each[at] for each in weighted)))
    weighing = adjusting or [each for each in [sample.group] if each]
    smallest = None if basis == "recorded" else _smallest_cell(sample, outcome, levels, weighing)
    return Breakdown(column=name, levels=tuple(made), scale=levels.scale, basis=basis, smallest_cell=smallest)


def smallest_shared(sample: Sample, one: Levels, other: Levels) -> int | None:
    """The least count in the two breakdowns' cross-table, if they nest, as counties do in regions.

    A reader who knows how they nest can subtract one from the other.
    """
    shape = len(one.names), len(other.names)
    cells = one.codes.astype(np.int64) * shape[1] + other.codes
    sums = [_sums(sample, at, cells, shape[0] * shape[1]) for at in range(len(sample.events))]
    if not nests([np.ceil(arm).reshape(shape) for arm in sums[0][1].T]):
        return None
    first = sums[0][1]
    counts = np.ceil([[events, totals - events, first - totals, totals - first] for events, totals in sums])
    return int(counts[counts > 0].min())
