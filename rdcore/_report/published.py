"""What a brief says of a published result: where it came from, and how it was applied here."""

from collections.abc import Iterator

from rdcore._analysis.published import at_level, is_clipped
from rdcore._analysis.results import Interval, Projection
from rdcore._report.document import Section, Steps, joined, section
from rdcore._report.words import Words
from rdcore._study import Published


def _figures(words: Words, published: Published) -> dict[str, str]:
    """The slots for the published figures, with all their digits."""
    times = 1 if published.is_ratio else 100
    value, low, high = (words.exactly(x * times) for x in (published.value, published.low, published.high))
    return {
        "name": words.say(f"published_measure.{published.measure}"),
        "value": value if published.is_ratio else words.in_points(value),
        "span": words.from_to(low, high),
        "level": words.percent(published.level),
        "rate": words.percent(published.usual_rate),
    }


def origin(words: Words) -> str:
    """That there are no local data, and the citation. Both stay beside the headline."""
    published = words.finding.published
    if published is None:
        return ""
    citation = words.labels.shown(published.citation)
    stop = "." if citation[-1:].isalnum() and "://" not in citation.rpartition(" ")[2] else ""
    cited = words.say("published_cited", text=citation + stop) if citation else words.say("published_uncited")
    return joined([words.say("published_origin", **_figures(words, published)), cited])


def as_published(words: Words) -> str:
    """The figure and its limits, for a page that has no methods. For any other study, ""."""
    published = words.finding.published
    return words.say("published_step.effect", **_figures(words, published)) + "." if published else ""


def assumption(words: Words, projection: Projection) -> str:
    """What a district's figure takes for granted, beyond the result itself. For any other study, ""."""
    published, form = words.finding.published, "same_rate" if projection.usual_rate is None else "own_rate"
    return words.say(f"published_district.{form}", **_figures(words, published)) if published else ""


def district_rule(words: Words, published: Published, projection: Projection) -> str:
    if projection.usual_rate is None:
        return words.say("published_rule.same_rate")
    clipped = is_clipped(published, projection.usual_rate, words.assumptions.level)
    return joined([words.say("published_rule.own_rate"), words.say("published_clipped") if clipped else ""])


def approach(words: Words, published: Published) -> Iterator[str]:
    """The start of Methods: what was published, and how it became a difference here."""
    figures, level = _figures(words, published), words.assumptions.level
    yield words.say("published_approach", **figures)
    yield words.say(f"published_formula.{published.measure}")
    if level != published.level:
        yield words.say("published_rescaled.ratio" if published.is_ratio else "published_rescaled.difference")
    if is_clipped(published, published.usual_rate, level):
        yield words.say("published_clipped")
    yield words.say("published_assumes")


def _with_limits(words: Words, interval: Interval) -> dict[str, str]:
    value, low, high = map(words.worked_figure, interval)
    return {"value": value, "span": words.from_to(low, high)}


def worked(words: Words, published: Published) -> Section | None:
    """The conversion, step by step."""
    difference, level = words.finding.difference, words.assumptions.level
    limits, risk = _with_limits(words, at_level(published, level)), difference.scaled(1, published.usual_rate)
    slots = {"c": words.exactly(published.usual_rate), "effect": words.exactly(published.value)}
    gap = _with_limits(words, difference) | {"p": words.worked_figure(risk.value)}
    steps = (
        words.say("published_step.effect", **_figures(words, published)),
        words.say("published_step.rescaled", **limits) if level != published.level else "",
        words.say("published_step.usual", **slots),
        words.say(f"published_step.{published.measure}", **slots, **_with_limits(words, risk)),
        words.say("published_step.gap", **slots, **gap),
    )
    return section(Steps(tuple(filter(None, steps))), title=words.say("published_step.title"))
