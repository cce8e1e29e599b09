"""What a reader should know about the columns that are broken down or allowed for."""

from collections.abc import Callable

import numpy as np

from rdcore._intake import vocabulary as v
from rdcore._intake.clients.roster import Roster
from rdcore._intake.clients.suitable import may_follow_entry
from rdcore._intake.clients.variables import holds_codes
from rdcore._intake.ledger import Ledger
from rdcore._people.columns import Variable
from rdcore._study import Note, NoteKind

_OFTEN_BLANK = 0.1


def _has_odd_code(variable: Variable) -> bool:
    """Whether a number such as 999 or -9 lies far beyond all the others."""
    if variable.numbers is None or variable.is_date:
        return False
    numbers = variable.numbers[1:][variable.counts[1:] > 0]
    is_code = np.isin(numbers, [float(code) for code in v.MISSING_CODES])
    others = numbers[~is_code]
    if not (is_code.any() and len(others)):
        return False
    return bool(numbers.max() > max(3 * others.max(), 9) or numbers.min() < 0 <= others.min())


def _remarks(roster: Roster, variable: Variable) -> dict[NoteKind, object]:
    """For each remark, a true value if it applies to this column."""
    choices, name = roster.choices, variable.name
    column, is_allowed_for = roster.table[name], name in choices.adjust_for
    is_late = name in choices.after_entry or may_follow_entry(column, choices)
    return {
        "maybe_after": is_late and name != choices.group,
        "first_value": name != choices.start_date and roster.varies(name),
        "odd_codes": _has_odd_code(variable),
        "often_blank": is_allowed_for and variable.counts[0] > _OFTEN_BLANK * len(variable.codes),
        "as_codes": is_allowed_for
        and column.shape == "number"
        and (name in choices.codes or holds_codes(column)),
    }


def column_notes(roster: Roster, variable: Callable[[str], Variable]) -> list[Note]:
    ledger = Ledger()
    ledger.note("after_entry", 0, *roster.choices.after_entry)
    for name in dict.fromkeys(roster.choices.named("adjust_for", "breakdown")):
        for kind, applies in _remarks(roster, variable(name)).items():
            if applies:
                ledger.note(kind, 0, name)
    return ledger.notes()
