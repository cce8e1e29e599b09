"""A Study, and those whom it counts → the Study with its breakdowns, its balance and its adjustment."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from rdcore._errors import InputError, quoted
from rdcore._people import levels
from rdcore._people.adjust import adjusted, is_like_an_id
from rdcore._people.balance import trait_of
from rdcore._people.breakdowns import breakdown, smallest_shared
from rdcore._people.columns import Ints, Sample, Variable
from rdcore._people.compared import compared
from rdcore._people.nesting import nesting_of
from rdcore._recipe.counted import Counted
from rdcore._recipe.labels import likely_slips
from rdcore._recipe.recipe import Recipe, by_column, first_month
from rdcore._recipe.screening import Screen
from rdcore._recipe.table import MANY_ROWS
from rdcore._recipe.variables import Typed, band_starts, typed
from rdcore._study import MAX_GROUPS, Group, Note, NoteKind, Period, Study, add_rows, evidence, kinds
from rdcore._study.breakdown import MAX_BREAKDOWNS, Breakdown
from rdcore._study.edits import with_fields
from rdcore._study.likeness import MAX_LEVELS, MAX_TRAITS, Adjusted, Trait
from rdcore._study.screening import Screening

_MOST_COMPARISONS = 12  # for which the balance is worked out unasked
_OFTEN_BLANK = 0.1


@dataclass(frozen=True, eq=False)
class Details:
    counted: Counted
    recipe: Recipe
    no_overlap: tuple[str, ...] = ()  # the columns in which too few are alike to allow for anything

    @property
    def sample(self) -> Sample:
        return self.counted.kept(("sample",), lambda: self.counted.sample(self.recipe.group))

    @cached_property
    def _arms(self) -> Ints:
        return np.flatnonzero(np.bincount(self.sample.arms))

    def typed(self, name: str, *, is_lenient: bool = False) -> Typed:
        if (group := self.sample.group) and group.name == name:
            return Typed(group, [], varies=False)
        found = self.counted.kept(("typed", name), lambda: typed(self.counted, name, self.recipe))
        if found.problem and not is_lenient:
            raise InputError(found.problem)
        return found

    def variable(self, name: str) -> Variable:
        return self.typed(name).variable

    def suits(self, name: str) -> bool:
        """Whether a column tells people apart in both arms, and is no ID."""

        def judged() -> bool:
            variable, arms = self.typed(name, is_lenient=True).variable, self.sample.arms
            count = np.count_nonzero(variable.counts)
            if count < 2 or (variable.counts[0] and not np.isin(self._arms, arms[variable.codes > 0]).all()):
                return False
            has_levels = bool(count <= MAX_LEVELS) and not is_like_an_id(variable)
            return levels.is_measurement(variable) or has_levels

        return self.counted.kept(("suits", name), judged)

    def slips(self, name: str) -> list[str]:
        """The categories that look like another one mistyped."""
        variable = self.variable(name)
        if variable.numbers is not None or len(variable.labels) > MAX_GROUPS:
            return []
        return list(likely_slips(dict(zip(variable.labels[1:], variable.counts[1:].tolist(), strict=True))))

    @property
    def can_adjust(self) -> bool:
        is_risk = self.counted.study.headline_outcome.kind == kinds.RISK
        return self.counted.are_people and is_risk and not self.recipe.comparison_counts

    @property
    def can_break_down(self) -> bool:
        return self.counted.study.headline_outcome.kind in (kinds.RISK, kinds.RATE)

    @cached_property
    def _adjusting(self) -> tuple[str, ...]:
        """The columns allowed for, of which the groups are one more."""
        named = self.recipe.named("adjust_for") * (self.can_adjust and not self.no_overlap)
        group = self.sample.group
        groups = [group.name] if group and (named or self.counted.windows) else []
        return tuple(dict.fromkeys(named + groups))

    @property
    def _broken_down(self) -> tuple[str, ...]:
        """The columns named, and an adjusted result's groups, whose recorded gaps would mislead."""
        names, group = self.recipe.named("breakdown"), self.sample.group
        adds_group = self._adjusting and group and len(group.labels) <= MAX_LEVELS
        return tuple(dict.fromkeys([*names, group.name] if group and adds_group else names))

    def _adjusted(self, outcome: int, program: int) -> Adjusted:
        def make() -> Adjusted:
            columns = list(map(self.variable, self._adjusting))
            return adjusted(compared(self.sample, outcome, program, columns))

        return self.counted.kept(("adjusted", outcome, program, self._adjusting), make)

    def _balance(self, names: Sequence[str], outcome: int, program: int) -> tuple[Trait, ...]:
        """Those allowed for, as they were named, and then the others with the widest gaps first."""

        def trait(name: str) -> Trait:
            column = self.typed(name, is_lenient=True).variable.of(screen.people)
            is_tally = name not in self.recipe.codes
            return trait_of(column, screen.in_program, among=len(names), is_tally=is_tally)

        screen = Screen(self, outcome, program)
        traits = (
            self.counted.kept(("trait", outcome, program, name, len(names)), partial(trait, name))
            for name in names
        )
        found = list(map(self._with_shared, traits))
        found.sort(key=lambda each: -math.inf if each.column in self._adjusting else -abs(each.gap or 0))
        return tuple(found)

    def _with_shared(self, trait: Trait) -> Trait:
        """The trait, with the least count that a breakdown could take from its published shares."""
        if not (trait.shares and trait.column in self._adjusting):
            return trait
        own = levels.categories(self.variable(trait.column))
        found = (smallest_shared(self.sample, own, self._levels(each)) for each in self._broken_down)
        return replace(trait, smallest_shared=min(filter(None, found), default=None))

    def bands(self, name: str) -> list[float]:
        """Where a column's bands start: as the user said, or else as usual for a measurement."""
        variable, written = self.variable(name), self._bands_written.get(name)
        if written and (variable.is_date or variable.numbers is None):
            raise InputError(
                f"Column {quoted(name)} does not hold numbers, so it cannot have bands.", field="band"
            )
        is_banded = levels.is_measurement(variable) and not variable.is_date
        return band_starts(written) if written else levels.usual_bands(variable) if is_banded else []

    @cached_property
    def _bands_written(self) -> dict[str, str]:
        written = by_column(self.recipe.named("band"))
        if "" in written:
            problem = f"The bands {quoted(written[''])} name no column. Write them like Age=25,35,45."
            raise InputError(problem, field="band")
        return {self.counted.table[name].name: text for name, text in written.items()}

    def _levels(self, name: str) -> levels.Levels:
        variable = self.variable(name)
        if starts := self.bands(name):
            return levels.bands(variable, starts)
        if variable.is_date:
            return levels.years(variable, first_month(self.recipe))
        if (count := np.count_nonzero(variable.counts)) > MAX_LEVELS:
            raise InputError(
                f"Column {quoted(name)} has {count:,} different values, and a breakdown can have "
                f"{MAX_LEVELS}. Choose a column with broader categories.",
                field="breakdown",
            )
        return levels.categories(variable)

    def _breakdown(self, outcome: int, name: str, earlier: tuple[str, ...]) -> Breakdown:
        def make() -> Breakdown:
            sample, own = self.sample, self._levels(name)
            made = breakdown(sample, outcome, name, own, list(map(self.variable, self._adjusting)))
            if sample.group and sample.group.name == name:
                return replace(made, of_groups=True)
            # The least count that setting this against the groups, or an earlier breakdown, could give.
            others = list(map(self._levels, earlier))
            if sample.group and sample.group.name not in earlier:
                others.append(levels.categories(sample.group))
            shared = (smallest_shared(sample, own, each) for each in others)
            return replace(made, smallest_shared=min(filter(None, shared), default=None))

        how = self._adjusting, self.recipe.band, self.recipe.fiscal_year_start
        made = self.counted.kept(("breakdown", outcome, name, earlier, how), make)
        return replace(made, is_unasked=name not in self.recipe.breakdown)

    @property
    def worked_out(self) -> list[str]:
        return [each.name for each in self.counted.table.columns if each.is_worked_out]

    @property
    def clusters(self) -> str | None:
        """The column of places, where each was assigned whole."""
        is_clustered = self.counted.study.headline_outcome.kind.has_one_arm_per_group
        return self.recipe.cluster or self.recipe.group if is_clustered else None

    @property
    def screened(self) -> list[str]:
        """The columns that the checks look at. Before and after allows for how the arms differed."""
        kind = self.counted.study.headline_outcome.kind
        is_otherwise = kind.has_baseline or kind.has_periods or self.recipe.comparison_counts
        has_two_arms = kind.has_comparison_group and not is_otherwise
        return [*self.worked_out, *self.recipe.screened] if self.counted.are_people and has_two_arms else []

    def _comparable(self) -> Iterator[str]:
        for name in self.screened:
            # Nobody asked for it, and Explore says what is wrong with it.
            with contextlib.suppress(InputError):
                if name != self.recipe.group and self.suits(name):
                    yield name

    def _screening(self, outcome: int, program: int, names: list[str], counted: Screening) -> Screening:
        """What the columns show, beside what counting has shown already."""

        def make() -> Screening:
            groups = [] if self.clusters else self.recipe.named("group")
            traits = self._balance(list(dict.fromkeys(names + groups)), outcome, program)
            return Screen(self, outcome, program).screening(self.screened, traits)

        how = self.recipe.adjust_for, self.recipe.after_entry, tuple(names)
        found = self.counted.kept(("screening", outcome, program, how), make)
        return replace(found, records=counted.records, last_event=counted.last_event, loss=counted.loss)

    def _outcome(self, at: int, outcome: evidence.Counted, traits: list[str]) -> evidence.Counted:
        programs, names = range(outcome.arm_count - 1), self._broken_down
        if self._adjusting or at in self.sample.seen:
            outcome = replace(
                outcome,
                adjusted=tuple(self._adjusted(at, program) for program in programs),
                periods=(Period((add_rows(outcome.counts),)),),
            )
        # Among many comparisons, the first outcome's people stand for the others', who are much the same.
        is_own = len(self.sample.events) * len(programs) <= _MOST_COMPARISONS
        if self.screened:
            counted = outcome.screened or (Screening(),) * len(programs)
            screened = (self._screening(at * is_own, each, traits, counted[each]) for each in programs)
            outcome = replace(outcome, screened=tuple(screened))
        shown = [name for name in traits if name not in self.recipe.after_entry or name in self._adjusting]
        shown = shown if is_own and self.can_adjust else list(self._adjusting)
        return replace(
            outcome,
            nesting=nesting_of(self.sample, at),
            balance=tuple(self._balance(shown, at, program)[:MAX_TRAITS] for program in programs if shown),
            breakdowns=tuple(self._breakdown(at, name, names[:place]) for place, name in enumerate(names)),
        )

    def _notes(self, traits: list[str]) -> Iterator[Note]:
        """What a reader should know about the columns that are broken down or allowed for."""
        recipe = self.recipe
        named = dict.fromkeys(recipe.named("adjust_for", "breakdown"))
        used = [name for name in named if name != recipe.group]
        allowed_for = recipe.named("adjust_for")
        blank = {name: self.variable(name).counts[0] / len(self.sample.arms) for name in allowed_for}
        names: dict[NoteKind, Sequence[str]] = {
            "as_codes": [name for name in allowed_for if name in recipe.codes],
            "often_blank": [name for name, share in blank.items() if share > _OFTEN_BLANK],
            "maybe_after": [name for name in used if name in recipe.maybe_after],
            "after_entry": recipe.after_entry,
            "not_allowed_for": [] if self.can_adjust else allowed_for,
            "first_value": [name for name in used if name != recipe.start_date and self.typed(name).varies],
            "blank_codes": [
                name
                for name in dict.fromkeys(used + traits)
                if self.typed(name, is_lenient=True).far_off and name not in recipe.keep_codes
            ],
            "slips": [slip for name in used for slip in self.slips(name)],
        }
        yield from (Note(kind=kind, names=tuple(own)) for kind, own in names.items() if own)
        for name in recipe.named("breakdown"):
            if parts := levels.partial_years(self.variable(name), first_month(recipe)):
                yield Note(kind="partial_years", names=(name, *parts))

    def _check(self) -> None:
        recipe = self.recipe
        first_month(recipe)
        for name in self._bands_written.keys() - set(recipe.breakdown):
            raise InputError(
                f"Column {quoted(name)} has bands, but is no breakdown. Add it as one.", field="breakdown"
            )
        if recipe.named("adjust_for") and not (self.can_adjust or self.screened):
            raise InputError(
                "Comparing similar people needs a row for each person, in the program and in the comparison, "
                "and a yes-or-no outcome. It does not go with counts, or with before and after. A table of "
                "counts can be compared within its groups.",
                field="adjust_for",
            )
        if recipe.named("breakdown") and not self.can_break_down:
            raise InputError(
                "A breakdown does not go with whole clusters, known risks or periods. "
                "Filter the file to one level at a time.",
                field="breakdown",
            )
        for field, most in (("breakdown", MAX_BREAKDOWNS), ("adjust_for", MAX_TRAITS - 1)):
            for name in set(recipe.named(field)) & set(recipe.named("arm", "outcome")):
                problem = f"Column {quoted(name)} holds the arm or the outcome"
                raise InputError(f"{problem}, so it cannot also say who people were.", field=field)
            if len(recipe.named(field)) > most:
                raise InputError(f"At most {most} columns can be chosen for this. Choose fewer.", field=field)

    def added(self) -> Study:
        """The study with all that the recipe asks for."""
        self._check()
        study, recipe = self.counted.study, self.recipe
        names = recipe.named("adjust_for", "breakdown") + self.screened
        has_each_person = self.counted.are_people and self.counted.table.height <= MANY_ROWS
        may_nest = has_each_person and len(study.evidence.outcomes) > 1
        if study.evidence.series or not (names or may_nest or self.counted.windows):
            return study
        self.counted.table.rows(names, each=True)  # in one pass over a long file
        traits = list(dict.fromkeys((*self._adjusting, *self._comparable())))
        outcomes = tuple(self._outcome(at, each, traits) for at, each in enumerate(study.evidence.counted))
        groups = study.evidence.groups
        if self._adjusting:
            populations = [group.population for group in groups]
            groups = (Group(population=None if None in populations else sum(filter(None, populations))),)
        notes = tuple(dict.fromkeys((*study.recipe.notes, *self._notes(traits))))
        return with_fields(study, outcomes=outcomes, groups=groups, notes=notes)
