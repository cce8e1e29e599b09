"""Made-up client lists, and the shortest way to their figures."""

import random

import pandas as pd

import rdcore
from tests.files import DATA

CLIENTS = DATA / "people" / "clients.csv"
NEXT_QUARTER = DATA / "people" / "clients_next_quarter.csv"
WITHIN_A_YEAR = {
    "outcome": "First Rearrest Date",
    "start_date": "Enrollment Date",
    "window": "12 months",
    "as_of": "2026-09-30",
}
TRAITS = ["Risk Score", "Prior Arrests", "Age", "Sex"]
ARMS = {"arm": "Arm", "program": "Program", "comparison": "Control"}


def finding(source, **keywords):
    return rdcore.to_dict(rdcore.analyze(rdcore.read_data(source, **keywords)))["findings"][0]


def notices(source, **keywords):
    return " ".join(rdcore.to_dict(rdcore.analyze(rdcore.read_data(source, **keywords)))["notices"])


def counts(part):
    return [part[arm][each] for arm in ("program", "comparison") for each in ("events", "total")]


def text(header, *rows):
    return "\n".join([header, *rows, ""])


def voluntary(size=1_200, seed=1):
    """People whose score raises their risk and keeps them from joining. The program does nothing."""
    chance = random.Random(seed)
    rows = []
    for number in range(size):
        score, site = chance.randrange(50), chance.choice("ABCD")
        joined = chance.random() < 0.75 - score / 100 - 0.15 * (site == "A")
        fell = chance.random() < 0.1 + score / 100 + 0.1 * (site == "A")
        arm, region = "Program" if joined else "Control", "North" if site in "AB" else "South"
        rows.append((f"P{number}", arm, "Yes" if fell else "No", score, site, region, chance.choice("FM")))
    return pd.DataFrame(rows, columns=["Client ID", "Arm", "Fell", "Score", "Site", "Region", "Sex"])


def tallied(frame):
    """The four counts, by pandas."""
    arms = (frame[frame.Arm == arm] for arm in ("Program", "Control"))
    return [number for arm in arms for number in (int((arm.Fell == "Yes").sum()), len(arm))]
