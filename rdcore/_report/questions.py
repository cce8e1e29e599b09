"""The hostile questions of a hearing, each answered in two sentences from the study's own results."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from rdcore._analysis.results import Interval
from rdcore._report import (
    breakdowns,
    budget_notes,
    grade,
    likeness,
    methods,
    money,
    over_time,
    rounding,
    scale,
    trust,
    value,
)
from rdcore._report.catalogue import STRONG
from rdcore._report.columns import column_names
from rdcore._report.document import Section, joined, plain, section
from rdcore._report.forest import groups_clearly_worse
from rdcore._report.words import MOST_NAMED, Words
from rdcore._study import LEFT_OUT

Standing = Literal["weak", "unknown", "sound"]
_ORDER: tuple[Standing, ...] = ("weak", "unknown", "sound")
# It only picks an answer.
_PLACE = re.compile(r"(?i)count(y|ies)|district|region|site|office|condado|municipio")


class _Answer(NamedTuple):
    standing: Standing
    first: str
    second: str = ""  # some entries of the catalogue hold both sentences


def _stock(words: Words, standing: Standing, key: str, **slots: str) -> _Answer:
    return _Answer(standing, words.say(f"answer.{key}", **slots))


def _objection(words: Words) -> _Answer | None:
    """What stands in the way of a fair test, if anything does."""
    fairness = words.finding.fairness
    for name, check in fairness.objections.items() if fairness else ():
        return _Answer("weak", grade.found(words, name, check), grade.mend(words, name, check))
    return None


def _alike(words: Words) -> _Answer:
    found, situation = words.finding.likeness, words.situation
    if words.finding.published:
        return _stock(words, "unknown", "alike.published")
    if situation.shows_cause:
        return _stock(words, "sound", "alike.random")
    if found.adjustment:
        names = column_names(words, found.allowed_for, MOST_NAMED)
        return _Answer("weak", likeness.raw_gap(words), words.say("answer.alike.allowed_for", names=names))
    if found.differing:
        return _stock(words, "weak", "alike.differ", names=column_names(words, found.differing, MOST_NAMED))
    if found.balance:
        return _stock(words, "weak", "alike.as_recorded")
    if not situation.kind.has_comparison_group:
        return _stock(words, "weak", "alike.no_comparison")
    has_earlier = situation.kind.has_periods or situation.kind.has_baseline
    return _stock(words, "weak", "alike.own_past" if has_earlier else "alike.no_data")


def _chance(words: Words) -> _Answer:
    situation, span = words.situation, words.difference.span
    if span is None or not situation.has_estimate:
        return _stock(words, "weak", "chance.no_range")
    form = "clear" if situation.is_clear else "negligible" if situation.verdict == "negligible" else "unclear"
    if not situation.is_fair or situation.contested:
        form = "beside_the_point"
    standing: Standing = "sound" if situation.is_clear else "weak"
    return _stock(words, standing, f"chance.{form}", from_to=words.span(span, key="from_to"))


def _left_out(words: Words) -> _Answer:
    fairness, recipe = words.finding.fairness, words.results.recipe
    loss = fairness.checks.get("loss") if fairness else None
    notes = [each for each in recipe.notes if each.kind in (*LEFT_OUT, "too_recent", "skipped")]
    largest = sorted(notes, key=lambda each: -(each.count or 0))[:1]
    said = [trust.whom(words), *(methods.note_sentence(each, words.text, words.labels) for each in largest)]
    listed = words.say("answer.left_out.listed")
    if loss and loss.status != "no_data" and loss.reason != "within":
        return _Answer("weak", grade.found(words, "loss", loss), listed)
    if first := next(filter(None, said), ""):
        return _Answer("weak" if recipe.leaves_out_many else "sound", first, listed)
    if recipe.rows_are_people and recipe.rows("rows_used") > 0:
        return _stock(words, "sound", "left_out.none")
    return _stock(words, "unknown", "left_out.no_data")


def _lasts(words: Words) -> _Answer:
    found, places = words.finding.over_time, words.finding.places
    if not words.situation.is_fair:
        return _stock(words, "unknown", "not_yet")
    if found and len(found.windows) > 1 and (last := over_time.last_window(found)).difference:
        gap = words.gap_and_span(words.out_of(last.difference))
        when = over_time.name(words, last)
        first = over_time.lasting(words) or words.say("answer.lasts.plain")
        second = words.say("answer.lasts.at", when=when, gap=gap)
        return _Answer("weak", first, second)  # even a gap that lasts, since later loss is not checked
    if places and (later := [each for each in places.trend.since if each[0] > 0]):
        step, bounds = later[-1]
        last_gap = Interval(*bounds)
        gap = words.gap_and_span(words.out_of(last_gap))
        holds = words.situation.is_clear and last_gap.scaled(words.situation.sign).low > 0
        return _stock(words, "sound" if holds else "weak", "lasts.places", n=str(step + 1), gap=gap)
    return _stock(words, "unknown", "lasts.no_data")


def _no_data(words: Words, question: str) -> _Answer:
    is_withheld = not words.situation.has_rates or any(not each.levels for each in words.finding.breakdowns)
    return _stock(words, "unknown", "withheld" if is_withheld else f"{question}.no_data")


def _here(words: Words) -> _Answer:
    situation = words.situation
    if not situation.is_fair:
        return _stock(words, "unknown", "not_yet")
    if situation.groups_differ:
        second = groups_clearly_worse(words, MOST_NAMED) or words.say("answer.here.own_result")
        return _Answer("weak", words.say("groups_differ"), second)
    if situation.pooled and not situation.no_events:
        return _Answer("sound", words.say("groups_agree"), words.say("answer.here.overall"))
    for each in words.finding.breakdowns:
        if each.heterogeneity and (each.of_groups or _PLACE.search(each.column)):
            second = words.say("answer.here.own_row" if each.heterogeneity.differs else "answer.here.overall")
            standing: Standing = "weak" if each.heterogeneity.differs else "sound"
            return _Answer(standing, breakdowns.verdict(words, each) + ".", second)
    if words.finding.places or situation.kind.has_one_arm_per_group:
        return _stock(words, "unknown", "here.average")
    return _no_data(words, "here")


def _everyone(words: Words) -> _Answer:
    if not words.situation.is_fair:
        return _stock(words, "unknown", "not_yet")
    agreeing = []
    for each in filter(breakdowns.kinds_of_people, words.finding.breakdowns):
        if each.heterogeneity and each.heterogeneity.differs:
            verdict = breakdowns.verdict(words, each)
            return _Answer("weak", f"{verdict}.", breakdowns.gap_changes(words, each)[0])
        if each.heterogeneity:
            agreeing.append(breakdowns.name_of(words, each))
    if not agreeing:
        return _no_data(words, "everyone")
    return _stock(words, "sound", "everyone.agree", names=words.text.listed(agreeing))


def _costs(words: Words) -> _Answer:
    if not (source := value.cost_source(words)):
        return _stock(words, "unknown", "costs.no_data")
    standing: Standing = "sound" if words.branding.cost_source else "weak"
    return _Answer(standing, value.prices(words) or words.say("answer.costs.fixed"), source)


def _lacks_benefit(words: Words) -> bool:
    """Risks that were given have no verdict, and are taken as they stand."""
    return words.finding.kind.has_range and not words.situation.is_clear_gain


def _pays_back(words: Words) -> _Answer:
    found, budget = words.at_scale.money, words.at_scale.budget
    if _lacks_benefit(words):
        needed = value.break_even(words) or words.say("answer.needs_costs")
        return _Answer("weak", words.say("answer.no_benefit"), needed)
    if (back := found.return_per_unit) is None:
        return _stock(words, "unknown", "pays_back.no_data")
    when = budget and budget_notes.payback(words, budget)
    is_sure = min(back.ends) > 1
    timing = "later" if words.scenario.lag else "at_once"
    second = when or words.say(f"answer.pays_back.{timing if back.value >= 1 else 'never'}")
    return _Answer("sound" if is_sure else "weak", value.returned(words, words.slots["given"]), second)


def _half(words: Words) -> _Answer:
    found, projection = words.at_scale.money, words.at_scale.projection
    if _lacks_benefit(words):
        return _stock(words, "unknown", "half.no_benefit")
    first = words.say("answer.half.gap", gap=words.plain_gap(words.finding.difference.value / 2, noun=True))
    if projection and scale.can_project(words, projection) and found.cost and found.avoided:
        net = Interval(found.avoided.value / 2 - found.cost)
        second = words.say("answer.half.net", net=money.net_result(words, found.cost, net))
        return _Answer("sound" if net.value > 0 else "weak", first, second)
    if back := found.return_per_unit:
        amount = words.cash(rounding.significant(back.value / 2))
        second = words.say("return", one=words.cash(1), n=amount, bracket="")
        return _Answer("sound" if back.value > 2 else "weak", first, second)
    return _Answer("unknown", first, words.say("answer.needs_costs"))


def _surer(words: Words) -> _Answer:
    situation = words.situation
    if words.finding.published:
        return _stock(words, "sound", "surer.local")
    if not situation.is_fair:
        return _stock(words, "sound", "surer.fair")
    if situation.verdict in ("unclear", None):
        return _stock(words, "sound", "surer.larger")
    return _stock(words, "sound", "surer.again" if situation.shows_cause else "surer.lottery")


_QUESTIONS: dict[str, Callable[[Words], _Answer | None]] = {
    "fair": _objection,
    "alike": _alike,
    "chance": _chance,
    "left_out": _left_out,
    "lasts": _lasts,
    "here": _here,
    "everyone": _everyone,
    "costs": _costs,
    "pays_back": _pays_back,
    "half": _half,
    "surer": _surer,
}


def sections(words: Words) -> list[Section | None]:
    """Under three headings, with the weak points first."""
    answers = {name: answer for name, ask in _QUESTIONS.items() if (answer := ask(words))}
    made = []
    for standing in _ORDER:
        own = [
            STRONG.join(["", words.say(f"asked.{name}"), " " + plain(joined([each.first, each.second]))])
            for name, each in answers.items()
            if each.standing == standing
        ]
        made.append(section(*own, title=words.say(f"standing.{standing}")))
    return made
