"""Which rows of figures add up others. Tables, typed grids and lists of districts all ask here."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations, pairwise
from statistics import mean, median
from typing import Literal, NamedTuple

from rdcore._recipe.labels import Words, words
from rdcore._suggest import vocabulary as v
from rdcore._suggest.wording import is_total, label_words

_MOST_SEARCHED = 600  # rows, for a total of some of the others
_MOST_COMBINED = 12  # rows, for a total of others that are not next to each other
_BEYOND_CHANCE, _UNLIKELY, _WORTH_ASKING = 200, 20, 3  # odds against a match by chance
_NEAR = 0.1
_MOST_WITHHELD = 1.4  # times the sum of the rest, for a total that takes in withheld counts
_LINKS = frozenset({"per", "por", "for", "by", "from"})


@dataclass(frozen=True, eq=False)
class Line:
    labels: tuple[str, ...]
    figures: tuple[float | None, ...]  # None where one is withheld

    @cached_property
    def size(self) -> float:
        return sum(each or 0 for each in self.figures)

    @cached_property
    def words(self) -> Words:
        return words(" ".join(self.labels))

    @cached_property
    def is_hinted(self) -> bool:
        """Whether its labels are blank, or have a word such as "all"."""
        return not any(self.labels) or v.has(self.words, v.MARGINS)

    @cached_property
    def series(self) -> Words | None:
        """What it shares with others of a series: "Site 1" and "Site 2", "A" and "B", "North" and "East"."""
        text = " ".join(self.labels)
        # A band, a half year and a code such as 00 or 39000 may well hold others that look like them.
        if not all(self.labels) or re.search(r"\d\s*(?:[-–+]|to )|\b([HhSs][12]|0+|99+|\d+000)\b", text):
            return None
        own = v.without(self.words, v.COMPASS, v.PERIODS - {"q"}, v.SCALE)
        return tuple("#" if len(word) == 1 or word.isdigit() else word for word in own)


class Verdict(NamedTuple):
    line: Line
    kind: Literal[
        "total",  # arithmetic shows it
        "differs",  # it is called a total, and is not the sum of the others
        "too_small",  # it is called a total, and the others add up to far more: they share people
        "likely",  # it looks like a total or an average
        "possible",  # it may be no group, but has the figures of one
    ]
    is_whole: bool = False  # it adds up all the groups exactly
    differing: tuple[int, ...] = ()  # the figures that it misses
    parts: Sequence[Line] = ()  # the lines that it adds up exactly
    odds: float = 1  # against its doing so by chance


def _columns(total: Line, parts: Sequence[Line]) -> Iterator[tuple[float | None, float, bool]]:
    """For each figure: the total's own, the sum of its parts, and whether none of those is withheld."""
    for own, *column in zip(total.figures, *(each.figures for each in parts), strict=True):
        yield own, sum(each or 0 for each in column), None not in column


def _misses(total: Line, parts: Sequence[Line]) -> tuple[int, ...]:
    """The figures in which a line is not the sum of some parts. Over a withheld one, it may be larger."""
    return tuple(
        at
        for at, (own, added, is_known) in enumerate(_columns(total, parts))
        if own is not None and (own < added - 0.5 or (own > added + 0.5 and is_known))
    )


def _odds(total: Line, parts: Sequence[Line]) -> float:
    """Roughly how unlikely it is that a line matches a sum by chance. Round figures match easily."""
    odds = 1.0
    for own, *column in zip(total.figures, *(each.figures for each in parts), strict=True):
        if own and None not in column:
            divisor = math.gcd(*(round(each or 0) for each in column))
            is_round = len(parts) > 1 and divisor > 0 and divisor % 5 == 0
            odds *= math.sqrt(1 + own / (divisor if is_round else 1))
    return odds


def _is_one_of_a_series(line: Line, others: Sequence[Line]) -> bool:
    return line.series is not None and all(each.series == line.series for each in others)


def _families(line: Line, others: list[Line]) -> Iterator[list[Line]]:
    """All the other lines, and those that share one of its labels, as a site's sexes do."""
    yield others
    for at in range(len(line.labels)) if len(line.labels) > 1 else ():
        yield [each for each in others if each.labels[at] == line.labels[at]]


