"""What a range says: a benefit, a harm, too little to matter, or that the study cannot tell."""

from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.results import Verdict
from rdcore._stats.interval import Interval


def smallest_difference(comparison: Comparison, effect: Effect) -> float:
    """The manager's own, or a tenth of the comparison rate (of its complement, if that is smaller)."""
    if comparison.goal.smallest_difference is not None:
        return comparison.goal.smallest_difference
    rate = effect.risks.comparison
    return float(rate if comparison.kind.has_person_time else min(rate, 1 - rate)) / 10


def verdict_of(difference: Interval, benefit_sign: int, smallest: float) -> Verdict | None:
    """The verdict, or None where there is no range."""
    if difference.limits is None:
        return None
    if not difference.holds_zero:
        return "benefit" if difference.low * benefit_sign > 0 else "harm"
    return "negligible" if -smallest < difference.low < difference.high < smallest else "unclear"
