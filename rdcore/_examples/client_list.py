"""A made-up client list for a voluntary program. Those at lower risk join more often, as is usual."""

import datetime
import math
import random
from functools import cache

from rdcore._study import Study
from rdcore._study.edits import with_arm, with_fields, with_outcome

NAME = "made-up-clients.csv"
LABEL = "Housing support: a client list"
ABOUT = "Made up. A voluntary program, with dates."
CHOICES = {"start_date": "Intake Date", "window": "12 months", "as_of": "2026-06-30", "group": ""}

_HEADER = (
    "Client ID,Intake Date,Service,County,Age,Household,Prior Shelter Stays,Need Score,Shelter Return Date"
)
_COUNTIES = ("Ashford", "Ashford", "Bellmont", "Bellmont", "Carrow", "Deerfield", "Elmhaven", "Foxridge")
_FIRST_DAY, _EXPORTED = datetime.date(2021, 7, 1), datetime.date(2026, 6, 30)
_CLIENTS = 4_800
_TRUE_EFFECT = -0.3  # on the log odds of a return within a year


def _chance(log_odds: float) -> float:
    return 1 / (1 + math.exp(-log_odds))


def _row(number: int, draw: "random.Random") -> str:
    # Only `random()` is promised to give the same numbers in every version of Python.
    def below(limit: int) -> int:
        return int(draw.random() * limit)

    intake = _FIRST_DAY + datetime.timedelta(number * (_EXPORTED - _FIRST_DAY).days // _CLIENTS)
    age, is_family, stays = (
        18 + below(25) + below(30),
        draw.random() < 0.35,
        int(-1.6 * math.log(1 - draw.random())),
    )
    need = 4 + below(7) + below(7) + min(stays, 5)
    joined = draw.random() < _chance(-0.3 - 0.13 * (need - 11) - 0.12 * stays + 0.5 * is_family)
    risk = _chance(-1 + 0.15 * (need - 11) + 0.18 * stays - 0.4 * is_family + _TRUE_EFFECT * joined)
    days = 1 + int(365 * math.log(1 - draw.random()) / math.log(1 - risk))
    returned = intake + datetime.timedelta(days) if days <= (_EXPORTED - intake).days else ""
    service, household = (
        "Housing support" if joined else "Usual services",
        "Family" if is_family else "Single adult",
    )
    cells = (
        f"H{10_000 + number}",
        intake,
        service,
        _COUNTIES[below(len(_COUNTIES))],
        age,
        household,
        stays,
        need,
        returned,
    )
    return ",".join(map(str, cells))


@cache
def data() -> bytes:
    draw = random.Random(2021)
    return "\n".join([_HEADER, *(_row(number, draw) for number in range(_CLIENTS)), ""]).encode()


def worded(study: Study) -> Study:
    """The list's study, with the words and costs that its manager would give it."""
    study = with_outcome(study, 0, name="returns to shelter", wanted=False, cost_per_case=21_000)
    return with_fields(
        with_arm(study, 0, cost_per_person=1_900),
        people="clients",
        title="Housing support after a shelter stay",
        source="Made-up data for illustration",
        organization="A made-up example",
        design="observational",
        population=1_200,
        years=1,
        cleared=True,
    )
