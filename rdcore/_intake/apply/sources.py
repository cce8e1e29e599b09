"""The chosen count columns, sorted into one Source for each outcome, arm and period."""

from typing import NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._intake.apply.names import outcome_label
from rdcore._intake.choices import COUNT_ROLES, Choices, flag
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import is_rate
from rdcore._study import MAX_LABEL


class Source(NamedTuple):
    """The columns that give one pair of counts in each row."""

    events: Column | None = None
    non_events: Column | None = None
    total: Column | None = None
    percent: Column | None = None
    risk: Column | None = None
    arm: int | None = None  # None: the row says
    before: bool = False
    label: str = ""

    @property
    def columns(self) -> list[Column]:
        return [c for c in (self.events, self.non_events, self.total, self.percent, self.risk) if c]

    @property
    def lead(self) -> Column:
        """The column that the outcome is named after."""
        return self.events or self.percent or self.columns[0]


def sources_of(table: Table, choices: Choices) -> list[Source]:
    """Every pair of counts that a row holds."""
    if choices.risk:
        return [Source(risk=table[choices.risk], label=choices.risk)]
    sources = _long_sources(table, choices) or _wide_sources(table, choices)
    # Outcomes that shared a label would be added together.
    distinct = {(source.label, source.arm, source.before) for source in sources}
    if len(distinct) < len(sources):
        raise InputError("Two of the chosen outcomes have the same heading. Choose each once, or rename one.")
    return sources


def _long_sources(table: Table, choices: Choices) -> list[Source]:
    sources = [source._replace(label=_label(source)) for source in _by_outcome(table, choices, "")]
    if sources and choices.before_events and choices.before_total:
        if len(sources) > 1:
            raise InputError("Columns of before counts go with one outcome. Choose one, or use --when.")
        events, total = table[choices.before_events], table[choices.before_total]
        sources.append(Source(events=events, total=total, before=True, label=sources[0].label))
    return sources


def _wide_sources(table: Table, choices: Choices) -> list[Source]:
    programs = _by_outcome(table, choices, "program_")
    comparisons = _by_outcome(table, choices, "comparison_")
    if len(programs) != len(comparisons):
        raise InputError(
            "The program and the comparison have different numbers of outcomes. Name the same ones."
        )
    sources = []
    for program, comparison in zip(programs, comparisons, strict=True):
        if program.lead is comparison.lead:
            raise InputError(
                f"Column {program.lead.title} is chosen for both sides. Choose a column for each."
            )
        label = _label(program, comparison)
        sources += [program._replace(arm=0, label=label), comparison._replace(arm=1, label=label)]
    return sources


def _by_outcome(table: Table, choices: Choices, prefix: str) -> list[Source]:
    """One source an outcome, from the fields with this prefix. A total that is named once serves them all."""
    named = {role: choices.named(prefix + role) for role in COUNT_ROLES}
    outcomes = max(map(len, named.values()))
    if len(named["total"]) == 1:
        named["total"] *= outcomes
    for role, names in named.items():
        if len(names) not in (0, outcomes):
            raise InputError(
                f"There are {outcomes} outcomes, and {len(names)} for {flag(prefix + role)}. Give {outcomes}."
            )

    def column(role: str, outcome: int) -> Column | None:
        return table[named[role][outcome]] if named[role] else None

    sources = []
    for n in range(outcomes):
        source = Source(
            events=column("events", n),
            non_events=column("non_events", n),
            total=column("total", n),
            percent=column("percent", n),
        )
        _check_columns(table, source)
        sources.append(source)
    return sources


def _check_columns(table: Table, source: Source) -> None:
    for column in source.columns:
        if is_rate(column.words):
            example = quoted(next(iter(column.values), ""))
            raise InputError(
                f"{table.sheet}Column {column.title} holds rates, such as {example}. "
                "Choose a column that counts people in whole numbers."
            )
        if source.columns.count(column) > 1 and column.shape not in ("fraction", "count_percent"):
            raise InputError(f"Column {column.title} is chosen for two counts. Choose a column for each.")


def _label(source: Source, other_arm: Source | None = None) -> str:
    label = outcome_label(source.lead, other_arm.lead if other_arm else None)
    if source.lead is source.non_events:
        return f"Other than {label}"[:MAX_LABEL]
    return label
