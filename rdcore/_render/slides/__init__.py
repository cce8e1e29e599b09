"""A few slides: the finding, whether it lasts, what it would mean at scale, and how sure it is."""

from collections.abc import Iterable

from rdcore._render.job import Job
from rdcore._render.slides.deck import Deck
from rdcore._render.slides.text import Area, Line, size_for
from rdcore._render.text import running_text
from rdcore._report import Document, outlines
from rdcore._report.document import Section, TableBlock
from rdcore._report.front import CAUTIONS, fronted

_PLAN = ("scale", "district")
_METHOD = ("checks", *outlines.INPUTS, "methods", "e-value", "data", "reading", "source")
_LEAST_ROOM_FOR_RANGE = 230.0
_TABLE_CAPTION = 44.0
_LONGEST_BESIDE_TABLE = 0.36  # of the slide's height, for the sentences over a budget table


def _notes(document: Document, *first: str) -> list[str]:
    """Some sections in full, and then the method."""
    sections = document.pick([*first, *_METHOD])
    return [text for each in sections for text in running_text(each)]


def _prose(deck: Deck, sections: Iterable[Section], size: float = 19, untitled: str = "") -> list[Line]:
    """Each section under its heading. `untitled` is the one whose heading is the slide's."""
    lines = []
    for each in sections:
        if each.title and each.id != untitled:
            lines.append(Line([each.title], size * 0.85, deck.accent, bold=True, gap=size * 0.8))
        lines += [Line(paragraph.runs, size, gap=2) for paragraph in each.paragraphs]
    return lines


def _finding(deck: Deck) -> None:
    document, headline = deck.document, deck.document.headline
    notes = _notes(document, *outlines.ANSWER, *outlines.BREAKDOWNS)
    title = f"{headline.grade}: {headline.lead}" if headline.grade else headline.lead
    area = deck.slide(title, fronted(document, CAUTIONS).lines("edition", "origin", "sure"), notes)
    if headline.detail:
        area = area.below(deck.text([Line([headline.detail], 19)], area._replace(height=66)) + 16)
    area = deck.callout([Line([each], 14, bold=True, gap=3) for each in document.lines("flags")], area)
    numbers = document.numbers()
    if "picture" in document.figures:
        left, right = area.split(0.42)
        deck.key_numbers(numbers, left, across=False)
        deck.figure("picture", right)
        return
    area = area.below(deck.key_numbers(numbers, area._replace(height=area.height / 2), across=True) + 20)
    if "range" in document.figures:
        deck.figure("range", area)


def _over_time(deck: Deck) -> None:
    document = deck.document
    for table in document.find(TableBlock, "over-time"):
        title, notes = document.figures["over-time"].title, _notes(document, "over-time")
        left, right = deck.slide(title, document.lines("flags", "caveat"), notes).split(0.44)
        deck.figure("over-time", left)
        deck.table(table, right)


def _budget_table(deck: Deck, prose: list[Line], area: Area) -> bool:
    """Whether there is a budget table with few enough years for a slide. If so, it is added."""
    table = next(iter(deck.document.find(TableBlock, "budget-table")), None)
    above = area.height * _LONGEST_BESIDE_TABLE * bool(prose)
    if table is None or not size_for(table, area.below(above + _TABLE_CAPTION)):
        return False
    deck.table(table, area.below(deck.text(prose, area._replace(height=above)) + 10))
    return True


def _plan(deck: Deck) -> None:
    document = deck.document
    sections = document.pick(_PLAN)
    if not sections:
        return
    shown = [*sections, *document.pick(["participants"])]
    notes = _notes(document, "participants", *_PLAN, *outlines.BUDGET)
    area = deck.slide(sections[0].title, document.lines("flags", "caveat"), notes)
    prose = _prose(deck, shown, untitled=sections[0].id)
    beside_table = [sections[0], *document.pick(["participants"])]  # a district is left to the notes
    if _budget_table(deck, _prose(deck, beside_table, untitled=sections[0].id), area):
        return
    if numbers := document.numbers("money-numbers"):
        taken = deck.key_numbers(numbers, area._replace(height=area.height * 0.36), across=True)
        area = area.below(taken + 20)
    figure = next((name for name in ("budget-chart", "roll-outs") if name in document.figures), None)
    large = _prose(deck, shown, 26, sections[0].id)
    if figure is None:
        deck.text(large, area)
    elif numbers:
        left, right = area.split(0.48)
        deck.text(prose, left)
        deck.figure(figure, right)
    else:
        deck.figure(figure, area.below(deck.text(large, area._replace(height=area.height * 0.4)) + 18))


def _trust(deck: Deck) -> None:
    document = deck.document
    unplaced = [] if document.pick(_PLAN) else ["participants"]
    sections = document.pick([*outlines.TRUST, *unplaced])
    budget = outlines.BUDGET if unplaced else ()  # options can be costed where the plan has no size
    notes = _notes(document, *outlines.TRUST, *outlines.OWN_WORDS, *budget)
    area = deck.slide(sections[0].title, document.lines("flags", "caveat"), notes)
    own = [
        Line(["", f"{each.title}: " if each.title else "", " ".join(document.lines(each.id))], 16, gap=5)
        for each in document.pick(outlines.OWN_WORDS)
    ]
    area = deck.callout(own, area)
    if "range" not in document.figures or area.height < _LEAST_ROOM_FOR_RANGE:
        deck.text(_prose(deck, sections, 28, sections[0].id), area)
        return
    area = area.below(deck.figure("range", area._replace(height=area.height * 0.56)) + 22)
    left, right = area.split(0.4)
    deck.text(_prose(deck, sections[:1], 21, sections[0].id), left)
    deck.text(_prose(deck, sections[1:]), right)


def render(job: Job) -> bytes:
    deck = Deck(job)
    for slide in (_finding, _over_time, _plan, _trust):
        slide(deck)
    return deck.finish()
