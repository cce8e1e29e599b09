"""File → Study. `grid` reads, `table` tidies, `detect` proposes and `apply` converts.

Start at `pipeline.py`, which calls them in order.
"""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from rdcore._intake.choices import FLAGS, Choices
from rdcore._intake.recipes import choices_of
from rdcore._intake.templates import template
from rdcore._study import Study

if TYPE_CHECKING:
    import pandas

__all__ = ["FLAGS", "Choices", "read", "read_newer", "template"]

_DETECT_ALL = Choices()


def read(
    source: "str | os.PathLike[str] | bytes | pandas.DataFrame",
    choices: Choices = _DETECT_ALL,
    progress: Callable[[float], None] | None = None,
) -> Study:
    """The Study in a file, its bytes or a DataFrame. `progress` gets the share done of a long read.

    Raises:
        InputError: The file cannot be used, or leaves a choice open. The message says what to do.
    """
    from rdcore._intake.pipeline import DataFile, map_file

    return map_file(DataFile(source), choices, progress=progress).required_study()


def read_newer(study: Study, source: object, given: dict[str, object]) -> Study:
    """The Study in newer data, read as `study`'s own were but for the `given` choices."""
    from rdcore._intake.newer import newer_choices
    from rdcore._intake.pipeline import DataFile, map_file

    file = DataFile(source)
    return map_file(file, newer_choices(choices_of(study), file, given, guided=False)).required_study()
