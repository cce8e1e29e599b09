"""Programs side by side, as plain data, text, a PDF or a workbook."""

import datetime
import io
from dataclasses import replace

from rdcore._analysis.side_by_side import Program, SideBySide
from rdcore._render.record import Record, estimate, finite
from rdcore._render.text import passages
from rdcore._report.document import Block, TableBlock
from rdcore._report.figures import Ranges
from rdcore._report.side_by_side import document_of, names_of
from rdcore._study import Branding

_LINES_ON_CHART, _LETTERS_ON_LINE = 45, 25  # so that it fits a page, however long its names
_WORDS = ("headline", "claims", "notes", "source")
_ESTIMATES = ("risk_difference", "return_per_unit", "cost_per_case", "difference")


def _program(title: str, program: Program) -> Record:
    results, finding = program.results, program.results.headline
    words = results.wording.outcome_words[finding.outcome]
    return {
        "title": title,
        "grade": finding.fairness.grade if finding.fairness else None,
        "outcome": words.name or finding.label or None,
        "period": "person-year" if finding.kind.has_person_time else words.period or None,
        "level": results.assumptions.level,
        "risk_difference": estimate(finding.difference if finding.has_estimate else None),
        "currency": results.scenario.currency,
        "cost_per_person": program.cost_per_person,
        "return_per_unit": estimate(program.return_per_unit),
        "chance_pays": program.chance_pays,
        "cost_per_case": estimate(program.cost_per_case),
    }


def record(found: SideBySide) -> Record:
    names, document = names_of([each.results for each in found.programs]), document_of(found)
    pairs = [
        {"first": names[gap.first], "second": names[gap.second]}
        | {"difference": estimate(gap.difference), "clear": gap.is_clear}
        for gap in found.gaps
    ]
    return {
        "format": 1,
        "headline": document.headlines[0],
        "programs": finite(list(map(_program, names, found.programs))),
        "pairs": finite(pairs),
        "notes": document.lines("notes"),
    }


def text(found: SideBySide) -> str:
    """Each program is a list, since the table is too wide for a terminal."""

    def lines(block: Block) -> list[str]:
        if not isinstance(block, TableBlock):
            return passages(block)
        labelled = (map("{}: {}".format, block.header[1:], row[1:]) for row in block.rows)
        return ["\n  ".join([row[0], *cells]) for row, cells in zip(block.rows, labelled, strict=True)]

    blocks = document_of(found).blocks(["headline", "claims", "table", "notes"])
    return "\n\n".join(line for block in blocks for line in lines(block))


def _in_parts(chart: Ranges) -> list[Ranges]:
    most = _LINES_ON_CHART // (max(len(row.label) for row in chart.rows) // _LETTERS_ON_LINE + 1)
    return [replace(chart, rows=chart.rows[at : at + most]) for at in range(0, len(chart.rows), most)]


def pdf(found: SideBySide, today: datetime.date | None) -> bytes:
    from rdcore._render.drawing.style import LOCK, can_print
    from rdcore._render.pdf import blocks, boxes, tables
    from rdcore._render.pdf.paper import Paper

    document = document_of(found, today, can_print)
    paper = Paper(Branding(paper=found.programs[0].results.wording.branding.paper))
    with LOCK:
        pages = [[boxes.masthead(paper.look, document, b"")]]
        for section in document.sections:
            block, *rest = section.blocks
            if isinstance(block, TableBlock):
                tables.TableLayout(paper.look, block).run_over(pages, paper.room)
                continue
            if isinstance(block, Ranges):
                section = replace(section, blocks=(*_in_parts(block), *rest))
            pages[-1:] = boxes.flow([*pages[-1], *blocks.of_sections(paper.look, [section])], paper.room)
        return paper.numbered(document, pages).finish()


def _flat(row: Record) -> Record:
    """A column for each number of an estimate."""
    cells: Record = {}
    for name, value in row.items():
        if name in _ESTIMATES:
            ends = {name: "value", f"{name}_low": "low", f"{name}_high": "high"}
            cells |= {column: value and value[key] for column, key in ends.items()}
        else:
            cells[name] = str(value).lower() if isinstance(value, bool) else value
    return cells


def workbook(found: SideBySide, today: datetime.date | None) -> bytes:
    from rdcore._render.excel import Sheet, add_sheets, new_workbook

    document, data = document_of(found, today), record(found)
    said = [document.masthead.title, *document.lines(*_WORDS)]
    (table,) = document.find(TableBlock, "table")
    sheets = [
        Sheet("Side by side", [30] * len(table.header), [table.header, *table.rows]),
        Sheet("Summary", [120], [[line] for line in said]),
    ]
    for name in ("programs", "pairs"):
        if rows := list(map(_flat, data[name])):
            cells = [list(rows[0]), *(list(row.values()) for row in rows)]
            sheets.append(Sheet(name.title(), [22] * len(rows[0]), cells))
    with new_workbook(out := io.BytesIO(), document.masthead.title) as book:
        add_sheets(book, sheets)
    return out.getvalue()


FILES = {"pdf": pdf, "xlsx": workbook}
