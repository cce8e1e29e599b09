"""What the analysis finds: unrounded numbers and verdicts, with no prose.

Risks are proportions. A *difference* or a *change* is in events, so fewer is negative. A *gain* is
positive when it is good, whichever way the outcome is wanted.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from typing import Literal

from rdcore._analysis.details import BreakdownResult, Likeness, OverTime, Places
from rdcore._analysis.details import Heterogeneity as Heterogeneity
from rdcore._analysis.details import Verdict as Verdict
from rdcore._analysis.fairness import Fairness
from rdcore._analysis.near_counts import NearRow
from rdcore._stats.interval import Interval as Interval
from rdcore._study import Cells, Count, Group, Kind, PrivacyChoice, Published, Recipe, Study, Wording
from rdcore._study.assumptions import Assumptions
from rdcore._study.funding import Option, Payer
from rdcore._study.scenario import Scenario

Caution = Literal[
    "zero_width",
    "few_events",
    "few_clusters",
    "rows_left_out",
    "lopsided",
    "far_projection",
    "higher_uptake",
]
Basis = Literal["difference", "risk_ratio", "odds_ratio", "hazard_ratio", "own_result"]  # of a projection
Refusal = Literal[
    "unfair",  # a check has failed, or is open
    "zero",  # the result would take a place past zero cases
    "everybody",  # or past all its people
    "hidden",  # groups differ, and protection hides this one's own result
    "larger",  # a district has more eligible people than the whole plan
    "unchecked",  # more take part than in the study, and the rate that bounds their gain is withheld
]
Privacy = Literal[
    "no_small_counts",
    "cleared",  # small counts, which the manager says may be released
    "exposed",  # small counts, and no choice made
    "masked",  # only counts of rows that were left out were small, and they are not given
    "merged",  # small groups were combined
    "details",  # small levels of a breakdown were combined, or shares left out; the result is untouched
    "curve",  # a curve is given at a few times, rounded, and nothing else needed protection
    "withheld",  # combining would change the answer or hide too little, so only the difference is given
    "impossible",  # the overall counts are themselves small, or an update moved them by only a few people
]


@dataclass(frozen=True, kw_only=True)
class GroupResult:
    group: Group
    counts: Cells[Count]
    difference: Interval | None  # None for a cluster, which holds one arm
    weight: float
    share: "Projection | None" = None  # its part of the roll-out


@dataclass(frozen=True, kw_only=True)
class Standardized:
    """The difference with each group weighted by its population."""

    difference: Interval
    population: int
    gain: Interval | None  # like the change, None where the outcome has no direction
    change: Interval | None
    disagrees: bool  # with the headline's sign or verdict
    unreliable: bool


@dataclass(frozen=True, kw_only=True)
class Pooling:
    """Checks on the pooled difference."""

    raw_risks: Cells[Fraction]
    raw_difference: Fraction
    program_in_riskier_groups: bool | None  # None: the mix of groups does not account for the gap
    intervals: dict[str, Interval] = field(default_factory=dict)
    q_inverse_variance: float | None = None
    tau2: float | None = None
    standardized: Standardized | None = None
    groups_tried: int = 0
    pivotal: tuple[tuple[Group, Verdict], ...] = ()  # leaving one of these out gives that verdict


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
    """Totals need a population; the ratios need one only with a fixed cost."""

    cost: float | None = None
    avoided: Interval | None = None
    net: Interval | None = None
    cost_per_case: Interval | None = None
    return_per_unit: Interval | None = None
    break_even: float | None = None  # the gain for each person served at which net is zero
    break_even_price: Interval | None = None  # the cost of a case at which it is


@dataclass(frozen=True)
class Reach:
    """How many a plan serves in a year at full size: those who would take part, or those paid for."""

    eligible: int | None  # None: the plan starts from its spending alone
    uptake: float  # the share of them who are served, which spending can hold down
    full_size: float
    is_set_by_spending: bool = False


@dataclass(frozen=True, kw_only=True)
class Projection(Reach):
    """What the difference comes to among the people served."""

    served: float
    gain_per_person: Interval | None
    gain: Interval  # of having the program or the risk factor
    change: Interval  # in events, if we act: offer the program, or remove the risk factor
    money: Money  # as it would stand in budgets, not discounted
    present_value: Money
    fixed_cost: float  # the part of the cost that is paid once
    yearly_cost: float  # the part that recurs whatever the size
    by_last_year: Money | None  # where some savings arrive after it, the money without them
    basis: Basis = "difference"
    usual_rate: float | None = None  # a place's own
    refusal: Refusal | None = None  # why there is no figure; the intervals are then undefined
    offered: float | None = None  # everyone eligible in all the years, where the study was of an offer

    @property
    def has_overhead(self) -> bool:
        return bool(self.fixed_cost or self.yearly_cost)

    @property
    def expected(self) -> float | None:
        """The events that there would be if we did not act."""
        return None if self.usual_rate is None else self.usual_rate * self.people

    @property
    def people(self) -> float:
        """Those whom the usual rate describes. People who accept an offer may have another."""
        return self.served if self.offered is None else self.offered


@dataclass(frozen=True, kw_only=True)
class Line:
    """One year, or several added up. A positive `gain` or `net` is good."""

    served: float
    cost: float
    gain: Interval | None  # None: no figure can be given
    avoided: Interval | None  # None also where a case has no cost

    @property
    def net(self) -> Interval | None:
        return self.avoided and self.avoided.scaled(1, -self.cost)

    def borne_by(self, payer: Payer) -> "Line":
        avoided = self.avoided and self.avoided.scaled(payer.saving_share)
        return Line(served=self.served, cost=self.cost * payer.cost_share, gain=self.gain, avoided=avoided)


@dataclass(frozen=True, kw_only=True)
class Budget:
    """A plan by fiscal year. Nothing here is discounted."""

    first_year: int
    years: tuple[Line, ...]
    total: Line
    later: Line  # what arrives after the last year, at no further cost
    all_told: Line

    def _nets(self, end: str) -> list[float]:
        return [getattr(line.net, end) for line in self.years if line.net]

    def covers_cost_from(self) -> int | None:
        """The position of the year from which each year's savings cover its cost, at the middle estimate."""
        return _stays_ahead_from(self._nets("value"))

    def pays_back_in(self, end: str = "value") -> int | None:
        """The position of the year from which savings so far cover all the cost so far."""
        return _stays_ahead_from(list(accumulate(self._nets(end))))


