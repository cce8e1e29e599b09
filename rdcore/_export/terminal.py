"""A Report as plain text."""

from rdcore._report.parts import PlanReport, Report, Section, Table

_WIDEST_COLUMN = 44


def _table(table: Table) -> str:
    rows = [table.header, *table.rows]
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)]
    lines = ("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join([table.title, *lines])


def _section(section: Section) -> str:
    return "\n".join([section.title, *(f"  {paragraph.text}" for paragraph in section.paragraphs)])


def sentences(report: Report) -> str:
    """The findings, to paste into another document. The range and the limits go with them."""
    numbers = "; ".join(each.text for each in report.key_numbers) + "."
    return "\n\n".join(
        [report.headline.text, *report.flags, numbers, *(each.text for each in report.sections)]
    )


def summary(report: Report) -> str:
    blocks = [report.title, report.headline.text, *report.flags]
    blocks += ["\n".join(f"  {each.text}" for each in report.key_numbers), *map(_section, report.sections)]
    for exhibit in (report.comparisons, report.groups and report.groups.forest):
        if exhibit:
            blocks.append("\n".join([_table(exhibit.table), *exhibit.notes]))
    if report.groups and not report.groups.forest:
        blocks.append(report.groups.summary)
    blocks += [_table(report.counts), _table(report.measures)]
    blocks += [_section(each) for each in (report.impact.value, report.methods, report.data) if each]
    return "\n\n".join(blocks)


def plan_summary(report: PlanReport) -> str:
    return "\n\n".join([report.headline.text, *report.notes])
