"""Results for a spreadsheet. A label such as =SUM(A1) stays text."""

import csv
import datetime
import io
from collections.abc import Iterator, Sequence
from typing import Any

from rdcore._export.record import Record, record
from rdcore._report.parts import Report
from rdcore._results import Results

Cell = str | float | None

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_ARMS = ("program", "comparison")
_COUNTS = {
    **{f"{arm}_{count}": (arm, count) for arm in _ARMS for count in ("events", "total")},
    **{f"{arm}_before_{count}": ("before", arm, count) for arm in _ARMS for count in ("events", "total")},
}
_ENDS = {"": "value", "_low": "low", "_high": "high"}
_ESTIMATES = {
    "risk_difference": ("risk_difference",),
    "risk_ratio": ("risk_ratio",),
    "odds_ratio": ("odds_ratio",),
    "cases_prevented": ("cases_prevented",),
    "net": ("money", "net"),
    "cost_per_case": ("money", "cost_per_case"),
}
_COLUMNS = {
    **_COUNTS,
    "population": ("population",),
    **{name + suffix: (*path, end) for name, path in _ESTIMATES.items() for suffix, end in _ENDS.items()},
    "level": ("risk_difference", "level"),
    "method": ("risk_difference", "method"),
    "number_needed": ("number_needed", "value"),
    **{name: (name,) for name in ("p_value", "served", "verdict", "headline")},
}
_LABELS = ("row", "outcome", "program", "group")


def _at(data: Any, path: Sequence[str]) -> Any:
    for key in path:
        data = data.get(key) if data else None
    return data


def _rows(results: Results, data: Record) -> Iterator[list[Cell]]:
    for finding in data["findings"]:
        for part in (finding, *finding["groups"]):
            name = part.get("name", "") + (f" ({', '.join(part['members'])})" if "members" in part else "")
            cells = {column: _at(part, path) for column, path in _COLUMNS.items()}
            if results.privacy in ("withheld", "impossible"):
                # Sixteen digits of a pooled estimate could be searched for the counts behind it.
                exact = (*_COUNTS, "level", "served")
                cells |= {
                    key: float(f"{each:.3g}")
                    for key, each in cells.items()
                    if isinstance(each, float) and key not in exact
                }
            kind = "overall" if part is finding else "group"
            yield [kind, finding["outcome"], finding["program_name"], name, *cells.values()]


def _as_text(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def csv_text(results: Results, report: Report) -> str:
    """One row for each finding, followed by one for each of its groups."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow([*_LABELS, *_COLUMNS])
    writer.writerows(map(_as_text, row) for row in _rows(results, record(results, report)))
    return out.getvalue()


def _assumptions(results: Results) -> Iterator[Sequence[Cell]]:
    study, finding = results.study, results.headline
    scale, district, clustering = study.scale, study.district, study.clustering
    given: dict[str, Cell] = {
        "Design": study.design,
        "Confidence level": study.level,
        "Eligible people": finding.projection.eligible if finding.projection else None,
        "Uptake": scale.uptake,
        "Years": scale.years,
        "Currency": scale.currency,
        "Cost per person": study.arms[finding.arm].cost_per_person,
        "Cost per case": study.outcomes[finding.outcome].cost_per_case,
        "Fixed cost": scale.fixed_cost,
        "Discount rate": scale.discount_rate,
        "District": district.name or None if district else None,
        "District population": district.population if district else None,
        "District usual rate": district.baseline if district else None,
        "Design effect": clustering.design_effect if clustering else None,
    }
    yield from ([name, value] for name, value in given.items() if value is not None)


def workbook(results: Results, report: Report) -> bytes:
    import xlsxwriter

    header: list[Cell] = [*_LABELS, *_COLUMNS]
    rows = [header, *_rows(results, record(results, report))]
    inputs = len(_LABELS) + len(_COUNTS) + 1
    told = [report.headline.text, *report.flags, *(each.text for each in report.key_numbers)]
    explained = [each for each in (report.methods, report.data, report.reading, report.source) if each]
    sheets: dict[str, tuple[Sequence[int], Sequence[Sequence[Cell]]]] = {
        "Summary": (
            [120],
            [
                [report.title],
                *([text] for text in told),
                *([f"{each.title}: {each.text}"] for each in report.sections),
            ],
        ),
        "Inputs": ([20] * inputs, [row[:inputs] for row in rows]),
        "Assumptions": ([24, 18], [["Assumption", "Value"], *_assumptions(results)]),
        "Results": (
            [20] * (len(header) - inputs + len(_LABELS) - 1) + [120],
            [row[: len(_LABELS)] + row[inputs:] for row in rows],
        ),
        "Methods": (
            [24, 120],
            [[report.title], *([each.title, part.text] for each in explained for part in each.paragraphs)],
        ),
    }
    out = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(out, options) as book:
        book.set_properties(
            {"title": report.title, "created": datetime.datetime(2000, 1, 1)}
        )  # same study, same bytes
        wrapped = {"text_wrap": True, "valign": "top"}
        heading, body = book.add_format(wrapped | {"bold": True, "bottom": 1}), book.add_format(wrapped)
        for name, (widths, table) in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for column, width in enumerate(widths):
                sheet.set_column(column, column, width)
            for at, row in enumerate(table):
                for column, cell in enumerate(row):
                    if cell is not None and cell != "":
                        # `write` would still take "{=…}" for a formula.
                        write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                        write(at, column, cell, body if at else heading)
    return out.getvalue()
