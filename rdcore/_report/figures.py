"""Plain descriptions of charts. The screen and the PDF both draw from these, so they cannot differ."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, pairwise
from typing import Literal

from rdcore._study import Cells

Mark = Literal["square", "hollow", "diamond", "bar", "hollow-bar", "none"]


@dataclass(frozen=True, kw_only=True)
class Axis:
    title: str
    ticks: tuple[tuple[float, str], ...]
    ends: tuple[str, str] = ("", "")

    @property
    def low(self) -> float:
        return self.ticks[0][0]

    @property
    def high(self) -> float:
        return self.ticks[-1][0]

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        return (value - self.low) / (self.high - self.low)

    def thinned(self, every: int) -> list[tuple[float, str]]:
        """One tick in `every`, with zero among them."""
        zero = next((at for at, (value, _) in enumerate(self.ticks) if value == 0), 0)
        return list(self.ticks[zero % every :: every])


@dataclass(frozen=True)
class Panel:
    label: str
    caption: str
    filled: int
    marked: int = 0


@dataclass(frozen=True, kw_only=True)
class Icons:
    """Two grids of `size` icons, filled in a block and then marked."""

    title: str
    alt: str
    size: int
    panels: tuple[Panel, Panel]
    kinds: tuple[str, str, str]  # names of filled, marked and plain icons

    def places(self, panel: Panel) -> list[range]:
        """Those of a panel's filled, marked and plain icons."""
        bounds = (0, panel.filled, panel.filled + panel.marked, self.size)
        return [range(self.size)[start:stop] for start, stop in pairwise(bounds)]


@dataclass(frozen=True, kw_only=True)
class Row:
    label: str
    text: str
    value: float
    limits: tuple[float, float] | None = None
    weight: float = 0.5  # marker area, as a share of the largest
    mark: Mark = "square"


@dataclass(frozen=True)
class Ranges:
    """Values along one axis that holds zero: a forest plot, one interval, or bars."""

    title: str
    alt: str
    axis: Axis
    rows: tuple[Row, ...]


@dataclass(frozen=True, kw_only=True)
class Point:
    x: float
    y: float
    text: str
    limits: tuple[float, float] | None = None
    label: Literal["above", "below"] | None = None  # where its text is printed


@dataclass(frozen=True)
class Series:
    label: str
    points: tuple[Point, ...]
    style: Literal["main", "other", "dashed"] = "main"

    @property
    def band(self) -> list[tuple[float, float]]:
        """The outline of its range: along the lower limits, and back along the upper."""
        ranged = [(point.x, *point.limits) for point in self.points if point.limits]
        return [(x, low) for x, low, _ in ranged] + [(x, high) for x, _, high in reversed(ranged)]

    @property
    def line(self) -> list[tuple[float, float]]:
        return [(point.x, point.y) for point in self.points]


@dataclass(frozen=True)
class Lines:
    title: str
    alt: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    is_trend: bool = False  # from year to year, with every point labelled
    is_curve: bool = False  # two rising lines, whose labels lie on their outer sides

    @property
    def is_slope(self) -> bool:
        return len(self.x.ticks) == 2 and not self.is_curve

    def align(self, point: Point) -> Literal["left", "center", "right"]:
        """Which edge of a point's label touches it. Labels keep clear of the line."""
        if self.is_trend:
            return "center"
        if self.is_slope:
            return "left" if point.x else "right"
        share = self.x.share(point.x)
        if self.is_curve:
            return "right" if share > (0.05 if point.label == "above" else 0.93) else "left"
        line = self.series[0].points
        after = next((at for at, each in enumerate(line) if at and each.x >= point.x), len(line) - 1)
        rising = line[after].y >= line[after - 1].y  # then the space is above and to the left
        return "right" if share > (0.2 if rising else 0.8) else "left"


@dataclass(frozen=True, kw_only=True)
class Pair:
    label: str
    values: Cells[float | None]
    texts: Cells[str]


@dataclass(frozen=True, kw_only=True)
class Pairs:
    """Two bars from zero in each row. It is drawn on the screen alone."""

    title: str
    alt: str
    axis: Axis
    names: Cells[str]
    rows: tuple[Pair, ...]


Figure = Icons | Ranges | Lines


def pair_of_points(x: float, heights: Cells[float], texts: Cells[str]) -> Cells[Point]:
    """Both arms at one time, each labelled on the side away from the other."""
    is_higher = heights.program > heights.comparison
    return Cells(
        Point(x=x, y=heights.program, text=texts.program, label="above" if is_higher else "below"),
        Point(x=x, y=heights.comparison, text=texts.comparison, label="below" if is_higher else "above"),
    )


def pair_of_lines(labels: Cells[str], *times: Cells[Point]) -> tuple[Series, Series]:
    """A line for each arm, through its point at each time."""
    program, comparison = zip(*times, strict=True)
    return Series(labels.program, program), Series(labels.comparison, comparison, style="other")


def extent(marks: Iterable[Row | Point]) -> list[float]:
    """Every value and limit that an axis must reach."""
    ends = ((each.value if isinstance(each, Row) else each.y, *(each.limits or ())) for each in marks)
    return list(chain(*ends))


def in_words(rows: Iterable[Row]) -> str:
    return "; ".join(f"{row.label}: {row.text}" for row in rows)


def ticks(
    values: Iterable[float], label: Callable[[Decimal], str], *, both_sides: bool = False, most: int = 5
) -> tuple[tuple[float, str], ...]:
    """Round marks that span zero and all the values, in at most about `most` steps."""
    spanned = [0.0, *values]
    low, high = min(spanned), max(spanned)
    if high - low < 1e-12:
        high = 1.0
    unit = Decimal(10) ** math.floor(math.log10((high - low) / most))
    step = next(unit * each for each in (1, 2, 5, 10) if float(unit * each) * most >= high - low)
    first, last = math.floor(low / float(step) + 1e-9), math.ceil(high / float(step) - 1e-9)
    if both_sides:
        first, last = min(first, -1), max(last, 1)
    return tuple((float(step * each), label(step * each)) for each in range(first, last + 1))
