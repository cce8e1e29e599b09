"""Results as spreadsheet rows: one for each finding, followed by one for each of its groups and levels."""

from collections.abc import Iterator, Sequence
from typing import Any

from rdcore._analysis import Results
from rdcore._render.record import Record, record
from rdcore._report import Document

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


def header(results: Results) -> list[Cell]:
    return [*_LABELS, *_columns(results)]


def _at(data: Any, path: Sequence[str]) -> Any:
    for key in path:
        data = data.get(key) if data else None
    return data


def _group_name(part: Record) -> str:
    name: str = part.get("name", "")
    return f"{name} ({', '.join(part['members'])})" if "members" in part else name


def rows(results: Results, document: Document) -> Iterator[list[Cell]]:
    columns = _columns(results)
    for finding in record(results, document)["findings"]:
        for part in (finding, *finding["groups"]):
            cells = {column: _at(part, path) for column, path in columns.items()}
            kind = "overall" if part is finding else "group"
            yield [kind, finding["outcome"], finding["program_name"], _group_name(part), *cells.values()]
        for breakdown in finding["breakdowns"]:
            for level in breakdown["levels"]:
                labels = (
                    finding["outcome"],
                    finding["program_name"],
                    f"{breakdown['column']}: {_group_name(level)}",
                )
                yield ["breakdown", *labels, *(_at(level, path) for path in columns.values())]
