import json

import pytest

from rdcore._errors import InputError
from rdcore._intake import Choices, read
from tests.files import DATA
from tests.intake.summary import groups, notes, overall

FOLDER = DATA / "agency"
CASES = json.loads((FOLDER / "cases.json").read_text("utf-8"))
ROUTINE = {"rows_used", "arms", "event", "columns", "sheet", "text_rows"}


def check(case, choices):
    expect = case["expect"]
    if expect.get("refuse"):
        with pytest.raises(InputError) as refusal:
            read(FOLDER / case["file"], choices)
        assert any(word.lower() in str(refusal.value).lower() for word in expect["mentions"])
        return
    study = read(FOLDER / case["file"], choices)
    assert overall(study) == expect["program"] + expect["comparison"]
    assert groups(study) == expect.get("groups", {"": overall(study)})
    if expect.get("notice"):
        assert set(notes(study)) - ROUTINE


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_with_its_mapping(case):
    check(case, Choices(**case["mapping"]))


@pytest.mark.parametrize("case", [case for case in CASES if case["auto"]], ids=lambda case: case["file"])
def test_with_no_mapping(case):
    if case["file"] == "three_measures_of_recidivism.csv":  # only its owner knows what the rows are
        case = {**case, "expect": case["also_right"]}
    check(case, Choices())