def _stays_ahead_from(nets: Sequence[float]) -> int | None:
    """A year in which nothing happens is not ahead."""
    last_behind = max((at for at, net in enumerate(nets) if not net >= 0), default=-1)
    return next((at for at in range(last_behind + 1, len(nets)) if nets[at] > 0), None)


@dataclass(frozen=True, kw_only=True)
class OptionResult:
    option: Option
    projection: Projection | None
    budget: Budget | None


@dataclass(frozen=True, kw_only=True)
class PopulationImpact:
    attributable_exposed: float | None = None
    attributable_population: float | None = None
    preventable_exposed: float | None = None
    preventable_population: float | None = None
    eligible_per_case: float | None = None
    residents_per_case: float | None = None
    removable_cases: float | None = None
    share_exposed: float | None = None  # that the two population fractions assume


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

    @staticmethod
    def of(value: float, error: float, z: float, bound: float = math.inf) -> "Wald":
        """`bound` is the largest difference that is possible."""
        figures = (min(max(each, -bound), bound) for each in (value, value - z * error, value + z * error))
        return Wald(standard_error=error, multiplier=z, interval=Interval(*map(float, figures)))


@dataclass(frozen=True, kw_only=True)
class EValue:
    value: float
    limit: float  # for the ratio's limit nearer to 1


@dataclass(frozen=True, kw_only=True)
class Statistics:
    """Other measures of the same effect. Whatever a kind of evidence cannot give is undefined."""

    p_value: float | None
    risk_ratio: Interval
    risk_ratio_method: str
    odds_ratio: Interval
    odds_ratio_method: str
    wald: Wald | None
    alternatives: dict[str, Interval]  # the difference by each method that could be asked for
    nnt: NumberNeededToTreat | None
    impact: PopulationImpact | None
    chances: Chances | None
    e_value: EValue | None


