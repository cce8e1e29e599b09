"""The facts about a table that the layout rules go by. Each is worked out when a rule first needs it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices
from rdcore._intake.detect import arms, outcomes
from rdcore._intake.detect.arm_scores import ONE_ARM_NAMED, arm_score
from rdcore._intake.detect.columns import TotalRank, could_count, number_columns, says_percent, total_rank
from rdcore._intake.detect.sides import SideColumns, by_side
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has

_MANY_ROWS_PER_LABEL = 3
_SAMPLED_VALUES = 50


@dataclass(frozen=True)
class TableFacts:
    table: Table
    given: Choices

    @cached_property
    def arm(self) -> Column | None:
        """The column that most likely holds the arms."""
        return arms.likely_arm(self.table, self.given)

    @cached_property
    def choices(self) -> Choices:
        """The user's choices, with the likely arm column taken."""
        return self.given.but(arm=self.arm.name) if self.arm else self.given

    @cached_property
    def sides(self) -> SideColumns:
        """The columns whose headers name an arm."""
        return by_side(self.table)

    @cached_property
    def arms_in_rows(self) -> bool:
        """Whether the user, or the values of some column, plainly give each row an arm."""
        if self.given.named("arm", "program", "comparison"):
            return True
        best = max(map(arm_score, self.table.columns), default=0)
        # Beside a full set of columns for each arm, a lone "Standard" or "Pilot" is the name of a group.
        if len(self.sides.program) > 1 and len(self.sides.comparison) > 1:
            return best > ONE_ARM_NAMED
        return best >= ONE_ARM_NAMED

    @cached_property
    def rows_per_label(self) -> float:
        """How many rows there are for each combination of labels: many of people, one of counts."""
        labels = [c.index for c in self.table.columns if (c.is_label and not c.is_id) or c is self.arm]
        return len(self.table.rows) / len(set(self.table.cells_in(labels)))

    @property
    def labels_repeat(self) -> bool:
        """Whether many rows share their labels, as rows of people do."""
        return self.rows_per_label > _MANY_ROWS_PER_LABEL

    @cached_property
    def numbers(self) -> list[Column]:
        """The free columns of numbers."""
        return number_columns(self.table, self.choices)

    @cached_property
    def has_large_sizes(self) -> bool:
        """Whether a column headed like a total goes past one digit."""
        totals = [column for column in self.numbers if total_rank(column.words)]
        return any(max(map(len, islice(column.values, _SAMPLED_VALUES))) > 1 for column in totals)

    @cached_property
    def quantities(self) -> list[Column]:
        """The free columns of numbers, less those whose ones and zeros mean yes and no."""
        return [column for column in self.numbers if not column.is_yes_no or self._is_small_count(column)]

    def _is_small_count(self, column: Column) -> bool:
        """Whether a column's ones and zeros count people. It takes two of the three signs."""
        signs = (self.rows_per_label == 1, self.has_large_sizes, has(column.words, v.EVENT_COUNTS))
        return sum(signs) >= 2

    @cached_property
    def counts(self) -> list[Column]:
        """The quantities that could be counts of people, or percents of them."""
        return [c for c in self.quantities if could_count(c) or c.shape == "fraction" or says_percent(c)]

    @cached_property
    def sizes(self) -> list[Column]:
        """The quantities that give the size of a group."""
        return [
            c for c in self.quantities if c.shape == "fraction" or total_rank(c.words) > TotalRank.MENTIONED
        ]

    @cached_property
    def has_compound_cells(self) -> bool:
        """Whether a column holds cells such as 12/150 or 12 (8%)."""
        return any(column.shape in ("fraction", "count_percent") for column in self.quantities)

    @cached_property
    def outcomes(self) -> list[Column]:
        """The columns that look like an outcome. Beside a group size, numbers are counts instead."""
        likely = outcomes.likely_outcomes(self.table, self.choices)
        if self.sizes:
            return [column for column in likely if column not in self.quantities]
        return likely
