"""Cost, avoided cost and net, in sentences. Money is as it would stand in budgets, not discounted."""

import math
import re
from decimal import Decimal

from rdcore._analysis.results import Interval, Money, Projection
from rdcore._report import fiscal, rounding
from rdcore._report.catalogue import when
from rdcore._report.document import bracketed, joined
from rdcore._report.rounding import CENT, Rounded
from rdcore._report.words import MOST_NAMED, Words

_BREAK_EVEN_WITHIN = 0.02  # of the cost
_SPOKEN_WITH_A_VOWEL = re.compile(r"\W*(8|1[18](?!\d))")  # "an $8 million saving"


def return_per_unit(words: Words) -> tuple[str, str] | None:
    """What each dollar brings back and its range, where the middle estimate is above nothing."""
    back = words.at_scale.money.return_per_unit
    if back is None or (rounded := rounding.two_figures(back, CENT)).value.number <= 0:
        return None
    value, *ends = (
        words.cash(each.number, cents=each.number < 10) if each.number > 0 else words.say("nothing_back")
        for each in (rounded.value, *(rounded.span or ()))
    )
    return value, words.from_to(*ends) if ends else ""


def cost_per_case(words: Words) -> tuple[str, str] | None:
    """The amount and its range, for a clear gain alone."""
    found = words.at_scale.money.cost_per_case
    if not (words.situation.is_clear_gain and found and found.value and math.isfinite(found.high)):
        return None
    rounded = rounding.two_figures(found)
    return words.cash(rounded.value.number), words.cash_span(rounded.span)


def _signed(words: Words, key: str, amount: Rounded) -> str:
    form = {1: "gain", 0: "even", -1: "loss"}[amount.sign]
    size = words.cash(amount.number)
    return words.say(f"{key}.{form}", *when(vowel=_SPOKEN_WITH_A_VOWEL.match(size)), n=size)


def _breaks_even(cost: float, net: Interval) -> bool:
    return abs(net.value) < _BREAK_EVEN_WITHIN * cost


def as_printed(cost: float, net: Interval) -> tuple[Decimal, Decimal]:
    """The avoided cost and the net. Each gets a third figure where two would visibly not subtract."""
    usual, span = rounding.two_figures(net)
    finer = rounding.significant(net.value, 3)
    is_in_range = span is None or span[0].number <= finer <= span[1].number
    nets = [usual.number, finer] if is_in_range else [usual.number]
    pairs = [(rounding.significant(cost + net.value, figures), each) for each in nets for figures in (2, 3)]
    misses = {pair: abs(pair[0] - rounding.cost(cost) - pair[1]) for pair in pairs}
    return next((pair for pair in pairs if not misses[pair]), min(pairs[:2], key=misses.__getitem__))


def net_result(words: Words, cost: float, net: Interval, key: str = "net") -> str:
    """Such as "a net saving of about $5.1 million"."""
    if _breaks_even(cost, net):
        return words.say(f"{key}.even")
    return _signed(words, key, Rounded.of(as_printed(cost, net)[1], net.value))


def net_span(words: Words, net: Interval, key: str = "net_end", form: str = "from_to") -> str:
    """Such as "from a $1.2 million net cost to a $12 million saving", or "" with no range."""
    ends = [_signed(words, key, end) for end in rounding.two_figures(net).span or ()]
    return words.phrase(form, low=ends[0], high=ends[1]) if ends else ""


def net_ends(words: Words, net: Interval) -> str:
    """The same, short enough for a table."""
    return net_span(words, net, "net_cell", "to")


def net_cell(words: Words, money: Money) -> str:
    """The net result and its range, short enough for a table."""
    if money.cost is None or money.net is None:
        return ""
    value, span = net_result(words, money.cost, money.net, "net_cell"), net_ends(words, money.net)
    return value + bracketed(span) if money.net.low < money.net.high else value


def overhead(words: Words, form: str) -> str:
    """A sentence on the yearly cost, the one-time cost, or both."""
    fixed, yearly = words.scenario.fixed_cost, words.scenario.yearly_cost
    if not yearly:
        return words.say(f"one_time.{form}", fixed=words.price(fixed)) if fixed else ""
    key = "overhead.both" if fixed else "overhead.yearly"
    terms = words.say(key, fixed=words.price(fixed), amount=words.price(yearly))
    return words.say(f"overhead.{form}", terms=terms)


def one_time_cost(words: Words, projection: Projection, *, is_detail: bool = False) -> str:
    """What the cost leaves out, which page 1 must say; or as a detail, what it includes."""
    borne = "alone" if words.cost_per_person is None else "included"
    form = borne if projection.has_overhead else "left_out"
    is_said = projection.money.cost is not None and (form == "included") == is_detail
    return overhead(words, form) if is_said else ""


def action(words: Words, projection: Projection) -> str:
    return words.say("action", served=words.whole_number(projection.served))


