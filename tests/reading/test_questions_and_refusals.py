"""Made-up files that would look right if they were guessed at."""

import pytest

from rdcore import read_data as read
from rdcore._api.reading import Unsure
from rdcore._errors import InputError
from tests.reading.summary import answered, groups, message, notes, overall, read_text, with_flags

HEAD = "Site,Group,Cases,Total\n"
NORTH = "North,Program,5,50\nNorth,Control,9,60\n"

QUESTIONS = {
    "Arm,Cases,N\n1,5,50\n2,9,60": "--program 2",
    "Group,Cases,N\n0,5,50\n1,9,60": "--program 1",
    "Arm,Cases,N\nInfection control,5,50\nLeaflet,9,60": "--program Leaflet",
    "Arm,Cases,N\nProgram,5,50\nProgam,2,20\nControl,9,60": '--same-arm "Progam=Program"',
    "Arm,Passed,Failed\nProgram,50,5\nControl,60,9": "--events Failed",
    "Arm,Passed,Failed,Total\nProgram,50,5,55\nControl,60,9,69": "--events Passed",
    "Arm,Cases,Zeta\nProgram,5,50\nControl,9,60": "--events",
    "Arm,Cases,Enrolled,Followed up\nProgram,5,50,41\nControl,9,60,52": '--total "Followed up"',
    "Arm,Cases,People,Person-years\nProgram,5,50,41\nControl,9,60,52": "--total Person-years",
    "Arm,Students,Teachers,Passed %\nProgram,50,4,80%\nControl,60,5,75%": '--percent "Passed %"',
    "Arm,Outcome\nProgram,1\nProgram,2\nControl,1\nControl,2\nControl,2": "--event 2",
    "Arm,Fell,Died\nProgram,yes,no\nProgram,no,no\nControl,yes,yes\nControl,no,no": "--outcome Died",
    "Arm,Fell,Zeta\nProgram,yes,4\nProgram,no,40\nControl,yes,9\nControl,no,50": "--count Zeta",
    "Site,a1,b1,a2,b2\nNorth,5,50,9,60\nSouth,4,44,8,52\nEast,3,30,2,31": "--program-events a2",
    "A cases,A total,B cases,B total,Control cases,Control total\n5,50,9,60,7,70": "--program-events",
    ",Blue,Red\nReadmitted,30,10\nNot readmitted,70,90": "--program Red",
    "Reminder,Vaccinated\nyes,no\nno,no\nyes,yes\nno,yes": "--arm Reminder",
    "Arm,Total passed,Failed\nProgram,60,10\nControl,40,9": '--events "Total passed"',
    "What,Program,Control\nFell,5/50,9/60\nDied,4/50,8/60": "--measure What",
    "Area,Program,Control\nA,5/50,9/60\nB,*,*\nC,4/44,8/52\nD,3/41,8/50\nAtlas,14/150,28/180": "Area!=Atlas",
    "By,Level,Arm,Cases,N\n"
    + "".join(
        f"{by},{level},{arm},{cases},{cases * 7}\n"
        for by, level, cases in (("Sex", "F", 4), ("Sex", "M", 6), ("Age", "Young", 3), ("Age", "Old", 7))
        for arm in ("Program", "Control")
    ): '--where "By=Age"',
}


@pytest.mark.parametrize(("text", "flags"), QUESTIONS.items())
def test_what_a_person_could_not_tell_is_asked(text, flags):
    assert flags in message(text)


@pytest.mark.parametrize("text", QUESTIONS)
def test_answering_by_flags_leads_to_a_study(text):
    keywords = {"accept": True}
    for _ in range(8):
        try:
            read_text(text, **keywords)
        except Unsure as asked:
            keywords = with_flags(keywords, asked.doubts[0].answers[0])
        else:
            return
    pytest.fail(f"still asking after {keywords}")


@pytest.mark.parametrize(
    "header", ["Passed,Failed", "Total passed,Failed", "Students promoted,Students held back"]
)
def test_one_part_is_not_suggested_as_the_total_of_another(header):
    assert "--non-events" in message(f"Arm,{header}\nProgram,50,5\nControl,60,9", accept=True)


@pytest.mark.parametrize("header", ["Site,Group,Deaths,Total", "Site,Group,Cases,Students"])
@pytest.mark.parametrize(("answer", "right"), [("The first", [5, 50, 9, 60]), ("The second", [1, 41, 2, 47])])
def test_a_second_table_is_not_added_to_the_first(header, answer, right):
    text = f"{HEAD}{NORTH}\n{header}\nSouth,Program,1,41\nSouth,Control,2,47"
    assert overall(answered(text, answer)) == right


