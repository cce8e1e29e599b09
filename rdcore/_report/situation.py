"""The facts about one finding that decide what may be said of it."""

from rdcore._analysis.fairness import shows_cause
from rdcore._analysis.results import Finding, Results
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


def when(**conditions: object) -> list[str]:
    """The tags whose conditions hold."""
    return [tag for tag, holds in conditions.items() if holds]


class Situation:
    def __init__(self, results: Results, finding: Finding) -> None:
        assumptions, events = results.assumptions, sum(count.events for count in finding.counts or ())
        self.kind, self.kind_name = finding.kind, finding.kind.name
        self.design, self.exposure, self.wanted = assumptions.design, assumptions.exposure, finding.wanted
        self.is_fair, self.has_estimate = finding.is_fair, finding.has_estimate
        self.shows_cause = shows_cause(assumptions, finding.kind, finding.fairness)
        self.follow_up_differs = assumptions.follow_up_differs(finding.kind)
        self.adjusted = finding.likeness.adjustment is not None
        self.has_rates = finding.risks is not None  # a result published without its counts has none

        self.verdict = finding.verdict  # None: there is no range
        self.is_clear = finding.verdict in ("benefit", "harm", "fewer", "more")
        self.is_clear_gain = results.is_clear_gain(finding)
        self.sign = (finding.exact_difference > 0) - (finding.exact_difference < 0)
        # Sentences may speak of the difference's direction where it is clear, or was given.
        self.has_direction = self.is_clear or not self.kind.has_range

        self.no_events = events == 0 and finding.counts is not None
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
