"""What the analysis finds: unrounded numbers and verdicts, with no prose.

Risks are proportions. A *difference* or a *change* is in events, so fewer is negative. A *gain* is
positive when it is good, whichever way the outcome is wanted.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from rdcore._stats.interval import Interval as Interval
from rdcore._study import Assumptions, Cells, Count, Group, Kind, Recipe, Scenario, Study, Wording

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
class GroupResult:
    group: Group
    counts: Cells[Count]
    exact_difference: Fraction | None  # None for a cluster, which holds one arm
    difference: Interval | None
    weight: float
    share: "Projection | None" = None  # its part of the roll-out


@dataclass(frozen=True, kw_only=True)
class Heterogeneity:
    q: float
    p_value: float
    i2: float
    differs: bool


@dataclass(frozen=True, kw_only=True)
class Standardized:
    """The difference with each group weighted by its population."""

    difference: Interval
    population: int
    gain: Interval
    change: Interval
    disagrees: bool  # with the headline's sign or verdict
    unreliable: bool


@dataclass(frozen=True, kw_only=True)
class Pooling:
    """Checks on the pooled difference."""

    raw_risks: Cells[Fraction]
    raw_difference: Fraction
    reversal: bool
    program_in_riskier_groups: bool | None  # None: the mix of groups does not account for the gap
    intervals: dict[str, Interval]
    q_inverse_variance: float | None
    tau2: float | None
    standardized: Standardized | None
    groups_tried: int
    pivotal: tuple[tuple[Group, Verdict], ...]  # leaving one of these out gives that verdict


@dataclass(frozen=True, kw_only=True)
class NumberNeededToTreat:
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

    cost: float | None = None
    avoided: Interval | None = None
    net: Interval | None = None
    cost_per_case: Interval | None = None
    return_per_unit: Interval | None = None
    break_even: float | None = None  # the gain for each person served at which net is zero


@dataclass(frozen=True, kw_only=True)
class Projection:
    """What the difference comes to among the people served."""

    eligible: int
    uptake: float
    served: float
    gain: Interval  # of having the program or the risk factor
    difference: Interval  # events with it, less events without it
    change: Interval  # in events, if we act: offer the program, or remove the risk factor
    money: Money
    expected: float | None = None  # events at a place's own rate
    by_ratio: bool = False  # the ratio was applied to that rate, not the difference


@dataclass(frozen=True, kw_only=True)
class PopulationImpact:
    attributable_exposed: float | None = None
    attributable_population: float | None = None
    preventable_exposed: float | None = None
    preventable_population: float | None = None
    eligible_per_case: float | None = None
    residents_per_case: float | None = None
    removable_cases: float | None = None


@dataclass(frozen=True, kw_only=True)
class Chances:
    method: Literal["jeffreys", "confidence"]
    helps: float
    beats_threshold: float | None
    pays: float | None
    mean: float | None = None
    credible: Interval | None = None


@dataclass(frozen=True, kw_only=True)
class Wald:
    """The difference ± a multiplier × its standard error."""

    standard_error: float
    multiplier: float
    interval: Interval
    df: float | None = None


@dataclass(frozen=True, kw_only=True)
class EValue:
    value: float
    limit: float  # for the ratio's limit nearer to 1


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One outcome, for one program against the comparison."""

    outcome: int
    program: int
    label: str  # the outcome's heading in the data
    kind: Kind
    counts: Cells[Count] | None  # summed over the groups
    # Fractions, so that a half rounds the same way on every machine. With groups they carry the weights.
    risks: Cells[Fraction]
    exact_difference: Fraction
    difference: Interval
    change_per_person: Interval  # if we act
    method: str
    p_value: float | None
    risk_ratio: Interval
    risk_ratio_method: str
    odds_ratio: Interval
    odds_ratio_method: str
    verdict: Verdict | None
    smallest_difference: float
    nnt: NumberNeededToTreat | None
    wald: Wald | None
    alternatives: dict[str, Interval]  # the difference by each method that could be asked for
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
    e_value: EValue | None
    cautions: tuple[Caution, ...]

    @property
    def total(self) -> float:
        """The people, person-years or records in all the arms. Zero where that is not known."""
        return sum(count.total for count in self.counts or ())


@dataclass(frozen=True, kw_only=True)
class Results:
    """Everything found in a study. Pass it to `write_brief`, or read its numbers with `to_dict(results)`.

    Its fields are not part of the public interface.
    """

    findings: tuple[Finding, ...]
    privacy: Privacy
    threshold: int  # the smallest count that is not small
    groups: tuple[Group, ...]
    recipe: Recipe
    assumptions: Assumptions
    wording: Wording
    scenario: Scenario
    # The study as it was analysed. Only `release` reads it, and a Release's own results lack it.
    study: Study | None

    @property
    def headline(self) -> Finding:
        chosen = self.assumptions.headline_outcome, self.assumptions.headline_program
        return next(each for each in self.findings if (each.outcome, each.program) == chosen)
