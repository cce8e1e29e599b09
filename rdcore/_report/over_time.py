"""Does it last? The two shares month by month, and the gap at each window."""

from dataclasses import replace
from fractions import Fraction

from rdcore._analysis.details import AtWindow, OverTime
from rdcore._report import rounding
from rdcore._report.document import Section, TableBlock, joined, section
from rdcore._report.figures import Axis, Lines, Point, pair_of_lines, pair_of_points, ticks
from rdcore._report.reading import window_in_words
from rdcore._report.words import Words
from rdcore._study import Cells

_DAYS_IN = {"days": 1, "months": 30.4375, "years": 365.25}
_LEAST_APART = 0.09  # of the axis, for two windows' labels


def name(words: Words, window: AtWindow) -> str:
    return window_in_words(words.text, window.name)


def _rates(words: Words, window: AtWindow) -> Cells[str]:
    assert window.difference
    exact = window.risks.map(lambda risk: Fraction(str(risk)))
    return rounding.rounded_risks(exact, words.out_of(window.difference).value, words.per).map(words.size)


def last_window(found: OverTime) -> AtWindow:
    return max((each for each in found.windows if each.difference), key=lambda each: each.days)


def _story(found: OverTime) -> tuple[str, AtWindow]:
    """What became of the headline's gap, by the last window that has one."""
    first, last = found.windows[0], last_window(found)
    if last is first or not (first.is_clear or last.is_clear):
        return "plain", last
    if not first.is_clear:
        return "appears", last
    return "lasts" if last.verdict == first.verdict else "turns" if last.is_clear else "fades", last


def _claim(words: Words, found: OverTime, window: AtWindow, text: str) -> str:
    """Loss is checked only as far as the headline's window, so a clear gap after that is conditional."""
    is_unchecked = window.is_clear and window.days > found.windows[0].days
    return words.say("unchecked_later", text=text) if is_unchecked else text


def _title(words: Words, found: OverTime) -> str:
    story, last = _story(found)
    return _claim(words, found, last, words.say(f"over_time_title.{story}", when=name(words, last)))


def _time_axis(words: Words, last: int) -> tuple[Axis, float]:
    unit = "days" if last < 180 else "months" if last < 2_200 else "years"
    longest = last / _DAYS_IN[unit] - 0.04  # a window is rounded to the day
    if unit == "months":
        step = next(each for each in (1, 2, 3, 6, 12) if longest <= 6 * each)
        marks = tuple((float(n), str(n)) for n in range(0, int(longest) + step + 1, step))
    else:
        marks = ticks([max(longest, 2)], words.text.number)
    return Axis(title=words.say(f"since_start.{unit}"), ticks=marks), _DAYS_IN[unit]


def _figure(words: Words, found: OverTime) -> Lines:
    (x, unit), title = _time_axis(words, found.points[-1][0]), _title(words, found)
    labelled: dict[int, Cells[str]] = {}
    for window in (each for each in found.windows if each.difference):
        if all(abs(window.days - day) / unit > _LEAST_APART * x.high for day in labelled):
            labelled[window.days] = _rates(words, window)
    points = [Cells.of([Point(x=0, y=0, text="0")] * 2)]
    for day, risks in found.points:
        heights = risks.map(lambda risk: risk * words.per)
        texts = labelled.get(day) or heights.map(words.whole_number)
        pair = pair_of_points(min(day / unit, x.high), heights, texts)
        points.append(pair if day in labelled else pair.map(lambda point: replace(point, label=None)))
    highest = min(max(point.y for pair in points for point in pair) * 1.08, words.per)
    y = Axis(title=words.say("over_time_axis"), ticks=ticks([highest], words.text.number))
    alt = words.say("rates_alt", title=title)
    return Lines(title, alt, x, y, series=pair_of_lines(words.arm_labels, *points), is_curve=True)


def _row(words: Words, window: AtWindow, *, is_protected: bool) -> tuple[str, ...]:
    p, c = window.followed.map(words.text.number)
    if is_protected:  # they were rounded down
        p, c = (words.say("few_followed") if each == "0" else f"{each}+" for each in (p, c))
    followed = words.say("and", first=p, last=c)
    if window.difference is None:
        return name(words, window), "–", "–", words.say("too_few_followed"), followed
    gap = words.gap_and_span(words.out_of(window.difference))
    return name(words, window), *_rates(words, window), gap, followed


def over_time(words: Words) -> Section | None:
    found = words.finding.over_time
    if found is None:
        return None
    window, gap, followed = words.header("window_header", "window_gap_header", "followed_header")
    header = window, *words.arm_labels, gap, followed
    in_order = sorted(found.windows, key=lambda each: each.days)
    rows = tuple(_row(words, each, is_protected=found.is_protected) for each in in_order)
    notes = [words.say("over_time_note"), words.say("over_time_protected") * found.is_protected]
    if last_window(found) is not found.windows[0]:
        notes.append(words.say("loss_unchecked_later", period=name(words, found.windows[0])))
    table = TableBlock(title=words.say("over_time_table"), header=header, rows=rows)
    return section(_figure(words, found), table, joined(notes))


def holds_to_the_end(words: Words) -> bool:
    """A gap that fades is never left off page 1."""
    return words.finding.over_time is not None and _story(words.finding.over_time)[0] == "lasts"


def lasting(words: Words) -> str:
    """The same in a sentence, for page 1."""
    found = words.finding.over_time
    is_news = found and _story(found)[0] != "plain" and not worse_at_another_time(words)
    return f"{_title(words, found)}." if found and is_news else ""


def worse_at_another_time(words: Words) -> str:
    """A window that went clearly the other way from the headline, or the wrong way, is never left off."""
    found, own = words.finding.over_time, words.finding.verdict
    for each in found.windows[1:] if found else ():
        is_contrary = each.is_clear and each.verdict != own
        if found and each.difference and is_contrary and (words.situation.is_clear or each.verdict == "harm"):
            gap = words.gap(words.out_of(each.difference).value, noun=True)
            said = words.say("contrary_window", when=name(words, each), gap=gap)
            return _claim(words, found, each, said) + "."
    return ""
