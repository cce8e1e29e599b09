"""The fields that an edit may name, so that the type checker sees each change. A test keeps them in step."""

import datetime
from typing import TypedDict

from rdcore._study.assumptions import Clustering, Design, Goal, Method, TookPart
from rdcore._study.counts import ByArm
from rdcore._study.evidence import Group, Outcome
from rdcore._study.funding import Option, Payer
from rdcore._study.recipe import Note, Reading
from rdcore._study.scenario import District
from rdcore._study.wording import Branding, Language, Layout, OutcomeWords, Paper


class ArmFields(TypedDict, total=False):
    name: str
    cost_per_person: float | None


class OutcomeFields(TypedDict, total=False):
    name: str
    singular: str
    happened: str
    period: str
    wanted: bool | None
    smallest_difference: float | None
    cost_per_case: float | None


class StudyFields(TypedDict, total=False):
    # Evidence
    outcomes: tuple[Outcome, ...]
    groups: tuple[Group, ...]
    # Recipe
    notes: tuple[Note, ...]
    reading: Reading
    # Assumptions
    goals: tuple[Goal, ...]
    design: Design
    exposure: bool
    clustering: Clustering | None
    equal_follow_up: bool | None
    picked_on_before: bool | None
    took_part: TookPart | None
    level: float
    method: Method
    headline_outcome: int
    headline_program: int
    # Wording
    arm_names: ByArm[str]
    outcome_words: tuple[OutcomeWords, ...]
    people: str
    group_noun: str
    language: Language
    references: tuple[tuple[str, str], ...]
    branding: Branding
    # Branding
    title: str
    organization: str
    note: str
    source: str
    request: str
    about: str
    contact: str
    cost_source: str
    layout: Layout
    date: datetime.date | None
    accent: str
    paper: Paper
    logo: bytes
    link_in_pdf: bool | None
    # Scenario
    costs_per_person: ByArm[float | None]
    costs_per_case: tuple[float | None, ...]
    population: int | None
    uptake: float
    years: int | None
    fixed_cost: float | None
    discount_rate: float | None
    currency: str
    whole_population: int | None
    district: District | None
    first_year: int | None
    spend: float | None
    yearly_cost: float | None
    ramp: tuple[float, ...]
    lag: int
    cashable: float
    payers: tuple[Payer, ...]
    options: tuple[Option, ...]
    # PrivacyChoice
    min_count: int
    cleared: bool
