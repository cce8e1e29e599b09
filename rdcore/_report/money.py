"""Money in words. Cost, avoided cost and net share one rounding unit, so the printed net subtracts."""

from dataclasses import dataclass
from decimal import Decimal

from rdcore._analysis.results import Money
from rdcore._report import claims, rounding
from rdcore._report.document import Section, joined, plain, section
from rdcore._report.figures import Axis, Lines, Point, Series, ticks
from rdcore._report.numerals import bracketed
from rdcore._report.rounding import Rounded, RoundedInterval, Span
from rdcore._report.situation import when
from rdcore._report.words import Words

_CENT = Decimal("0.01")


def cash(words: Words, amount: Decimal | float, *, exact: bool = False) -> str:
    """Without its sign, which the sentence gives in words."""
    size = abs(amount if isinstance(amount, Decimal) else rounding.decimal(amount))
    currency = words.labels.shown(words.results.scenario.currency, "¤")
    tags = when(
        code=currency[-1:].isalpha(),
        dollar=currency.endswith("$"),
        currency=currency,
        large=size >= 10**6 and not exact,
    )
    if "large" in tags:
        billions = size >= 10**9 and words.text.says_billions
        millions = words.text.number(size / 10 ** (9 if billions else 6))
        number = words.phrase("millions", *when(billions=billions, one=size == 10**6), n=millions)
    elif size % 1 and size % _CENT == 0:
        number = words.text.fixed(size.quantize(_CENT))
    else:
        number = words.text.number(size)
    return words.phrase("money", *tags, currency=currency, n=number).strip()


def _cash_span(words: Words, span: Span | None) -> str:
    if span is None:
        return ""
    low, high = sorted(abs(end.number) for end in span)
    return words.phrase("to", low=cash(words, low), high=cash(words, high))


def _is_clear_gain(words: Words) -> bool:
    """For a risk factor, the gain comes from removing a harm."""
    return words.finding.verdict == ("harm" if words.situation.exposure else "benefit")


def cost_per_case(words: Words, money: Money) -> tuple[str, str] | None:
    """The amount and its range, for a clear benefit alone."""
    found = money.cost_per_case
    if not _is_clear_gain(words) or not found or not (found.value and found.limits):
        return None
    printed = rounding.two_figures(found)
    return cash(words, printed.value.number), _cash_span(words, printed.span)


@dataclass(frozen=True, kw_only=True)
class Ledger:
    cost: Decimal
    avoided: Decimal
    net: RoundedInterval

    @property
    def subtracts(self) -> bool:
        return self.avoided - self.cost == self.net.value.number


def ledger(money: Money) -> Ledger | None:
    if money.cost is None or money.avoided is None or money.net is None:
        return None
    unit = rounding.unit_of(max(money.cost, abs(money.avoided.value), abs(money.net.value)))
    cost, avoided = (rounding.to_unit(each, unit) for each in (money.cost, money.avoided.value))
    net = avoided - cost
    units = [max(unit, rounding.unit_of(end)) for end in money.net.limits or ()]
    return Ledger(
        cost=cost or rounding.significant(money.cost),
        avoided=avoided or rounding.significant(money.avoided.value),
        net=rounding.with_limits(Rounded.of(net, money.net.value), money.net.limits, units, widen_zero=True),
    )


def _signed(words: Words, key: str, amount: Rounded) -> str:
    return words.say(
        f"{key}.{'even' if not amount.number else 'gain' if amount.number > 0 else 'loss'}",
        n=cash(words, amount.number),
    )


def _from_to(words: Words, key: str, span: Span, form: str = "from_to") -> str:
    return words.phrase(form, low=_signed(words, key, span[0]), high=_signed(words, key, span[1]))


def net_in_brief(words: Words, book: Ledger) -> str:
    span = book.net.span and _from_to(words, "net_end", book.net.span, "to")
    return plain(_signed(words, "net", book.net.value)) + bracketed(span or "")


