"""How far to trust a finding: cautions, the E-value and, after random assignment, chances."""

import math
from collections.abc import Iterator

import numpy as np

from rdcore._analysis.effect import Comparison, Effect, ranged
from rdcore._results import Caution, Chances, Money, Projection
from rdcore._stats.posterior import Posterior
from rdcore._stats.ratios import e_value
from rdcore._study import LEFT_OUT, shows_cause

_FEW_EVENTS = 10
_FEW_CLUSTERS = 4
_LOPSIDED = 5
_SHARE_LEFT_OUT = 0.1
_FAR_BEYOND = 20


def cautions(comparison: Comparison, effect: Effect, projection: Projection | None) -> Iterator[Caution]:
    study, kind, sums = comparison.study, comparison.outcome.kind, comparison.sums
    if kind == "known_risks":
        return
    if effect.difference.limits and effect.difference.limits[0] == effect.difference.limits[1]:
        yield "zero_width"
    if any(
        events < _FEW_EVENTS or (kind != "rate" and total - events < _FEW_EVENTS) for events, total in sums
    ):
        yield "few_events"
    totals = [count.total for count in sums[:2]]
    units = [math.inf]
    if kind == "clusters":
        units = [sum(row[arm].total > 0 for row in comparison.cells) for arm in (0, 1)]
    elif study.clustering and kind != "rate":
        units = [total / study.clustering.size for total in totals]
    if min(units) < _FEW_CLUSTERS:
        yield "few_clusters"
    left_out = sum(note.count or 0 for note in study.notes if note.kind in LEFT_OUT)
    used = sum(note.count or 0 for note in study.notes if note.kind == "rows_used")
    if used and left_out >= _SHARE_LEFT_OUT * (used + left_out):
        yield "rows_left_out"
    if max(totals) >= _LOPSIDED * min(totals):
        yield "lopsided"
    if projection and projection.served >= _FAR_BEYOND * totals[0]:
        yield "far_projection"


def e_values(comparison: Comparison, effect: Effect) -> tuple[float, float] | None:
    value, low, high = effect.ratio
    if shows_cause(comparison.study, comparison.outcome) or math.isnan(value) or math.isnan(low):
        return None
    return e_value(value), 1.0 if low <= 1 <= high else e_value(low if low > 1 else high)


def chances(comparison: Comparison, effect: Effect, money: Money, smallest: float) -> Chances | None:
    """One table: the Jeffreys posterior. Otherwise the headline interval's own one-sided confidence."""
    if not shows_cause(comparison.study, comparison.outcome) or effect.below is None:
        return None
    strata, good, posterior = effect.strata, comparison.good, None
    bars = np.array([0.0, smallest, money.break_even or 0.0]) * good
    if strata and strata.is_two_risks and strata.size == 1:
        (x1, x2), (n1, n2) = strata.events[:, 0], strata.totals[:, 0]
        posterior = Posterior(x1, n1, x2, n2)
        below = posterior.below(bars).tolist()
    else:
        below = [effect.below(bar) for bar in bars.tolist()]
    helps, beats, pays = (1 - chance if good > 0 else chance for chance in below)
    return Chances(
        method="jeffreys" if posterior else "confidence",
        helps=helps,
        beats_threshold=beats if smallest else None,
        pays=None if money.break_even is None else pays,
        mean=float(posterior.mean) if posterior else None,
        credible=ranged(posterior.credible_interval(comparison.study.level)) if posterior else None,
    )
