"""Rows and columns that look like one thing and are another."""

import pytest

from rdcore._errors import InputError
from tests.reading.summary import answered, groups, message, notes, overall, read_text, unsure

EAST, WEST, BOTH = [12, 151, 24, 148], [7, 93, 15, 88], [19, 244, 39, 236]
BY_SITE = {"East": EAST, "West": WEST}
MAPPING = {"arm": "Arm", "program": "Program", "comparison": "Control", "events": "Fell", "total": "N"}


def long(counts, head="Site,Arm,Fell,N", arms=("Program", "Control")):
    rows = (f"{k},{arms[0]},{a},{b}\n{k},{arms[1]},{c},{d}\n" for k, (a, b, c, d) in counts.items())
    return head + "\n" + "".join(rows)


def wide(counts, head):
    return head + "".join(f"\n{name},{','.join(map(str, row))}" for name, row in counts.items())


def people(counts, head="Site,Arm,Fell", arms=("Program", "Control")):
    return head + "".join(
        f"\n{name},{arm},{'Yes' if n < events else 'No'}"
        for name, row in counts.items()
        for arm, (events, total) in zip(arms, (row[:2], row[2:]), strict=True)
        for n in range(total)
    )


ROUND = [[10 * n, 100 * n, 20 * n, 100 * n] for n in (1, 2, 3)]


@pytest.mark.parametrize("choices", [{}, {**MAPPING, "group": "Site"}])
@pytest.mark.parametrize(
    "counts",
    [
        {"A": EAST, "B": WEST, "C": BOTH},
        {"Site 1": ROUND[0], "Site 2": ROUND[0], "Site 3": ROUND[0], "Site 4": ROUND[2]},
        {"East": EAST, "West": WEST, "Central": BOTH},
        {"Elm": EAST, "Total Care": WEST, "Median Park Clinic": [9, 120, 14, 131]},
        {"1.1": EAST, "1.10": WEST},
        {"A": [1, 1, 0, 1], "B": [0, 1, 1, 1], "C": [1, 2, 1, 2]},
    ],
)
def test_groups_are_kept(counts, choices):
    head = "Site,Arm,Fell,N" if choices else "Site,Arm,Events,Total"
    assert groups(read_text(long(counts, head), **choices)) == counts


def test_a_month_is_no_total_of_other_months():
    text = long({"Jan": EAST, "Feb": WEST, "Mar": BOTH}, "Month,Arm,Fell,N")
    assert overall(read_text(text, **MAPPING)) == [2 * number for number in BOTH]


@pytest.mark.parametrize(
    "counts",
    [
        {"Elm": ROUND[0], "Oak": ROUND[1], "Total Care": ROUND[2]},
        {"Elm": EAST, "Oak": WEST, "Total Care": [19, 246, 39, 235]},
        {"Elm": EAST, "Oak": WEST, "Target": [9, 120, 14, 131]},
        {"Maine": "****", "Iowa": EAST, "Utah": WEST, "Texas": [21, 260, 43, 255]},
    ],
)
def test_a_group_that_may_be_a_total_is_asked_about_and_can_be_kept(counts):
    assert unsure(long(counts), accept=True).doubts[0].weight == "open"
    assert groups(answered(long(counts), "No, count it")) == {k: n for k, n in counts.items() if n != "****"}


def test_keeping_one_row_vouches_for_no_other():
    counts = {**BY_SITE, "Target": [9, 120, 14, 131], "Ohio": [28, 364, 53, 367]}
    assert list(groups(read_text(long(counts), keep_row="6-7"))) == ["East", "West", "Target"]


def test_a_named_group_that_adds_up_two_others_is_only_suggested_to_go():
    counts, choices = {**BY_SITE, "Metro": BOTH}, {**MAPPING, "group": "Site"}
    assert groups(read_text(long(counts), **choices, accept=True)) == BY_SITE
    assert groups(answered(long(counts), "No, count it", **choices)) == counts


def test_a_filter_of_every_value_keeps_a_group_that_adds_up_the_rest():
    counts = {**BY_SITE, "Ohio": BOTH}
    assert groups(read_text(long(counts), **MAPPING, group="Site", where="Site=*")) == counts


@pytest.mark.parametrize("choices", [{}, {**MAPPING, "group": "Site"}])
@pytest.mark.parametrize("label", ["National", "All programs", "All 3 sites", "Agency-wide", "Gesamt"])
def test_a_total_that_takes_in_a_withheld_group_is_left_out(label, choices):
    text = long({**BY_SITE, "Tiny": "****", label: [21, 260, 43, 255]})
    study = read_text(text, **choices, accept=not choices)
    assert groups(study) == BY_SITE
    assert notes(study)["totals"][0] == 2


