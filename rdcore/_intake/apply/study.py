"""Facts → a Study, with the groups that cannot take part left out."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from rdcore._errors import InputError
from rdcore._intake.apply.cells import Unusable, Withheld
from rdcore._intake.apply.counts import CountReader, nearest
from rdcore._intake.apply.names import arm_names, group_noun, wide_arm_names
from rdcore._intake.apply.participants import typed_comparison
from rdcore._intake.apply.people import outcome_order, people_facts
from rdcore._intake.apply.places import Fact, Place
from rdcore._intake.apply.sources import Source, sources_of
from rdcore._intake.apply.units import check_not_out_of_100, check_units
from rdcore._intake.apply.verdicts import events_as_written
from rdcore._intake.choices import NUMBER_FIELDS, Choices, NeedsComparison, listed
from rdcore._intake.event_rule import parse_rule
from rdcore._intake.ledger import Ledger
from rdcore._intake.table.model import Table
from rdcore._intake.vocabulary import MARGINS
from rdcore._intake.words import has
from rdcore._study import MAX_GROUPS, MAX_TOTAL, Entry, KindName, OutcomeWords, Study, assemble
from rdcore._study.breakdown import NOT_RECORDED
from rdcore._study.edits import with_fields

_FIELDS_OF_PEOPLE = [field for field in NUMBER_FIELDS if field.endswith(("percent", "non_events"))]


def to_study(table: Table, choices: Choices, ledger: Ledger) -> tuple[Study, list[Fact]]:
    """The study, and the facts that it counts."""
    kind = _kind(choices)
    check_units(table, choices)
    reader = CountReader(table, choices, ledger)
    group = reader.placer.group
    if group and len(set(reader.placer.groups.values())) > MAX_GROUPS:
        raise InputError(
            f"{table.sheet}Column {group.title} has {len(group.levels):,} groups, and the limit is "
            f"{MAX_GROUPS:,}. Choose a column with fewer values, or no groups."
        )
    facts, names = _facts(reader)
    ledger.refuse_if_needed()
    check_not_out_of_100(table, choices, facts)
    facts = _readable(reader, _earlier_as_comparison(facts) if kind == "before_only" else facts)
    if kind == "risk" and group and _one_arm_each(facts):
        kind = "clusters"
        ledger.flag("as_clusters")
    if kind != "clusters":
        facts = _comparable(reader, facts, kind, comparison=len(names) - 1)
    ledger.note("rows_used", _rows(facts))
    ledger.note("no_group", _rows(filter(_has_no_group, facts)))
    entries = [*_entries(facts, kind, ledger), *typed_comparison(facts, choices, ledger)]
    study = assemble(
        entries,
        arms=names,
        kind=kind,
        populations=_populations(reader, facts),
        notes=ledger.notes(),
        group_noun=group_noun(group) if group else "",
        outcome_order=outcome_order(reader, facts),
    )
    return _with_window(study, choices), facts


def _with_window(study: Study, choices: Choices) -> Study:
    """The study with what a window settles: its period, and that both arms were followed for it."""
    if not choices.window:
        return study
    words = (OutcomeWords(period=choices.window),) * len(study.evidence.outcomes)
    return with_fields(
        study, outcome_words=words, equal_follow_up=None if choices.comparison_counts else True
    )


def _has_no_group(fact: Fact) -> bool:
    return fact.place.group == NOT_RECORDED


def _earlier_as_comparison(facts: list[Fact]) -> list[Fact]:
    """The facts of a study with no comparison group, whose earlier period stands in its place."""
    return [
        fact._replace(place=fact.place._replace(arm=int(fact.place.before), before=False)) for fact in facts
    ]


def _readable(reader: CountReader, facts: list[Fact]) -> list[Fact]:
    """The facts, without groups that have a withheld count."""
    if facts := _without(facts, reader.withheld, "suppressed", reader.ledger):
        return facts
    why = (
        "Every group has a count that is withheld or blank"
        if reader.withheld
        else "No row has all its values"
    )
    raise InputError(f"{reader.table.sheet}{why}, so nothing can be compared. Fill in the missing values.")


def _comparable(reader: CountReader, facts: list[Fact], kind: KindName, *, comparison: int) -> list[Fact]:
    """The facts, without groups that can take part in no comparison."""
    group = reader.placer.group
    if group is None:
        return facts
    if facts := _without(facts, _lacking(facts, kind, comparison), "one_arm", reader.ledger):
        return facts
    raise InputError(
        f"{reader.table.sheet}No value of {group.title} has counts for both the program and the comparison, "
        "so nothing can be compared. Choose another column for the groups, or no groups."
    )


def _has_periods(choices: Choices) -> bool:
    return bool(choices.when or choices.before_events)


def _has_two_arms(choices: Choices) -> bool:
    return bool(
        choices.named("arm", "comparison_counts", "program_events", "program_percent", "program_non_events")
    )


def _designs_chosen(choices: Choices) -> dict[KindName, str]:
    """Each kind of study that the choices point to, with its name in a message."""
    designs: dict[KindName, tuple[object, str]] = {
        "known_risks": (choices.risk, "known risks"),
        "clusters": (choices.cluster, "whole clusters"),
        "rate": (choices.person_time, "person-time"),
        "before_after" if _has_two_arms(choices) else "before_only": (
            _has_periods(choices),
            "before and after",
        ),
    }
    chosen = {kind: name for kind, (given, name) in designs.items() if given}
    if choices.group and (choices.cluster or choices.risk):
        chosen["risk"] = "groups"
    if choices.person_time and choices.named(*_FIELDS_OF_PEOPLE):
        chosen["risk"] = "percents or non-events"
    return chosen


def _kind(choices: Choices) -> KindName:
    chosen = _designs_chosen(choices)
    if choices.when and choices.before_events:
        raise InputError("Give the before counts as columns or as rows, not both.")
    if len(chosen) > 1:
        raise InputError(
            f"These cannot be analysed together: {'; '.join(chosen.values())}. Choose one of them."
        )
    if not (_has_two_arms(choices) or _has_periods(choices)):
        raise (
            NeedsComparison
            if choices.outcome
            else InputError("Choose the column that says who got the program.")
        )
    return next(iter(chosen), "risk")


def _arms(choices: Choices, sources: Sequence[Source]) -> tuple[list[str], list[str]]:
    """The arms' labels in the file, and their names."""
    if choices.arm or choices.comparison_counts:
        labels = [*(choices.program or [""]), choices.comparison or ""]
        return labels, arm_names(labels)
    if len(sources) > 1 and (sources[1].arm or sources[1].before):  # each arm has its own columns
        first, second = sources[0].lead, sources[1].lead
        return [first.name, second.name], wide_arm_names(first, second) if sources[1].arm else ["", ""]
    return [choices.after_value or "", choices.before_value or ""], ["", ""]


