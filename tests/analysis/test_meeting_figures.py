"""Leaks that come from two published figures which meet, or from one with too many digits."""

import io
import json
import re
import zipfile

import numpy as np
import pandas as pd
import pytest

import rdcore
from rdcore import _saved
from rdcore._analysis import release
from rdcore._analysis.release import as_projected
from rdcore._render import FORMATS
from rdcore._report import build_document
from tests.files import CASES
from tests.helpers import exported, finding, grouped, pages_of, pdf_of, typed
from tests.people.lists import ARMS, voluntary

BASE = "https://example.org"
CLIENTS = {"arm": "Group", "program": "Program", "comparison": "Control", "outcome": "Readmitted"}
BY_COUNTY = CLIENTS | {"breakdown": "County", "adjust_for": "County", "bad_outcome": True}
SMALL_COUNTY = pd.read_csv(CASES / "small_county_clients.csv", keep_default_na=False)
SMALL_COUNTY = SMALL_COUNTY[["ID", "Group", "County", "Readmitted"]]
EVERY_FORMAT = [*FORMATS, "shared", "link"]


def privacy(study):
    return rdcore.analyze(study).privacy


def as_read_by_others(study):
    return rdcore.load_study(rdcore.share_link(study, BASE))


def shared(study):
    return json.loads(_saved.to_shared_file(release(study)))


def made(name, study):
    if name == "link":
        return _saved.to_file(as_read_by_others(study))
    return _saved.to_shared_file(release(study)) if name == "shared" else exported(name, study)


def text_in(data):
    if data.startswith(b"%PDF"):
        return " ".join(pages_of(data))
    if data.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        return " ".join(text_in(archive.read(name)) for name in archive.namelist())
    return "" if data.startswith(b"\x89PNG") else data.decode(errors="ignore")


def county_counts():
    """Each county's program events and total, and then the comparison's."""
    people = SMALL_COUNTY.assign(had=SMALL_COUNTY.Readmitted == "Yes")
    table = people.groupby(["County", "Group"]).had.agg(["sum", "size"]).unstack()
    return table[[(count, arm) for arm in ("Program", "Control") for count in ("sum", "size")]]


def search(text):
    """The program events in Clark, or in Hardin, that could have given the finest program risk in a text.

    The reader knows the other counties, and the sums of these two. With one column of categories, overlap
    weights give each county the weight n1 × n0 ÷ (n1 + n0).
    """
    table = county_counts()
    x1, n1, _, n0 = table.drop(["Clark", "Hardin"]).to_numpy(float).T
    events, size, _, other_size = table.loc[["Clark", "Hardin"]].sum()
    x, a, b = np.ogrid[: events + 1, 1:size, 1:other_size]
    rest_x, rest_a, rest_b = events - x, size - a, other_size - b
    weights = (n1 * n0 / (n1 + n0)).sum() + a * b / (a + b) + rest_a * rest_b / (rest_a + rest_b)
    risks = ((x1 * n0 / (n1 + n0)).sum() + x * b / (a + b) + rest_x * rest_b / (rest_a + rest_b)) / weights
    fits = (x <= a) & (rest_x <= rest_a)
    truth = risks[3, 57 - 1, table.loc["Clark"].iloc[3] - 1]
    figures = [each for each in re.findall(r"(?<![\d.-])0\.\d+", text) if abs(float(each) - truth) < 0.001]
    for figure in figures:
        fits = fits & (abs(risks - float(figure)) <= max(10.0 ** -len(figure[2:]), 1e-9))
    return set(np.nonzero(fits)[0].tolist())


def test_the_search_finds_the_count_where_the_digits_are_whole():
    found = search(text_in(made("csv", rdcore.read_data(SMALL_COUNTY, **BY_COUNTY, cleared=True))))
    assert found == {3, 43 - 3}


def with_clark(events):
    """The list with some cases moved between Clark and Hardin, which are merged."""
    people = SMALL_COUNTY.copy()
    for county, change in (("Clark", events - 3), ("Hardin", 3 - events)):
        old, new = ("No", "Yes") if change > 0 else ("Yes", "No")
        rows = people[(people.County == county) & (people.Group == "Program") & (people.Readmitted == old)]
        people.loc[rows.index[: abs(change)], "Readmitted"] = new
    return rdcore.read_data(people, **BY_COUNTY, min_count=11)


