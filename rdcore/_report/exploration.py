"""One breakdown, as the screen shows it: both rates, the gaps, a trend, and a table that can be sorted."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rdcore._analysis.breakdowns import groups_as_breakdown
from rdcore._analysis.details import BreakdownResult, LevelResult
from rdcore._analysis.results import Results
from rdcore._report import breakdowns, rounding
from rdcore._report.catalogue import capitalized
from rdcore._report.columns import level_name
from rdcore._report.document import TableBlock
from rdcore._report.figures import Axis, Lines, Pair, Pairs, Ranges, pair_of_lines, pair_of_points, ticks
from rdcore._report.forest import is_reweighted, ranges
from rdcore._report.words import Words, words_for
from rdcore._study import Cells, Count

_Rates = Cells[float | None]
_Order = tuple[float | None, ...]  # what each of a row's cells is sorted by
_Line = tuple[tuple[str, ...], _Order]


@dataclass(frozen=True, kw_only=True)
class Exploration:
    """Where protection withheld the levels, there is only the question and the note that says so."""

    question: str
    note: str
    rates: Pairs | Lines | None = None
    gaps: Ranges | None = None
    key: str = ""  # to the chart of gaps
    table: TableBlock | None = None
    order: tuple[_Order, ...] = ()
    column: str = ""
    references: dict[str, str] = field(default_factory=dict)  # the levels to compare with, and their labels
    reference: str = ""


def _rates(level: LevelResult) -> _Rates:
    """The rates that the level's gap is between. One with no gap shows its recorded rates."""
    return level.risks or level.counts.map(lambda count: count.events / count.total if count.total else None)


def _with_everyone(words: Words, breakdown: BreakdownResult) -> list[tuple[str, LevelResult]]:
    """Each level under its label, and last the overall result in the same form."""
    counts, risks, gap = words.finding.counts, words.finding.risks, words.finding.difference
    assert counts and risks
    overall = LevelResult(name="", members=(), counts=counts, risks=risks.map(float), difference=gap)
    levels = [(level_name(words, breakdown, each), each) for each in breakdown.levels]
    return [*levels, (words.say("everyone"), overall)]


def _rates_title(words: Words, breakdown: BreakdownResult) -> str:
    signs = [each.difference.value for each in breakdown.levels if each.difference]
    lower, higher = sum(each < 0 for each in signs), sum(each > 0 for each in signs)
    if len(signs) < 2 or not (lower or higher):
        return words.say("rates_title.plain", name=breakdowns.name_of(words, breakdown))
    form = "lower" if lower >= higher else "higher"
    if len(signs) < len(breakdown.levels):
        form += "_compared"
    elif max(lower, higher) == len(signs) > 2:
        form += "_all"
    rows = words.say(f"rows_of.{breakdown.scale}")
    return words.say(f"rates_title.{form}", n=str(max(lower, higher)), k=str(len(signs)), rows=rows)


def _rates_axis(words: Words, breakdown: BreakdownResult, values: Sequence[float | None]) -> Axis:
    marks = ticks([each for each in values if each is not None], words.text.number)
    title = words.say(f"rates_axis.{breakdown.basis}")
    is_marked = breakdown.basis != "recorded" and not all(level.risks for level in breakdown.levels)
    return Axis(title=words.say("some_recorded", axis=title) if is_marked else title, ticks=marks)


def _pairs(words: Words, breakdown: BreakdownResult) -> Pairs:
    rows, title = [], _rates_title(words, breakdown)
    for name, level in _with_everyone(words, breakdown):
        is_marked = breakdown.basis != "recorded" and not level.risks
        label = words.say("level_as_recorded", name=name) if is_marked else name
        values = _rates(level).map(lambda rate: None if rate is None else rate * words.per)
        texts = values.map(lambda value: "–" if value is None else words.whole_number(value))
        rows.append(Pair(label=label, values=values, texts=texts))
    axis = _rates_axis(words, breakdown, [value for row in rows for value in row.values])
    alt = words.say("rates_alt", title=title)
    return Pairs(title=title, alt=alt, axis=axis, names=words.arm_labels, rows=tuple(rows))


