"""Choices ↔ the reading that a Study keeps, so that newer data can be read the same way."""

from rdcore._intake.choices import FLAGS, Choices
from rdcore._study import Recipe, Study
from rdcore._study.recipe import Reading

# Left open, these would be looked for again in newer data, and could change the comparison unasked.
_SETTLED_AS_NONE = ("group", "population_column")
_SWITCH_ON = ("yes",)
_SAVED = FLAGS | {"seen_sheets": (), "seen_answers": ()}


def reading_of(choices: Choices) -> Reading:
    """The flags that give these choices."""
    found: list[tuple[str, tuple[str, ...]]] = []
    for name in _SAVED:
        value = getattr(choices, name)
        if value is True:
            found.append((name, _SWITCH_ON))
        elif value == "" or (value is None and name in _SETTLED_AS_NONE):
            found.append((name, ("",)))
        elif value and choices.named(name):
            found.append((name, tuple(choices.named(name))))
    return tuple(found)


def _outcomes_from(recipe: Recipe) -> dict[str, object]:
    for window, start, as_of, *outcomes in (names for names in recipe.names("window") if len(names) > 3):
        return {"window": window, "start_date": start, "as_of": as_of, "outcome": outcomes}
    events = [names for names in recipe.names("event") if len(names) == 2]
    if not events or recipe.names("blank_as_no") or any(value[:1] in "<>=" for _, value in events):
        return {}
    return {"outcome": [name for name, _ in events], "event": [value for _, value in events]}


def _lenses_from(study: Study) -> dict[str, object]:
    outcome = next(study.evidence.counted, None)
    if outcome is None:
        return {}
    groups = [each.column for each in outcome.breakdowns if each.of_groups]
    has_groups = len(study.evidence.groups) > 1 or study.evidence.groups[0].members
    return {
        "group": groups[0] if groups else None if has_groups else "",
        "breakdown": [each.column for each in outcome.breakdowns if not each.is_unasked],
        "adjust_for": [name for each in outcome.adjusted[:1] for name in each.columns if name not in groups],
    }


def _from_notes(study: Study) -> Choices:
    """What still tells how a study was read, where it came without its reading: in a link, or in format 1."""
    recipe = study.recipe
    if not recipe.notes:
        return Choices()
    known = _outcomes_from(recipe)
    for *programs, comparison in filter(None, recipe.names("arms")) if known else ():
        known |= {"program": programs, "comparison": comparison}
    where = [name for names in recipe.names("filtered") for name in names]
    return Choices().but(where=where, **known, **_lenses_from(study))


def choices_of(study: Study) -> Choices:
    """The choices that a study was read with. A flag that this version lacks is passed over."""
    if not study.recipe.reading:
        return _from_notes(study)
    changes: dict[str, object] = {}
    for name, values in study.recipe.reading:
        if name in _SAVED and values:
            default = _SAVED[name]
            changes[name] = True if default is False else values if default == () else values[0]
    return Choices().but(**changes)
