"""One column of a table, and what its cells look like."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import polars as pl

from rdcore._errors import quoted
from rdcore._recipe import dates
from rdcore._recipe.labels import Words, commonest_spellings, is_blank, words, yes_or_no
from rdcore._recipe.memo import Memo
from rdcore._recipe.numbers import FIGURES, Shape, parse_cell, proved_mark

Kind = Shape | Literal["date"]

_LOOKED_AT = 300  # different values, to tell what a column holds
_MOSTLY = 0.6
_OUR_SUFFIX = re.compile(r" \(joined( \d+)?\)$")  # on a header that two files have
_LIKE_A_DATE = re.compile(r"^(?=(?:\D*\d){3}).*[\W_]|^\d\d?[A-Za-z]{3}\d{2,4}$")  # or like 14MAR2023


@dataclass(frozen=True, eq=False, kw_only=True)
class Column:
    name: str
    key: str  # its name in a frame, where a user's own text could be taken for a pattern
    letter: str = ""  # on the sheet
    is_headed: bool = True
    is_worked_out: bool = False  # by us, so that it holds no codes and no slips
    caption: str = ""  # the heading above its own, or Stata's and SPSS's label for it
    # In the rows of data: all of them, or those at both ends of a long file.
    cells: pl.Series = field(default_factory=pl.Series)
    # Several steps ask in turn for its values as numbers or days.
    kept: Memo = field(default_factory=lambda: Memo(3), init=False)

    @property
    def title(self) -> str:
        """What a message calls it."""
        return f"{self.letter} {quoted(self.name)}".strip() if self.is_headed else self.letter

    @property
    def header(self) -> str:
        """Its name as its own file has it."""
        return _OUR_SUFFIX.sub("", self.name)

    @cached_property
    def words(self) -> Words:
        return words(self.header) if self.is_headed else ()

    @cached_property
    def distinct(self) -> int:
        return self.cells.filter(self.cells != "").n_unique()

    @cached_property
    def examples(self) -> dict[str, int]:
        """The rows that have each of its first different values, blanks apart."""
        counts = self.cells.to_frame("value").group_by("value", maintain_order=True).len().head(_LOOKED_AT)
        return {value: rows for value, rows in counts.iter_rows() if not is_blank(value)}

    @cached_property
    def labels(self) -> list[str]:
        """Its examples, with their spellings merged."""
        return list(dict.fromkeys(commonest_spellings(self.examples).values()))

    @cached_property
    def blanks(self) -> int:
        if self.distinct < _LOOKED_AT:
            return len(self.cells) - sum(self.examples.values())
        return int((self.cells == "").sum())

    @cached_property
    def kind(self) -> Kind:
        """What most of its values are. A word that many rows have, such as "Unknown", counts only once."""
        shapes: Counter[Kind] = Counter(parse_cell(value).shape for value in self.examples)
        figures, texts = sum(shapes[shape] for shape in FIGURES), shapes["text"]
        if figures and figures >= _MOSTLY * (figures + texts + shapes["withheld"] / 4):
            return max(FIGURES, key=shapes.__getitem__)
        if numbered := list(filter(_LIKE_A_DATE.search, self.examples)):
            is_date = pl.coalesce(dates.ORDERS).is_not_null() | pl.col("is_stand_in")
            found = len(dates.readings(pl.Series(numbered)).filter(is_date))
            if found >= _MOSTLY * len(numbered) and 4 * found >= len(self.examples):
                return "date"
        return "text" if self.examples else "blank"

    @property
    def holds_figures(self) -> bool:
        return self.kind in FIGURES

    @cached_property
    def is_yes_no(self) -> bool:
        """Whether most rows say yes or no, and no figure says anything else."""
        answers = {value: yes_or_no(value) for value in self.examples}
        answered = sum(self.examples[value] for value, answer in answers.items() if answer is not None)
        others = [value for value, answer in answers.items() if answer is None]
        is_tally = any(value.isdecimal() and int(value[:9]) < 7 for value in others)
        return len(others) < 7 and 2 * answered > sum(self.examples.values()) and not is_tally

    def date_readings(self, values: Iterable[str]) -> pl.DataFrame:
        """What each of these values could be as a date."""
        texts = tuple(values)
        return self.kept(texts, lambda: dates.readings(pl.Series(texts, dtype=pl.String)))

    @cached_property
    def decimal_mark(self) -> str | None:
        """The one that its own cells prove."""
        return proved_mark(self.examples)
