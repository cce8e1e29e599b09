"""Format 2 as it is stored: format 1, and what it could not hold. These names can never change."""

from typing import Literal

from rdcore._saved import schema1
from rdcore._saved.schema1 import Number


class Reported(schema1.Part, kw_only=True):
    difference: tuple[Number, ...]
    method: str
    per_person: tuple[Number, ...] = ()
    negligible: bool = False
    groups_differ: bool = False
    reversal: bool = False
    sizes: tuple[Number, ...] = ()
    checked_multiple: Number = 0.0


class Summary(schema1.Part, kw_only=True):
    denominator: int
    group_count: int = 1
    programs: tuple[Reported, ...]


class Published(schema1.Part, kw_only=True):
    measure: str
    value: Number
    low: Number
    high: Number
    level: Number
    usual_rate: Number
    citation: str = ""


class TookPart(schema1.Part, kw_only=True):
    program: Number
    comparison: Number = 0.0
    sets_uptake: bool = False


class Outcome(schema1.Outcome, kw_only=True):
    counts: schema1.Rows = ()
    summary: Summary | None = None
    published: Published | None = None


class District(schema1.District, kw_only=True):
    by_reader: bool = False


class Saved(schema1.Saved, kw_only=True):
    rdcore_study: Literal[2]  # type: ignore[assignment]
    district: District | None = None
    outcomes: tuple[Outcome, ...]
    took_part: TookPart | None = None
    equal_follow_up: bool | None = None
    link_in_pdf: bool | None = None


PARTS = (Reported, Summary, Published, TookPart, Outcome, District, Saved)
