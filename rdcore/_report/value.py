"""Value for money: the cost of a case, the return, the break-even point and the present value."""

from dataclasses import replace

from rdcore._analysis.results import Projection
from rdcore._report import claims, fiscal, money, rounding
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Section, full_stop, joined, plain, section
from rdcore._report.figures import Axis, Lines, Point, Series, extent, ticks
from rdcore._report.words import Words


def _room_to_gain(words: Words) -> float | None:
    """The most that the rate could move in the wanted direction, where that is known and bounded."""
    finding, situation = words.finding, words.situation
    if finding.risks is None or (situation.wanted and finding.kind.has_person_time):
        return None
    start = finding.risks.program if situation.exposure else finding.risks.program - finding.exact_difference
    room, took_part = float(1 - start if situation.wanted else start), words.assumptions.took_part
    return min(room / float(took_part.gap), 1) if took_part else room  # participants may have all of it


def break_even(words: Words) -> str:
    needed, situation = words.at_scale.money.break_even, words.situation
    if not needed:
        return ""
    rounded, room = rounding.significant(needed * words.per), _room_to_gain(words)
    n = words.text.number(rounded)
    if rounded != rounding.decimal(needed * words.per):  # or 11 would seem enough where it takes 11.25
        n = words.say("about", n=n)
    gap_cases = words.phrase("more_of" if situation.wanted else "fewer_of", n=n, noun=words.slots["cases"])
    form = "prevents" if situation.shows_cause and not situation.wanted else "at"
    if not situation.is_fair:  # or the recorded gap beside it would seem to pay
        form = "unshown"
    if room is not None and needed > room:
        form = "impossible"
    whom = {"of_per": words.say("offer_per")} if words.finding.per_participant else {}
    return words.say(f"break_even.{form}", n=n, gap_cases=gap_cases, **whom)


def returned(words: Words, given: str) -> str:
    if words.at_scale.money.return_per_unit is None or words.situation.no_events:
        return ""
    if (found := money.return_per_unit(words)) is None:
        return words.say("return_negative", given=given)
    amount, span = found
    return words.say("return", given=given, one=words.cash(1), n=amount, bracket=words.bracket(span))


def _per_case(words: Words) -> str:
    priced = money.cost_per_case(words)
    return words.say("per_case", n=priced[0], bracket=words.bracket(priced[1])) if priced else ""


def prices(words: Words) -> str:
    said = []
    if words.cost_per_person is not None:
        said.append(words.say("price.person", price=words.price(words.cost_per_person)))
    if words.scenario.costs_per_case[words.finding.outcome] is not None:
        said.append(words.say("price.case", price=money.price_per_case(words)))
    return capitalized(words.text.listed(said)) + "." if said else ""


def cost_source(words: Words) -> str:
    """Where the costs came from, or that nobody has said. With no costs, nothing."""
    if not (prices(words) or words.has_overhead):
        return ""
    if source := words.labels.shown(words.branding.cost_source):
        return words.say("cost_source.given", text=full_stop(source))
    return words.say("cost_source.none")


def costs(words: Words) -> Section | None:
    """What page 1's money rests on, and the figures that it had no room for."""
    found, plan = words.at_scale.money, words.at_scale.plan
    overhead = money.one_time_cost(words, plan, is_detail=True) if plan else ""
    said = [prices(words), overhead, cost_source(words)]
    if money.return_per_unit(words):  # which took the third number's place
        said.append(_per_case(words))
    if words.situation.is_clear_gain and found.net and found.net.value > 0 and found.net.holds_zero:
        said.append(words.say("net_in_full", given=words.if_so, from_to=money.net_span(words, found.net)))
    return section(joined(said), title=words.say("costs_title"))


def discounting(words: Words) -> str:
    """That money is not discounted, with its present value beside it where a rate was given."""
    scenario, plan, said = words.scenario, words.at_scale.plan, [words.say("not_discounted")]
    if plan is None or (plan.money.cost is None and plan.money.avoided is None):
        return ""
    if scenario.discount_rate and ((scenario.years or 1) > 1 or scenario.lag):
        present, rate = plan.present_value, words.percent(scenario.discount_rate)
        if present.cost:
            said.append(words.say("present_value.cost", rate=rate, cost=words.cost_in_sentence(present.cost)))
        if money.has_worth(words, present) and present.cost is not None and present.net:
            net = money.net_result(words, present.cost, present.net)
            bracket = words.bracket(money.net_span(words, present.net))
            said.append(words.say("present_value.net", rate=rate, net=net, bracket=bracket))
    return plain(joined(said))


def value_for_money(words: Words) -> Section | None:
    per_case = _per_case(words)
    back = returned(words, words.if_so if per_case else words.slots["given"])
    discounted = discounting(words) if words.scenario.discount_rate else ""
    return section(per_case, back, break_even(words), discounted, title=words.say("money_title"))


def _net_points(words: Words, expected: Projection, *, by_last_year: bool = False) -> dict[float, Point]:
    points = {}
    for each in (*words.at_scale.uptake_curve, expected):
        counted = each.by_last_year if by_last_year else each.money
        if counted and (net := counted.net):
            text = f"{words.percent(each.uptake)}: {money.net_cell(words, counted)}"
            points[each.uptake] = Point(x=each.uptake, y=net.value, limits=net.limits, text=text)
    return dict(sorted(points.items()))


def _net_title(words: Words, marker: Point) -> str:
    low, high = marker.limits or (0, 0)
    form = "pays" if low > 0 else "loses" if high < 0 else "uncertain"
    title = words.say(f"net_title.{form}")
    if words.scenario.share_saved_later:
        title = words.say("net_title_later", title=title, last=fiscal.last_year(words))
    key = f"net_title_given.{claims.footing(words.situation)}"
    return words.say(key, title=title, lowered=title[0].lower() + title[1:])


def net_chart(words: Words) -> Section | None:
    """The net result at each uptake."""
    expected = words.at_scale.projection
    if expected is None or expected.money.net is None or words.situation.no_events:
        return None
    if words.scenario.spend is not None:  # then uptake is not what sets the size
        return None
    points = _net_points(words, expected)
    planned = points[expected.uptake]
    title = _net_title(words, planned)
    series = [Series(words.say("middle_estimate"), tuple(points.values()))]
    axis, alt = words.say("net_axis"), f"{title}. {planned.text}{words.slots['at_level']}."
    if sooner := _net_points(words, expected, by_last_year=True):
        last = fiscal.last_year(words)
        axis, label = capitalized(words.say("net_label_later", last=last)), words.say("net_by", last=last)
        alt += f" {label}, {sooner[expected.uptake].text}."
        line = tuple(replace(each, limits=None) for each in sooner.values())
        series.append(Series(label, line, style="dashed"))
    heights = extent(point for each in series for point in each.points)
    marker = Point(x=planned.x, y=planned.y, text=words.percent(planned.x), label="above")
    x = Axis(title=words.say("uptake_axis"), ticks=ticks([1], words.percent))
    y = Axis(title=axis, ticks=ticks(heights, words.signed, most=4))
    return section(Lines(title, alt, x, y, series=(*series, Series("", (marker,)))))
