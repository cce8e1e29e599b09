"""Rows that a sheet hides. Whoever filtered them out may or may not have meant them to go."""

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import Choices, Option, Question
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.model import Table


def _in_the_table(table: Table, numbers: set[int]) -> list[int]:
    """Those of these row numbers that belong to the table, whether or not they have been read yet."""
    read = [row.number for row in table.rows if row.number in numbers]
    unread = sorted(number for number in numbers if number > len(table.grid.rows)) if table.unread else []
    return read + unread


def settle_hidden_rows(table: Table, choices: Choices, ledger: Ledger) -> Table:
    """The table with or without its hidden rows, as the user says. If they have not said, it is asked."""
    _check_answer(choices.hidden_rows)
    numbers = set(table.grid.hidden_rows)
    if choices.hidden_rows == "count" or not numbers:
        return table
    hidden = _in_the_table(table, numbers)
    if hidden and choices.hidden_rows is None:
        raise _ask(table, hidden)
    if hidden and table.unread:
        raise InputError(
            f"{table.sheet}Hidden rows cannot be left out of so large a workbook. Copy the rows that show "
            "into a new workbook, or count every row and filter them here."
        )
    if len(hidden) == len(table.rows):
        raise InputError(f"{table.sheet}Every row is hidden. Show the rows that should be counted.")
    ledger.note("hidden", len(hidden))
    return table.with_rows(row for row in table.rows if row.number not in numbers)


def _check_answer(answer: str | None) -> None:
    if answer not in (None, "skip", "count"):
        raise InputError(f"--hidden-rows is {quoted(answer)}. Write skip or count.")


def _ask(table: Table, hidden: list[int]) -> Question:
    among = "" if table.unread else f" of {len(table.rows):,}"
    return Question(
        f"{table.sheet}Some rows are hidden or filtered out: {len(hidden):,}{among}, "
        f"starting with row {hidden[0]:,}. Should they be counted?",
        [
            Option("No: only the rows that show", {"hidden_rows": "skip"}),
            Option("Yes: every row", {"hidden_rows": "count"}),
        ],
    )
