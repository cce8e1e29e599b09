"""Looking at a client list by another column, or through a filter. Nothing here changes the study."""

from dataclasses import replace

from rdcore._errors import InputError
from rdcore._recipe.details import Details
from rdcore._recipe.filters import with_filters
from rdcore._recipe.recipe import Recipe, by_column
from rdcore._recipe.table import MANY_ROWS
from rdcore._suggest.draft import Doubt
from rdcore._suggest.suggest import Suggestion
from rdcore._suggest.traits import Trait, traits_of
from rdcore._ui.state import reading
from rdcore._ui.state.work import Look, Source, Work


def people_of(work: Work) -> Details | None:
    """The people behind the open study, while their file is in memory."""
    found = reading.suggestion(work.file) if work.file and work.has_results else None
    details = found.applied.details if found and found.applied else None
    return details if details and details.counted.are_people else None


def details_of(work: Work) -> Details | None:
    """The same, where they can be broken down."""
    details = people_of(work)
    return details if details and details.can_break_down else None


def is_very_long(details: Details) -> bool:
    """Whether a column is read only once it is asked for."""
    return details.counted.table.height > MANY_ROWS


def columns_of(details: Details) -> dict[str, Trait]:
    """All that can be looked at, with the study's own groups first."""
    recipe, table = details.recipe, details.counted.table

    def suits(name: str) -> bool:
        try:
            return is_very_long(details) or details.suits(name)
        except InputError:  # a column with a bad cell is offered, so that it can say so
            return True

    has_groups = len(details.counted.study.evidence.groups) > 1
    found = {name: Trait(name) for name in recipe.named("group") if has_groups}
    traits = traits_of(table, recipe)
    found |= {each.name: each for each in traits if each.name not in found and suits(each.name)}
    return found | {name: Trait(name) for name in recipe.breakdown if name not in found}


def new_doubts(source: Source, found: Suggestion) -> list[Doubt]:
    """The doubts that a change raises, beyond those that the manager has confirmed."""
    before = reading.suggestion(source)
    known = {each.question for each in before.doubts} if before else set()
    return [each for each in found.doubts if each.weight != "mild" and each.question not in known]


def _bands(recipe: Recipe, name: str, text: str | None) -> list[str]:
    """The recipe's bands, with one column's replaced."""
    return [f"{each}={own}" for each, own in (by_column(recipe.band) | {name: text or ""}).items() if own]


def filters_of(source: Source, look: Look) -> tuple[str, ...]:
    """The study's filters and the look's. A look's own on a column takes the place of the study's."""
    found, own = reading.suggestion(source), source.given.where
    return with_filters(found.table, own, look.where) if found and found.table else own


def in_view(source: Source, look: Look) -> Source:
    """The source with this breakdown alone, and with the look's filters."""
    given, is_kept = source.given, look.by in source.given.breakdown
    bands = by_column(given.band) if is_kept else look.bands
    band = tuple(_bands(Recipe(), look.by, bands.get(look.by)))
    month = (None if is_kept else look.fiscal_year_start) or given.fiscal_year_start or "1"
    where = filters_of(source, look)
    seen = replace(given, where=where, breakdown=(look.by,), band=band, fiscal_year_start=month)
    return replace(source, given=seen)


def with_breakdown(source: Source, look: Look, *, is_date: bool) -> Source:
    """The source with the look's breakdown kept, with the look's bands or years."""
    given = source.given
    return reading.changed(
        source,
        breakdown=list(dict.fromkeys([*given.breakdown, look.by])),
        band=_bands(given, look.by, look.bands.get(look.by)),
        fiscal_year_start=(is_date and look.fiscal_year_start) or given.fiscal_year_start,
    )


def without_breakdown(source: Source, name: str) -> Source:
    others = [each for each in source.given.breakdown if each != name]
    return reading.changed(source, breakdown=others, band=_bands(source.given, name, None))
