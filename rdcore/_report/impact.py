"""Tables and charts of what the difference comes to: at each size, at each roll-out, in each group."""

import math
from collections.abc import Sequence

from rdcore._analysis.results import Interval, Projection
from rdcore._report import claims, money, offer, rounding, scale
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Section, joined, section
from rdcore._report.figures import Row
from rdcore._report.forest import exhibit, ranges
from rdcore._report.words import Words

_SIZES = (1, 10, 100)  # times the denominator

_Line = tuple[Row, tuple[str, ...]]  # a bar, and its row of the table


def _bar(label: str, change: Interval, text: str) -> Row:
    return Row(label=label, text=text, value=change.value, limits=change.limits, mark="bar")


def _projected_bar(words: Words, label: str, projection: Projection) -> Row:
    if projection.refusal:
        return _bar(label, Interval(0), words.say("no_figure"))
    if scale.is_under_one(projection) and projection.change.value:
        return _bar(label, projection.change, words.phrase("less_than_one"))
    return _bar(label, projection.change, words.gap_and_span(scale.rounded_change(words, projection)))


def _exhibit(
    words: Words, key: str, axis: str, header: Sequence[str], lines: Sequence[_Line], *notes: str
) -> Section | None:
    if not lines or words.situation.no_events or not words.situation.is_fair:
        return None
    title = words.say(f"{key}.{claims.footing(words.situation)}")
    bars, cells = zip(*lines, strict=True)
    return section(exhibit(ranges(words, title, axis, bars), header, cells, *notes))


def sizes(words: Words) -> Section | None:
    lines, change = [], words.at_scale.change_per_person
    if change is None:
        return None
    for size in (words.per * times for times in _SIZES):
        label = words.text.number(size)
        # At the denominator itself, these are the headline's own figures.
        is_headline = size == words.per and words.finding.per_participant is None
        rounded = words.out_of(change) if is_headline else rounding.people(change.scaled(size))
        bar = _bar(f"{label} {words.slots['people']}", change.scaled(size), words.gap_and_span(rounded))
        lines.append((bar, (label, bar.text)))
    header = words.say("served_header"), words.say("cases_header")
    return _exhibit(words, "sizes_title", words.say("change_axis", horizon=""), header, lines)


def _roll_out(words: Words, each: Projection) -> _Line:
    form = "low" if each.uptake < words.scenario.uptake else "full" if each.uptake == 1 else "expected"
    label = words.phrase(f"roll_out.{form}", uptake=words.percent(each.uptake))
    bar = _projected_bar(words, label, each)
    cells = [label, words.whole_number(each.served), bar.text]
    if each.money.cost is not None:
        cells.append(words.cost(each.money.cost))
    if net := money.net_cell(words, each.money):
        cells.append(capitalized(net))
    return bar, tuple(cells)


def roll_outs(words: Words) -> Section | None:
    if words.scenario.spend is not None:  # then uptake is not what sets the size
        return None
    lines = [_roll_out(words, each) for each in words.at_scale.roll_outs if each.served]
    columns = max((len(cells) for _, cells in lines), default=0)
    net = "net_header_later" if words.scenario.share_saved_later else "net_header"
    header = words.header("roll_out_header", "served_header", "cases_header", "cost_header", net)[:columns]
    lines = [(bar, (*cells, *[bar.text] * (columns - len(cells)))) for bar, cells in lines]  # "no figure"
    notes = offer.roll_out_notes(words)
    return _exhibit(words, "roll_out_title", words.say("change_axis"), header, lines, *notes)


def _shares_note(words: Words) -> str:
    """How the shares were worked out, and why they may not add up."""
    found = [each.share for each in words.finding.by_group.rows if each.share]
    overall = words.at_scale.projection
    if not (found and overall):
        return ""
    sentences = [words.say(f"shares_note.{found[0].basis}")]
    if any(each.refusal for each in found):
        sentences.append(words.say("shares_note.passes"))
    total = sum(each.change.value for each in found if not each.refusal)
    if not math.isclose(total, overall.change.value, rel_tol=0.005):
        sentences.append(words.say("shares_note.sum"))
    return joined(sentences)


def shares(words: Words) -> Section | None:
    lines = []
    for each in words.finding.by_group.rows:
        if share := each.share:
            bar = _projected_bar(words, words.labels.group(each.group), share)
            cells = bar.label, words.exactly(share.eligible or 0), words.whole_number(share.served), bar.text
            lines.append((bar, cells))
    header = words.heading("group"), *words.header("eligible_header", "served_header", "cases_header")
    return _exhibit(words, "shares_title", words.say("change_axis"), header, lines, _shares_note(words))


def population(words: Words) -> Section | None:
    finding, impact, title = words.finding, words.finding.statistics.impact, words.say("impact_title")
    if impact is None or finding.wanted is None:
        return None
    difference, plan = finding.other_view or finding.difference, words.at_scale.projection
    if difference.holds_zero or not words.situation.has_direction:
        return section(words.say("impact_unclear"), title=title)
    # A share of everyone eligible means nothing where nobody has said how many they are.
    exposed = impact.share_exposed or 1
    has_coverage = exposed < 1 and bool(words.situation.exposure or (plan and plan.eligible))
    stated = {
        "attributable_exposed": impact.attributable_exposed,
        "preventable_exposed": impact.preventable_exposed,
        "attributable_population": has_coverage and impact.attributable_population,
        "preventable_population": has_coverage and impact.preventable_population,
        "eligible_per_case": impact.eligible_per_case,
        "residents_per_case": impact.residents_per_case,
    }
    is_typed = exposed == words.scenario.uptake and not words.situation.exposure
    slots = {"uptake": words.percent(exposed) if is_typed else words.whole_percent(exposed)}
    slots["one_case"] = words.say(f"one_case.{claims.direction(words.situation.sign)}")
    said: list[str] = []
    for key, figure in stated.items():
        if figure:  # a share of cases, or a number of people: each sentence takes the slot that suits it
            slots["share"] = words.whole_percent(figure)
            slots["n"] = words.text.number(rounding.whole_people(figure))
            said.append(words.say(key, given=words.if_so if said else words.slots["given"], **slots))
    if not said:
        return None
    if plan and words.scenario.is_ramped and has_coverage:  # so the share reached is not the one typed
        share = words.whole_percent(exposed)
        said.append(words.say("impact_ramped", share=share, uptake=scale.uptake_of(words, plan)))
    said.append(words.say("impact_caveat", **words.gap_slots(words.out_of(difference))))
    return section(*said, title=title)
