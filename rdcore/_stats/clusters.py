"""The cluster-level analysis: each school or clinic is one observation."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rdcore._stats.interval import Interval
from rdcore._stats.numeric import Floats, t_for
from rdcore._stats.ratios import divide

_FEWEST_EFFECTIVE = 3  # with fewer, the t multiplier gives a range that spans everything


class Welch(NamedTuple):
    difference: Interval
    ratio: Interval
    error: float = math.nan
    df: float = math.nan
    p_value: float = math.nan


def t_cdf(t: float, df: float) -> float:
    from scipy.special import stdtr

    return float(stdtr(df, t))


class ArmMean(NamedTuple):
    mean: float
    variance: float  # of the mean
    clusters: float  # as many of one size as would carry the same information


def mean_of_clusters(risks: Floats) -> ArmMean:
    """The average of the clusters' risks: each cluster counts once."""
    varies = risks.size > 1 and np.ptp(risks) > 0
    return ArmMean(float(risks.mean()), float(risks.var(ddof=1)) / risks.size if varies else 0.0, risks.size)


def mean_of_people(events: Floats, totals: Floats) -> ArmMean:
    """All events over all people, with the variance from leaving out one cluster at a time.

    Unlike the usual sandwich variance, this jackknife stays honest when one cluster is most of an arm
    (MacKinnon, Nielsen and Webb 2023). Unequal sizes also cost degrees of freedom. With clusters of
    one size it equals `mean_of_clusters`.
    """
    mean, k = float(events.sum() / totals.sum()), events.size
    if k < 2 or not np.ptp(events / totals):
        return ArmMean(mean, 0.0, k)
    without_each = (events.sum() - events) / (totals.sum() - totals)
    variance = (k - 1) / k * float(((without_each - mean) ** 2).sum())
    effective = float(totals.sum() ** 2 / (totals @ totals))
    return ArmMean(mean, variance, max(effective, min(k, _FEWEST_EFFECTIVE)))


def welch(program: ArmMean, comparison: ArmMean, level: float) -> Welch:
    """The difference and ratio of two arms' means, by Welch's t.

    The ratio's limits come from the delta method on its logarithm. There are no limits with fewer
    than two clusters in an arm, or with no variation at all.
    """
    (first, v1, k1), (second, v2, k2) = program, comparison
    difference, ratio = first - second, divide(first, second)
    if min(k1, k2) < 2 or not (v1 or v2):
        return Welch(Interval(difference), Interval(ratio))
    error = math.sqrt(v1 + v2)
    df = (v1 + v2) ** 2 / (v1**2 / (k1 - 1) + v2**2 / (k2 - 1))
    t = t_for(level, df)
    margin = math.nan
    if first and second:
        margin = math.exp(min(t * math.sqrt(v1 / first**2 + v2 / second**2), 600))
    interval = Interval(difference, max(difference - t * error, -1), min(difference + t * error, 1))
    p_value = 2 * t_cdf(-abs(difference) / error, df)
    return Welch(interval, Interval(ratio, ratio / margin, ratio * margin), error, df, p_value)


def intracluster_correlation(arms: Sequence[tuple[Floats, Floats]]) -> float:
    """The analysis-of-variance estimate within arms (Donner and Klar 2000), or nan if there is none.

    Each arm is its clusters' events and totals.
    """
    clusters, people = sum(n.size for _, n in arms), sum(n.sum() for _, n in arms)
    if not len(arms) < clusters < people:
        return math.nan
    df = clusters - len(arms)
    between = sum(n @ (x / n - x.sum() / n.sum()) ** 2 for x, n in arms) / df
    within = sum((x * (1 - x / n)).sum() for x, n in arms) / (people - clusters)
    size = (people - sum(n @ n / n.sum() for _, n in arms)) / df
    return divide(float(between - within), float(between + (size - 1) * within))
