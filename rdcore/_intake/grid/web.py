"""A web page's tables → cells. Report servers save these with the ending .xls."""

import re
from html.parser import HTMLParser

from rdcore._intake.grid.formats import HEAD_BYTES, STRAY_BYTES, encoding_of, not_a_table
from rdcore._intake.grid.model import Grid, check_cells
from rdcore._intake.grid.text import tidy

_SPACING = ("br", "p", "div", "li")
_UNSEEN = ("style", "script", "title")
_HIDDEN = re.compile(r"display\s*:\s*none")
_ENDS_IN_A_NUMBER = re.compile(r"[\d%)]\s*$")


class _Table:
    """A table as far as it has been parsed."""

    def __init__(self, titles: list[str]) -> None:
        self.rows: list[list[str]] = [[title] for title in titles]
        self.first_row = len(self.rows)
        self.merged: list[tuple[int, int, int, int]] = []
        self.hidden_rows: list[int] = []
        self.text: list[str] | None = None  # of the cell that is open
        self._covered_until: dict[int, int] = {}  # for a column, the last row that a cell above covers
        self._padding = self.width = 0

    def start_row(self, *, hidden: bool = False) -> None:
        self.end_cell()
        self.rows.append([])
        if hidden:
            self.hidden_rows.append(len(self.rows))

    def start_cell(self, across: int, down: int) -> None:
        self.end_cell()
        if len(self.rows) == self.first_row:
            self.start_row()
        row, top = self.rows[-1], len(self.rows) - 1
        while self._covered_until.get(len(row), -1) >= top:
            row.append("")
        left = len(row)
        self.width = max(self.width, left + across)
        check_cells(len(self.rows), self.width)
        if across > 1 or down > 1:
            self.merged.append((top, left, top + down - 1, left + across - 1))
            self._covered_until.update(dict.fromkeys(range(left, left + across), top + down - 1))
        self.text, self._padding = [], across - 1

    def end_cell(self) -> None:
        if self.text is not None:
            self.rows[-1] += [_joined(self.text), *[""] * self._padding]
        self.text = None

    @property
    def has_columns(self) -> bool:
        """Whether some row has two filled cells, which a table that only lays out the page has not."""
        return any(sum(map(bool, row)) > 1 for row in self.rows)

    def grid(self, name: str) -> Grid:
        rows = [(*row, *[""] * (self.width - len(row))) for row in self.rows]
        return Grid(rows=rows, name=name, merged=self.merged, hidden_rows=self.hidden_rows)


def _joined(pieces: list[str]) -> str:
    return tidy(" ".join("".join(pieces).split()))


def _span(value: str | None) -> int:
    digits = (value or "").strip()
    return max(int(digits), 1) if digits.isdecimal() and len(digits) < 7 else 1


class _Page(HTMLParser):
    """Collects the tables. The last line of text above each, and its caption, become its titles."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._open: list[_Table] = []
        self._title = ""
        self._skipping = ""  # the tag whose text is no part of any cell

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._open.append(_Table([self._title] if self._title else []))
            self.tables.append(self._open[-1])
            self._title = ""
        elif tag in _UNSEEN:
            self._skipping = tag
        elif self._open:
            self._start_in_table(self._open[-1], tag, dict(attrs))

    def _start_in_table(self, table: _Table, tag: str, attributes: dict[str, str | None]) -> None:
        if tag == "tr":
            table.start_row(hidden=bool(_HIDDEN.search(attributes.get("style") or "")))
        elif tag in ("td", "th"):
            table.start_cell(_span(attributes.get("colspan")), _span(attributes.get("rowspan")))
        elif tag == "caption":
            table.start_cell(1, 1)
        elif tag == "sup" and _ENDS_IN_A_NUMBER.search("".join(table.text or ())):
            self._skipping = tag  # a footnote mark
        elif tag in _SPACING:
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in (self._skipping, "td", "th"):
            self._skipping = ""
        if self._open and tag in ("td", "th", "caption", "table"):
            self._open[-1].end_cell()
        if self._open and tag == "table":
            self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._skipping:
            return
        if not self._open:
            self._title = _joined([data]) or self._title
        elif self._open[-1].text is not None:
            self._open[-1].text.append(data)


def read_web_page(data: bytes) -> list[Grid]:
    """A grid for each table of a page. Several are named as sheets are: "Table 1", "Table 2"."""
    page = _Page()
    try:
        page.feed(data.decode(encoding_of(data[:HEAD_BYTES]), STRAY_BYTES))
        page.close()
    except (AssertionError, UnicodeError):  # the parser asserts on a damaged declaration
        raise not_a_table("a damaged web page") from None
    for table in page.tables:
        table.end_cell()
    tables = [table for table in page.tables if table.has_columns]
    if not tables:
        raise not_a_table("a web page or XML")
    check_cells(sum(len(table.rows) for table in tables), max(table.width for table in tables))
    return [table.grid(f"Table {n}" if len(tables) > 1 else "") for n, table in enumerate(tables, 1)]
