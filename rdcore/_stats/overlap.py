"""Overlap weights (Li, Morgan and Zaslavsky 2018), with a variance that allows for fitting them.

Each row stands for `times` people who are alike in every term and in their arm.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rdcore._stats.numeric import Floats, logistic

_RIDGE = 1e-6  # settles collinearity and separation
_MOST_STEPS = 200
_SETTLED = 1e-15  # the Newton decrement for each person
NO_VARIANCE = 1e-12
_MOST_ODDS = 9  # of taking part, for a participant who still has a match
_CELLS_AT_ONCE = 2**15  # as many as stay in the processor's cache
_LEAST_ROWS_AT_ONCE = 512


class Terms(NamedTuple):
    """What each row is like. Each level has its own intercept, so a thousand sites add no column."""

    x: Floats  # standardised
    levels: NDArray[Any]  # of the column with the most, from 0 and none empty; all 0 where there is none
    times: Floats

    def slices(self) -> Iterator[slice]:
        """Stretches of rows, short enough that no second copy of the terms is ever held."""
        step = max(_LEAST_ROWS_AT_ONCE, _CELLS_AT_ONCE // (self.x.shape[1] + 1))
        return (slice(start, start + step) for start in range(0, len(self.x), step))

    def summed(self, values: Floats) -> Floats:
        """The values' sum under each term, and then at each level."""
        return np.append(self.x.T @ values, np.bincount(self.levels, values))

    def fitted(self, slopes: Floats) -> Floats:
        width = self.x.shape[1]
        values: Floats = self.x @ slopes[:width] + slopes[width:].take(self.levels)
        return values


def design(terms: list[Floats | NDArray[np.bool_]], levels: NDArray[Any], times: Floats) -> Terms:
    """Each term that varies, standardised. The list is emptied as it is used."""
    varying = [term for term in terms if term.min() < term.max()]
    terms.clear()
    x, share = np.empty((len(times), len(varying)), order="F"), times / times.sum()
    while varying:
        centred = varying.pop().astype(float)
        centred -= share @ centred
        x[:, len(varying)] = centred / math.sqrt(share @ centred**2)
    return Terms(x, (np.cumsum(np.bincount(levels) > 0) - 1)[levels], times)


class _Hessian:
    """Its block for the levels is diagonal, so it is solved through the terms' Schur complement."""

    def __init__(self, terms: Terms, weights: Floats, ridge: Floats) -> None:
        x, levels, _ = self.terms = terms
        width = x.shape[1]
        self.diagonal = np.bincount(levels, weights) + ridge[width:]
        self.means = np.empty((len(self.diagonal), width))
        for at in range(width):
            self.means[:, at] = np.bincount(levels, weights * x[:, at]) / self.diagonal
        self.within = np.diag(ridge[:width]) - self.means.T @ (self.means * self.diagonal[:, None])
        for rows in terms.slices():
            self.within += x[rows].T @ (x[rows] * weights[rows, None])

    def solve(self, sums: Floats) -> Floats:
        of_terms, of_levels = np.split(sums, [len(self.within)])
        slopes = np.linalg.solve(self.within, of_terms - self.means.T @ of_levels)
        return np.append(slopes, of_levels / self.diagonal - self.means @ slopes)

    def leverages(self) -> Floats:
        """x′H⁻¹x for each row."""
        x, levels, _ = self.terms
        sizes, directions = np.linalg.eigh(self.within)
        root = directions / np.sqrt(np.maximum(sizes, _RIDGE / 10))
        parts = (np.square((x[rows] - self.means[levels[rows]]) @ root) for rows in self.terms.slices())
        found: Floats = np.concatenate([each.sum(axis=1) for each in parts]) + 1 / self.diagonal[levels]
        return found


def term_count(terms: Terms) -> int:
    """How many of the terms and levels say something that the others do not."""
    levels = int(terms.levels.max()) + 1
    within = _Hessian(terms, terms.times, np.zeros(terms.x.shape[1] + levels)).within
    return int((np.linalg.eigvalsh(within) > terms.times.sum() * 1e-11).sum()) + levels - 1


def _softplus(z: Floats) -> Floats:
    """log(1 + exp(z)) with no overflow. NumPy's `logaddexp` takes five times as long."""
    return np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))


@dataclass(frozen=True, eq=False)
class Overlap:
    """The fitted weights. They do not depend on the outcome, so one fit serves every window."""

    terms: Terms
    arm: Floats  # 1 for the program
    chances: Floats  # of being in the program
    hessian: _Hessian

    @cached_property
    def weights(self) -> Floats:
        return np.abs(self.arm - self.chances)

    @property
    def weight(self) -> float:
        """The sum of the participants' weights."""
        return float(self.terms.times @ (self.arm * self.weights))

    @property
    def matched(self) -> float:
        """The share of participants who have people like them in the comparison."""
        participants = self.terms.times * self.arm
        odds = participants.sum() / (self.terms.times.sum() - participants.sum())
        has_match = self.chances <= _MOST_ODDS * max(1, odds) * (1 - self.chances)
        return float(participants @ has_match / participants.sum())

    @cached_property
    def _room(self) -> Floats:
        return np.maximum(1 - self.chances * (1 - self.chances) * self.hessian.leverages(), NO_VARIANCE)

    def variance(self, residuals: Floats, squares: Floats) -> float:
        """The sandwich variance, with each person's part scaled up by their leverage.

        Each row gives the sum of its people's residuals, and of their squares.
        """
        times, spread = self.terms.times, self.chances * (1 - self.chances)
        explained = self.terms.fitted(self.hessian.solve(self.terms.summed(spread * residuals)))
        left = np.maximum(squares - 2 * explained * residuals + times * explained**2, 0)
        return float((1 - 1 / times.sum()) * (self.weights**2 / self._room) @ left / self.weight**2)


def overlap(terms: Terms, arm: Floats) -> Overlap:
    """Each row's chance of being in the program, by Newton's method with halving."""
    times, signs = terms.times, 1 - 2 * arm
    shares = np.bincount(terms.levels, times) / times.sum()
    ridge = _RIDGE * np.append(np.ones(terms.x.shape[1]), shares * (1 - shares))

    def tried(slopes: Floats) -> tuple[Floats, float]:
        """Each row's log odds, and the loss."""
        odds = terms.fitted(slopes)
        return odds, float(times @ _softplus(signs * odds) + ridge @ slopes**2 / 2)

    slopes = np.zeros(len(ridge))
    (odds, lowest), is_settled = tried(slopes), False
    for _ in range(_MOST_STEPS):
        with np.errstate(over="ignore"):
            chances = logistic(odds)
        hessian = _Hessian(terms, times * chances * (1 - chances), ridge)
        if is_settled:
            break
        gradient = terms.summed(times * (arm - chances)) - ridge * slopes
        step = hessian.solve(gradient)
        is_settled = step @ gradient < _SETTLED * times.sum()
        while (reached := tried(slopes + step))[1] > lowest * (1 + 1e-13):
            step /= 2
        slopes, (odds, lowest) = slopes + step, reached
    return Overlap(terms, arm, chances, hessian)
