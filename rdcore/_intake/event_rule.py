"""An outcome that is a number which meets a rule, such as ">=1", or any cell that is filled."""

import operator
import re
from fractions import Fraction
from typing import NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._intake.numbers import possible_values

FILLED = "filled"

_SIGNS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt, "=": operator.eq}
_RULE = re.compile(r"([<>]=?|=)\s*([+-]?[\d.,]{1,30})%?")


class Threshold(NamedTuple):
    sign: str
    limit: Fraction

    def is_met(self, number: Fraction) -> bool:
        return bool(_SIGNS[self.sign](number, self.limit))


def split_rule(text: str) -> tuple[str, str]:
    """A rule's sign and its limit as they are written, or "filled" and nothing. It may be unsound."""
    found = re.fullmatch(r"([<>]=?|=)(.*)", _plain(text))
    return (found[1], found[2].strip()) if found else (FILLED, "")


def _plain(text: str) -> str:
    return text.strip().lower().replace("≥", ">=").replace("≤", "<=")


def parse_rule(text: str) -> Threshold | None:
    """The threshold in a rule, or None for "filled". Anything else is refused."""
    rule = _plain(text)
    if rule == FILLED:
        return None
    match = _RULE.fullmatch(rule)
    limit = possible_values(match[2]).get(".") if match else None
    if match is None or limit is None:
        raise InputError(f'The rule {quoted(text)} is not understood. Write it as ">=1", "<5" or "{FILLED}".')
    return Threshold(match[1], limit)
