"""The brief's Methods, and its notes on the data."""

import math
from collections.abc import Iterator

from rdcore._analysis.results import Interval
from rdcore._report import claims, likeness, offer, published, scale, series, value
from rdcore._report.catalogue import Catalogue, capitalized, when
from rdcore._report.document import Section, bracketed, joined, section
from rdcore._report.groups import members
from rdcore._report.key_numbers import nnt_sentence
from rdcore._report.labels import Labels
from rdcore._report.measures import ratio
from rdcore._report.reading import date_in_words, window_in_words
from rdcore._report.words import Words
from rdcore._study import Note

PROTECTED = ("masked", "merged", "details", "curve", "withheld")
_MOST_NAMES = 8
_FOLLOW_UP = {True: "equal", False: "unequal", None: "assumed"}
_SMALL_ABSOLUTE_CHANGE = 0.01


def note_sentence(note: Note, text: Catalogue, labels: Labels) -> str:
    shown = [labels.short(name) for name in note.names[:_MOST_NAMES]]
    names = [text.phrase("quoted", text=name) for name in shown]
    listed = text.listed(names, len(note.names) - len(names))
    key = "rows.withheld" if note.count is None else "rows.counted"
    slots = {
        "rows": text.phrase(key, *when(one=note.count == 1), n=text.number(note.count or 0)),
        "names": listed,
        "bracket": bracketed(listed),
        "first": text.listed(names[:-1]),
        "last": "".join(names[-1:]),
        "head": "".join(names[:1]),
        "rest": text.listed(names[1:]),
    }
    if note.kind in ("own_time", "window_cut", "landmark"):
        slots |= {"period": window_in_words(text, "".join(shown[:1])), "n": "".join(shown[1:2])}
    if note.kind == "matched":
        size = "".join(note.names[2:3])
        if note.count is None or not size.isdecimal():
            return text.say("match_withheld")
        people, label = int(size), names[1] if shown[1] else text.say("everyone").lower()
        numbers = {"total": people, "n": note.count, "short": max(people - note.count, 0)}
        slots |= {"label": label, **{slot: text.number(each) for slot, each in numbers.items()}}
    if note.kind == "window":
        window, start, as_of, *_ = (*shown, "", "", "")
        slots |= {"period": window_in_words(text, window), "day": date_in_words(text, as_of)}
        slots |= {"first": text.phrase("quoted", text=start), "rest": text.listed(names[3:])}
    return text.say(f"note.{note.kind}", slots=slots)


def data_notes(words: Words) -> Iterator[str]:
    for note in words.results.recipe.notes:
        is_idle = note.kind == "rows_used" and note.count is None
        if not is_idle and note.kind != "partial_years":  # those are marked where they stand
            yield note_sentence(note, words.text, words.labels)
    if said := series.left_out(words):
        yield said
    if left_out := words.finding.by_group.left_out:
        yield words.say("groups_left_out", names=words.names([words.labels.group(each) for each in left_out]))


def data(words: Words) -> Section | None:
    paragraphs = [joined(dict.fromkeys(data_notes(words))), *members(words)]
    for name, short in words.labels.shortened.items():
        paragraphs.append(words.say("full_name", short=capitalized(short), name=name))
    if words.labels.replaced:
        paragraphs.append(words.say("stand_ins"))
    return section(*paragraphs, title=words.say("data_title"))


def _relative_slots(words: Words) -> dict[str, str] | None:
    risk_ratio = words.finding.statistics.risk_ratio
    if not math.isfinite(risk_ratio.value) or risk_ratio.value == 1 or not words.situation.has_direction:
        return None
    shown, _ = ratio(words, risk_ratio)
    return {"share": words.whole_percent(abs(risk_ratio.value - 1)), "ratio": shown}


def contrast(words: Words) -> str:
    """For given risks: the relative change, which sounds large, beside the absolute one."""
    slots, change = _relative_slots(words), words.finding.difference.value
    if slots is None or words.finding.kind.has_range or abs(change) >= _SMALL_ABSOLUTE_CHANGE:
        return ""
    points, _ = words.points(Interval(abs(change)))
    return words.say(f"contrast.{claims.direction(change)}", points=points, **slots)


def method_notice(words: Words) -> str:
    """That the method asked for is not the headline's, if so."""
    asked, kind = words.assumptions.method, words.finding.kind
    if asked in ("score", words.finding.method) or not (kind.has_range and words.situation.has_rates):
        return ""
    is_two_risks = not (kind.has_person_time or kind.has_baseline)
    used_for_groups = words.situation.pooled and (asked == "wald" or is_two_risks)
    key = "method_for_groups" if used_for_groups else "method_not_offered"
    return words.say(key, method=words.method(asked))


