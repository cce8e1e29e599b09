"""The mapping panel, driven as a visitor would drive it. The files are made up."""

import random

import pytest
from streamlit.testing.v1 import AppTest

from rdcore._intake import template
from rdcore._ui.components.mapping import state
from tests.files import input_file
from tests.intake.summary import groups, overall


def page():
    import streamlit as st

    from rdcore._ui.components.mapping import confirm

    if not st.session_state.get("away"):
        st.session_state["study"] = confirm(st.session_state["data"], key=st.session_state["name"])


def upload(data, app=None, name="first"):
    app = app or AppTest.from_function(page, default_timeout=30)
    app.session_state["data"], app.session_state["name"] = data, name
    return run(app)


def run(thing):
    app = thing.run()
    assert not app.exception
    return app


def widget(widgets, label):
    return next(each for each in widgets if label in each.label)


def answer(app, start):
    question = next(each for each in (*app.radio, *app.selectbox) if each.key.endswith(":answer"))
    shown = [option.replace("\u2060\\", "") for option in question.options]
    return run(question.set_value(next(n for n, option in enumerate(shown) if option.startswith(start))))


def study(app):
    return app.session_state["study"]


def screen(app):
    return " ".join(element.proto.body for element in app.get("html"))


@pytest.mark.parametrize("name", ["long", "wide", "records"])
def test_swapping_twice_gives_the_study_back(name):
    app = upload(template(name))
    first = overall(study(app))
    run(widget(app.button, "Swap").click())
    assert overall(study(app)) == first[2:] + first[:2]
    run(widget(app.button, "Swap").click())
    assert overall(study(app)) == first


@pytest.mark.parametrize("name", ["long", "wide"])
def test_a_swap_outlasts_other_changes_and_a_page_switch(name):
    app = upload(template(name))
    run(widget(app.button, "Swap").click())
    run(widget(app.selectbox, "only some rows").set_value("Site"))
    run(widget(app.selectbox, "Rows to use").set_value("Site=South"))
    for away in (True, False):
        app.session_state["away"] = away
        run(app)
    assert overall(study(app)) == [22, 102, 18, 95]


def test_a_second_upload_starts_afresh_and_the_first_is_dropped():
    app = upload(template("long"))
    run(widget(app.button, "Swap").click())
    upload(template("wide"), app, "second")
    assert overall(study(app)) == [49, 275, 69, 277]
    assert "first" not in app.session_state
    assert overall(study(upload(template("long"), app))) == [69, 277, 49, 275]


def test_a_plain_rerun_reads_nothing(monkeypatch):
    app = upload(template("long"))
    monkeypatch.setattr(state, "map_file", None)
    monkeypatch.setattr(state, "DataFile", None)
    assert study(run(app))


def test_a_question_holds_the_study_back_and_can_be_undone():
    app = upload(b"Arm,Cases,N\nBlue,5,50\nGreen,9,60")
    assert study(app) is None
    assert overall(study(answer(app, "Green"))) == [9, 60, 5, 50]
    assert study(run(widget(app.button, "Undo").click())) is None


def test_a_refusal_is_shown_and_markup_is_not_obeyed():
    app = upload(
        b"Site,Arm,Cases,N\n<i>A</i>,Program,51,50\n<i>A</i>,Control,9,60\nB,Program,1,5\nB,Control,1,5"
    )
    assert study(app) is None
    assert "more than the total" in screen(app)
    assert "<i>" not in screen(app)
    assert "PDF" in screen(upload(b"%PDF-1.4", app, "second"))


@pytest.mark.parametrize("name", ["long", "wide", "records"])
def test_no_change_of_a_choice_crashes_the_panel(name):
    chance, app = random.Random(3), upload(template(name))
    for _ in range(25):
        box = chance.choice([box for box in app.selectbox if box.options])
        run(box.select_index(chance.randrange(len(box.options))))


def test_the_rossi_records_take_three_answers():
    app = upload(input_file("real_rossi_recidivism.csv").read_bytes())
    for start in ("fin", "arrest", "yes"):
        answer(app, start)
    assert overall(study(app)) == [48, 216, 66, 216]


def test_the_cdc_export_is_mapped_by_answering():
    app = upload(input_file("real_cdc_cases_by_vaccination_status.csv").read_bytes())
    for start in ("Age group", "Only SEP 2021", "Only 202135", "Only all_types"):
        answer(app, start)
    assert overall(study(app)) == [142525, 116402028, 461370, 63326386]
    assert len(groups(study(app))) == 6
