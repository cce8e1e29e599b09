"""What a reader should know about the columns that are broken down or allowed for."""

from collections.abc import Callable

from rdcore._intake.clients.banding import first_month
from rdcore._intake.clients.odd_codes import odd_codes
from rdcore._intake.clients.roster import Roster
from rdcore._intake.clients.suitable import may_follow_entry
from rdcore._intake.clients.variables import holds_codes, slips_in
from rdcore._intake.ledger import Ledger
from rdcore._people.columns import Variable
from rdcore._people.levels import partial_years
from rdcore._study import Note, NoteKind

_OFTEN_BLANK = 0.1


def _remarks(roster: Roster, variable: Variable) -> dict[NoteKind, object]:
    """For each remark, a true value if it applies to this column."""
    choices, name = roster.choices, variable.name
    column, is_allowed_for = roster.table[name], name in choices.adjust_for
    is_late = name in choices.after_entry or may_follow_entry(column, choices)
    return {
        "maybe_after": is_late and name != choices.group,
        "first_value": name != choices.start_date and roster.varies(name),
        "odd_codes": odd_codes(variable),
        "often_blank": is_allowed_for and variable.counts[0] > _OFTEN_BLANK * len(variable.codes),
        "as_codes": is_allowed_for
        and column.shape == "number"
        and (name in choices.codes or holds_codes(column)),
    }


def column_notes(roster: Roster, variable: Callable[[str], Variable]) -> list[Note]:
    ledger = Ledger()
    ledger.note("after_entry", 0, *roster.choices.after_entry)
    ledger.note("blank_codes", 0, *roster.choices.blank_codes)
    for name in dict.fromkeys(roster.choices.named("adjust_for", "breakdown")):
        for kind, applies in _remarks(roster, variable(name)).items():
            if applies:
                ledger.note(kind, 0, name)
        if name != roster.choices.group:  # the groups have a note of their own
            ledger.note("slips", 0, *slips_in(variable(name)))
    for name in roster.choices.breakdown:
        if parts := partial_years(variable(name), first_month(roster.choices)):
            ledger.another("partial_years", name, *parts)
    return ledger.notes()