def _note_columns(table: Table, choices: Choices, ledger: Ledger) -> None:
    read = choices.named(*NUMBER_FIELDS)
    ledger.note("columns", 0, *read)
    unread = [c for c in table.columns if c.name not in (*read, choices.population_column) and not c.is_label]
    ledger.note("total_columns", 0, *(column.name for column in unread if has(column.words[:2], MARGINS)))


def _facts(reader: CountReader) -> tuple[list[Fact], list[str]]:
    """The facts and the arms' names, with notes on where they came from."""
    table, choices, ledger = reader.table, reader.choices, reader.ledger
    sources = [] if choices.outcome else sources_of(table, choices)
    facts = list(people_facts(reader) if choices.outcome else reader.facts(sources))
    for position, name in enumerate(() if choices.window else choices.outcome):
        ledger.another("event", name, *events_as_written(table[name], choices, position))
    if choices.event_when and parse_rule(choices.event_when) is None:
        ledger.note("blank_as_no", 0, *choices.outcome)
    labels, names = _arms(choices, sources)
    if not choices.comparison_counts:
        ledger.another("arms", *labels)
    _note_columns(table, choices, ledger)
    return facts, names


def _rows(facts: Iterable[Fact]) -> int:
    return sum({id(fact.row): fact.row.times for fact in facts}.values())


def _without(
    facts: list[Fact], groups: Iterable[str], why: Literal["suppressed", "one_arm"], ledger: Ledger
) -> list[Fact]:
    names = dict.fromkeys(groups)
    ledger.note(why, _rows(fact for fact in facts if fact.place.group in names), *names)
    ledger.reasons.update((fact.row.number, why) for fact in facts if fact.place.group in names)
    return [fact for fact in facts if fact.place.group not in names]


def _one_arm_each(facts: list[Fact]) -> bool:
    present = {(fact.place.group, fact.place.arm) for fact in facts if fact.total}
    return len({arm for _, arm in present}) > 1 and max(Counter(group for group, _ in present).values()) == 1


def _lacking(facts: list[Fact], kind: KindName, comparison: int) -> list[str]:
    """The groups that can take part in no comparison."""
    present = {fact.place for fact in facts if fact.total}
    periods = (False, True) if kind == "before_after" else (False,)
    usable = {
        place.group
        for place in present
        if place.arm != comparison
        and all(
            Place(place.group, arm, place.outcome, before) in present
            for arm in (place.arm, comparison)
            for before in periods
        )
    }
    return [fact.place.group for fact in facts if fact.place.group not in usable]


def _entries(facts: list[Fact], kind: KindName, ledger: Ledger) -> list[Entry]:
    sums: dict[Place, tuple[int, Fraction | int]] = {}
    for fact in facts:
        events, total = sums.get(fact.place, (0, 0))
        sums[fact.place] = (events + fact.events, total + fact.total)
    if kind != "rate" and any(fact.total.denominator != 1 for fact in facts):
        ledger.flag("rounded_totals")
    ordered = sorted(sums.items(), key=lambda item: item[0].group == NOT_RECORDED)
    return [
        Entry(p.arm, events, float(total) if kind == "rate" else nearest(total), p.group, p.outcome, p.before)
        for p, (events, total) in ordered
    ]


def _populations(reader: CountReader, facts: list[Fact]) -> dict[str, int]:
    """Each group's population, which may be repeated on its rows and is never added up."""
    if not reader.choices.population_column:
        return {}
    column = reader.table[reader.choices.population_column]
    figures: dict[str, set[int]] = {}
    for fact in facts:
        own = figures.setdefault(fact.place.group, set())
        with suppress(Unusable, Withheld):
            own.add(nearest(reader.cells.count(fact.row, column)))
    usable = {name: min(own) for name, own in figures.items() if len(own) == 1 and min(own) <= MAX_TOTAL}
    if not usable:
        raise InputError(
            f"{reader.table.sheet}Column {column.title} does not give one population for each group. It has "
            f"{listed(column.values, 4) or 'no values'}. Give each group one figure, or choose the "
            "groups' column."
        )
    reader.ledger.note("no_population", 0, *(name for name in figures if name not in usable))
    return usable
