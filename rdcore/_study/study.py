"""The Study itself, and the rules that span its parts."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from rdcore._errors import InputError, quoted
from rdcore._study.parts import (
    Arm,
    Branding,
    Clustering,
    Count,
    Design,
    District,
    Group,
    Language,
    Method,
    Note,
    Outcome,
    Scale,
)
from rdcore._study.rules import (
    MAX_ARMS,
    MAX_CELLS,
    MAX_GROUPS,
    MAX_OUTCOMES,
    check_choice,
    check_level,
    check_number,
    count_problem,
    tidy_text,
)

_MAX_PROBLEMS = 20
_MAX_NOTES = 100


@dataclass(frozen=True, kw_only=True)
class Study:
    """Counts, the manager's words and the assumptions: everything that a result depends on.

    Get one from `read_data` or `load_study`. Its fields are not part of the public interface.
    """

    outcomes: tuple[Outcome, ...]
    arms: tuple[Arm, ...] = (Arm(), Arm())  # the comparison is last
    groups: tuple[Group, ...] = (Group(),)
    notes: tuple[Note, ...] = ()
    headline_outcome: int = 0
    headline_arm: int = 0

    people: str = ""  # a plural noun: "patients"
    group_noun: str = ""  # a singular noun: "county"
    language: Language = "en"
    branding: Branding = field(default_factory=Branding)

    design: Design = "unknown"
    exposure: bool = False
    clustering: Clustering | None = None
    level: float = 0.95
    method: Method = "score"
    scale: Scale = field(default_factory=Scale)
    district: District | None = None

    min_count: int = 0
    cleared: bool = False  # the figures are public, made up or cleared for release

    def __post_init__(self) -> None:
        tidy_text(self, people="The word for the people", group_noun="The word for a group")
        check_choice(self.language, "The language", Language)
        check_choice(self.design, "The design", Design)
        check_choice(self.method, "The method", Method)
        check_level(self.level)
        check_number(self.min_count, "The smallest count to publish", 0, 1_000_000, whole=True)
        _check_shape(self)
        problems = list(_count_problems(self))
        if len(problems) > _MAX_PROBLEMS:
            problems[_MAX_PROBLEMS:] = [f"There are {len(problems) - _MAX_PROBLEMS:,} more like these."]
        if problems:
            raise InputError(*problems)
        for outcome in self.outcomes:
            for arm in range(len(self.arms) - 1):
                _check_comparison(self, outcome, arm)

    def cells(self, outcome: Outcome, arm: int, group: int) -> tuple[Count, ...]:
        """One group's counts for one comparison: program, comparison, then the same before the program."""
        tables = (outcome.counts, outcome.before) if outcome.before else (outcome.counts,)
        return tuple(table[group][index] for table in tables for index in (arm, -1))

    def usable_groups(self, outcome: Outcome, arm: int) -> list[int]:
        """The groups that take part in one comparison."""
        needs = any if outcome.kind == "clusters" else all
        return [
            group
            for group in range(len(self.groups))
            if needs(count.total for count in self.cells(outcome, arm, group))
        ]


def shows_cause(study: Study, outcome: Outcome) -> bool:
    """The one rule for whether the design lets figures and sentences credit a difference to the program."""
    return study.design == "randomized" and not study.exposure and outcome.kind != "before_only"


def _check_shape(study: Study) -> None:
    groups, arms, outcomes = len(study.groups), len(study.arms), len(study.outcomes)
    check_number(groups, "The number of groups", 1, MAX_GROUPS)
    check_number(arms, "The number of arms", 2, MAX_ARMS)
    check_number(outcomes, "The number of outcomes", 1, MAX_OUTCOMES)
    check_number(groups * arms * outcomes, "Groups × arms × outcomes", 2, MAX_CELLS)
    check_number(len(study.notes), "The number of notes", 0, _MAX_NOTES)
    check_number(study.headline_outcome, "The headline outcome", 0, outcomes - 1, whole=True)
    check_number(study.headline_arm, "The headline program", 0, arms - 2, whole=True)
    seen = set()
    for group in study.groups:
        if (group.name, group.members) in seen:
            raise InputError(f"Two groups are named {quoted(group.name)}. Rename one, or add them together.")
        seen.add((group.name, group.members))
    for outcome in study.outcomes:
        tables = [outcome.counts, outcome.before] if outcome.kind == "before_after" else [outcome.counts]
        whole = all(len(table) == groups and all(len(row) == arms for row in table) for table in tables)
        if not whole or (outcome.before and outcome.kind != "before_after"):
            raise InputError("The counts do not match the groups and arms. Give a count for each.")
        if outcome.kind == "known_risks" and groups > 1:
            raise InputError("Known risks cannot be split into groups. Give one risk for each arm.")
        if outcome.kind == "before_only" and arms > 2:
            raise InputError("Before and after alone takes one program. Give one count for each period.")


def _arm_name(study: Study, arm: int) -> str:
    name = study.arms[arm].name
    if name:
        return quoted(name)
    return "Comparison" if arm in (-1, len(study.arms) - 1) else "Program"


def _count_problems(study: Study) -> Iterator[str]:
    for outcome in study.outcomes:
        for period, table in (("", outcome.counts), ("before", outcome.before)):
            for group, row in zip(study.groups, table, strict=False):
                for arm, count in enumerate(row):
                    if problem := count_problem(*count, person_time=outcome.kind == "rate"):
                        labels = [quoted(label) for label in (outcome.label, group.name) if label]
                        place = ", ".join(filter(None, [*labels, _arm_name(study, arm), period]))
                        yield f"{place}: {problem}"
                if outcome.kind == "clusters" and sum(count.total > 0 for count in row) > 1:
                    yield (
                        f"{quoted(group.name)} has people in more than one arm, so it was not assigned "
                        "whole. Correct its rows, or read that column as groups."
                    )


def _check_comparison(study: Study, outcome: Outcome, arm: int) -> None:
    where = f" for {quoted(outcome.label)}" if len(study.outcomes) > 1 else ""
    for index in (arm, -1):
        if not any(row[index].total for row in outcome.counts):
            raise InputError(f"{_arm_name(study, index)}: the total{where} is 0. Enter at least 1.")
    used = study.usable_groups(outcome, arm)
    if not used:
        raise InputError(
            f"No group has all its counts{where}, so nothing can be compared. "
            "Give each group a total above 0 for the program and the comparison."
        )
    if study.clustering is None or outcome.kind in ("clusters", "known_risks"):
        return
    effect = study.clustering.design_effect
    for group in used:
        totals = [count.total for count in study.cells(outcome, arm, group)]
        if outcome.kind != "rate" and min(sum(totals[:2]), sum(totals[-2:])) <= effect * 1.001:
            name = quoted(study.groups[group].name) if len(study.groups) > 1 else "The study"
            raise InputError(
                f"{name} has too few people for clusters of {study.clustering.size:,.0f}. "
                "Check the cluster size and the intracluster correlation."
            )
