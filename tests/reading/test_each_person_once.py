"""Lists of people. Of the 24 in PEOPLE, 4 of 12 in the program and 6 of 12 outside it had the outcome."""

import pytest

from rdcore import read_data as read
from rdcore._analysis.analyze import analyze
from rdcore._analysis.protection import without_detail
from rdcore._errors import InputError
from rdcore._report.notices import notices
from rdcore._study.edits import with_fields
from tests.reading.samples import as_ods, as_text, as_xlsx
from tests.reading.summary import answered, groups, message, notes, overall, unsure

PEOPLE = [[f"P{n}", "Program", "Yes" if n < 4 else "No"] for n in range(12)]
PEOPLE += [[f"C{n}", "Control", "Yes" if n < 6 else "No"] for n in range(12)]
RIGHT = [4, 12, 6, 12]
HEADER = ["Client ID", "Group", "Fell"]


def read_rows(rows, **choices):
    return read(as_text(rows), **choices)


@pytest.mark.parametrize(
    "name",
    [
        "MRN",
        "ID",
        "participant_id",
        "PersonalID",
        "Patient #",
        "Student Number",
        "USUBJID",
        "State Student ID",
    ],
)
def test_visits_that_agree_are_one_person(name):
    study = read_rows([[name, *HEADER[1:]], *PEOPLE, *PEOPLE[:5], *PEOPLE[:2]])
    assert overall(study) == RIGHT
    assert notes(study)["same_person"] == (7, name)


@pytest.mark.parametrize("name", ["Name", "Client", "DOC ID", "Tag", "Case No.", "Household ID"])
def test_a_doubtful_id_is_asked_about(name):
    data = as_text([[name, *HEADER[1:]], *PEOPLE, *PEOPLE])
    assert overall(answered(data, "Count each person once")) == RIGHT
    assert overall(answered(data, "Count every row")) == [8, 24, 12, 24]


@pytest.mark.parametrize("name", ["DOC #", "Medicaid number"])
def test_one_repeat_of_a_long_number_is_asked_about(name):
    rows = [[7000 + 3 * n, *row[1:]] for n, row in enumerate(PEOPLE)]
    assert (
        overall(answered(as_text([[name, *HEADER[1:]], *rows, rows[3]]), "Count each person once")) == RIGHT
    )


def test_a_number_for_each_visit_does_not_hide_the_client():
    rows = [[n, *row] for n, row in enumerate(PEOPLE * 2, 1)]
    assert overall(read_rows([["ID", *HEADER], *rows])) == RIGHT


@pytest.mark.parametrize("name", ["Officer ID", "Household ID", "Case number"])
def test_a_shared_id_beside_each_persons_own_asks_nothing(name):
    rows = [[*row, f"H{n // 2}"] for n, row in enumerate(PEOPLE)]
    assert overall(read_rows([[*HEADER, name], *rows])) == RIGHT


WAVES = [[*HEADER, "Wave"], *([who, arm, "No", "First"] for who, arm, _ in PEOPLE)]
WAVES += [[*row, "Second"] for row in PEOPLE]


def test_waves_that_differ_are_merged_or_picked():
    assert overall(answered(as_text(WAVES), "Count each person once")) == RIGHT
    assert overall(answered(as_text(WAVES), "Use only the rows where Wave is First")) == [0, 12, 0, 12]


def test_the_arm_is_carried_to_the_wave_that_is_picked():
    rows = [[who, arm, "", "Intake"] for who, arm, _ in PEOPLE] + [
        [w, "", fell, "Exit"] for w, _, fell in PEOPLE
    ]
    assert overall(read_rows([WAVES[0], *rows], where="Wave=Exit")) == RIGHT


def test_a_filter_on_a_trait_picks_whole_people():
    first = [[who, arm, "No", "Ash" if who != "P0" else "Elm"] for who, arm, _ in PEOPLE]
    rows = [[*HEADER, "County"], *first, *([*row, ""] for row in PEOPLE)]
    assert overall(read_rows(rows, id="Client ID", where="County=Ash")) == [3, 11, 6, 12]


def test_a_person_in_both_arms_is_left_out_and_the_count_is_masked():
    study = answered(as_text([HEADER, *PEOPLE, ["p0", "Control", "No"]]), "Count each person once")
    assert overall(study) == [3, 11, 6, 12]
    assert notes(study)["both_arms"] == (1,)
    masked = notes(without_detail(with_fields(study, min_count=11)))
    assert masked["both_arms"] == masked["same_person"] == (None,)


