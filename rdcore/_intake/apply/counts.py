"""Rows of counts → facts."""

import bisect
import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.apply.cells import CellReader, Unusable, Withheld
from rdcore._intake.apply.names import outcome_label
from rdcore._intake.apply.places import Fact, Place, Placer
from rdcore._intake.choices import COUNT_ROLES, NUMBER_FIELDS, Choices, flag
from rdcore._intake.grid.model import Row
from rdcore._intake.ledger import Ledger
from rdcore._intake.numbers import approximate, parse_cell
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_rate
from rdcore._study import MAX_LABEL, MAX_TOTAL, count_problem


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


def _sets(table: Table, choices: Choices, prefix: str) -> list[Source]:
    """One source an outcome. A role that is named once serves them all."""
    named = {role: choices.named(prefix + role) for role in COUNT_ROLES}
    size = max(map(len, named.values()))
    for role, names in named.items():
        if len(names) not in (0, size) and (len(names) > 1 or role != "total"):
            raise InputError(
                f"There are {size} outcomes, and {len(names)} for {flag(prefix + role)}. Give {size}."
            )
    events, non_events, total, percent = (
        [table[names[n % len(names)]] if names else None for n in range(size)] for names in named.values()
    )
    sources = list(map(Source, events, non_events, total, percent))
    for source in sources:
        for column in source.columns:
            if is_rate(column.words):
                example = quoted(next(iter(column.values), ""))
                raise InputError(
                    f"{table.sheet}Column {column.title} holds rates, such as {example}. "
                    "Choose a column that counts people in whole numbers."
                )
            if source.columns.count(column) > 1 and column.shape not in ("fraction", "count_percent"):
                raise InputError(f"Column {column.title} is chosen for two counts. Choose a column for each.")
    return sources


def sources_of(table: Table, choices: Choices) -> list[Source]:
    if choices.risk:
        return [Source(risk=table[choices.risk], label=choices.risk)]
    if own := _sets(table, choices, ""):
        sources = [source._replace(label=_label(source)) for source in own]
        if choices.before_events and choices.before_total:
            if len(sources) > 1:
                raise InputError("Columns of before counts go with one outcome. Choose one, or use --when.")
            events, total = table[choices.before_events], table[choices.before_total]
            sources.append(Source(events=events, total=total, before=True, label=sources[0].label))
        return _distinct(sources)
    program, comparison = _sets(table, choices, "program_"), _sets(table, choices, "comparison_")
    if len(program) != len(comparison):
        raise InputError(
            "The program and the comparison have different numbers of outcomes. Name the same ones."
        )
    sources = []
    for first, second in zip(program, comparison, strict=True):
        if first.lead is second.lead:
            raise InputError(f"Column {first.lead.title} is chosen for both arms. Choose a column for each.")
        label = _label(first, second)
        sources += [first._replace(arm=0, label=label), second._replace(arm=1, label=label)]
    return _distinct(sources)


def _label(source: Source, other: Source | None = None) -> str:
    label = outcome_label(source.lead, other.lead if other else None)
    return f"Other than {label}"[:MAX_LABEL] if source.lead is source.non_events else label


def _distinct(sources: list[Source]) -> list[Source]:
    """Outcomes that shared a label would be added together."""
    places = [(source.label, source.arm, source.before) for source in sources]
    if len(set(places)) < len(places):
        raise InputError("Two of the chosen outcomes have the same heading. Choose each once, or rename one.")
    return sources


