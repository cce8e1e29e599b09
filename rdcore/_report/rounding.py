"""Rounding for print. Each figure is its own value, rounded: none is worked out from other rounded ones."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from rdcore._analysis.precision import decimal as decimal
from rdcore._analysis.precision import significant as significant
from rdcore._analysis.precision import to_unit
from rdcore._analysis.precision import unit_of as unit_of
from rdcore._analysis.precision import whole as whole
from rdcore._analysis.results import Interval
from rdcore._study import Cells

_ONE, CENT = Decimal(1), Decimal("0.01")
_MOST_EXTRA_DIGITS = 12
_NOISE = 1e-6


def cost(amount: float) -> Decimal:
    """A cost to three figures, since it goes into a budget request."""
    return significant(amount, 3)


def whole_people(needed: float) -> int:
    return math.ceil(decimal(abs(needed)))


class Rounded(NamedTuple):
    """A rounded number that remembers its sign, so that a 0 can print as "less than 1"."""

    number: Decimal
    sign: int

    @classmethod
    def of(cls, number: Decimal | int, true: float | Fraction) -> "Rounded":
        return cls(Decimal(number), (true > 0) - (true < 0))


Span = tuple[Rounded, Rounded]


class RoundedInterval(NamedTuple):
    value: Rounded
    span: Span | None


def _rounded(true: Interval, unit: Callable[[float], Decimal], extra_digits: int) -> list[Decimal]:
    numbers: list[Decimal] = []
    for each in true if true.limits else [true.value]:
        number = to_unit(each, unit(each).scaleb(-extra_digits) if extra_digits else unit(each))
        # "Less than 1 fewer" is hard to follow, so that gets a figure: "0.4 fewer". Only the near end of
        # "less than 1 to 13 fewer" does without.
        is_near_end = each == true.high and true.value <= -0.5
        if not number and (extra_digits or (each < 0 and not is_near_end)):
            number = significant(each, 1)
        numbers.append(number)
    return numbers


def rounded_interval(
    true: Interval, unit: Callable[[float], Decimal], floor: float = -math.inf, ceiling: float = math.inf
) -> RoundedInterval:
    """Each number to its unit, or finer where the limits would meet or a number would pass a bound."""
    for extra_digits in range(_MOST_EXTRA_DIGITS):
        value, *ends = numbers = _rounded(true, unit, extra_digits)
        limits_meet = len(set(ends)) == 1 and decimal(true.low) < decimal(true.high)
        is_possible = floor - _NOISE <= float(min(numbers)) and float(max(numbers)) <= ceiling + _NOISE
        if is_possible and not limits_meet:
            break
    span = (Rounded.of(ends[0], true.low), Rounded.of(ends[1], true.high)) if ends else None
    return RoundedInterval(value=Rounded.of(value, true.value), span=span)


def two_figures(true: Interval, least: Decimal = Decimal(0)) -> RoundedInterval:
    """Two significant figures, but no finer than the unit `least`."""
    return rounded_interval(true, lambda each: max(unit_of(each), least))


def people(true: Interval, floor: float = -math.inf, ceiling: float = math.inf) -> RoundedInterval:
    """Two significant figures and whole people, never rounded past what is possible."""
    return rounded_interval(true, lambda each: max(unit_of(each), _ONE), floor, ceiling)


def out_of(difference: Interval, per: int) -> RoundedInterval:
    """A difference in whole units of the denominator."""
    return rounded_interval(difference.scaled(per), lambda _: _ONE)


def as_reported(difference: Interval, per: int) -> RoundedInterval:
    """A difference that was rounded before it was published, and so is not rounded again."""
    return rounded_interval(difference.scaled(per), lambda each: unit_of(each, _MOST_EXTRA_DIGITS))


def _gap(risks: Cells[Rounded] | None) -> Decimal:
    return risks.program.number - risks.comparison.number - _gap(risks.before) if risks else Decimal(0)


def rounded_risks(risks: Cells[Fraction], difference: Rounded, per: int) -> Cells[Rounded]:
    """Whole numbers if they subtract to the printed difference, and otherwise one decimal."""
    wholes = risks.map(lambda risk: Rounded.of(whole(risk * per), risk))
    if _gap(wholes) == difference.number:
        return wholes
    return risks.map(lambda risk: Rounded.of(Decimal(whole(risk * per * 10)).scaleb(-1), risk))


def distinctly(values: Sequence[float], places: int, landmarks: Sequence[float] = (0,)) -> list[Decimal]:
    """The values to `places` decimals, or more if they would merge with each other or with a landmark."""
    for finer in range(places, 15):
        rounded = [to_unit(value, _ONE.scaleb(-finer)) for value in values]
        marks = [decimal(mark) for mark in landmarks]
        if len({*rounded, *marks}) == len({*map(decimal, values), *marks}):
            break
    return rounded
