"""Where a study is published: a site's address, then /r/ and an ID."""

import re
import secrets

from rdcore._errors import InputError, quoted

# No vowel, so that no word is spelled, and no sign that looks like another. 27 ** 13 is 61.8 bits.
_SIGNS = "23456789bcdfghjkmnpqrstvwxz"
_LENGTH = 13
_ID = f"[{_SIGNS}]{{{_LENGTH}}}"
_ADDRESS = re.compile(rf"https?://[^\s<>\"]{{1,300}}/r/{_ID}")
_IN_TEXT = re.compile(rf"(?:^|/r/|[?&]p=)({_ID})(?:[/?&#].*|[.,;:!)>\]]*)$")
_LONGEST_TEXT = 2_000


def new_id() -> str:
    return "".join(secrets.choice(_SIGNS) for _ in range(_LENGTH))


def id_in(text: str) -> str:
    """The ID that a text is, or that an address holds, or else "". People retype these, and add a stop."""
    found = _IN_TEXT.search(text[:_LONGEST_TEXT].strip().lower())
    return found[1] if found else ""


def is_address(text: str) -> bool:
    return _ADDRESS.fullmatch(text) is not None


def check_address(text: str) -> None:
    """Refuse anything but a publication's address, or none."""
    if text and not is_address(text):
        raise InputError(
            f"The published address is {quoted(text)}. It must be like https://example.org/rdcore/r/ID, "
            "with at most 300 characters before the /r/."
        )
