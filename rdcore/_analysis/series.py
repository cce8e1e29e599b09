"""Places by period: the estimate, its range over places, and whether they were already drifting apart."""

import math
from functools import cached_property
from typing import Final

import numpy as np

from rdcore._analysis.details import PlaceLine, Places
from rdcore._stats.imputation import Spread, jackknife, usable
from rdcore._stats.interval import Interval
from rdcore._stats.numeric import Floats, t_for
from rdcore._study import Cells, Count, Study
from rdcore._study.screening import Drift, Screening
from rdcore._study.series import FEWEST_PLACES, Bounds, Series, Trend


def _tidy(value: float) -> float:
    """The fit leaves a speck where the true figure is 0."""
    return value if abs(value) > 1e-12 else 0.0


def _rates(events: Floats, people: Floats | int = 1) -> tuple[float | None, ...]:
    """None where there are no people, or no figure."""
    rates = events / np.where(people > 0, people, np.nan)
    return tuple(None if math.isnan(each) else _tidy(each) for each in rates.tolist())


def _is_clear(bounds: Bounds) -> bool:
    return len(bounds) > 1 and not bounds[1] <= 0 <= bounds[2]


class Fit:
    def __init__(self, series: Series, level: float) -> None:
        self.series: Final = series
        self.level: Final = level
        starts = [[len(series.periods) if each is None else each] for each in series.starts]
        events, people = np.array(series.events, float), np.array(series.totals, float)
        self._arrays: Final = events, people, np.array(starts, float)
        panel, self._is_usable = usable(*self._arrays)
        self._has_comparison: Final = panel is not None
        # No panel with nothing to compare with, or where the others' trend would lead below zero cases.
        is_possible = panel and 0 <= round(panel.program_risk - panel.difference, 12) <= 1
        self.panel: Final = panel if is_possible else None
        self.is_by_placebo: Final = self.panel is not None and self.panel.sides[0] < FEWEST_PLACES

    @cached_property
    def spread(self) -> Spread | None:
        if self.panel is None or self.panel.sides[1] < FEWEST_PLACES:
            return None
        found = self.panel.placebo_spread(FEWEST_PLACES) if self.is_by_placebo else self.panel.spread()
        return found if found and found.error > 1e-12 else None

    def bounds(self, value: float, spread: Spread | None) -> Bounds:
        if spread is None:
            return (_tidy(value),)
        margin = t_for(self.level, spread.df) * spread.error
        return tuple(map(_tidy, (value, value - margin, value + margin)))

    def ratio(self, *, of_odds: bool) -> Interval:
        """Recorded over expected. Its range comes from the same leaving out, on the scale of logarithms."""
        panel = self.panel
        if panel is None:
            return Interval()
        others = (self.spread and not self.is_by_placebo and panel.left_out) or ((), ())
        recorded = np.append(others[0], panel.program_risk)
        risks = np.array([recorded, recorded - np.append(others[1], panel.difference)])
        if not ((risks > 0) & (risks < 1)).all():
            return Interval()
        logs = np.subtract(*np.log(risks / (1 - risks) if of_odds else risks))
        spread = self.spread if logs[1:].size else None
        spread = spread and Spread(jackknife(logs[:-1], logs[-1]), spread.df)
        return Interval(*(math.exp(min(each, 700)) for each in self.bounds(logs[-1], spread)))

    @cached_property
    def drift(self) -> Bounds:
        earlier = self.panel.pretending() if self.panel else None
        spread = earlier.spread() if earlier and min(earlier.sides) >= FEWEST_PLACES else None
        return self.bounds(earlier.difference, spread) if earlier and spread else ()

    @cached_property
    def _began(self) -> np.ndarray:
        """The places whose line is drawn."""
        _, people, starts = self._arrays
        began: np.ndarray = (people * (np.arange(people.shape[1]) >= starts)).sum(axis=1) > 0
        if self.panel:
            began[self._is_usable] &= self.panel.served.any(axis=1)
        return began & self._is_usable if self.panel else began

    @cached_property
    def _expected(self) -> Floats:
        found = np.full(self._arrays[0].shape, np.nan)
        if panel := self.panel:
            is_known = (panel.people > 0) & panel.is_compared
            found[self._is_usable] = np.where(is_known, panel.risks - panel.gaps, np.nan)
        return found

    def sums(self, *, by_time_since: bool = False) -> list[Count]:
        """The counts behind each point of a chart."""
        events, people, starts = (each[self._began] for each in self._arrays)
        steps = np.arange(people.shape[1]) - starts * by_time_since
        return [Count(events[steps == step].sum(), people[steps == step].sum()) for step in np.unique(steps)]

    @cached_property
    def trend(self) -> Trend:
        (events, people, starts), panel = (each[self._began] for each in self._arrays), self.panel
        expected = np.where(people > 0, self._expected[self._began], 0) * people
        since = panel.by_time_since(FEWEST_PLACES) if panel else []
        difference = self.bounds(panel.difference, self.spread) if panel else ()
        return Trend(
            periods=self.series.periods,
            starts=tuple(map(int, np.unique(starts))),
            sides=panel.sides if panel else (len(starts), 0),
            recorded=_rates(events.sum(axis=0), people.sum(axis=0)),
            expected=_rates(expected.sum(axis=0), people.sum(axis=0)) if panel else (),
            since=tuple((step, self.bounds(gap, spread)) for step, gap, spread in since),
            so_far=tuple(each * self.served.total for each in difference),
            drift=self.drift,
            has_estimate=panel is not None,
        )

    @cached_property
    def served(self) -> Count:
        """Everybody in the places and periods with the program that are compared."""
        if self.panel is None:
            return Count(0, 0)
        people = self.panel.served
        return Count(round(self.panel.events[people > 0].sum()), round(people.sum()))

    def _drifts_alone(self) -> bool:
        """The same test for too few places to have a range of their own. It can fail them, and never pass."""
        earlier = self.panel.pretending() if self.panel and self.is_by_placebo else None
        spread = earlier.placebo_spread(FEWEST_PLACES) if earlier else None
        return bool(earlier and spread and _is_clear(self.bounds(earlier.difference, spread)))

    def _may_be_falling_back(self) -> bool:
        """Whether the earlier periods are too few to rule out that a clear gap is a bad spell's end."""
        if self.panel is None or self.before is not None:
            return False
        gap, falls = self.panel.difference, self.panel.falling_back
        is_much_of_it = falls * gap > gap**2 / 4
        is_clear, stays_clear = (_is_clear(self.bounds(each, self.spread)) for each in (gap, gap - falls))
        return is_much_of_it and is_clear and not stays_clear

    def _state_of_drift(self) -> Drift:
        if self.panel is None:
            return "impossible" if self._has_comparison else "no_comparison"
        if not self.drift:
            return "found" if self._drifts_alone() else "untested"
        is_weak = self.drift[1] <= self.panel.difference <= self.drift[2]
        return "found" if _is_clear(self.drift) else "weak" if is_weak else "none"

    @cached_property
    def before(self) -> Cells[Count] | None:
        """Where places have only one period before their start: both sides' counts in that period."""
        panel = self.panel
        began = panel.served.any(axis=1) if panel else None
        if panel is None or began is None or (panel.without[began] > 0).sum() >= 2 * began.sum():
            return None
        periods = panel.without[began].any(axis=0)
        events, people = (panel.events * (panel.without > 0))[:, periods], panel.without[:, periods]
        return Cells.of([Count(events[side].sum(), people[side].sum()) for side in (began, ~began)])

    @property
    def facts(self) -> Screening:
        may_fall_back = self._may_be_falling_back()
        return Screening(
            apart_before=may_fall_back,
            drift=self._state_of_drift(),
            has_earlier_periods=self.panel is not None and self.before is None and not may_fall_back,
            fewest_places=0 if self.panel is None else 1 if self.spread is None else 2,
        )

    def places(self, study: Study) -> Places:
        (events, people, _), panel = self._arrays, self.panel
        names = [each.name for each in study.evidence.groups]
        recorded, expected = map(_rates, events, people), map(_rates, self._expected)
        dropped = ~panel.is_compared & people.any(axis=0) if panel else np.zeros(0)
        return Places(
            trend=self.trend,
            lines=tuple(map(PlaceLine, names, self.series.starts, recorded, expected)),
            began_too_early=tuple(names[at] for at in np.flatnonzero(~self._is_usable) if panel),
            all_had_begun=tuple(self.series.periods[at] for at in np.flatnonzero(dropped)),
            served=self.served,
        )


def fit_of(series: Series, level: float) -> Fit:
    if level not in series.kept:
        series.kept.clear()
        series.kept[level] = Fit(series, level)
    found: Fit = series.kept[level]
    return found
