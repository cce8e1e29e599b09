"""The newest format. Where it holds one of the Study's own parts, `forms.py` stores that by its fields.

Users hold these names and defaults, and the parts' too. A field may be added with a default; any other change
is a new format, with a step in `migrations.py`.
"""

from dataclasses import dataclass
from typing import Any

from rdcore._study import Branding, Clustering, CountRows, District, Group, Note, Option, Payer, TookPart
from rdcore._study.breakdown import Breakdown
from rdcore._study.likeness import Adjusted, Trait
from rdcore._study.published import Published
from rdcore._study.screening import Screening
from rdcore._study.series import Series
from rdcore._study.summary import Reported

FORMAT = 3
Number = int | float
# What an outcome holds of the rows behind its counts.
DETAILS = ("adjusted", "balance", "breakdowns", "screened", "nesting", "in_both")


@dataclass(kw_only=True)
class Arm:
    name: str = ""
    cost_per_person: Number | None = None


@dataclass(kw_only=True)
class Period:
    name: str = ""
    # A row for each group, holding [events, total] for each arm. The comparison is last.
    counts: CountRows


@dataclass(kw_only=True)
class Summary:
    denominator: int
    group_count: int = 1
    programs: tuple[Reported, ...]


@dataclass(kw_only=True)
class Outcome:
    kind: str
    label: str = ""
    name: str = ""
    singular: str = ""
    happened: str = ""
    period: str = ""
    wanted: bool | None = None
    cost_per_case: Number | None = None
    smallest_difference: Number | None = None
    periods: tuple[Period, ...] = ()
    series: Series | None = None
    summary: Summary | None = None
    adjusted: tuple[Adjusted, ...] = ()
    balance: tuple[tuple[Trait, ...], ...] = ()
    breakdowns: tuple[Breakdown, ...] = ()
    screened: tuple[Screening, ...] = ()
    nesting: tuple[str, ...] = ()
    in_both: CountRows = ()
    published: Published | None = None


@dataclass(kw_only=True)
class Scale:
    population: int | None = None
    uptake: Number = 1.0
    years: int | None = None
    fixed_cost: Number | None = None
    discount_rate: Number | None = None
    currency: str = "$"
    whole_population: int | None = None


@dataclass(kw_only=True)
class Budget:
    first_year: int | None = None
    spend: Number | None = None
    yearly_cost: Number | None = None
    ramp: tuple[Number, ...] = ()
    lag: int = 0
    cashable: Number = 1.0
    payers: tuple[Payer, ...] = ()
    options: tuple[Option, ...] = ()


@dataclass(kw_only=True)
class Saved:
    rdcore_study: int
    method: str
    level: Number
    min_count: int
    design: str
    language: str
    cleared: bool = False
    exposure: bool = False
    people: str = ""
    group_noun: str = ""
    references: tuple[tuple[str, str], ...] = ()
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
    districts: tuple[District, ...] = ()
    districts_subject: str = ""
    took_part: TookPart | None = None
    budget: Budget | None = None
    equal_follow_up: bool | None = None
    picked_on_before: bool | None = None
    link_in_pdf: bool | None = None
    address: str = ""
    edition: str = ""
    senders: tuple[str, ...] | None = None
    reading: dict[str, tuple[str, ...]] | None = None
    earlier: tuple[Any, ...] = ()  # each is a Saved, with no earlier ones of its own