def money_sentences(words: Words, money: Money) -> str:
    cost_only = ""
    if money.cost is not None:
        cost_only = words.say(
            "cost_only.priced" if money.cost else "cost_only.free",
            cost=cash(words, rounding.significant(money.cost)),
        )
    if (
        money.avoided is None
        or words.situation.no_events
        or not any(money.avoided.limits or [money.avoided.value])
    ):
        return cost_only
    price = cash(words, words.results.scenario.costs_per_case[words.finding.outcome] or 0, exact=True)
    book, worth = ledger(money), rounding.two_figures(money.avoided)
    avoided = book.avoided if book else worth.value.number
    slots = {"price": price, "cost_only": cost_only, "bracket": bracketed(_cash_span(words, worth.span))}
    slots["worth"] = words.say(
        "worth.lost" if avoided < 0 else "worth.gained", avoided=cash(words, avoided), price=price
    )
    is_open = not words.situation.is_clear and worth.span
    if book is None or money.net is None:
        from_to = _from_to(words, "worth_end", worth.span) if worth.span else ""
        sentences = [
            words.say("worth_only.open" if is_open else "worth_only.clear", from_to=from_to, **slots)
        ]
    else:
        slots["from_to"] = _from_to(words, "net_end", book.net.span) if book.net.span else ""
        slots |= {"net": _signed(words, "net", book.net.value), "net_span": words.say("net_span", **slots)}
        form = "inexact" if book.cost != rounding.decimal(money.cost or 0) else "exact"
        sentences = [
            words.say(
                "net_sentence.open" if is_open else f"net_sentence.{form}",
                cost=cash(words, book.cost),
                **slots,
            )
        ]
        if not is_open and book.net.span:
            sentences.append(
                words.say("net_range.uncertain" if money.net.holds_zero else "net_range.certain", **slots)
            )
        if not is_open and not book.subtracts:
            sentences.append(words.say("rounded"))
    if len(words.results.wording.outcome_words) > 1:
        sentences.append(words.say("one_outcome"))
    return joined(sentences)


def break_even(words: Words) -> str:
    needed, rates = words.finding.money.break_even, words.finding.risks
    if not needed:
        return ""
    fewer = not words.situation.wanted
    start = rates.program if words.situation.exposure else rates.program - words.finding.exact_difference
    impossible = needed > (start if fewer else 1 - start) and (
        fewer or not words.finding.kind.has_person_time
    )
    n = words.text.number(rounding.significant(needed * words.per))
    gap_cases = words.phrase("fewer_of" if fewer else "more_of", n=n, noun=words.slots["cases"])
    form = "prevents" if fewer and words.situation.shows_cause else "at"
    return words.say(
        "break_even.impossible" if impossible else f"break_even.{form}", n=n, gap_cases=gap_cases
    )


def _return(words: Words) -> str:
    back = words.finding.money.return_per_unit
    if back is None or words.situation.no_events:
        return ""
    printed = rounding.two_figures(back, _CENT)
    value, *ends = (
        cash(words, each.number) if each.number > 0 else words.say("nothing_back")
        for each in (printed.value, *(printed.span or ()))
    )
    if printed.value.number <= 0:
        return words.say("return_negative")
    span = words.phrase("to", low=ends[0], high=ends[1]) if ends else ""
    return words.say("return", one=cash(words, 1), n=value, bracket=bracketed(span))


def value_for_money(words: Words) -> Section | None:
    priced = cost_per_case(words, words.finding.money)
    return section(
        words.say("per_case", n=priced[0], bracket=bracketed(priced[1])) if priced else "",
        _return(words),
        break_even(words),
        fixed_cost(words),
        title=words.say("money_title"),
    )


def fixed_cost(words: Words) -> str:
    fixed = words.results.scenario.fixed_cost
    if not fixed or words.finding.money.cost is None:
        return ""
    return words.say("cost_fixed", fixed=cash(words, fixed, exact=True))


def net_chart(words: Words) -> Section | None:
    expected = words.finding.projection
    if expected is None or expected.money.net is None or words.situation.no_events:
        return None
    points = {}
    for each in (*words.finding.uptake_curve, expected):
        if (net := each.money.net) and (book := ledger(each.money)):
            text = f"{words.percent(each.uptake)}: {net_in_brief(words, book)}"
            points[each.uptake] = Point(x=each.uptake, y=net.value, limits=net.limits, text=text)
    net = expected.money.net
    form = "pays" if net.value > 0 else "loses"
    title = words.say("net_title.uncertain" if net.limits is None or net.holds_zero else f"net_title.{form}")
    title = words.say(
        f"net_title_given.{claims.footing(words.situation)}",
        title=title,
        lowered=title[0].lower() + title[1:],
    )
    heights = [end for point in points.values() for end in (point.y, *(point.limits or ()))]
    marker = Point(x=expected.uptake, y=net.value, text=words.percent(expected.uptake), label="above")
    chart = Lines(
        title=title,
        alt=f"{title}. {points[expected.uptake].text}.",
        x=Axis(title=words.say("uptake_axis"), ticks=ticks([1], lambda share: words.percent(float(share)))),
        y=Axis(
            title=words.say("net_axis"),
            ticks=ticks(heights, lambda amount: ("−" if amount < 0 else "") + cash(words, amount), most=4),
        ),
        series=(
            Series(label=words.say("middle_estimate"), points=tuple(points[x] for x in sorted(points))),
            Series(label="", points=(marker,)),
        ),
    )
    return section(chart)
