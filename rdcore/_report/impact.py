"""Tables and charts of what the difference comes to: at each size, at each roll-out, in each group."""

from collections.abc import Sequence

from rdcore._analysis.results import Interval, PopulationImpact, Projection
from rdcore._report import claims, money, rounding, scale
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Exhibit, Section, TableBlock, section
from rdcore._report.figures import Row
from rdcore._report.pictures import ranges
from rdcore._report.words import Words

_SIZES = (1, 10, 100)  # times the denominator

_Line = tuple[Row, tuple[str, ...]]  # a bar, and its row of the table


def _bar(words: Words, label: str, change: Interval, text: str = "") -> Row:
    text = text or words.gap_and_span(rounding.people(change))
    return Row(label=label, text=text, value=change.value, limits=change.limits, mark="bar")


def _exhibit(
    words: Words, key: str, axis: str, header: Sequence[str], lines: Sequence[_Line], *notes: str
) -> Section | None:
    if not lines or words.situation.no_events:
        return None
    title = words.say(f"{key}.{claims.footing(words.situation)}")
    bars, cells = zip(*lines, strict=True)
    table = TableBlock(title=title, header=tuple(header), rows=cells)
    return section(Exhibit(figure=ranges(words, title, axis, bars), table=table, notes=notes))


def sizes(words: Words) -> Section | None:
    lines = []
    for size in (words.per * times for times in _SIZES):
        label, text = words.text.number(size), ""
        if size == words.per and not words.situation.exposure:
            text = words.gap_and_span(words.rounded.difference)  # the headline's own figures
        bar = _bar(
            words, f"{label} {words.slots['people']}", words.finding.change_per_person.scaled(size), text
        )
        lines.append((bar, (label, bar.text)))
    header = words.say("served_header"), words.say("cases_header")
    return _exhibit(words, "sizes_title", words.say("change_axis", horizon=""), header, lines)


def _roll_out(words: Words, each: Projection) -> _Line:
    form = "full" if each.uptake == 1 else "expected"
    if each.uptake < words.results.scenario.uptake:
        form = "low"
    label = words.phrase(f"roll_out.{form}", uptake=words.percent(each.uptake))
    bar = _bar(words, label, each.change, words.gap_and_span(scale.rounded_events(words, each)))
    cells = [label, words.whole_number(each.served), bar.text]
    if each.money.cost is not None:
        cells.append(money.cash(words, rounding.significant(each.money.cost)))
    if book := money.ledger(each.money):
        cells.append(capitalized(money.net_in_brief(words, book)))
    return bar, tuple(cells)


def roll_outs(words: Words) -> Section | None:
    lines = [_roll_out(words, each) for each in words.finding.roll_outs if each.served]
    columns = max((len(cells) for _, cells in lines), default=0)
    keys = ("roll_out_header", "served_header", "cases_header", "cost_header", "net_header")
    header = [words.say(key) for key in keys[:columns]]
    return _exhibit(words, "roll_out_title", words.say("change_axis"), header, lines)


def shares(words: Words) -> Section | None:
    lines = []
    for each in words.finding.groups:
        if share := each.share:
            bar = _bar(words, words.labels.group(each.group), share.change)
            cells = bar.label, words.exactly(share.eligible), words.whole_number(share.served), bar.text
            lines.append((bar, cells))
    header = [
        capitalized(words.slots["group"]),
        *map(words.say, ("eligible_header", "served_header", "cases_header")),
    ]
    return _exhibit(words, "shares_title", words.say("change_axis"), header, lines, words.say("shares_note"))


def _fractions(words: Words, impact: PopulationImpact) -> list[str]:
    uptake = words.results.scenario.uptake
    stated = {
        "attributable_exposed": impact.attributable_exposed,
        "preventable_exposed": impact.preventable_exposed,
    }
    if uptake < 1:
        stated["attributable_population"] = impact.attributable_population
        stated["preventable_population"] = impact.preventable_population
    return [
        words.say(key, share=words.whole_percent(share), uptake=words.percent(uptake))
        for key, share in stated.items()
        if share
    ]


def _impact_numbers(words: Words, impact: PopulationImpact) -> list[str]:
    stated = {"eligible_per_case": impact.eligible_per_case, "residents_per_case": impact.residents_per_case}
    one_case = words.say(f"one_case.{claims.direction(words.situation.sign)}")
    return [
        words.say(key, one_case=one_case, n=words.text.number(rounding.whole_people(people)))
        for key, people in stated.items()
        if people
    ]


def population(words: Words) -> Section | None:
    impact, title = words.finding.impact, words.say("impact_title")
    if impact is None:
        return None
    if not words.situation.has_direction:
        return section(words.say("impact_unclear"), title=title)
    gap_cases = words.gap(words.rounded.difference.value, about=True, noun=True)
    caveat = words.say("impact_caveat", gap_cases=gap_cases)
    return section(*_fractions(words, impact), *_impact_numbers(words, impact), caveat, title=title)
