"""Every page and form, without a browser."""

import html
import logging
import re
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import rdcore
from rdcore._examples import EXAMPLES
from rdcore._ui import server
from rdcore._ui.components.typed_forms import FORMS, GROUPS
from tests.files import ROOT
from tests.helpers import finding, flat, outcome_counts, typed

PAGES = ("data", "results", "groups", "impact", "share", "plan", "methods")
FILE = "Site,Arm,Died,Total\nA,Coaching,20,100\nA,Control,30,100\nB,Coaching,15,100\nB,Control,35,100"


class App:
    def __init__(self):
        self.test = AppTest.from_file(Path(__file__).with_name("entry.py"), default_timeout=60)
        self.run(self.test)

    def run(self, changed):
        changed.run()
        assert not self.test.exception
        if page := self.test.session_state["visit"].page.lower():
            self.test.switch_page(str(ROOT / "pages" / f"{page}.py"))
        return self

    def go(self, page):
        return self.run(self.test.switch_page(str(ROOT / "pages" / f"{page}.py")))

    def find(self, kind, label):
        return next(
            each for each in getattr(self.test, kind) if label in re.sub("[\u2060\\\\]", "", each.label)
        )

    def press(self, label):
        return self.run(self.find("button", label).click())

    def fill(self, label, value):
        return self.run(self.find("text_input", label).set_value(value))

    def choose(self, label, value, kind="radio"):
        return self.run(self.find(kind, label).set_value(value))

    def way(self, way):
        return self.run(self.test.segmented_control(key="way").set_value(way))

    def upload(self, text):
        return self.run(self.test.file_uploader[0].set_value(("data.csv", text.encode(), "text/csv")))

    def type_counts(self, *values):
        boxes = [each.label for each in self.test.text_input if each.key.startswith("typed.")]
        for label, value in zip(boxes, values, strict=True):
            self.fill(label, value)
        return self

    @property
    def text(self):
        markup = " ".join(
            each.proto.body for each in self.test.get("html") if "<style>" not in each.proto.body
        )
        return flat(html.unescape(re.sub("<[^>]*>", " ", re.sub("</?strong>", "", markup))))

    @property
    def study(self):
        return self.test.session_state["visit"].study

    @property
    def downloads(self):
        return [each.proto.label for each in self.test.get("download_button")]


def with_counts(*counts):
    return App().way("Type counts").type_counts(*counts).choose("more or less", 0)


@pytest.mark.parametrize("page", ["results", "groups", "impact", "share", "methods"])
def test_a_page_without_a_study_says_how_to_get_one(page):
    assert "upload a file, type four counts or open an example" in App().go(page).text


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_one_click_from_results_and_fills_every_page(name):
    app = App().press(EXAMPLES[name].label)
    assert flat(finding(EXAMPLES[name].study())["headline"]) in app.text
    for page in PAGES:
        assert len(app.go(page).text) > 150
    assert "Download the PDF brief" in app.go("share").downloads
    assert rdcore.load_study(app.test.code[0].value) == EXAMPLES[name].study()


@pytest.mark.parametrize(
    ("form", "values", "phrase"),
    [
        ("Two known risks, with no group sizes", ["0.01%", "1 in 5,000"], "2 cases become 1"),
        (
            "Before and after, with a comparison group",
            ["60", "200", "30", "200", "58", "200", "52", "200"],
            "about 12 fewer",
        ),
        ("Before and after, with no comparison group", ["60", "200", "30", "200"], "about 15 fewer"),
        ("Events over person-time", ["300", "100.0", "500", "100"], "200 fewer cases per 100 person-years"),
    ],
)
def test_other_designs_can_be_typed(form, values, phrase):
    app = (
        App()
        .way("Type counts")
        .choose("What do you have", "Another kind of study")
        .choose("Which kind", form, "selectbox")
    )
    assert phrase in app.type_counts(*values).choose("more or less", 0).press("See the results").text


def test_grids_make_their_studies_and_name_each_bad_row():
    several, clusters = (
        next(form for name, form in FORMS.items() if word in name) for word in ("outcomes", "Whole")
    )
    study = several.study([["Died", "A", "1", "10", "3", "10"], ["died", "B", "2", "10", "", ""], [""] * 6])
    assert outcome_counts(study) == (((1, 10), (2, 10), (3, 10)),)
    assert outcome_counts(clusters.study([["a", "Yes", "1", "10"], ["b", "no", "3", "10"]])) == (
        ((1, 10), (0, 0)),
        ((0, 0), (3, 10)),
    )
    rows = [
        ["A", "1", "9", "2", "9", ""],
        ["a", "1", "9", "2", "9", ""],
        ["C", "10", "9", "2", "9", ""],
        ["D", "1", "9", "", "9", ""],
    ]
    with pytest.raises(
        rdcore.InputError,
        match=r"Row 2 repeats.*\nRow 3, program: 10 had.*\nRow 4, comparison: a count is blank",
    ):
        FORMS[GROUPS].study(rows)


def test_the_wanted_direction_is_never_guessed():
    app = App().way("Type counts").type_counts("15", "150", "100", "250").press("See the results")
    assert "One question first" in app.text
    assert "30 fewer successes" in app.choose("more or less", 1).text


