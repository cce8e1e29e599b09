"""Stata, SPSS and SAS files. Values go by their labels, and dates by the formats that they declare."""

import datetime
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any

import pyreadstat

from rdcore._read import limits
from rdcore._read.declared import Declared, Packed, packed

DAMAGE: set[type] = {pyreadstat.ReadstatError, UnicodeDecodeError}
_SECONDS = 86_400
_SINCE_1960, _SINCE_1582 = datetime.date(1960, 1, 1), datetime.date(1582, 10, 14)
_SAS_CLOCKS = (
    (r"DATETIME|DATEAMPM|[BE]8601D[TNZ]|DT[A-Z]|MDYAMPM|NLDATM", _SINCE_1960, _SECONDS),
    (r"DATE|DAY|DDMM|MMDD|MMYY|YY|MON|WEEK|WORDDAT|JULIAN|[BE]8601DA|NLDATE|EURDF|YEAR", _SINCE_1960, 1),
)
# Formats that show a date, its day zero, and the stored units in a day. pyreadstat knows too few.
_CLOCKS = {
    "dta": ((r"%-?t?d", _SINCE_1960, 1), (r"%-?t[cC]", _SINCE_1960, 1_000 * _SECONDS)),
    "sav": ((r"[AEJS]?DATE|MOYR|QYR|WKYR|YMDHMS", _SINCE_1582, _SECONDS),),
    "sas7bdat": _SAS_CLOCKS,
    "xport": _SAS_CLOCKS,
}


def _shown(kind: str, about: Any, name: str, values: list[Any]) -> Iterator[object]:
    labels, shown_as = about.variable_value_labels.get(name, {}), about.original_variable_types[name] or ""
    clock = next(((zero, units) for start, zero, units in _CLOCKS[kind] if re.match(start, shown_as)), None)
    for value in values:
        if clock and isinstance(value, int | float) and value not in labels and value == value:
            day = clock[0].toordinal() + int(value // clock[1])
            yield datetime.date.fromordinal(min(max(day, 1), datetime.date.max.toordinal()))
        else:
            yield labels.get(value) or value


def load(kind: str, data: bytes) -> Packed:
    read = partial(getattr(pyreadstat, f"read_{kind}"), output_format="dict")
    _, about = read(io.BytesIO(data), metadataonly=True)
    width = about.number_columns
    limits.check_size(about.number_rows or 0, width)
    one_too_many = limits.MAX_CELLS // width + 1  # not every file says how long it is
    columns, _ = read(io.BytesIO(data), row_limit=one_too_many, disable_datetime_conversion=True)
    limits.check_size(max(map(len, columns.values())), width)
    shown = (_shown(kind, about, name, values) for name, values in columns.items())
    descriptions = [label or "" for label in about.column_labels]
    declared = Declared(has_header=True, descriptions=descriptions, shows_percents=False)
    return packed(declared, chain([list(columns)], zip(*shown, strict=True)), width)
