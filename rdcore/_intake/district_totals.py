"""Rows in a list of districts that add up others, as a state or a region does."""

from collections.abc import Mapping
from typing import NamedTuple

from rdcore._intake import vocabulary as v
from rdcore._intake.table.subtotals import Figures, opening_run
from rdcore._intake.table.sums import in_series, names_a_whole
from rdcore._intake.words import words


class Totals(NamedTuple):
    certain: list[str]  # their names say so too
    doubted: list[str]


def _is_named_as_wider(name: str, parts: list[str]) -> bool:
    of_parts = {word for part in parts for word in words(part)}
    return names_a_whole(name, parts) or bool(v.WIDER.intersection(words(name)) - of_parts)


def totals_among(people: Mapping[str, float]) -> Totals:
    """The districts that have exactly as many people as a run of rows just above or below them."""
    rest: dict[str, Figures] = {name: (count,) for name, count in people.items() if count}
    found = Totals([], [])
    for name in sorted(rest, key=rest.__getitem__):
        names = list(rest)
        at = names.index(name)
        runs = (opening_run(run, rest[name], rest) for run in (names[at + 1 :], names[:at][::-1]))
        runs_of_parts = [parts for parts in runs if parts and not in_series(name, parts)]
        if any(_is_named_as_wider(name, parts) for parts in runs_of_parts):
            found.certain.append(name)
            del rest[name]
        elif any(len(parts) > 2 or rest[name][0] % 100 for parts in runs_of_parts):
            found.doubted.append(name)
    return found
