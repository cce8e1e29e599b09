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


def _parts(look: Look, document: Document) -> list[list[Box]]:
    """The boxes of each section, the first with the page's heading."""
    first, *rest = (_boxes(look, each) for each in document.pick(outlines.BUDGET))
    return [[boxes.heading(look, catalogue(document.language).say("budget_heading"), 17), *first], *rest]


def budget_pages(document: Document, look: Look, room: float) -> list[list[Box]]:
    sections, tight = document.pick(outlines.BUDGET), replace(look, tight=True)
    if not sections:
        return []
    roomy, close = _parts(look, document), _parts(tight, document)
    for parts in (roomy, close):
        if height_of(page := [box for part in parts for box in part]) <= room:
            return [page]
    lead = blocks.of_sections(look, [Section(blocks=tuple(sections[0].paragraphs))])
    page, *rest = roomy if all(height_of([*lead, *part]) <= room for part in roomy) else close
    pages = [page]
    for part in rest:
        if height_of([*pages[-1], *part]) > room:
            pages.append([*lead])
        pages[-1] += part
    return pages
