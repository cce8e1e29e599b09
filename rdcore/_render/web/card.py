"""The picture that mail and messages show for a publication. The caveat is never what gives way."""

from typing import NamedTuple

from rdcore._render.drawing.sketch import Sketch
from rdcore._render.drawing.style import BOLD, GREY, INK, MUTED, REGULAR, accent_color, width_of
from rdcore._render.job import Job
from rdcore._render.pictures import picture_of
from rdcore._report import Document
from rdcore._report.document import KeyNumber, joined
from rdcore._report.front import shortened

SIZE = (1200, 630)
_SCALE, _MARGIN, _GUTTER = 2, 24, 16
_WIDTH, _HEIGHT = (side / _SCALE - 2 * _MARGIN for side in SIZE)


class _Setting(NamedTuple):
    lead: float  # type sizes
    small: float
    has_numbers: bool  # side by side. Otherwise the first alone, in a line


_SETTINGS = (
    *(_Setting(lead, small, True) for lead, small in ((29, 13), (25, 12), (22, 11), (19, 10))),
    *(_Setting(lead, small, False) for lead, small in ((23, 12), (20, 11), (17, 10), (14, 8.5), (11, 7))),
)


def _write(sketch: Sketch, text: str, size: float, gap: float, font: str = REGULAR, **style: object) -> None:
    if text:
        sketch.y = sketch.text(text, 0, sketch.y - gap, sketch.width, size, size * 1.18, font=font, **style)


def _side_by_side(sketch: Sketch, numbers: list[KeyNumber], small: float) -> None:
    blank = " " * any(number.condition for number in numbers)  # keeps the figures level
    top, width = sketch.y - 12, (sketch.width + _GUTTER) / max(len(numbers), 2) - _GUTTER
    large = min(small * 2.2, *(width / width_of(number.value, 1, BOLD) for number in numbers))
    for at, number in enumerate(numbers):
        left, y = at * (width + _GUTTER), top - 3
        sketch.line(left, top, left + width, top, INK, 1.2)
        parts = (
            (number.condition or blank, small * 0.9, REGULAR, MUTED),
            (number.value, large, BOLD, INK),
            (number.label, small, REGULAR, INK),
            (number.span and f"({number.span})", small * 0.9, REGULAR, MUTED),
        )
        for text, size, font, color in parts:
            y = sketch.text(text, left, y, width + 1, size, size * 1.18, font=font, color=color)
        sketch.y = min(sketch.y, y)


def _sketch(job: Job, document: Document, setting: _Setting, air: float = 0) -> Sketch:
    """`air` is added between the parts."""
    sketch, numbers = Sketch(_WIDTH, accent_color(job.branding.accent)), document.numbers()
    sketch.box(-_MARGIN, _MARGIN - 8, _WIDTH + 2 * _MARGIN, 8, fillColor=sketch.accent, strokeColor=None)
    _write(sketch, shortened(document.masthead.title, 80), setting.small + 2, 0, BOLD)
    _write(sketch, shortened(document.masthead.byline, 100), setting.small - 1, 0, color=MUTED)
    headline = document.headline
    _write(sketch, headline.grade, setting.small, 8 + air, BOLD)
    _write(sketch, headline.lead, setting.lead, 2 if headline.grade else 10 + air, BOLD, color=sketch.accent)
    sketch.y -= air
    if numbers and setting.has_numbers:
        _side_by_side(sketch, numbers, setting.small)
    else:
        _write(sketch, numbers[0].text if numbers else headline.detail, setting.small + 2, 6)
    if caveat := joined(document.lines("flags", "caveat", "cautions")):
        sketch.y -= air
        sketch.line(0, sketch.y - 9, sketch.width, sketch.y - 9, GREY)
        _write(sketch, caveat, setting.small - 1, 14, color=MUTED)
    return sketch


def fitted(job: Job) -> Sketch:
    """The card at the roomiest setting that holds it."""
    document = job.printed_document()
    for setting in _SETTINGS:
        if (spare := _HEIGHT - _sketch(job, document, setting).height) >= 0:
            break
    return _sketch(job, document, setting, air=max(spare, 0) / 3)


def render(job: Job) -> bytes:
    sketch = fitted(job)
    sketch.y = -_HEIGHT
    return picture_of(sketch.drawing(_MARGIN), _SCALE, "PNG")
