"""Publishing from Share, and reading a publication in the dashboard."""

import json

import pytest
from PIL import Image

import rdcore
from rdcore import _store
from rdcore._study.address import id_in
from rdcore._ui.tab import unpack
from rdcore._web import key
from tests.helpers import finding, pages_of
from tests.publishing.site import BASE, study
from tests.ui.app import FILE, App, with_counts, with_file

KEY = "a made-up key"


@pytest.fixture(autouse=True)
def keyed(sqlite, monkeypatch):
    monkeypatch.setenv("RDCORE_PUBLISH_KEY", KEY)
    monkeypatch.setattr(key, "_FIRST_DELAY", 0)


def with_key(app, button, tried=KEY):
    app.find("text_input", "Publisher's key").set_value(tried)
    return app.press(button)


def published(app):
    app.visit.address = f"{BASE}/share"
    return with_key(app.go("share"), "Publish")


def listed():
    return [each.address for each in _store.opened().listing()]


def test_only_the_key_publishes_and_it_is_kept_nowhere():
    app = with_counts("150", "1500", "600", "1500")
    app.visit.address = f"{BASE}/share"
    for tried in ("", "wrong"):
        assert "key" in with_key(app.go("share"), "Publish", tried).text
        assert listed() == []
    (address,) = with_key(app, "Publish") and listed()
    assert app.test.code[0].value == address
    assert address in pages_of(app.download("Download the PDF"))[1]
    saved, kept = app.download("Save the study"), json.loads(app.sent("tab")["kept"])
    assert json.loads(saved)["address"] == address
    assert KEY not in repr([saved, kept, *map(unpack, kept["steps"])])
    after_reload = app.reloaded().go("share").unfold("withdraw")
    after_reload.find("checkbox", "for good").check()
    assert "not the publisher's key" in with_key(after_reload, "Withdraw the page", "wrong").text
    assert listed() == [address]


def test_a_changed_study_updates_its_page_once_cleared_and_never_prints_a_stale_address():
    app = published(with_counts("150", "1500", "600", "1500"))
    (address,) = listed()
    app.go("data").fill("Program: had the outcome", "153").go("share")
    assert "does not show your latest changes" in app.text
    assert "differ by 1 to 10 in the overall counts" in app.text
    assert address not in pages_of(app.download("Download the PDF"))[1]
    app.find("text_input", "A note for readers").set_value("Three cases were missed.")
    assert "Nothing was changed" in app.press("Update the page").text
    app.find("checkbox", "cleared for release").check()
    assert "latest changes" not in app.press("Update the page").text
    assert listed() == [address]
    assert _store.opened().get(id_in(address)).correction == "Three cases were missed."
    assert finding(rdcore.load_study(address))["program"]["events"] == 153
    assert "Three cases were missed." in pages_of(app.download("Download the PDF"))[0]


def test_an_older_tab_cannot_put_its_figures_back_unasked():
    app = published(with_counts("150", "1500", "600", "1500"))
    address = rdcore.publish(study("300/1500"), BASE, update=app.work.address)
    app.go("share").press("Update the page")
    assert "may be newer" in app.text
    assert "300 had the outcome" in app.text.replace(" of 1,500", "")
    assert finding(rdcore.load_study(address))["program"]["events"] == 300
    app.find("checkbox", "anyway").check()
    assert "may be newer" not in app.press("Update the page").text
    assert finding(rdcore.load_study(address))["program"]["events"] == 150
    app.go("data").fill("Program: had the outcome", "450").go("share").press("Update the page")
    assert finding(rdcore.load_study(address))["program"]["events"] == 450
    assert "may be newer" in app.press("Undo").text


@pytest.mark.parametrize(
    ("change", "keywords", "shown"),
    [
        (("A,Coaching,20,100", "A,Coaching,21,100"), {}, "A 21 of 100; 30 of 100"),
        (("20,100\nA,Control,30", "40,100\nA,Control,50"), {}, "A 40 of 100; 50 of 100"),
        (("", ""), {"cost_per_case": 7}, "They differ in a count, a cost or a setting"),
        (("", ""), {"title": "Another"}, "Both have the same counts"),
    ],
)
def test_an_older_study_is_never_called_the_same_as_a_page_with_other_figures(change, keywords, shown):
    app = published(with_file())
    corrected = rdcore.read_data(FILE.replace(*change).encode(), bad_outcome=True, cleared=True, **keywords)
    rdcore.publish(corrected, BASE, update=app.work.address, correction="A made-up typo.")
    text = app.go("share").text
    assert (shown in text, "carries a note: A made-up typo." in text) == (True, True), text


