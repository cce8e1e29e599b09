"""District pages beside their plan, the saved list, and the budget in each format. All are made up."""

import io
import json
import zipfile

import docx
import pptx
import pytest

import rdcore
from rdcore import _saved
from rdcore._analysis import release
from rdcore._analysis.districts import in_districts
from rdcore._cli import main
from rdcore._render import Job, render
from rdcore._report.district_page import district_document
from rdcore._report.document import ALWAYS
from rdcore._report.edition import Edition
from rdcore._report.front import Cuts, abridged
from rdcore._report.packet_notices import district_notices
from rdcore._study import District
from rdcore._study.edits import with_headline_outcome
from tests.helpers import DAY, exported, grouped, pages_of, typed, with_districts

NORTH = District(name="North", population=1_200, usual_rate=0.5)
SOUTH = District(name="South", population=800)


def plan(**options):
    """The program halves a risk of 20%."""
    usual = {"design": "randomized", "cost_per_person": 800, "cost_per_case": 12_000}
    return typed(["60/600", "120/600"], **usual | options)


def notes_on(study, *listed):
    return " ".join(district_notices(in_districts(rdcore.analyze(study), listed)))


def test_a_list_is_saved_but_never_shared(tmp_path):
    study = with_districts(plan(), [NORTH, SOUTH])
    assert _saved.from_file(_saved.to_file(study)) == study
    assert b"districts" not in _saved.to_file(plan())
    assert _saved.to_shared_file(release(study)) == _saved.to_shared_file(release(plan()))
    assert _saved.from_link(_saved.to_link(release(study), "http://localhost")).listed is None
    rdcore.save_study(study, path := tmp_path / "study.json")
    assert not main(["packet", str(path), "--uptake", "50%", "-o", str(out := tmp_path / "packet.zip")])
    assert zipfile.ZipFile(out).namelist()[1:] == ["North.pdf", "South.pdf"]


def test_a_saved_list_outlasts_protection(tmp_path):
    rows = {"A": (30, 200, 50, 200), "B": (3, 90, 20, 90), "C": (12, 80, 4, 80)}
    study = with_districts(grouped(rows, min_count=11), [NORTH])
    assert "The saved list has 1 district" in rdcore.export(rdcore.analyze(study), tmp_path / "packet.zip")[0]


def test_saved_rates_are_not_used_for_another_outcome():
    study = with_districts(typed(["30/200", "46/200"], ["40/200", "61/200"]), [NORTH])
    assert with_headline_outcome(study, 1).listed_districts[0].usual_rate is None


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([{"name": "A", "population": -1}], "population"),
        ([{"name": "A", "population": 5, "baseline": 1.5}], "usual rate of “A”"),
        ([{"population": 5}], "no name"),
        ([{"name": name, "population": 5} for name in "Aa"], "twice"),
        ([{"name": str(n), "population": 5} for n in range(251)], "limit is 250"),
    ],
)
def test_a_saved_list_is_checked(rows, message):
    saved = json.loads(_saved.to_file(plan())) | {"districts": rows}
    with pytest.raises(rdcore.InputError, match=message):
        _saved.from_file(json.dumps(saved).encode())


def test_districts_that_agree_with_the_plan_get_no_note():
    assert notes_on(plan(population=2_000), District(name="North", population=1_200), SOUTH) == ""


@pytest.mark.parametrize("language", ["en", "es"])
def test_differences_from_the_plan_are_given_in_figures(language):
    notes = notes_on(plan(population=5_000, fixed_cost=250_000, language=language), NORTH, SOUTH)
    assert "2,000 eligible people in all, fewer than the plan's 5,000" in notes
    # 1,200 * 25% + 800 * 10% = 380, and 5,000 * 10% = 500.
    assert "about 380 fewer, against about 500 fewer" in notes
    # 300 * 12,000 - 960,000 = 2.64 million, and 500 * 12,000 - 4,250,000 = 1.75 million.
    assert "“North” alone does better than the whole plan ($2.64 million saving, against $1.75" in notes
    assert "usual rate gives a larger gain for each person, and it bears none" in notes


def test_a_list_that_takes_all_the_spending_is_told_so():
    assert "taken as the whole area, so all $2,000,000 a year" in notes_on(
        plan(spend=2_000_000), NORTH, SOUTH
    )
    assert "whole area" not in notes_on(plan(spend=2_000_000, population=5_000), NORTH, SOUTH)


@pytest.mark.parametrize(
    ("language", "card", "caution"),
    [
        ("en", "leaving out the plan’s fixed costs", "return to the budget"),
        ("es", "sin los costos fijos", "presupuesto"),
    ],
)
@pytest.mark.parametrize("fixed", [{}, {"fixed_cost": 9_000}, {"yearly_cost": 9_000}])
def test_a_districts_saving_keeps_its_cautions(language, card, caution, fixed):
    (page,) = in_districts(rdcore.analyze(plan(population=5_000, language=language, **fixed)), [NORTH]).pages
    barest = abridged(district_document(page, 1)[1], Cuts(priority=ALWAYS))
    assert (card in barest.blocks(["place-numbers"])[0].numbers[-1].label) == bool(fixed)
    assert caution in barest.get("limits").text


def test_word_keeps_the_budgets_opening_with_its_table():
    study = plan(population=5_000, years=3, first_year=2028)
    lines = docx.Document(io.BytesIO(exported("docx", study))).paragraphs
    at = [each.text for each in lines].index("The budget")
    for each in lines[at : at + 3]:
        assert each.paragraph_format.keep_with_next or each.style.paragraph_format.keep_with_next


def slide_notes(study):
    slides = pptx.Presentation(io.BytesIO(exported("pptx", study))).slides
    assert len(slides) <= 3
    return " ".join(each.notes_slide.notes_text_frame.text for each in slides)


@pytest.mark.parametrize("size", [{}, {"population": 5_000}])
def test_the_slides_notes_hold_the_options(size):
    assert "Pilot" in slide_notes(plan(option=["Pilot=500000"], **size))


def test_the_slides_notes_hold_the_payers_and_the_groups():
    assert "Federal" in slide_notes(plan(population=5_000, payer=["State=40%:30%", "Federal=60%:70%"]))
    assert "Lakeside" in slide_notes(grouped({"Hill": (30, 200, 50, 200), "Lakeside": (20, 150, 40, 150)}))


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"years": 5}, "The cost is $800,000 a year."),  # 1,000 * 800
        ({"years": 5, "fixed_cost": 9_000, "yearly_cost": 50_000}, "$850,000 a year, plus the one-time cost"),
        ({"years": 3, "ramp": [0.25, 0.5]}, "By the last year, the cost is $400,000 a year."),
        ({"years": 5, "language": "es"}, "000 al año."),
    ],
)
def test_the_one_pager_gives_the_yearly_cost(options, said):
    (page,) = pages_of(exported("pdf", plan(population=1_000, layout="one-page", **options)))
    assert said in page


def test_a_correction_is_on_each_districts_page_and_in_the_text():
    study = plan(population=2_000)
    edition = Edition(address="", stamp="", published=DAY, corrected=DAY, correction="A made-up slip.")
    job = Job(release(study), edition=edition, districts=in_districts(rdcore.analyze(study), [NORTH, SOUTH]))
    files = zipfile.ZipFile(io.BytesIO(render("districts", job)))
    pages = [page for name in files.namelist() for page in pages_of(files.read(name))]
    assert ["A made-up slip." in each for each in (*pages, render("text", job).decode())] == [True] * 5
