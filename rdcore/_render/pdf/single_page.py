"""A Document on exactly one page: the roomiest setting that holds it, with the fewest cuts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from rdcore._errors import InputError
from rdcore._render.drawing.style import MUTED
from rdcore._render.pdf import blocks, boxes
from rdcore._render.pdf.boxes import Box, Look, height_of
from rdcore._render.pdf.paper import Paper
from rdcore._render.pdf.qr import qr_code
from rdcore._report import Document
from rdcore._report.document import ALWAYS, LATER, Section, joined
from rdcore._report.front import CAUTIONS, Cuts, abridged
from rdcore._report.outlines import ASK
from rdcore._report.packet_notices import Loss
from rdcore._study.address import is_address

_PICTURE_WORTH_A_CODE = 95  # below this height, the link's code gives its room to the picture
_BAREST = Cuts(priority=ALWAYS, characters=60, without=("about", "note", "place-numbers"))


class _Setting(NamedTuple):
    size: float
    picture: float  # its height, or 0 for none
    cuts: Cuts = Cuts()
    tight: bool = False


_SETTINGS = (
    *(_Setting(*each) for each in ((12, 200), (11.5, 170), (11, 150), (11, 115))),
    *(_Setting(*each) for each in ((10.5, 115), (10.5, 95), (10, 95), (10, 72))),
    _Setting(10, 72, Cuts(priority=LATER - 1)),
    _Setting(10, 72, Cuts(priority=CAUTIONS), tight=True),
    *(_Setting(10, 72, Cuts(priority=CAUTIONS, characters=most), tight=True) for most in (350, 240, 120)),
    *(_Setting(10, 72, Cuts(priority=ALWAYS, characters=most), tight=True) for most in (120, 60)),
    _Setting(10, 72, _BAREST, tight=True),
    _Setting(10, 0, _BAREST, tight=True),
)


@dataclass(frozen=True)
class SinglePage:
    boxes: list[Box]
    losses: tuple[Loss, ...]


def _ending(look: Look, document: Document, source: Section, link: str, code: Box | None) -> Box:
    width = look.width - (code.height + 14 if code else 0)
    said = joined([source.title and f"{source.title}:", source.text])
    words = [boxes.text(said, width, 9, color=MUTED, leading=1.2)]
    if link:
        anchor = boxes.link(replace(look, size=9), document.say("link_text"), link)
        words.append(boxes.beside([(-look.margin, anchor)], 2))
    if is_address(link):
        words.append(boxes.text(link, width, 9, color=MUTED, leading=1.2, gap=1))
    return boxes.with_code(look, words, code)


def _body(look: Look, document: Document, sections: Sequence[Section], picture: float) -> Iterator[Box]:
    for kind, run in groupby(sections, lambda each: "ask" if each.id in ASK else each.id):
        if kind == "ask":
            yield from blocks.ask(look, list(run))
        elif kind != "picture":
            yield from blocks.of_sections(look, run)
        elif picture:
            yield boxes.figure(look, document.figures["picture"], picture, titled=False)


def _losses(whole: Document, cut: Document, setting: _Setting) -> tuple[Loss, ...]:
    uncut_words = abridged(whole, Cuts(priority=setting.cuts.priority))
    lost: dict[Loss, bool] = {
        "picture": not setting.picture and whole.get("picture") is not None,
        "cautions": setting.cuts.priority < CAUTIONS,
        "own_words": cut != uncut_words,
    }
    return tuple(loss for loss, holds in lost.items() if holds)


def single_page(paper: Paper, document: Document, link: str = "", *, with_code: bool = False) -> SinglePage:
    """The page of a document whose sections are in reading order, and end with the source."""
    code = qr_code(document, link) if with_code else None
    for setting in _SETTINGS:
        look = replace(paper.look, size=setting.size, tight=setting.tight)
        cut = abridged(document, setting.cuts)
        *sections, source = cut.sections
        source = source if paper.branding.source else replace(source, title="")  # a date is no source
        page = [
            boxes.masthead(look, cut, paper.branding.logo),
            *_body(look, cut, sections, setting.picture),
            _ending(look, cut, source, link, code if setting.picture >= _PICTURE_WORTH_A_CODE else None),
        ]
        if height_of(page) <= paper.room:
            return SinglePage(paper.stretched(page), _losses(document, cut, setting))
    raise InputError(
        "This result and its warnings do not fit one page. Shorten the citation and the names, or use the "
        "full brief."
    )
