"""Publishing from the command line."""

import json
import re

import pytest

import rdcore
from rdcore._cli import main
from tests.publishing.site import BASE, Site, words

PUBLISH = ["publish", "--base-url", BASE]
COUNTS = ["--counts", "150/1500", "600/1500", "--design", "randomized"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (main(arguments), *capsys.readouterr())


def test_publish_prints_the_address_alone_and_the_rest_follow_it(store, run):
    code, out, _ = run(*PUBLISH, *COUNTS, "--title", "Coaching")
    publication_id = re.fullmatch(rf"{BASE}/r/(\w+)\n", out)[1]
    code, again, notes = run(*PUBLISH, out.strip(), "--update", publication_id, "--correction", "A typo.")
    assert (code, again, "differ" in notes) == (0, out, False)
    assert (
        "differ by 1 to 10"
        in run(*PUBLISH, "--counts", "151/1500", "600/1500", "--update", publication_id)[2]
    )
    assert run("publications")[1].split("\t")[::2] == [publication_id, out.strip()]
    assert run("withdraw", publication_id) == (0, "", "")
    assert run("publications") == (0, "", "")


def test_a_saved_study_remembers_its_address_through_newer_data(sqlite, run, tmp_path):
    for name, events in (("first.csv", 150), ("next.csv", 300)):
        (tmp_path / name).write_text(f"Arm,Died,Total\nProgram,{events},1500\nControl,600,1500")
    address = run(*PUBLISH, "first.csv", "-o", "study.json")[1]
    run("update", "study.json", "next.csv", "-o", "next.json")
    _, again, notes = run(*PUBLISH, "next.json")
    assert (again, "--new" in notes) == (address, True)
    assert "about 20 fewer" in words(Site().get(address.strip()).body)
    assert run(*PUBLISH, "next.json", "--new")[1] != address
    run("save", "next.json", "--to-share", "-o", "shared.json")
    assert "address" not in json.loads((tmp_path / "shared.json").read_text())
    assert rdcore.load_study(run("link", "next.json", "--base-url", BASE)[1]).address == ""
    run("withdraw", address)
    _, fresh, notes = run(*PUBLISH, "next.json")
    assert (fresh == address, "It has a new one" in notes) == (False, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*PUBLISH, "--counts", "5/1500", "600/1500"], "between 1 and 10"),
        ([*PUBLISH, *COUNTS, "--update", "bcdfghjkmnpqr"], "Nothing is published"),
        ([*PUBLISH, *COUNTS, "--update", ""], "Nothing is published"),
        ([*PUBLISH, *COUNTS, "--correction", "Oops"], "--update"),
        ([*PUBLISH, *COUNTS, "-o", "no/such/study.json"], "no folder"),
        (["publish", *COUNTS, "--base-url", "example.org"], "Write it like"),
        (["withdraw", "nonsense"], "Nothing is published"),
    ],
)
def test_a_refusal_exits_2_and_publishes_nothing(sqlite, run, arguments, message):
    code, out, error = run(*arguments)
    assert (code, out, message in error) == (2, "", True), error
    assert run("publications")[1] == ""
