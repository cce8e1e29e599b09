"""The pieces that a page is stacked from. Each knows its height before it is drawn."""

import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from reportlab.graphics import renderPDF
from reportlab.graphics.shapes import Drawing
from reportlab.lib.colors import Color
from reportlab.lib.utils import ImageReader

from rdcore._render.drawing.figures import draw_figure
from rdcore._render.drawing.lines import broken, write
from rdcore._render.drawing.sketch import Sketch
from rdcore._render.drawing.style import BOLD, GREY, INK, MUTED, REGULAR, tint, width_of
from rdcore._render.pdf.tagging import Element, TaggedPdf
from rdcore._report.document import Callout, Document, Headline, KeyNumber, Section
from rdcore._report.figures import Figure

Draw = Callable[[TaggedPdf, float, float], None]  # given the left and the top

_LOGO = (130.0, 40.0)


@dataclass(frozen=True, kw_only=True)
class Box:
    height: float
    draw: Draw
    gap: float = 0.0  # above it; gaps stretch to fill a page


@dataclass(frozen=True, kw_only=True)
class Look:
    width: float
    accent: Color
    size: float  # of body text
    tight: bool = False  # the last resort before a third page
    curve: float = 150  # the height of a chart of lines

    @property
    def gap(self) -> float:
        return 5 if self.tight else self.size * 2 - 11

    @property
    def margin(self) -> float:
        """The column of side headings."""
        return 72 if self.tight else 100


def height_of(boxes: Sequence[Box]) -> float:
    return sum(box.gap + box.height for box in boxes) - (boxes[0].gap if boxes else 0)


def flow(pieces: Iterable[Box], room: float, repeated: Sequence[Box] = ()) -> list[list[Box]]:
    """The boxes on as many pages as they need. `repeated` tops each page after the first."""
    pages: list[list[Box]] = [[]]
    for box in pieces:
        if pages[-1] and height_of([*pages[-1], box]) > room:
            pages.append([*repeated])
        pages[-1].append(box)
    return pages


def stacked(boxes: Sequence[Box], gap: float = 0.0) -> Box:
    def draw(pdf: TaggedPdf, left: float, top: float) -> None:
        for at, box in enumerate(boxes):
            top -= box.gap if at else 0
            box.draw(pdf, left, top)
            top -= box.height

    return Box(height=height_of(boxes), draw=draw, gap=gap)


def beside(columns: Sequence[tuple[float, Box]], gap: float = 0.0) -> Box:
    def draw(pdf: TaggedPdf, left: float, top: float) -> None:
        for offset, box in columns:
            box.draw(pdf, left + offset, top)

    return Box(height=max(box.height for _, box in columns), draw=draw, gap=gap)


def text(
    runs: str | Sequence[str],
    width: float,
    size: float,
    *,
    role: str = "P",
    font: str = REGULAR,
    color: Color = INK,
    leading: float = 1.3,
    gap: float = 0.0,
) -> Box:
    """Runs are plain and bold by turns."""
    lines = broken([runs] if isinstance(runs, str) else runs, width, size, font)
    height = len(lines) * size * leading

    def draw(pdf: TaggedPdf, left: float, top: float) -> None:
        with pdf.content(pdf.root.add(role)) as canvas:
            write(canvas, lines, left, top, size, size * leading, color)

    return Box(height=height, draw=draw, gap=gap)


def shade(width: float, height: float, color: Color, gap: float = 0.0) -> Box:
    def draw(pdf: TaggedPdf, left: float, top: float) -> None:
        with pdf.decoration() as canvas:
            canvas.setFillColor(color)
            canvas.rect(left, top - height, width, height, stroke=0, fill=1)

    return Box(height=height, draw=draw, gap=gap)


def lowered(box: Box, by: float) -> Box:
    return Box(height=box.height + by, draw=lambda pdf, left, top: box.draw(pdf, left, top - by))


def artwork(make: Callable[[], Drawing], height: float, alt: str, gap: float = 0.0) -> Box:
    """A drawing, made only if its box is drawn."""

    def draw(pdf: TaggedPdf, left: float, top: float) -> None:
        with pdf.content(pdf.root.add("Figure", alt=alt)) as canvas:
            renderPDF.draw(make(), canvas, left, top - height)

    return Box(height=height, draw=draw, gap=gap)


def figure(look: Look, data: Figure, height: float, *, titled: bool) -> Box:
    sketch = draw_figure(Sketch(look.width, look.accent), data, height, titled=titled)
    return artwork(sketch.drawing, sketch.height, data.alt, look.gap + 2)


def heading(look: Look, title: str, size: float = 11) -> Box:
    box = text(title, look.width, size, role="H2", font=BOLD, color=look.accent, leading=1.25)
    return replace(box, gap=look.gap + 2)


