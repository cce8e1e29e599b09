"""The stages from an opened file to a Study. `_run_stages` lists them in order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from rdcore._errors import InputError
from rdcore._intake.apply.merge import merge_people
from rdcore._intake.apply.study import to_study
from rdcore._intake.choices import COLUMN_FIELDS, LABEL_FIELDS, NUMBER_FIELDS, WIDE_FIELDS, Choices, Layout
from rdcore._intake.detect import (
    arm_values,
    arms,
    designs,
    frequencies,
    groups,
    outcomes,
    repeats,
    same_people,
    same_person,
    sides,
    size_rows,
)
from rdcore._intake.detect.checksums import check_printed_totals
from rdcore._intake.detect.given import named_layout, spell_as_in_file
from rdcore._intake.detect.hidden import settle_hidden_rows
from rdcore._intake.detect.ids import likely_id
from rdcore._intake.detect.labels import label_columns
from rdcore._intake.detect.layout import detect_layout
from rdcore._intake.detect.left_out import check_left_out
from rdcore._intake.detect.sheets import choose_sheets
from rdcore._intake.grid import read_grids
from rdcore._intake.grid.model import Grid, Progress
from rdcore._intake.ledger import Ledger
from rdcore._intake.table import (
    filters,
    labels,
    margins,
    persons,
    printed_totals,
    reshape,
    stack,
    subtotals,
    sums,
)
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


class DataFile:
    """An opened file. It keeps what is slow to work out, so that a changed choice is quick."""

    def __init__(self, source: object) -> None:
        self.grids = read_grids(source)
        self._tables: dict[Grid, Table] = {}

    def table(self, grid: Grid) -> Table:
        """The table on one of the file's sheets."""
        if grid not in self._tables:
            self._tables[grid] = reshape.flatten_outline(stack.join_blocks(find_table(grid)))
        return self._tables[grid]


