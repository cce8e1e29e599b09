"""The tables for a statistician: the counts, and every measure beside the absolute difference."""

import math
from collections.abc import Iterator
from dataclasses import replace

from rdcore._analysis.results import Interval, NumberNeededToTreat
from rdcore._report import claims, offer, rounding
from rdcore._report.document import Section, TableBlock, section
from rdcore._report.key_numbers import nnt_span, nnt_value
from rdcore._report.words import Words
from rdcore._study import Cells, Count

_Measure = tuple[str, str, str]  # its name, its estimate and its interval


def _risk(words: Words, value: float) -> str:
    if words.finding.kind.has_person_time:
        return words.say("points", n=words.to_places(value * words.per, 1))
    return words.whole_percent(value, len(str(words.per)) - 2)


def _supposed(words: Words, key: str) -> str:
    """The name of a measure that speaks of an effect, with its condition where the design shows no cause."""
    return words.say(f"supposed.{claims.footing(words.situation)}", name=words.say(key))


def cell_labels(words: Words) -> Cells[str]:
    """A label for each arm, and for each period where there are two."""
    if not words.finding.kind.has_baseline:
        return words.arm_labels

    def in_period(period: str) -> Cells[str]:
        when = words.say(period).lower()
        return words.arm_labels.map(lambda label: words.say("period_label", label=label, when=when))

    return replace(in_period("after"), before=in_period("before"))


def _count_columns(words: Words, sums: Cells[Count]) -> list[tuple[str, Cells[str]]]:
    columns = [(words.heading("cases"), sums.map(lambda count: words.exactly(count.events)))]
    if not words.finding.kind.has_person_time:
        others = sums.map(lambda count: words.exactly(count.total - count.events))
        columns.append((words.say("non_events_header"), others))
    everybody = words.say("total_header"), sums.map(lambda count: words.exactly(count.total))
    if words.finding.over_time:  # not everybody was seen for the whole window, so these give no rate
        return [columns[0], everybody]
    rates = sums.map(lambda count: _risk(words, count.events / count.total))
    return [*columns, everybody, (words.say("rate_header"), rates)]


def counts(words: Words) -> Section | None:
    finding = words.finding
    if finding.counts:
        figures = _count_columns(words, finding.counts)
    elif finding.risks:
        figures = [(words.say("rate_header"), finding.risks.map(lambda risk: _risk(words, float(risk))))]
    elif finding.sizes:
        figures = [(words.say("total_header"), finding.sizes.map(words.exactly))]
    else:
        return None
    header, columns = zip((words.say("arm_column"), cell_labels(words)), *figures, strict=True)
    rows = Cells.of(list(zip(*columns, strict=True)))
    in_time_order = (*(rows.before or ()), rows.program, rows.comparison)
    return section(TableBlock(title=words.say("counts_title"), header=header, rows=in_time_order))


def ratio(words: Words, interval: Interval) -> tuple[str, str]:
    """The value and its limits, with enough digits to tell each from 0 and from 1."""
    numbers = list(filter(math.isfinite, interval))
    places = 3 if any(0 < each < 0.1 for each in numbers) else 2
    texts = map(words.text.fixed, rounding.distinctly(numbers, places, (0, 1)))
    shown = dict(zip(numbers, texts, strict=True))
    value = shown.get(interval.value, words.say("not_defined"))
    says_nothing = interval.value not in shown and interval.low == 0
    if interval.low not in shown or says_nothing:
        return value, ""
    return value, words.from_to(shown[interval.low], shown.get(interval.high, words.say("no_limit")))


def _nnt(words: Words, nnt: NumberNeededToTreat) -> _Measure:
    span = nnt_span(words, nnt)
    if nnt.through_infinity:
        best, worst = (
            words.text.number(rounding.whole_people(end)) if end else words.say("infinity")
            for end in (nnt.at_best, nnt.at_worst)
        )
        span = words.say("through_infinity", best=best, worst=worst)
    form = "gain" if nnt.benefit else "loss"
    if words.situation.wanted is None:
        form = claims.direction(words.situation.sign)
    return _supposed(words, f"needed_name.{form}"), nnt_value(words, nnt), span


def _relative_change(words: Words, risk_ratio: Interval) -> _Measure:
    sign = -1 if risk_ratio.value < 1 else 1
    ends = list(filter(math.isfinite, risk_ratio.limits or ()))[::sign]
    exact = [sign * (each - 1) * 100 for each in (risk_ratio.value, *ends)]
    changes = rounding.distinctly(exact, 0, (0, 100))
    value, *limits = (words.phrase("percent", n=words.text.number(change)) for change in changes)
    span = words.from_to(*limits) if len(limits) == 2 else ""
    return _supposed(words, f"relative_name.{claims.direction(sign)}"), value, span


def _absolute_measures(words: Words) -> Iterator[_Measure]:
    finding, sign = words.finding, words.situation.sign
    for label, risk in zip(cell_labels(words), finding.risks or (), strict=False):
        yield words.say("arm_risk", label=label), _risk(words, float(risk)), ""
    yield words.say("difference_name"), *words.points(finding.difference)
    if finding.per_person:
        yield words.say("per_person_name"), *words.points(finding.per_person)
    if finding.per_participant:
        yield words.say("offer_name"), *offer.points(words, finding.per_participant)
    if finding.other_view or not finding.is_fair:  # there is no one effect to give measures of
        return
    if sign and finding.risks and not finding.kind.has_baseline:
        name = _supposed(words, f"absolute_name.{claims.direction(sign)}")
        yield name, *words.points(finding.difference.scaled(sign))
    if finding.statistics.nnt:
        yield _nnt(words, finding.statistics.nnt)


def _relative_measures(words: Words) -> Iterator[_Measure]:
    finding, kind, found = words.finding, words.finding.kind, words.finding.statistics
    if not (kind.has_baseline or words.situation.no_events or finding.risks is None or finding.is_paired):
        yield words.say("ratio_name"), *ratio(words, found.risk_ratio)
        has_change = math.isfinite(found.risk_ratio.value) and found.risk_ratio.value != 1
        if has_change and finding.is_fair and not finding.other_view:
            yield _relative_change(words, found.risk_ratio)
        if not (kind.has_person_time or kind.has_one_arm_per_group):
            yield words.say("odds_name"), *ratio(words, found.odds_ratio)
    impact = None if finding.other_view else found.impact
    if impact and impact.attributable_exposed:
        yield _supposed(words, "attributable_name"), words.whole_percent(impact.attributable_exposed), ""
    if impact and impact.preventable_exposed:
        yield _supposed(words, "preventable_name"), words.whole_percent(impact.preventable_exposed), ""
    if found.p_value is not None:
        yield words.say("p_name"), words.p_value(found.p_value), ""


def measures(words: Words) -> Section | None:
    columns = 3 if words.finding.verdict else 2
    header = words.header("measure_header", "estimate_header", "interval_header")
    rows = tuple(row[:columns] for row in (*_absolute_measures(words), *_relative_measures(words)))
    return section(TableBlock(title=words.say("measures_title"), header=header[:columns], rows=rows))
