"""`read_data`, with every keyword spelt out so that an editor can offer them, and the same for newer data."""

import datetime
import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Never

from rdcore._api.files import PathLike
from rdcore._api.reading import FILE_OPTIONS, read_file
from rdcore._api.settings import SETTINGS, flag, with_settings
from rdcore._api.sources import data_in
from rdcore._api.typed_counts import TYPED_OPTIONS, typed_study
from rdcore._errors import Field, InputError, Reason, quoted
from rdcore._study import Study
from rdcore._study.edits import with_fields
from rdcore._study.new_data import with_new_data

_Value = str | float


def read_data(
    source: object = None,
    *,
    # Typed counts, in place of a source
    counts: Sequence[str] | Sequence[Sequence[str]] | None = None,
    before: Sequence[str] | Sequence[Sequence[str]] | None = None,
    risks: Sequence[str] | Sequence[Sequence[str]] | None = None,
    # A published result, in place of a source
    published: str | Sequence[_Value] | None = None,
    usual_rate: _Value | None = None,
    published_level: _Value | None = None,
    citation: str | None = None,
    # How to read a file
    accept: bool | None = None,
    encoding: str | None = None,
    sheet: _Value | Sequence[_Value] | None = None,
    header_row: _Value | Sequence[_Value] | None = None,
    fill_down: _Value | Sequence[_Value] | None = None,
    turn: _Value | None = None,
    add: object = None,
    join: object = None,
    join_id: _Value | Sequence[_Value] | None = None,
    sheet_of: str | Sequence[str] | Mapping[str, str] | None = None,
    same_column: str | Sequence[str] | Mapping[str, str] | None = None,
    in_both: str | None = None,
    id_letters: str | None = None,
    blank_ids: str | None = None,
    same_event: _Value | Sequence[_Value] | None = None,
    other_event: _Value | Sequence[_Value] | None = None,
    skip_row: _Value | Sequence[_Value] | None = None,
    keep_row: _Value | Sequence[_Value] | None = None,
    hidden_rows: str | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    id: _Value | None = None,
    id_within: _Value | Sequence[_Value] | None = None,
    arm: _Value | None = None,
    program: _Value | Sequence[_Value] | None = None,
    comparison: _Value | None = None,
    same_arm: str | Sequence[str] | Mapping[str, str] | None = None,
    outcome: _Value | Sequence[_Value] | None = None,
    event: _Value | Sequence[_Value] | None = None,
    event_when: str | Sequence[str] | None = None,
    as_no: _Value | Sequence[_Value] | None = None,
    no_answer: _Value | Sequence[_Value] | None = None,
    confirm_with: _Value | None = None,
    count: _Value | None = None,
    total_row: _Value | None = None,
    comparison_counts: str | None = None,
    start_date: _Value | None = None,
    window: str | Sequence[str] | None = None,
    start_day: str | None = None,
    records_complete: bool | None = None,
    end_date: _Value | None = None,
    death_date: _Value | None = None,
    joined_date: _Value | None = None,
    joined_within: str | None = None,
    follow_up: _Value | Sequence[_Value] | None = None,
    as_of: datetime.date | str | None = None,
    date_order: str | Sequence[str] | Mapping[str, str] | None = None,
    day_zero: datetime.date | str | None = None,
    decimal_mark: str | None = None,
    time_unit: str | None = None,
    multiply: str | Sequence[str] | Mapping[str, float] | None = None,
    blank_is_zero: _Value | Sequence[_Value] | None = None,
    breakdown: _Value | Sequence[_Value] | None = None,
    band: str | Sequence[str] | Mapping[str, Sequence[float] | str] | None = None,
    fiscal_year_start: _Value | None = None,
    adjust_for: _Value | Sequence[_Value] | None = None,
    codes: _Value | Sequence[_Value] | None = None,
    numbers: _Value | Sequence[_Value] | None = None,
    dates: _Value | Sequence[_Value] | None = None,
    keep_codes: _Value | Sequence[_Value] | None = None,
    blank_codes: _Value | Sequence[_Value] | None = None,
    after_entry: _Value | Sequence[_Value] | None = None,
    events: _Value | Sequence[_Value] | None = None,
    non_events: _Value | Sequence[_Value] | None = None,
    total: _Value | Sequence[_Value] | None = None,
    percent: _Value | Sequence[_Value] | None = None,
    program_events: _Value | Sequence[_Value] | None = None,
    program_non_events: _Value | Sequence[_Value] | None = None,
    program_total: _Value | Sequence[_Value] | None = None,
    program_percent: _Value | Sequence[_Value] | None = None,
    comparison_events: _Value | Sequence[_Value] | None = None,
    comparison_non_events: _Value | Sequence[_Value] | None = None,
    comparison_total: _Value | Sequence[_Value] | None = None,
    comparison_percent: _Value | Sequence[_Value] | None = None,
    group: _Value | None = None,
    population_column: _Value | None = None,
    cluster: _Value | None = None,
    measure: _Value | None = None,
    when: _Value | None = None,
    started: str | None = None,
    began: str | Sequence[str] | None = None,
    before_value: _Value | None = None,
    after_value: _Value | None = None,
    before_events: _Value | None = None,
    before_total: _Value | None = None,
    risk: _Value | None = None,
    person_time: bool | None = None,
    # Your words
    title: str | None = None,
    program_name: str | Sequence[str] | None = None,
    comparison_name: str | None = None,
    outcome_name: str | Sequence[str] | None = None,
    outcome_singular: str | Sequence[str] | None = None,
    happened: str | Sequence[str] | None = None,
    period: str | Sequence[str] | None = None,
    people: str | None = None,
    group_noun: str | None = None,
    language: str | None = None,
    # The analysis
    good_outcome: bool | None = None,
    bad_outcome: bool | None = None,
    wanted: _Value | Sequence[_Value] | None = None,
    design: str | None = None,
    picked_on_before: bool | str | None = None,
    exposure: bool | None = None,
    equal_follow_up: bool | str | None = None,
    level: _Value | None = None,
    method: str | None = None,
    smallest_difference: _Value | Sequence[_Value] | None = None,
    icc: _Value | None = None,
    cluster_size: _Value | None = None,
    cluster_size_cv: _Value | None = None,
    headline_outcome: _Value | None = None,
    headline_program: _Value | None = None,
    min_count: _Value | None = None,
    cleared: bool | None = None,
    # Scale and cost
    population: _Value | None = None,
    uptake: _Value | None = None,
    took_part: _Value | Sequence[_Value] | None = None,
    years: _Value | None = None,
    cost_per_person: _Value | Sequence[_Value] | None = None,
    cost_per_case: _Value | Sequence[_Value] | None = None,
    fixed_cost: _Value | None = None,
    first_year: _Value | None = None,
    spend: _Value | None = None,
    yearly_cost: _Value | None = None,
    ramp: _Value | Sequence[_Value] | None = None,
    lag: _Value | None = None,
    cashable: _Value | None = None,
    payer: str | Sequence[str] | None = None,
    option: str | Sequence[str] | None = None,
    discount_rate: _Value | None = None,
    currency: str | None = None,
    whole_population: _Value | None = None,
    district: str | None = None,
    district_population: _Value | None = None,
    district_rate: _Value | None = None,
    # The brief
    organization: str | None = None,
    logo: PathLike | None = None,
    accent: str | None = None,
    date: datetime.date | str | None = None,
    note: str | None = None,
    source_line: str | None = None,
    request: str | None = None,
    about: str | None = None,
    contact: str | None = None,
    cost_source: str | None = None,
    compare_with: str | Sequence[str] | None = None,
    layout: str | None = None,
    paper: str | None = None,
    **mistyped: Never,
) -> Study:
    """A Study from a data file, a DataFrame, a saved study, a link, typed counts or a published result.

    The keywords are the command line's flags, with underscores. A flag that can be repeated takes a list.
    A file whose reading is not certain needs its columns named, or `accept=True` for the suggested ones.
    `add` and `join` take paths, sheets' names or DataFrames, or a mapping from a name to each.

    Raises:
        InputError: The source cannot be read, or is ambiguous. The message says how to mend it.

    >>> study = read_data(counts=["15/150", "100/250"], design="randomized", population=250_000)
    """
    keywords = dict(locals())
    _refuse_mistyped(mistyped)
    keywords |= {name: keywords[name] or None for name in ("person_time", "accept", "records_complete")}
    for_file, typed, settings = (_given(keywords, each) for each in (FILE_OPTIONS, TYPED_OPTIONS, SETTINGS))
    if source is None:
        study = typed_study(typed, for_file, settings)
    elif typed:
        raise InputError(Reason("Give either a file or {}, not both.", Field(next(iter(typed)))))
    elif not isinstance(study := data_in(source), Study):
        study = read_file(study, for_file, settings=settings)
    elif for_file:
        first = flag(next(iter(for_file)))
        raise InputError(f"{first} is for data files. A saved study or link is already read: leave it out.")
    return with_settings(study, settings)


