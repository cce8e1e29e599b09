"""The keywords `counts`, `before`, `risks` and `published`, which stand in place of a source → a Study."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from rdcore._api.settings import fields_of, parsed, parsed_number, several
from rdcore._errors import Field, InputError, Reason, about
from rdcore._study import Count, Entry, KindName, Published, Study, assemble, study_of_published, typed

TYPED_OPTIONS = ("counts", "before", "risks", "published")

_COUNTS, _BEFORE, _RISKS = Field("counts"), Field("before"), Field("risks")
_Rows = list[list[Count]]  # a row for each outcome, with the comparison last
_NUMBERS = {"value": "estimate", "low": "lower limit", "high": "upper limit"}


def _rows(name: str, given: object, parse: Callable[[str, str], Count]) -> _Rows:
    """The counts in one row of text, or in a list of rows."""
    rows = several(given)
    is_nested = rows and all(isinstance(row, list | tuple) for row in rows)
    found = []
    for row in rows if is_nested else [rows]:
        arms = ["program"] * max(len(row) - 1, 1) + ["comparison"]
        with about(name):
            found.append([parse(str(text), arm) for text, arm in zip(row, arms, strict=False)])
    return found


def _entries(rows: _Rows, *, before: bool) -> Iterator[Entry]:
    for at, row in enumerate(rows):
        outcome = f"outcome {at + 1}" if len(rows) > 1 else ""
        yield from (Entry(arm, *count, outcome=outcome, before=before) for arm, count in enumerate(row))


def _study(kind: KindName, after: _Rows, before: _Rows) -> Study:
    arms = len(after[0])
    if any(len(row) != arms for row in (*after, *before)) or len(before) not in (0, len(after)):
        problem = "Give the same arms, in the same order, to every {} and {}."
        raise InputError(Reason(problem, _COUNTS, _BEFORE))
    if arms == 1 and before:  # with no comparison group, the earlier count stands in its place
        return _study("before_only", [now + then for now, then in zip(after, before, strict=True)], [])
    if arms < 2:
        field, example = ("risks", "1% and 2%") if kind == "known_risks" else ("counts", "15/150 and 100/250")
        raise InputError(f"Give the program and then the comparison, such as {example}.", field=field)
    entries = [*_entries(after, before=False), *_entries(before, before=True)]
    return assemble(entries, arms=[""] * arms, kind=kind)


def _counted(options: Mapping[str, object], *, person_time: bool) -> Study:
    if set(options) not in ({"counts"}, {"counts", "before"}, {"risks"}):
        raise InputError(Reason("Give either {} (with {}, if you have it) or {}.", _COUNTS, _BEFORE, _RISKS))
    if person_time and set(options) != {"counts"}:
        problem = "{} goes with {} alone, not with {} or {}."
        raise InputError(Reason(problem, Field("person_time"), _COUNTS, _BEFORE, _RISKS))
    if "risks" in options:
        return _study("known_risks", _rows("risks", options["risks"], partial(typed.known_risk, bare=1)), [])
    parse = partial(typed.events_of_total, person_time=person_time)
    after = _rows("counts", options["counts"], parse)
    if "before" in options:
        return _study("before_after", after, _rows("before", options["before"], parse))
    return _study("rate" if person_time else "risk", after, [])


def _published(given: object, settings: Mapping[str, object]) -> Study:
    parts = given.split() if isinstance(given, str) else several(given)
    if len(parts) != 1 + len(_NUMBERS):
        problem = "Give the measure, the estimate and its two limits, such as rr 0.72 0.58 0.89."
        raise InputError(problem, field="published")
    measure: Any = str(parts[0]).strip().lower()
    parse = typed.share if measure == "rd" else typed.number
    numbers = zip(_NUMBERS.items(), parts[1:], strict=True)
    with about("published"):
        figures = {name: parsed_number(value, parse, label) for (name, label), value in numbers}
    rest = fields_of("published", parsed(settings))
    if "usual_rate" not in rest:
        problem = "A published result needs the usual rate here without the program, such as 31%."
        raise InputError(problem, field="usual_rate")
    return study_of_published(Published(measure=measure, **figures, **rest))


def typed_study(
    options: Mapping[str, object], for_file: Mapping[str, object], settings: Mapping[str, object]
) -> Study:
    """The study in the typed figures, before any settings are applied."""
    if not options:
        problem = (
            "Give a data file, a saved study, a link, or {} such as 15/150 and 100/250. "
            "With no data of your own, use {}."
        )
        raise InputError(Reason(problem, _COUNTS, Field("published")))
    if "published" in options:
        if beside := [name for name in (*options, *for_file) if name != "published"]:
            problem = "{} is for your own data, and does not go with {}."
            raise InputError(Reason(problem, Field(beside[0]), Field("published")))
        return _published(options["published"], settings)
    if beside := [name for name in for_file if name != "person_time"]:
        raise InputError(Reason("{} is for data files, and does not go with typed counts.", Field(beside[0])))
    return _counted(options, person_time="person_time" in for_file)
