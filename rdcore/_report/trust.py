"""How sure we are, the limits, the cautions and the chances, in words."""

import math

from rdcore._analysis.results import Interval, Money
from rdcore._report import claims, rounding, series
from rdcore._report.catalogue import when
from rdcore._report.document import LATER, Section, Sentence, joined, paragraph, section
from rdcore._report.labels import LONGEST_IN_SENTENCE
from rdcore._report.over_time import holds_to_the_end, lasting
from rdcore._report.reading import filters_in_words
from rdcore._report.words import Words
from rdcore._study import LEFT_OUT

_MOST_FILTERS = 2
_LEFT_OUT_BY_DESIGN = ("filtered", "too_recent", "before_landmark", "unfollowed", "skipped", "hidden")
_SAID_ELSEWHERE = ("zero_width", "higher_uptake")  # beside the headline


def _studied(words: Words) -> str:
    finding = words.finding
    if finding.places:
        return series.studied(words)
    if finding.sizes is None:
        return ""
    k = words.text.number(finding.by_group.count)
    key = "studied.assigned" if words.situation.shows_cause else "studied.compared"
    loss = finding.fairness.facts.loss if finding.fairness else None
    assigned = sum(count.total for count in loss.counts) if loss and loss.counts else 0
    left_out = {note.kind for note in words.results.recipe.notes} & {*LEFT_OUT, *_LEFT_OUT_BY_DESIGN}
    if words.situation.design == "randomized" and finding.kind.name == "risk" and left_out:
        # The people who are counted are then not all who were assigned.
        is_whole = assigned > finding.total and left_out <= {"blank", "non_answers"}
        key = "studied.known" if is_whole else "studied.covered"
    n, total = words.exactly(assigned), words.exactly(finding.total)
    return words.say(key, n=n, k=k, total=total, places=words.say("places", k=k))


def sure(words: Words) -> Section | None:
    situation = words.situation
    if words.finding.published:
        answer = words.say(f"published_sure.{'clear' if situation.is_clear else situation.verdict}")
        return section(paragraph(Sentence(answer, 2)), title=words.say("sure_title"))
    clustered = words.assumptions.clustering_for(situation.kind)
    is_charted = bool(words.finding.by_group.rows)  # and the chart's title then says it
    groups_agree = situation.pooled and not (situation.groups_differ or situation.no_events or is_charted)
    sentences = (
        Sentence(words.say(f"sure.{claims.certainty(situation)}"), 2),
        Sentence(lasting(words), int(holds_to_the_end(words))),
        Sentence(_studied(words), 2),
        Sentence(words.say("clustered") if clustered else "", LATER),
        Sentence(words.say("groups_agree") if groups_agree else "", LATER),
    )
    return section(paragraph(*sentences), title=words.say("sure_title"))


def _what_ranges_cover(words: Words, money: Money, *, is_projected: bool) -> str:
    if words.finding.verdict in (None, "unfair"):
        return ""
    if words.finding.published:
        return words.say("limit_range.published")
    if money.cost is not None or money.avoided or money.cost_per_case:
        return words.say("limit_range.money")
    return words.say("limit_range.projected" if is_projected else "limit_range.data")


def _trap(words: Words) -> Sentence:
    """What this design cannot rule out, or for a published result, what its own leaves open."""
    situation, trap = words.situation, claims.design_trap(words.situation)
    if words.finding.published and situation.design != "randomized":
        return Sentence(words.say(f"published_design.{situation.design}"))
    return Sentence(words.say(f"trap.{trap}") if trap and situation.is_fair else "", 1)


def whom(words: Words) -> str:
    """Who alone was counted, where a client list was filtered."""
    recipe = words.results.recipe
    filters = [words.labels.shown(name) for names in recipe.names("filtered") for name in names]
    if not (filters and recipe.rows_are_people):
        return ""
    conditions = filters_in_words(words.text, filters)
    are_many = len(conditions) > _MOST_FILTERS or len(filters) > 2 * _MOST_FILTERS
    if are_many or max(map(len, filters)) > LONGEST_IN_SENTENCE:
        return words.say("only.some")
    return words.say("only.those", names=words.text.listed(conditions))


def limits(words: Words) -> Section | None:
    finding, recipe = words.finding, words.results.recipe
    plan = finding.at_scale.plan
    money, has_other_outcomes = (plan or finding.at_scale).money, len(words.results.wording.outcome_words) > 1
    is_projected = plan and finding.is_fair
    has_short_periods = finding.places and recipe.names("short_periods")
    sentences = (
        _trap(words),
        Sentence(words.say("typed_comparison") if recipe.names("typed_comparison") else "", 1),
        Sentence(whom(words), 1),
        Sentence(words.say("headline_window") if is_projected and finding.over_time else "", 3),
        Sentence(words.say("series.one_period") if is_projected and has_short_periods else ""),
        Sentence(words.say("one_outcome") if money.avoided and has_other_outcomes else "", 2),
        Sentence(_what_ranges_cover(words, money, is_projected=bool(plan)), 2),
        Sentence(words.say("limit_setting"), LATER),
        Sentence(words.say("limit_budget") if money.avoided and money.avoided.value > 0 else "", LATER),
    )
    return section(paragraph(*sentences), title=words.say("limits_title"))


def e_value(words: Words) -> Section | None:
    found, situation = words.finding.statistics.e_value, words.situation
    if found is None or found.limit <= 1 or not (situation.is_clear and situation.kind.has_comparison_group):
        return None
    unbounded = math.isinf(found.value)
    numbers = rounding.distinctly([1.0 if unbounded else found.value, found.limit], 1, (1,))
    value, limit = map(words.text.number, numbers)
    text = words.say("e_value.unbounded" if unbounded else "e_value.bounded", value=value, limit=limit)
    return section(text, title=words.say("e_value_title"))


def cautions(words: Words) -> Section | None:
    beside_the_point = (*_SAID_ELSEWHERE, *["far_projection"] * words.situation.no_events)
    found = [words.say(f"caution.{each}") for each in words.finding.cautions if each not in beside_the_point]
    pooling = words.finding.by_group.pooling
    if pooling and pooling.pivotal and len(words.finding.by_group.rows) > 2:
        names = [words.labels.group(group) for group, _ in pooling.pivotal]
        found.append(words.say("pivotal", *when(one=len(names) == 1), names=words.names(names)))
    return section(paragraph(Sentence(joined(found), 1)), title=words.say("cautions_title"))


def chances(words: Words) -> Section | None:
    found, situation, title = words.finding.statistics.chances, words.situation, words.say("chances_title")
    if found is None:
        return None
    if situation.no_events:
        return section(words.say("chance_no_events"), title=title)
    smallest = words.significant(words.finding.smallest_difference * words.per)
    gap = words.phrase("more_of" if situation.wanted else "fewer_of", n=smallest, noun=words.slots["cases"])
    helps = "chance_helps.on_average" if situation.groups_differ else "chance_helps.overall"
    stated = {helps: found.helps, "chance_beats": found.beats_threshold, "chance_pays": found.pays}
    known = {key: words.chance(chance) for key, chance in stated.items() if chance is not None}
    said = (words.say(key, chance=chance, gap_cases=gap) for key, chance in known.items())
    verdict = words.say(f"chance_verdict.{'clear' if situation.is_clear else situation.verdict}")
    median, span = words.points(found.credible or Interval(0))
    method = words.say(f"chance_method.{found.method}", median=median, span=span)
    return section(joined(said), verdict, method, title=title)
