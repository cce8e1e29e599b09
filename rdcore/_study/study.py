"""The Study itself, and the rules that span its parts."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from rdcore._errors import Field, InputError, Reason, listed, quoted
from rdcore._study.address import check_address
from rdcore._study.assumptions import Assumptions, why_no_offer
from rdcore._study.counts import ByArm
from rdcore._study.evidence import Counted, Evidence, Outcome, check_shape
from rdcore._study.published import check_assumptions
from rdcore._study.recipe import NoteKind, Recipe
from rdcore._study.rules import USUAL_MIN_COUNT, check_number, count_problem
from rdcore._study.scenario import District, Listed, Scenario
from rdcore._study.summary import Summary, range_settings
from rdcore._study.wording import Branding, Wording

MAX_EARLIER = 8
_MAX_PROBLEMS = 20


@dataclass(frozen=True, kw_only=True)
class PrivacyChoice:
    min_count: int = 0  # counts from 1 up to this, but not this, are protected
    cleared: bool = False  # the figures are public, made up or cleared for release

    def __post_init__(self) -> None:
        label = "The smallest count to publish"
        check_number(self.min_count, label, 0, 1_000_000, whole=True, field="min_count")

    @property
    def protects(self) -> bool:
        return self.min_count > 1

    @property
    def threshold(self) -> int:
        """The smallest count that is not small: the study's own, or else the usual one."""
        return self.min_count if self.protects else USUAL_MIN_COUNT


@dataclass(frozen=True, kw_only=True)
class Study:
    """Counts, the manager's words and the assumptions: everything that a result depends on.

    Get one from `read_data` or `load_study`. Its fields are not part of the public interface.
    """

    evidence: Evidence
    recipe: Recipe = field(default_factory=Recipe)
    assumptions: Assumptions
    wording: Wording
    scenario: Scenario
    privacy: PrivacyChoice = field(default_factory=PrivacyChoice)
    listed: Listed | None = None  # for district pages. Never in a link or a file to share
    address: str = ""  # where it is published. Likewise
    edition: str = ""  # the stamp that it last gave that page, to tell if another copy has since
    # The study before each of its latest updates, since a reader may hold both and subtract. It never leaves.
    earlier: tuple["Study", ...] = field(default=(), compare=False, repr=False)
    # Set in a copy of someone's link, page or shared file, for as long as its figures are still theirs.
    sender: Branding | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        check_address(self.address)
        _check_parts_fit(self)
        _check_usual_rate(self)
        _check_settings_fit(self)
        _check_counts(self)
        _check_adjustment(self)
        _check_lottery(self)
        _check_deaths(self)
        for outcome in self.evidence.counted:
            for program in range(self.evidence.arm_count - 1):
                _check_comparison(self, outcome, program)
                _check_clustering(self, outcome, program)

    @property
    def headline_outcome(self) -> Outcome:
        return self.evidence.outcomes[self.assumptions.headline_outcome]

    def is_wanted(self, outcome: int) -> bool | None:
        """Whether more of an outcome is better, or None where only the manager could say.

        Typed figures with no name are "cases", which are unwanted. Nothing else is assumed.
        """
        said, words = self.assumptions.goals[outcome].wanted, self.wording.outcome_words[outcome]
        is_named = words.name or words.singular or words.happened
        is_from_file = self.recipe.notes or self.recipe.reading
        return False if said is None and not (is_named or is_from_file) else said

    @property
    def rate_subject(self) -> str:
        """What a usual rate that is given now is a rate of."""
        at, outcome = self.assumptions.headline_outcome, self.headline_outcome
        return str((at, outcome.label, outcome.kind.has_person_time, self.assumptions.exposure))

    @property
    def listed_districts(self) -> tuple[District, ...]:
        """The list as it applies now: without rates that were given for another outcome."""
        if self.listed is None:
            return ()
        if self.listed.subject == self.rate_subject:
            return self.listed.rows
        return tuple(replace(each, usual_rate=None) for each in self.listed.rows)

    @property
    def why_no_offer(self) -> str:
        """Why this study cannot say who took part, or "" if it can."""
        if self.evidence.is_adjusted:
            return (
                "The share who took part does not go with comparing similar people: the result is about "
                "some of those offered, and the share is about all of them. Leave out one of the two."
            )
        arms, exposure = self.evidence.arm_count, self.assumptions.exposure
        reasons = (why_no_offer(each.kind, arms, exposure=exposure) for each in self.evidence.outcomes)
        return next(filter(None, reasons), "")


