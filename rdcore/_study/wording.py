"""The manager's own words and marks. A blank gets a general word when it is shown."""

import datetime
import re
from dataclasses import dataclass, field
from typing import Literal

from rdcore._errors import InputError, quoted
from rdcore._study.breakdown import MAX_BREAKDOWNS
from rdcore._study.counts import ByArm
from rdcore._study.rules import check_choice, tidied, tidy_text

Language = Literal["en", "es"]
Paper = Literal["letter", "a4"]
Layout = Literal["full", "one-page", "questions"]


@dataclass(frozen=True, kw_only=True)
class OutcomeWords:
    name: str = ""  # a plural noun: "readmissions"
    singular: str = ""  # only where the usual rule gets it wrong
    happened: str = ""  # "were readmitted"
    period: str = ""  # "30 days"

    def __post_init__(self) -> None:
        tidy_text(
            self,
            name="The outcome's name",
            singular="The outcome's singular",
            happened="What happened",
            period="The follow-up period",
        )


@dataclass(frozen=True, kw_only=True)
class Branding:
    """Whose brief it is, and how it looks."""

    title: str = ""
    organization: str = ""
    note: str = ""
    source: str = ""
    date: datetime.date | None = None
    accent: str = ""
    paper: Paper = "letter"
    logo: bytes = b""
    request: str = ""  # what is asked for
    about: str = ""  # what the program is
    contact: str = ""  # whom to call
    layout: Layout = "full"
    cost_source: str = ""  # where the costs came from
    link_in_pdf: bool | None = None  # in the dashboard's brief; None: where others can open the link

    def __post_init__(self) -> None:
        tidy_text(self, 300, title="The title", organization="The organization")
        tidy_text(self, note="The note", source="The source line", accent="The accent colour")
        tidy_text(self, request="The request", about="What the program is", contact="Whom to call")
        tidy_text(self, 300, cost_source="The source of the costs")
        check_choice(self.layout, "The layout", Layout, field="layout")
        check_choice(self.paper, "The paper size", Paper, field="paper")
        if self.accent and not re.fullmatch("#[0-9a-fA-F]{6}", self.accent):
            problem = f"The accent colour is {quoted(self.accent)}. Write it like #1f5f8b."
            raise InputError(problem, field="accent")

    @property
    def saved_layout(self) -> Layout:
        """The sheet of questions is the manager's own, so no file, link or page keeps it."""
        return "full" if self.layout == "questions" else self.layout


@dataclass(frozen=True, kw_only=True)
class Wording:
    arm_names: ByArm[str]
    outcome_words: tuple[OutcomeWords, ...]
    people: str = ""  # a plural noun: "patients"
    group_noun: str = ""  # a singular noun: "county"
    references: tuple[tuple[str, str], ...] = ()  # a breakdown's column, and the level to compare with
    language: Language = "en"
    branding: Branding = field(default_factory=Branding)

    def __post_init__(self) -> None:
        names = [tidied(name, "The name") for name in self.arm_names]
        object.__setattr__(self, "arm_names", ByArm.of(names))
        chosen = {tidied(column, "A column"): tidied(level, "A level") for column, level in self.references}
        object.__setattr__(self, "references", tuple(chosen.items())[-MAX_BREAKDOWNS:])
        tidy_text(self, people="The word for the people", group_noun="The word for a group")
        check_choice(self.language, "The language", Language, field="language")
