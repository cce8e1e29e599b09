"""The finding as a sentence, and the warnings that must stand beside it."""

import math
from collections.abc import Sequence

from rdcore._report import rounding
from rdcore._report.parts import Headline, joined
from rdcore._report.rounding import Printed
from rdcore._report.words import Words, when


def rate_slots(words: Words) -> dict[str, str]:
    rates = words.rates
    difference = rates.difference
    slots = {
        "p": words.size(rates.program),
        "c": words.size(rates.comparison),
        "p_cases": words.cases(rates.program),
        "c_cases": words.cases(rates.comparison),
        "amount": words.cases(difference.value, about=True),
        "gap": words.gap(difference.value),
        "gap_cases": words.gap(difference.value, about=True, noun=True),
        "span": words.span(difference.span),
        "from_to": words.span(difference.span, key="from_to"),
    }
    if rates.before:
        slots |= {"p0": words.size(rates.before[0]), "c0": words.size(rates.before[1])}
        slots["moves"] = words.say("moves", *when(rounded=not rates.subtracts), **slots)
    return slots


def _two_groups(words: Words) -> dict[str, str]:
    exact = [group.rates.difference for group in words.finding.groups if group.rates]
    if len(exact) != 2:
        return {}
    first, second = (Printed.of(rounding.whole(each * words.per), each) for each in exact)
    return {"first": words.gap(first, noun=True), "second": words.gap(second)}


def _ruled_out(words: Words) -> str:
    smallest = math.ceil(rounding.decimal(words.finding.smallest_difference * words.per))
    tight = any(abs(end.number) >= smallest for end in words.rates.difference.span or ())
    return words.say("ruled_out", *when(tight=tight), n=words.text.number(smallest))


def raw_totals(words: Words) -> str:
    """Why the raw totals point the other way, if they do."""
    pooling = words.finding.pooling
    if not pooling or not pooling.reversal:
        return ""
    rates = [float(rate * words.per) for rate in (pooling.raw.program, pooling.raw.comparison)]
    p, c = map(words.text.number, rounding.apart(rates, 0))
    riskier = pooling.program_in_riskier_groups
    where = words.say("where", kind=words.say("group_kind", *when(higher=riskier)))
    explained = when(explained=riskier is not None)
    return words.say("raw", *explained, p=p, c=c, participants=words.say("participants"), where=where)


def headline(words: Words) -> Headline:
    rates, counts, happened = words.rates, words.finding.counts, words.slots["happened"]
    tags = [
        *words.direction(rates.difference.value.sign),
        *when(
            one=rates.comparison.number <= 1 and rates.comparison.sign,
            equal_arms=counts[0].total == counts[1].total and "rate" not in words.tags,
        ),
    ]
    slots = rate_slots(words) | _two_groups(words)
    slots |= {
        "n1": words.amount(counts[0].total),
        "ruled_out": _ruled_out(words),
        "happened_again": words.say("happened_again", *when(were=happened.startswith("were "))),
    }
    detail = [words.say("detail", *tags, **slots), raw_totals(words), words.say("design")]
    if "clear" in words.tags and "reversal" in words.tags:
        detail[1:] = reversed(detail[1:])  # "They" must follow the people that it means
    return Headline(lead=words.say("lead", *tags, **slots), detail=joined(detail))


def flags(words: Words, everyone: Sequence[tuple[str, Words]]) -> tuple[str, ...]:
    """`everyone` names each finding of the study."""
    found, pooling = [], words.finding.pooling
    if {"differ", "clear"} <= words.tags:
        found.append(words.say("differ_flag", **_two_groups(words)))
    if pooling and pooling.standardized and pooling.standardized.disagrees:
        scaled = pooling.standardized.difference.mapped(words.per)
        printed = rounding.with_limits(Printed.of(rounding.whole(scaled.value), scaled.value), scaled.limits)
        gap = words.gap(printed.value, noun=True)
        found.append(words.say("standardized_flag", gap=gap, span=words.span(printed.span)))
    if "zero_width" in words.finding.cautions:
        found.append(words.phrase("caution", "zero_width"))
    if len(everyone) > 1:
        clear = [other for _, other in everyone if "clear" in other.tags]
        lone = clear == [words] and not survives_multiplicity(words, len(everyone))
        sentences = [words.say("comparisons_flag", *when(lone=lone), n=str(len(everyone)))]
        if harms := [name for name, other in everyone if "harm" in other.tags and other is not words]:
            names = words.names(harms) if len(harms) <= 2 else words.say("harms_counted", n=str(len(harms)))
            sentences.append(words.say("harms_flag", names=names))
        found.append(joined(sentences))
    return tuple(found)


def survives_multiplicity(words: Words, comparisons: int) -> bool:
    p = words.finding.p_value
    return p is not None and p * comparisons < 1 - words.study.level
