"""The brief's Methods, and the notices that travel with a result."""

from collections.abc import Iterator

from rdcore._report import money, rounding, scale
from rdcore._report.key_numbers import needed_clause
from rdcore._report.labels import Labels
from rdcore._report.measures import ratio
from rdcore._report.words import Words, bracketed, when
from rdcore._results import Ranged
from rdcore._study import USUAL_MIN_COUNT, Note
from rdcore._text import Catalogue

_MOST_NAMES = 8


def note_sentence(note: Note, text: Catalogue, labels: Labels) -> str:
    names = [
        text.say("quoted", slots={"text": labels.brief(labels.shown(name))})
        for name in note.names[:_MOST_NAMES]
    ]
    listed = text.listed(names)
    if extra := len(note.names) - len(names):
        listed = text.say("and_more", slots={"names": ", ".join(names), "n": text.number(extra)})
    count_tags = set(when(withheld=note.count is None, one=note.count == 1))
    slots = {
        "rows": text.say("rows", count_tags, {"n": text.number(note.count or 0)}),
        "names": listed,
        "bracket": bracketed(listed),
        "first": text.listed(names[:-1]),
        "last": "".join(names[-1:]),
        "head": "".join(names[:1]),
        "rest": text.listed(names[1:]),
    }
    return text.say("note", {note.kind}, slots)


def data_notes(words: Words) -> Iterator[str]:
    yield from (note_sentence(note, words.text, words.labels) for note in words.study.notes)
    if left_out := words.finding.groups_left_out:
        yield words.say("groups_left_out", names=words.names([words.labels.group(each) for each in left_out]))


def _relative_slots(words: Words) -> dict[str, str] | None:
    value = words.finding.risk_ratio.value
    if value is None or value == 1 or not words.tags & {"clear", "known"}:
        return None
    return {"share": words.rough_percent(abs(value - 1)), "ratio": ratio(words, words.finding.risk_ratio)[0]}


def contrast(words: Words) -> str:
    """For known risks: the relative change beside the absolute one."""
    slots, change = _relative_slots(words), words.finding.difference.value
    if slots is None or "known" not in words.tags or abs(change) >= 0.01:
        return ""
    points = words.technical(Ranged(value=abs(change), limits=None))[0]
    return words.say("contrast", *words.direction(change), points=points, **slots)


def method_notice(words: Words) -> str:
    asked, finding = words.study.method, words.finding
    if asked in ("score", finding.method) or "known" in words.tags:
        return ""
    applied = "pooled" in words.tags and (asked == "wald" or not words.tags & {"rate", "change"})
    return words.say("method_for_groups" if applied else "method_not_offered", method=words.method(asked))


def analysis(words: Words) -> Iterator[str]:
    finding, study = words.finding, words.study
    yield words.say("approach")
    yield words.say("parallel_trends") if "change" in words.tags else ""
    yield words.say("assignment")
    yield words.say("follow_up") if words.outcome.period else ""
    if study.clustering and "clustered" in words.tags:
        effect = words.text.number(rounding.significant(study.clustering.design_effect, 3))
        yield words.say(
            "design_effect",
            effect=effect,
            icc=words.amount(study.clustering.icc),
            size=words.amount(study.clustering.size),
        )
    value, span = words.technical(finding.difference)
    p = "" if finding.p_value is None else words.p_value(finding.p_value)
    yield words.say(
        "result",
        name=words.say("difference_name"),
        value=value,
        span=span,
        method=words.method(finding.method),
        p=p,
    )
    yield method_notice(words)
    exact = [rate * words.per for rate in (finding.rates.program, finding.rates.comparison)]
    if rounding.whole(exact[0]) != words.rates.program.number:
        p, c = (words.text.number(rounding.apart([float(rate)], 1)[0]) for rate in exact)
        yield words.say("subtracted", p=p, c=c)
    if slots := _relative_slots(words):
        yield words.say(
            "relative", *words.direction(finding.difference.value), needed=needed_clause(words), **slots
        )
    yield contrast(words)
    if finding.heterogeneity:
        yield words.say("heterogeneity", p=words.p_value(finding.heterogeneity.p_value))
    if "negligible" in words.tags:
        yield words.say(
            "negligible_rule",
            points=words.technical(Ranged(value=finding.smallest_difference, limits=None))[0],
        )
    yield words.say("assumed_unwanted") if words.outcome.wanted is None else ""


def projection(words: Words) -> Iterator[str]:
    finding, rate = words.finding, words.study.scale.discount_rate
    if finding.projection and scale.can_project(words, finding.projection):
        yield words.say("projection_rule", served=scale.served(words, finding.projection))
    if finding.district and finding.district.by_ratio:
        yield words.say("district_rule")
    yield money.break_even(words)
    yield money.fixed_cost(words)
    if any(
        each and (each.money.cost is not None or each.money.avoided)
        for each in (finding.projection, finding.district)
    ):
        yield words.say(
            "discounting", *when(discounted=rate and "years" in words.tags), rate=words.percent(rate or 0)
        )


def privacy(words: Words) -> str:
    if "known" in words.tags:
        return ""
    threshold = words.study.min_count if words.study.min_count > 1 else USUAL_MIN_COUNT
    return words.say("privacy", words.results.privacy, n=str(threshold - 1))
