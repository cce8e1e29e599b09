import json

import pytest

from rdcore._errors import InputError
from rdcore._intake import Choices, read
from tests.files import input_file
from tests.intake.summary import groups, notes, overall

CASES = json.loads(input_file("cases.json").read_text("utf-8"))
ROUTINE = {"rows_used", "arms", "event", "columns", "sheet"}


def check(case, choices):
    expect = case["expect"]
    if expect.get("refuse"):
        with pytest.raises(InputError) as refusal:
            read(input_file(case["file"]), choices)
        assert any(word.lower() in str(refusal.value).lower() for word in expect["mentions"])
        return
    study = read(input_file(case["file"]), choices)
    assert overall(study) == expect["program"] + expect["comparison"]
    assert groups(study) == expect.get("groups", {"": overall(study)})
    if expect.get("notice"):
        assert set(notes(study)) - ROUTINE


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_with_its_mapping(case):
    check(case, Choices(**case["mapping"]))


@pytest.mark.parametrize("case", [case for case in CASES if case["auto"]], ids=lambda case: case["file"])
def test_with_no_mapping(case):
    check(case, Choices())
