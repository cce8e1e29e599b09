"""What the manager is told about a one-pager and district pages. None of it is printed on them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Literal

from rdcore._analysis.districts import Districts
from rdcore._analysis.results import Projection
from rdcore._errors import listed, quoted
from rdcore._report import money, rounding, scale
from rdcore._report.district_page import name_of
from rdcore._report.words import Words, words_for

_TOLERANCE = 0.1
_Named = Sequence[tuple[str, Projection]]
Loss = Literal["picture", "cautions", "own_words"]

_MOST_NAMES = 6
_LOSSES: dict[Loss, str] = {
    "picture": "the picture was left out",
    "cautions": "the lesser cautions were left out",
    "own_words": "some of your own wording was cut short, at “[…]”, or left out",
}


def losses_notice(losses: Iterable[Loss]) -> list[str]:
    lost = set(losses)
    said = [text for loss, text in _LOSSES.items() if loss in lost]
    return [f"To fit one page, {'; '.join(said)}. Shorter wording makes room."] if said else []


def stand_in_notices(replaced: Iterable[tuple[str, str]]) -> list[str]:
    return [
        f"The brief's font cannot print {quoted(label)}; it appears as {quoted(shown)}."
        for label, shown in replaced
    ]


def _people(words: Words, districts: Districts) -> Iterator[str]:
    listed, planned, spend = districts.people, districts.planned_people, words.scenario.spend
    if planned is not None and listed != planned:
        than = "more" if listed > planned else "fewer"
        yield (
            f"The districts have {listed:,} eligible people in all, {than} than the plan's {planned:,}. "
            "Check that both count the same people."
        )
    if spend and listed > (planned or 0):
        yield (
            f"The list is taken as the whole area, so all {words.price(spend)} a year is shared "
            f"among its {listed:,} eligible people. If the plan covers more, list the other districts or "
            "enter the whole area's eligible people in the plan."
        )


def _in_cases(change: float) -> str:
    size = rounding.significant(abs(change), 2) if abs(change) >= 10 else round(abs(change))
    return f"about {size:,.0f} {'fewer' if change < 0 else 'more'}"


def _cases(plan: Projection, places: _Named) -> Iterator[str]:
    total, whole = math.fsum(each.change.value for _, each in places), plan.change.value
    if abs(total - whole) > _TOLERANCE * abs(whole) and _in_cases(total) != _in_cases(whole):
        has_rates = any(each.usual_rate is not None for _, each in places)
        yield (
            f"The districts' cases add up to {_in_cases(total)}, against {_in_cases(whole)} in the whole "
            f"plan. Each page goes by its district's own eligible people{' and usual rate' * has_rates}."
        )


def _savings(words: Words, plan: Projection, places: _Named) -> Iterator[str]:
    name, best = max(places, key=lambda each: each[1].money.net.value if each[1].money.net else 0.0)
    own, overall = best.money.net, plan.money.net
    if not (own and overall and own.value > max(overall.value, 0)):
        return
    there = money.net_result(words, best.money.cost or 0, own, "net_cell")
    whole = money.net_result(words, plan.money.cost or 0, overall, "net_cell")
    reasons = {
        "it serves more people": best.served > plan.served,
        "its usual rate gives a larger gain for each person": (
            best.usual_rate is not None and best.gain.value * plan.served > plan.gain.value * best.served
        ),
        "it bears none of the plan's fixed costs": plan.has_overhead,
    }
    why = ", and ".join(text for text, holds in reasons.items() if holds)
    said = f"{quoted(name)} alone does better than the whole plan ({there}, against {whole})"
    if there != whole:
        yield f"{said}: {why}." if why else f"{said}."


def _against_plan(districts: Districts) -> list[str]:
    """Where district pages could seem to contradict the plan."""
    words = words_for(districts.plan, "en")  # like every note for the manager, whatever the pages' language
    notes, plan = list(_people(words, districts)), words.at_scale.projection
    places = [
        (name_of(words, each.place), found)
        for each in districts.pages
        if (found := each.results.headline.at_scale.district) and scale.can_project(words, found)
    ]
    if plan and places and scale.can_project(words, plan):
        notes += _cases(plan, places)
        if not scale.could_go_either_way(words, plan):  # or no page has a single net figure
            notes += _savings(words, plan, places)
    return notes


def district_notices(districts: Districts) -> list[str]:
    """Which districts have no page of their own, or no figure, and where the pages differ from the plan."""
    notes, pages, names = [], districts.pages, partial(listed, limit=_MOST_NAMES)
    if hidden := districts.hidden:
        shared = " The combined groups share one page." if pages[-1].place.merged else ""
        notes.append(f"To protect small counts, these have no page of their own: {names(hidden)}.{shared}")
    if too_few := districts.too_few:
        notes.append(f"These have too few eligible people to publish, and no page: {names(too_few)}.")
    if unsized := districts.unsized:
        notes.append(f"Groups with no name or no number of eligible people have no page: {unsized:,}.")
    refused = [
        each.place.district.name or "Other groups"
        for each in pages
        if (projection := each.results.headline.at_scale.district) and projection.refusal
    ]
    if refused:
        notes.append(f"No figure can be given for {names(refused)}. Each page says why.")
    return [*notes, *_against_plan(districts)]
