"""A Document's sections and blocks as HTML."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from html import escape

from rdcore._render.web.charts import chart
from rdcore._render.web.markup import tag, text
from rdcore._report import Document, outlines
from rdcore._report import document as doc
from rdcore._report.document import KeyNumber, Section

MOST_ROWS = 300  # of one table; no breakdown has more levels
_MOST_ROWS_DRAWN = 60
_LONG_HEADLINE = 115
_COLUMNS_ON_PHONE = 3
_FIGURE_AND_RANGE = re.compile(r"([^()]*\d[^()]*) (\([^()]+ [^()]+\))")


def _key_number(number: KeyNumber) -> str:
    parts = {
        "note if": number.condition,
        "figure": number.value,
        "label": number.label,
        "note": number.span and f"({number.span})",
    }
    return tag("li", " ".join(text("span", part, kind=kind) for kind, part in parts.items() if part))


def _figure(cell: str) -> str:
    """A ledger's cell, with any range on a line of its own."""
    if found := _FIGURE_AND_RANGE.fullmatch(cell):
        return tag("span", escape(found[1]), " ", text("small", found[2]))
    return escape(cell, quote=False)


def _row(table: doc.TableBlock, cells: Sequence[str], labels: Sequence[str], kind: str) -> str:
    heading, *others = cells
    markup = _figure if table.of_figures else escape
    named = zip(others, labels, strict=False)
    figures = (tag("td", markup(cell), data_label=label) for cell, label in named)
    return tag("tr", text("th", heading, scope="row", data_unit=table.unit) or tag("td"), *figures, kind=kind)


@dataclass(frozen=True)
class Writer:
    document: Document
    heading: str = "h2"  # of a section

    def _table(self, table: doc.TableBlock) -> str:
        """On a phone a wide table's rows become cards, since a figure that is cut off would be misread."""
        first_total, is_wide = len(table.rows) - table.totals, len(table.header) > _COLUMNS_ON_PHONE
        labels = [name * is_wide for name in table.header[1:]]
        rows = [_row(table, row, labels, "") for row in table.rows[: min(first_total, MOST_ROWS)]]
        rows += [_row(table, row, labels, "total") for row in table.rows[first_total:]]
        head = tag("tr", *(text("th", name, scope="col") or tag("td") for name in table.header))
        kind = " ".join(["wide"] * is_wide + ["figures"] * table.of_figures)
        whole = tag("table", tag("thead", head), tag("tbody", *rows), aria_label=table.title, kind=kind)
        shown, total = map(self.document.catalogue.number, (MOST_ROWS, first_total))
        cut = self.document.say("web.first_rows", n=shown, total=total) if first_total > MOST_ROWS else ""
        return text("p", cut, kind="note") + tag("div", whole, kind="table", tabindex=0)

    def _block(self, block: doc.Block) -> str:
        match block:
            case doc.Headline():
                size = "long" * (len(block.lead) > _LONG_HEADLINE)
                grade = text("p", block.grade, kind="grade" if block.is_fair else "grade unfair")
                lead = text("h2", block.lead, kind=f"headline {size}".strip())
                return grade + lead + text("p", block.detail, kind="lead")
            case doc.Paragraph():
                runs = enumerate(block.runs)
                marked = (text("strong", run) if at % 2 else escape(run, quote=False) for at, run in runs)
                return tag("p", *marked)
            case doc.Callout():
                lines = (text("p", line) for line in block.lines)
                return tag("div", *lines, kind="callout warning" if block.is_warning else "callout")
            case doc.KeyNumbers():
                return tag("ul", *map(_key_number, block.numbers), kind="numbers")
            case doc.Steps():
                return tag("ol", *(text("li", step) for step in block.steps))
            case doc.TableBlock():
                return text(self.heading, block.title) + self._table(block)
            case doc.Exhibit():
                notes = "".join(text("p", note, kind="note") for note in block.notes)
                table = self._table(block.table)
                if len(block.figure.rows) > _MOST_ROWS_DRAWN:
                    return text(self.heading, block.table.title) + table + notes
                folded = tag("details", text("summary", self.document.say("web.table")), table)
                return text(self.heading, block.figure.title) + chart(block.figure) + notes + folded
            case _:
                return text(self.heading, block.title) + chart(block)

    def _section(self, section: Section) -> str:
        if section.id == "picture":  # its panels say what its title would
            return tag("section", chart(self.document.figures["picture"]), kind="picture")
        blocks = map(self._block, section.blocks)
        if not section.title:
            return tag("section", *blocks, kind=section.id)
        kind = f"ask {section.id}" if section.id in outlines.ASK else "titled"
        return tag("section", text(self.heading, section.title), tag("div", *blocks), kind=kind)

    def sections(self, outline: Iterable[str]) -> str:
        return "".join(map(self._section, self.document.pick(outline)))

    def part(self, title_key: str, outline: Iterable[str]) -> str:
        """Some sections folded under a large heading, or nothing if there are none."""
        inside = replace(self, heading="h3").sections(outline)
        summary = tag("summary", text("h2", self.document.say(title_key)))
        return inside and tag("details", summary, inside, kind="part")
