"""Any source → a Study."""

import dataclasses
import difflib
import io
import os
from collections.abc import Mapping, Sequence
from typing import Any

from rdcore import _saved, _typed
from rdcore._api.files import PathLike, read_start
from rdcore._api.settings import SETTINGS, flag, several, with_settings
from rdcore._errors import InputError, quoted
from rdcore._intake import Choices, read
from rdcore._logo import prepare_logo
from rdcore._study import Count, Entry, Kind, Study, assemble

FILE_OPTIONS = {field.name: field.default for field in dataclasses.fields(Choices)}
_MAX_PIPED_BYTES = 200_000_000
TYPED_OPTIONS = ("counts", "before", "risks")


def _choices(options: Mapping[str, object]) -> Choices:
    def text(value: object) -> str:
        return str(int(value) if isinstance(value, float) and value.is_integer() else value)

    fields: dict[str, Any] = {}
    for name, value in options.items():
        if isinstance(value, Mapping):
            value = [f"{column}={text(each)}" for column, each in value.items()]
        if isinstance(FILE_OPTIONS[name], bool):
            fields[name] = bool(value)
        else:
            fields[name] = tuple(map(text, several(value))) if FILE_OPTIONS[name] == () else text(value)
    return Choices(**fields)


def _rows(given: object) -> list[list[str]]:
    """One row for each outcome, from a row or a list of rows."""
    rows = several(given)
    rows = rows if rows and all(isinstance(row, list | tuple) for row in rows) else [rows]
    return [[str(each) for each in row] for row in rows]


def _arm_counts(name: str, row: Sequence[str], *, person_time: bool) -> list[Count]:
    labels = [
        f"{flag(name)}, {'comparison' if at == len(row) - 1 and at else 'program'}" for at in range(len(row))
    ]
    if name == "risks":
        return [_typed.known_risk(text, label, bare=1) for text, label in zip(row, labels, strict=True)]
    return [
        _typed.events_of_total(text, label, person_time=person_time)
        for text, label in zip(row, labels, strict=True)
    ]


def _typed_study(options: Mapping[str, object], *, person_time: bool) -> Study:
    if ("counts" in options) == ("risks" in options) or {"risks", "before"} <= options.keys():
        raise InputError("Give either --counts (with --before, if you have it) or --risks.")
    if person_time and options.keys() != {"counts"}:
        raise InputError("--person-time goes with --counts alone, not with --before or --risks.")
    tables = {
        name: [_arm_counts(name, row, person_time=person_time) for row in _rows(given)]
        for name, given in options.items()
    }
    after, before = tables.get("counts") or tables["risks"], tables.get("before", [])
    arms = len(after[0])
    if any(len(row) != arms for row in (*after, *before)) or len(before) not in (0, len(after)):
        raise InputError("Give the same arms, in the same order, to every --counts and --before.")
    kind: Kind = (
        "known_risks"
        if "risks" in options
        else "rate"
        if person_time
        else "before_after"
        if before
        else "risk"
    )
    if arms == 1 and before:
        kind, arms, after, before = (
            "before_only",
            2,
            [now + then for now, then in zip(after, before, strict=True)],
            [],
        )
    if arms < 2:
        raise InputError("Give the program and then the comparison, such as --counts 15/150 100/250.")
    entries = (
        Entry(arm, *count, outcome=f"outcome {at + 1}" if len(after) > 1 else "", before=table is before)
        for table in (after, before)
        for at, row in enumerate(table)
        for arm, count in enumerate(row)
    )
    return assemble(entries, arms=[""] * arms, kind=kind)


def study_from_bytes(data: bytes) -> Study:
    study = _saved.from_file(data)
    if not study.branding.logo:
        return study
    return dataclasses.replace(
        study, branding=dataclasses.replace(study.branding, logo=prepare_logo(study.branding.logo))
    )


def load_study(source: PathLike) -> Study:
    """Open a saved study file or a link. A link is only decoded; its host is never contacted.

    Raises:
        InputError: It is damaged, invalid or from a newer version.
    """
    if isinstance(source, str) and _saved.is_link(source):
        return _saved.from_link(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{quoted(source)} is not a link or a file name.")
    return study_from_bytes(read_start(source, _saved.MAX_FILE_BYTES + 1))


def is_saved_study(path: PathLike) -> bool:
    return _saved.is_study_file(read_start(path, 1024))


def _from_source(source: Any, options: Mapping[str, object]) -> Study:
    if isinstance(source, io.IOBase):
        source = source.read()
    if isinstance(source, str) and "\n" in source.strip() and not _saved.is_link(source):
        source = source.encode("utf-8", "replace")  # a table as text
    if isinstance(source, str | os.PathLike):
        if _saved.is_link(str(source)):
            source = load_study(str(source))
        elif not os.path.isfile(source):  # noqa: PTH113 - unlike Path.is_file, it never raises
            source = read_start(source, _MAX_PIPED_BYTES + 1)  # a pipe can be read only once
            if len(source) > _MAX_PIPED_BYTES:
                raise InputError(
                    f"More than {_MAX_PIPED_BYTES // 10**6} MB was piped in. Save it as a file first."
                )
        elif is_saved_study(source):
            source = load_study(source)
    if isinstance(source, bytes) and _saved.is_study_file(source):
        source = study_from_bytes(source)
    if not isinstance(source, Study):
        return read(source, _choices(options))
    if options:
        raise InputError(
            f"{flag(next(iter(options)))} is for data files. A saved study or link is already read: leave "
            "it out."
        )
    return source


def read_data(source: object = None, **options: object) -> Study:
    """Make a Study from a data file, a DataFrame, a saved study, a link or typed counts.

    The keywords are the command line's flags, with underscores. A flag that can be repeated takes a list.
    With no column keywords, the layout is detected.

    Raises:
        InputError: The source cannot be read, or is ambiguous. The message says how to mend it.

    >>> study = read_data(counts=["15/150", "100/250"], design="randomized", population=250_000)
    """
    options = {name: value for name, value in options.items() if value is not None}
    if not options.get("person_time"):
        options.pop("person_time", None)
    known = [*FILE_OPTIONS, *TYPED_OPTIONS, *SETTINGS]
    for name in options.keys() - known:
        near = difflib.get_close_matches(name, known, n=1)
        raise InputError(
            f"There is no option {quoted(name)}." + (f" Did you mean {quoted(near[0])}?" if near else "")
        )
    for_file, typed, settings = (
        {name: options[name] for name in names if name in options}
        for names in (FILE_OPTIONS, TYPED_OPTIONS, SETTINGS)
    )
    if source is not None and typed:
        raise InputError(f"Give either a file or {flag(next(iter(typed)))}, not both.")
    if source is not None:
        return with_settings(_from_source(source, for_file), settings)
    if not typed:
        raise InputError(
            "Give a data file, a saved study, a link, or counts such as --counts 15/150 100/250."
        )
    person_time = bool(for_file.pop("person_time", False))
    if for_file:
        raise InputError(
            f"{flag(next(iter(for_file)))} is for data files, and does not go with typed counts."
        )
    return with_settings(_typed_study(typed, person_time=person_time), settings)