@pytest.fixture(scope="module")
def look_alikes():
    return [with_clark(events) for events in (3, 2, 5, 8, 10)]


@pytest.mark.parametrize("name", EVERY_FORMAT)
def test_no_format_gives_back_a_count_behind_an_adjusted_result(name, look_alikes):
    true, *others = (text_in(made(name, study)) or made(name, study) for study in look_alikes)
    assert others == [true] * 4
    if isinstance(true, str):
        assert search(true) >= set(range(12))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("column", "places"), [("Score", 5), ("Site", 3)])
def test_rounding_keeps_the_answer_and_a_second_release_changes_nothing(seed, column, places):
    people = voluntary(600 + 300 * seed, seed)
    people.loc[:14, "Site"] = "Tiny"
    study = rdcore.read_data(
        people, **ARMS, outcome="Fell", adjust_for=column, breakdown="Site", min_count=11
    )
    own, public = finding(study), finding(as_read_by_others(study))
    assert own["program_risk"] != round(own["program_risk"], 6)
    assert public["program_risk"] == round(public["program_risk"], places)
    assert public["verdict"] == own["verdict"]
    moved = public["risk_difference"]["value"] - own["risk_difference"]["value"]
    assert abs(moved) <= own["standard_error"] / 4
    assert all(row["gap"] == round(row["gap"], 2) for row in public["balance"] if row["level"] is None)
    assert shared(as_read_by_others(study)) == shared(study)


def test_a_small_count_behind_a_few_kinds_of_person_waits_for_the_choice():
    study = rdcore.read_data(SMALL_COUNTY, **CLIENTS, adjust_for="County")
    assert privacy(study) == "exposed"
    assert privacy(as_read_by_others(rdcore.read_data(study, min_count=11))) == "details"


@pytest.mark.parametrize("columns", [["Race", "Hispanic"], ["Hispanic", "Race"]])
@pytest.mark.parametrize("use", ["adjust_for", "breakdown", "both"])
def test_two_columns_that_nest_are_never_both_given(columns, use):
    keywords = {"adjust_for": columns[0], "breakdown": columns[1]} if use == "both" else {use: columns}
    study = rdcore.read_data(CASES / "race_and_ethnicity_nest.csv", **CLIENTS, **keywords)
    assert privacy(study) == "exposed"
    assert {"319", "322"} <= set(
        re.findall(r"\d+", json.dumps(shared(rdcore.read_data(study, cleared=True))))
    )
    protected = rdcore.read_data(study, min_count=11)
    assert not {"319", "322"} <= set(re.findall(r"\d+", json.dumps(shared(protected))))
    assert "needed protection" not in " ".join(pages_of(pdf_of(protected)))


def test_shares_that_nest_are_caught_in_a_study_saved_before_that_was_recorded():
    study = rdcore.read_data(
        CASES / "race_and_ethnicity_nest.csv", **CLIENTS, adjust_for=["Race", "Hispanic"]
    )
    saved = json.loads(_saved.to_file(study))
    for key in ("smallest_shared", "smallest_cell", "kinds"):
        saved["outcomes"][0]["adjusted"][0].pop(key, None)
    older = rdcore.read_data(json.dumps(saved).encode(), min_count=11)
    assert [bool(each.get("shares")) for each in shared(older)["outcomes"][0]["balance"][0][:2]] == [
        True,
        False,
    ]


def listed(*kinds):
    """A client list with so many people of each kind in the program, and plenty of each in the comparison."""
    rows = [("Program", *answers) for people, answers in kinds for _ in range(people)]
    rows += [("Control", *answers) for at, (_, answers) in enumerate(kinds) for _ in range(40 + 25 * at)]
    outcomes = list("ABC"[: len(kinds[0][1])])
    frame = pd.DataFrame(rows, columns=["Arm", *outcomes]).replace({"y": "Yes", "n": "No"})
    return rdcore.read_data(frame, **ARMS, outcome=outcomes, min_count=11)


def test_convictions_are_never_given_beside_arrests():
    outcomes = ["Arrested", "Convicted"]
    study = rdcore.read_data(CASES / "convictions_inside_arrests.csv", outcome=outcomes)
    assert privacy(study) == "exposed"
    for name in ("csv", "pdf", "link"):
        assert not re.search(r"\b(69|70)\b", text_in(made(name, rdcore.read_data(study, min_count=11))))


