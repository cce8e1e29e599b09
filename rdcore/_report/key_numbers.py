"""Key numbers: the three under the headline, and a roll-out's cost, avoided cost and net."""

import math
from dataclasses import replace

from rdcore._analysis.results import Interval, NumberNeededToTreat, Projection
from rdcore._report import claims, fiscal, money, rounding
from rdcore._report.catalogue import capitalized
from rdcore._report.document import KeyNumber, KeyNumbers, Section, section
from rdcore._report.scale import can_project, could_go_either_way, has_tile, rounded_change
from rdcore._report.words import Words

_FEW_PERSON_YEARS = 10


def tile(words: Words, value: str, label: str, span: str = "", *, is_supposed: bool = True) -> KeyNumber:
    """A number that `is_supposed` credits the program, so it has an "If" unless the design shows cause."""
    condition = words.say("condition") if is_supposed and not words.situation.shows_cause else ""
    span = span and words.say("range", span=span)
    return KeyNumber(value=value, label=label, span=span, condition=condition)


def nnt_value(words: Words, nnt: NumberNeededToTreat) -> str:
    """Whole people, rounded up. A few person-years need not be whole."""
    if words.finding.kind.has_person_time and nnt.unrounded < _FEW_PERSON_YEARS:
        return words.significant(nnt.unrounded)
    return words.text.number(nnt.value)


def nnt_span(words: Words, nnt: NumberNeededToTreat) -> str:
    """The limits in whole people, for an interval that does not hold zero."""
    if nnt.at_best is None or nnt.at_worst is None:
        return ""
    fewest, most = sorted(map(abs, (nnt.at_best, nnt.at_worst)))
    if words.finding.kind.has_person_time and nnt.unrounded < _FEW_PERSON_YEARS:
        span = rounding.two_figures(Interval(nnt.unrounded, fewest, most)).span or ()
        return words.from_to(*map(words.size, span))
    low, high = min(rounding.whole_people(fewest), nnt.value), max(rounding.whole_people(most), nnt.value)
    shown = math.floor(fewest * 10) / 10 if low == high else low  # whole people would leave no range
    return words.from_to(words.text.number(shown), words.text.number(high))


def nnt_sentence(words: Words) -> str:
    """Such as "That is one case prevented for every 17 served (13 to 23).", where the direction is known."""
    nnt, situation = words.finding.statistics.nnt, words.situation
    if nnt is None or nnt.through_infinity or not situation.has_direction:
        return ""
    key = f"needed.{claims.change(situation, situation.sign)}"
    one_case = words.say(f"one_case.{claims.direction(situation.sign)}")
    bracket = words.bracket(nnt_span(words, nnt))
    return words.say(key, one_case=one_case, n=nnt_value(words, nnt), bracket=bracket)


def _difference(words: Words) -> KeyNumber:
    difference, situation = words.difference, words.situation
    form = "unfair" if not situation.is_fair else "clusters" if situation.contested else "people"
    value = words.gap(difference.value) if difference.value.sign else words.say("no_gap")
    label, span = words.say(f"gap_label.{form}"), words.limits(difference, bare=True)
    number = tile(words, value, label, span, is_supposed=bool(words.finding.published))
    return number if situation.is_fair else replace(number, condition=words.say("as_recorded_only"))


def _other_view(words: Words) -> KeyNumber | None:
    """Where counting people turns the result round, that figure gets the same weight."""
    if not (words.situation.contested and words.finding.per_person):
        return None
    rounded = words.out_of(words.finding.per_person)
    label = words.say("gap_label.each_person")
    return tile(words, words.gap(rounded.value), label, words.limits(rounded), is_supposed=False)


def _rates(words: Words) -> KeyNumber | None:
    exact, risks = words.finding.risks, words.risks
    if exact is None or risks is None:
        return None
    if exact.before:
        p = words.plain_gap(exact.program - exact.before.program)
        c = words.plain_gap(exact.comparison - exact.before.comparison)
        form = "gap"
    else:
        p, c = (words.rate(each, bare=True) for each in risks)
        form = "cause" if words.situation.shows_cause and words.situation.is_clear else "gap"
    value = words.say(f"rates_value.{form}", p=p, c=c)
    label = words.say(f"rates_label.{form}", rates="" if words.has_percents else words.slots["of_per"] + ", ")
    return tile(words, value, label, is_supposed=bool(words.finding.published))


