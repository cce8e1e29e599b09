"""The account of every row, which becomes the Study's notes."""

from typing import get_args

from rdcore._errors import InputError
from rdcore._intake.limits import MAX_PROBLEMS
from rdcore._study import Note, NoteKind


class Ledger:
    def __init__(self) -> None:
        self._counts: dict[NoteKind, int] = {}
        self._names: dict[NoteKind, dict[str, None]] = {}
        self._others: list[Note] = []
        self._problems: dict[str, None] = {}

    def note(self, kind: NoteKind, rows: int = 0, *names: str) -> None:
        if rows or names:
            self.flag(kind)
            self._counts[kind] += rows
            self._names[kind].update(dict.fromkeys(names))

    def flag(self, kind: NoteKind) -> None:
        self._counts.setdefault(kind, 0)
        self._names.setdefault(kind, {})

    def another(self, kind: NoteKind, *names: str) -> None:
        """A note that stands apart from any other of its kind, and may hold a name twice."""
        self._others.append(Note(kind=kind, names=names))

    def notes(self) -> list[Note]:
        merged = [
            Note(kind=kind, count=self._counts[kind], names=tuple(self._names[kind])) for kind in self._counts
        ]
        return sorted([*merged, *self._others], key=lambda note: get_args(NoteKind).index(note.kind))

    def problem(self, text: str) -> None:
        self._problems[text] = None

    def refuse_if_needed(self) -> None:
        """Raise all the problems so far at once."""
        problems = list(self._problems)
        if len(problems) > MAX_PROBLEMS:
            problems[MAX_PROBLEMS:] = [f"There are {len(problems) - MAX_PROBLEMS:,} more like these."]
        if problems:
            raise InputError(*problems)
