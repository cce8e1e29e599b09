"""The three numbers under the headline."""

import math
from fractions import Fraction

from rdcore._analysis.results import NumberNeededToTreat
from rdcore._report import claims, rounding
from rdcore._report.document import KeyNumber, KeyNumbers, Section, section
from rdcore._report.money import cost_per_case
from rdcore._report.numerals import bracketed
from rdcore._report.rounding import Rounded
from rdcore._report.scale import can_project, rounded_events
from rdcore._report.words import Words


def _range(words: Words, span: str) -> str:
    return words.phrase("range", span=span) if span else ""


def _condition(words: Words) -> str:
    return "" if words.situation.shows_cause else words.say("condition")


def nnt_span(words: Words, nnt: NumberNeededToTreat) -> str:
    """The limits in whole people, for an interval that does not hold zero."""
    if nnt.at_best is None or nnt.at_worst is None:
        return ""
    fewest, most = sorted(map(abs, (nnt.at_best, nnt.at_worst)))
    low, high = min(rounding.whole_people(fewest), nnt.value), max(rounding.whole_people(most), nnt.value)
    shown = math.floor(fewest * 10) / 10 if low == high else low  # whole people would leave no range
    return words.from_to(words.text.number(shown), words.text.number(high))


def nnt_clause(words: Words) -> str:
    """Such as ": one case prevented for every 17 served (13 to 23)", where the direction is known."""
    nnt, situation = words.finding.nnt, words.situation
    if nnt is None or not situation.has_direction:
        return ""
    return words.say(
        f"needed.{claims.change(situation, situation.sign)}",
        one_case=words.say(f"one_case.{claims.direction(situation.sign)}"),
        n=words.text.number(nnt.value),
        bracket=bracketed(nnt_span(words, nnt)),
    )


def _difference(words: Words) -> KeyNumber:
    difference = words.rounded.difference
    return KeyNumber(
        value=words.gap(difference.value) if difference.value.sign else words.say("no_gap"),
        label=words.say("gap_label"),
        span=_range(words, words.span(difference.span, bare=True) if difference.span else ""),
    )


def _rates(words: Words) -> KeyNumber:
    risks = words.rounded.risks

    def move(now: Rounded, then: Rounded) -> str:
        return words.gap(Rounded.of(now.number - then.number, Fraction(now.number - then.number)))

    if risks.before:
        p, c = move(risks.program, risks.before.program), move(risks.comparison, risks.before.comparison)
        form = "gap"
    else:
        p, c = words.size(risks.program), words.size(risks.comparison)
        form = "cause" if words.situation.shows_cause and words.situation.is_clear else "gap"
    return KeyNumber(value=words.say(f"rates_value.{form}", p=p, c=c), label=words.say(f"rates_label.{form}"))


def _projected(words: Words) -> KeyNumber | None:
    projection, situation = words.finding.projection, words.situation
    lost_its_range = situation.kind.has_range and situation.verdict is None
    if projection is None or not can_project(words, projection) or lost_its_range:
        return None
    events, served = rounded_events(words, projection, of_action=False), words.whole_number(projection.served)
    if events.span and not situation.is_clear:
        label = words.say("projected_span_label", served=served)
        return KeyNumber(value=words.span(events.span), label=label, condition=_condition(words))
    if not events.value.sign:
        return None
    key = f"projected_label.{claims.change(situation, events.value.sign)}"
    return KeyNumber(
        value=words.size(events.value),
        label=words.say(key, noun=words.noun_for(events.value), served=served),
        span=_range(words, words.span(events.span, bare=True) if events.span else ""),
        condition=_condition(words),
    )


def _cost_per_case(words: Words) -> KeyNumber | None:
    priced = cost_per_case(words, words.finding.money)
    if priced is None:
        return None
    value, span = priced
    label = words.say(f"per_case_label.{claims.footing(words.situation)}")
    return KeyNumber(value=value, label=label, span=_range(words, span), condition=_condition(words))


def _nnt(words: Words) -> KeyNumber | None:
    nnt, situation = words.finding.nnt, words.situation
    if nnt is None or not situation.has_direction:
        return None
    change = claims.change(situation, situation.sign)
    return KeyNumber(
        value=words.say(f"needed_value.{change}"),
        label=words.say(f"needed_label.{change}", n=words.text.number(nnt.value)),
        span=_range(words, nnt_span(words, nnt)),
        condition=_condition(words),
    )


def _size(words: Words) -> KeyNumber:
    total = words.finding.total
    value = words.exactly(total) if total else words.say("unknown_size")
    return KeyNumber(value=value, label=words.say("studied_label"))


def key_numbers(words: Words) -> Section | None:
    second = _projected(words) or _rates(words)
    third = _cost_per_case(words) or _nnt(words) or _size(words)
    return section(KeyNumbers((_difference(words), second, third)))
