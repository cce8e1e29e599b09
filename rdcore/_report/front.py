"""Page 1 has 250 words. What matters least to the decision is carried over to page 2."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from rdcore._report.figures import Figure, Icons, Ranges
from rdcore._report.parts import Front, Section, joined, section

WORD_LIMIT = 250
ALWAYS, NEVER = 0, 99


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """Lower ranks get their words first. `reminder` follows a sentence that is carried over."""

    title: str
    text: str
    rank: int
    reminder: str = ""


def figure_text(figure: Figure | None) -> Iterator[str]:
    """What is printed inside a chart."""
    if isinstance(figure, Icons):
        yield from (text for panel in figure.panels for text in (panel.label, panel.caption))
    elif figure is not None:
        for axis in [figure.axis] if isinstance(figure, Ranges) else [figure.x, figure.y]:
            yield from (axis.title, *axis.ends, *(label for _, label in axis.ticks))
        if isinstance(figure, Ranges):
            yield from (text for row in figure.rows for text in (row.label, row.text))
        else:
            yield from (series.label for series in figure.series)
            yield from (point.text for series in figure.series for point in series.points if point.label)


def _count(texts: Iterable[str]) -> int:
    return sum(len(text.split()) for text in texts)


def sections(candidates: Iterable[Candidate]) -> dict[str, Section]:
    by_title: dict[str, list[str]] = {}
    for each in candidates:
        by_title.setdefault(each.title, []).append(each.text)
    return {title: made for title, texts in by_title.items() if (made := section(title, joined(texts)))}


def front_page(fixed: Iterable[str], candidates: list[Candidate], interval: Ranges | None) -> Front:
    left, titles, closed, kept = WORD_LIMIT - _count(fixed), set(), set(), set()
    for each in sorted(candidates, key=lambda each: each.rank):
        cost = _count([each.text, "" if each.title in titles else each.title])
        if each.rank == ALWAYS or (each.rank != NEVER and cost <= left and each.title not in closed):
            left -= cost
            titles.add(each.title)
            kept.add(each)
        else:
            closed.add(each.title)  # a later sentence may lean on this one
    return Front(
        sections=tuple(sections(each for each in candidates if each in kept).values()),
        carried=tuple(
            sections(
                replace(each, text=joined([each.text, each.reminder]))
                for each in candidates
                if each not in kept
            ).values()
        ),
        has_interval=interval is not None and _count([interval.title, *figure_text(interval)]) <= left,
    )
