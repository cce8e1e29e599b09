import json

import pytest

from rdcore._intake import Choices
from tests.files import DATA
from tests.intake.cases import check_case

FOLDER = DATA / "agency"
CASES = json.loads((FOLDER / "cases.json").read_text("utf-8"))
ROUTINE = {"rows_used", "arms", "event", "columns", "sheet", "text_rows"}


def check(case, choices):
    check_case(FOLDER / case["file"], case["expect"], choices, ROUTINE)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_with_its_mapping(case):
    check(case, Choices(**case["mapping"]))


@pytest.mark.parametrize("case", [case for case in CASES if case["auto"]], ids=lambda case: case["file"])
def test_with_no_mapping(case):
    if case["file"] == "three_measures_of_recidivism.csv":  # only its owner knows what the rows are
        case = {**case, "expect": case["also_right"]}
    check(case, Choices())
