"""Format 1. These names and defaults are stored by users and can never change.

A new field must be optional and left out when unused. A changed meaning needs a new format.
"""

import datetime
from typing import Any, Literal

import msgspec

from rdcore import _study

Number = int | float
_Table = tuple[tuple[tuple[int, Number], ...], ...]


class _Part(msgspec.Struct, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    pass


class Arm(_Part, kw_only=True):
    name: str = ""
    cost_per_person: Number | None = None


class Group(_Part, kw_only=True):
    name: str = ""
    population: int | None = None
    members: tuple[str, ...] = ()


class Outcome(_Part, kw_only=True):
    kind: str
    label: str = ""
    name: str = ""
    singular: str = ""
    happened: str = ""
    period: str = ""
    wanted: bool | None = None
    cost_per_case: Number | None = None
    smallest_difference: Number | None = None
    counts: _Table
    before: _Table = ()


class Note(_Part, kw_only=True):
    kind: str
    count: int | None = 0
    names: tuple[str, ...] = ()


class Clustering(_Part, kw_only=True):
    icc: Number
    size: Number
    size_cv: Number = 0.0


class Scale(_Part, kw_only=True):
    population: int | None = None
    uptake: Number = 1.0
    years: int | None = None
    fixed_cost: Number | None = None
    discount_rate: Number | None = None
    currency: str = "$"
    whole_population: int | None = None


class District(_Part, kw_only=True):
    name: str = ""
    population: int
    baseline: Number | None = None


class Branding(_Part, kw_only=True):
    title: str = ""
    organization: str = ""
    note: str = ""
    source: str = ""
    date: datetime.date | None = None
    accent: str = ""
    paper: str = "letter"
    logo: bytes = b""


class Saved(_Part, kw_only=True):
    rdcore_study: Literal[1]
    method: str
    level: Number
    min_count: int
    design: str
    language: str
    cleared: bool = False
    exposure: bool = False
    people: str = ""
    group_noun: str = ""
    headline_outcome: int = 0
    headline_arm: int = 0
    clustering: Clustering | None = None
    scale: Scale
    district: District | None = None
    branding: Branding
    arms: tuple[Arm, ...]
    groups: tuple[Group, ...]
    outcomes: tuple[Outcome, ...]
    notes: tuple[Note, ...] = ()


_PARTS: dict[type, type] = {
    Arm: _study.Arm,
    Group: _study.Group,
    Outcome: _study.Outcome,
    Note: _study.Note,
    Clustering: _study.Clustering,
    Scale: _study.Scale,
    District: _study.District,
    Branding: _study.Branding,
    Saved: _study.Study,
}
_STORED = {working: stored for stored, working in _PARTS.items()}
_DEFAULTS = {part: {field.name: field.default for field in msgspec.structs.fields(part)} for part in _PARTS}


def _fields(stored: Any) -> list[str]:
    return [name for name in stored.__struct_fields__ if name != "rdcore_study"]


def _stored(value: Any) -> Any:
    if stored := _STORED.get(type(value)):
        fields = {name: _stored(getattr(value, name)) for name in _fields(stored)}
        # A field is left out only if it is the default object itself, so equal values are dropped here.
        given = {name: each for name, each in fields.items() if each != _DEFAULTS[stored][name]}
        return Saved(rdcore_study=1, **given) if stored is Saved else stored(**given)
    if isinstance(value, tuple):
        return tuple(map(_stored, value))
    if hasattr(value, "item"):  # a NumPy scalar
        value = value.item()
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _working(value: Any, name: str = "") -> Any:
    if working := _PARTS.get(type(value)):
        return working(**{field: _working(getattr(value, field), field) for field in _fields(value)})
    if name in ("counts", "before"):
        return tuple(tuple(_study.Count(*count) for count in row) for row in value)
    return tuple(map(_working, value)) if isinstance(value, tuple) else value


def encode(study: _study.Study) -> bytes:
    return msgspec.json.encode(_stored(study))


def decode(data: bytes) -> _study.Study:
    study: _study.Study = _working(msgspec.json.decode(data, type=Saved))
    return study
