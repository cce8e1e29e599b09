"""The three numbers under the headline."""

import math
from fractions import Fraction

from rdcore._report import rounding
from rdcore._report.money import cost_per_case
from rdcore._report.parts import KeyNumber
from rdcore._report.scale import can_project, printed_change, served
from rdcore._report.words import Words, bracketed
from rdcore._results import NumberNeeded


def _ranged(words: Words, span: str) -> str:
    return words.phrase("range", span=span) if span else ""


def needed_span(words: Words, needed: NumberNeeded) -> str:
    """Limits in whole people, for an interval that does not hold zero."""
    if needed.at_best is None or needed.at_worst is None:
        return ""
    fewest, most = sorted(map(abs, (needed.at_best, needed.at_worst)))
    low, high = (
        min(rounding.whole_people(fewest), needed.value),
        max(rounding.whole_people(most), needed.value),
    )
    shown = math.floor(fewest * 10) / 10 if low == high else low  # whole people would leave no range
    return words.phrase("to", low=words.text.number(shown), high=words.text.number(high))


def needed_clause(words: Words) -> str:
    """Such as ": one case prevented for every 17 served (13 to 23)", where the direction is known."""
    needed = words.finding.number_needed
    if needed is None or not words.tags & {"clear", "known"}:
        return ""
    tags = words.direction(words.finding.difference.value)
    return words.say(
        "needed",
        *tags,
        one_case=words.say("one_case", *tags),
        n=words.text.number(needed.value),
        bracket=bracketed(needed_span(words, needed)),
    )


def _difference(words: Words) -> KeyNumber:
    difference = words.rates.difference
    return KeyNumber(
        value=words.gap(difference.value) if difference.value.sign else words.say("no_gap"),
        label=words.say("gap_label"),
        span=_ranged(words, words.span(difference.span, bare=True) if difference.span else ""),
    )


def _rates(words: Words) -> KeyNumber:
    rates = words.rates
    p, c = words.size(rates.program), words.size(rates.comparison)
    if rates.before:
        after = (rates.program, rates.comparison)
        moves = (now.number - then.number for now, then in zip(after, rates.before, strict=True))
        p, c = (words.gap(rounding.Printed.of(move, Fraction(move))) for move in moves)
        return KeyNumber(value=words.phrase("rates_value", p=p, c=c), label=words.say("rates_label"))
    return KeyNumber(value=words.say("rates_value", p=p, c=c), label=words.say("rates_label"))


def _projected(words: Words) -> KeyNumber | None:
    projection = words.finding.projection
    if projection is None or not can_project(words, projection) or {"clusters", "no_range"} <= words.tags:
        return None
    change, condition = printed_change(words, projection, of_action=False), words.say("condition")
    if "clear" not in words.tags and change.span:
        label = words.say("projected_span_label", served=served(words, projection))
        return KeyNumber(value=words.span(change.span), label=label, condition=condition)
    if not change.value.sign:
        return None
    return KeyNumber(
        value=words.size(change.value),
        label=words.say(
            "projected_label",
            *words.direction(change.value.sign),
            noun=words.noun_for(change.value),
            served=served(words, projection),
        ),
        span=_ranged(words, words.span(change.span, bare=True) if change.span else ""),
        condition=condition,
    )


def _third(words: Words) -> KeyNumber:
    finding, condition = words.finding, words.say("condition")
    if priced := cost_per_case(words, finding.money):
        label = words.say("per_case_label")
        return KeyNumber(value=priced[0], label=label, span=_ranged(words, priced[1]), condition=condition)
    if finding.number_needed and words.tags & {"clear", "known"}:
        tags = words.direction(finding.difference.value)
        return KeyNumber(
            value=words.say("needed_value", *tags),
            label=words.say("needed_label", *tags, n=words.text.number(finding.number_needed.value)),
            span=_ranged(words, needed_span(words, finding.number_needed)),
            condition=condition,
        )
    total = words.amount(sum(count.total for count in finding.counts))
    return KeyNumber(
        value=words.say("unknown_size") if "known" in words.tags else total, label=words.say("studied_label")
    )


def key_numbers(words: Words) -> tuple[KeyNumber, ...]:
    return _difference(words), _projected(words) or _rates(words), _third(words)
