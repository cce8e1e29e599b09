"""`read_data`, with every keyword spelt out so that an editor can offer them."""

import datetime
import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import Never

from rdcore._api.files import PathLike
from rdcore._api.published import published_study
from rdcore._api.reading import FILE_OPTIONS
from rdcore._api.settings import SETTINGS, with_settings
from rdcore._api.sources import study_from
from rdcore._api.typed_counts import TYPED_OPTIONS, typed_study
from rdcore._errors import Field, InputError, Reason, quoted
from rdcore._study import Study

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
    refuse_mistyped(mistyped)
    keywords |= {"person_time": person_time or None, "accept": accept or None}
    keywords["records_complete"] = records_complete or None
    for_file, typed = given_in(keywords, FILE_OPTIONS), given_in(keywords, TYPED_OPTIONS)
    if source is None and published is not None:
        others = [name for name in (*typed, *for_file) if name != "published"]
        study = published_study(published, keywords, beside=others)
    else:
        study = _unworded(source, for_file, typed, given_in(keywords, SETTINGS))
    return with_settings(study, given_in(keywords, SETTINGS))


def given_in(keywords: Mapping[str, object], names: Iterable[str]) -> dict[str, object]:
    return {name: keywords[name] for name in names if keywords.get(name) is not None}


def refuse_mistyped(keywords: Mapping[str, object]) -> None:
    for name in given_in(keywords, keywords):
        near = difflib.get_close_matches(name, [*FILE_OPTIONS, *TYPED_OPTIONS, *SETTINGS], n=1)
        hint = f" Did you mean {quoted(near[0])}?" if near else ""
        raise InputError(f"There is no option {quoted(name)}.{hint}")


def _unworded(
    source: object, for_file: dict[str, object], typed: dict[str, object], settings: dict[str, object]
) -> Study:
    """The study in the source or in the typed counts, before any settings are applied."""
    if source is not None and typed:
        raise InputError(Reason("Give either a file or {}, not both.", Field(next(iter(typed)))))
    if source is not None:
        return study_from(source, for_file, settings)
    if not typed:
        problem = (
            "Give a data file, a saved study, a link, or {} such as 15/150 and 100/250. "
            "With no data of your own, use {}."
        )
        raise InputError(Reason(problem, Field("counts"), Field("published")))
    person_time = bool(for_file.pop("person_time", False))
    if for_file:
        first = Field(next(iter(for_file)))
        raise InputError(Reason("{} is for data files, and does not go with typed counts.", first))
    return typed_study(typed, person_time=person_time)
