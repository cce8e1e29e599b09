"""A file, and whatever the user has said of it → a Recipe, its doubts, and what it gives."""

from dataclasses import dataclass

from rdcore._errors import InputError
from rdcore._recipe.apply import Applied, apply, check_lines, columns_in_use
from rdcore._recipe.file import File
from rdcore._recipe.filters import parse_filter
from rdcore._recipe.recipe import (
    EARLIER_EVENTS,
    FIGURE_ROLES,
    ROLES,
    WIDE_ROLES,
    Layout,
    Recipe,
    check_choices,
    is_earlier_events,
)
from rdcore._recipe.table import MANY_ROWS, Table
from rdcore._study import LEFT_OUT
from rdcore._suggest import (
    arms,
    counts,
    event_dates,
    identity,
    joins,
    other_files,
    outcome_values,
    outcomes,
    pooling,
    series,
    shape,
    totals,
    units,
    values,
    wording,
)
from rdcore._suggest.draft import Answer, Doubt, Draft, Stuck, choosing
from rdcore._suggest.layout import choose_layout, must_be_wide
from rdcore._suggest.naming import choose_names
from rdcore._suggest.traits import traits_of

_NEEDED_COLUMNS = (*ROLES, "breakdown", "adjust_for")  # the fields whose columns are asked about if absent
_OTHER_COLUMNS = ("after_entry", "other_event", "codes", "numbers", "dates", "blank_codes", "keep_codes")


@dataclass(frozen=True, eq=False, kw_only=True)
class Suggestion:
    recipe: Recipe
    layout: Layout | None = None
    table: Table | None = None
    doubts: tuple[Doubt, ...] = ()
    applied: Applied | None = None  # what the recipe gives, which an open doubt may yet change
    error: InputError | None = None

    @property
    def open_doubts(self) -> list[Doubt]:
        return [each for each in self.doubts if each.weight == "open"]

    @property
    def is_ready(self) -> bool:
        """Whether it needs only to be confirmed."""
        return self.applied is not None and not self.open_doubts


def suggest(file: File, given: Recipe, layout: Layout | None = None) -> Suggestion:
    """`layout` is what the user says that a row holds, before any role tells."""
    draft, table, applied, error = Draft(file, given, given), None, None, None
    try:
        check_choices(given)
        shape.find_table(draft)
        table = draft.table
        other_files.find_tables(draft)
        joins.ask_about_unmatched(draft)
        if len(draft.table.columns) == 1:  # which is shown, since it may be a roster to add a list to
            raise InputError("This file has only one column. Add another file, or save the table as CSV.")
        later = _set_aside_earlier_events(draft)
        _spell_as_the_table_does(draft)
        layout = layout or ("people" if draft.recipe.joined else choose_layout(draft))
        if layout == "people":
            _read_list(draft)
        else:
            layout = _read_counts(draft, layout)
            other_files.ask_about_lacking(draft)
        choose_names(draft)
        draft.recipe = draft.recipe.changed(later)
        applied = apply(file, draft.recipe)
        for each in applied.study.evidence.series[:1]:
            series.doubt_running_totals(draft, each)
        event_dates.doubt_start_day(draft, applied.details.counted.frame)
        event_dates.doubt_first_records(draft, applied.details.counted.frame)
        joins.doubt_spans(draft)
        joins.doubt_matches(draft, applied)
        _doubt_rows_left_out(draft, applied)
    except Stuck:
        pass
    except InputError as found:
        error = found.with_traceback(None)  # whose frames would keep the file alive
    try:
        table = table and draft.table
    except InputError:  # where a join is what went wrong, the list is still shown
        table = file.list_table(draft.recipe)
    return Suggestion(
        recipe=draft.recipe,
        layout=draft.recipe.layout or layout,
        table=table,
        doubts=tuple(draft.doubts),
        applied=applied,
        error=error,
    )


def _set_aside_earlier_events(draft: Draft) -> dict[str, list[str]]:
    """That column is there only once people are counted. Returns the choices that name it."""
    table, later = draft.table, {}
    for field in ("adjust_for", "breakdown", "after_entry", "codes"):
        names = draft.recipe.named(field)
        if waiting := [name for name in names if is_earlier_events(name) and not table.find(name)]:
            draft.recipe = draft.recipe.changed({field: [name for name in names if name not in waiting]})
            later[field] = [
                each.name if (each := table.find(name)) else EARLIER_EVENTS + name[len(EARLIER_EVENTS) :]
                for name in names
            ]
    return later


def _spell_as_the_table_does(draft: Draft) -> None:
    """Names match without regard to case or spacing. One that matches nothing is asked about."""
    table, recipe = draft.table, draft.recipe
    check_lines(table, table.sample)
    if recipe.outcome and recipe.named("events", "percent", "non_events", "risk", *WIDE_ROLES):
        raise InputError("Those columns belong to different layouts. Name an outcome, or columns of counts.")
    for field in _NEEDED_COLUMNS:
        for name in recipe.named(field):
            _ask_if_absent(draft, field, name)
    fields = filter(recipe.named, (*_NEEDED_COLUMNS, *_OTHER_COLUMNS))
    spelt = {field: [each.name for each in draft.columns(field)] for field in fields}
    spelt["distinct"] = [table[name].name for name in recipe.named("distinct") if table.find(name)]
    spelt["where"] = [str(parse_filter(table, text)) for text in recipe.named("where")]
    draft.recipe = recipe.changed(spelt)


