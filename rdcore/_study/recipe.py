"""How the evidence was got from a file."""

from dataclasses import dataclass
from typing import Literal

from rdcore._study.rules import MAX_GROUPS, MAX_LABEL, MAX_TOTAL, check_choice, check_number, clean_text

_MAX_NOTES = 100

# Notes are saved, translated and published, so they hold no prose and never a count of events.
NoteKind = Literal[
    "rows_used",  # count: rows
    "filtered",  # count: rows that a filter left out; names: the filters
    "blank",  # count: rows with no arm, outcome or counts
    "other_arms",  # count: rows; names: the arms not chosen
    "totals",  # count: total and subtotal rows
    "text_rows",  # count: titles, footnotes and repeated headers
    "suppressed",  # count: rows; names: groups with a withheld or error cell
    "one_arm",  # count: rows; names: groups that lack an arm
    "like_a_total",  # names: a group that was kept, though its counts are the sum of the others'
    "total_columns",  # names: margin columns that were not read
    "summed",  # count: rows added to another row of the same group and arm
    "rounded_totals",  # fractional denominators were summed, then rounded
    "from_percent",  # counts were worked out from a percent and a total
    "no_group",  # count: rows placed in "(not recorded)"
    "spellings",  # names: labels that also appeared in another spelling
    "no_population",  # names: groups whose population was blank or unusable
    "thousands",  # names: one mark, read as a thousands separator where it could be a decimal
    "sheet",  # names: the sheet read, where there were several
    "arms",  # names: each program's label in the file, then the comparison's
    "event",  # names: the outcome column, then each value counted as the event
    "columns",  # names: the count columns read
    "as_clusters",  # each group held one arm, so the groups were analysed as assigned whole
    "same_person",  # count: rows merged into another of the same person; names: the ID column
    "both_arms",  # count: people, each merged into one row, who are in more than one arm
    "non_answers",  # count: rows; names: outcome values such as "Declined"
    "skipped",  # count: rows that the user left out one by one
    "disagrees",  # count: people; names: a yes-or-no column and a date that contradict each other
    "hidden",  # count: rows that the sheet hides, left out on request
    "not_groups",  # count: rows; names: labels such as "Median"
    "filled_down",  # names: columns whose labels were copied into the blanks beneath
    "blank_as_no",  # names: outcome columns in which a blank means that it did not happen
    "total_row",  # names: the outcome value whose rows count everybody
    "dash_as_zero",  # names: columns in which a total showed a dash to be zero
    "scaled",  # names: columns whose headers say thousands or millions
    "stacked",  # names: the sheets read as one table
    "added",  # names: the files read as one list
    "in_both",  # count: people on two lists, who count as participants
    "joined",  # count: its rows that matched nobody; names: a file joined by ID, and its column of IDs
    "matched",  # count: people with a row in it; names: that file, an arm, and the arm's people
    "same_event",  # names: the files or columns whose dates also counted as the outcome
    "rows_picked",  # names: filters on a joined file's rows
    "no_id",  # count: people with no ID to match on
    "one_period",  # count: rows of people who were not seen both before and after
    "total_differs",  # names: columns whose rows do not add up to the total printed beside them
    "window",  # names: the window, the column of start dates, and the as-of date as 2026-09-30
    "own_time",  # names: the window, then the columns of each person's time
    "over_time",  # each person counts for as long as they were seen; names: any column of end dates
    "window_cut",  # names: a window that ends at the longest time, and that time in days
    "death_counts",  # names: the column of deaths, then the unwanted outcomes that a death counts as
    "death_ends",  # names: the column of deaths, then the wanted outcomes whose chance a death ends
    "landmark",  # count: later joiners, who are in the comparison; names: the span, and the column
    "before_landmark",  # count: people with an event, a death or an end inside that span
    "no_joined_date",  # count: participants with no date of joining
    "ended_early",  # count: people whose end or death is before their start
    "unfollowed",  # count: people left out of some dated outcomes alone; names: those outcomes
    "latest_date",  # no as-of date was given, so the latest date in the file was taken
    "odd_latest",  # and that date is in the future, or far beyond the others
    "late_as_of",  # the as-of date is long after the latest date in the file
    "start_day_earlier",  # an event on a person's start day was taken for an earlier one
    "no_start",  # count: people with no start date
    "too_recent",  # count: people whose window had not ended by the as-of date
    "not_yet_followed",  # names: groups that the window leaves with nobody
    "event_before_start",  # count: people
    "placeholder_dates",  # names: columns in which a date such as 1/1/1900 stood for a blank
    "typed_comparison",  # the file held participants alone
    "finishers",  # names: a column of arms whose header speaks of finishing
    "not_allowed_for",  # names: columns known before entry, in a kind of study that cannot allow for them
    "as_codes",  # names: columns of numbers that were read as categories
    "often_blank",  # names: columns allowed for, of which over a tenth is blank
    "maybe_after",  # names: columns that the program may have changed
    "after_entry",  # names: columns that the user says were recorded after entry
    "first_value",  # names: columns in which some person's rows differ
    "odd_codes",  # names: columns with a number such as 999
    "blank_codes",  # names: columns in which the user says that such a number is a blank
    "slips",  # names: rare labels that are one letter away from a common one
    "partial_years",  # names: a breakdown's column of dates, then the years that they cover only in part
    "short_periods",  # names: the column of a series' periods, which are not years
    "began_midway",  # names: starts that fall well inside a period
    "corrected",  # counts were retyped after the file was read
]
# Left out for no reason that the user chose.
LEFT_OUT: tuple[NoteKind, ...] = (
    *("blank", "suppressed", "one_arm", "both_arms", "non_answers"),
    *("no_start", "event_before_start", "disagrees"),
    *("no_id", "one_period", "no_joined_date", "ended_early"),
)
# How to read the file: each flag's name, with its values.
Reading = tuple[tuple[str, tuple[str, ...]], ...]


