"""The folder of studies and the Compare page. All counts are made up."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import rdcore
from rdcore._api.folder import Folder, stamp_of
from rdcore._web.owner import OWNER
from tests.helpers import pages_of, typed
from tests.series.tables import made_up, study_of
from tests.ui.app import App, with_counts

TRIAL = {"design": "randomized", "cost_per_person": 100, "cost_per_case": 10_000}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The user's own folder, in the browser that the server opened."""
    monkeypatch.delenv("RDCORE_STUDIES")
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path)
    monkeypatch.setattr(OWNER, "is_among", lambda _: True)
    return tmp_path / "studies"


def put(folder, title, study=None, days_old=0):
    folder.mkdir(exist_ok=True)
    file = folder / f"{title}.json"
    rdcore.save_study(study or typed("150/1000", "200/1000", title=title, **TRIAL), file)
    os.utime(file, (time.time() - days_old * 86_400,) * 2)
    return file


def kept(folder):
    return [rdcore.load_study(file) for file in sorted(folder.glob("*.json"))]


def titles(folder):
    return sorted(study.wording.branding.title for study in kept(folder))


def warns(app):
    return app.sent("tab")["isAtRisk"]


def opened():
    app = App()
    return app.run(app.find("button", "Open").click()).go("data")


def test_a_study_saves_itself_in_one_private_file_through_changes_a_reload_and_undo(folder):
    assert "Your studies" not in App().press("Home visits in 8").go("data").text
    assert not folder.exists()  # an example that was only looked at is nobody's work
    app = with_counts("15", "150", "100", "250").fill("Who are the people", "tenants")
    app = app.reloaded().fill("Who are the people", "renters")
    assert [study.wording.people for study in kept(folder)] == ["renters"]
    assert "Saved in your studies" in app.text
    assert not warns(app)
    app.press("Undo")
    assert [study.wording.people for study in kept(folder)] == ["tenants"]
    assert os.name == "nt" or not any(each.stat().st_mode & 0o077 for each in (folder, *folder.iterdir()))
    app.press("Start a new study").way("type").type_counts("20", "150", "100", "250")
    assert len(kept(folder)) == 2


def test_the_list_is_newest_first_and_says_what_each_study_found(folder):
    address = "https://example.org/r/k7f2x9q4mb3tz"
    dated = rdcore.read_data(
        "Arm,Start,Arrest\nA,2024-01-01,2024-02-01\nA,2024-01-01,\nB,2024-01-01,2024-03-01\nB,2024-01-01,",
        arm="Arm",
        program="A",
        comparison="B",
        start_date="Start",
        outcome="Arrest",
        window="6 months",
        as_of="2025-06-30",
        title="Dated",
        bad_outcome=True,
    )
    put(folder, "Dated", dated, days_old=3)
    put(folder, "Trend", study_of(made_up([4]), title="Trend"), days_old=1)
    put(folder, "Calls", replace(typed("150/1000", "200/1000", title="Calls", **TRIAL), address=address), 2)
    text = App().text
    said = ["Trend", "Not a fair test yet", "Data up to 2023", "Calls", "about 5 cases", "Strong evidence"]
    places = [text.index(each) for each in [*said, address, "Dated", "Data up to June 30, 2025", str(folder)]]
    assert places == sorted(places)


def test_a_long_list_is_searched(folder):
    for number in range(7):
        put(folder, f"Clinic {number}", days_old=number)
    app = App()
    assert "Clinic 6" not in app.text
    assert "Clinic 6" in app.fill("Find a study", "clinic 6").text


def test_damaged_and_newer_files_are_listed_and_left_alone(folder):
    cut, newer = put(folder, "Cut"), put(folder, "Newer")
    cut.write_bytes(cut.read_bytes()[:200])
    newer.write_text('{"rdcore_study": 999}')
    before, app = [cut.read_bytes(), newer.read_bytes()], App()
    assert "cut short or damaged" in app.text
    assert "newer version of rdcore" in app.text
    assert not {"Open", "Delete"} & set(app.buttons)
    assert "damaged" in app.go("compare").choose("Studies", ["Cut.json", "Newer.json"], "multiselect").text
    assert [cut.read_bytes(), newer.read_bytes()] == before


def test_rename_duplicate_delete_and_bring_back_later_in_another_tab(folder, monkeypatch):
    put(
        folder, "Calls", replace(typed("15/150", "100/250"), address="https://example.org/r/k7f2x9q4mb3tz"), 1
    )
    app = App()
    app.find("text_input", "Name").set_value("Visits")
    app.press("Rename").press("Duplicate")
    assert {study.wording.branding.title: bool(study.address) for study in kept(folder)} == {
        "Visits": True,
        "Visits (copy)": False,
    }
    assert "“Visits (copy)” was deleted" in app.press("Delete").text
    assert titles(folder) == ["Visits"]
    monkeypatch.setattr("rdcore._ui.components.studies._SECONDS_TO_UNDO", 0)
    App().unfold("deleted").press("Bring it back")
    assert titles(folder) == ["Visits", "Visits (copy)"]