@pytest.mark.parametrize("choices", [{}, {**MAPPING, "group": "Site"}])
@pytest.mark.parametrize("label", ["Ohio", "State"])
def test_a_place_that_may_take_in_a_withheld_group_is_asked_about(label, choices):
    text = long({**BY_SITE, "Tiny": "****", label: [21, 260, 43, 255]})
    assert groups(answered(text, "Yes, leave it out", **choices)) == BY_SITE


def test_a_total_in_a_frequency_table_is_checked_cell_by_cell():
    text = "Site,Arm,Fell,Count" + "".join(
        f"\n{name},Program,Yes,{a}\n{name},Program,No,{b - a}"
        f"\n{name},Control,Yes,{c}\n{name},Control,No,{d - c}"
        for name, (a, b, c, d) in {**BY_SITE, "Atlas": BOTH}.items()
    )
    assert groups(read_text(text)) == BY_SITE


def test_rare_events_in_repeated_rows_are_counts():
    text = "Arm,Events,Total\nProgram,1,50\nProgram,0,61\nControl,1,40\nControl,1,44"
    assert overall(read_text(text, accept=True)) == [1, 111, 2, 84]


def test_counts_written_with_three_decimals_are_not_thousands():
    text = long({name: [f"{n}.000" for n in row] for name, row in BY_SITE.items()})
    assert groups(read_text(text)) == BY_SITE


@pytest.mark.parametrize("mark", ["n<10", "(D)", "Not shown"])
def test_marks_of_a_withheld_count(mark):
    assert groups(read_text(long({**BY_SITE, "Tiny": [mark, 20, 6, 21]}), accept=True)) == BY_SITE


@pytest.mark.parametrize(
    "counts",
    [
        "Low birth weight,Births",
        "Defaulted,Loans",
        "Cases reopened,Total cases",
        "Rearrested,Number in group",
        "Graduates,Cohort",
        "Fell,All",
    ],
)
def test_events_and_totals_by_their_headers(counts):
    assert groups(read_text(long(BY_SITE, f"Site,Arm,{counts}"))) == BY_SITE


@pytest.mark.parametrize("counts", ["Blips,Zorbs", "Weight,Births"])
def test_a_percent_shows_which_counts_it_came_from(counts):
    text = f"Arm,{counts},%\nProgram,1201,15107,7.9\nControl,2404,14803,16.2"
    assert overall(read_text(text)) == [1201, 15107, 2404, 14803]


@pytest.mark.parametrize(
    "text",
    [
        "Arm,N,Fell\nProgram,244,7.8% (19)\nControl,236,16.5% (39)",
        "Arm,Fell\nProgram,7.8% (19/244)\nControl,16.5% (39/236)",
        ",Did not fall,Fell\nNot mentored,197,39\nMentored,225,19",
        "Arm,Survived,Died\nProgram,225,19\nControl,197,39",
        "Arm,Found work,Did not\nProgram,19,225\nControl,39,197",
        ",Voucher,No voucher\nMoved,19/244,39/236",
    ],
)
def test_ways_to_write_two_rows(text):
    assert overall(read_text(text)) == BOTH


def test_an_outcome_that_begins_with_no_is_not_an_arm():
    text = "Arm,No show,Late show\nBlue,3/50,5/50\nRed,9/60,8/60"
    assert "--arm Arm" in message(text, accept=True)
    assert '--events "No show"' in message(text, arm="Arm")


def test_y_and_n_could_be_events_and_everybody():
    assert "--total n" in message(long(BY_SITE, "Site,Arm,y,n"), accept=True)


@pytest.mark.parametrize(
    "arms",
    [
        ("Text reminder", "No reminder"),
        ("Drug court", "Standard probation"),
        ("Enrolled", "Not enrolled"),
        ("Home visits", "Historical control"),
        ("Tutoring", "No-treatment control"),
    ],
)
def test_arms_under_their_own_names(arms):
    head = "Site," + ",".join(f"{arm} {count}" for arm in arms for count in ("fell", "total"))
    assert groups(read_text(wide(BY_SITE, head))) == BY_SITE
    assert groups(read_text(long(BY_SITE, "Site,Type,Fell,N", arms))) == BY_SITE
    assert groups(read_text(people(BY_SITE, "Site,Type,Fell", arms))) == BY_SITE


