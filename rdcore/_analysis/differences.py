"""The risk difference of bare counts."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from rdcore._errors import InputError, quoted
from rdcore._stats.numeric import Floats
from rdcore._stats.two_by_two import difference_limits
from rdcore._study import MAX_TOTAL, Method, check_choice, check_level, count_problem

_Number = TypeVar("_Number", covariant=True)


@dataclass(frozen=True, kw_only=True)
class Estimate(Generic[_Number]):
    """A value with the limits of its interval, and that interval's level and method where they apply."""

    value: _Number
    low: _Number
    high: _Number
    level: float | None = None
    method: str | None = None


def _numbers(name: str, given: ArrayLike) -> Floats:
    try:
        array = np.asarray(given)
        if array.dtype.kind in "iufO":
            return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} is {quoted(given)}. Give a count, or an array of counts.")


def _check(arm: str, events: Floats, totals: Floats, *, single: bool) -> None:
    whole = (events == np.floor(events)) & (totals == np.floor(totals))
    valid = whole & (events >= 0) & (events <= totals) & (totals > 0) & (totals <= MAX_TOTAL)
    if not valid.all():
        at = int(np.argmin(valid))
        problem = count_problem(float(events[at]), float(totals[at])) or "the total is 0. Enter at least 1."
        raise InputError(f"{arm}{'' if single else f', position {at}'}: {problem}")


def risk_difference(
    program_events: ArrayLike,
    program_total: ArrayLike,
    comparison_events: ArrayLike,
    comparison_total: ArrayLike,
    level: float = 0.95,
    method: Method = "score",
) -> Estimate[Any]:
    """Risk with the program minus risk without it, and its confidence interval.

    The default interval is Miettinen and Nurminen's (1985) score interval, which needs no adjustment
    when nobody or everybody had the outcome. Arrays are broadcast together and give arrays back.

    Args:
        program_events: People in the program who had the outcome.
        program_total: All people in the program.
        comparison_events: People in the comparison who had the outcome.
        comparison_total: All people in the comparison.
        level: The confidence level, as a proportion.
        method: "score", "wald", "newcombe" or "agresti-caffo".

    Raises:
        InputError: A count is impossible, or an option is unknown.

    >>> found = risk_difference(15, 150, 100, 250)
    >>> round(found.value, 3), round(found.low, 3), round(found.high, 3)
    (-0.3, -0.375, -0.219)
    """
    check_choice(method, "The method", Method)
    check_level(level)
    arrays = [
        _numbers("program_events", program_events),
        _numbers("program_total", program_total),
        _numbers("comparison_events", comparison_events),
        _numbers("comparison_total", comparison_total),
    ]
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        shapes = ", ".join(str(array.shape) for array in arrays)
        raise InputError(f"The counts have the shapes {shapes}. Give arrays of one shape.") from None
    x1, n1, x2, n2 = (np.broadcast_to(array, shape).ravel() for array in arrays)
    _check("Program", x1, n1, single=not shape)
    _check("Comparison", x2, n2, single=not shape)
    found = ((x1 * n2 - x2 * n1) / (n1 * n2), *difference_limits(x1, n1, x2, n2, level=level, method=method))
    value, low, high = (each.reshape(shape) if shape else float(each[0]) for each in found)
    return Estimate(value=value, low=low, high=high, level=level, method=method)
