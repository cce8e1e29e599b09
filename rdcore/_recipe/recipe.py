"""Everything about how a file is read. Flags, the form and the saved file are three spellings of it."""

import calendar
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from rdcore._errors import InputError, quoted
from rdcore._study.recipe import Reading

Layout = Literal[
    "people",  # a row for each person or visit
    "frequency",  # a row for each arm and outcome, with a count
    "long",  # a row for each group and arm; a crosstab is one of these
    "wide",  # a row for each group, the arms side by side
    "risks",  # a known risk for each arm
]
COUNT_ROLES = ("events", "non_events", "total", "percent")
WIDE_ROLES = tuple(f"{side}_{role}" for side in ("program", "comparison") for role in COUNT_ROLES)
FIGURE_ROLES = (*COUNT_ROLES, *WIDE_ROLES, "before_events", "before_total", "count", "risk")
LABEL_ROLES = ("arm", "group", "cluster", "measure", "when", "started", "outcome")
DATE_ROLES = ("start_date", "end_date", "death_date", "joined_date")
ROLES = (
    *(*LABEL_ROLES, *FIGURE_ROLES, *DATE_ROLES),
    *("population_column", "id", "id_within", "confirm_with", "follow_up", "same_event"),
)
BY_PERIOD = "*"  # as what to turn a table by: its columns are periods
FILLED = "filled"  # as a rule: the outcome happened where its cell holds anything
EARLIER_EVENTS = "Earlier events"  # a column that is there only once people have been followed

_SAVED_ONLY = {"flag": False}
_OF_THIS_FILE = {"saved": False}  # newer data are asked afresh
_SUGGESTED = {"flag": False, "saved": False}
_CHOICES = {
    "hidden_rows": ("skip", "count"),
    "in_both": ("program", "skip"),
    "id_letters": ("ignore", "keep"),
    "blank_ids": ("above", "skip"),
    "start_day": ("counted", "earlier"),
    "decimal_mark": (".", ","),
}
_MOST_ROWS_NAMED = 100_000

