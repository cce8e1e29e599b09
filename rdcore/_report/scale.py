"""Projections in words: the roll-out, and one district."""

import math

from rdcore._analysis.results import Projection
from rdcore._report import claims, money, published, rounding, value
from rdcore._report.catalogue import when
from rdcore._report.document import LATER, Section, Sentence, joined, paragraph, section
from rdcore._report.rounding import RoundedInterval
from rdcore._report.words import Words


def can_project(words: Words, projection: Projection) -> bool:
    return projection.served > 0 and not projection.refusal and not words.situation.no_events


def rounded_change(words: Words, projection: Projection) -> RoundedInterval:
    """The change if we act, never rounded past the cases that there are or the people served."""
    most = math.inf if words.finding.kind.has_person_time else projection.served
    expected = projection.expected
    if expected is None:
        return rounding.people(projection.change, -most, most)
    # The reader sees the expected cases as a whole number, so that is the bound.
    expected = max(math.floor(expected + 0.5), -min(projection.change), 0.5)
    room = most if projection.offered is None else projection.offered
    ceiling = min(most, max(room - expected, max(projection.change)))
    return rounding.people(projection.change, -min(expected, most), ceiling)


def is_under_one(projection: Projection) -> bool:
    """Whether the change is less than one case across its whole range. Sentences count whole people."""
    return all(abs(each) < 1 for each in projection.change.ends)


def could_go_either_way(words: Words, projection: Projection) -> bool:
    """Whether sentences must lead with the range. A group's own result has its own verdict."""
    if projection.change.limits is None:
        return False
    return projection.change.holds_zero or not (words.situation.is_clear or projection.basis == "own_result")


def uptake_of(words: Words, projection: Projection) -> str:
    """A typed uptake exactly, and one that follows from spending as a whole percent."""
    is_typed = projection.uptake == words.scenario.uptake
    return (words.percent if is_typed else words.whole_percent)(projection.uptake)


def size_slots(words: Words, projection: Projection) -> dict[str, str]:
    return {
        "n": words.whole_number(projection.full_size),
        "amount": words.price(words.scenario.spend),
        "price": words.price(words.cost_per_person),
        "uptake": words.percent(words.scenario.uptake),
        "eligible": words.exactly(projection.eligible or 0),
        "served": words.whole_number(projection.served),
    }


def _usual_rate(words: Words, projection: Projection) -> str:
    """A typed rate exactly, and one that was worked out to three figures."""
    district, rate = words.scenario.district, (projection.usual_rate or 0) * words.per
    if district and district.usual_rate is not None and rate == round(rate, 4):
        return words.exactly(rate)
    return words.significant(rate, 3)


def why_no_projection(words: Words, projection: Projection) -> str:
    if not projection.served:
        return words.say("nobody")
    if projection.refusal == "unfair":
        return joined([words.say("no_fair_projection"), value.break_even(words)])
    if words.situation.no_events:
        return words.say("no_projection")
    if projection.refusal in ("hidden", "larger"):
        return words.say("hidden_group" if projection.refusal == "hidden" else "larger_than_plan")
    if projection.usual_rate is None and projection.offered is not None:
        return words.say(f"offer_passes.{projection.refusal}", uptake=uptake_of(words, projection))
    if projection.usual_rate is None:
        return words.say("passes.any_rate")
    return words.say(f"passes.{projection.refusal}", baseline=_usual_rate(words, projection))


def _worth(words: Words, projection: Projection, given: str, *, with_cost: bool = False) -> str:
    if not (can_project(words, projection) and money.has_worth(words, projection.money)):
        return ""
    either_way = could_go_either_way(words, projection)
    worth = money.worth_sentences(words, projection, given, either_way=either_way, with_cost=with_cost)
    is_whole_plan = projection is words.at_scale.projection
    payers = money.payers_who_lose(words) if is_whole_plan and not either_way else ""
    return joined([worth, money.arriving_later(words, projection, either_way=either_way), payers])


def _money(words: Words, projection: Projection, given: str) -> str:
    """The cost and what comes back, in sentences that need no other before them where there is a cost."""
    is_empty = not (projection.served or projection.has_overhead)
    if is_empty or projection.refusal == "larger":
        return ""
    worth = _worth(words, projection, given, with_cost=words.situation.shows_cause)
    if worth and words.situation.shows_cause and not could_go_either_way(words, projection):
        # The effect is not supposed, and so shares a sentence with the cost.
        return joined([worth, money.one_time_cost(words, projection)])
    # The cost is no supposition, so it comes before the "If".
    return joined([money.cost_sentence(words, projection), worth])


def _cases(words: Words, projection: Projection) -> str:
    given, action = words.first_given, money.action(words, projection)
    if not can_project(words, projection):
        return why_no_projection(words, projection)
    if is_under_one(projection):
        return words.say("under_one", given=given, action=action)
    change, situation = rounded_change(words, projection), words.situation
    claim = claims.projection(situation, change.value.sign, either_way=could_go_either_way(words, projection))
    slots = words.gap_slots(change, bare=True) | {"middle": words.gap(change.value, about=True)}
    return words.say(f"projection.{claim}", given=given, action=action, **slots)


