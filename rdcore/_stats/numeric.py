"""The normal curve, and a root finder that solves many equations at once."""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Lanes = NDArray[np.intp] | slice

_MAX_STEPS = 200
_LONGEST_FIRST_STEP = 3.0


def z_for(level: float) -> float:
    return -NormalDist().inv_cdf((1 - level) / 2)


def normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


def two_sided_p(z: float) -> float:
    p = 2 * normal_cdf(-abs(z))
    return p if p >= 1e-300 else 0.0


def t_for(level: float, df: float) -> float:
    from scipy.special import stdtrit

    return -float(stdtrit(df, (1 - level) / 2))


def logistic(u: Floats) -> Floats:
    share: Floats = 1 / (1 + np.exp(-u))
    return share


def gap(value: Floats, target: Floats | float) -> Floats:
    """Close to log(value / target) near the target, but finite at zero."""
    return 2 * (value - target) / (value + target)


def solve(
    rising: Callable[[Floats, Lanes], Floats],
    guess: Floats,
    low: Floats | float,
    high: Floats | float,
    *,
    tolerance: float = 1e-12,
) -> Floats:
    """Where each lane of a rising function crosses zero, or the nearer bound if it never does.

    `rising(x, lanes)` gives the values for the lanes still unsolved. Steps are secant steps, with
    bisection where one would leave the bracket or is gaining too little. SciPy's equivalent takes
    longer to import than the command line may take in all.
    """
    x = np.clip(guess, low, high)
    lows, highs = np.broadcast_to(low, x.shape), np.broadcast_to(high, x.shape)
    roots, open_lanes = x.copy(), np.arange(x.size)
    lanes: Lanes = slice(None)
    with np.errstate(all="ignore"):
        y, slope, earlier = rising(x, lanes), np.ones_like(x), np.full_like(x, np.inf)
        for step in range(_MAX_STEPS):
            size = np.abs(y)
            lows, highs = np.where(y < 0, x, lows), np.where(y > 0, x, highs)
            unsolved = (size > tolerance) & (highs - lows > 4e-16 * np.maximum(np.abs(x), 1))
            if not unsolved.all():
                roots[open_lanes] = x
                if not unsolved.any():
                    return roots
                keep = np.flatnonzero(unsolved)
                x, y, size, slope, earlier, lows, highs = (
                    each[keep] for each in (x, y, size, slope, earlier, lows, highs)
                )
                lanes = open_lanes = open_lanes[keep]
            following = x - y / slope
            trusted = (following > lows) & (following < highs)
            if step % 3 == 0:
                trusted &= size < earlier / 2
                earlier = size
            if not trusted.all():
                # Brackets start very wide, so walk out from the guess before halving them.
                reach = _LONGEST_FIRST_STEP * (step + 1)
                following = np.where(trusted, following, np.clip((lows + highs) / 2, x - reach, x + reach))
            reached = rising(following, lanes)
            slope = (reached - y) / (following - x)
            x, y = following, reached
    roots[open_lanes] = x
    return roots
