"""Second opinions on a pooled difference: Sato's interval, random effects, and groups that stand apart."""

import math

import numpy as np

from rdcore._stats.interval import Interval
from rdcore._stats.numeric import Floats, gap, solve, t_for, z_for
from rdcore._stats.strata import GROUPS_DIFFER_BELOW, Strata

_MOST_STANDING_OUT = 3


def sato_error(strata: Strata) -> float:
    """Sato (1989): the standard error of the Mantel–Haenszel difference."""
    (x1, x2), (n1, n2) = strata.events, strata.totals
    n = n1 + n2
    p = ((n1**2 * x2 - n2**2 * x1 + n1 * n2 * (n2 - n1) / 2) / n**2).sum()
    r = ((x1 * (n2 - x2) + x2 * (n1 - x1)) / (2 * n)).sum()
    return math.sqrt(max(strata.pooled * p + r, 0)) / float((n1 * n2 / n).sum())


def _variances(strata: Strata) -> Floats:
    """Wald variances, after adding a half to all four cells of a table that has an empty one."""
    added = 0.5 * ((strata.events == 0) | (strata.events == strata.totals)).any(axis=0)
    return Strata(events=strata.events + added, totals=strata.totals + 2 * added).wald_variances


def inverse_variance_q(strata: Strata) -> float:
    """Cochran's Q. It raises false alarms in sparse data, so it is shown only for comparison."""
    u = 1 / _variances(strata)
    return float(u @ _deviations(strata.differences, u[None])[0] ** 2)


def _deviations(y: Floats, u: Floats) -> Floats:
    shifted = y - y[0]  # exactly zero where all groups agree
    deviations: Floats = shifted - (u @ shifted / u.sum(axis=1))[:, None]
    return deviations


def _reml(y: Floats, v: Floats) -> float:
    def fit(tau2: Floats) -> tuple[Floats, Floats]:
        u = 1 / (v + tau2[:, None])
        return u, _deviations(y, u) ** 2

    def rising(log_tau2: Floats, _: object) -> Floats:
        u, squares = fit(np.exp(log_tau2))
        return gap(u.sum(axis=1) - (u * u).sum(axis=1) / u.sum(axis=1), (u * u * squares).sum(axis=1))

    # The likelihood can have two peaks, so a grid picks the higher before it is refined.
    grid = np.linspace(math.log(v.min() * 1e-8), math.log(10), 80)
    u, squares = fit(np.exp(grid))
    best = int(np.argmax((np.log(u) - u * squares).sum(axis=1) - np.log(u.sum(axis=1))))
    if best == 0:
        return 0.0
    return math.exp(solve(rising, grid[best : best + 1], grid[best - 1], grid[min(best + 1, 79)])[0])


def random_effects(strata: Strata, level: float) -> tuple[float, Interval, Interval]:
    """τ² by REML, the mean with Hartung–Knapp limits, and a prediction interval. Needs three groups.

    The limits are nan when all groups have the same difference.
    """
    y, v, df = strata.differences, _variances(strata), strata.size - 1
    tau2 = _reml(y, v)
    u = 1 / (v + tau2)
    mean = float(u @ y / u.sum())
    variance = float(u @ _deviations(y, u[None])[0] ** 2 / (df * u.sum()))
    t = t_for(level, df) if np.ptp(y) > 1e-15 * np.abs(y).max() else math.nan
    near, far = t * math.sqrt(variance), t * math.sqrt(tau2 + variance)
    average, prediction = (strata.interval(mean, mean - reach, mean + reach) for reach in (near, far))
    return tau2, average, prediction


def standing_out(strata: Strata) -> set[int]:
    """The groups that differ both from the overall result and from the rest together.

    Both tests allow for how many groups there are (Bonferroni). The furthest is set aside before the next
    is judged, or it would make the others look odd. Each cell gets one more event and non-event, so that no
    small group seems precise.
    """
    added = 0 if strata.poisson else 2
    padded = Strata(events=strata.events + 1, totals=strata.totals + added, poisson=strata.poisson)
    critical, found = z_for(1 - GROUPS_DIFFER_BELOW / strata.size), set[int]()
    distances = np.abs(strata.differences - strata.pooled)
    # A very large group can differ by more than chance and still be among the closest.
    is_off_overall = distances > np.maximum(critical * np.sqrt(padded.wald_variances), np.median(distances))
    rest = np.arange(strata.size)
    while len(rest) > 2 and len(found) < _MOST_STANDING_OUT:
        own, variances, weights = strata.differences[rest], padded.wald_variances[rest], strata.weights[rest]
        others = weights.sum() - weights
        mean = (weights @ own - weights * own) / others
        spread = (weights**2 @ variances - weights**2 * variances) / others**2
        is_off_rest = np.abs(own - mean) > critical * np.sqrt(variances + np.maximum(spread, 0))
        apart = rest[is_off_rest & is_off_overall[rest]]
        if not apart.size:
            break
        furthest = int(apart[distances[apart].argmax()])
        found.add(furthest)
        rest = rest[rest != furthest]
    return found