def test_broken_counts_never_leave_old_results_on_show():
    app = (
        with_counts("15", "150", "100", "250")
        .fill("Who are the people", "pupils")
        .fill("Program: had", "500")
    )
    assert "need fixing" in app.go("results").text
    assert (
        "Pupils in the program had about 20 fewer"
        in app.go("data").fill("Program: had", "30").go("results").text
    )


def test_swapping_moves_the_counts_and_the_names():
    app = (
        with_counts("15", "150", "100", "250")
        .fill("The program", "tutoring")
        .fill("others got", "classes")
        .press("Swap")
    )
    assert list(app.study.wording.arm_names) == ["classes", "tutoring"]
    assert outcome_counts(app.study) == (((100, 250), (15, 150)),)


def test_a_corrected_file_keeps_the_words_and_another_study_does_not():
    app = (
        App().upload(FILE).choose("more or less", 0).choose("random", 0).fill("Who are the people", "pupils")
    )
    app.upload(FILE.replace("20", "21"))
    assert (app.study.wording.people, app.study.assumptions.design, outcome_counts(app.study)[0][0]) == (
        "pupils",
        "randomized",
        (21, 100),
    )
    app.upload(FILE.replace("Died", "Employed"))
    assert (
        app.study.wording.people,
        app.study.assumptions.design,
        app.study.assumptions.goals[0].wanted,
    ) == ("", "unknown", None)


def test_an_example_lends_nothing_to_typed_counts():
    app = App().press("Home visits").go("data").way("Type counts").type_counts("1", "150", "100", "250")
    assert app.study == typed("1/150", "100/250")


def test_trying_another_way_in_loses_nothing():
    app = App().upload(FILE).choose("more or less", 0).fill("Who are the people", "pupils")
    uploaded = app.study
    assert app.way("Type counts").study == uploaded
    assert app.type_counts("1", "150", "100", "250").study.wording.people == ""
    assert app.way("Upload a file").study == uploaded


def test_counts_too_few_for_their_clusters_hold_back_the_pdf_until_mended():
    app = with_counts("15", "150", "20", "250").choose("Whole schools", True, "checkbox")
    app.fill("Average people", "200").fill("How alike", "1").fill("Comparison: people", "40")
    assert "too few people for clusters" in app.text
    assert app.fill("Comparison: people", "300").study.assumptions.clustering.size == 200


def test_a_bad_entry_stays_with_its_message_and_holds_back_the_pdf():
    app = (
        with_counts("15", "150", "100", "250")
        .go("impact")
        .fill("Eligible people", "1,000")
        .fill("Share taking part", "140")
    )
    assert "The uptake is 140%" in app.text
    assert app.go("share").downloads == []
    assert app.go("impact").find("text_input", "Share taking part").value == "140"
    assert "about 120 cases" in app.fill("Share taking part", "40").text


def test_small_counts_wait_for_a_choice_and_new_counts_ask_again():
    app = with_counts("1", "10000", "2", "10000").go("share")
    assert (app.downloads, list(app.test.code)) == (["Save the study"], [])
    assert "Download the PDF brief" in app.press("public or cleared").downloads
    assert app.go("data").fill("Program: had", "3").go("share").downloads == ["Save the study"]


def test_an_unclear_result_leads_to_a_plan_with_its_baseline():
    app = with_counts("24", "200", "32", "200").press("See the results").press("Plan a study")
    assert app.find("text_input", "Rate without").value == "16"
    assert "1,181 in the program" in app.text  # statsmodels gives 1,180.1 for 12% against 16%


def test_the_plan_follows_the_open_study():
    app = with_counts("24", "200", "32", "200").go("plan").go("data").fill("Comparison: had", "50").go("plan")
    assert app.find("text_input", "Rate without").value == "25"


def test_the_value_of_a_success_never_becomes_the_cost_of_a_case():
    app = with_counts("24", "200", "32", "200").go("impact").fill("Cost of one case", "900").go("data")
    assert app.choose("more or less", 1).go("impact").find("text_input", "Value of one success").value == ""


def test_starting_a_new_study_clears_everything():
    app = with_counts("24", "200", "32", "200").fill("Who are the people", "pupils").press("Clear the counts")
    assert app.study is None
    assert {each.value for each in app.way("Type counts").test.text_input} == {""}


def test_the_language_switch_translates_an_example_whole():
    assert (
        "Ofrecer visitas a domicilio evitó cerca de 6 reingresos"
        in App().press("Home visits").choose("Language", 1).text
    )


def test_the_log_keeps_no_exception_message():
    try:
        int("".join(["Gray", "stone"]))
    except ValueError as error:
        record = logging.LogRecord(
            "x", logging.ERROR, "", 0, "failed", (), (ValueError, error, error.__traceback__)
        )
    server.without_values(record)
    logged = logging.Formatter().format(record)
    assert "ValueError" in logged
    assert "Graystone" not in logged


def test_only_a_form_that_is_being_filled_in_waits_for_counts():
    app = App()
    assert "Waiting for the counts" not in app.text
    assert "Waiting for the counts" in app.way("Type counts").text
