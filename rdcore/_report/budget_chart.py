"""The budget's chart: what it costs against what it avoids."""

import math

from rdcore._analysis.results import Budget, Interval
from rdcore._report import budget as tables
from rdcore._report import fiscal, money, rounding
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Section, bracketed, section
from rdcore._report.figures import Axis, Lines, Point, Ranges, Row, Series, extent, in_words, ticks
from rdcore._report.words import Words

_FEWEST_YEARS_FOR_LINES = 3
_MOST_STEPS = 5


def _avoided_text(words: Words, avoided: Interval) -> str:
    value, ends = rounding.two_figures(avoided)
    whole = words.at_scale.money
    if whole.cost is not None and whole.net and math.isclose(whole.cost + whole.net.value, avoided.value):
        value = value._replace(number=money.as_printed(whole.cost, whole.net)[0])  # as the sentence has it
    middle = words.signed(value.number)
    if ends is None or avoided.low == avoided.high:
        return middle
    span = words.from_to(*(words.signed(end.number) for end in ends))
    return span if tables.is_open(words) else middle + bracketed(span)


def _claim(words: Words, budget: Budget) -> str:
    avoided, net = budget.all_told.avoided, budget.all_told.net
    assert avoided is not None and net is not None
    least, most = net.ends
    overall = "exceeds" if least >= 0 else "short" if most < 0 else "unsure"
    if tables.is_open(words):
        return {"short": "costs", "unsure": "open"}.get(overall, overall)
    if avoided.value < 0:
        return "harm"
    if not _has_lines(words, budget):
        return overall
    if (at := budget.covers_cost_from()) is None:
        yearly = "never"
    else:
        yearly = "may_cover" if any(line.net and line.net.low < 0 for line in budget.years[at:]) else "covers"
    # A title on single years must not point against the whole range of the net.
    return overall if overall == ("exceeds" if yearly == "never" else "short") else yearly


def _has_lines(words: Words, budget: Budget) -> bool:
    """Bars serve a short plan, one whose savings all come after it, and one whose years are all alike."""
    if len({(line.cost, line.avoided) for line in budget.years}) == 1:
        return False
    return len(budget.years) >= _FEWEST_YEARS_FOR_LINES and words.scenario.share_saved_later < 1


def _lines(words: Words, budget: Budget, title: str) -> Lines:
    costs, savings = [], []
    for at, line in enumerate(budget.years):
        year, avoided = fiscal.year_name(words, at, "year_label"), line.avoided or Interval(0)
        costs.append(Point(x=at, y=line.cost, text=f"{year}: {words.cost(line.cost)}"))
        text = f"{year}: {_avoided_text(words, avoided)}"
        savings.append(Point(x=at, y=avoided.value, limits=avoided.limits, text=text))
    saved = words.say("avoided_series" if savings[0].limits else "avoided_column.gained")
    series = Series(words.say("cost_header"), tuple(costs), style="other"), Series(saved, tuple(savings))
    y = Axis(title=words.say("each_year_axis"), ticks=ticks(extent([*costs, *savings]), words.signed, most=4))
    ends = " ".join(f"{each.label}: {each.points[0].text}; {each.points[-1].text}." for each in series)
    step = math.ceil((len(costs) - 1) / _MOST_STEPS)
    named = dict.fromkeys([*range(0, len(costs) - math.ceil(step / 2), step), len(costs) - 1])
    x = Axis(title="", ticks=tuple((float(at), fiscal.year_name(words, at, "year_label")) for at in named))
    return Lines(title=title, alt=f"{title}. {ends}", x=x, y=y, series=series, is_trend=True)


def _bars(words: Words, budget: Budget, title: str) -> Ranges:
    spent = budget.total.cost
    rows = [Row(label=words.say("cost_row"), text=words.cost(spent), value=spent, mark="hollow-bar")]
    parts = {"avoided_bar.all": budget.total.avoided}
    if words.scenario.share_saved_later:
        parts = {"avoided_bar.by": budget.total.avoided, "avoided_bar.after": budget.later.avoided}
    for key, avoided in parts.items():
        if avoided:
            label, text = words.say(key, last=fiscal.last_year(words)), _avoided_text(words, avoided)
            rows.append(Row(label=label, text=text, value=avoided.value, limits=avoided.limits, mark="bar"))
    marks = ticks(extent(rows), words.signed, most=3)
    axis = Axis(title=words.slots["at_level"].strip(), ticks=marks)
    return Ranges(title=title, alt=f"{title}. {in_words(rows)}.", axis=axis, rows=tuple(rows))


def chart(words: Words, budget: Budget | None) -> Section | None:
    if budget is None or not tables.has_worth(words):
        return None
    year = fiscal.year_name(words, budget.covers_cost_from() or 0)
    title = words.say(f"catch_up.{_claim(words, budget)}", year=year)
    if not words.situation.shows_cause:
        title = words.say("chart_supposes", given=words.given_in_full.rstrip(", "), title=title)
    draw = _lines if _has_lines(words, budget) else _bars
    return section(draw(words, budget, capitalized(title)))
