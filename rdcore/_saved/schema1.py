"""Format 1 as it is stored. Users hold these names and defaults, so they can never change."""

import datetime
from typing import Literal

import msgspec

Number = int | float
# A row for each group, holding [events, total] for each arm. The comparison is last.
Rows = tuple[tuple[tuple[int, Number], ...], ...]


class Part(msgspec.Struct, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    pass


class Arm(Part, kw_only=True):
    name: str = ""
    cost_per_person: Number | None = None


class Group(Part, kw_only=True):
    name: str = ""
    population: int | None = None
    members: tuple[str, ...] = ()


class Outcome(Part, kw_only=True):
    kind: str
    label: str = ""
    name: str = ""
    singular: str = ""
    happened: str = ""
    period: str = ""
    wanted: bool | None = None
    cost_per_case: Number | None = None
    smallest_difference: Number | None = None
    counts: Rows
    before: Rows = ()


class Note(Part, kw_only=True):
    kind: str
    count: int | None = 0
    names: tuple[str, ...] = ()


class Clustering(Part, kw_only=True):
    icc: Number
    size: Number
    size_cv: Number = 0.0


class Scale(Part, kw_only=True):
    population: int | None = None
    uptake: Number = 1.0
    years: int | None = None
    fixed_cost: Number | None = None
    discount_rate: Number | None = None
    currency: str = "$"
    whole_population: int | None = None


class District(Part, kw_only=True):
    name: str = ""
    population: int
    baseline: Number | None = None


class Branding(Part, kw_only=True):
    title: str = ""
    organization: str = ""
    note: str = ""
    source: str = ""
    date: datetime.date | None = None
    accent: str = ""
    paper: str = "letter"
    logo: bytes = b""


class Saved(Part, kw_only=True):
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


PARTS = (Arm, Group, Outcome, Note, Clustering, Scale, District, Branding, Saved)
