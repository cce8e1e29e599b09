"""Which groups' differences stand apart from the others'."""

import numpy as np

from rdcore._stats.numeric import z_for
from rdcore._stats.strata import GROUPS_DIFFER_BELOW, Strata

_MOST = 3


def standing_out(strata: Strata) -> set[int]:
    """The groups that differ from all the rest together, allowing for how many there are (Bonferroni).

    The most extreme is set aside before the next is judged, or it would make the others look odd.
    Each cell gets one more event and non-event, so that no small group seems precise.
    """
    padded = Strata(
        events=strata.events + 1, totals=strata.totals + (0 if strata.poisson else 2), poisson=strata.poisson
    )
    critical, found = z_for(1 - GROUPS_DIFFER_BELOW / strata.size), set[int]()
    rest = np.arange(strata.size)
    while len(rest) > 2 and len(found) < _MOST:
        own, variances, weights = strata.differences[rest], padded.wald_variances[rest], strata.weights[rest]
        others = weights.sum() - weights
        mean = (weights @ own - weights * own) / others
        spread = (weights**2 @ variances - weights**2 * variances) / others**2
        sizes = np.abs(own - mean) / np.sqrt(variances + np.maximum(spread, 0))
        if sizes.max() <= critical:
            break
        found.add(int(rest[sizes.argmax()]))
        rest = np.delete(rest, sizes.argmax())
    return found
