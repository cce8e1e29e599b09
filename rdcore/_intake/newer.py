"""A study's choices, fitted to a newer file. What no longer fits is asked about, or else found afresh."""

from rdcore._intake.choices import COLUMN_FIELDS, DEPENDENTS, NOTHING_ACCEPTED, Choices, Question
from rdcore._intake.detect.renamed import ASKED_FIELDS
from rdcore._intake.pipeline import DataFile, map_file, table_in
from rdcore._intake.table.model import Table
from rdcore._intake.table.stack import column_keys

# A code such as 2 can mean the opposite in the column that takes another's place.
_VALUES = {"arm": ("program", "comparison"), "outcome": ("event", "as_no")}


def _is_same_export(earlier: Choices, table: Table) -> bool:
    """Whether this is a client list like the earlier one, so that a column which has gone was renamed."""
    names = earlier.named(*COLUMN_FIELDS, "breakdown", "adjust_for")
    return bool(earlier.outcome) and 2 * sum(table.find(name) is not None for name in names) >= len(names)


def _forgotten(earlier: Choices, table: Table | None) -> dict[str, None]:
    """The choices to be detected afresh."""
    asked = ASKED_FIELDS if table and _is_same_export(earlier, table) else ()
    forgotten: dict[str, None] = {}
    for name in COLUMN_FIELDS:
        if not (table and all(map(table.find, earlier.named(name)))):
            gone = _VALUES.get(name, ()) if name in asked else (name, *DEPENDENTS.get(name, ()))
            forgotten |= dict.fromkeys(gone)
    return forgotten


def _still_there(earlier: Choices, table: Table | None) -> dict[str, list[str]]:
    """Remarks on columns, which need no answer once a column has gone."""
    return {
        name: [each for each in earlier.named(name) if table and table.find(each)]
        for name in ("codes", "blank_codes", "after_entry")
    }


def _without_renamed_values(choices: Choices, file: DataFile, *, guided: bool) -> Choices:
    """The choices without any values that this file spells otherwise, which are then asked for again."""
    both_arms = {"program": None, "comparison": None}
    for forgotten in ({}, {"event": None}, both_arms, {"event": None, **both_arms}):
        found = map_file(file, choices.but(**forgotten).without_lenses, guided=guided)
        if found.study or isinstance(found.error, Question):
            return choices.but(**forgotten)
    return choices


def _has_new_sheet(earlier: Choices, file: DataFile) -> bool:
    """Whether a sheet has been added with the columns of those that were read, as for a new quarter."""
    added = [g.name for g in file.grids if not (g.hidden or g.name in earlier.seen_sheets)]
    read = table_in(file, earlier.named("sheet")[:1]) if earlier.seen_sheets and added else None
    others = (table_in(file, name) for name in added)
    return read is not None and any(column_keys(each) == column_keys(read) for each in others if each)


def newer_choices(earlier: Choices, file: DataFile, given: dict[str, object], *, guided: bool) -> Choices:
    """How to read newer data. Filters always stay, the as-of date never does, and `given` overrides."""
    sheets = [grid.name for grid in file.grids]
    sheet = given.get("sheet", earlier.sheet if set(earlier.named("sheet")) <= set(sheets) else None)
    table = table_in(file, sheet)
    kept = earlier.but(**_forgotten(earlier, table), **_still_there(earlier, table))
    if "sheet" not in given and _has_new_sheet(earlier, file):
        sheet = None
    anew = {"sheet": sheet, "hidden_rows": None, "as_of": None, "needs_as_of": guided or bool(earlier.as_of)}
    choices = kept.but(**NOTHING_ACCEPTED, **anew, is_update=True)
    if given.keys() & {"program", "comparison"}:  # naming one arm leaves the other to be found again
        choices = choices.but(program=None, comparison=None)
    if given.keys() & {"program", "comparison", "event"}:
        return choices.but(**given)
    return _without_renamed_values(choices.but(**given), file, guided=guided)
