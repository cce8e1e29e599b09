"""A column of those who are counted → a typed Variable, and the bands or years that it falls in."""

import math
import re
from typing import NamedTuple

import numpy as np
import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._people.columns import Variable
from rdcore._people.levels import number_text
from rdcore._people.window import date_of
from rdcore._read.sheet import ROW
from rdcore._recipe import cells
from rdcore._recipe.counted import Counted
from rdcore._recipe.labels import commonest_spellings, is_blank
from rdcore._recipe.numbers import number_in
from rdcore._recipe.recipe import Recipe
from rdcore._recipe.table import IS_LEFT

_MOST_BANDS = 30
_MOST_LABELLED = 10_000  # a column of incomes has a million values, and needs no text for them


class Typed(NamedTuple):
    variable: Variable
    far_off: list[str]
    varies: bool  # between some person's rows
    problem: str = ""  # why a cell cannot be read. It is a blank in the variable


def typed(counted: Counted, name: str, recipe: Recipe) -> Typed:
    table, column = counted.table, counted.table[name]
    coded, varies = counted.cells(name, is_start=recipe.is_dated and name == recipe.start_date)
    found, kind = coded.tally(), cells.type_of(column, recipe)
    far_off, numbers, problem = [], None, ""
    if kind == "labels":
        spelt = commonest_spellings({text: count for text, count in found.items() if not is_blank(text)})
        places = {label: at for at, label in enumerate(dict.fromkeys(["", *spelt.values()]))}
        labels, code_of = list(places), {text: places[label] for text, label in spelt.items()}
    else:
        read = cells.measured(column, table.values(name), recipe)
        if text := next((each for each in read.problems if each in found), None):
            row = table.rows([name], each=True).filter(IS_LEFT, pl.col(column.key) == text)[ROW][0]
            problem = f"{table.locate(row)}, column {column.title}: {quoted(text)} {read.problems[text]}."
        rising = sorted({number for number in read.values.values() if number is not None})
        at = {number: place for place, number in enumerate(rising, 1)}
        code_of = {text: at[number] for text, number in read.values.items() if number is not None}
        spell = (lambda day: str(date_of(day))) if kind == "dates" else number_text
        labels = ["", *(map(spell, rising) if len(rising) <= _MOST_LABELLED else [""] * len(rising))]
        far_off, numbers = read.far_off, np.array([math.nan, *rising])
    codes = np.array([code_of.get(text, 0) for text in coded.texts], np.int32).take(coded.codes)
    return Typed(Variable(name, codes, labels, numbers, kind == "dates"), far_off, varies, problem)


def band_starts(text: str) -> list[float]:
    """The rising numbers in text such as "25, 35, 45"."""
    parts = [part for part in re.split(r"[,;\s]+", text[:1000].strip("[]() ")) if part]
    starts = {number_in(part, ".") for part in parts}
    # "25,000" would start bands at 25 and 0.
    has_thousands = any(re.fullmatch(r"0\d\d", part) for part in parts)
    if not 0 < len(starts) <= _MOST_BANDS or has_thousands or None in starts:
        raise InputError(
            f"The bands are {quoted(text)}. Give up to {_MOST_BANDS} numbers that each start a band, such as "
            "25, 35, 45, with no commas inside a number.",
            field="band",
        )
    return sorted(start for start in starts if start is not None)
