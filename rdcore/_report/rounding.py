"""All rounding. Halves go away from zero, and printed figures subtract."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from fractions import Fraction

from rdcore._results import Finding, Ranged

DENOMINATORS = (100, 1_000, 10_000, 100_000, 1_000_000)
_WIDE = Context(prec=400)


def whole(value: Fraction | float) -> int:
    if isinstance(value, float):
        return int(to_unit(value, Decimal(1)))
    size = (2 * abs(value.numerator) + value.denominator) // (2 * value.denominator)
    return size if value.numerator >= 0 else -size


def whole_people(needed: float) -> int:
    return math.ceil(decimal(abs(needed)))


def decimal(value: float) -> Decimal:
    """Drops the last digits of a float, so that 0.075 × 1000 is a true half."""
    return Decimal(f"{value:.14g}")


def to_unit(value: float, unit: Decimal, mode: str = ROUND_HALF_UP) -> Decimal:
    return decimal(value).quantize(unit, mode, _WIDE)


def unit_of(value: float, figures: int = 2) -> Decimal:
    """The place of the last significant figure."""
    return Decimal(1).scaleb(decimal(value).adjusted() - figures + 1) if value else Decimal(1)


def significant(value: float, figures: int = 2) -> Decimal:
    return to_unit(value, unit_of(value, figures))


@dataclass(frozen=True, kw_only=True)
class Printed:
    """A rounded number that remembers its sign, so that a 0 can print as "less than 1"."""

    number: Decimal
    sign: int

    @classmethod
    def of(cls, number: Decimal | int, true: float | Fraction) -> "Printed":
        return cls(number=Decimal(number), sign=(true > 0) - (true < 0))


Span = tuple[Printed, Printed]


@dataclass(frozen=True, kw_only=True)
class PrintedRange:
    value: Printed
    span: Span | None


def with_limits(
    value: Printed,
    limits: tuple[float, float] | None,
    units: Sequence[Decimal] = (Decimal(1), Decimal(1)),
    *,
    widen_zero: bool = False,
) -> PrintedRange:
    """Round limits so that they hold the printed value, and never meet unless the true ones do.

    Limits that both round to 0 are left, since people can be "less than 1". Money needs `widen_zero`.
    """
    if limits is None:
        return PrintedRange(value=value, span=None)
    low, high = (to_unit(end, unit) for end, unit in zip(limits, units, strict=True))
    if low == high and limits[0] < limits[1] and (low or widen_zero):
        low = to_unit(limits[0], units[0], ROUND_DOWN if limits[0] > 0 else ROUND_UP)
        high = to_unit(limits[1], units[1], ROUND_UP if limits[1] > 0 else ROUND_DOWN)
    span = Printed.of(min(low, value.number), limits[0]), Printed.of(max(high, value.number), limits[1])
    return PrintedRange(value=value, span=span)


def two_figures(ranged: Ranged, least: Decimal = Decimal(0)) -> PrintedRange:
    """Two significant figures, but no finer than the unit `least`."""
    value, *ends = (max(unit_of(each), least) for each in (ranged.value, *(ranged.limits or ())))
    return with_limits(Printed.of(to_unit(ranged.value, value), ranged.value), ranged.limits, ends)


def people(ranged: Ranged, floor: float = -math.inf, ceiling: float = math.inf) -> PrintedRange:
    """Two significant figures and whole people, never rounded past what is possible."""

    def within(printed: Printed) -> Printed:
        bound = min(max(float(printed.number), floor), ceiling)
        if bound == printed.number:
            return printed
        return Printed(number=to_unit(bound, max(unit_of(bound), Decimal(1)), ROUND_DOWN), sign=printed.sign)

    rounded = two_figures(ranged, Decimal(1))
    span = rounded.span and (within(rounded.span[0]), within(rounded.span[1]))
    if (
        span
        and span[0] == span[1]
        and ranged.limits
        and ranged.limits[0] < ranged.limits[1]
        and span[0].number
    ):
        step = max(unit_of(float(span[0].number)), Decimal(1))
        inner = Printed(number=span[0].number - step * span[0].sign, sign=span[0].sign)
        span = (inner, span[1]) if inner.sign > 0 else (span[0], inner)
    return PrintedRange(value=within(rounded.value), span=span)


def _fits(finding: Finding, per: int, *, is_rate: bool) -> bool:
    rates, limits = finding.rates, finding.difference.limits
    shares = [rates.program, rates.comparison, *rates.before]
    shares += [] if is_rate else [1 - share for share in shares]
    if any(0 < share * per < 1 for share in shares):
        return False
    if limits and 0 < (limits[1] - limits[0]) * per < 2:
        return False
    if limits and limits[0] <= 0 <= limits[1]:
        return True
    difference = rates.difference * per
    return abs(whole(difference) - difference) * 10 <= abs(difference)


def denominator(findings: Sequence[tuple[Finding, bool]]) -> int:
    """The smallest at which every finding (each marked as a rate or not) prints faithfully."""
    for per in DENOMINATORS:
        if all(_fits(finding, per, is_rate=is_rate) for finding, is_rate in findings):
            return per
    return DENOMINATORS[-1]


@dataclass(frozen=True, kw_only=True)
class PrintedRates:
    program: Printed
    comparison: Printed
    difference: PrintedRange
    before: tuple[Printed, ...]

    @property
    def subtracts(self) -> bool:
        earlier = self.before[0].number - self.before[1].number if self.before else 0
        return self.program.number - self.comparison.number - earlier == self.difference.value.number


def scaled_difference(exact: Fraction, ranged: Ranged, per: int) -> PrintedRange:
    return with_limits(Printed.of(whole(exact * per), exact), ranged.mapped(per).limits)


def printed_rates(finding: Finding, per: int) -> PrintedRates:
    """The program rate is what remains, unless it is exactly whole, when the difference follows."""
    rates = finding.rates
    program, comparison, difference = (
        whole(each * per) for each in (rates.program, rates.comparison, rates.difference)
    )
    if not rates.before:
        remainder = comparison + difference
        impossible = remainder < 0 or (remainder > per and rates.program <= 1)
        if (rates.program * per).denominator == 1 or impossible:
            difference = program - comparison
        else:
            program = remainder
    return PrintedRates(
        program=Printed.of(program, rates.program),
        comparison=Printed.of(comparison, rates.comparison),
        difference=with_limits(
            Printed.of(difference, rates.difference), finding.difference.mapped(per).limits
        ),
        before=tuple(Printed.of(whole(rate * per), rate) for rate in rates.before),
    )


def apart(values: Sequence[float], places: int, landmarks: Sequence[float] = (0,)) -> list[Decimal]:
    """Round to `places` decimals, or more if values would merge with each other or with a landmark."""
    for finer in range(places, 15):
        rounded = [to_unit(value, Decimal(1).scaleb(-finer)) for value in values]
        marks = [decimal(mark) for mark in landmarks]
        if len({*rounded, *marks}) == len({*map(decimal, values), *marks}):
            break
    return rounded
