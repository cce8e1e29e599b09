"""Places by period: what happened against what was to be expected, and the gap by time since the start."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rdcore._analysis.details import PlaceLine
from rdcore._analysis.results import Interval
from rdcore._report import claims, rounding
from rdcore._report.document import Section, TableBlock, joined, section
from rdcore._report.figures import Axis, Lines, Point, Series, extent, ticks
from rdcore._report.words import Words
from rdcore._study.series import Bounds, Trend

_MOST_CHARACTERS = 46  # along the axis of time, which a phone must hold
_MOST_ROWS = 12


def _time_axis(title: str, labels: dict[int, str]) -> Axis:
    """Every mark is there, so that the axis spans the data, but only as many are named as fit."""
    step = -(-len(labels) * (max(map(len, labels.values())) + 2) // _MOST_CHARACTERS)
    named = list(labels)[(len(labels) - 1) % step :: step]
    kept = dict.fromkeys([min(labels), *named])
    return Axis(title=title, ticks=tuple((at, labels[at] if at in named else "") for at in kept))


def _line(words: Words, rates: Sequence[float | None]) -> tuple[Point, ...]:
    known = ((at, rate * words.per) for at, rate in enumerate(rates) if rate is not None)
    return tuple(Point(x=at, y=rate, text=words.significant(rate, 3)) for at, rate in known)


def _mark(at: float, axis: Axis, text: str) -> Series:
    """An upright line, between the last period without the program and the first with it."""
    top = Point(x=at, y=axis.high, text=text, label="below")
    return Series("", (Point(x=at, y=axis.low, text=""), top), style="other")


def _chart(words: Words, title: str, trend: Trend, label: str) -> Lines | None:
    recorded, expected = _line(words, trend.recorded), _line(words, trend.expected)
    if not recorded:
        return None
    heights = [point.y * 1.15 for point in recorded + expected]
    y = Axis(title=words.say("per_axis"), ticks=ticks(heights, words.text.number, most=4))
    starts = [each for each in trend.starts if each]
    began = words.say("series.began" if len(starts) == 1 else "series.first_began")
    lines = [Series(label, recorded)]
    if expected:
        lines.append(Series(words.arm_labels.comparison, expected, style="dashed"))
    names = [words.labels.short(each) for each in trend.periods]
    figures = "; ".join(f"{names[int(each.x)]}: {each.text}" for each in recorded[-_MOST_ROWS:])
    lines += (_mark(at - 0.5, y, began) for at in starts[:1])
    x, alt = _time_axis("", dict(enumerate(names))), words.phrase("rows_alt", title=title, rows=figures)
    return Lines(title, alt, x, y, series=tuple(lines), is_curve=True)


def picture(words: Words) -> Section | None:
    assert words.finding.places
    trend = words.finding.places.trend
    title = words.say("series.title" if trend.has_estimate else "series.title_alone")
    return section(_chart(words, title, trend, words.arm_labels.program))


def of_place(words: Words, place: PlaceLine) -> Lines | None:
    assert words.finding.places
    trend, name = words.finding.places.trend, words.labels.shown(place.name)
    own = replace(trend, recorded=place.recorded, expected=place.expected, starts=(place.start or 0,))
    return _chart(words, words.say("series.place_title", name=name), own, name)


def _gap_text(words: Words, gap: Bounds) -> str:
    return words.gap_and_span(rounding.out_of(Interval(*gap), words.per))


def _gap_table(words: Words, trend: Trend) -> TableBlock:
    rows = []
    for step, gap in sorted(sorted(trend.since, key=lambda each: abs(each[0] + 0.5))[:_MOST_ROWS]):
        key, n = ("series.step_before", -step) if step < 0 else ("series.step_with", step + 1)
        rows.append((words.say(key, n=str(n)), _gap_text(words, gap)))
    header = words.header("series.step_header", "series.gap_header")
    return TableBlock(title=words.say("series.since_title"), header=header, rows=tuple(rows))


def since_start(words: Words) -> Section | None:
    trend = words.finding.places.trend if words.finding.places else None
    if trend is None or len(trend.since) < 3:
        return None
    points, table = [], _gap_table(words, trend)
    for step, bounds in trend.since:
        gap = Interval(*bounds).scaled(words.per)
        points.append(Point(x=step, y=gap.value, limits=gap.limits, text=_gap_text(words, bounds)))
    steps = range(min(trend.since)[0], max(trend.since)[0] + 1)
    x = _time_axis(words.say("series.step_axis"), {at: words.text.number(at + (at >= 0)) for at in steps})
    marks = ticks(extent(points), words.text.number, both_sides=True, most=4)
    y = Axis(title=words.say("series.gap_axis"), ticks=marks)
    alt = words.phrase("rows_alt", title=table.title, rows="; ".join(map(": ".join, table.rows)))
    lines = Series("", tuple(points)), _mark(-0.5, y, words.say("series.began"))
    figure = Lines(title=table.title, alt=alt, x=x, y=y, series=lines, is_curve=True)
    return section(figure, words.say("series.since_note"))


def since_table(words: Words) -> Section | None:
    trend = words.finding.places.trend if words.finding.places else None
    return section(_gap_table(words, trend)) if trend and trend.since else None


def counts(words: Words) -> Section | None:
    """In the places and periods with the program: the cases recorded, and those that were to be expected."""
    places, risks = words.finding.places, words.finding.risks
    if not (places and places.served and risks):
        return None
    people = places.served.total
    rows = tuple(
        (label, words.exactly(round(risk * people)), words.exactly(people))
        for label, risk in zip(words.arm_labels, risks, strict=True)
    )
    header = words.say("arm_column"), words.heading("cases"), words.say("series.total_header")
    return section(TableBlock(title=words.say("counts_title"), header=header, rows=rows))


def so_far(words: Words) -> str:
    """The cases that the gap comes to, where the program has run."""
    places, situation = words.finding.places, words.situation
    if places is None or not situation.is_clear or not places.trend.so_far:
        return ""
    cases = rounding.people(Interval(*places.trend.so_far))
    form = "prevented" if claims.change(situation, situation.sign) == "prevented" else "gap"
    return words.say(f"series.so_far.{form}", **words.gap_slots(cases, bare=True))


def studied(words: Words) -> str:
    assert words.finding.places
    trend = words.finding.places.trend
    first, last = (words.labels.shown(each) for each in (trend.periods[0], trend.periods[-1]))
    n, k = map(words.text.number, trend.sides)
    key = "series.studied" if trend.has_estimate else "series.studied_alone"
    return words.say(key, *["one"] * (trend.sides[0] == 1), n=n, k=k, first=first, last=last)


def methods(words: Words) -> Iterator[str]:
    places = words.finding.places
    if places is None:
        return
    if words.finding.difference.limits:
        yield words.say(f"series.range.{words.finding.method}")
    if places.trend.drift:
        value, span = words.points(Interval(*places.trend.drift))
        yield words.say("series.drift", value=value, span=span)


def left_out(words: Words) -> str:
    places = words.finding.places
    lists = {"too_early": places.began_too_early, "all_begun": places.all_had_begun} if places else {}
    return joined(
        words.say(f"series.{key}", names=words.names([words.labels.shown(each) for each in names]))
        for key, names in lists.items()
        if names
    )
