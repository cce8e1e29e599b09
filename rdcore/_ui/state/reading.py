"""Reading a file on the shelf, and changing how it is read. Each step takes a Source and returns the next."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import permutations

from rdcore._recipe.file import File
from rdcore._recipe.recipe import COUNT_ROLES, DATE_ROLES, FIGURE_ROLES, ROLES, Layout, Recipe, row_numbers
from rdcore._recipe.rules import own, rule_of
from rdcore._suggest.draft import answered
from rdcore._suggest.newer import VALUES_OF
from rdcore._suggest.suggest import Suggestion, suggest
from rdcore._ui.state import shelf
from rdcore._ui.state.work import Source

ANOTHER = "+"  # before a role: the column joins those that have it, in place of replacing them
RULE = ("event", "event_when", "as_no", "no_answer", "window", "as_of", "seen_answers")

_OF_WINDOW = (*DATE_ROLES, "same_event", "window", "as_of", "joined_within")
_SIDES = ("arm", "program", "comparison")
# What is on screen stays as it is when something else changes.
_PINNED = ("turn", *_SIDES, "same_arm", "outcome", "event", "event_when", "start_date", *FIGURE_ROLES)
_CONFIRMED = (*_PINNED, *ROLES, "join_id", "by_period", "blank_codes")
# Counts come as events or as a percent, and out of a total or beside the non-events.
_EXCLUSIVE = (("events", "percent"), ("total", "non_events"))
_RIVALS = {"group": "cluster", "cluster": "group"} | {
    side + one: side + other
    for side in ("", "program_", "comparison_")
    for pair in _EXCLUSIVE
    for one, other in (pair, pair[::-1])
}
_OF_DESIGN = ("group", "cluster", "measure", "when", "started", "before_events", "before_total")
_OPTIONAL = (*_OF_DESIGN, "population_column", "id")


def file_of(source: Source) -> File | None:
    """The upload, with those beside it, or None if any has been freed."""
    held = {each.name: found.file for each in source.others if (found := shelf.get(each))}
    if (first := shelf.get(source)) is None or len(held) < len(source.others):
        return None
    file = first.file
    return file.kept("beside", tuple(held.items()), lambda: File(file, held)) if held else file


def suggestion(source: Source) -> Suggestion | None:
    """What the manager's choices make of the file, or None if it has been freed."""
    if (file := file_of(source)) is None:
        return None
    choices = source.given, source.layout
    return file.kept("suggestion", choices, lambda: suggest(file, *choices))


def changed(source: Source, **changes: object) -> Source:
    """The source with some choices set by name, and the roles on screen kept."""
    found = suggestion(source)
    pinned = {name: getattr(found.recipe, name) for name in _PINNED if found and found.recipe.named(name)}
    if found and found.recipe.comparison == "":
        pinned["comparison"] = ""
    return replace(source, given=source.given.changed({**pinned, **changes}))


def with_answer(source: Source, changes: Mapping[str, object]) -> Source:
    return replace(source, given=answered(source.given, changes))


def _rules_kept(found: Suggestion | None, now: Recipe, outcomes: Sequence[str]) -> dict[str, object]:
    """An outcome that stays keeps its rule, and a window stays while a date may need it."""
    staying = [name for name in outcomes if name in now.outcome]
    if not (staying and found and found.table):
        return dict.fromkeys((*RULE, *_OF_WINDOW, "follow_up"))
    table = found.table
    rules = ["".join(own(now.event_when, now, name)) if name in staying else "" for name in outcomes]
    changes: dict[str, object] = {"event_when": rules if any(rules) else None}
    if now.is_dated and all(rule_of(table[name], now).kind != "dated" for name in staying):
        changes |= dict.fromkeys(_OF_WINDOW)
    return changes