def test_ids_that_start_again_at_each_site_are_asked_about():
    rows = [[*row, site] for site in ("Ash", "Elm") for row in PEOPLE]
    study = answered(as_text([[*HEADER, "Site"], *rows]), "Count every row")
    assert groups(study) == {"Ash": RIGHT, "Elm": RIGHT}


def test_rows_with_no_id_count_alone():
    rows = [["" if n % 2 else who, arm, fell] for n, (who, arm, fell) in enumerate(PEOPLE)]
    assert overall(read_rows([HEADER, *rows, rows[0]])) == RIGHT


def test_before_and_after_stay_apart():
    rows = [[*row, period] for period in ("Before", "After") for row in PEOPLE]
    study = read_rows([[*HEADER, "Period"], *rows])
    assert [[list(count) for count in each.counts[0]] for each in study.evidence.outcomes[0].periods] == [
        [RIGHT[:2], RIGHT[2:]]
    ] * 2


def with_outcomes(yes, no):
    return [
        HEADER,
        *([who, arm, yes(n) if fell == "Yes" else no] for n, (who, arm, fell) in enumerate(PEOPLE)),
    ]


@pytest.mark.parametrize(
    "yes", ["x", "✓", "1", "Yes", "Fell", "3/{}/2025", "{} Mar 2025", "2025-03-{:02} 10:30"]
)
def test_a_tick_or_a_date_among_blanks(yes):
    data = as_text(with_outcomes(lambda n: yes.format(n + 1), ""))
    assert unsure(data)
    study = read(data, accept=True)
    assert overall(study) == RIGHT
    assert notes(study)["blank_as_no"] == (0, "Fell")


def test_times_with_blanks_for_none():
    assert (
        overall(answered(as_text(with_outcomes(lambda n: n % 3 + 1, "")), "Any entry", outcome="Fell"))
        == RIGHT
    )


def test_a_filled_cell_that_says_nothing_happened():
    rows = [*with_outcomes(lambda n: "X", "N/A"), ["Z", "Program", "Unknown"]]
    assert overall(read_rows(rows, outcome="Fell", event_when="filled")) == RIGHT


def test_a_number_of_times():
    rows = with_outcomes(lambda n: n % 3 + 1, 0)
    assert overall(answered(as_text(rows), "Those with 1", outcome="Fell")) == RIGHT
    assert overall(read_rows(rows, outcome="Fell", event_when="<1")) == [8, 12, 6, 12]
    with pytest.raises(InputError, match=r"999.*a code for “not known”"):
        read_rows([*rows, ["Z", "Program", 999]], outcome="Fell", event_when=">0")
    with pytest.raises(InputError, match="not understood"):
        read_rows(rows, outcome="Fell", event_when="many")


@pytest.mark.parametrize(
    "said",
    ["Client refused", "Prefer not to say", "Could not be reached", "No exit interview completed", "Unsure"],
)
def test_a_non_answer_is_left_out_by_name(said):
    rows = [HEADER, *PEOPLE, ["Z", "Program", said]]
    study = read_rows(rows, outcome="Fell")
    assert overall(study) == RIGHT
    assert notes(study)["non_answers"] == (1, said)
    assert overall(read_rows(rows, as_no=said)) == [4, 13, 6, 12]


def test_declined_is_a_result_beside_approved():
    rows = [*with_outcomes(lambda n: "Approved", "Declined"), ["Z", "Program", "Withdrawn"]]
    assert overall(read_rows(rows, outcome="Fell", event="Approved")) == [4, 13, 6, 12]


def test_labels_written_once_at_two_levels():
    block = [["", who, arm if who[1:] == "0" else "", fell] for who, arm, fell in PEOPLE]
    rows = [
        [site if n == 0 else "", site + row[1], *row[2:]]
        for site in ("Ash", "Elm")
        for n, row in enumerate(block)
    ]
    assert groups(read_rows([["Site", *HEADER], *rows])) == {"Ash": RIGHT, "Elm": RIGHT}


def test_hidden_rows_are_asked_about():
    def hide(book):
        book.active.row_dimensions[2].hidden = True

    extra = "".join(
        f'<table:table-cell office:value-type="string"><text:p>{cell}</text:p></table:table-cell>'
        for cell in PEOPLE[0]
    )
    ods = as_ods(
        [HEADER, *PEOPLE[1:]], f'<table:table-row table:visibility="filter">{extra}</table:table-row>'
    )
    for data in (as_xlsx([HEADER, *PEOPLE], hide), ods):
        assert overall(answered(data, "No")) == [3, 11, 6, 12]
        assert overall(answered(data, "Yes")) == RIGHT


