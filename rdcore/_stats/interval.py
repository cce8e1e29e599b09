"""A value with its limits: the one such type inside rdcore."""

import math
from typing import NamedTuple


class Interval(NamedTuple):
    """An undefined number is nan, and an unbounded one is inf. No output ever shows either."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan

    @property
    def limits(self) -> tuple[float, float] | None:
        """The two limits, or None where the design gives no range."""
        return None if math.isnan(self.low) else (self.low, self.high)

    @property
    def ends(self) -> tuple[float, float]:
        """The least and the most that it could be. With no range, both are the value."""
        return self.limits or (self.value, self.value)

    @property
    def holds_zero(self) -> bool:
        return self.low <= 0 <= self.high

    def scaled(self, times: float, plus: float = 0.0) -> "Interval":
        """The interval multiplied and then shifted, with its limits still in order."""
        value, low, high = self
        if math.isnan(low):
            return Interval(value * times + plus)
        if times < 0:
            low, high = high, low
        return Interval(value * times + plus, low * times + plus, high * times + plus)

    def less(self, other: "Interval") -> "Interval":
        """The difference of two independent estimates, from their own limits (MOVER; Zou and Donner 2008)."""
        value = self.value - other.value
        below = math.hypot(self.value - self.low, other.high - other.value)
        above = math.hypot(self.high - self.value, other.value - other.low)
        return Interval(value, value - below, value + above)
