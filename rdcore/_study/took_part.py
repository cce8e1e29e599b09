"""A study of an offer: how many of each arm took part, and the evidence of which that can be said."""

from dataclasses import dataclass
from fractions import Fraction

from rdcore._errors import InputError
from rdcore._study import kinds
from rdcore._study.kinds import Kind
from rdcore._study.rules import as_typed, check_number

_LEAST_GAP = Fraction(1, 10)
_ALLOWED = (kinds.RISK, kinds.CLUSTERS)
_WHY_NOT = {
    kinds.PUBLISHED: "a published result: there is no offer of yours to measure. Use the published effect "
    "on those who took part",
    kinds.KNOWN_RISKS: "known risks, which are taken to be those with and without the program. Give the "
    "study's counts",
    kinds.BEFORE_ONLY: "before and after alone, where nobody went without the offer. Add a comparison group",
    kinds.BEFORE_AFTER: "a difference in changes, which would also need who took part in the earlier "
    "period. Give the later counts alone",
    kinds.RATE: "person-time, since a share of people is not a share of their time. Count people instead",
}


@dataclass(frozen=True, kw_only=True)
class TookPart:
    """The share of each arm who took part, where the program arm was only offered the program."""

    program: float
    comparison: float = 0.0
    sets_uptake: bool = False  # no uptake was given, so it follows the program arm's share

    def __post_init__(self) -> None:
        for share, whose in (
            (self.program, "those offered the program"),
            (self.comparison, "the comparison"),
        ):
            check_number(share, f"The share of {whose} who took part", 0, 1, percent=True, field="took_part")
        if self.gap < _LEAST_GAP:
            raise InputError(
                f"{self.program * 100:.4g}% of those offered the program took part, against "
                f"{self.comparison * 100:.4g}% of the comparison. The first must be at least 10 points "
                "higher to say what taking part does. Check the shares, or leave them out.",
                field="took_part",
            )

    @property
    def gap(self) -> Fraction:
        """The share who took part because of the offer."""
        return as_typed(self.program) - as_typed(self.comparison)


def why_no_offer(kind: Kind, arm_count: int, *, exposure: bool) -> str:
    """Why a study cannot say who took part, or "" if it can."""
    if kind not in _ALLOWED:
        reason = _WHY_NOT.get(kind, "this kind of study. Give counts of people")
    elif exposure:
        reason = "a risk factor, which nobody is offered. Say that the first group had a program"
    elif arm_count > 2:
        reason = "several programs, since each has a share of its own. Analyse one at a time"
    else:
        return ""
    return f"The share who took part does not go with {reason}, or leave the share out."
