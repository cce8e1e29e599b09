"""Made-up programs that do nothing, each unfair in a way that an average or a header does not show."""

import numpy as np
import pandas as pd
import pytest

import rdcore
from rdcore._analysis.fairness import loss_extent
from rdcore._study import Cells, Count
from tests.people.lists import ARMS, finding, voluntary

SIZE = 1_500
FELL = {**ARMS, "outcome": "Fell", "bad_outcome": True}
DATED = {**FELL, "start_date": "Start", "window": "12 months", "as_of": "2025-12-31", "design": "randomized"}


def listed(joins, risk, **columns):
    chance = np.random.default_rng(2)
    arm = np.where(chance.random(SIZE) < joins, "Program", "Control")
    return pd.DataFrame({"Arm": arm, "Fell": np.where(chance.random(SIZE) < risk, "Yes", "No"), **columns})


def dated():
    chance = np.random.default_rng(3)
    start = np.datetime64("2021-01-01") + chance.integers(0, 1_400, SIZE)
    fell = start + chance.exponential(600, SIZE).astype(int)
    dates = np.where(fell <= np.datetime64(DATED["as_of"]), fell.astype(str), "")
    return listed(0.5, 0).assign(Start=start.astype(str), Fell=dates)


def statuses(source, **keywords):
    return {each["id"]: each["status"] for each in finding(source, **keywords)["evidence"]["checks"]}


_AT = np.arange(SIZE)
_IS_MARKED = _AT % 3 == 0


@pytest.mark.parametrize(
    "column",
    [
        np.where(_IS_MARKED, np.nan, _AT % 50),
        np.where(_IS_MARKED, "", np.where(_AT % 2, "Own", "Rent")),
        np.where(_IS_MARKED, "X", ""),
        np.where(_IS_MARKED, np.where(_AT % 2, 20, 60), 40) + _AT % 11,
    ],
    ids=["blank numbers", "blank labels", "a single mark", "the young and the old"],
)
def test_a_gap_that_averages_hide_is_asked_about_and_can_be_allowed_for(column):
    people = listed(0.6 - 0.4 * _IS_MARKED, 0.3 + 0.4 * _IS_MARKED, Item=column)
    assert statuses(people, **FELL)["alike"] == "open"
    assert finding(people, **FELL, adjust_for="Item")["verdict"] == "unclear"


def test_a_column_that_is_filled_only_after_the_outcome_is_not_asked_about():
    people = listed(0.5, 0.0)
    people.loc[(_AT % 10 < 5) | ((people.Arm == "Control") & (_AT % 10 < 8)), "Fell"] = "Yes"
    people["Item"] = np.where(people.Fell == "Yes", np.where(_AT % 7 < 3, "Home", "Street"), "")
    assert statuses(people, **FELL)["alike"] == "passed"


def test_with_nobody_alike_the_check_fails_and_the_recorded_gap_stands():
    people = voluntary().assign(Band=lambda p: p.Score + 100 * (p.Arm == "Program"))
    found = finding(people, **FELL, adjust_for=["Sex", "Band"])
    risks = (people.Fell == "Yes").groupby(people.Arm).mean()
    assert found["risk_difference"]["value"] == pytest.approx(risks["Program"] - risks["Control"])
    assert {"id": "alike", "status": "failed", "columns": ["Band"]} in found["evidence"]["checks"]


@pytest.mark.parametrize(
    ("answer", "status"),
    [({}, "open"), ({"after_entry": "Code"}, "failed"), ({"adjust_for": "Code"}, "passed")],
)
def test_a_filter_that_thins_one_arm_is_asked_about(answer, status):
    people = listed(0.5, 0.4)
    people["Code"] = np.where((people.Arm == "Program") & _IS_MARKED, "B", "A")
    study = rdcore.read_data(people, **FELL, where="Code=A", design="randomized", cleared=True, **answer)
    assert (
        statuses(study)["who"] == statuses(rdcore.share_link(study, "https://example.org"))["who"] == status
    )


def test_a_filter_that_thins_both_arms_alike_is_not():
    people = listed(0.5, 0.4, Code=np.where(_IS_MARKED, "B", "A"))
    assert statuses(people, **FELL, where="Code=A", design="randomized")["who"] == "passed"


def test_dropouts_under_a_label_of_their_own_must_be_counted():
    people = listed(0.5, 0.4, Item=_AT % 2)
    people.loc[(people.Arm == "Program") & _IS_MARKED, "Arm"] = "Dropped out"
    assert statuses(people, **FELL, design="randomized")["who"] == "failed"
    assert statuses(people, **FELL, design="randomized", same_arm="Dropped out=Program")["who"] == "passed"


def test_dates_alone_cannot_show_loss_but_a_missing_start_is_one():
    people = dated()
    assert statuses(people, **DATED)["loss"] == "no_data"
    people.loc[(people.Arm == "Program") & _IS_MARKED, "Start"] = ""
    assert statuses(people, **DATED)["loss"] == "failed"


@pytest.mark.parametrize(
    ("comparison", "is_curve", "extent"),
    [(0.41, False, "past_optimistic"), (0.46, False, "past_cautious"), (0.46, True, "past_optimistic")],
)
def test_the_worst_case_for_loss_must_still_be_beyond_chance(comparison, is_curve, extent):
    # At worst the program's risk is 0.8 × 0.25 + 0.2 = 0.40, or 0.45 on a curve. Chance is about 0.043.
    lost = Cells(Count(200, 1_000), Count(0, 1_000))
    assert loss_extent(lost, Cells(0.25, comparison), is_curve=is_curve) == extent


def test_no_suggested_answer_states_a_direction():
    with pytest.raises(rdcore.InputError) as asked:
        rdcore.read_data(dated().assign(Arm=lambda p: (p.Arm == "Program") + 1))
    assert "bad_outcome" not in str(asked.value)


def test_a_later_start_on_the_roster_is_mended_by_one_answer():
    eligible = dated().assign(**{"Client ID": _AT + 1_000})
    roster = eligible.query("Arm == 'Program'").drop(columns="Arm")
    roster["Start"] = (roster.Start.to_numpy("datetime64[D]") + 150).astype(str)
    lists = {"add": {"eligible.csv": eligible.drop(columns="Arm")}, "in_both": "program", "id": "Client ID"}
    keywords = (
        DATED | lists | {"arm": "File", "program": "First file", "comparison": "eligible", "design": None}
    )
    assert statuses(roster, **keywords)["same_clock"] == "open"
    assert "open" not in statuses(roster, **keywords, joined_date="Start", joined_within="150 days").values()


@pytest.mark.parametrize(("header", "status"), [("Office", "passed"), ("Race", "no_data")])
def test_only_a_column_of_places_can_pass_the_check_of_places(header, status):
    people = listed(0.5, 0.3, **{header: np.array(["A", "B", "C"])[_AT % 3]})
    assert statuses(people, **FELL)["sites"] == status
