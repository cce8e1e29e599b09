"""Page 1, the decision: the roomiest setting that holds it all, or else what must move to page 2."""

from dataclasses import dataclass, field, replace

from rdcore._render.pdf import blocks, boxes
from rdcore._render.pdf.boxes import Box, Look, height_of
from rdcore._render.pdf.own_words import ask
from rdcore._report import Document, outlines, packet
from rdcore._report.front import Front

# Body size and picture height, from the roomiest to the tightest.
_SETTINGS = ((12, 235), (11.5, 215), (11, 200), (11, 150), (10.5, 150), (10.5, 95), (10, 95), (10, 72))
_SMALLEST_SIZE = 10
_MOVED_PICTURE = 110
_SIZE_WORTH_THE_RANGE = 11  # type shrinks this far to make room for the range's chart
_MOST_A_PICTURE_SHRINKS = 100  # below the height that it is offered


@dataclass(frozen=True)
class FirstPage:
    boxes: list[Box]
    has_range: bool = False
    moved: list[Box] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class _Parts:
    answer: list[Box]
    picture: list[Box] = field(default_factory=list)
    decision: list[Box]
    note: list[Box]

    def stacked(self, *under_picture: Box) -> list[Box]:
        return [*self.answer, *self.picture, *under_picture, *self.decision, *self.note]


def _text_parts(look: Look, document: Document, front: Front, logo: bytes) -> _Parts:
    answer = blocks.of_sections(look, document.pick(outlines.ANSWER))
    return _Parts(
        answer=[boxes.masthead(look, document, logo), *answer],
        decision=blocks.of_sections(look, front.sections),
        note=[
            *ask(look, document.pick(packet.ASK)),
            *blocks.of_sections(look, document.pick(packet.SIGN_OFF)),
        ],
    )


def _overflowing(parts: _Parts, room: float) -> FirstPage:
    """The manager's own words give way first, and then the picture: never the range or the limits."""
    moved, parts = parts.note, replace(parts, note=[])
    if height_of(parts.stacked()) > room:
        moved, parts = parts.picture + moved, replace(parts, picture=[])
    page = parts.stacked()
    while height_of(page) > room:
        moved.insert(0, page.pop())
    return FirstPage(page, moved=moved)


def _fitted(look: Look, document: Document, front: Front, parts: _Parts, room: float) -> FirstPage | None:
    """The page at one setting, with the range's chart if that fits. None if a tighter one should be tried."""
    if front.has_words_for_range:
        page = parts.stacked(*blocks.of_sections(look, document.pick(["range"])))
        if height_of(page) <= room:
            return FirstPage(page, has_range=True)
        if look.size > _SIZE_WORTH_THE_RANGE:
            return None
    return FirstPage(parts.stacked()) if height_of(parts.stacked()) <= room else None


def _best_fit(look: Look, document: Document, front: Front, logo: bytes, room: float) -> FirstPage:
    picture = document.figures.get("picture") if front.has_words_for_picture else None
    for size, picture_height in _SETTINGS:
        look = replace(look, size=size)
        parts = _text_parts(look, document, front, logo)
        if picture:
            cannot_fit = height_of(parts.stacked()) + picture_height > room + _MOST_A_PICTURE_SHRINKS
            if cannot_fit and size > _SMALLEST_SIZE:
                continue  # drawing is the slow part
            parts = replace(parts, picture=[boxes.figure(look, picture, picture_height, titled=False)])
        if page := _fitted(look, document, front, parts, room):
            return page
    return _overflowing(parts, room)


def first_page(look: Look, document: Document, front: Front, logo: bytes, room: float) -> FirstPage:
    page, picture = _best_fit(look, document, front, logo, room), document.figures.get("picture")
    if picture is None or front.has_words_for_picture:
        return page
    return replace(page, moved=[boxes.figure(look, picture, _MOVED_PICTURE, titled=True), *page.moved])
