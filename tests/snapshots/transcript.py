"""A study's whole document as text: every sentence, table cell and point of a chart."""

import dataclasses
import io

import pypdf

from rdcore._report.figures import Icons, Lines, Ranges
from rdcore._report.parts import Exhibit, Headline, KeyNumber, Paragraph, Section, Table
from tests.helpers import pdf_of, report_of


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
        case KeyNumber():
            yield _value(block)
        case Table():
            yield f"Table, {block.totals} of totals: {block.title}"
            yield from (" | ".join(row) for row in (block.header, *block.rows))
        case Exhibit():
            yield from (*_figure(block.figure), *_lines(block.table), *block.notes)
        case str():
            yield block
        case _:
            yield from _figure(block)


def _sections(report):
    groups, impact = report.groups, report.impact
    found = {
        "headline": [report.headline],
        "flags": report.flags,
        "key-numbers": report.key_numbers,
        "picture": [report.picture],
        "contrast": [report.contrast],
        "range": [report.interval],
        "comparisons": [report.comparisons],
        "scale": report.scale,
        "district": report.district,
        "sure": report.sure,
        "limits": report.limits,
        "cautions": report.cautions,
        "note": [report.note],
        "groups-summary": groups and groups.forest and [groups.summary],
        "raw-and-adjusted": groups and [groups.reversal],
        "groups": groups and [groups.forest or groups.summary],
        "group-checks": groups and [groups.checks, *groups.check_notes],
        "sizes": [impact.sizes],
        "roll-outs": [impact.roll_outs],
        "value": impact.value,
        "net-result": [impact.net],
        "shares": [impact.shares],
        "population": impact.population,
        "chances": impact.chances,
        "counts": [report.counts],
        "measures": [report.measures],
        "worked": Section(title=report.worked.title, paragraphs=report.worked.steps),
        "intervals": [report.worked.intervals],
        "methods": report.methods,
        "data": report.data,
        "reading": report.reading,
        "source": report.source,
    }
    for name, part in found.items():
        title, blocks = (part.title, part.paragraphs) if isinstance(part, Section) else ("", part or ())
        if blocks := list(filter(None, blocks)):
            yield name, title, blocks


def document_text(report):
    lines = [report.title, report.organization, report.date]
    for name, title, blocks in _sections(report):
        lines += ["", f"[{name}] {title}".strip(), *(line for block in blocks for line in _lines(block))]
    return "\n".join(lines)


def transcript(study):
    first_page = pypdf.PdfReader(io.BytesIO(pdf_of(study))).pages[0].extract_text()
    lines = [document_text(report_of(study)), "", "[page 1 of the PDF]", first_page]
    return "".join(line.rstrip() + "\n" for line in "\n".join(lines).splitlines())
