"""Client lists whose cells or order could give a wrong count that looks right."""

import pandas as pd
import pytest

import rdcore
from tests.files import CASES
from tests.people.lists import ARMS, counts, finding, notices, tallied, text, voluntary
from tests.reading.summary import answered, message, overall, unsure

FELL = {**ARMS, "outcome": "Fell"}


@pytest.fixture
def people():
    return voluntary(400)


@pytest.fixture
def saved(tmp_path):
    def save(frame, **options):
        frame.to_csv(tmp_path / "list.csv", index=False, **options)
        return tmp_path / "list.csv"

    return save


def test_names_go_to_the_outcomes_in_the_order_chosen_though_the_first_row_lacks_one(people):
    people["Moved"] = ["Yes" if score < 5 else "No" for score in people.Score]
    people.loc[0, "Fell"] = ""
    study = rdcore.read_data(people, **ARMS, outcome=["Fell", "Moved"], outcome_name=["falls", "moves"])
    first = rdcore.to_dict(rdcore.analyze(study))["findings"][0]
    assert (first["outcome"], counts(first)) == ("falls", tallied(people[1:]))


def test_an_outcome_that_nobody_counted_has_is_refused(people):
    people["Moved"] = [("Yes", "No")[n % 2] if site == "A" else "" for n, site in enumerate(people.Site)]
    with pytest.raises(rdcore.InputError, match="“Moved”"):
        rdcore.read_data(people, **ARMS, outcome=["Moved", "Fell"], where="Site=B")


@pytest.mark.parametrize("limit", ["20000", "20.000"])
@pytest.mark.parametrize(("separator", "least"), [(";", 1_005), (",", 100), ("\t", 100)])
def test_a_dot_between_thousands_is_no_decimal_point(people, saved, separator, least, limit):
    incomes = people.Score * 1_000 + least
    people["Income"] = [f"{each:,}".replace(",", ".") for each in incomes]
    found = finding(saved(people, sep=separator), **FELL, where=f"Income>={limit}")
    assert counts(found) == tallied(people[incomes >= 20_000])


def test_three_decimals_stay_decimals(people, saved):
    grades = 1.005 + people.Score / 20
    people["Grade"] = [f"{each:.3f}" for each in grades]
    assert counts(finding(saved(people), **FELL, where="Grade>=2")) == tallied(people[grades >= 2])


@pytest.mark.parametrize(
    "nothing", ["None known", "No new filings", "--", "/ /", "__/__/____", "☐", "Not evicted", "No eviction"]
)
def test_what_stands_for_an_empty_cell_is_no_entry(people, nothing):
    people["Eviction date"] = people.Fell.map({"Yes": "2025-03-14", "No": nothing})
    found = finding(people, **ARMS, outcome="Eviction date", event_when="filled")
    assert counts(found) == tallied(people)


@pytest.mark.parametrize(
    ("other", "said"),
    [
        ("#N/A", "spreadsheet error"),
        ("still housed", "is no date. What does it mean"),
        ("2025-04-01", "filled in for everybody"),
    ],
)
def test_filled_is_refused_where_it_would_not_tell_people_apart(people, other, said):
    people["Eviction date"] = [f"2025-03-{1 + n % 28:02}" if n % 2 else other for n in range(len(people))]
    with pytest.raises(rdcore.InputError, match=said):
        rdcore.read_data(people, **ARMS, outcome="Eviction date", event_when="filled")


@pytest.mark.parametrize(
    ("write", "limit", "mend"), [("{}%".format, "0.25", "25%"), (lambda n: f"{n / 100}", "25%", "0.25")]
)
def test_a_limit_on_the_other_scale_is_refused(people, write, limit, mend):
    people["Attendance"] = people.Score.map(write)
    for rule in (
        {**FELL, "where": f"Attendance>={limit}"},
        {**ARMS, "outcome": "Attendance", "event_when": f">={limit}"},
    ):
        with pytest.raises(rdcore.InputError, match=mend):
            rdcore.read_data(people, **rule)
    assert counts(finding(people, **FELL, where=f"Attendance>={mend}")) == tallied(people[people.Score >= 25])


def test_a_code_that_passes_a_filter_is_asked_about_and_can_be_a_blank(people):
    people.loc[::9, "Score"] = 999
    assert "“Score” holds “999”" in message(people, **FELL, where="Score>=25")
    found = finding(people, **FELL, where="Score>=25", blank_codes="Score")
    assert counts(found) == tallied(people.query("25 <= Score < 999"))


@pytest.mark.parametrize("sign", ["=", "!="])
def test_a_day_takes_in_every_time_on_it(people, sign):
    people["Seen"] = [f"2025-03-{14 + n % 2}{' 09:30' * (n % 3 > 0)}" for n in range(len(people))]
    kept = people[(people.index % 2 == 0) == (sign == "=")]
    assert counts(finding(people, **FELL, where=f"Seen{sign}2025-03-14")) == tallied(kept)


