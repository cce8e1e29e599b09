"""The cluster-level analysis: each school or clinic is one observation."""

import math
from typing import NamedTuple

import numpy as np

from rdcore._stats.interval import Interval
from rdcore._stats.numeric import Floats, t_for
from rdcore._stats.ratios import divide


class Welch(NamedTuple):
    difference: Interval
    ratio: Interval
    error: float = math.nan
    df: float = math.nan
    p_value: float = math.nan


def t_cdf(t: float, df: float) -> float:
    from scipy.special import stdtr

    return float(stdtr(df, t))


def welch(program: Floats, comparison: Floats, level: float) -> Welch:
    """Compare the unweighted means of the clusters' risks, by Welch's t.

    The ratio's limits come from the delta method on its logarithm. There are no limits with fewer
    than two clusters in an arm, or with no variation at all.
    """
    arms, nan = (program, comparison), math.nan
    first, second = (float(risks.mean()) for risks in arms)
    difference, ratio = first - second, divide(first, second)
    if min(program.size, comparison.size) < 2 or not (np.ptp(program) or np.ptp(comparison)):
        return Welch(Interval(difference, nan, nan), Interval(ratio, nan, nan))
    v1, v2 = (float(risks.var(ddof=1)) / risks.size for risks in arms)
    error = math.sqrt(v1 + v2)
    df = (v1 + v2) ** 2 / (v1**2 / (program.size - 1) + v2**2 / (comparison.size - 1))
    t = t_for(level, df)
    margin = math.exp(min(t * math.sqrt(v1 / first**2 + v2 / second**2), 600)) if first and second else nan
    return Welch(
        Interval(difference, max(difference - t * error, -1), min(difference + t * error, 1)),
        Interval(ratio, ratio / margin, ratio * margin),
        error,
        df,
        2 * t_cdf(-abs(difference) / error, df),
    )
