"""Results as an Excel workbook."""

import io

from rdcore._analysis import Results
from rdcore._render.budget_sheet import add_budget_sheet
from rdcore._render.excel import Sheet, add_sheets, new_workbook
from rdcore._render.job import Job
from rdcore._render.rows import INPUT_COLUMNS, LABEL_COLUMNS, Cell, rows
from rdcore._report import Document, outlines
from rdcore._report.document import TableBlock
from rdcore._study.published import MEASURES

_NARROW, _WIDE = 20, 120


def _summary(document: Document) -> Sheet:
    lines = [document.masthead.title, *document.lines("edition", *outlines.ANSWER)]
    lines += [f"{section.title}: {section.text}" for section in document.pick(outlines.DECISION)]
    return Sheet("Summary", [_WIDE], [[line] for line in lines])


def _assumptions(results: Results) -> Sheet:
    assumptions, scenario, finding = results.assumptions, results.scenario, results.headline
    given: dict[str, Cell] = {
        "Design": assumptions.design,
        "Confidence level": assumptions.level,
        "Eligible people": finding.at_scale.projection.eligible if finding.at_scale.projection else None,
        "Uptake": scenario.uptake,
        "Years": scenario.years,
        "Currency": scenario.currency,
        "Cost per person": scenario.costs_per_person.programs[finding.program],
        "Cost per case": scenario.costs_per_case[finding.outcome],
        "Fixed cost": scenario.fixed_cost,
        "Discount rate": scenario.discount_rate,
        "First fiscal year": scenario.first_year,
        "Spending a year on serving people": scenario.spend,
        "Yearly fixed cost": scenario.yearly_cost,
        **{f"Ramp-up, year {year}": share for year, share in enumerate(scenario.ramp, 1)},
        "Years until the saving": scenario.lag or None,
        "Cashable share": None if scenario.cashable == 1 else scenario.cashable,
    }
    if district := scenario.district:
        given["District"] = district.name or None
        given["District entered by"] = "A reader, not the author" if district.by_reader else None
        given["District population"] = district.population
        given["District usual rate"] = district.usual_rate
    if assumptions.clustering:
        given["Design effect"] = assumptions.clustering.design_effect
    if took_part := assumptions.took_part:
        given |= {"Took part: program": took_part.program, "Took part: comparison": took_part.comparison}
    if published := finding.published:
        given[f"Published {MEASURES[published.measure]}"] = published.value
        given["Published lower limit"] = published.low
        given["Published upper limit"] = published.high
        given["Published level"] = published.level
        given["Usual rate"] = published.usual_rate
        given["Citation"] = published.citation or None
    listed = [[name, value] for name, value in given.items() if value is not None]
    return Sheet("Assumptions", [24, 18], [["Assumption", "Value"], *listed])


def _methods(document: Document) -> Sheet:
    sections = document.pick(["methods", "e-value", "data", *outlines.INPUTS, "reading", "source", "checks"])
    checks = document.find(TableBlock, "checks")
    lines = [[section.title, paragraph.text] for section in sections for paragraph in section.paragraphs]
    lines += [[name, ". ".join(found)] for table in checks for name, *found in table.rows]
    return Sheet("Methods", [24, _WIDE], [[document.masthead.title], *lines])


def _over_time(results: Results) -> list[Sheet]:
    """Each window's figures, and then each point of the curve."""
    heading = ["outcome", "program", "window", "days", "program_risk", "comparison_risk"]
    heading += ["risk_difference", "low", "high", "program_followed", "comparison_followed"]
    lines: list[list[Cell]] = []
    for finding in results.findings:
        found, names = finding.over_time, [finding.label, results.wording.arm_names.programs[finding.program]]
        for each in found.windows if found else ():
            figures = [*each.risks, *each.difference] if each.difference else [None] * 5
            lines.append([*names, each.name, each.days, *figures, *each.followed])
        lines += ([*names, None, day, *risks] for day, risks in (found.points if found else ()))
    return [Sheet("Over time", [_NARROW] * len(heading), [heading, *lines])] if lines else []


def render(job: Job) -> bytes:
    results, document = job.release.results, job.document()
    table = list(rows(results, document))
    estimates = [row[:LABEL_COLUMNS] + row[INPUT_COLUMNS:] for row in table]
    sheets = [
        _summary(document),
        Sheet("Inputs", [_NARROW] * INPUT_COLUMNS, [row[:INPUT_COLUMNS] for row in table]),
        _assumptions(results),
        Sheet("Results", [_WIDE if name == "headline" else _NARROW for name in estimates[0]], estimates),
        *_over_time(results),
        _methods(document),
    ]
    with new_workbook(out := io.BytesIO(), document.masthead.title) as book:
        add_sheets(book, sheets)
        add_budget_sheet(book, results, document)
    return out.getvalue()
