"""A column that a study's recipe names, and that its newer data lack."""

import difflib

from rdcore._errors import quoted
from rdcore._intake.choices import Choices, Option, Question
from rdcore._intake.detect.columns import free_columns
from rdcore._intake.table.model import Table

_USES = {
    "arm": "to say who got the program",
    "outcome": "as its outcome",
    "start_date": "to start each person's window",
    "id": "to tell people apart",
    "group": "to compare within",
    "cluster": "for its clusters",
    "breakdown": "as a breakdown",
    "adjust_for": "to compare similar people",
}
_OPTIONAL = ("id", "group", "breakdown", "adjust_for")
ASKED_FIELDS = tuple(_USES)


def _bands_for(choices: Choices, old: str, new: str) -> tuple[str, ...]:
    """The bands, with one column's moved to another, or dropped if there is none."""
    own = [text for text in choices.band if text.startswith(f"{old}=")]
    moved = [new + text.removeprefix(old) for text in own if new]
    return (*(text for text in choices.band if text not in own), *moved) or ("",)


def _answer(choices: Choices, field: str, old: str, new: str) -> dict[str, tuple[str, ...] | str]:
    """The changes that put one column in another's place."""
    if not isinstance(getattr(choices, field), tuple):
        return {field: new}
    names = tuple(new if name == old else name for name in choices.named(field))
    has_bands = field == "breakdown" and choices.band
    return {field: names, "band": _bands_for(choices, old, new)} if has_bands else {field: names}


def ask_for_missing(table: Table, choices: Choices, field: str) -> None:
    """Ask which column has taken the place of one that has gone. The likest names come first."""
    gone = next((name for name in choices.named(field) if not table.find(name)), None)
    if gone is None or field not in _USES:
        return
    free = [column for column in free_columns(table, choices) if column.name not in choices.named(field)]
    free.sort(key=lambda column: -difflib.SequenceMatcher(None, gone.lower(), column.name.lower()).ratio())
    options = [Option(column.summary, _answer(choices, field, gone, column.name)) for column in free]
    if field in _OPTIONAL:
        options.insert(
            min(len(options), 3), Option("None: go on without it", _answer(choices, field, gone, ""))
        )
    prompt = (
        f"The study used {quoted(gone)} {_USES[field]}, and this file has no such column. Which is it now?"
    )
    raise Question(prompt, options)
