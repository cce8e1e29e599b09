"""How far apart two groups are in one trait, in standard deviations, and whether chance could do that."""

import math

_FEWEST = 10  # in a cell, for Cox's index
_LOGISTIC_SCALE = 1.65


def hedges_g(difference: float, pooled_sd: float, people: int) -> float | None:
    """The difference between two means over their pooled SD, less its bias in small samples."""
    return (1 - 3 / (4 * people - 9)) * difference / pooled_sd if pooled_sd > 0 else None


def cox_index(x1: float, n1: float, x2: float, n2: float) -> float | None:
    """The same for two shares. None where a cell is too small to give one."""
    if min(x1, n1 - x1, x2, n2 - x2) < _FEWEST:
        return None
    return math.log(x1 * (n2 - x2) / (x2 * (n1 - x1))) / _LOGISTIC_SCALE


def share_z(x1: float, n1: float, x2: float, n2: float) -> float:
    """The size of z for two shares, corrected for continuity. It is 0 where too few are expected to tell."""
    pooled, spread = (x1 + x2) / (n1 + n2), 1 / n1 + 1 / n2
    if min(pooled, 1 - pooled) * min(n1, n2) < 5:
        return 0.0
    return max(abs(x1 / n1 - x2 / n2) - spread / 2, 0) / math.sqrt(pooled * (1 - pooled) * spread)