def test_a_contrast_beside_yeses_and_noes_could_be_the_outcome():
    assert "--arm Coached" in message(people(BY_SITE, "Site,Work,Coached", ("Employed", "Not employed")))


@pytest.mark.parametrize("head", ["Source", "Event location"])
def test_headers_that_name_groups_after_all(head):
    assert groups(read_text(long(BY_SITE, f"{head},Arm,Fell,N"))) == BY_SITE


@pytest.mark.parametrize("names", [("1/2", "3/4"), ("10%", "20%"), ("101", "205"), ("Standard", "Enhanced")])
def test_groups_named_like_counts_or_arms(names):
    counts = dict(zip(names, (EAST, WEST), strict=True))
    assert groups(answered(long(counts, "Category,Arm,Fell,N"), "Yes")) == counts
    assert groups(read_text(people(counts, "Category,Arm,Fell"))) == counts


def test_a_group_named_like_an_arm_beside_columns_for_each_arm():
    counts = {"Standard": EAST, "Enhanced": WEST}
    assert (
        groups(answered(wide(counts, "Plan,Program fell,Program N,Control fell,Control N"), "Yes")) == counts
    )


def test_a_number_of_children_is_no_group_size():
    rows = "".join(f"{('Program', 'Control')[n % 2]},{n % 5},{n % 7},{int(n < 6)}\n" for n in range(40))
    assert overall(read_text("Arm,children,arrests,employed\n" + rows, outcome="employed")) == [3, 20, 3, 20]


@pytest.mark.parametrize(
    "text",
    [
        ",Total,,Control,,Program,Site\nN,Fell,N,Fell,N,Fell,\n299,36,148,24,151,12,East\n181,22,88,15,93,7,West",
        ",,Program,,,Control,\nSite,N,Fell,%,N,Fell,%\nEast,151,12,7.9,148,24,16.2\nWest,93,7,7.5,88,15,17.0",
        wide(BY_SITE, "Site,Program,,Control,\n,,,,\n,Fell,N,Fell,N"),
    ],
)
def test_an_upper_heading_covers_its_run_of_columns(text):
    assert groups(read_text(text)) == BY_SITE


def test_header_rows_that_have_slipped_are_refused():
    text = (
        "School,Program,,Control,,Total,\nN,Fell,N,Fell,N,Fell,\n"
        "299,36,148,24,151,12,East\n181,22,88,15,93,7,West"
    )
    with pytest.raises(InputError, match="do not line up"):
        read_text(text)


def test_opposite_values_alone_do_not_make_a_column_the_arms():
    rows = [f"{n % 2 == 0},{'not ' * (n % 3 == 0)}insured,{n % 5 == 0},{n % 4 == 0}" for n in range(60)]
    assert "who got the program?" in message("\n".join(["fin,cover,home,rearrested", *rows]))


def test_a_place_with_a_word_for_an_arm_is_a_place():
    table = """County,Group,Cases,N
Control Point,Program,11,100
Control Point,Comparison,23,120
Ash,Program,7,60
Ash,Comparison,19,75
Ash,Both groups,26,135"""
    assert overall(read_text(table)) == [18, 160, 42, 195]


def test_two_spellings_of_an_arm_can_be_counted_together():
    rows = (
        ["Program,Yes"] * 4 + ["Program,No"] * 8 + ["Comparison,Yes"] * 6 + ["comp,No"] * 3 + ["Comp,Yes"] * 2
    )
    table = "\n".join(["Group,Rearrested", *rows])
    assert "the same as “Comparison”" in message(table)
    assert overall(read_text(table, accept=True)) == [4, 12, 8, 11]
    assert overall(read_text(table, same_arm={"Comp": "Comparison"})) == [4, 12, 8, 11]


def test_a_list_that_ends_in_yes_or_no_is_not_turned():
    rows = [f"C{100 + n},{n % 2},{20 + n},{'Yes' if n % 3 == 0 else 'No'}" for n in range(24)]
    study = read_text("\n".join(["Client ID,Treatment,Age,Rearrested", *rows]))
    assert overall(study) == [4, 12, 4, 12]


def test_numbered_sites_with_the_same_counts_are_no_totals():
    rows = [f"Site {n},10,100,20,100" for n in range(1, 5)]
    study = read_text("\n".join(["Site,Program cases,Program N,Control cases,Control N", *rows]))
    assert overall(study) == [40, 400, 80, 400]
