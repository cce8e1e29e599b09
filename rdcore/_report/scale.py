"""Projections in words: the roll-out, and one district."""

import math

from rdcore._analysis.results import Projection
from rdcore._report import claims, money, published, rounding, value
from rdcore._report.cash import cash
from rdcore._report.document import LATER, Section, Sentence, joined, paragraph, section
from rdcore._report.rounding import RoundedInterval
from rdcore._report.situation import when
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


def action(words: Words, projection: Projection) -> str:
    return words.say("action", served=words.whole_number(projection.served))


def uptake_of(words: Words, projection: Projection) -> str:
    """A typed uptake exactly, and one that follows from spending as a whole percent."""
    is_typed = projection.uptake == words.results.scenario.uptake
    return (words.percent if is_typed else words.whole_percent)(projection.uptake)


def _slots(words: Words, change: RoundedInterval) -> dict[str, str]:
    return {
        "n": words.about(change.value),
        "noun": words.noun_for(change.value),
        "amount": words.cases(change.value, about=True),
        "gap_cases": words.gap(change.value, about=True, noun=True),
        "middle": words.gap(change.value, about=True),
        "from_to": words.span(change.span, key="from_to", noun=True),
        "bracket": words.bracket(words.span(change.span, bare=True) if change.span else ""),
    }


def _budgeted_reach(words: Words, projection: Projection) -> str:
    """Who is served, where spending or a ramp-up has a say in it."""
    scenario = words.results.scenario
    price = scenario.costs_per_person.programs[words.finding.program]
    slots = {
        "n": words.whole_number(projection.full_size),
        "amount": cash(words, scenario.spend or 0, exact=True),
        "price": cash(words, price or 0, exact=True),
        "uptake": words.percent(scenario.uptake),
        "eligible": words.exactly(projection.eligible or 0),
    }
    extra = "_before_fixed" if projection.fixed_cost or projection.yearly_cost else ""
    forms = [f"spending{extra}" if projection.is_set_by_spending else "people"]
    if scenario.spend is not None and not projection.is_set_by_spending:
        forms.append(f"unspent{extra}")
    forms += when(ramped=scenario.is_ramped)
    return joined(words.say(f"plan_size.{form}", **slots) for form in forms)


def _reach(words: Words, projection: Projection) -> str:
    """Who is served. Left out where the projection's own sentence says it all."""
    if not can_project(words, projection) or projection.uptake == 1:
        return ""
    return words.say(
        "reach",
        uptake=words.percent(projection.uptake),
        eligible=words.exactly(projection.eligible or 0),
        served=words.whole_number(projection.served),
    )


def _usual_rate(words: Words, projection: Projection) -> str:
    """A typed rate exactly, and one that was worked out to three figures."""
    district, rate = words.results.scenario.district, (projection.usual_rate or 0) * words.per
    if district and district.usual_rate is not None and rate == round(rate, 4):
        return words.exactly(rate)
    return words.text.number(rounding.significant(rate, 3))


def why_no_projection(words: Words, projection: Projection) -> str:
    if not projection.served:
        return words.say("nobody")
    if projection.refusal == "unfair":
        return joined([words.say("no_fair_projection"), value.break_even(words)])
    if words.situation.no_events:
        return words.say("no_projection")
    if projection.refusal == "hidden":
        return words.say("hidden_group")
    if projection.refusal == "larger":
        return words.say("larger_than_plan")
    if projection.usual_rate is None and projection.offered is not None:
        return words.say(f"offer_passes.{projection.refusal}", uptake=uptake_of(words, projection))
    if projection.usual_rate is None:
        return words.say("passes.any_rate")
    return words.say(f"passes.{projection.refusal}", baseline=_usual_rate(words, projection))


def _worth(words: Words, projection: Projection, given: str, action: str = "") -> str:
    if not (can_project(words, projection) and money.has_worth(words, projection.money)):
        return ""
    either_way = could_go_either_way(words, projection)
    worth = money.worth_sentences(words, projection.money, given, either_way=either_way, action=action)
    payers = (
        money.payers_who_lose(words)
        if projection is words.finding.at_scale.projection and not either_way
        else ""
    )
    return joined([worth, money.arriving_later(words, projection, either_way=either_way), payers])


def _money(words: Words, projection: Projection, given: str) -> str:
    """The cost and what comes back, in sentences that need no other before them where there is a cost."""
    is_empty = not (projection.served or projection.fixed_cost or projection.yearly_cost)
    if is_empty or projection.refusal == "larger":
        return ""
    serving = action(words, projection)
    if words.situation.shows_cause and can_project(words, projection):
        # The effect is not supposed, and so can share a sentence with the cost.
        worth = _worth(words, projection, "", serving)
        if worth and not could_go_either_way(words, projection):
            return joined([worth, money.one_time_cost(words, projection)])
        return joined([money.cost_sentence(words, projection, serving), worth])
    # The cost is no supposition, so it comes before the "If".
    return joined([money.cost_sentence(words, projection, serving), _worth(words, projection, given)])


