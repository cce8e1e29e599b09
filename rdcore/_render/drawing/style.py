"""The fonts, and the theme's colours as ReportLab takes them."""

import threading
from itertools import repeat
from pathlib import Path

from reportlab.lib.colors import Color, HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from rdcore._render import theme

# ReportLab's fonts and PDFium are both unsafe across threads, and each visitor has a thread.
LOCK = threading.RLock()

REGULAR, BOLD = "SourceSans3-Regular", "SourceSans3-Bold"
INK, MUTED, GREY, FAINT = map(HexColor, (theme.INK, theme.MUTED, theme.GREY, theme.FAINT))
WHITE = HexColor("#ffffff")
SMALLEST = 8.0
_LEAST_CONTRAST = 4.5

_FONTS = [TTFont(name, str(Path(__file__).with_name("fonts") / f"{name}.ttf")) for name in (REGULAR, BOLD)]
for _font in _FONTS:
    pdfmetrics.registerFont(_font)
# ReportLab cannot map characters beyond the basic plane back to text.
_IN_BOTH = _FONTS[0].face.charToGlyph.keys() & _FONTS[1].face.charToGlyph.keys()
_PRINTABLE = frozenset(chr(code) for code in _IN_BOTH if code < 0xFFFF)
_WIDTHS = {
    font.fontName: {chr(code): width / 1000 for code, width in font.face.charWidths.items()}
    for font in _FONTS
}


def can_print(text: str) -> bool:
    """Whether the fonts have every character. A missing glyph raises nothing, and prints as a box."""
    return _PRINTABLE.issuperset(text)


def width_of(text: str, size: float, font: str = REGULAR) -> float:
    return sum(map(_WIDTHS[font].get, text, repeat(0.5))) * size


def contrast_on_white(color: Color) -> float:
    red, green, blue = (
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in color.rgb()
    )
    return float(1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05))


def accent_color(chosen: str) -> Color:
    """The manager's colour, darkened if need be until text in it can be read."""
    color = HexColor(chosen or theme.ACCENT)
    while contrast_on_white(color) < _LEAST_CONTRAST:
        color = Color(color.red * 0.95, color.green * 0.95, color.blue * 0.95)
    return color


def tint(color: Color, strength: float) -> Color:
    red, green, blue = (1 - (1 - part) * strength for part in color.rgb())
    return Color(red, green, blue)