def _subsets(line: Line, above: list[Line], below: list[Line]) -> Iterator[tuple[list[Line], int]]:
    """Runs and sets of lines that add up to one, each with how many such there were to try."""
    others = above + below
    columns = zip(*(each.figures for each in (line, *others)), strict=True)
    known = [at for at, column in enumerate(columns) if None not in column]
    if not known:
        return
    # One number stands for all of a line's figures, and adds up as they do.
    wanted, *keys = (
        sum(round(each.figures[at] or 0) << (48 * place) for place, at in enumerate(known))
        for each in (line, *others)
    )
    reached = list(accumulate(keys, initial=0))
    starts = {total: at for at, total in enumerate(reached)}
    runs = [(starts[total - wanted], stop) for stop, total in enumerate(reached) if total - wanted in starts]
    for start, stop in sorted(runs, key=lambda run: len(above) not in run):
        yield others[start:stop], len(others) if len(above) in (start, stop) else len(others) ** 2
    for size in range(2, len(others)) if len(others) <= _MOST_COMBINED else ():
        for chosen in combinations(range(len(others)), size):
            if sum(keys[at] for at in chosen) == wanted:
                yield [others[at] for at in chosen], 2 ** len(others)


def _by_arithmetic(line: Line, lines: list[Line], called: set[Line]) -> Verdict | None:
    """The verdict on a line that exactly adds up others. `lines` are all that are left, in order."""
    groups = [each for each in lines if each not in called and each is not line]
    is_called = line in called
    tries: list[tuple[list[Line], int]] = [(each, 1) for each in _families(line, groups)]
    # A lone "Total" speaks for every row. If it adds up only some, the others share their people.
    is_lone = is_called and len(called) == 1 and v.has(line.words[:1], v.MARGINS - {"subtotal", "combined"})
    if len(lines) <= _MOST_SEARCHED and not is_lone:
        at = lines.index(line)
        sides = ((each for each in side if each not in called) for side in (lines[:at], lines[at + 1 :]))
        above, below = ([each for each in side if 0 < each.size <= line.size] for side in sides)
        tries += _subsets(line, above, below)
    weaker = []
    for parts, chances in tries:
        if not parts or _misses(line, parts):
            continue
        is_whole = len(parts) == len(groups) and not any(None in each.figures for each in parts)
        odds = _odds(line, parts) / chances
        total = Verdict(line, "total", is_whole, parts=parts, odds=odds)
        if is_called:
            return total
        if _is_one_of_a_series(line, parts):
            if is_whole and len(parts) > 2 and odds > _BEYOND_CHANCE:  # "Central" may be the head office
                weaker.append(total._replace(kind="possible"))
            continue
        if len(parts) == 1:  # a region of one county is a copy of it, but two sites may match too
            if parts[0].is_hinted:
                continue
            if line.is_hinted and odds > _UNLIKELY:
                return total._replace(is_whole=False)
            is_numbered = line.series and "#" in line.series
            if odds > _BEYOND_CHANCE and chances < len(lines) and is_numbered:
                return total._replace(kind="likely", is_whole=False)
            continue
        has_enough_figures = len(lines) > 3 or len(line.figures) > 3
        if (line.is_hinted and odds > _UNLIKELY) or (has_enough_figures and odds > _BEYOND_CHANCE):
            return total
        if odds > _WORTH_ASKING:
            weaker.append(total._replace(kind="likely" if odds > _UNLIKELY else "possible"))
    return max(weaker, key=lambda each: each.odds, default=None)


def _by_size(line: Line, groups: list[Line], *, is_called: bool) -> Verdict | None:
    """The verdict on a line that adds up no others exactly."""
    is_largest = all(each.size <= line.size for each in groups)
    if is_called:
        # "Statewide" may be one office among others.
        if not (is_largest or any("total" in word for word in line.words)):
            return None
        families = filter(None, _families(line, groups))
        family = min(families, key=lambda own: abs(sum(each.size for each in own) - line.size))
        is_short = is_largest and line.size < (1 - _NEAR) * sum(each.size for each in family)
        return Verdict(line, "too_small" if is_short else "differs", differing=_misses(line, family))
    if sum(each.size > 0 for each in groups) < 2 or not is_largest or _is_one_of_a_series(line, groups):
        return None
    slack = _NEAR if len(groups) > 2 or line.is_hinted else 0.02
    are_near = [
        1 - slack <= own / added <= (1 + slack if is_known else _MOST_WITHHELD)
        for own, added, is_known in _columns(line, groups)
        if own is not None and added
    ]
    is_round = all(each is None or each % 10 == 0 for own in (line, *groups) for each in own.figures)
    return Verdict(line, "possible") if are_near and all(are_near) and not is_round else None


