"""The program that loads workbooks and Stata, SPSS and SAS files: bytes in, columns of text out.

It imports nothing else of rdcore, so that it starts quickly wherever the package lies.
"""

from typing import Any

NO_READER = 3

Job = dict[str, Any]  # the kind of file, and the limits
Sheet = dict[str, Any]  # some fields of a Grid, with its "blocks" or else why it has none


class Refusal(Exception):
    """Carries the name of a message in isolated.py."""
