"""A table with a column for each period, or with a period in two columns → one column of periods."""

import re
from dataclasses import replace

import polars as pl

from rdcore._errors import InputError
from rdcore._read.sheet import ROW
from rdcore._recipe import periods
from rdcore._recipe.column import Column
from rdcore._recipe.labels import key
from rdcore._recipe.table import IS_LEFT, Table, rearranged
from rdcore._study.series import check_extent

_UNITS = {11: "Year", 2: "Quarter"}
_PARTS = ("year|yr|[sf]?fy|cy|año( fiscal)?", "quarter|qtr|q|trimestre", "month|mes")
_QUALIFIER = "((calendar|(state |federal )?fiscal|report(ing)?|data|service) )?"
_WHOLE = "whole period"


def with_whole_periods(table: Table) -> Table:
    """The table with one more column, where the year is in one and the quarter or the month in another."""

    def headed(part: str) -> Column | None:
        pattern = f"{_QUALIFIER}({part})"
        return next((each for each in table.columns if re.fullmatch(pattern, key(each.name))), None)

    year, quarter, month = map(headed, _PARTS)
    is_fiscal = year is not None and periods.is_fiscal(year.name)
    part = quarter if is_fiscal else month or quarter  # a fiscal year's months would sort wrongly
    if not (year and part) or table.scan is not None:
        return table
    named = pl.col(year.key).str.replace(r"^(\d+)$", "FY${1}" if is_fiscal else "${1}")
    own = pl.col(part.key).str.replace(r"^(\d)$", "Q${1}") if part is quarter else pl.col(part.key)
    sample = table.sample.with_columns(pl.concat_str(named, own, separator=" ").alias(_WHOLE))
    whole = Column(name=f"{year.name} and {part.name}", key=_WHOLE, cells=sample.filter(IS_LEFT)[_WHOLE])
    if 2 * len(periods.spans(whole.labels)) <= len(whole.labels):
        return table
    return replace(table, columns=[*table.columns, whole], sample=sample)


def dated_columns(table: Table) -> dict[Column, tuple[str, str]]:
    """The columns of figures that are headed by a period, each with that and the rest of its header."""
    headed = {each: periods.in_header(each.name) for each in table.columns if each.holds_figures}
    return {column: parts for column, parts in headed.items() if parts}


def _is_margin(column: Column, dated: dict[Column, tuple[str, str]]) -> bool:
    """Whether a column adds up the periods. Taken for the people, it would give rates that look right."""

    def digits(own: Column) -> pl.Series:
        return own.cells.str.replace_all(r"\D", "").cast(pl.Int64, strict=False).fill_null(0)

    measures = {key(rest) for _, rest in dated.values()} if column.holds_figures else ()
    parts = ([digits(each) for each, (_, rest) in dated.items() if key(rest) == name] for name in measures)
    return any(2 * (digits(column) == sum(own)).sum() > len(column.cells) for own in parts)


def melted(table: Table) -> Table:
    dated = dated_columns(table)
    if not dated:
        raise InputError("No columns of figures are headed by periods.", field="turn")
    others = [each for each in table.columns if each not in dated and not _is_margin(each, dated)]
    labels = list(dict.fromkeys(period for period, _ in dated.values()))
    caption = next(iter(dated)).caption
    measures = {key(rest): rest or caption or "Count" for _, rest in dated.values()}
    cells = {(period, key(rest)): pl.col(column.key) for column, (period, rest) in dated.items()}
    if len(cells) < len(dated):
        raise InputError("Two columns have the same period and name. Rename one.", field="turn")
    rows = (
        table.rows((each.name for each in table.columns), each=True)
        .filter(IS_LEFT)
        .cast({pl.Enum: pl.String})
    )
    check_extent(len(rows) // 4, len(labels))  # a place may have a row for each of a few figures
    span = next(iter(periods.spans(labels).values()))
    unit = _UNITS.get(int(span.last - span.first), "Period")
    names = [*(each.name for each in others), unit, *measures.values()]

    def in_period(label: str) -> pl.DataFrame:
        own = [*(pl.col(each.key) for each in others), pl.lit(label)]
        own += [cells.get((label, measure), pl.lit("")) for measure in measures]
        return rows.select(ROW, *(each.alias(str(at)) for at, each in enumerate(own)))

    sample = pl.concat(map(in_period, labels)).sort(ROW, maintain_order=True)
    return replace(rearranged(table, sample.drop(ROW), names), height=len(sample))
