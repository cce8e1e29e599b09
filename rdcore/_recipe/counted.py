"""The rows that a Study counts, from which any other column can then be read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import polars as pl

from rdcore._people.columns import Ints, Sample, Seen, Variable
from rdcore._recipe import by_person
from rdcore._recipe.clock import ROW_START
from rdcore._recipe.coding import Coded, coded, meanings
from rdcore._recipe.ids import PERSON
from rdcore._recipe.memo import Memo
from rdcore._recipe.parts import Part
from rdcore._recipe.rows import GROUP, happened, time_seen
from rdcore._recipe.table import IS_LEFT, Table
from rdcore._study import Study
from rdcore._study.breakdown import NOT_RECORDED
from rdcore._study.curve import NamedWindow


@dataclass(frozen=True, eq=False)
class Counted:
    table: Table
    frame: pl.DataFrame  # every row, with its fate
    parts: list[Part]
    order: Ints | None  # where anybody has several rows: their places, in the order that values are taken
    study: Study
    are_people: bool  # or else rows of counts
    windows: Sequence[NamedWindow]  # where people count for as long as they were seen
    kept: Memo = field(default_factory=Memo)  # fits and breakdowns, by what they were asked

    @cached_property
    def _sides(self) -> list[list[Part]]:
        sides = sorted({each.side for each in self.parts})
        return [[each for each in self.parts if each.side == side] for side in sides]

    def _each(self, *by_side: pl.Expr) -> pl.Series:
        """A value for each side of each counted row."""
        frame = self.frame.lazy().filter(IS_LEFT)
        sides = (frame.with_columns(value=each).select("value") for each in by_side)
        return pl.concat(sides).collect().to_series()

    def _sums(self, figure: Callable[[Part], pl.Expr]) -> list[Ints]:
        """For each outcome, what each side of each counted row adds to it."""
        outcomes = self.study.evidence.outcomes

        def added(part: Part, label: str) -> pl.Expr:
            is_own = part.outcome == label if len(outcomes) > 1 else True
            return pl.when(is_own).then(figure(part)).otherwise(0)

        sums = []
        for outcome in outcomes:
            sides = (pl.sum_horizontal(added(part, outcome.label) for part in side) for side in self._sides)
            sums.append(self._each(*sides).to_numpy())
        return sums

    def sample(self, group: str | None) -> Sample:
        evidence, groups = self.study.evidence, None
        if group and len(evidence.groups) > 1:
            labels = ["", *(each.name for each in evidence.groups if each.name != NOT_RECORDED)]
            places = {label: at for at, label in enumerate(labels)}
            code = pl.col(GROUP).replace_strict(places, default=0, return_dtype=pl.Int32)
            groups = Variable(group, self._each(*(code for _ in self._sides)).to_numpy(), labels)
        return Sample(
            arms=self._each(*(side[0].arm for side in self._sides)).to_numpy().astype(np.int8),
            arm_count=evidence.arm_count,
            events=self._sums(lambda part: part.events),
            totals=self._sums(lambda part: part.total),
            group=groups,
            seen={at: self._seen(at) for at in range(len(evidence.outcomes)) if time_seen(at) in self.frame},
        )

    def _seen(self, outcome: int) -> Seen:
        days = self._each(pl.col(time_seen(outcome)).fill_null(0).clip(0)).to_numpy()
        return Seen(days, self._each(pl.col(happened(outcome)).fill_null(False)).to_numpy(), self.windows)

    @cached_property
    def _places(self) -> Ints:
        """Where in the table the members of the sample are."""
        return np.tile(np.flatnonzero(self.frame.select(IS_LEFT).to_series()), len(self._sides))

    def cells(self, name: str, *, is_start: bool = False) -> tuple[Coded, bool]:
        """A column for each member of the sample; and whether a person's rows differ in it.

        A start is the earliest, as on the person's clock, whichever list their other values come from.
        """
        cells = self.table.column(name)
        if self.order is None:
            codes, texts = coded(cells)
            return Coded(codes.take(self._places), texts), False
        people = self.frame[PERSON].to_numpy()
        order = self.frame[ROW_START].arg_sort(nulls_last=True).to_numpy() if is_start else self.order
        members = people[self._places]
        chosen = by_person.first_filled(cells, people, members, order).fill_null("")
        said = cells.to_frame().select(meanings(cells)).to_series()
        least, most = (pick(said, people, members) for pick in (by_person.least, by_person.most))
        return coded(chosen), bool((least != most).any())
