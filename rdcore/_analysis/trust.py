"""How far to trust a finding: cautions, the E-value and, after random assignment, chances."""

import math

import numpy as np

from rdcore._analysis.between_clusters import cluster_counts
from rdcore._analysis.comparison import Comparison, Effect, around
from rdcore._analysis.participants import exceeds_study
from rdcore._analysis.results import Caution, Chances, EValue, Money, Projection
from rdcore._analysis.verdicts import is_contested
from rdcore._stats.posterior import Posterior
from rdcore._stats.ratios import e_value
from rdcore._study import LEFT_OUT

_FEW_EVENTS = 10
_FEW_CLUSTERS = 4
_LOPSIDED = 5
_SHARE_LEFT_OUT = 0.1
_FAR_BEYOND = 20


def cautions(comparison: Comparison, effect: Effect, projection: Projection | None) -> tuple[Caution, ...]:
    """The reasons for care that the data themselves show."""
    sizes, is_stretched = comparison.sizes, exceeds_study(comparison, comparison.planned_uptake)
    if sizes is None:
        return ("higher_uptake",) if is_stretched else ()
    studied = sizes.program * (comparison.took_part.program if comparison.took_part else 1)
    smaller, larger = sorted([sizes.program, sizes.comparison])
    counts: list[float] = [count.events for count in comparison.sums or ()]
    if not comparison.kind.has_person_time:
        counts += [total - events for events, total in comparison.sums or ()]
    clusters = math.inf  # in the arm with fewer, unless people were assigned singly
    if comparison.kind.has_one_arm_per_group:
        clusters = min(map(len, cluster_counts(comparison))) or comparison.group_count // 2
    elif comparison.clustering and not comparison.kind.has_person_time:
        clusters = smaller / comparison.clustering.size
    used, left_out = comparison.study.recipe.rows("rows_used"), comparison.study.recipe.rows(*LEFT_OUT)
    served = projection.served if projection and comparison.is_fair else -math.inf
    applies: dict[Caution, bool] = {
        "zero_width": effect.difference.low == effect.difference.high,
        "few_events": any(count < _FEW_EVENTS for count in counts),
        "few_clusters": clusters < _FEW_CLUSTERS,
        "rows_left_out": used > 0 and left_out >= _SHARE_LEFT_OUT * (used + left_out),
        "lopsided": larger >= _LOPSIDED * smaller,
        "far_projection": served >= _FAR_BEYOND * studied,
        "higher_uptake": is_stretched,
    }
    return tuple(caution for caution, holds in applies.items() if holds)


def e_value_of(comparison: Comparison, effect: Effect) -> EValue | None:
    """How strong a hidden factor would have to be, where the design leaves room for one."""
    ratio = effect.risk_ratio
    if comparison.shows_cause or math.isnan(ratio.value) or ratio.limits is None:
        return None
    if comparison.study.evidence.published or comparison.kind.has_periods:  # their doubts are others
        return None
    nearest_to_one = min(max(1.0, ratio.low), ratio.high)
    return EValue(value=e_value(ratio.value), limit=e_value(nearest_to_one))


def chances(comparison: Comparison, effect: Effect, money: Money, smallest: float) -> Chances | None:
    """The chances that the program helps, helps enough, and pays.

    One table of risks has a Jeffreys posterior. Otherwise they are the interval's own one-sided confidence.
    """
    if not comparison.shows_cause or effect.confidence_below is None or is_contested(effect):
        return None
    if comparison.wanted is None:
        return None
    strata, posterior = effect.strata, None
    if strata and strata.is_two_risks and strata.size == 1:
        (x1, x2), (n1, n2) = strata.events[:, 0], strata.totals[:, 0]
        posterior = Posterior(x1, n1, x2, n2)
    # The gains to beat, as differences. Money follows people, where their view is not the clusters'.
    bars = np.array([0.0, smallest, (money.break_even or 0.0) * comparison.take_up]) * comparison.benefit_sign
    if posterior:
        below = posterior.below(bars)
    else:
        assert effect.for_people.confidence_below
        below = np.array(
            [*map(effect.confidence_below, bars[:2]), effect.for_people.confidence_below(bars[2])]
        )
    helps, beats, pays = (1 - below if comparison.wanted else below).tolist()
    return Chances(
        method="jeffreys" if posterior else "confidence",
        helps=helps,
        beats_threshold=beats if smallest else None,
        pays=None if money.break_even is None else pays,
        mean=float(posterior.mean) if posterior else None,
        credible=around(posterior.credible_interval(comparison.level)) if posterior else None,
    )
