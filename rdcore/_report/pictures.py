"""The headline's picture and its range, as figure data."""

from fractions import Fraction

from rdcore._report import claims, figures, rounding, series
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Section, section
from rdcore._report.figures import Axis, Icons, Lines, Panel, Point, Ranges, Row, Series
from rdcore._report.forest import gap_row, overall_row, ranges
from rdcore._report.headline import rate_slots
from rdcore._report.rounding import Rounded
from rdcore._report.words import Words
from rdcore._study import Cells

_MOST_ICONS = 1_000


def interval(words: Words) -> Section | None:
    situation = words.situation
    if situation.verdict is None:
        return None
    if people := words.finding.other_view:
        by_person = gap_row(words, words.say("view.people"), people, "diamond")
        title, rows = "view.title", [overall_row(words, words.say("view.clusters")), by_person]
    elif adjustment := words.finding.likeness.adjustment:
        recorded = gap_row(words, words.say("view.recorded"), adjustment.raw, "hollow")
        title, rows = "view.both_title", [recorded, overall_row(words, words.say("view.similar"))]
    else:
        form = claims.direction(situation.sign) if situation.is_clear else situation.verdict
        title, rows = f"interval_title.{form}", [overall_row(words, words.say("overall"))]
    return section(ranges(words, words.say(title), words.say("difference_axis"), rows))


def _slopes(words: Words, title: str, exact: Cells[Fraction], risks: Cells[Rounded]) -> Lines:
    assert risks.before
    before, after = (
        figures.pair_of_points(x, each.map(lambda risk: float(risk.number)), each.map(words.size))
        for x, each in enumerate((risks.before, risks))
    )
    lines = [*figures.pair_of_lines(words.arm_labels, before, after)]
    # Where the program's group would have ended, had it changed as the comparison did.
    alike = float((exact.program - words.finding.exact_difference) * words.per)
    if 0 <= alike <= words.per:
        start = Point(x=0, y=before.program.y, text=before.program.text)
        end = Point(x=1, y=alike, text=words.whole_number(alike))
        lines.append(Series(words.say("if_alike"), (start, end), style="dashed"))
    heights = [point.y for line in lines for point in line.points]
    x = Axis(title="", ticks=((0, words.say("before")), (1, words.say("after"))))
    y = Axis(title=words.say("per_axis"), ticks=figures.ticks(heights, words.text.number, most=4))
    return Lines(title=title, alt=rate_slots(words)["both"], x=x, y=y, series=tuple(lines))


def _icons(words: Words, title: str, exact: Cells[Fraction], risks: Cells[Rounded]) -> Icons:
    situation, prevented, panels = words.situation, 0, []
    if situation.is_clear and claims.change(situation, situation.sign) == "prevented":
        prevented = -rounding.whole(words.finding.exact_difference * words.per)
    for label, risk, rounded, marked in zip(words.arm_labels, exact, risks, (prevented, 0), strict=True):
        key = "panel_caption.marked" if marked else "panel_caption.plain"
        caption = words.say(key, n_cases=words.cases(rounded), marked=words.size(words.difference.value))
        filled = rounding.whole(risk * words.per)
        panels.append(Panel(label, caption, filled, marked=min(marked, words.per - filled)))
    program, comparison = panels
    alt = words.say("picture_alt", first=comparison.caption, second=program.caption)
    cases, spared, others = words.header("icon_kind.filled", "icon_kind.marked", "icon_kind.plain")
    kinds = cases, spared if prevented else "", others
    return Icons(title=title, alt=alt, size=words.per, panels=(comparison, program), kinds=kinds)


def _bars(words: Words, title: str, exact: Cells[Fraction], risks: Cells[Rounded]) -> Ranges:
    labels, values = words.arm_labels, exact.map(lambda risk: float(risk * words.per))
    texts = risks.map(lambda risk: words.say("panel_caption.plain", n_cases=words.cases(risk)))
    rows = [
        Row(label=labels.comparison, text=texts.comparison, value=values.comparison, mark="hollow-bar"),
        Row(label=labels.program, text=texts.program, value=values.program, mark="bar"),
    ]
    return ranges(words, title, words.say("per_axis"), rows, ends=("", ""))


def picture(words: Words) -> Section | None:
    exact, risks, situation = words.finding.risks, words.risks, words.situation
    if words.finding.places:
        return series.picture(words)
    if exact is None or risks is None or situation.no_events or situation.contested:
        return None  # a picture of either view alone would mislead
    key = "picture_title.clear" if situation.is_clear else "picture_title.unclear"
    title = capitalized(words.say(key, **rate_slots(words)))
    has_icons = words.per <= _MOST_ICONS and not situation.kind.has_person_time
    draw = _slopes if exact.before else _icons if has_icons else _bars
    return section(draw(words, title, exact, risks))
