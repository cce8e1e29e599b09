"""People who were each seen for their own time → the two risks by any day. docs/methods.md has the method."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rdcore._people.compared import Compared, Fit, Risks, risks_of
from rdcore._people.window import DAYS_IN
from rdcore._stats.numeric import Floats
from rdcore._stats.survival import Survival
from rdcore._study import Cells
from rdcore._study.curve import MAX_MOMENTS, MAX_WINDOWS, Curve, Moment, NamedWindow

_DIGITS = 5  # of a point that is only drawn


class Followed:
    """Both arms' curves, under the weights of a fit or else under equal ones."""

    def __init__(self, people: Compared, fit: Fit | None = None) -> None:
        assert people.seen
        days, happened, self.windows = people.seen
        beyond = max(each.days for each in self.windows) + 1  # stands for every later day
        # Each person's cell, in a table of arm by outcome by day
        shape = 2, 2, beyond + 1
        self._cells = (2 * ~people.in_program + happened) * (beyond + 1) + np.minimum(days, beyond)
        self._fit, self._risks = fit, dict[int, Risks]()

        def summed(values: Floats | None) -> Floats:
            return np.bincount(self._cells, values, math.prod(shape)).reshape(shape).astype(float)

        sums = [summed(None)] * 3
        if fit:
            weights = fit.overlap.weights.take(fit.kinds)
            sums[1:] = summed(weights), summed(weights**2)
        self._arms = Cells.of(list(map(Survival, *sums)))

    def has_difference(self, day: int) -> bool:
        return all(arm.is_well_followed(day) for arm in self._arms)

    def risks(self, day: int) -> Risks:
        if day not in self._risks:
            variance = apart = sum(arm.variance(day) for arm in self._arms)
            if self._fit:
                overlap, kinds = self._fit
                own = np.array([arm.influence(day) for arm in self._arms]).take(self._cells)
                sums = (np.bincount(kinds, each).astype(float) for each in (own, own**2))
                variance = overlap.variance(*sums)
            risks, sizes = ([arm.risks[day] for arm in self._arms], [arm.size(day) for arm in self._arms])
            self._risks[day] = risks_of(risks, sizes, variance, apart)
        return self._risks[day]

    def at_window(self, day: int) -> Moment:
        found = self.risks(day).weighted if self.has_difference(day) else None
        moment = replace(self._on_the_way(day), followed=self._arms.map(lambda arm: int(arm.followed[day])))
        return replace(moment, risks=found.risks, sizes=found.sizes) if found else moment

    def _on_the_way(self, day: int) -> Moment:
        return Moment(
            day=day,
            risks=self._arms.map(lambda arm: round(float(arm.risks[day]), _DIGITS)),
            events=self._arms.map(lambda arm: int(arm.events[day])),
        )

    def curve(self, unweighted: "Followed | None") -> Curve:
        drawn = filter(self.has_difference, _drawn_days(self.windows))
        moments = {day: self._on_the_way(day) for day in drawn}
        moments |= {each.days: self.at_window(each.days) for each in self.windows}
        return Curve(
            windows=tuple(self.windows),
            moments=tuple(moments[day] for day in sorted(moments)),
            unweighted=unweighted.at_window(self.windows[0].days) if unweighted else None,
        )


def _drawn_days(windows: Sequence[NamedWindow]) -> list[int]:
    """Month by month, or by the week or the day where the longest window is short."""
    last = max(each.days for each in windows)
    step = 1 if last <= 31 else DAYS_IN["week"] if last < 180 else DAYS_IN["month"]
    step *= max(math.ceil(int(last / step) / (MAX_MOMENTS - MAX_WINDOWS)), 1)
    return [math.floor(step * count + 0.5) for count in range(1, int(last / step) + 1)]
