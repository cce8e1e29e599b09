"""Which columns of a list suit a breakdown or a comparison, and which the program may have changed."""

from typing import NamedTuple

from rdcore._recipe.column import Column
from rdcore._recipe.recipe import FIGURE_ROLES, Recipe
from rdcore._recipe.table import Table
from rdcore._study.likeness import MAX_LEVELS
from rdcore._study.screening import MAX_SCREENED
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import holds_dates
from rdcore._suggest.identity import NUMBER_OR_NAME, OWN_ID, likeness_to_ids
from rdcore._suggest.vocabulary import has, only
from rdcore._suggest.wording import names_a_start

_OF_THE_DESIGN = ("arm", "id", "cluster", "measure", "when", "population_column")
_OF_THE_OUTCOME = ("outcome", "same_event", "confirm_with", "end_date", "death_date", "follow_up")


class Trait(NamedTuple):
    name: str
    maybe_after: bool = False  # it may have been recorded after entry


def _may_follow_entry(column: Column, recipe: Recipe) -> bool:
    if column.name in recipe.after_entry:
        return True
    if column.name == recipe.start_date or has(column.words, v.EARLIER):
        return False
    is_later_date = holds_dates(column) and not (names_a_start(column.words) or has(column.words, v.BIRTHS))
    return has(column.words, v.DURING) or is_later_date


def _identifies(column: Column) -> bool:
    """Whether a column holds IDs, names or ways to reach a person."""
    is_name = only(column.words, v.NAMES | v.PERSON, {"full", "middle"})
    is_open_text = column.kind == "text" and column.distinct > max(2 * MAX_LEVELS, len(column.cells) / 5)
    # A caseworker's name or a site's number is shared, however it is headed.
    is_varied = 5 * column.distinct > len(column.cells) - column.blanks
    is_own = (likeness_to_ids(column) >= NUMBER_OR_NAME or is_name) and is_varied
    return is_own or likeness_to_ids(column) == OWN_ID or is_open_text or has(column.words, v.PRIVATE)


def traits_of(table: Table, recipe: Recipe) -> list[Trait]:
    """In the file's order."""
    taken = recipe.named(*_OF_THE_DESIGN, *_OF_THE_OUTCOME, *FIGURE_ROLES)
    taken += [each for each in recipe.named("joined_date") if each != recipe.start_date]
    # What a file of events says of an event, such as its kind, is no trait of the person.
    for join in table.joins:
        if recipe.is_dated and join.holds_outcome(recipe):
            taken += [each.name for each in join.table.columns]
    free = (each for each in table.columns if each.name not in taken and each.distinct)
    columns = [each for each in free if not _identifies(each)]
    return [Trait(each.name, _may_follow_entry(each, recipe)) for each in columns[:MAX_SCREENED]]
