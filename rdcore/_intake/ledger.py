"""The account of every row, which becomes the Study's notes."""

from typing import get_args

from rdcore._errors import InputError
from rdcore._intake.grid.model import Row
from rdcore._intake.limits import MAX_PROBLEMS
from rdcore._people.columns import Ints
from rdcore._study import Note, NoteKind


class Ledger:
    """Notes on what became of the rows, and the problems that will refuse the file."""

    def __init__(self) -> None:
        self._counts: dict[NoteKind, int] = {}
        self._names: dict[NoteKind, dict[str, None]] = {}
        self._others: list[Note] = []
        self._problems: dict[str, None] = {}
        # For the manager's screen alone: the numbers of a client list's rows, and of tallied ones.
        self.rows_left_out: dict[NoteKind, list[Ints]] = {}
        self.reasons: dict[int, NoteKind] = {}

    def leave_out(self, kind: NoteKind, row: Row, *names: str) -> None:
        """Note a row that is not counted, with those that it stands for."""
        self.note(kind, row.times, *names)
        self.reasons.setdefault(row.number, kind)

    def leave_out_rows(self, kind: NoteKind, numbers: Ints, *names: str) -> None:
        self.note(kind, len(numbers), *names)
        self.rows_left_out.setdefault(kind, []).append(numbers)

    def note(self, kind: NoteKind, rows: int = 0, *names: str) -> None:
        """Add rows and names to the note of this kind. With neither, there is no note."""
        if rows or names:
            self.flag(kind)
            self._counts[kind] += rows
            self._names[kind].update(dict.fromkeys(names))

    def flag(self, kind: NoteKind) -> None:
        """Make a note of this kind, even with no rows or names."""
        self._counts.setdefault(kind, 0)
        self._names.setdefault(kind, {})

    def another(self, kind: NoteKind, *names: str) -> None:
        """Add a note that is not merged with others of its kind, and may hold a name twice."""
        self._others.append(Note(kind=kind, names=names))

    def notes(self) -> list[Note]:
        """The notes, in the order in which NoteKind lists them."""
        merged = [
            Note(kind=kind, count=self._counts[kind], names=tuple(self._names[kind])) for kind in self._counts
        ]
        return sorted([*merged, *self._others], key=lambda note: get_args(NoteKind).index(note.kind))

    def problem(self, text: str) -> None:
        """Keep a reason to refuse the file, so that all of them can be given at once."""
        self._problems[text] = None

    def refuse_if_needed(self) -> None:
        """Raise all the problems so far at once."""
        problems = list(self._problems)
        if len(problems) > MAX_PROBLEMS:
            problems[MAX_PROBLEMS:] = [f"There are {len(problems) - MAX_PROBLEMS:,} more like these."]
        if problems:
            raise InputError(*problems)