def test_small_counts_that_are_still_public_are_pointed_out_and_can_be_withdrawn():
    app = with_file(FILE + "\nC,Coaching,3,40\nC,Control,14,40").go("share").press("public or cleared")
    assert "still shows small" not in published(app).text
    app.press("Change how small counts").unfold("withdraw")
    assert ("still shows small counts" in app.text, "Withdraw the page" in app.buttons) == (True, True)
    assert "still shows small counts" in app.press("Protect small").text
    assert "still shows small" not in app.press("Update the page").text


def test_the_address_outlasts_undo_and_newer_data_but_no_other_study_gets_it():
    app = with_file()
    app.go("budget").fill("Eligible people", "5000")
    (address,) = published(app) and listed()
    assert app.press("Undo").work.address == address
    app.go("data").upload(FILE.replace("20,100", "40,100"), "next.csv").press("Newer data").confirm()
    assert app.work.address == address
    app.upload(FILE.replace("20,100", "50,100"), "other.csv").press("new study").confirm()
    assert app.work.address == ""
    other = app.choose("more or less", 0).go("share").press("Publish").work.address
    seen = [app.press("Undo").work.address for _ in range(5)]
    assert (seen[0], seen[-1]) == (other, address)


def test_a_publisher_lists_reopens_and_withdraws():
    address = rdcore.publish(study(title="Coaching"), BASE)
    app = App().go("share").unfold("publications")
    assert address not in repr([app.text, [each.value for each in app.test.code]])
    with_key(app, "Show the list").press("Reopen it")
    assert (app.work.address, app.study.wording.branding.title) == (address, "Coaching")
    assert "latest changes" not in app.text
    assert "Tick the box" in app.press("Withdraw the page").text
    app.find("checkbox", "for good").check()
    assert f"page at {address} was withdrawn" in app.press("Withdraw the page").text
    assert listed() == []


def test_a_reader_sees_the_agencys_page_until_it_is_corrected_or_withdrawn():
    address = rdcore.publish(study(organization="Made-up County"), BASE)
    app = App(publication=id_in(address))
    assert "about 30 cases" in app.text
    assert "whoever made" not in app.text
    rdcore.publish(study("300/1500"), BASE, update=address, correction="A typo.")
    assert "about 20 cases" in pages_of(app.download("Download the PDF"))[0]
    assert "A typo." in app.text
    rdcore.withdraw(address)
    for each in (app.reloaded(publication=id_in(address)), app.run(app.test)):
        assert "was withdrawn" in each.text
        assert each.study is None
    assert "Nothing is published" in App(publication="nonsense").text


def test_a_readers_copy_has_no_address_and_loses_the_agencys_name_with_its_figures():
    app = App(publication=id_in(rdcore.publish(study(organization="Made-up County"), BASE))).press(
        "Take a copy"
    )
    assert (app.work.address, app.study.wording.branding.organization) == ("", "Made-up County")
    assert app.go("budget").fill("Eligible people", "5000").study.wording.branding.organization == ""


def test_a_copy_that_was_saved_and_reopened_loses_the_name_and_logo_with_its_figures(tmp_path):
    Image.new("RGBA", (900, 300), "navy").save(logo := tmp_path / "logo.png")
    address = rdcore.publish(study(organization="Made-up County", logo=logo), BASE)
    saved = App(publication=id_in(address)).press("Take a copy").download("Save")
    app = App().upload(saved, "copy.json").reloaded()
    assert app.study.wording.branding.logo
    branding = app.go("budget").fill("Eligible people", "5000").study.wording.branding
    assert (branding.organization, branding.logo) == ("", b"")


@pytest.mark.parametrize(
    ("setting", "address", "message"),
    [
        ("off", BASE, "turned off"),
        ("postgresql://127.0.0.1:port/x", BASE, "cannot be reached"),
        (None, "https://made-up.streamlit.app/~/+/", "off on Community Cloud"),
        (None, "http://localhost:8501", "must run rdcore on a web server"),
    ],
)
def test_where_an_address_would_not_do_the_page_comes_as_a_file(setting, address, message, monkeypatch):
    if setting:
        monkeypatch.setenv("RDCORE_STORE", setting)
    app = with_counts("150", "1500", "600", "1500")
    app.visit.address = address
    assert app.go("share").text.index("One file that opens") < app.text.index(message)
    assert "Publish" not in app.buttons
    assert b"about 30 fewer cases" in app.download("as one file")
    assert "?s=" in app.test.code[0].value
