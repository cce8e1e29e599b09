"""A study's whole document as text: every sentence, table cell and point of a chart."""

import dataclasses
import io

import pypdf

from rdcore import __version__
from rdcore._report.document import Callout, Exhibit, Headline, KeyNumbers, Paragraph, Steps, TableBlock
from rdcore._report.figures import Icons, Lines, Ranges
from tests.helpers import document_of, pdf_of


def _value(value):
    if isinstance(value, float | int):
        return f"{round(value, 9) + 0:.6g}"
    if dataclasses.is_dataclass(value):
        return " | ".join(_value(each) for each in vars(value).values())
    if isinstance(value, tuple):
        return f"({', '.join(map(_value, value))})"
    return "-" if value in (None, "") else value


def _figure(figure):
    yield f"{type(figure).__name__}: {figure.title}"
    yield f"alt: {figure.alt}"
    match figure:
        case Icons():
            yield from map(_value, (figure.size, *figure.panels, figure.kinds))
        case Ranges():
            yield from map(_value, (figure.axis, *figure.rows))
        case Lines():
            yield from map(_value, (figure.x, figure.y))
            for series in figure.series:
                yield f"series: {series.label} ({series.style})"
                yield from map(_value, series.points)


def _lines(block):
    match block:
        case Headline():
            yield from (block.lead, block.detail)
        case Paragraph():
            yield "**".join(block.runs)
        case KeyNumbers():
            yield from map(_value, block.numbers)
        case TableBlock():
            yield f"Table, {block.totals} of totals: {block.title}"
            yield from (" | ".join(row) for row in (block.header, *block.rows))
        case Exhibit():
            yield from (*_figure(block.figure), *_lines(block.table), *block.notes)
        case Callout():
            yield from block.lines
        case Steps():
            yield from block.steps
        case _:
            yield from _figure(block)


def document_text(document):
    lines = list(vars(document.masthead).values())
    for section in document.sections:
        lines += ["", f"[{section.id}] {section.title}".strip()]
        lines += [line for block in section.blocks for line in _lines(block)]
    return "\n".join(lines)


def transcript(study):
    first_page = pypdf.PdfReader(io.BytesIO(pdf_of(study))).pages[0].extract_text()
    lines = [document_text(document_of(study)), "", "[page 1 of the PDF]", first_page]
    return "".join(
        line.rstrip() + "\n" for line in "\n".join(lines).replace(__version__, "VERSION").splitlines()
    )