@dataclass(frozen=True, kw_only=True)
class AtScale:
    """What the difference comes to under the manager's Scenario."""

    change_per_person: Interval | None  # if we act
    money: Money = Money()
    present_value: Money = Money()
    projection: Projection | None = None
    budget: Budget | None = None
    options: tuple[OptionResult, ...] = ()
    roll_outs: tuple[Projection, ...] = ()
    uptake_curve: tuple[Projection, ...] = ()
    district: Projection | None = None

    @property
    def plan(self) -> Projection | None:
        """The roll-out, or with none, the district that stands for it."""
        return self.projection or self.district


@dataclass(frozen=True, kw_only=True)
class ByGroup:
    """What a study's counties, sites or clusters show. Without groups, there is one and it has no row."""

    rows: tuple[GroupResult, ...] = ()  # none, where protection withholds them
    count: int = 1
    left_out: tuple[Group, ...] = ()
    differ: bool = False
    reversal: bool = False  # the raw totals point the other way
    heterogeneity: Heterogeneity | None = None
    pooling: Pooling | None = None


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One outcome, for one program against the comparison."""

    outcome: int
    program: int
    label: str  # the outcome's heading in the data
    kind: Kind
    wanted: bool | None  # None: no direction, and so no benefit, harm or projection
    counts: Cells[Count] | None  # summed over the groups
    sizes: Cells[float] | None  # their totals, which a result published without counts still has
    # Fractions, so that a half rounds the same way on every machine. With groups they carry the weights.
    risks: Cells[Fraction] | None
    exact_difference: Fraction
    difference: Interval
    method: str
    verdict: Verdict | None
    smallest_difference: float
    fairness: Fairness | None  # None: it is not ours to test
    is_fair: bool  # without a fair test there is no claim: no verdict, no cases prevented and no savings
    shows_cause: bool
    cautions: tuple[Caution, ...]
    statistics: Statistics
    at_scale: AtScale

    # Each design's own result, which is empty in a study of another design. Designs can combine.
    by_group: ByGroup = field(default_factory=ByGroup)
    per_person: Interval | None = None  # whole clusters, with each person counting once in place of each
    other_view: Interval | None = None  # the same where it disagrees, so that projections must use it
    per_participant: Interval | None = None  # an offer: the difference for each who took part
    published: Published | None = None
    likeness: Likeness = field(default_factory=Likeness)  # a client list, as are the breakdowns
    breakdowns: tuple[BreakdownResult, ...] = ()
    over_time: OverTime | None = None
    places: Places | None = None
    everyone: Interval | None = None  # the difference without a filter that was chosen after seeing results

    @property
    def has_estimate(self) -> bool:
        """False for a trend with nothing to compare it with, whose difference then stands for nothing."""
        return self.places is None or self.places.trend.has_estimate

    @property
    def has_no_events(self) -> bool:
        return self.counts is not None and not any(count.events for count in self.counts)

    @property
    def is_paired(self) -> bool:
        """Whether before and after are the same people."""
        return self.method == "paired"

    @property
    def total(self) -> float:
        """The people, person-years or records in all the arms. Zero where that is not known."""
        return sum(self.sizes or ()) / (2 if self.is_paired else 1)


@dataclass(frozen=True, kw_only=True)
class Results:
    """Everything found in a study. Pass it to `write_brief`, or read its numbers with `to_dict(results)`.

    Its fields are not part of the public interface.
    """

    findings: tuple[Finding, ...]
    denominator: int  # that every rate and difference is given out of
    privacy: Privacy
    choice: PrivacyChoice
    groups: tuple[Group, ...]
    recipe: Recipe
    assumptions: Assumptions
    wording: Wording
    scenario: Scenario
    # The study as it was analysed. Only `release` reads it, and a Release's own results lack it.
    study: Study | None
    near_earlier: tuple[NearRow, ...] = field(default=(), compare=False)  # beside the data before an update
    dropped_district: bool = field(default=False, compare=False)  # it would have singled out a hidden group

    def is_clear_gain(self, finding: Finding) -> bool:
        """A risk factor's gain comes from removing a harm."""
        return finding.verdict == ("harm" if self.assumptions.exposure else "benefit")

    @property
    def headline(self) -> Finding:
        chosen = self.assumptions.headline_outcome, self.assumptions.headline_program
        return next(each for each in self.findings if (each.outcome, each.program) == chosen)
