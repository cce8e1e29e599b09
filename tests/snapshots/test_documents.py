"""Whole documents, word for word and point for point.

These hold today's wording steady; they do not show that it is right. After a change that is meant,
run them with RDCORE_SNAPSHOTS=write, and read each changed line as a manager would.
"""

import os
from pathlib import Path

import pytest

from tests.snapshots.situations import NAMES, study_named
from tests.snapshots.transcript import transcript

HERE = Path(__file__).parent


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("name", NAMES)
def test_the_document_is_unchanged(name, language):
    path, text = HERE / language / f"{name}.txt", transcript(study_named(name, language))
    if os.environ.get("RDCORE_SNAPSHOTS") == "write":
        path.write_text(text, encoding="utf-8")
    assert text == path.read_text(encoding="utf-8")


@pytest.mark.parametrize("language", ["en", "es"])
def test_no_snapshot_is_left_over(language):
    assert sorted(path.stem for path in (HERE / language).iterdir()) == sorted(NAMES)
