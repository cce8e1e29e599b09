"""The headline's picture and its range, as figure data."""

from collections.abc import Sequence
from decimal import Decimal

from rdcore._report.figures import Axis, Figure, Icons, Lines, Panel, Point, Ranges, Row, Series, ticks
from rdcore._report.headline import rate_slots
from rdcore._report.words import Words, when
from rdcore._text import capitalized

_MOST_ICONS = 1_000
_MOST_ROWS_IN_ALT = 6


def compact(words: Words, value: Decimal) -> str:
    """An axis label."""
    if abs(value) < 10**6:
        return words.text.number(value)
    return words.phrase("millions", n=words.text.number(value / 10**6))


def ranges(
    words: Words, title: str, axis_title: str, rows: Sequence[Row], ends: tuple[str, str] | None = None
) -> Ranges:
    """Rows on an axis whose two directions are named in words, so its marks need no signs."""
    values = [end for row in rows for end in (row.value, *(row.limits or ()))]
    ends = (words.say("fewer_end"), words.say("more_end")) if ends is None else ends
    most = 3 if max(map(abs, values)) >= 50_000 else 5
    marks = ticks(values, lambda value: compact(words, abs(value)), both_sides=any(ends), most=most)
    many = len(rows) > _MOST_ROWS_IN_ALT
    listed = "; ".join(f"{row.label}: {row.text}" for row in (rows[-1:] if many else rows))
    alt = words.phrase("many_rows_alt" if many else "rows_alt", title=title, rows=listed, n=str(len(rows)))
    return Ranges(title=title, alt=alt, axis=Axis(title=axis_title, ticks=marks, ends=ends), rows=tuple(rows))


def overall_row(words: Words, label: str) -> Row:
    scaled = words.finding.difference.mapped(words.per)
    text = words.gap_and_span(words.rates.difference)
    return Row(label=label, text=text, value=scaled.value, limits=scaled.limits, mark="diamond")


def interval(words: Words) -> Ranges | None:
    if "no_range" in words.tags:
        return None
    title = words.say("interval_title", *words.direction(words.finding.difference.value))
    return ranges(words, title, words.say("difference_axis"), [overall_row(words, words.say("overall"))])


def _slopes(words: Words, title: str) -> Lines:
    rates, exact = words.rates, words.finding.rates

    pairs = (rates.before, (rates.program, rates.comparison))
    program, comparison = (
        tuple(
            Point(
                x=x,
                y=float(pair[arm].number),
                text=words.size(pair[arm]),
                label="above" if (pair[0].number > pair[1].number) != arm else "below",
            )
            for x, pair in enumerate(pairs)
        )
        for arm in (0, 1)
    )
    lines = [
        Series(label=words.slots["program_label"], points=program),
        Series(label=words.slots["comparison_label"], points=comparison, style="other"),
    ]
    alike = program[0].y + comparison[1].y - comparison[0].y
    if 0 <= exact.program - exact.difference <= 1 and 0 <= alike <= words.per:
        points = (
            Point(x=0, y=program[0].y, text=program[0].text),
            Point(x=1, y=alike, text=words.amount(alike)),
        )
        lines.append(Series(label=words.say("if_alike"), points=points, style="dashed"))
    heights = [point.y for line in lines for point in line.points]
    return Lines(
        title=title,
        alt=rate_slots(words)["moves"],
        x=Axis(title="", ticks=((0, words.say("before")), (1, words.say("after")))),
        y=Axis(title=words.say("per_axis"), ticks=ticks(heights, words.text.number, most=4)),
        series=tuple(lines),
    )


def picture(words: Words) -> Figure | None:
    if "no_events" in words.tags:
        return None
    rates, slots = words.rates, words.slots
    title = capitalized(words.say("picture_title", **rate_slots(words)))
    if rates.before:
        return _slopes(words, title)
    as_icons = words.per <= _MOST_ICONS and "rate" not in words.tags
    prevented = (
        int(-rates.difference.value.number) if as_icons and {"causal", "benefit", "bad"} <= words.tags else 0
    )
    comparison, program = (
        Panel(
            label=slots[label],
            caption=words.say(
                "panel_caption", *when(marked=marked), n_cases=words.cases(rate), marked=str(marked)
            ),
            filled=int(rate.number),
            marked=marked,
        )
        for label, rate, marked in (
            ("comparison_label", rates.comparison, 0),
            ("program_label", rates.program, prevented),
        )
    )
    if as_icons:
        return Icons(
            title=title,
            alt=words.say("picture_alt", first=comparison.caption, second=program.caption),
            size=words.per,
            panels=(comparison, program),
            kinds=(
                words.say("icon_kind", "filled"),
                words.say("icon_kind", "marked") if prevented else "",
                words.say("icon_kind"),
            ),
        )
    exact = words.finding.rates
    rows = [
        Row(
            label=comparison.label,
            text=comparison.caption,
            value=float(exact.comparison * words.per),
            mark="hollow-bar",
        ),
        Row(label=program.label, text=program.caption, value=float(exact.program * words.per), mark="bar"),
    ]
    return ranges(words, title, words.say("per_axis"), rows, ends=("", ""))