def _check_parts_fit(study: Study) -> None:
    arms, outcomes = study.evidence.arm_count, len(study.evidence.outcomes)
    by_arm = study.wording.arm_names, study.scenario.costs_per_person
    by_outcome = study.wording.outcome_words, study.assumptions.goals, study.scenario.costs_per_case
    check_shape(set(map(len, by_arm)) == {arms} and set(map(len, by_outcome)) == {outcomes})
    check_number(study.assumptions.headline_outcome, "The headline outcome", 0, outcomes - 1, whole=True)
    check_number(study.assumptions.headline_program, "The headline program", 0, arms - 2, whole=True)


def _check_usual_rate(study: Study) -> None:
    """Only a rate over person-time can pass 100 in 100."""
    if study.headline_outcome.kind.has_person_time:
        return
    for each in study.listed_districts:
        check_number(each.usual_rate, f"The usual rate of {quoted(each.name)}", 0, 1, percent=True)
    if district := study.scenario.district:
        label = "The district's usual rate"
        check_number(district.usual_rate, label, 0, 1, percent=True, field="district_rate")


def _check_settings_fit(study: Study) -> None:
    """Refuse a setting that has no meaning for this evidence."""
    outcome, assumptions = study.headline_outcome, study.assumptions
    if isinstance(outcome, Summary) and outcome.settings != range_settings(assumptions):
        raise InputError(
            "This result was published without its counts, so its range cannot be worked out again. "
            "Leave the confidence level, the method and the clusters as they were."
        )
    if study.evidence.published:
        check_assumptions(assumptions)
    if assumptions.clustering and outcome.kind.has_periods:
        raise InputError(
            "Places by period already count each place once. Leave out the clusters.", field="icc"
        )
    if assumptions.took_part and study.why_no_offer:
        raise InputError(study.why_no_offer, field="took_part")
    if assumptions.exposure and (used := study.scenario.budget_settings):
        raise InputError(
            "A budget by year and payer does not go with a risk factor, since nobody is served. Clear the "
            f"budget's {', '.join(used).replace('_', ' ')}, or say that the first group had a program.",
            field=used[0].removesuffix("s"),
        )


def _check_adjustment(study: Study) -> None:
    if study.assumptions.clustering and study.evidence.is_adjusted:
        raise InputError(
            "Similar people cannot be compared where whole clusters were assigned: the range would be too "
            "narrow. Leave out either the clusters or the columns allowed for.",
            field="adjust_for",
        )
    if study.assumptions.clustering and any(each.in_both or each.adjusted for each in study.evidence.counted):
        raise InputError(
            "A design effect goes neither with a curve over time nor with the same people before and after. "
            "Leave out the clusters, or count one window alone.",
            field="icc",
        )


def _check_lottery(study: Study) -> None:
    """A lottery leaves the arms alike, so a column that differs this much came later, or decided the odds."""
    if study.assumptions.design != "randomized":
        return
    for outcome in study.evidence.counted:
        for fit, facts in zip(outcome.adjusted, outcome.screened, strict=False):
            if names := [name for name in facts.unlikely if name in fit.columns and name != facts.start]:
                problem = (
                    "The groups differ in {} far more than a lottery would leave them. If it was recorded "
                    "later, do not allow for it. If the chance of a place depended on it, make it the {}."
                )
                raise InputError(Reason(problem, listed(names), Field("group")), field="adjust_for")