def test_a_sheet_for_each_arm():
    def fill(book):
        book.active.title = "Program"
        other = book.create_sheet("Control")
        for row in (["fell", "Client ID"], *([fell, who] for who, _, fell in PEOPLE[12:])):
            other.append(row)

    def spoil(book):
        fill(book)
        book["Control"]["A3"] = "#N/A"

    program = [["Client ID", "Fell"], *([who, fell] for who, _, fell in PEOPLE[:12])]
    assert overall(answered(as_xlsx(program, fill), "These together")) == RIGHT
    with pytest.raises(InputError, match="Sheet “Control”, row 3, column B “Fell”"):
        read(as_xlsx(program, spoil), sheet=["Program", "Control"], event_when="filled")


@pytest.mark.parametrize(("blanks", "warns"), [(6, False), (7, True)])
def test_over_a_fifth_left_out_is_warned_of(blanks, warns):
    study = read_rows([HEADER, *PEOPLE, *([f"Z{n}", "Program", ""] for n in range(blanks))], accept=True)
    assert overall(study) == RIGHT
    assert any("more than a fifth" in line for line in notices(analyze(study))) == warns


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("{:06}", "{}"),
        ("{}", "{}.0"),
        ("AB-{}", "ab {}"),
        ("AB{}", "AB-00{}"),
        ("#{}", "{}"),
        ("900-55-{}", "90055{}"),
    ],
)
def test_two_spellings_of_an_id_are_one_person(usual, other):
    rows = [[spell.format(1000 + n), *PEOPLE[n][1:]] for spell in (usual, other) for n in range(24)]
    assert overall(read_rows([HEADER, *rows])) == RIGHT


def test_marks_that_part_two_numbers_tell_ids_apart():
    rows = [[f"{n % 2 * 10 + 1}-{(1 - n % 2) * '1'}{n // 2}", *PEOPLE[n][1:]] for n in range(24)]
    assert [row[0] for row in rows[:2]] == ["1-10", "11-0"]
    assert overall(read_rows([HEADER, *rows])) == RIGHT


@pytest.mark.parametrize(("name", "values"), [("Sex", "FM"), ("DOB", ["1980-01-02", "1991-03-04"])])
@pytest.mark.parametrize("chosen", [{}, {"id": "Client ID"}])
def test_an_id_that_two_people_have_had_is_asked_about(name, values, chosen):
    rows = [[*HEADER, name], *([*row, values[0]] for row in PEOPLE), [*PEOPLE[0], values[1]]]
    assert f"differ in “{name}”" in unsure(as_text(rows), **chosen).doubts[0].question
    assert overall(read_rows(rows, **chosen, accept=True)) == [5, 13, 6, 12]


@pytest.mark.parametrize("numbered", ["Encounter ID", "Claim number", "ID"])
@pytest.mark.parametrize("spell", ["A{:04}".format, str])
def test_a_number_for_each_row_does_not_hide_codes_that_keep_to_one_arm(numbered, spell):
    rows = [[70_000 + 3 * at, spell(7 * (at % 24) + 1), *PEOPLE[at % 24][1:]] for at in range(48)]
    data = as_text([[numbered, "Acct", *HEADER[1:]], *rows])
    assert overall(answered(data, "Count each person once", count="")) == RIGHT


def test_which_wave_holds_the_outcome_cannot_be_accepted():
    assert unsure(as_text(WAVES), accept=True)


def test_an_id_and_an_arm_on_a_persons_first_row_alone_are_asked_about():
    # Every third person has a second review, with a violation.
    rows = [
        f"{1000 + at},{('Program', 'Control')[at % 2]},No" + "\n,,Yes" * (at % 3 == 0) for at in range(60)
    ]
    data = "\n".join(["Client ID,Group,Violation", *rows]).encode()
    assert "Are those rows the person above?" in message(data)
    assert overall(read(data, accept=True)) == [10, 30, 10, 30]


def test_the_last_person_is_no_note_where_others_have_only_a_name_too():
    rows = [f"Student {100 + at},{'X' * (at % 2 == 0)},{'X' * (at % 5 == 0)}" for at in range(40)]
    data = "\n".join(["Name,In program,Dropped out", *rows]).encode()
    assert overall(read(data, accept=True)) == [4, 20, 4, 20]


def test_an_arm_that_is_often_misspelt_is_offered_as_the_same():
    rows = [
        f"{('Program', 'Progam', 'Control', 'Control')[at % 4]},{('Yes', 'No')[at % 5 > 0]}"
        for at in range(40)
    ]
    data = "\n".join(["Group,Fell", *rows]).encode()
    assert overall(read(data, accept=True)) == [4, 20, 4, 20]
    assert "another spelling" in message(data, program="Program", comparison="Control")