def _trend(words: Words, breakdown: BreakdownResult) -> Lines | None:
    """Only for three or more years, with no blank or merged one, where each has both rates."""
    points, marks, title = [], [], _rates_title(words, breakdown)
    if breakdown.scale != "years" or len(breakdown.levels) < 3:
        return None
    for level in breakdown.levels:
        if not (level.name[-4:].isdecimal() and level.risks):
            return None
        year, heights = int(level.name[-4:]), level.risks.map(lambda rate: rate * words.per)
        points.append(pair_of_points(year, heights, heights.map(words.whole_number)))
        marks.append((year, level_name(words, breakdown, level)))
    x, alt = Axis(title="", ticks=tuple(marks)), words.say("rates_alt", title=title)
    y = _rates_axis(words, breakdown, [point.y * 1.1 for pair in points for point in pair])
    return Lines(title, alt, x, y, series=pair_of_lines(words.arm_labels, *points), is_trend=True)


def _share_cell(words: Words, count: Count, rate: float | None, decimals: int, *, is_weighted: bool) -> str:
    if rate is None:
        return "–"
    if words.finding.kind.has_person_time:
        shown = words.to_places(rate * words.per, decimals)
    else:
        shown = words.whole_percent(rate, len(str(words.per)) - 3 + decimals)
    if is_weighted:
        return words.say("weighted_cell", rate=shown, n=words.count(count))
    return words.phrase("with_range", value=shown, span=words.count(count))


def _line(words: Words, label: str, level: LevelResult, *, is_weighted: bool) -> _Line:
    """One row of the table, and what its cells are sorted by. Its rates are those that its gap is between."""
    size, gap = level.size, level.difference
    rounded = gap and words.out_of(gap)
    gaps = (words.gap(rounded.value), words.span(rounded.span)) if rounded else (words.say("no_figure"), "–")
    rates = _rates(level)
    # As on page 1, rates that would not subtract to the gap get a decimal.
    p, c = (rounding.whole((rate or 0) * words.per) for rate in rates)
    decimals = int(rounded is not None and p - c != rounded.value.number)
    shares = (
        _share_cell(words, count, rate, decimals, is_weighted=is_weighted and level.risks is not None)
        for count, rate in zip(level.counts, rates, strict=True)
    )
    cells = label, words.exactly(size), *shares, *gaps
    return cells, (size, *_rates(level), gap.value if gap else None, gap.low if gap else None)


def _table(words: Words, breakdown: BreakdownResult) -> tuple[TableBlock, tuple[_Order, ...]]:
    (*levels, overall), is_weighted = _with_everyone(words, breakdown), breakdown.basis != "recorded"
    lines = [_line(words, *each, is_weighted=is_weighted) for each in levels]
    lines.append(_line(words, *overall, is_weighted=is_weighted or is_reweighted(words)))
    header = (
        capitalized(breakdowns.name_of(words, breakdown)),
        words.heading("unit"),
        *(words.say("share_header", label=label) for label in words.arm_labels),
        words.say(f"gap_header.{breakdown.basis}"),
        words.heading("range"),
    )
    title = words.say("rates_title.plain", name=breakdowns.name_of(words, breakdown))
    table = TableBlock(title=title, header=header, rows=tuple(cells for cells, _ in lines), totals=1)
    return table, tuple((at, *order) for at, (_, order) in enumerate(lines))


def breakdowns_in(results: Results) -> list[BreakdownResult]:
    """All that the headline finding can be looked at by: its groups, and then its breakdowns."""
    finding = results.headline
    has_own = any(each.of_groups for each in finding.breakdowns)
    groups = None if has_own else groups_as_breakdown(results, finding)
    return [*filter(None, [groups]), *finding.breakdowns]


def tab_names(results: Results, found: Sequence[BreakdownResult]) -> list[str]:
    words = words_for(results)
    return [capitalized(breakdowns.name_of(words, each)) for each in found]


def exploration(results: Results, breakdown: BreakdownResult) -> Exploration:
    words = words_for(results)
    question = words.say("explore_question", name=breakdowns.name_of(words, breakdown))
    if not breakdown.levels:
        return Exploration(question=question, note=breakdowns.withheld(words, breakdown))
    table, order = _table(words, breakdown)
    title, axis = breakdowns.verdict(words, breakdown), words.say("difference_axis")
    kinds = breakdowns.kinds_of_people(breakdown)
    return Exploration(
        question=question,
        note=breakdowns.notes(words, breakdown),
        rates=_trend(words, breakdown) or _pairs(words, breakdown),
        gaps=ranges(words, title, axis, breakdowns.gap_rows(words, breakdown)),
        key=words.say("range_key"),
        table=table,
        order=order,
        column=breakdown.column,
        references={each.name: level_name(words, breakdown, each) for each in kinds},
        reference=breakdowns.reference(words, breakdown).name if kinds else "",
    )