@dataclass(kw_only=True)
class FileMapping:
    """What is settled about a file. It ends with a `study` or an `error`, which may be a Question.

    The stages fill it in as they go, so that the dashboard can show how far they got before an error.
    """

    choices: Choices
    guided: bool = False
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

    `guided` goes on looking for groups and repeated rows even when the count columns are named, and asks
    before leaving out many rows or passing over a total that does not add up.
    """
    mapping = FileMapping(choices=choices, guided=guided, layout=layout)
    explore = guided or not choices.named("outcome", *NUMBER_FIELDS)
    try:
        study = _run_stages(mapping, file, progress or (lambda _: None), explore=explore)
        if guided and not choices.accept_left_out:
            check_left_out(study.recipe)
        mapping.study = study
    except InputError as error:
        mapping.error = error.with_traceback(None)
    return mapping


def _run_stages(mapping: FileMapping, file: DataFile, progress: Progress, *, explore: bool) -> Study:
    """The Study. `explore` also detects what is optional: groups, repeated rows and follow-up time."""
    ledger = Ledger()
    table = _find_table(mapping, file, ledger)
    layout = _settle_layout(mapping, table, explore=explore)
    if layout == "records":
        table = _read_people(mapping, table, ledger, progress, explore=explore)
    else:
        table = _read_counts(mapping, table, ledger, progress, explore=explore)
    ledger.note("text_rows", table.text_rows)
    ledger.note("totals", table.subtotals)
    return to_study(table, mapping.choices, ledger)


def _find_table(mapping: FileMapping, file: DataFile, ledger: Ledger) -> Table:
    """The table on the sheets that hold the data, transposed if each arm is one column."""
    grids = choose_sheets(file.grids, mapping.choices, file.table)
    mapping.grid = grids[0]
    if len(file.grids) > 1:
        mapping.choices = mapping.choices.but(sheet=[grid.name for grid in grids])
        ledger.note("stacked" if len(grids) > 1 else "sheet", 0, *mapping.choices.named("sheet"))
    tables = [settle_hidden_rows(file.table(grid), mapping.choices, ledger) for grid in grids]
    mapping.table = stack.stack_sheets(tables) if len(tables) > 1 else tables[0]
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


def _read_people(
    mapping: FileMapping, table: Table, ledger: Ledger, progress: Progress, *, explore: bool
) -> Table:
    """The people who pass the filters, tallied. Only chosen columns are loaded, so all are chosen first."""
    if explore:
        mapping.settle(table, groups.choose_group_of_people)
    mapping.settle(table, groups.choose_population)
    table = labels.fill_blocks(table, mapping.choices.named("arm", "group", "cluster"), ledger)
    id_name = _repeating_id(table, mapping.choices)
    people = _load_people(mapping, table, ledger, progress, id_name)
    _settle_values(mapping, people)
    if id_name:
        mapping.settle(people, partial(same_person.choose_id, id_name=id_name, whole=table))
    if id_name and mapping.choices.id:
        return merge_people(people, mapping.choices, ledger, id_name=id_name)
    return people


def _repeating_id(table: Table, choices: Choices) -> str:
    """The name of the column of IDs, or "" if there is none or no ID comes twice."""
    ids = likely_id(table, choices)
    if ids is None:
        return ""
    # A column that was named holds for every row, and not only for those that are checked.
    named_in_long_file = choices.id and table.unread
    return ids.name if named_in_long_file or persons.has_repeats(table, ids) else ""


def _load_people(
    mapping: FileMapping, table: Table, ledger: Ledger, progress: Progress, id_name: str
) -> Table:
    """The rows of people that pass the filters, in the chosen columns."""
    choices = mapping.choices
    where = filters.parse_filters(table, choices)
    filtered = [each.column for each in where]
    names = [*choices.named(*LABEL_FIELDS, *NUMBER_FIELDS, "population_column"), *filtered]
    if id_name:
        table = table.load([*names, id_name], progress, tallied=table.unread, with_ids=True)
        if same_person.is_one_person_each(table, choices, id_name):
            traits = [
                name for name in filtered if name not in choices.named("arm", "outcome", "when", "measure")
            ]
            table = persons.share_traits(
                table, id_name, blanks_in=choices.named("arm", "group", "cluster"), traits=traits
            )
    mapping.loaded = table if id_name else table.load(names, progress, tallied=True)
    return filters.apply_filters(mapping.loaded, where, ledger)


def _read_counts(
    mapping: FileMapping, table: Table, ledger: Ledger, progress: Progress, *, explore: bool
) -> Table:
    """The rows of counts that hold different people, with every choice about them settled."""
    assert mapping.layout
    declared = mapping.choices.named("group", "cluster")
    with_totals = _load_counts(mapping, table, ledger, progress)
    table = margins.drop_named_totals(with_totals, _label_names(with_totals, mapping.choices), ledger)
    mapping.settle(table, *_COUNT_DETECTORS[mapping.layout], designs.choose_person_time)
    if mapping.layout != "risks":
        table = _drop_unnamed_totals(mapping, table, ledger, explore=explore)
        if explore:
            mapping.settle(table, groups.choose_group_of_counts, repeats.check_repeats)
        mapping.settle(table, partial(same_people.check_overlaps, with_totals=with_totals, declared=declared))
    mapping.settle(table, groups.choose_population)
    _settle_values(mapping, table)
    names = _label_names(with_totals, mapping.choices)
    check_printed_totals(with_totals, table, names, mapping.choices, ledger, ask=mapping.guided)
    return table


def _load_counts(mapping: FileMapping, table: Table, ledger: Ledger, progress: Progress) -> Table:
    """The rows of counts that pass the filters, each fully labelled."""
    choices = mapping.choices
    if table.unread:
        table = table.load(table.names, progress, tallied=False)
    table = mapping.loaded = labels.fill_down(table, label_columns(table, choices))
    table = labels.drop_statistics(table, label_columns(table, choices), ledger)
    table = filters.apply_filters(table, filters.parse_filters(table, choices), ledger)
    table = printed_totals.dashes_as_zeros(table, _label_names(table, choices), ledger)
    return size_rows.without_size_rows(table, choices, ledger)


def _drop_unnamed_totals(mapping: FileMapping, table: Table, ledger: Ledger, *, explore: bool) -> Table:
    """The table without the totals that only arithmetic reveals, now that the count columns are known."""
    choices = mapping.choices
    counts = choices.additive_columns
    added_up = filters.columns_to_add_up(table, choices)
    # A value that was asked for is no total.
    exempt = [*choices.named("measure", "when", "outcome"), *added_up]
    if choices.program and choices.comparison:
        exempt += choices.named("arm")
    names = [name for name in _label_names(table, choices) if name not in exempt]
    within = choices.named("arm", "outcome")
    not_arms = [name for name in names if name != choices.arm]
    declared = () if explore else choices.named("group", "cluster")
    table = labels.drop_non_groups(table, not_arms, ledger)
    table = subtotals.drop_subtotals(table, not_arms, counts, ledger, within=within)
    table = sums.drop_summed_labels(table, names, counts, ledger, within=within, declared_groups=declared)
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

    if choices.event_when:  # a blank may be an answer
        return table
    return table.with_rows(row for row in table.rows if not all(is_empty(row.cells[i]) for i in indexes))
