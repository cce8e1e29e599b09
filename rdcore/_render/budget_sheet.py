"""The workbook's budget: labelled inputs, and formulas that follow them.

Each formula also carries its value, for viewers that do not calculate.
"""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from rdcore._analysis import Results
from rdcore._analysis.results import Budget, Interval, Line, OptionResult, Projection
from rdcore._report import Document


class _Input(NamedTuple):
    value: float | None
    style: str = "input"


class _Formula(NamedTuple):
    text: str
    value: float


_Cell = str | float | _Input | _Formula | None
_ENDS = ("middle", "low", "high")
_BLANKS = (None,) * len(_ENDS)  # each end has a column, whether or not there is a range
_GAINS, _AVOIDED = "FGH", "IJK"  # columns; B is the year, C its share, D the people and E the cost
_NAMES = ("Cases prevented", "Avoided cost", "Net cost (saving)")
_GOOD_NAMES = ("Successes gained", "Value gained", "Net cost (gain)")  # of a wanted outcome
_FORMATS = {1: "plain", 11: "net", 12: "net", 13: "net"}  # by column
_ALLOWED: dict[str, dict[str, object]] = {
    "input": {"validate": "decimal", "criteria": ">=", "value": 0},
    "share": {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": 1},
    "year": {"validate": "integer", "criteria": ">=", "value": 0},
}
_SHADED: dict[str, object] = {"bg_color": "#FFF6D6", "border": 1, "border_color": "#C9C9C9"}
_STYLES: dict[str, dict[str, object]] = {
    "input": _SHADED | {"num_format": "#,##0.00"},
    "share": _SHADED | {"num_format": "0.0%"},
    "year": _SHADED | {"num_format": "0"},
    "effect": _SHADED | {"num_format": "0.000000"},
    "figure": {"num_format": "#,##0"},
    "net": {"num_format": "#,##0_);(#,##0)"},
    "plain": {"num_format": "0"},
    "text": {"text_wrap": True, "valign": "top"},
    "heading": {"text_wrap": True, "bold": True, "bottom": 1},
    "column": {"text_wrap": True, "bold": True, "bottom": 1, "align": "right"},
}
_INTRO = (
    "Change a shaded cell and the figures follow. As in the brief, a net in parentheses is a saving, and "
    "any other is a cost. Nothing is discounted. "
    "To change the number of years, export again. The sheet does not check that a changed plan is possible."
)


class _Grid:
    """Rows of cells, and the address of each named input."""

    def __init__(self, count: int, *, good: bool) -> None:
        """`count` is how many ends the effect has: three, one with no range, or none."""
        self.count, self.good = count, good
        self.rows: list[Sequence[_Cell]] = []
        self.headings: set[int] = set()
        self.at: dict[str, str] = {}

    @property
    def next_row(self) -> int:
        """As a formula counts it."""
        return len(self.rows) + 1

    def heading(self, *cells: str) -> None:
        self.rows.append(())
        self.headings.add(len(self.rows))
        self.rows.append(cells)

    def named(self, name: str, label: str, cell: _Cell) -> None:
        self.at[name] = xl_rowcol_to_cell(len(self.rows), 1, row_abs=True, col_abs=True)
        self.rows.append((label, cell))

    def formula(self, text: str, value: float) -> _Formula:
        return _Formula("=" + text.format_map(self.at), value)


def _ends(found: Interval | None) -> list[float]:
    return [] if found is None else list(found if found.limits else found[:1])


def _full_size(spend: str) -> str:
    """The smaller of the people who would take part and the whole people paid for. A blank is no limit."""
    people, paid_for = "{eligible}*{uptake}", f"INT(ROUND({spend}/{{price}},6))"
    limited = f"IF(ISNUMBER({{eligible}}),MIN({people},{paid_for}),{paid_for})"
    return f"IF(AND(ISNUMBER({spend}),{{price}}>0),{limited},{people})"


def _inputs(grid: _Grid, results: Results, projection: Projection, gains: Sequence[float]) -> None:
    scenario, finding = results.scenario, results.headline
    case = "Value per success" if grid.good else "Cost per case"
    grid.heading("Input", "Value")
    for name, label, value, style in (
        ("first", "First fiscal year", scenario.first_year or 1, "year"),
        ("eligible", "Eligible people each year (blank: no limit)", projection.eligible, "input"),
        ("uptake", "Share taking part", scenario.uptake, "share"),
        ("spend", "Spending a year on serving people (blank: no limit)", scenario.spend, "input"),
        ("price", "Cost per person", scenario.costs_per_person.programs[finding.program], "input"),
        ("fixed", "One-time cost", scenario.fixed_cost or 0, "input"),
        ("yearly", "Yearly fixed cost", scenario.yearly_cost or 0, "input"),
        ("case", case, scenario.costs_per_case[finding.outcome], "input"),
        ("cashable", "Share of that which a budget sees", scenario.cashable, "share"),
        ("lag", "Whole years until the saving", scenario.lag, "year"),
    ):
        grid.named(name, label, _Input(value, style))
    what = (_GOOD_NAMES if grid.good else _NAMES)[0]
    for end, gain in zip(_ENDS, gains, strict=False):
        grid.named(end, f"{what} per person served, {end}", _Input(gain, "effect"))
    full_size = grid.formula(_full_size("{spend}"), projection.full_size)
    grid.named("full", "People served a year at full size", full_size)


def _three(grid: _Grid, texts: Iterable[str], found: Interval | None) -> list[_Cell]:
    """A formula for each end that the effect has."""
    formulas = map(grid.formula, texts, (_ends(found) or [0.0] * grid.count)[: grid.count])
    return list(islice((*formulas, *_BLANKS), len(_ENDS)))


def _money(grid: _Grid, line: Line, avoided: Iterable[str]) -> list[_Cell]:
    row = grid.next_row
    middle, low, high = tuple(_AVOIDED)
    nets = (f"E{row}-{column}{row}" for column in (middle, high, low))  # the most avoided costs the least
    # With no cost per case nothing is avoided, until the analyst types one.
    net_cost = line.net.scaled(-1) if line.net else Interval(line.cost, line.cost, line.cost)
    return [*_three(grid, avoided, line.avoided), *_three(grid, nets, net_cost)]


def _header(grid: _Grid, first: str, second: str, third: str) -> None:
    names = _GOOD_NAMES if grid.good else _NAMES
    ends = [f"{name}, {end}" if at < grid.count else "" for name in names for at, end in enumerate(_ENDS)]
    grid.heading(first, second, third, "Served", "Cost", *ends)


def _years(grid: _Grid, budget: Budget, shares: Sequence[float]) -> None:
    """A row for each year, their total, what arrives later, and all of it."""
    top, bottom = grid.next_row, grid.next_row + len(shares) - 1
    span = {column: f"{column}${top}:{column}${bottom}" for column in "BCDEFGHIJK"}
    grid.at["shares"] = f"SUM($C${top}:$C${bottom})"
    for at, (line, share) in enumerate(zip(budget.years, shares, strict=True)):
        row = grid.next_row
        saved = (f"SUMIF({span['B']},B{row}-{{lag}},{span[each]})*{{case}}*{{cashable}}" for each in _GAINS)
        grid.rows.append((
            f"Year {at + 1}",
            grid.formula(f"{{first}}+{at}", budget.first_year + at),
            _Input(share, "share"),
            grid.formula(f"{{full}}*C{row}", line.served),
            grid.formula(f"D{row}*{{price}}+{{yearly}}" + ("" if at else "+{fixed}"), line.cost),
            *_three(grid, (f"D{row}*{{{end}}}" for end in _ENDS), line.gain),
            *_money(grid, line, saved),
        ))  # fmt: skip
    total = grid.next_row
    pairs = zip(_GAINS, _AVOIDED, strict=True)
    later = [f"{gain}{total}*{{case}}*{{cashable}}-{own}{total}" for gain, own in pairs]
    for label, line, texts in (
        ("Total, plan years", budget.total, [f"SUM({span[column]})" for column in "DEFGHIJK"]),
        ("After the last year", budget.later, [*["0"] * 5, *later]),
        ("Total, with later years", budget.all_told, [f"{x}{total}+{x}{total + 1}" for x in "DEFGHIJK"]),
    ):
        served, cost, *rest = texts
        sizes = grid.formula(served, line.served), grid.formula(cost, line.cost)
        cases = _three(grid, rest[:3], line.gain)
        grid.rows.append((label, None, None, *sizes, *cases, *_money(grid, line, rest[3:])))


def _payers(grid: _Grid, results: Results, budget: Budget, top: int) -> None:
    """Each payer's part of every row of the years' table, which starts at row `top`."""
    payers, lines = results.scenario.payers, (*budget.years, budget.total, budget.later, budget.all_told)
    grid.heading("Payer", "Share of the cost", "Share of the savings")
    first = grid.next_row
    grid.rows += [
        (each.name, _Input(each.cost_share, "share"), _Input(each.saving_share, "share")) for each in payers
    ]
    sums = (f"100*SUM({column}{first}:{column}{grid.next_row - 1})" for column in "BC")
    grid.rows.append(("Percent shared out (must be 100)", *(grid.formula(each, 100) for each in sums)))
    for own, payer in enumerate(payers, first):
        _header(grid, payer.name, "Fiscal year", "")
        grid.rows[-1] = ["" if at in (3, 5, 6, 7) else each for at, each in enumerate(grid.rows[-1])]
        for at, whole in enumerate(lines):
            row, line = top + at, whole.borne_by(payer)
            year = grid.formula(f"B{row}", budget.first_year + at) if at < len(budget.years) else None
            cost = grid.formula(f"E{row}*$B${own}", line.cost)
            money = _money(grid, line, (f"{column}{row}*$C${own}" for column in _AVOIDED))
            grid.rows.append((grid.rows[row - 1][0], year, None, None, cost, *_BLANKS, *money))


def _option(grid: _Grid, found: OptionResult) -> None:
    assert found.budget is not None
    row, line = grid.next_row, found.budget.all_told
    cases = _three(grid, (f"D{row}*{{{end}}}" for end in _ENDS), line.gain)
    money = _money(grid, line, (f"{column}{row}*{{case}}*{{cashable}}" for column in _GAINS))
    overhead = f"{{fixed}}+{{yearly}}*{len(found.budget.years)}"
    grid.rows.append((
        found.option.name,
        None,
        _Input(found.option.spend),
        grid.formula(f"({_full_size(f'C{row}')})*{{shares}}", line.served),
        grid.formula(f"D{row}*{{price}}+{overhead}", line.cost),
        *(cases + money if line.gain else ()),
    ))  # fmt: skip


def _grid(results: Results, document: Document, budget: Budget) -> _Grid:
    finding, projection = results.headline, results.headline.at_scale.projection
    assert projection is not None
    gains = [] if finding.has_no_events else _ends(projection.gain_per_person)
    grid = _Grid(len(gains), good=bool(finding.wanted))
    said = document.lines("scale", "reach", "limits")
    grid.rows += [(_INTRO,), (f"As exported: {' '.join(said)}",), ("Currency", results.scenario.currency)]
    _inputs(grid, results, projection, gains)
    _header(grid, "Period", "Fiscal year", "Share of full size")
    top = grid.next_row
    _years(grid, budget, results.scenario.yearly_shares)
    if results.scenario.payers:
        _payers(grid, results, budget, top)
    if finding.at_scale.options:
        _header(grid, "Option, with later years", "", "Spending a year on serving people")
    for each in finding.at_scale.options:
        _option(grid, each)
    return grid


def add_budget_sheet(book: Any, results: Results, document: Document) -> None:
    """Add the sheet, if the study has a budget."""
    if (budget := results.headline.at_scale.budget) is None:
        return
    grid, page = _grid(results, document, budget), book.add_worksheet("Budget")
    styles = {name: book.add_format(style) for name, style in _STYLES.items()}
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.set_column(0, 0, 48)
    page.set_column(1, 13, 19)
    for row, height in enumerate((48, 82)):
        page.merge_range(row, 0, row, 7, "", styles["text"])
        page.set_row(row, height)
    for row in grid.headings:
        page.set_row(row, 32)
    for row, cells in enumerate(grid.rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, _Formula):
                page.write_formula(row, column, cell.text, styles[_FORMATS.get(column, "figure")], cell.value)
            elif isinstance(cell, _Input):
                page.write(row, column, cell.value, styles[cell.style])
                if allowed := _ALLOWED.get(cell.style):
                    page.data_validation(row, column, row, column, dict(allowed))
            elif cell:  # a name such as =SUM(A1) stays text
                style = "text" if row not in grid.headings else "column" if column else "heading"
                page.write_string(row, column, cell, styles[style])
