"""The study's own numbers, worked through RD ± z·SE."""

from collections.abc import Iterator

from rdcore._report import rounding
from rdcore._report.measures import arm_labels
from rdcore._report.parts import Table, Worked
from rdcore._report.words import Words, when
from rdcore._results import Ranged, Textbook
from rdcore._text import capitalized


def _figure(words: Words, value: float) -> str:
    """All to the same decimal place, three past the brief's denominator, so that the sums can be checked."""
    return words.text.number(rounding.apart([value], len(str(words.per)) + 2)[0])


def _constant(words: Words, value: float) -> str:
    return words.text.number(rounding.significant(value, 4))


def _terms(words: Words) -> str:
    terms = []
    for events, total in words.finding.counts:
        risk, size = _figure(words, events / total), words.amount(total)
        rest = "" if "rate" in words.tags else f" × {_figure(words, 1 - events / total)}"
        terms.append(f"{risk}{rest} ÷ {size}")
    if words.study.clustering:
        return f"({' + '.join(terms)}) × {_constant(words, words.study.clustering.design_effect)}"
    return " + ".join(terms)


def _steps(words: Words, tags: list[str]) -> Iterator[str]:
    finding, rates, textbook = words.finding, words.finding.rates, words.finding.textbook
    risks = [_figure(words, float(rate)) for rate in (rates.program, rates.comparison, *rates.before)]
    key = "step_mean" if words.tags & {"pooled", "clusters"} else "step_risk"
    for label, count, risk in zip(arm_labels(words), finding.counts, risks, strict=True):
        yield words.say(
            key, label=label, events=words.amount(count.events), total=words.amount(count.total), value=risk
        )
    rd = _figure(words, finding.difference.value)
    yield words.say("step_difference", **dict(zip(("p", "c", "p0", "c0"), risks, strict=False)), value=rd)
    if textbook is None:
        return
    se, z = _figure(words, textbook.error), _constant(words, textbook.multiplier)
    yield words.say("step_error", *tags, terms="" if key == "step_mean" else _terms(words), value=se)
    yield words.say("step_multiplier", df=_constant(words, textbook.df or 0), value=z)
    low, high = (_figure(words, end) for end in textbook.limits)
    yield words.say("step_interval", rd=rd, z=z, se=se, span=words.phrase("to", low=low, high=high))
    if not textbook.error:
        yield words.say("step_no_width")


def _intervals(words: Words, textbook: Textbook, tags: list[str]) -> Table:
    finding, rows = words.finding, []
    found = {"wald": Ranged(value=finding.difference.value, limits=textbook.limits)}
    for method, ranged in (found | {finding.method: finding.difference} | finding.alternatives).items():
        name = words.say("textbook", *tags) if method == "wald" else capitalized(words.method(method))
        value, span = words.technical(ranged, extra_places=1)
        shown = words.say("headline_mark", method=name) if method == finding.method else name
        collapsed = method == "wald" and not textbook.error
        rows.append((shown, value, words.say("no_range") if collapsed else span))
    header = tuple(map(words.say, ("method_header", "estimate_header", "interval_header")))
    return Table(title=words.say("intervals_title"), header=header, rows=tuple(rows))


def worked(words: Words) -> Worked:
    tags = when(sato="pooled" in words.tags and not words.tags & {"rate", "change"})
    textbook = None if "clusters" in words.tags else words.finding.textbook
    return Worked(
        title=words.say("worked_title"),
        steps=tuple(_steps(words, tags)),
        intervals=_intervals(words, textbook, tags) if textbook else None,
    )
