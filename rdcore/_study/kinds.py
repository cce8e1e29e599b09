"""The kinds of evidence. Code asks what a kind has and allows, so nothing is assumed of a new one."""

from dataclasses import dataclass, replace
from typing import Literal

from rdcore._errors import InputError, quoted

KindName = Literal[
    "risk", "known_risks", "before_after", "before_only", "clusters", "rate", "published", "series"
]


@dataclass(frozen=True, kw_only=True)
class Kind:
    """What one kind of evidence has and allows. Each is declared by how it differs from another."""

    name: KindName

    has_sizes: bool  # counts of people, which must be protected when small
    has_range: bool
    has_person_time: bool  # totals are person-years, so there are no non-cases and no ceiling
    has_baseline: bool  # both arms were also counted before the program
    has_comparison_group: bool
    has_one_arm_per_group: bool  # each group was assigned whole
    has_periods: bool  # each place is set against its own earlier periods

    allows_groups: bool
    allows_several_programs: bool
    allows_design_effect: bool
    allows_merging: bool
    allows_causal_words: bool  # after random assignment

    def combines_with(self, other: "Kind") -> bool:
        """Whether outcomes of both kinds can come from one study: their arms and groups mean the same."""
        design = "has_sizes", "has_baseline", "has_comparison_group", "has_one_arm_per_group", "has_periods"
        return all(getattr(self, each) == getattr(other, each) for each in design)


# Events out of people.
RISK = Kind(
    name="risk",
    has_sizes=True,
    has_range=True,
    has_person_time=False,
    has_baseline=False,
    has_comparison_group=True,
    has_one_arm_per_group=False,
    has_periods=False,
    allows_groups=True,
    allows_several_programs=True,
    allows_design_effect=True,
    allows_merging=True,
    allows_causal_words=True,
)
# Events over person-years.
RATE = replace(RISK, name="rate", has_person_time=True)
# Both arms, counted before the program and after it.
BEFORE_AFTER = replace(RISK, name="before_after", has_baseline=True)
# One group over time. Its earlier count stands as the comparison arm.
BEFORE_ONLY = replace(
    RISK,
    name="before_only",
    has_comparison_group=False,
    allows_several_programs=False,
    allows_causal_words=False,
)
# Whole schools or clinics were assigned, and each has its own counts.
CLUSTERS = replace(
    RISK, name="clusters", has_one_arm_per_group=True, allows_design_effect=False, allows_merging=False
)
# Risks that were given, with no numbers of people behind them.
KNOWN_RISKS = replace(
    RISK,
    name="known_risks",
    has_sizes=False,
    has_range=False,
    allows_groups=False,
    allows_design_effect=False,
    allows_merging=False,
)
# An effect that was found elsewhere. Whatever its design, it is only supposed to hold here.
PUBLISHED = replace(
    KNOWN_RISKS, name="published", has_range=True, allows_several_programs=False, allows_causal_words=False
)
# Counts by place and period. The comparison is what the places without the program lead one to expect.
SERIES = replace(
    RISK,
    name="series",
    has_periods=True,
    allows_several_programs=False,
    allows_design_effect=False,
    allows_merging=False,
)
KINDS: dict[str, Kind] = {
    kind.name: kind
    for kind in (RISK, KNOWN_RISKS, BEFORE_AFTER, BEFORE_ONLY, CLUSTERS, RATE, PUBLISHED, SERIES)
}


def kind_named(name: str) -> Kind:
    """The declared kind of that name."""
    if name not in KINDS:
        raise InputError(f"The kind of outcome is {quoted(name)}. Choose one of: {', '.join(KINDS)}.")
    return KINDS[name]
