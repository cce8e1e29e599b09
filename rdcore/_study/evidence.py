"""What was observed. It holds no person's row, and none of the manager's words or assumptions."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import ClassVar, Literal

from rdcore._errors import InputError, quoted
from rdcore._study.breakdown import MAX_BREAKDOWNS, Breakdown
from rdcore._study.counts import ByArm, Cells, Count, CountRows, Period, add_rows
from rdcore._study.kinds import BEFORE_AFTER, BEFORE_ONLY, KINDS, KNOWN_RISKS, PUBLISHED, RATE, RISK, Kind
from rdcore._study.likeness import MAX_TRAITS, Adjusted, Trait
from rdcore._study.published import Published
from rdcore._study.rules import (
    MAX_ARMS,
    MAX_CELLS,
    MAX_GROUPS,
    MAX_LABEL,
    MAX_OUTCOMES,
    MAX_TOTAL,
    check_choice,
    check_number,
    clean_text,
    count_problem,
    tidied,
    tidy_text,
)
from rdcore._study.screening import Screening
from rdcore._study.series import Series, check_extent
from rdcore._study.summary import Summary

MISSHAPEN = "The counts do not match the groups and programs. Give a count for each."

# Of two outcomes: one's cases lie inside the other's, or inside its non-cases, or neither.
Nesting = Literal["inside", "opposed", "crossed"]


def check_shape(fits: bool) -> None:
    """Refuse counts that do not fit the study's groups, arms or periods."""
    if not fits:
        raise InputError(MISSHAPEN)


@dataclass(frozen=True, kw_only=True)
class Group:
    """A county, site or age band. A study without groups has one, with no name.

    A group made by merging has `members` in place of a name.
    """

    name: str = ""
    population: int | None = None
    members: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        tidy_text(self, name="A group's name")
        check_number(self.population, f"The population of {quoted(self.name)}", 0, MAX_TOTAL, whole=True)
        if len(self.members) > MAX_GROUPS:
            raise InputError(f"A combined group can have at most {MAX_GROUPS:,} members.")
        object.__setattr__(self, "members", tuple(clean_text(name)[:MAX_LABEL] for name in self.members))


@dataclass(frozen=True, kw_only=True)
class Counted:
    """An outcome that was counted in each arm of each group, in each period."""

    periods: tuple[Period, ...]  # earliest first. Before and after is two
    kind: Kind = RISK
    label: str = ""  # its heading in the data
    # What the rows behind the counts showed. The first two have an entry for each program, or none.
    adjusted: tuple[Adjusted, ...] = ()
    balance: tuple[tuple[Trait, ...], ...] = ()
    breakdowns: tuple[Breakdown, ...] = ()
    screened: tuple[Screening, ...] = ()  # for each program, or none
    nesting: tuple[Nesting, ...] = ()  # with each earlier outcome. Empty where no rows of people showed it
    in_both: CountRows = ()  # where before and after are the same people: those who had it both times

    def __post_init__(self) -> None:
        tidy_text(self, label="The outcome's label")
        is_counted = self.kind.has_sizes and not self.kind.has_periods
        check_shape(is_counted and len(self.periods) == (2 if self.kind.has_baseline else 1))
        widths = {len(row) for period in self.periods for row in period.counts}
        check_shape(len(widths) == 1 and bool(self.counts))
        named = (period._replace(name=tidied(period.name, "A period's name")) for period in self.periods)
        object.__setattr__(self, "periods", tuple(named))
        check_shape(len(self.screened) in (0, self.arm_count - 1))
        if self.in_both:
            self._check_pairs()
        for each in self.nesting:
            check_choice(each, "How two outcomes nest", Nesting)
        fitting = {0, self.arm_count - 1} if self.kind == RISK else {0}
        check_shape({len(self.adjusted), len(self.balance)} <= fitting)
        check_shape(not self.adjusted or len(self.counts) == 1)
        check_shape(len({fit.curve and fit.curve.windows for fit in self.adjusted}) <= 1)
        for traits in self.balance:
            check_number(len(traits), "The number of columns compared", 0, MAX_TRAITS)
        check_number(len(self.breakdowns), "The number of breakdowns", 0, MAX_BREAKDOWNS + 1)
        for breakdown in self.breakdowns:
            self._check_breakdown(breakdown)

    def _check_pairs(self) -> None:
        check_shape(self.kind in (BEFORE_AFTER, BEFORE_ONLY) and len(self.in_both) == len(self.counts))
        for group, row in enumerate(self.in_both):
            check_shape(len(row) == self.arm_count)
            for arm, both in enumerate(row):
                before, after = self.pair(group, arm)
                is_possible = max(before.events + after.events - both.total, 0) <= both.events
                is_possible &= both.events <= min(before.events, after.events)
                if not (is_possible and before.total == after.total == both.total):
                    raise InputError("Before and after are not of the same people. Read the file again.")

    def pair(self, group: int, arm: int) -> tuple[Count, Count]:
        """One arm's counts before and after. With no comparison group, the two arms are those."""
        if not self.kind.has_comparison_group:
            return self.counts[group].comparison, self.counts[group].programs[0]
        before, after = (list(period.counts[group])[arm] for period in self.periods)
        return before, after

    def _check_breakdown(self, breakdown: Breakdown) -> None:
        is_timed, levels = self.kind.has_person_time, breakdown.levels
        is_weighted = breakdown.basis in ("adjusted", "over_time")
        check_shape(self.kind in (RISK, RATE) and is_weighted == bool(self.adjusted))
        check_shape(all(len(level.counts) == self.arm_count for level in levels))
        for level in levels:
            for count in level.counts:
                if problem := count_problem(*count, person_time=is_timed):
                    raise InputError(problem, row=f"{quoted(breakdown.column)}, {quoted(level.name)}")
            for weighted in () if is_timed else filter(None, level.weighted):
                weighted.check_are_people()
        if not levels:
            return
        # An arm's events are all in the levels, unless it was typed and so has nobody in any.
        sums = zip(add_rows(level.counts for level in levels), add_rows(self.counts), strict=True)
        if any(part.total and part.events != whole.events for part, whole in sums):
            raise InputError(f"The levels of {quoted(breakdown.column)} do not add up. Ask for a new copy.")

    @property
    def counts(self) -> CountRows:
        """The latest period's counts, which are the only ones in most kinds."""
        return self.periods[-1].counts

    def with_counts(self, change: Callable[[CountRows], CountRows]) -> "Counted":
        """The outcome with the same change made to the counts of every period."""
        periods = (period._replace(counts=change(period.counts)) for period in self.periods)
        return replace(self, periods=tuple(periods), in_both=self.in_both and change(self.in_both))

    @property
    def arm_count(self) -> int:
        return len(self.counts[0])

    def cells(self, program: int, group: int) -> Cells[Count]:
        """One group's counts for one program and the comparison."""
        row = self.counts[group]
        before = self.periods[0].counts[group].cells(program) if self.kind.has_baseline else None
        return Cells(row.programs[program], row.comparison, before)

    def usable_groups(self, program: int) -> list[int]:
        """The positions of the groups that can take part in one program's comparison."""
        needs = any if self.kind.has_one_arm_per_group else all
        groups = range(len(self.counts))
        return [group for group in groups if needs(count.total for count in self.cells(program, group))]