class CountReader:
    """Turns rows of counts into facts, and keeps what has to be said about them."""

    def __init__(self, table: Table, choices: Choices, ledger: Ledger) -> None:
        self.table, self.choices, self.ledger = table, choices, ledger
        self.cells = CellReader(table, choices.named(*NUMBER_FIELDS), ledger)
        self.placer = Placer(table, choices, ledger)
        self.withheld: dict[str, None] = {}
        self._first_rows: dict[object, int] = {}

    def placed(self) -> Iterator[tuple[Row, Place]]:
        for row, place in self.placer.placed():
            if any(row.cells[column.index] for column in self.cells.columns):
                yield row, place
            else:
                self.ledger.note("blank", row.times)

    def failed(self, row: Row, place: Place, error: Unusable | Withheld) -> None:
        where = self.table.locate(row, error.column) + (f", for {quoted(place.group)}" if place.group else "")
        if isinstance(error, Unusable):
            self.ledger.problem(f"{where}: {error.problem}")
        elif place.group:
            self.withheld[place.group] = None
        else:
            cell = row.cells[error.column.index]
            self.ledger.problem(
                f"{where}: the count is {quoted(cell) if cell else 'blank'}. Enter the number, or choose a "
                "column of groups so that only this group is left out."
            )

    def check_repeat(self, row: Row, identity: object) -> None:
        first = self._first_rows.setdefault(identity, row.number)
        if first == row.number:
            return
        breaks = self.table.breaks
        if self.choices.risk:
            self.ledger.problem(
                f"Rows {first:,} and {row.number:,} both give a risk for one arm. Keep one of them."
            )
        elif bisect.bisect(breaks, first) != bisect.bisect(breaks, row.number) and self._same_labels(
            first, row
        ):
            self.ledger.problem(
                f"{self.table.sheet}Row {row.number:,} has the same labels as row {first:,}, under a "
                "new title or "
                "header. Keep one table on the sheet, or add a column that tells the tables apart."
            )
        self.ledger.note("summed", row.times)

    def _same_labels(self, first: int, row: Row) -> bool:
        rows = self.table.rows
        other = rows[bisect.bisect_left(rows, first, key=lambda each: each.number)]
        return all(other.cells[c.index] == row.cells[c.index] for c in self.table.columns if c.is_label)

    def facts(self, sources: list[Source]) -> Iterator[Fact]:
        several = len({source.label for source in sources}) > 1
        for row, place in self.placed():
            self.check_repeat(row, place)
            for source in sources:
                label = f"{place.outcome}: {source.label}" if several and place.outcome else place.outcome
                own = Place(
                    place.group,
                    place.arm if source.arm is None else source.arm,
                    label or source.label,
                    place.before or source.before,
                )
                try:
                    yield Fact(row, own, *self._counts(row, source))
                except (Unusable, Withheld) as error:
                    self.failed(row, place, error)
                    yield Fact(row, own, 0, 0)

    def _counts(self, row: Row, source: Source) -> tuple[int, Fraction | int]:
        cells, timed = self.cells, self.choices.person_time
        if source.risk:
            risk = cells.share(row, source.risk).limit_denominator(MAX_TOTAL)
            return risk.numerator, risk.denominator
        total: Fraction | int | None = None
        if source.total:
            total = cells.years(row, source.total) if timed else cells.count(row, source.total, last=True)
        events = self._part(row, source.events, source.non_events, total)
        others = self._part(row, source.non_events, source.events, total)
        lead = source.lead
        if total is None:
            if events is None or others is None:
                raise InputError("A percent needs the total that it is a percent of. Choose that column too.")
            total = events + others
        elif events is not None and others is not None and events + others != total:
            raise Unusable(
                lead, f"{events:,} and {others:,} do not add up to the total. Correct one of the three."
            )
        if events is None and source.percent:
            people = cells.share(row, source.percent, source.total) * total
            if 0 < people < Fraction(1, 4):
                text = quoted(row.cells[source.percent.index])
                raise Unusable(
                    lead, f"{text} of {nearest(total):,} is far less than one person. Check the percent."
                )
            events = nearest(people)
            self.ledger.flag("from_percent")
        elif events is None:
            events = nearest(total) - (others or 0)
        if problem := count_problem(events, float(total) if timed else math.ceil(total), person_time=timed):
            raise Unusable(lead, problem)
        if not timed:
            self._check_stated(row, lead, events, total)
        return events, total

    def _part(
        self, row: Row, column: Column | None, other: Column | None, total: Fraction | int | None
    ) -> int | None:
        if column is None:
            return None
        # A pivot table leaves a blank where nobody was counted.
        if (
            not row.cells[column.index]
            and other
            and total is not None
            and self.cells.whole(row, other) == total
        ):
            return 0
        return self.cells.whole(row, column)

    def _check_stated(self, row: Row, column: Column, events: int, total: Fraction | int) -> None:
        """A cell that gives its own total or percent shows whether we have the right total."""
        text = row.cells[column.index]
        cell = parse_cell(text)
        if cell.shape == "fraction" and approximate(cell.parts[1]) != total:
            stated = "a total"
        elif cell.shape == "count_percent" and total and ("%" in text or has(column.words, v.PERCENTS)):
            if abs((approximate(cell.parts[1], whole=False) or 0) - 100 * events / float(total)) <= 1:
                return
            stated = "a percent"
        else:
            return
        raise Unusable(
            column,
            f"{quoted(text)} has {stated} that does not fit {nearest(total):,} people. Check the total.",
        )


def nearest(value: Fraction | int) -> int:
    return (2 * value + 1) // 2
