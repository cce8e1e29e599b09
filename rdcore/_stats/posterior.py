"""The Jeffreys posterior of a risk difference: an independent Beta(x + ½, n − x + ½) for each arm."""

import math
from typing import NamedTuple

import numpy as np

from rdcore._stats.interval import Interval
from rdcore._stats.numeric import Floats, logistic, solve

# Tanh-sinh quadrature on (0, 1), which copes with the steep ends that zero cells give.
_STEP = 1 / 8
_T = np.arange(-22, 23) * _STEP
_NODES = logistic(math.pi * np.sinh(_T))
_WEIGHTS = _STEP * math.pi * np.cosh(_T) * _NODES * (1 - _NODES)


class _Beta(NamedTuple):
    a: float
    b: float

    @property
    def mean(self) -> float:
        return self.a / (self.a + self.b)

    @property
    def variance(self) -> float:
        return self.mean * (1 - self.mean) / (self.a + self.b + 1)


def _below(wide: _Beta, narrow: _Beta, differences: Floats) -> Floats:
    """P(wide − narrow < d), integrated over the quantiles of the narrow one, between the kinks."""
    from scipy.special import betainc, betaincinv

    d = differences[:, None]
    start, stop = betainc(*narrow, np.clip(-d, 0, 1)), betainc(*narrow, np.clip(1 - d, 0, 1))
    risks = betaincinv(*narrow, np.minimum(start + (stop - start) * _NODES, 1))
    inner = betainc(*wide, np.clip(risks + d, 0, 1)) @ _WEIGHTS
    chance: Floats = np.clip((stop - start)[:, 0] * inner + 1 - stop[:, 0], 0, 1)
    return chance


class Posterior:
    def __init__(self, x1: float, n1: float, x2: float, n2: float) -> None:
        self._program, self._comparison = _Beta(x1 + 0.5, n1 - x1 + 0.5), _Beta(x2 + 0.5, n2 - x2 + 0.5)
        self.mean = self._program.mean - self._comparison.mean

    def below(self, differences: Floats) -> Floats:
        if self._program.variance >= self._comparison.variance:
            return _below(self._program, self._comparison, differences)
        return 1 - _below(self._comparison, self._program, -differences)

    def credible_interval(self, level: float) -> Interval:
        """The median and the equal-tailed limits."""
        from scipy.special import ndtri

        spread = math.sqrt(self._program.variance + self._comparison.variance)
        targets = ndtri([0.5, (1 - level) / 2, (1 + level) / 2])
        roots = solve(
            lambda z, lanes: (
                ndtri(np.clip(self.below(self.mean + z * spread), 1e-15, 1 - 1e-15)) - targets[lanes]
            ),
            targets,
            (-1 - self.mean) / spread,
            (1 - self.mean) / spread,
            tolerance=1e-7,
        )
        return Interval(*(self.mean + roots * spread).tolist())
