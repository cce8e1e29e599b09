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
    allowed_for: tuple[str, ...] = ()
    raw: tuple[Number, ...] = ()
    few_matched: bool = False
    overlooked: tuple[str, ...] = ()
    checked_multiple: Number = 0.0


class Summary(schema1.Part, kw_only=True):
    denominator: int
    group_count: int = 1
    programs: tuple[Reported, ...]


# The program's risk, the comparison's, and then their effective sizes.
Weighted = tuple[float, float, float, float]


class Adjusted(schema1.Part, kw_only=True):
    columns: tuple[str, ...]
    weighted: Weighted
    standard_error: float
    matched: float
    smallest_cell: int | None = None


class Trait(schema1.Part, kw_only=True):
    column: str
    differs: bool = False
    means: tuple[float, float] | None = None
    gap: float | None = None
    is_date: bool = False
    # Each level's name, its people in the program and the comparison, and whether those differ.
    shares: tuple[tuple[str, int, int, bool], ...] = ()
    smallest_shared: int | None = None
    shares_withheld: bool = False


class Level(schema1.Part, kw_only=True):
    name: str
    members: tuple[str, ...] = ()
    counts: tuple[tuple[int, Number], ...]
    weighted: tuple[Weighted | None, ...] = ()


class Breakdown(schema1.Part, kw_only=True):
    column: str
    scale: str
    basis: str
    of_groups: bool = False
    is_unasked: bool = False
    smallest_shared: int | None = None
    smallest_cell: int | None = None
    is_rounded: bool = False
    levels: tuple[Level, ...]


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
    adjusted: tuple[Adjusted, ...] = ()
    balance: tuple[tuple[Trait, ...], ...] = ()
    breakdowns: tuple[Breakdown, ...] = ()
    published: Published | None = None


class District(schema1.District, kw_only=True):
    by_reader: bool = False


class Branding(schema1.Branding, kw_only=True):
    request: str = ""
    about: str = ""
    contact: str = ""
    layout: str = "full"


class Payer(schema1.Part, kw_only=True):
    name: str
    cost_share: Number
    saving_share: Number


class Option(schema1.Part, kw_only=True):
    name: str
    spend: Number


class Budget(schema1.Part, kw_only=True):
    first_year: int | None = None
    spend: Number | None = None
    yearly_cost: Number | None = None
    ramp: tuple[Number, ...] = ()
    lag: int = 0
    cashable: Number = 1.0
    payers: tuple[Payer, ...] = ()
    options: tuple[Option, ...] = ()


class Saved(schema1.Saved, kw_only=True):
    rdcore_study: Literal[2]  # type: ignore[assignment]
    district: District | None = None
    branding: Branding
    outcomes: tuple[Outcome, ...]
    districts: tuple[schema1.District, ...] = ()
    took_part: TookPart | None = None
    budget: Budget | None = None
    equal_follow_up: bool | None = None
    link_in_pdf: bool | None = None
    address: str = ""
    reading: dict[str, tuple[str, ...]] | None = None


PARTS = (Reported, Summary, Published, TookPart, Outcome, District, Branding, Payer, Option, Budget, Saved)
