"""A breakdown's chart and table, and what to make of its levels. They stay in their natural order."""

from rdcore._analysis.breakdowns import comparable, disparities
from rdcore._analysis.details import BreakdownResult, LevelResult
from rdcore._analysis.results import Interval
from rdcore._report.catalogue import capitalized, when
from rdcore._report.columns import column_name, level_name, translated
from rdcore._report.document import Exhibit, Section, bracketed, joined, section
from rdcore._report.figures import Row
from rdcore._report.forest import clearly_worse, exhibit, gap_row, of_gaps, overall_row, ranges
from rdcore._report.words import MOST_NAMED, Words
from rdcore._study import Count

_MOST_LEVELS = 8  # more are places or codes, and too many for sentences


def name_of(words: Words, breakdown: BreakdownResult) -> str:
    """What the levels are levels of, as in "by county"."""
    if not breakdown.column:
        return words.slots["group"]
    name = column_name(words, breakdown.column)
    if breakdown.scale != "years":
        return name
    names = (name for level in breakdown.levels for name in level.members or (level.name,))
    is_fiscal = any(name.startswith("FY") for name in names)
    return words.say("year_of.fiscal" if is_fiscal else "year_of.calendar", name=name)


def _count_cell(words: Words, count: Count) -> str:
    return words.count(count) if count.total else "–"


def _blank_row(words: Words, label: str) -> Row:
    return Row(label=label, text=words.say("no_figure"), value=0, mark="none")


def gap_rows(words: Words, breakdown: BreakdownResult) -> list[Row]:
    """A row for each level, and last the overall one."""
    heaviest, rows = max(level.weight for level in breakdown.levels), []
    for level in breakdown.levels:
        label, gap = level_name(words, breakdown, level), level.difference
        row = gap and gap_row(words, label, gap, weight=level.weight / heaviest)
        rows.append(row or _blank_row(words, label))
    return [*rows, overall_row(words, words.say("everyone"))]


def verdict(words: Words, breakdown: BreakdownResult) -> str:
    """Whether the levels' gaps differ by more than chance."""
    spread = breakdown.heterogeneity
    form = "untested" if spread is None else "differ" if spread.differs else "agree"
    return words.say(f"breakdown_title.{form}", name=name_of(words, breakdown))


def _combined(words: Words, breakdown: BreakdownResult) -> list[str]:
    said = []
    for level in (level for level in breakdown.levels if level.members):
        rows = words.say(f"rows_of.{breakdown.scale}")
        said.append(words.say("levels_combined", n=words.text.number(len(level.members)), rows=rows))
        if len(level.members) > MOST_NAMED:
            names = [translated(words, breakdown.scale, each) for each in level.members]
            said.append(words.say("members", names=words.names(names, 40)))
    return said


def kinds_of_people(breakdown: BreakdownResult) -> list[LevelResult]:
    """The levels that can be set against one that the manager picks, or none."""
    found = comparable(breakdown)
    is_of_people = breakdown.scale != "years" and not breakdown.of_groups
    return found if is_of_people and 1 < len(found) <= _MOST_LEVELS else []


def reference(words: Words, breakdown: BreakdownResult) -> LevelResult:
    """The manager's choice, or else the level with the most people."""
    chosen = dict(words.results.wording.references).get(breakdown.column)
    return max(kinds_of_people(breakdown), key=lambda each: (each.name == chosen, each.size))


def gap_changes(words: Words, breakdown: BreakdownResult) -> list[str]:
    """A sentence for each gap between two levels that clearly changed, and one for the others."""
    if not (kinds_of_people(breakdown) and words.situation.is_fair):
        return []
    base, said, unsure = reference(words, breakdown), [], []
    second = words.labels.brief(level_name(words, breakdown, base))
    for found in disparities(breakdown, base):
        first = words.labels.brief(level_name(words, breakdown, found.level))
        if not found.is_clear:
            unsure.append(first)
            continue
        without, with_it = (words.out_of(Interval(each)).value for each in (found.without, found.with_it))
        change = words.span(words.out_of(found.change).span, bare=True)
        slots = {"first": first, "second": second, "c": words.gap_size(without), "p": words.size(with_it)}
        slots["rest"] = words.say("disparity.reversed") if without.sign * with_it.sign < 0 else ""
        slots["span"] = words.say("gap_size", *when(points=words.has_percents), n=change)
        said.append(words.say("disparity.changed", **slots))
    if unsure:
        form = "unclear" if len(unsure) == 1 else "others_unclear" if said else "all_unclear"
        said.append(words.say(f"disparity.{form}", first=unsure[0], second=second))
    return said


