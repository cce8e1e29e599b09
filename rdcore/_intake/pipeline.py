"""The stages from an opened file to a Study. `_run_stages` lists them in order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from rdcore._errors import InputError
from rdcore._intake.apply.study import to_study
from rdcore._intake.choices import COLUMN_FIELDS, NUMBER_FIELDS, WIDE_FIELDS, Choices, Layout
from rdcore._intake.detect import arm_values, arms, designs, frequencies, groups, outcomes, repeats, sides
from rdcore._intake.detect.given import named_layout, spell_as_in_file
from rdcore._intake.detect.labels import label_columns
from rdcore._intake.detect.layout import detect_layout
from rdcore._intake.detect.sheets import choose_sheet
from rdcore._intake.grid import read_grids
from rdcore._intake.grid.model import Grid, Progress
from rdcore._intake.ledger import Ledger
from rdcore._intake.table import filters, labels, margins, reshape, sums
from rdcore._intake.table.body import find_table
from rdcore._intake.table.model import Table
from rdcore._intake.words import is_missing
from rdcore._study import Study

# Returns the choices with one more thing settled, or raises a Question.
Detector = Callable[[Table, Choices], Choices]

_COUNT_DETECTORS: dict[Layout, Sequence[Detector]] = {
    "frequency": (),  # settled with the layout
    "long": (
        designs.choose_when,
        designs.choose_measure,
        arms.reserve_likely_arm,
        sides.choose_long,
        designs.choose_before_total,
        arms.choose_arm,
    ),
    "wide": (
        sides.check_header_rows,
        designs.choose_when,
        designs.choose_measure,
        partial(sides.choose_wide, side="program"),
        partial(sides.choose_wide, side="comparison"),
    ),
    "risks": (designs.choose_measure, designs.choose_risk, arms.choose_arm),
}
_ADDITIVE_FIELDS = tuple(field for field in NUMBER_FIELDS if not field.endswith("percent"))


class DataFile:
    """An opened file. It keeps what is slow to work out, so that a changed choice is quick."""

    def __init__(self, source: object) -> None:
        self.grids = read_grids(source)
        self._tables: dict[Grid, Table] = {}

    def table(self, grid: Grid) -> Table:
        """The table on one of the file's sheets."""
        if grid not in self._tables:
            self._tables[grid] = reshape.flatten_outline(find_table(grid))
        return self._tables[grid]


@dataclass(kw_only=True)
class FileMapping:
    """What is settled about a file. It ends with a `study` or an `error`, which may be a Question.

    The stages fill it in as they go, so that the dashboard can show how far they got before an error.
    """

    choices: Choices
    layout: Layout | None = None
    grid: Grid | None = None
    table: Table | None = None  # as found, with every column
    loaded: Table | None = None  # every row of the file, before any filter
    study: Study | None = None
    error: InputError | None = None

    def settle(self, table: Table, *detectors: Detector) -> None:
        """Let each detector in turn complete the choices."""
        for detector in detectors:
            self.choices = detector(table, self.choices)


def map_file(
    file: DataFile,
    choices: Choices,
    *,
    layout: Layout | None = None,
    guided: bool = False,
    progress: Progress | None = None,
) -> FileMapping:
    """The choices as completed by detection, with the Study that they give or the error that stops them.

    `guided` goes on looking for groups and repeated rows even when the count columns are named.
    """
    mapping = FileMapping(choices=choices, layout=layout)
    explore = guided or not choices.named("outcome", *NUMBER_FIELDS)
    try:
        mapping.study = _run_stages(mapping, file, progress or (lambda _: None), explore=explore)
    except InputError as error:
        mapping.error = error.with_traceback(None)
    return mapping


def _run_stages(mapping: FileMapping, file: DataFile, progress: Progress, *, explore: bool) -> Study:
    """The Study. `explore` also detects what is optional: groups, repeated rows and follow-up time."""
    ledger = Ledger()
    table = _find_table(mapping, file, ledger)
    layout = _settle_layout(mapping, table, explore=explore)
    if layout == "records":
        table = _load_people(mapping, table, ledger, progress, explore=explore)
    else:
        table = _load_counts(mapping, table, ledger, progress)
        mapping.settle(table, *_COUNT_DETECTORS[layout], designs.choose_person_time)
        if layout != "risks":
            table = _drop_unnamed_totals(mapping, table, ledger, explore=explore)
            if explore:
                mapping.settle(table, groups.choose_group_of_counts, repeats.check_repeats)
        mapping.settle(table, groups.choose_population)
    _settle_values(mapping, table)
    ledger.note("text_rows", table.text_rows)
    ledger.note("totals", table.subtotals)
    return to_study(table, mapping.choices, ledger)


