"""What is claimed of a finding. Each function gives the name of a catalogue entry, for every language.

A causal verb needs `shows_cause`, and a direction needs a range that does not hold zero.
"""

from typing import Literal

from rdcore._analysis.results import Verdict
from rdcore._report.situation import Situation

Direction = Literal["fewer", "more"]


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
