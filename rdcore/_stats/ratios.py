"""Risk, rate and odds ratios. 0/0 is nan with limits 0 and inf; a ratio of 0 or inf is its own limit."""

import math
from collections.abc import Callable

import numpy as np

from rdcore._stats.interval import Interval
from rdcore._stats.numeric import Floats, Lanes, gap, logistic, solve, z_for
from rdcore._stats.strata import Strata

_REACH = 70.0  # on the log scale


def divide(top: float, bottom: float) -> float:
    return top / bottom if bottom else (math.inf if top else math.nan)


def _common_z(strata: Strata, ratios: Floats) -> Floats:
    (x1, x2), (n1, n2), r = strata.events, strata.totals, ratios[:, None]
    first, second = r * (n1 + x2), x1 + n2
    p2 = 2 * (x1 + x2) / (first + second + np.sqrt((first - second) ** 2 + 4 * r * (n1 - x1) * (n2 - x2)))
    p1 = r * p2
    variances = np.maximum(p1 * (1 - p1) / n1 + r * r * p2 * (1 - p2) / n2, 1e-300) * strata.factor[0]
    z: Floats = (x1 / n1 - r * x2 / n2) @ strata.weights / np.sqrt(variances @ strata.weights**2)
    return z


def _weighted_z(strata: Strata, ratios: Floats) -> Floats:
    arms = np.stack([np.ones_like(ratios), -ratios]) / np.sqrt(ratios)
    return strata.combined(arms[:, None, :] * strata.weights[:, None]).z_at(0.0)


def risk_ratio(strata: Strata, level: float, *, common: bool) -> Interval:
    """The Mantel–Haenszel ratio, with the score interval that matches the difference's.

    `common` assumes that all groups share one ratio (Miettinen and Nurminen 1985).
    """
    z_at: Callable[[Strata, Floats], Floats] = _common_z if common else _weighted_z
    program, comparison = ((strata.events[:2] / strata.totals[:2]) @ strata.weights).tolist()
    ratio, z = divide(program, comparison), z_for(level)
    limits = np.array([0.0, math.inf])
    bounded = np.array([program > 0, comparison > 0]) & (not math.isnan(ratio))
    if not bounded.any():
        return Interval(ratio, 0.0, math.inf)
    sides = np.array([-1.0, 1.0])[bounded]
    cases, people = strata.events.sum(axis=1) + 0.5, strata.totals.sum(axis=1)
    estimate = float(np.clip(math.log(ratio) if ratio else -_REACH, -_REACH, _REACH))
    centre = estimate if bounded.all() else math.log(cases[0] / people[0] / (cases[1] / people[1]))
    error = math.sqrt((1 / cases if strata.poisson else 1 / cases - 1 / (people + 1)).sum())

    def rising(u: Floats, lanes: Lanes) -> Floats:
        excess: Floats = sides[lanes] * gap(np.abs(z_at(strata, np.exp(u))), z)
        return excess

    lows, highs = np.where(sides < 0, -_REACH, estimate), np.where(sides < 0, estimate, _REACH)
    limits[bounded] = np.exp(solve(rising, centre + sides * z * error, lows, highs, tolerance=1e-10))
    return Interval(ratio, float(limits[0]), float(limits[1]))


def _odds_upper_limit(a: float, b: float, c: float, d: float, z: float) -> float:
    """Move people from b and c into a and d until the score test rejects."""
    room, people = min(b, c), a + b + c + d
    if room == 0:
        return math.inf

    def fitted(u: Floats) -> tuple[Floats, Floats]:
        moved, left = room * logistic(u), room * logistic(-u)
        return moved, np.stack([a + moved, b - room + left, c - room + left, d + moved])

    def rising(u: Floats, _: Lanes) -> Floats:
        moved, cells = fitted(u)
        return gap(moved * np.sqrt((1 / cells).sum(axis=0) * (people - 1) / people), z)

    guess = math.log(z / room / math.sqrt(sum(1 / (cell + 1) for cell in (a, b, c, d))))
    cells = fitted(solve(rising, np.array([guess]), -_REACH, _REACH, tolerance=1e-10))[1][:, 0]
    return float(cells[0] * cells[3] / (cells[1] * cells[2]))


def odds_ratio(strata: Strata, level: float) -> Interval:
    """One table: the score interval. Groups: Mantel–Haenszel, with Robins–Breslow–Greenland limits."""
    (a, c), (b, d), z = strata.events, strata.totals - strata.events, z_for(level)
    people = a + b + c + d
    top, bottom = a * d / people, b * c / people
    r, s = float(top.sum()), float(bottom.sum())
    ratio = divide(r, s)
    if strata.size == 1:
        low = 1 / _odds_upper_limit(b[0], a[0], d[0], c[0], z)
        return Interval(ratio, low, _odds_upper_limit(a[0], b[0], c[0], d[0], z))
    if not (r and s):
        return Interval(ratio, math.nan, math.nan)
    shares = (a + d) / people / r + (b + c) / people / s
    margin = math.exp(min(z * math.sqrt(float(shares @ (top / r + bottom / s)) / 2), 600))
    return Interval(ratio, ratio / margin, ratio * margin)


def e_value(ratio: float) -> float:
    """VanderWeele and Ding (2017): the weakest confounding that could explain a risk ratio away."""
    away = max(ratio, divide(1, ratio))
    return away + math.sqrt(away * (away - 1))
