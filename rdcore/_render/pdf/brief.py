"""The brief's pages. Page 1 carries the decision, page 2 the evidence, and an appendix the overflow."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from rdcore._render.drawing.style import MUTED
from rdcore._render.pdf import blocks, boxes
from rdcore._render.pdf.boxes import Box, Look, flow, height_of
from rdcore._render.pdf.budget_page import budget_pages
from rdcore._render.pdf.paper import Paper
from rdcore._render.pdf.qr import qr_code
from rdcore._render.pdf.tables import TableLayout
from rdcore._report import Document, outlines
from rdcore._report.document import ALWAYS, Exhibit, Paragraph, Section, Sentence
from rdcore._report.front import picture_of
from rdcore._study.address import is_address

# Body size and picture height, from the roomiest to the tightest.
_SETTINGS = ((12, 235), (11.5, 215), (11, 200), (11, 150), (10.5, 150), (10.5, 95), (10, 95), (10, 72))
_MOST_A_PICTURE_SHRINKS = 100  # below the height that it is offered
Page = list[Box]

_SIZES = (11.5, 10.75, 10)
_LEAST_ROW_HEIGHT = 13


def _first_page(paper: Paper, document: Document) -> tuple[Page, list[Box]]:
    """The roomiest setting that holds it all, or else the page and what must move to page 2.

    That is taken from the foot, so the manager's own words go first and the picture never.
    """
    look, logo, room = paper.look, paper.branding.logo, paper.room
    picture = document.figures.get(picture_of(document))
    for setting in _SETTINGS:
        size, height = setting
        look = replace(look, size=size)
        top = boxes.masthead(look, document, logo)
        above = [top, *blocks.of_sections(look, document.pick(outlines.ANSWER))]
        below = [
            *blocks.of_sections(look, document.pick(outlines.DECISION)),
            *blocks.ask(look, document.pick(outlines.ASK)),
            *blocks.of_sections(look, document.pick(outlines.SIGN_OFF)),
        ]
        cannot_fit = height_of([*above, *below]) + height > room + _MOST_A_PICTURE_SHRINKS
        if picture and cannot_fit and setting != _SETTINGS[-1]:
            continue  # drawing is the slow part
        page = [*above, *([boxes.figure(look, picture, height, titled=False)] if picture else []), *below]
        if height_of(page) <= room:
            break
    moved: list[Box] = []
    while height_of(page) > room:
        moved.insert(0, page.pop())
    return page, moved


class _Layout(NamedTuple):
    look: Look
    optional: Sequence[str]  # the ids of the optional sections that it includes
    deferred: dict[str, Exhibit]  # those that go to the appendix


class Brief:
    def __init__(self, paper: Paper, document: Document, link: str) -> None:
        self.look, self.room, self.document, self.link = paper.look, paper.room, document, link
        self.first, self.moved = _first_page(paper, document)
        # Layouts share most of their sections, so each is laid out once for a look.
        self._section = cache(lambda look, section: blocks.of_sections(look, [section]))

    def pages(self) -> list[Page]:
        """Page 2 has the fullest layout that fits. Long tables move to an appendix."""
        code = qr_code(self.document, self.link)
        budget = budget_pages(self.document, self.look, self.room)
        for layout in self._layouts():
            body, ending = self._body(layout), self._ending(layout.look, code)
            if layout.look.tight and not is_address(self.link) and height_of([*body, ending]) > self.room:
                ending = self._ending(layout.look, None)  # a long link's dense code is not worth a page
            if height_of([*body, ending]) <= self.room:
                return [self.first, [*body, ending], *budget, *self._appendix([], layout.deferred)]
        # Even the barest layout is too long, so its text runs on into the appendix.
        second, *others = flow(body, self.room - ending.height - ending.gap)
        loose = [box for page in others for box in page]
        return [self.first, [*second, ending], *budget, *self._appendix(loose, layout.deferred)]

    def _optional_choices(self, *, shows_groups: bool) -> list[list[str]]:
        """Sets of optional sections, from the fullest to none."""
        unneeded = {"counts", "range"} if shows_groups else set()  # the groups' table has both
        if picture_of(self.document) == "range":
            unneeded.add("range")
        sections = self.document.pick([*outlines.EVIDENCE, *outlines.EVIDENCE_NOTES])
        ranked = sorted(sections, key=lambda each: each.priority)
        wanted = [each.id for each in ranked if each.priority != ALWAYS and each.id not in unneeded]
        return [*(wanted[:count] for count in range(len(wanted), 0, -1)), ["reading"], []]

    def _layouts(self) -> Iterator[_Layout]:
        """Every layout worth trying, from the fullest and roomiest to the barest and tightest."""
        names = (each.id for each in self.document.pick(outlines.BREAKDOWNS))
        exhibits = [(name, each) for name in names for each in self.document.find(Exhibit, name)]
        most = sum(name != "balance" for name, _ in exhibits)  # its chart is for auditors, and comes last
        for count in range(most, -1, -1):
            kept, deferred = dict(exhibits[:count]), dict(exhibits[count:])
            if sum(len(each.table.rows) for each in kept.values()) * _LEAST_ROW_HEIGHT > self.room:
                continue
            for optional in self._optional_choices(shows_groups="groups" in kept):
                for size in _SIZES:
                    yield _Layout(look=replace(self.look, size=size), optional=optional, deferred=deferred)
            yield _Layout(look=replace(self.look, tight=True), optional=[], deferred=deferred)

    def _pointer(self, look: Look, exhibits: Iterable[Exhibit]) -> Box:
        """Set as a note, since a heading would seem to cover the notes that follow it."""
        findings = (Sentence(f"{each.table.title.rstrip('.')}.") for each in exhibits)
        text = Paragraph((*findings, Sentence(self.document.say("see_appendix"))))
        return boxes.section(look, Section(title=self.document.say("appendix_title"), blocks=(text,)))[0]

    def _body(self, layout: _Layout) -> Page:
        look, document = layout.look, self.document
        page = [boxes.heading(look, document.say("evidence_title"), 17), *self.moved]
        evidence, notes = document.pick(outlines.EVIDENCE), document.pick(outlines.EVIDENCE_NOTES)
        for section in (*evidence, *notes):
            if section.id in layout.deferred:
                if section.id == next(iter(layout.deferred)):
                    page.append(self._pointer(look, layout.deferred.values()))
            elif section.priority == ALWAYS or section.id in layout.optional:
                page += self._section(look, section)
        return page

    def _ending(self, look: Look, code: Box | None) -> Box:
        """The source and the link, with the link's code beside them."""
        narrow = replace(look, width=look.width - (code.height + 14)) if code else look
        words = blocks.of_sections(narrow, self.document.pick(["source"]))
        if self.link:
            words.append(boxes.link(look, self.document.say("link_text"), self.link))
        if is_address(self.link):  # which is short enough to print, for a reader with only paper
            typed = boxes.text(self.link, narrow.width - look.margin, 10, color=MUTED)
            words.append(boxes.beside([(look.margin, typed)], 1))
        return boxes.with_code(look, words, code)

    def _appendix(self, loose: list[Box], exhibits: dict[str, Exhibit]) -> list[Page]:
        if not (loose or exhibits):
            return []
        pages = flow([boxes.heading(self.look, self.document.say("appendix_title"), 17), *loose], self.room)
        for exhibit in exhibits.values():
            table = TableLayout(self.look, exhibit.table, exhibit.figure)
            table.run_over(pages, self.room, blocks.notes(self.look, exhibit.notes))
        return pages