def _unused_settings(words: Words) -> Sentence:
    """Why the budget's settings give no budget, so that none is ignored in silence."""
    scenario, finding = words.scenario, words.finding
    has_budget = finding.at_scale.budget or any(each.budget for each in finding.at_scale.options)
    needs_price = scenario.spend is not None or scenario.options
    if needs_price and not words.cost_per_person:
        return Sentence(words.say("spending_unpriced"), 2)
    return Sentence(words.say("no_budget") if scenario.budget_settings and not has_budget else "", LATER)


def has_tile(words: Words, projection: Projection) -> bool:
    """Whether page 1 has the cases as its second number."""
    situation = words.situation
    lost_its_range = situation.kind.has_range and situation.verdict is None
    is_odd = situation.contested or lost_its_range or is_under_one(projection)
    return can_project(words, projection) and not is_odd


def at_scale(words: Words) -> Section | None:
    """Where costs are given, the total cost and the net stay on page 1, whatever else must move."""
    projection = words.at_scale.projection
    if words.situation.wanted is None:
        return None
    if projection is None:
        said = [Sentence("" if words.at_scale.district else money.overhead(words, "without_size"))]
    elif has_tile(words, projection) and projection.money.net and money.has_worth(words, projection.money):
        said = [Sentence(_money(words, projection, words.first_given))]
    else:
        cases = joined([_cases(words, projection), _worth(words, projection, words.if_so)])
        priority = 2 * has_tile(words, projection)
        said = [Sentence(money.cost_sentence(words, projection)), Sentence(cases, priority)]
    return section(paragraph(*said, _unused_settings(words)), title=words.say("scale_title"))


def reach(words: Words) -> Section | None:
    """Who is served. Left out where the projection's own sentence says it all."""
    projection, scenario = words.at_scale.projection, words.scenario
    if projection is None:
        return None
    extra = "_before_fixed" if projection.has_overhead else ""
    keys = [f"plan_size.spending{extra}" if projection.is_set_by_spending else "plan_size.people"]
    if scenario.spend is not None and not projection.is_set_by_spending:
        keys.append(f"plan_size.unspent{extra}")
    if scenario.is_ramped:
        keys.append("plan_size.ramped")
    elif scenario.spend is None:  # so that uptake alone sets the size
        keys = ["reach"] if can_project(words, projection) and projection.uptake != 1 else []
    said = joined(words.say(key, **size_slots(words, projection)) for key in keys)
    return section(said, title=words.say("reach_title"))


def _district_sentence(words: Words, projection: Projection, given: str) -> str:
    if not can_project(words, projection):
        return why_no_projection(words, projection)
    change, either_way = rounded_change(words, projection), could_go_either_way(words, projection)
    slots = words.gap_slots(change, bare=True) | {"action": money.action(words, projection), "given": given}
    basis, verb = projection.basis, claims.change(words.situation, change.value.sign)
    assumed = "cuts" if basis == "risk_ratio" and verb == "prevented" else basis
    slots["assumption"] = published.assumption(words, projection) or words.say(f"assumption.{assumed}")
    if is_under_one(projection) and any(projection.change.limits or [1]):
        return words.say("under_one", **slots)
    if projection.expected is None:
        return words.say("district.open" if either_way else "district.overall", **slots)
    slots["baseline"] = _usual_rate(words, projection)
    slots["action"] = words.say("district_rate", **slots)
    slots["expected"] = words.whole_number(projection.expected)
    if projection.change.low == projection.change.high == 0:
        return words.say("district.stuck", **slots)
    form = "open" if either_way else claims.direction(change.value.sign)
    return words.say(f"district.local_{form}", **slots)


def in_district(words: Words) -> Section | None:
    projection, district = words.at_scale.district, words.scenario.district
    if projection is None or district is None:
        return None
    is_whole_plan, is_priced = not words.at_scale.projection, projection.money.cost is not None
    given = words.first_given if is_whole_plan and not is_priced else words.slots["given"]
    cases = [words.say("readers_district") * district.by_reader]
    if (whole := words.at_scale.projection) and whole.is_set_by_spending:  # how much of it the district gets
        cases.append(words.say(f"district_spending.{'first' if whole.eligible is None else 'shared'}"))
    cases.append(_district_sentence(words, projection, given))
    if is_whole_plan and is_priced:
        sentences = [Sentence(_money(words, projection, words.first_given)), Sentence(joined(cases), 1)]
    elif is_priced:
        sentences = [Sentence(joined(cases), 1), Sentence(_money(words, projection, given), LATER)]
    else:
        sentences = [Sentence(joined([*cases, _money(words, projection, words.if_so)]), 1)]
    name = words.labels.short(district.name)
    key = "district_title.readers" if district.by_reader else "district_title.authors"
    return section(paragraph(*sentences), title=words.say(key, *when(district_named=name), district=name))
