"""The three numbers under the headline."""

import math
from dataclasses import replace

from rdcore._analysis.results import Interval, NumberNeededToTreat, Projection
from rdcore._report import claims, rounding
from rdcore._report.cash import cash
from rdcore._report.document import KeyNumber, KeyNumbers, Section, section
from rdcore._report.headline import plain_gap
from rdcore._report.money import cost_per_case, return_per_unit
from rdcore._report.rounding import RoundedInterval
from rdcore._report.scale import could_go_either_way, has_tile, rounded_change
from rdcore._report.words import Words

_FEW_PERSON_YEARS = 10


def range_label(words: Words, span: str) -> str:
    return words.say("range", span=span) if span else ""


def condition(words: Words) -> str:
    return "" if words.situation.shows_cause else words.say("condition")


def nnt_value(words: Words, nnt: NumberNeededToTreat) -> str:
    """Whole people, rounded up. A few person-years need not be whole."""
    if words.finding.kind.has_person_time and nnt.unrounded < _FEW_PERSON_YEARS:
        return words.text.number(rounding.significant(nnt.unrounded))
    return words.text.number(nnt.value)


def nnt_span(words: Words, nnt: NumberNeededToTreat) -> str:
    """The limits in whole people, for an interval that does not hold zero."""
    if nnt.at_best is None or nnt.at_worst is None:
        return ""
    fewest, most = sorted(map(abs, (nnt.at_best, nnt.at_worst)))
    if words.finding.kind.has_person_time and nnt.unrounded < _FEW_PERSON_YEARS:
        span = rounding.two_figures(Interval(nnt.unrounded, fewest, most)).span or ()
        return words.from_to(*map(words.size, span))
    low, high = min(rounding.whole_people(fewest), nnt.value), max(rounding.whole_people(most), nnt.value)
    shown = math.floor(fewest * 10) / 10 if low == high else low  # whole people would leave no range
    return words.from_to(words.text.number(shown), words.text.number(high))


def nnt_sentence(words: Words) -> str:
    """Such as "That is one case prevented for every 17 served (13 to 23).", where the direction is known."""
    nnt, situation = words.finding.statistics.nnt, words.situation
    if nnt is None or nnt.through_infinity or not situation.has_direction:
        return ""
    return words.say(
        f"needed.{claims.change(situation, situation.sign)}",
        one_case=words.say(f"one_case.{claims.direction(situation.sign)}"),
        n=nnt_value(words, nnt),
        bracket=words.bracket(nnt_span(words, nnt)),
    )


def _difference(words: Words) -> KeyNumber:
    difference, situation = words.difference, words.situation
    form = "unfair" if not situation.is_fair else "clusters" if situation.contested else "people"
    return KeyNumber(
        value=words.gap(difference.value) if difference.value.sign else words.say("no_gap"),
        label=words.say(f"gap_label.{form}"),
        span=range_label(words, words.span(difference.span, bare=True) if difference.span else ""),
        condition=condition(words)
        if words.finding.published
        else words.say("as_recorded_only") * (not words.situation.is_fair),
    )


def _other_view(words: Words) -> KeyNumber | None:
    """Where counting people turns the result round, that figure gets the same weight."""
    if not (words.situation.contested and words.finding.per_person):
        return None
    rounded = words.out_of(words.finding.per_person.difference)
    span = range_label(words, words.span(rounded.span) if rounded.span else "")
    return KeyNumber(value=words.gap(rounded.value), label=words.say("gap_label.each_person"), span=span)


def _rates(words: Words) -> KeyNumber | None:
    exact, risks = words.finding.risks, words.risks
    if exact is None or risks is None:
        return None
    if exact.before:
        p = plain_gap(words, exact.program - exact.before.program)
        c = plain_gap(words, exact.comparison - exact.before.comparison)
        form = "gap"
    else:
        p, c = (words.rate(each, bare=True) for each in risks)
        form = "cause" if words.situation.shows_cause and words.situation.is_clear else "gap"
    return KeyNumber(
        value=words.say(f"rates_value.{form}", p=p, c=c),
        label=words.say(
            f"rates_label.{form}", rates="" if words.has_percents else words.slots["of_per"] + ", "
        ),
        condition=condition(words) if words.finding.published else "",
    )


def _events(words: Words, projection: Projection) -> RoundedInterval:
    """The events that come with the program or the risk factor. Like the headline, this keeps their sign."""
    if not words.situation.exposure:
        return rounded_change(words, projection)
    return rounded_change(words, replace(projection, change=projection.difference))


def _projected(words: Words) -> KeyNumber | None:
    projection, situation = words.finding.at_scale.projection, words.situation
    if projection is None or not has_tile(words, projection):
        return None
    events, served = _events(words, projection), words.whole_number(projection.served)
    if could_go_either_way(words, projection):
        label = words.say("projected_span_label", served=served)
        return KeyNumber(value=words.span(events.span), label=label, condition=condition(words))
    key = f"projected_label.{claims.change(situation, events.value.sign)}"
    return KeyNumber(
        value=words.size(events.value),
        label=words.say(key, noun=words.noun_for(events.value), served=served),
        span=range_label(words, words.span(events.span, bare=True) if events.span else ""),
        condition=condition(words),
    )


def _return(words: Words) -> KeyNumber | None:
    found = return_per_unit(words) if words.situation.is_clear_gain else None
    if found is None:
        return None
    value, span = found
    label = words.say("return_label", one=cash(words, 1))
    return KeyNumber(value=value, label=label, span=range_label(words, span), condition=condition(words))


def _cost_per_case(words: Words) -> KeyNumber | None:
    priced = cost_per_case(words, words.finding.at_scale.money)
    if priced is None:
        return None
    value, span = priced
    label = words.say(f"per_case_label.{claims.footing(words.situation)}")
    return KeyNumber(value=value, label=label, span=range_label(words, span), condition=condition(words))


def _nnt(words: Words) -> KeyNumber | None:
    nnt, situation = words.finding.statistics.nnt, words.situation
    if nnt is None or nnt.through_infinity or not situation.has_direction:
        return None
    change = claims.change(situation, situation.sign)
    return KeyNumber(
        value=words.say(f"needed_value.{change}"),
        label=words.say(f"needed_label.{change}", n=nnt_value(words, nnt)),
        span=range_label(words, nnt_span(words, nnt)),
        condition=condition(words),
    )


def _size(words: Words) -> KeyNumber | None:
    total = words.finding.total
    if words.finding.published or (words.finding.kind.has_sizes and not total):  # protection withholds it
        return None
    value = words.exactly(total) if total else words.say("unknown_size")
    return KeyNumber(value=value, label=words.say("studied_label"))


def key_numbers(words: Words) -> Section | None:
    second = _other_view(words) or _projected(words) or _rates(words)
    third = _return(words) or _cost_per_case(words) or _nnt(words) or _size(words)
    numbers: list[KeyNumber] = []
    for number in filter(None, (_difference(words), second, third)):
        is_said = number.condition and any(each.condition == number.condition for each in numbers)
        numbers.append(replace(number, condition=words.say("if_so")) if is_said else number)
    return section(KeyNumbers(tuple(numbers)))
