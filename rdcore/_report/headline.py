"""The finding as a sentence, and the warnings that must stand beside it."""

import math

from rdcore._report import claims, comparisons, grade, likeness, offer, over_time, rounding, series
from rdcore._report.catalogue import capitalized, when
from rdcore._report.document import Headline, Section, bracketed, callout, joined
from rdcore._report.forest import groups_clearly_worse
from rdcore._report.words import MOST_NAMED, VISIBLE, Words


def rate_slots(words: Words) -> dict[str, str]:
    """The slots for the difference, and for the two rates where they are given."""
    risks, difference = words.risks, words.difference
    slots = words.gap_slots(difference) | {"span": words.span(difference.span)}
    if risks:
        slots |= {"p": words.size(risks.program), "c": words.size(risks.comparison)}
        slots |= {"p_cases": words.cases(risks.program), "c_cases": words.cases(risks.comparison)}
        slots |= {"p_rate": words.rate(risks.program), "c_rate": words.rate(risks.comparison, bare=True)}
    if risks and risks.before:
        p0, c0 = (words.rate(each, bare=True) for each in risks.before)
        slots["both"] = words.say("moves", p0=p0, c0=c0, **slots)
    elif risks:
        slots["lowered"] = words.say("rates.both", **slots)
        slots["both"] = capitalized(slots["lowered"])
        slots["rates"] = capitalized(words.say("rates.against", relative=_relative_change(words), **slots))
    return slots


def _relative_change(words: Words) -> str:
    """Such as ": 28% fewer". It stands only beside the two rates, and only for a clear result."""
    risks, situation = words.finding.risks, words.situation
    if not (risks and all(risks) and situation.is_clear) or situation.adjusted:
        return ""
    ratio = float(risks.program / risks.comparison)
    if ratio >= 2:  # "200% more" is often read as twice
        return words.say("relative_change.times", n=words.significant(ratio))
    share = words.whole_percent(abs(ratio - 1))
    return words.say(f"relative_change.{claims.direction(situation.sign)}", share=share)


def _two_groups(words: Words) -> dict[str, str]:
    """The slots for each group's own gap, where there are just two."""
    exact = [each.difference.value for each in words.finding.by_group.rows if each.difference]
    if len(exact) != 2:
        return {}
    first, second = exact
    return {"first": words.plain_gap(first, noun=True), "second": words.plain_gap(second)}


def _per_person_slots(words: Words) -> dict[str, str]:
    people = words.finding.per_person
    if people is None:
        return {}
    rounded = words.out_of(people)
    bracket = bracketed(words.say("range", span=words.span(rounded.span)) if rounded.span else "")
    return {"per_person": words.gap(rounded.value, noun=True), "bracket": bracket}


def _weighting(words: Words) -> str:
    """That the headline's rates are averages, where they visibly differ from the recorded ones."""
    finding = words.finding
    is_said_otherwise = finding.kind.has_baseline or finding.over_time or words.situation.contested
    if not (finding.counts and finding.risks) or is_said_otherwise:
        return ""
    if words.situation.reversal:  # which has given them already
        return words.say("weighted")
    recorded = finding.counts.map(lambda count: count.events * words.per / count.total)
    gaps = [abs(rate - risk * words.per) for rate, risk in zip(recorded, finding.risks, strict=True)]
    return words.say("recorded") if max(gaps) >= VISIBLE else ""


def _ruled_out(words: Words) -> str:
    smallest = math.ceil(rounding.decimal(words.finding.smallest_difference * words.per))
    if any(abs(end.number) >= smallest for end in words.difference.span or ()):
        return words.say("ruled_out.tight")
    key = "ruled_out.cause" if words.situation.shows_cause else "ruled_out.gap"
    return words.say(key, n=words.text.number(smallest))


def raw_totals(words: Words) -> str:
    """Why the raw totals point the other way, if they do."""
    pooling = words.finding.by_group.pooling
    if not words.situation.reversal:
        return ""
    if pooling is None:
        return words.say("raw.alone")
    if words.finding.kind.has_baseline:
        return words.say("raw.changes")
    rates = [float(rate * words.per) for rate in pooling.raw_risks]
    p, c = map(words.text.number, rounding.distinctly(rates, 0))
    if pooling.program_in_riskier_groups is None:
        return words.say("raw.uneven", p=p, c=c)
    kind = words.say("group_kind.higher" if pooling.program_in_riskier_groups else "group_kind.lower")
    where = words.say("where", kind=kind)
    return words.say("raw.explained", p=p, c=c, participants=words.say("participants"), where=where)


def headline(words: Words) -> Headline:
    counts, comparison = words.finding.counts, words.risks and words.risks.comparison
    tags = when(one=comparison and comparison.sign and comparison.number in (0, 1))
    slots = rate_slots(words) | _two_groups(words) | _per_person_slots(words) | {"given": words.given_in_full}
    slots["ruled_out"] = _ruled_out(words)
    if counts and counts.program.total == counts.comparison.total and not words.finding.kind.has_person_time:
        tags.append("equal_arms")
        slots["n1"] = words.exactly(counts.program.total)
    slots["span_bracket"] = words.bracket(slots["span"])
    story = claims.story(words.situation)
    detail = words.say(f"detail.{story}", *tags, **slots)
    if not words.situation.is_fair:
        asides = []
    elif words.situation.adjusted:
        asides = [likeness.raw_gap(words), likeness.unrecorded(words)]
    else:
        caveat = claims.design_caveat(words.situation)
        asides = [raw_totals(words), words.say(f"design.{caveat}") if caveat else ""]
        asides += [offer.aside(words), _weighting(words)]
    asides.append(series.so_far(words))
    asides.append("" if words.situation.has_rates or words.finding.places else words.say("rates_withheld"))
    if words.assumptions.took_part:  # the offer, and not the program, is then the subject
        slots["program"] = words.say("offer_subject")
    lead = words.say(f"lead.{story}", *tags, **slots)
    return grade.graded(words, lead, joined([detail, *asides]))


def flags(words: Words) -> Section | None:
    lines = [*grade.objections(words), joined([*grade.doubts(words), grade.everyone(words)])]
    lines.append(likeness.few_matched(words))
    if words.situation.follow_up_differs:
        lines.append(words.say("follow_up_flag"))
    if words.finding.other_view and not words.situation.contested:
        lines.append(words.say("per_person_flag", **_per_person_slots(words)))
    if words.situation.groups_differ and claims.story(words.situation) != "groups_differ":
        lines.append(words.say("differ_flag", **_two_groups(words)))
    if words.situation.groups_differ and words.situation.is_fair:
        lines.append(groups_clearly_worse(words, MOST_NAMED))
    pooling = words.finding.by_group.pooling
    if pooling and pooling.standardized and pooling.standardized.disagrees:
        rounded = words.out_of(pooling.standardized.difference)
        gap, bracket = words.gap(rounded.value, noun=True), words.bracket(words.span(rounded.span))
        lines.append(words.say("standardized_flag", gap=gap, bracket=bracket))
    if "zero_width" in words.finding.cautions:
        lines.append(words.say("caution.zero_width"))
    if len(words.everyone) > 1:
        lines.append(comparisons.flag(words))
    lines += map(over_time.worse_at_another_time, words.everyone)
    lines.append(offer.warning(words))
    return callout(*lines, is_warning=True)
