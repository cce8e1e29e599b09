"""Results as spreadsheet rows, and as CSV: one for each finding, and then one for each group and level."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any

from rdcore._analysis import Results
from rdcore._render.job import Job
from rdcore._render.record import Record, record
from rdcore._report import Document
from rdcore._report.columns import whole_name
from rdcore._report.words import Words, words_for
from rdcore._study.breakdown import Scale

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
Cell = str | float | None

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
    "net": ("money", "undiscounted", "net"),
    "cost_per_case": ("money", "undiscounted", "cost_per_case"),
}
_COLUMNS = {
    **_COUNTS,
    "population": ("population",),
    **{name + suffix: (*path, end) for name, path in _ESTIMATES.items() for suffix, end in _ENDS.items()},
    "level": ("risk_difference", "level"),
    "method": ("risk_difference", "method"),
    "number_needed": ("number_needed", "value"),
    **{name: (name,) for name in ("p_value", "served", "verdict", "headline")},
    "grade": ("evidence", "grade"),
}
# These come last, and only for a study that has them.
_OF_OFFER = {f"per_participant{suffix}": ("per_participant", end) for suffix, end in _ENDS.items()}
_OF_ADJUSTED = {
    **{f"adjusted_{arm}_risk": (f"{arm}_risk",) for arm in _ARMS},
    **{f"recorded_difference{suffix}": ("adjustment", "raw", end) for suffix, end in _ENDS.items()},
}
_OF_PUBLISHED = {name: ("published", name) for name in ("usual_rate", "citation")}
_LABELS = ("row", "outcome", "program", "group")
LABEL_COLUMNS = len(_LABELS)
INPUT_COLUMNS = len(_LABELS) + len(_COUNTS) + 1  # the labels, the counts and the population


def _columns(results: Results) -> dict[str, Sequence[str]]:
    return {
        **_COLUMNS,
        **(_OF_ADJUSTED if results.headline.likeness.adjustment else {}),
        **(_OF_OFFER if results.assumptions.took_part else {}),
        **(_OF_PUBLISHED if results.headline.published else {}),
    }


def _at(data: Any, path: Sequence[str]) -> Any:
    for key in path:
        data = data.get(key) if data else None
    return data


def _name(words: Words, part: Record, scale: Scale = "categories") -> str:
    name = whole_name(words, scale, part["name"], part.get("members", ()))
    return words.phrase("part_of_year", name=name) if part.get("partial") else name


def rows(results: Results, document: Document) -> Iterator[list[Cell]]:
    """The header comes first."""
    columns, words = _columns(results), words_for(results)
    yield [*_LABELS, *columns]
    for found, finding in zip(results.findings, record(results, document)["findings"], strict=True):
        parts = [("overall", "", finding)]
        parts += [("group", _name(words, each), each) for each in finding["groups"]]
        scales = (each.scale for each in found.breakdowns if not each.is_unasked)
        for scale, breakdown in zip(scales, finding["breakdowns"], strict=True):
            for level in breakdown["levels"]:
                parts.append(("breakdown", f"{breakdown['column']}: {_name(words, level, scale)}", level))
        for kind, name, part in parts:
            labels = kind, finding["outcome"], finding["program_name"], name
            yield [*labels, *(_at(part, path) for path in columns.values())]


def render(job: Job) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    for row in rows(job.release.results, job.document()):  # a label such as =SUM(A1) stays text
        writer.writerow(f"'{x}" if isinstance(x, str) and x.startswith(_FORMULA_STARTS) else x for x in row)
    return out.getvalue().encode("utf-8-sig")  # the byte-order mark tells Excel that it is UTF-8