REFUSALS = {
    HEAD + NORTH + "South,Program,5,1,340\nSouth,Control,9,60": "Row 4 has more cells than the header",
    HEAD + NORTH + 'South,Program,5,"50\nSouth,Control,9,60\n': "Row 4 has a quotation mark",
    HEAD + '"North,Program,5,50\nNorth,Control,9,60\n': "Row 2 has a quotation mark",
    HEAD
    + NORTH
    + "\nTable 2: deaths in the very same two groups\n"
    + HEAD
    + NORTH: "same labels and figures",
    HEAD
    + NORTH
    + "South,Program,five,50\nSouth,Control,9,60": "Row 4, column C “Cases”, for “South”: “five”",
    HEAD + NORTH + "South,Program,2.5,50\nSouth,Control,9,60": "“2.5” is not a whole number",
    HEAD + NORTH + "South,Program,8%,50\nSouth,Control,9,60": "“8%” is not a count",
    HEAD + "North,Program,5 (25%),50\nNorth,Control,9 (15%),60": "a percent that does not fit the total",
    HEAD + "North,Program,12.400,24200\nNorth,Control,18.900,23810": "not a whole number",
    HEAD + "North,Program,<5,50\nNorth,Control,9,60": "“<5” is no count",
    "Arm,Falls,Person-years\nProgram,4,1.250\nControl,9,980": "a decimal, or",
    "Arm,Fell\n" + "Program,yes\nControl,no\n" * 5 + "Control,maybe": "“maybe” in column “Fell” is neither",
    "Arm,Fell\n" + "Program,1\nControl,0\n" * 5 + "Control,9": "“9” in column “Fell” is neither yes nor no",
    "ID,Arm,Outcome\n"
    + "".join(f"{n},Program,Yes\n{n + 50},Control,\n" for n in range(9))
    + "99,Control,Yes": "What does a blank mean",
    HEAD + NORTH + "\nSite,Group,Deaths,Total\n" + NORTH: "Row 5 starts a second table",
    "Arm,N,Ill\nProgram,412,0.007%\nControl,398,2.8%": "less than one person",
    HEAD: "no rows of data",
    "one\ntwo\nthree": "only one column",
    '{"format": 1}': "not a saved rdcore study",
    "<html><table>": "web page",
}


@pytest.mark.parametrize(("text", "cause"), REFUSALS.items())
def test_refusals_name_the_cause(text, cause):
    assert cause in message(text)


def test_problems_are_listed_together_up_to_a_point():
    rows = "".join(f"S{n},Program,-1,50\nS{n},Control,3,60\n" for n in range(25))
    with pytest.raises(InputError) as refusal:
        read_text(HEAD + rows)
    lines = str(refusal.value).splitlines()
    assert (len(lines), lines[-1]) == (21, "There are 5 more like these.")


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"events": "Case"}, "Did you mean “Cases”"),
        ({"program": "Coaching"}, "no value “Coaching”. It has “Program”, “Control”"),
        ({"program": "Program", "comparison": "program"}, "chosen twice"),
        ({"where": "Site"}, "COLUMN=VALUE"),
        ({"where": "Site=South"}, "no value “South”"),
        ({"sheet": "Data"}, "not a workbook"),
        ({"events": "Cases", "outcome": "Site"}, "different layouts"),
        ({"events": "Cases", "total": "Cases"}, "chosen for two counts"),
        ({"group": "Group", "arm": "Group"}, "chosen for two things"),
    ],
)
def test_choices_that_do_not_fit(choices, cause):
    assert cause in message(HEAD + NORTH, **choices)


def test_every_row_is_accounted_for():
    text = (
        "Made-up figures\nYear,Site,Group,Cases,Total,Eligible\n"
        "2031,North,Program,5,50,900\n2031,NORTH,Control,9,60,900\n2031,North,Leaflet,7,55,900\n"
        "2031,North,,1,5,900\n2030,North,Program,6,50,900\n"
        "2031,South,Program,#DIV/0!,40,700\n2031,South,Control,8,45,700\n"
        "2031,East,Program,4,30,500\n2031,West,Program,3,20.4,300\n2031,West,Control,2,25,310\n"
        "2031,Total,Program,30,300,\n"
    )
    study = read_text(text, where="Year=2031", program="Program", accept=True)
    assert groups(study) == {"North": [5, 50, 9, 60], "West": [3, 20, 2, 25]}
    assert [group.population for group in study.evidence.groups] == [900, None]
    assert notes(study) == {
        "rows_used": (4,),
        "filtered": (1, "Year=2031"),
        "blank": (1,),
        "other_arms": (1, "Leaflet"),
        "totals": (1,),
        "total_differs": (0, "Total"),
        "text_rows": (1,),
        "suppressed": (2, "South"),
        "one_arm": (1, "East"),
        "rounded_totals": (0,),
        "spellings": (0, "North"),
        "no_population": (0, "West"),
        "arms": (0, "Program", "Control"),
        "columns": (0, "Cases", "Total"),
    }


def test_a_filter_can_leave_a_value_out():
    text = "Arm,Fell\n" + "Program,yes\nControl,no\n" * 5 + "Control,maybe"
    assert overall(read_text(text, where="Fell!=maybe")) == [5, 5, 0, 5]


def test_a_lone_point_is_a_thousands_mark_and_the_notes_say_so():
    study = read_text("Arm;Cases;N\nProgram;5;1.250\nControl;9;980")
    assert (overall(study), notes(study)["thousands"]) == ([5, 1250, 9, 980], (0, "."))


def test_a_total_is_kept_where_it_is_all_that_a_group_has():
    rows = [("A", "All", 50), ("B", "All", 61), ("C", "F", 20), ("C", "M", 23), ("C", "All", 43)]
    text = "".join(f"{site},{sex},{arm},0,{n}\n" for site, sex, n in rows for arm in ("Program", "Control"))
    # The largest could be the whole state, so it alone is asked about.
    study = answered("Site,Sex,Arm,Cases,N\n" + text, "No, count it", events="Cases", total="N", group="Site")
    assert [counts[1] for counts in groups(study).values()] == [50, 61, 43]


def test_taking_the_control_columns_for_the_program_swaps_both_arms():
    text = "Program cases,Program N,Control cases,Control N\n5,50,9,60"
    assert overall(read_text(text, program_events="Control cases")) == [9, 60, 5, 50]


def test_a_table_of_nothing_but_headings_gets_a_message():
    with pytest.raises(InputError):
        read(b"Site,Share\nA,\nB,\nA,\nB,\n")
