"""A published effect, turned into a difference at a usual rate that is taken as known."""

from fractions import Fraction

from rdcore._analysis.comparison import Comparison, Effect, around
from rdcore._analysis.results import Basis
from rdcore._stats.interval import Interval
from rdcore._stats.numeric import z_for
from rdcore._stats.ratios import divide
from rdcore._study import Cells, Published
from rdcore._study.published import Measure
from rdcore._study.rules import as_typed

_BASES: dict[Measure, Basis] = {
    "rr": "risk_ratio",
    "or": "odds_ratio",
    "hr": "hazard_ratio",
    "rd": "difference",
}


def at_level(published: Published, level: float) -> Interval:
    """The published figures at a confidence level. Each side is scaled alone, in logs for a ratio."""
    value, limits = published.value, (published.low, published.high)
    if level == published.level:
        return Interval(value, *limits)
    times = z_for(level) / z_for(published.level)
    if published.is_ratio:
        return Interval(value, *(value * (limit / value) ** times for limit in limits))
    return Interval(value, *(value + (limit - value) * times for limit in limits))


def _risks(published: Published, rate: float, level: float) -> list[Fraction]:
    """The risk with the program and its two limits. Only the limits are kept within 0 to 1."""
    value, *limits = (published.risk_at(rate, each) for each in at_level(published, level))
    return [value, *(min(max(limit, Fraction(0)), Fraction(1)) for limit in limits)]


def is_clipped(published: Published, rate: float, level: float) -> bool:
    """Whether a limit would take a usual rate below 0 or above 1."""
    return any(not 0 <= published.risk_at(rate, each) <= 1 for each in at_level(published, level))


def difference_at(published: Published, rate: float, level: float) -> tuple[Interval, Basis]:
    """The difference that the published effect makes at a usual rate, and what was applied."""
    changes = (float(risk - as_typed(rate)) for risk in _risks(published, rate, level))
    return around(Interval(*changes)), _BASES[published.measure]


def as_published(comparison: Comparison) -> Effect:
    """The effect at the study's usual rate. With no counts, there is no test and no standard error."""
    published, level = comparison.outcome, comparison.level
    assert isinstance(published, Published)
    usual, risks = as_typed(published.usual_rate), _risks(published, published.usual_rate, level)
    return Effect(
        risks=Cells(risks[0], usual),
        exact_difference=risks[0] - usual,
        difference=difference_at(published, published.usual_rate, level)[0],
        method="published",
        risk_ratio=Interval(*(float(risk / usual) for risk in risks)),
        odds_ratio=Interval(*(divide(float(risk * (1 - usual) / usual), float(1 - risk)) for risk in risks)),
    )
