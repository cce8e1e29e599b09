"""Several outcomes, curves, deaths and pairs, against statsmodels or a count by hand."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from statsmodels.duration.survfunc import SurvfuncRight

import rdcore
from rdcore import InputError
from rdcore._analysis import release
from rdcore._render import FORMATS
from rdcore._report.document import Exhibit
from rdcore._report.exploration import exploration
from tests.files import CASES, input_file
from tests.helpers import document_of, exported, finding, pages_of, pdf_of, text_of
from tests.reading.summary import message, notes, overall, read

DATED = {"start_date": "Start", "window": "12 months", "as_of": "2024-06-30"}
MIXED = """ID,Group,Start,Rearrest Date,Conviction Date,Employed,ER visits
1,Program,2023-01-15,2023-03-20,,Yes,0
2,Program,2023-01-15,,,No,2
3,Program,2024-05-15,,,Yes,1
4,Comparison,2023-01-15,2023-02-20,2023-09-20,No,3
5,Comparison,2023-01-15,2023-02-20,2024-03-20,No,0"""


def test_each_outcome_has_its_own_rule_and_its_own_people():
    outcomes = ["Rearrest Date", "Conviction Date", "Employed", "ER visits"]
    assert "--event-when" in message(MIXED, outcome=outcomes, **DATED)
    study = read(MIXED.encode(), outcome=outcomes, event_when=">=2", wanted="Employed", **DATED)
    assert [overall(study, at) for at in range(4)] == [[1, 2, 2, 2], [0, 2, 1, 2], [2, 3, 0, 2], [1, 3, 1, 2]]
    assert [each.period for each in study.wording.outcome_words] == ["12 months", "12 months", "", ""]
    assert "blank" not in notes(study)


def test_page_one_says_how_the_other_outcomes_came_out():
    counts = [["60/400", "100/400"], ["90/400", "50/400"], ["50/400", "52/400"]]
    study = read(counts=counts, outcome_name=["arrests", "overdoses", "evictions"], bad_outcome=True)
    assert "Clearly worse: Overdoses. Not clear: Evictions." in text_of(document_of(study), "flags")


def test_times_in_weeks_give_the_published_curves_and_end_at_the_longest():
    path = input_file("real_rossi_recidivism.csv")
    keywords = {"arm": "fin", "program": "yes", "outcome": "arrest", "event": 1, "follow_up": "week"}
    study = read(path, **keywords, window=["12 months", "6 months"])
    year, half = finding(study)["over_time"]
    # Nobody was lost in this trial, so these are plain shares.
    frame = pd.read_csv(path)
    early = ((frame["week"] <= 26) & (frame["arrest"] == 1)).groupby(frame["fin"]).mean()
    assert (year["days"], year["program_risk"]) == (364, pytest.approx(48 / 216))
    assert (half["program_risk"], half["comparison_risk"]) == pytest.approx((early["yes"], early["no"]))
    assert year["risk_difference"]["low"] == pytest.approx(rdcore.risk_difference(48, 216, 66, 216).low)


def timed_list(people=900, seed=1, ratio=0.6):
    chance = np.random.default_rng(seed)
    treated = np.arange(people) % 2 == 0
    event, last = chance.exponential(np.where(treated, 900 / ratio, 900)), chance.uniform(30, 1_000, people)
    return pd.DataFrame(
        {
            "Group": np.where(treated, "Program", "Comparison"),
            "Days": np.ceil(np.minimum(event, last)).astype(int),
            "Relapsed": np.where(event <= last, "Yes", "No"),
            "Sex": chance.choice(["F", "M"], people),
        }
    )


TIMED = {"outcome": "Relapsed", "follow_up": "Days", "bad_outcome": True}
WINDOWS = ["12 months", "6 months", "24 months", "36 months"]


def kaplan_meier(frame, day):
    curve = SurvfuncRight(frame["Days"], frame["Relapsed"] == "Yes")
    at = np.searchsorted(curve.surv_times, day, side="right") - 1
    return 1 - curve.surv_prob[at], curve.surv_prob_se[at]


def test_the_risks_and_their_error_are_kaplan_meiers_and_greenwoods():
    frame = timed_list()
    found = finding(read(frame, **TIMED, window=WINDOWS, breakdown="Sex"))
    (p1, e1), (p0, e0) = (
        kaplan_meier(frame[frame["Group"] == arm], 365) for arm in ("Program", "Comparison")
    )
    assert (found["program_risk"], found["comparison_risk"]) == pytest.approx((p1, p0))
    assert found["standard_error"] == pytest.approx(np.hypot(e1, e0))
    assert found["over_time"][3]["risk_difference"] is None  # nobody was seen for three years
    women = next(each for each in found["breakdowns"][0]["levels"] if each["name"] == "F")
    assert women["program_risk"] == pytest.approx(
        kaplan_meier(frame.query("Group == 'Program' and Sex == 'F'"), 365)[0]
    )


@pytest.mark.parametrize(("seen", "story"), [(0, "was still there"), (300, "had turned round")])
def test_a_gap_at_a_later_window_is_conditional_since_loss_is_not_checked_there(seen, story):
    # Nobody is lost in the first year: 10% against 30%. On day 400, 300 participants are lost or relapse.
    rows = [("Program", 100, "Yes")] * 50 + [("Program", 400, "No")] * (300 - seen)
    rows += [("Program", 400, "Yes")] * seen + [("Program", 800, "No")] * 150
    rows += [("Comparison", 100, "Yes")] * 150 + [("Comparison", 800, "No")] * 350
    frame = pd.DataFrame(rows, columns=["Group", "Days", "Relapsed"])
    study = read(frame, **TIMED, window=["12 months", "24 months"], design="randomized")
    assert finding(study)["evidence"]["grade"] == "strong"
    first, second, *_ = pages_of(pdf_of(study))
    assert re.search(r"24 months[^.]*, if those no longer followed fared like the rest\.", first)
    assert re.search(f"{story}[^.]*, if those no longer", second)
    assert "checked only within 12 months" in second


@pytest.mark.parametrize(
    ("options", "word"), [({}, "allowing for time seen"), ({"adjust_for": "Sex"}, "weighted")]
)
def test_a_rate_over_time_is_called_weighted_only_where_people_were_weighted(options, word):
    study = rdcore.read_data(timed_list(), **TIMED, window="24 months", breakdown="Sex", **options)
    results, document = rdcore.analyze(study), document_of(study)
    explored = exploration(results, results.headline.breakdowns[0]).table
    cells = [cell for row in explored.rows for cell in row[2:4]]
    cells += document.find(Exhibit, "breakdown")[0].table.rows[-1][1:3]
    assert all(f" {word} (" in cell for cell in cells)


def test_a_headline_that_too_few_reached_is_refused():
    with pytest.raises(InputError, match="fewer than 10 people were followed for 36 months"):
        read(timed_list(), **TIMED, window="36 months")


def test_a_time_with_no_unit_is_asked_about():
    assert "--time-unit days" in message(
        timed_list().rename(columns={"Days": "T"}), **TIMED | {"follow_up": "T"}
    )


def test_a_later_window_that_went_the_other_way_is_on_page_one():
    rows = [("Program", 500, "Yes")] * 150 + [("Program", 800, "No")] * 150
    rows += [("Comparison", 100, "Yes")] * 60 + [("Comparison", 800, "No")] * 240
    study = read(pd.DataFrame(rows, columns=["Group", "Days", "Relapsed"]), **TIMED, window=WINDOWS[::2])
    assert "Within 24 months, the program group had 30 more cases in 100" in text_of(
        document_of(study), "flags"
    )


def test_a_curve_waits_for_the_choice_and_no_step_of_a_protected_one_is_small():
    frame = timed_list()
    study = read(frame, **TIMED, window=["12 months", "54 weeks", "6 months"])
    with pytest.raises(InputError, match="curve"):
        rdcore.share_link(study, "https://example.org")
    (fit,) = release(read(study, min_count=11)).study.evidence.outcomes[0].adjusted
    days = [0, *(each.day for each in fit.curve.moments)]
    assert len(days) > 3
    assert [each.name for each in fit.curve.windows] == ["12 months", "6 months"]
    assert not any(each.events for each in fit.curve.moments)
    for _, arm in frame[frame["Relapsed"] == "Yes"].groupby("Group"):
        steps = np.diff([(arm["Days"] <= day).sum() for day in days])
        assert not ((steps > 0) & (steps < 11)).any()


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_curve_reaches_every_export(language):
    study = read(timed_list(), **TIMED, window=WINDOWS, min_count=11, population=500, language=language)
    files = {name: exported(name, study) for name in FORMATS}
    heading = {"en": "Still followed", "es": "Aún en seguimiento"}[language]
    assert heading in files["html"].decode()
    sheet = pd.read_excel(io.BytesIO(files["xlsx"]), "Over time", engine="calamine")
    assert set(sheet["window"].dropna()) >= {"12 months", "24 months"}
    assert re.search("count only the first 12 months|solo cuentan", text_of(document_of(study), "limits"))


DEATHS = """ID,Group,Start,Event Date,Died,Last seen
1,Program,2023-01-15,,2023-03-20,2023-03-20
2,Program,2023-01-15,2023-02-20,2023-03-20,2023-03-20
3,Program,2023-01-15,,,
4,Comparison,2023-01-15,,2024-03-20,
5,Comparison,2023-01-15,2023-02-20,,"""


def test_a_death_counts_as_an_unwanted_outcome_and_ends_the_chance_of_a_wanted_one():
    keywords = DATED | {"outcome": "Event Date", "death_date": "Died"}
    assert "--bad-outcome" in message(DEATHS, **keywords)
    unwanted = read(DEATHS.encode(), **keywords, bad_outcome=True, outcome_name="readmissions")
    assert overall(unwanted) == [2, 3, 1, 2]
    assert "readmissions or deaths" in " ".join(pages_of(pdf_of(unwanted)))
    wanted = finding(read(DEATHS.encode(), **keywords, end_date="Last seen", good_outcome=True))
    assert wanted["program_risk"] == pytest.approx(1 / 3)  # as an end date, the death would make it 1 in 2
    with pytest.raises(InputError, match="read the file again"):
        read(unwanted, good_outcome=True)


def test_the_same_people_before_and_after_count_once_with_tangos_interval():
    study = read(CASES / "same_people_before_after.csv", bad_outcome=True)
    found = finding(study)
    assert [found["risk_difference"][end] for end in ("value", "low", "high")] == pytest.approx(
        [-0.06, -0.10556, -0.02399], abs=1e-5
    )
    assert "the same 200 people" in text_of(document_of(study), "sure")
    # The range would give back the 2 who came to have the outcome.
    assert rdcore.analyze(read(study, min_count=11)).privacy == "withheld"


def test_two_samples_that_share_a_few_people_stay_two_samples():
    rows = [f"{n},Before,{'Yes' if n % 2 else 'No'}" for n in range(100, 200)]
    rows += [f"{n},After,{'Yes' if n % 4 == 0 else 'No'}" for n in range(190, 290)]
    found = finding(read("\n".join(["Client ID,Period,Homeless", *rows]).encode()))
    assert found["risk_difference"]["low"] == pytest.approx(rdcore.risk_difference(25, 100, 50, 100).low)