def test_deleting_the_open_study_closes_it_and_the_file_is_erased_after_30_days(folder, monkeypatch):
    put(folder, "Calls")
    assert opened().unfold("studies").press("Delete").study is None
    now = time.time()
    for days, left in ((29, 1), (31, 0)):
        monkeypatch.setattr(time, "time", lambda days=days: now + days * 86_400)
        assert len(Folder(folder).deleted()) == len(list(folder.rglob("*.json"))) == left


def test_two_tabs_never_overwrite_each_other(folder):
    put(folder, "Calls")
    first, second = opened(), opened()
    first.fill("Who are the people", "tenants")
    assert "in another tab" in second.go("data").text
    assert "Nothing was overwritten" in second.fill("Who are the people", "renters").text
    first.fill("Who are the people", "owners")
    assert sorted(study.wording.people for study in kept(folder)) == ["owners", "renters"]


def test_of_writers_who_race_exactly_one_wins(tmp_path):
    place = Folder(tmp_path)
    name, versions = place.add("Calls", b"first"), [b"%d" % number * 9_999 for number in range(8)]
    with ThreadPoolExecutor(8) as pool:
        wins = list(pool.map(lambda data: place.replaces(name, stamp_of(b"first"), data), versions))
    assert wins.count(True) == 1
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [versions[wins.index(True)]]


def test_a_loose_file_is_kept_once_however_often_it_is_uploaded(folder, tmp_path):
    data = put(tmp_path / "loose", "Calls").read_bytes()
    App().review(data, "calls.json").review(data, "calls.json")
    assert titles(folder) == ["Calls"]


def test_a_folder_that_cannot_be_written_says_so(folder):
    folder.write_text("a file is in the way")
    app = with_counts("15", "150", "100", "250")
    assert "could not save itself" in app.text
    assert warns(app)


def test_any_other_visitor_sees_and_keeps_nothing_and_is_warned_until_they_save(folder, monkeypatch):
    put(folder, "Calls")
    monkeypatch.setattr(OWNER, "is_among", lambda _: False)
    assert "Calls" not in App().text
    assert not warns(App())
    app = with_counts("15", "150", "100", "250")
    assert warns(app)
    assert app.download("Save")
    assert not warns(app)
    assert warns(app.fill("Who are the people", "tenants"))
    app.visit.view.compared = ("Calls.json", "open:")  # as a tab may ask
    assert app.go("compare").find("multiselect", "Studies").options == ["The open study"]
    assert "Calls" not in app.text
    assert titles(folder) == ["Calls"]


def test_a_hosts_folder_needs_the_publishers_key(tmp_path, monkeypatch):
    monkeypatch.setenv("RDCORE_STUDIES", str(tmp_path))
    monkeypatch.setenv("RDCORE_PUBLISH_KEY", "our own")
    put(tmp_path, "Calls")
    app = with_counts("15", "150", "100", "250").unfold("studies-key", "studies")
    assert ("Calls" in app.text, len(kept(tmp_path))) == (False, 1)
    app.find("text_input", "Publisher's key").set_value("our own")
    assert ("Calls" in app.press("Show the studies").text, len(kept(tmp_path))) == (True, 2)
    again = app.reloaded().fill("Who are the people", "tenants")
    assert "stopped saving itself" in again.text
    assert warns(again)


def test_kept_and_uploaded_studies_are_compared_and_a_small_count_holds_the_files_back(folder, tmp_path):
    put(folder, "Calls")
    put(folder, "Tiny", typed("3/150", "30/250", title="Tiny", **TRIAL))
    loose = put(tmp_path / "loose", "Visits", typed("100/1000", "200/1000", title="Visits", **TRIAL))
    app = App().press("Compare programs").choose("Studies", ["Calls.json"], "multiselect")
    app.run(app.test.file_uploader[0].set_value([("visits.json", loose.read_bytes(), "application/json")]))
    assert "“Visits” returns more for the money" in app.text  # $10 against $5
    assert "“Visits” returns more for the money" in pages_of(app.download("Download the PDF"))[0]
    assert app.download("Download the workbook").startswith(b"PK")
    assert titles(folder) == ["Calls", "Tiny"]
    app = app.reloaded().go("compare").choose("Studies", ["Calls.json", "Tiny.json"], "multiselect")
    assert "Small counts could identify someone in “Tiny”" in app.text
    assert "Download the PDF" not in app.buttons


def test_untitled_studies_are_told_apart_by_counts_that_no_title_or_file_takes_up(folder):
    put(folder, "a", typed("150/1000", "200/1000", **TRIAL))
    put(folder, "b", typed("123/1000", "200/1000", outcome_name="falls", bad_outcome=True, **TRIAL), 1)
    first = "Untitled study: 150 of 1,000 against 200 of 1,000"
    second = "Untitled study: falls, 123 of 1,000 against 200 of 1,000"
    app = App()
    assert first in app.text and second in app.text
    assert app.shown("Name, which is also") == "Untitled study"
    assert app.press("Compare programs").find("multiselect", "Studies").options == [first, second]
    app.choose("Studies", ["b.json", "a.json"], "multiselect")
    assert f"“Study 2” is “{first}”" in app.text
    assert "Untitled" not in "".join(pages_of(app.download("Download the PDF")))
    App().press("Duplicate")
    assert titles(folder) == ["", "", "Untitled study (copy)"]
