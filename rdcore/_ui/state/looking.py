"""Looking at a client list by another column, or through a filter. Nothing here changes the study."""

from dataclasses import dataclass, field

from rdcore._intake.choices import Choices
from rdcore._intake.clients.lenses import Lenses, can_adjust, can_break_down
from rdcore._intake.grid.model import Progress
from rdcore._intake.pipeline import FileMapping, map_file
from rdcore._ui.state import reading, shelf
from rdcore._ui.state.work import Source, Work


@dataclass(kw_only=True)
class Look:
    """What Explore shows of one file."""

    digest: str = ""
    by: str = ""
    where: tuple[str, ...] = ()
    bands: dict[str, str] = field(default_factory=dict)  # by column, for those that are not kept
    fiscal_year_start: str = ""


def lenses_of(work: Work) -> Lenses | None:
    """The people behind the open study, while their file is in memory."""
    mapping = reading.mapping_of(work.file) if work.file and work.has_results else None
    if not (mapping and mapping.study and mapping.counted and mapping.counted.are_people):
        return None
    return Lenses(mapping.counted, mapping.choices, lambda _: None) if can_break_down(mapping.study) else None


def can_be_adjusted(work: Work, lenses: Lenses) -> bool:
    return work.study is not None and can_adjust(work.study, lenses.choices, are_people=True)


def _bands_but(choices: Choices, name: str) -> list[str]:
    return [text for text in choices.band if text.rpartition("=")[0] != name]


def _own_bands(choices: Choices, look: Look) -> list[str]:
    """The bands of the column looked at: as the study keeps them, or else as they were last typed."""
    if look.by in choices.breakdown:
        return [text for text in choices.band if text not in _bands_but(choices, look.by)]
    return [f"{look.by}={look.bands[look.by]}"] if look.bands.get(look.by) else []


def fiscal_year_start(choices: Choices, look: Look) -> str:
    is_kept = look.by in choices.breakdown
    return (
        choices.fiscal_year_start if is_kept else look.fiscal_year_start or choices.fiscal_year_start
    ) or "1"


def seen(source: Source, look: Look, progress: Progress | None = None) -> FileMapping | None:
    """What the study would be with this breakdown alone, and with the look's filters."""
    held, choices = shelf.get(source), source.choices
    if held is None or held.file is None:
        return None
    if look.where:  # settled, so that a filter cannot make detection choose otherwise
        now = source.settled
        choices = now.but(where=(*now.where, *look.where), group=now.group or "", accept_left_out=True)
    choices = choices.but(
        breakdown=(look.by,),
        band=_own_bands(choices, look),
        fiscal_year_start=fiscal_year_start(choices, look),
    )
    return map_file(held.file, choices, layout=source.layout, guided=True, progress=progress)


def keeping(source: Source, look: Look, *, is_date: bool) -> Source:
    """The source with the look's breakdown kept, with the look's bands or years."""
    now = source.choices
    band = [
        *_bands_but(now, look.by),
        *([f"{look.by}={look.bands[look.by]}"] if look.bands.get(look.by) else []),
    ]
    year = look.fiscal_year_start if is_date and look.fiscal_year_start else now.fiscal_year_start
    kept = list(dict.fromkeys([*now.breakdown, look.by]))
    return reading.choosing(source, now.but(breakdown=kept, band=band, fiscal_year_start=year))


def dropping(source: Source, name: str) -> Source:
    now = source.choices
    others = [each for each in now.breakdown if each != name]
    return reading.choosing(source, now.but(breakdown=others, band=_bands_but(now, name)))


def filtering(source: Source, look: Look) -> Source:
    """The source with the look's filters made the study's own."""
    return reading.with_settled(source, where=(*source.settled.where, *look.where))
