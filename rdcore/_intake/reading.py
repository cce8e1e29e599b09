"""One attempt to read a file: detect what the choices leave open, then convert."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial

from rdcore._errors import InputError
from rdcore._intake.apply.study import to_study
from rdcore._intake.choices import COLUMN_FIELDS, LABEL_FIELDS, NUMBER_FIELDS, WIDE_FIELDS, Choices, Layout
from rdcore._intake.detect import arms, designs, groups, outcomes, sides
from rdcore._intake.detect.layout import detect_layout, named_layout
from rdcore._intake.detect.sheets import choose_sheet
from rdcore._intake.grid import read_grids
from rdcore._intake.grid.model import Grid, Progress, collector_paused
from rdcore._intake.ledger import Ledger
from rdcore._intake.table import labels, margins, reshape
from rdcore._intake.table.body import find_table
from rdcore._intake.table.model import Table
from rdcore._intake.words import is_missing
from rdcore._study import Study

Step = Callable[[Table, Choices], Choices]


class Book:
    """An opened file. It keeps what is slow to work out, so that a changed choice is quick."""

    def __init__(self, source: object) -> None:
        self.grids = read_grids(source)
        self._tables: dict[Grid, Table] = {}

    def table(self, grid: Grid) -> Table:
        if grid not in self._tables:
            self._tables[grid] = reshape.unfold(find_table(grid))
        return self._tables[grid]


@dataclass(kw_only=True)
class Reading:
    """How far an attempt got. It ends with a `study` or an `error`, which may be a Question."""

    choices: Choices
    layout: Layout | None = None
    grid: Grid | None = None
    table: Table | None = None  # as found, with every column
    loaded: Table | None = None  # every row of the file, before any filter
    study: Study | None = None
    error: InputError | None = None


def understand(
    book: Book,
    choices: Choices,
    *,
    layout: Layout | None = None,
    guided: bool = False,
    progress: Progress | None = None,
) -> Reading:
    """`guided` goes on looking for groups and repeated rows even when the count columns are named."""
    reading = Reading(choices=choices, layout=layout)
    explore = guided or not choices.named("outcome", *NUMBER_FIELDS)
    try:
        # A streamed file holds few rows, and can take too long to keep the collector waiting.
        with nullcontext() if any(grid.rest for grid in book.grids) else collector_paused():
            reading.study = _Attempt(reading, explore, progress or (lambda _: None)).run(book)
    except InputError as error:
        reading.error = error.with_traceback(None)
    return reading


@dataclass
class _Attempt:
    reading: Reading
    explore: bool
    progress: Progress
    ledger: Ledger = field(default_factory=Ledger)

    @property
    def choices(self) -> Choices:
        return self.reading.choices

    def settle(self, table: Table, *steps: Step) -> None:
        for step in steps:
            self.reading.choices = step(table, self.choices)

    def run(self, book: Book) -> Study:
        reading = self.reading
        reading.grid = choose_sheet(book.grids, self.choices, book.table)
        if len(book.grids) > 1:
            reading.choices = self.choices.but(sheet=reading.grid.name)
            self.ledger.note("sheet", 0, reading.grid.name)
        table = reading.table = book.table(reading.grid)
        if reading.layout in (None, "long") and not self.choices.named(*WIDE_FIELDS):
            turned = reshape.turn(table)
            if all(map(turned.find, self.choices.named(*COLUMN_FIELDS))):
                table = reading.table = turned
        self.settle(table, _spell_as_in_file)
        reading.layout = named_layout(self.choices) or reading.layout or detect_layout(table, self.choices)
        if reading.layout in ("records", "frequency"):
            counted = reading.layout == "frequency"
            self.settle(table, designs.choose_when, arms.choose_arm, outcomes.choose_outcome)
            self.settle(table, partial(designs.choose_follow_up, explore=self.explore))
            self.settle(table, partial(outcomes.choose_count, required=counted))
            reading.layout = "frequency" if self.choices.count else "records"
        table = self._people(table) if reading.layout == "records" else self._counts(table)
        self.settle(table, designs.choose_periods)
        if self.choices.arm:
            self.settle(self._with_data(table), lambda t, c: arms.choose_sides(t[c.arm or ""], c))
        if self.choices.outcome:
            self.settle(table, outcomes.choose_events)
        self.ledger.note("text_rows", table.text_rows)
        self.ledger.note("totals", table.subtotals)
        return to_study(table, self.choices, self.ledger)

    def _filters(self, table: Table) -> list[labels.Filter]:
        return [labels.parse_filter(table, text) for text in self.choices.where]

    def _people(self, table: Table) -> Table:
        if self.explore:
            self.settle(table, groups.group_of_people)
        self.settle(table, groups.choose_population)
        filters = self._filters(table)
        names = [*self.choices.named(*COLUMN_FIELDS), *(each.column for each in filters)]
        table = self.reading.loaded = table.load(names, self.progress, tallied=True)
        return labels.apply_filters(table, filters, self.ledger)

    def _counts(self, table: Table) -> Table:
        layout, ledger = self.reading.layout, self.ledger
        if table.unread:
            table = table.load([heading.name for heading in table.headings], self.progress, tallied=False)
        table = self.reading.loaded = labels.fill_down(table, groups.label_columns(table, self.choices))
        table = labels.drop_statistics(table, groups.label_columns(table, self.choices), ledger)
        table = labels.apply_filters(table, self._filters(table), ledger)
        table = margins.drop_named(table, self._labels(table), ledger)
        self.settle(table, *_COUNT_STEPS[layout or "long"], designs.choose_person_time)
        if layout != "risks":
            counts = [
                name for f in NUMBER_FIELDS if not f.endswith("percent") for name in self.choices.named(f)
            ]
            separate = [each.column for each in self._filters(table) if each.value == labels.EVERY]
            table = margins.drop_sums(
                table,
                [name for name in self._labels(table, "measure", "when", "outcome") if name not in separate],
                counts,
                ledger,
                within=self.choices.named("arm", "outcome"),
                vouched=() if self.explore else self.choices.named("group", "cluster"),
            )
            if layout != "frequency" and not separate:
                table = margins.drop_unlabelled(table, self._labels(table), counts, ledger)
            if self.explore:
                self.settle(table, groups.group_of_counts, groups.check_repeats)
        self.settle(table, groups.choose_population)
        return table

    def _labels(self, table: Table, *but: str) -> list[str]:
        """The label columns in which a total could be hiding. A value that was asked for is no total."""
        skipped = self.choices.named(*but)
        if self.choices.arm and self.choices.program and self.choices.comparison and but:
            skipped.append(self.choices.arm)
        return [c.name for c in groups.label_columns(table, self.choices) if c.name not in skipped]

    def _with_data(self, table: Table) -> Table:
        """Without the footnotes and empty rows, whose text is no arm."""
        indexes = [table[name].index for name in self.choices.named("outcome", *NUMBER_FIELDS)]
        empty = is_missing if self.choices.outcome else "".__eq__
        return table.holding(row for row in table.rows if not all(empty(row.cells[i]) for i in indexes))


_COUNT_STEPS: dict[Layout, Sequence[Step]] = {
    "frequency": (),
    "long": (
        designs.choose_when,
        designs.choose_measure,
        lambda table, choices: (
            choices.but(arm=arm.name) if (arm := arms.likely_arm(table, choices)) else choices
        ),
        sides.choose_long,
        designs.choose_before_total,
        arms.choose_arm,
    ),
    "wide": (
        sides.check_header_rows,
        designs.choose_when,
        designs.choose_measure,
        lambda table, choices: sides.choose_wide(table, choices, "program"),
        lambda table, choices: sides.choose_wide(table, choices, "comparison"),
    ),
    "risks": (designs.choose_measure, designs.choose_risk, arms.choose_arm),
}


def _spell_as_in_file(table: Table, choices: Choices) -> Choices:
    """Each named column under its exact name, with every unknown one refused at once."""
    ledger = Ledger()
    changes: dict[str, object] = {}
    for name in COLUMN_FIELDS:
        try:
            if found := [table[each].name for each in choices.named(name)]:
                changes[name] = found if isinstance(getattr(choices, name), tuple) else found[0]
        except InputError as error:
            ledger.problem(str(error))
    ledger.refuse_if_needed()
    choices = choices.but(**changes, where=[str(labels.parse_filter(table, text)) for text in choices.where])
    roles = choices.named(*LABEL_FIELDS)
    for name in roles:
        if roles.count(name) > 1 or name in choices.named(*NUMBER_FIELDS):
            raise InputError(
                f"Column {table[name].title} is chosen for two things. Choose a column for each."
            )
    return choices
