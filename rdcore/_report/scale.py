"""Projections in words: the roll-out, and one district."""

import math

from rdcore._analysis.results import Projection
from rdcore._report import claims, rounding
from rdcore._report.document import Section, Sentence, paragraph, section
from rdcore._report.money import cash, money_sentences
from rdcore._report.numerals import bracketed
from rdcore._report.rounding import RoundedInterval
from rdcore._report.situation import when
from rdcore._report.words import Words


def can_project(words: Words, projection: Projection) -> bool:
    return projection.served > 0 and not words.situation.no_events


def rounded_events(words: Words, projection: Projection, *, of_action: bool = True) -> RoundedInterval:
    kind = words.finding.kind
    most = math.inf if kind.has_person_time or kind.has_baseline else projection.served
    floor, ceiling = -most, most
    if projection.expected is not None:
        floor, ceiling = -projection.expected, most - projection.expected
    if of_action and words.situation.exposure:
        floor, ceiling = -ceiling, -floor
    return rounding.people(projection.change if of_action else projection.difference, floor, ceiling)


def _slots(words: Words, projection: Projection, change: RoundedInterval) -> dict[str, str]:
    span = words.span(change.span, bare=True) if change.span else ""
    return {
        "action": words.say("action", served=words.whole_number(projection.served)),
        "n": words.about(change.value),
        "noun": words.noun_for(change.value),
        "amount": words.cases(change.value, about=True),
        "gap_cases": words.gap(change.value, about=True, noun=True),
        "middle": words.gap(change.value, about=True),
        "from_to": words.span(change.span, key="from_to", noun=True),
        "span": span,
        "bracket": bracketed(span),
    }


def _could_go_either_way(words: Words, change: RoundedInterval) -> bool:
    if change.span is None:
        return False
    low, high = change.span
    return not words.situation.is_clear or low.sign != high.sign


def _reach(words: Words, projection: Projection) -> str:
    """Who is served. Left out where the projection's own sentence says it all."""
    price = words.results.scenario.costs_per_person.programs[words.finding.program]
    everyone = projection.uptake == 1
    if not can_project(words, projection) or (everyone and (price is None or words.situation.exposure)):
        return ""
    form = "unpriced" if price is None else "priced"
    return words.say(
        "reach.everyone" if everyone else f"reach.{form}",
        uptake=words.percent(projection.uptake),
        eligible=words.exactly(projection.eligible),
        served=words.whole_number(projection.served),
        price=cash(words, price or 0, exact=True),
    )


def _projection_sentence(words: Words, projection: Projection) -> str:
    if not can_project(words, projection):
        return words.say("no_projection" if projection.served else "nobody")
    change = rounded_events(words, projection)
    either_way = _could_go_either_way(words, change)
    claim = claims.projection(words.situation, change.value.sign, either_way=either_way)
    return words.say(f"projection.{claim}", **_slots(words, projection, change))


def _money(words: Words, projection: Projection, priority: int) -> Sentence:
    text = money_sentences(words, projection.money) if projection.served else ""
    return Sentence(text, priority, words.say("money_for", served=words.whole_number(projection.served)))


def at_scale(words: Words) -> Section | None:
    projection = words.finding.projection
    if projection is None:
        return None
    sentences = (
        Sentence(_reach(words, projection), 4),
        Sentence(_projection_sentence(words, projection), 2),
        _money(words, projection, 3),
    )
    return section(paragraph(*sentences), title=words.say("scale_title"))


def _district_sentence(words: Words, projection: Projection) -> str:
    if not can_project(words, projection):
        return _projection_sentence(words, projection)
    change, district = rounded_events(words, projection), words.results.scenario.district
    slots, either_way = _slots(words, projection, change), _could_go_either_way(words, change)
    claim, assumption = "open" if either_way else "overall", "difference"
    if projection.expected is not None and district and district.usual_rate is not None:
        claim = "local_open" if either_way else f"local_{claims.direction(change.value.sign)}"
        if not any(projection.change.limits or [True]):
            claim = "stuck"
        if projection.by_ratio:
            cuts = claims.change(words.situation, change.value.sign) == "prevented"
            assumption = "cuts" if cuts else "ratio"
        slots["baseline"] = baseline = words.exactly(district.usual_rate * words.per)
        slots["action"] = words.say("district_rate", action=slots["action"], baseline=baseline)
        slots["expected"] = words.whole_number(projection.expected)
    return words.say(f"district.{claim}", assumption=words.say(f"assumption.{assumption}"), **slots)


def in_district(words: Words) -> Section | None:
    projection, district = words.finding.district, words.results.scenario.district
    if projection is None or district is None:
        return None
    name = words.labels.brief(words.labels.shown(district.name))
    sentences = Sentence(_district_sentence(words, projection), 1), _money(words, projection, 8)
    title = words.say("district_title", *when(district_named=name), district=name)
    return section(paragraph(*sentences), title=title)
