"""One district's results → the Document of its page."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import replace

from rdcore._analysis.districts import DistrictResults, Place
from rdcore._analysis.results import Projection
from rdcore._report import (
    grade,
    headline,
    masthead,
    money_numbers,
    offer,
    pictures,
    published,
    scale,
    trust,
    value,
)
from rdcore._report.cash import cash
from rdcore._report.catalogue import catalogue
from rdcore._report.document import (
    ALWAYS,
    LATER,
    Document,
    Headline,
    KeyNumber,
    KeyNumbers,
    Section,
    Sentence,
    paragraph,
    section,
    with_ids,
)
from rdcore._report.edition import Edition, notice
from rdcore._report.key_numbers import condition, range_label
from rdcore._report.words import Words, words_for


def name_of(words: Words, place: Place) -> str:
    """The place's name, before any stand-in. A bare number would not read as one."""
    if place.merged:
        return words.labels.group(replace(place.merged.group, members=place.members))
    name = place.district.name
    return words.say("place_name", n=name) if name.isdecimal() else name


def name_of_all(language: str) -> str:
    return catalogue(language).say("all_places")


def _has_figure(words: Words, projection: Projection) -> bool:
    is_stuck = projection.change.low == projection.change.high == 0
    return scale.can_project(words, projection) and not is_stuck


def _lead(words: Words, projection: Projection, name: str) -> str:
    if not _has_figure(words, projection):
        return words.say("place_lead.none", district=name)
    change = scale.rounded_change(words, projection)
    form = "open" if scale.could_go_either_way(words, projection) else "clear"
    return words.say(
        "place_lead.under_one" if scale.is_under_one(projection) else f"place_lead.{form}",
        given=words.given_in_full,
        district=name,
        action=words.say("place_action", served=words.whole_number(projection.served)),
        gap_cases=words.gap(change.value, about=True, noun=True),
        bracket=words.bracket(words.span(change.span, bare=True) if change.span else ""),
        from_to=words.span(change.span, key="from_to", noun=True),
    )


def _change(words: Words, projection: Projection) -> KeyNumber:
    change, label = scale.rounded_change(words, projection), words.say("place_change")
    if scale.could_go_either_way(words, projection):
        return KeyNumber(value=words.span(change.span), label=label, condition=condition(words))
    span = range_label(words, words.span(change.span, bare=True) if change.span else "")
    return KeyNumber(value=words.gap(change.value), label=label, span=span, condition=condition(words))


def _money(words: Words, projection: Projection) -> tuple[KeyNumber, ...]:
    """The cost and the net, as a whole roll-out's are given."""
    if not (numbers := money_numbers.numbers_for(words, projection)):
        return ()
    cost, net, scenario = numbers[0], numbers[-1], words.results.scenario
    if (scenario.fixed_cost or scenario.yearly_cost) and not (
        projection.fixed_cost or projection.yearly_cost
    ):
        net = replace(net, label=words.say("place_net", text=net.label))
    return cost, replace(net, condition=condition(words))


def _numbers(words: Words, projection: Projection) -> Section | None:
    people = (
        KeyNumber(value=words.exactly(projection.eligible or 0), label=words.say("place_eligible")),
        KeyNumber(value=words.whole_number(projection.served), label=words.say("place_served")),
    )
    if not _has_figure(words, projection) or scale.is_under_one(projection):
        return section(KeyNumbers(people))
    change, money = _change(words, projection), _money(words, projection)
    return section(KeyNumbers((change, *money) if money else (*people, change)))


def _sentences(part: Section | None) -> list[Sentence]:
    return part.sentences if part else []


def _reach(words: Words, projection: Projection, shares_spending: bool) -> Iterator[str]:
    scenario, eligible = words.results.scenario, words.exactly(projection.eligible or 0)
    if shares_spending:
        yield words.say(
            "place_reach.spending",
            amount=cash(words, scenario.spend or 0, exact=True),
            eligible=eligible,
            total=words.exactly(scenario.population or 0),
            n=words.whole_number(projection.full_size),
        )
    else:
        form = "all" if projection.uptake == 1 else "some"
        yield words.say(f"place_reach.{form}", uptake=words.percent(projection.uptake), eligible=eligible)
    if scenario.is_ramped:
        yield words.say("plan_size.ramped")


def _basis(words: Words, projection: Projection, shares_spending: bool) -> Section | None:
    """How the figure was reached, and what it assumes. None of it may give way."""
    texts = [
        *_reach(words, projection, shares_spending),
        *(each.text for each in _sentences(scale.in_district(words))),
        value.prices(words),
    ]
    return section(paragraph(*map(Sentence, texts)), title=words.say("place_basis_title"))


def _study(words: Words) -> Section | None:
    """The study's own finding, with its range and its design's caveat."""
    overall, gap = headline.headline(words), words.difference
    has_range = not gap.span or any(
        each in overall.text for each in (words.span(gap.span), words.span(gap.span, key="from_to"))
    )
    span = "" if has_range else words.say("place_range", span=words.span(gap.span))
    taking_part = (replace(each, priority=ALWAYS) for each in _sentences(offer.participants(words)))
    found = paragraph(Sentence(overall.text), Sentence(span), *taking_part)
    return section(found, title=words.say("study_title"))


def _limits(words: Words, projection: Projection) -> Section | None:
    # Wherever the page can show a saving, the caution about it never gives way.
    on_money, avoided = words.say("limit_budget"), projection.money.avoided
    can_save = avoided and _has_figure(words, projection) and (avoided.value > 0 or avoided.high > 0)
    others = (each for each in _sentences(trust.limits(words)) if each.text != on_money)
    sentences = (*others, Sentence(on_money if can_save else ""), Sentence(words.say("place_sum"), 3))
    return section(paragraph(*sentences), title=words.say("limits_title"))


def district_document(
    page: DistrictResults,
    number: int,
    *,
    today: datetime.date | None = None,
    printable: Callable[[str], bool] | None = None,
    edition: Edition | None = None,
) -> tuple[str, Document]:
    """The district's name, and its page in reading order. `number` stands in for an unprintable name."""
    words = words_for(page.results, today=today, printable=printable)
    projection = words.finding.at_scale.district
    top = masthead.masthead(words)
    name = name_of(words, page.place)
    assert projection
    shown = words.labels.shown(name, words.say("place_name", n=str(number)))
    lead = Headline(
        lead=_lead(words, projection, words.labels.brief(shown)),
        detail=words.say("place_is_projection") * words.situation.is_fair,
        grade=grade.above_headline(words),
        is_fair=words.situation.is_fair,
    )
    sections = {
        "headline": section(lead),
        "origin": published.origin(words),
        "flags": headline.flags(words),
        "place-numbers": _numbers(words, projection),
        "district": _basis(words, projection, page.shares_spending),
        "study": _study(words),
        "picture": pictures.picture(words),
        "sure": trust.sure(words),
        "limits": _limits(words, projection),
        "cautions": trust.cautions(words),
        "request": masthead.own_words(words, "request"),
        "about": masthead.own_words(words, "about"),
        "edition": notice(words, edition),
        "note": masthead.note(words),
        "contact": masthead.own_words(words, "contact"),
        "source": masthead.source(words),
    }
    if picture := sections["picture"]:  # it shows the study, and the page is about the district
        sections["picture"] = replace(picture, priority=LATER)
    return name, Document(
        language=page.results.wording.language,
        masthead=replace(
            top, title=shown, organization=" · ".join(filter(None, [top.title, top.organization]))
        ),
        sections=with_ids(sections),
        headlines=(lead.text,),
        replaced=tuple(words.labels.replaced.items()),
    )
