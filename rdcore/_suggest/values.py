"""What cells mean: the order of dates, day zero, far-off codes and decimal marks."""

import datetime
import re

import polars as pl

from rdcore._errors import in_rows, listed, quoted
from rdcore._people.window import date_of, day_of, in_words
from rdcore._recipe import cells, dates
from rdcore._recipe.column import Column
from rdcore._recipe.filters import filters_by_column
from rdcore._recipe.labels import key, words
from rdcore._recipe.numbers import parse_cell
from rdcore._recipe.recipe import DATE_ROLES, FIGURE_ROLES
from rdcore._recipe.rules import rule_of
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import holds_codes, holds_dates
from rdcore._suggest.draft import Answer, Draft
from rdcore._suggest.vocabulary import has
from rdcore._suggest.wording import is_non_answer

_DAY_ZEROS = {"Excel": "1899-12-30", "SAS or Stata": "1960-01-01", "R or Unix": "1970-01-01"}
_LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_MARK = re.compile(r"\W*[^\W\dOoIl]{1,3}\W*")  # of suppression, such as "S" or "NR". An O may be a zero
NOT_PERCENTS = [role for role in FIGURE_ROLES if "percent" not in role]
_RECENT = 30 * 365  # days


def choose_types(draft: Draft) -> None:
    """Numbers that are codes or days, and words among figures that stand for a blank."""
    recipe, table = draft.recipe, draft.table
    typed = recipe.named("codes", "numbers", "dates", "id", "outcome", *FIGURE_ROLES)
    columns = [each for each in table.columns if each.name not in typed]
    numbers = [each for each in columns if each.kind == "number"]
    days = [each for each in numbers if holds_dates(each)]
    coded = [each for each in numbers if holds_codes(each) and each not in days]
    draft.fill(dates=[*recipe.dates, *(each.name for each in days)])
    draft.fill(codes=[*recipe.codes, *(each.name for each in coded if not has(each.words, v.PERIODS))])

    unknown = []
    for column in columns:
        if column.kind in ("number", "percent", "date"):
            unknown += [each for each in _texts(column) if is_non_answer(each) or has(words(each), v.NOTHING)]
    for name in recipe.named(*FIGURE_ROLES, "population_column"):
        unknown += [each for each in _texts(table[name]) if is_non_answer(each) or _MARK.fullmatch(each)]
    # What a word means in the outcome's column is settled there.
    taken = {key(each) for name in recipe.outcome for each in table[name].examples}
    taken.update(map(key, recipe.as_no))
    draft.fill(no_answer=[each for each in unknown if key(each) not in taken])


def _texts(column: Column) -> list[str]:
    return [each for each in column.examples if not each[-1].isdigit() and parse_cell(each).shape == "text"]


def choose_decimal_mark(draft: Draft) -> None:
    """What the point means in 1.234, for columns whose own cells leave that open."""
    recipe = draft.recipe
    columns = [each for each in draft.table.columns if each.holds_figures]
    unproved = [each for each in columns if not each.decimal_mark]
    unsure = [each for each in unproved if any(map(_LIKE_THOUSANDS.search, each.examples))]
    has_commas = any("," in value for each in unproved for value in each.examples)
    if recipe.decimal_mark or not (unsure or has_commas):
        return
    counts = [each for each in columns if each.name in recipe.named(*NOT_PERCENTS)]
    proved = {each.decimal_mark for each in columns} - {None}
    if len(proved) == 1 and (unsure or not counts):
        draft.fill(decimal_mark=proved.pop())
        return
    is_in_counts = any(each in unsure for each in counts)
    values = [value for each in (counts if is_in_counts else unsure) for value in each.examples]
    # What writes 24200 with no mark, or 12.000 and never 850, does not mark thousands with a point.
    has_unmarked = any(value.isdecimal() and len(value) > 3 for value in values)
    if has_unmarked or all(value.endswith(".000") for value in values):
        return
    marked = list(filter(_LIKE_THOUSANDS.search, values))
    if recipe.person_time and is_in_counts:
        draft.ask(
            f"Is {quoted(marked[0])} a decimal, or does its point mark thousands?",
            [Answer("A decimal", {"decimal_mark": "."}), Answer("Thousands", {"decimal_mark": ","})],
        )
    # What writes 850 beside 31.200 would not pad a decimal with zeros.
    is_unpadded = any(map(str.isdecimal, values)) and any(each.endswith("0") for each in marked)
    separator = draft.sheets[0].declared.separator
    if is_in_counts or separator == ";" or is_unpadded:
        draft.fill(decimal_mark=",")


