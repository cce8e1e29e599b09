"""Page 1 in sixty seconds, the likely questions, and gaps between kinds of people. All data are made up."""

import io
import re

import docx
import pytest
from statsmodels.stats.proportion import confint_proportions_2indep

import rdcore
from rdcore import _saved
from rdcore._analysis.breakdowns import disparities
from tests.files import CASES
from tests.helpers import document_of, exported, flat, pages_of, pdf_of, text_of, typed
from tests.people.lists import CLIENTS, TRAITS, WITHIN_A_YEAR
from tests.random_studies import random_study
from tests.report.test_situations import COUNTIES
from tests.snapshots.situations import NAMES, study_named
from tests.ui.app import App

PRICED = {"design": "randomized", "population": 10_000, "cost_per_person": 1_000}


def counties(**options):
    return rdcore.read_data(CASES / "counties.csv", bad_outcome=True, **COUNTIES | options)


def sheet(study):
    return " ".join(pages_of(pdf_of(rdcore.read_data(study, layout="questions"))))


@pytest.mark.parametrize("layout", ["full", "one-page"])
def test_the_worked_example_is_short_and_keeps_its_picture_beside_a_request(layout):
    request = "Fund home visits in every county. " * 6
    page = pages_of(pdf_of(counties(layout=layout, request=request)))[0]
    assert "6 prevented" in page and flat(request) in page
    generated = page.replace(flat(request), "").split("March 31, 2026. Made with")[0]
    assert len(generated.split()) <= 180
    assert len(set(re.findall(r"\d[\d.,]*\d|\d", generated))) <= 25


@pytest.mark.parametrize(
    ("per_case", "phrase"),
    [
        (4_000, "about $12 million in other costs: a net saving of about $2 million (range"),
        (4_100, "about $12.3 million in other costs: a net saving of about $2.3 million"),
        (7_800, "about $23 million in other costs: a net saving of about $13 million (range"),
        (3_411, "about $10.2 million in other costs: a net saving of about $230,000 (figures are rounded)"),
    ],
)
def test_money_subtracts_as_printed_or_says_that_it_is_rounded(per_case, phrase):
    # 3,000 cases are prevented, for $10 million.
    assert phrase in pages_of(pdf_of(typed("1500/15000", "10000/25000", cost_per_case=per_case, **PRICED)))[0]


def test_costs_carry_their_source_or_page_two_says_that_they_have_none():
    assert "no source was given" in pages_of(pdf_of(counties()))[1]
    link = rdcore.share_link(counties(cost_source="Made-up rate book"), "https://example.org")
    second = pages_of(pdf_of(rdcore.load_study(link)))[1]
    assert "Source of the costs: Made-up rate book." in second and "no source" not in second


def test_each_payers_net_is_given_by_year():
    # Each year: 3,000 cases at $4,000 save $12 million a year later, for $10 million.
    payers = ["State=0.6:0.25", "County=0.4:0.75"]
    study = typed("15/150", "100/250", cost_per_case=4_000, years=2, lag=1, payer=payers, **PRICED)
    text = text_of(document_of(study), "budget-payers")
    assert "Net, Year 1 6,000 4,000 Net, Year 2 3,000 (5,000)" in text


def test_the_embed_says_its_caveat_once():
    page = exported("embed", typed("15/150", "100/250", design="observational")).decode()
    assert page.count("other differences may explain") == 1


def test_the_questions_are_answered_from_the_study_with_weak_points_first():
    text = sheet(counties())
    # Half of 1,542.4 cases at $15,000 is $11.57 million, against a cost of $18 million.
    assert "3 fewer readmissions in 100. The plan would then come to a net cost of about $6.4 million" in text
    order = [
        "Weak points",
        "no source was given",
        "cannot say",
        "stops at 30 days",
        "firmer ground",
        "4 to 8",
    ]
    assert sorted(order, key=text.index) == order
    assert text.count("?") == 10
    assert text.index("firmer ground") < sheet(counties(cost_source="A book")).index("A book")


def test_an_unfair_test_leads_the_questions_and_gets_no_claim():
    text = sheet(typed("15/150", "100/250", cost_per_case=9_000, **PRICED | {"design": "completers"}))
    assert "Weak points Is this even a fair comparison?" in text
    assert not re.search("returns|saving|prevented", text)