def _of_remark(line: Line, groups: list[Line]) -> Verdict:
    """A line that is called a median or a target is only suggested to go if its figures say so too."""
    columns = [(own, [each.figures[at] or 0 for each in groups]) for at, own in enumerate(line.figures)]
    fits = any(
        all(own is None or abs(own - middle(column)) <= 1 for own, column in columns)
        for middle in (mean, median)
    )
    is_no_count = any(own is None or own % 1 for own in line.figures)
    return Verdict(line, "likely" if fits or is_no_count else "possible")


def _is_remark(line: Line) -> bool:
    """Whether a line is called a median, a target or a part. "Median Park Clinic" is a name."""
    for said in map(label_words, line.labels):
        is_name = len(said) > 2 and v.has(said[-1:], v.PLACES) and not v.has(said, v.FILLER, _LINKS)
        if v.has(said, v.STATISTICS) and not is_name:
            return True
    return False


def _only_lines(called: set[Line], lines: Sequence[Line], header: Words) -> set[Line]:
    """Lines such as "Site A, All" that are all that their place has, where other places have more."""
    plain = {(at, label) for line in lines if line not in called for at, label in enumerate(line.labels)}
    places = {
        line: {(at, label) for at, label in enumerate(line.labels) if label and not is_total(label, header)}
        for line in called
    }
    if not any(own & plain for own in places.values()):
        return set()
    return {line for line, own in places.items() if own and not own & plain}


def _taken_together(verdicts: list[Verdict], groups: list[Line]) -> list[Verdict]:
    """Several weak matches that between them take in every group are no chance."""
    matches = [each for each in verdicts if each.parts]
    takes_in_all = set(groups) <= {part for each in matches for part in each.parts}
    weak = [each for each in matches if each.kind != "total"]
    if len(weak) > 1 and takes_in_all and math.prod(each.odds for each in weak) > _BEYOND_CHANCE:
        return [each._replace(kind="total") if each in weak else each for each in verdicts]
    return verdicts


def _copies(verdicts: list[Verdict], groups: list[Line]) -> list[Line]:
    """Where regions are printed among their counties, a region of one county is a copy of it."""
    subtotals = [each for each in verdicts if 1 < len(each.parts) < len(groups)]
    covered = {part for each in subtotals for part in each.parts}
    rest = [each for each in groups if subtotals and each not in covered]
    return [
        line
        for line, other in pairwise(rest)
        if line.figures == other.figures and _odds(line, [other]) > _BEYOND_CHANCE
    ]


def totals_among(lines: Sequence[Line], header: Words = (), kept: Collection[Line] = ()) -> list[Verdict]:
    """A verdict on each line that is, or may be, no group of its own.

    `header` is over their labels. The user has said that the `kept` lines are groups.
    """
    judged = [line for line in lines if line not in kept]
    called = {line for line in judged if any(is_total(each, header) for each in line.labels)}
    alone = _only_lines(called, lines, header)
    called -= alone
    remarks = list(filter(_is_remark, judged))
    # "Average" is a level beside "Below average".
    if any(v.has(line.words, {"above", "below", "non"}) for line in remarks):
        remarks = []
    # A line that is wholly withheld has no size, but is still a part of any total.
    left = [line for line in lines if line not in remarks and (line.size or None in line.figures)]
    largest = max(left, key=lambda line: line.size, default=None)
    verdicts = []
    # The smallest first, so that a total of subtotals is checked against their parts.
    for line in sorted((each for each in left if each not in kept), key=lambda each: each.size):
        is_searched = len(lines) <= _MOST_SEARCHED or line in called or line is largest
        if is_searched and (verdict := _by_arithmetic(line, left, called)):
            verdicts.append(verdict)
            left.remove(line)
    groups = [line for line in left if line not in called]
    if not groups:
        return verdicts
    verdicts = _taken_together(verdicts, groups)
    verdicts += [Verdict(line, "possible") for line in _copies(verdicts, groups) if line not in kept]
    for line in (each for each in left if each not in kept and (each in called or each is largest)):
        others = [each for each in groups if each is not line]
        if line in alone:  # it may be the whole state, beside its regions
            verdicts.append(Verdict(line, "possible"))
        elif verdict := _by_size(line, others, is_called=line in called):
            verdicts.append(verdict)
    return verdicts + [_of_remark(line, groups) for line in remarks]