def _settle_order(draft: Draft, column: Column, read: pl.DataFrame) -> None:
    unsure = dates.ambiguous(read)
    if not len(unsure) or cells.order_of(column, read, draft.recipe):
        return
    value, mdy, dmy = unsure.select("value", *dates.ORDERS).row(0)
    answers = {
        "mdy": Answer(f"The month first: {in_words(mdy)}", {"date_order": f"{column.name}=mdy"}),
        "dmy": Answer(f"The day first: {in_words(dmy)}", {"date_order": f"{column.name}=dmy"}),
    }
    question = (
        f"In column {quoted(column.name)}, does the month or the day come first in {quoted(value)}? "
        "No date in it shows the order."
    )
    if len(unsure) > 3:
        # Many dates that never pass the 12th are no chance: they may be the 1st of each month.
        likely = {order for order in dates.ORDERS if unsure[order].cast(pl.Date).dt.day().eq(1).all()}
    else:
        others = (each for each in draft.table.columns if each.kind == "date" and each is not column)
        proved = (dates.proved_orders(each.date_readings(each.examples)) for each in others)
        likely = {order for orders in proved for order in orders}
    if len(likely) != 1:
        draft.ask(question, answers.values())
    draft.suggest(question, answers.pop(likely.pop()), *answers.values())


def _settle_day_zero(draft: Draft, column: Column, read: pl.DataFrame) -> None:
    numbers = cells.day_numbers(read).drop_nulls().sort()
    if draft.recipe.day_zero or not len(numbers):
        return
    first, last = numbers[0], numbers[-1]
    zeros = {zero: cells.day_zero(zero) for zero in _DAY_ZEROS.values()}

    def years(zero: int) -> str:
        return f"{date_of(zero + first).year} to {date_of(zero + last).year}"

    answers = {
        zero: Answer(f"As {name} counts: {years(zeros[zero])}", {"day_zero": zero})
        for name, zero in _DAY_ZEROS.items()
    }
    question = (
        f"Column {quoted(column.name)} holds day numbers such as {first}, and the file does not say what "
        "they count from. Which years do they cover?"
    )
    today = day_of(datetime.date.today())
    middle, late = numbers[len(numbers) // 2], numbers[int(0.95 * (len(numbers) - 1))]
    likely = [zero for zero, day in zeros.items() if day + middle > today - _RECENT and day + late <= today]
    if len(likely) != 1:
        draft.ask(question, answers.values(), "day_zero")
    draft.suggest(question, answers.pop(likely[0]), *answers.values())


def settle_measurements(draft: Draft) -> None:
    """Dates and numbers that anything is worked out from."""
    recipe, table = draft.recipe, draft.table
    limited = [
        name
        for name, own in filters_by_column(table, recipe).items()
        if any(each.is_limit for each in own) or cells.type_of(table[name], recipe) == "dates"
    ]
    names = recipe.named(*DATE_ROLES, "same_event", "follow_up") + limited
    names += recipe.named("adjust_for", "breakdown")
    for column in (table[name] for name in recipe.outcome):
        rule = rule_of(column, recipe).kind
        if rule == "filled" and column.kind == "date":  # which day it was does not matter
            _settle_far_off(draft, column, cells.far_off_dates(column, table.values(column.name), recipe))
        elif rule in ("dated", "limit"):
            names.append(column.name)
    if recipe.layout == "people":
        names += recipe.named("total")  # each person's time of follow-up
    for name in dict.fromkeys(names):
        column, values = table[name], table.values(name)
        kind = cells.type_of(column, recipe)
        if kind == "dates" and not dates.trap_in(read := column.date_readings(values)):
            _settle_day_zero(draft, column, read)
            _settle_order(draft, column, read)
        if kind != "labels" or name in limited:
            _settle_far_off(draft, column, cells.measured(column, values, draft.recipe).far_off)


def _settle_far_off(draft: Draft, column: Column, far_off: list[str]) -> None:
    if not far_off or column.name in draft.recipe.named("blank_codes", "keep_codes"):
        return
    values = draft.table.values(column.name)
    rows = sum(values[each] for each in far_off)
    is_dated = cells.type_of(column, draft.recipe) == "dates"
    draft.suggest(
        f"Column {quoted(column.name)} holds {listed(far_off, 5)} in {in_rows(rows)}, far from the rest. "
        f"Is that {'a stand-in for a blank' if is_dated else 'a code for “not known”'}?",
        Answer("Yes, read it as a blank", {"blank_codes": column.name}),
        Answer("No, it is a real value", {"keep_codes": column.name}),
    )
