"""The rows among a table's data that are notes, or headings over a block of rows."""

import re
from collections import Counter
from itertools import pairwise

import polars as pl

from rdcore._errors import InputError
from rdcore._read.sheet import ROW
from rdcore._recipe.column import Column
from rdcore._recipe.ids import id_key
from rdcore._recipe.numbers import number_in
from rdcore._recipe.table import FATE, IS_LEFT, Table
from rdcore._suggest.header_rows import is_figure

SHORT_TABLE = 12_000  # rows: enough for the most groups that a study can have
_LAST_ROWS = 200
_LIKE_A_FIGURE = r"^[^\p{L}]*\d|^[*†‡]+$|^\w{3,9}\.? \d\d?, "  # a number, a withheld one or a date


def notes_and_headings(table: Table) -> tuple[list[int], list[int]]:
    """The numbers of the rows that are each."""
    headers = set(table.sample.filter(pl.col(FATE) == "header")[ROW])
    data = table.sample.filter(pl.col(FATE).ne_missing("title"), pl.col(FATE).ne_missing("header"))
    if not len(data):
        raise InputError("The table has no rows of data. Check which row is the header.", field="header_row")
    first_row: int = data[ROW][0]
    alone = _words_alone(table, first_row)
    following: dict[int, int] = dict(pairwise(table.sample[ROW])) if len(alone) > 1 else {}
    headings = _headings(alone, following, headers, first_row) or _summing_headings(table)

    numeric = [each for each in table.columns if each.holds_figures or each.kind == "date"]
    last_row = _last_row_of_data(table, data, numeric)
    notes = {*_footnotes(table, data, last_row), *_rows_of_percents(data, numeric)}
    # On a roster, or where a blank means no, other people have nothing but their name too.
    among_data = (text for row, text in alone.items() if first_row <= row <= last_row and row not in headings)
    has_bare_people = len(table.columns) == 1 or not all(map(_is_sentence, among_data))
    for row, text in alone.items():
        ends_a_list = row > last_row and not (numeric or has_bare_people)
        if row >= first_row and (_is_sentence(text) or following.get(row) in headers or ends_a_list):
            notes.add(row)
    return sorted(notes - set(headings)), headings


def _is_sentence(text: str) -> bool:
    """Whether text is more like a note than like the name of a place whose counts are blank."""
    return len(text.split()) > 3 or bool(re.search(r"^[^\w]|^\d\W? \w|[:=]|\w{4}\.$|(?i:^page \d)", text))


def _words_alone(table: Table, first_row: int) -> dict[int, str]:
    """The rows whose only filled cell holds words that no fuller row has, with those words."""
    columns = [each for each in table.columns if each.letter]
    is_lone = pl.sum_horizontal(pl.col(each.key) != "" for each in columns) == 1
    found = table.sample.filter(IS_LEFT | pl.col(FATE).is_in(["title", "too_long"]), is_lone)
    rows = found.head(SHORT_TABLE).iter_rows(named=True)
    lone = [(row[ROW], each, row[each.key]) for row in rows for each in columns if row[each.key]]
    times = Counter(text for _, _, text in lone)
    return {
        row: text
        for row, column, text in lone
        if not is_figure(text) and (row < first_row or (column.cells == text).sum() == times[text])
    }


def _headings(alone: dict[int, str], following: dict[int, int], headers: set[int], top: int) -> list[int]:
    """Headings start at the top of the data, or stand over each copy of the header."""
    starts = [row for row in alone if row in following and following[row] not in alone]
    found = [row for row in starts if row >= top and following[row] not in headers]
    if found[:1] != [top]:
        found = [row for row in starts if following[row] in headers]
        if all(re.search(r"(?i)\bpage \d", alone[row]) for row in found[1:]):
            return []
    return found if len({alone[row] for row in found}) > 1 else []


def _summing_headings(table: Table) -> list[int]:
    """In a compact pivot table, each heading carries the sum of the rows beneath it, whose labels recur."""
    first, *others = table.columns
    if len(first.cells) > SHORT_TABLE or any(each.kind != "number" for each in others):
        return []
    numbers, times = table.sample.filter(IS_LEFT)[ROW], Counter(first.cells)
    columns = [[number_in(cell, ".") or 0 for cell in each.cells] for each in others]
    starts = [at for at, label in enumerate(first.cells) if times[label] == 1]
    found = [
        numbers[start]
        for start, stop in pairwise([*starts, len(numbers)])
        if any(own[start] and own[start] == sum(own[start + 1 : stop]) for own in columns)
    ]
    return found if len(found) > max(1, len(starts) / 2) else []


def _last_row_of_data(table: Table, data: pl.DataFrame, numeric: list[Column]) -> int:
    """A row of data has a figure where figures belong, or a label or an ID that another row has."""
    signs = [
        pl.col(each.key).str.contains(_LIKE_A_FIGURE)
        if each in numeric
        else (pl.col(each.key) != "") & pl.col(each.key).is_duplicated()
        for each in table.columns
        if each.letter
    ]
    return int(max(data.tail(_LAST_ROWS).filter(pl.any_horizontal(signs))[ROW], default=0))


def _footnotes(table: Table, data: pl.DataFrame, last_row: int) -> list[int]:
    """Under the last row of data, all that follows a gap or a sentence."""
    first = pl.col(table.columns[0].key)
    numbers = set(table.sample[ROW].tail(_LAST_ROWS + 1))
    found, is_apart = [], False
    below = data.filter(pl.col(ROW) > last_row).select(ROW, FATE, first).rows() if last_row else []
    for row, fate, label in below:
        # The commas of a sentence may have cut it into more cells than the table has.
        is_apart = is_apart or row - 1 not in numbers or _is_sentence(label) or fate == "too_long"
        if is_apart and data.select((id_key(first) == id_key(pl.lit(label))).sum()).item() < 2:
            found.append(row)
    return found


def _rows_of_percents(data: pl.DataFrame, numeric: list[Column]) -> list[int]:
    """SPSS prints up to three rows of percents under each row of counts."""
    signs = [pl.col(each.key).str.ends_with("%") for each in numeric if each.kind in ("number", "percent")]
    if len(signs) < 2 or len(data) > SHORT_TABLE:
        return []
    percents, counts = data.filter(pl.all_horizontal(signs)), data.filter(~pl.any_horizontal(signs))
    return percents[ROW].to_list() if len(percents) <= 3 * len(counts) else []
