"""Reading a file on the shelf, and changing how it is read."""

import contextlib
from dataclasses import replace

from rdcore._errors import InputError
from rdcore._intake.choices import (
    COUNT_ROLES,
    DEPENDENTS,
    LENS_FIELDS,
    NOTHING_ACCEPTED,
    WIDE_FIELDS,
    Choices,
    Layout,
)
from rdcore._intake.grid.model import Progress
from rdcore._intake.newer import newer_choices
from rdcore._intake.pipeline import DataFile, FileMapping, map_file
from rdcore._intake.recipes import choices_of
from rdcore._ui.state import shelf
from rdcore._ui.state.work import Source, Work

# Counts come as events or as a percent, and out of a total or beside the non-events.
_ALTERNATIVE_ROLES = {"events": "percent", "percent": "events", "total": "non_events", "non_events": "total"}
_ALTERNATIVES = {
    prefix + role: prefix + other
    for prefix in ("", "program_", "comparison_")
    for role, other in _ALTERNATIVE_ROLES.items()
}
_ARMS = ("arm", "program", "comparison")


def mapping_of(source: Source, progress: Progress | None = None) -> FileMapping | None:
    """What the choices make of the file, or None if it has been freed. Each change is worked out once."""
    held, asked = shelf.get(source), (source.choices, source.layout)
    if held is None:
        return None
    if held.latest is None or held.latest[0] != asked:
        held.latest = asked, _mapped(held, source, progress)
    return held.latest[1]


def _opened(held: shelf.Held) -> DataFile:
    with held.opening:  # a run that overtakes another must not start a second reader
        held.file = held.file or DataFile(held.data)
    return held.file


def _mapped(held: shelf.Held, source: Source, progress: Progress | None) -> FileMapping:
    try:
        file = _opened(held)
    except InputError as error:
        return FileMapping(choices=source.choices, error=InputError(str(error)))
    return map_file(file, source.choices, layout=source.layout, guided=True, progress=progress)


def sheets_of(source: Source) -> list[str]:
    """The names of the file's sheets, if it could be opened."""
    held = shelf.get(source)
    return [grid.name for grid in held.file.grids] if held and held.file else []


def choosing(source: Source, choices: Choices, layout: Layout | None = None) -> Source:
    return replace(source, choices=choices, layout=layout or source.layout, is_read=False)


def _keeping(source: Source, *fields: str) -> Choices:
    """The manager's choices, with these as they stand on screen."""
    mapping = mapping_of(source)
    shown = mapping.choices if mapping else source.settled
    return source.choices.but(**{name: getattr(shown, name) for name in fields})


def with_choice(source: Source, name: str, value: object) -> Source:
    """The source with one choice changed. The arms stay as they are on screen, unless it is they."""
    before = _keeping(source, *_ARMS, *WIDE_FIELDS)
    changes: dict[str, object] = {
        **NOTHING_ACCEPTED,
        **dict.fromkeys(DEPENDENTS.get(name, ())),
        name: value,
    }
    # Taking one arm's value for the other leaves that other to be found again.
    if name == "program" and (before.comparison or "") in before.but(program=value).program:
        changes["comparison"] = None
    if name == "comparison":
        changes["program"] = [each for each in before.program if each != value]
    if value and name in _ALTERNATIVES:
        changes[_ALTERNATIVES[name]] = None
    return choosing(source, before.but(**changes))


def with_settled(source: Source, **changes: object) -> Source:
    """The source with some choices changed, and with the arms and the outcome as they are on screen."""
    now = _keeping(source, *_ARMS, "outcome")
    recounts = not changes.keys() <= set(LENS_FIELDS)
    return choosing(source, (now.but(**NOTHING_ACCEPTED) if recounts else source.choices).but(**changes))


def with_sheet(source: Source, name: str | list[str]) -> Source:
    """The source on another sheet, or on several. Only the filters stay: none may go in silence."""
    return replace(
        source, choices=Choices(sheet=name, where=source.choices.where), layout=None, is_read=False
    )


def with_layout(source: Source, layout: Layout) -> Source:
    kept = ("sheet", "hidden_rows", "where", "group", "date_order") + (() if layout == "wide" else _ARMS)
    shown = _keeping(source, *_ARMS)
    choices = Choices(**{name: getattr(shown, name) for name in kept})
    return choosing(source, choices.but(count="") if layout == "records" else choices, layout)


def swapped(source: Source) -> Source:
    """The source with program and comparison exchanged."""
    now = _keeping(source, *_ARMS, *WIDE_FIELDS)
    if now.arm:
        return choosing(source, now.but(program=now.comparison, comparison=now.program[0]))
    exchanged = {}
    for role in COUNT_ROLES:
        exchanged[f"program_{role}"] = getattr(now, f"comparison_{role}")
        exchanged[f"comparison_{role}"] = getattr(now, f"program_{role}")
    return choosing(source, now.but(**exchanged))


def as_newer_data(work: Work, source: Source) -> Source:
    """The source, to be read as the open study's data were."""
    assert work.study
    earlier, held = choices_of(work.study), shelf.get(source)
    with contextlib.suppress(InputError):  # which the file's own panel will show
        earlier = newer_choices(earlier, _opened(held), {}, guided=True) if held else earlier
    return replace(choosing(source, earlier), intent="newer")