def _given(keywords: Mapping[str, object], names: Iterable[str]) -> dict[str, object]:
    return {name: keywords[name] for name in names if keywords.get(name) is not None}


def _refuse_mistyped(keywords: Mapping[str, object]) -> None:
    for name in _given(keywords, keywords):
        near = difflib.get_close_matches(name, [*FILE_OPTIONS, *TYPED_OPTIONS, *SETTINGS], n=1)
        hint = f" Did you mean {quoted(near[0])}?" if near else ""
        raise InputError(f"There is no option {quoted(name)}.{hint}")


def earlier_study(study: object) -> Study:
    found = data_in(study)
    if not isinstance(found, Study):
        raise InputError("Give the saved study first, and then the file of newer data.")
    return found


def update_study(study: object, source: object, **keywords: Any) -> Study:
    """The study with its data replaced by newer data, read in the same way. Words and costs stay.

    Args:
        study: A Study, a saved study's path or a link.
        source: The newer data: a file's path, or a DataFrame.
        keywords: Any of `read_data`'s, to override the study's own. An earlier `as_of` date is never
            kept, so a study that had one needs a new one.

    Raises:
        InputError: Something no longer fits the file. The message says what, and gives the choices.
    """
    known = {*FILE_OPTIONS, *SETTINGS}
    _refuse_mistyped({name: value for name, value in keywords.items() if name not in known})
    earlier, newer = earlier_study(study), data_in(source)
    if isinstance(newer, Study):
        raise InputError("The newer data must be a data file, and not a saved study or a link.")
    data = read_file(newer, _given(keywords, FILE_OPTIONS), earlier, _given(keywords, SETTINGS))
    if earlier.assumptions.took_part and data.why_no_offer:
        raise InputError(data.why_no_offer, field="took_part")
    updated = with_new_data(earlier, data, with_fields(earlier, group_noun=""), is_newer=True)
    clustering = earlier.assumptions.clustering_for(updated.headline_outcome.kind)
    return with_settings(with_fields(updated, clustering=clustering), _given(keywords, SETTINGS))
