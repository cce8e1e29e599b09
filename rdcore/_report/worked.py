"""For a statistician: the study's numbers worked through RD ± z·SE, and the same by other methods."""

import math
from collections.abc import Iterator
from fractions import Fraction

from rdcore._analysis.results import Heterogeneity, Interval, Pooling
from rdcore._report import claims, published, rounding
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Section, Steps, TableBlock, bracketed, section
from rdcore._report.measures import cell_labels
from rdcore._report.words import Words
from rdcore._study import Cells


def _variance_terms(words: Words) -> str:
    terms = []
    for events, total in words.finding.counts or ():
        risk, size = words.worked_figure(events / total), words.exactly(total)
        rest = "" if words.finding.kind.has_person_time else f" × {words.worked_figure(1 - events / total)}"
        terms.append(f"{risk}{rest} ÷ {size}")
    if clustering := words.assumptions.clustering:
        return f"({' + '.join(terms)}) × {words.significant(clustering.design_effect, 4)}"
    return " + ".join(terms)


def _error_formula(words: Words) -> str:
    """Which formula gives the standard error."""
    kind = words.finding.kind
    if kind.has_one_arm_per_group or kind.has_periods:
        return kind.name
    if words.situation.adjusted:
        return "sandwich"
    if words.finding.over_time or words.finding.is_paired:
        return "curve" if words.finding.over_time else "paired"
    if not words.situation.pooled:
        return "one_table"
    return "pooled" if kind.has_person_time or kind.has_baseline else "sato"


def _steps(words: Words, exact: Cells[Fraction]) -> Iterator[str]:
    finding, figure, formula = words.finding, words.worked_figure, _error_formula(words)
    risks, rd = exact.map(float).map(figure), figure(finding.difference.value)
    key = "step_risk" if formula in ("one_table", "paired") and not words.situation.pooled else "step_mean"
    for label, count, risk in zip(cell_labels(words), finding.counts or (), risks, strict=False):
        events, total = map(words.exactly, count)
        yield words.say(key, label=label, events=events, total=total, value=risk)
    slots = {"p": risks.program, "c": risks.comparison}
    if risks.before:
        slots |= {"p0": risks.before.program, "c0": risks.before.comparison}
    yield words.say("step_difference", value=rd, **slots)
    if (wald := finding.statistics.wald) is None:
        return
    se, z = figure(wald.standard_error), words.significant(wald.multiplier, 4)
    yield words.say(f"step_error.{formula}", terms=_variance_terms(words), value=se)
    yield words.say("step_multiplier", df=words.significant(wald.df or 0, 4), value=z)
    span = words.from_to(figure(wald.interval.low), figure(wald.interval.high))
    yield words.say("step_interval", rd=rd, z=z, se=se, span=span)
    if not wald.standard_error:
        yield words.say("step_no_width")


def worked(words: Words) -> Section | None:
    if words.finding.published:
        return published.worked(words, words.finding.published)
    if words.finding.risks is None:
        return None
    return section(Steps(tuple(_steps(words, words.finding.risks))), title=words.say("worked_title"))


def _marked(words: Words, method: str, name: str) -> str:
    return words.say("headline_mark", method=name) if method == words.finding.method else name


def intervals(words: Words) -> Section | None:
    """The textbook interval beside the others."""
    finding, wald, rows = words.finding, words.finding.statistics.wald, []
    if wald is None or finding.kind.has_one_arm_per_group or finding.places:
        return None
    textbook = words.say("textbook.sato" if _error_formula(words) == "sato" else "textbook.wald")
    found = {"wald": wald.interval._replace(value=finding.difference.value)}
    found[finding.method] = finding.difference
    for method, interval in (found | finding.statistics.alternatives).items():
        name = textbook if method == "wald" else capitalized(words.method(method))
        value, span = words.points(interval, extra_places=1)
        if method == "wald" and not wald.standard_error:
            span = words.say("no_range")
        rows.append((_marked(words, method, name), value, span))
    header = words.header("method_header", "estimate_header", "interval_header")
    return section(TableBlock(title=words.say("intervals_title"), header=header, rows=tuple(rows)))


def _check_rows(words: Words, heterogeneity: Heterogeneity, pooling: Pooling) -> Iterator[tuple[str, str]]:
    def difference(interval: Interval) -> str:
        value, span = words.points(interval)
        return value + bracketed(span)

    df = str(len(words.finding.by_group.rows) - 1)
    p = words.p_value(heterogeneity.p_value)
    yield words.say("q_test"), words.say("q_result", q=words.to_places(heterogeneity.q, 2, ()), df=df, p=p)
    yield words.say("i2"), words.whole_percent(heterogeneity.i2)
    if pooling.q_inverse_variance is not None:
        yield words.say("q_inverse"), words.to_places(pooling.q_inverse_variance, 2, ())
    for method, interval in pooling.intervals.items():
        yield _marked(words, method, capitalized(words.method(method))), difference(interval)
    if pooling.tau2 is not None:
        yield words.say("tau"), difference(Interval(math.sqrt(pooling.tau2)))
    yield words.say("raw_check"), difference(Interval(float(pooling.raw_difference)))
    if standard := pooling.standardized:
        name = words.say("standardized_check", n=words.exactly(standard.population))
        yield name, difference(standard.difference)
        if standard.change:
            yield words.say("standardized_cases"), words.gap_and_span(rounding.people(standard.change))


def _leave_one_out(words: Words, pooling: Pooling) -> str:
    if not pooling.groups_tried:
        return ""
    if not pooling.pivotal:
        tried_all = pooling.groups_tried == len(words.finding.by_group.rows)
        key = "leave_one_out.stable" if tried_all else "leave_one_out.stable_some"
        return words.say(key, n=str(pooling.groups_tried))
    changes = []
    for group, verdict in pooling.pivotal:
        shown = words.say(f"verdict.{claims.verdict_name(words.situation, verdict)}")
        changes.append(words.say("without_group", name=words.labels.group(group), verdict=shown))
    return words.say("leave_one_out.changes", names="; ".join(changes))


def group_checks(words: Words) -> Section | None:
    heterogeneity, pooling = words.finding.by_group.heterogeneity, words.finding.by_group.pooling
    if not (heterogeneity and pooling and words.finding.by_group.rows):
        return None
    header = words.say("check_header"), words.say("result_header")
    rows = tuple(_check_rows(words, heterogeneity, pooling))
    why = "differ" if words.situation.groups_differ else "weighted"
    if words.finding.method == "stratified-score":
        why = "stratified"
    too_narrow = pooling.standardized and pooling.standardized.unreliable
    return section(
        TableBlock(title=words.say("checks_title") + words.slots["at_level"], header=header, rows=rows),
        words.say(f"why_method.{why}"),
        _leave_one_out(words, pooling),
        words.say("random_caveat") if pooling.tau2 is not None else "",
        words.say("standardized_narrow") if too_narrow else "",
    )
