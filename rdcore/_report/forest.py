"""Rows on one axis: their chart, the table that says the same, and those that did clearly worse."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from rdcore._analysis.results import Interval
from rdcore._report import claims
from rdcore._report.catalogue import capitalized, when
from rdcore._report.document import Exhibit, TableBlock, joined
from rdcore._report.figures import Axis, Mark, Ranges, Row, extent, in_words, ticks
from rdcore._report.words import Words
from rdcore._study import Cells

_MOST_ROWS_IN_ALT = 6


def _tick_label(words: Words, value: Decimal) -> str:
    if abs(value) < 10**6:
        return words.text.number(value)
    return words.phrase("millions", *when(one=abs(value) == 10**6), n=words.text.number(value / 10**6))


def ranges(
    words: Words, title: str, axis_title: str, rows: Sequence[Row], ends: tuple[str, str] | None = None
) -> Ranges:
    """Rows on an axis whose two directions are named in words, so its marks need no signs."""
    values = extent(rows)
    ends = (words.say("fewer_end"), words.say("more_end")) if ends is None else ends
    most = 3 if max(map(abs, values)) >= 50_000 else 5
    marks = ticks(values, lambda value: _tick_label(words, abs(value)), both_sides=any(ends), most=most)
    at_level = words.slots["at_level"] if any(row.limits for row in rows) else ""
    many = len(rows) > _MOST_ROWS_IN_ALT
    listed = in_words(rows[-1:] if many else rows)
    key = "many_rows_alt" if many else "rows_alt"
    alt = words.phrase(key, title=title + at_level, rows=listed, n=str(len(rows)))
    axis = Axis(title=axis_title + at_level, ticks=marks, ends=ends)
    return Ranges(title, alt, axis, rows=tuple(rows))


def gap_row(words: Words, label: str, gap: Interval, mark: Mark = "square", weight: float = 0.5) -> Row:
    scaled, text = gap.scaled(words.per), words.gap_and_span(words.out_of(gap))
    return Row(label=label, text=text, value=scaled.value, limits=scaled.limits, mark=mark, weight=weight)


def overall_row(words: Words, label: str) -> Row:
    return gap_row(words, label, words.finding.difference, "diamond")


def exhibit(
    figure: Ranges, header: Iterable[str], rows: Iterable[tuple[str, ...]], *notes: str, totals: int = 0
) -> Exhibit:
    table = TableBlock(title=figure.title, header=tuple(header), rows=tuple(rows), totals=totals)
    return Exhibit(figure=figure, table=table, notes=notes)


def with_before(words: Words, cells: Cells[str]) -> Cells[str]:
    """Each arm's text, after its text from before the program if it has one."""
    pairs = zip(cells.before or (), cells, strict=False)
    both = [words.phrase("before_after_cell", before=before, after=after) for before, after in pairs]
    return Cells.of(both) if both else cells


def rate_cells(words: Words) -> Cells[str]:
    """Such as "16 in 100" for each arm."""
    assert words.risks
    return words.risks.map(lambda rate: f"{words.size(rate)} {words.slots['of_per']}")


def is_reweighted(words: Words) -> bool:
    """Whether the overall counts, taken at face value, would visibly give another gap than the result."""
    assert words.finding.counts
    rates = words.finding.counts.map(lambda count: count.events / count.total)
    recorded = rates.program - rates.comparison
    if rates.before:
        recorded -= rates.before.program - rates.before.comparison
    return abs(recorded - words.finding.difference.value) * words.per >= 1


def of_gaps(
    words: Words, title: str, by: str, rows: Sequence[Row], counts: Sequence[Cells[str]], note: str
) -> Exhibit:
    """Each row's gap beside its counts. The last row is the overall one, and its counts are added here."""
    assert words.finding.counts
    overall, axis = with_before(words, words.finding.counts.map(words.count)), words.say("difference_axis")
    if is_reweighted(words):  # so it leads with the rates that the overall gap is between
        pairs = zip(with_before(words, rate_cells(words)), overall, strict=True)
        overall = Cells.of([words.say("weighted_cell", rate=rate, n=count) for rate, count in pairs])
    arms = (words.say("arm_header", label=label) for label in words.arm_labels)
    header = capitalized(by), *arms, words.say("difference_header", axis=axis)
    cells = ((row.label, *own, row.text) for row, own in zip(rows, [*counts, overall], strict=True))
    return exhibit(ranges(words, title, axis, rows), header, cells, note, totals=1)


def clearly_worse(
    words: Words, rows: Iterable[tuple[str, Interval | None]], *, differ: bool, most: int = 12
) -> str:
    """Names the rows whose whole range shows harm, the worst first.

    With no direction, it names those that clearly go against the overall difference.
    """
    situation = words.situation
    if situation.wanted is None:
        sign = -situation.sign or 1
        form: str = claims.direction(sign)
    else:
        sign, form = -1 if situation.wanted else 1, "worse"
    worse = [(gap.value * sign, name) for name, gap in rows if gap and gap.scaled(sign).low > 0]
    if not (worse and situation.is_fair):
        return ""
    names = words.names([name for _, name in sorted(worse, key=lambda each: -each[0])], most)
    is_lone = not differ and not (situation.is_clear and situation.sign == sign)
    return joined([words.say(f"clearly.{form}", names=names), words.say("may_be_chance") if is_lone else ""])


def groups_clearly_worse(words: Words, most: int = 12) -> str:
    rows = ((words.labels.group(each.group), each.difference) for each in words.finding.by_group.rows)
    return clearly_worse(words, rows, differ=words.situation.groups_differ, most=most)
