"""Were the two groups alike, and what does the result come to among similar people?"""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence

from rdcore._analysis.details import BalanceRow
from rdcore._report import claims, rounding
from rdcore._report.columns import column_name, column_names
from rdcore._report.document import Exhibit, Section, TableBlock, bracketed, joined, section
from rdcore._report.figures import Axis, Mark, Ranges, Row, in_words, ticks
from rdcore._report.words import MOST_NAMED, VISIBLE, Words

# The What Works Clearinghouse's bands, in standard deviations.
_ALIKE, _FAR_APART = 0.05, 0.25
_SHORTEST_AXIS = 0.3
_FIRST_DAY = datetime.date(1970, 1, 1)


def raw_gap(words: Words) -> str:
    """The gap before adjustment, and why it differs where it visibly does."""
    adjustment = words.finding.likeness.adjustment
    assert adjustment
    raw = words.out_of(adjustment.raw).value
    is_understood = words.situation.is_clear and raw.sign == words.situation.sign  # from the headline
    moved = (adjustment.raw.value - words.finding.difference.value) * words.per
    reason = claims.head_start(words.situation, moved, VISIBLE) if adjustment.raw_risks else "plain"
    gap = words.gap_size(raw) if is_understood else joined([words.gap(raw), words.slots["of_per"]])
    return words.say(f"as_recorded.{reason}", gap=gap)


def unrecorded(words: Words) -> str:
    return words.say(f"unrecorded.{claims.what_remains(words.situation)}")


def few_matched(words: Words) -> str:
    participants = words.say("participants")
    return words.say("few_matched_flag", participants=participants) if "few_matched" in words.tags else ""


def methods(words: Words) -> Iterator[str]:
    adjustment = words.finding.likeness.adjustment
    if adjustment is None:
        return
    value, span = words.points(adjustment.raw)
    rates = ""
    if adjustment.raw_risks:
        rounded = rounding.rounded_risks(adjustment.raw_risks, words.out_of(adjustment.raw).value, words.per)
        p, c = rounded.map(words.rate)
        rates = words.say("against", p=p, c=c) + ", "
    yield words.say("recorded_result", rates=rates, value=value, span=span)
    yield words.say("adjustment_rule", names=column_names(words, adjustment.columns, len(adjustment.columns)))
    if adjustment.few_matched and adjustment.matched:
        share = words.whole_percent(int(adjustment.matched * 20) / 20)
        yield words.say("matched", participants=words.say("participants"), share=share)


def _values(words: Words, row: BalanceRow) -> list[str]:
    if row.level is not None:
        return [words.whole_percent(share) for share in row.values]
    if row.is_date:
        return [words.text.date(_FIRST_DAY + datetime.timedelta(round(day))) for day in row.values]
    return [words.significant(mean, 3) for mean in row.values]


def _size(row: BalanceRow) -> str:
    """How far apart the arms are. A gap that chance could explain raises no alarm."""
    if row.differs:
        return "far" if row.gap is None or abs(row.gap) > _FAR_APART else "some"
    return "alike" if row.gap is not None and abs(row.gap) <= _ALIKE else "chance"


def _label(words: Words, row: BalanceRow) -> str:
    column = words.labels.short(row.column)
    if row.level is None:
        return words.say("trait.mean", name=column)
    return words.say("trait.share", name=column, value=words.labels.short(row.level))


def _table(words: Words, title: str, rows: Sequence[BalanceRow]) -> TableBlock:
    cells = ((_label(words, row), *_values(words, row), words.say(f"apart.{_size(row)}")) for row in rows)
    header = words.say("trait_header"), *words.arm_labels, words.say("apart_header")
    return TableBlock(title=title, header=header, rows=tuple(cells))


def _distance(row: BalanceRow) -> float:
    """How far apart the arms are, where that is more than chance."""
    return round(abs(row.gap or _FAR_APART), 9) if row.differs else 0


def _by_column(words: Words) -> list[BalanceRow]:
    """One row for each column: first those that differ, the furthest leading, and then from A to Z."""
    likeness = words.finding.likeness
    # The level at which its arms differ most, or else its commonest. Of two, "Yes" comes later.
    ranked = sorted(likeness.balance, key=lambda row: (_distance(row), 0 if row.differs else sum(row.values)))
    rows = {row.column: row for row in ranked}
    rows |= {row.column: row for row in likeness.averages}
    return sorted(rows.values(), key=lambda row: (-_distance(row), row.column.casefold()))


def _figure(words: Words, title: str, rows: Sequence[BalanceRow]) -> Ranges:
    marks = []
    for row in rows:
        label, (p, c) = _label(words, row), _values(words, row)
        mark: Mark = "none" if row.gap is None else "bar" if row.differs else "hollow-bar"
        text = words.say("rates_value.gap", p=p, c=c)
        marks.append(Row(label=label, text=text, value=0 if row.gap is None else row.gap, mark=mark))
    reach = [-_SHORTEST_AXIS, _SHORTEST_AXIS, *(mark.value for mark in marks)]
    axis = Axis(
        title=words.say("apart_axis"),
        ticks=ticks(reach, lambda value: words.text.number(abs(value)), both_sides=True, most=4),
        ends=(words.say("apart_end.lower"), words.say("apart_end.higher")),
    )
    alt = words.phrase("rows_alt", title=title, rows=in_words(marks))
    return Ranges(title, alt, axis, rows=tuple(marks))


def _title(words: Words, rows: Sequence[BalanceRow]) -> str:
    shown = [row.column for row in rows if row.differs]
    differing = list(dict.fromkeys([*shown, *words.finding.likeness.differing]))
    if not differing:
        return words.say("balance_title.alike")
    return words.say("balance_title.differ", names=column_names(words, differing, MOST_NAMED))


def balance(words: Words) -> Section | None:
    """One row for each column."""
    likeness = words.finding.likeness
    rows = _by_column(words)
    hidden = [name for name in likeness.allowed_for if name not in {row.column for row in rows}]
    withheld = words.say("balance_withheld", names=column_names(words, hidden)) if hidden else ""
    title = _title(words, rows)
    if not rows:
        return section(withheld and joined([f"{title}." if likeness.differing else "", withheld]))
    has_levels = any(count > 2 for count in Counter(row.column for row in likeness.balance).values())
    note = joined([words.say("balance_key"), words.say("balance_levels") if has_levels else "", withheld])
    figure, table = _figure(words, title, rows), _table(words, title, rows)
    return section(Exhibit(figure=figure, table=table, notes=(note,)))


def head_start(words: Words) -> Section | None:
    """Why the recorded and the adjusted result differ, such as "risk score (21 against 25)"."""
    allowed_for, named = words.finding.likeness.allowed_for, []
    rows = [row for row in _by_column(words) if row.differs and row.column in allowed_for]
    for row in rows[:MOST_NAMED]:
        name = column_name(words, row.column) if row.level is None else _label(words, row)
        p, c = _values(words, row)
        named.append(name + bracketed(words.say("against", p=p, c=c)))
    return section(words.say("head_start", names=words.text.listed(named))) if named else None


def balance_in_full(words: Words) -> Section | None:
    """Every level of every column."""
    rows = words.finding.likeness.balance
    return section(_table(words, words.say("balance_table_title"), rows)) if rows else None