def _took_part(words: Words, breakdown: BreakdownResult) -> str:
    """Each level's share who were in the program, since a program can only help those whom it reaches."""
    if len(words.results.wording.arm_names.programs) > 1 or words.finding.kind.has_person_time:
        return ""
    shares = []
    for each in kinds_of_people(breakdown):
        share = words.whole_percent(each.counts.program.total / each.size)
        shares.append(words.labels.brief(level_name(words, breakdown, each)) + bracketed(share))
    return words.say("share_who_took_part", names=", ".join(shares)) if shares else ""


def notes(words: Words, breakdown: BreakdownResult) -> str:
    named = [(level_name(words, breakdown, level), level) for level in breakdown.levels]
    said = [*gap_changes(words, breakdown), _took_part(words, breakdown)]
    # Only the study's own places, or years, are said to stand out. A kind of people is never singled out so.
    apart = [name for name, level in named if level.stands_out]
    if apart and (breakdown.of_groups or breakdown.scale == "years"):
        said.append(words.say("far_from_the_rest", names=words.names(apart, MOST_NAMED)))
    differ = bool(breakdown.heterogeneity and breakdown.heterogeneity.differs)
    said.append(clearly_worse(words, ((name, level.difference) for name, level in named), differ=differ))
    if breakdown.basis != "recorded":
        said.append(words.say(f"level_basis.{breakdown.basis}"))
    if lacking := [name for name, level in named if level.difference is None and not level.members]:
        said.append(words.say(f"no_gap_at.{breakdown.basis}", names=words.names(lacking, MOST_NAMED)))
    return joined([*said, *_combined(words, breakdown), words.say("flukes")])


def _of_participants(words: Words, breakdown: BreakdownResult) -> Exhibit:
    """Their rates alone, since the comparison was typed as one figure."""
    assert words.finding.counts
    counts = [(level_name(words, breakdown, level), level.counts.program) for level in breakdown.levels]
    rows, cells = [], []
    for label, count in (*counts, (words.say("everyone"), words.finding.counts.program)):
        rate = count.events / (count.total or 1) * words.per
        bar = Row(label=label, text=words.whole_number(rate), value=rate, mark="bar")
        rows.append(bar if count.total else _blank_row(words, label))
        cells.append((label, _count_cell(words, count), rows[-1].text))
    name, axis = name_of(words, breakdown), words.say("rates_axis.recorded")
    figure = ranges(words, words.say("participants_by", name=name), axis, rows, ends=("", ""))
    header = (capitalized(name), words.say("arm_header", label=words.arm_labels.program), axis)
    note = joined([words.say("no_gaps_typed"), *_combined(words, breakdown), words.say("flukes")])
    return exhibit(figure, header, cells, note, totals=1)


def _exhibit(words: Words, breakdown: BreakdownResult) -> Exhibit:
    if not any(level.counts.comparison.total for level in breakdown.levels):
        return _of_participants(words, breakdown)
    counts = [level.counts.map(lambda count: _count_cell(words, count)) for level in breakdown.levels]
    title, rows = verdict(words, breakdown), gap_rows(words, breakdown)
    return of_gaps(words, title, name_of(words, breakdown), rows, counts, notes(words, breakdown))


def withheld(words: Words, breakdown: BreakdownResult) -> str:
    return words.say("breakdown_withheld", name=name_of(words, breakdown))


def kept(words: Words) -> list[Section | None]:
    """A section for each breakdown, but for one that the groups' own chart already shows."""
    has_chart = bool(words.finding.by_group.rows)
    shown = [each for each in words.finding.breakdowns if not (each.of_groups and has_chart)]
    return [section(_exhibit(words, each) if each.levels else withheld(words, each)) for each in shown]
