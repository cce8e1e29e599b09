"""Overlap weights (Li, Morgan and Zaslavsky 2018), with a variance that allows for fitting them.

Each row stands for `times` people who are alike in every term, in their arm and in their outcome.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rdcore._stats.numeric import Floats

_RIDGE = 1e-6  # settles collinearity and separation
_MOST_STEPS = 200
_SETTLED = 1e-15  # the Newton decrement for each person
_NO_VARIANCE = 1e-12
_MOST_ODDS = 9  # of taking part, for a participant who still has a match
_CELLS_AT_ONCE = 2**15  # as many as stay in the processor's cache
_LEAST_ROWS_AT_ONCE = 512


@dataclass(frozen=True, kw_only=True)
class Overlap:
    """Pairs give the program first."""

    risks: tuple[float, float]
    sizes: tuple[float, float]  # of two plain samples that would be as precise
    standard_error: float
    weight: float  # the sum of the participants' weights
    design_effect: float
    matched: float


def _slices(x: Floats) -> Iterator[slice]:
    """Stretches of rows, short enough that no second copy of the terms is ever held."""
    step = max(_LEAST_ROWS_AT_ONCE, _CELLS_AT_ONCE // x.shape[1])
    return (slice(start, start + step) for start in range(0, len(x), step))


def _gram(x: Floats, weights: Floats) -> Floats:
    total = np.zeros((x.shape[1], x.shape[1]))
    for rows in _slices(x):
        total += x[rows].T @ (x[rows] * weights[rows, None])
    return total


def design(terms: list[Floats | NDArray[np.bool_]], times: Floats) -> Floats:
    """An intercept, then each term that varies, standardised. The list is emptied as it is used."""
    varying = [term for term in terms if term.min() < term.max()]
    terms.clear()
    x, share = np.ones((len(times), len(varying) + 1), order="F"), times / times.sum()
    while varying:
        at = len(varying)
        centred = varying.pop().astype(float)
        centred -= share @ centred
        x[:, at] = centred / math.sqrt(share @ centred**2)
    return x


def term_count(x: Floats, times: Floats) -> int:
    """How many of the terms say something that the others do not."""
    sizes = np.linalg.eigvalsh(_gram(x, times))
    return int((sizes > sizes.max() * 1e-12).sum()) - 1


def _expit(log_odds: Floats) -> Floats:
    with np.errstate(over="ignore"):
        chances: Floats = 1 / (1 + np.exp(-log_odds))
    return chances


def _softplus(z: Floats) -> Floats:
    """log(1 + exp(z)) with no overflow. NumPy's `logaddexp` takes five times as long."""
    result: Floats = np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))
    return result


def _propensities(x: Floats, arm: Floats, times: Floats) -> tuple[Floats, Floats]:
    """Each row's chance of being in the program, and the fit's Hessian. Newton's method, with halving."""
    ridge = np.append(0.0, np.full(x.shape[1] - 1, _RIDGE))

    signs = 1 - 2 * arm

    def loss(slopes: Floats) -> float:
        return float(times @ _softplus(signs * (x @ slopes)) + ridge @ slopes**2 / 2)

    slopes = np.zeros(x.shape[1])
    lowest, is_settled = loss(slopes), False
    for _ in range(_MOST_STEPS):
        chances = _expit(x @ slopes)
        hessian = _gram(x, times * chances * (1 - chances)) + np.diag(ridge)
        if is_settled:
            break
        gradient = x.T @ (times * (arm - chances)) - ridge * slopes
        step = np.linalg.solve(hessian, gradient)
        is_settled = step @ gradient < _SETTLED * times.sum()
        while (reached := loss(slopes + step)) > lowest * (1 + 1e-13):
            step /= 2
        slopes, lowest = slopes + step, reached
    return chances, hessian


def _leverages(x: Floats, hessian: Floats) -> Floats:
    """x′H⁻¹x for each row."""
    sizes, directions = np.linalg.eigh(hessian)
    root = directions / np.sqrt(np.maximum(sizes, _RIDGE / 10))
    return np.concatenate([np.square(x[rows] @ root).sum(axis=1) for rows in _slices(x)])


def _variance(x: Floats, arm: Floats, times: Floats, fit: tuple[Floats, Floats], residuals: Floats) -> float:
    """The sandwich variance, with each person's part scaled up by their leverage."""
    chances, hessian = fit
    spread = chances * (1 - chances)
    explained = x @ np.linalg.solve(hessian, x.T @ (times * spread * residuals))
    influence = (arm - chances) * (residuals - explained) / (times @ (arm * (1 - chances)))
    room = np.maximum(1 - spread * _leverages(x, hessian), _NO_VARIANCE)
    return float((1 - 1 / times.sum()) * times @ (influence**2 / room))


def overlap(x: Floats, arm: Floats, outcome: Floats, times: Floats) -> Overlap:
    """The two risks among people like those found in both arms. `arm` is 1 for the program."""
    fit = chances, _ = _propensities(x, arm, times)
    weights, sides = np.abs(arm - chances), (times * arm, times * (1 - arm))
    sums = np.array([side @ weights for side in sides])
    risks = np.clip(np.array([side @ (weights * outcome) for side in sides]) / sums, 0, 1)
    sizes = sums**2 / np.array([side @ weights**2 for side in sides])
    variance = _variance(x, arm, times, fit, outcome - np.where(arm, *risks))
    binomial = float((risks * (1 - risks) / sizes).sum())
    effect = variance / binomial if binomial >= _NO_VARIANCE else 1.0
    most_odds = _MOST_ODDS * max(1, sides[0].sum() / sides[1].sum())
    program_size, comparison_size = (sizes / max(effect, _NO_VARIANCE)).tolist()
    return Overlap(
        risks=(float(risks[0]), float(risks[1])),
        sizes=(program_size, comparison_size),
        standard_error=math.sqrt(variance),
        weight=float(sums[0]),
        design_effect=effect,
        matched=float(sides[0] @ (chances <= most_odds * (1 - chances)) / sides[0].sum()),
    )
