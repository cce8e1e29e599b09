"""A plan by fiscal year, as plain numbers. Nothing here is discounted."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from rdcore._stats.interval import Interval
from rdcore._study import Payer


@dataclass(frozen=True, kw_only=True)
class Line:
    """One year, or several added up. A positive `gain` or `net` is good."""

    served: float
    cost: float
    gain: Interval | None  # None: no figure can be given
    avoided: Interval | None  # None also where a case has no cost

    @property
    def net(self) -> Interval | None:
        return self.avoided and self.avoided.scaled(1, -self.cost)

    def borne_by(self, payer: Payer) -> "Line":
        avoided = self.avoided and self.avoided.scaled(payer.saving_share)
        return Line(served=self.served, cost=self.cost * payer.cost_share, gain=self.gain, avoided=avoided)


@dataclass(frozen=True, kw_only=True)
class Budget:
    first_year: int
    years: tuple[Line, ...]
    total: Line
    later: Line  # what arrives after the last year, at no further cost
    all_told: Line
    gain_per_person: Interval | None

    def _nets(self, end: str) -> list[float]:
        return [getattr(line.net, end) for line in self.years if line.net]

    def covers_cost_from(self) -> int | None:
        """The position of the year from which each year's savings cover its cost, at the middle estimate."""
        return _stays_ahead_from(self._nets("value"))

    def pays_back_in(self, end: str = "value") -> int | None:
        """The position of the year from which savings so far cover all the cost so far."""
        return _stays_ahead_from(list(accumulate(self._nets(end))))


def _stays_ahead_from(nets: Sequence[float]) -> int | None:
    """A year in which nothing happens is not ahead."""
    last_behind = max((at for at, net in enumerate(nets) if not net >= 0), default=-1)
    return next((at for at in range(last_behind + 1, len(nets)) if nets[at] > 0), None)
