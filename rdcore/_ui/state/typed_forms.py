"""What each typed form asks for, and the Study that its entries make. No widgets here."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rdcore._errors import InputError, quoted
from rdcore._study import (
    Count,
    Entry,
    KindName,
    Published,
    Study,
    assemble,
    clean_text,
    study_of_published,
    typed,
)
from rdcore._study.edits import with_fields
from rdcore._study.published import MEASURES, Measure
from rdcore._ui.state.field import Field
from rdcore._ui.state.sheet import Numbered, body_of, is_heading, rows_of, text_of

Rows = Sequence[Numbered]
Texts = Mapping[str, str]

_YES = ("yes", "y", "1", "true", "program", "sí", "si")
_NO = ("no", "n", "0", "false", "comparison", "control")
_MOST_PROBLEMS = 8
_NO_MEASURE = "Choose what the study reports. The same number means something else in each."
PUBLISHED = "published"  # the form's name, which also begins the name of each of its texts
MEASURE = f"{PUBLISHED}_measure"
NUMBERS = ("value", "low", "high")
NEEDED = (*NUMBERS, "usual_rate")


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What a form's texts come to. With no study and no problem, it is not filled in yet."""

    study: Study | None = None
    problems: Mapping[str, str] = field(default_factory=dict)  # by line, or under ""
    remarks: Sequence[str] = ()


class Line(NamedTuple):
    """One arm's fields."""

    name: str
    arm: int
    examples: tuple[str, ...]
    before: bool = False


@dataclass(frozen=True, kw_only=True)
class Boxes:
    label: str
    kind: KindName
    lines: tuple[Line, ...]
    columns: tuple[str, ...] = ("had the outcome", "people in all")
    hint: str = ""
    can_swap: bool = True

    @property
    def names(self) -> list[str]:
        return [name for line in self.lines for name in self.names_on(line)]

    def names_on(self, line: Line) -> list[str]:
        """The names under which a line's texts are kept."""
        return [f"{self.kind}_{self.lines.index(line)}_{at}" for at in range(len(self.columns))]

    def _count(self, line: Line, texts: Sequence[str]) -> Count:
        if self.kind == "known_risks":
            return typed.known_risk(texts[0], line.name)
        count = typed.count(texts[0], texts[1], line.name, person_time=self.kind == "rate")
        if not count.total:
            raise InputError(f"{line.name}: the total is 0. Enter at least 1.")
        return count

    def read(self, texts: Texts) -> Reading:
        entries, problems = [], {}
        for line in self.lines:
            own = [texts.get(name, "") for name in self.names_on(line)]
            try:
                if all(text.strip() for text in own):
                    entries.append(Entry(line.arm, *self._count(line, own), before=line.before))
            except InputError as error:
                problems[line.name] = str(error)
        if len(entries) < len(self.lines):
            return Reading(problems=problems)
        return Reading(study=assemble(entries, kind=self.kind))

    def swapped(self, texts: Texts) -> dict[str, str]:
        """The form's texts with program and comparison exchanged."""
        exchanged: dict[str, str] = {}
        for line in self.lines:
            other = next(each for each in self.lines if each.before == line.before and each.arm != line.arm)
            theirs = [texts.get(name, "") for name in self.names_on(other)]
            exchanged.update(zip(self.names_on(line), theirs, strict=True))
        return exchanged


@dataclass(frozen=True, kw_only=True)
class Grid:
    label: str
    name: str  # under which its text is kept
    columns: tuple[str, ...]
    counts: slice  # of the columns
    hint: str
    study: Callable[[Rows], Study]
    kind: KindName = "risk"
    has_totals: bool = True  # its rows are different people, so one might add them up
    swap: Callable[[Sequence[str]], list[str]] | None = None

    @property
    def can_swap(self) -> bool:
        return self.swap is not None

    @property
    def names(self) -> list[str]:
        return [self.name]

    def read(self, texts: Texts) -> Reading:
        try:
            body = body_of(texts.get(self.name, ""), self.columns, self.counts, has_totals=self.has_totals)
            study = with_fields(self.study(body.rows), notes=tuple(body.notes)) if body.rows else None
        except InputError as error:
            return Reading(problems={"": str(error)})
        return Reading(study=study, remarks=body.remarks)

    def swapped(self, texts: Texts) -> dict[str, str]:
        """The form's text with program and comparison exchanged. Pasted headings no longer fit, and go."""
        assert self.swap
        rows = rows_of(texts.get(self.name, ""), len(self.columns))
        return {self.name: text_of(self.swap(row) for row in rows if not is_heading(row, self.counts))}


def published_fields(measure: Measure | None) -> dict[str, Field]:
    """The blank fields. Papers print a difference in percentage points, so that is how it is typed."""
    if measure == "rd":
        labels = ["Difference (points)", "Lower limit (points)", "Upper limit (points)"]
        examples, parse = ("-5", "-8", "-2"), typed.percent
    else:
        name = MEASURES[measure].capitalize() if measure else "Estimate"
        labels, examples, parse = [name, "Lower limit", "Upper limit"], ("0.72", "0.58", "0.89"), typed.number
    numbers = zip(NUMBERS, labels, examples, strict=True)
    return {
        part: Field(label, parse=parse, example=f"such as {each}", is_often_under_one=part != "value")
        for part, label, each in numbers
    } | {
        "usual_rate": Field(
            "Usual rate here, without the program (%)",
            parse=typed.percent,
            example="such as 31",
            help="For the same outcome, over the same length of time, as in the published study.",
        ),
        "citation": Field("Citation, for page 1", example="authors, title and year"),
        "level": Field("Confidence level of the limits (%)", parse=typed.percent, example="95 if blank"),
    }