@pytest.mark.parametrize("language", ["en", "es"])
def test_any_study_gets_ten_answers_on_two_pages_at_most(language):
    studies = [study_named(name, language) for name in NAMES[::3]]
    for study in (*studies, *(random_study(seed, language=language) for seed in range(12))):
        pages = pages_of(pdf_of(rdcore.read_data(study, layout="questions")))
        assert len(pages) <= 2 and " ".join(pages).count("?") >= 10


def test_the_sheet_is_never_saved_linked_or_put_on_the_web(tmp_path):
    study = counties(layout="questions")
    assert b"questions" not in _saved.to_file(study)
    assert rdcore.share_link(study, "https://example.org") == rdcore.share_link(
        counties(), "https://example.org"
    )
    with pytest.raises(rdcore.InputError, match=r"\.pdf or \.docx"):
        rdcore.export(study, tmp_path / "page.html")


def test_share_gives_the_sheet_and_leaves_the_brief_as_it_was():
    app = App().upload(_saved.to_file(counties()), "study.json").go("share")
    word = docx.Document(io.BytesIO(app.download("Questions in Word")))
    assert any(each.text.startswith("Does it last?") for each in word.paragraphs)
    assert "Does it last?" in pages_of(app.download("Questions as PDF"))[0]
    assert "Does it last?" not in " ".join(pages_of(app.download("Download the PDF brief")))


# Events and people: with the program, and without.
RACES = {"White": (190, 1000, 240, 1000), "Black": (120, 600, 490, 1400), "Asian": (30, 200, 40, 200)}


def by_race(**options):
    rows = [
        f"{arm},{race},{'yes' if n < events else 'no'}"
        for race, counts in RACES.items()
        for arm, events, total in (("Program", *counts[:2]), ("Control", *counts[2:]))
        for n in range(total)
    ]
    named = {"arm": "Arm", "outcome": "Rearrested", "breakdown": "Race", "people": "clients"}
    data = "\n".join(["Arm,Race,Rearrested", *rows]).encode()
    return rdcore.read_data(
        data, bad_outcome=True, accept=True, **named, **{"design": "randomized"} | options
    )


def test_a_gap_between_kinds_of_people_is_given_with_and_without_the_program():
    text = text_of(document_of(by_race(compare_with="race=white")), "breakdown")
    # 35% less 24%, and 20% less 19%. The next test checks the range.
    assert (
        "The gap between Black and White clients was 11 points without the program and 1 with it "
        "(range of the change: 4 to 15 points)."
    ) in text
    assert "cannot tell whether the gap between Asian and White clients changed" in text
    assert "Asian (50%), Black (30%), White (50%)" in text
    assert not re.search("stands? out|furthest", text)


def test_the_range_of_the_change_agrees_with_statsmodels():
    (found,) = rdcore.analyze(by_race()).headline.breakdowns
    levels = {each.name: each for each in found.levels}
    (change,) = (each.change for each in disparities(found, levels["White"]) if each.level.name == "Black")
    black, white = (confint_proportions_2indep(*RACES[name], method="wald") for name in ("Black", "White"))
    half = sum(((high - low) / 2) ** 2 for low, high in (black, white)) ** 0.5
    assert list(change) == pytest.approx([-0.1, -0.1 - half, -0.1 + half], abs=0.001)


def test_the_level_to_compare_with_is_saved_and_must_exist():
    saved = rdcore.read_data(_saved.to_file(by_race(compare_with="Race=Asian")))
    assert "and Asian clients" in text_of(document_of(saved), "breakdown")
    with pytest.raises(rdcore.InputError, match="no level of a breakdown"):
        by_race(compare_with="Race=Martian")


def test_without_a_fair_test_no_gap_is_said_to_have_changed():
    assert "gap between" not in text_of(document_of(by_race(design="completers")), "breakdown")


def test_with_protection_the_screen_gives_the_briefs_money():
    named = {"adjust_for": TRAITS, "breakdown": "County", "min_count": 11, "cost_per_case": 45_000}
    study = rdcore.read_data(CLIENTS, **WITHIN_A_YEAR, bad_outcome=True, **named, **PRICED | {"design": None})
    money = re.search(r"avoid about .*? saving of about \S+ million", pages_of(pdf_of(study))[0])[0]
    assert money in App().upload(_saved.to_file(study), "study.json").go("budget").text
    assert "By county" in sheet(study).split("in my county?")[1][:20]