def section(look: Look, part: Section) -> list[Box]:
    """A box for each paragraph, so that a long list can turn the page. The heading sits in the margin."""
    title = text(part.title, look.margin - 10, min(look.size, 11), role="H2", font=BOLD, color=look.accent)
    title = lowered(title, look.size - min(look.size, 11))
    width, leading = look.width - look.margin, 1.18 if look.tight else 1.3
    first, *rest = (text(each.runs, width, look.size, leading=leading) for each in part.paragraphs)
    headed = beside([(0, title), (look.margin, first)], look.gap)
    return [headed, *(beside([(look.margin, each)], 3) for each in rest)]


def panel(look: Look, content: Box, *, left: float, top: float, bottom: float) -> Box:
    """The content on a tint, with a bar down its side and these margins."""
    height = content.height + (top + bottom)
    tinted, bar = shade(look.width, height, tint(look.accent, 0.08)), shade(2.5, height, look.accent)
    return beside([(0, tinted), (0, bar), (left, lowered(content, top))], look.gap)


def callout(look: Look, block: Callout) -> Box:
    font = BOLD if block.is_warning else REGULAR
    content = stacked([text(line, look.width - 22, look.size, font=font, gap=3) for line in block.lines])
    return panel(look, content, left=11, top=5, bottom=7)


def _logo(data: bytes, alt: str) -> tuple[float, Box]:
    image = ImageReader(io.BytesIO(data))
    scale = min(room / side for room, side in zip(_LOGO, image.getSize(), strict=True))
    width, height = (side * scale for side in image.getSize())

    def draw(pdf: TaggedPdf, left: float, top: float) -> None:
        with pdf.content(pdf.root.add("Figure", alt=alt)) as canvas:
            canvas.drawImage(image, left, top - height, width, height)

    return width, Box(height=height, draw=draw)


def masthead(look: Look, document: Document, logo: bytes) -> Box:
    own = document.masthead
    mark = _logo(logo, document.logo_alt) if logo else None
    width = look.width - (mark[0] + 16 if mark else 0)
    size = look.size + (6 if len(own.title) < 110 else 2)
    lines = [text(own.title, width, size, role="H1", font=BOLD, leading=1.2)]
    if own.byline:
        lines.append(text(own.byline, width, 10, color=MUTED, gap=2))
    words = beside([(0, stacked(lines)), *([(look.width - mark[0], mark[1])] if mark else [])], 9)
    return stacked([shade(look.width, 4, look.accent), words, shade(look.width, 0.6, GREY, 9)])


def headline(look: Look, block: Headline) -> Box:
    size = look.size * (2.05 if len(block.lead) < 115 else 1.6)
    lead = text(block.lead, look.width, size, font=BOLD, color=look.accent, leading=1.16)
    detail = text(block.detail, look.width, look.size + 2, gap=7)
    grade = [text(block.grade, look.width, look.size + 1, font=BOLD)] if block.grade else []
    return stacked([*grade, replace(lead, gap=2) if grade else lead, detail], look.gap + 2)


def key_numbers(look: Look, numbers: Sequence[KeyNumber]) -> Box:
    width = (look.width - 2 * 16) / len(numbers)
    widest = max(width_of(number.value, 1, BOLD) for number in numbers)
    size = min(look.size * 2.3, max((width - 1) / widest, look.size + 2))
    conditions = [text(each.condition, width, 10, color=MUTED) for each in numbers if each.condition]
    condition_height = max((each.height for each in conditions), default=0)

    def column(number: KeyNumber) -> Box:
        condition = [text(number.condition, width, 10, color=MUTED)] if number.condition else []
        parts = [
            shade(width, 1.2, INK),
            replace(stacked(condition, 4), height=condition_height),
            text(number.value, width, size, font=BOLD, leading=1.22),
            text(number.label, width, look.size),
        ]
        return stacked(parts + ([text(f"({number.span})", width, 10, color=MUTED)] if number.span else []))

    return beside([(at * (width + 16), column(number)) for at, number in enumerate(numbers)], look.gap + 4)


def link(look: Look, label: str, url: str) -> Box:
    width, height = width_of(label, look.size), look.size * 1.3

    def draw(pdf: TaggedPdf, left: float, top: float) -> None:
        element: Element = pdf.root.add("P").add("Link", alt=label)
        with pdf.content(element) as canvas:
            canvas.setFont(REGULAR, look.size)
            canvas.setFillColor(look.accent)
            canvas.drawString(left, top - look.size, label)
        shade(width, 0.5, look.accent).draw(pdf, left, top - look.size - 1.5)
        pdf.link(element, url, (left, top - height, left + width, top))

    return beside([(look.margin, Box(height=height, draw=draw))], 3)


def with_code(look: Look, words: Sequence[Box], code: Box | None) -> Box:
    """A page's last lines, with the link's code at their right."""
    return beside([(0, stacked(words)), *([(look.width - code.height, code)] if code else [])], look.gap)