Texts = tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """None or () leaves a choice open. "" names no column or, among values, the blank."""

    # The table on the sheet
    encoding: str | None = None
    sheet: Texts = ()
    header_row: Texts = field(default=(), metadata=_OF_THIS_FILE)  # for each sheet: "3", "3-4", or "0"
    fill_down: Texts = field(default=(), metadata=_OF_THIS_FILE)
    # Where the arms are columns: the column whose labels become headers.
    turn: str | None = field(default=None, metadata=_OF_THIS_FILE)
    note_rows: tuple[int, ...] = field(default=(), metadata=_SUGGESTED)
    heading_rows: tuple[int, ...] = field(default=(), metadata=_SUGGESTED)

    # Other files, or other sheets of this one, by name
    add: Texts = ()  # more people
    join: Texts = ()  # more about the same people
    join_id: Texts = ()  # for each of those, its column of IDs
    id_letters: str | None = None  # "ignore" or "keep", where only those stop a row from matching
    blank_ids: str | None = None  # such a row is the person's "above", or one to "skip"
    sheet_of: Texts = ()  # "FILE=SHEET"
    same_column: Texts = ()  # "Date of release=Release Date": two lists' names for one column
    in_both: str | None = None  # "program" or "skip"
    label: str | None = field(default=None, metadata=_SAVED_ONLY)  # what its rows have under "File"
    # Where each one's table lies
    added: tuple["Recipe", ...] = field(default=(), metadata=_SUGGESTED)
    joined: tuple["Recipe", ...] = field(default=(), metadata=_SUGGESTED)

    unused: Texts = field(default=(), metadata=_SUGGESTED)  # columns that the user says have no role

    # Which rows count
    sum_rows: tuple[int, ...] = field(default=(), metadata=_SUGGESTED)
    sum_names: Texts = field(default=(), metadata=_SUGGESTED)  # of those whose labels do not call them totals
    total_differs: Texts = field(default=(), metadata=_SUGGESTED)  # columns that miss their printed total
    skip_row: Texts = field(default=(), metadata=_OF_THIS_FILE)
    keep_row: Texts = field(default=(), metadata=_OF_THIS_FILE)
    hidden_rows: str | None = field(default=None, metadata=_OF_THIS_FILE)
    where: Texts = ()
    unplanned: Texts = field(default=(), metadata=_SAVED_ONLY)  # filters chosen after seeing results
    distinct: Texts = field(default=(), metadata=_SAVED_ONLY)  # columns whose rows hold different people
    id: str | None = None
    id_within: Texts = ()

    arm: str | None = None
    program: Texts = ()
    comparison: str | None = None
    same_arm: Texts = ()  # "Comp=Comparison": the first label is another spelling of the second
    comparison_counts: str | None = None

    # A row for each person, or for a number of people with one outcome
    outcome: Texts = ()
    same_event: Texts = ()  # more columns of dates, which count as the first dated outcome does
    other_event: Texts = ()  # and those that do not
    event: Texts = ()
    event_when: Texts = ()
    as_no: Texts = ()
    no_answer: Texts = ()
    confirm_with: str | None = None
    count: str | None = None
    total_row: str | None = None
    start_date: str | None = None
    window: Texts = ()  # the first is the headline
    as_of: str | None = None
    start_day: str | None = None  # an event on it is "counted", or "earlier"
    records_complete: bool = field(default=False, metadata=_OF_THIS_FILE)
    end_date: str | None = None
    death_date: str | None = None
    direction: Texts = field(default=(), metadata=_SAVED_ONLY)  # "wanted" or "unwanted": what a death is
    joined_date: str | None = None
    joined_within: str | None = None
    follow_up: Texts = ()

    # A row of counts
    events: Texts = ()
    non_events: Texts = ()
    total: Texts = ()
    percent: Texts = ()
    program_events: Texts = ()
    program_non_events: Texts = ()
    program_total: Texts = ()
    program_percent: Texts = ()
    comparison_events: Texts = ()
    comparison_non_events: Texts = ()
    comparison_total: Texts = ()
    comparison_percent: Texts = ()

    # The design
    group: str | None = None
    population_column: str | None = None
    cluster: str | None = None
    measure: str | None = None
    when: str | None = None
    started: str | None = None
    began: Texts = ()  # "Alder=2022", where no column says. With no place, it holds for all with the program
    by_period: bool = field(default=False, metadata=_SUGGESTED)  # a series, though no start is known yet
    before_value: str | None = None
    after_value: str | None = None
    before_events: str | None = None
    before_total: str | None = None
    risk: str | None = None
    person_time: bool = False

    # What cells mean
    date_order: Texts = ()  # "mdy", or "COLUMN=dmy"
    day_zero: str | None = None
    decimal_mark: str | None = None
    time_unit: str | None = None
    multiply: Texts = ()  # "COLUMN=1000". A column of proportions is multiplied by 100
    blank_is_zero: Texts = field(default=(), metadata=_OF_THIS_FILE)
    codes: Texts = ()
    numbers: Texts = ()
    dates: Texts = ()
    blank_codes: Texts = ()
    keep_codes: Texts = ()

    # A closer look at those who are counted, which never changes who is
    breakdown: Texts = ()
    band: Texts = ()
    fiscal_year_start: str | None = None
    adjust_for: Texts = ()
    after_entry: Texts = ()
    screened: Texts = field(default=(), metadata=_SUGGESTED)  # the arms are compared in these
    maybe_after: Texts = field(default=(), metadata=_SUGGESTED)  # those whose headers speak of a later time
    places: Texts = field(default=(), metadata=_SUGGESTED)  # and those whose headers name a place

    # Words for the study, where the file's are fit to print
    arm_names: Texts = field(default=(), metadata=_SUGGESTED)
    outcome_labels: Texts = field(default=(), metadata=_SUGGESTED)
    group_noun: str | None = field(default=None, metadata=_SUGGESTED)

    # What the file had, so that whatever is new in newer data is asked about
    seen_sheets: Texts = field(default=(), metadata=_SAVED_ONLY)
    seen_arms: Texts = field(default=(), metadata=_SAVED_ONLY)
    seen_answers: Texts = field(default=(), metadata=_SAVED_ONLY)
    seen_skips: Texts = field(default=(), metadata=_SAVED_ONLY)  # how many rows were left out by hand

    def named(self, *names: str) -> list[str]:
        """The columns or values in these fields, in order."""
        return [each for name in names for each in _several(getattr(self, name)) if each]

    def changed(self, changes: Mapping[str, object]) -> "Recipe":
        """The recipe with some fields set by name, as flags and answers set them. None opens one again."""
        return replace(self, **{name: _as_field(name, value) for name, value in changes.items()})

    @property
    def layout(self) -> Layout | None:
        """What a row holds, once a role tells."""
        if self.named("outcome"):
            return "frequency" if self.count else "people"
        if self.named(*WIDE_ROLES):
            return "wide"
        if self.risk:
            return "risks"
        return "frequency" if self.count else "long" if self.named(*FIGURE_ROLES) else None

    @property
    def without_details(self) -> "Recipe":
        """The choices that decide who is counted."""
        return replace(
            self,
            breakdown=(),
            band=(),
            fiscal_year_start=self.fiscal_year_start if self.is_series else None,
            adjust_for=(),
            after_entry=(),
            screened=(),
            maybe_after=(),
            places=(),
        )

    @property
    def is_dated(self) -> bool:
        return bool(self.window) and not self.follow_up

    @property
    def blank_is_no(self) -> bool:
        """Whether an outcome's blank is said to mean no event, as it always does for a dated one."""
        return "" in self.as_no or FILLED in self.event_when

    @property
    def is_series(self) -> bool:
        return bool(self.started or self.began or self.by_period)

    def saved(self) -> Reading:
        """The spelling that a Study keeps."""
        values = {name: _several(getattr(self, name)) for name in _SAVED}
        # Left open, these would be looked for again in newer data, and could change the comparison unasked.
        values |= {name: values[name] or ("",) for name in ("group", "population_column")}
        values["seen_skips"] = (str(len(self.skip_row)),) * bool(self.skip_row)
        values["person_time"] = ("yes",) * self.person_time
        return tuple((name, own) for name, own in values.items() if own)


