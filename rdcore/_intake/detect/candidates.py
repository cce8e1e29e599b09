"""The columns that could hold one arm's counts."""

from dataclasses import dataclass

from rdcore._intake.detect.arithmetic import is_within
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Words, negates, without

# The names of the columns in each of COUNT_ROLES.
Roles = dict[str, list[str]]

_ARM_PHRASES = {"program_": " in the program", "comparison_": " in the comparison group"}


@dataclass(frozen=True)
class Candidates:
    table: Table
    columns: list[Column]
    prefix: str = ""  # of this arm's fields in Choices; "" where each row is one arm
    arm_words: frozenset[str] = frozenset()  # these tell a column's arm, and nothing about its role
    trust_headers: bool = True

    @property
    def in_arm(self) -> str:
        """The words that name this arm in a question."""
        return _ARM_PHRASES.get(self.prefix, "")

    def header(self, column: Column) -> Words:
        """The words of a header that may tell its role."""
        return without(column.words, self.arm_words) if self.trust_headers else ()

    def free(self, roles: Roles) -> list[Column]:
        """The columns that have no role yet."""
        taken = set().union(*roles.values())
        return [column for column in self.columns if column.name not in taken]

    def negates(self, no: Column, yes: Column) -> bool:
        """Whether one header is the other denied."""
        return negates(self.header(no), self.header(yes))

    def could_be_binomial(self, yes: Column, no: Column) -> bool:
        """Whether y and n could be the events and everybody. In a crosstab they are yes and no."""
        is_crosstab = yes.heading.caption or self.table.headings[0].blank
        return (yes.name, no.name) == ("y", "n") and not is_crosstab and is_within(self.table, yes, no)
