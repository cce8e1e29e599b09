"""What a joined file can get wrong in silence. The made-up people's counts follow from their numbers."""

import datetime
import io

import pandas as pd
import pytest

from rdcore import InputError
from rdcore._report import note_lines
from tests.reading.summary import answered, groups, message, overall, read

# 600 people start a day and a half apart. Every second takes part, and every fifth has an event on day 40.
PEOPLE = pd.DataFrame({"Client ID": range(10_001, 10_601)})
PEOPLE["Group"] = ["Program", "Comparison"] * 300
PEOPLE["Start"] = [datetime.date(2022, 1, 1) + datetime.timedelta(at * 3 // 2) for at in range(600)]
EVENTS = PEOPLE[::5].assign(**{"Arrest date": lambda own: own["Start"] + datetime.timedelta(40)})
EVENTS = EVENTS[["Client ID", "Arrest date"]].sample(frac=1, random_state=1)
COUNTS = [60, 300, 60, 300]
WINDOW = {"window": "12 months", "as_of": "2025-09-30", "records_complete": True}


def csv(frame):
    return frame.to_csv(index=False).encode()


def joining(*frames, **keywords):
    return {"join": {f"file{at}.csv": csv(each) for at, each in enumerate(frames)}} | WINDOW | keywords


@pytest.mark.parametrize("header", ["County", "Hospital", "Arresting agency"])
def test_the_place_of_an_event_never_groups_people(header):
    events = EVENTS.assign(**{header: ["Alder", "Birch"] * 60})
    assert list(groups(read(csv(PEOPLE), **joining(events))).values()) == [COUNTS]
    for role in ("group", "adjust_for", "breakdown", "cluster"):
        assert "only those with an event have it" in message(csv(PEOPLE), **joining(events, **{role: header}))


def test_row_numbers_are_not_taken_for_ids():
    people, events = (
        each.rename(columns={"Client ID": "Case number"}).assign(ID=range(1, len(each) + 1))
        for each in (PEOPLE, EVENTS)
    )
    assert "Which columns hold the same IDs" in message(csv(people), **joining(events))
    assert overall(read(csv(people), **joining(events, accept=True))) == COUNTS


@pytest.mark.parametrize("header", ["Arrest date", "Booked on"])
def test_a_second_file_of_events_counts_only_if_the_user_says_so(header):
    """Each file has every other event, and a few people have a second row."""
    first, second = (pd.concat([own, own[:3]]) for own in (EVENTS[::2], EVENTS[1::2]))
    keywords = joining(first, second.rename(columns={"Arrest date": header}), outcome="Arrest date")
    assert overall(answered(csv(PEOPLE), "Yes", **keywords)) == COUNTS
    assert sum(overall(answered(csv(PEOPLE), "No: it is something", **keywords))[::2]) == 60


def test_a_filter_on_one_file_of_events_is_asked_about_for_the_other():
    first, second = (
        EVENTS[:60].assign(Level=["Felony", "Minor"] * 30),
        EVENTS[60:].assign(Class=["F", "M"] * 30),
    )
    both = {"outcome": "Arrest date", "same_event": "Arrest date (joined 2)", "where": "Level=Felony"}
    for answer, events in (("Those where Class is F", 60), ("All of them", 90)):
        assert sum(overall(answered(csv(PEOPLE), answer, **joining(first, second, **both)))[::2]) == events


def test_a_file_of_events_that_stops_is_not_hidden_by_another():
    every = PEOPLE.assign(**{"Arrest date": PEOPLE["Start"] + datetime.timedelta(40)})[EVENTS.columns]
    both = {"outcome": "Arrest date", "same_event": "Arrest date (joined 2)", "records_complete": False}
    assert overall(read(csv(PEOPLE), **joining(every[::3], every[1::3], **both))) == [200, 300, 200, 300]
    assert "events missing?" in message(csv(PEOPLE), **joining(every[::3], every[1:300:3], **both))
    both["outcome"] = ["Employed", "Arrest date"]
    people = PEOPLE.assign(Employed=["Yes", "No", "No"] * 200)
    assert "events missing?" in message(csv(people), **joining(every[::3], every[1:300:3], **both))


def test_numbered_columns_of_dates_are_one_outcome():
    dates = PEOPLE.merge(EVENTS, how="left").pop("Arrest date")
    people = PEOPLE.assign(
        **{f"Arrest {n + 1} Date": dates.where(dates.index % 4 // 2 == n) for n in range(2)}
    )
    assert overall(answered(csv(people), "Yes", outcome="Arrest 2 Date", **WINDOW)) == COUNTS


def test_events_under_an_id_that_is_written_once():
    before = EVENTS.assign(**{"Arrest date": datetime.date(2021, 5, 20)})
    events = pd.concat([before, EVENTS.assign(**{"Client ID": ""})]).sort_index(kind="stable")
    events = pd.concat([events, before[:90].assign(**{"Client ID": range(20_000, 20_090)})])
    assert overall(answered(csv(PEOPLE), "The person's above", **joining(events))) == COUNTS


def test_a_place_whose_people_match_nothing_is_named():
    people = PEOPLE.assign(County=["Alder"] * 200 + ["Birch"] * 200 + ["West"] * 200)
    events = EVENTS[EVENTS["Client ID"] <= 10_400]
    assert "Hardly anybody of “West”" in message(csv(people), **joining(events))


def test_a_file_that_says_it_was_cut_short_is_doubted():
    events = csv(EVENTS) + b"Only the first 120 rows are shown. Narrow your search.\n"
    assert "says that rows are missing" in message(csv(PEOPLE), join={"a.csv": events}, **WINDOW)


def test_day_numbers_that_repeat_are_no_subtotals():
    days = [44_600 + at // 2 if at < 8 else 44_700 + at for at in range(60)]
    events = pd.DataFrame({"Client ID": range(10_001, 10_061), "Entry date": days})
    study = read(csv(PEOPLE), **joining(events, day_zero="1899-12-30"))
    assert overall(study) == [30, 300, 30, 300]


def test_a_filter_that_leaves_out_nobody_says_so():
    scores = pd.concat(PEOPLE[["Client ID"]].assign(Score=each) for each in (range(600), range(5, 605)))
    assert "leaves out nobody" in message(csv(PEOPLE), **joining(EVENTS, scores, where="Score>=300"))


def test_a_list_that_is_added_is_not_left_out_unasked():
    lists = {
        "2023.csv": csv(PEOPLE[2::4].drop(columns="Group")),
        "all.csv": csv(PEOPLE[1::2].drop(columns="Group")),
    }
    sides = {"arm": "File", "program": "First file", "comparison": "all"}
    study = answered(
        csv(PEOPLE[::4].drop(columns="Group")), "Count them as First", add=lists, **joining(EVENTS), **sides
    )
    assert overall(study) == COUNTS


def test_a_workbook_with_a_sheet_for_each_year_is_read_whole():
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for year, own in EVENTS.groupby(EVENTS["Arrest date"].map(lambda day: day.year)):
            own.to_excel(writer, sheet_name=str(year), index=False)
    keywords = WINDOW | {"join": {"jail.xlsx": book.getvalue()}}
    assert overall(answered(csv(PEOPLE), "These together", **keywords)) == COUNTS


@pytest.mark.parametrize("last_start", [datetime.date(2023, 8, 1), datetime.date(2025, 1, 1)])
def test_events_that_begin_long_after_people_did_are_asked_about(last_start):
    """Someone has an event in each month after their start, but the file begins in July 2023."""
    people = PEOPLE[PEOPLE["Start"] < last_start]
    days = [start + datetime.timedelta(30 * (at % 12) + 5) for at, start in enumerate(people["Start"])]
    events = pd.DataFrame({"Client ID": people["Client ID"], "Arrest date": days})
    late = events[events["Arrest date"] >= datetime.date(2023, 7, 1)]
    assert "Are their earlier events missing?" in message(
        csv(people), **joining(late, records_complete=False)
    )
    assert overall(read(csv(people), **joining(events, records_complete=False)))[::2] == [
        (len(people) + 1) // 2,
        len(people) // 2,
    ]


def test_an_outcome_that_takes_months_to_come_is_no_late_file():
    events = EVENTS.assign(**{"Arrest date": EVENTS["Arrest date"] + datetime.timedelta(260)})
    assert overall(read(csv(PEOPLE), **joining(events, records_complete=False))) == COUNTS


def test_a_row_for_each_year_is_asked_about():
    years = pd.concat(
        PEOPLE[["Client ID"]].assign(
            Year=year, Absent=["Yes" if at % every == 0 else "No" for at in range(600)]
        )
        for year, every in (("2023-24", 3), ("2024-25", 5))
    )
    keywords = {"join": {"absence.csv": csv(years)}, "outcome": "Absent"}
    people = csv(PEOPLE.drop(columns="Start"))
    assert overall(answered(people, "Only 2024-25", **keywords)) == COUNTS
    assert overall(answered(people, "Any of them", **keywords)) == [140, 300, 140, 300]
    assert "its file must come first" in message(
        people, **keywords, when="Year", before_value="2023-24", after_value="2024-25"
    )


@pytest.mark.parametrize("spelt", ["{}-{:03}", "00{}.{:03}", "{} {:03}", "{},{:03}"])
def test_marks_in_a_short_id_change_nothing(spelt):
    ids = [spelt.format(*divmod(each, 1000)) if each % 2 else each for each in EVENTS["Client ID"]]
    assert overall(read(csv(PEOPLE), **joining(EVENTS.assign(**{"Client ID": ids})))) == COUNTS
    marked = PEOPLE.assign(
        **{"Client ID": [spelt.format(*divmod(each, 1000)) for each in PEOPLE["Client ID"]]}
    )
    assert overall(read(csv(pd.concat([PEOPLE, marked])), **joining(EVENTS))) == COUNTS


def test_marks_tell_two_ids_apart_across_files():
    people = (
        "Client ID,Group,Start\n1-23,Program,2024-01-05\n4-56,Comparison,2024-01-05\n7-89,Program,2024-01-05"
    )
    events = b"Client ID,Arrest date\n12-3,2024-03-20\n456,2024-03-20\n7/89,2024-03-20"
    assert overall(read(people.encode(), join={"a.csv": events}, **WINDOW)) == [1, 2, 1, 1]


@pytest.mark.parametrize("spelt", ["CJ{}", "{}-01", "{}b"])
def test_ids_that_gain_letters_or_an_ending_are_asked_about(spelt):
    ids = [spelt.format(each) if each % 2 else each for each in EVENTS["Client ID"]]
    keywords = joining(EVENTS.assign(**{"Client ID": ids}))
    assert overall(answered(csv(PEOPLE), "Yes, match", **keywords)) == COUNTS
    assert overall(answered(csv(PEOPLE), "No, they", **keywords)) == [0, 300, 60, 300]


def test_the_kinds_of_event_are_shown_before_all_of_them_count():
    events = EVENTS.assign(Finding=["Substantiated", "Unfounded", "Unfounded"] * 40)
    study = answered(csv(PEOPLE), "No, only Substantiated", **joining(events))
    assert sum(overall(study)[::2]) == 40


def test_a_file_for_each_year_raises_no_doubt():
    years = [own for _, own in EVENTS.groupby(EVENTS["Arrest date"].map(lambda day: day.year))]
    more = [f"Arrest date (joined {at})" for at in (2, 3)]
    study = read(
        csv(PEOPLE), **joining(*years, outcome="Arrest date", same_event=more, records_complete=False)
    )
    assert overall(study) == COUNTS
    assert "also counted" in " ".join(note_lines(study))


def test_nothing_is_suggested_for_the_many_with_no_row():
    keywords = {"join": {"court.csv": csv(EVENTS[["Client ID"]].assign(Evicted=["Yes", "No"] * 60))}}
    with pytest.raises(InputError, match="What does a blank mean"):
        read(csv(PEOPLE), accept=True, **keywords)


@pytest.mark.parametrize("top", ["Client ID\n", "Our roster\nClient ID\n"])
@pytest.mark.parametrize("letter", ["", "C"])
def test_a_roster_may_be_one_column(top, letter):
    roster = top + "\n".join(f"{letter}{each}" for each in PEOPLE["Client ID"][::2])
    people, events = (
        each.assign(**{"Client ID": letter + each["Client ID"].astype(str)}) for each in (PEOPLE, EVENTS)
    )
    sides = {"arm": "File", "program": "First file", "comparison": "all", "in_both": "program"}
    study = read(
        roster.encode(), add={"all.csv": csv(people.drop(columns="Group"))}, **joining(events), **sides
    )
    assert overall(study) == COUNTS
    assert "only one column" in message(roster.encode())


def test_a_start_that_sounds_like_an_outcome_is_not_taken_for_it():
    people, events = (
        PEOPLE.rename(columns={"Start": "Housed Date"}),
        EVENTS.rename(columns={"Arrest date": "EntryDate"}),
    )
    assert overall(read(csv(people), **joining(events))) == COUNTS


def test_a_file_that_is_given_twice_is_refused(tmp_path):
    (path := tmp_path / "jail.csv").write_bytes(csv(EVENTS))
    assert "given twice" in message(csv(PEOPLE), join=[path, str(path)], **WINDOW)


def test_a_roster_is_not_joined():
    assert "add it as more people" in message(csv(PEOPLE), **joining(PEOPLE[["Client ID"]][::2]))


def test_a_roster_that_lists_those_who_declined_is_asked_about():
    roster = PEOPLE[::2].drop(columns="Group").assign(Status=["Enrolled", "Enrolled", "Declined"] * 100)
    sides = {"arm": "File", "program": "First file", "comparison": "all", "in_both": "program"}
    keywords = {"add": {"all.csv": csv(PEOPLE.drop(columns="Group"))}} | joining(EVENTS) | sides
    assert overall(answered(csv(roster), "No, leave out Declined", **keywords)) == [40, 200, 60, 300]
    assert overall(answered(csv(roster), "Yes", **keywords)) == COUNTS