def _ask_if_absent(draft: Draft, field: str, name: str) -> None:
    try:
        draft.table[name]
    except InputError as error:
        names = draft.recipe.named(field)
        free = (each.name for each in draft.free)
        answers = [Answer(new, {field: [new if own == name else own for own in names]}) for new in free]
        if field not in ("outcome", "start_date", *FIGURE_ROLES):
            answers.append(Answer("Do without it", {field: [own for own in names if own != name] or ""}))
        draft.ask(f"{error} Which column takes its place?", answers)


def _read_list(draft: Draft) -> None:
    if not (draft.recipe.is_series and series.choose_series(draft)):
        arms.choose_periods(draft)
    arms.choose_arm_column(draft, may_lack=bool(draft.recipe.when))
    outcomes.choose_outcome_column(draft)
    totals.find_summary(draft)
    outcomes.choose_rule(draft)
    joins.ask_about_same_events(draft)
    pooling.choose_place(draft)
    recipe, table = draft.recipe, draft.table
    looked_at = recipe.named("adjust_for", "breakdown")
    is_short = table.height <= MANY_ROWS
    traits = [each for each in traits_of(table, recipe) if is_short or each.name in looked_at]
    draft.fill(
        screened=[each.name for each in traits],
        maybe_after=[each.name for each in traits if each.maybe_after],
        places=[each.name for each in traits if wording.is_place(table[each.name])],
    )
    # One pass over a long file, for all that follows.
    table.rows([*columns_in_use(table, recipe), *looked_at, *draft.recipe.screened], each=bool(looked_at))

    other_files.choose_id_of_lists(draft)
    other_files.ask_about_lacking(draft)
    arms.choose_comparison(draft)
    identity.choose_id(draft)
    other_files.ask_about_those_in_both(draft)
    other_files.doubt_roster(draft)
    event_dates.settle_clock(draft)
    outcome_values.settle_values(draft)
    joins.ask_about_waves(draft)
    joins.doubt_filters(draft)
    values.choose_types(draft)
    counts.choose_person_time(draft)
    values.choose_decimal_mark(draft)
    values.settle_measurements(draft)
    event_dates.check_contradictions(draft)
    pooling.match_places_across_periods(draft)
    taken = draft.recipe.named("id", "confirm_with")
    draft.fill(screened=[name for name in draft.recipe.screened if name not in taken])
    event_dates.ask_for_span(draft)
    event_dates.ask_for_as_of(draft)


def _read_counts(draft: Draft, layout: Layout) -> Layout:
    is_series = layout in ("long", "frequency") and series.choose_series(draft)
    if not is_series:
        arms.choose_periods(draft)
    if layout == "wide" or (layout == "long" and must_be_wide(draft)):
        layout = "wide"
        counts.choose_wide(draft)
    else:
        # Arms that are coded 0 and 1 are set aside before the counts are looked for.
        if any(arms.likeness_to_arms(each) > arms.CONTRAST for each in draft.free):
            arms.choose_arm_column(draft, may_lack=False)
        if layout == "long":
            counts.choose_long(draft)
        elif layout == "risks" and not draft.recipe.risk:
            draft.ask("Which column holds the risks?", choosing("risk", draft.free))
        elif layout == "frequency" and not draft.recipe.count:
            draft.ask("Which column says how many people a row stands for?", choosing("count", draft.free))
        arms.choose_arm_column(draft, may_lack=bool(draft.recipe.when or draft.recipe.before_events))
        arms.choose_comparison(draft)
    if layout == "frequency":
        outcomes.choose_outcome_column(draft)
    else:
        counts.choose_measure(draft)
    counts.choose_person_time(draft)
    values.choose_types(draft)
    values.choose_decimal_mark(draft)
    units.settle_units(draft)
    if layout == "frequency":
        outcome_values.settle_values(draft)
    totals.find_zeros_across(draft)
    pooling.choose_groups(draft, totals.find_totals(draft))
    counts.choose_population(draft)
    pooling.match_places_across_periods(draft)
    values.settle_measurements(draft)
    if is_series:
        series.ask_for_starts(draft)
    return layout


def _doubt_rows_left_out(draft: Draft, applied: Applied) -> None:
    if count := applied.study.recipe.rows(*LEFT_OUT):
        rows = "1 row is" if count == 1 else f"{count:,} rows are"
        said = f"{rows} left out, for a blank, a withheld count or the like."
        draft.doubts.append(Doubt(said, weight="mild"))
    if skips := draft.given.seen_skips:
        said = f"The study left out {skips[0]} of its rows by hand. Check whether any of these should go too."
        draft.doubts.append(Doubt(said, weight="suggested"))
