import json

import pytest

from rdcore._intake import Choices
from tests.files import input_file
from tests.intake.cases import check_case

CASES = json.loads(input_file("cases.json").read_text("utf-8"))
ROUTINE = {"rows_used", "arms", "event", "columns", "sheet"}


def check(case, choices):
    check_case(input_file(case["file"]), case["expect"], choices, ROUTINE)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_with_its_mapping(case):
    check(case, Choices(**case["mapping"]))


@pytest.mark.parametrize("case", [case for case in CASES if case["auto"]], ids=lambda case: case["file"])
def test_with_no_mapping(case):
    check(case, Choices())
