"""How a client list's rows became the people counted. Row numbers are for the manager's screen alone."""

from typing import NamedTuple

import numpy as np

from rdcore._intake.clients.roster import Roster
from rdcore._intake.clients.sample import Counted
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.model import Table
from rdcore._people.columns import Ints
from rdcore._study import NoteKind


class Loss(NamedTuple):
    reason: NoteKind
    numbers: Ints  # of the rows, rising


class Flow(NamedTuple):
    losses: list[Loss]  # in the order in which they happened
    counted: int

    @property
    def rows(self) -> int:
        return self.counted + sum(len(loss.numbers) for loss in self.losses)


def flow_of(roster: Roster, tallied: Table, places: Ints, counted: Counted, ledger: Ledger) -> Flow:
    """`roster` is those who were tallied, and `places` their rows in the tallied table."""
    losses = {reason: list(parts) for reason, parts in ledger.rows_left_out.items()}
    uncounted = np.flatnonzero(~np.isin(roster.rows, counted.roster.rows, kind="table"))
    # Only a row whose follow-up time is blank goes without a word.
    reasons = np.array([ledger.reasons.get(row.number, "blank") for row in tallied.rows])[places[uncounted]]
    numbers = roster.table.whole.numbers(roster.rows[uncounted])
    for reason in dict.fromkeys(reasons.tolist()):
        losses.setdefault(reason, []).append(numbers[reasons == reason])
    found = [Loss(reason, np.sort(np.concatenate(parts))) for reason, parts in losses.items()]
    return Flow([loss for loss in found if len(loss.numbers)], len(counted.roster))
