"""An opened file. It keeps what was last worked out from it, since most changes alter one step alone."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from threading import RLock
from typing import TypeVar

from rdcore._read.files import read_sheets
from rdcore._read.sheet import Sheet
from rdcore._recipe.joining import joined, with_rows_picked
from rdcore._recipe.melting import melted, with_whole_periods
from rdcore._recipe.memo import Memo
from rdcore._recipe.recipe import BY_PERIOD, Recipe
from rdcore._recipe.stacking import stacked
from rdcore._recipe.table import Table, marked, shaped

_Kept = TypeVar("_Kept")
_SHAPING = (
    "encoding",
    "sheet",
    "header_row",
    "fill_down",
    "turn",
    "note_rows",
    "heading_rows",
    "hidden_rows",
)
_MARKING = ("sum_rows", "skip_row", "same_arm")
_JOINING = ("id", "id_within", "join_id", "id_letters", "blank_ids")
_PICKING = (
    "where",
    "outcome",
    "same_event",
    "date_order",
    "day_zero",
    "decimal_mark",
    "keep_codes",
    "no_answer",
)
_MOST_KEPT = {"shaped": 8, "marked": 8}


def _of(recipe: Recipe, *fields: str) -> Hashable:
    return tuple(tuple(recipe.named(name)) for name in fields)


class File:
    def __init__(self, source: object, others: Mapping[str, "File"] | None = None) -> None:
        """`others` are the files that a Recipe may add or join, by name. `source` may be a File."""
        self._source, self.others = source, others or {}
        self._kept: dict[str, Memo] = {}
        self._lock = RLock()  # a run of the page that overtakes another must not start a second reader

    def kept(self, step: str, inputs: Hashable, make: Callable[[], _Kept]) -> _Kept:
        """What `make` gives, if it was not among the last few results of this step."""
        with self._lock:
            return self._kept.setdefault(step, Memo(_MOST_KEPT.get(step, 3)))(inputs, make)

    def sheets(self, recipe: Recipe) -> list[Sheet]:
        if isinstance(self._source, File):
            return self._source.sheets(recipe)
        return self.kept("sheets", recipe.encoding, lambda: read_sheets(self._source, recipe.encoding))

    def own_table(self, recipe: Recipe) -> Table:
        """The table on this file's own sheets."""

        def make() -> Table:
            if recipe.turn == BY_PERIOD:
                return melted(shaped(self.sheets(recipe), recipe.changed({"turn": None})))
            return with_whole_periods(shaped(self.sheets(recipe), recipe))

        return self.kept("shaped", _of(recipe, *_SHAPING), make)

    def other_tables(self, recipes: Sequence[Recipe], names: Sequence[str]) -> dict[str, Table]:
        """Their tables, by their labels. A name that is no other file's is a sheet of this one."""
        pairs = zip(recipes, names, strict=False)
        return {own.label or "": self.others.get(name, self).own_table(own) for own, name in pairs}

    def lists(self, recipe: Recipe) -> dict[str, Table]:
        return {recipe.label or "": self.own_table(recipe), **self.other_tables(recipe.added, recipe.add)}

    def list_table(self, recipe: Recipe) -> Table:
        """The table with any lists that are added to it."""
        tables = self.lists(recipe)
        arm = recipe.arm if recipe.named("same_arm") else None
        inputs = tuple(tables.items()), arm, _of(recipe, "same_column", *_MARKING)

        def make() -> Table:
            return marked(stacked(tables, recipe) if recipe.added else self.own_table(recipe), recipe)

        return self.kept("marked", inputs, make)

    def table(self, recipe: Recipe) -> Table:
        """The same, with the columns of any files that are joined."""
        table = self.list_table(recipe)
        if not recipe.joined:
            return table
        others = self.other_tables(recipe.joined, recipe.join)
        inputs = table, tuple(others.items()), _of(recipe, *_JOINING)
        whole = self.kept("joined", inputs, lambda: joined(table, others, recipe))
        if not recipe.where:
            return whole
        return self.kept("picked", (whole, _of(recipe, *_PICKING)), lambda: with_rows_picked(whole, recipe))
