"""What a range says: a benefit, a harm, too little to matter, or that the study cannot tell."""

import math

from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.money import break_even_difference
from rdcore._analysis.results import Verdict
from rdcore._stats.interval import Interval
from rdcore._study import Summary

_MOST_MOVEMENT = 0.25  # standard errors, by which protection may move a difference


def _usual_smallest(comparison: Comparison, effect: Effect) -> float:
    """A tenth of the comparison rate, or of its complement if that is smaller."""
    if effect.risks:
        rate = effect.risks.comparison
        return float(rate if comparison.kind.has_person_time else min(rate, 1 - rate)) / 10
    # The rate was withheld, but the result says whether its range lay within that bound.
    outcome, limits = comparison.outcome, effect.difference.limits
    if isinstance(outcome, Summary) and outcome.reported[comparison.program].negligible and limits:
        return math.nextafter(max(map(abs, limits)), math.inf)
    return 0.0


def smallest_difference(comparison: Comparison, effect: Effect) -> float:
    """The smallest difference that matters. One large enough to pay for the program always does."""
    own = comparison.study.assumptions.goals[comparison.outcome_index].smallest_difference
    if own is None or effect.risks is None:
        own = min(_usual_smallest(comparison, effect), own or math.inf)
    break_even = break_even_difference(comparison)
    return own if break_even is None else min(own, break_even * comparison.take_up)


def clear_verdict(sign: float, wanted: bool | None) -> Verdict:
    """The name of a difference of this sign whose range leaves out zero."""
    if wanted is None:
        return "more" if sign > 0 else "fewer"
    return "benefit" if (sign > 0) == wanted else "harm"


def verdict_of(difference: Interval, wanted: bool | None, smallest: float) -> Verdict | None:
    """The verdict, or None where there is no range."""
    if difference.limits is None:
        return None
    if not difference.holds_zero:
        return clear_verdict(difference.low, wanted)
    return "negligible" if -smallest < difference.low < difference.high < smallest else "unclear"


def is_contested(effect: Effect) -> bool:
    """Whether a clear difference between clusters vanishes or turns round when people are counted."""
    is_clear = effect.difference.limits is not None and not effect.difference.holds_zero
    return is_clear and effect.for_people.exact_difference * effect.exact_difference <= 0


def headline_verdict(comparison: Comparison, effect: Effect) -> Verdict | None:
    if is_contested(effect):
        return "unclear"
    return verdict_of(effect.difference, comparison.wanted, smallest_difference(comparison, effect))


def keeps_the_answer(protected: tuple[Comparison, Effect], whole: tuple[Comparison, Effect]) -> bool:
    """Whether protection leaves the verdict and the sign, and barely moves the difference."""
    new, old = protected[1].exact_difference, whole[1].exact_difference
    same_sign = (new > 0, new < 0) == (old > 0, old < 0)
    wald = whole[1].wald
    is_near = abs(new - old) <= (_MOST_MOVEMENT * wald.standard_error if wald else 0)
    return same_sign and is_near and headline_verdict(*protected) == headline_verdict(*whole)
