"""Power and size for comparing two risks, by the normal approximation with no continuity correction."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from rdcore._stats.numeric import normal_cdf, solve, z_for


@dataclass(frozen=True, kw_only=True)
class Trial:
    comparison_risk: float
    ratio: float  # comparison people for each program person
    alpha: float  # two-sided
    design_effect: float

    def _spreads(self, program_risk: float) -> tuple[float, float]:
        p1, p2, k = program_risk, self.comparison_risk, self.ratio
        pooled = (p1 + k * p2) / (1 + k)
        null = math.sqrt(pooled * (1 - pooled) * (1 + 1 / k))
        return z_for(1 - self.alpha) * null, math.sqrt(p1 * (1 - p1) + p2 * (1 - p2) / k)

    def power(self, program_risk: float, program_size: float) -> float:
        """The chance of a clear result in the right direction."""
        critical, spread = self._spreads(program_risk)
        signal = abs(program_risk - self.comparison_risk) * math.sqrt(program_size / self.design_effect)
        return normal_cdf((signal - critical) / spread)

    def program_size(self, program_risk: float, power: float) -> float:
        critical, spread = self._spreads(program_risk)
        needed = (critical + NormalDist().inv_cdf(power) * spread) / (program_risk - self.comparison_risk)
        return needed**2 * self.design_effect

    def detectable_risk(self, program_size: float, power: float, *, higher: bool) -> float | None:
        """The program risk nearest the comparison's that reaches the power; None if no risk does."""
        room = float(higher) - self.comparison_risk

        def shortfall(share: float) -> float:
            return self.power(min(max(self.comparison_risk + share * room, 0), 1), program_size) - power

        if shortfall(1) < 0:
            return None
        share = solve(lambda x, _: np.array([shortfall(x[0])]), np.array([0.5]), 0.0, 1.0)[0]
        return self.comparison_risk + float(share) * room
