"""A web page's tables → cells. Report servers save these with the ending .xls."""

import re

from rdcore._errors import InputError
from rdcore._intake.grid.formats import HEAD_BYTES, STRAY_BYTES, encoding_of, not_a_table
from rdcore._intake.grid.markup import Tag, pieces_of
from rdcore._intake.grid.model import Grid, check_cells
from rdcore._intake.grid.text import tidy
from rdcore._intake.limits import MAX_LOADED_CELLS

_MOST_TABLES = 200  # with columns; and of any kind, inside one another
_MOST_ROWS = 1_000_000
_SPACING = ("br", "p", "div", "li")
_SET_APART = ("a", "sup", "sub", "del", "ins", "s", "strike")
_SECTIONS = ("thead", "tbody", "tfoot")
_VOID = ("br", "hr", "img", "input", "col", "wbr", "meta", "link")
_HIDDEN = re.compile(r"display\s*:\s*none")
_RAISED = re.compile(r"vertical-align\s*:\s*super")
_SPAN = re.compile(r"\s*\+?(\d{1,7})")
_APART = "\0"  # where a cell's text changes line or role
_NUMBERS_APART = re.compile(r"(?<=\d) ?\0[\0 ]*(?=\d)")


class _Table:
    """A table as far as it has been parsed."""

    def __init__(self, title: str, position: int) -> None:
        self.rows: list[list[str]] = [[title]] if title else []
        self.position, self.first_row = position, len(self.rows)
        self.merged: list[tuple[int, int, int, int]] = []
        self.hidden_rows: list[int] = []
        self.text: list[str] | None = None  # of the cell that is open
        self.ends_in_a_number = self.is_section_hidden = False
        self._covered_until: dict[int, int] = {}  # for a column, the last row that a cell above covers
        self._padding = self.width = self._merged_before = 0

    def start_row(self, *, hidden: bool = False) -> None:
        self.rows.append([])
        if hidden or self.is_section_hidden:
            self.hidden_rows.append(len(self.rows))

    def start_cell(self, across: int, down: int) -> None:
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
        if down > 1:
            self._covered_until.update(dict.fromkeys(range(left, left + across), top + down - 1))
        self.text, self._padding = [], across - 1

    def write(self, text: str) -> None:
        if self.text is not None:
            self.text.append(text)
            if last := text.strip(_APART).rstrip()[-1:]:
                self.ends_in_a_number = last.isdecimal() or last in "%)"

    def end_cell(self) -> None:
        if self.text is not None:
            self.rows[-1] += [_joined(self.text), *[""] * self._padding]
        self.text, self.ends_in_a_number = None, False

    def end_section(self) -> None:
        """As in a browser, no cell reaches down past the end of its head or body."""
        self.end_cell()
        last, own = len(self.rows) - 1, self.merged[self._merged_before :]
        self.merged[self._merged_before :] = [(a, b, min(bottom, last), c) for a, b, bottom, c in own]
        self._merged_before, self._covered_until = len(self.merged), {}

    @property
    def has_columns(self) -> bool:
        """Whether some row has two filled cells, which a table that only lays out the page has not."""
        return any(sum(map(bool, row)) > 1 for row in self.rows)

    def grid(self, name: str) -> Grid:
        rows = [(*row, *[""] * (self.width - len(row))) for row in self.rows]
        return Grid(rows=rows, name=name, merged=self.merged, hidden_rows=self.hidden_rows)


def _joined(pieces: list[str]) -> str:
    """The text on one line. Two numbers that stood apart, as 12 above 345, must not be read as one."""
    text = _NUMBERS_APART.sub("; ", " ".join("".join(pieces).split()))
    return tidy(" ".join(text.replace(_APART, "").split()))


def _span(value: str, zero: int = 1) -> int:
    digits = _SPAN.match(value)
    return (int(digits[1]) or zero) if digits else 1


def _is_hidden(attributes: dict[str, str]) -> bool:
    return "hidden" in attributes or bool(_HIDDEN.search(attributes.get("style", "")))


def _too_many(what: str, most: int) -> InputError:
    return InputError(f"The page has more than {most:,} {what}. Copy the table that you need, and paste it.")


