"""A study's recipe, fitted to a newer file. What no longer fits is asked about, or else found afresh."""

from collections.abc import Mapping

from rdcore._errors import Field, InputError, Reason, listed
from rdcore._recipe.file import File
from rdcore._recipe.labels import key
from rdcore._recipe.recipe import DATE_ROLES, ROLES, Recipe, from_saved, is_earlier_events, sheets_of
from rdcore._recipe.stacking import FILE
from rdcore._study import Study
from rdcore._suggest import shape
from rdcore._suggest.draft import Draft, Stuck
from rdcore._suggest.other_files import find_tables, label_of

_BESIDE_OUTCOME = ("confirm_with", "same_event", "other_event")  # columns that were judged against it
# Choices that name a value of another choice's column. A code such as 2 can mean the opposite in the next.
VALUES_OF = {
    "arm": ("program", "comparison", "same_arm", "seen_arms"),
    "outcome": ("event", "as_no", "seen_answers", "total_row", "direction", *_BESIDE_OUTCOME),
    "when": ("before_value", "after_value"),
    "id": ("id_within",),
    "joined_date": ("joined_within",),
}
OTHER_FILES = {"add": "more people", "join": "more about the same people"}
_REMARKS = ("codes", "numbers", "dates", "blank_codes", "keep_codes", "after_entry", "other_event")


def _from_notes(study: Study) -> Recipe:
    """What still tells how a study was read, where it came without its recipe: in a link, or in format 1."""
    names, known = study.recipe.names, dict[str, object]()
    events = [each for each in names("event") if len(each) == 2]
    if events and not names("blank_as_no") and not any(value[:1] in "<>=" for _, value in events):
        known = {"outcome": [name for name, _ in events], "event": [value for _, value in events]}
    for window, start, _, *outcomes in (each for each in names("window") if len(each) > 3):
        known = {"window": window, "start_date": start, "outcome": outcomes}
    for *programs, comparison in filter(None, names("arms")) if known else ():
        known |= {"program": programs, "comparison": comparison}
    known["where"] = [name for each in names("filtered") for name in each]
    if study.recipe.notes and (outcome := next(study.evidence.counted, None)):
        groups = [each.column for each in outcome.breakdowns if each.of_groups]
        has_groups = len(study.evidence.groups) > 1 or study.evidence.groups[0].members
        known["group"] = groups or (None if has_groups else "")
        known["breakdown"] = [each.column for each in outcome.breakdowns if not each.is_unasked]
        adjusting = outcome.adjusted[0].columns if outcome.adjusted else ()
        known["adjust_for"] = [name for name in adjusting if name not in groups]
    return Recipe().changed(known)


def recipe_of(study: Study) -> Recipe:
    """The recipe that a study was read with."""
    recipe = from_saved(study.recipe.reading) if study.recipe.reading else _from_notes(study)
    # A study was made of these rows, so its manager has said that they hold different people.
    settled: dict[str, object] = {"distinct": list(dict.fromkeys(recipe.named("distinct", "group")))}
    if recipe.program and not recipe.seen_arms:
        others = [name for each in study.recipe.names("other_arms") for name in each]
        settled["seen_arms"] = [*recipe.named("program", "comparison"), *others]
    return recipe.changed(settled)


def other_files(recipe: Recipe) -> dict[str, list[str]]:
    """The names of the files that are added and joined, without the first file's own sheets."""
    sheets = set(map(key, recipe.seen_sheets))
    return {role: [name for name in recipe.named(role) if key(name) not in sheets] for role in OTHER_FILES}


def _under_new_names(earlier: Recipe, given: Mapping[str, object]) -> Recipe:
    """Each newer file takes the place of the earlier one with its role, whatever it is called."""
    new, names = Recipe().changed(given), dict[str, str]()
    sheets = set(map(key, earlier.seen_sheets))
    for role, old in other_files(earlier).items():
        if old and len(new.named(role)) < len(old):
            said = f"This study also read {listed(old)}, for {OTHER_FILES[role]}."
            raise InputError(Reason("{} Give {} for each newer one.", said, Field(role)), field=role)
        names |= zip(old, (each for each in new.named(role) if key(each) not in sheets), strict=False)
    labels = {label_of(old): label_of(own) for old, own in names.items()}
    labels[earlier.label or ""] = new.label or earlier.label or ""
    if moved := [own for old, own in labels.items() if own != old and own in labels]:
        raise InputError(f"{listed(moved)} had another role in this study. Give the files in the same order.")

    def renamed(text: str) -> str:
        column, sign, value = text.rpartition("=")
        return column + sign + labels.get(value, value) if column.rstrip("!") in ("", FILE) else text

    fields = ("where", *(("program", "comparison", "seen_arms") if earlier.arm == FILE else ()))
    changes = {field: list(map(renamed, earlier.named(field))) for field in fields if earlier.named(field)}
    files = earlier.named(*OTHER_FILES)
    chosen = [f"{names.get(name, name)}={sheet}" for name in files for sheet in sheets_of(earlier, name)]
    return earlier.changed({**changes, "sheet_of": chosen})


def for_newer_data(study: Study, file: File, given: Mapping[str, object]) -> Recipe:
    """Filters always stay, the as-of date never does, and `given` overrides."""
    earlier = recipe_of(study)
    if earlier.named("add", "join"):
        earlier = _under_new_names(earlier, given)
    changes: dict[str, object] = {"as_of": None}
    if given.get("sheet"):
        changes["seen_sheets"] = None
    try:
        sheets = {each.declared.name for each in file.sheets(earlier.changed(given))}
        if not set(earlier.named("sheet")) <= sheets:
            changes["sheet"] = None
        draft = Draft(file, earlier, earlier.changed(changes).changed({**given, "seen_sheets": None}))
        shape.find_table(draft)
        find_tables(draft)
        table = draft.table
    except (InputError, Stuck):  # which reading the file will raise again
        return earlier.changed({**changes, **given})
    names = [each for each in earlier.named(*ROLES, "breakdown", "adjust_for") if not is_earlier_events(each)]
    still_there = [name for name in names if table.find(name)]
    is_same_list = earlier.layout == "people" and 2 * len(still_there) >= len(names)
    for field in ROLES:
        is_gone = not all(map(table.find, earlier.named(field)))
        if is_gone and (field == "id" or not is_same_list):
            changes[field] = None
        if is_gone or (field in given and Recipe().changed(given).named(field) != earlier.named(field)):
            changes |= dict.fromkeys(VALUES_OF.get(field, ()))
    if changes.get("outcome", "") is None:
        changes |= dict.fromkeys(("window", *DATE_ROLES, "event_when", "breakdown", "band", "adjust_for"))
    changes |= {field: [name for name in earlier.named(field) if table.find(name)] for field in _REMARKS}
    if given.keys() & {"program", "comparison"}:  # naming one arm leaves the other to be found again
        changes |= dict.fromkeys(("program", "comparison", "seen_arms"))
    return earlier.changed({**changes, **given})
