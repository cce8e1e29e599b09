"""What the one-pager, Word and the slides hold, and the caveat and source that travel with a part."""

from collections.abc import Iterator
from dataclasses import replace

from rdcore._report import claims, likeness, masthead, offer, published, questions, trust, value
from rdcore._report import document as doc
from rdcore._report.build import whole_document
from rdcore._report.document import LATER, Document, Section, Sentence, joined, section, with_ids
from rdcore._report.edition import Edition, notice
from rdcore._report.words import Words


def _design(words: Words) -> Iterator[str]:
    """What the design leaves open, in sentences that need no headline before them."""
    yield published.origin(words)
    if adjustment := words.finding.likeness.adjustment:
        recorded = words.gap_and_span(words.out_of(adjustment.raw))
        yield words.say("caveat_both", value=recorded, **words.gap_slots(words.difference))
        yield likeness.unrecorded(words)
    elif form := claims.design_caveat(words.situation):
        yield words.say(f"design.{form}")
    if aside := offer.aside(words):
        yield from (aside, words.say("caveat_offer"))


def _essential(part: Section | None, priority: int) -> list[str]:
    return [each.text for each in part.sentences if each.priority <= priority] if part else []


def _caveat(words: Words) -> Section | None:
    situation = words.situation
    is_plain = situation.is_clear and not situation.groups_differ
    doubt = [] if is_plain else _essential(trust.sure(words), LATER)[:1]
    if claims.certainty(situation) == "known":  # its first sentence answers a heading that is not here
        doubt = [words.say("caveat_known")]
    if not situation.is_fair:
        doubt = [words.say("grade_means.none")]
    differ = words.say("groups_differ") if claims.story(situation) == "groups_differ" else ""
    sentences = [*doubt, differ, *_design(words), *_essential(trust.limits(words), 3)]
    return section(joined(sentences), title=words.say("caveat_title"))


def _source_line(words: Words) -> Section | None:
    """The source, led by whose study it is, for a part that has no masthead."""
    top, source = masthead.masthead(words), masthead.source(words)
    title = top.title if words.branding.title else ""  # a default one names no source
    parts = words.labels.brief(title), words.labels.brief(top.organization), source.text if source else ""
    return section(words.say("source_line", text=" · ".join(filter(None, parts))))


def _yearly_cost(words: Words) -> str:
    """What a plan of several years costs in one. The last year has no one-time cost in it."""
    projection, budget, years = words.at_scale.projection, words.at_scale.budget, words.scenario.years or 1
    if years == 1 or projection is None or budget is None or not (amount := budget.years[years - 1].cost):
        return ""
    form = "ramped" if words.scenario.is_ramped else "level_and_once" if projection.fixed_cost else "level"
    return words.say(f"each_year_cost.{form}", amount=words.cost_in_sentence(amount))


def _for_one_page(words: Words, part: Section) -> Section:
    """The one-pager has no methods or budget table. It gains the sources of figures, and the yearly cost."""
    if part.id == "source":
        costs = value.cost_source(words) if words.branding.cost_source else ""
        text = joined([published.as_published(words), part.text, costs])
        return replace(part, blocks=(doc.Paragraph((Sentence(text),)),))
    if part.id != "scale" or not (text := _yearly_cost(words)):
        return part
    (plan,) = part.paragraphs
    return replace(part, blocks=(doc.Paragraph((*plan.sentences, Sentence(text, 2))),))


def packet_document(words: Words, edition: Edition | None) -> Document:
    """The study's Document, with the sections above added."""
    document = whole_document(words)
    added = {"source-line": _source_line(words), "caveat": _caveat(words), "edition": notice(words, edition)}
    sections = document.sections
    if words.branding.layout == "questions":
        added |= doc.numbered("questions", questions.sections(words))
        added["questions-note"] = section(words.say("questions_for"), title=words.say("questions_title"))
    if words.branding.layout == "one-page":
        sections = tuple(_for_one_page(words, each) for each in sections)
    return replace(document, sections=(*sections, *with_ids(added)))
