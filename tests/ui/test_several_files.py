import io

import pandas as pd
import pytest

import rdcore
from rdcore._analysis import release
from rdcore._ui.state import shelf
from tests.files import DATA
from tests.reading.summary import overall
from tests.ui.app import App

FILES = {
    name: (DATA / "time" / f"{name}.csv").read_bytes() for name in ("participants", "eligible", "events")
}


def add(app, name):
    return app.run(
        app.find("file_uploader", "More people").set_value((f"{name}.csv", FILES[name], "text/csv"))
    )


def with_three_files():
    app = add(add(App().review(FILES["participants"], "participants.csv"), "eligible"), "events")
    return app.answer("Within 12 months").answer("Once, as participants").answer("The file's latest")


def test_three_files_are_matched_confirmed_updated_and_asked_for_again():
    app = with_three_files().fill("with data up to", "2026-06-30")
    assert "Who has a row in “events”" in app.text
    app.confirm().choose("more or less", 0).press("Update with new data")
    app.review(FILES["participants"] + b"\n", "participants Q4.csv")
    assert "in place of “eligible.csv”" in app.test.file_uploader[0].label
    app.review(FILES["eligible"] + b"\n", "everybody.csv").review(FILES["events"] + b"\n", "arrests.csv")
    app.fill("The day of the export", "2026-09-30").confirm()
    assert overall(app.study) == [335, 1417, 942, 2574]

    shelf.free(each.key for each in app.work.sources)
    app = app.reloaded().go("data")
    assert "Upload “participants Q4.csv”, “everybody.csv”, “arrests.csv” again" in app.text
    for name in ("events", "participants", "eligible"):
        app.review(FILES[name] + b"\n")
    app.press("Change how the file is read").choose("Does it last?", ["6 months"], "multiselect").confirm()
    assert "Still followed" in app.go("results").text


def test_a_file_can_be_taken_out_again_and_a_sheet_can_be_joined():
    app = with_three_files()
    app.run([each for each in app.test.button if each.label == "Remove"][1].click())
    assert "had the outcome" in app.question
    app = App().review((DATA / "time" / "one_workbook.xlsx").read_bytes(), "book.xlsx").answer("Roster")
    app.choose("add a sheet", "Events", "selectbox").answer("Within 12 months")
    assert overall(app.fill("The day of the export", "2026-09-30").confirm().study) == [335, 1417, 942, 2574]


def test_the_example_of_three_files_opens_with_its_curve():
    app = App().unfold("examples").press("three files")
    assert "The gap was still there after 36 months" in app.text
    assert "Earlier events" in app.go("explore").find("pills", "Break down by").options


def test_a_roster_of_ids_alone_takes_the_longer_list_as_more_people():
    ids = pd.read_csv(io.BytesIO(FILES["participants"]), dtype=str).iloc[:, :1].assign(Coach="A")
    app = add(App().review(ids.to_csv(index=False), "participants.csv"), "eligible")
    assert app.work.arriving.given.add == ("eligible.csv",)


def test_reading_the_file_up_to_another_day_never_gives_away_the_few_who_were_added():
    app = with_three_files().fill("with data up to", "2026-09-27").confirm().choose("more or less", 0)
    before = overall(app.study)
    assert app.go("share").download("Download the PDF brief")
    app = app.reloaded()
    app.go("data").press("Change how the file is read").fill("with data up to", "2026-09-30").confirm()
    assert 0 < overall(app.study)[1] - before[1] <= 10
    with pytest.raises(rdcore.InputError, match="1 to 10"):
        release(app.study)


def test_figures_that_never_left_are_not_held_against_another_reading():
    app = with_three_files().fill("with data up to", "2026-09-27").confirm().choose("more or less", 0)
    app.press("Change how the file is read").fill("with data up to", "2026-09-30").confirm()
    assert release(app.study).results.headline.counts


def test_explore_filters_on_earlier_events():
    events, starts = (pd.read_csv(io.BytesIO(FILES[name]), dtype=str) for name in ("events", "eligible"))
    people = starts.assign(Person=starts["Client ID"].astype(int))
    met = events.assign(Person=events["Person"].astype(int)).merge(people)
    first_timers = len(people) - met[met["Rearrest Date"] < met["Release Date"]]["Person"].nunique()
    app = with_three_files().choose("Does it last?", ["6 months"], "multiselect").confirm()
    app.choose("more or less", 0).go("explore").choose("only some rows", "Earlier events", "selectbox")
    app.find("text_input", "At most").set_value("0")
    app.press("Apply the filter").press("Count only these people in the study")
    assert sum(overall(app.study)[1::2]) == first_timers


def test_a_second_file_of_events_is_joined_and_asked_about():
    header, *rows = FILES["events"].splitlines()
    app = add(App().review(FILES["participants"], "participants.csv"), "eligible")
    for at in range(2):
        part = f"jail {at}.csv", b"\n".join([header, *rows[at::2]]), "text/csv"
        app.run(app.find("file_uploader", "More people").set_value(part))
    app.answer("Rearrest Date").answer("Within 12 months").answer("Yes: it counts")
    app.answer("Once, as participants").answer("The file's latest").confirm()
    assert overall(app.study) == overall(with_three_files().confirm().study)
    app.press("Change how the file is read")
    app.run([each for each in app.test.button if each.label == "Remove"][1].click())
    assert "no column" not in app.text


def test_a_roster_of_ids_that_comes_second_is_more_people():
    ids = b"\n".join(line.split(b",")[0] for line in FILES["participants"].splitlines())
    app = App().review(FILES["eligible"], "eligible.csv")
    app.run(app.find("file_uploader", "More people").set_value(("roster.csv", ids, "text/csv")))
    assert app.work.arriving.given.add == ("roster.csv",)
