"""What is claimed of a finding: the facts that decide it, and the catalogue entry that they pick.

A causal verb needs `shows_cause`, and a direction needs a range that does not hold zero.
"""

from typing import Literal

from rdcore._analysis.results import Finding, Results, Verdict
from rdcore._report.catalogue import when
from rdcore._study import KindName

_RARE_RISK, _RARE_EVENTS = 0.01, 20
# The catalogues' tag for each kind. A kind that is missing here cannot be worded.
_KIND_TAGS: dict[KindName, list[str]] = {
    "risk": [],
    "known_risks": ["known"],
    "before_after": ["change"],
    "before_only": ["before_only"],
    "clusters": ["clusters"],
    "rate": ["rate"],
    "published": ["published"],
    "series": ["series"],
}
Direction = Literal["fewer", "more"]


class Situation:
    """The facts about one finding that decide what may be said of it."""

    def __init__(self, results: Results, finding: Finding) -> None:
        assumptions, events = results.assumptions, sum(count.events for count in finding.counts or ())
        self.kind, self.kind_name = finding.kind, finding.kind.name
        self.design, self.exposure, self.wanted = assumptions.design, assumptions.exposure, finding.wanted
        self.is_fair, self.has_estimate = finding.is_fair, finding.has_estimate
        self.shows_cause = finding.shows_cause
        self.follow_up_differs = assumptions.follow_up_differs(finding.kind)
        self.adjusted = finding.likeness.adjustment is not None
        self.has_rates = finding.risks is not None  # a result published without its counts has none

        self.verdict = finding.verdict  # None: there is no range
        self.is_clear = finding.verdict in ("benefit", "harm", "fewer", "more")
        self.is_clear_gain = results.is_clear_gain(finding)
        self.sign = (finding.exact_difference > 0) - (finding.exact_difference < 0)
        # Sentences may speak of the difference's direction where it is clear, or was given.
        self.has_direction = self.is_clear or not self.kind.has_range

        self.no_events = finding.has_no_events
        # Unclear for lack of cases, where a ratio would mislead.
        are_few = 0 < events < _RARE_EVENTS and max(finding.risks or [1]) < _RARE_RISK
        self.rare = are_few and finding.verdict == "unclear" and not finding.kind.has_baseline

        self.pooled = finding.by_group.heterogeneity is not None
        self.groups_differ, self.reversal = finding.by_group.differ, finding.by_group.reversal
        # A clear difference between clusters turns round when people are counted.
        self.contested = finding.verdict == "unclear" and not finding.difference.holds_zero
        self.clear_only_by_cluster = bool(finding.other_view and finding.other_view.holds_zero)


def tags_of(results: Results, finding: Finding) -> set[str]:
    """The catalogue tags that the study itself settles."""
    assumptions, years = results.assumptions, results.scenario.years or 0
    is_timed = results.recipe.names("over_time") and finding.kind.has_sizes
    return {
        *_KIND_TAGS[finding.kind.name],
        *when(
            exposure=assumptions.exposure,
            offer=assumptions.took_part,
            good=finding.wanted,
            neutral=finding.wanted is None,
            several=len(results.wording.arm_names.programs) > 1,
            clustered=assumptions.clustering_for(finding.kind),
            grouped=finding.by_group.count > 1 and not finding.kind.has_one_arm_per_group,
            pooled=finding.by_group.heterogeneity or finding.method == "pooled-score",
            two=len(finding.by_group.rows) == 2,
            adjusted=finding.likeness.adjustment,
            few_matched=finding.likeness.adjustment and finding.likeness.adjustment.few_matched,
            curve=is_timed and (finding.over_time or not finding.counts),
            completers=assumptions.design == "completers" and not results.wording.arm_names.comparison,
            paired=finding.is_paired,
            one_year=years == 1,
            years=years > 1,
        ),
    }


def direction(sign: float) -> Direction:
    return "fewer" if sign < 0 else "more"


def prevents(situation: Situation, sign: float) -> bool:
    """Whether a change of this sign is fewer of something unwanted. Only that can be "prevented"."""
    return sign < 0 and situation.wanted is False


def change(situation: Situation, sign: float) -> Literal["prevented", "fewer", "more"]:
    """The word for a change in events, in a sentence that has no "If"."""
    return "prevented" if situation.shows_cause and prevents(situation, sign) else direction(sign)


def footing(situation: Situation) -> Literal["cause", "if", "published"]:
    """Whether the program's effect is stated, or supposed."""
    if situation.kind_name == "published":
        return "published"
    return "cause" if situation.shows_cause else "if"


