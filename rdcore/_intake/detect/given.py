"""Checks on the choices that the user gave, before anything is detected."""

from collections.abc import Sequence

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
from rdcore._intake.dates import Order
from rdcore._intake.detect.renamed import ask_for_missing
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.filters import parse_filters
from rdcore._intake.table.model import Table
from rdcore._study import check_choice

# Choices that only one layout uses.
_OWN_FIELDS: dict[Layout, tuple[str, ...]] = {
    "wide": WIDE_FIELDS,
    "risks": ("risk",),
    "frequency": ("count",),
    "records": ("outcome", "event", "event_when", "window", "start_date", "as_of", "comparison_counts"),
    "long": ("events", "non_events", "percent", "before_events", "before_total"),
}
_LENS_COLUMNS = ("breakdown", "adjust_for", "codes", "blank_codes", "after_entry")
_NEVER_WIDE = ("arm", "total", "program", "comparison")


def _spelt(table: Table, choices: Choices, fields: Sequence[str]) -> Choices:
    """The choices with each column under its exact name. All unknown names are refused at once."""
    ledger = Ledger()
    changes: dict[str, object] = {}
    for field in fields:
        if choices.is_update:
            ask_for_missing(table, choices, field)
        try:
            names = [table[name].name for name in choices.named(field)]
        except InputError as error:
            ledger.problem(str(error))
            continue
        if names:
            takes_several = isinstance(getattr(choices, field), tuple)
            changes[field] = names if takes_several else names[0]
    ledger.refuse_if_needed()
    return choices.but(**changes)


def spell_as_in_file(table: Table, choices: Choices) -> Choices:
    """The choices with the columns that have roles, and those of the filters, under their exact names."""
    check_choice(choices.date_order or "mdy", "The order of dates", Order, field="date_order")
    choices = _spelt(table, choices, COLUMN_FIELDS)
    _check_one_role_each(table, choices)
    return choices.but(where=[str(each) for each in parse_filters(table, choices)])


def spell_lenses(table: Table, choices: Choices) -> Choices:
    """The same for the columns that are broken down or allowed for, each named once."""
    choices = _spelt(table, choices, _LENS_COLUMNS)
    for field in ("breakdown", "adjust_for"):
        for name in set(choices.named(field)) & set(choices.named("arm", "outcome", *NUMBER_FIELDS)):
            raise InputError(
                f"Column {table[name].title} says who got the program or what happened, so it cannot also "
                "say who people were. Choose another column.",
                field=field,
            )
    return choices.but(**{field: list(dict.fromkeys(choices.named(field))) for field in _LENS_COLUMNS})


def _check_one_role_each(table: Table, choices: Choices) -> None:
    labels = choices.named(*LABEL_FIELDS, "id", "start_date")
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
