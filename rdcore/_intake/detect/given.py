"""Checks on the choices that the user gave, before anything is detected."""

from rdcore._errors import InputError
from rdcore._intake.choices import (
    COLUMN_FIELDS,
    LABEL_FIELDS,
    NUMBER_FIELDS,
    WIDE_FIELDS,
    Choices,
    Layout,
    flag,
)
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.filters import parse_filters
from rdcore._intake.table.model import Table

# Choices that only one layout uses.
_OWN_FIELDS: dict[Layout, tuple[str, ...]] = {
    "wide": WIDE_FIELDS,
    "risks": ("risk",),
    "frequency": ("count",),
    "records": ("outcome", "event", "event_when"),
    "long": ("events", "non_events", "percent", "before_events", "before_total"),
}
_NEVER_WIDE = ("arm", "total", "program", "comparison")


def spell_as_in_file(table: Table, choices: Choices) -> Choices:
    """The choices with each column under its exact name. All unknown names are refused at once."""
    ledger = Ledger()
    changes: dict[str, object] = {}
    for field in COLUMN_FIELDS:
        try:
            names = [table[name].name for name in choices.named(field)]
        except InputError as error:
            ledger.problem(str(error))
            continue
        if names:
            takes_several = isinstance(getattr(choices, field), tuple)
            changes[field] = names if takes_several else names[0]
    ledger.refuse_if_needed()
    choices = choices.but(**changes, where=[str(each) for each in parse_filters(table, choices)])
    _check_one_role_each(table, choices)
    return choices


def _check_one_role_each(table: Table, choices: Choices) -> None:
    labels = choices.named(*LABEL_FIELDS, "id")
    for name in labels:
        if labels.count(name) > 1 or name in choices.named(*NUMBER_FIELDS):
            raise InputError(
                f"Column {table[name].title} is chosen for two things. Choose a column for each."
            )


def named_layout(choices: Choices) -> Layout | None:
    """The layout that the choices imply, if they imply one. Choices of two layouts are refused."""
    implied_by: dict[Layout, str] = {}
    for layout, fields in _OWN_FIELDS.items():
        for field in filter(choices.named, fields):
            implied_by[layout] = field
    if "frequency" in implied_by:
        implied_by.pop("records", None)  # a frequency table has an outcome column too
    if "wide" in implied_by:
        for field in filter(choices.named, _NEVER_WIDE):
            implied_by["long"] = field
    if len(implied_by) > 1:
        first, second, *_ = map(flag, implied_by.values())
        raise InputError(f"{first} and {second} belong to different layouts. Remove one of them.")
    return next(iter(implied_by), None)
