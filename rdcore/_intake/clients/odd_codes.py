"""Numbers such as 999 or -9, which many systems write where a value is not known."""

from dataclasses import replace

import numpy as np

from rdcore._intake import vocabulary as v
from rdcore._people.columns import Mask, Variable


def _is_odd(variable: Variable) -> Mask:
    """For each label, whether it is such a code, and lies far beyond all the other numbers."""
    none = np.zeros(len(variable.labels), bool)
    if variable.numbers is None or variable.is_date:
        return none
    numbers, is_held = variable.numbers, (variable.counts > 0) & ~np.isnan(variable.numbers)
    is_code = is_held & np.isin(numbers, [float(code) for code in v.MISSING_CODES])
    others = numbers[is_held & ~is_code]
    if not len(others):
        return none
    is_far: Mask = (numbers > max(3 * others.max(), 9)) | ((numbers < 0) & (others.min() >= 0))
    return is_code & is_far


def odd_codes(variable: Variable) -> tuple[str, ...]:
    return tuple(variable.labels[at] for at in np.flatnonzero(_is_odd(variable)).tolist())


def with_odd_codes_blank(variable: Variable) -> Variable:
    return replace(variable, codes=np.where(_is_odd(variable)[variable.codes], 0, variable.codes))
