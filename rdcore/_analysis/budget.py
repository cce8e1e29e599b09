"""A projection laid out by fiscal year."""

import math

from rdcore._analysis.comparison import Comparison
from rdcore._analysis.fiscal import Budget, Line
from rdcore._analysis.reach import price_of
from rdcore._analysis.results import Projection


def budget_of(comparison: Comparison, projection: Projection | None) -> Budget | None:
    """None without a size and a cost per person, and for a risk factor, which serves nobody."""
    scenario, price = comparison.study.scenario, price_of(comparison)
    if projection is None or price is None or comparison.study.assumptions.exposure:
        return None
    gain, saving = projection.gain_per_person, scenario.saving_per_case(comparison.outcome_index)

    def line(served: float, saved_on: float, overhead: float) -> Line:
        """`saved_on` counts the people whose saving arrives now."""
        avoided = None if gain is None or saving is None else gain.scaled(saved_on * saving)
        return Line(
            served=served, cost=served * price + overhead, gain=gain and gain.scaled(served), avoided=avoided
        )

    served = [projection.full_size * share for share in scenario.yearly_shares]
    delayed, count = [0.0] * scenario.lag + served, len(served)
    overheads = [scenario.yearly_cost or 0.0] * count
    overheads[0] += projection.fixed_cost
    return Budget(
        first_year=scenario.first_year or 1,
        years=tuple(map(line, served, delayed, overheads)),
        total=line(projection.served, math.fsum(delayed[:count]), math.fsum(overheads)),
        later=line(0, math.fsum(delayed[count:]), 0),
        all_told=line(projection.served, projection.served, math.fsum(overheads)),
        gain_per_person=gain,
    )
