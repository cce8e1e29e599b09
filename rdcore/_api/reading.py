"""A data file and its keywords → a Study, or else the reading that is suggested and its doubts."""

import io
import os
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import repeat
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from rdcore._api.settings import directions, several
from rdcore._errors import Field, InputError, Reason
from rdcore._recipe.recipe import FIGURE_ROLES, FLAGS, ROLES, Recipe
from rdcore._study import Study

if TYPE_CHECKING:
    from rdcore._suggest.draft import Doubt
    from rdcore._suggest.suggest import Suggestion

FILE_OPTIONS = {"accept": False} | FLAGS
_OTHER_FILES = ("add", "join")
_MOST_ANSWERS = 15
_SPELT_OUT = (
    *("sheet", "where"),
    *("arm", "program", "comparison", "same_arm"),
    *("outcome", "event", "event_when", "as_no", "no_answer", "blank_codes"),
    *("day_zero", "date_order", "start_date", "window", "as_of"),
    *("total_row", *FIGURE_ROLES),
    *("id", "id_within", "join_id", "in_both"),
    *("end_date", "death_date", "joined_date", "joined_within", "follow_up"),
    *("group", "cluster", "measure"),
    *("when", "started", "began", "before_value", "after_value", "population_column"),
)


class Unsure(InputError):
    """The file's reading is not certain."""

    doubts: tuple["Doubt", ...] = ()


def _as_cell(value: object) -> str:
    """The value as a file shows it: 1.0 is "1"."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _fields(options: Mapping[str, object]) -> dict[str, object]:
    """The keywords' values, as those of a Recipe."""
    fields: dict[str, object] = {}
    for name, value in options.items():
        if isinstance(value, Mapping):
            value = [f"{column}={','.join(map(_as_cell, several(each)))}" for column, each in value.items()]
        if name in FLAGS:
            fields[name] = bool(value) if FLAGS[name] is False else list(map(_as_cell, several(value)))
    return fields


def _other_files(options: Mapping[str, object]) -> tuple[dict[str, object], dict[str, list[str]]]:
    """The files to add and join by their names, and those names by role. Any other name is a sheet's."""
    files: dict[str, object] = {}
    source: Any
    names: dict[str, list[str]] = {}
    for role in (each for each in _OTHER_FILES if each in options):
        given = options[role]
        named = given.items() if isinstance(given, Mapping) else zip(repeat(None), several(given))
        paths = [os.path.realpath(each) for each in several(given) if isinstance(each, str | os.PathLike)]
        if len(set(paths)) < len(paths) and "sheet_of" not in options:
            raise InputError("The same file is given twice. Give each file once.", field=role)
        for name, source in named:
            is_path = isinstance(source, str | os.PathLike)
            if is_path and name is None and not os.path.exists(source):  # noqa: PTH110 - it never raises
                names.setdefault(role, []).append(str(source))
                continue
            path = PurePath(name or (source if is_path else f"File {len(files) + 2}"))
            own = path.name if path.name not in files else f"{path.stem} ({len(files) + 1}){path.suffix}"
            files[own] = source.read() if isinstance(source, io.IOBase) else source
            names.setdefault(role, []).append(own)
    return files, names


def read_file(
    source: object,
    options: Mapping[str, object],
    earlier: Study | None = None,
    settings: Mapping[str, object] = {},
) -> Study:
    """With an `earlier` study, the file is read as its data were, but for the options."""
    # These load the dataframe engine, which typed counts never need.
    from rdcore._recipe.file import File
    from rdcore._suggest.newer import for_newer_data
    from rdcore._suggest.suggest import suggest

    others, names = _other_files(options)
    file = File(source, {name: File(each) for name, each in others.items()})
    fields = _fields({name: value for name, value in options.items() if name not in _OTHER_FILES}) | names
    if names and isinstance(source, str | os.PathLike):
        fields["label"] = PurePath(source).stem
    if "death_date" in fields:  # what a death counts as depends on whether the outcome is wanted
        said = directions(settings, Recipe().changed(fields).outcome)
        fields |= {"direction": ["wanted" if each else "unwanted" for each in said]} if said else {}
    given = for_newer_data(earlier, file, fields) if earlier else Recipe().changed(fields)
    if "group" in fields:  # to name the groups is to say that each person is in one
        given = replace(given, distinct=(*given.distinct, *given.named("group")))
    elif not earlier and given.named("outcome", *FIGURE_ROLES):
        given = replace(given, group="")
    found = suggest(file, given)

    passed = set()
    if options.get("accept"):
        passed = {"suggested", "mild"}
    elif given.named(*ROLES):
        passed = {"mild"}
    doubts = [each for each in found.doubts if each.weight not in passed]
    if found.applied and not doubts:
        return found.applied.study
    if found.error and not doubts:
        raise found.error
    unsure = Unsure(*_wording(found, doubts))
    unsure.doubts = tuple(doubts)
    raise unsure


def _spelt(changes: Collection[tuple[str, object]], indent: str = "", label: str = "") -> Reason:
    fields = [
        Field(name, each)
        for name, value in changes
        if name in FLAGS
        for each in several(value)
        if each is not None
    ]
    for direction in several(dict(changes).get("direction", ()))[:1]:
        fields.append(Field("good_outcome" if direction == "wanted" else "bad_outcome", True))
    return Reason(indent + " ".join(["{}"] * len(fields)) + "  ({})" * bool(label), *fields, label)


def _wording(found: "Suggestion", doubts: list["Doubt"]) -> Iterator[str | Reason]:
    from rdcore._report import note_lines, study_echo  # a reading that is certain needs no wording

    for doubt in doubts:
        yield doubt.question
        for at, answer in enumerate(doubt.answers[:_MOST_ANSWERS]):
            is_suggested = at == 0 and doubt.weight != "open"
            yield _spelt(answer.changes.items(), "  ", answer.label + "; suggested" * is_suggested)
        if len(doubt.answers) > _MOST_ANSWERS:
            yield f"  and {len(doubt.answers) - _MOST_ANSWERS:,} more"
        if doubt.field in FLAGS:
            advice = "  {} with a value of your own" if doubt.answers else "  Give {}."
            yield Reason(advice, Field(doubt.field))
    if found.error:
        yield from found.error.problems
    if found.applied:
        study = found.applied.study
        yield " ".join([f"\nThe suggested reading: {study_echo(study)}.", *note_lines(study)])
    values = ((name, getattr(found.recipe, name)) for name in _SPELT_OUT)
    # Elsewhere "" says that no column has a role, which is not worth a flag.
    if settled := [(name, value) for name, value in values if value or (name, value) == ("comparison", "")]:
        yield _spelt(settled, "  " if found.applied else "\nRead so far: ")
    if found.error:
        return
    accept = Field("accept", True)
    if found.open_doubts:
        yield Reason("Add one answer to each question. {} cannot answer one that has no suggestion.", accept)
    else:
        yield Reason("If that is right, add {}. If not, add another answer.", accept)
