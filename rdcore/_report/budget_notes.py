"""What it would take for a budget to break even, and what the budget assumes."""

import math
from collections.abc import Iterator

from rdcore._analysis.results import Budget
from rdcore._report import budget as tables
from rdcore._report import fiscal, money, rounding, value
from rdcore._report.catalogue import when
from rdcore._report.document import Section, joined, section
from rdcore._report.words import Words


def payback(words: Words, budget: Budget) -> str:
    """The year in which savings so far cover the cost so far, with what the range allows."""
    net = budget.total.net
    if len(budget.years) == 1 or net is None or tables.is_open(words):
        return ""
    at, at_worst, at_best = map(budget.pays_back_in, ("value", "low", "high"))
    if at is None:
        claim = "never" if at_best is None else "only_at_best"
    elif at_worst is None:
        claim = "maybe" if net.limits else "no_range"
    else:
        claim = "same" if at_best == at_worst else "sure"
    year, worst = fiscal.year_name(words, at or 0), fiscal.year_name(words, at_worst or 0)
    return words.say(f"payback.{claim}", year=year, last=fiscal.last_year(words), worst=worst)


def _price_needed(words: Words) -> str:
    found = words.at_scale.money.break_even_price
    if not (found and money.cost_per_case(words) and math.isfinite(found.high)):
        return ""
    rounded = rounding.two_figures(found)
    bracket = words.bracket(words.cash_span(rounded.span))
    return words.say("price_needed", n=words.cash(rounded.value.number), bracket=bracket)


def _breaking_even(words: Words, budget: Budget) -> str:
    if not words.situation.is_fair:
        return joined([words.say("no_fair_projection"), value.break_even(words)])
    if not tables.has_cases(words):
        return ""
    needed = [value.break_even(words), _price_needed(words)]
    if (chances := words.finding.statistics.chances) and chances.pays is not None:
        needed.append(words.say("chance_exceeds", chance=words.chance(chances.pays)))
    counts_later = any(needed) and words.scenario.share_saved_later
    later = words.say("counts_later", last=fiscal.last_year(words)) if counts_later else ""
    year = payback(words, budget) if tables.has_worth(words) else ""
    is_supposed = (year or needed[1]) and not words.situation.shows_cause
    return joined([words.say("notes_suppose") if is_supposed else "", year, *needed, later])


def _assumptions(words: Words) -> Iterator[str]:
    scenario, finding, at_scale = words.scenario, words.finding, words.at_scale
    if at_scale.projection and scenario.budget_settings:
        price = words.price(words.cost_per_person)
        yield words.say("assumes.size", served=words.whole_number(at_scale.projection.full_size), price=price)
    if used := scenario.ramp[: scenario.years or 1]:
        shares = words.text.listed([words.percent(each) for each in used])
        yield words.say("assumes.ramp", *when(one=len(used) == 1), names=shares)
    if used != scenario.ramp:
        yield words.say("assumes.ramp_cut")
    if (scenario.spend is not None or scenario.options) and words.has_overhead:
        yield words.say("assumes.on_top")

    if (per_case := scenario.costs_per_case[finding.outcome]) is None:
        yield words.say("assumes.no_price")
    else:
        form, share = "all" if scenario.cashable == 1 else "part", words.percent(scenario.cashable)
        yield words.say(f"assumes.cashable.{form}", share=share, price=words.price(per_case))
        form = "some" if scenario.lag else "none"
        yield words.say(f"assumes.lag.{form}", *when(one=scenario.lag == 1), n=str(scenario.lag))
        if len(words.results.wording.outcome_words) > 1:
            yield words.say("one_outcome")

    took_part = words.assumptions.took_part
    plans = filter(None, [at_scale.projection, *(each.projection for each in at_scale.options)])
    if took_part and any(each.uptake > took_part.program for each in plans):
        yield words.say("offer_roll_outs", p=words.percent(took_part.program))
    yield words.say("assumes.money")
    if finding.verdict:
        yield words.say("limit_range.published" if finding.published else "limit_range.money")


def notes(words: Words, budget: Budget | None, *, of_options: bool = False) -> Section | None:
    """Options can be costed where the plan itself has no budget."""
    if not (budget or (of_options and tables.has_options(words))):
        return None
    breaking_even = _breaking_even(words, budget) if budget else ""
    return section(breaking_even, joined(_assumptions(words)), title=words.say("budget_notes_title"))
