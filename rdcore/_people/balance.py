"""How the two arms differ in each column, before any clipping, merging or weighting."""

import math
from dataclasses import replace

import numpy as np

from rdcore._people.columns import Ints, Mask, Variable
from rdcore._people.levels import categories, is_measurement
from rdcore._stats.gaps import cox_index, hedges_g, share_z
from rdcore._stats.numeric import z_for
from rdcore._study import Cells
from rdcore._study.likeness import MAX_LEVELS, Share, Trait

_ALIKE = 0.05  # standard deviations, as the What Works Clearinghouse has it
_FEWEST_AMOUNTS = 4  # for an average to say more than the shares
_FALSE_ALARMS = 0.05  # in the whole table


def by_arm(codes: Ints, size: int, in_program: Mask) -> Cells[Ints]:
    """Each arm's people at each code."""
    both = np.bincount(2 * codes + in_program, minlength=2 * size)
    return Cells(both[1::2], both[::2])


def _of_numbers(column: Variable, in_program: Mask, critical: float) -> Trait:
    assert column.numbers is not None
    numbers = column.numbers[1:]
    counts = by_arm(column.codes, len(column.labels), in_program).map(lambda each: each[1:])
    n1, n2 = sizes = [int(each.sum()) for each in counts]
    if min(sizes) < 2:
        return Trait(column=column.name)
    means = counts.map(lambda each: float(each @ numbers / each.sum()))
    s1, s2 = (float(each @ (numbers - mean) ** 2) for each, mean in zip(counts, means, strict=True))
    difference = means.program - means.comparison
    gap = hedges_g(difference, math.sqrt((s1 + s2) / (n1 + n2 - 2)), n1 + n2)
    # The larger of the pooled error and Welch's, since each is too small for some pair of spreads.
    variance = max(s1 / (n1 - 1) / n1 + s2 / (n2 - 1) / n2, (s1 + s2) / (n1 + n2 - 2) * (1 / n1 + 1 / n2))
    student = critical * (1 + (critical**2 + 1) / (4 * (min(sizes) - 1)))
    differs = abs(gap or 0) > _ALIKE and abs(difference) > student * math.sqrt(variance)
    return Trait(column=column.name, means=means, gap=gap, is_date=column.is_date, differs=differs)


def _tested(share: Share, sizes: Cells[int], critical: float) -> Share:
    table = share.people.program, sizes.program, share.people.comparison, sizes.comparison
    if not (share.name and all(sizes)) or share_z(*table) <= critical:
        return share
    gap = cox_index(*table)
    return replace(share, beyond_chance=gap is None or abs(gap) > _ALIKE)


def _of_levels(column: Variable, in_program: Mask, alarms: float) -> Trait:
    filled = int(np.count_nonzero(column.counts[1:]))
    if filled >= MAX_LEVELS:
        return Trait(column=column.name)
    levels = categories(column)
    arms = by_arm(levels.codes, len(levels.names), in_program).map(lambda each: each.tolist())
    every = [Share(name=name, people=Cells(*own)) for name, *own in zip(levels.names, *arms, strict=True)]
    known = [each.people for each in every if each.name]
    sizes = Cells(sum(each.program for each in known), sum(each.comparison for each in known))
    critical = z_for(1 - alarms / (filled if filled > 2 else 1))
    shares = tuple(_tested(share, sizes, critical) for share in every)
    return Trait(column=column.name, shares=shares, differs=any(each.beyond_chance for each in shares))


def _as_amounts(column: Variable) -> Variable | None:
    """A column of a few whole numbers, with any words as blanks. None with a label such as "3+"."""
    held = [label for label, people in zip(column.labels, column.counts, strict=True) if people]
    numbered = [label for label in held if any(map(str.isdecimal, label))]
    if len(numbered) < _FEWEST_AMOUNTS or not all(label.isdecimal() and len(label) < 4 for label in numbered):
        return None
    numbers = np.array([float(label) if label in numbered else 0.0 for label in column.labels])
    is_number = np.array([label in numbered for label in column.labels])
    return replace(column, codes=np.where(is_number[column.codes], column.codes, 0), numbers=numbers)


def trait_of(column: Variable, in_program: Mask, *, among: int, is_tally: bool = False) -> Trait:
    """One column in the two arms. The test of chance allows for its being `among` several (Bonferroni)."""
    alarms = _FALSE_ALARMS / among
    if is_measurement(column):
        return _of_numbers(column, in_program, z_for(1 - alarms))
    trait = _of_levels(column, in_program, alarms)
    if is_tally and (amounts := _as_amounts(column)):
        # "1.2 against 1.9 prior arrests" says more than the share with exactly four.
        averages = _of_numbers(amounts, in_program, z_for(1 - alarms))
        if averages.differs == trait.differs:
            return replace(trait, means=averages.means, gap=averages.gap)
    return trait
