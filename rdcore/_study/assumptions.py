"""What the counts cannot say: how people were assigned, what is wanted, and how to work out the range."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from rdcore._errors import Field, InputError, Reason
from rdcore._study import kinds
from rdcore._study.kinds import Kind
from rdcore._study.rules import MAX_TOTAL, as_typed, check_choice, check_level, check_number

Design = Literal["randomized", "observational", "completers", "unknown"]
Method = Literal["score", "wald", "newcombe", "agresti-caffo"]

NEEDS_DIRECTION = Reason(
    "A projection needs to know whether more of the outcome is better or worse. Add {} or {}.",
    Field("good_outcome", True),
    Field("bad_outcome", True),
)
_LEAST_GAP = Fraction(1, 10)
_CAN_BE_OFFERS = (kinds.RISK, kinds.CLUSTERS)
_WHY_NO_OFFER = {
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
class Goal:
    """What would count as success on one outcome."""

    wanted: bool | None = None  # None: not said. See `Study.is_wanted`
    smallest_difference: float | None = None  # that matters, as a proportion

    def __post_init__(self) -> None:
        label = "The smallest difference that matters"
        check_number(self.smallest_difference, label, 0, 1, percent=True, field="smallest_difference")


@dataclass(frozen=True, kw_only=True)
class Clustering:
    """Whole schools or clinics were assigned, and only the overall counts are known."""

    icc: float
    size: float
    size_cv: float = 0.0

    def __post_init__(self) -> None:
        check_number(self.icc, "The intracluster correlation", 0, 1, field="icc")
        check_number(self.size, "The average cluster size", 1, MAX_TOTAL, field="cluster_size")
        check_number(self.size_cv, "The variation in cluster size", 0, 10, field="cluster_size_cv")

    @property
    def design_effect(self) -> float:
        return 1 + ((1 + self.size_cv**2) * self.size - 1) * self.icc


@dataclass(frozen=True, kw_only=True)
class TookPart:
    """The share of each arm who took part, where the program arm was only offered the program."""

    program: float
    comparison: float = 0.0
    sets_uptake: bool = False  # no uptake was given, so it follows the program arm's share

    def __post_init__(self) -> None:
        shares = {"those offered the program": self.program, "the comparison": self.comparison}
        for whose, share in shares.items():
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
    if kind not in _CAN_BE_OFFERS:
        reason = _WHY_NO_OFFER.get(kind, "this kind of study. Give counts of people")
    elif exposure:
        reason = "a risk factor, which nobody is offered. Say that the first group had a program"
    elif arm_count > 2:
        reason = "several programs, since each has a share of its own. Analyse one at a time"
    else:
        return ""
    return f"The share who took part does not go with {reason}, or leave the share out."


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    goals: tuple[Goal, ...]  # one for each outcome
    design: Design = "unknown"
    exposure: bool = False  # the first arm had a risk factor, not a program
    clustering: Clustering | None = None
    equal_follow_up: bool | None = None  # None: not said
    picked_on_before: bool | None = None  # earlier figures decided who got the program. None: not said
    took_part: TookPart | None = None  # None: the program arm had the program, not just an offer
    level: float = 0.95
    method: Method = "score"
    headline_outcome: int = 0
    headline_program: int = 0

    def __post_init__(self) -> None:
        check_choice(self.design, "The design", Design, field="design")
        check_choice(self.method, "The method", Method, field="method")
        check_level(self.level)

    def shows_cause(self, kind: Kind) -> bool:
        """Whether the design could credit a difference to the program. The checks have a say too."""
        is_trial = self.design == "randomized" and not self.exposure
        return is_trial and kind.allows_causal_words and not self.follow_up_differs(kind)

    def follow_up_differs(self, kind: Kind) -> bool:
        """Whether one group had longer to have the outcome. Person-time already allows for that."""
        return self.equal_follow_up is False and not kind.has_person_time

    def clustering_for(self, kind: Kind) -> Clustering | None:
        """The clustering, where this kind of evidence can be corrected for it."""
        return self.clustering if kind.allows_design_effect else None