@pytest.mark.parametrize(
    ("kinds", "expected"),
    [
        ([(60, "yy"), (3, "yn"), (90, "nn")], "withheld"),
        ([(60, "yy"), (30, "yn"), (90, "nn")], "no_small_counts"),
        ([(60, "yn"), (80, "ny"), (3, "nn")], "withheld"),
        ([(60, "yn"), (62, "ny"), (30, "nn")], "no_small_counts"),
        ([(40, "yy"), (30, "yn"), (31, "ny"), (90, "nn")], "no_small_counts"),
        ([(40, "yyn"), (60, "yny"), (2, "ynn"), (90, "nnn")], "withheld"),
        ([(40, "ynn"), (60, "nyn"), (80, "nny"), (2, "nnn")], "withheld"),
    ],
)
def test_a_client_list_shows_which_outcomes_can_be_subtracted(kinds, expected):
    study = listed(*kinds)
    assert (privacy(study), privacy(as_read_by_others(study))) == (expected, expected)


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (["67/300", "80/300"], "exposed"),
        (["50/300", "80/300"], "no_small_counts"),
        (["67/300", "130/300"], "no_small_counts"),  # larger in one arm, so it cannot lie inside
        (["227/300", "150/300"], "exposed"),  # 3 had neither
        (["30/68", "40/100"], "exposed"),  # asked of all but 2 of the first's cases
    ],
)
def test_counts_alone_are_taken_to_nest_wherever_they_could(second, expected):
    assert privacy(typed(["70/300", "100/300"], second)) == expected


@pytest.mark.parametrize(
    ("after", "before"),
    [
        (["30/197"], ["60/200"]),
        (["69/200"], ["70/200"]),
        (["30/197", "55/300"], ["60/200", "80/300"]),
    ],
)
def test_the_people_after_may_be_those_from_before(after, before):
    assert privacy(typed(*after, before=before)) == "exposed"
    study = typed(*after, before=before, min_count=11)
    for name in ("text", "link"):
        assert not re.search(r"\b(69|70|197|397)\b|Not known", text_in(made(name, study)))


@pytest.mark.parametrize(("after", "before"), [("22/60", "20/60"), ("263/1400", "260/1400")])
def test_a_small_net_change_is_not_given_back_by_the_size_times_the_difference(after, before):
    study, people = typed(after, before=[before], min_count=11), int(after.partition("/")[2])
    assert privacy(study) == "withheld"
    assert finding(as_read_by_others(study))["program"]["total"] is None
    for name in ("text", "csv", "shared"):
        assert not re.search(rf"\b({people}|{people:,}|{2 * people:,})\b", text_in(made(name, study)))


def test_a_small_net_change_is_a_count_with_a_comparison_group_too():
    # If the outcome lasts, as a diploma does, 63 less 60 of the same 200 is three people who gained it.
    rises = {"counts": ["110/200", "63/200"], "before": ["70/200", "60/200"]}
    assert privacy(rdcore.read_data(**rises)) == "exposed"
    assert not re.search(r"\b63\b|31\.5", text_in(made("text", rdcore.read_data(**rises, min_count=11))))
    # An outcome that falls in one arm and rises in the other does not last, and other people tell nothing.
    assert privacy(typed("40/200", "63/200", before=["70/200", "60/200"])) == "no_small_counts"
    assert privacy(typed("40/200", "57/200", before=["70/200", "60/200"])) == "no_small_counts"
    assert privacy(typed("110/200", "63/250", before=["70/200", "60/200"])) == "no_small_counts"


def test_the_screen_has_the_digits_that_leave():
    results = rdcore.analyze(rdcore.read_data(SMALL_COUNTY, **BY_COUNTY, min_count=11))
    released = release(results)
    assert results.headline.risks != released.results.headline.risks
    screen, paper = (build_document(each) for each in (as_projected(results, released), released.results))
    shown = ("headline", "key-numbers", "picture", "range", "breakdown", "measures", "methods")
    assert screen.pick(shown) == paper.pick(shown)


