"""An outcome that is a date → yes or no, for those whose window had ended by the as-of date."""

import datetime
from dataclasses import replace

import numpy as np

from rdcore._errors import InputError, quoted
from rdcore._intake import dates
from rdcore._intake.apply.verdicts import WITHIN_WINDOW, entry_says
from rdcore._intake.choices import NeedsAsOf
from rdcore._intake.clients.roster import Roster
from rdcore._intake.grid.batches import Coded
from rdcore._intake.ledger import Ledger
from rdcore._people.columns import Ints, Mask
from rdcore._people.window import NO_DATE, date_of, day_of, parse_window

_LONG_AFTER = 92  # days
_FAR_BEYOND = 365
_DAYS_PER_STRAY = 20  # a file's last twentieth of different dates is searched for strays


def days_in(roster: Roster, name: str) -> Ints:
    """Each person's date in a column, or NO_DATE."""
    variable = roster.variable(name, as_dates=True)
    assert variable.numbers is not None
    days: Ints = np.nan_to_num(variable.numbers, nan=NO_DATE).astype(np.int32)[variable.codes]
    return days


def unknown_in(roster: Roster, name: str) -> Mask:
    """Whose cell says that the outcome is not known. A blank says that it did not happen."""
    codes, values = roster.coded(name)
    unknown: Mask = np.array([not value[-1:].isdigit() and entry_says(value) is None for value in values])[
        codes
    ]
    return unknown


def _latest_days(roster: Roster) -> tuple[int, int]:
    """The latest start or event in the whole file, and the latest that is not far beyond all the rest."""
    columns = (
        roster.typed(name, as_dates=True).variable for name in roster.choices.named("start_date", "outcome")
    )
    days = np.unique(np.concatenate([each.numbers[1:] for each in columns if each.numbers is not None]))
    if not len(days):
        return 0, 0
    last_few = days[-1 - len(days) // _DAYS_PER_STRAY :]
    gaps = np.flatnonzero(np.diff(last_few) > _FAR_BEYOND)
    return int(days[-1]), int(last_few[gaps[0]] if len(gaps) else days[-1])


def _default_as_of(roster: Roster, ledger: Ledger) -> int:
    """The file's latest date. One slip, such as 2062 for 2026, would make every window look complete."""
    latest, sound = _latest_days(roster)
    is_ahead = latest > day_of(datetime.date.today()) + 1
    if roster.choices.needs_as_of:
        raise NeedsAsOf("The study's earlier date no longer holds.", date_of(sound).isoformat())
    if is_ahead and sound < latest:
        raise NeedsAsOf(f"Its latest date, {date_of(latest)}, looks like a slip.", date_of(sound).isoformat())
    ledger.flag("latest_date")
    if is_ahead or sound < latest:
        ledger.flag("odd_latest")
    return latest


def parse_as_of(text: str) -> int:
    (readings,) = dates.readings_of([text], numbers=False)
    days = set(readings) - {None, dates.PLACEHOLDER}
    if len(days) != 1:
        raise InputError(f"The as-of date is {quoted(text)}. Write it like 2026-09-30.", field="as_of")
    return days.pop() or 0


def _as_of(roster: Roster, ledger: Ledger) -> int:
    """The as-of date, with notes on it and on how the dates were read."""
    choices = roster.choices
    as_of = parse_as_of(choices.as_of) if choices.as_of else _default_as_of(roster, ledger)
    start, *outcomes = names = choices.named("start_date", "outcome")
    ledger.another("window", choices.window or "", start, date_of(as_of).isoformat(), *outcomes)
    if choices.as_of and as_of > _latest_days(roster)[1] + _LONG_AFTER:
        ledger.flag("late_as_of")
    ledger.note(
        "placeholder_dates", 0, *(n for n in names if roster.typed(n, as_dates=True).has_placeholders)
    )
    return as_of


def _followed(roster: Roster, ledger: Ledger) -> tuple[Roster, Ints, Ints]:
    """Those who were followed for the whole window, with its first and last days.

    Someone whose event came early is left out too if their window is open: keeping them would raise the rate.
    """
    choices = roster.choices
    start, window = choices.start_date or "", parse_window(choices.window or "")
    starts = days_in(roster, start)
    as_of = _as_of(roster, ledger)
    roster, starts = roster.leaving_out(starts == NO_DATE, "no_start", ledger), starts[starts < NO_DATE]
    if not len(roster):
        raise InputError(f"Column {quoted(start)} holds no dates. Choose the column of start dates.")
    first = starts.min()
    ends = window.ends(np.arange(first, starts.max() + 1))[starts - first]
    if ends.min() > as_of:
        raise InputError(
            f"Nobody had been followed for {window} by {date_of(as_of)}: the first window ends on "
            f"{date_of(ends.min())}. Choose a shorter window, or check the as-of date.",
            field="window",
        )
    is_over = ends <= as_of
    return roster.leaving_out(~is_over, "too_recent", ledger), starts[is_over], ends[is_over]


def _check_holds_dates(roster: Roster, name: str) -> None:
    """Refuse a cell that is no date, whoever's it is. The serials 0 and 1 are blanks only beside dates."""
    roster.variable(name, as_dates=True)
    typed = roster.typed(name, as_dates=True)
    if typed.has_placeholders and len(typed.variable.labels) == 1:
        raise InputError(
            f"Column {quoted(name)} holds no real date, so a window cannot apply to it. Choose the column "
            "that says when the outcome happened, or leave out the window.",
            field="window",
        )


def with_window(roster: Roster, ledger: Ledger) -> Roster:
    """The roster with each column of outcome dates turned into whether it fell inside the window."""
    for name in roster.choices.outcome:
        _check_holds_dates(roster, name)
    roster, starts, ends = _followed(roster, ledger)
    derived, all_wrong = {}, np.ones(len(roster), bool)
    for name in roster.choices.outcome:
        days = days_in(roster, name)
        # With an ID, the file is a history, in which an earlier event is no mistake.
        is_wrong = (days < starts) & (not roster.choices.id)
        codes = np.where(is_wrong | unknown_in(roster, name), 0, 1 + ((starts <= days) & (days <= ends)))
        derived[name], all_wrong = Coded(codes, ["", *WITHIN_WINDOW]), all_wrong & is_wrong
    return replace(roster, derived=derived).leaving_out(all_wrong, "event_before_start", ledger)