def story(situation: Situation) -> str:
    """The headline's story."""
    verb = "prevented" if prevents(situation, situation.sign) else "led_to"
    if not situation.has_estimate:
        return "no_estimate"
    if not situation.is_fair:
        return "unfair" if situation.has_rates else "alone_unfair"
    if situation.kind_name == "published":
        return "published_clear" if situation.is_clear else f"published_{situation.verdict}"
    if situation.contested:
        return "contested"
    if situation.adjusted:  # which never earns a causal verb
        form = "gap" if situation.is_clear else situation.verdict or "unclear"
        return f"adjusted_{form}" if situation.has_rates else f"adjusted_alone_{form}"
    if not situation.has_rates:
        if situation.is_clear:
            return f"alone_{verb}" if situation.shows_cause else "alone_gap"
        return f"alone_{situation.verdict or 'no_range'}"
    if not situation.kind.has_range:
        if situation.sign == 0:
            return "same_risks"
        return "known_cause" if situation.shows_cause else "known_if"
    if situation.is_clear:
        if situation.kind_name == "before_after":
            return f"changes_{verb}" if situation.shows_cause else "changes"
        if situation.kind_name == "before_only":
            return "before_only"
        if situation.reversal:
            return "reversal"
        return verb if situation.shows_cause else "gap"
    if situation.no_events and situation.verdict == "unclear":
        return "no_events"
    if situation.groups_differ:
        return "groups_differ"
    if situation.rare:
        return "rare"
    if situation.verdict == "negligible":
        return "negligible_cause" if situation.shows_cause else "negligible"
    return "unclear" if situation.verdict else "no_range"


def design_caveat(situation: Situation) -> str | None:
    """What the design leaves open, to be said beside the headline."""
    kind = situation.kind_name
    if kind in ("known_risks", "published", "series") or situation.shows_cause or not situation.is_fair:
        return None
    if kind in ("before_only", "before_after"):
        return "before_only" if kind == "before_only" else "parallel_trends"
    if situation.design == "randomized":
        return None
    assignment = "not_random" if situation.design == "observational" else "unknown"
    return assignment if situation.is_clear else f"{assignment}_hides"


def head_start(situation: Situation, moved: float, visible: float) -> str:
    """Why the recorded gap is not the adjusted one. `moved` is the first less the second.

    After random assignment the two differ only by chance, so no reason is given.
    """
    if abs(moved) < visible or situation.design == "randomized":
        return "plain"
    return "lower" if moved < 0 else "higher"


def what_remains(situation: Situation) -> str:
    """What adjustment leaves open."""
    if situation.design == "randomized":
        return "randomized"
    return "explains" if situation.is_clear else "hides"


def certainty(situation: Situation) -> str:
    """The answer to "How sure are we?"."""
    verdict, on_average = situation.verdict, "average_" if situation.groups_differ else ""
    if situation.kind_name == "known_risks":
        return "known"
    if not situation.is_fair:
        return "unfair"
    if situation.contested:
        return "contested"
    if not situation.is_clear:
        return f"{on_average}negligible" if verdict == "negligible" else verdict or "no_range"
    if situation.clear_only_by_cluster:
        return "only_by_cluster"
    if not situation.shows_cause:
        return "gap"
    return "harm" if verdict == "harm" else on_average + ("benefit" if verdict == "benefit" else "difference")


def design_trap(situation: Situation) -> str | None:
    """The way in which this kind of study most often misleads."""
    traps = {"rate": "repeat_events", "before_only": "regression", "before_after": "one_site_each"}
    traps["series"] = "" if situation.shows_cause else "other_changes"
    if situation.kind_name == "before_after" and (situation.pooled or situation.shows_cause):
        return None
    return traps.get(situation.kind_name)


def verdict_name(situation: Situation, verdict: Verdict | None) -> str:
    """A verdict in a table. "Benefit" and "harm" claim a cause; "better" and "worse" do not."""
    if situation.shows_cause and verdict in ("benefit", "harm"):
        return f"caused_{verdict}"
    return verdict or "none"


def projection(situation: Situation, sign: float, *, either_way: bool) -> str:
    """What acting would do. These sentences start with "If" unless the design shows cause."""
    if either_way:
        return "open"
    if situation.verdict is not None:
        return "prevented" if prevents(situation, sign) else direction(sign)
    return "known_prevented" if prevents(situation, sign) and not situation.kind.has_range else "no_range"


def allowed_direction(situation: Situation) -> str:
    """The overall result's direction, as something that a contrary group's range "also allows"."""
    is_benefit = situation.shows_cause and situation.verdict == "benefit"
    return "benefit" if is_benefit else direction(situation.sign)
