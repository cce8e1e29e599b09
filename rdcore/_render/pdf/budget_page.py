"""The budget: on one page where it fits, and otherwise with what it supposes at the top of each."""

from dataclasses import replace

from rdcore._render.pdf import blocks, boxes
from rdcore._render.pdf.boxes import Box, Look, height_of
from rdcore._report import Document, outlines
from rdcore._report.catalogue import catalogue
from rdcore._report.document import Section
from rdcore._report.figures import Figure, Lines

_CHART_HEIGHTS = {False: 170, True: 120}  # by whether the page is tight


def _boxes(look: Look, section: Section) -> list[Box]:
    first = section.blocks[0]
    if isinstance(first, Figure):
        height = _CHART_HEIGHTS[look.tight] if isinstance(first, Lines) else 0
        return [boxes.figure(look, first, height, titled=True)]
    return blocks.of_sections(look, [section])


def budget_pages(document: Document, look: Look, room: float) -> list[list[Box]]:
    sections = document.pick(outlines.BUDGET)
    if not sections:
        return []
    title = catalogue(document.language).say("budget_heading")
    for each in (look, replace(look, tight=True)):
        page = [
            boxes.heading(each, title, 17),
            *(box for section in sections for box in _boxes(each, section)),
        ]
        if height_of(page) <= room:
            return [page]
    pages = [page[:1]]
    for box in page[1:]:
        if height_of([*pages[-1], box]) > room:
            lead = sections[0].paragraphs
            pages.append([made for paragraph in lead for made in blocks.of_block(each, paragraph)])
        pages[-1].append(box)
    return pages
