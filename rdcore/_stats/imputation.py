"""Places by period: the imputation estimate of Borusyak, Jaravel and Spiess (2024).

Risk without the program is a figure for the place plus a figure for the period. The places' figures drop out
of the normal equations, and what is left is a sum over places. So leaving one out is a subtraction.
"""

from functools import cached_property
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rdcore._stats.numeric import Floats

Mask = NDArray[np.bool_]
_CHUNK = 2_000_000  # numbers in one batch of matrices
_NOISE = 1e-10


class Spread(NamedTuple):
    error: float
    df: int


def _share(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.zeros(np.broadcast(part, whole).shape), where=whole > 0)


def jackknife(others: Floats, whole: float) -> float:
    """The standard error, from the estimates without each place in turn."""
    return float(np.sqrt((len(others) - 1) / len(others) * np.sum((others - whole) ** 2)))


class Panel:
    """A row for each place, every one of which has some period before its start."""

    def __init__(self, events: Floats, people: Floats, starts: Floats) -> None:
        self.events: Final = events
        self.people: Final = people  # 0 where there are no data
        self.starts: Final = starts  # a column. A place that never began has the number of periods
        self._since: Final[Floats] = np.arange(people.shape[1]) - starts
        self.without: Final[Floats] = people * (self._since < 0)  # the people without the program
        self.is_compared: Final[Mask] = self.without.sum(axis=0) > 0  # the periods that have some of them
        self.served: Final[Floats] = (people - self.without) * self.is_compared
        self.risks: Final = _share(events, people)

        self._weights: Final = _share(self.without, self.without.sum(axis=1, keepdims=True))
        # Each risk, less its place's average without the program.
        self._centred: Final[Floats] = self.risks - (self._weights * self.risks).sum(axis=1, keepdims=True)
        self._matrix: Final[Floats] = np.diag(self.without.sum(axis=0)) - self.without.T @ self._weights
        self._sums: Final[Floats] = (self.without * self._centred).sum(axis=0)
        self._by_period, unknown = self._solved(self._matrix[None], self._sums[None])
        # Each risk, less the one that was to be expected without the program.
        self.gaps: Final = self._gaps(self._by_period)

        # Row t is what period t's part of the estimate takes from each period's figure.
        self._contrasts: Final[Floats] = np.diag(self.served.sum(axis=0)) - self.served.T @ self._weights
        untold = self._contrasts.sum(axis=0) @ unknown[0]
        # False where nothing links the periods before a start to those after it.
        self.has_estimate: Final = bool(self.served.any() and abs(untold).max() < 1e-6 * self.served.sum())

    def _solved(self, matrices: Floats, sums: Floats) -> tuple[Floats, Floats]:
        """The periods' figures, and for each system the directions that it cannot tell."""
        sizes, directions = np.linalg.eigh(matrices)
        is_known = sizes > _NOISE * self.without.sum(axis=0).max()
        along = _share(np.einsum("gtk,gt->gk", directions, sums), sizes * is_known)
        return np.einsum("gtk,gk->gt", directions, along), directions * ~is_known[:, None, :]

    def _gaps(self, by_period: Floats) -> Floats:
        found: Floats = self._centred - by_period + (self._weights * by_period).sum(axis=1, keepdims=True)
        return found

    @cached_property
    def program_risk(self) -> float:
        return float(np.average(self.risks, weights=self.served))

    @cached_property
    def difference(self) -> float:
        return float(np.average(self.gaps, weights=self.served))

    @cached_property
    def sides(self) -> tuple[int, int]:
        """The places with the program, and those without it in a period when another had it."""
        compared = self.without[:, self.served.any(axis=0)]
        return int(self.served.any(axis=1).sum()), int(compared.any(axis=1).sum())

    @cached_property
    def _without_each(self) -> tuple[Floats, Mask, Mask]:
        """Without each place: the periods' figures, the periods that remain, and whether that can be told."""
        places, periods = self.people.shape
        remain = (self.without > 0).sum(axis=0) - (self.without > 0) > 0
        own = self.served * remain
        contrasts = remain @ self._contrasts - own + own.sum(axis=1, keepdims=True) * self._weights
        fits, untold = [], []
        for part in np.array_split(np.arange(places), min(1 + places * periods**2 // _CHUNK, places)):
            without = self.without[part]
            shares = without[:, :, None] * (np.eye(periods) - self._weights[part, None, :])
            fit, unknown = self._solved(self._matrix - shares, self._sums - without * self._centred[part])
            fits.append(fit)
            untold.append(abs(np.einsum("gt,gtk->gk", contrasts[part], unknown)).max(axis=1))
        return np.concatenate(fits), remain, np.concatenate(untold) < 1e-6 * self.served.sum()

    @cached_property
    def left_out(self) -> tuple[Floats, Floats] | None:
        """The program's risk and the difference without each place, or None if some place is needed."""
        by_period, remain, can_tell = self._without_each

        def of_others(values: Floats) -> Floats:
            found: Floats = (((self.served * values).sum(axis=0) - self.served * values) * remain).sum(axis=1)
            return found

        people = of_others(np.ones(1))
        if not (can_tell.all() and people.all()):
            return None
        everybody = (self.served * self._centred).sum(axis=0) - by_period @ self._contrasts.T
        gaps = ((everybody - self.served * self._gaps(by_period)) * remain).sum(axis=1)
        return of_others(self.risks) / people, gaps / people

    def spread(self) -> Spread | None:
        if self.left_out is None:
            return None
        return Spread(jackknife(self.left_out[1], self.difference), min(self.sides) - 1)

    def placebo_spread(self, fewest: int) -> Spread | None:
        """For a few places with the program: pretend that each place which never had it was one of them.

        A smaller place swings more, so each larger one's swing is scaled up as if chance alone had made it.
        """
        errors = self._gaps(self._without_each[0])
        began = np.flatnonzero(self.served.any(axis=1))
        needed = self.people[began].any(axis=0) & self.is_compared
        others = np.flatnonzero((self._since[:, -1] < 0) & self.people[:, needed].all(axis=1))
        if len(others) < fewest:
            return None
        shares = self.served[began].sum(axis=1) / self.served.sum()
        contrasts = _share(self.served[began], self.served[began].sum(axis=1, keepdims=True))
        contrasts = contrasts - self._weights[began]
        swings = errors[others] @ contrasts.T
        chance = _share(np.ones(1), self.people) @ (contrasts**2).T
        scale = np.maximum(chance[began].diagonal() / chance[others], 1)
        own = shares**2 @ (swings**2 * scale).mean(axis=0)
        # All are set against the same places, whose own swings therefore do not average out.
        sizes = self.people[others].sum(axis=1) / self.people[others].sum()
        shared = (1 - shares @ shares) * (sizes**2 @ (swings @ shares) ** 2)
        return Spread(float(np.sqrt(own + shared)), len(others) - 1)

    @cached_property
    def falling_back(self) -> float:
        """The gap to be expected with no program, had places been picked for their earlier figures.

        Part of each one's level is chance, which does not last: that part, by empirical Bayes.
        """
        people, free = self.without.sum(axis=1), np.count_nonzero(self.without) - self.is_compared.sum() + 1
        levels = (self._weights * (self.risks - self._by_period)).sum(axis=1)
        chance = (self.without * self.gaps**2).sum() / max(free - len(people), 1) / people
        fading = _share(chance, chance + max(levels.var(ddof=1) - chance.mean(), 0))
        falls = fading * (levels.mean() - levels)
        others = self.without @ self.served.any(axis=0)
        return float(np.average(falls, weights=self.served.sum(axis=1)) - np.average(falls, weights=others))

    def by_time_since(self, fewest: int) -> list[tuple[int, float, Spread | None]]:
        """The gap in each period before and since the start, with its spread where enough places show it."""
        by_period, _, _ = self._without_each
        own_gaps, found = self._gaps(by_period), []
        people = self.people * self.is_compared * self.served.any(axis=1, keepdims=True)
        comparisons = (self.without > 0).sum(axis=0)
        for step in np.unique(self._since[people > 0]):
            weights = people * (self._since == step)
            each, gap = weights.sum(axis=1), float(np.average(self.gaps, weights=weights))
            places = min(np.count_nonzero(each), comparisons[weights.any(axis=0)].min())
            spread = None
            if places >= fewest:
                contrast = weights.sum(axis=0) - each @ self._weights
                everybody = (weights * self._centred).sum() - by_period @ contrast
                sums = everybody - (weights * own_gaps).sum(axis=1)
                spread = Spread(jackknife(sums / (each.sum() - each), gap), int(places) - 1)
            found.append((int(step), gap, spread))
        return found

    def pretending(self) -> "Panel | None":
        """The rows without the program, as if each place had begun half of its earlier periods sooner."""
        periods = self.people.shape[1]
        starts = np.where(self.starts < periods, self.starts - self.starts // 2, periods)
        return usable(self.events * (self.without > 0), self.without, starts)[0]


def usable(events: Floats, people: Floats, starts: Floats) -> tuple[Panel | None, Mask]:
    """The panel of those places that have a period before their start, and which those are."""
    kept = (people * (np.arange(people.shape[1]) < starts)).sum(axis=1) > 0
    panel = Panel(events[kept], people[kept], starts[kept]) if kept.any() else None
    return (panel if panel and panel.has_estimate else None), kept
