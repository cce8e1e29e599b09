"""Picture files: of a PDF's pages, of a drawing, or of one chart with the notes that must travel with it."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal
from xml.sax.saxutils import escape

import pypdfium2
from PIL import Image
from reportlab.graphics import renderPDF, renderSVG
from reportlab.graphics.shapes import Drawing

from rdcore._render.drawing.figures import draw_figure
from rdcore._render.drawing.sketch import Sketch
from rdcore._render.drawing.style import BOLD, GREY, LOCK, MUTED, REGULAR, accent_color
from rdcore._report.figures import Figure

_PILLOWS_ORDER = {"rev_byteorder": True, "prefer_bgrx": True}  # so that the pixels need no second copy
_NOTE_SIZE = 8.5
_MOST_PIXELS_TALL = 16_000
_SVG_FONT = "font-family: 'Source Sans 3', 'Source Sans Pro', Calibri, Carlito, sans-serif"


def page_pictures(pdf: bytes, scale: float, kind: Literal["PNG", "PNG-8", "JPEG"]) -> list[bytes]:
    """`scale` is pixels to the point."""
    with LOCK:
        document = pypdfium2.PdfDocument(pdf)
        try:
            pictures = [page.render(scale=scale, **_PILLOWS_ORDER).to_pil() for page in document]
        finally:
            document.close()
    return [_encoded(picture, kind) for picture in pictures]


def picture_of(drawing: Drawing, scale: float, kind: Literal["PNG", "PNG-8"]) -> bytes:
    with LOCK:
        renderPDF.drawToFile(drawing, pdf := io.BytesIO())
    return page_pictures(pdf.getvalue(), scale, kind)[0]


def _encoded(picture: Any, kind: str) -> bytes:
    if kind != "JPEG":  # which alone can skip the padding byte
        picture = picture.convert("RGB")
    if kind == "PNG-8":  # the quicker method would turn white to grey
        picture = picture.quantize(method=Image.Quantize.MAXCOVERAGE)
    picture.save(out := io.BytesIO(), kind.removesuffix("-8"), quality=88)
    return out.getvalue()


@dataclass(frozen=True, kw_only=True)
class Picture:
    figure: Figure
    accent: str
    notes: Sequence[str] = ()
    width: float = 480.0
    height: float = 250.0  # a wish: rows and labels take what they need
    margin: float = 16.0
    titled: bool = True

    def _drawing(self) -> Drawing:
        sketch = Sketch(self.width, accent_color(self.accent))
        draw_figure(sketch, self.figure, self.height, titled=self.titled)
        if self.notes:
            sketch.y -= 10
            sketch.line(0, sketch.y, self.width, sketch.y, GREY)
        for note in self.notes:
            sketch.y = sketch.text(note, 0, sketch.y - 4, self.width, _NOTE_SIZE, 10.5, color=MUTED)
        return sketch.drawing(self.margin)

    def png(self, *, small: bool = False) -> bytes:
        """A `small` file has fewer pixels and colours, for a chart that comes in many parts."""
        drawing = self._drawing()
        scale = min(2 if small else 3, _MOST_PIXELS_TALL / drawing.height)
        return picture_of(drawing, scale, "PNG-8" if small else "PNG")

    def svg(self) -> bytes:
        with LOCK:
            svg = renderSVG.drawToString(self._drawing())
        svg = svg.replace(f"font-family: {BOLD}", f"{_SVG_FONT}; font-weight: bold")
        svg = svg.replace(f"font-family: {REGULAR}", _SVG_FONT)
        svg = re.sub(r"<!DOCTYPE.*?>\s*", "", svg, count=1, flags=re.DOTALL)
        svg = svg.replace("<title>...</title>", f"<title>{escape(self.figure.title)}</title>", 1)
        description = " ".join([self.figure.alt, *self.notes])
        return svg.replace("<desc>...</desc>", f"<desc>{escape(description)}</desc>", 1).encode()


def bare_png(figure: Figure, accent: str, width: float, height: float) -> io.BytesIO:
    """The chart alone, for a file that gives it a caption of its own."""
    picture = Picture(figure=figure, accent=accent, width=width, height=height, margin=2, titled=False)
    return io.BytesIO(picture.png())
