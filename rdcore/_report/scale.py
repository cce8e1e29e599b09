"""Projections in words: the roll-out, and one district."""

import math

from rdcore._report import rounding
from rdcore._report.money import cash
from rdcore._report.rounding import PrintedRange
from rdcore._report.words import Words, bracketed, when
from rdcore._results import Projection, Ranged


def can_project(words: Words, projection: Projection) -> bool:
    return projection.served > 0 and "no_events" not in words.tags


def change_in_events(words: Words, cases: Ranged, *, of_action: bool = True) -> Ranged:
    """Cases gained → more or fewer events. For a risk factor, the action is to remove it."""
    sign = 1 if "good" in words.tags else -1
    return cases.mapped(-sign if of_action and "exposure" in words.tags else sign)


def printed_change(words: Words, projection: Projection, *, of_action: bool = True) -> PrintedRange:
    reversed_ = of_action and "exposure" in words.tags
    most = math.inf if words.tags & {"rate", "change"} else projection.served
    floor, ceiling = -most, most
    if projection.expected is not None:
        floor, ceiling = -projection.expected, most - projection.expected
    if reversed_:
        floor, ceiling = -ceiling, -floor
    return rounding.people(change_in_events(words, projection.cases, of_action=of_action), floor, ceiling)


def whole_number(words: Words, value: float) -> str:
    return words.size(rounding.Printed.of(rounding.whole(float(value)), value))


def served(words: Words, projection: Projection) -> str:
    return whole_number(words, projection.served)


def _slots(words: Words, projection: Projection, change: PrintedRange) -> dict[str, str]:
    span = words.span(change.span, bare=True) if change.span else ""
    return {
        "action": words.say("action", served=served(words, projection)),
        "n": words.about(change.value),
        "noun": words.noun_for(change.value),
        "amount": words.cases(change.value, about=True),
        "gap_cases": words.gap(change.value, about=True, noun=True),
        "middle": words.gap(change.value, about=True),
        "from_to": words.span(change.span, key="from_to", noun=True),
        "span": span,
        "bracket": bracketed(span),
    }


def _tags(words: Words, change: PrintedRange) -> list[str]:
    either_way = change.span is not None and (
        "clear" not in words.tags or change.span[0].sign != change.span[1].sign
    )
    return [*words.direction(change.value.sign), *when(open=either_way)]


def reach(words: Words, projection: Projection) -> str:
    """Who is served. Left out where the projection's own sentence says it all."""
    price = words.study.arms[words.finding.arm].cost_per_person
    if projection.uptake == 1 and (price is None or "exposure" in words.tags):
        return ""
    return words.say(
        "reach",
        *when(priced=price is not None, everyone=projection.uptake == 1),
        uptake=words.percent(projection.uptake),
        eligible=words.amount(projection.eligible),
        served=served(words, projection),
        price=cash(words, price or 0, exact=True),
    )


def projection_sentence(words: Words, projection: Projection) -> str:
    if not can_project(words, projection):
        return words.say("no_projection" if projection.served else "nobody")
    change = printed_change(words, projection)
    return words.say("projection", *_tags(words, change), **_slots(words, projection, change))


def district_title(words: Words) -> str:
    name = words.labels.brief(words.labels.shown(words.study.district.name)) if words.study.district else ""
    return words.say("district_title", *when(district_named=name), district=name)


def district_sentence(words: Words, projection: Projection) -> str:
    if not can_project(words, projection):
        return projection_sentence(words, projection)
    change, district = printed_change(words, projection), words.study.district
    tags, slots = _tags(words, change), _slots(words, projection, change)
    if projection.expected is not None and district and district.baseline is not None:
        stuck = not any(projection.cases.limits or [True])
        tags += ["local", *when(by_ratio=projection.by_ratio, stuck=stuck)]
        slots["baseline"] = baseline = words.amount(district.baseline * words.per)
        slots["action"] = words.say("district_rate", action=slots["action"], baseline=baseline)
        slots["expected"] = whole_number(words, projection.expected)
    return words.say("district", *tags, assumption=words.say("assumption", *tags), **slots)
