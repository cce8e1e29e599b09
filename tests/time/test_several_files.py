"""Small made-up lists, counted by hand."""

import pandas as pd
import pytest

import rdcore
from rdcore import InputError
from tests.files import DATA
from tests.helpers import document_of, finding, text_of
from tests.reading.summary import answered, message, notes, overall, read

ROSTER = "Client ID,Group,Start\n" + "".join(
    f"{number:04},{'Program' if number <= 4 else 'Comparison'},2023-01-15\n" for number in range(1, 9)
)
# 1 has two events inside the window, 2 has one before it, 3 one after it, and 99 is nobody.
EVENTS = """Arrests of 2022 to 2024

Person,Arrest Date,Level
1,2023-02-20,Minor
1.0,2023-03-20,Major
2,2022-11-20,Major
3,2024-06-20,Major
 5 ,2023-05-20,Minor
6,2023-01-15,Major
99,not a date,Major
Source: made up,,"""
DATED = {
    "id": "Client ID",
    "join_id": "Person",
    "outcome": "Arrest Date",
    "start_date": "Start",
    "window": "12 months",
    "as_of": "2024-07-01",
}


def joined(events=EVENTS, roster=ROSTER, **keywords):
    return read(roster.encode(), join={"arrests.csv": events.encode()}, **DATED | keywords)


def test_only_events_inside_the_window_count_and_nobody_is_added_or_dropped():
    study = joined()
    assert overall(study) == [1, 4, 2, 4]
    assert notes(study)["joined"] == (1, "arrests", "Person")
    matches = [(each.names[1], each.count) for each in study.recipe.notes if each.kind == "matched"]
    assert matches == [("Program", 3), ("Comparison", 2)]


def test_one_arms_matches_can_be_withheld_while_the_others_are_given():
    roster = "Client ID,Group,Start\n" + "".join(
        f"{number},{'Program' if number <= 100 else 'Comparison'},2023-01-15\n" for number in range(1, 201)
    )
    # 3 participants, and 20 others, were arrested only after the window.
    inside, late = [*range(1, 31), *range(101, 141)], [*range(31, 34), *range(141, 161)]
    rows = [f"{each},2023-03-20\n" for each in inside] + [f"{each},2024-06-20\n" for each in late]
    study = joined("Person,Arrest Date\n" + "".join(rows), roster, min_count=11)
    assert (
        "For any group where it could give away a small count, the number with a row in a joined file is "
        "not given. Of 100 in “Comparison”, 60 had a row in “arrests” and 40 had none."
    ) in text_of(document_of(study), "data")


def test_a_filter_picks_events_and_never_people():
    assert overall(joined(where="Level=Major")) == [1, 4, 1, 4]


def test_a_filter_on_a_file_of_traits_picks_people():
    traits = "Client ID,Sex\n" + "".join(f"{number},{'FM'[number % 2]}\n" for number in range(1, 9))
    files = {"arrests.csv": EVENTS.encode(), "traits.csv": traits.encode()}
    assert overall(read(ROSTER.encode(), join=files, where="Sex=M", **DATED)) == [1, 2, 1, 2]


@pytest.mark.parametrize(
    ("where", "counts"), [("Earlier events=0", [1, 3, 2, 3]), ("earlier events>=1", [0, 1, 0, 1])]
)
def test_a_filter_on_earlier_events_picks_people(where, counts):
    study = joined(EVENTS.replace("99,not a date", "7,2023-01-14"), where=where)
    assert overall(study) == counts
    assert notes(study)["filtered"][0] == 8 - counts[1] - counts[3]


def test_a_filter_on_earlier_events_is_refused_where_there_are_none():
    with pytest.raises(InputError, match="needs a file of events, with some from before"):
        joined(EVENTS.replace("2022-11-20", "2023-11-20"), where="Earlier events=0")


def test_earlier_events_are_the_different_days_before_the_start():
    events = EVENTS + "\n2,2022-11-20,Minor\n2,2021-01-20,Minor\n7,2023-01-14,Minor"
    (by_earlier,) = finding(joined(events, breakdown="earlier events"))["breakdowns"]
    sizes = {
        each["name"]: (each["program"]["total"], each["comparison"]["total"]) for each in by_earlier["levels"]
    }
    assert sizes == {"0": (3, 3), "1": (0, 1), "2": (1, 0)}


def test_a_bad_date_is_named_in_its_own_file():
    with pytest.raises(InputError, match="In “arrests”, row 4, column B “Arrest Date”"):
        joined(EVENTS.replace("2023-02-20", "2023-02-30"))


def test_someone_with_no_id_is_not_taken_to_have_had_no_event():
    study = joined(roster=ROSTER + ",Program,2023-01-15\n")
    assert (overall(study), notes(study)["no_id"]) == ([1, 4, 2, 4], (1,))


def test_the_event_that_brought_people_in_is_asked_about():
    roster = "Client ID,Group,Start\n" + "".join(
        f"{990 + n},{('Program', 'Comparison')[n % 2]},2023-01-15\n" for n in range(40)
    )
    days = [(n, "2023-01-15") for n in range(40)] + [(n, "2023-03-01") for n in (0, 1, 3, 13, 15)]
    # A spreadsheet has put commas in the longer IDs.
    events = "Person,Arrest Date\n" + "".join(f'"{990 + n:,}",{day}\n' for n, day in days)
    with pytest.raises(InputError, match="40 people have a date in “Arrest Date” on the very day"):
        joined(events, roster)
    assert overall(joined(events, roster, start_day="earlier")) == [1, 20, 4, 20]
    assert overall(joined(events, roster, start_day="counted")) == [20, 20, 20, 20]


