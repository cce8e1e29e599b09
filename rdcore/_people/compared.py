"""The people of one comparison, and their two risks under some weights."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rdcore._people.columns import Ints, Mask, Sample, Seen, Variable
from rdcore._stats.overlap import NO_VARIANCE, Overlap
from rdcore._study import MAX_TOTAL, Cells
from rdcore._study.likeness import Weighted


@dataclass(frozen=True, eq=False)
class Compared:
    in_program: Mask
    had_event: Mask
    columns: Sequence[Variable]
    seen: Seen | None = None

    def of(self, people: Ints) -> "Compared":
        columns, seen = [each.of(people) for each in self.columns], self.seen and self.seen.of(people)
        return Compared(self.in_program[people], self.had_event[people], columns, seen)

    @property
    def smaller_arm(self) -> int:
        return min(int(self.in_program.sum()), int((~self.in_program).sum()))


def compared(sample: Sample, outcome: int, program: int, columns: Sequence[Variable]) -> Compared:
    """The people of one comparison, in these columns."""
    people, seen = sample.compared(outcome, program), sample.seen.get(outcome)
    in_program, had_event = sample.arms[people] == program, sample.events[outcome][people] > 0
    return Compared(in_program, had_event, [each.of(people) for each in columns], seen and seen.of(people))


class Fit(NamedTuple):
    overlap: Overlap  # with a row for each kind of person
    kinds: Ints  # each person's row


class Risks(NamedTuple):
    weighted: Weighted
    standard_error: float
    design_effect: float


def risks_of(risks: Sequence[float], sizes: Sequence[float], variance: float, if_apart: float) -> Risks:
    """The sizes are scaled so that two plain samples would have this variance, in place of `if_apart`."""
    effect = variance / if_apart if if_apart >= NO_VARIANCE else 1.0
    # Rounding leaves a speck where the true risk is 0, and a speck would print as "less than 1".
    rounded = [min(round(float(risk), 12), 1.0) if risk > 1e-9 else 0.0 for risk in risks]
    scaled = (np.clip(size / max(effect, NO_VARIANCE), 1, MAX_TOTAL * 100) for size in sizes)
    weighted = Weighted(risks=Cells.of(rounded), sizes=Cells.of([float(f"{size:.10g}") for size in scaled]))
    return Risks(weighted, round(math.sqrt(variance), 12), effect)


def counted_risks(people: Compared, fit: Fit) -> Risks:
    """The weighted shares who had the outcome, with Kish's sizes."""
    overlap, times = fit.overlap, fit.overlap.terms.times
    events = np.bincount(fit.kinds, people.had_event)
    sides = np.array([overlap.arm, 1 - overlap.arm]) * overlap.weights
    risks, sizes = sides @ events / (sides @ times), (sides @ times) ** 2 / (sides**2 @ times)
    own = np.where(overlap.arm, risks[0], risks[1])
    variance = overlap.variance(events - times * own, events * (1 - own) ** 2 + (times - events) * own**2)
    return risks_of(risks.tolist(), sizes.tolist(), variance, float((risks * (1 - risks) / sizes).sum()))