def _projected(words: Words) -> KeyNumber | None:
    projection = words.at_scale.projection
    if projection is None or not has_tile(words, projection):
        return None
    # Like the headline, it gives the events that come with a risk factor, and not the change without it.
    with_it = projection.change.scaled(-1 if words.situation.exposure else 1)
    events = rounded_change(words, replace(projection, change=with_it))
    served = words.whole_number(projection.served)
    if could_go_either_way(words, projection):
        return tile(words, words.span(events.span), words.say("projected_span_label", served=served))
    key = f"projected_label.{claims.change(words.situation, events.value.sign)}"
    label = words.say(key, noun=words.noun_for(events.value), served=served)
    return tile(words, words.size(events.value), label, words.limits(events, bare=True))


def _third(words: Words) -> KeyNumber | None:
    """The first that can be given of the return, the cost of a case, the number needed and the size."""
    finding, situation, nnt = words.finding, words.situation, words.finding.statistics.nnt
    if situation.is_clear_gain and (back := money.return_per_unit(words)):
        return tile(words, back[0], words.say("return_label", one=words.cash(1)), back[1])
    if priced := money.cost_per_case(words):
        return tile(words, priced[0], words.say(f"per_case_label.{claims.footing(situation)}"), priced[1])
    if nnt and not nnt.through_infinity and situation.has_direction:
        change = claims.change(situation, situation.sign)
        label = words.say(f"needed_label.{change}", n=nnt_value(words, nnt))
        return tile(words, words.say(f"needed_value.{change}"), label, nnt_span(words, nnt))
    if finding.published or (finding.kind.has_sizes and not finding.total):  # protection withholds it
        return None
    size = words.exactly(finding.total) if finding.total else words.say("unknown_size")
    return KeyNumber(value=size, label=words.say("studied_label"))


def _in_a_row(words: Words, *tiles: KeyNumber | None) -> Section | None:
    """A condition is said in full once, and then as "If so"."""
    numbers: list[KeyNumber] = []
    for number in filter(None, tiles):
        is_said = number.condition and any(each.condition == number.condition for each in numbers)
        numbers.append(replace(number, condition=words.say("if_so")) if is_said else number)
    return section(KeyNumbers(tuple(numbers))) if numbers else None


def key_numbers(words: Words) -> Section | None:
    second = _other_view(words) or _projected(words) or _rates(words)
    return _in_a_row(words, _difference(words), second, _third(words))


def money_tiles(words: Words, projection: Projection | None) -> tuple[KeyNumber, ...]:
    """The three, or the two that are known. A cost alone is left to its sentence."""
    if projection is None or not can_project(words, projection):
        return ()
    amount, avoided, net = projection.money.cost, projection.money.avoided, projection.money.net
    if amount is None or avoided is None or net is None or not money.has_worth(words, projection.money):
        return ()
    is_priced = words.cost_per_person is not None
    key = f"cost_label.{'one_time' if not is_priced else 'both' if projection.fixed_cost else 'served'}"
    if projection.yearly_cost:
        key = "cost_label_overhead.both" if is_priced else "cost_label_overhead.alone"
    served = words.whole_number(projection.served)
    cost = KeyNumber(value=words.cost(amount), label=words.say(key, served=served))

    span, either_way = money.net_ends(words, net), could_go_either_way(words, projection)
    label = words.say("net_label.span" if either_way else "net_label.value")
    if words.scenario.share_saved_later:
        label = words.say("net_label_later", last=fiscal.last_year(words))
    if either_way:  # even the direction is unknown, so the range stands in for the figure
        return cost, tile(words, capitalized(span), label)
    gross = words.cash(money.as_printed(amount, avoided.scaled(1, -amount))[0])
    name = words.say("worth_label.lost" if avoided.value < 0 else "worth_label.gained")
    worth = tile(words, gross, name, words.cash_span(rounding.two_figures(avoided).span))
    left = capitalized(money.net_result(words, amount, net, "net_cell"))
    return cost, worth, tile(words, left, label, span)


def money_numbers(words: Words) -> Section | None:
    return _in_a_row(words, *money_tiles(words, words.at_scale.projection))
