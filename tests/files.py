"""Where the tests' files are. `data/README.md` says what each folder holds."""

import csv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
CASES = DATA / "cases"
# Other people's data sets are not ours to copy, so they are read from beside the checkout.
REAL = ROOT.parent / "shared" / "inputs"

needs_real_files = pytest.mark.skipif(not REAL.is_dir(), reason="the real data sets are absent")


def input_file(name):
    """The path of an input file. A test of a real data set skips where those are absent."""
    if "real_" not in name:
        return DATA / "inputs" / name
    if not REAL.is_dir():
        pytest.skip("the real data sets are absent")
    return REAL / name


def reference_rows(name):
    with (DATA / "reference" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def people_file(name):
    """The path of a client list. A test of a real one skips where those are absent."""
    return input_file(name).parent.with_name("people") / name