_DEFAULTS = {each.name: each.default for each in fields(Recipe)}
_SAVED = [each.name for each in fields(Recipe) if each.metadata.get("saved", True)]
FLAGS = {each.name: each.default for each in fields(Recipe) if each.metadata.get("flag", True)}


def _several(value: Any) -> tuple[Any, ...]:
    return tuple(value) if isinstance(value, list | tuple) else () if value is None else (value,)


def _as_field(name: str, value: object) -> Any:
    default = _DEFAULTS[name]
    if default is False:
        return bool(value)
    return _several(value) if default == () else next(iter(_several(value)), None)


def check_choices(recipe: Recipe) -> None:
    for name, choices in _CHOICES.items():
        if (said := getattr(recipe, name)) not in (None, *choices):
            raise InputError(f"{quoted(said)} is no choice here. Choose {' or '.join(choices)}.", field=name)


def from_saved(reading: Reading) -> Recipe:
    """A choice that this version lacks is passed over."""
    return Recipe().changed({name: values for name, values in reading if name in _SAVED})


def is_earlier_events(name: str) -> bool:
    return name.casefold().startswith(EARLIER_EVENTS.casefold())


def row_numbers(texts: Iterable[str], name: str) -> list[int]:
    """The rows in texts such as "7" and "20-23". `name` is their field."""
    numbers: list[int] = []
    for text in filter(None, texts):
        found = re.fullmatch(r" *(\d{1,9}) *(?:[-–] *(\d{1,9}) *)?", text)
        rows = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
        if not 0 < len(rows) <= _MOST_ROWS_NAMED:
            raise InputError(f"{quoted(text)} names no rows. Write them like 7, or 20-23.", field=name)
        numbers += rows
    return numbers


def by_column(texts: Iterable[str]) -> dict[str, str]:
    """Texts such as "Age=25,35", by their columns. One that names none comes under ""."""
    return {name.strip(): value.strip() for name, _, value in (text.rpartition("=") for text in texts)}


def sheets_of(recipe: Recipe, file: str) -> list[str]:
    """Those that are chosen in another workbook."""
    return [text.removeprefix(f"{file}=").strip() for text in recipe.sheet_of if text.startswith(f"{file}=")]


def first_month(recipe: Recipe) -> int:
    """The month in which a fiscal year starts."""
    text = (recipe.fiscal_year_start or "1").strip().lower()
    for number, name in enumerate(calendar.month_name):
        if number and text in (str(number), f"{number:02}", name.lower(), name[:3].lower()):
            return number
    problem = f"The fiscal year's first month is {quoted(text)}. Give a number from 1 to 12, or its name."
    raise InputError(problem, field="fiscal_year_start")