@dataclass(frozen=True, kw_only=True)
class Note:
    """Something left out, rounded or assumed on the way in. A count of None is withheld."""

    kind: NoteKind
    count: int | None = 0
    names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_choice(self.kind, "A note's kind", NoteKind)
        check_number(self.count, "A note's count", 0, MAX_TOTAL, whole=True)
        names = tuple(clean_text(name)[:MAX_LABEL] for name in self.names[:MAX_GROUPS])
        object.__setattr__(self, "names", names)


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """What was read, left out, rounded or assumed. Typed counts have an empty one."""

    notes: tuple[Note, ...] = ()
    reading: Reading = ()  # for reading newer data the same way; it never leaves in a Release

    def __post_init__(self) -> None:
        check_number(len(self.notes), "The number of notes", 0, _MAX_NOTES)
        check_number(len(self.reading), "The number of choices about the file", 0, _MAX_NOTES)

    @property
    def swapped_reading(self) -> Reading:
        """The reading with program and comparison exchanged."""
        other = {"program": "comparison", "comparison": "program"}

        def swapped(name: str) -> str:
            side, mark, role = name.partition("_")
            return other.get(side, side) + mark + role

        if "comparison_counts" in dict(self.reading):
            return ()
        return tuple((swapped(name), values) for name, values in self.reading)

    def names(self, kind: NoteKind) -> list[tuple[str, ...]]:
        """The names in each note of one kind."""
        return [note.names for note in self.notes if note.kind == kind]

    @property
    def as_of(self) -> str:
        """The day up to which a client list is complete, as 2026-09-30. With no window, ""."""
        return next((names[2] for names in self.names("window") if names[2:]), "")

    @property
    def window(self) -> str:
        """The headline's, or ""."""
        return next((names[0] for names in self.names("window") + self.names("own_time") if names), "")

    @property
    def rows_are_people(self) -> bool:
        """Whether a count of rows is a count of people. In a table of counts it is not."""
        return not any(self.names("columns"))

    def counts_deaths(self, outcome: str) -> bool:
        return any(outcome in names[1:] for names in self.names("death_counts"))

    def rows(self, *kinds: NoteKind) -> int:
        """The number of rows in the notes of these kinds."""
        return sum(note.count or 0 for note in self.notes if note.kind in kinds)

    @property
    def leaves_out_many(self) -> bool:
        """Whether over a fifth of the rows were left out for no reason that the user chose."""
        left_out, used = self.rows(*LEFT_OUT), self.rows("rows_used")
        return used > 0 and 5 * left_out > used + left_out
