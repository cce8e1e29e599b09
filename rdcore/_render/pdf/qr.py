"""A link as a QR code."""

import re
from functools import partial
from typing import Any

from reportlab.graphics.barcode import qrencoder
from reportlab.graphics.shapes import Drawing, Path
from reportlab.lib.colors import Color

from rdcore._render.drawing.sketch import add_box
from rdcore._render.drawing.style import REGULAR
from rdcore._render.pdf.boxes import Box, artwork
from rdcore._render.pictures import picture_of
from rdcore._report import Document

_PIXELS_A_DOT, _QUIET_DOTS = 16, 4
_LONGEST_LINK = 1_000  # characters; a longer one makes a code too dense for a phone
_DOT = 1.1  # points, about 0.4 mm
_DOT_OF_ADDRESS = 1.8  # a short address has few dots, so each can be larger
_LONGEST_WITH_LARGE_DOTS = 130


def _code(text: str) -> Any:
    encoder: Any = qrencoder
    code = encoder.QRCode(None, encoder.QRErrorCorrectLevel.L)
    code.addData(text)
    code.version = code.calculate_version()
    return code


def qr_picture(text: str) -> bytes:
    """A PNG file, with its quiet zone."""
    return picture_of(_drawing(_code(text), 1, _QUIET_DOTS), _PIXELS_A_DOT, "PNG-8")


def qr_code(document: Document, link: str) -> Box | None:
    """The code, if the link is short enough. The page's own white supplies the quiet zone."""
    if not 0 < len(link) <= _LONGEST_LINK:
        return None
    code, module = _code(link), _DOT_OF_ADDRESS if len(link) <= _LONGEST_WITH_LARGE_DOTS else _DOT
    dots_across = 17 + 4 * code.version
    return artwork(partial(_drawing, code, module), dots_across * module, document.say("link_alt"))


def _drawing(code: Any, module: float, margin: float = 0) -> Drawing:
    code.makeImpl(False, 2)  # trying all eight masks takes a second, and compressed text needs none of them
    dots, size = Path(fillColor=Color(0, 0, 0), strokeColor=None), code.getModuleCount()
    for row, cells in enumerate(code.modules):
        for run in re.finditer(b"\1+", bytes(map(bool, cells))):  # of dark dots
            add_box(dots, run.start(), size - 1 - row, len(run[0]), 1)
    side = size * module + 2 * margin
    made = Drawing(side, side, dots, initialFontName=REGULAR)
    made.transform = (module, 0, 0, module, margin, margin)
    return made
