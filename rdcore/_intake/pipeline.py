"""The stages from an opened file to a Study. `_run_stages` lists them in order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from rdcore._errors import InputError
from rdcore._intake.apply.participants import check_one_comparison
from rdcore._intake.apply.places import Fact
from rdcore._intake.apply.study import to_study
from rdcore._intake.choices import (
    COLUMN_FIELDS,
    LENS_FIELDS,
    NUMBER_FIELDS,
    WIDE_FIELDS,
    Choices,
    Layout,
)
from rdcore._intake.clients import reading as clients
from rdcore._intake.clients.banding import check_bands
from rdcore._intake.clients.flow import Flow, flow_of
from rdcore._intake.clients.lenses import Lenses, can_break_down, check_design
from rdcore._intake.clients.roster import Roster
from rdcore._intake.clients.sample import Counted, people_counted, rows_counted
from rdcore._intake.detect import (
    arm_values,
    arms,
    designs,
    frequencies,
    groups,
    new_answers,
    outcomes,
    repeats,
    same_people,
    sides,
    size_rows,
    windows,
)
from rdcore._intake.detect.checksums import check_printed_totals
from rdcore._intake.detect.given import named_layout, spell_as_in_file, spell_lenses
from rdcore._intake.detect.hidden import settle_hidden_rows
from rdcore._intake.detect.ids import likely_id
from rdcore._intake.detect.labels import label_columns
from rdcore._intake.detect.layout import detect_layout
from rdcore._intake.detect.left_out import check_left_out
from rdcore._intake.detect.sheets import choose_sheets
from rdcore._intake.grid import read_grids
from rdcore._intake.grid.model import Grid, Progress
from rdcore._intake.ledger import Ledger
from rdcore._intake.recipes import reading_of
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
from rdcore._intake.table.full_names import with_full_names
from rdcore._intake.table.model import Table
from rdcore._intake.words import is_missing
from rdcore._study import Study
from rdcore._study.edits import with_fields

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
        self.countings: dict[object, FileMapping] = {}  # the latest few, by what was asked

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
    roster: Roster | None = None  # the same for a client list
    counted: Counted | None = None
    flow: Flow | None = None
    is_counted: bool = False  # so any error is about a breakdown or the adjustment
    study: Study | None = None
    error: InputError | None = None

    def required_study(self) -> Study:
        if self.study is None:
            assert self.error
            raise self.error
        return self.study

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
    progress = progress or (lambda _: None)
    counting = _counting(file, FileMapping(choices=choices, guided=guided, layout=layout), progress)
    lenses = {field: getattr(choices, field) for field in LENS_FIELDS}
    mapping = replace(
        counting, choices=counting.choices.but(**lenses), study=None, is_counted=bool(counting.study)
    )
    try:
        if counting.study:
            mapping.study = _look_closer(mapping, counting.study, progress)
    except InputError as error:
        mapping.error = error.with_traceback(None)
    return mapping


def table_in(file: DataFile, sheet: object) -> Table | None:
    """The table on these sheets, or on the likeliest, if there is one."""
    mapping = FileMapping(choices=Choices(sheet=sheet, hidden_rows="count"))
    try:
        return _find_table(mapping, file, Ledger())
    except InputError:
        return None


def _counting(file: DataFile, mapping: FileMapping, progress: Progress) -> FileMapping:
    """The mapping as far as who is counted. It is kept, so that another breakdown starts from here."""
    choices = mapping.choices
    lens_columns = choices.named("breakdown", "adjust_for")
    asked = choices.without_lenses, mapping.layout, mapping.guided or (bool(lens_columns),)
    if asked in file.countings:
        file.countings[asked] = file.countings.pop(asked)
        return file.countings[asked]
    mapping.choices = choices.without_lenses
    try:
        study = _run_stages(mapping, file, progress, lens_columns)
        if mapping.guided and not choices.accept_left_out:
            check_left_out(study.recipe)
        mapping.study = study
    except InputError as error:
        mapping.error = error.with_traceback(None)
    file.countings = {**dict(list(file.countings.items())[-1:]), asked: mapping}
    return mapping


def _look_closer(mapping: FileMapping, study: Study, progress: Progress) -> Study:
    """The study with its breakdowns, its balance and its adjustment, and with the recipe that gave it."""
    assert mapping.table
    mapping.settle(mapping.table, spell_lenses, check_bands)
    choices = mapping.choices
    if mapping.counted:
        # In a long file on the command line, reading every column unasked would cost more than the answer.
        unasked = mapping.guided or not mapping.table.unread
        study = Lenses(mapping.counted, choices, progress).applied(study, unasked=unasked)
    else:
        check_design(study, choices, are_people=False)
    return with_fields(study, reading=reading_of(choices))


def _run_stages(mapping: FileMapping, file: DataFile, progress: Progress, lens_columns: list[str]) -> Study:
    # Groups, repeated rows and follow-up time are optional, so naming the outcome's columns ends the search.
    # A study that was saved without its recipe does not say which column held its groups.
    lacks_groups = mapping.choices.is_update and mapping.choices.group is None
    explore = mapping.guided or lacks_groups or not mapping.choices.named("outcome", *NUMBER_FIELDS)
    ledger = Ledger()
    table = _find_table(mapping, file, ledger)
    if _settle_layout(mapping, table, explore=explore) == "records":
        table = _settle_people(mapping, table, ledger, explore=explore)
        return _count_people(mapping, table, ledger, progress, lens_columns)
    table = _read_counts(mapping, table, ledger, progress, explore=explore)
    study, facts = _to_study(table, mapping.choices, ledger)
    if (lens_columns or mapping.guided) and can_break_down(study):
        mapping.counted = rows_counted(table, mapping.choices, study, facts)
    return study


def _to_study(table: Table, choices: Choices, ledger: Ledger) -> tuple[Study, list[Fact]]:
    ledger.note("text_rows", table.text_rows)
    ledger.note("totals", table.subtotals)
    if choices.comparison_counts:
        check_one_comparison(choices)
    return to_study(table, choices, ledger)


def _find_table(mapping: FileMapping, file: DataFile, ledger: Ledger) -> Table:
    """The table on the sheets that hold the data, transposed if each arm is one column."""
    grids = choose_sheets(file.grids, mapping.choices, file.table)
    mapping.grid = grids[0]
    if len(file.grids) > 1:
        chosen, seen = ([grid.name for grid in each] for each in (grids, file.grids))
        mapping.choices = mapping.choices.but(sheet=chosen, seen_sheets=seen)
        ledger.note("stacked" if len(grids) > 1 else "sheet", 0, *mapping.choices.named("sheet"))
    tables = [settle_hidden_rows(file.table(grid), mapping.choices, ledger) for grid in grids]
    found = stack.stack_sheets(tables) if len(tables) > 1 else tables[0]
    mapping.table = with_full_names(found)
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
            partial(arms.choose_arm, of_people=True),
            partial(outcomes.choose_outcome, guided=mapping.guided),
            windows.choose_window,
            partial(designs.choose_follow_up, explore=explore and not mapping.choices.window),
            partial(frequencies.choose_count, required=mapping.layout == "frequency"),
        )
        mapping.layout = "frequency" if mapping.choices.count else "records"
    return mapping.layout


def _settle_people(mapping: FileMapping, table: Table, ledger: Ledger, *, explore: bool) -> Table:
    """The table with its labels filled in. Only chosen columns are read whole, so all are chosen first."""
    choices = mapping.choices
    if explore and not choices.comparison_counts and (choices.arm or choices.when):
        mapping.settle(table, groups.choose_group_of_people)
    mapping.settle(table, groups.choose_population)
    return labels.fill_blocks(table, mapping.choices.named("arm", "group", "cluster"), ledger)


def _repeating_id(table: Table, choices: Choices) -> str:
    """The name of the column of IDs, or "" if there is none or no ID comes twice."""
    ids = likely_id(table, choices)
    if ids is None:
        return ""
    repeats = table.kept(("repeats", ids.name), lambda: persons.has_repeats(table, ids))
    # A column that was named holds for every row, and not only for those that are checked.
    return ids.name if repeats or (choices.id and table.unread) else ""


def _compares_values(table: Table, choices: Choices) -> bool:
    """Whether a window or a filter needs each row's dates or numbers."""
    return any(each.compares for each in filters.parse_filters(table, choices)) or bool(choices.window)