def test_a_group_in_which_everybody_had_it_is_merged():
    study = rdcore.read_data(CASES / "everybody_had_it.csv")
    with pytest.raises(rdcore.InputError, match="everybody"):
        rdcore.share_link(study, BASE)
    groups = finding(as_read_by_others(rdcore.read_data(study, min_count=11)))["groups"]
    assert [each.get("members") for each in groups] == [None, ["Baker", "Loving"]]


@pytest.mark.parametrize(
    ("events", "direction", "expected"),
    [
        (40, "bad_outcome", "exposed"),
        (0, "bad_outcome", "no_small_counts"),
        (0, "good_outcome", "exposed"),
        (40, "good_outcome", "no_small_counts"),
    ],
)
def test_it_is_the_unwanted_result_that_tells_on_everybody(events, direction, expected):
    rows = {"A": (100, 400, 120, 400), "B": (events, 40, 20, 40)}
    assert privacy(grouped(rows, **{direction: True})) == expected
    overall = typed(f"{events}/40", "20/40", min_count=11, **{direction: True})
    assert privacy(overall) == expected.replace("exposed", "impossible")


def test_a_level_in_which_everybody_had_it_is_merged():
    people = voluntary()
    people.loc[people.query("Site == 'A' and Arm == 'Program'").index, "Fell"] = "Yes"
    study = rdcore.read_data(people, **ARMS, outcome="Fell", breakdown="Site", min_count=11)
    assert "A" in finding(as_read_by_others(study))["breakdowns"][0]["levels"][-1]["members"]


PEOPLE = voluntary(2_400)[["Client ID", "Arm", "Fell", "Site", "Sex"]]


def saved_and_updated(folder, *lists, **keywords):
    """A study of the first 1,200 people, and then of each list in turn, by way of its file."""
    study = rdcore.read_data(PEOPLE[:1_200], **ARMS, outcome="Fell", **keywords)
    for people in lists:
        rdcore.save_study(rdcore.update_study(study, people), folder / "study.json")
        study = rdcore.load_study(folder / "study.json")
    return study


@pytest.mark.parametrize("min_count", [0, 11])
@pytest.mark.parametrize("times", [1, 2])
def test_an_update_that_adds_one_person_waits_until_it_is_cleared(tmp_path, min_count, times):
    study = saved_and_updated(tmp_path, *[PEOPLE[:1_201]] * times, min_count=min_count)
    with pytest.raises(rdcore.InputError, match=r"differ by 1 to 10 in the overall counts"):
        rdcore.export(study, tmp_path / "brief.pdf")
    cleared = rdcore.read_data(study, cleared=True)
    assert finding(as_read_by_others(cleared))["program"] == finding(study)["program"]
    assert "earlier" not in shared(cleared)


@pytest.mark.parametrize("size", [1_200, 2_400])
def test_an_update_that_adds_many_people_or_none_leaves_whole(tmp_path, size):
    study = saved_and_updated(tmp_path, PEOPLE[:size], breakdown="Site")
    assert shared(study) == shared(rdcore.read_data(PEOPLE[:size], **ARMS, outcome="Fell", breakdown="Site"))


def with_one_more_in_site_a():
    later = PEOPLE[1_200:]
    return pd.concat([PEOPLE[:1_200], later[later.Site != "A"], later[later.Site == "A"][:1]])


def test_only_the_breakdown_that_an_update_barely_moves_is_held_back(tmp_path):
    study = saved_and_updated(tmp_path, with_one_more_in_site_a(), breakdown=["Site", "Sex"], min_count=11)
    own, public = finding(study), finding(as_read_by_others(study))
    assert [len(each["levels"]) for each in own["breakdowns"]] == [4, 2]
    assert [len(each["levels"]) for each in public["breakdowns"]] == [0, 2]
    assert public["risk_difference"] == own["risk_difference"]


def test_groups_that_an_update_barely_moves_leave_only_the_difference(tmp_path):
    study = saved_and_updated(
        tmp_path, with_one_more_in_site_a(), group="Site", min_count=11, bad_outcome=True
    )
    assert len(finding(study)["groups"]) == 4
    assert finding(as_read_by_others(study))["program"] == {"events": None, "total": None}
    for name in EVERY_FORMAT:
        assert "Not known" not in text_in(made(name, study))
