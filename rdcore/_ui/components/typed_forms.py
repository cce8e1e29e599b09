"""What each typed form asks for, and the Study that its entries make. No widgets here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rdcore._errors import InputError, quoted
from rdcore._study import Count, Entry, KindName, Study, assemble, clean_text, typed

Rows = Sequence[Sequence[str]]

_YES, _NO = (
    ("yes", "y", "1", "true", "program", "sí", "si"),
    ("no", "n", "0", "false", "comparison", "control"),
)
_MOST_PROBLEMS = 8


@dataclass(frozen=True, kw_only=True)
class Line:
    """One arm's fields."""

    name: str
    arm: int
    examples: tuple[str, ...]
    before: bool = False


@dataclass(frozen=True, kw_only=True)
class Boxes:
    kind: KindName
    lines: tuple[Line, ...]
    columns: tuple[str, ...] = ("had the outcome", "people in all")
    hint: str = ""

    def read(self, line: Line, texts: Sequence[str]) -> Count:
        if self.kind == "known_risks":
            return typed.known_risk(texts[0], line.name)
        count = typed.count(texts[0], texts[1], line.name, person_time=self.kind == "rate")
        if not count.total:
            raise InputError(f"{line.name}: the total is 0. Enter at least 1.")
        return count

    def study(self, counts: Sequence[Count]) -> Study:
        entries = (
            Entry(line.arm, *count, before=line.before)
            for line, count in zip(self.lines, counts, strict=True)
        )
        return assemble(entries, kind=self.kind)


@dataclass(frozen=True, kw_only=True)
class Grid:
    columns: tuple[str, ...]
    hint: str
    study: Callable[[Rows], Study]
    swap: Callable[[Sequence[str]], list[str]] | None = None


def _each_row(rows: Rows, read: Callable[[Sequence[str], str], list[Entry]]) -> list[Entry]:
    entries, problems, seen = [], [], set()
    for number, row in enumerate(rows, 1):
        try:
            found = read(row, f"Row {number}") if any(cell.strip() for cell in row) else []
            for entry in found:
                if (place := (entry.outcome.casefold(), entry.group.casefold(), entry.arm)) in seen:
                    raise InputError(
                        f"Row {number} repeats an earlier row's name. Rename it, or add the two together."
                    )
                seen.add(place)
            entries += found
        except InputError as error:
            problems.append(str(error))
    if problems:
        raise InputError(*problems[:_MOST_PROBLEMS])
    return entries


def _cells(events: str, total: str, place: str) -> Count:
    if not events.strip() or not total.strip():
        raise InputError(f"{place}: a count is blank. Enter both counts, with 0 for none.")
    return typed.count(events, total, place)


def _groups(rows: Rows) -> Study:
    populations = {}

    def read(row: Sequence[str], place: str) -> list[Entry]:
        name = clean_text(row[0]) or place
        if row[5].strip():
            populations[name] = typed.whole(row[5], f"{place}, eligible people")
        counts = _cells(row[1], row[2], f"{place}, program"), _cells(row[3], row[4], f"{place}, comparison")
        return [Entry(arm, *count, group=name) for arm, count in enumerate(counts)]

    return assemble(_each_row(rows, read), populations=populations)


def _is_program(answer: str, place: str) -> bool:
    if answer.strip().casefold() not in _YES + _NO:
        raise InputError(
            f"{place}: {quoted(answer)} does not say whether it is the program. Enter yes or no."
        )
    return answer.strip().casefold() in _YES


def _clusters(rows: Rows) -> Study:
    def read(row: Sequence[str], place: str) -> list[Entry]:
        return [
            Entry(
                int(not _is_program(row[1], place)),
                *_cells(row[2], row[3], place),
                group=clean_text(row[0]) or place,
            )
        ]

    return assemble(_each_row(rows, read), kind="clusters")


def _first_spellings(rows: Rows, column: int) -> dict[str, str]:
    """Each name in a column as it was first typed, by its lower-case form."""
    names: dict[str, str] = {}
    for row in rows:
        if any(cell.strip() for cell in row):
            names.setdefault(clean_text(row[column]).casefold(), clean_text(row[column]))
    return names


