"""What the analysis finds: unrounded numbers and verdicts, with no prose.

Risks are proportions. None stands for an undefined or unbounded value, or a blank input.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, Literal, TypeVar

from rdcore._study import Count, Group, Study

_Number = TypeVar("_Number", covariant=True)

Verdict = Literal["benefit", "harm", "unclear", "negligible"]
Caution = Literal["zero_width", "few_events", "few_clusters", "rows_left_out", "lopsided", "far_projection"]
Privacy = Literal[
    "no_small_counts",
    "cleared",  # small counts, which the manager says may be released
    "exposed",  # small counts, and no choice made
    "merged",  # small groups were combined
    "withheld",  # combining would change the answer, so only the overall result is given
    "impossible",  # the overall counts are themselves small
]


@dataclass(frozen=True, kw_only=True)
class Estimate(Generic[_Number]):
    """A value with the limits of its interval, and that interval's level and method where they apply."""

    value: _Number
    low: _Number
    high: _Number
    level: float | None = None
    method: str | None = None


Partial = Estimate[float | None]


@dataclass(frozen=True, kw_only=True)
class Ranged:
    """A value that is always known, with limits where the design gives them."""

    value: float
    limits: tuple[float, float] | None

    def mapped(self, times: float, plus: float = 0.0) -> "Ranged":
        ends = sorted(end * times + plus for end in self.limits or ())
        return Ranged(value=self.value * times + plus, limits=(ends[0], ends[1]) if ends else None)


@dataclass(frozen=True, kw_only=True)
class Rates:
    """Exact, so that a half rounds the same way on every machine. With groups they carry the weights."""

    program: Fraction
    comparison: Fraction
    difference: Fraction
    before: tuple[Fraction, ...] = ()  # program, comparison


@dataclass(frozen=True, kw_only=True)
class GroupResult:
    group: Group
    counts: tuple[Count, ...]  # program, comparison, then the same before the program
    rates: Rates | None  # None for a cluster, which holds one arm
    difference: Ranged | None
    weight: float
    served: float | None = None
    cases: Ranged | None = None  # its share of the projection


@dataclass(frozen=True, kw_only=True)
class Heterogeneity:
    q: float
    p_value: float
    i2: float
    differs: bool


@dataclass(frozen=True, kw_only=True)
class Standardized:
    difference: Ranged
    population: int
    cases: Ranged
    disagrees: bool  # with the headline's sign or verdict
    unreliable: bool


@dataclass(frozen=True, kw_only=True)
class Pooling:
    """Checks on the pooled difference."""

    raw: Rates
    reversal: bool
    program_in_riskier_groups: bool | None  # None: the mix of groups does not account for the gap
    intervals: dict[str, Ranged]
    q_inverse_variance: float | None
    tau2: float | None
    standardized: Standardized | None
    groups_tried: int
    pivotal: tuple[tuple[Group, Verdict], ...]  # leaving one of these out gives that verdict


@dataclass(frozen=True, kw_only=True)
class NumberNeeded:
    """People for one more or one fewer event. Limits are signed: positive for benefit, negative for harm."""

    value: int
    unrounded: float
    benefit: bool
    at_best: float | None
    at_worst: float | None
    through_infinity: bool


@dataclass(frozen=True, kw_only=True)
class Money:
    """Present values. Totals need a population; the ratios need one only with a fixed cost."""

    cost: float | None
    avoided: Ranged | None
    net: Ranged | None
    cost_per_case: Partial | None
    return_per_unit: Ranged | None
    break_even: float | None  # the gain for each person served at which net is zero


@dataclass(frozen=True, kw_only=True)
class Projection:
    eligible: int
    uptake: float
    served: float
    cases: Ranged  # positive is good, for either kind of outcome
    money: Money
    expected: float | None = None  # cases at a district's own rate
    by_ratio: bool = False  # the ratio was applied to that rate, not the difference


@dataclass(frozen=True, kw_only=True)
class PopulationImpact:
    attributable_exposed: float | None
    attributable_population: float | None
    preventable_exposed: float | None
    preventable_population: float | None
    eligible_per_case: float | None
    residents_per_case: float | None
    removable_cases: float | None


@dataclass(frozen=True, kw_only=True)
class Chances:
    method: Literal["jeffreys", "confidence"]
    helps: float
    beats_threshold: float | None
    pays: float | None
    mean: float | None = None
    credible: Ranged | None = None


@dataclass(frozen=True, kw_only=True)
class Textbook:
    """The difference ± a multiplier × its standard error."""

    error: float
    multiplier: float
    limits: tuple[float, float]
    df: float | None = None


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One outcome, for one program against the comparison."""

    outcome: int
    arm: int
    counts: tuple[Count, ...]  # sums over the groups, ordered as a group's
    rates: Rates
    difference: Ranged
    method: str
    p_value: float | None
    risk_ratio: Partial
    odds_ratio: Partial
    verdict: Verdict | None
    smallest_difference: float
    number_needed: NumberNeeded | None
    textbook: Textbook | None
    alternatives: dict[str, Ranged]
    groups: tuple[GroupResult, ...]
    group_count: int
    groups_left_out: tuple[Group, ...]
    heterogeneity: Heterogeneity | None
    pooling: Pooling | None
    money: Money
    projection: Projection | None
    roll_outs: tuple[Projection, ...]
    uptake_curve: tuple[Projection, ...]
    district: Projection | None
    impact: PopulationImpact | None
    chances: Chances | None
    e_value: tuple[float, float] | None  # for the estimate, and for the limit nearer to 1
    cautions: tuple[Caution, ...]


@dataclass(frozen=True, kw_only=True)
class Results:
    """Everything found in a study. Pass it to `write_brief`, or read its numbers with `to_dict(results)`.

    Its fields are not part of the public interface.
    """

    study: Study  # for its words and assumptions; only the findings hold counts fit to publish
    privacy: Privacy
    findings: tuple[Finding, ...]

    @property
    def headline(self) -> Finding:
        study = self.study
        return self.findings[study.headline_outcome * (len(study.arms) - 1) + study.headline_arm]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The next study. Sizes are people to enrol, before any drop out."""

    solved: Literal["size", "power", "difference"]
    comparison_risk: float
    program_risk: float | None
    program_size: int
    comparison_size: int
    program_size_unrounded: float
    power: float
    level: float
    dropout: float
    design_effect: float
    cluster_size: float | None
    clusters: tuple[int, int] | None
    detectable: tuple[float | None, float | None]  # program risks: lower, higher
    curve: tuple[tuple[float, float], ...]  # power by people in all, or by program risk
