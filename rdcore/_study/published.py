"""Evidence from elsewhere: a published effect with its limits, and the usual rate here."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal

from rdcore._errors import InputError, about
from rdcore._study.assumptions import Assumptions
from rdcore._study.kinds import PUBLISHED, Kind
from rdcore._study.rules import as_typed, check_choice, check_number, tidy_text

Measure = Literal["rr", "or", "hr", "rd"]
MEASURES: dict[Measure, str] = {
    "rr": "risk ratio",
    "or": "odds ratio",
    "hr": "hazard ratio",
    "rd": "difference",
}
_LARGEST_RATIO = 20  # beyond it, a dropped decimal point is far likelier than a real effect
_UNUSUAL_RATIO = 5
_LARGEST_NUMBER = 10**6
_LONGEST_CITATION = 300


def _shown(number: float) -> str:
    return f"{Decimal(f'{number:.6g}'):,f}"


@dataclass(frozen=True, kw_only=True)
class Published:
    """An outcome that nobody counted here. A difference is a proportion."""

    kind: ClassVar[Kind] = PUBLISHED
    arm_count: ClassVar[int] = 2

    measure: Measure
    value: float
    low: float
    high: float
    level: float = 0.95  # of the published limits
    usual_rate: float  # here, without the program
    citation: str = ""
    label: str = ""

    def __post_init__(self) -> None:
        tidy_text(self, label="The outcome's label")
        tidy_text(self, _LONGEST_CITATION, citation="The citation")
        check_choice(self.measure, "The published measure", Measure, field="published")
        label = "The published confidence level"
        check_number(self.level, label, 0.5, 0.9999, percent=True, field="published_level")
        with about("published"):
            self._check_number(f"The published {MEASURES[self.measure]}", self.value)
            self._check_number("The lower limit", self.low)
            self._check_number("The upper limit", self.high)
            self._check_order()
        with about("usual_rate"):
            self._check_usual_rate()

    @property
    def is_ratio(self) -> bool:
        return self.measure != "rd"

    @property
    def doubt(self) -> str:
        """Why an estimate that can be used may still be a slip, or ""."""
        if self.is_ratio and self.value > _UNUSUAL_RATIO:
            return f"A ratio of {_shown(self.value)} is unusually large. Check its decimal point."
        return ""

    def risk_at(self, rate: float, effect: float) -> Fraction:
        """The risk with the program at a usual rate, given the estimate or a limit. It may leave 0 to 1."""
        usual, size = as_typed(rate), as_typed(effect)
        if self.measure == "rd":
            return usual + size
        if self.measure == "rr" or size == 1:  # no effect must stay exactly none
            return usual * size
        if self.measure == "or":
            return size * usual / (1 - usual + size * usual)
        return Fraction(1 - (1 - rate) ** effect)

    def _said(self, number: float) -> str:
        return _shown(number) if self.is_ratio else f"{_shown(number * 100)} in 100"

    def _check_number(self, label: str, number: float) -> None:
        check_number(number, label, -_LARGEST_NUMBER, _LARGEST_NUMBER)
        if self.is_ratio and number <= 0:
            raise InputError(
                f"{label} is {_shown(number)}, but a ratio is always above 0. Write 28% lower as 0.72, or "
                "give the result as a difference."
            )
        if not self.is_ratio and abs(number) > 1:
            raise InputError(
                f"{label} is {self._said(number)}, which is more than everybody. Write 5 percentage points "
                "fewer as -5%."
            )

    def _check_order(self) -> None:
        value, low, high = map(self._said, (self.value, self.low, self.high))
        label, problem = f"The published {MEASURES[self.measure]} is {value}", ""
        if self.is_ratio and self.value > _LARGEST_RATIO:
            problem = (
                f"{label}, and the most that can be used is {_LARGEST_RATIO}. If the decimal point is "
                f"missing, write it and its limits like {_shown(self.value / 100)}."
            )
        elif self.low > self.high:
            problem = f"The lower limit, {low}, is above the upper limit, {high}. Swap them."
        elif self.low == self.high:
            problem = f"Both limits are {low}. Give the two ends of the published confidence interval."
        elif not self.low <= self.value <= self.high:
            problem = f"{label}, which is outside its limits, {low} to {high}. Check all three in the source."
        if problem:
            raise InputError(problem)

    def _check_usual_rate(self) -> None:
        check_number(self.usual_rate, "The usual rate", 0, 1, percent=True)
        rate = f"{_shown(self.usual_rate * 100)}%"
        if self.usual_rate in (0, 1):
            raise InputError(f"The usual rate is {rate}. Enter one between 0% and 100%.")
        risk = self.risk_at(self.usual_rate, self.value)
        if not 0 < risk < 1:
            unit = "" if self.is_ratio else " Half a percentage point is written 0.5%."
            raise InputError(
                f"At a usual rate of {rate}, a {MEASURES[self.measure]} of {self._said(self.value)} would "
                f"make the rate {_shown(float(risk) * 100)}%. Check both: the result must leave a rate "
                f"between 0% and 100%.{unit}"
            )


def check_assumptions(assumptions: Assumptions) -> None:
    """Refuse the assumptions that a published result cannot use."""
    if assumptions.exposure:
        raise InputError(
            "A published result is applied as a program, at the usual rate without it. For a risk factor, "
            "give counts of exposed and unexposed people.",
            field="exposure",
        )
    if assumptions.method != "score":
        problem = "A published result brings its own limits, so no method is used to find them. Leave it out."
        raise InputError(problem, field="method")
    if assumptions.clustering is not None:
        problem = "A published result has no counts to correct for clusters. Use limits that allow for them."
        raise InputError(problem, field="icc")
    if assumptions.equal_follow_up is not None:
        problem = (
            "A published result has no groups of yours to follow. Leave out whether follow-up was equal."
        )
        raise InputError(problem, field="equal_follow_up")