def test_ruined_ids_are_refused():
    with pytest.raises(InputError, match=r"4\.10233E\+11"):
        joined(EVENTS + "\n4.10233E+11,2023-02-20,Minor")


def test_an_arm_that_the_other_file_does_not_cover_is_asked_about():
    roster = "Client ID,Group,Start\n" + "".join(
        f"{'X' * (n % 2)}{100 + n},{('Program', 'Comparison')[n % 2]},2023-01-15\n" for n in range(100)
    )
    events = "Person,Arrest Date\n" + "".join(f"{100 + n},2023-02-20\n" for n in range(100))
    with pytest.raises(InputError, match="Hardly anybody of “Comparison”"):
        joined(events, roster, id_letters="keep")


def test_no_row_is_a_blank_in_a_column_that_is_no_date():
    answers = pd.DataFrame({"Client ID": [1, 2, 5, 6, 7], "Employed": ["Yes", "No", "Yes", "Yes", "No"]})
    assert "is blank in 3 rows" in message(ROSTER, join=answers)
    assert overall(answered(ROSTER, "That it is not known", join=answers)) == [1, 2, 2, 3]
    assert overall(answered(ROSTER, "That it did not", join=answers)) == [1, 4, 2, 4]


JOINERS = "Client ID,Housed\n1,Yes\n2,Yes\n3,No\n"
ELIGIBLE = "client id;housed\n001;No\n4;Yes\n5;No\n6;No\n"


def stacked(eligible=ELIGIBLE, **keywords):
    return {"add": {"eligible.csv": eligible.encode()}, "arm": "File", "comparison": "eligible"} | keywords


def test_people_on_both_lists_are_asked_about():
    assert "--in-both program" in message(JOINERS, **stacked())
    assert overall(read(JOINERS.encode(), **stacked(in_both="program"))) == [2, 3, 1, 3]
    assert overall(read(JOINERS.encode(), **stacked(in_both="skip"))) == [1, 2, 1, 3]
    assert overall(answered(JOINERS, "They are different", **stacked())) == [2, 3, 1, 4]


def test_a_column_under_another_name_is_asked_about_and_never_left_blank():
    other = stacked(ELIGIBLE.replace("housed", "Has a lease"), in_both="program", outcome="Housed")
    assert "“eligible” has no column “Housed”" in message(JOINERS, **other)
    assert overall(answered(JOINERS, "Has a lease", **other)) == [2, 3, 1, 3]


FOLDER = DATA / "time"


@pytest.fixture
def next_quarter(tmp_path):
    for name in ("participants", "eligible", "events"):
        (tmp_path / f"{name} Q4.csv").write_bytes((FOLDER / f"{name}.csv").read_bytes())
    return [tmp_path / f"{name} Q4.csv" for name in ("participants", "eligible", "events")]


def test_an_update_takes_each_file_by_its_role_whatever_it_is_called(next_quarter):
    others = {"add": FOLDER / "eligible.csv", "join": FOLDER / "events.csv", "in_both": "program"}
    study = read(FOLDER / "participants.csv", **others, window="12 months", as_of="2026-06-30", accept=True)
    first, eligible, events = next_quarter
    with pytest.raises(InputError, match=r"also read “eligible\.csv”, for more people"):
        rdcore.update_study(study, first, as_of="2026-09-30")
    with pytest.raises(InputError, match="another role"):
        rdcore.update_study(study, FOLDER / "eligible.csv", add=FOLDER / "participants.csv", join=events)
    newer = rdcore.update_study(study, first, add=eligible, join=events, as_of="2026-09-30")
    assert overall(newer) == [335, 1417, 942, 2574]


def with_a_thin_roster(eligible, **keywords):
    roster = "Client ID,Coach\n1,A\n2,B\n3,A\n4,B\n"
    named = {
        "add": {"eligible.csv": eligible.encode()},
        "arm": "File",
        "program": "First file",
        "in_both": "program",
    }
    return joined(**{"roster": roster} | named | keywords)


def test_a_roster_of_ids_alone_takes_its_dates_and_traits_from_the_list_of_everyone():
    eligible = "Client ID,Start,Sex\n" + "".join(f"{n:03},2023-01-15,{'FM'[n % 2]}\n" for n in range(1, 9))
    study = with_a_thin_roster(eligible, breakdown="Sex", start_day="counted")
    assert overall(study) == [1, 4, 2, 4]
    levels = finding(study)["breakdowns"][0]["levels"]
    assert [(each["name"], each["program"]["total"]) for each in levels] == [("F", 2), ("M", 2)]


def test_a_roster_whose_people_are_on_no_other_list_must_have_its_own_dates():
    eligible = "Client ID,Start\n" + "".join(f"{n},2023-01-15\n" for n in range(5, 9))
    with pytest.raises(InputError, match="has no column “Start”"):
        with_a_thin_roster(eligible)


def test_a_rosters_own_date_is_asked_about_and_can_stand_for_the_start():
    roster = "Client ID,Released\n" + "".join(f"{n},2023-01-15\n" for n in range(1, 5))
    eligible = "Client ID,Start\n" + "".join(f"{n},2023-01-15\n" for n in range(1, 9))
    with pytest.raises(InputError, match="take it from the other list"):
        with_a_thin_roster(eligible, roster=roster)
    for answer in ("Released=Start", "=Start"):
        assert overall(with_a_thin_roster(eligible, roster=roster, same_column=answer)) == [1, 4, 2, 4]


def test_an_id_in_full_width_digits_is_the_same_person():
    assert overall(joined(EVENTS.replace(" 5 ,", "０５,"))) == [1, 4, 2, 4]
