"""All rounding. Halves go away from zero, and printed figures subtract."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from fractions import Fraction

from rdcore._analysis.results import Finding, Interval
from rdcore._study import Cells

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
class Rounded:
    """A rounded number that remembers its sign, so that a 0 can print as "less than 1"."""

    number: Decimal
    sign: int

    @classmethod
    def of(cls, number: Decimal | int, true: float | Fraction) -> "Rounded":
        return cls(number=Decimal(number), sign=(true > 0) - (true < 0))


Span = tuple[Rounded, Rounded]


@dataclass(frozen=True, kw_only=True)
class RoundedInterval:
    value: Rounded
    span: Span | None


def with_limits(
    value: Rounded,
    limits: tuple[float, float] | None,
    units: Sequence[Decimal] = (Decimal(1), Decimal(1)),
    *,
    widen_zero: bool = False,
) -> RoundedInterval:
    """Round limits so that they hold the printed value, and never meet unless the true ones do.

    Limits that both round to 0 are left, since people can be "less than 1". Money needs `widen_zero`.
    """
    if limits is None:
        return RoundedInterval(value=value, span=None)
    low, high = (to_unit(end, unit) for end, unit in zip(limits, units, strict=True))
    if low == high and limits[0] < limits[1] and (low or widen_zero):
        low = to_unit(limits[0], units[0], ROUND_DOWN if limits[0] > 0 else ROUND_UP)
        high = to_unit(limits[1], units[1], ROUND_UP if limits[1] > 0 else ROUND_DOWN)
    span = Rounded.of(min(low, value.number), limits[0]), Rounded.of(max(high, value.number), limits[1])
    return RoundedInterval(value=value, span=span)


def two_figures(interval: Interval, least: Decimal = Decimal(0)) -> RoundedInterval:
    """Two significant figures, but no finer than the unit `least`."""
    value, *ends = (max(unit_of(each), least) for each in (interval.value, *(interval.limits or ())))
    return with_limits(Rounded.of(to_unit(interval.value, value), interval.value), interval.limits, ends)


def people(interval: Interval, floor: float = -math.inf, ceiling: float = math.inf) -> RoundedInterval:
    """Two significant figures and whole people, never rounded past what is possible."""

    def within(rounded: Rounded) -> Rounded:
        bound = min(max(float(rounded.number), floor), ceiling)
        if bound == rounded.number:
            return rounded
        return Rounded(number=to_unit(bound, max(unit_of(bound), Decimal(1)), ROUND_DOWN), sign=rounded.sign)

    rounded = two_figures(interval, Decimal(1))
    span = rounded.span and (within(rounded.span[0]), within(rounded.span[1]))
    if (
        span
        and span[0] == span[1]
        and interval.limits
        and interval.limits[0] < interval.limits[1]
        and span[0].number
    ):
        step = max(unit_of(float(span[0].number)), Decimal(1))
        inner = Rounded(number=span[0].number - step * span[0].sign, sign=span[0].sign)
        span = (inner, span[1]) if inner.sign > 0 else (span[0], inner)
    return RoundedInterval(value=within(rounded.value), span=span)


def _fits(finding: Finding, per: int) -> bool:
    """Whether the finding prints faithfully out of `per`."""
    shares = list(finding.risks)
    if not finding.kind.has_person_time:
        shares += [1 - share for share in shares]
    if any(0 < share * per < 1 for share in shares):
        return False
    if 0 < (finding.difference.high - finding.difference.low) * per < 2:
        return False
    difference = finding.exact_difference * per
    return finding.difference.holds_zero or abs(whole(difference) - difference) * 10 <= abs(difference)


def denominator(findings: Sequence[Finding]) -> int:
    """The smallest at which every finding prints faithfully."""
    for per in DENOMINATORS:
        if all(_fits(finding, per) for finding in findings):
            return per
    return DENOMINATORS[-1]


@dataclass(frozen=True, kw_only=True)
class RoundedRisks:
    risks: Cells[Rounded]
    difference: RoundedInterval

    @property
    def subtracts(self) -> bool:
        def gap(risks: Cells[Rounded] | None) -> Decimal:
            return risks.program.number - risks.comparison.number if risks else Decimal(0)

        return gap(self.risks) - gap(self.risks.before) == self.difference.value.number


def scaled_difference(exact: Fraction, interval: Interval, per: int) -> RoundedInterval:
    return with_limits(Rounded.of(whole(exact * per), exact), interval.scaled(per).limits)


def rounded_risks(finding: Finding, per: int) -> RoundedRisks:
    """The program rate is what remains, unless it is exactly whole, when the difference follows."""
    exact = finding.risks
    risks = exact.map(lambda risk: Rounded.of(whole(risk * per), risk))
    difference = Decimal(whole(finding.exact_difference * per))
    if not exact.before:
        remainder = risks.comparison.number + difference
        impossible = remainder < 0 or (remainder > per and exact.program <= 1)
        if (exact.program * per).denominator == 1 or impossible:
            difference = risks.program.number - risks.comparison.number
        else:
            risks = Cells(Rounded.of(remainder, exact.program), risks.comparison)
    limits = finding.difference.scaled(per).limits
    return RoundedRisks(
        risks=risks, difference=with_limits(Rounded.of(difference, finding.exact_difference), limits)
    )


def distinctly(values: Sequence[float], places: int, landmarks: Sequence[float] = (0,)) -> list[Decimal]:
    """The values to `places` decimals, or more if they would merge with each other or with a landmark."""
    for finer in range(places, 15):
        rounded = [to_unit(value, Decimal(1).scaleb(-finer)) for value in values]
        marks = [decimal(mark) for mark in landmarks]
        if len({*rounded, *marks}) == len({*map(decimal, values), *marks}):
            break
    return rounded