def _several(rows: Rows) -> Study:
    outcomes, programs = _first_spellings(rows, 0), _first_spellings(rows, 1)
    comparisons: dict[str, Count] = {}

    def comparison(outcome: str, events: str, total: str, place: str) -> list[Entry]:
        """The comparison's entry, from an outcome's first row. Later rows may repeat it or be blank."""
        if outcome not in comparisons:
            comparisons[outcome] = _cells(events, total, f"{place}, comparison")
            return [Entry(len(programs), *comparisons[outcome], outcome=outcome)]
        if (events + total).strip() and _cells(events, total, f"{place}, comparison") != comparisons[outcome]:
            raise InputError(
                f"{place}: the comparison differs from this outcome's earlier row. All programs share one."
            )
        return []

    def read(row: Sequence[str], place: str) -> list[Entry]:
        outcome_name, program_name, events, total, others_events, others_total = row
        outcome, program = outcomes[clean_text(outcome_name).casefold()], clean_text(program_name).casefold()
        if (not outcome and len(outcomes) > 1) or (not program and len(programs) > 1):
            raise InputError(f"{place}: a name is blank. Name the outcome and the program on every row.")
        own = Entry(
            list(programs).index(program), *_cells(events, total, f"{place}, program"), outcome=outcome
        )
        return [own, *comparison(outcome, others_events, others_total, place)]

    return assemble(_each_row(rows, read), arms=[*programs.values(), ""])


_ARMS = (
    Line(name="Program", arm=0, examples=("15", "150")),
    Line(name="Comparison", arm=1, examples=("100", "250")),
)
_COUNT_COLUMNS = ("Program: had it", "Program: total", "Comparison: had it", "Comparison: total")
ONE, GROUPS = "One comparison", "Several groups"
FORMS: dict[str, Boxes | Grid] = {
    ONE: Boxes(kind="risk", lines=_ARMS),
    GROUPS: Grid(
        columns=("Group", *_COUNT_COLUMNS, "Eligible (optional)"),
        hint=(
            "One row for each county, site or age band. To paste from Excel, copy the cells without their "
            "headings, and click the first cell here."
        ),
        study=_groups,
        swap=lambda row: [row[0], *row[3:5], *row[1:3], row[5]],
    ),
    "Two known risks, with no group sizes": Boxes(
        kind="known_risks",
        lines=(
            Line(name="Program", arm=0, examples=("0.01%",)),
            Line(name="Comparison", arm=1, examples=("1 in 5,000",)),
        ),
        columns=("risk",),
    ),
    "Several outcomes, or several programs": Grid(
        columns=("Outcome", "Program's name", *_COUNT_COLUMNS),
        hint="One row for each outcome and program. With only one program, its name may stay blank.",
        study=_several,
    ),
    "Before and after, with a comparison group": Boxes(
        kind="before_after",
        lines=(
            Line(name="Program, before", arm=0, examples=("60", "200"), before=True),
            Line(name="Program, after", arm=0, examples=("30", "200")),
            Line(name="Comparison, before", arm=1, examples=("58", "200"), before=True),
            Line(name="Comparison, after", arm=1, examples=("52", "200")),
        ),
    ),
    "Before and after, with no comparison group": Boxes(
        kind="before_only",
        lines=(
            Line(name="Before", arm=1, examples=("60", "200")),
            Line(name="After", arm=0, examples=("30", "200")),
        ),
        hint="Without a comparison group, the results can show a change but cannot say what caused it.",
    ),
    "Whole schools, clinics or counties were assigned": Grid(
        columns=("Name", "Got the program? (yes or no)", "Had the outcome", "People in all"),
        hint=(
            "One row for each school, clinic or county. With only overall counts, use “One comparison”, "
            "then “More about the study”."
        ),
        study=_clusters,
        swap=lambda row: [
            row[0],
            "no" if (answer := row[1].strip().casefold()) in _YES else "yes" if answer in _NO else row[1],
            *row[2:],
        ],
    ),
    "Events over person-time": Boxes(
        kind="rate",
        lines=(
            Line(name="Program", arm=0, examples=("212", "640")),
            Line(name="Comparison", arm=1, examples=("305", "655")),
        ),
        columns=("events", "person-years"),
        hint="Person-years add up how long everyone was followed: 10 people for 6 months are 5.",
    ),
}
