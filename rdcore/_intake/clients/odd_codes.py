"""Numbers such as 999 or -9, which many systems write where a value is not known."""

from dataclasses import replace

import numpy as np

from rdcore._intake.measurements import are_odd_codes
from rdcore._people.columns import Mask, Variable


def _is_odd(variable: Variable) -> Mask:
    """For each label, whether it is such a code, and lies far beyond all the other numbers."""
    if variable.numbers is None or variable.is_date:
        return np.zeros(len(variable.labels), bool)
    return are_odd_codes(np.where(variable.counts > 0, variable.numbers, np.nan))


def odd_codes(variable: Variable) -> tuple[str, ...]:
    return tuple(variable.labels[at] for at in np.flatnonzero(_is_odd(variable)).tolist())


def with_odd_codes_blank(variable: Variable) -> Variable:
    return replace(variable, codes=np.where(_is_odd(variable)[variable.codes], 0, variable.codes))
