"""Protection for curves. Each step is some people's events, so a curve leaves at a few times, rounded."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rdcore._analysis.precision import places_within_error, significant
from rdcore._analysis.small_counts import with_outcomes
from rdcore._study import Cells, Counted, Study, add_rows
from rdcore._study.curve import Curve, Moment

_MOST_BETWEEN = 12  # times, apart from the windows
_STEPS_IN_AN_ERROR = 5
_Events = list[int]  # seen by one day, in each arm of each comparison


def _is_far(one: Sequence[float], other: Sequence[float], threshold: int) -> bool:
    return not any(0 < abs(a - b) < threshold for a, b in zip(one, other, strict=True))


def _safe_days(
    curves: Sequence[Curve], everybody: _Events, others: dict[int, list[_Events]], threshold: int
) -> set[int]:
    """The days at which no two published figures differ by a few people. `others` are other outcomes'."""
    first, by_day = curves[0], [{each.day: each.events for each in curve.moments} for curve in curves]
    between = [each.day for each in first.moments if not each.followed]
    step = math.ceil(len(first.moments) / _MOST_BETWEEN)
    kept: dict[int, _Events] = {}
    for day in (*(each.days for each in first.windows), *between[step - 1 :: step]):
        events = [count for own in by_day for count in own.get(day) or ()]
        beside = (everybody, [0] * len(everybody), *kept.values(), *others.get(day, ()))
        is_safe = len(events) == len(everybody) and all(_is_far(events, each, threshold) for each in beside)
        if is_safe or not kept:  # the headline's counts are protected as any others are
            kept[day] = events or everybody
    for day, events in kept.items():
        others.setdefault(day, []).append(events)
    return set(kept)


def _rounded(moment: Moment, everybody: Cells[float], threshold: int) -> Moment:
    def risk(value: float, people: float) -> float:
        return round(value, places_within_error(value, people, _STEPS_IN_AN_ERROR))

    unit = 10 * math.ceil((threshold - 1) / 10)
    return Moment(
        day=moment.day,
        risks=Cells.of(list(map(risk, moment.risks, everybody))),
        followed=moment.followed and moment.followed.map(lambda count: count // unit * unit),
        sizes=moment.sizes and moment.sizes.map(lambda size: float(significant(size, 2))),
    )


def _protected(outcome: Counted, others: dict[int, list[_Events]], threshold: int) -> Counted:
    curves = [fit.curve for fit in outcome.adjusted if fit.curve]
    if not curves or curves[0].is_protected:
        return outcome
    sizes = [add_rows(outcome.counts).cells(at).map(lambda count: count.total) for at in range(len(curves))]
    days = _safe_days(curves, [int(size) for each in sizes for size in each], others, threshold)
    fits = (
        replace(
            fit,
            curve=Curve(
                windows=tuple(each for each in curve.windows if each.days in days),
                moments=tuple(_rounded(each, own, threshold) for each in curve.moments if each.day in days),
                unweighted=curve.unweighted and _rounded(curve.unweighted, own, threshold),
                is_protected=True,
            ),
        )
        for fit, curve, own in zip(outcome.adjusted, curves, sizes, strict=True)
    )
    return replace(outcome, adjusted=tuple(fits))


def with_private_curves(study: Study) -> Study:
    """The study with its curves protected. If it has none, or they are already, the same study."""
    if not study.evidence.has_curves:
        return study
    outcomes, others = list(study.evidence.counted), dict[int, list[_Events]]()
    for at in sorted(range(len(outcomes)), key=lambda at: at != study.assumptions.headline_outcome):
        outcomes[at] = _protected(outcomes[at], others, study.privacy.threshold)
    return with_outcomes(study, outcomes)
