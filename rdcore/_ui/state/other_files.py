"""The files that are read beside a first one. Each step takes a Source and returns the next."""

from dataclasses import replace

from rdcore._errors import InputError
from rdcore._recipe.recipe import ROLES, Recipe
from rdcore._recipe.table import Table
from rdcore._suggest.newer import OTHER_FILES, for_newer_data, other_files, recipe_of
from rdcore._suggest.other_files import first_table, holds_everyone_and_more, holds_more_people, label_of
from rdcore._ui.state import reading
from rdcore._ui.state.work import Source, Work


def _label(source: Source) -> str:
    return label_of(source.name) or "Pasted list"


def _table_in(source: Source, name: str) -> Table | None:
    file = reading.file_of(source)
    return first_table(file, source.given, name) if file else None


def columns_in(source: Source, recipe: Recipe, at: int) -> list[str]:
    """Those of one joined file."""
    table = _table_in(source, recipe.join[at])
    return [each.name for each in table.columns] if table else []


def with_role(source: Source, name: str, role: str) -> Source:
    """The source with a file or sheet in a role, or with "" in none. What rested on it is asked again."""
    given, table = source.given, _table_in(source, name)
    changes: dict[str, object] = {
        each: [own for own in given.named(each) if own != name] for each in OTHER_FILES
    }
    if role:
        changes[role] = [*(own for own in given.named(role) if own != name), name]
    if name in given.join:
        ids = zip(given.join, given.join_id, strict=False)
        changes["join_id"] = [own for file, own in ids if file != name]
    if "add" in (role, *(each for each in OTHER_FILES if name in given.named(each))):
        changes |= dict.fromkeys(("in_both", "skip_row", "keep_row", "seen_arms"))
        if given.arm in ("", "File"):
            changes |= dict.fromkeys(("arm", "program", "comparison", "comparison_counts"))
    if name in given.join and table:
        for field in (each for each in (*ROLES, "adjust_for", "breakdown") if each != "id"):
            if any(map(table.find, given.named(field))):
                changes[field] = [each for each in given.named(field) if not table.find(each)] or None
    if name in given.join:  # the later files' columns may now have other names
        changes |= dict.fromkeys(("same_event", "other_event"))
    others = tuple(each for each in source.others if role or each.name != name)
    changes["label"] = _label(source)
    return replace(source, given=given.changed(changes), others=others, layout=None)


def with_sheet(source: Source, name: str) -> Source:
    """The source with another file or sheet, in the role that its headers suggest."""
    found, table = reading.suggestion(source), _table_in(source, name)
    if found and found.recipe.sheet:
        source = replace(source, given=replace(source.given, sheet=found.recipe.sheet))
    is_list = False
    if found and found.table and table:
        is_roster = not found.recipe.program  # it has no two sides of its own
        is_list = holds_more_people(found.table, table) or (
            is_roster and holds_everyone_and_more(found.table, table)
        )
    return with_role(source, name, "add" if is_list else "join")


def with_upload(source: Source, put: Source) -> Source:
    """An upload takes the place of one with its name."""
    source = replace(source, others=(*(each for each in source.others if each.name != put.name), put))
    return source if put.name in source.given.named(*OTHER_FILES) else with_sheet(source, put.name)


def awaited(work: Work, source: Source) -> tuple[str, str] | None:
    """The role and the earlier name of the next file that newer data need."""
    if source.intent != "newer" or work.study is None or source.given != Recipe():
        return None
    earlier = other_files(recipe_of(work.study))
    files = [(role, name) for role, names in earlier.items() for name in names]
    return next(iter(files[len(source.others) :]), None)


def as_newer_data(work: Work, source: Source, put: Source | None = None) -> Source:
    """The source, with any awaited file, to be read as the open study's data were once it has them all."""
    assert work.study
    source = replace(source, intent="newer", others=(*source.others, put) if put else source.others)
    if put and len({each.digest for each in (source, *source.others)}) <= len(source.others):
        raise InputError("That file has been given already. Choose the one that is asked for.")
    file = reading.file_of(source)
    if file is None or awaited(work, source):
        return source
    names = iter(each.name for each in source.others)
    earlier = recipe_of(work.study)
    files = other_files(earlier)
    given: dict[str, object] = {
        role: [next(names) if each in files[role] else each for each in earlier.named(role)]
        for role in OTHER_FILES
        if earlier.named(role)
    }
    label = {"label": _label(source)} if given else {}
    return replace(source, given=for_newer_data(work.study, file, given | label))
