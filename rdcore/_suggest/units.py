"""Whether figures are people, thousands of them, percents, rates or times."""

from typing import NoReturn

import polars as pl

from rdcore._errors import InputError, listed, quoted
from rdcore._read.sheet import ROW
from rdcore._recipe.column import Column
from rdcore._recipe.figures import CountColumns, count_columns
from rdcore._recipe.labels import Words, key, words
from rdcore._recipe.numbers import likely_value, parse_cell
from rdcore._recipe.recipe import by_column
from rdcore._recipe.table import FATE
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import numbers_of
from rdcore._suggest.draft import Answer, Draft
from rdcore._suggest.values import NOT_PERCENTS
from rdcore._suggest.vocabulary import has

_MOST_REMARKS = 50
_ALL_FIGURES = frozenset({"figures", "values", "cifras"})
_RATES_OF = frozenset({"100", "1 000", "1000", "10 000", "100 000"})
_PLURAL_MULTIPLES = frozenset({"thousands", "millions", "miles", "millones", "000 s"})


def settle_units(draft: Draft) -> None:
    """Thousands, percents and rates, as a header, a title or a footnote declares them."""
    recipe, table = draft.recipe, draft.table
    settled, remarks = {key(name) for name in by_column(recipe.multiply)}, _remarks(draft)
    _settle_multiples(draft, settled, remarks)
    if recipe.layout not in ("long", "wide"):
        return
    for names in count_columns(recipe):
        if not names.events and key(names.percent) not in settled:
            _settle_percent(draft, table[names.percent], table[names.total])
        if names.events and key(names.events) not in settled and table[names.events].kind == "number":
            _check_events_are_people(draft, names, remarks)


def _remarks(draft: Draft) -> list[Words]:
    """The words of each title and note."""
    table = draft.table.unturned or draft.table
    margin = table.sample.filter(pl.col(FATE).is_in(["title", "note"]))[ROW].head(_MOST_REMARKS)
    sheet = draft.sheets[0]
    rows = sheet.sample.filter(pl.col(ROW).is_in(margin.to_list())).drop(ROW).rows()
    lines = [" ".join(filter(None, row)) for row in rows]
    if draft.table.unturned:  # its corner is no column's header
        lines.append(table.columns[0].name)
    return [words(line) for line in lines if "% within" not in line]


def _multiple(said: Words) -> int:
    if has(said, v.MILLIONS):
        return 10**6
    return 1000 if has(said, v.THOUSANDS) and not has(said, v.PER) else 0


def _settle_multiples(draft: Draft, settled: set[str], remarks: list[Words]) -> None:
    roles = [role for role in NOT_PERCENTS if role != "risk"]
    names = list(dict.fromkeys(draft.recipe.named(*roles, "population_column")))
    for name in names:
        if key(name) not in settled and (multiple := _multiple(draft.table[name].words)):
            draft.fill(multiply=f"{name}={multiple}")
    telling = (each for each in remarks if has(each, {"in", "en", "000"}) and has(each, _PLURAL_MULTIPLES))
    multiple = max(map(_multiple, telling), default=0)
    if multiple and names and not draft.recipe.multiply:
        answers = [Answer(name, {"multiply": f"{name}={multiple}"}) for name in names]
        answers.append(Answer("All of them", {"multiply": [f"{name}={multiple}" for name in names]}))
        answers.append(Answer("None of them", {"multiply": f"{names[0]}=1"}))
        unit = "thousands" if multiple == 1000 else "millions"
        draft.ask(f"A title or note speaks of {unit}. In which columns?", answers)


def _settle_percent(draft: Draft, column: Column, total: Column) -> None:
    """Bare figures of 1 or less may be proportions, or percents under 1."""
    if has(v.without(column.words, v.PERCENTS | {"per cent"}), v.PER):
        problem = f"Column {quoted(column.name)} holds rates, and no percents. Give the number of people."
        raise InputError(problem, field="percent")
    read = map(parse_cell, column.examples)
    shares = [likely_value(parts[0]) for shape, parts in read if shape == "number"]
    if column.kind != "number" or max(shares, default=2) > 1:
        return
    proportion = Answer("A proportion: 0.12 is 12%", {"multiply": f"{column.name}=100"})
    percent = Answer("A percent: 0.12 is 0.12%", {"multiply": f"{column.name}=1"})
    largest = max(filter(None, numbers_of(total)), default=0)
    would_be_nobody = min(filter(None, shares), default=1) * largest < 50  # if they were percents
    if would_be_nobody or has(column.words, {"proportion", "proporcion"}):
        draft.fill(**proportion.changes)
        return
    said = f"Column {quoted(column.name)} has no % sign, and nothing over 1."
    example = quoted(next(iter(column.examples)))
    draft.suggest(f"{said} Is {example} a proportion or a percent?", proportion, percent)


def _check_events_are_people(draft: Draft, names: CountColumns, remarks: list[Words]) -> None:
    """Whole percents look like counts, but a title or a note may speak of them."""
    of_percents = [own for own in remarks if has(own, v.PERCENTS) or ("per" in own and has(own, _RATES_OF))]
    table = draft.table
    events = table[names.events]
    parts = [each or 0 for each in numbers_of(events)]
    wholes = [each or 0 for each in numbers_of(table[names.total or names.non_events])]
    if not names.total:
        wholes = [part + rest for part, rest in zip(parts, wholes, strict=True)]
    if of_percents and all(abs(each - 100) <= 1 for each in wholes):
        raise InputError(
            "The figures add up to 100, and a title or note says that they are percents. Add the numbers "
            "of people that they are percents of."
        )
    is_meant = any(
        set(events.words) <= set(each) or has(each, _ALL_FIGURES) or has(each[:2], v.PERCENTS)
        for each in of_percents
    )
    has_percents = any(
        each.kind in ("percent", "count_percent") or has(each.words, v.PERCENTS, v.SHARES)
        for each in table.columns
    )
    is_headed = has(events.words, v.PERCENTS | {"rate", "per", "tasa"})
    if not (is_headed or (is_meant and max(parts) <= 100 and not has_percents)):
        return
    answers = [Answer("Numbers of people", {"multiply": f"{events.name}=1"})]
    if names.total and "per" not in events.words:
        side = {None: "", 0: "program_", 1: "comparison_"}[names.arm]
        answers.insert(0, Answer("Percents", {f"{side}percent": events.name, f"{side}events": None}))
    draft.ask(
        f"Does column {quoted(events.name)} hold numbers of people? Its header or a note speaks of percents "
        "or rates, which need a whole number of people.",
        answers,
    )


def ask_for_time_unit(draft: Draft, column: Column) -> NoReturn:
    examples = listed(column.labels[:3])
    question = f"In which unit of time is column {quoted(column.name)}? It holds such as {examples}."
    draft.ask(question, (Answer(each.capitalize(), {"time_unit": each}) for each in reversed(v.TIME_UNITS)))
