"""A Recipe in the making, with its doubts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, NoReturn

from rdcore._read.sheet import Sheet
from rdcore._recipe.column import Column
from rdcore._recipe.file import File
from rdcore._recipe.filters import parse_filter
from rdcore._recipe.recipe import ROLES, Recipe
from rdcore._recipe.table import Table, chosen_sheets

# The fields that an answer adds to, where it would replace any other.
_GROWING = (
    *("as_no", "no_answer", "skip_row", "keep_row", "distinct", "date_order", "multiply"),
    *("blank_codes", "keep_codes", "blank_is_zero", "where", "same_arm", "same_column", "sheet_of"),
    "other_event",
)


class Answer(NamedTuple):
    label: str
    changes: Mapping[str, object]  # by the Recipe's field


class Doubt(NamedTuple):
    """Something that the file does not settle."""

    question: str
    answers: tuple[Answer, ...] = ()
    # "open": nothing is suggested. "suggested": the first answer is, and the Recipe holds it.
    # "mild": likewise, but a command that names any column need not be stopped for it.
    weight: Literal["open", "suggested", "mild"] = "open"
    field: str = ""  # one whose value can be typed, in place of choosing an answer


class Stuck(Exception):
    """Nothing more can be suggested until the latest doubt is answered."""


def answered(recipe: Recipe, changes: Mapping[str, object]) -> Recipe:
    new = recipe.changed(changes)
    grown: dict[str, object] = {
        name: tuple(dict.fromkeys((*getattr(recipe, name), *getattr(new, name))))
        for name in _GROWING
        if name in changes
    }
    return new.changed(grown)


@dataclass
class Draft:
    file: File
    given: Recipe  # what the user said
    recipe: Recipe
    doubts: list[Doubt] = field(default_factory=list)

    @property
    def sheets(self) -> list[Sheet]:
        """Those that are read."""
        return chosen_sheets(self.file.sheets(self.recipe), self.recipe)

    @property
    def table(self) -> Table:
        return self.file.table(self.recipe)

    @property
    def free(self) -> list[Column]:
        """The columns that have no role yet."""
        taken = self.recipe.named(*ROLES, "unused")
        return [each for each in self.table.columns if each.name not in taken and each.kind != "blank"]

    @property
    def filtered(self) -> set[str]:
        """The columns that a filter names, even one that keeps every value."""
        return {parse_filter(self.table, text).column for text in self.recipe.named("where")}

    def columns(self, *roles: str) -> list[Column]:
        """The columns that have these roles."""
        return [self.table[name] for name in self.recipe.named(*roles)]

    def fill(self, **changes: object) -> None:
        self.recipe = answered(self.recipe, changes)

    def suggest(self, question: str, *answers: Answer) -> None:
        """Take the first answer, and say that it is not certain."""
        self.fill(**answers[0].changes)
        self.doubts.append(Doubt(question, answers, "suggested"))

    def leave_open(self, question: str, answers: Iterable[Answer], field: str = "") -> None:
        """Ask, and go on with the rest."""
        self.doubts.append(Doubt(question, tuple(answers), field=field))

    def ask(self, question: str, answers: Iterable[Answer], field: str = "") -> NoReturn:
        self.leave_open(question, answers, field)
        raise Stuck


def choosing(name: str, options: Iterable[Column | str]) -> list[Answer]:
    """An answer for each different column or label that a field could name."""
    labels = (each.name if isinstance(each, Column) else each for each in dict.fromkeys(options))
    return [Answer(each, {name: each}) for each in labels]