def test_one_person_is_known_by_name_and_date_of_birth(people):
    people = people.drop(columns="Client ID").assign(
        **{
            "Last Name": [f"Last{'abcdefg'[n % 7]}" for n in range(400)],
            "First Name": [f"First{'abcde'[n % 5]}" for n in range(400)],
            "DOB": pd.date_range("1980-01-01", periods=400).strftime("%Y-%m-%d"),
        }
    )
    assert counts(finding(people, **FELL)) == tallied(people)
    twice = pd.concat([people, people[:90]])
    study = answered(twice, "Count each person once", **FELL)
    assert counts(rdcore.to_dict(rdcore.analyze(study))["findings"][0]) == tallied(people)
    assert "Lasta" not in repr(study)


def test_a_date_of_coming_back_is_as_likely_the_outcome_as_a_flag():
    rows = [
        f"{'Program' if n % 2 else 'Control'},{'YN'[n % 3 > 0]},2024-01-15,{'2024-09-20' * (n % 5 == 0)}"
        for n in range(60)
    ]
    asked = unsure(text("Group,Substance Use Flag,Entry Date,Re-entry Date", *rows)).doubts[0]
    assert [each.label for each in asked.answers] == ["Re-entry Date", "Substance Use Flag"]


def test_a_county_with_and_without_its_noun_is_pointed_out(people):
    people["County"] = people.Site.map({"A": "Ash", "B": "Ash", "C": "Ash County", "D": "Elm"})
    assert "kept apart from it: “Ash County”" in notices(people, **FELL, group="County")


def test_namesakes_with_their_own_dates_of_birth_are_different_people(people):
    people = people.drop(columns="Client ID").assign(
        Name=[f"Made Up{'abcdefghijklmnopqrst'[n % 20]}" for n in range(400)],
        DOB=pd.date_range("1980-01-01", periods=400).strftime("%Y-%m-%d"),
    )
    assert counts(finding(people, **FELL)) == tallied(people)
    twice = pd.concat([people, people[:90]])
    assert overall(answered(twice, "Count each person once", **FELL)) == tallied(people)


def test_long_codes_that_keep_to_one_arm_are_people_whatever_the_header(people):
    people = people.drop(columns="Client ID").assign(Token=[f"Z{70_000 + 7 * n}" for n in range(400)])
    visits = pd.concat([people.assign(Fell="No"), people])
    assert overall(answered(visits, "Count each person once", **FELL)) == tallied(people)


@pytest.mark.parametrize("filler", ["000-00-0000", "999-99-9999", "999999999"])
@pytest.mark.parametrize("chosen", [{}, {"id": "SSN"}])
def test_people_who_share_a_stand_in_for_an_id_stay_apart(people, filler, chosen):
    people = people.drop(columns="Client ID").assign(SSN=[f"900-00-{n:04}" for n in range(400)])
    people.loc[::10, "SSN"] = filler
    assert counts(finding(people, **FELL, **chosen)) == tallied(people)


def test_a_footnote_mark_makes_no_other_label_but_a_starred_grade_does(people):
    people["County"] = people.Site.map({"A": "Brown", "B": "Brown*", "C": "Elm", "D": "Elm†"})
    assert counts(finding(people, **FELL, where="County=Brown")) == tallied(people[people.Region == "North"])
    people["Grade"] = people.Region.map({"North": "A", "South": "A*"})
    assert counts(finding(people, **FELL, where="Grade=A")) == tallied(people[people.Region == "North"])


def test_a_filter_points_out_the_label_that_it_nearly_matches(people):
    people["County"] = people.Site.map({"A": "Ash", "B": "Ash", "C": "Ash County", "D": "Elm"})
    assert "kept apart from it: “Ash County”" in notices(people, **FELL, where="County=Ash")
    people.loc[0, "County"] = "Ash Cuonty"
    assert "“Ash Cuonty”" in notices(people, **FELL, where="County=Ash County")
    assert "kept apart" not in notices(people, **FELL, where="County=Elm")


def test_a_filter_finds_a_sum_of_money_however_it_is_written(people):
    people["Grant"] = people.Site.map({"A": "$20,000.00", "B": "$20,000", "C": "$500.00", "D": ""})
    assert counts(finding(people, **FELL, where="Grant=20000")) == tallied(people[people.Region == "North"])


def test_a_limit_that_could_be_either_of_two_days_says_so(people):
    people["Seen"] = pd.date_range("2024-01-01", periods=400).strftime("%Y-%m-%d")
    with pytest.raises(rdcore.InputError, match="day or the month first"):
        rdcore.read_data(people, **FELL, where="Seen>=03/04/2024")


@pytest.mark.parametrize(
    "rows",
    [
        ("Enrolled,63,204,82,193", "Completed,31,142,61,150"),
        ("Rearrest,60,200,80,200", "Reconviction,40,200,55,200"),
    ],
)
def test_stages_and_outcomes_of_one_cohort_are_not_added_up_unasked(rows):
    table = text("Kind,Program events,Program total,Control events,Control total", *rows)
    assert unsure(table, accept=True)


