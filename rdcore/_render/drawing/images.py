"""Pictures of the brief's pages, and of single charts for other documents."""

import io
import re
from typing import Any, Literal
from xml.sax.saxutils import escape

import pypdfium2
from reportlab.graphics import renderPDF, renderSVG
from reportlab.graphics.shapes import Drawing

from rdcore._render.drawing.figures import draw_figure
from rdcore._render.drawing.sketch import Sketch
from rdcore._render.drawing.style import BOLD, LOCK, REGULAR, accent_color
from rdcore._report.figures import Figure

_WIDTH, _HEIGHT, _MARGIN = 480.0, 250.0, 16.0
_MOST_PIXELS_TALL = 16_000
_PILLOWS_ORDER = {"rev_byteorder": True, "prefer_bgrx": True}  # so that the pixels need no second copy
_SVG_FONT = "font-family: 'Source Sans 3', 'Source Sans Pro', Calibri, Carlito, sans-serif"


def page_pictures(pdf: bytes, scale: float, kind: Literal["PNG", "JPEG"]) -> list[bytes]:
    """`scale` is pixels to the point."""
    with LOCK:
        document = pypdfium2.PdfDocument(pdf)
        try:
            pictures = [page.render(scale=scale, **_PILLOWS_ORDER).to_pil() for page in document]
        finally:
            document.close()
    return [_encoded(picture, kind) for picture in pictures]


def _encoded(picture: Any, kind: str) -> bytes:
    if kind == "PNG":  # which cannot skip the padding byte
        picture = picture.convert("RGB")
    picture.save(out := io.BytesIO(), kind, quality=88)
    return out.getvalue()


def _drawing(figure: Figure, accent: str) -> Drawing:
    return draw_figure(Sketch(_WIDTH, accent_color(accent)), figure, _HEIGHT, titled=True).drawing(_MARGIN)


def figure_png(figure: Figure, accent: str = "") -> bytes:
    with LOCK:
        drawing = _drawing(figure, accent)
        renderPDF.drawToFile(drawing, pdf := io.BytesIO())
    return page_pictures(pdf.getvalue(), min(3, _MOST_PIXELS_TALL / drawing.height), "PNG")[0]


def figure_svg(figure: Figure, accent: str = "") -> bytes:
    with LOCK:
        svg = renderSVG.drawToString(_drawing(figure, accent))
    svg = svg.replace(f"font-family: {BOLD}", f"{_SVG_FONT}; font-weight: bold").replace(
        f"font-family: {REGULAR}", _SVG_FONT
    )
    svg = re.sub(r"<!DOCTYPE.*?>\s*", "", svg, count=1, flags=re.DOTALL)
    svg = svg.replace("<title>...</title>", f"<title>{escape(figure.title)}</title>", 1)
    return svg.replace("<desc>...</desc>", f"<desc>{escape(figure.alt)}</desc>", 1).encode()
