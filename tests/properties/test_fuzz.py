"""A quick, seeded run of `fuzz.py`, and the faults that longer runs have found."""

import json
import os
import subprocess
import sys

import pytest

import rdcore
from rdcore import _saved
from rdcore._suggest.districts import read_districts
from rdcore._ui.state.work import Work
from rdcore._ui.tab import pack, unpack
from tests.files import ROOT
from tests.people.lists import ARMS, text
from tests.properties.pairs import study_of

ROUNDS = int(os.environ.get("RDCORE_SEEDS", "20"))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_odd_input_gives_a_result_or_a_message():
    command = [sys.executable, "-m", "tests.properties.fuzz", "0", str(ROUNDS)]
    alone = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread would reserve memory under the cap
    done = subprocess.run(command, cwd=ROOT, env=alone, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    results = dict(map(str.split, done.stdout.splitlines()))
    assert results
    assert [target for target, count in results.items() if not 0 < int(count) < ROUNDS] == []


def test_a_number_too_long_for_a_float_is_refused_beside_decimal_commas():
    rows = [f'{arm},{at % 3},"{20 + at},5"' for at in range(30) for arm in ("Program", "Control")]
    source = text("Arm,Visits,Age", *rows, f"Program,1,{'9' * 400}")
    with pytest.raises(rdcore.InputError, match=r"Row 62.*is not a number"):
        rdcore.read_data(source, **ARMS, outcome="Visits", event_when=">0", adjust_for="Age")


def test_zeros_and_ones_are_not_taken_for_blank_dates():
    rows = [f"{arm},2022-01-{at + 1:02},{at % 2}" for at in range(20) for arm in ("Program", "Control")]
    window = {"outcome": "Fell", "start_date": "Start", "window": "12 months", "as_of": "2024-01-01"}
    with pytest.raises(rdcore.InputError, match="“Fell” holds no real date"):
        rdcore.read_data(text("Arm,Start,Fell", *rows), **ARMS, **window)


def test_a_long_list_of_districts_is_refused_before_its_rows_are_filled_out():
    with pytest.raises(rdcore.InputError, match="more than 250 districts"):
        read_districts(b"A,1\n" * 1_100 + b"B" + b",1" * 1_999, 250)


def test_a_saved_study_whose_groups_have_different_arms_is_refused():
    saved = json.loads(_saved.to_file(study_of("groups", "breakdown")))
    saved["outcomes"][0]["periods"][0]["counts"][2].append([1, 2])
    with pytest.raises(rdcore.InputError, match="do not match"):
        rdcore.read_data(json.dumps(saved).encode())


def test_breakdowns_count_towards_the_size_of_a_study():
    saved = json.loads(_saved.to_file(study_of("groups", "breakdown")))
    (breakdown,) = saved["outcomes"][0]["breakdowns"]
    breakdown["levels"] += [{"name": str(at), "counts": [[0, 0], [0, 0]]} for at in range(296)]
    saved["outcomes"] = [saved["outcomes"][0] | {"breakdowns": [breakdown] * 12}] * 14
    with pytest.raises(rdcore.InputError, match="100,800, and the limit is 100,000"):
        rdcore.read_data(json.dumps(saved).encode())


@pytest.mark.parametrize("written", ["22-Jan-{:02}", "22JAN{:02}"])
def test_a_short_year_before_a_named_month_is_not_taken_for_the_day(written):
    rows = [
        f"{arm},{written.format(day)},{day % 2}" for day in range(1, 32) for arm in ("Program", "Control")
    ]
    with pytest.raises(rdcore.InputError, match="two-digit year"):
        rdcore.read_data(text("Arm,Start,Fell", *rows), **ARMS, outcome="Fell", breakdown="Start")


def test_a_tab_that_was_typing_in_an_unknown_form_is_refused():
    with pytest.raises(rdcore.InputError, match="damaged"):
        unpack(pack(Work(study=study_of("four counts"), origin="typed", reference="gone")))
