"""Did the gap between two kinds of people narrow? Each is set against one that the manager picks."""

from rdcore._analysis.breakdowns import Disparity, comparable, disparities
from rdcore._analysis.details import BreakdownResult, LevelResult
from rdcore._analysis.results import Interval
from rdcore._report.columns import level_name
from rdcore._report.situation import when
from rdcore._report.words import Words

_MOST_LEVELS = 8  # more are places or codes, and too many for sentences


def levels(breakdown: BreakdownResult) -> list[LevelResult]:
    """Those that can be set against each other, or none."""
    found = comparable(breakdown)
    is_of_people = breakdown.scale != "years" and not breakdown.of_groups
    return found if is_of_people and 1 < len(found) <= _MOST_LEVELS else []


def reference(words: Words, breakdown: BreakdownResult) -> LevelResult:
    """The manager's choice, or else the level with the most people."""
    chosen = dict(words.results.wording.references).get(breakdown.column)
    return max(levels(breakdown), key=lambda each: (each.name == chosen, sum(c.total for c in each.counts)))


def _sentence(words: Words, found: Disparity, first: str, second: str) -> str:
    without, with_it = (words.out_of(Interval(each)).value for each in (found.without, found.with_it))
    return words.say(
        "disparity.changed",
        first=first,
        second=second,
        c=words.gap_size(without),
        p=words.size(with_it),
        rest=words.say("disparity.reversed") if without.sign * with_it.sign < 0 else "",
        span=words.say(
            "gap_size",
            *when(points=words.has_percents),
            n=words.span(words.out_of(found.change).span, bare=True),
        ),
    )


def changes(words: Words, breakdown: BreakdownResult) -> list[str]:
    """A sentence for each gap that clearly changed, and one for the others."""
    if not (levels(breakdown) and words.situation.is_fair):
        return []
    base, said, unsure = reference(words, breakdown), [], []
    second = words.labels.brief(level_name(words, breakdown, base))
    for found in disparities(breakdown, base):
        first = words.labels.brief(level_name(words, breakdown, found.level))
        if found.is_clear:
            said.append(_sentence(words, found, first, second))
        else:
            unsure.append(first)
    if unsure:
        form = "unclear" if len(unsure) == 1 else "others_unclear" if said else "all_unclear"
        said.append(words.say(f"disparity.{form}", first=unsure[0], second=second))
    return said


def took_part(words: Words, breakdown: BreakdownResult) -> str:
    """Each level's share who were in the program, since a program can only help those whom it reaches."""
    if len(words.results.wording.arm_names.programs) > 1 or words.finding.kind.has_person_time:
        return ""
    shares = [
        words.phrase(
            "with_range",
            value=words.labels.brief(level_name(words, breakdown, each)),
            span=words.whole_percent(each.counts.program.total / sum(count.total for count in each.counts)),
        )
        for each in levels(breakdown)
    ]
    return words.say("share_who_took_part", names=", ".join(shares)) if shares else ""
