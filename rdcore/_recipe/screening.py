"""Those who are counted, in every column that the file has → what the checks of a fair test need."""

import contextlib
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from rdcore._errors import InputError
from rdcore._people import threats
from rdcore._people.balance import trait_of
from rdcore._people.columns import Mask, Variable
from rdcore._people.window import date_of
from rdcore._recipe import cells
from rdcore._recipe.clock import TWO_STARTS
from rdcore._recipe.ids import PERSON
from rdcore._recipe.labels import meaning
from rdcore._recipe.rows import ARM, passes
from rdcore._recipe.table import IS_LEFT
from rdcore._study.likeness import Trait
from rdcore._study.screening import Screening, names_dropouts

if TYPE_CHECKING:
    from rdcore._recipe.details import Details

_FAR_APART = 0.25  # standard deviations, as the What Works Clearinghouse has it
_FALSE_ALARMS = 0.05
_NEARLY_ALL = 0.95


@dataclass(frozen=True, eq=False)
class Screen:
    """One comparison's people. A column is asked about for what its figures show, whatever its header."""

    details: "Details"
    outcome: int
    program: int

    @cached_property
    def people(self) -> Mask:
        return self.details.sample.compared(self.outcome, self.program)

    @cached_property
    def in_program(self) -> Mask:
        found: Mask = self.details.sample.arms[self.people] == self.program
        return found

    def variable(self, name: str) -> Variable | None:
        """A cell that cannot be read is a blank here, or one slip would hide a whole column."""
        with contextlib.suppress(InputError):
            return self.details.typed(name, is_lenient=True).variable.of(self.people)
        return None

    def is_dated(self, name: str) -> bool:
        return cells.type_of(self.details.counted.table[name], self.details.recipe) == "dates"

    def has_date(self, name: str) -> Mask:
        (codes, texts), _ = self.details.counted.cells(name)
        real = set(cells.real_dates(self.details.counted.table[name], texts, self.details.recipe))
        return np.array([each in real for each in texts])[codes[self.people]]

    def _goes_with_outcome(self, is_filled: Mask) -> bool:
        """Whether a column is filled just where the outcome happened, and so differs because that does."""
        had_it = self.details.sample.events[self.outcome][self.people] > 0
        return bool((is_filled & had_it).sum() >= _NEARLY_ALL * (is_filled | had_it).sum())

    def passed(self, name: str) -> tuple[Mask, Mask]:
        """Of all who met a column's filter: who passed it, and who was in the program."""
        frame, sides = self.details.counted.frame, (self.program, self.details.sample.arm_count - 1)
        met = frame.filter(pl.col(passes(name)).is_not_null(), pl.col(ARM).is_in(sides))
        met = met.unique(PERSON, keep="first") if PERSON in met else met
        return met[passes(name)].to_numpy(), met[ARM].to_numpy() == self.program

    def dropouts(self) -> list[str]:
        """The labels for them in the column of arms, where enough are left out to matter."""
        recipe = self.details.recipe
        sizes = self.details.counted.table.values(recipe.arm or "")
        compared = set(map(meaning, recipe.named("program", "comparison")))
        labels = [each for each in sizes if names_dropouts(each) and meaning(each) not in compared]
        are_many = sum(sizes[each] for each in labels) > (1 - _NEARLY_ALL) * self.in_program.sum()
        return labels if are_many else []

    def _uneven_dates(self, names: list[str]) -> list[str]:
        recipe, frame = self.details.recipe, self.details.counted.frame
        dated = [name for name in names if name != recipe.start_date and self.is_dated(name)]
        uneven = [name for name in dated if threats.is_uneven(self.has_date(name), self.in_program)]
        uneven = [name for name in uneven if not self._goes_with_outcome(self.has_date(name))]
        has_two_starts = TWO_STARTS in frame and frame.select((IS_LEFT & pl.col(TWO_STARTS)).any()).item()
        if has_two_starts and not recipe.joined_date and recipe.start_date not in recipe.after_entry:
            uneven += recipe.named("start_date")
        return uneven

    def _differs(self, trait: Trait, among: int) -> bool:
        column = self.variable(trait.column)
        assert column
        if self.details.clusters is None:
            is_unseen = not trait.differs and threats.unseen_gap(column, self.in_program) is not None
            return trait.differs or (is_unseen and not self._goes_with_outcome(column.codes > 0))
        places = self.variable(self.details.clusters)
        assert places
        return trait.differs and threats.clusters_differ(column, places, self.in_program, among=among)

    def _shared_starts(self, name: str) -> tuple[str, ...]:
        """The whole months in which people of both arms started, if there are any."""
        column = self.variable(name)
        assert column and column.numbers is not None
        days = column.numbers[column.codes]
        sides = self.in_program, ~self.in_program
        ends = np.array([np.nanquantile(days[side], [0.01, 0.99]) for side in sides])
        first, last = (np.datetime64(date_of(day), "M") for day in (ends[:, 0].max(), ends[:, 1].min()))
        span = first.astype("datetime64[D]"), (last + 1).astype("datetime64[D]") - 1
        return tuple(map(str, span)) if first < last else ()

    def screening(self, names: list[str], traits: tuple[Trait, ...]) -> Screening:
        """`names` are the columns that have no role, and `traits` those in which people can be compared."""
        details, recipe = self.details, self.details.recipe
        known_before = {*recipe.named("adjust_for", "group")}
        always_before = {*recipe.named("start_date"), *details.worked_out}
        later = set(recipe.after_entry) - always_before
        unanswered = [name for name in names if name not in known_before | later and name != details.clusters]
        labels = [each for each in map(self.variable, unanswered) if each and threats.could_be_places(each)]
        places = [each.name for each in labels if threats.lies_in_one_arm(each, self.in_program)]
        # Whatever belongs to whole places is tested among the places, once they are named.
        places = [] if details.clusters else places
        uneven = self._uneven_dates(unanswered)

        traits = tuple(each for each in traits if each.column not in {*later, details.clusters})
        differing = [each.column for each in traits if self._differs(each, len(traits))]
        allowed_for = known_before if details.can_adjust else set(recipe.named("group"))
        asked_otherwise = {*known_before, *places, *set(uneven) - always_before}
        asked = [name for name in differing if name not in asked_otherwise]
        start = recipe.start_date or ""
        # Where the chance of a place in the program depended on the group, so will other columns.
        testable = set() if recipe.group in differing else {*known_before, start} - set(details.worked_out)
        among = round(_FALSE_ALARMS / threats.UNLIKELY)
        columns = filter(None, (self.variable(name) for name in differing if name in testable))
        unlikely = [each.name for each in columns if trait_of(each, self.in_program, among=among).differs]
        # A filter hides that the arms differed in its column, and may have kept only those who did well.
        filters = [
            name
            for name in names
            if name not in known_before | always_before
            and passes(name) in details.counted.frame
            and threats.are_far_apart(*self.passed(name))
        ]
        return Screening(
            compared=sum(each.column not in (start, recipe.group) for each in traits),
            differing=tuple(asked),
            uneven_dates=tuple(uneven),
            one_arm_places=tuple(places),
            uneven_filters=tuple(name for name in filters if name not in later),
            no_overlap=details.no_overlap,
            left_out_by=(
                *(name for name in filters if name in later),
                *recipe.named("arm") * bool(self.dropouts()),
            ),
            far_apart=tuple(
                each.column
                for each in traits
                if each.column not in allowed_for and threats.widest_gap(each) > _FAR_APART
            ),
            cannot_allow_for=tuple(name for name in differing if name in known_before - allowed_for),
            unlikely=tuple(unlikely),
            start=start,
            shared_starts=self._shared_starts(start) if start in asked else (),
            has_dates=bool(start) or any(map(self.is_dated, names)),
            has_places=any(each.name in recipe.places for each in labels) or bool(recipe.group),
        )