def _design(words: Words) -> Iterator[str]:
    assumptions, kind = words.assumptions, words.finding.kind
    if words.finding.published:
        yield from published.approach(words, words.finding.published)
    else:
        yield words.say("approach")
    yield from series.methods(words)
    if "curve" in words.tags:
        yield words.say("kaplan_meier")
    if kind.has_baseline:
        yield words.say("parallel_trends")
    elif words.situation.pooled:
        yield words.say("rates_weighted")
    if kind.has_comparison_group:
        yield words.say(f"assignment.{assumptions.design}")
    if kind.has_sizes and not kind.has_person_time and words.tags.isdisjoint({"curve", "series"}):
        yield words.say(f"equal_follow_up.{_FOLLOW_UP[assumptions.equal_follow_up]}")
    if words.slots["period"]:
        yield words.say("follow_up")
    if clustering := assumptions.clustering_for(kind):
        effect = words.significant(clustering.design_effect, 3)
        icc, size = words.exactly(clustering.icc), words.exactly(clustering.size)
        yield words.say("design_effect", effect=effect, icc=icc, size=size)


def _result(words: Words) -> str:
    finding, name = words.finding, words.say("difference_name")
    points, span = words.points(finding.difference)
    if finding.verdict is None:
        return words.say("result.no_range", name=name, value=points)
    if finding.published:
        return words.say("result.published", name=name, value=points, span=span)
    slots = {"name": name, "value": points, "span": span, "method": words.method(finding.method)}
    if finding.statistics.p_value is None:
        return words.say("result.rounded", **slots)
    return words.say("result.range", p=words.p_value(finding.statistics.p_value), **slots)


def _analysis(words: Words) -> Iterator[str]:
    finding, assumptions = words.finding, words.assumptions
    yield _result(words)
    yield method_notice(words)
    if slots := _relative_slots(words):
        yield words.say(f"relative.{claims.direction(words.situation.sign)}", **slots)
    yield from offer.method(words)  # the number needed follows from this
    yield nnt_sentence(words) if slots else ""
    yield contrast(words)
    yield from likeness.methods(words)
    if finding.by_group.heterogeneity:
        yield words.say("heterogeneity", p=words.p_value(finding.by_group.heterogeneity.p_value))
    if finding.verdict == "negligible" and finding.risks:
        points, _ = words.points(Interval(finding.smallest_difference))
        yield words.say("negligible_rule", points=points)
    if assumptions.goals[finding.outcome].wanted is None:
        yield words.say("no_direction" if finding.wanted is None else "assumed_unwanted")


def _projections(words: Words) -> Iterator[str]:
    finding, projection, district = words.finding, words.at_scale.projection, words.at_scale.district
    if projection and scale.can_project(words, projection):
        form = "per_person" if finding.other_view else "unrounded"
        basis = words.say(f"projection_basis.{form if finding.risks else 'rounded'}")
        basis = words.say("projection_basis.participants") if finding.per_participant else basis
        yield words.say("projection_rule", basis=basis, served=words.whole_number(projection.served))
    if district and scale.can_project(words, district):
        if finding.published:
            yield published.district_rule(words, finding.published, district)
        else:
            yield words.say(f"district_rule.{district.basis}")
            yield words.say("offer_district") if finding.per_participant else ""
    yield from (value.break_even(words), value.discounting(words))


def privacy(words: Words) -> str:
    """How small counts were handled."""
    results = words.results
    if not words.finding.kind.has_sizes:
        return ""
    if results.privacy in PROTECTED and not results.choice.protects:
        return words.say("privacy.earlier")  # a copy of a protected study, whose threshold is not known
    is_masked = any(note.count is None for note in results.recipe.notes)
    said = words.say(f"privacy.{results.privacy}", n=str(results.choice.threshold - 1))
    if results.privacy == "curve":
        said = joined([words.say("privacy.masked", n=str(results.choice.threshold - 1)) * is_masked, said])
    if results.choice.protects and words.finding.likeness.adjustment and results.privacy != "withheld":
        return joined([said, words.say("privacy.rounded")])
    return joined([said, words.say("privacy.untouched") if results.privacy == "details" else ""])


def methods(words: Words) -> Section | None:
    if words.finding.has_estimate:
        sentences = [*_design(words), *_analysis(words), *_projections(words)]
    else:
        sentences = [words.say("approach_alone")]
    return section(joined([*sentences, privacy(words)]), title=words.say("methods_title"))


def how_to_read(words: Words) -> Section | None:
    text = words.say("reading.range" if words.finding.verdict else "reading.no_range")
    return section(text, title=words.say("reading_title"))
