"""The tables for a statistician: the counts, and every measure beside the absolute difference."""

from collections.abc import Iterator

from rdcore._report import rounding
from rdcore._report.key_numbers import needed_span
from rdcore._report.parts import Table
from rdcore._report.words import Words, when
from rdcore._results import NumberNeeded, Partial
from rdcore._text import capitalized


def _risk(words: Words, value: float) -> str:
    if "rate" in words.tags:
        return words.say("points", n=words.text.number(rounding.apart([value * words.per], 1)[0]))
    places = len(str(words.per)) - 2
    return words.phrase("percent", n=words.text.number(rounding.apart([value * 100], places, (0, 100))[0]))


def arm_labels(words: Words) -> list[str]:
    """One label for each of the finding's counts."""
    labels = [words.slots["program_label"], words.slots["comparison_label"]]
    if not words.rates.before:
        return labels
    return [
        words.say("period_label", label=label, when=words.say(period).lower())
        for period in ("after", "before")
        for label in labels
    ]


def counts(words: Words) -> Table:
    number, rows = words.amount, []
    keys = ["arm_column", "", "non_events_header", "total_header", "rate_header"]
    shown = [0, 4] if "known" in words.tags else [0, 1, 3, 4] if "rate" in words.tags else range(5)
    for label, (events, total) in zip(arm_labels(words), words.finding.counts, strict=True):
        cells = [label, number(events), number(total - events), number(total), _risk(words, events / total)]
        rows.append(tuple(cells[column] for column in shown))
    header = tuple(
        words.say(keys[column]) if keys[column] else capitalized(words.slots["cases"]) for column in shown
    )
    return Table(title=words.say("counts_title"), header=header, rows=tuple(rows[2:] + rows[:2]))


def ratio(words: Words, estimate: Partial) -> tuple[str, str]:
    """The value and its limits, with enough digits to tell each from 0 and from 1."""
    numbers = [each for each in (estimate.value, estimate.low, estimate.high) if each is not None]
    places = 2 if all(each >= 0.1 or not each for each in numbers) else 3
    shown = dict(zip(numbers, map(words.text.fixed, rounding.apart(numbers, places, (0, 1))), strict=True))
    value = words.say("not_defined") if estimate.value is None else shown[estimate.value]
    if estimate.low is None or (estimate.value is None and not estimate.low):
        return value, ""
    high = words.say("no_limit") if estimate.high is None else shown[estimate.high]
    return value, words.phrase("to", low=shown[estimate.low], high=high)


def _needed(words: Words, needed: NumberNeeded) -> tuple[str, str, str]:
    span = needed_span(words, needed)
    if needed.through_infinity:
        best, worst = (
            words.text.number(rounding.whole_people(end)) if end else words.say("infinity")
            for end in (needed.at_best, needed.at_worst)
        )
        span = words.say("through_infinity", best=best, worst=worst)
    return words.say("needed_name", *when(gain=needed.benefit)), words.text.number(needed.value), span


def _relative(words: Words, estimate: Partial) -> Iterator[tuple[str, str, str]]:
    if estimate.value is None or estimate.value == 1:
        return
    sign = -1 if estimate.value < 1 else 1
    ends = [end for end in (estimate.low, estimate.high) if end is not None][::sign]
    changes = rounding.apart([sign * (each - 1) * 100 for each in (estimate.value, *ends)], 0, (0, 100))
    value, *limits = (words.phrase("percent", n=words.text.number(change)) for change in changes)
    span = words.phrase("to", low=limits[0], high=limits[1]) if len(limits) == 2 else ""
    yield words.say("relative_name", *when(fewer=sign < 0)), value, span


def _measures(words: Words) -> Iterator[tuple[str, str, str]]:
    finding, rates, difference = words.finding, words.finding.rates, words.finding.difference
    for label, rate in zip(arm_labels(words), (rates.program, rates.comparison, *rates.before), strict=True):
        yield words.say("arm_risk", label=label), _risk(words, float(rate)), ""
    yield words.say("difference_name"), *words.technical(difference)
    if difference.value and not rates.before:
        size = difference.mapped(-1 if difference.value < 0 else 1)
        yield words.say("absolute_name", *words.direction(difference.value)), *words.technical(size)
    if finding.number_needed:
        yield _needed(words, finding.number_needed)
    if not rates.before and "no_events" not in words.tags:
        yield words.say("ratio_name"), *ratio(words, finding.risk_ratio)
        yield from _relative(words, finding.risk_ratio)
        if not words.tags & {"rate", "clusters"}:
            yield words.say("odds_name"), *ratio(words, finding.odds_ratio)
    if impact := finding.impact:
        for key, share in (
            ("attributable_name", impact.attributable_exposed),
            ("preventable_name", impact.preventable_exposed),
        ):
            if share:
                yield words.say(key), words.rough_percent(share), ""
    if finding.p_value is not None:
        yield words.say("p_name"), words.p_value(finding.p_value), ""


def measures(words: Words) -> Table:
    columns = 2 if "no_range" in words.tags else 3
    header = tuple(map(words.say, ("measure_header", "estimate_header", "interval_header")))
    return Table(
        title=words.say("measures_title"),
        header=header[:columns],
        rows=tuple(row[:columns] for row in _measures(words)),
    )
