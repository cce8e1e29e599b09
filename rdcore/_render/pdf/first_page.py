"""Page 1, the decision: the roomiest setting that holds it all, or else what must move to page 2."""

from dataclasses import replace
from typing import NamedTuple

from rdcore._render.pdf import blocks, boxes
from rdcore._render.pdf.boxes import Box, Look, height_of
from rdcore._report import Document, outlines
from rdcore._report.front import picture_of

# Body size and picture height, from the roomiest to the tightest.
_SETTINGS = ((12, 235), (11.5, 215), (11, 200), (11, 150), (10.5, 150), (10.5, 95), (10, 95), (10, 72))
_MOST_A_PICTURE_SHRINKS = 100  # below the height that it is offered


class FirstPage(NamedTuple):
    boxes: list[Box]
    moved: list[Box]


def first_page(look: Look, document: Document, logo: bytes, room: float) -> FirstPage:
    """What does not fit moves from the foot, so the manager's own words go first and the picture never."""
    picture = document.figures.get(picture_of(document))
    for setting in _SETTINGS:
        size, height = setting
        look = replace(look, size=size)
        above = [
            boxes.masthead(look, document, logo),
            *blocks.of_sections(look, document.pick(outlines.ANSWER)),
        ]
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
    return FirstPage(page, moved)