def _count_people(
    mapping: FileMapping, table: Table, ledger: Ledger, progress: Progress, lens_columns: list[str]
) -> Study:
    choices, id_name = mapping.choices, _repeating_id(table, mapping.choices)
    needs_rows = mapping.guided or id_name or lens_columns or _compares_values(table, choices)
    if table.unread and not needs_rows:
        return _count_in_passing(mapping, table, ledger, progress)
    extra = [column.name for column in map(table.find, [id_name, *lens_columns]) if column]
    mapping.roster = clients.everybody(table, choices, extra, ledger, progress)
    people = _people(mapping, clients.passing(mapping.roster, id_name, ledger), id_name, ledger)
    tallied, places = people.tallied(clients.counting_columns(mapping.choices))
    study, facts = _to_study(tallied, mapping.choices, ledger)
    mapping.counted = people_counted(people, tallied, places, study, facts)
    mapping.flow = flow_of(people, tallied, places, mapping.counted, ledger) if mapping.guided else None
    return study


def _people(mapping: FileMapping, rows: Roster, id_name: str, ledger: Ledger) -> Roster:
    """One entry for each person, with every choice about them settled."""
    choices = mapping.choices
    labelled = [
        name for name in clients.counting_columns(choices) if not (choices.window and name in choices.outcome)
    ]
    if labelled:
        _settle_values(mapping, rows.tallied(labelled)[0])
    if id_name:
        mapping.choices = clients.with_id_settled(replace(rows, choices=mapping.choices), id_name)
    return clients.people_of(rows, mapping.choices, id_name, ledger)


def _count_in_passing(mapping: FileMapping, table: Table, ledger: Ledger, progress: Progress) -> Study:
    """The study in a long file whose rows need only be tallied, so that none is held."""
    choices = mapping.choices
    filtered = [each.column for each in filters.parse_filters(table, choices)]
    loaded = table.load([*clients.counting_columns(choices), *filtered], progress, tallied=True)
    people = filters.apply_filters(loaded, choices, ledger)
    _settle_values(mapping, people)
    return _to_study(people, mapping.choices, ledger)[0]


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
    table = filters.apply_filters(table, choices, ledger)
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
        mapping.settle(table, outcomes.choose_event_values, new_answers.ask_about_new_answers)


def _rows_with_data(table: Table, choices: Choices) -> Table:
    """The table without its footnotes and empty rows, whose text is no arm."""
    if choices.event_when or choices.window:  # a blank may be an answer
        return table
    indexes = table.indexes(choices.named("outcome", *NUMBER_FIELDS))

    def is_empty(cell: str) -> bool:
        return is_missing(cell) if choices.outcome else not cell

    return table.with_rows(row for row in table.rows if not all(is_empty(row.cells[i]) for i in indexes))
