"""How finely results are given: the one denominator, and rounding. Halves go away from zero."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from rdcore._analysis.results import Finding
from rdcore._study.summary import DENOMINATORS

_WIDE = Context(prec=400)


def decimal(value: float) -> Decimal:
    """The float without its last digits, so that 0.075 × 1000 is a true half."""
    return Decimal(f"{value:.14g}")


def to_unit(value: float, unit: Decimal) -> Decimal:
    return decimal(value).quantize(unit, ROUND_HALF_UP, _WIDE)


def whole(value: Fraction | float) -> int:
    if isinstance(value, float):
        return int(to_unit(value, Decimal(1)))
    size = (2 * abs(value.numerator) + value.denominator) // (2 * value.denominator)
    return size if value.numerator >= 0 else -size


def unit_of(value: float, figures: int = 2) -> Decimal:
    """The place of the last significant figure."""
    return Decimal(1).scaleb(decimal(value).adjusted() - figures + 1) if value else Decimal(1)


def significant(value: float, figures: int = 2) -> Decimal:
    return to_unit(value, unit_of(value, figures))


def places_within_error(risk: float, people: float, steps: int) -> int:
    """The fewest decimal places that leave so many steps in one standard error of a risk."""
    error = math.sqrt(max(risk * abs(1 - risk), 1 / people) / people)
    return -math.floor(math.log10(error / steps))


def _fits(finding: Finding, per: int) -> bool:
    """Whether the finding prints faithfully out of `per`."""
    shares = list(finding.risks or ())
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
    fitting = (per for per in DENOMINATORS if all(_fits(finding, per) for finding in findings))
    return next(fitting, DENOMINATORS[-1])