def _check_deaths(study: Study) -> None:
    """What a death counts as was settled, by the outcome's direction, when the file was read."""
    for outcome, goal in zip(study.evidence.outcomes, study.assumptions.goals, strict=True):
        counted_as: NoteKind = "death_counts" if goal.wanted else "death_ends"
        is_contrary = any(outcome.label in each[1:] for each in study.recipe.names(counted_as))
        if is_contrary and goal.wanted is not None:
            raise InputError(
                f"Deaths were counted for {quoted(outcome.label)} as if it were "
                f"{'unwanted' if goal.wanted else 'wanted'}. To change that, read the file again.",
                field="wanted",
            )


def _arm_labels(study: Study) -> ByArm[str]:
    """What a message calls each arm."""
    names = study.wording.arm_names
    programs = tuple(quoted(name) if name else "Program" for name in names.programs)
    return ByArm(programs, quoted(names.comparison) if names.comparison else "Comparison")


def _count_problems(study: Study, outcome: Counted) -> Iterator[str]:
    arms = _arm_labels(study)
    for period in outcome.periods:
        when = period.name or ("" if period is outcome.periods[-1] else "before")
        for group, row in zip(study.evidence.groups, period.counts, strict=True):
            for arm, count in zip(arms, row, strict=True):
                if problem := count_problem(*count, person_time=outcome.kind.has_person_time):
                    labels = [quoted(label) for label in (outcome.label, group.name) if label]
                    yield f"{', '.join(filter(None, [*labels, arm, when]))}: {problem}"
            if outcome.kind.has_one_arm_per_group and sum(count.total > 0 for count in row) > 1:
                yield (
                    f"{quoted(group.name)} has people on both sides of the comparison, so it was not "
                    "assigned whole. Correct its rows, or read that column as groups."
                )


def _check_counts(study: Study) -> None:
    problems = [each for outcome in study.evidence.counted for each in _count_problems(study, outcome)]
    if len(problems) > _MAX_PROBLEMS:
        problems[_MAX_PROBLEMS:] = [f"There are {len(problems) - _MAX_PROBLEMS:,} more like these."]
    if problems:
        raise InputError(*problems)


def _check_comparison(study: Study, outcome: Counted, program: int) -> None:
    if not outcome.kind.has_one_arm_per_group and outcome.usable_groups(program):
        return
    where = f" for {quoted(outcome.label)}" if len(study.evidence.outcomes) > 1 else ""
    columns = zip(*(row.cells(program) for row in outcome.counts), strict=True)
    for arm, counts in zip(_arm_labels(study).cells(program), columns, strict=True):
        if not any(count.total for count in counts):
            raise InputError(f"{arm}: the total{where} is 0. Enter at least 1.")
    if not outcome.kind.has_one_arm_per_group:
        raise InputError(
            f"No group has all its counts{where}, so nothing can be compared. "
            "Give each group a total above 0 for the program and the comparison."
        )


def _check_clustering(study: Study, outcome: Counted, program: int) -> None:
    """The score test needs more than one person's worth of information in each group and period."""
    clustering, groups = study.assumptions.clustering_for(outcome.kind), study.evidence.groups
    if clustering is None or outcome.kind.has_person_time:
        return
    for group in outcome.usable_groups(program):
        pairs = [period.counts[group].cells(program) for period in outcome.periods]
        fewest = min(pair.program.total + pair.comparison.total for pair in pairs)
        if fewest <= clustering.design_effect * 1.001:
            name = quoted(groups[group].name) if len(groups) > 1 else "The study"
            raise InputError(
                f"{name} has too few people for clusters of {clustering.size:,.0f}. "
                "Check the cluster size and the intracluster correlation.",
                field="cluster_size",
            )