def with_role(source: Source, column: str, role: str) -> Source:
    """The source with one column in another role, or with "" in none."""
    found = suggestion(source)
    now = found.recipe if found else source.given
    field = role.removeprefix(ANOTHER)
    adds = role != field or field == "same_event"
    changes: dict[str, object] = {}
    for name in (each for each in ROLES if column in now.named(each)):
        rest = [each for each in now.named(name) if each != column]
        changes[name] = rest or ("" if name in _OPTIONAL else None)
    if field:
        changes[field] = [*(each for each in now.named(field) if adds and each != column), column]
        if rival := _RIVALS.get(field):
            changes[rival] = "" if rival in _OPTIONAL else None
    if field.endswith("events") and found and found.table and found.table[column].kind == "fraction":
        changes[field.replace("events", "total")] = column
    for name in list(changes):
        changes |= dict.fromkeys(VALUES_OF.get(name, ()))
    if "outcome" in changes:
        changes = _rules_kept(found, now, now.changed(changes).outcome) | changes
    if "start_date" in changes and field != "start_date" and "outcome" not in changes:
        changes |= dict.fromkeys(_OF_WINDOW)
    if field == "follow_up":
        changes |= dict.fromkeys((*DATE_ROLES, "as_of", "joined_within", "time_unit"))
    elif "follow_up" in changes:
        changes |= dict.fromkeys(("window", "time_unit"))
    if field == "started":
        changes |= dict.fromkeys(("program", "comparison", "before_value", "after_value", "began"))
        changes["arm"] = ""
    if "arm" in changes:
        changes["comparison_counts"] = None
    if field == "total" and now.layout == "people":
        changes["person_time"] = True
    elif "total" in changes:
        changes |= {"person_time": False, "time_unit": None}
    unused = [each for each in now.unused if each != column] + [column] * (not role)
    return replace(changed(source, **changes, unused=unused), layout=found.layout if found else None)


def with_row(source: Source, number: int, *, counts: bool) -> Source:
    """The source with one row left out by hand, or brought back."""
    skipped, kept = (set(row_numbers(getattr(source.given, name), name)) for name in ("skip_row", "keep_row"))
    if number in skipped | kept:  # which undoes an earlier tick
        skipped, kept = skipped - {number}, kept - {number}
    else:
        (kept if counts else skipped).add(number)
    return changed(source, skip_row=list(map(str, sorted(skipped))), keep_row=list(map(str, sorted(kept))))


def reshaped(source: Source, **changes: object) -> Source:
    """The source with other sheets or headers. Only the filters stay: none may go in silence."""
    given = source.given
    kept = Recipe(where=given.where, encoding=given.encoding, sheet=given.sheet)
    kept = replace(kept, add=given.add, join=given.join, sheet_of=given.sheet_of, label=given.label)
    return replace(source, given=kept.changed(changes), layout=None)


def with_layout(source: Source, layout: Layout) -> Source:
    roles = (*ROLES, *_SIDES) if layout == "wide" else set(ROLES) - {"arm", "group"}
    changes: dict[str, object] = dict.fromkeys((*roles, *RULE, "total_row", "joined_within"))
    changes |= {"person_time": False, "count": "" if layout == "people" else None}
    return replace(source, given=source.given.changed(changes), layout=layout)


def swapped(source: Source) -> Source:
    """The source with program and comparison exchanged."""
    found = suggestion(source)
    now = found.recipe if found else source.given
    if now.arm:
        return changed(source, program=now.comparison, comparison=now.program[0])
    pairs = (pair for role in COUNT_ROLES for pair in permutations((f"program_{role}", f"comparison_{role}")))
    return changed(source, **{one: getattr(now, other) for one, other in pairs})


def confirmed(source: Source, found: Suggestion) -> Source:
    """The source as the study's own, with every role settled, so that no later step can guess otherwise."""
    settled = {name: getattr(found.recipe, name) for name in _CONFIRMED}
    given = source.given.changed({**settled, "group": found.recipe.group or "", "seen_skips": None})
    return replace(source, given=given, layout=found.layout, intent="same")
