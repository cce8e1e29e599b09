"""One district's results → the Document of its page."""

import datetime
from collections.abc import Callable
from dataclasses import replace

from rdcore._analysis.districts import DistrictResults, Place
from rdcore._analysis.results import Projection
from rdcore._report import document as doc
from rdcore._report import grade, headline, offer, outlines, pictures, scale, trust, value
from rdcore._report.build import document_of
from rdcore._report.document import LATER, Document, Section, Sentence, paragraph, section
from rdcore._report.edition import Edition, notice
from rdcore._report.key_numbers import money_tiles, tile
from rdcore._report.masthead import masthead
from rdcore._report.words import Words, words_for


def name_of(words: Words, place: Place) -> str:
    """The place's name, before any stand-in. A bare number would not read as one."""
    if place.merged:
        return words.labels.group(replace(place.merged.group, members=place.members))
    name = place.district.name
    return words.say("place_name", n=name) if name.isdecimal() else name


def _has_figure(words: Words, projection: Projection) -> bool:
    is_stuck = projection.change.low == projection.change.high == 0
    return scale.can_project(words, projection) and not is_stuck


def _lead(words: Words, projection: Projection, name: str) -> str:
    if not _has_figure(words, projection):
        return words.say("place_lead.none", district=name)
    form = "open" if scale.could_go_either_way(words, projection) else "clear"
    key = "place_lead.under_one" if scale.is_under_one(projection) else f"place_lead.{form}"
    action = words.say("place_action", served=words.whole_number(projection.served))
    slots = words.gap_slots(scale.rounded_change(words, projection), bare=True)
    return words.say(key, given=words.given_in_full, district=name, action=action, **slots)


def _numbers(words: Words, projection: Projection) -> Section | None:
    people = (
        doc.KeyNumber(value=words.exactly(projection.eligible or 0), label=words.say("place_eligible")),
        doc.KeyNumber(value=words.whole_number(projection.served), label=words.say("place_served")),
    )
    if not _has_figure(words, projection) or scale.is_under_one(projection):
        return section(doc.KeyNumbers(people))
    rounded, label = scale.rounded_change(words, projection), words.say("place_change")
    change = tile(words, words.gap(rounded.value), label, words.limits(rounded, bare=True))
    if scale.could_go_either_way(words, projection):
        change = tile(words, words.span(rounded.span), label)
    if not (money := money_tiles(words, projection)):
        return section(doc.KeyNumbers((*people, change)))
    cost, *_, net = money
    if words.has_overhead and not projection.has_overhead:
        net = replace(net, label=words.say("place_net", text=net.label))
    return section(doc.KeyNumbers((change, cost, net)))


def _sentences(part: Section | None) -> list[Sentence]:
    return part.sentences if part else []


def _basis(words: Words, projection: Projection, shares_spending: bool) -> Section | None:
    """How the figure was reached, and what it assumes. None of it may give way."""
    form = "spending" if shares_spending else "all" if projection.uptake == 1 else "some"
    slots = scale.size_slots(words, projection) | {"uptake": words.percent(projection.uptake)}
    texts = [
        words.say(f"place_reach.{form}", total=words.exactly(words.scenario.population or 0), **slots),
        words.say("plan_size.ramped") * words.scenario.is_ramped,
        *(each.text for each in _sentences(scale.in_district(words))),
        value.prices(words),
    ]
    return section(paragraph(*map(Sentence, texts)), title=words.say("place_basis_title"))


def _study(words: Words) -> Section | None:
    """The study's own finding, with its range and its design's caveat."""
    overall, gap = headline.headline(words), words.difference
    forms = ("to", "from_to")
    has_range = not gap.span or any(words.span(gap.span, key=key) in overall.text for key in forms)
    span = "" if has_range else words.say("place_range", span=words.span(gap.span))
    taking_part = (Sentence(each.text) for each in _sentences(offer.participants(words)))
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
    projection, name = words.at_scale.district, name_of(words, page.place)
    assert projection
    study = masthead(words)
    shown = words.labels.shown(name, words.say("place_name", n=str(number)))
    lead = _lead(words, projection, words.labels.brief(shown))
    top = grade.graded(words, lead, words.say("place_is_projection") * words.situation.is_fair)
    picture = pictures.picture(words)  # it shows the study, and the page is about the district
    own = {
        "headline": section(top),
        "place-numbers": _numbers(words, projection),
        "district": _basis(words, projection, page.shares_spending),
        "study": _study(words),
        "picture": picture and replace(picture, priority=LATER),
        "limits": _limits(words, projection),
        "edition": notice(words, edition),
    }
    place = replace(study, title=shown, organization=study.credit)
    return name, replace(document_of(words, outlines.DISTRICT, own), masthead=place, headlines=(top.text,))