@dataclass(frozen=True, kw_only=True)
class GivenRisks:
    """An outcome whose risks are known, though the numbers of people behind them are not."""

    kind: ClassVar[Kind] = KNOWN_RISKS

    risks: ByArm[Fraction]
    label: str = ""

    def __post_init__(self) -> None:
        tidy_text(self, label="The outcome's label")

    @property
    def arm_count(self) -> int:
        return len(self.risks)

    @property
    def counts(self) -> CountRows:
        """The risks as fractions, which is how they are typed and saved."""
        return (ByArm.of([Count(risk.numerator, risk.denominator) for risk in self.risks]),)


Outcome = Counted | Series | GivenRisks | Summary | Published


def outcome_of(kind: Kind, label: str, periods: Sequence[Period]) -> Outcome:
    """The outcome that some pairs of numbers make. For given risks, each pair is a fraction."""
    if kind != KNOWN_RISKS:
        return Counted(kind=kind, label=label, periods=tuple(periods))
    if len(periods) != 1 or not (counts := periods[0].counts):
        raise InputError(MISSHAPEN)
    if len(counts) > 1:
        raise InputError("Known risks cannot be split into groups. Give one risk for each side.")
    if any(count_problem(*pair) or not pair.total for pair in counts[0]):
        raise InputError("A known risk is missing or impossible. Give each side one from 0% to 100%.")
    risks = [Fraction(pair.events, int(pair.total)) for pair in counts[0]]
    return GivenRisks(label=label, risks=ByArm.of(risks))


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """A study's outcomes, and the groups that they were counted in."""

    outcomes: tuple[Outcome, ...]
    groups: tuple[Group, ...] = (Group(),)
    # Format 1 let any kinds share a study. Only opening such a file sets this.
    mixes_kinds: bool = False

    def __post_init__(self) -> None:
        check_size(len(self.groups), self.outcomes[0].arm_count if self.outcomes else 2, len(self.outcomes))
        for (name, _), uses in Counter((group.name, group.members) for group in self.groups).items():
            if uses > 1:
                raise InputError(f"Two groups are named {quoted(name)}. Rename one, or add them together.")
        for outcome in self.outcomes:
            kind = outcome.kind
            if KINDS.get(kind.name) != kind:
                raise InputError(f"The kind of outcome {quoted(kind.name)} has not been declared.")
            if len(self.groups) > 1 and not kind.allows_groups:
                raise InputError("Known risks cannot be split into groups. Give one risk for each side.")
            if self.arm_count > 2 and not kind.allows_several_programs:
                raise InputError("Before and after alone takes one program. Give one count for each period.")
            group_counts = {len(self.groups)}
            if isinstance(outcome, Counted):
                group_counts.update(len(period.counts) for period in outcome.periods)
            if isinstance(outcome, Series):
                group_counts.add(len(outcome.starts))
            check_shape(outcome.arm_count == self.arm_count and len(group_counts) == 1)
        self._check_breakdowns()
        longest = max((len(each.periods) for each in self.series), default=0)
        check_extent(len(self.groups) * len(self.series), longest)
        is_alone = self.published is not None and len(self.outcomes) == 1
        if not is_alone and any(outcome.kind == PUBLISHED for outcome in self.outcomes):
            raise InputError("A published result stands alone, with no counts and no other outcome.")
        summaries = sum(isinstance(outcome, Summary) for outcome in self.outcomes)
        if summaries and (summaries < len(self.outcomes) or len(self.groups) > 1):
            raise InputError("A result that was published without its counts can have no counts or groups.")
        if not self.mixes_kinds and not kinds_combine(self.outcomes):
            raise InputError("These outcomes come from different kinds of study. Analyse each on its own.")

    @property
    def arm_count(self) -> int:
        return self.outcomes[0].arm_count

    @property
    def cell_count(self) -> int:
        """How many pairs of numbers it holds."""
        groups = sum(len(period.counts) for each in self.counted for period in each.periods)
        levels = sum(len(breakdown.levels) for each in self.counted for breakdown in each.breakdowns)
        periods = sum(len(each.periods) for each in self.series)
        return (groups + levels) * self.arm_count + periods * len(self.groups)

    @property
    def is_summary(self) -> bool:
        """Whether this is a result that was published without its counts."""
        return isinstance(self.outcomes[0], Summary)

    @property
    def published(self) -> Published | None:
        """The published result, where that is the evidence."""
        first = self.outcomes[0]
        return first if isinstance(first, Published) else None

    @property
    def is_adjusted(self) -> bool:
        """Whether the result compares similar people."""
        first = self.outcomes[0]
        if isinstance(first, Summary):
            return bool(first.reported[0].allowed_for)
        return isinstance(first, Counted) and any(each.columns for each in first.adjusted)

    @property
    def has_curves(self) -> bool:
        return any(fit.curve for outcome in self.counted for fit in outcome.adjusted)

    @property
    def counted(self) -> Iterator[Counted]:
        """The outcomes that hold counts of people."""
        return (outcome for outcome in self.outcomes if isinstance(outcome, Counted))

    @property
    def series(self) -> list[Series]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, Series)]

    def usable_groups(self, outcome: Outcome, program: int) -> list[int]:
        """The positions of the groups that can take part in one comparison."""
        if isinstance(outcome, Counted):
            return outcome.usable_groups(program)
        return list(range(len(self.groups)))

    def _check_breakdowns(self) -> None:
        """Every outcome has the same levels, since protection merges them for all at once."""
        shapes = {tuple(len(each.levels) for each in outcome.breakdowns) for outcome in self.counted}
        check_shape(len(shapes) <= 1)
        if (cells := sum(map(sum, shapes)) * self.arm_count * len(self.outcomes)) > MAX_CELLS:
            raise InputError(
                f"The breakdowns' levels × programs × outcomes come to {cells:,}, and the limit is "
                f"{MAX_CELLS:,}. Choose fewer breakdowns.",
                field="breakdown",
            )