@pytest.mark.parametrize("code", [999, -9])
def test_a_code_for_not_known_is_no_event_and_no_time_of_follow_up(people, code):
    known = people[people.index % 10 > 0]
    people["Falls"] = (people.Fell == "Yes") * (1 + people.Score % 3)
    people["Months followed"] = 6 + people.Score // 2
    people.loc[::10, ["Falls", "Months followed"]] = code
    by_number = {**ARMS, "outcome": "Falls", "event_when": ">=1"}
    assert f"“{code}” in 40 rows" in message(people, **by_number)
    assert counts(finding(people, **by_number, blank_codes="Falls")) == tallied(known)

    by_time = {**FELL, "person_time": True, "total": "Months followed"}
    assert f"“{code}” in 40 rows" in message(people, **by_time)
    years = (6 + known.Score // 2).groupby(known.Arm).sum() / 12
    found = overall(rdcore.read_data(people, **by_time, accept=True))
    assert found == pytest.approx([tallied(known)[0], years.Program, tallied(known)[2], years.Control])


def test_follow_up_with_no_unit_is_asked_about(people):
    people["Followed"] = 100 + 7 * people.Score
    by_time = {**FELL, "person_time": True, "total": "Followed"}
    assert "--time-unit days" in message(people, **by_time, accept=True)
    years = people.groupby("Arm").Followed.sum() / 365.25
    found = overall(rdcore.read_data(people, **by_time, time_unit="days"))
    assert found[1::2] == pytest.approx([years.Program, years.Control])


def test_a_column_whose_words_may_mislead_is_not_passed_over_for_a_nameless_one(people):
    rows = people[["Arm"]].assign(**{"Left before term": people.Fell, "Car": people.Fell[::-1].to_numpy()})
    assert "Left before term" in message(rows)


def _by_arm(in_program, happened):
    return [int(each) for arm in (in_program, ~in_program) for each in (happened[arm].sum(), arm.sum())]


def test_an_arm_marked_by_an_x_or_a_blank():
    source, any_date = CASES / "x_or_blank_arm.csv", {"outcome": "Return Date", "event_when": "filled"}
    clients = pd.read_csv(source)
    expected = _by_arm(clients["Enrolled in program"] == "X", clients["Return Date"].notna())
    assert "Did those with a blank go without the program" in message(source, **any_date)
    assert counts(finding(source, **any_date, accept=True)) == expected
    assert counts(finding(source, **any_date, arm="Enrolled in program", comparison="")) == expected


@pytest.mark.parametrize("blank", ["", "1900-01-01"])
def test_a_yes_with_no_date_is_never_passed_in_silence(blank):
    clients = pd.read_csv(CASES / "yes_with_no_date.csv")
    source = clients.fillna({"Return Date": blank})
    in_program, has_date = clients.Group == "Program", clients["Return Date"].notna()
    agrees = has_date | (clients.Returned == "No")
    any_date = {"outcome": "Return Date", "event_when": "filled"}
    window = {
        "outcome": "Return Date",
        "start_date": "Intake Date",
        "window": "90 days",
        "as_of": "2026-06-30",
    }
    for rule in (any_date, window):
        assert f"In {(~agrees).sum()} rows, “Returned” says yes" in message(source, **rule, accept=True)
    expected = _by_arm(in_program[agrees], has_date[agrees])
    assert overall(answered(source, "Leave those people out", **any_date)) == expected
    assert overall(answered(source, "Count them as not", **any_date)) == _by_arm(in_program, has_date)
    assert counts(finding(source, outcome="Returned")) == _by_arm(in_program, clients.Returned == "Yes")


@pytest.mark.parametrize(
    ("yes", "no", "odd", "answer"),
    [
        ("1", "2", "9", "It is not known"),
        ("1", "2", "-99", "It is not known"),
        ("Evicted", "Housed", "Evcited", "It happened"),
    ],
)
def test_a_code_or_a_slip_among_labels_is_not_counted_as_a_no(people, yes, no, odd, answer):
    source = people.assign(Fell=people.Fell.map({"Yes": yes, "No": no}))
    changed = people.index[people.Fell == "Yes"][:3]
    source.loc[changed, "Fell"] = odd
    expected = people if answer == "It happened" else people.drop(changed)
    assert overall(answered(source, answer, **FELL, event=yes)) == tallied(expected)


@pytest.mark.parametrize(("name", "spell"), [("Token", "Z{}".format), ("Email", "{}@example.org".format)])
def test_a_few_repeats_of_a_code_or_an_address_are_asked_about(people, name, spell):
    people = people.drop(columns="Client ID").assign(**{name: people.index.map(spell)})
    twice = pd.concat([people, people[:2]])
    assert overall(answered(twice, "Count each person once", **FELL)) == tallied(people)
