"""What a person can say about a file, and the questions that we put when they have to."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from rdcore._errors import InputError, quoted

Layout = Literal[
    "records",  # one row a person
    "frequency",  # a row for each arm and outcome, with a count
    "long",  # a row for each group and arm; a crosstab is one of these
    "wide",  # a row for each group, the arms side by side
    "risks",  # a known risk for each arm
]

COUNT_ROLES = ("events", "non_events", "total", "percent")
WIDE_FIELDS = tuple(f"{side}_{role}" for side in ("program", "comparison") for role in COUNT_ROLES)
NUMBER_FIELDS = (*COUNT_ROLES, *WIDE_FIELDS, "before_events", "before_total", "count", "risk")
LABEL_FIELDS = ("arm", "group", "cluster", "measure", "when", "outcome")
COLUMN_FIELDS = (*LABEL_FIELDS, *NUMBER_FIELDS, "population_column", "id", "start_date")
# These look more closely at the people who are counted, and never change who is.
LENS_FIELDS = ("breakdown", "band", "fiscal_year_start", "adjust_for", "codes", "blank_codes", "after_entry")

# Choices that name a value of another choice's column, and so go when it changes.
DEPENDENTS = {
    "arm": ("program", "comparison", "comparison_counts"),
    "outcome": ("event", "event_when", "as_no", "seen_answers", "total_row", "window", "start_date", "as_of"),
    "event": ("event_when", "window", "start_date", "as_of"),
    "when": ("before_value", "after_value"),
    "group": ("cluster", "population_column"),
    "cluster": ("group",),
}
# A fault that the manager let pass says nothing about another column, or another file.
NOTHING_ACCEPTED = {"accept_left_out": False, "accept_totals": False}

_SHOWN_OPTIONS = 15


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The file flags. None or () leaves a choice to detection; "" says that there is no such column."""

    sheet: Any = ()  # a name or several; afterwards None, one name, or a tuple of two or more
    hidden_rows: str | None = None
    where: tuple[str, ...] = ()
    id: str | None = None

    arm: str | None = None
    program: tuple[str, ...] = ()
    comparison: str | None = None

    outcome: tuple[str, ...] = ()
    event: tuple[str, ...] = ()
    event_when: str | None = None
    as_no: tuple[str, ...] = ()
    count: str | None = None
    total_row: str | None = None
    comparison_counts: str | None = None

    start_date: str | None = None
    window: str | None = None
    as_of: str | None = None
    date_order: str | None = None

    breakdown: tuple[str, ...] = ()
    band: tuple[str, ...] = ()
    fiscal_year_start: str | None = None
    adjust_for: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()
    blank_codes: tuple[str, ...] = ()
    after_entry: tuple[str, ...] = ()

    events: tuple[str, ...] = ()
    non_events: tuple[str, ...] = ()
    total: tuple[str, ...] = ()
    percent: tuple[str, ...] = ()

    program_events: tuple[str, ...] = ()
    program_non_events: tuple[str, ...] = ()
    program_total: tuple[str, ...] = ()
    program_percent: tuple[str, ...] = ()
    comparison_events: tuple[str, ...] = ()
    comparison_non_events: tuple[str, ...] = ()
    comparison_total: tuple[str, ...] = ()
    comparison_percent: tuple[str, ...] = ()

    group: str | None = None
    population_column: str | None = None

    cluster: str | None = None
    measure: str | None = None
    when: str | None = None
    before_value: str | None = None
    after_value: str | None = None
    before_events: str | None = None
    before_total: str | None = None
    risk: str | None = None
    person_time: bool = False

    # Answers to questions that only the dashboard asks, so they are no flags.
    accept_totals: bool = dataclasses.field(default=False, metadata={"flag": False})
    accept_left_out: bool = dataclasses.field(default=False, metadata={"flag": False})
    # Set for newer data: a column that has gone is asked about, and so is the as-of date.
    is_update: bool = dataclasses.field(default=False, metadata={"flag": False})
    needs_as_of: bool = dataclasses.field(default=False, metadata={"flag": False})
    # Saved with the study, so that a sheet or an answer that is new in newer data is asked about.
    seen_sheets: tuple[str, ...] = dataclasses.field(default=(), metadata={"flag": False})
    seen_answers: tuple[str, ...] = dataclasses.field(default=(), metadata={"flag": False})

    def __post_init__(self) -> None:
        # Scripts pass event=1 or where="Year=2024" as readily as tuples of text.
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if field.default == ():
                object.__setattr__(self, field.name, tuple(map(str, _as_tuple(value))))
            elif field.default is None and value is not None:
                object.__setattr__(self, field.name, str(value))
        if len(self.sheet) < 2:
            object.__setattr__(self, "sheet", next(iter(self.sheet), None))

    def but(self, **changes: Any) -> "Choices":
        """A copy with these fields changed."""
        return dataclasses.replace(self, **changes)

    @property
    def without_lenses(self) -> "Choices":
        """The choices that decide who is counted. A code for a blank does, in a column that is filtered."""
        filters = [text.casefold() for text in self.where]
        blanks = [name for name in self.blank_codes if any(f.startswith(name.casefold()) for f in filters)]
        return self.but(**{**dict.fromkeys(LENS_FIELDS), "blank_codes": blanks})

    @property
    def additive_columns(self) -> list[str]:
        """The chosen columns whose numbers can be added up over rows."""
        return self.named(*(field for field in NUMBER_FIELDS if not field.endswith("percent")))

    def named(self, *fields: str) -> list[str]:
        """The values given for these fields, in order."""
        names: list[str] = []
        for field in fields:
            if value := getattr(self, field):
                names += filter(None, _as_tuple(value))
        return names


