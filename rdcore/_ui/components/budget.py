"""The budget's chart, years and notes, for a page that has already said what they suppose."""

from rdcore._report import Document
from rdcore._report.document import TableBlock
from rdcore._ui.components import findings, show


def years(document: Document) -> None:
    findings.sections(document, "budget-chart", "plan-chart")
    for block in document.blocks(["budget-table", "plan-table"]):
        if isinstance(block, TableBlock):
            show.table(block, document.language)


def notes(document: Document) -> None:
    findings.sections(document, "budget-notes", "plan-notes")