def _find_table(mapping: FileMapping, file: DataFile, ledger: Ledger) -> Table:
    """The table on the sheet that holds the data, transposed if each arm is one column."""
    mapping.grid = choose_sheet(file.grids, mapping.choices, file.table)
    if len(file.grids) > 1:
        mapping.choices = mapping.choices.but(sheet=mapping.grid.name)
        ledger.note("sheet", 0, mapping.grid.name)
    mapping.table = file.table(mapping.grid)
    may_be_long = mapping.layout in (None, "long") and not mapping.choices.named(*WIDE_FIELDS)
    if may_be_long:
        transposed = reshape.transpose_arms(mapping.table)
        if all(map(transposed.find, mapping.choices.named(*COLUMN_FIELDS))):
            mapping.table = transposed
    return mapping.table


def _settle_layout(mapping: FileMapping, table: Table, *, explore: bool) -> Layout:
    """The layout. Records and frequencies differ only in a count, so their columns are settled here."""
    mapping.settle(table, spell_as_in_file)
    mapping.layout = named_layout(mapping.choices) or mapping.layout or detect_layout(table, mapping.choices)
    if mapping.layout in ("records", "frequency"):
        mapping.settle(
            table,
            designs.choose_when,
            arms.choose_arm,
            outcomes.choose_outcome,
            partial(designs.choose_follow_up, explore=explore),
            partial(frequencies.choose_count, required=mapping.layout == "frequency"),
        )
        mapping.layout = "frequency" if mapping.choices.count else "records"
    return mapping.layout


def _load_people(
    mapping: FileMapping, table: Table, ledger: Ledger, progress: Progress, *, explore: bool
) -> Table:
    """The people who pass the filters, tallied. Only chosen columns are loaded, so all are chosen first."""
    if explore:
        mapping.settle(table, groups.choose_group_of_people)
    mapping.settle(table, groups.choose_population)
    where = filters.parse_filters(table, mapping.choices)
    names = [*mapping.choices.named(*COLUMN_FIELDS), *(each.column for each in where)]
    mapping.loaded = table.load(names, progress, tallied=True)
    return filters.apply_filters(mapping.loaded, where, ledger)


def _load_counts(mapping: FileMapping, table: Table, ledger: Ledger, progress: Progress) -> Table:
    """The rows of counts that pass the filters, each fully labelled, less those labelled as totals."""
    choices = mapping.choices
    if table.unread:
        table = table.load(table.names, progress, tallied=False)
    table = mapping.loaded = labels.fill_down(table, label_columns(table, choices))
    table = labels.drop_statistics(table, label_columns(table, choices), ledger)
    table = filters.apply_filters(table, filters.parse_filters(table, choices), ledger)
    return margins.drop_named_totals(table, _label_names(table, choices), ledger)


def _drop_unnamed_totals(mapping: FileMapping, table: Table, ledger: Ledger, *, explore: bool) -> Table:
    """The table without the totals that only arithmetic reveals, now that the count columns are known."""
    choices = mapping.choices
    counts = choices.named(*_ADDITIVE_FIELDS)
    added_up = filters.columns_to_add_up(table, choices)
    # A value that was asked for is no total.
    exempt = [*choices.named("measure", "when", "outcome"), *added_up]
    if choices.program and choices.comparison:
        exempt += choices.named("arm")
    table = sums.drop_summed_labels(
        table,
        [name for name in _label_names(table, choices) if name not in exempt],
        counts,
        ledger,
        within=choices.named("arm", "outcome"),
        declared_groups=() if explore else choices.named("group", "cluster"),
    )
    if mapping.layout == "frequency" or added_up:
        return table
    return sums.drop_summed_rows(table, _label_names(table, choices), counts, ledger)


def _label_names(table: Table, choices: Choices) -> list[str]:
    return [column.name for column in label_columns(table, choices)]


def _settle_values(mapping: FileMapping, table: Table) -> None:
    """Settle which values mark the periods, the arms and the event. This needs every row."""
    mapping.settle(table, designs.choose_periods)
    if mapping.choices.arm:
        mapping.settle(_rows_with_data(table, mapping.choices), arm_values.choose_arm_values)
    if mapping.choices.outcome:
        mapping.settle(table, outcomes.choose_event_values)


def _rows_with_data(table: Table, choices: Choices) -> Table:
    """The table without its footnotes and empty rows, whose text is no arm."""
    indexes = table.indexes(choices.named("outcome", *NUMBER_FIELDS))

    def is_empty(cell: str) -> bool:
        return is_missing(cell) if choices.outcome else not cell

    return table.with_rows(row for row in table.rows if not all(is_empty(row.cells[i]) for i in indexes))