def measure_in(texts: Mapping[str, str]) -> Measure | None:
    return next((measure for measure in MEASURES if measure == texts.get(MEASURE)), None)


def published_result(measure: Measure, values: Mapping[str, Any]) -> Published:
    return Published(measure=measure, **{part: value for part, value in values.items() if value is not None})


@dataclass(frozen=True, kw_only=True)
class PublishedForm:
    """A result from elsewhere, in place of counts."""

    label: str
    hint: str
    kind: KindName = "published"
    can_swap: bool = False

    @property
    def names(self) -> list[str]:
        return [MEASURE, *(f"{PUBLISHED}_{part}" for part in published_fields(None))]

    def read(self, texts: Texts) -> Reading:
        measure = measure_in(texts)
        fields = published_fields(measure).items()
        try:
            values = {part: each.read(texts.get(f"{PUBLISHED}_{part}", "")) for part, each in fields}
            if any(values[part] is None for part in NEEDED):
                return Reading()
            if measure is None:
                raise InputError(_NO_MEASURE)
            found = published_result(measure, values)
        except InputError as error:
            return Reading(problems={"": str(error)})
        return Reading(study=study_of_published(found), remarks=[found.doubt] if found.doubt else ())

    def swapped(self, texts: Texts) -> dict[str, str]:
        return {}


def _each_row(rows: Rows, read: Callable[[Sequence[str], str], list[Entry]]) -> list[Entry]:
    entries, problems, seen = [], [], set()
    for number, row in rows:
        try:
            found = read(row, f"Row {number}")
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


def _clusters(rows: Rows) -> Study:
    def read(row: Sequence[str], place: str) -> list[Entry]:
        name, answer, events, total = row
        if (said := answer.strip().casefold()) not in _YES + _NO:
            raise InputError(
                f"{place}: {quoted(answer)} does not say whether it is the program. Enter yes or no."
            )
        return [Entry(int(said in _NO), *_cells(events, total, place), group=clean_text(name) or place)]

    return assemble(_each_row(rows, read), kind="clusters")


def _first_spellings(rows: Rows, column: int) -> dict[str, str]:
    """Each name in a column as it was first typed, by its lower-case form."""
    names: dict[str, str] = {}
    for _, row in rows:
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
        count = _cells(events, total, f"{place}, program")
        own = Entry(list(programs).index(program), *count, outcome=outcome)
        return [own, *comparison(outcome, others_events, others_total, place)]

    return assemble(_each_row(rows, read), arms=[*programs.values(), ""])


def _arms(program: tuple[str, ...], comparison: tuple[str, ...]) -> tuple[Line, Line]:
    """The usual two lines, from their examples."""
    return Line(name="Program", arm=0, examples=program), Line(name="Comparison", arm=1, examples=comparison)


_COUNT_COLUMNS = ("Program: had it", "Program: total", "Comparison: had it", "Comparison: total")
ONE, GROUPS = "one", "groups"


def _other_answer(answer: str) -> str:
    said = answer.strip().casefold()
    return "no" if said in _YES else "yes" if said in _NO else answer


FORMS: dict[str, Boxes | Grid | PublishedForm] = {
    PUBLISHED: PublishedForm(
        label="Use a published result",
        hint="No data yet? Copy a study's result and its confidence interval, then add your own usual rate.",
    ),
    ONE: Boxes(label="One comparison", kind="risk", lines=_arms(("15", "150"), ("100", "250"))),
    GROUPS: Grid(
        label="Several groups",
        name="groups",
        columns=("Group", *_COUNT_COLUMNS, "Eligible (optional)"),
        counts=slice(1, 5),
        hint="One row for each county, site or age band. You can paste cells from Excel.",
        study=_groups,
        swap=lambda row: [row[0], *row[3:5], *row[1:3], row[5]],
    ),
    "known_risks": Boxes(
        label="Two known risks, with no group sizes",
        kind="known_risks",
        lines=_arms(("0.01%",), ("1 in 5,000",)),
        columns=("risk",),
    ),
    "several": Grid(
        label="Several outcomes, or several programs",
        name="several",
        columns=("Outcome", "Program's name", *_COUNT_COLUMNS),
        counts=slice(2, 6),
        hint="One row for each outcome and program. With only one program, its name may stay blank.",
        study=_several,
        has_totals=False,
    ),
    "before_after": Boxes(
        label="Before and after, with a comparison group",
        kind="before_after",
        lines=(
            Line(name="Program, before", arm=0, examples=("60", "200"), before=True),
            Line(name="Program, after", arm=0, examples=("30", "200")),
            Line(name="Comparison, before", arm=1, examples=("58", "200"), before=True),
            Line(name="Comparison, after", arm=1, examples=("52", "200")),
        ),
    ),
    "before_only": Boxes(
        label="Before and after, with no comparison group",
        kind="before_only",
        lines=(
            Line(name="Before", arm=1, examples=("60", "200")),
            Line(name="After", arm=0, examples=("30", "200")),
        ),
        hint="Without a comparison group, the results can show a change but cannot say what caused it.",
        can_swap=False,
    ),
    "clusters": Grid(
        label="Whole schools, clinics or counties were assigned",
        name="clusters",
        kind="clusters",
        columns=("Name", "Got the program? (yes or no)", "Had the outcome", "People in all"),
        counts=slice(2, 4),
        hint=(
            "One row for each school, clinic or county. With only overall counts, use “One comparison”, "
            "then “More about the study”."
        ),
        study=_clusters,
        swap=lambda row: [row[0], _other_answer(row[1]), *row[2:]],
    ),
    "rate": Boxes(
        label="Events over person-time",
        kind="rate",
        lines=_arms(("212", "640"), ("305", "655")),
        columns=("events", "person-years"),
        hint="Person-years add up how long everyone was followed: 10 people for 6 months are 5.",
    ),
}
