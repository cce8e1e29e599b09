"""File → Study. `grid` reads, `table` tidies, `detect` proposes and `apply` converts."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from rdcore._intake.choices import Choices
from rdcore._intake.templates import template
from rdcore._study import Study

if TYPE_CHECKING:
    import pandas

__all__ = ["Choices", "read", "template"]

_DETECT_ALL = Choices()


def read(
    source: "str | os.PathLike[str] | bytes | pandas.DataFrame",
    choices: Choices = _DETECT_ALL,
    progress: Callable[[float], None] | None = None,
) -> Study:
    """Read a file, its bytes or a DataFrame. `progress` is told the share done of a long read.

    Raises:
        InputError: The file cannot be used, or leaves a choice open. The message says what to do.
    """
    from rdcore._intake.reading import Book, understand

    reading = understand(Book(source), choices, progress=progress)
    if reading.study is None:
        assert reading.error
        raise reading.error
    return reading.study