def cost_sentence(words: Words, projection: Projection) -> str:
    """The program's own cost, which depends on no finding and so never follows an "If"."""
    cost, acting = projection.money.cost, action(words, projection)
    if cost is None:
        return ""
    if not cost:
        return words.say("cost_only.free", action=acting)
    sentence = words.say("cost_only.priced", action=acting, cost=words.cost_in_sentence(cost))
    return joined([sentence, one_time_cost(words, projection)])


def has_worth(words: Words, money: Money) -> bool:
    """Whether there is anything to say of what the change in cases is worth."""
    return money.avoided is not None and any(money.avoided.ends) and not words.situation.no_events


def price_per_case(words: Words) -> str:
    """What one case counts for: its cost, or the part of that which leaves a budget."""
    scenario, outcome = words.scenario, words.finding.outcome
    price = words.price(scenario.costs_per_case[outcome])
    if scenario.cashable == 1:
        return price
    part = words.price(scenario.saving_per_case(outcome))
    return words.say("cashable_price", n=part, share=words.percent(scenario.cashable), price=price)


def _worth(words: Words, avoided: Decimal) -> str:
    """Such as "avoid about $23 million"."""
    return words.say("worth.lost" if avoided < 0 else "worth.gained", avoided=words.cash(avoided))


def _worth_alone(words: Words, avoided: Interval, given: str, *, either_way: bool) -> str:
    value, span = rounding.two_figures(avoided)
    slots = {"given": given, "price": price_per_case(words)}
    if either_way and span:
        return words.say("worth_only.open", from_to=net_span(words, avoided, "worth_end"), **slots)
    bracket = words.bracket(words.cash_span(span))
    return words.say("worth_only.clear", worth=_worth(words, value.number), bracket=bracket, **slots)


def _doubt(words: Words, net: Interval) -> str:
    """That the net could go the other way. Beside a saving, the worse end says the most."""
    span = rounding.two_figures(net).span
    if span is None or not net.holds_zero:
        return ""
    form = "loss_uncertain" if net.value < 0 else "uncertain"
    worst = _signed(words, "net_end", span[0])
    return words.say(f"net_range.{form}", from_to=net_span(words, net), worst=worst)


def worth_sentences(
    words: Words, projection: Projection, given: str, *, either_way: bool, with_cost: bool
) -> str:
    """What the change in cases is worth, and the net result. `with_cost` says the cost too."""
    cost, avoided, net = projection.money.cost, projection.money.avoided, projection.money.net
    assert avoided is not None
    if cost is None or net is None:
        return _worth_alone(words, avoided, given, either_way=either_way)
    if either_way:
        return words.say("net_span", given=given, from_to=net_span(words, net))
    gross, left = as_printed(cost, net)
    subtracts = gross - rounding.cost(cost) == left or _breaks_even(cost, net)
    span = "" if net.holds_zero else words.cash_span(rounding.two_figures(net).span)
    asides = span and words.say("range", span=span), "" if subtracts else words.say("rounded")
    sentence = words.say(
        "net_sentence.with_cost" if with_cost else "net_sentence.after_cost",
        given=given,
        action=action(words, projection),
        cost=words.cost_in_sentence(cost),
        worth=_worth(words, gross),
        net=net_result(words, cost, net),
        rounded=bracketed("; ".join(filter(None, asides))),
    )
    return joined([sentence, _doubt(words, net)])


def payers_who_lose(words: Words) -> str:
    """A saving overall can still be a cost to the very budget that the committee votes on."""
    whole = words.at_scale.budget and words.at_scale.budget.all_told
    if not (whole and whole.net and whole.net.value > 0) or _breaks_even(whole.cost, whole.net):
        return ""
    lines = {payer.name: whole.borne_by(payer) for payer in words.scenario.payers}
    losses = {name: own.net for name, own in lines.items() if own.net and own.net.value < 0}
    losers = (name for name, net in losses.items() if not _breaks_even(lines[name].cost, net))
    names = list(map(words.labels.shown, losers))
    return words.say("payers_who_lose", names=words.names(names, MOST_NAMED)) if names else ""


def arriving_later(words: Words, projection: Projection, *, either_way: bool) -> str:
    """The net result within the plan's own years, where some savings fall after them."""
    sooner, last = projection.by_last_year, fiscal.last_year(words)
    share = words.scenario.share_saved_later
    if sooner is None:
        return ""
    if share == 1:
        return words.say("all_savings_later", last=last)
    if sooner.cost is None or sooner.net is None:
        return words.say("worth_arrives_later", share=words.whole_percent(share), last=last)
    if either_way:
        return words.say("arrives_later_open", last=last, from_to=net_span(words, sooner.net))
    net, bracket = net_result(words, sooner.cost, sooner.net), words.bracket(net_ends(words, sooner.net))
    return words.say("arrives_later", last=last, net=net, bracket=bracket)