FLAGS = {
    field.name: field.default for field in dataclasses.fields(Choices) if field.metadata.get("flag", True)
}


def _as_tuple(value: Any) -> tuple[Any, ...]:
    if isinstance(value, list | tuple):
        return tuple(value)
    return () if value is None else (value,)


def flag(field: str) -> str:
    """The command-line flag of a field of Choices."""
    return "--" + field.replace("_", "-")


def listed(values: Iterable[object], limit: int = _SHOWN_OPTIONS) -> str:
    """Users' values for a message, quoted, with a long list cut short."""
    every = list(values)
    more = f" and {len(every) - limit:,} more" if len(every) > limit else ""
    return ", ".join(map(quoted, every[:limit])) + more


class Option(NamedTuple):
    """One answer to a question: how it reads on screen, and the choices that it makes."""

    label: str
    changes: Mapping[str, str | bool | tuple[str, ...]]

    def applied(self, choices: Choices) -> Choices:
        """The choices with this answer given. A filter is added to any others."""
        changes: dict[str, object] = dict(self.changes)
        if "where" in changes:
            changes["where"] = (*choices.where, *_as_tuple(changes["where"]))
        return choices.but(**changes)

    def as_flags(self) -> str:
        """This answer as it is typed on the command line."""
        return " ".join(
            f'{flag(field)} "{quoted(each, 200)[1:-1]}"'
            for field, value in self.changes.items()
            for each in _as_tuple(value)
        )


class Question(InputError):
    """Something that the file does not settle. The message gives each answer as flags."""

    def __init__(self, prompt: str, options: Iterable[Option] = (), hint: str = "") -> None:
        self.prompt = prompt
        self.options = list(options)
        lines = [f"  {option.as_flags()}" for option in self.options[:_SHOWN_OPTIONS]]
        if len(self.options) > _SHOWN_OPTIONS:
            lines.append(f"  and {len(self.options) - _SHOWN_OPTIONS:,} more")
        opening = f"{prompt} Add one of these:" if lines else prompt
        super().__init__(opening, *lines, *filter(None, [hint]))


class NeedsComparison(InputError):
    """The file holds participants alone."""

    def __init__(self) -> None:
        super().__init__(
            "Everybody in this file took part, so there is nobody to compare them with. Give the counts of "
            "a comparison group, such as 120/400.",
            field="comparison_counts",
        )


class NeedsAsOf(Question):
    """An as-of date that must be given. `latest` is the file's last date that looks sound."""

    def __init__(self, why: str, latest: str) -> None:
        self.latest = latest
        option = Option(latest, {"as_of": latest})
        hint = "That is the file's latest date, apart from stray ones. The day of the export is better."
        super().__init__(f"As of which date is the file complete? {why}", [option], hint)
