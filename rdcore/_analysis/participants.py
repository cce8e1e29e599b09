"""From the effect of an offer to the effect on each person who takes part (Bloom 1984).

Projections count people served. The offer's own difference already has the study's uptake in it, and
would count that twice.
"""

from dataclasses import replace
from fractions import Fraction

from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.results import Refusal
from rdcore._stats.interval import Interval
from rdcore._study import Summary

_NOISE = 1e-12


def per_participant(comparison: Comparison, difference: Interval) -> Interval:
    """The difference for each person served. Without an offer, it is the difference itself."""
    if comparison.took_part is None:
        return difference
    scaled = difference.scaled(1 / comparison.take_up)
    return Interval(*(min(max(each, -1.0), 1.0) for each in (scaled if scaled.limits else scaled[:1])))


def for_participants(comparison: Comparison, effect: Effect) -> Effect:
    """The effect that may be multiplied by a number of people served. Its risks stay the offer's."""
    people, took_part = effect.for_people, comparison.took_part
    if took_part is None:
        return people
    exact = min(max(people.exact_difference / took_part.gap, Fraction(-1)), Fraction(1))
    return replace(people, exact_difference=exact, difference=per_participant(comparison, people.difference))


def exceeds_study(comparison: Comparison, uptake: float) -> bool:
    """Whether more would take part than did in the study."""
    return comparison.took_part is not None and uptake > comparison.took_part.program


def bound_passed(comparison: Comparison, change: Interval, usual_rate: float | None) -> Refusal | None:
    """Which bound the change, or one of its limits, would take the rate past. A cap is not a finding."""
    least, most = change.ends
    has_ceiling = not comparison.kind.has_person_time
    if usual_rate is None:
        return "everybody" if has_ceiling and max(-least, most) > 1 + _NOISE else None
    if usual_rate + least < -_NOISE * usual_rate:
        return "zero"
    return "everybody" if has_ceiling and usual_rate + most > 1 + _NOISE else None


def bound_passed_by_offer(
    comparison: Comparison, effect: Effect, difference: Interval, uptake: float, own_rate: float | None
) -> Refusal | None:
    """Which bound an offer's difference would take the eligible people past, at some uptake.

    Participants may be at higher risk than the rest, so the bound is everyone's cases and not theirs.
    `own_rate` is a place's. Where there is none, the study's serves.
    """
    change = per_participant(comparison, difference).scaled(uptake)
    if own_rate is not None:
        if abs(difference.value) > comparison.take_up + _NOISE:  # over one case for each participant
            return "zero" if difference.value < 0 else "everybody"
        return bound_passed(comparison, change, own_rate)
    is_stretched, risks = exceeds_study(comparison, uptake), effect.for_people.risks
    if risks is None:
        if not is_stretched:
            return None
        # A projection this large may have been found to be possible before the rates were withheld.
        assert isinstance(comparison.outcome, Summary)
        checked = comparison.outcome.reported[comparison.program].checked_multiple
        return None if uptake / comparison.take_up <= checked + _NOISE else "unchecked"
    # At the study's own uptake and rate, a limit past the bound only shows that the rate is uncertain too.
    return bound_passed(
        comparison, change if is_stretched else Interval(change.value), float(risks.comparison)
    )
