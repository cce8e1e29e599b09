"""Tables that can run over pages, with a forest plot as an optional last column."""

from collections.abc import Sequence
from typing import Any

from reportlab.graphics import renderPDF

from rdcore._render.drawing.lines import Line, broken, write
from rdcore._render.drawing.sketch import Sketch, Track, draw_axis, draw_mark
from rdcore._render.drawing.style import BOLD, FAINT, INK, MUTED, REGULAR, width_of
from rdcore._render.pdf import boxes
from rdcore._render.pdf.boxes import Box, Look
from rdcore._render.pdf.tagging import Element, TaggedPdf
from rdcore._report.document import TableBlock
from rdcore._report.figures import Ranges

_SIZE, _LEADING, _PAD = 9.0, 11.0, 7.0
_EDGE = 3.0  # room for the space that ends a line
_PLOT_SHARE = 0.27
_ROWS_KEPT_TOGETHER = 12


def _widths(table: TableBlock, room: float) -> list[float]:
    """Narrow columns get what they need, and the wide ones share the rest and wrap."""
    first_total = len(table.rows) - table.totals
    needs = []
    for header, *cells in zip(table.header, *table.rows, strict=True):
        words = (width_of(word, _SIZE, BOLD) for word in header.split(" "))
        whole = (width_of(x, _SIZE, BOLD if at >= first_total else REGULAR) for at, x in enumerate(cells))
        needs.append(_PAD + 1 + max(*words, width_of(header, _SIZE, BOLD) / 2.6, *whole))
    if sum(needs) <= room:
        return [need + (room - sum(needs)) / len(needs) for need in needs]
    left = room
    for at, need in enumerate(sorted(needs)):
        cap = left / (len(needs) - at)
        if need > cap:
            break
        left -= need
    return [min(need, cap) for need in needs]


class TableLayout:
    def __init__(self, look: Look, table: TableBlock, plot: Ranges | None = None) -> None:
        self._look, self._table, self._plot = look, table, plot
        self._plot_left = look.width * (1 - _PLOT_SHARE) if plot else look.width
        self._widths = _widths(table, self._plot_left)
        self._padding = 0.8 if look.tight else look.size - 7.6
        self._element = Element("Table")
        self.rows = [self._row(cells, at) for at, cells in enumerate(table.rows)]

    def _write(self, canvas: Any, cell: Sequence[Line], column: int, left: float, top: float) -> None:
        if not (column and self._table.of_figures):
            write(canvas, cell, left, top, _SIZE, _LEADING, INK)
            return
        right = left + self._widths[column]
        for at, line in enumerate(cell):
            width = sum(width_of(text.rstrip(), _SIZE, font) for text, font in line)
            write(canvas, [line], right - width - _EDGE, top - at * _LEADING, _SIZE, _LEADING, INK)

    def _cells(self, cells: Sequence[str], font: str, tagged: str | None) -> Box:
        columns = zip(cells, self._widths, strict=True)
        lines = [broken([cell], width - _PAD, _SIZE, font) for cell, width in columns]
        height = max(map(len, lines)) * _LEADING + 2 * self._padding

        def draw(pdf: TaggedPdf, left: float, top: float) -> None:
            row = self._element.add("TR") if tagged else Element("")
            for at, (cell, width) in enumerate(zip(lines, self._widths, strict=True)):
                scope = tagged if tagged == "Column" or (tagged and at == 0) else ""
                element = row.add("TH" if scope else "TD", scope=scope or "")
                with pdf.content(element) if tagged else pdf.decoration() as canvas:
                    start = top - (height - len(cell) * _LEADING) / 2 + 0.5
                    self._write(canvas, cell, at, left, start)
                left += width

        return Box(height=height, draw=draw)

    def _track(self, plot: Ranges) -> Track:
        return Track(plot.axis, self._plot_left, self._look.width)

    def _row(self, cells: Sequence[str], at: int) -> Box:
        first_total = len(self._table.rows) - self._table.totals
        words = self._cells(cells, BOLD if at >= first_total else REGULAR, "Row")
        rule = boxes.shade(self._look.width, 0.5, MUTED if at in (0, first_total) else FAINT)

        def draw(pdf: TaggedPdf, left: float, top: float) -> None:
            rule.draw(pdf, left, top)
            words.draw(pdf, left, top)
            if self._plot:
                sketch = Sketch(self._look.width, self._look.accent)
                half = words.height / 2
                draw_mark(sketch, self._track(self._plot), self._plot.rows[at], -half, half)
                with pdf.decoration() as canvas:
                    renderPDF.draw(sketch.drawing(), canvas, left, top)

        return Box(height=words.height, draw=draw)

    def head(self, *, repeated: bool = False) -> Box:
        header = self._cells(self._table.header, BOLD, None if repeated else "Column")
        if repeated:
            return header

        def draw(pdf: TaggedPdf, left: float, top: float) -> None:
            pdf.root.children.append(self._element)
            header.draw(pdf, left, top)

        title = boxes.heading(self._look, self._table.title)
        return boxes.stacked([title, Box(height=header.height, draw=draw, gap=2)], title.gap)

    def foot(self) -> Box:
        """The plot's axis. It carries the plot's description, since the marks repeat the table."""
        rule = boxes.shade(self._look.width, 0.5, MUTED)
        if self._plot is None:
            return rule
        sketch = Sketch(self._look.width, self._look.accent)
        draw_axis(sketch, self._track(self._plot), titled=not any(self._plot.axis.ends))
        return boxes.beside([(0, rule), (0, boxes.artwork(sketch.drawing, sketch.height, self._plot.alt))])

    def whole(self) -> Box:
        head = self.head()
        return boxes.stacked([head, *self.rows, self.foot()], head.gap)

    def run_over(self, pages: list[list[Box]], room: float, notes: Sequence[Box] = ()) -> None:
        """Add the table to as many pages as it needs, with its header and axis on each."""
        head, foot = self.head(), self.foot()
        is_short = len(self.rows) <= _ROWS_KEPT_TOGETHER and len(pages[-1]) > 1
        together = self.rows if is_short else self.rows[:2]
        if boxes.height_of([*pages[-1], head, *notes, *together, foot]) > room:
            pages.append([])
        pages[-1].append(head)
        used = boxes.height_of(pages[-1])
        for row in self.rows:
            if used + row.height + foot.height > room:
                pages[-1].append(foot)
                pages.append([self.head(repeated=True)])
                used = boxes.height_of(pages[-1])
            pages[-1].append(row)
            used += row.height
        pages[-1:] = boxes.flow([*pages[-1], foot, *notes], room)