class _Page:
    """Collects the tables. The last line of text above each, and its caption, become its titles."""

    def __init__(self) -> None:
        self.tables: list[_Table] = []
        self._open: list[_Table] = []
        self._title = ""
        self._skipping = ""  # the tag whose text is no part of any cell
        self._depth = 0  # how many of those are open
        self._begun = self._rows = self._cells = 0

    def take(self, piece: Tag | str) -> None:
        if isinstance(piece, str):
            self._write(piece)
        elif piece.name == "table":
            (self._end_table if piece.is_end else self._start_table)()
        elif self._open:
            self._take_in_table(self._open[-1], piece)

    def _write(self, text: str) -> None:
        if not self._open:
            self._title = _joined([text]) or self._title
        elif not self._skipping:
            self._open[-1].write(text)

    def _start_table(self) -> None:
        if len(self._open) == _MOST_TABLES:
            raise _too_many("tables", _MOST_TABLES)
        self._open.append(_Table(self._title, self._begun))
        self._title, self._begun = "", self._begun + 1

    def _end_table(self) -> None:
        if self._open:
            table, self._skipping = self._open.pop(), ""
            table.end_section()
            self.tables += [table] * table.has_columns
        if len(self.tables) > _MOST_TABLES:
            raise _too_many("tables", _MOST_TABLES)

    def end(self) -> None:
        while self._open:
            self._end_table()
        self.tables.sort(key=lambda table: table.position)

    def _take_in_table(self, table: _Table, tag: Tag) -> None:
        if tag.name in _SECTIONS:
            table.end_section()
            table.is_section_hidden = _is_hidden(tag.attributes)
        elif tag.name not in ("tr", "td", "th", "caption"):
            self._take_in_cell(table, tag)
        else:
            self._skipping = ""
            table.end_cell()
            if not tag.is_end:
                self._start_row_or_cell(table, tag)

    def _start_row_or_cell(self, table: _Table, tag: Tag) -> None:
        attributes, rows, width = tag.attributes, len(table.rows), table.width
        if tag.name == "tr":
            table.start_row(hidden=_is_hidden(attributes))
        else:  # a cell that spans 0 rows spans all that are left
            down = _span(attributes.get("rowspan", ""), zero=_MOST_ROWS)
            table.start_cell(_span(attributes.get("colspan", "")), down)
        self._rows += len(table.rows) - rows
        self._cells += len(table.rows) * table.width - rows * width
        if self._rows > _MOST_ROWS:
            raise _too_many("rows", _MOST_ROWS)
        if self._cells > MAX_LOADED_CELLS:
            raise _too_many("cells", MAX_LOADED_CELLS)

    def _take_in_cell(self, table: _Table, tag: Tag) -> None:
        if self._skipping:
            self._depth += (tag.name == self._skipping) * (-1 if tag.is_end else 1)
            self._skipping = self._skipping if self._depth else ""
        elif not tag.is_end and _is_no_part_of_value(tag, table):
            self._skipping, self._depth = tag.name, 1
        elif tag.name in _SPACING or tag.name in _SET_APART:
            table.write(_APART + " " * (tag.name in _SPACING))
        elif "class" in tag.attributes:  # which may raise a footnote's number
            table.write(_APART)


def _is_no_part_of_value(tag: Tag, table: _Table) -> bool:
    """Whether a tag holds a footnote mark, or text that is not shown, such as a key to sort by."""
    attributes = tag.attributes
    is_raised = tag.name == "sup" or _RAISED.search(attributes.get("style", ""))
    is_empty = tag.name in _VOID or tag.written.endswith("/")
    return not is_empty and (_is_hidden(attributes) or bool(is_raised and table.ends_in_a_number))


def read_web_page(data: bytes) -> list[Grid]:
    """A grid for each table of a page. Several are named as sheets are: "Table 1", "Table 2"."""
    try:
        text = data.decode(encoding_of(data[:HEAD_BYTES]), STRAY_BYTES)
    except UnicodeError:
        raise not_a_table("a damaged web page") from None
    page = _Page()
    for piece in pieces_of(text):
        page.take(piece)
    page.end()
    if not (tables := page.tables):
        raise not_a_table("a web page or XML")
    return [table.grid(f"Table {n}" if len(tables) > 1 else "") for n, table in enumerate(tables, 1)]
