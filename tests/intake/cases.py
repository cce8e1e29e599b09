"""The check that the files listed in a cases.json share."""

import pytest

from rdcore._errors import InputError
from rdcore._intake import read
from tests.intake.summary import groups, notes, overall


def check_case(path, expect, choices, routine):
    """Hold a file to its expected counts or refusal. A notice is any note beyond the `routine` ones."""
    if expect.get("refuse"):
        with pytest.raises(InputError) as refusal:
            read(path, choices)
        assert any(word.lower() in str(refusal.value).lower() for word in expect["mentions"])
        return
    study = read(path, choices)
    assert overall(study) == expect["program"] + expect["comparison"]
    assert groups(study) == expect.get("groups", {"": overall(study)})
    if expect.get("notice"):
        assert set(notes(study)) - routine