def _cases(words: Words, projection: Projection, given: str, action: str) -> str:
    if not can_project(words, projection):
        return why_no_projection(words, projection)
    if is_under_one(projection):
        return words.say("under_one", given=given, action=action)
    change, situation = rounded_change(words, projection), words.situation
    claim = claims.projection(situation, change.value.sign, either_way=could_go_either_way(words, projection))
    return words.say(f"projection.{claim}", given=given, action=action, **_slots(words, change))


def _unused_settings(words: Words) -> Sentence:
    """Why the budget's settings give no budget, so that none is ignored in silence."""
    scenario, finding = words.results.scenario, words.finding
    has_budget = finding.at_scale.budget or any(each.budget for each in finding.at_scale.options)
    needs_price = scenario.spend is not None or scenario.options
    if needs_price and not scenario.costs_per_person.programs[finding.program]:
        return Sentence(words.say("spending_unpriced"), 2)
    return Sentence(words.say("no_budget") if scenario.budget_settings and not has_budget else "", LATER)


def _without_size(words: Words) -> Section | None:
    scenario, cost = words.results.scenario, ""
    if scenario.yearly_cost:
        cost = words.say("overhead.without_size", terms=money.overhead_terms(words))
    elif scenario.fixed_cost:
        cost = words.say("one_time.without_size", fixed=cash(words, scenario.fixed_cost, exact=True))
    sentences = Sentence("" if words.finding.at_scale.district else cost), _unused_settings(words)
    return section(paragraph(*sentences), title=words.say("scale_title"))


def has_tile(words: Words, projection: Projection) -> bool:
    """Whether page 1 has the cases as its second number."""
    situation = words.situation
    lost_its_range = situation.kind.has_range and situation.verdict is None
    is_odd = situation.contested or lost_its_range or is_under_one(projection)
    return can_project(words, projection) and not is_odd


def at_scale(words: Words) -> Section | None:
    """Where costs are given, the total cost and the net stay on page 1, whatever else must move."""
    projection = words.finding.at_scale.projection
    if projection is None:
        return None if words.situation.wanted is None else _without_size(words)
    serving, is_in_tile = action(words, projection), has_tile(words, projection)
    has_net = projection.money.net is not None and money.has_worth(words, projection.money)
    if has_net and is_in_tile:
        said = [Sentence(_money(words, projection, words.first_given))]
    else:
        cases = [
            _cases(words, projection, words.first_given, serving),
            _worth(words, projection, words.if_so),
        ]
        said = [
            Sentence(money.cost_sentence(words, projection, serving)),
            Sentence(joined(cases), 2 * is_in_tile),
        ]
    return section(paragraph(*said, _unused_settings(words)), title=words.say("scale_title"))


def reach(words: Words) -> Section | None:
    """How the plan comes to its size."""
    projection, scenario = words.finding.at_scale.projection, words.results.scenario
    if projection is None:
        return None
    describe = _budgeted_reach if scenario.spend is not None or scenario.is_ramped else _reach
    return section(describe(words, projection), title=words.say("reach_title"))


def _assumption(words: Words, projection: Projection, sign: int) -> str:
    """What a place's figure takes for granted."""
    if words.finding.published:
        return published.assumption(words, words.finding.published, projection)
    form: str = projection.basis
    if form == "risk_ratio" and claims.change(words.situation, sign) == "prevented":
        form = "cuts"
    return words.say(f"assumption.{form}")


def _district_sentence(words: Words, projection: Projection, given: str) -> str:
    if not can_project(words, projection):
        return why_no_projection(words, projection)
    change, either_way = rounded_change(words, projection), could_go_either_way(words, projection)
    slots = _slots(words, change) | {"action": action(words, projection), "given": given}
    slots["assumption"] = _assumption(words, projection, change.value.sign)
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


def _spending_there(words: Words) -> str:
    """How much of the spending a district is taken to get."""
    whole = words.finding.at_scale.projection
    if whole is None or not whole.is_set_by_spending:
        return ""
    return words.say("district_spending.first" if whole.eligible is None else "district_spending.shared")


def in_district(words: Words) -> Section | None:
    projection, district = words.finding.at_scale.district, words.results.scenario.district
    if projection is None or district is None:
        return None
    is_whole_plan, is_priced = not words.finding.at_scale.projection, projection.money.cost is not None
    given = words.first_given if is_whole_plan and not is_priced else words.slots["given"]
    cases = [
        words.say("readers_district") * district.by_reader,
        _spending_there(words),
        _district_sentence(words, projection, given),
    ]
    if is_whole_plan and is_priced:
        sentences = [Sentence(_money(words, projection, words.first_given)), Sentence(joined(cases), 1)]
    elif is_priced:
        sentences = [Sentence(joined(cases), 1), Sentence(_money(words, projection, given), LATER)]
    else:
        sentences = [Sentence(joined([*cases, _money(words, projection, words.if_so)]), 1)]
    name = words.labels.brief(words.labels.shown(district.name))
    key = "district_title.readers" if district.by_reader else "district_title.authors"
    return section(paragraph(*sentences), title=words.say(key, *when(district_named=name), district=name))
