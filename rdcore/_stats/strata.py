"""One comparison made within groups, then pooled with Mantel–Haenszel weights."""

from functools import cached_property
from typing import Final

import numpy as np
from numpy.typing import NDArray

from rdcore._stats.interval import Interval
from rdcore._stats.numeric import Floats, Lanes, gap, solve, z_for
from rdcore._stats.score import WeightedSum
from rdcore._stats.two_by_two import cubic_variance

_SIGNS = np.array([1.0, -1.0, -1.0, 1.0])
GROUPS_DIFFER_BELOW = 0.05


def chi_square_p(q: Floats, df: int) -> Floats:
    from scipy.special import chdtrc

    return chdtrc(df, q)


class Strata:
    """Rows are program and comparison, then the same before the program if known. Columns are groups."""

    def __init__(self, *, events: Floats, totals: Floats, poisson: bool = False) -> None:
        self.events: Final = events
        self.totals: Final = totals
        self.poisson: Final = poisson
        self.size: Final[int] = events.shape[1]
        self.is_two_risks: Final = not poisson and len(events) == 2
        self.bound: Final = np.inf if poisson else len(events) / 2  # the largest difference that is possible
        self.signs: Final = _SIGNS[: len(events), None]
        weights = 1 / (1 / totals).sum(axis=0)  # n₁n₂/N for two arms, and its like for four
        self.weights: Final[Floats] = weights / float(weights.sum())
        self.differences: Final[Floats] = (self.signs * events / totals).sum(axis=0)
        self.pooled: Final = float(self.weights @ self.differences)
        spread = events if poisson else events * (totals - events) / totals
        self.wald_variances: Final[Floats] = (spread / totals**2).sum(axis=0)

    @cached_property
    def factor(self) -> Floats:
        if self.poisson:
            return np.ones_like(self.totals)
        people = np.repeat(self.totals[0::2] + self.totals[1::2], 2, axis=0)
        return people / (people - 1)

    def each_group(self, copies: int = 1) -> WeightedSum:
        events, totals, factor = (np.tile(each, copies) for each in (self.events, self.totals, self.factor))
        return WeightedSum(events=events, totals=totals, c=self.signs, factor=factor, poisson=self.poisson)

    def combined(self, c: Floats) -> WeightedSum:
        """One sum over all cells for each set of coefficients. `c` is indexed by row, group and set."""
        events, totals, factor = (
            np.broadcast_to(each.reshape(-1, 1), (each.size, c.shape[-1]))
            for each in (self.events, self.totals, self.factor)
        )
        flat = c.reshape(events.shape)
        return WeightedSum(events=events, totals=totals, c=flat, factor=factor, poisson=self.poisson)

    def weighted(self, weights: Floats) -> WeightedSum:
        """The average difference under each row of weights."""
        return self.combined(self.signs[:, :, None] * np.atleast_2d(weights).T)

    def variances_at(self, differences: Floats) -> Floats:
        """Each group's variance (columns) when it is fitted to each of the differences (rows)."""
        if self.is_two_risks and not differences.any():
            cases, people = self.events.sum(axis=0), self.totals.sum(axis=0)
            at_zero = cases * (people - cases) / (people - 1) / self.totals.prod(axis=0)
            return np.tile(np.maximum(at_zero, 1e-300), (differences.size, 1))
        each = self.each_group(differences.size)
        guess: Floats | float = np.nan
        if self.is_two_risks:
            guess = cubic_variance(self.events, self.totals, differences[:, None]).ravel()
        return each.variance_at(np.repeat(differences, self.size), guess).reshape(-1, self.size)

    def common_z(self, differences: Floats) -> Floats:
        """The stratified Miettinen–Nurminen statistic; at zero, the Cochran–Mantel–Haenszel test."""
        return (self.pooled - differences) / np.sqrt(self.variances_at(differences) @ self.weights**2)

    def common_interval(self, level: float) -> Interval:
        """The score interval for a difference that several groups share."""
        z, sides = z_for(level), np.array([-1.0, 1.0])
        room = np.maximum(self.bound - sides * self.pooled, 1e-300)

        def rising(u: Floats, lanes: Lanes) -> Floats:
            return gap(np.abs(self.common_z(self.pooled + sides[lanes] * np.exp(u))), z)

        guess = np.log(z * np.sqrt(self.each_group().starting_variance() @ self.weights**2))
        reach = np.exp(solve(rising, np.full(2, guess), -700, np.log(room), tolerance=1e-10))
        return self.interval(self.pooled, self.pooled - reach[0], self.pooled + reach[1])

    def weighted_interval(self, weights: Floats, level: float) -> Interval:
        """The score interval for a weighted average, where each group may have its own difference."""
        average = self.weighted(weights)
        low, high = average.limits(z_for(level))
        return self.interval(average.value[0], low[0], high[0])

    def interval(self, value: float, low: float, high: float) -> Interval:
        return Interval(*np.clip([value, low, high], -self.bound, self.bound).tolist())

    def q(self, weights: Floats) -> Floats:
        """The score test of equal differences (Laud 2017), over the groups that each row of weights uses."""
        weights = np.atleast_2d(weights)
        pooled = weights @ self.differences
        offsets = np.where(weights > 0, self.differences - pooled[:, None], 0.0)
        offsets[np.abs(offsets) < 1e-15 * np.abs(pooled[:, None])] = 0  # rounding noise
        q: Floats = (offsets**2 / self.variances_at(pooled)).sum(axis=1)
        return q

    def without(self, groups: NDArray[np.intp]) -> Floats:
        """One row of weights for leaving out each of the groups."""
        weights = np.tile(self.weights, (groups.size, 1))
        weights[np.arange(groups.size), groups] = 0
        scaled: Floats = weights / weights.sum(axis=1, keepdims=True)
        return scaled

    def headline_z(self, weights: Floats, differences: list[float]) -> Floats:
        """The headline method's statistic for each of the differences (rows) and weightings (columns)."""
        weighted = np.ones(len(weights), dtype=bool)
        if self.is_two_risks and self.size > 2:
            weighted = chi_square_p(self.q(weights), self.size - 2) < GROUPS_DIFFER_BELOW
        z = np.empty((len(differences), len(weights)))
        for row, difference in zip(z, differences, strict=True):
            variances = self.variances_at(np.array([difference]))[0]
            row[:] = (weights @ self.differences - difference) / np.sqrt(weights**2 @ variances)
            if weighted.any():
                row[weighted] = self.weighted(weights[weighted]).z_at(difference)
        return z
