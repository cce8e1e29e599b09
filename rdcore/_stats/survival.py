"""Kaplan and Meier's (1958) estimate for one arm, with weights, and each person's influence on it."""

import numpy as np

from rdcore._stats.numeric import Floats

_FEWEST_FOLLOWED = 10


def _from_each_day(values: Floats) -> Floats:
    return np.cumsum(values[::-1])[::-1]


class Survival:
    """Someone who was last seen on a day was at risk on it."""

    def __init__(self, people: Floats, weights: Floats, squares: Floats) -> None:
        """Each has a column for each day, and two rows: those last seen on it, and those with the outcome.

        They hold the number of such people, the sum of their weights, and that of their squared weights.
        """
        self._weights, self._squares = weights, squares.sum()
        (lost, events), failing = people, weights[1]
        self.followed, self.events = _from_each_day(lost + events), np.cumsum(events)
        self._last_seen, at_risk = np.cumsum(lost), _from_each_day(weights.sum(axis=0))
        is_the_end = (events > 0) & (events == self.followed)
        has_left = (failing > 0) & ~is_the_end
        hazards = np.divide(failing, at_risk, out=is_the_end.astype(float), where=has_left)
        self.risks = 1 - np.cumprod(1 - hazards)
        self._steps = np.divide(1, at_risk - failing, out=np.zeros(len(failing)), where=has_left)
        self._drift = np.cumsum(hazards * self._steps)

    def is_well_followed(self, day: int) -> bool:
        """Whether enough people were still in sight for a range, or else nobody had been lost."""
        return bool(self.followed[day] >= _FEWEST_FOLLOWED or day == 0 or self._last_seen[day - 1] == 0)

    def influence(self, day: int) -> Floats:
        """That of one person in each cell. Where nobody is lost, this is their outcome less the risk."""
        days = np.arange(len(self.risks))
        own = np.outer([0, 1], (days <= day) * self._steps)
        found: Floats = (
            (1 - self.risks[day]) * self._weights.sum() * (own - self._drift[np.minimum(days, day)])
        )
        return found

    def variance(self, day: int) -> float:
        """Greenwood's, where the weights are equal."""
        weights = self._weights
        return float((weights * self.influence(day) ** 2).sum() * self._squares / weights.sum() ** 3)

    def size(self, day: int) -> float:
        """Of a plain sample that would be as precise."""
        risk = self.risks[day]
        if 0 < risk < 1:
            return float(risk * (1 - risk) / self.variance(day))
        return float(self.followed[0 if risk else day])