def check_size(groups: int, arms: int, outcomes: int) -> None:
    """Refuse a study that is empty, or too large to work on."""
    if not (groups and outcomes) or arms < 2:
        raise InputError("A study needs an outcome, a program and a comparison. Give the counts of each.")
    for count, most, what, mend in (
        (groups, MAX_GROUPS, "groups", "Combine them into larger groups, or use no groups."),
        (arms - 1, MAX_ARMS - 1, "programs", "Compare fewer at a time."),
        (outcomes, MAX_OUTCOMES, "outcomes", "Choose fewer at a time."),
    ):
        if count > most:
            raise InputError(f"There are {count:,} {what}, and the limit is {most:,}. {mend}")
    if groups * arms * outcomes > MAX_CELLS:
        raise InputError(
            f"There are {groups:,} groups, {arms} arms and {outcomes} outcomes, which make "
            f"{groups * arms * outcomes:,} counts. The limit is {MAX_CELLS:,}. "
            f"Take the outcomes {MAX_CELLS // (groups * arms)} at a time, or combine the groups "
            f"into {MAX_CELLS // (arms * outcomes):,} or fewer."
        )


def kinds_combine(outcomes: tuple[Outcome, ...]) -> bool:
    """Whether all the outcomes could have come from one study."""
    return all(outcome.kind.combines_with(outcomes[0].kind) for outcome in outcomes)
